// From a request to its results: a job for each property and each point of a sweep.
#pragma once

#include "queries/job.h"

namespace parapet {

struct Model::Data {
  Document document;
  std::vector<Source> files;  ///< The model and any properties file, with their bytes as they were read.
};

namespace queries {

/// Stands in where only the model is asked about. It uses no parameter and decides nothing early.
constexpr const char* kNeutralProperty = "Pmax=? [ F false ]";

using Answer = decltype(Result::answer);

struct Command {
  /// What it throws concerns this result alone: InputError and InternalError become refusals, and Undecided and
  /// std::bad_alloc go to `undecided`. An allocation can fail between any two steps, so a walk that keeps lists of what
  /// is left must not catch std::bad_alloc and trust them.
  std::function<Answer(const Job&)> answer;
  /// The answer when nothing is known.
  std::function<Answer(const std::string& reason)> undecided;

  enum class Subject {
    Probability,  ///< Each job has passed `require_computable`.
    Model,        ///< Any job will do, and so will a request without a property.
  };
  Subject subject = Subject::Probability;
  std::vector<std::string> companions;  ///< Further properties for each job, as Request::properties names them.
};

/// The results by property, and within a property by the points of the sweep. Throws Error if the request as a whole
/// makes no sense.
std::vector<Result> dispatch(const Model& model, const Request& request, const Control& control,
                             const Command& command);

/// The text that `write` makes of the one job of a request. Throws Error, which names `purpose` if there are several.
std::string with_only_job(const Model& model, const Request& request, const Control& control,
                          const std::string& purpose, const std::function<std::string(const Job&)>& write);

/// The limits and listeners of a call.
Monitor monitor_for(const Control& control);

/// Runs `work`, and turns what it throws into Error.
void translating_errors(const std::function<void()>& work);

/// Throws Error for bad input, outside of any job.
[[noreturn]] void refuse(const std::string& cause);

/// Throws Error if `request` has parameters in `forall`, which `command` has no use for.
void refuse_forall(const Request& request, const std::string& command);

}  // namespace queries
}  // namespace parapet
