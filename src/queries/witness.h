// Witnesses that are simple, and checked once more before they are shown.
#pragma once

#include "queries/job.h"

namespace parapet::queries {

/// Runs a self-check, which throws InternalError if it fails. If it takes too long, or a limit comes first, a note says
/// that it is skipped. Says whether it has run.
bool run_self_check(const Context& context, const std::function<void(const Context&)>& check);
/// The self-check that computes the verdict of a witness afresh.
void recheck(const Context& context, const Requirement& requirement, Verdict verdict, const Valuation& witness);

/// Tells the user that these valuations, if there are any, are left out of the answer.
void note_skipped(const Context& context, const std::vector<IllFormedRegion>& ill_formed);

}  // namespace parapet::queries
