#include "abstraction/polyhedral_run.h"

#include <algorithm>
#include <numeric>

#include "abstraction/timed/start_classes.h"

namespace parapet {
namespace {

/// A convex set around the valuations in question. The automaton's roundings are further variables of it.
ParameterSpace space_around(const RunInput& input, const PolyhedralSettings& settings, const Monitor& monitor) {
  const std::vector<IntegerParameter>& parameters = input.automaton.problem().integers;
  const std::vector<Variable> symbolic = timed::symbolic_parameters(input, timed::plan_deadline(input));
  std::vector<Variable> variables;
  IntegerPoint least;
  for (Variable i = 0; i < parameters.size(); ++i) {
    if (!parameters[i].is_rounded && !std::ranges::binary_search(symbolic, i)) continue;
    variables.push_back(i);
    least.push_back(std::min<std::int64_t>(0, input.valuations.range(i).lower.value()));
  }
  std::vector<HalfSpace> context = input.valuations.envelope();
  std::erase_if(context, [&](const HalfSpace& half) {
    for (Variable i = 0; i < half.coefficients.size(); ++i) {
      if (half.coefficients[i] != 0 && !std::ranges::binary_search(variables, i)) return true;
    }
    return !settings.keeps_upper_ends && std::ranges::max(half.coefficients) <= 0;
  });
  // The coefficients under `floor` are less than 1.
  const regions::Wide least_rounded = std::accumulate(least.begin(), least.end(), regions::Wide{0});
  Variable rounded = parameters.size();
  for (const auto& [dividend, divisor] : input.automaton.roundings()) {
    HalfSpace remainder{dividend.coefficients, dividend.constant};
    remainder.coefficients.resize(rounded);
    remainder.coefficients.push_back(-divisor);
    context.push_back(remainder);
    remainder.constant -= divisor;
    context.push_back(regions::outside(remainder));
    variables.push_back(rounded++);
    least.push_back(regions::narrow(least_rounded));
  }
  return {std::move(variables), std::move(least), std::move(context), monitor};
}

/// Polyhedra tell which valuations are ill-formed, and plain zones at the guide tell why.
Fault fault_at_guide(const Task& task, const RealSet& face) {
  const AbstractionOptions options{.product = AbstractionOptions::Product::WellFormedness};
  Settled plain = run_on_dbms({task.automata, IntegerSet::only(task.guide), face, task.guide, options, task.decider});
  ensure(std::holds_alternative<Fault>(plain.part.content), "plain zones find the defect that polyhedra have found");
  return std::get<Fault>(std::move(plain.part.content));
}

}  // namespace

PolyhedralOutcome run_on_polyhedra(const Task& task, const PolyhedralSettings& settings) {
  using End = PolyhedralOutcome::End;
  const Monitor& monitor = task.decider.monitor();
  const Monitor share = monitor.slice(settings.share);
  std::optional<Automaton> automaton;
  const auto outcome = [&](End end, std::optional<Settled> settled) {
    if (!automaton) return PolyhedralOutcome{end};
    return PolyhedralOutcome{end, std::move(settled), automaton->location_count(), automaton->roundings().size()};
  };
  const auto give_way = [&](End end, const std::string& reason) {
    monitor.check();
    monitor.log("polyhedral zones give way: " + reason);
    return outcome(end, std::nullopt);
  };
  while (true) {
    std::size_t roundings = 0;
    try {
      if (!automaton) automaton.emplace(task.automata.with_symbolic_roundings(task.guide));
      roundings = automaton->roundings().size();
      Face face(task.reals, *automaton, task.decider, task.options.faces);
      RunInput input{*automaton, task.valuations, task.guide, face, task.options};
      const ParameterSpace space = space_around(input, settings, share);
      input.polyhedra = &space;
      input.extrapolation = settings.extrapolation;
      Settled settled = settled_by(run_timed(input), input);
      if (settled.part.classes.empty()) return give_way(End::Partial, "no valuation is decided yet");
      if (auto* fault = std::get_if<Fault>(&settled.part.content)) *fault = fault_at_guide(task, settled.part.face);
      return outcome(share.stopped() ? End::Partial : End::Complete, std::move(settled));
    } catch (const UnknownRounding&) {
      // The automaton has come upon a further term under `floor`, which needs a dimension of its own.
      ensure(automaton->roundings().size() > roundings, "a rounding that is not known is new");
    } catch (const Paused& reason) {
      return give_way(End::Partial, reason.what());
    } catch (const Undecided& reason) {
      return give_way(End::Unfit, reason.what());
    } catch (const InputError& reason) {
      // The hulls may hold locations that no valuation in question reaches.
      return give_way(End::Unfit, reason.cause());
    }
  }
}

}  // namespace parapet
