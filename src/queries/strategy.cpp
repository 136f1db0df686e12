// The optimal scheduler at a witness.
#include "abstraction/strategy.h"

#include <algorithm>

#include "model/real_clocks.h"
#include "queries/dispatch.h"
#include "queries/wording.h"

namespace parapet {
namespace queries {
namespace {

Rational coordinate_of(const Witness& witness, const std::string& name) {
  const auto entry =
      std::find_if(witness.begin(), witness.end(), [&](const auto& coordinate) { return coordinate.first == name; });
  const Number* number = entry == witness.end() ? nullptr : std::get_if<Number>(&entry->second);
  const std::optional<Rational> value = number == nullptr ? std::nullopt : parse_rational(number->exact);
  if (value) return *value;
  std::string cause = "has no value";
  if (entry != witness.end() && number == nullptr) {
    cause = std::holds_alternative<Root>(entry->second) ? "is irrational" : "is infinite";
  }
  throw InputError("a strategy needs a number for each parameter, and " + name + " " + cause +
                   " in the witness: fix it with --const");
}

std::string strategy_at(const Job& job, const Witness& witness) {
  Point values(named_integer_count(*job.problem));
  for (Variable i = 0; i < values.size(); ++i) values[i] = coordinate_of(witness, job.problem->integers[i].name);
  const IntegerPoint integers = valuation_of(*job.problem, values);
  Point reals;
  for (const std::string& name : job.problem->real_names()) reals.push_back(coordinate_of(witness, name));
  if (!job.region.integers.contains(integers) || !job.region.reals.contains(reals)) {
    throw InputError(describe_valuation(*job.problem, integers, real_point(reals)) + " is outside the region");
  }
  const auto found = job.value_at(integers, reals, ten_digits());
  if (const Fault* fault = std::get_if<Fault>(&found)) {
    throw InputError("an ill-formed valuation has no strategy: " + fault->reason);
  }
  return describe_strategy(job.automata(), integers, reals, job.monitor());
}

}  // namespace
}  // namespace queries

std::string strategy(const Model& model, const Request& request, const Witness& witness, const Control& control) {
  return queries::with_only_job(model, request, control, "a strategy",
                                [&](const queries::Job& job) { return queries::strategy_at(job, witness); });
}

}  // namespace parapet
