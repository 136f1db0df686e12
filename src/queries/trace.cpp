#include "queries/trace.h"

#include <map>

#include "abstraction/finite/trace.h"
#include "abstraction/timed/trace.h"
#include "queries/wording.h"
#include "support/tuning.h"

namespace parapet::queries {
namespace {

/// What a run must do to show the verdict. Nothing if no single run can.
std::optional<Aim> aim_for(const Problem& problem, Verdict verdict) {
  using Filter = Property::Filter::Kind;
  const Property& property = problem.property;
  const Op relation = property.threshold->relation;
  const bool is_high = (relation == Op::AtLeast || relation == Op::Greater) == (verdict == Verdict::Holds);
  if (const std::optional<Expectation>& expectation = problem.query.expectation) {
    // A run that misses the goal makes the greatest expectation infinite.
    const bool is_greatest = property.extremum != Extremum::Min || problem.program.type == ModelType::Dtmc;
    const bool may_be_infinite = is_greatest && expectation->kind == Expectation::Kind::UntilGoal;
    return is_high && may_be_infinite && !problem.is_filtered() ? std::optional(Aim::Miss) : std::nullopt;
  }
  const Filter filter = property.filter.kind;
  if (filter == Filter::Sum || filter == Filter::Average || filter == Filter::Count) return std::nullopt;
  return is_high != problem.query.complemented ? Aim::Reach : Aim::Miss;
}

std::vector<std::pair<std::string, std::string>> public_state(const Path::State& state, const Automaton& automaton) {
  const Program& program = automaton.problem().program;
  const std::vector<std::int64_t> values = automaton.values(state.location);
  std::vector<std::pair<std::string, std::string>> named;
  for (std::size_t i = 0; i < program.variables.size(); ++i) {
    const StateVariable& variable = program.variables[i];
    const auto position = static_cast<std::size_t>(values[i]);
    std::string text =
        position < variable.value_names.size() ? variable.value_names[position] : std::to_string(values[i]);
    if (variable.type == Type::Bool) text = values[i] != 0 ? "true" : "false";
    named.emplace_back(variable.name, std::move(text));
  }
  // A lower bound on time adds a clock after those of the model.
  const bool has_own_clock =
      program.type == ModelType::Pta && !program.clocks.empty() && program.clocks.back().name == "(time)";
  for (std::size_t i = 0; i + (has_own_clock ? 1 : 0) < state.clocks.size(); ++i) {
    named.emplace_back(program.clocks[i].name, to_string(state.clocks[i]));
  }
  return named;
}

/// `G`, `W`, `R` and `!` make the goal of the query a violation of the path formula.
std::string ending_of(const DecidedRun& run, const Problem& problem) {
  const bool seeks_violation = problem.query.complemented && !problem.query.expectation;
  const std::string without = seeks_violation ? ", with no violation" : ", and the goal is not reached";
  switch (run.end) {
    case DecidedRun::End::Goal:
      return seeks_violation ? "the path formula is violated" : "the goal is reached";
    case DecidedRun::End::Exit:
      return seeks_violation ? "the path formula is satisfied" : "the goal is ruled out";
    case DecidedRun::End::Late:
      return "the deadline passes" + without;
    case DecidedRun::End::Loop:
      return "the loop repeats for ever" + without;
    case DecidedRun::End::Idle:
      return "time passes for ever" + without;
    case DecidedRun::End::Avoidable:
      return "from here a scheduler can go on for ever" + without;
  }
  broken_invariant("each end of a run is described");
}

Trace public_trace(const DecidedRun& run, const Automaton& automaton, const Monitor& monitor) {
  Trace trace{.start = public_state(run.path.start, automaton), .ending = ending_of(run, automaton.problem())};
  if (run.end == DecidedRun::End::Loop) trace.loop = run.loop;
  std::map<std::pair<LocationId, std::size_t>, std::string> commands;
  Rational probability = 1;
  for (std::size_t i = 0; i < run.path.steps.size(); ++i) {
    monitor.check();
    const Path::Step& step = run.path.steps[i];
    Trace::Step& shown = trace.steps.emplace_back();
    shown.delay = to_number(step.delay);
    shown.state = public_state(step.state, automaton);
    if (!step.edge) continue;
    const LocationId source = run.path.after(i).location;
    std::string& command = commands[{source, *step.edge}];
    if (command.empty()) command = automaton.describe(source, *step.edge);
    shown.command = command;
    shown.weight = to_number(step.weight);
    probability *= step.weight;
  }
  trace.probability = to_number(probability);
  return trace;
}

/// The automaton is a new one, so that the work does not depend on what the threads of the search have cached. Throws
/// Undecided if the run has more than `most_steps`.
std::optional<Trace> search_trace(const Problem& asked, const Witness& witness, Verdict verdict, std::size_t most_steps,
                                  const Monitor& monitor) {
  const std::optional<Aim> aim = aim_for(asked, verdict);
  if (!aim) return std::nullopt;
  const bool is_timed = asked.program.type == ModelType::Pta;
  auto problem = std::make_shared<Problem>(asked);
  if (is_timed) problem->query.extremum = aim == Aim::Reach ? Extremum::Max : Extremum::Min;
  const auto [integers, reals] = rational_valuation(asked, witness);
  Automaton automaton(problem, integers, monitor);
  Face face(only_point(reals), automaton, {make_solver(Backend::Z3), monitor});
  const std::optional<DecidedRun> run = is_timed ? timed::most_probable_run(automaton, integers, face, monitor)
                                                 : finite::most_probable_run(*aim, automaton, face, monitor);
  if (!run) return std::nullopt;
  if (run->path.steps.size() > most_steps) throw Undecided("the run is long");
  return public_trace(*run, automaton, monitor);
}

/// Of a combination, the thresholds with the verdict of the whole are tried, or all if negations leave none.
std::optional<Trace> trace_of(const Check& check, const Job& job, std::size_t most_steps, const Monitor& monitor) {
  if (!job.combination) return search_trace(*job.problem, *check.witness, check.verdict, most_steps, monitor);
  const bool any_agrees = std::ranges::count(check.parts, check.verdict, &PartValue::verdict) > 0;
  for (std::size_t part = 0; part < check.parts.size(); ++part) {
    const Verdict verdict = check.parts[part].verdict;
    if (verdict == Verdict::Unknown || (any_agrees && verdict != check.verdict)) continue;
    std::optional<Trace> trace = search_trace(*job.parts[part].problem, *check.witness, verdict, most_steps, monitor);
    if (!trace) continue;
    trace->part = part;
    return trace;
  }
  return std::nullopt;
}

/// Whether the verdict says that all schedulers fail. One run of one of them explains little.
bool speaks_of_best_scheduler(const Problem& problem) {
  const Property& property = problem.property;
  const bool is_from_below = property.threshold->relation == Op::AtLeast || property.threshold->relation == Op::Greater;
  return problem.program.type != ModelType::Dtmc &&
         property.extremum == (is_from_below ? Extremum::Max : Extremum::Min);
}

/// Why no run can be sought.
std::optional<std::string> obstacle_to_trace(const Check& check, const Job& job) {
  if (!job.forall.empty()) return "--forall leaves a parameter open";
  if (check.verdict == Verdict::IllFormed || check.verdict == Verdict::Unknown) {
    return "the answer names no well-formed valuation";
  }
  if (!check.witness) return "the verdict has no witness";
  return why_not_rational(*job.problem, *check.witness);
}

}  // namespace

void add_trace(Check& check, const Job& job, Tracing tracing) {
  const bool is_asked = tracing == Tracing::Always;
  if (tracing == Tracing::Never || (!is_asked && (job.sweep || check.verdict != Verdict::Fails))) return;
  if (!is_asked && !job.combination && speaks_of_best_scheduler(*job.problem)) return;
  const auto explain = [&](const std::string& reason) {
    if (is_asked) job.monitor().note("there is no trace: " + reason);
  };
  if (const std::optional<std::string> obstacle = obstacle_to_trace(check, job)) return explain(*obstacle);
  try {
    const Monitor monitor = job.monitor().noting_to({}).slice(is_asked ? kEndlessTicks : tuning::kWorkForUnaskedRun);
    check.trace = trace_of(check, job, is_asked ? SIZE_MAX : tuning::kMostStepsUnasked, monitor);
    if (!check.trace) explain("no single run shows this verdict; --strategy writes the scheduler");
    return;
  } catch (const Undecided& limit) {
    explain(limit.what());
  } catch (const std::bad_alloc&) {
    explain(kOutOfMemory);
  }
  check.trace_is_omitted = !is_asked;
}

}  // namespace parapet::queries
