#include "abstraction/timed/extrapolation.h"

#include <map>

#include "abstraction/timed/exact_search.h"
#include "support/tuning.h"

namespace parapet::timed {
namespace {

/// A power of two that is small against the distance of `level` from 0 and from 1.
Rational grid_for(const Rational& level, unsigned fineness) {
  const Rational distance = sgn(level) > 0 && level < 1 ? std::min<Rational>(level, 1 - level) : 1;
  const auto leading_zeros = static_cast<long>(bit_length(floor(1 / distance)));
  return power(2, -(leading_zeros + tuning::kBitsOfFirstGrid + tuning::kBitsOfFinerGrid * fineness));
}

void run_with_short_chains(ExactSearch& search, const Graph& graph, const Extrapolation& how, const Monitor& monitor) {
  struct Chain {
    std::size_t length = 0;
    Zone last;
  };
  std::map<std::pair<MoveIndex, Rational>, Chain> chains;
  while (search.next_priority() != nullptr) {
    const std::optional<NodeIndex> index = search.pop(monitor);
    if (!index) continue;
    const ExactSearch::Node& node = search.node(*index);
    Chain& chain = chains[{node.move, *node.value.exact}];
    Zone zone = node.zone;
    if (node.move != kNothing && ++chain.length > tuning::kLengthOfFirstChains << how.fineness) {
      if (how.side == Side::Lower) continue;
      zone.join(chain.last);
      zone.widen(chain.last);
      if (Zone inside = zone; inside.intersect(graph.places[node.place].hull)) search.enlarge(*index, inside);
    }
    chain.last = std::move(zone);
    search.settle(*index);
    search.expand(*index, monitor);
  }
}

}  // namespace

Part clear_of_threshold(const Objective& objective, const IntegerSet& valuations, const ClockSpace& space,
                        const DeadlinePlan& plan, const RunInput& input) {
  const Monitor& monitor = input.monitor();
  const Stopwatch watch;
  const Extrapolation& how = input.extrapolation.value();
  const bool is_upper = how.side == Side::Upper;
  const auto probability = [&](const Rational& value) { return objective.complemented ? Rational(1 - value) : value; };
  const Rational level = probability(input.options.accuracy.threshold.value());
  if (level < 0) return {};
  // A lower bound that is high settles a valuation, and an upper bound that is high is of no use for it.
  const auto is_high = [&](const Rational& value) {
    return value == 1 || value > level || (is_upper && value == level && value > 0);
  };

  ExactDomain domain(MoveWeights(objective.graph, input.face),
                     is_upper && level == 0 ? 1 : grid_for(level, how.fineness), how.side);
  ExactSearch search(objective, domain);
  search.is_decisive = [&](const ExactDomain::Value& value) { return is_high(*value.exact); };
  run_with_short_chains(search, objective.graph, how, monitor);
  log_stage(monitor, watch, "backwards system on polyhedra, extrapolated: " + counted(search.settled_count(), "node"));

  Federation high_zones;
  Rational least_high = 1;
  Rational greatest_low = 0;
  for (const auto& start : search.frontier(kStartPlace)) {
    if (const Rational& value = *start.value.exact; is_high(value)) {
      high_zones.push_back(start.zone);
      least_high = std::min(least_high, value);
    } else {
      greatest_low = std::max(greatest_low, value);
    }
  }
  const IntegerSet high = starting_in(high_zones, valuations, space, plan, monitor);
  IntegerSet clear = is_upper ? valuations.without(high, monitor) : high;
  if (clear.is_empty()) return {};
  const Interval bounds = is_upper ? Interval{0, greatest_low} : Interval{least_high, 1};
  const auto [least, greatest] = std::minmax<Rational>({probability(bounds.lower), probability(bounds.upper)});
  return {.classes = {std::move(clear)}, .content = Numbers{{least, greatest}}, .effort = search.settled_count()};
}

}  // namespace parapet::timed
