#include "search/feasibility.h"

#include <list>

#include "checkers/engine_checker.h"
#include "search/branching.h"
#include "search/regions.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

/// Lowers `variables` to the least common cap that `accepts` takes.
void lower_together(const IntegerSet& integers, const std::vector<Variable>& variables,
                    const std::function<bool(const Valuation&)>& accepts, Valuation& witness) {
  std::int64_t too_low = INT64_MIN;
  std::int64_t enough = INT64_MIN;
  for (const Variable variable : variables) {
    too_low = std::max(too_low, *integers.range(variable).lower - 1);
    enough = std::max(enough, witness.integers[variable]);
  }
  for (std::int64_t step = 1; enough - too_low > 1; step = std::min(2 * step, enough - too_low)) {
    const std::int64_t cap = next_probe(too_low, enough, step);
    Valuation lower = witness;
    for (const Variable variable : variables) lower.integers[variable] = std::min(lower.integers[variable], cap);
    const bool will_do = integers.contains(lower.integers) && accepts(lower);
    (will_do ? enough : too_low) = cap;
    if (will_do) witness = std::move(lower);
  }
}

}  // namespace

const Target& holding_at(const Thresholds& thresholds, const IntegerPoint& integers) {
  const auto own = std::ranges::find_if(thresholds, [&](const auto& one) { return one.integers.contains(integers); });
  ensure(own != thresholds.end(), "each valuation has a threshold");
  return own->holding;
}

FeasibilityQueries queries_for(Verdict verdict, const Region& region, const Thresholds& thresholds) {
  FeasibilityQueries queries;
  for (const auto& [integers, holding] : thresholds) {
    const IntegerSet common = region.integers & integers;
    if (common.is_empty()) continue;
    queries.push_back({{common, region.reals}, verdict == Verdict::Holds ? holding : holding.negated()});
  }
  return queries;
}

std::optional<Valuation> find_witness(const Context& context, const FeasibilityQueries& queries,
                                      const Scenarios& scenarios) {
  std::list<Incumbent> incumbents;
  Portfolio parts(tuning::kFirstSlice, Portfolio::Needs::All);
  std::optional<Valuation> witness;
  for (const auto& [region, target] : queries) {
    if (region.integers.is_empty()) continue;
    Incumbent& incumbent = incumbents.emplace_back(Incumbent::seeking(target));
    const SubproblemPtr root = region_subproblem(context, incumbent, region, scenarios, Limits::OnlyBound);
    incumbent.report = [&] {
      if (incumbent.best && !witness) witness = incumbent.best->valuation;
      if (witness) parts.finish();
    };
    parts.add(context.as_method([root](const Context& turn) { root->solve(turn); }));
  }
  try {
    parts.solve(context.monitor());
  } catch (const Undecided&) {
    if (!witness) throw;
  }
  return witness;
}

bool is_feasible(const Context& context, const ClassChecker& checker, const Target& target) {
  Incumbent incumbent = Incumbent::seeking(target);
  class_subproblem(context, incumbent, checker, {})->solve(context);
  return incumbent.best.has_value();
}

Valuation simplified(const Context& context, const Thresholds& thresholds, Verdict verdict, Valuation witness) {
  // Only the values that elimination has raised can be too large, since parts come with the simplest valuations first.
  const Side holding = holding_at(thresholds, witness.integers).side();
  std::vector<Variable> raised = context.controlled().integers;
  std::erase_if(raised, [&](Variable variable) {
    return !grows_towards(*context.problem, variable, verdict == Verdict::Holds ? holding : opposite(holding));
  });
  context.attempt(tuning::kWorkToSimplifyWitness, [&](const Context& turn) {
    const auto accepts = [&](const Valuation& valuation) { return verdict_at(turn, thresholds, valuation) == verdict; };
    if (raised.size() > 1) lower_together(context.region.integers, raised, accepts, witness);
    for (const Variable variable : raised) lower_together(context.region.integers, {variable}, accepts, witness);
  });
  return witness;
}

Verdict verdict_at(const Context& context, const Thresholds& thresholds, const Valuation& valuation) {
  const std::optional<Point> reals = rational_point(valuation.reals);
  if (context.forall.empty() && reals) {
    const Target& holding = holding_at(thresholds, valuation.integers);
    const auto found = context.value_at(valuation.integers, *reals, holding.accuracy_at(*reals));
    if (std::holds_alternative<Fault>(found)) return Verdict::IllFormed;
    return holding.is_met(std::get<ValueBounds>(found), *reals) ? Verdict::Holds : Verdict::Fails;
  }
  const Region cases = fixed_at(context.region, context.controlled(), valuation);
  const Partition<WellFormed> checked = check_well_formedness(context, {cases}, CheckUntil::FirstFault);
  if (!checked.ill_formed.empty()) return Verdict::IllFormed;
  if (!checked.open.empty()) throw Undecided(checked.reason);
  return find_witness(context, queries_for(Verdict::Fails, cases, thresholds)) ? Verdict::Fails : Verdict::Holds;
}

}  // namespace parapet::search
