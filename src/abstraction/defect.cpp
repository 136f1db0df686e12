#include "abstraction/defect.h"

#include "abstraction/wording.h"

namespace parapet {
namespace {

constexpr std::size_t kStepsShownAtEachEnd = 20;

std::string describe_commands(const Automaton& automaton, LocationId location) {
  std::vector<std::string> commands;
  for (std::size_t edge = 0; edge < automaton.known_edges(location).size(); ++edge) {
    commands.push_back("\n  command: " + automaton.describe(location, edge));
  }
  return commands.empty() ? "\n  no command applies there" : joined(commands, "");
}

std::string describe_defect(const Defect& defect, const Automaton& automaton, const RealPoint& reals) {
  if (automaton.bad_start()) return "a bad start: " + *automaton.bad_start();
  const std::string place = " in " + automaton.describe(defect.location);
  const auto command = [&] { return "\n  command: " + automaton.describe(defect.location, defect.edge); };
  const std::string invariant =
      describe_condition(automaton.condition(automaton.location(defect.location).invariant), automaton.problem());
  switch (defect.kind) {
    case Defect::Kind::BadStart:
      return "a bad start" + place + ": with all clocks at 0 the invariant " + invariant + " does not hold";
    case Defect::Kind::BadWeights:
      return (automaton.problem().program.rewards.empty() ? "bad weights" : "a bad weight or reward") + place + ": " +
             automaton.describe_invalid(defect.location, defect.edge, reals) + command();
    case Defect::Kind::UndefinedTarget:
      return "a bad update" + place + ": " + automaton.describe_undefined(defect.location, defect.edge, defect.branch) +
             command();
    case Defect::Kind::NegativeClock:
      return "a bad update" + place + ": a clock is set to a negative value" + command();
    case Defect::Kind::Timelock:
      return "a timelock" + place + ": the invariant " + invariant + " stops time, and no delay enables a command" +
             "\n  for Pmax of F and U, --allow-timelocks counts such a state as a dead end" +
             describe_commands(automaton, defect.location);
    case Defect::Kind::BadRate:
      return "a bad reward" + place + ": it is negative or undefined";
    case Defect::Kind::NoneFiltered:
      return "no reachable state satisfies the filter";
    case Defect::Kind::SeveralFiltered:
      return "the filter needs one state, and several are reachable that satisfy it, as " +
             automaton.describe(defect.location) + " does";
    case Defect::Kind::ZenoTrap:
      return "a Zeno trap" + place + ": from there no scheduler lets time diverge or decides the query" +
             describe_commands(automaton, defect.location);
  }
  broken_invariant("each kind of defect is described");
}

std::string describe_path(std::vector<std::string> path) {
  if (path.size() > 3 * kStepsShownAtEachEnd) {
    const std::size_t hidden = path.size() - 2 * kStepsShownAtEachEnd;
    const auto gap = path.erase(path.begin() + kStepsShownAtEachEnd, path.end() - kStepsShownAtEachEnd);
    path.insert(gap, "... " + std::to_string(hidden) + " more lines ...");
  }
  return "\n  path:\n    " + joined(path, "\n    ");
}

}  // namespace

std::optional<Defect> defect_of(const Edge& edge, LocationId location, std::size_t number, Face& face) {
  if (!face.is_valid(edge.validity)) return Defect{Defect::Kind::BadWeights, location, number};
  for (std::size_t i = 0; i < edge.branches.size(); ++i) {
    if (edge.branches[i].target == LocationId::Undefined && !face.vanishes(edge.branches[i].weight)) {
      return Defect{Defect::Kind::UndefinedTarget, location, number, i};
    }
  }
  return std::nullopt;
}

Fault make_fault(const Finding& finding, const Automaton& automaton, const IntegerPoint& integers, const Face& face) {
  const std::optional<RealPoint> reals = face.decider().find_point(face.generic());
  ensure(reals.has_value(), "a face is not empty");
  const std::string valuation = describe_valuation(automaton.problem(), integers, *reals);
  return {integers, *reals,
          (valuation.empty() ? "" : "with " + valuation + ": ") + describe_defect(finding.defect, automaton, *reals) +
              (finding.path ? describe_path(describe(*finding.path, automaton)) : "")};
}

}  // namespace parapet
