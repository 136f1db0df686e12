#include "abstraction/filter.h"

#include "pmdp/draft.h"
#include "pmdp/reduce.h"
#include "pmdp/solve.h"

namespace parapet {
namespace {

using FilterKind = Property::Filter::Kind;

/// The system with one new root, which picks among the old ones, or takes their mean or sum.
System with_one_root(const System& system, FilterKind kind, const Monitor& monitor) {
  // Payments need a pMDP with no end components.
  mdp::Draft draft(kind == FilterKind::Sum ? make_contracting(system.pmdp, monitor) : system.pmdp);
  const long count = std::ssize(draft.roots);
  const bool picks = kind == FilterKind::Min || kind == FilterKind::Max;
  const FunctionId share = picks ? FunctionId::One : draft.weights.add(fraction(1, count));
  std::vector<Transition> choices;
  for (long i = 0; i < count; ++i) {
    choices.push_back({draft.roots[i], share});
    if (picks || i + 1 == count) choices.push_back(mdp::kEndOfChoice);
  }
  draft.roots = {draft.add_state(choices)};
  if (kind != FilterKind::Sum) return {draft.finish(), system.complemented, system.whole};
  // The sum is the mean where all that reaches the goal pays `count` times as much.
  const FunctionId times = draft.weights.add(count);
  draft.reweigh([&](const Transition& step) {
    return step.target == StateId::Goal ? draft.weights.product(step.weight, times) : step.weight;
  });
  if (draft.measure == Measure::Probability) draft.measure = Measure::Gain;
  return {draft.finish(), system.complemented, system.whole * count};
}

/// A system that is worth `number`.
System constant_system(const Rational& number, const Problem& problem) {
  PmdpBuilder builder;
  const StateId root = builder.add_state();
  if (number != 0) builder.add_choice(root, std::array{Transition{StateId::Goal, builder.add_function(number)}});
  return {builder.build({root}, problem.is_probability() ? Measure::Probability : Measure::Gain)};
}

std::vector<Rational> values_of_roots(const RunInput& input, const System& system) {
  const auto is_constant = [](const RationalFunction& weight) { return weight.constant().has_value(); };
  const bool is_plain = std::ranges::all_of(system.pmdp.functions(), is_constant);
  const Pmdp pmdp = is_plain ? system.pmdp : reduce(on_face_of(input, system.pmdp), input.monitor());
  if (!std::ranges::all_of(pmdp.functions(), is_constant)) {
    throw InputError(
        "a filter that counts, or that seeks the opposite of the scheduler, is not supported with "
        "probability parameters; fix them with --const",
        input.automaton.problem().property.span);
  }
  std::vector<Rational> values = root_values(pmdp, {}, input.monitor());
  for (Rational& value : values) value = system.value_of(value);
  return values;
}

Rational count_of(const RunInput& input, const System& system, std::size_t infinite, std::size_t finite) {
  const Threshold threshold = input.automaton.counted_threshold();
  const Rational level = threshold.bound.constant().value();
  std::size_t count = satisfies(1, threshold.relation) ? infinite : 0;
  if (finite == 0) return count;
  for (const Rational& value : values_of_roots(input, system))
    count += satisfies(sgn(value - level), threshold.relation) ? 1 : 0;
  return count;
}

}  // namespace

Part part_of_starts(const RunInput& input, IntegerSet valuations, System system, std::size_t infinite,
                    std::size_t finite) {
  const Problem& problem = input.automaton.problem();
  const FilterKind kind = problem.property.filter.kind;
  if (kind == FilterKind::Count) {
    system = constant_system(count_of(input, system, infinite, finite), problem);
  } else if (finite == 0 || (infinite > 0 && kind != FilterKind::Min)) {
    return {{}, {std::move(valuations)}, Infinite{}};
  } else if (finite > 1 && kind == (system.complemented ? FilterKind::Max : FilterKind::Min)) {
    const auto [least, most] = std::ranges::minmax(values_of_roots(input, system));
    system = constant_system(kind == FilterKind::Min ? least : most, problem);
  } else if (finite > 1) {
    system.pmdp = on_face_of(input, std::move(system.pmdp));
    system = with_one_root(system, kind, input.monitor());
  }
  return part_of_system(input, {std::move(valuations)}, std::move(system));
}

}  // namespace parapet
