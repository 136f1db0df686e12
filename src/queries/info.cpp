// The query `info`: size, class and engines of a model.
#include <algorithm>

#include "abstraction/digital_fit.h"
#include "model/real_clocks.h"
#include "queries/dispatch.h"
#include "support/tuning.h"

namespace parapet {
namespace queries {
namespace {

std::string type_name(ModelType type) {
  return type == ModelType::Pta ? "pta" : type == ModelType::Mdp ? "mdp" : "dtmc";
}

/// The class by the kinds of the clock parameters (Definition 5.1).
std::string parameter_class(const Problem& problem) {
  if (problem.program.type != ModelType::Pta) {
    const std::string kind = problem.program.type == ModelType::Mdp ? "Markov decision process" : "Markov chain";
    return (problem.reals.empty() ? "" : "parametric ") + kind;
  }
  const auto has = [&](IntegerParameter::Kind kind) {
    return std::any_of(problem.integers.begin(), problem.integers.begin() + named_integer_count(problem),
                       [&](const IntegerParameter& parameter) { return parameter.kind == kind; });
  };
  if (has(IntegerParameter::Kind::Clock)) return "general clock parameters";
  if (has(IntegerParameter::Kind::Lower) || has(IntegerParameter::Kind::Upper)) return "L/U automaton";
  return "no clock parameters";
}

/// A look at a model should be quick, however many locations it has. Nothing if they are too many, or a limit comes.
std::optional<ConstraintSurvey> quick_survey(const Job& job) {
  std::optional<ConstraintSurvey> survey;
  job.attempt(tuning::kWorkToCountLocations, [&](const Context& brief) {
    Automaton automaton(job.problem, *job.region.integers.simplest(), brief.monitor());
    if (!automaton.bad_start()) survey = survey_constraints(automaton, brief.monitor());
  });
  return survey;
}

Info info_of(const Job& job) {
  const Program& program = job.problem->program;
  Info info{.type = type_name(program.type),
            .model_class = parameter_class(*job.problem),
            .modules = program.modules.size(),
            .variables = program.variables.size(),
            .clocks = program.clocks.size()};
  for (const Module& module : program.modules) info.commands += module.commands.size();
  const std::optional<ConstraintSurvey> survey = quick_survey(job);
  std::string objection;
  if (survey) {
    info.locations = survey->locations;
    info.edges = survey->edges;
    objection = survey->objection().value_or("");
  }
  if (program.type != ModelType::Pta) {
    objection = "the model is no pta";
  } else if (!survey) {
    job.monitor().note(
        "the locations are not all listed, so digital clocks may yet meet a constraint that they cannot handle");
  } else {
    info.model_class += survey->strict ? ", strict constraints" : ", closed";
    info.model_class += survey->diagonal ? ", diagonal constraints" : ", diagonal-free";
  }
  if (job.problem->denominator) objection = "a real clock parameter has no unit of time";
  info.engines = {{"backwards", ""}, {"digital", objection}};
  return info;
}

Answer no_info(const std::string& reason) { throw Error(Error::Kind::Undecided, reason); }

}  // namespace
}  // namespace queries

std::vector<Result> info(const Model& model, const Request& request, const Control& control) {
  return queries::dispatch(model, request, control,
                           {queries::info_of, queries::no_info, queries::Command::Subject::Model});
}

}  // namespace parapet
