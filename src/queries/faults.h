// Which valuations are well-formed.
#pragma once

#include "queries/job.h"

namespace parapet::queries {

/// Valuations that are all ill-formed. The fault is shown at one of them.
struct Faulty {
  Scope scope;
  Fault fault;
};

/// The three lists partition what was surveyed.
struct FaultSurvey {
  std::vector<Scope> well_formed;
  std::vector<Faulty> faulty;  ///< The simplest first.
  std::vector<Scope> open;
  std::string reason;  ///< Why some are open, if a limit is the cause.
};

enum class SurveyUntil { FirstFault, End };

/// At a limit, or when Patience ends, the rest is left open: it does not throw Undecided.
FaultSurvey survey_faults(const Job& job, const std::vector<Scope>& scopes, SurveyUntil until = SurveyUntil::End);

/// Tells the user that these valuations, if there are any, are left out of the answer.
void note_skipped(const Job& job, const std::vector<Faulty>& faulty);

}  // namespace parapet::queries
