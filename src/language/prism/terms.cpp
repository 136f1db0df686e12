#include "language/prism/terms.h"

#include "language/limits.h"
#include "language/operators.h"
#include "language/prism/queries.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using syntax::operation;
using syntax::Term;
using syntax::terms;

/// Precedence climbing over tokens that the parser has accepted. It recurses once for each prefix or parenthesis, and
/// for each level of binding.
class Grouper {
 public:
  Grouper(const Parser& parser, const antlr4::ParserRuleContext& context, Chains chains)
      : parser_(parser),
        tokens_(parser.tokens()),
        at_(context.start->getTokenIndex()),
        last_(context.stop->getTokenIndex()),
        chains_(chains) {}

  Term group() { return climb(Binding::Choice).term; }

 private:
  /// A term, and the first token of its text with any parentheses.
  struct Part {
    Term term;
    std::size_t first;
  };

  std::uint32_t type(std::size_t token) const { return tokens_.list[token].type; }
  Span since(std::size_t first) const { return tokens_.span(first, at_ - 1); }
  Op take_operator() { return *infix_operator(type(at_++)); }

  std::optional<Binding> next_binding() const {
    const std::optional<Op> op = at_ < last_ ? infix_operator(type(at_)) : std::nullopt;
    if (!op) return std::nullopt;
    return op == Op::Power ? Binding::Power : binding(*op);
  }

  Term inner(Binding loosest) {
    if (++nesting_ > kMaxNesting) throw too_deep(kMaxNesting, since(at_ - 1));
    Term term = climb(loosest).term;
    --nesting_;
    return term;
  }

  /// An expression, and the `)`, `,` or `:` after it.
  Term enclosed() {
    Term term = inner(Binding::Choice);
    ++at_;
    return term;
  }

  /// Reads on while the operators bind at least as tightly as `loosest`.
  Part climb(Binding loosest) {
    const std::size_t first = at_;
    Term term = operand();
    for (auto level = next_binding(); level && *level >= loosest; level = next_binding()) {
      Part left{std::move(term), first};
      term = groups_right(*level) ? group_right(std::move(left), *level) : group_left(std::move(left), *level);
    }
    return {std::move(term), first};
  }

  Term operand() {
    if (++operands_read_ % 1024 == 0) parser_.monitor().check();
    const std::size_t first = at_++;
    switch (type(first)) {
      case Parser::NUMBER:
        return {.value = parser_.number(first), .span = since(first)};
      case Parser::TRUE:
      case Parser::FALSE:
        return syntax::literal_term(Type::Bool, type(first) == Parser::TRUE ? 1 : 0, since(first));
      case Parser::NOT:
      case Parser::MINUS: {
        const Op op = type(first) == Parser::NOT ? Op::Not : Op::Negate;
        std::vector<Term> operands = terms(inner(binding(op)));
        return operation(op, std::move(operands), since(first));
      }
      case Parser::OPEN:
        return enclosed();
      case Parser::CALL:
        return call(first);
      case Parser::PROBABILITY:
      case Parser::COALITION:
      case Parser::FILTER: {
        const antlr4::ParserRuleContext& context = parser_.operand_at(first);
        at_ = context.stop->getTokenIndex() + 1;
        return type(first) == Parser::FILTER ? filter_of(parser_, static_cast<const Parser::FilterContext&>(context))
                                             : query_of(parser_, static_cast<const Parser::QueryContext&>(context));
      }
      default:
        return name_of(tokens_, first);
    }
  }

  Term call(std::size_t first) {
    std::vector<Term> arguments = terms(enclosed());
    while (type(at_ - 1) == Parser::COMMA) arguments.push_back(enclosed());
    const Span span = since(first);
    std::string name(tokens_.word(first));
    if (name == "func") {
      if (arguments[0].kind != Term::Kind::Name) throw InputError("'func' takes the name of a function first", span);
      name = arguments[0].name;
      arguments.erase(arguments.begin());
    }
    return syntax::compound(Term::Kind::Builtin, std::move(name), std::move(arguments), span);
  }

  /// A run of `&`, of `|`, of `*`, or of `+` and `-` becomes one node, however long it is.
  Term group_left(Part left, Binding level) {
    if (level == Binding::Order && chains_ == Chains::Allowed) return group_chain(std::move(left));
    Op op = take_operator();
    Part second = climb(tighter(level));
    if (level == Binding::Equality && chains_ == Chains::Allowed && is_bare_comparison(left) &&
        is_bare_comparison(second)) {
      throw InputError("a chain of comparisons cannot have '=' or '!=' in it; make that an item of its own",
                       since(left.first));
    }
    std::vector<Term> operands = terms(std::move(left.term), std::move(second.term));
    while (next_binding() == level) {
      const std::size_t token = at_;
      const Op following = *infix_operator(type(token));
      const bool associative = following == op && (op == Op::And || op == Op::Or || op == Op::Multiply);
      if (!associative && level != Binding::Sum) break;
      ++at_;
      if (op == Op::Subtract) {
        const Span span = operands.back().span;
        operands.back() = operation(Op::Negate, terms(std::move(operands.back())), span);
        op = Op::Add;
      }
      Term right = climb(tighter(level)).term;
      operands.push_back(following == Op::Subtract ? operation(Op::Negate, terms(std::move(right)), since(token))
                                                   : std::move(right));
    }
    return operation(op, std::move(operands), since(left.first));
  }

  /// `0<p=q<1` would compare two truth values, which is not what it says to anyone who writes chains.
  bool is_bare_comparison(const Part& part) const {
    const bool in_parentheses = tokens_.list[part.first].begin < part.term.span.begin;
    return !in_parentheses && (binding(part.term.op) == Binding::Order || part.term.op == Op::And);
  }

  Term group_chain(Part left) {
    const std::size_t first = left.first;
    std::vector<Term> comparisons;
    while (next_binding() == Binding::Order) {
      const Op op = take_operator();
      Part right = climb(Binding::Sum);
      // A comparison inside the middle of a chain would double it again at each level.
      if (next_binding() == Binding::Order && right.term.depth > 1) refuse_inner_chain(right.term);
      comparisons.push_back(operation(op, terms(std::move(left.term), right.term), since(left.first)));
      left = std::move(right);
    }
    return comparisons.size() == 1 ? std::move(comparisons[0])
                                   : operation(Op::And, std::move(comparisons), since(first));
  }

  static void refuse_inner_chain(const Term& term) {
    if (term.op == Op::And && binding(term.operands[0].op) == Binding::Order &&
        term.operands[1].span.begin < term.operands[0].span.end) {
      throw unsupported("a chain of comparisons inside another is", term.span);
    }
    for (const Term& operand : term.operands) refuse_inner_chain(operand);
  }

  Term group_right(Part left, Binding level) {
    const Op op = *infix_operator(type(at_));
    std::vector<Part> lefts;
    std::vector<Term> middles;
    while (next_binding() == level) {
      if (take_operator() == Op::IfThenElse) middles.push_back(enclosed());
      lefts.push_back(std::move(left));
      left = climb(tighter(level));
    }
    Term right = std::move(left.term);
    for (std::size_t i = lefts.size(); i-- > 0;) {
      std::vector<Term> operands = terms(std::move(lefts[i].term), std::move(right));
      if (op == Op::IfThenElse) operands.insert(operands.begin() + 1, std::move(middles[i]));
      right = operation(op, std::move(operands), since(lefts[i].first));
    }
    return right;
  }

  const Parser& parser_;
  const Tokens& tokens_;
  std::size_t at_;  ///< The token to read next.
  std::size_t last_;
  Chains chains_;
  std::size_t nesting_ = 0;
  std::size_t operands_read_ = 0;
};

}  // namespace

Term term_of(const Parser& parser, const antlr4::ParserRuleContext& expression, Chains chains) {
  return Grouper(parser, expression, chains).group();
}

Term name_of(const Tokens& tokens, std::size_t token) {
  const std::string_view text = tokens.text(token);
  const Span span = tokens.span(token, token);
  if (tokens.list[token].type != Parser::QUOTED) return syntax::name_term(std::string(text), span);
  return {.kind = Term::Kind::Label, .name = std::string(text.substr(1, text.size() - 2)), .span = span};
}

std::optional<Op> infix_operator(std::size_t token_type) {
  switch (token_type) {
    case Parser::QUESTION:
      return Op::IfThenElse;
    case Parser::IMPLIES:
      return Op::Implies;
    case Parser::IFF:
      return Op::Iff;
    case Parser::OR:
      return Op::Or;
    case Parser::AND:
      return Op::And;
    case Parser::EQUAL:
      return Op::Equal;
    case Parser::UNEQUAL:
      return Op::Unequal;
    case Parser::LESS:
      return Op::Less;
    case Parser::AT_MOST:
      return Op::AtMost;
    case Parser::GREATER:
      return Op::Greater;
    case Parser::AT_LEAST:
      return Op::AtLeast;
    case Parser::PLUS:
      return Op::Add;
    case Parser::MINUS:
      return Op::Subtract;
    case Parser::TIMES:
      return Op::Multiply;
    case Parser::DIVIDE:
      return Op::Divide;
    case Parser::POWER:
      return Op::Power;
    default:
      return std::nullopt;
  }
}

}  // namespace parapet::language
