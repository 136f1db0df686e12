#include "search/optimisation.h"

#include <sstream>

#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {

Precision::Precision() : gap_(power(10, -6)) {}

Rational Precision::gap_for(const OptimumBounds& bounds) const {
  if (is_given_ || !bounds.best) return gap_;
  const Extended lower = std::min(bounds.best->value, bounds.bound);
  if (!lower.is_finite() || lower < 0) return gap_;
  if (lower == 0) return gap_at_zero_.value_or(gap_);
  const Rational share = lower.finite() / tuning::kPartsOfSmallOptimum;
  return share >= gap_ ? gap_ : power(2, -static_cast<long>(bit_length(floor(1 / share))));
}

Ticks Precision::work_for_exactness(const Context& context) const {
  return is_given_ ? tuning::kShortAttempt + context.monitor().spent() / tuning::kWorkOverShortAttempt
                   : context.spare_work();
}

Precision Precision::near_zero() const {
  Precision finer = *this;
  finer.gap_at_zero_ = power(10, -tuning::kDecadesOfSmallestOptimum);
  return finer;
}

OptimumBounds Optimisation::result() const {
  OptimumBounds result{.best = incumbent_.best, .bound = root_->bound(), .reason = reason_};
  if (!result.best) return result;
  result.bound = incumbent_.better(result.bound, result.best->value);
  result.best->is_exact =
      result.bound == result.best->value || (result.best->is_exact && result.best->infinite.empty());
  return result;
}

void Optimisation::report_to(const Monitor& monitor, const Rational& precision) {
  incumbent_.report = [this, monitor, precision, next = Ticks{0}, had_best = false]() mutable {
    if (monitor.spent() < next && had_best == incumbent_.best.has_value()) return;
    next = monitor.spent() + tuning::kWorkBetweenReports;
    had_best = incumbent_.best.has_value();
    report_bounds(monitor, incumbent_, result(), precision);
  };
}

bool Optimisation::run(const Context& context, const Precision& precision) {
  const Stopwatch clock;
  precision_ = precision;
  reason_.clear();
  try {
    incumbent_.tolerance = 1;
    do {
      incumbent_.tolerance =
          std::max<Rational>(precision.gap_for(result()), incumbent_.tolerance / tuning::kRefinementOfRound);
      root_->solve(context);
      incumbent_.report();
    } while (incumbent_.tolerance > precision.gap_for(result()));
  } catch (const Undecided& limit) {
    incumbent_.tolerance = precision.gap_for(result());
    if (!root_->is_closed()) reason_ = limit.what();
  }
  log_stage(context.monitor(), clock, reason_.empty() ? "optimum: enclosed" : "optimum: left open");
  return reason_.empty() && incumbent_.best;
}

OptimumBounds Optimisation::sharpened(const Context& context, Ticks work) {
  const Rational precision = incumbent_.tolerance;
  OptimumBounds before = result();
  if (before.bound == before.best->value) return before;
  const auto solve = [&](const Context& turn) { root_->solve(turn); };
  incumbent_.tolerance = 0;
  if (!context.attempt(work, solve)) {
    // An absolute precision may leave no digit of a small optimum.
    const Rational size = std::max<Rational>(abs(before.best->value.finite()), abs(result().bound.finite()));
    incumbent_.tolerance = size / tuning::kPartsOfSmallOptimum;
    if (incumbent_.tolerance < precision) context.attempt(work, solve);
  }
  incumbent_.tolerance = precision;
  // Only now may it be known that the optimum is above 0.
  if (precision_.gap_for(result()) < precision) run(context, precision_);

  OptimumBounds after = result();
  const Rational& bound = after.bound.finite();
  // Failed guesses at an exact optimum leave long fractions behind.
  if (before.best->is_exact && after.best->value != after.bound &&
      abs(bound - before.best->value.finite()) <= gap_worth_keeping(after.best->value.finite(), bound, precision)) {
    after.best = before.best;
  }
  return after;
}

bool Optimisation::lacks_optimum(const Context& context, Ticks work) {
  bool lacks = false;
  if (incumbent_.beats(root_->bound(), incumbent_.best->value)) {
    context.attempt(work, [&](const Context& turn) { lacks = root_->lacks_optimum(turn); });
  }
  return lacks;
}

Rational gap_worth_keeping(const Rational& value, const Rational& bound, const Rational& precision) {
  if (value == bound) return 0;
  const Rational size = std::min<Rational>(abs(value), abs(bound));
  const Rational wanted = size == 0 ? precision : std::min<Rational>(precision, size / tuning::kPartsOfSmallOptimum);
  return std::max<Rational>(wanted, abs(bound - value));
}

void report_bounds(const Monitor& monitor, Direction direction, const OptimumBounds& bounds,
                   const Rational& precision) {
  constexpr int kDigits = 8;
  const bool is_bounded = bounds.bound.is_finite();
  const bool is_reached = bounds.best && bounds.best->value.is_finite();
  const bool upwards = direction.side == Side::Upper;
  std::ostringstream text;
  text.precision(kDigits);
  text << "optimum";
  if (is_reached) text << (upwards ? " >= " : " <= ") << bounds.best->value.finite().get_d() << (is_bounded ? "," : "");
  if (is_bounded) text << (upwards ? " <= " : " >= ") << bounds.bound.finite().get_d();
  std::optional<double> share;
  if (is_reached && is_bounded && precision < 1) {
    const Rational gap = std::max<Rational>(abs(bounds.bound.finite() - bounds.best->value.finite()), precision);
    const auto bits = [](const Rational& width) { return static_cast<double>(bit_length(floor(1 / width)) - 1); };
    share = std::min(1.0, bits(gap) / std::max(1.0, bits(precision)));
  }
  if (is_reached || is_bounded) monitor.progress(share, text.str());
}

}  // namespace parapet::search
