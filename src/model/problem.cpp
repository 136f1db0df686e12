#include "model/problem.h"

#include "model/parameters.h"
#include "model/query.h"
#include "model/region.h"
#include "model/syntax.h"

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

std::shared_ptr<const Problem> make_problem(Question question, const Monitor& monitor, Reading reading) {
  if (question.combination) {
    throw InputError("arithmetic over properties is not supported here, but only by 'value'",
                     question.combination->formula->span);
  }
  Problem problem{.program = std::move(question.program), .property = std::move(question.property)};
  if (problem.program.type != ModelType::Pta && !problem.program.clocks.empty()) {
    throw InputError("only a pta can have a clock", problem.program.clocks.front().span);
  }
  lower_property(problem);
  const Sites sites = find_sites(problem, monitor);
  list_parameters(sites, problem, monitor);
  const std::vector<Range> ranges = read_region(question.region, reading, problem, monitor);
  class_integers(sites, ranges, problem, monitor);
  return std::make_shared<const Problem>(std::move(problem));
}

}  // namespace parapet
