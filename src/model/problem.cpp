#include "model/problem.h"

#include "model/parameters.h"
#include "model/region.h"
#include "model/syntax.h"

namespace parapet {
namespace {

using namespace modelling;

/// Leaves only labels that speak of the location: in a pta, "init" also needs every clock at 0.
Expression with_discrete_labels(const Expression& formula, const Program& program) {
  if (program.type != ModelType::Pta) return formula;
  if (mentions(formula, Op::IsDeadlock)) {
    throw InputError("the label \"deadlock\" is not supported in a pta", formula->span);
  }
  if (!mentions(formula, Op::IsInitial)) return formula;
  std::vector<Expression> parts{make_leaf(Op::IsInitial, Type::Bool, 0)};
  for (std::size_t i = 0; i < program.clocks.size(); ++i) {
    parts.push_back(
        make_boolean(Op::AtMost, {make_leaf(Op::Clock, Type::Clock, i), literal(Type::Int, 0)}, formula->span));
  }
  return replace(formula, Op::IsInitial, make_conjunction(parts));
}

Query normalise(const Property& property, const Program& program) {
  if (!property.extremum && program.type != ModelType::Dtmc) {
    throw InputError("P=? needs a dtmc: this model may have choices to resolve, so ask for Pmax=? or Pmin=?",
                     property.span);
  }
  Query query{.extremum = property.extremum.value_or(Extremum::Max), .stay = property.stay, .goal = property.goal};
  if (property.path == Property::Path::Globally) {
    query.complemented = true;
    query.extremum = property.extremum == Extremum::Max ? Extremum::Min : Extremum::Max;
    query.stay = literal(Type::Bool, 1);
    query.goal = make_boolean(Op::Not, {property.stay}, property.stay->span);
  }
  query.stay = with_discrete_labels(query.stay, program);
  query.goal = with_discrete_labels(query.goal, program);
  if (property.deadline) {
    query.deadline = property.deadline->value;
    query.deadline_strictness = property.deadline->relation == Op::Less ? Strictness::Strict : Strictness::Weak;
  }
  return query;
}

template <class Parameter>
std::vector<std::string> names_of(const std::vector<Parameter>& parameters) {
  std::vector<std::string> names(parameters.size());
  std::ranges::transform(parameters, names.begin(), &Parameter::name);
  return names;
}

}  // namespace

std::vector<std::string> Problem::real_names() const { return names_of(reals); }
std::vector<std::string> Problem::integer_names() const { return names_of(integers); }

std::shared_ptr<const Problem> make_problem(Question question, const Monitor& monitor, Reading reading) {
  Problem problem{.program = std::move(question.program), .property = std::move(question.property)};
  if (problem.program.type != ModelType::Pta && !problem.program.clocks.empty()) {
    throw InputError("only a pta can have a clock", problem.program.clocks.front().span);
  }
  problem.query = normalise(problem.property, problem.program);
  const Sites sites = find_sites(problem, monitor);
  list_parameters(sites, problem, monitor);
  const std::vector<Range> ranges = read_region(question.region, reading, problem, monitor);
  class_integers(sites, ranges, problem, monitor);
  return std::make_shared<const Problem>(std::move(problem));
}

}  // namespace parapet
