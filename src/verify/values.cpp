// The rules for the values of cells. They reduce a bound on the probability to polynomial inequalities.
#include <set>

#include "verify/system.h"

namespace parapet::verify {

Bounding check_values(const Graph& graph, const std::vector<std::size_t>& values,
                      const std::vector<RationalFunction>& functions, const Monitor& monitor) {
  require(is_estimate(graph.purpose), "an estimate names a system that bounds nothing");
  require(values.size() == graph.choices.size(), "an estimate does not have one value for each cell");
  const bool is_upper = graph.purpose == Purpose::Upper;
  // A value goes by its number in `functions`, or by kWon or kLost.
  const auto name_of = [&](Target target) { return target < 0 ? target : static_cast<Target>(entry(values, target)); };
  const auto named = [&](Target name) {
    return name < 0 ? RationalFunction(name == kWon ? 1 : 0) : entry(functions, name);
  };

  Bounding result;
  const auto need = [&](const Formula& condition) {
    if (!condition.is_true()) result.conditions.push_back(condition);
  };
  for (const std::size_t name : std::set(values.begin(), values.end())) {
    need(Formula::atom(entry(functions, name).denominator(), Relation::Unequal));
  }
  std::set<std::pair<Target, std::vector<std::pair<WeightId, Target>>>> seen;
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    const RationalFunction& value = functions[values[cell]];
    // Where no rank descends, nothing else keeps the value between 0 and 1.
    if (!graph.descends[cell]) need(has_sign(is_upper ? value : 1 - value, Relation::AtLeast));
    for (const Choice& choice : graph.choices[cell]) {
      monitor.check();
      auto branches = choice.branches;
      for (auto& [weight, target] : branches) target = name_of(target);
      if (!seen.emplace(values[cell], branches).second) continue;
      RationalFunction gain = -value;
      for (const auto& [weight, name] : branches) gain = gain + graph.automaton->weight(weight) * named(name);
      need(has_sign(gain, is_upper ? Relation::AtMost : Relation::AtLeast));
    }
  }

  const bool mirrored = is_mirrored(graph.automaton->problem());
  const RationalFunction at_start = named(name_of(graph.start));
  result.bound = mirrored ? 1 - at_start : at_start;
  result.relation = is_upper != mirrored ? Relation::AtMost : Relation::AtLeast;
  return result;
}

Formula passes(const Bounding& bounding, const Threshold& test) {
  const bool is_strict = !satisfies(0, test.relation);
  const Relation relation = is_strict ? negation(converse(bounding.relation)) : bounding.relation;
  return has_sign(bounding.bound - test.bound, relation);
}

}  // namespace parapet::verify
