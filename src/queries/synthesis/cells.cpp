#include "queries/synthesis/cells.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "queries/scopes.h"
#include "queries/synthesis/haste.h"
#include "queries/synthesis/products.h"
#include "queries/synthesis/uncontrolled.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr double kSecondsToRecheck = 5;
constexpr double kSecondsInHaste = 0.1;
constexpr double kSecondsToSimplify = 1;
constexpr std::size_t kWitnessesToChooseFrom = 8;

/// Rational before irrational, and then the shorter fractions.
std::pair<bool, Integer> complexity(const RealPoint& point) {
  const std::optional<Point> rational = rational_point(point);
  Integer denominators = 0;
  for (const Rational& coordinate : rational.value_or(Point())) denominators += coordinate.get_den();
  return {!rational, denominators};
}

/// Of the widest faces, those with the least integers come first.
std::optional<Valuation> simple_valuation(const Job& job, const std::vector<Scope>& scopes) {
  std::multimap<std::pair<std::size_t, Integer>, std::pair<IntegerPoint, RealSet>> ranked;
  for (const Scope& scope : merged_by_face(scopes)) {
    const IntegerPoint point = scope.integers.simplest().value();
    const Integer size = std::accumulate(point.begin(), point.end(), Integer(0));
    ranked.insert({{thinness(scope.reals, job.scope.reals), size}, {point, scope.reals}});
  }
  std::optional<Valuation> best;
  std::size_t tried = 0;
  for (const auto& [rank, candidate] : ranked) {
    if (best && (!complexity(best->reals).first || ++tried == kWitnessesToChooseFrom)) break;
    try {
      const std::optional<RealPoint> point = job.decider.find_point(candidate.second);
      ensure(point.has_value(), "no scope of a partition is empty");
      if (!best || complexity(*point) < complexity(best->reals)) best = {candidate.first, *point};
    } catch (const Undecided&) {
      job.monitor().log("witness: none is found in one part");
    }
  }
  return best;
}

std::string where_of(const Job& job, const std::vector<Scope>& scopes) {
  const std::vector<Scope> products = as_few_products(job, scopes);
  return describe_where(job.under(job.monitor().within(kSecondsToSimplify)), products);
}

}  // namespace

std::optional<Valuation> witness_in(const Job& job, const std::vector<Scope>& scopes, Verdict verdict) {
  const Stopwatch clock;
  const Job last = job.wrapping_up();
  std::optional<Valuation> witness = simple_valuation(last, scopes);
  const std::optional<Point> reals = witness ? rational_point(witness->reals) : std::nullopt;
  if (!reals) return witness;
  try {
    const Job brief = last.under(last.monitor().within(job.monitor().stopped() ? kSecondsInHaste : kSecondsToRecheck));
    ensure(verdict_at(brief, thresholds(brief, "synth"), witness->integers, *reals) == verdict,
           "a witness has the verdict of its cell");
    log_stage(job.monitor(), clock, "witness: confirmed");
  } catch (const Undecided&) {
    job.monitor().log("witness: there is no time to compute its verdict again");
  }
  return witness;
}

std::vector<Cell> cells_of(const Job& job, Partition& partition) {
  const Stopwatch clock;
  const Job last = for_last_step(job);
  std::vector<Cell> cells;
  for (const auto& [verdict, scopes] :
       {std::pair(Verdict::Holds, &partition.holds), std::pair(Verdict::Fails, &partition.fails)}) {
    if (scopes->empty()) continue;
    if (const std::optional<Valuation> witness = witness_in(job, *scopes, verdict)) {
      cells.push_back({where_of(last, *scopes), verdict, to_witness(job, witness->integers, witness->reals)});
    } else {
      partition.add(
          {.open = std::exchange(*scopes, {}), .reason = job.monitor().stopped().value_or("no witness was found")});
    }
  }
  if (!partition.faulty.empty()) {
    std::vector<Scope> scopes;
    for (const Faulty& part : partition.faulty) scopes.push_back(part.scope);
    const Fault& fault = partition.faulty.front().fault;
    const Scope& first = scopes.front();
    const bool is_inside = first.integers.contains(fault.integers) && first.reals.formula().holds_at(fault.reals);
    const Valuation shown{fault.integers, fault.reals};
    const Valuation witness = is_inside ? shown : witness_in(job, scopes, Verdict::IllFormed).value_or(shown);
    cells.push_back(
        {where_of(last, scopes), Verdict::IllFormed, to_witness(job, witness.integers, witness.reals), fault.reason});
  }
  if (!partition.open.empty()) cells.push_back({.where = where_of(last, partition.open), .reason = partition.reason});
  log_stage(job.monitor(), clock, "wording: " + counted(cells.size(), "cell"));
  return cells;
}

}  // namespace parapet::queries
