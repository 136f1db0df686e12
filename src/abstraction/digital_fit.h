#pragma once

#include "model/automaton.h"

namespace parapet {

/// What the constraints of an automaton and its query are like, in the locations that its commands can reach.
struct ConstraintSurvey {
  std::optional<std::string> strict;    ///< The first strict constraint, and where it stands.
  std::optional<std::string> diagonal;  ///< Likewise.
  std::optional<std::string> other;     ///< Anything else that digital clocks cannot handle.
  std::size_t locations = 0;
  std::size_t edges = 0;

  /// Why digital clocks (Theorem 6.17) do not apply, if they do not.
  std::optional<std::string> objection() const { return diagonal ? diagonal : strict ? strict : other; }
};

ConstraintSurvey survey_constraints(Automaton& automaton, const Monitor& monitor);
/// Likewise, but only in `locations`, and in those of their edges that have been computed.
ConstraintSurvey survey_constraints(Automaton& automaton, std::span<const LocationId> locations);

/// Throws InputError unless digital clocks apply.
void require_digital_fit(Automaton& automaton, const Monitor& monitor);

}  // namespace parapet
