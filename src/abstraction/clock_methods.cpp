#include "abstraction/clock_methods.h"

#include <algorithm>

#include "abstraction/relaxed_box.h"
#include "support/tuning.h"

namespace parapet {
namespace {

/// The clock parameters that are costly to vary, and have several values.
std::vector<Variable> varying_parameters(const Task& task) {
  const Problem& problem = task.automata.problem();
  std::vector<Variable> variables;
  for (Variable i = 0; i < problem.integers.size(); ++i) {
    if (is_structural(problem.integers[i]) || std::ranges::count(task.options.infinite, i) > 0) continue;
    const auto [lower, upper] = task.valuations.range(i);
    if (!upper || (lower != upper && !is_cheap_to_vary(problem.integers[i]))) variables.push_back(i);
  }
  return variables;
}

/// The number of values of `variables` in the box around `set`, if it is finite.
std::optional<Integer> volume_of(const IntegerSet& set, const std::vector<Variable>& variables) {
  Integer volume = 1;
  for (const Variable variable : variables) {
    const auto [lower, upper] = set.range(variable);
    if (!upper) return std::nullopt;
    volume *= Integer(*upper) - *lower + 1;
  }
  return volume;
}

/// Whether the task is for numbers, with all probability parameters fixed.
bool is_for_numbers(const Task& task) {
  return task.options.product == AbstractionOptions::Product::Value &&
         std::ranges::all_of(task.reals.box, [](const Interval& side) { return side.lower == side.upper; });
}

/// `box`, cut across one variable into `count` slabs with equal shares of its range in `set`.
std::vector<IntegerSet> cut_into(int count, const IntegerSet& box, const IntegerSet& set, Variable variable) {
  const std::int64_t least = *set.range(variable).lower;
  const Integer width = *volume_of(set, {variable});
  const auto start = [&](int slab) { return Integer(least + width * slab / count).get_si(); };
  std::vector<IntegerSet> slabs;
  slabs.reserve(count);
  for (int slab = 0; slab < count; ++slab) slabs.push_back(box.where(variable, {start(slab), start(slab + 1) - 1}));
  return slabs;
}

}  // namespace

bool is_cheap_to_vary(const IntegerParameter& parameter) {
  return !is_structural(parameter) && parameter.effects.only_in_deadline;
}

void ClockMethods::Yield::add(Ticks ticks, const std::optional<Integer>& settled) {
  work += ticks;
  valuations += settled.value_or(0);
}

Ticks ClockMethods::work_of_points(Ticks count) const {
  const Ticks mean = points_.valuations > 0 ? points_.work / points_.valuations.get_ui() : 0;
  return std::max(tuning::kLeastWorkOfSomePoints, count * mean);
}

Settled ClockMethods::settle_some(const Task& task) {
  const std::vector<Variable> variables = varying_parameters(task);
  const bool has_choice =
      !variables.empty() && task.options.engine != EngineKind::Digital && !task.automata.at(task.guide)->bad_start();
  if (!has_choice) return run_on_dbms(task);
  // An expected reward is not constant on a zone, and has an engine of its own.
  if (task.automata.problem().query.expectation) return run_on_dbms(task);
  if (std::optional<Settled> settled = by_polyhedra(task, variables)) return std::move(*settled);
  if (std::optional<Settled> settled = by_extrapolation(task)) return std::move(*settled);
  if (std::optional<Settled> settled = by_boxes(task, variables)) return std::move(*settled);
  return by_dbms(task, variables);
}

Ticks ClockMethods::share_of_polyhedra(const Task& task, const std::vector<Variable>& variables) const {
  const std::size_t dimension = std::min(variables.size() + roundings_, tuning::kMostParametersThatCount);
  Ticks share = size_factor_ * tuning::kFirstShareForOneParameter << 2 * (dimension - 1);
  const std::optional<Integer> volume = volume_of(task.valuations, variables);
  if (volume && *volume * tuning::kFirstShareOfAValuation < share)
    share = volume->get_ui() * tuning::kFirstShareOfAValuation;
  return share << 2 * std::min(rounds_, tuning::kMostRoundsThatCount);
}

// The other methods are judged by their latest work, since they take the easy valuations first.
bool ClockMethods::are_polyhedra_due(const Task& task, const std::vector<Variable>& variables) {
  if (rounds_ == 0) return true;
  const Ticks share = share_of_polyhedra(task, variables);
  const std::optional<Integer> volume = volume_of(task.valuations, variables);
  const Yield all{points_.work + guided_.work + boxes_.work,
                  points_.valuations + guided_.valuations + boxes_.valuations};
  if (all.work - last_judged_.work < share / (volume ? 2 : 4)) return false;
  const Yield before = std::exchange(last_judged_, all);
  return !volume || *volume * (all.work - before.work) >=
                        (all.valuations - before.valuations) * share * tuning::kWorkLeftOverShare;
}

std::optional<Settled> ClockMethods::by_polyhedra(const Task& task, const std::vector<Variable>& variables) {
  if (!are_polyhedra_due(task, variables)) return std::nullopt;
  const Ticks share = share_of_polyhedra(task, variables);
  const bool has_many = variables.size() > tuning::kMostParametersWithEnds;
  PolyhedralOutcome outcome = run_on_polyhedra(task, {share, has_many == swaps_upper_ends_});
  has_used_polyhedra_ = true;
  if (outcome.end == PolyhedralOutcome::End::Complete) return std::move(outcome.settled);

  const bool is_too_complex = outcome.end == PolyhedralOutcome::End::Unfit;
  size_factor_ =
      std::clamp(outcome.locations / tuning::kLocationsOfSmallModel, size_factor_, tuning::kGreatestSizeFactor);
  roundings_ = std::max(roundings_, outcome.roundings);
  if (!is_too_complex && share_of_polyhedra(task, variables) >= 2 * share) return by_polyhedra(task, variables);
  const std::optional<Integer> volume = volume_of(task.valuations, variables);
  if (!is_too_complex && (!volume || *volume >= tuning::kValuationsWorthExtrapolating)) {
    const unsigned fineness = std::min(rounds_, tuning::kMostRoundsThatCount);
    extrapolations_ = {{share, !has_many, Extrapolation{Side::Upper, fineness}},
                       {share, !has_many, Extrapolation{Side::Lower, fineness}}};
  }
  has_passed_threshold_ |= outcome.settled.has_value();
  ++rounds_;
  if (has_many || is_too_complex) swaps_upper_ends_ = !swaps_upper_ends_;
  return std::move(outcome.settled);
}

std::optional<Settled> ClockMethods::by_extrapolation(const Task& task) {
  while (!extrapolations_.empty() && is_for_numbers(task) && is_one_sided(task.options)) {
    const PolyhedralSettings settings = extrapolations_.back();
    extrapolations_.pop_back();
    if (std::optional<Settled> settled = run_on_polyhedra(task, settings).settled) return settled;
  }
  return std::nullopt;
}

std::optional<Settled> ClockMethods::by_boxes(const Task& task, const std::vector<Variable>& variables) {
  if (are_boxes_hopeless_ || !is_for_numbers(task) || !can_relax(task)) return std::nullopt;
  const Monitor& monitor = task.decider.monitor();
  if (!well_formed_ || !well_formed_->contains(task.guide)) {
    AbstractionOptions options{.product = AbstractionOptions::Product::WellFormedness};
    const PolyhedralOutcome outcome =
        run_on_polyhedra({task.automata, task.valuations, task.reals, task.guide, options, task.decider},
                         {share_of_polyhedra(task, variables), variables.size() <= tuning::kMostParametersWithEnds});
    are_boxes_hopeless_ = !outcome.settled;
    if (are_boxes_hopeless_ || std::holds_alternative<Fault>(outcome.settled->part.content)) return outcome.settled;
    well_formed_ = outcome.settled->part.settled;
    open_boxes_ = {IntegerSet(task.guide.size(), Formula())};
  }
  // Boxes may cost what they have saved, and a part of what the other methods would need for the rest.
  const auto has_credit = [&] {
    const Integer valuations = *volume_of(task.valuations, variables) / tuning::kWorkLeftOverShare + boxes_.valuations;
    return boxes_.work * (points_.valuations + guided_.valuations) < (points_.work + guided_.work) * valuations;
  };
  while (!open_boxes_.empty() && has_credit()) {
    const Ticks before = monitor.spent();
    const IntegerSet box = std::move(open_boxes_.front());
    open_boxes_.pop_front();
    const IntegerSet set = task.valuations.intersected(box, monitor).intersected(*well_formed_, monitor);
    if (set.is_empty() || *volume_of(set, variables) == 1) continue;
    std::optional<Settled> settled = bound_by_relaxing(task, set, work_of_points(tuning::kPointsOfABox));
    boxes_.add(monitor.spent() - before, settled ? volume_of(set, variables) : std::nullopt);
    if (settled) return settled;
    split(box, set, variables);
  }
  return std::nullopt;
}

// Once polyhedra have taken away the valuations beyond the threshold, the others reach up to the border, and a box is
// clear only if it is thin across that. The fewest such boxes are slices across the variable with the fewest values.
void ClockMethods::split(const IntegerSet& box, const IntegerSet& set, std::vector<Variable> variables) {
  const auto width = [&](Variable variable) { return *volume_of(set, {variable}); };
  std::erase_if(variables, [&](Variable variable) { return width(variable) == 1; });
  const bool slices = has_passed_threshold_ && variables.size() > 1;
  const Variable across = slices ? std::ranges::min(variables, {}, width) : std::ranges::max(variables, {}, width);
  std::ranges::move(cut_into(slices ? tuning::kSlicesOfABox : 2, box, set, across), std::back_inserter(open_boxes_));
}

Settled ClockMethods::at_point(const Task& task, const std::vector<Variable>& variables) {
  const Ticks before = task.decider.monitor().spent();
  IntegerSet point = task.valuations;
  for (const Variable variable : variables) point = point.slice(variable, task.guide[variable]);
  Settled settled = run_on_dbms({task.automata, point, task.reals, task.guide, task.options, task.decider});
  points_.add(task.decider.monitor().spent() - before, volume_of(settled.part.settled, variables));
  return settled;
}

Settled ClockMethods::by_dbms(const Task& task, const std::vector<Variable>& variables) {
  const Monitor& monitor = task.decider.monitor();
  const bool is_bounded = task.valuations.is_bounded();
  if (is_bounded && (plain_runs_left_ > 0 || points_.work < points_until_)) {
    plain_runs_left_ -= std::min<std::size_t>(plain_runs_left_, 1);
    return at_point(task, variables);
  }
  // Parametric DBMs cost a few plain ones. Only where a point has another engine can it be much cheaper still.
  const bool has_rival = is_bounded && is_for_numbers(task) && task.options.engine == EngineKind::Auto;
  if (has_rival && points_.valuations == 0) return at_point(task, variables);
  const Ticks share = work_of_points(tuning::kPointsOfAGuidedRun)
                      << std::min(guided_failures_, 2 * tuning::kMostRoundsThatCount);
  const Monitor slice = monitor.slice(has_rival ? share : kEndlessTicks);
  try {
    Settled settled =
        run_on_dbms({task.automata, task.valuations, task.reals, task.guide, task.options, task.decider.under(slice)});
    const IntegerSet& valuations = settled.part.settled;
    const auto is_narrow = [&](Variable i) { return *volume_of(valuations, {i}) <= tuning::kWidthThatPays; };
    guided_.add(slice.spent(), volume_of(valuations, variables));
    if (is_bounded && settled.part.effort >= tuning::kEffortOfLargeRun && std::ranges::all_of(variables, is_narrow)) {
      plain_runs_left_ = std::exchange(plain_runs_next_, std::min(2 * plain_runs_next_, tuning::kMostPlainRuns));
    } else {
      plain_runs_next_ = 1;
    }
    return settled;
  } catch (const Paused&) {
    monitor.check();
  }
  ++guided_failures_;
  points_until_ = points_.work + tuning::kPointsOverGuidedShare * share;
  return at_point(task, variables);
}

}  // namespace parapet
