#include "abstraction/path.h"

#include "support/text.h"

namespace parapet {

std::string describe_step(const Automaton& automaton, LocationId source, std::size_t edge) {
  return "take " + automaton.describe(source, edge);
}

std::vector<std::string> describe(const Path& path, const Automaton& automaton) {
  const auto clocks_after = [&](const Path::State& state, const Rational& delay) {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < state.clocks.size(); ++i) {
      parts.push_back(automaton.problem().program.clocks[i].name + "=" + to_string(state.clocks[i] + delay));
    }
    return joined(parts, ", ");
  };
  const auto words_for = [&](const Path::State& state) {
    return automaton.describe(state.location) + (state.clocks.empty() ? "" : " at " + clocks_after(state, 0));
  };
  std::vector<std::string> lines{"start in " + words_for(path.start)};
  for (std::size_t i = 0; i < path.steps.size(); ++i) {
    const Path::Step& step = path.steps[i];
    const Path::State& before = path.after(i);
    if (step.delay != 0)
      lines.push_back("wait " + to_string(step.delay) + ", until " + clocks_after(before, step.delay));
    if (!step.edge) continue;
    lines.push_back(describe_step(automaton, before.location, *step.edge));
    lines.push_back("arrive in " + words_for(step.state));
  }
  return lines;
}

const Rational& PointWeights::operator()(WeightId id) {
  const auto known = known_.find(id);
  return known != known_.end() ? known->second : known_.emplace(id, face_.weight(id).constant().value()).first->second;
}

}  // namespace parapet
