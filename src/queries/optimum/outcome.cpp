#include "queries/optimum/outcome.h"

#include <algorithm>
#include <sstream>

#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr double kSecondsBetweenReports = 0.1;
constexpr double kLeastSecondsToSpare = 1;
constexpr int kDigitsOfReport = 8;

}  // namespace

bool Contest::run(const Job& job, const Rational& precision) {
  const Stopwatch clock;
  try {
    close_in(job, record, *lead, precision);
  } catch (const Undecided& limit) {
    reason = limit.what();
  }
  record.tolerance = precision;
  if (lead->is_closed()) reason.clear();
  log_stage(job.monitor(), clock, reason.empty() ? "optimum: enclosed" : "optimum: left open");
  return reason.empty();
}

Outcome Contest::outcome() const {
  Outcome result{.best = record.best, .bound = lead->bound(), .reason = reason};
  if (record.best) {
    result.bound = record.better(result.bound, record.best->value);
    result.has_value = result.bound == record.best->value ||
                       (record.best->infinite.empty() && rational_point(record.best->valuation.reals));
  }
  return result;
}

Outcome Contest::sharpened(const Job& job, double seconds) {
  const Rational precision = record.tolerance;
  const Outcome before = outcome();
  sharpen(job, record, *lead, seconds);
  Outcome result = outcome();
  // Failed guesses at an exact optimum leave long fractions behind.
  if (before.has_value && result.best->value != result.bound &&
      abs(result.bound - before.best->value) <= gap_worth_keeping(result.best->value, result.bound, precision)) {
    result.best = before.best;
    result.has_value = true;
  }
  return result;
}

bool Contest::lacks_optimum(const Job& job, double seconds) const {
  bool lacks = false;
  if (record.best && record.beats(lead->bound(), record.best->value)) {
    try_for(job, seconds, [&](const Job& turn) { lacks = lead->lacks_optimum(turn); });
  }
  return lacks;
}

void Contest::report_to(const Monitor& monitor, const Rational& precision) {
  record.report = [this, monitor, precision, last = std::optional<Stopwatch>()]() mutable {
    if (last && last->seconds() < kSecondsBetweenReports) return;
    report_bounds(monitor, record, outcome(), precision);
    last.emplace();
  };
}

void report_bounds(const Monitor& monitor, const Aim& aim, const Outcome& outcome, const Rational& precision) {
  std::ostringstream text;
  text.precision(kDigitsOfReport);
  text << "optimum";
  const bool bounded = abs(outcome.bound) != abs(aim.endless());
  const bool reached = outcome.best && outcome.best->value != aim.endless();
  const bool upwards = aim.side == Side::Upper;
  if (reached) text << (upwards ? " >= " : " <= ") << outcome.best->value.get_d() << (bounded ? "," : "");
  if (bounded) text << (upwards ? " <= " : " >= ") << outcome.bound.get_d();
  std::optional<double> share;
  if (reached && bounded && precision < 1) {
    const Rational gap = std::max<Rational>(abs(outcome.bound - outcome.best->value), precision);
    const auto bits = [](const Rational& width) { return static_cast<double>(bit_length(floor(1 / width)) - 1); };
    share = std::min(1.0, bits(gap) / std::max(1.0, bits(precision)));
  }
  if (reached || bounded) monitor.progress(share, text.str());
}

double seconds_to_spare(const Stopwatch& clock) { return kLeastSecondsToSpare + clock.seconds() / 4; }

}  // namespace parapet::queries
