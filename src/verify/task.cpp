#include "verify/task.h"

#include <algorithm>
#include <set>
#include <sstream>

namespace parapet::verify {
namespace {

void read_problem(const Claim& claim, Task& task, const Monitor& monitor) {
  const Document document = Document::read({"the certificate's model", claim.model},
                                           Source{"the certificate's declarations", claim.declarations}, monitor);
  const ChosenProperty property = document.choose({claim.property}).front();
  const std::vector<std::vector<Setting>> constants = parse_constants(claim.constants);
  require(constants.size() == 1, "the claim sweeps a constant");
  task.problem = make_problem(document.ask(property, constants[0], claim.region, monitor), monitor, Reading::Format1);
  if (!task.problem->fits_format_1()) {
    throw InputError("certificates for this kind of property, or for several initial states, are not supported");
  }
  task.property = property.text;
}

/// `NAME [--exists] [--maximize | --minimize] [--objective NAME] [--forall NAME,...]`
void read_command(const std::string& text, Task& task) {
  std::set<Variable> forall;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (word == "--objective") {
      require(task.objective.empty() && words >> task.objective, "the command does not have one objective");
    } else if (word == "--forall") {
      require(forall.empty() && words >> word, "the command does not have one list for --forall");
      std::istringstream names(word);
      for (std::string name; std::getline(names, name, ',');) forall.insert(task.variable(name));
    } else {
      task.command += (task.command.empty() ? "" : " ") + word;
    }
  }
  for (const Variable variable : task.all)
    (forall.contains(variable) ? task.forall : task.remaining).push_back(variable);
}

}  // namespace

Task::Task(const Claim& claim, const Monitor& monitor) {
  read_problem(claim, *this, monitor);
  symbols.parameters.resize(problem->program.parameters.size());
  const auto add = [&](const auto& parameter) {
    symbols.parameters[parameter.constant] = all.emplace_back(names.size());
    names.push_back(parameter.name);
  };
  std::ranges::for_each(problem->reals, add);
  std::ranges::for_each(problem->integers, add);
  const std::vector<Variable> integers(all.end() - std::ssize(problem->integers), all.end());
  const auto shift = [&](const Polynomial& sum, Relation relation) {
    return Formula::atom(sum.renamed(integers), relation);
  };
  region = problem->integer_region.map_atoms(shift) & problem->real_condition;
  read_command(claim.command, *this);
  // So the region is a product, and each group of parameters may be chosen without regard to the other.
  for (const Formula& item : region.kind() == Formula::Kind::And ? region.parts() : std::vector{region}) {
    require(!names_any(item.variables(), forall) || !names_any(item.variables(), remaining),
            "an item of the region mixes parameters of --forall with others");
  }
}

Variable Task::variable(const std::string& name) const {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw Rejected(name + " is no parameter");
  return found - names.begin();
}

Formula Task::condition(const std::string& text) const {
  const Expression expression = parse_expression(text, problem->program.parameters);
  require(expression->type == Type::Bool, "a number stands where a condition belongs");
  const modelling::Truth truth = to_truth(expression, symbols);
  return truth.defined & truth.holds;
}

std::vector<modelling::Quotient> Task::cases(const std::string& text) const {
  const Expression expression = parse_expression(text, problem->program.parameters);
  require(expression->type != Type::Bool, "a condition stands where a number belongs");
  return to_cases(expression, symbols);
}

Algebraic Task::number(const Coordinate& coordinate, Variable variable) const {
  require(variable < problem->reals.size() || (coordinate.root_of.empty() && coordinate.lower.get_den() == 1),
          "an integer parameter has a value that is not whole");
  if (coordinate.root_of.empty()) return coordinate.lower;
  const std::vector<modelling::Quotient> read = cases(coordinate.root_of);
  require(read.size() == 1 && read[0].defined.is_true(), "a root is not one of a polynomial");
  const Polynomial& given = read[0].value.numerator();
  require(given.variables() == std::vector{variable} && coordinate.lower <= coordinate.upper,
          "a root has the wrong form");
  const auto root =
      Algebraic::root_of(given.renamed(std::vector<Variable>(variable + 1)), {coordinate.lower, coordinate.upper});
  require(root.has_value(), "an interval does not hold exactly one root");
  return *root;
}

RealPoint Task::placed(const Valuation& valuation, const std::vector<Variable>& variables, RealPoint point) const {
  require(valuation.size() == variables.size(), "a valuation does not have one value for each parameter");
  point.resize(all.size());
  for (const Variable i : variables) {
    if (!valuation.contains(names[i])) throw Rejected("a valuation has no value for " + names[i]);
    point[i] = number(valuation.at(names[i]), i);
  }
  return point;
}

bool names_any(const std::vector<Variable>& named, const std::vector<Variable>& variables) {
  return std::ranges::find_first_of(named, variables) != named.end();
}

Formula agreeing(const RealPoint& point, const std::vector<Variable>& variables) {
  Formula result;
  for (const Variable i : variables) {
    result = result & Formula::atom(Polynomial::variable(i) - point[i].interval().lower, Relation::AtLeast) &
             Formula::atom(Polynomial::variable(i) - point[i].interval().upper, Relation::AtMost);
    if (!point[i].is_rational()) result = result & Formula::atom(point[i].polynomial().renamed({i}), Relation::Equal);
  }
  return result;
}

}  // namespace parapet::verify
