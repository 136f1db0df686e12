#pragma once

#include <unordered_map>

#include "model/automaton.h"
#include "zones/federation.h"

namespace parapet::timed {

/// Turns the conditions and assignments of an automaton into zones, each once. What it returns lives as long as it
/// does.
///
/// A query with a deadline, or for Pmin, gets one clock more than the model has: the *timer*, which nothing resets.
class ClockSpace {
 public:
  /// `infinite` is as in AbstractionOptions.
  ClockSpace(Automaton& automaton, Guide& guide, std::vector<Variable> infinite = {});

  Automaton& automaton() const { return automaton_; }
  Guide& guide() const { return guide_; }
  /// Null if the query has none, or it is at infinity.
  const Term* deadline() const { return deadline_; }
  ClockId timer() const { return id_at<ClockId>(automaton_.clock_count() + 1); }

  const Zone& universe() const { return universe_; }
  /// The model's clocks are 0, and the timer is free.
  Zone start() const;
  /// The timer is 0 too.
  Zone origin() const;
  const Federation& guard(ConditionId id);
  const Federation& state_formula(ConditionId id);
  /// Throws InputError if it is not convex.
  const Zone& invariant(LocationId location);
  /// Null if a clock would become negative.
  const std::vector<ClockReset>* resets(ResetsId id);
  /// The points from which `resets` lead into the invariant of `target`.
  const Zone& landing(LocationId target, ResetsId resets);

 private:
  enum class AtInfinity { Dropped, Limit };

  /// The sign of the coefficient of a parameter that is at infinity, or 0.
  int infinite_sign(const Term& term) const;
  Federation translate(ConditionId id, AtInfinity treatment);

  Automaton& automaton_;
  Guide& guide_;
  std::vector<Variable> infinite_;
  const Term* deadline_;
  Zone universe_;
  std::unordered_map<ConditionId, Federation> guards_;
  std::unordered_map<ConditionId, Federation> state_formulas_;
  std::unordered_map<ConditionId, Zone> invariants_;
  std::unordered_map<ResetsId, std::optional<std::vector<ClockReset>>> resets_;
  std::unordered_map<std::uint64_t, Zone> landings_;
};

}  // namespace parapet::timed
