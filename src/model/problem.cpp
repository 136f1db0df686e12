#include "model/problem.h"

#include <numeric>

#include "model/connectives.h"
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

template <class Item>
void append_to(std::vector<Item>& list, const std::vector<Item>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

/// A problem with its query, and nothing of its parameters yet.
Problem lowered(Program program, Property property, Timelocks timelocks) {
  Problem problem{.program = std::move(program), .property = std::move(property)};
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
  return problem;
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
    throw InputError("a combination of properties is not supported here", question.combination->formula->span);
  }
  return make_problems(std::move(question), monitor, reading, timelocks).front();
}

std::vector<std::shared_ptr<const Problem>> make_problems(Question question, const Monitor& monitor, Reading reading,
                                                          Timelocks timelocks) {
  std::vector<Property> properties =
      question.combination ? question.combination->parts : std::vector{question.property};
  for (const Combination& companion : question.companions) append_to(properties, companion.parts);
  std::vector<Problem> problems;
  std::vector<Sites> sites;
  Sites all_sites;
  for (Property& property : properties) {
    Program program = &property == &properties.back() ? std::move(question.program) : Program(question.program);
    problems.push_back(lowered(std::move(program), std::move(property), timelocks));
    sites.push_back(find_sites(problems.back(), monitor));
    append_to(all_sites.discrete, sites.back().discrete);
    append_to(all_sites.probabilities, sites.back().probabilities);
    append_to(all_sites.timings, sites.back().timings);
  }
  std::vector<std::shared_ptr<const Problem>> finished;
  for (Problem& problem : problems) {
    // A double that one property has in its deadline is a clock parameter for the others too.
    list_parameters(all_sites, reading, problem, monitor);
    const Sites& own = sites[finished.size()];
    const std::vector<Range> ranges = read_region(question.region, reading, problem, monitor);
    if (reading == Reading::Current && problem.program.type == ModelType::Pta) {
      problem.time_scale = find_time_scale(own, problem.program, ranges);
    }
    class_integers(own, ranges, reading, problem, monitor);
    add_denominator(problem, monitor);
    finished.push_back(std::make_shared<const Problem>(std::move(problem)));
  }
  return finished;
}

Formula among_reals(const Problem& problem, const Formula& over_integers) {
  std::vector<Variable> renaming(problem.integers.size());
  std::iota(renaming.begin(), renaming.end(), problem.reals.size());
  return over_integers.map_atoms(
      [&](const Polynomial& linear, Relation relation) { return Formula::atom(linear.renamed(renaming), relation); });
}

Formula about_integers(const Problem& problem, const Formula& joint) {
  std::vector<Variable> renaming(problem.reals.size());
  for (Variable i = 0; i < problem.integers.size(); ++i) renaming.push_back(i);
  return joint.map_atoms([&](const Polynomial& polynomial, Relation relation) {
    const bool is_real = polynomial.variables().front() < problem.reals.size();
    return is_real ? Formula() : Formula::atom(polynomial.renamed(renaming), relation);
  });
}

Formula requirement_formula(const Combination& requirement) {
  const auto of_leaf = [](const Expression& leaf) -> std::optional<Sides> {
    if (!leaf->operands.empty()) return std::nullopt;
    const Formula holds = leaf->op == Op::Literal ? Formula::constant(leaf->value != 0)
                                                  : Formula::atom(Polynomial::variable(leaf->index), Relation::Greater);
    return Sides{holds, !holds};
  };
  return by_connectives(requirement.formula, of_leaf).holds;
}

}  // namespace parapet
