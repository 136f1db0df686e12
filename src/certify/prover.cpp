#include "certify/prover.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "certify/emptiness.h"
#include "certify/estimates.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Demand;
using verify::Estimate;
using verify::Leaf;
using verify::Purpose;
using verify::Tree;

/// An atom that keeps the value of `formula` from being evident.
Atom open_atom(const Formula& formula, const Node& node) {
  if (formula.kind() != Formula::Kind::Atom) {
    const auto is_open = [&](const Formula& part) { return !node.facts().value(part).has_value(); };
    // A single atom splits best: one side is done at once.
    for (const Formula& part : formula.parts()) {
      if (part.kind() == Formula::Kind::Atom && is_open(part)) return open_atom(part, node);
    }
    return open_atom(*std::ranges::find_if(formula.parts(), is_open), node);
  }
  Atom atom{formula.polynomial(), formula.relation()};
  if (!node.is_integer(atom.polynomial) || satisfies(-1, atom.relation) != satisfies(1, atom.relation)) return atom;
  const Atom at_least{atom.polynomial, Relation::AtLeast};
  return node.is_evident(at_least) ? Atom{atom.polynomial, Relation::AtMost} : at_least;
}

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

bool all_evident(const std::vector<Formula>& conditions, const Node& node) {
  return std::all_of(conditions.rbegin(), conditions.rend(),
                     [&](const Formula& one) { return node.facts().value(one) == true; });
}

std::vector<Variable> variables_of_weights(const verify::Graph& graph, const Threshold& test) {
  const std::vector<Variable> in_bound = test.bound.variables();
  std::set<Variable> variables(in_bound.begin(), in_bound.end());
  for (const Formula& condition : graph.conditions) {
    for (const Variable variable : condition.variables()) variables.insert(variable);
  }
  return {variables.begin(), variables.lower_bound(graph.automaton->problem().reals.size())};
}

/// Whether the bound is exactly the threshold at the least or the greatest corner of the box.
bool touches_at_corner(const verify::Graph& graph, const Threshold& test, const Box& box, const Monitor& monitor) {
  return std::ranges::any_of(std::array{&Interval::lower, &Interval::upper}, [&](Rational Interval::*end) {
    Point corner;
    for (const Interval& side : box) corner.push_back(side.*end);
    for (std::size_t id = 0; id < graph.automaton->validity_count(); ++id) {
      if (!graph.automaton->validity(id_at<ValidityId>(id)).holds_at(corner)) return false;
    }
    return test.bound.at(corner) == bound_at(graph, corner, monitor);
  });
}

}  // namespace

struct Prover::Job {
  const verify::Goal& goal;
  Node& node;
  Effort effort;
  Sample sample;
  std::optional<Atom> half;  ///< Where to halve the node, if it cannot be settled as a whole.
};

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

std::optional<Leaf> Prover::settle(Job& job) {
  const Demand& demand = job.goal.demand;
  if (demand.status == Demand::Status::Absent) throw Counterexample{job.sample};
  if (job.effort.classes >= tuning::kLongChain) {
    const IntegerSet integers = integers_in(job.node);
    for (Variable i = 0; i < integers.dimension() && integers.is_bounded(); ++i) {
      const IntegerRange range = integers.range(i);
      if (*range.upper - *range.lower < static_cast<std::int64_t>(tuning::kLongChain)) continue;
      const long middle = std::midpoint(*range.lower, *range.upper);
      job.half = {Polynomial::variable(job.sample.reals.size() + i) - middle, Relation::AtMost};
      return std::nullopt;
    }
    if (!integers.is_bounded() && job.effort.classes >= tuning::kMostUnboundedClasses) {
      throw Undecided("the region is unbounded, and no finite set of systems was found that covers it");
    }
  }

  Leaf leaf{Leaf::Kind::Systems};
  const Entry& status = library_.status(job.sample);
  const bool is_faulty = status.system.purpose == Purpose::IllFormed;
  if (demand.status == (is_faulty ? Demand::Status::WellFormed : Demand::Status::IllFormed))
    throw Counterexample{job.sample};
  if (is_faulty || demand.status == Demand::Status::WellFormed) {
    establish(job, status.graph.conditions);
    leaf.status = status.number;
  }
  if (is_faulty || demand.test == Demand::Test::None) return leaf;

  const Threshold test = test_of(demand, library_.automaton(job.sample.integers));
  for (const Relation side : {Relation::AtMost, Relation::AtLeast}) {
    if (satisfies(side == Relation::AtMost ? 1 : -1, test.relation)) continue;
    std::optional<Estimate> found = estimate(job, test, side);
    if (!found) return std::nullopt;
    leaf.estimates.push_back(*std::move(found));
  }
  return leaf;
}

std::optional<Estimate> Prover::estimate(Job& job, const Threshold& test, Relation side) {
  const Point point = job.sample.rational_reals();
  const bool is_rational = rational_point(job.sample.reals).has_value();
  establish(job, {test.defined});
  const Rational threshold = test.bound.at(point).value();
  // Beside an irrational sample the threshold may just be missed. The exact test comes last in any case.
  const Rational tolerance = is_rational ? Rational(0) : power(2, -40);
  const auto enough = [&](const Rational& bound) {
    const Rational slack = (side == Relation::AtMost ? threshold - bound : Rational(bound - threshold)) + tolerance;
    return slack > 0 || (slack == 0 && satisfies(0, test.relation));
  };
  const bool is_upper = (side == Relation::AtMost) != verify::is_mirrored(*task_.problem);
  const Entry& entry =
      library_.estimate(is_upper ? Purpose::Upper : Purpose::Lower, job.sample, integers_in(job.node), enough);
  const verify::Graph& graph = entry.graph;
  const Rational at_sample = bound_at(graph, point, monitor_);
  if (!enough(at_sample)) throw Counterexample{job.sample};
  establish(job, graph.conditions);

  Estimate result{entry.number};
  const auto conditions_of = [&](const CellValues& values) {
    result.values = tables_.add_all(values);
    verify::Bounding bounding = check_values(graph, result.values, tables_.proof().functions, monitor_);
    bounding.conditions.push_back(passes(bounding, test));
    return bounding.conditions;
  };
  const Box box = job.node.facts().box();
  job.half = halving(box, variables_of_weights(graph, test));
  if (test.relation != Relation::Equal || !job.half) {
    const std::optional<CellValues> numbers = lifted_values(graph, box, monitor_);
    const auto at_start = [&] {
      return graph.start < 0 ? RationalFunction(graph.start == verify::kWon) : (*numbers)[graph.start];
    };
    const auto bound = [&] { return verify::is_mirrored(*task_.problem) ? 1 - at_start() : at_start(); };
    if (numbers && all_evident({verify::passes({bound(), side}, test)}, job.node) &&
        all_evident(conditions_of(*numbers), job.node)) {
      return result;
    }
  }

  // Halving never ends along a curve on which the threshold is met exactly.
  const bool is_small = graph.choices.size() <= tuning::kCellsOfSmallProof;
  const bool may_halve =
      job.half && is_rational && test.relation != Relation::Equal &&
      (!is_small || (at_sample != threshold && job.node.facts().known().empty())) &&
      job.effort.halvings < (is_small ? tuning::kMostHalvingsOfSmallProof : tuning::kMostHalvingsOfLargeProof) &&
      (job.effort.halvings < tuning::kMostHalvingsOfSmallProof || !touches_at_corner(graph, test, box, monitor_));
  if (may_halve && !is_small) return std::nullopt;
  const std::vector<Formula> conditions = conditions_of(exact_values(graph, box, point, monitor_));
  if (may_halve && !all_evident(conditions, job.node)) return std::nullopt;
  establish(job, conditions);
  return result;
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
  const bool is_integer = node.is_integer(polynomial);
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

}  // namespace parapet::certify
