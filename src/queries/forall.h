// Questions with parameters that the user does not control.
#pragma once

#include "queries/job.h"

namespace parapet::queries {

/// `check --exists`, for a job whose `forall` is not empty.
Check check_exists_forall(const Job& job);

}  // namespace parapet::queries
