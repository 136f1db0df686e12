#include "abstraction/attainment.h"

#include <algorithm>
#include <set>
#include <utility>

#include "abstraction/monotonicity.h"
#include "regions/set_operations.h"

namespace parapet {
namespace {

/// A branch whose weight is positive all over the region.
struct Arc {
  std::size_t source = 0;
  const Edge* edge = nullptr;
  const Branch* branch = nullptr;
};

class UncertaintyProof {
 public:
  UncertaintyProof(Automaton& automaton, const Scope& scope, const Decider& decider)
      : automaton_(automaton), scope_(scope), decider_(decider) {}

  bool holds() {
    list_arcs();
    const std::vector<bool> sure = sure_locations();
    std::erase_if(arcs_, [&](const Arc& arc) { return sure[arc.source] || sure[index(arc.branch->target)]; });
    // What cannot be taken infinitely often is removed, until no cycle is left.
    for (std::size_t before = SIZE_MAX; !sure[index(LocationId::Initial)] && arcs_.size() < before;) {
      before = arcs_.size();
      remove_dead_ends();
      remove_bounded_arcs();
    }
    return arcs_.empty() && !sure[index(LocationId::Initial)];
  }

 private:
  bool may_be_goal(std::size_t location) const {
    return automaton_.location(id_at<LocationId>(location)).goal != ConditionId::False;
  }

  void list_arcs() {
    std::vector<std::optional<bool>> is_positive;
    // Edges make new locations known, so the count grows.
    for (std::size_t location = 0; location < automaton_.location_count(); ++location) {
      decider_.monitor().check();
      if (may_be_goal(location)) continue;
      for (const Edge& edge : automaton_.edges(id_at<LocationId>(location))) {
        is_positive.resize(automaton_.weight_count());
        for (const Branch& branch : edge.branches) {
          std::optional<bool>& known = is_positive[index(branch.weight)];
          const Formula vanishes = Formula::atom(automaton_.weight(branch.weight).numerator(), Relation::Equal);
          if (!known) known = decider_.is_empty(scope_.reals & vanishes);
          if (*known && branch.target != LocationId::Undefined) arcs_.push_back({location, &edge, &branch});
        }
      }
    }
  }

  std::vector<bool> sure_locations() const {
    std::vector<bool> sure(automaton_.location_count());
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      std::set<const Edge*> risky;
      for (const Arc& arc : arcs_) {
        decider_.monitor().check();
        if (!sure[index(arc.branch->target)]) risky.insert(arc.edge);
      }
      for (std::size_t location = 0; location < sure.size(); ++location) {
        if (sure[location]) continue;
        const auto edges = automaton_.known_edges(id_at<LocationId>(location));
        sure[location] = may_be_goal(location) ||
                         std::ranges::any_of(edges, [&](const Edge& edge) { return !risky.contains(&edge); });
        has_grown |= sure[location];
      }
    }
    return sure;
  }

  void remove_dead_ends() {
    std::set<std::size_t> sources;
    std::set<std::size_t> targets;
    for (const Arc& arc : arcs_) {
      decider_.monitor().check();
      sources.insert(arc.source);
      targets.insert(index(arc.branch->target));
    }
    std::erase_if(arcs_, [&](const Arc& arc) {
      return !targets.contains(arc.source) || !sources.contains(index(arc.branch->target));
    });
  }

  /// Whether each way to take the arc has a constraint that passes `test`, in its guard or in its source's invariant.
  bool requires_one(const Arc& arc, const std::function<bool(const Constraint&)>& test) const {
    const auto all_have = [&](ConditionId id) {
      return std::ranges::all_of(automaton_.condition(id),
                                 [&](const Conjunction& way) { return std::ranges::any_of(way, test); });
    };
    const bool invariant_binds = automaton_.problem().program.invariant_role == InvariantRole::RestrictsStates;
    return all_have(arc.edge->guard) ||
           (invariant_binds && all_have(automaton_.location(id_at<LocationId>(arc.source)).invariant));
  }

  /// Whether the bound of a constraint is negative all over the region.
  bool is_negative(const Term& term) const {
    return scope_.integers.where({{term.coefficients, term.constant}}).is_empty();
  }

  /// An arc is taken only finitely often if time is bounded there, by a deadline or by a clock that no arc sets, and if
  /// time must pass between any two takings: it waits for a clock that it sets to 0, and that no arc sets higher.
  void remove_bounded_arcs() {
    std::set<ClockId> set_clocks;
    std::set<ClockId> advanced_clocks;
    for (const Arc& arc : arcs_) {
      for (const Reset& reset : automaton_.resets(arc.branch->resets)) {
        set_clocks.insert(reset.clock);
        if (reset.value != Term()) advanced_clocks.insert(reset.clock);
      }
    }
    const auto ends = [&](const Constraint& one) {
      return one.left != ClockId::Zero && one.right == ClockId::Zero && !set_clocks.contains(one.left);
    };
    std::erase_if(arcs_, [&](const Arc& arc) {
      const auto waits = [&](const Constraint& one) {
        const std::vector<Reset>& resets = automaton_.resets(arc.branch->resets);
        return one.left == ClockId::Zero && !advanced_clocks.contains(one.right) &&
               std::ranges::count(resets, one.right, &Reset::clock) != 0 && is_negative(one.bound);
      };
      return (automaton_.deadline() || requires_one(arc, ends)) && requires_one(arc, waits);
    });
  }

  Automaton& automaton_;
  const Scope& scope_;
  const Decider& decider_;
  std::vector<Arc> arcs_;
};

}  // namespace

bool is_never_certain(const std::shared_ptr<const Problem>& problem, const Scope& scope, const Decider& decider) {
  for (const IntegerSet& slice : sliced(scope.integers, structural_parameters(*problem), decider.monitor())) {
    // An automaton of its own has just the locations that the proof asks for, whatever was searched before.
    Automaton automaton(problem, *slice.simplest(), decider.monitor());
    if (!automaton.bad_start() && !UncertaintyProof(automaton, scope, decider).holds()) return false;
  }
  return true;
}

}  // namespace parapet
