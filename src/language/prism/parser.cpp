#include "language/prism/parser.h"

#include "language/evaluate.h"
#include "language/limits.h"
#include "language/prism/syntax_error.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

/// Turns the first error into an InputError, and never tries to recover.
class Refusal final : public antlr4::DefaultErrorStrategy {
 public:
  Refusal(const Tokens& tokens, TextKind kind) : tokens_(tokens), kind_(kind) {}

  void sync(antlr4::Parser* /*parser*/) override {}
  void reportMatch(antlr4::Parser* /*parser*/) override {}
  antlr4::Token* recoverInline(antlr4::Parser* parser) override { throw error(*parser, parser->getCurrentToken()); }
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& exception) override {
    throw error(*parser, exception.getOffendingToken());
  }

 private:
  InputError error(antlr4::Parser& parser, const antlr4::Token* offending) const {
    Failure failure{.token = offending->getTokenIndex(), .rule = parser.getContext()->getRuleIndex()};
    // A prediction that fails further on says nothing of what should have come there.
    if (offending == parser.getCurrentToken()) {
      for (const ssize_t type : parser.getExpectedTokens().toList()) {
        failure.expected.push_back(
            {static_cast<std::uint32_t>(type),
             type < 0 ? "" : std::string(parser.getVocabulary().getLiteralName(static_cast<std::size_t>(type)))});
      }
    }
    return syntax_error(tokens_, kind_, failure);
  }

  const Tokens& tokens_;
  TextKind kind_;
};

std::mutex& prediction_mutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace

TokenFeed::TokenFeed(const Tokens& tokens) {
  items_.reserve(tokens.list.size());
  for (const language::Token& token : tokens.list) items_.emplace_back(token.type, items_.size());
}

antlr4::Token* TokenFeed::LT(ssize_t offset) {
  const ssize_t at = static_cast<ssize_t>(position_) + offset - (offset > 0 ? 1 : 0);
  return at < 0 ? nullptr : &items_[std::min(static_cast<std::size_t>(at), items_.size() - 1)];
}

std::size_t TokenFeed::LA(ssize_t offset) { return static_cast<Item*>(TokenFeed::LT(offset))->getType(); }

Parser::Parser(const Tokens& tokens, TextKind kind, Monitor monitor)
    : PrismParser(nullptr), lock_(prediction_mutex()), tokens_(tokens), feed_(tokens), monitor_(std::move(monitor)) {
  setTokenStream(&feed_);
  setBuildParseTree(false);
  removeErrorListeners();
  setErrorHandler(std::make_shared<Refusal>(tokens, kind));
  getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
}

Expression Parser::number(std::size_t token) const {
  constexpr std::size_t kMostDigitsShared = 9;
  const std::string_view digits = tokens_.text(token);
  const bool whole = std::all_of(digits.begin(), digits.end(), [](char c) { return c >= '0' && c <= '9'; });
  const auto read = [&] {
    const Span place = tokens_.span(token, token);
    return literal(whole ? Type::Int : Type::Real, read_number(digits, place), place);
  };
  // Any other number may be refused later, as a clock bound, and must then be found where it stands.
  if (!whole || digits.size() > kMostDigitsShared) return read();
  Expression& shared = small_ints_[digits];
  if (!shared) shared = read();
  return shared;
}

void Parser::enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) {
  while (!open_rules_.empty() && open_rules_.back() != context->parent) open_rules_.pop_back();
  open_rules_.push_back(context);
  // A pair of parentheses opens two rules, and a few more stand around any expression.
  if (open_rules_.size() > 2 * kMaxNesting + 8) throw too_deep(kMaxNesting, span(getCurrentToken()));
  if (++rules_entered_ % 1024 == 0) monitor_.check();
  if (rule == RuleQuery || rule == RuleFilter) operands_[feed_.index()] = context;
  PrismParser::enterRule(context, state, rule);
}

}  // namespace parapet::language
