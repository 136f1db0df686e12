#include "queries/job.h"

#include <algorithm>
#include <set>

#include "abstraction/digital_fit.h"
#include "model/real_clocks.h"
#include "queries/wording.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::queries {
namespace {

/// Adds the parameters of `expression`, as positions in Program::parameters.
void collect_constants(const Expression& expression, std::set<std::uint32_t>& constants) {
  if (expression->op == Op::Parameter) constants.insert(expression->index);
  for (const Expression& operand : expression->operands) collect_constants(operand, constants);
}

std::set<std::uint32_t> constants_of(const Expression& expression) {
  std::set<std::uint32_t> constants;
  collect_constants(expression, constants);
  return constants;
}

EngineKind engine_for(Engine engine) {
  if (engine == Engine::Auto) return EngineKind::Auto;
  return engine == Engine::Digital ? EngineKind::Digital : EngineKind::Backwards;
}

/// Throws InputError, which names `option`, if there is none.
ParameterGroup parameter_named(const Problem& problem, const std::string& name, const std::string& option) {
  std::vector<std::string> names = problem.integer_names();
  const std::size_t integers = named_integer_count(problem);
  names.resize(integers);
  for (const std::string& real : problem.real_names()) names.push_back(real);
  const auto position = static_cast<Variable>(std::find(names.begin(), names.end(), name) - names.begin());
  if (position < integers) return {.integers = {position}};
  if (position < names.size()) return {.reals = {position - integers}};
  throw InputError(option + " names " + name + ", which is not a parameter; " +
                   (names.empty() ? "there are none" : "the parameters are " + joined(names, ", ")));
}

ParameterGroup uncontrolled_group(const Problem& problem, const std::vector<std::string>& names) {
  ParameterGroup group;
  for (const std::string& name : std::set<std::string>(names.begin(), names.end())) {
    const ParameterGroup one = parameter_named(problem, name, "--forall");
    group.integers.insert(group.integers.end(), one.integers.begin(), one.integers.end());
    group.reals.insert(group.reals.end(), one.reals.begin(), one.reals.end());
  }
  // Real clock parameters share their denominator, so they are all in one group.
  const auto is_real = [&](Variable i) { return problem.integers[i].type == Type::Real; };
  if (const auto named = std::ranges::count_if(group.integers, is_real)) {
    if (named < std::ranges::count(problem.integers, Type::Real, &IntegerParameter::type)) {
      throw InputError(
          "--forall is supported for all real clock parameters or for none; declare the others int, in a unit of time "
          "that is fine enough");
    }
    group.integers.push_back(*problem.denominator);
  }
  std::sort(group.integers.begin(), group.integers.end());
  std::sort(group.reals.begin(), group.reals.end());
  return group;
}

void require_unmixed(const Expression& item, const Program& program, const std::vector<std::string>& forall) {
  if (item->op == Op::And) {
    for (const Expression& operand : item->operands) require_unmixed(operand, program, forall);
    return;
  }
  std::string named;
  std::string other;
  for (const std::uint32_t constant : constants_of(item)) {
    const std::string& name = program.parameters[constant].name;
    (std::find(forall.begin(), forall.end(), name) != forall.end() ? named : other) = name;
  }
  if (named.empty() || other.empty()) return;
  throw InputError(
      "this item of the region mixes " + named + ", which is in --forall, with " + other + ", which is not",
      item->span);
}

/// Throws InputError if the threshold has no value somewhere in the region.
void require_defined(const Job& job, const IntegerSet& integers, const Threshold& threshold) {
  const auto point = job.decider.find_point(job.region.reals & !threshold.defined);
  if (!point) return;
  const std::string at = describe_valuation(*job.problem, *integers.simplest(), *point);
  throw InputError("the threshold divides by zero" + (at.empty() ? "" : " at " + at + "; leave that out of the region"),
                   job.problem->property.threshold->value->span);
}

/// Throws InputError if the region is empty.
std::vector<Region> products_of_region(const Job& job) {
  const Problem& problem = *job.problem;
  if (job.region.integers.is_empty()) {
    const std::string names = joined(problem.integer_names(), ", ");
    const bool is_plain = !names.empty() && !problem.denominator;
    throw InputError("the region is empty" + (is_plain ? ": no whole values of " + names + " satisfy it" : ""));
  }
  const auto reversed = [](const Interval& range) { return range.lower > range.upper; };
  if (std::ranges::any_of(problem.real_box, reversed) || job.decider.is_empty(job.region.reals)) {
    const std::string names = joined(problem.real_names(), ", ");
    throw InputError("the region is empty" + (names.empty() ? "" : ": no values of " + names + " satisfy it"));
  }
  if (std::ranges::any_of(problem.mixed_condition.variables(),
                          [&](Variable joint) { return job.forall.has_real(joint); })) {
    throw InputError(
        "among the parameters of --forall, an item of the region that mixes a probability parameter with another kind "
        "is not supported");
  }
  std::vector<Region> products = as_products(problem, job.region, job.decider);
  if (products.empty()) throw InputError("the region is empty");
  return products;
}

/// A job like `plain` for one property or combination, which takes its problems from the front of `problems`.
Job job_about(const Job& plain, const Combination* combination,
              std::span<const std::shared_ptr<const Problem>>& problems) {
  Job job = plain;
  job.problem = problems.front();
  if (combination == nullptr) {
    problems = problems.subspan(1);
    return job;
  }
  job.combination = std::make_shared<const Combination>(*combination);
  while (job.parts.size() < combination->parts.size()) job.parts.push_back(job_about(plain, nullptr, problems));
  return job;
}

/// Gives the job and all that it has this decider, and automata of their own.
void equip(Job& job, const Decider& decider, const Monitor& composing) {
  job.decider = decider;
  job.automata_of_workers =
      std::make_shared<std::vector<Automata>>(composing.threads(), Automata(job.problem, composing));
  for (Job& part : job.parts) equip(part, decider, composing);
  for (Job& companion : job.companions) equip(companion, decider, composing);
}

}  // namespace

Context Job::hinting_at_precision() const {
  if (!accuracy.is_exact()) return *this;
  return under(monitor().noting_after(
      tuning::kWorkBeforeHint,
      "the exact fraction takes long; --precision 1e-9 gives proved bounds instead, often far sooner"));
}

void Job::start(const Monitor& whole) {
  // Composing the modules is charged to nobody, since each thread does it for itself.
  equip(*this, decider.under(whole.on_own_account()),
        whole.on_own_account().with_grace_period(tuning::kGraceForWitness));
}

void Job::limit_time_if_unbounded() {
  if (region.integers.is_bounded()) return;
  const bool has_ends = std::ranges::all_of(std::span(problem->integers).first(named_integer_count(*problem)),
                                            [](const IntegerParameter& one) { return one.greatest.has_value(); });
  const std::string cause = has_ends ? "a real range can have infinitely many classes" : "the region is unbounded";
  start(monitor().with_default_time_limit(tuning::kDefaultTimeLimit,
                                          cause + ", and " + std::to_string(tuning::kDefaultTimeLimit) +
                                              " seconds did not settle it; " + (has_ends ? "narrow" : "bound") +
                                              " it, or allow more with --time-limit"));
}

Backend backend_for(SolverChoice choice) {
  if (choice == SolverChoice::Auto) return Backend::Auto;
  if (choice == SolverChoice::Cvc5) return Backend::Cvc5;
  return choice == SolverChoice::Both ? Backend::Both : Backend::Z3;
}

Rational read_precision(const std::string& text) {
  const std::optional<Rational> precision = parse_rational(text);
  if (precision && *precision >= power(10, -1000)) return *precision;
  throw InputError("--precision needs a positive number such as 1e-6, no finer than 1e-1000, and not '" + text + "'");
}

Job make_job(Question question, const Request& request, const Monitor& monitor) {
  const std::vector<Expression> items = question.region;
  const std::optional<Combination> combination = question.combination;
  const std::vector<Combination> companions = question.companions;
  const std::vector<std::shared_ptr<const Problem>> problems =
      make_problems(std::move(question), monitor, Reading::Current,
                    request.allow_timelocks ? Timelocks::DeadEnds : Timelocks::IllFormed);
  const std::shared_ptr<const Problem>& problem = problems.front();
  Job plain{{.problem = problem,
             .region = {IntegerSet(problem->integers.size(), problem->integer_region),
                        {problem->real_box, problem->real_condition}},
             .forall = uncontrolled_group(*problem, request.forall),
             .engine = engine_for(request.engine),
             .method = request.method,
             .decider = {make_solver(backend_for(request.solver)), monitor}}};
  plain.shows_bounds = !request.precision.empty();
  if (request.exactness == Exactness::TenDigits) plain.accuracy = ten_digits();
  if (plain.shows_bounds) plain.accuracy = {.precision = read_precision(request.precision)};
  if (!plain.forall.empty()) {
    for (const Expression& item : items) require_unmixed(item, problem->program, request.forall);
  }
  plain.products = products_of_region(plain);

  std::span<const std::shared_ptr<const Problem>> rest = problems;
  Job job = job_about(plain, combination ? &*combination : nullptr, rest);
  for (const Combination& companion : companions) {
    const bool is_plain = companion.formula->op == Op::StateVariable;
    job.companions.push_back(job_about(plain, is_plain ? nullptr : &companion, rest));
  }
  job.start(monitor);
  return job;
}

void require_computable(const Job& job) {
  for (const Job& companion : job.companions) require_computable(companion);
  for (const Job& part : job.parts) require_computable(part);
  if (job.combination) return;
  const Problem& problem = *job.problem;
  for (Variable variable = 0; variable < problem.integers.size(); ++variable) {
    const IntegerParameter& parameter = problem.integers[variable];
    if (!is_structural(parameter) || job.region.integers.range(variable).upper) continue;
    throw InputError(parameter.name +
                         " is a structural parameter, so it needs a finite range: give one, as in --region '" +
                         parameter.name + "<=5', or fix it with --const",
                     problem.program.parameters[parameter.constant].span);
  }
  if (job.engine != EngineKind::Digital) return;
  if (problem.program.type != ModelType::Pta) {
    throw InputError("the digital clocks engine does not apply: the model is no pta");
  }
  if (problem.denominator) {
    throw InputError("the digital clocks engine does not apply: a real clock parameter has no unit of time");
  }
  const std::shared_ptr<Automaton> automaton = job.automata().at(*job.region.integers.simplest());
  if (automaton->bad_start()) return;
  if (const auto objection = survey_constraints(*automaton, job.monitor()).objection()) {
    throw InputError("the digital clocks engine does not apply: " + *objection);
  }
}

Thresholds thresholds_of(const Job& job, const std::string& needed_by) {
  const Problem& problem = *job.problem;
  if (!problem.property.threshold) {
    throw InputError(needed_by + " needs a property with a threshold, such as P<=0.1 [ ... ]", problem.property.span);
  }
  const std::set<std::uint32_t> used = constants_of(problem.property.threshold->value);
  const bool varies = std::any_of(problem.integers.begin(), problem.integers.end(),
                                  [&](const IntegerParameter& parameter) { return used.contains(parameter.constant); });
  Thresholds classes;
  for (const IntegerSet& slice : sliced(job.region.integers, structural_parameters(problem), job.monitor())) {
    const std::shared_ptr<Automaton> automaton = job.automata().at(*slice.simplest());
    if (automaton->bad_start()) {
      // These valuations are ill-formed, so their threshold is never read.
      const Op relation = problem.property.threshold->relation;
      classes.push_back(
          {slice, Target::reaching(relation == Op::AtLeast || relation == Op::Greater ? Side::Upper : Side::Lower, 0)});
      continue;
    }
    const Threshold& threshold = *automaton->threshold();
    const ThresholdClass part{varies ? slice : job.region.integers, {threshold.relation, threshold.bound}};
    require_defined(job, part.integers, threshold);
    if (!varies) return {part};
    classes.push_back(part);
  }
  return classes;
}

Requirement requirement_of(const Job& job, const std::string& needed_by) {
  if (!job.combination) return Requirement::of(job, thresholds_of(job, needed_by));
  if (!job.combination->is_requirement()) refuse_combination(job, needed_by);
  std::vector<Requirement::Part> parts;
  for (const Job& part : job.parts) parts.push_back({part, thresholds_of(part, needed_by), parts.size()});
  return {std::move(parts), requirement_formula(*job.combination)};
}

std::vector<Verdict> verdicts_as_asked(const Job& job, const Requirement& requirement, const Verdicts& verdicts) {
  std::vector<Verdict> asked(job.parts.size(), Verdict::Unknown);
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    const Requirement::Part& part = requirement.parts()[i];
    if (verdicts[i] != Verdict::Unknown) asked[part.origin] = part.is_negated ? other_than(verdicts[i]) : verdicts[i];
  }
  return asked;
}

Objective objective_named(const Job& job, const std::string& name, Direction direction, const std::string& option) {
  Objective objective{direction, parameter_named(*job.problem, name, option), job.problem.get()};
  if (objective.is_probability() || objective.is_integer() || job.problem->integers[objective.variable()].greatest)
    return objective;
  throw InputError("as an objective, the real clock parameter " + name + " needs an upper end, as in --region '" +
                   name + "<=100'");
}

void refuse_combination(const Job& job, const std::string& purpose) {
  if (!job.combination) return;
  throw InputError(job.combination->is_requirement()
                       ? purpose + " needs one property: a combination of thresholds is not supported here"
                       : "arithmetic over properties is not supported here, but only by 'value'",
                   job.combination->formula->span);
}

}  // namespace parapet::queries
