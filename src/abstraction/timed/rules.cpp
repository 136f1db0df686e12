// Each node of the backwards system says what to do, and in which node each outcome then lies. Following those links
// takes memory, and under a deadline there is a node for each round that still fits in. But a state may as well follow
// the best node that holds it: that loses no value, and if ties go to the node that is fewer links away from a target,
// it cannot circle for ever. So the nodes of a place make a list of rules, in which those that act alike merge.
#include "abstraction/timed/rules.h"

#include <map>
#include <set>

#include "abstraction/timed/exact_search.h"
#include "abstraction/wording.h"
#include "arith/decimal.h"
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

class RuleFinder {
 public:
  RuleFinder(const ClockSpace& space, const Objective& objective, const ExactDomain& domain, const ExactSearch& search,
             const Monitor& monitor)
      : space_(space),
        objective_(objective),
        graph_(objective.graph),
        domain_(domain),
        search_(search),
        monitor_(monitor) {}

  Strategy find() {
    const auto starts = search_.frontier(kStartPlace);
    const auto first = std::find_if(starts.begin(), starts.end(), [](const auto& s) { return holds_origin(s.zone); });
    if (first == starts.end()) return {.value = probability(0)};
    Strategy strategy{.value = probability(*first->value.exact)};
    if (objective_.timer)
      strategy.remarks.push_back("The clock " + clock_name(space_.timer()) + " runs from the start.");
    for (const std::vector<NodeIndex>& nodes : ranked_by_place(first->node)) add_rules(nodes, strategy.rules);
    strategy.refuge = refuge_rules();
    return strategy;
  }

 private:
  /// The instant of its firing zone at which a command is taken.
  enum class Instant { First, Last };

  Rational probability(const Rational& value) const { return objective_.complemented ? 1 - value : value; }

  template <class Visit>
  void for_each_link(NodeIndex node, Visit visit) const {
    for (std::uint32_t at = search_.node(node).links; at != kNothing; at = search_.link(at).rest)
      visit(search_.link(at));
  }

  /// The nodes that the links from `first` lead to, by place: the best first, and of those the nearest to a target.
  std::vector<std::vector<NodeIndex>> ranked_by_place(NodeIndex first) const {
    std::vector<NodeIndex> reached{first};
    std::map<NodeIndex, std::vector<NodeIndex>> sources{{first, {}}};
    std::map<PlaceIndex, std::size_t> positions;
    for (std::size_t next = 0; next < reached.size(); ++next) {
      monitor_.check();
      const NodeIndex node = reached[next];
      positions.try_emplace(search_.node(node).place, positions.size());
      for_each_link(node, [&](const Link& link) {
        if (!sources.contains(link.successor)) reached.push_back(link.successor);
        sources[link.successor].push_back(node);
      });
    }
    std::erase_if(reached, [&](NodeIndex node) { return search_.node(node).move != kNothing; });
    std::set<NodeIndex> seen(reached.begin(), reached.end());
    std::vector<std::vector<NodeIndex>> ranked(positions.size());
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const NodeIndex node = reached[next];
      ranked[positions.at(search_.node(node).place)].push_back(node);
      for (const NodeIndex source : sources.at(node)) {
        if (seen.insert(source).second) reached.push_back(source);
      }
    }
    ensure(seen.size() == sources.size(), "the links of a node with a value lead to a target");
    for (std::vector<NodeIndex>& nodes : ranked) {
      std::ranges::stable_sort(nodes,
                               [&](NodeIndex a, NodeIndex b) { return search_.node(b).value < search_.node(a).value; });
    }
    return ranked;
  }

  /// Appends the rules of one place. A node joins an earlier rule that acts alike, unless it meets one in between.
  void add_rules(const std::vector<NodeIndex>& nodes, std::vector<Rule>& rules) {
    const PlaceIndex at = search_.node(nodes.front()).place;
    if (graph_.places[at].running.empty()) return;
    std::vector<std::pair<Rule, Federation>> merged;
    Federation covered;
    const std::vector<Rule> single = alike_rules(nodes);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      monitor_.spend((1 + covered.size()) * kTicksOfAMicrosecond);
      const ExactSearch::Node& node = search_.node(nodes[i]);
      if (covers(covered, node.zone)) continue;
      add(covered, node.zone);
      auto group = std::find_if(merged.rbegin(), merged.rend(), [&](const auto& earlier) {
        return earlier.first.acts_like(single[i]) || !intersection(earlier.second, node.zone).empty();
      });
      if (group == merged.rend() || !group->first.acts_like(single[i])) {
        merged.push_back({single[i], {}});
        group = merged.rbegin();
      }
      group->first.add_value(probability(*node.value.exact));
      add(group->second, node.zone);
      if (node.move == kNothing && objective_.refuge) refuge_entries_.insert(at);
    }
    for (auto& [rule, zones] : merged) {
      // Beyond the zones of the last rule, the scheduler comes only where every choice is as good.
      const Zone hull = convex_hull(zones);
      rule.condition =
          condition_for(&rule == &merged.back().first || covers(zones, hull) ? Federation{hull} : zones, at);
      rules.push_back(std::move(rule));
    }
  }

  /// A rule for each node. All that take one edge do so at the first instant or at the last, whichever makes more of
  /// them read alike.
  std::vector<Rule> alike_rules(const std::vector<NodeIndex>& nodes) const {
    std::map<Instant, std::vector<Rule>> rules;
    std::map<std::pair<Instant, std::optional<std::size_t>>, std::set<std::string>> waits;
    for (const Instant instant : {Instant::First, Instant::Last}) {
      for (const NodeIndex node : nodes) {
        monitor_.check();
        const Rule& rule = rules[instant].emplace_back(rule_of(node, instant));
        waits[{instant, rule.edge}].insert(rule.wait);
      }
    }
    std::vector<Rule> chosen = std::move(rules[Instant::First]);
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      const std::optional<std::size_t> edge = chosen[i].edge;
      if (waits[{Instant::Last, edge}].size() < waits[{Instant::First, edge}].size())
        chosen[i] = rules[Instant::Last][i];
    }
    return chosen;
  }

  Rule taking(MoveIndex index) const {
    const Move& move = graph_.moves[index];
    Rule rule{.location = graph_.places[move.source].location, .edge = move.edge};
    for (std::uint32_t i = 0; i < move.outcomes.size(); ++i) {
      rule.branches.emplace_back(domain_.weight(index, i), graph_.places[move.outcomes[i].target].location);
    }
    return rule;
  }

  Rule rule_of(NodeIndex index, Instant instant) const {
    const ExactSearch::Node& node = search_.node(index);
    if (node.move == kNothing) return {.location = graph_.places[node.place].location, .wait = last_wait()};
    const Move& move = graph_.moves[node.move];
    Zone firing = move.guard;
    for_each_link(index, [&](const Link& link) {
      firing = discrete_predecessor(firing, move.outcomes[link.outcome], search_.node(link.successor).zone);
    });
    Rule rule = taking(node.move);
    rule.wait = wait_for(firing, node.zone, instant);
    return rule;
  }

  std::string last_wait() const {
    if (objective_.extremum == Extremum::Max) return "wait until the query is decided";
    return objective_.refuge ? "keep clear of the goal for good, as told at the end"
                             : "wait until the deadline has passed, or the goal is ruled out";
  }

  /// How to get from `zone` into `firing`. One instant needs only the bounds on its side, if it is a part of the zone.
  std::string wait_for(const Zone& firing, Zone zone, Instant instant) const {
    zone.add_future();
    Zone one_side = zone;
    for (std::size_t i = 1; i < zone.size(); ++i) {
      const auto left = instant == Instant::First ? ClockId::Zero : id_at<ClockId>(i);
      const auto right = instant == Instant::First ? id_at<ClockId>(i) : ClockId::Zero;
      if (firing.bound(left, right).raw != kNoBound) one_side.constrain(left, right, firing.bound(left, right));
    }
    const std::vector<Facet> bounds = facets(one_side, zone);
    const bool is_closed =
        std::ranges::all_of(bounds, [](const Facet& f) { return strictness_of(f.bound.raw) == Strictness::Weak; });
    if (is_closed && instant == Instant::First) return bounds.empty() ? "" : "wait until " + describe(bounds);
    if (is_closed && !bounds.empty()) {
      std::vector<std::string> ends;
      ends.reserve(bounds.size());
      for (const Facet& end : bounds) ends.push_back(clock_name(end.left) + "=" + time_of(value_of(end.bound.raw)));
      return "wait until " + joined(ends, " or ");
    }
    Zone both = firing;
    both.intersect(zone);
    const std::vector<Facet> all = facets(both, zone);
    return all.empty() ? "" : "wait until " + describe(all);
  }

  /// The zones and commands of the refuge, as far as they can be reached from the places where a rule leads into it.
  std::vector<Rule> refuge_rules() const {
    std::vector<Rule> rules;
    std::set<PlaceIndex> seen = refuge_entries_;
    std::vector<PlaceIndex> reached(seen.begin(), seen.end());
    for (std::size_t next = 0; next < reached.size(); ++next) {
      monitor_.check();
      const PlaceIndex at = reached[next];
      const Place& place = graph_.places[at];
      if (place.running.empty()) continue;
      rules.push_back({place.location, condition_for(objective_.refuge->states[at], at), "stay"});
      for (MoveIndex move = place.first_move; move < place.end_move; ++move) {
        if (objective_.refuge->guards[move].empty()) continue;
        rules.push_back(taking(move));
        rules.back().condition = condition_for(objective_.refuge->guards[move], at);
        for (const Outcome& outcome : graph_.moves[move].outcomes) {
          if (seen.insert(outcome.target).second) reached.push_back(outcome.target);
        }
      }
    }
    return rules;
  }

  std::string clock_name(ClockId clock) const {
    const auto& clocks = space_.automaton().problem().program.clocks;
    if (clock != space_.timer()) return clocks[index(clock) - 1].name;
    return std::ranges::any_of(clocks, [](const auto& own) { return own.name == "time"; }) ? "(time)" : "time";
  }

  std::string time_of(std::int64_t units) const {
    return as_written(units * time_unit(space_.automaton().problem(), space_.guide().point()));
  }

  std::string describe(const std::vector<Facet>& bounds) const {
    std::vector<std::string> parts;
    for (const auto& [left, right, bound] : bounds) {
      const bool from_below = left == ClockId::Zero || (right != ClockId::Zero && value_of(bound.raw) < 0);
      const auto [first, second] = from_below ? std::pair(right, left) : std::pair(left, right);
      std::string& part = parts.emplace_back(clock_name(first));
      if (second != ClockId::Zero) part += "-" + clock_name(second);
      part += from_below ? ">" : "<";
      if (strictness_of(bound.raw) == Strictness::Weak) part += "=";
      part += time_of(value_of(bound.raw) * (from_below ? -1 : 1));
    }
    return joined(parts, " & ");
  }

  std::string condition_for(const Federation& zones, PlaceIndex at) const {
    std::vector<std::string> options;
    for (const Zone& zone : zones) {
      options.push_back(describe(facets(zone, graph_.places[at].hull)));
      if (options.back().empty()) return "";
    }
    return "with " + joined(options, " | ");
  }

  const ClockSpace& space_;
  const Objective& objective_;
  const Graph& graph_;
  const ExactDomain& domain_;
  const ExactSearch& search_;
  const Monitor& monitor_;
  std::set<PlaceIndex> refuge_entries_;
};

}  // namespace

Strategy optimal_rules(Automaton& automaton, const IntegerPoint& integers, Face& face, const Monitor& monitor) {
  Guide guide(integers);
  ClockSpace space(automaton, guide);
  const Objective objective = make_objective(build_graph(space, face, monitor), space, deadline_bound(space), monitor);
  ExactDomain domain(MoveWeights(objective.graph, face));
  ExactSearch search(objective, domain);
  run_to_end(search, domain, monitor);
  return RuleFinder(space, objective, domain, search, monitor).find();
}

}  // namespace parapet::timed
