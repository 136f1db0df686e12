// Ties a claim to the auditor's own files and question, so that a valid proof of something else is rejected.
#pragma once

#include "verify/audit.h"
#include "verify/task.h"

namespace parapet::verify {

/// The claim must be about the auditor's files, comments and spacing aside, and about one of their properties.
void check_sources(const Claim& claim, const Audit& audit, const Monitor& monitor);

/// The claim must answer just the question of `audit`, which has one, and leave no more open than that allows.
void check_question(const Claim& claim, const Task& task, const Audit& audit, const Monitor& monitor);

}  // namespace parapet::verify
