#include "certify/node.h"

#include <algorithm>
#include <numeric>
#include "support/tuning.h"

namespace parapet::certify {

bool Node::is_evident(const Atom& atom) const {
  return !(facts_.signs(atom.polynomial) & Signs::of(negation(atom.relation))).any();
}

bool Node::is_integer(const Polynomial& polynomial) const {
  return !polynomial.is_constant() && polynomial.variables().back() >= facts_.box().size();
}

bool Node::is_mixed(const Polynomial& polynomial) const {
  return is_integer(polynomial) && (polynomial.total_degree() > 1 || polynomial.variables()[0] < facts_.box().size());
}

Atom Node::bisection(Variable variable) const {
  const auto [lower, upper] = facts_.range(Polynomial::variable(variable));
  if (lower > tuning::kLargestBisected && !upper)
    throw Undecided("the region is unbounded, and no finite set of systems was found that covers it");
  Integer middle = upper ? Integer(*upper - abs(*upper) - 1) : Integer(0);
  if (lower) middle = upper ? floor(fraction(*lower + *upper, 2)) : Integer(*lower + abs(*lower));
  return {Polynomial::variable(variable) - Rational(middle), Relation::AtMost};
}

void Node::assume(const Atom& atom) {
  facts_.assume(atom.polynomial, Signs::of(atom.relation));
  if (!is_integer(atom.polynomial)) return;
  const std::size_t reals = facts_.box().size();
  ensure(!is_mixed(atom.polynomial), "a fact about the integer parameters is linear in them");
  std::vector<Variable> unshifted(atom.polynomial.variables().back() + 1);
  std::iota(unshifted.begin() + reals, unshifted.end(), 0);
  const Polynomial whole = atom.polynomial.primitive().renamed(unshifted);
  const long gap = satisfies(0, atom.relation) ? 0 : 1;
  if (!satisfies(-1, atom.relation)) integer_bounds_.push_back(whole - gap);
  if (!satisfies(1, atom.relation)) integer_bounds_.push_back(-whole - gap);
}

Node Node::where(const Atom& atom) const {
  if (depth_ + 1 >= verify::kMostDepth) throw Undecided("its proof nests too deeply");
  Node node = continued();
  ++node.depth_;
  node.assume(atom);
  return node;
}

void Node::split_off(const Atom& atom, verify::Tree then) {
  steps_.emplace_back().content = verify::Case{atom.polynomial, atom.relation, std::move(then)};
  assume(!atom);
}

void Node::derive(const verify::Identity& identity, const Monitor& monitor) {
  steps_.emplace_back().content = identity;
  facts_.derive(identity, monitor);
}

void Node::pick(const verify::Valuation& values, const verify::Task& task) {
  steps_.emplace_back().content = verify::Pick{values};
  for (const auto& [name, value] : values)
    assume({task.over_numerators(Polynomial::variable(task.variable(name)) - value.lower).numerator()});
}

verify::Tree Node::finish(verify::Tree rest) {
  std::ranges::move(rest.steps, std::back_inserter(steps_));
  return {std::exchange(steps_, {}), std::move(rest.leaf)};
}

std::optional<Atom> halving(const Box& box, const std::vector<Variable>& variables) {
  std::optional<Variable> widest;
  const auto width = [&](Variable variable) -> Rational { return box[variable].upper - box[variable].lower; };
  for (const Variable variable : variables) {
    if (width(variable) > (widest ? width(*widest) : 0)) widest = variable;
  }
  if (!widest) return std::nullopt;
  const Rational margin = width(*widest) * 2 / 5;
  const Rational middle = simplest_in({box[*widest].lower + margin, box[*widest].upper - margin});
  return Atom{Polynomial::variable(*widest) - middle, Relation::Less};
}

}  // namespace parapet::certify
