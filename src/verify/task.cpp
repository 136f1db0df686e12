#include "verify/task.h"

#include <algorithm>

#include "support/text.h"

namespace parapet::verify {
namespace {

/// `first` is the number of the part that variable 0 of the formula stands for.
Test test_of(const Formula& formula, std::size_t first) {
  if (formula.kind() == Formula::Kind::Atom) {
    const bool holds = formula.relation() == Relation::Greater;
    return {.kind = holds ? Test::Kind::Holds : Test::Kind::Fails, .part = first + formula.variables().front()};
  }
  Test test{formula.is_false() || formula.kind() == Formula::Kind::Or ? Test::Kind::Any : Test::Kind::All};
  if (formula.is_true() || formula.is_false()) return test;
  for (const Formula& part : formula.parts()) test.tests.push_back(test_of(part, first));
  return test;
}

/// A property of the question, and what it is there for.
struct Role {
  std::string text;
  bool is_requirement = true;
  std::optional<std::size_t> objective;  ///< Counts in Task::objectives.
};

void read_properties(const std::vector<Role>& roles, const Document& document, const Claim& claim, Timelocks timelocks,
                     Task& task, const Monitor& monitor) {
  const std::vector<std::vector<Setting>> constants = parse_constants(claim.constants);
  require(constants.size() == 1, "the claim sweeps a constant");
  require(!roles.empty(), "the claim has no property");
  std::vector<ChosenProperty> chosen;
  chosen.reserve(roles.size());
  for (const Role& role : roles) chosen.push_back(document.choose({role.text}).front());
  if (!claim.property.empty()) task.property = chosen[0].text;
  const Question question =
      document.ask(chosen[0], constants[0], claim.region, monitor, {chosen.begin() + 1, chosen.end()});
  task.parts = make_problems(question, monitor, claim.format == 1 ? Reading::Format1 : Reading::Current, timelocks);
  task.problem = task.parts.front();
  require(claim.format > 1 || (task.parts.size() == 1 && task.problem->fits_format_1()), "format 1 has no such claim");
  for (std::size_t i = 0, first = 0; i < roles.size(); ++i) {
    const Combination* whole = i > 0                  ? &question.companions[i - 1]
                               : question.combination ? &*question.combination
                                                      : nullptr;
    if (whole != nullptr && whole->formula->op != Op::StateVariable) {
      require(roles[i].is_requirement && whole->is_requirement(), "a combination stands where one value belongs");
      task.requirement = task.requirement & test_of(requirement_formula(*whole), first);
    } else if (roles[i].is_requirement) {
      require(task.parts[first]->property.threshold.has_value(), "the property has no threshold");
      task.requirement = task.requirement & Test{.kind = Test::Kind::Holds, .part = first};
    }
    if (roles[i].objective) task.objectives[*roles[i].objective].part = first;
    first += whole != nullptr ? whole->parts.size() : 1;
  }
  for (const auto& part : task.parts) require(has_game(*part), "no rule is for this filter");
}

/// Reads all but `--forall`, and gives the name of each objective that is a parameter.
std::vector<std::string> read_question(const Claim& claim, CommandWords command, Task& task, const Monitor& monitor) {
  const Document document = Document::read({"the certificate's model", claim.model},
                                           Source{"the certificate's declarations", claim.declarations}, monitor);
  const bool optimizes = command.name == "optimize";
  const bool is_front = command.name == "pareto";
  std::vector<std::string> parameters = optimizes ? command.take("--objective") : std::vector<std::string>();
  std::vector<Role> roles;
  if (optimizes && parameters.empty()) {
    roles.push_back({claim.property, false, 0});
  } else if (!is_front) {
    roles.push_back({claim.property, command.name != "value"});
  }
  task.command = command.name;
  Timelocks timelocks = Timelocks::IllFormed;
  for (const auto& [option, argument] : command.options) {
    const std::string words = argument.empty() ? option : joined({option, argument}, " ");
    if (words == "--allow-timelocks") {
      timelocks = Timelocks::DeadEnds;
    } else if (optimizes && (words == "--maximize" || words == "--minimize")) {
      task.objectives.push_back({option == "--maximize"});
    } else if (is_front && (option == "--greatest" || option == "--least")) {
      parameters.push_back(is_parameter_name(argument, document) ? argument : "");
      if (parameters.back().empty()) roles.push_back({argument, false, task.objectives.size()});
      task.objectives.push_back({option == "--greatest"});
    } else if ((optimizes || is_front) && option == "--subject-to") {
      roles.push_back({argument});
    } else if (option != "--forall") {
      task.command += " " + words;
    }
  }
  const std::size_t count = is_front ? 2 : optimizes ? 1 : 0;
  require(task.objectives.size() == count && parameters.size() <= count,
          "the command has other objectives than it needs");
  require(claim.property.empty() == is_front && (is_front || parameters != std::vector{std::string()}),
          "the property or the objective does not fit the command");
  read_properties(roles, document, claim, timelocks, task, monitor);
  return parameters;
}

}  // namespace

Task::Task(const Claim& claim, const Monitor& monitor) {
  CommandWords words(claim.command);
  const std::vector<std::string> sought = read_question(claim, words, *this, monitor);
  names = problem->joint_names();
  symbols.parameters.resize(problem->program.parameters.size());
  const auto add = [&](const auto& parameter) {
    symbols.parameters[parameter.constant] = all.emplace_back(all.size());
  };
  std::ranges::for_each(problem->reals, add);
  std::ranges::for_each(problem->integers, add);
  if (problem->denominator) all.pop_back();
  declared.assign(problem->program.parameters.begin(), problem->program.parameters.end() - (names.size() - all.size()));
  for (std::size_t i = 0; i < sought.size(); ++i) {
    if (!sought[i].empty()) objectives[i].parameter = variable(sought[i]);
  }
  for (const std::string& name : words.take("--forall")) forall.push_back(variable(name));
  std::ranges::sort(forall);
  std::ranges::set_difference(all, forall, std::back_inserter(remaining));
  region = among_reals(*problem, problem->integer_region) & problem->real_condition & problem->mixed_condition;
  // So the region is a product, and each group of parameters may be chosen without regard to the other.
  for (const Formula& item : conjuncts_of(region)) {
    require(!names_any(item.variables(), forall) || !names_any(item.variables(), remaining),
            "an item of the region mixes parameters of --forall with others");
  }
}

Variable Task::variable(const std::string& name) const {
  const Variable found = std::ranges::find(names, name) - names.begin();
  if (found >= all.size()) throw Rejected(name + " is no parameter");
  return found;
}

bool Task::is_real_clock(Variable variable) const {
  const std::size_t first = problem->reals.size();
  return problem->denominator && variable >= first && problem->integers[variable - first].type == Type::Real;
}

RationalFunction Task::over_numerators(const Polynomial& polynomial) const {
  if (!problem->denominator) return polynomial;
  RationalFunction sum;
  for (const Monomial& monomial : polynomial.monomials()) {
    unsigned degree = 0;
    for (const auto& [variable, exponent] : monomial.powers) degree += is_real_clock(variable) ? exponent : 0;
    sum = sum + RationalFunction(Polynomial::sum_of({monomial}), Polynomial::variable(all.size()).pow(degree));
  }
  return sum;
}

Formula Task::over_numerators(const Formula& formula) const {
  if (!problem->denominator) return formula;
  return formula.map_atoms([&](const Polynomial& polynomial, Relation relation) {
    return Formula::atom(over_numerators(polynomial).numerator(), relation);
  });
}

Formula Task::condition(const std::string& text) const {
  const Expression expression = parse_expression(text, declared);
  require(expression->type == Type::Bool, "a number stands where a condition belongs");
  const modelling::Truth truth = to_truth(expression, symbols);
  return over_numerators(truth.defined & truth.holds);
}

std::vector<modelling::Quotient> Task::cases(const std::string& text) const {
  const Expression expression = parse_expression(text, declared);
  require(expression->type != Type::Bool, "a condition stands where a number belongs");
  std::vector<modelling::Quotient> result = to_cases(expression, symbols);
  for (auto& [value, defined] : result) {
    if (problem->denominator) value = over_numerators(value.numerator()) / over_numerators(value.denominator());
    defined = over_numerators(defined);
  }
  return result;
}

Algebraic Task::number(const Coordinate& coordinate, Variable variable) const {
  require(variable < problem->reals.size() ||
              (coordinate.root_of.empty() && (coordinate.lower.get_den() == 1 || is_real_clock(variable))),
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
  point.resize(names.size(), Rational(1));
  for (const Variable i : variables) {
    if (!valuation.contains(names[i])) throw Rejected("a valuation has no value for " + names[i]);
    point[i] = number(valuation.at(names[i]), i);
  }
  require((inside(problem->real_box) & region).holds_at(point), "a valuation is outside the region");
  return point;
}

Formula Task::agreeing(const RealPoint& point, const std::vector<Variable>& variables) const {
  std::vector<Formula> atoms;
  for (const Variable i : variables) {
    atoms.push_back(Formula::atom(Polynomial::variable(i) - point[i].interval().lower, Relation::AtLeast));
    atoms.push_back(Formula::atom(Polynomial::variable(i) - point[i].interval().upper, Relation::AtMost));
    if (!point[i].is_rational()) atoms.push_back(Formula::atom(point[i].polynomial().renamed({i}), Relation::Equal));
  }
  return over_numerators(Formula::all_of(atoms));
}

bool names_any(const std::vector<Variable>& named, const std::vector<Variable>& variables) {
  return std::ranges::find_first_of(named, variables) != named.end();
}

std::vector<Formula> conjuncts_of(const Formula& formula) {
  return formula.kind() == Formula::Kind::And ? formula.parts() : std::vector{formula};
}

std::string declarations_for(const Claim& claim, const Document& document, const Monitor& monitor) {
  std::vector<ChosenProperty> left = claim.format > 1 ? document.choose({}) : std::vector<ChosenProperty>();
  for (std::string named;; monitor.check()) {
    const auto used = std::ranges::find_if(left, [&](const ChosenProperty& one) {
      return one.name != one.text &&
             (claim.property + claim.command + named).find('"' + one.name + '"') != std::string::npos;
    });
    if (used == left.end()) return document.declarations() + named;
    named += "\n\"" + used->name + "\": " + used->text + ";";
    left.erase(used);
  }
}

bool is_parameter_name(const std::string& objective, const Document& document) {
  const auto is_letter = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
  return !objective.empty() && std::ranges::all_of(objective, is_letter) && !document.lists(objective) &&
         objective.find_first_not_of("0123456789") == 0;
}

}  // namespace parapet::verify
