#include "abstraction/timed/polyhedral_numbers.h"

#include "abstraction/timed/exact_search.h"

namespace parapet::timed {

Part numbers_on_polyhedra(const Objective& objective, const IntegerSet& valuations, const ClockSpace& space,
                          const DeadlinePlan& plan, const RunInput& input) {
  const Monitor& monitor = input.monitor();
  const Stopwatch watch;
  const auto probability = [&](const Rational& value) { return objective.complemented ? Rational(1 - value) : value; };
  const bool has_level = is_one_sided(input.options);
  const Rational level = has_level ? probability(*input.options.accuracy.threshold) : 1;

  ExactDomain domain(MoveWeights(objective.graph, input.face));
  ExactSearch search(objective, domain, Keep::StartPlace);
  Rational least_decisive = 1;
  const auto passes = [&](const Rational& value) { return value == 1 || (value > level && value > 0); };
  search.is_decisive = [&](const ExactDomain::Value& value) {
    if (passes(*value.exact)) least_decisive = std::min(least_decisive, *value.exact);
    return passes(*value.exact);
  };
  // Against the level 0, any value above it is as good as any other.
  if (level == 0) search.covering_value = ExactDomain::Value{std::make_shared<const Rational>(0)};
  bool is_complete = true;
  try {
    run_to_end(search, domain, monitor);
  } catch (const Paused&) {
    monitor.check();
    is_complete = false;
  }
  log_stage(monitor, watch, "backwards system on polyhedra: " + counted(search.settled_count(), "node"));

  Part part{.content = Numbers{}, .settled = valuations, .effort = search.settled_count()};
  const auto add_class = [&](IntegerSet set, const Rational& lower, const Rational& upper) {
    if (set.is_empty()) return;
    const auto [least, greatest] = std::minmax<Rational>({probability(lower), probability(upper)});
    std::get<Numbers>(part.content).push_back({least, greatest});
    part.classes.push_back(std::move(set));
  };
  if (!is_complete) {
    add_class(starting_in(search.decided().zones(), valuations, space, {}, monitor), least_decisive, 1);
    return part;
  }

  // The values above the level become one, and those below it fall in with 0.
  std::vector<StartValue> starts;
  Rational greatest_below = 0;
  for (const auto& start : search.frontier(kStartPlace)) {
    const Rational& value = *start.value.exact;
    if (has_level && value < level && value < 1) {
      greatest_below = std::max(greatest_below, value);
    } else {
      starts.push_back({start.zone, passes(value) ? least_decisive : value});
    }
  }
  for (auto& [value, set] : class_by_value(valuations, starts, space, plan, monitor)) {
    add_class(std::move(set), value, passes(value) ? 1 : value == 0 ? greatest_below : value);
  }
  if (objective.complemented) {
    std::ranges::reverse(std::get<Numbers>(part.content));
    std::ranges::reverse(part.classes);
  }
  return part;
}

}  // namespace parapet::timed
