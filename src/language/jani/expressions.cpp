#include "language/jani/expressions.h"

#include <array>

#include "language/evaluate.h"
#include "language/limits.h"
#include "language/wording.h"

namespace parapet::language::jani {
namespace {

using syntax::literal_term;
using syntax::operation;
using syntax::Term;
using syntax::terms;

constexpr std::array<std::pair<std::string_view, Op>, 18> kBinaryOperators{{
    {"∧", Op::And},
    {"=", Op::Equal},
    {"∨", Op::Or},
    {"⇒", Op::Implies},
    {"≠", Op::Unequal},
    {"<", Op::Less},
    {"≤", Op::AtMost},
    {">", Op::Greater},
    {"≥", Op::AtLeast},
    {"+", Op::Add},
    {"-", Op::Subtract},
    {"*", Op::Multiply},
    {"/", Op::Divide},
    {"%", Op::Mod},
    {"pow", Op::Power},
    {"log", Op::Log},
    {"min", Op::Min},
    {"max", Op::Max},
}};

/// A name that no function of the model is likely to have; one that does is refused as declared twice.
std::string derived_name(const std::string& op) { return op + "()"; }

class Translator {
 public:
  Translator(Span span, const LocalNames& locals, const Monitor& monitor)
      : span_(std::move(span)), locals_(locals), monitor_(monitor) {}

  Term translate(const Json& json) {
    monitor_.check();
    switch (json.kind) {
      case Json::Kind::Boolean:
        return literal_term(Type::Bool, json.text == "true" ? 1 : 0, span_);
      case Json::Kind::Number:
        return number(json.text);
      case Json::Kind::String:
        return syntax::name_term(locals_.variable(json.text), span_);
      case Json::Kind::Object:
        break;
      default:
        throw InputError("expected an expression", span_);
    }
    if (++depth_ > kMaxDepth) throw too_deep(kMaxDepth, span_);
    Term term = compound(json);
    --depth_;
    return term;
  }

 private:
  /// JSON does not tell 2 from 2.0.
  Term number(const std::string& text) const {
    const Rational value = read_number(text, span_);
    return literal_term(value.get_den() == 1 ? Type::Int : Type::Real, value, span_);
  }

  const Json& member(const Json& json, std::string_view key) const {
    const Json* found = json.find(key);
    if (found == nullptr) throw InputError("the key " + quote(key) + " is missing in this expression", span_);
    return *found;
  }

  std::vector<Term> members(const Json& json, std::initializer_list<std::string_view> keys) {
    std::vector<Term> operands;
    operands.reserve(keys.size());
    for (const std::string_view key : keys) operands.push_back(translate(member(json, key)));
    return operands;
  }

  /// The operands of a run of one associative operator, which writers nest as deeply as it is long.
  std::vector<Term> run(const Json& json, const std::string& symbol) {
    std::vector<Term> operands;
    for (std::vector<const Json*> pending{&json}; !pending.empty();) {
      const Json& next = *pending.back();
      pending.pop_back();
      if (const Json* op = next.find("op"); op != nullptr && op->text == symbol) {
        pending.insert(pending.end(), {&member(next, "right"), &member(next, "left")});
      } else {
        operands.push_back(translate(next));
      }
    }
    return operands;
  }

  Term binary(const Json& json, const std::string& symbol, Op op) {
    const bool associative = op == Op::And || op == Op::Or || op == Op::Add || op == Op::Multiply;
    std::vector<Term> operands = associative ? run(json, symbol) : members(json, {"left", "right"});
    // A power is real in JANI, so it may have a negative exponent.
    if (op == Op::Power)
      operands[0] = operation(Op::Multiply, terms(literal_term(Type::Real, 1, span_), std::move(operands[0])), span_);
    return operation(op, std::move(operands), span_);
  }

  Term call(const Json& json) {
    const Json& arguments = member(json, "args");
    if (arguments.kind != Json::Kind::Array) throw InputError("the arguments of a call are an array", span_);
    std::vector<Term> operands;
    operands.reserve(arguments.children.size());
    for (const Json* argument : arguments.children) operands.push_back(translate(*argument));
    return syntax::compound(Term::Kind::Call, locals_.function(member(json, "function").text), std::move(operands),
                            span_);
  }

  Term compound(const Json& json) {
    if (json.find("op") == nullptr) refuse_special(json);
    const std::string& symbol = member(json, "op").text;
    if (const std::optional<Op> op = binary_operator(symbol)) return binary(json, symbol, *op);
    if (symbol == "ite") return operation(Op::IfThenElse, members(json, {"if", "then", "else"}), span_);
    if (symbol == "¬" || symbol == "floor" || symbol == "ceil") {
      return operation(symbol == "¬"       ? Op::Not
                       : symbol == "floor" ? Op::Floor
                                           : Op::Ceil,
                       members(json, {"exp"}), span_);
    }
    if (symbol == "abs" || symbol == "sgn" || symbol == "trc") {
      return syntax::compound(Term::Kind::Call, derived_name(symbol), members(json, {"exp"}), span_);
    }
    if (symbol == "call") return call(json);
    if (symbol == "initial") return {.kind = Term::Kind::Label, .name = "init", .span = span_};
    if (symbol == "deadlock") return {.kind = Term::Kind::Label, .name = symbol, .span = span_};
    throw unsupported("in this place, the operator " + quote(symbol) + " is", span_);
  }

  void refuse_special(const Json& json) const {
    if (const Json* constant = json.find("constant")) {
      throw unsupported("the irrational constant " + quote(constant->text) + " is", span_);
    }
    if (const Json* distribution = json.find("distribution")) {
      throw InputError("sampling from " + quote(distribution->text) +
                           " is not supported here; DiscreteUniform is, as the whole value of an assignment",
                       span_);
    }
  }

  Span span_;
  const LocalNames& locals_;
  const Monitor& monitor_;
  std::size_t depth_ = 0;
};

const std::string& look_up(const std::map<std::string, std::string>& table, const std::string& name) {
  const auto entry = table.find(name);
  return entry == table.end() ? name : entry->second;
}

}  // namespace

const std::string& LocalNames::variable(const std::string& name) const { return look_up(variables, name); }

const std::string& LocalNames::function(const std::string& name) const { return look_up(functions, name); }

Term term_at(const Place& place, const LocalNames& locals, const Monitor& monitor) {
  return Translator(place.span(), locals, monitor).translate(place.json());
}

std::optional<Op> binary_operator(std::string_view symbol) {
  for (const auto& [spelling, op] : kBinaryOperators) {
    if (spelling == symbol) return op;
  }
  return std::nullopt;
}

std::vector<syntax::Definition> derived_operators(const Span& span) {
  const Term x = syntax::name_term("x", span);
  const auto number = [&](int value) { return literal_term(Type::Int, value, span); };
  const auto of = [&](Op op, std::vector<Term> operands) { return operation(op, std::move(operands), span); };
  const auto function = [&](const std::string& name, Term value) {
    return syntax::Definition{.kind = syntax::Definition::Kind::Function,
                              .name = derived_name(name),
                              .value = std::move(value),
                              .arguments = {{x.name, Type::Real, span}},
                              .span = span};
  };
  const Term sign_unless_positive = of(Op::IfThenElse, {of(Op::Less, {x, number(0)}), number(-1), number(0)});
  return {function("abs", of(Op::Max, {x, of(Op::Negate, {x})})),
          function("sgn", of(Op::IfThenElse, {of(Op::Greater, {x, number(0)}), number(1), sign_unless_positive})),
          function("trc", of(Op::Max, {of(Op::Floor, {x}), of(Op::Min, {of(Op::Ceil, {x}), number(0)})}))};
}

}  // namespace parapet::language::jani
