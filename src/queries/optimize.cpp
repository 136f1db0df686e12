#include "queries/dispatch.h"

namespace parapet {

std::vector<Result> optimize(const Model& /*model*/, const Request& /*request*/, const OptimizeOptions& /*options*/,
                             const Control& /*control*/) {
  queries::refuse("optimize is not supported");
}

}  // namespace parapet
