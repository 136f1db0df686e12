#include "language/prism/tokens.h"

#include <PrismLexer.h>

#include <array>
#include <mutex>

#include "language/limits.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using grammar::PrismLexer;

/// ANTLR's lexer, with the automaton that it builds copied into a flat table. The runtime's own loop takes a lock and
/// searches a hash table for each character, which is some twenty times slower.
class Scanner : antlr4::atn::LexerATNSimulator {
 public:
  Scanner(PrismLexer& lexer, antlr4::CharStream& input)
      : LexerATNSimulator(&lexer, lexer.getATN(), lexer.getInterpreter<LexerATNSimulator>()->_decisionToDFA,
                          lexer.getInterpreter<LexerATNSimulator>()->getSharedContextCache()),
        input_(input) {
    number_of(ERROR.get());
    number_of(addDFAState(computeStartState(&input, atn.modeToStartState[0]).release()));
  }

  /// The longest token at `begin`.
  Token scan(std::string_view text, std::uint32_t begin) {
    Token token{PrismLexer::STRAY, begin, begin + 1};
    std::uint16_t state = kStart;
    for (std::uint32_t at = begin; at < text.size(); ++at) {
      state = step(state, static_cast<unsigned char>(text[at]));
      if (state == kDead) break;
      if (rows_[state].accepted != 0) token = {rows_[state].accepted, begin, at + 1};
    }
    return token;
  }

 private:
  static constexpr std::uint16_t kDead = 0;
  static constexpr std::uint16_t kStart = 1;
  static constexpr std::uint16_t kUnknown = UINT16_MAX;

  struct Row {
    antlr4::dfa::DFAState* state;
    std::uint32_t accepted;
    std::array<std::uint16_t, 256> next;
  };

  std::uint16_t number_of(antlr4::dfa::DFAState* state) {
    const auto [entry, added] = numbers_.emplace(state, rows_.size());
    if (added) {
      rows_.push_back({state, static_cast<std::uint32_t>(state->isAcceptState ? state->prediction : 0), {}});
      rows_.back().next.fill(kUnknown);
    }
    return entry->second;
  }

  std::uint16_t step(std::uint16_t state, unsigned char byte) {
    if (rows_[state].next[byte] == kUnknown) {
      const std::uint16_t target = number_of(computeTargetState(&input_, rows_[state].state, byte));
      rows_[state].next[byte] = target;
    }
    return rows_[state].next[byte];
  }

  antlr4::CharStream& input_;  ///< Empty: only actions and predicates would read it.
  std::vector<Row> rows_;
  std::unordered_map<antlr4::dfa::DFAState*, std::uint16_t> numbers_;
};

/// The table is a cache that all readers share, as ANTLR's own is.
struct SharedScanner {
  std::mutex mutex;
  antlr4::ANTLRInputStream input;
  PrismLexer lexer{&input};
  Scanner scanner{lexer, input};
};

bool is_name_in(TextKind kind, std::uint32_t type) {
  if (type >= PrismLexer::BOOL && type <= PrismLexer::MODEL_TYPE) {
    return kind == TextKind::Property || kind == TextKind::Expression;
  }
  return type >= PrismLexer::PROBABILITY && type <= PrismLexer::UNTIL && kind != TextKind::Property;
}

}  // namespace

Tokens tokenize(const Span& text, TextKind kind, const Monitor& monitor) {
  static SharedScanner shared;
  const std::scoped_lock lock(shared.mutex);
  const std::string_view bytes = std::string_view(text.source->text).substr(0, text.end);
  Tokens tokens{text.source, {}};
  tokens.list.reserve(std::min<std::size_t>((text.end - text.begin) / 2, kMaxStatementTokens));
  std::size_t statement = 0;
  for (std::uint32_t at = text.begin; at < text.end;) {
    Token token = shared.scanner.scan(bytes, at);
    at = token.end;
    if (token.type == PrismLexer::SPACE || token.type == PrismLexer::LAST_COMMENT) continue;
    if (is_name_in(kind, token.type)) token.type = PrismLexer::NAME;
    if (tokens.list.size() % 1024 == 0) monitor.check();
    if (tokens.list.size() == kMaxTokens) {
      throw too_many(text.source->name + " has", kMaxTokens, "names, numbers and signs", {});
    }
    tokens.list.push_back(token);
    if (token.type == PrismLexer::SEMICOLON) statement = tokens.list.size();
    if (tokens.list.size() - statement > kMaxStatementTokens) {
      throw too_many("from here to the next ';' there are", kMaxStatementTokens, "names, numbers and signs",
                     tokens.span(statement, statement));
    }
  }
  const std::uint32_t end = tokens.list.empty() ? text.begin : tokens.list.back().end;
  tokens.list.push_back({Token::kEnd, end, end});
  return tokens;
}

std::string_view Tokens::word(std::size_t index) const {
  const std::string_view all = text(index);
  return list[index].type == PrismLexer::CALL ? all.substr(0, all.find_first_of("(/ \t\r\n\f")) : all;
}

}  // namespace parapet::language
