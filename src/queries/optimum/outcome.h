// What an optimisation has proved, before it is put in the user's words.
#pragma once

#include "queries/optimum/domain.h"

namespace parapet::queries {

struct Outcome {
  std::optional<Scored> best;
  bool has_value = true;  ///< Whether the value of `best` is its very value, and no mere bound on it.
  Rational bound;         ///< No valuation beats it, and it is no worse than `best`.
  bool attained = true;   ///< False if only a limit reaches the optimum.
  std::string reason;     ///< Why the bounds are further apart than was asked, if they are.
};

/// A record, and the lead that covers all valuations that compete for it.
struct Contest {
  Record record;
  LeadPointer lead;
  std::string reason;  ///< Why the lead is not closed, if it is not.

  explicit Contest(const Aim& aim) : record{aim} {}
  Contest(const Contest&) = delete;

  /// `close_in`, which leaves a reason at a limit. Says whether the lead is closed.
  bool run(const Job& job, const Rational& precision);
  Outcome outcome() const;
  /// Of a closed lead with a record: the outcome after `sharpen`. The witness stays unless that has gained much.
  Outcome sharpened(const Job& job, double seconds);
  /// Whether it is proved, within `seconds`, that no valuation is optimal.
  bool lacks_optimum(const Job& job, double seconds) const;
  /// Keeps the user informed of the bounds.
  void report_to(const Monitor& monitor, const Rational& precision);
};

/// Shows the bounds so far, and how many of the digits that were asked for they have in common.
void report_bounds(const Monitor& monitor, const Aim& aim, const Outcome& outcome, const Rational& precision);

/// The time for a step that only improves an answer, when the work so far is on `clock`.
double seconds_to_spare(const Stopwatch& clock);

}  // namespace parapet::queries
