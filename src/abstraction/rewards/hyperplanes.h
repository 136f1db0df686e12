// The clock values at which an optimal scheduler for an expected reward may act.
//
// The value is not constant on a zone. But between finitely many hyperplanes `x = c` and `x - y = c` it is concave, or
// for a maximum convex, so it is best to act on arrival or when a clock reaches one of them. They are the borders of
// guards, invariants and the goal, closed under two rules: `x = c` and `y = d` give `x - y = c - d`, where the order
// of those two instants changes; and each is carried back along the branches that lead to its location. This thins out
// the boundary region graph of Jurdzinski, Kwiatkowska, Norman and Trivedi, "Concavely-priced probabilistic timed
// automata". Their number does not grow when all constants are multiplied.
#pragma once

#include "abstraction/timed/graph.h"

namespace parapet::rewards {

/// A number of time units that is linear in the symbolic parameters, kept as the bound `<=` it.
using Time = Bound;

constexpr Time kNoTime{kAtMostZero};

/// Throws Undecided sooner than overflow.
Time operator+(const Time& a, const Time& b);
Time operator-(const Time& a);
inline Time operator-(const Time& a, const Time& b) { return a + -b; }
/// The sign of `a - b`. The guide records it.
int compare_times(const Time& a, const Time& b, Guide& guide);

/// `left - right < bound`, or `<=`.
struct Atom {
  std::uint32_t left;
  std::uint32_t right;
  Strictness strictness;
  Time bound;
};
using Atoms = std::vector<std::vector<Atom>>;  ///< A disjunction of conjunctions.

/// Clocks are numbered as by ClockId, so clock 0 is always 0.
class Hyperplanes {
 public:
  Hyperplanes(const timed::Graph& graph, timed::ClockSpace& space, const Monitor& monitor);

  const Atoms& atoms(ConditionId condition);
  /// One move for each edge of the place that has any.
  std::vector<const timed::Move*> commands(timed::PlaceIndex at) const;

  /// The numbers `c` of the hyperplanes `x - y = c` for `x > y`, in rising order. The guide records that order.
  const std::vector<Time>& of(timed::PlaceIndex at, std::uint32_t x, std::uint32_t y);
  /// Above this the clock's value no longer matters, unless it is diagonal. Nothing if it is not read before a reset.
  const std::optional<Time>& ceiling(timed::PlaceIndex at, std::uint32_t clock) const { return ceilings_[at][clock]; }
  /// Whether a constraint compares the clock with another. Then only differences up to `widest_gap` matter.
  bool is_diagonal(std::uint32_t clock) const { return is_diagonal_[clock]; }
  const Time& widest_gap() const { return widest_gap_; }
  /// Whether all constraints are weak and the goal reads no clock, so that every optimum is attained.
  bool is_closed() const { return is_closed_; }

 private:
  struct Plane {
    timed::PlaceIndex at;
    std::uint32_t x;
    std::uint32_t y;
    Time constant;
  };
  struct Family {
    std::vector<Time> constants;
    bool is_order_recorded = false;
  };

  Family& family(timed::PlaceIndex at, std::uint32_t x, std::uint32_t y) { return families_[at][x * (x - 1) / 2 + y]; }
  std::vector<Plane> borders();
  void find_ceilings(const std::vector<Plane>& borders, const Monitor& monitor);
  bool raise(std::optional<Time>& most, const Time& time);
  bool misses(const Zone& zone, const Plane& plane);
  /// What `plane` in the target of an outcome is before it, at `source`. Nothing if both its clocks are set.
  static std::optional<Plane> carried_back(Plane plane, const timed::Outcome& outcome, timed::PlaceIndex source);
  void add(Plane plane);
  void derive_from(const Plane& plane);

  const timed::Graph& graph_;
  Automaton& automaton_;
  Guide& guide_;
  std::uint32_t clocks_;
  std::unordered_map<ConditionId, Atoms> atoms_;
  std::vector<std::vector<Family>> families_;
  std::vector<std::vector<std::optional<Time>>> ceilings_;
  std::vector<bool> is_diagonal_;
  Time widest_gap_ = kNoTime;
  bool is_closed_ = true;
  std::vector<Plane> unprocessed_;
};

}  // namespace parapet::rewards
