// The digital-clocks engine (Theorem 6.17): on a closed, diagonal-free automaton, whole delays are enough.
//
// Time is counted in units of the greatest common divisor of the constants. A clock above all that it will be compared
// with has one value, and a clock that will be reset before it is read has none. A wait goes straight to the next
// instant at which something changes, unless the instants on the way lead to different states. The deadline is no part
// of a state.
//
// It reads the automaton's conditions point by point. From the zones it takes only well-formedness, and which locations
// and edges can be reached.
#pragma once

#include "abstraction/finite/state_graph.h"
#include "abstraction/timed/graph.h"
#include "model/tables.h"

namespace parapet::finite {

class DigitalExploration {
 public:
  /// The automaton is well-formed, and digital clocks apply to it. The space's guide is plain, and afterwards holds
  /// every parameter that was read at its value.
  DigitalExploration(const timed::Graph& graph, timed::ClockSpace& space, const Monitor& monitor);

  /// Works through at most `count` more states, and says whether that was the last.
  bool explore(std::size_t count);
  const StateGraph& result() const { return result_; }
  /// The time that a delay of 1 in the result stands for.
  std::int64_t unit() const { return unit_; }
  /// The work of one state.
  Ticks ticks_of_state() const;
  /// A guess at the work that is still to come: to explore the places that have not been met yet, and to sweep.
  double ticks_ahead() const;

 private:
  /// Entry 0 is the place, and entry i the value of clock i.
  using Configuration = std::vector<std::int64_t>;

  /// `sign * clock` meets `bound`. The clock may be ClockId::Zero.
  struct Atom {
    std::uint32_t clock;
    std::int64_t sign;
    RawBound bound;

    std::int64_t constant() const { return sign * value_of(bound); }
  };
  using Formula = std::vector<std::vector<Atom>>;  ///< A disjunction of conjunctions.

  struct Command {
    const timed::Move* move;
    const Formula* guard;
    bool forgets_clocks;  ///< Whether its successors are the same whenever it is taken.
  };

  struct Site {
    const Formula* invariant;
    const Formula* running;
    const Formula* goal;
    bool has_exit;
    bool is_met = false;
    std::vector<Command> commands;
    std::vector<std::pair<std::uint32_t, std::int64_t>> instants;  ///< Each clock and constant that is compared here.
    std::vector<std::int64_t> caps;  ///< For each clock the greatest constant before its next reset, or -1.
  };

  const Formula* formula_of(ConditionId id);
  void read_site(timed::PlaceIndex at);
  void propagate_caps(const Monitor& monitor);

  static bool holds(const Formula& formula, const Configuration& at);
  StateIndex index_of(Configuration& configuration);
  StateIndex index_of_decided(std::int64_t outcome);
  void add_step(StateIndex target, WeightId weight, std::int64_t delay);
  bool take(const Command& command);
  void wait(const Site& site, bool may_jump);

  const timed::Graph& graph_;
  timed::ClockSpace& space_;
  bool invariants_restrict_;
  std::unordered_map<ConditionId, Formula> formulas_;
  std::vector<Site> sites_;  ///< By place.
  std::size_t sites_met_ = 0;
  std::int64_t unit_ = 0;
  modelling::TupleTable found_;
  Configuration now_;
  std::vector<Configuration> next_;
  StateGraph result_;
  std::vector<std::int64_t> times_{0};  ///< For each state, some time at which it is reached.
  std::int64_t period_ = 0;             ///< It divides the difference between any two times of a running state.
  bool can_circle_ = false;
};

}  // namespace parapet::finite
