#include "certify/prover.h"

#include <algorithm>

#include "certify/emptiness.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Leaf;
using verify::Tree;

/// Atoms that hold at `point` and imply `formula`, which holds there.
void add_implicant(const Formula& formula, const RealPoint& point, std::vector<Atom>& atoms) {
  if (formula.kind() == Formula::Kind::Atom) return atoms.push_back({formula.polynomial(), formula.relation()});
  if (formula.is_true()) return;
  for (const Formula& part : formula.parts()) {
    if (formula.kind() == Formula::Kind::And) {
      add_implicant(part, point, atoms);
    } else if (part.holds_at(point)) {
      return add_implicant(part, point, atoms);
    }
  }
}

}  // namespace

/// An atom that keeps the value of `formula` from being evident.
Atom Prover::open_atom(const Formula& formula, const Node& node) const {
  if (formula.kind() != Formula::Kind::Atom) {
    const auto is_open = [&](const Formula& part) { return !node.facts().value(part).has_value(); };
    // A single atom splits best: one side is done at once.
    for (const Formula& part : formula.parts()) {
      const bool is_single = part.kind() == Formula::Kind::Atom && !node.is_mixed(part.polynomial());
      if (is_single && is_open(part)) return open_atom(part, node);
    }
    return open_atom(*std::ranges::find_if(formula.parts(), is_open), node);
  }
  Atom atom{formula.polynomial(), formula.relation()};
  if (node.is_mixed(atom.polynomial)) atom.polynomial = node.facts().fixed(atom.polynomial);
  if (node.is_mixed(atom.polynomial)) return bisection(atom.polynomial, node);
  if (!node.is_integer(atom.polynomial) || satisfies(-1, atom.relation) != satisfies(1, atom.relation)) return atom;
  const Atom at_least{atom.polynomial, Relation::AtLeast};
  return node.is_evident(at_least) ? Atom{atom.polynomial, Relation::AtMost} : at_least;
}

Atom Prover::bisection(const Polynomial& mixed, const Node& node) const {
  const Variable last = mixed.variables().back();
  if (last == task_.all.size())
    throw Undecided("its border is a curve between a real clock parameter and another parameter");
  return node.bisection(last);
}

IntegerSet Prover::integers_in(const Node& node) const {
  const std::size_t dimension = task_.problem->integers.size();
  return integers_of(node, dimension) & IntegerSet(dimension, task_.problem->integer_region);
}

std::variant<Sample, Tree> Prover::narrow(Node& node, const Formula& formula, const std::function<Tree(Node)>& recur) {
  const std::size_t dimension = task_.problem->integers.size();
  std::optional<std::size_t> checked_bounds;
  for (;;) {
    monitor_.check();
    const std::optional<bool> value = node.facts().value(formula);
    if (value == false || node.facts().is_evidently_empty()) return node.finish();
    if (std::exchange(checked_bounds, node.integer_bounds().size()) != node.integer_bounds().size() &&
        integers_of(node, dimension).is_empty()) {
      return node.finish(refute_integers(node, dimension, monitor_));
    }
    if (value) break;
    const Atom outside = !open_atom(formula, node);
    node.split_off(outside, recur(node.where(outside)));
  }

  const RealSet reals = node.reals() & task_.problem->real_condition;
  const IntegerPoint integers = integers_in(node).simplest().value();
  if (const std::vector<Point> points = sample_points(reals, 1); !points.empty()) {
    return Sample{integers, real_point(points.front())};
  }
  const Formula left = node.reals().formula();
  const auto known = std::ranges::find(empty_sets_, left, &EmptySet::formula);
  if (known != empty_sets_.end()) return node.finish(known->proof);
  if (const std::optional<RealPoint> point = decider_.find_point(reals)) return Sample{integers, *point};
  empty_sets_.push_back({left, refute_reals(node, monitor_).value_or(Tree{{}, {Leaf::Kind::Solver}})});
  return node.finish(empty_sets_.back().proof);
}

Tree Prover::prove(const verify::Goal& goal, Node node, Effort effort) {
  const auto recur = [&](Node part) { return prove(goal, std::move(part), effort); };
  for (;;) {
    std::variant<Sample, Tree> narrowed = narrow(node, task_.region & goal.where, recur);
    if (Tree* tree = std::get_if<Tree>(&narrowed)) return std::move(*tree);
    Job job{goal, node, effort, std::get<Sample>(narrowed)};
    if (std::optional<Leaf> leaf = settle(job)) return node.finish({{}, *std::move(leaf)});
    if (node.is_integer(job.half->polynomial)) {
      effort.classes = 0;
    } else {
      ++effort.halvings;
    }
    node.split_off(*job.half, recur(node.where(*job.half)));
  }
}

/// Splits off the valuations at which the conditions are not met in the way that they are at the sample.
void Prover::establish(Job& job, const std::vector<Formula>& conditions) {
  const RealPoint point = job.sample.joined();
  std::vector<Atom> atoms;
  for (const Formula& condition : conditions) {
    monitor_.check();
    if (job.node.facts().value(condition) == true) continue;
    if (!condition.holds_at(point)) throw Undecided("no proof was found at an irrational valuation");
    add_implicant(condition, point, atoms);
  }
  // Simple conditions first, since they often make the others evident.
  std::ranges::stable_sort(atoms, {}, [&](const Atom& atom) {
    return std::tuple(atom.polynomial.total_degree(), atom.polynomial.size(), atom.relation != Relation::Equal);
  });
  for (const Atom& atom : atoms) establish(job, atom);
}

void Prover::establish(Job& job, const Atom& atom) {
  Node& node = job.node;
  if (node.is_evident(atom)) return;
  const Polynomial& polynomial = atom.polynomial;
  if (node.is_mixed(polynomial)) return establish_mixed(job, atom);
  const bool is_integer = node.is_integer(polynomial);
  if (atom.relation == Relation::Unequal && is_integer)
    return establish(
        job, Atom{polynomial, sign_at(polynomial, job.sample.joined()) < 0 ? Relation::Less : Relation::Greater});
  if (atom.relation == Relation::Equal && is_integer) {
    establish(job, Atom{polynomial, Relation::AtLeast});
    return establish(job, Atom{polynomial, Relation::AtMost});
  }
  if (atom.relation == Relation::Equal && polynomial.total_degree() > 1) {
    // A face is simpler as the zeros of one factor.
    for (const auto& [part, exponent] : factor(polynomial).factors) {
      if (part.total_degree() == polynomial.total_degree() || sign_at(part, job.sample.reals) != 0) continue;
      establish(job, Atom{part, Relation::Equal});
      if (!node.is_evident(atom)) node.derive({{{{part, 1}, {*divide(polynomial, part), 1}}}}, monitor_);
      return;
    }
  }
  const Effort effort{job.effort.halvings, job.effort.classes + (is_integer ? 1 : 0)};
  node.split_off(!atom, prove(job.goal, node.where(!atom), effort));
}

/// No fact can say this, so it is made to follow from others, in one of the ways that Facts::signs knows.
void Prover::establish_mixed(Job& job, const Atom& atom) {
  const Node& node = job.node;
  const RealPoint point = job.sample.joined();
  const auto holds = [&](const Atom& one) { return satisfies(sign_at(one.polynomial, point), one.relation); };
  const auto as_at_sample = [&](const Polynomial& polynomial) {
    const int sign = sign_at(polynomial, point);
    return Atom{polynomial, sign == 0 ? Relation::Equal : sign < 0 ? Relation::Less : Relation::Greater};
  };
  const Relation relation = atom.relation == Relation::Unequal ? as_at_sample(atom.polynomial).relation : atom.relation;
  for (std::size_t round = 0; !node.is_evident(atom); ++round) {
    monitor_.check();
    const Polynomial rest = node.facts().fixed(atom.polynomial);
    if (!node.is_mixed(rest)) {
      establish(job, Atom{rest, atom.relation});
      if (node.facts().fixed(atom.polynomial) == rest) return;
      continue;
    }
    const Variable last = rest.variables().back();
    const Polynomial slope = rest.derivative(last);
    const auto [lower, upper] = node.facts().range(Polynomial::variable(last));
    std::vector<Atom> reasons;
    if (const std::optional<Polynomial> factor = slope.is_constant() ? std::nullopt : divide(rest, slope)) {
      reasons = {as_at_sample(slope), {*factor, sign_at(slope, point) < 0 ? converse(relation) : relation}};
      if (reasons[0].relation == Relation::Equal) reasons.pop_back();
    } else if (lower) {
      const Relation weak = relation == Relation::Less      ? Relation::AtMost
                            : relation == Relation::Greater ? Relation::AtLeast
                                                            : relation;
      reasons = {{rest.substitute(last, Rational(*lower)), relation},
                 upper ? Atom{rest.substitute(last, Rational(*upper)), relation} : Atom{slope, weak}};
    }
    // A reason may narrow a range that another rests on, so every second round cuts a range.
    if (round % 2 == 0 && rest.degree(last) == 1 && !reasons.empty() && std::ranges::all_of(reasons, holds)) {
      for (const Atom& reason : reasons) establish(job, reason);
    } else {
      const Atom half = bisection(rest, node);
      establish(job, holds(half) ? half : !half);
    }
  }
}

}  // namespace parapet::certify
