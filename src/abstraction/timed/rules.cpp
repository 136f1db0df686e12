#include "abstraction/timed/rules.h"

#include <map>

#include "abstraction/timed/exact_search.h"
#include "abstraction/wording.h"
#include "model/real_clocks.h"

namespace parapet::timed {
namespace {

struct Facet {
  ClockId left;
  ClockId right;
  Bound bound;
};

/// A few bounds that cut `zone` out of `context`. Those on differences are the first to go.
std::vector<Facet> facets(const Zone& zone, const Zone& context) {
  std::vector<Facet> kept;
  for (std::size_t k = zone.size() * zone.size(); k-- > 0;) {
    const auto left = id_at<ClockId>(k / zone.size());
    const auto right = id_at<ClockId>(k % zone.size());
    const Facet facet{left, right, zone.bound(left, right)};
    if (facet.bound.raw >= context.bound(left, right).raw) continue;
    kept.insert(left == ClockId::Zero || right == ClockId::Zero ? kept.begin() : kept.end(), facet);
  }
  for (std::size_t candidate = kept.size(); candidate-- > 0;) {
    Zone without = context;
    for (std::size_t i = 0; i < kept.size(); ++i) {
      if (i != candidate) without.constrain(kept[i].left, kept[i].right, kept[i].bound);
    }
    if (zone.includes(without)) kept.erase(kept.begin() + candidate);
  }
  return kept;
}

class RuleWriter {
 public:
  RuleWriter(const ClockSpace& space, const Objective& objective, const ExactDomain& domain, const ExactSearch& search)
      : space_(space), automaton_(space.automaton()), objective_(objective), domain_(domain), search_(search) {}

  std::string write(const Monitor& monitor) {
    const auto starts = search_.frontier(kStartPlace);
    const auto first = std::find_if(starts.begin(), starts.end(), [](const auto& s) { return holds_origin(s.zone); });
    if (first == starts.end()) return "Every scheduler is optimal. The probability is " + probability(0) + ".\n";
    std::string text = "An optimal scheduler. The probability is " + probability(*first->value.exact) +
                       ".\nStart with " + rule_of(first->node) + "." +
                       (objective_.timer ? " <time> is the time since the start.\n" : "\n");
    for (std::size_t next = 0; next < rules_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      monitor.check();
      text += "\n" + rule(rules_[next]);
    }
    return needs_refuge_ ? text + refuge() : text;
  }

 private:
  std::string probability(const Rational& value) const {
    return to_string(objective_.complemented ? 1 - value : value);
  }

  std::string clock_name(ClockId clock) const {
    return clock == space_.timer() ? "<time>" : automaton_.problem().program.clocks[index(clock) - 1].name;
  }

  std::string describe(const Zone& zone, const Zone& context) const {
    std::vector<std::string> parts;
    for (const auto& [left, right, bound] : facets(zone, context)) {
      const std::string equal = strictness_of(bound.raw) == Strictness::Weak ? "=" : "";
      const bool from_below = left == ClockId::Zero;
      std::string& part = parts.emplace_back(clock_name(from_below ? right : left));
      if (!from_below && right != ClockId::Zero) part += "-" + clock_name(right);
      part += (from_below ? ">" : "<") + equal;
      part += to_string(value_of(bound.raw) * (from_below ? -1 : 1) *
                        time_unit(automaton_.problem(), space_.guide().point()));
    }
    return parts.empty() ? "any clock values" : joined(parts, " & ");
  }

  std::string describe(PlaceIndex at) const { return automaton_.describe(objective_.graph.places[at].location); }

  std::string rule_of(NodeIndex node) {
    const auto [entry, added] = numbers_.try_emplace(node, numbers_.size() + 1);
    if (added) rules_.push_back(node);
    return "rule " + std::to_string(entry->second);
  }

  std::string last_step() {
    if (objective_.extremum == Extremum::Max) return "  wait until the query is decided\n";
    needs_refuge_ = objective_.refuge.has_value();
    return needs_refuge_ ? "  keep clear of the goal for good, as told at the end\n"
                         : "  wait until the deadline has passed, or the goal is ruled out\n";
  }

  std::string rule(NodeIndex index) {
    const ExactSearch::Node& node = search_.node(index);
    const Place& place = objective_.graph.places[node.place];
    std::string text = rule_of(index) + ": in " + describe(node.place) + " with " + describe(node.zone, place.hull) +
                       " (probability " + probability(*node.value.exact) + ")\n";
    if (node.move == kNothing) return text + (place.running.empty() ? "  the query is decided\n" : last_step());

    const Move& move = objective_.graph.moves[node.move];
    std::map<std::uint32_t, NodeIndex> successors;
    Zone firing = move.guard;
    for (std::uint32_t link = node.links; link != kNothing; link = search_.link(link).rest) {
      const Link& step = search_.link(link);
      successors.emplace(step.outcome, step.successor);
      firing = discrete_predecessor(firing, move.outcomes[step.outcome], search_.node(step.successor).zone);
    }
    firing.intersect(node.zone);
    if (!firing.is_empty() && !firing.includes(node.zone)) text += "  wait until " + describe(firing, node.zone) + "\n";
    text += "  " + describe_step(automaton_, place.location, move.edge) + "\n";
    for (std::uint32_t outcome = 0; outcome < move.outcomes.size(); ++outcome) {
      const auto next = successors.find(outcome);
      text += "    " + to_string(domain_.weight(node.move, outcome)) + " to " +
              describe(move.outcomes[outcome].target) +
              (next == successors.end() ? ": every choice is as good" : ": " + rule_of(next->second)) + "\n";
    }
    return text;
  }

  std::string refuge() const {
    std::string text =
        "\nTo keep clear of the goal for good, stay in these zones and take only these commands. Some order of them "
        "lets time diverge.\n";
    for (PlaceIndex at = 0; at < objective_.graph.places.size(); ++at) {
      const Place& place = objective_.graph.places[at];
      for (const Zone& zone : objective_.refuge->states[at]) {
        text += "in " + describe(at) + " with " + describe(zone, place.hull) + "\n";
      }
      for (MoveIndex move = place.first_move; move < place.end_move && !objective_.refuge->states[at].empty(); ++move) {
        for (const Zone& guard : objective_.refuge->guards[move]) {
          text += "  with " + describe(guard, place.hull) + " " +
                  describe_step(automaton_, place.location, objective_.graph.moves[move].edge) + "\n";
        }
      }
    }
    return text;
  }

  const ClockSpace& space_;
  const Automaton& automaton_;
  const Objective& objective_;
  const ExactDomain& domain_;
  const ExactSearch& search_;
  std::map<NodeIndex, std::size_t> numbers_;
  std::vector<NodeIndex> rules_;
  bool needs_refuge_ = false;
};

}  // namespace

std::string describe_rules(Automaton& automaton, const IntegerPoint& integers, Face& face, const Monitor& monitor) {
  Guide guide(integers);
  ClockSpace space(automaton, guide);
  const Objective objective = make_objective(build_graph(space, face, monitor), space, deadline_bound(space), monitor);
  ExactDomain domain(MoveWeights(objective.graph, face));
  ExactSearch search(objective, domain);
  run_to_end(search, domain, monitor);
  return RuleWriter(space, objective, domain, search).write(monitor);
}

}  // namespace parapet::timed
