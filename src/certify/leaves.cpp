// The leaves of a tree: the systems, values and sweeps that show a goal on one node.
#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "certify/estimates.h"
#include "certify/prover.h"
#include "certify/sweeps.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Estimate;
using verify::Leaf;
using verify::Purpose;
using verify::Test;
using Status = verify::Goal::Status;

bool all_evident(const std::vector<Formula>& conditions, const Node& node) {
  return std::all_of(conditions.rbegin(), conditions.rend(),
                     [&](const Formula& one) { return node.facts().value(one) == true; });
}

std::vector<Variable> open_sides(const Box& box) {
  std::vector<Variable> sides;
  for (Variable i = 0; i < box.size(); ++i) {
    if (box[i].lower < box[i].upper) sides.push_back(i);
  }
  return sides;
}

std::vector<Variable> variables_of_weights(const verify::Graph& graph, const Test& test) {
  const std::vector<Variable> in_bound = test.bound.value_or(0).variables();
  std::set<Variable> variables(in_bound.begin(), in_bound.end());
  for (const Formula& condition : graph.conditions) {
    for (const Variable variable : condition.variables()) variables.insert(variable);
  }
  return {variables.begin(), variables.lower_bound(graph.automaton->problem().reals.size())};
}

/// Whether the bound is exactly the threshold at the least or the greatest corner of the box.
bool touches_at_corner(const verify::Graph& graph, const Test& test, const Box& box, Point point,
                       const Monitor& monitor) {
  return std::ranges::any_of(std::array{&Interval::lower, &Interval::upper}, [&](Rational Interval::*end) {
    for (Variable i = 0; i < box.size(); ++i) point[i] = box[i].*end;
    for (std::size_t id = 0; id < graph.automaton->validity_count(); ++id) {
      if (!graph.automaton->validity(id_at<ValidityId>(id)).holds_at(point)) return false;
    }
    if (graph.purpose == Purpose::Exact && !Formula::all_of(graph.conditions).holds_at(point)) return false;
    return test.bound->at(point) == bound_at(graph, point, monitor);
  });
}

/// Whether the formula draws a curve among the probability parameters, as an exact cell does along the threshold.
bool has_curve(const Formula& formula, const Node& node) {
  if (formula.is_true() || formula.is_false()) return false;
  if (formula.kind() != Formula::Kind::Atom)
    return std::ranges::any_of(formula.parts(), [&](const Formula& part) { return has_curve(part, node); });
  return formula.polynomial().total_degree() > 1 && node.facts().fixed(formula.polynomial()).total_degree() > 1;
}

/// Whether a bound on the value at the sample is as good as the test asks.
bool is_enough(const std::optional<Rational>& bound, const Test& test, const Sample& sample) {
  if (!bound || !test.bound) return satisfies((test.bound ? 1 : 0) - (bound ? 1 : 0), test.relation);
  const Rational threshold = test.bound->at(sample.rational()).value();
  // Beside an irrational sample the threshold may just be missed. The exact test comes last in any case.
  const Rational tolerance = rational_point(sample.reals) ? Rational(0) : power(2, -40);
  const Rational slack = (test.side() == Relation::AtMost ? threshold - *bound : *bound - threshold) + tolerance;
  return slack > 0 || (slack == 0 && satisfies(0, test.relation));
}

/// The facts, with the parameters from `first` on at their values in `point`.
verify::Facts pinned_from(Variable first, verify::Facts facts, const Point& point) {
  for (Variable i = first; i < point.size(); ++i)
    facts.assume(Polynomial::variable(i) - point[i], Signs::of(Relation::Equal));
  return facts;
}

}  // namespace

bool is_equality(const Test& test) {
  const auto is_bound = [](const Test& one) { return one.kind == Test::Kind::Bound; };
  return test.kind == Test::Kind::All && test.tests.size() == 2 && std::ranges::all_of(test.tests, is_bound) &&
         test.tests[0].bound == test.tests[1].bound;
}

std::optional<Leaf> Prover::settle(Job& job) {
  const Status wanted = job.goal.status;
  if (wanted == Status::Absent) throw Counterexample{job.sample};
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
  generalise(job);

  std::vector<const Entry*> statuses;
  bool is_faulty = false;
  for (auto library = libraries_.begin(); library != libraries_.end() && !is_faulty; ++library) {
    const Entry& status = library->status(job.sample);
    is_faulty = status.system.purpose == Purpose::IllFormed;
    if (is_faulty) statuses.clear();
    if (is_faulty || wanted == Status::WellFormed) statuses.push_back(&status);
  }
  if (wanted == (is_faulty ? Status::WellFormed : Status::IllFormed)) throw Counterexample{job.sample};
  Leaf leaf{Leaf::Kind::Systems};
  for (const Entry* status : statuses) {
    establish(job, status->graph.conditions);
    leaf.status.push_back(status->number);
  }
  if (is_faulty) return leaf;
  std::vector<Test> bounds;
  choose_bounds(job, job.goal.test, bounds);
  return add_bounds(job, std::move(bounds), leaf) ? std::optional(std::move(leaf)) : std::nullopt;
}

void Prover::generalise(Job& job) const {
  const RealSet reals = job.node.reals();
  if (const std::vector<Variable> sides = open_sides(reals.box); sides.size() >= tuning::kSidesOfClosedBox) {
    Point inner = job.sample.rational_reals();
    for (const Variable i : sides) {
      const Rational third = (reals.box[i].upper - reals.box[i].lower) / 3;
      inner[i] = simplest_in({reals.box[i].lower + third, reals.box[i].upper - third});
    }
    if (reals.contains(inner)) job.sample.reals = real_point(inner);
    job.reach = Reach::ClosedBox;
  }
  const std::size_t dimension = job.sample.integers.size();
  if (dimension < tuning::kIntegersOfGenericSample) return;
  std::vector<HalfSpace> inside = integers_in(job.node).envelope();
  for (HalfSpace& bound : inside) --bound.constant;
  if (const std::optional<IntegerPoint> inner = integers_in(job.node).where(inside).simplest())
    job.sample.integers = *inner;
}

void Prover::choose_bounds(Job& job, const Test& test, std::vector<Test>& bounds) {
  if (test.kind == Test::Kind::All) {
    for (const Test& part : test.tests) choose_bounds(job, part, bounds);
  } else if (test.kind == Test::Kind::Any) {
    std::vector<Test> viable = test.tests;
    std::erase_if(viable, [](const Test& one) { return one.kind == Test::Kind::Any && one.tests.empty(); });
    if (viable.empty()) throw Counterexample{job.sample};
    const auto slack = [&](const Test& one) { return points_.slack(one, job.sample); };
    choose_bounds(job, *std::ranges::max_element(viable, {}, slack), bounds);
  } else if (test.kind == Test::Kind::Parameters) {
    if (!test.condition.holds_at(job.sample.joined())) throw Counterexample{job.sample};
    establish(job, {test.condition});
  } else {
    // The threshold may depend on the structure.
    const verify::System structure{.structure = job.sample.integers};
    if (route_ == Route::Sweeps) establish(job, integer_conditions(structure, *task_.parts[test.part]));
    bounds.push_back(as_bound(test, libraries_[test.part].automaton(job.sample.integers)));
    establish(job, {bounds.back().condition});
  }
}

bool Prover::add_bounds(Job& job, std::vector<Test> bounds, Leaf& leaf) {
  // A sweep rests on the facts as they are at the leaf, so it comes after all that narrows them.
  const auto is_estimated = [&](const Test& one) {
    return route_ != Route::Sweeps || !may_be_swept(*task_.parts[one.part]);
  };
  const std::size_t estimated = std::stable_partition(bounds.begin(), bounds.end(), is_estimated) - bounds.begin();
  std::vector<const Entry*> entries;
  for (std::size_t i = 0; i < estimated; ++i) entries.push_back(&system_for(job, bounds[i]));
  // So do the conditions of an estimate, if a parameter becomes fixed or an integer one meets others in a reward.
  const bool has_reward =
      std::ranges::any_of(entries, [](const Entry* one) { return one->graph.purpose == Purpose::Exact; });
  const auto shape = [&] {
    return std::pair(open_sides(job.node.facts().box()), has_reward ? job.node.integer_bounds().size() : 0);
  };
  auto before = shape();
  for (std::size_t i = 0; i < estimated; ++i) {
    std::optional<Estimate> found = estimate(job, *entries[i], bounds[i]);
    if (!found) return false;
    leaf.estimates.push_back(*std::move(found));
  }
  while (std::exchange(before, shape()) != shape()) {
    for (std::size_t i = 0; i < estimated; ++i)
      establish(job, conditions_of(*entries[i], leaf.estimates[i], bounds[i], job.node));
  }
  for (std::size_t i = estimated; i < bounds.size(); ++i) {
    std::optional<verify::Sweep> found = sweep(job, bounds[i]);
    if (!found) return false;
    leaf.sweeps.push_back(*std::move(found));
  }
  return true;
}

std::optional<verify::Sweep> Prover::sweep(Job& job, const Test& test) {
  Automaton& automaton = libraries_[test.part].automaton(job.sample.integers);
  const verify::Facts& facts = job.node.facts();
  if (std::optional<verify::Sweep> found = find_sweep(test, automaton, facts, monitor_)) return found;
  const Point point = job.sample.rational();
  const std::vector<Variable> sides = open_sides(facts.box());
  std::optional<std::pair<Integer, Variable>> widest;
  for (Variable i = facts.box().size(); i < point.size(); ++i) {
    const auto [lower, upper] = facts.range(Polynomial::variable(i));
    const Integer width = lower && upper ? Integer(*upper - *lower) : Integer(kLimitOfTerms);
    if (width > (widest ? widest->first : 0)) widest = {width, i};
  }
  const auto passes_pinned_from = [&](Variable first) {
    return find_sweep(test, automaton, pinned_from(first, facts, point), monitor_).has_value();
  };
  if (widest && passes_pinned_from(facts.box().size())) {
    job.half = job.node.bisection(widest->second);
    return std::nullopt;
  }
  if (sides.empty() || job.effort.halvings >= tuning::kMostHalvingsOfSweeps || !passes_pinned_from(0)) {
    const bool may_miss = !task_.forall.empty() && rational_point(job.sample.reals);
    if (may_miss && points_.slack(test, job.sample) < 0) throw Counterexample{job.sample};
    throw Undecided("a sweep leaves too little slack");
  }
  // The sides may differ by many decades, so they take turns.
  job.half = halving(facts.box(), {sides[job.effort.halvings % sides.size()]});
  return std::nullopt;
}

const Entry& Prover::system_for(Job& job, const Test& test) {
  Library& library = libraries_[test.part];
  const Problem& problem = *task_.parts[test.part];
  const bool is_upper = (test.side() == Relation::AtMost) != verify::is_mirrored(problem);
  const Entry& entry =
      problem.query.expectation
          ? library.exact(job.sample)
          : library.estimate(is_upper ? Purpose::Upper : Purpose::Lower, job.sample, integers_in(job.node), job.reach,
                             [&](const Rational& bound) { return is_enough(bound, test, job.sample); });
  establish(job, entry.graph.conditions);
  return entry;
}

std::vector<Formula> Prover::conditions_of(const Entry& entry, const Estimate& estimate, const Test& test,
                                           const Node& node) const {
  verify::Bounding bounding =
      check_values(entry.graph, estimate, tables_.proof().functions, node.facts().box(), monitor_);
  bounding.conditions.push_back(passes(bounding, test));
  return std::move(bounding.conditions);
}

std::optional<Estimate> Prover::estimate(Job& job, const Entry& entry, const Test& test) {
  const verify::Graph& graph = entry.graph;
  const Point point = job.sample.rational();
  const std::optional<Rational> at_sample = bound_at(graph, point, monitor_);
  if (!is_enough(at_sample, test, job.sample)) throw Counterexample{job.sample};
  Estimate result{entry.number};
  if (graph.purpose == Purpose::Exact) result.side = test.side() == Relation::AtMost ? Purpose::Upper : Purpose::Lower;
  if (!at_sample) return result;

  const Box box = job.node.facts().box();
  job.half = halving(box, variables_of_weights(graph, test));
  // Halving never ends along a curve on which the threshold is met exactly.
  const bool is_tight = is_equality(job.goal.test) || has_curve(job.goal.where, job.node);
  std::optional<CellValues> numbers;
  if (job.half && !is_tight) numbers = lifted_values(graph, result.side.value_or(graph.purpose), box, point, monitor_);
  if (numbers) {
    const RationalFunction of_start = graph.start >= 0
                                          ? std::get<0>((*numbers)[graph.start])
                                          : RationalFunction(graph.start == verify::kWon && !result.side ? 1 : 0);
    const verify::Bounding bounding = result.side ? verify::Bounding{graph.automaton, test.side(), of_start}
                                                  : probability_bound(*graph.automaton, graph.purpose, of_start);
    if (all_evident({passes(bounding, test)}, job.node)) {
      result.values = names_of(*numbers, tables_);
      if (all_evident(conditions_of(entry, result, test, job.node), job.node)) return result;
    }
  }

  const bool is_small = graph.choices.size() <= tuning::kCellsOfSmallProof;
  const bool may_halve =
      job.half && !is_tight && test.bound && (numbers || !result.side) && rational_point(job.sample.reals) &&
      (!is_small || (at_sample != test.bound->at(point) && job.node.facts().known().empty())) &&
      job.effort.halvings < (is_small ? tuning::kMostHalvingsOfSmallProof : tuning::kMostHalvingsOfLargeProof) &&
      (job.effort.halvings < tuning::kMostHalvingsOfSmallProof ||
       !touches_at_corner(graph, test, box, point, monitor_));
  if (may_halve && !is_small) return std::nullopt;
  result.values = names_of(exact_values(graph, box, point, monitor_), tables_);
  const std::vector<Formula> conditions = conditions_of(entry, result, test, job.node);
  if (may_halve && !all_evident(conditions, job.node)) return std::nullopt;
  establish(job, conditions);
  return result;
}

}  // namespace parapet::certify
