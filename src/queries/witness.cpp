#include "queries/witness.h"

#include "queries/wording.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::queries {

bool run_self_check(const Context& context, const std::function<void(const Context&)>& check) {
  const Stopwatch clock;
  const Ticks work = tuning::kWorkToRecheck + context.monitor().spent();
  if (context.with_grace_period(tuning::kGraceForWitness).attempt(work, check)) {
    log_stage(context.monitor(), clock, "witness: confirmed");
    return true;
  }
  context.monitor().note("a witness is proved, but not checked a second time: " +
                         context.monitor().limit_reached().value_or("that would take long"));
  return false;
}

void recheck(const Context& context, const Requirement& requirement, Verdict verdict, const Valuation& witness) {
  run_self_check(context, [&](const Context& turn) {
    ensure(verdict_at(turn, requirement, witness) == verdict, "a witness has the verdict that it stands for");
  });
}

void note_skipped(const Context& context, const std::vector<IllFormedRegion>& ill_formed) {
  if (ill_formed.empty()) return;
  context.monitor().note("the ill-formed valuations with " + describe_where(context, regions_of(ill_formed)) +
                         " are skipped; one of them: " + ill_formed.front().fault.reason);
}

}  // namespace parapet::queries
