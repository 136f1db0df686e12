// The optimal scheduler at a witness.
#include "abstraction/strategy.h"

#include "queries/dispatch.h"
#include "queries/wording.h"

namespace parapet {
namespace queries {
namespace {

using Writer = std::string (*)(const Strategy&, const Automaton&);

std::string strategy_at(const Job& job, const Witness& witness, Writer write) {
  refuse_combination(job, "a strategy");
  if (const std::optional<std::string> obstacle = why_not_rational(*job.problem, witness)) {
    throw InputError("a strategy needs a number for each parameter, and " + *obstacle + ": fix it with --const");
  }
  const auto [integers, reals] = rational_valuation(*job.problem, witness);
  if (!job.region.integers.contains(integers) || !job.region.reals.contains(reals)) {
    throw InputError(describe_valuation(*job.problem, integers, real_point(reals)) + " is outside the region");
  }
  const auto found = job.value_at(integers, reals, ten_digits());
  if (const Fault* fault = std::get_if<Fault>(&found)) {
    throw InputError("an ill-formed valuation has no strategy: " + fault->reason);
  }
  const std::shared_ptr<Automaton> automaton = job.automata().at(integers);
  return write(optimal_strategy(*automaton, integers, reals, job.monitor()), *automaton);
}

}  // namespace
}  // namespace queries

std::string strategy(const Model& model, const Request& request, const Witness& witness, const Control& control) {
  return queries::with_only_job(model, request, control, "a strategy",
                                [&](const queries::Job& job) { return queries::strategy_at(job, witness, to_text); });
}

std::string strategy_graph(const Model& model, const Request& request, const Witness& witness, const Control& control) {
  return queries::with_only_job(model, request, control, "a strategy",
                                [&](const queries::Job& job) { return queries::strategy_at(job, witness, to_dot); });
}

}  // namespace parapet
