#include "queries/dispatch.h"
#include "queries/forall.h"

namespace parapet {

Check queries::check_exists_forall(const Job& /*job*/) { throw InputError("--forall is not supported"); }

std::vector<Result> synth(const Model& /*model*/, const Request& /*request*/, const SynthOptions& /*options*/,
                          const Control& /*control*/) {
  queries::refuse("synth is not supported");
}

}  // namespace parapet
