#include "language/prism/terms.h"

#include <span>

#include "language/evaluate.h"
#include "language/limits.h"
#include "language/operators.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using syntax::operation;
using syntax::Term;
using syntax::terms;

Binding infix_binding(Op op) { return op == Op::Power ? Binding::Power : binding(op); }

/// Precedence climbing over one list. It recurses once for each prefix, and for each level of binding.
class Grouper {
 public:
  struct List {
    std::span<Parser::OperandContext* const> operands;
    std::span<antlr4::Token* const> operators;
    std::span<Parser::ExpressionContext* const> middles;
  };

  Grouper(const Parser& parser, List list, Chains chains, std::size_t nesting)
      : parser_(parser), list_(list), chains_(chains), nesting_(nesting) {}

  Term group() { return climb(Binding::Choice).term; }

 private:
  /// A term, and the first token of its text with any parentheses.
  struct Part {
    Term term;
    const antlr4::Token* first;
  };

  Span since(const antlr4::Token* first) const { return parser_.span(first, list_.operands[next_ - 1]->stop); }

  std::optional<Binding> next_binding() const {
    if (next_ == list_.operands.size()) return std::nullopt;
    return infix_binding(infix_operator(list_.operators[next_ - 1]));
  }

  Term nested(const Parser::ExpressionContext& inner) const {
    return Grouper(parser_, {inner.operands, inner.operators, inner.middles}, chains_, nesting_ + 1).group();
  }

  /// Reads on while the operators bind at least as tightly as `loosest`.
  Part climb(Binding loosest) {
    Part left = prefixed();
    for (auto level = next_binding(); level && *level >= loosest; level = next_binding()) {
      left.term = groups_right(*level) ? group_right(std::move(left), *level) : group_left(std::move(left), *level);
    }
    return left;
  }

  Part prefixed() {
    const Parser::OperandContext& operand = *list_.operands[next_];
    if (next_ % 1024 == 1023) parser_.monitor().check();
    if (prefixes_read_ == operand.prefixes.size()) {
      prefixes_read_ = 0;
      ++next_;
      return {primary(operand), operand.first};
    }
    const antlr4::Token* prefix = operand.prefixes[prefixes_read_++];
    if (++nesting_ > kMaxNesting) throw too_deep(kMaxNesting, parser_.span(prefix));
    const Op op = prefix->getType() == Parser::NOT ? Op::Not : Op::Negate;
    Term inner = climb(binding(op)).term;
    --nesting_;
    return {operation(op, terms(std::move(inner)), since(prefix)), prefix};
  }

  Term primary(const Parser::OperandContext& operand) const {
    if (operand.inner != nullptr) return nested(*operand.inner);
    if (!operand.arguments.empty()) return call(operand);
    const std::size_t type = operand.first->getType();
    if (type == Parser::NAME || type == Parser::QUOTED) return name_of(parser_, operand.first);
    const Span span = parser_.span(operand.first);
    if (type != Parser::NUMBER) return syntax::literal_term(Type::Bool, type == Parser::TRUE ? 1 : 0, span);
    const std::string_view text = parser_.text(operand.first);
    const bool whole = std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
    return syntax::literal_term(whole ? Type::Int : Type::Real, read_number(text, span), span);
  }

  Term call(const Parser::OperandContext& operand) const {
    const Span span = parser_.span(operand.first, operand.stop);
    std::string name(parser_.text(operand.first));
    std::vector<Term> arguments;
    arguments.reserve(operand.arguments.size());
    for (const Parser::ExpressionContext* argument : operand.arguments) arguments.push_back(nested(*argument));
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
    Op op = infix_operator(list_.operators[next_ - 1]);
    Part second = climb(tighter(level));
    if (level == Binding::Equality && chains_ == Chains::Allowed && is_bare_comparison(left) &&
        is_bare_comparison(second)) {
      throw InputError("a chain of comparisons cannot have '=' or '!=' in it; make that an item of its own",
                       since(left.first));
    }
    std::vector<Term> operands = terms(std::move(left.term), std::move(second.term));
    while (next_binding() == level) {
      const antlr4::Token* token = list_.operators[next_ - 1];
      const Op following = infix_operator(token);
      const bool associative = following == op && (op == Op::And || op == Op::Or || op == Op::Multiply);
      if (!associative && level != Binding::Sum) break;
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
    const bool in_parentheses = parser_.span(part.first).begin < part.term.span.begin;
    return !in_parentheses && (binding(part.term.op) == Binding::Order || part.term.op == Op::And);
  }

  Term group_chain(Part left) {
    const antlr4::Token* first = left.first;
    std::vector<Term> comparisons;
    while (next_binding() == Binding::Order) {
      const Op op = infix_operator(list_.operators[next_ - 1]);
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
    const Op op = infix_operator(list_.operators[next_ - 1]);
    std::vector<Part> lefts;
    std::vector<Term> middles;
    while (next_binding() == level) {
      if (op == Op::IfThenElse) middles.push_back(nested(*list_.middles[middles_read_++]));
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
  List list_;
  Chains chains_;
  std::size_t nesting_;
  std::size_t next_ = 0;  ///< The operand to read next. Operator `next_ - 1` stands before it.
  std::size_t prefixes_read_ = 0;
  std::size_t middles_read_ = 0;
};

}  // namespace

Term term_of(const Parser& parser, const Parser::ExpressionContext& expression, Chains chains) {
  return Grouper(parser, {expression.operands, expression.operators, expression.middles}, chains, 0).group();
}

Term term_of(const Parser& parser, const Parser::DeadlineContext& deadline) {
  return Grouper(parser, {deadline.operands, deadline.operators, {}}, Chains::Refused, 0).group();
}

Term name_of(const Parser& parser, const antlr4::Token* token) {
  const std::string_view text = parser.text(token);
  if (token->getType() != Parser::QUOTED) return syntax::name_term(std::string(text), parser.span(token));
  return {.kind = Term::Kind::Label, .name = std::string(text.substr(1, text.size() - 2)), .span = parser.span(token)};
}

Op infix_operator(const antlr4::Token* token) {
  switch (token->getType()) {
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
      broken_invariant("the grammar has no other infix operator");
  }
}

}  // namespace parapet::language
