#include "model/problem.h"

#include "model/parameters.h"
#include "model/query.h"
#include "model/real_clocks.h"
#include "model/region.h"
#include "model/syntax.h"
#include "model/time_scale.h"

namespace parapet {
namespace {

using namespace modelling;

template <class Parameter>
std::vector<std::string> names_of(const std::vector<Parameter>& parameters) {
  std::vector<std::string> names(parameters.size());
  std::ranges::transform(parameters, names.begin(), &Parameter::name);
  return names;
}

}  // namespace

std::vector<std::string> Problem::joint_names() const {
  std::vector<std::string> names = real_names();
  for (const IntegerParameter& integer : integers) names.push_back(integer.name);
  return names;
}

bool Problem::is_filtered() const {
  return program.initial_condition || property.filter.states || property.filter.counted;
}

bool Problem::is_probability() const {
  using Kind = Property::Filter::Kind;
  return !query.expectation &&
         !(is_filtered() && (property.filter.kind == Kind::Sum || property.filter.kind == Kind::Count));
}

bool Problem::fits_format_1() const {
  return property.op == Property::Operator::Probability && !property.negated && !property.start &&
         (property.path == Property::Path::Until || property.path == Property::Path::Globally) &&
         property.reward_bounds.empty() && !is_filtered();
}

std::vector<std::string> Problem::real_names() const { return names_of(reals); }
std::vector<std::string> Problem::integer_names() const { return names_of(integers); }

std::shared_ptr<const Problem> make_problem(Question question, const Monitor& monitor, Reading reading,
                                            Timelocks timelocks) {
  if (question.combination) {
    throw InputError("arithmetic over properties is not supported here, but only by 'value'",
                     question.combination->formula->span);
  }
  Problem problem{.program = std::move(question.program), .property = std::move(question.property)};
  if (problem.program.type != ModelType::Pta && !problem.program.clocks.empty()) {
    throw InputError("only a pta can have a clock", problem.program.clocks.front().span);
  }
  lower_property(problem);
  problem.timelocks = timelocks;
  if (timelocks == Timelocks::DeadEnds && problem.program.type == ModelType::Pta &&
      (problem.query.extremum != Extremum::Max ||
       (problem.query.complemented && problem.property.op != Property::Operator::Forall))) {
    throw InputError("--allow-timelocks applies only to Pmax of F and U: any other value needs time to diverge",
                     problem.property.span);
  }
  const Sites sites = find_sites(problem, monitor);
  list_parameters(sites, reading, problem, monitor);
  const std::vector<Range> ranges = read_region(question.region, reading, problem, monitor);
  if (reading == Reading::Current && problem.program.type == ModelType::Pta) {
    problem.time_scale = find_time_scale(sites, problem.program, ranges);
  }
  class_integers(sites, ranges, reading, problem, monitor);
  add_denominator(problem, monitor);
  if (problem.denominator && problem.query.expectation) {
    throw InputError(
        "an expected reward is not supported with a real clock parameter; fix that with --const, or declare it an int",
        problem.property.span);
  }
  return std::make_shared<const Problem>(std::move(problem));
}

}  // namespace parapet
