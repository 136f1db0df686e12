#include "logic/formula.h"

#include <algorithm>

#include "support/error.h"
#include "support/id.h"

namespace parapet {

struct Formula::Node {
  Kind kind;
  Polynomial polynomial;
  Relation relation = Relation::Equal;
  std::vector<Formula> parts;

  /// The And or Or of `operands`, flattened and without constants.
  static Formula junction(Kind connective, const std::vector<Formula>& operands) {
    const Formula neutral = constant(connective == Kind::And);
    std::vector<Formula> kept;
    for (const Formula& operand : operands) {
      if (operand.kind() == neutral.kind()) continue;
      if (operand.is_true() || operand.is_false()) return operand;
      if (operand.kind() == connective) {
        kept.insert(kept.end(), operand.parts().begin(), operand.parts().end());
      } else {
        kept.push_back(operand);
      }
    }
    if (kept.size() <= 1) return kept.empty() ? neutral : kept.front();
    return Formula(std::make_shared<const Node>(Node{.kind = connective, .parts = std::move(kept)}));
  }
};

namespace {

/// Whether `formula` holds, given the sign of each polynomial.
template <class Sign>
bool holds_with(const Formula& formula, const Sign& sign) {
  const auto holds = [&](const Formula& part) { return holds_with(part, sign); };
  switch (formula.kind()) {
    case Formula::Kind::Atom:
      return satisfies(sign(formula.polynomial()), formula.relation());
    case Formula::Kind::And:
      return std::ranges::all_of(formula.parts(), holds);
    case Formula::Kind::Or:
      return std::ranges::any_of(formula.parts(), holds);
    default:
      return formula.is_true();
  }
}

void collect_variables(const Formula& formula, std::vector<Variable>& found) {
  if (formula.kind() == Formula::Kind::Atom) {
    for (const Variable variable : formula.polynomial().variables()) found.push_back(variable);
  }
  for (const Formula& part : formula.parts()) collect_variables(part, found);
}

}  // namespace

Formula::Formula() : Formula(constant(true)) {}

Formula Formula::constant(bool value) {
  static const Node truth{Kind::True};
  static const Node falsity{Kind::False};
  return Formula({std::shared_ptr<const Node>(), value ? &truth : &falsity});
}

Formula Formula::atom(const Polynomial& polynomial, Relation relation) {
  const int sign = sgn(polynomial.leading_coefficient());
  if (polynomial.is_constant()) return constant(satisfies(sign, relation));
  return Formula(std::make_shared<const Node>(
      Node{Kind::Atom, polynomial.primitive() * sign, sign > 0 ? relation : converse(relation)}));
}

Formula Formula::all_of(const std::vector<Formula>& parts) { return Node::junction(Kind::And, parts); }
Formula Formula::any_of(const std::vector<Formula>& parts) { return Node::junction(Kind::Or, parts); }

Formula::Kind Formula::kind() const { return node_->kind; }

const Polynomial& Formula::polynomial() const {
  ensure(kind() == Kind::Atom, "only an atom has a polynomial");
  return node_->polynomial;
}

Relation Formula::relation() const {
  ensure(kind() == Kind::Atom, "only an atom has a relation");
  return node_->relation;
}

const std::vector<Formula>& Formula::parts() const { return node_->parts; }

std::vector<Variable> Formula::variables() const {
  std::vector<Variable> result;
  collect_variables(*this, result);
  std::ranges::sort(result);
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

bool Formula::holds_at(const Point& point) const {
  return holds_with(*this, [&](const Polynomial& polynomial) { return sgn(polynomial.at(point)); });
}

bool Formula::holds_at(const RealPoint& point) const {
  if (const auto rational = rational_point(point)) return holds_at(*rational);
  return holds_with(*this, [&](const Polynomial& polynomial) { return sign_at(polynomial, point); });
}

Formula Formula::map_atoms(const std::function<Formula(const Polynomial&, Relation)>& replacement) const {
  if (kind() == Kind::Atom) return replacement(polynomial(), relation());
  if (parts().empty()) return *this;
  std::vector<Formula> mapped;
  for (const Formula& part : parts()) mapped.push_back(part.map_atoms(replacement));
  return Node::junction(kind(), mapped);
}

Formula Formula::substitute(Variable variable, const Polynomial& value) const {
  return map_atoms([&](const Polynomial& polynomial, Relation relation) {
    return atom(polynomial.substitute(variable, value), relation);
  });
}

std::size_t Formula::hash() const {
  std::size_t result = hash_combine(node_->polynomial.hash(), index(kind()));
  result = hash_combine(result, index(node_->relation));
  for (const Formula& part : parts()) result = hash_combine(result, part.hash());
  return result;
}

Formula operator!(const Formula& a) {
  if (a.kind() == Formula::Kind::Atom) return Formula::atom(a.polynomial(), negation(a.relation()));
  if (a.parts().empty()) return Formula::constant(a.is_false());
  std::vector<Formula> negated;
  for (const Formula& part : a.parts()) negated.push_back(!part);
  return a.kind() == Formula::Kind::And ? Formula::any_of(negated) : Formula::all_of(negated);
}

Formula operator&(const Formula& a, const Formula& b) { return Formula::all_of({a, b}); }
Formula operator|(const Formula& a, const Formula& b) { return Formula::any_of({a, b}); }

bool operator==(const Formula& a, const Formula& b) {
  return a.node_ == b.node_ || (a.kind() == b.kind() && a.node_->relation == b.node_->relation &&
                                a.node_->polynomial == b.node_->polynomial && a.parts() == b.parts());
}

Formula comparison(const RationalFunction& left, Relation relation, const RationalFunction& right) {
  const RationalFunction difference = left - right;
  if (relation == Relation::Equal || relation == Relation::Unequal)
    return Formula::atom(difference.numerator(), relation);
  return Formula::atom(difference.numerator() * difference.denominator(), relation);
}

Formula inside(const Box& box) {
  std::vector<Formula> bounds;
  for (Variable variable = 0; variable < box.size(); ++variable) {
    const Polynomial x = Polynomial::variable(variable);
    const auto& [lower, upper] = box[variable];
    if (lower == upper) {
      bounds.push_back(Formula::atom(x - lower, Relation::Equal));
    } else {
      bounds.push_back(Formula::atom(x - lower, Relation::AtLeast));
      bounds.push_back(Formula::atom(x - upper, Relation::AtMost));
    }
  }
  return Formula::all_of(bounds);
}

}  // namespace parapet
