#include "search/verdict_walk.h"

#include <utility>

#include "abstraction/wording.h"
#include "nra/formulas.h"
#include "search/feasibility.h"
#include "search/forall.h"
#include "search/regions.h"
#include "search/well_formedness.h"
#include "support/parallel.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {

VerdictWalk::VerdictWalk(const std::vector<OpenRegion>& regions, Target holding)
    : holding_(std::move(holding)), next_inference_(tuning::kPartsBeforeInference) {
  for (const auto& [region, well_formedness] : regions) postpone(region, well_formedness);
}

void VerdictWalk::postpone(const Region& region, WellFormedness well_formedness) {
  if (const auto point = region.integers.simplest()) pending_.push_back({{region, well_formedness}, size_of(*point)});
}

std::vector<Region> VerdictWalk::remaining() const {
  std::vector<Region> regions = current_ ? current_->abstraction.remaining() : std::vector<Region>();
  append(regions, regions_of(pending_));
  return regions;
}

void VerdictWalk::run(const Context& context) {
  const Stopwatch clock;
  const Monitor& monitor = context.monitor();
  while (current_ || !pending_.empty() || !built_.empty() || linear_) {
    // Parts that are quick to build are judged side by side.
    for (const Ticks start = monitor.spent(); current_ || !pending_.empty();) {
      if (!built_.empty() && (bisected_ || built_.size() == tuning::kPartsAtOnce)) break;
      if (linear_ || parts_ >= next_inference_ || monitor.spent() - start > tuning::kFirstSlice) break;
      build_part(context);
    }
    judge_parts(context);
    if (linear_) judge_linear_class(context);
    if (parts_ >= next_inference_) {
      context.attempt(context.spare_work(), [&](const Context& turn) { infer(turn, Gaps::Postponed); });
      monitor.check();
      next_inference_ *= 2;
    } else if (bisected_) {
      put_back();
      context.attempt(tuning::kSpareWork, [&](const Context& turn) { spread(turn); });
    }
    if (border_terms_ > tuning::kMostTermsOfBorders && !all_bounded(remaining())) {
      gave_up_ = "the region is unbounded, and its cells do not come to an end; bound it to see more of them";
      throw Undecided(*gave_up_);
    }
  }
  log_stage(monitor, clock, "verdicts: " + counted(parts_, "part"));
  if (!found_.open.empty()) throw Undecided(gave_up_.emplace(found_.reason));
}

/// Takes up the region with the simplest valuation, or the part of it that lies ahead.
void VerdictWalk::take_up_simplest(const Context& context) {
  const auto chosen = std::ranges::min_element(pending_, {}, &Pending::size);
  Region ahead = chosen->region;
  std::optional<Region> behind;
  if (bisected_ && chosen->well_formedness == WellFormedness::Proved && ahead.integers.is_bounded()) {
    // One verdict there settles all below or all above. Large values may be costly, so it at most doubles them.
    const auto [lower, upper] = ahead.integers.range(*bisected_);
    const std::int64_t start = next_probe(*lower, *upper, std::abs(*lower) + 1);
    behind = {ahead.integers.where(*bisected_, {std::nullopt, start - 1}), ahead.reals};
    ahead.integers = ahead.integers.where(*bisected_, {start, std::nullopt});
  }
  current_.emplace(Current{context.abstraction(ahead, {.threshold = holding_.bound.constant()}, {}, classes_),
                           chosen->well_formedness, behind});
  pending_.erase(chosen);
}

/// Makes the rest of the current region pending again.
void VerdictWalk::put_back() {
  if (!current_) return;
  auto& [abstraction, well_formedness, behind] = *current_;
  for (const Region& rest : abstraction.remaining()) {
    // A face stays in one piece, so that later classes are not cut where a jump began.
    if (behind && same_face(behind->reals, rest.reals)) {
      behind->integers = behind->integers | rest.integers;
    } else {
      postpone(rest, well_formedness);
    }
  }
  if (behind) postpone(*behind, well_formedness);
  current_.reset();
}

void VerdictWalk::build_part(const Context& context) {
  const Monitor& monitor = context.monitor();
  if (!current_) take_up_simplest(context);
  std::optional<Part> part;
  try {
    part = current_->abstraction.next(context.decider);
  } catch (const Undecided& limit) {
    monitor.check();
    found_.leave_open(current_->abstraction.remaining(), current_->well_formedness, limit.what());
    if (current_->behind) postpone(*current_->behind, current_->well_formedness);
    return current_.reset();
  }
  if (!part) return put_back();
  const std::vector<IntegerSet> classes = part->classes;
  if (const Fault* fault = std::get_if<Fault>(&part->content)) {
    found_.ill_formed.push_back({{part->settled, part->face}, *fault});
  } else if (LinearClass::is_one(*part)) {
    linear_.emplace(std::move(*part));
  } else {
    built_.push_back({classes, ClassChecker::of(std::move(*part))});
  }
  if (current_->behind || current_->abstraction.remaining().empty()) put_back();
  const std::string reached = describe_valuation(*context.problem, *classes.back().simplest(), {});
  monitor.progress({}, counted(++parts_, "part") + (reached.empty() ? "" : ", as far as " + reached));
}

/// If its solution function is out of reach, this and all later classes are judged valuation by valuation.
void VerdictWalk::judge_linear_class(const Context& context) {
  const Region region = linear_->region();
  Partition<Verdict> verdicts;
  std::vector<IntegerSet> rest;
  const auto divide = [&](const Context& turn) {
    LinearClass::Division division = linear_->divide(turn, holding_);
    for (const auto& [integers, holds] : division.judged) {
      add_divided(verdicts, {integers, region.reals}, holds, !holds, turn.decider);
    }
    rest = std::move(division.rest);
  };
  if (context.attempt(linear_->work_by_valuations(), divide)) {
    record(context, verdicts, region.reals);
  } else {
    context.monitor().check();
    put_back();
    classes_ = Classes::Constant;
    rest = {region.integers};
  }
  for (const IntegerSet& integers : rest) postpone({integers, region.reals}, WellFormedness::Proved);
  linear_.reset();
}

void VerdictWalk::judge_parts(const Context& context) {
  const auto judge = [&](std::size_t item, const Monitor& monitor) {
    for (BuiltPart& part = built_[item]; part.judged < part.classes.size(); ++part.judged) {
      judge_class(context.under(monitor), part);
    }
  };
  const auto commit = [&] {
    for (BuiltPart& part : built_) {
      const RealSet& face = part.checkers.front().face();
      const std::size_t uniform = holding_faces_.size() + failing_faces_.size();
      record(context, std::exchange(part.verdicts, {}), face);
      if (part.judged < part.classes.size()) continue;
      bisected_.reset();
      if (holding_faces_.size() + failing_faces_.size() > uniform) choose_bisection(context, part.classes.back());
      for (std::size_t i = 0; i < part.classes.size(); ++i) {
        if (const auto value = part.checkers[i].known_enclosure()) values_.push_back({{part.classes[i], face}, *value});
      }
    }
    std::erase_if(built_, [](const BuiltPart& part) { return part.judged == part.classes.size(); });
  };
  parallel_batch(context.monitor(), built_.size(), judge, commit);
}

void VerdictWalk::judge_class(const Context& context, BuiltPart& part) const {
  const ClassChecker& checker = part.checkers[part.judged];
  const Region region{part.classes[part.judged], checker.face()};
  const bool by_solver = context.method == Method::Smt && checker.state_count() > 0;
  try {
    context.monitor().check();
    // In a large system it pays to show without a solution function that a class has one verdict.
    if ((by_solver || checker.state_count() > tuning::kStatesOfSmallSystem) &&
        (by_solver || !checker.known_enclosure())) {
      if (!is_feasible(context, checker, holding_.negated()))
        return part.verdicts.decided.push_back({region, Verdict::Holds});
      if (context.forall.reals.size() == region.reals.dimension() || !is_feasible(context, checker, holding_)) {
        return part.verdicts.decided.push_back({region, Verdict::Fails});
      }
    }
    const Formula holds = checker.where(context, holding_);
    if (by_solver) {
      context.monitor().note(
          "a solver finds no borders, so elimination proposes them, and the solver proves each cell");
      ensure(!checker.find(context, region.reals & holds, holding_.negated()) &&
                 !checker.find(context, region.reals & !holds, holding_),
             "the solver agrees with the solution function");
    }
    add_divided(part.verdicts, region, holds, !holds, context.decider);
  } catch (const Undecided& limit) {
    context.monitor().check();
    part.verdicts.leave_open({region}, WellFormedness::Proved, limit.what());
  } catch (const std::bad_alloc&) {
    part.verdicts.leave_open({region}, WellFormedness::Proved, kOutOfMemory);
  }
}

void VerdictWalk::record(const Context& context, const Partition<Verdict>& verdicts, const RealSet& face) {
  for (const auto& [region, verdict] : verdicts.decided) {
    const bool is_whole = same_face(region.reals, face);
    if (verdict == Verdict::Holds) {
      if (is_whole) holding_faces_.push_back(region);
      border_terms_ += is_whole ? 1 : nra::length_of(region.reals.condition);
    } else if (is_whole || context.forall.reals.size() == face.dimension()) {
      failing_faces_.push_back(region);
    }
  }
  found_.add(verdicts);
}

/// Bisection pays only where classes are narrow. A wide one, as along a diagonal border, says more than a jump does.
/// One run gives all values of a deadline anyway.
void VerdictWalk::choose_bisection(const Context& context, const IntegerSet& last_class) {
  const std::vector<Region> regions = remaining();
  if (parts_ < tuning::kPartsBeforeInference || regions.empty() || !last_class.is_bounded()) return;
  const IntegerSet& rest = regions.front().integers;
  for (Variable variable = 0; variable < rest.dimension() && !bisected_; ++variable) {
    const Trend direction = trend(*context.problem, variable);
    if (direction == Trend::Unknown || direction == Trend::Constant) continue;
    if (context.problem->integers[variable].effects.only_in_deadline) continue;
    const IntegerRange left = rest.range(variable);
    const IntegerRange own = last_class.range(variable);
    if (left.upper && (*left.upper - *left.lower) / tuning::kClassesInRangeToBisect > *own.upper - *own.lower)
      bisected_ = variable;
  }
}

/// Settles what follows from the parts so far.
void VerdictWalk::infer(const Context& context, Gaps gaps) {
  bool can_gain = false;
  for (Variable variable = 0; variable < context.region.integers.dimension(); ++variable) {
    const IntegerRange range = context.region.integers.range(variable);
    can_gain |= !range.upper || (range.lower != range.upper && trend(*context.problem, variable) != Trend::Unknown);
  }
  if (!can_gain) return;
  put_back();
  if (pending_.empty()) return;
  check_pending(context.under(context.monitor().slice(context.monitor().ticks_left() / 2)));
  spread(context);
  if (context.method == Method::Smt) return;
  squeeze(context, gaps);
  spread(context);
}

/// Trends hold only between well-formed valuations.
void VerdictWalk::check_pending(const Context& context) {
  for (const Pending& rest : std::exchange(pending_, {})) {
    if (rest.well_formedness == WellFormedness::Proved || context.monitor().stopped()) {
      pending_.push_back(rest);
      continue;
    }
    const Partition<WellFormed> checked = check_well_formedness(context, {rest.region});
    append(found_.ill_formed, checked.ill_formed);
    for (const Region& region : regions_of(checked.decided)) postpone(region, WellFormedness::Proved);
    for (const Region& region : regions_of(checked.open)) postpone(region, WellFormedness::Open);
  }
}

/// A verdict that a whole face has is passed on along the trends.
void VerdictWalk::spread(const Context& context) {
  const Side side = holding_.side();
  holding_faces_ = merged_by_face(holding_faces_, context.monitor());
  for (const Region& known : holding_faces_) {
    settle(context, {as_far_as(*context.problem, known.integers, side, context.monitor()), known.reals},
           Verdict::Holds);
  }
  failing_faces_ = merged_by_face(failing_faces_, context.monitor());
  for (const Region& known : failing_faces_) {
    const IntegerSet integers =
        widened(context, as_far_as(*context.problem, known.integers, opposite(side), context.monitor()));
    const bool fails_for_all = context.forall.reals.size() == known.reals.dimension();
    settle(context, {integers, fails_for_all ? context.region.reals : known.reals}, Verdict::Fails);
  }
}

/// Gives `verdict` to the pending valuations in `known`, where it has their whole face.
void VerdictWalk::settle(const Context& context, const Region& known, Verdict verdict) {
  for (std::size_t i = pending_.size(); i-- > 0;) {
    if (pending_[i].well_formedness != WellFormedness::Proved) continue;
    const Region region = pending_[i].region;
    const IntegerSet common = region.integers.intersected(known.integers, context.monitor());
    if (common.is_empty()) continue;
    if (!same_face(region.reals, known.reals) && !context.decider.implies(region.reals, known.reals.formula()))
      continue;
    const IntegerSet others = region.integers.without(known.integers, context.monitor());
    found_.decided.push_back({{common, region.reals}, verdict});
    pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(i));
    postpone({others, region.reals}, WellFormedness::Proved);
  }
}

/// Judges by bounds from neighbours and from the limit at infinity.
void VerdictWalk::squeeze(const Context& context, Gaps gaps) {
  const Side side = holding_.side();
  for (std::size_t i = pending_.size(); i-- > 0;) {
    const Pending rest = pending_[i];
    if (rest.well_formedness != WellFormedness::Proved ||
        (gaps == Gaps::Postponed && rest.region.integers.is_bounded()))
      continue;
    std::vector<std::pair<Partition<Verdict>, RealSet>> settled;
    std::vector<Region> unsettled;
    for (const auto& [piece, value] : enclose(context, rest.region, values_)) {
      Partition<Verdict> own;
      add_divided(own, piece, value.on(opposite(side)).where(holding_), !value.on(side).where(holding_),
                  context.decider);
      if (own.open.empty() || gaps == Gaps::LeftOpen) {
        settled.emplace_back(std::move(own), piece.reals);
      } else {
        unsettled.push_back(piece);
      }
    }
    context.monitor().check();
    if (settled.empty()) continue;
    pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(i));
    for (const auto& [verdicts, face] : settled) record(context, verdicts, face);
    for (const Region& region : merged_by_face(unsettled, context.monitor())) postpone(region, WellFormedness::Proved);
  }
}

Partition<Verdict> VerdictWalk::finish(const Context& context, const std::vector<Partition<Verdict>::Cell>& known,
                                       const std::string& reason) {
  put_back();
  if (linear_) postpone(std::exchange(linear_, std::nullopt)->region(), WellFormedness::Proved);
  for (const BuiltPart& part : std::exchange(built_, {})) {
    for (std::size_t i = part.judged; i < part.classes.size(); ++i) {
      postpone({part.classes[i], part.checkers[i].face()}, WellFormedness::Proved);
    }
  }
  // The end of a slice is no reason for a last effort, as the caller will come back.
  if (!pending_.empty() && (context.monitor().limit_reached() || !context.monitor().stopped())) {
    context.with_grace_period(tuning::kGraceForBounds).attempt(3 * tuning::kSpareWork, [&](const Context& last) {
      if (!known.empty()) check_pending(last);
      for (const auto& [region, verdict] : known) settle(last, region, verdict);
      infer(last, Gaps::LeftOpen);
    });
  }
  for (const Pending& rest : pending_) found_.open.push_back(rest);
  if (!found_.open.empty()) found_.reason = reason;
  return std::move(found_);
}

}  // namespace parapet::search
