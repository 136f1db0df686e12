#include "search/incumbent.h"

#include "support/tuning.h"

namespace parapet::search {
namespace {

int awkwardness(const Candidate& candidate) {
  return (candidate.infinite.empty() ? 0 : 2) + (rational_point(candidate.valuation.reals) ? 0 : 1);
}

}  // namespace

bool Incumbent::closes(const Extended& bound) const {
  if (wanted) return best || wanted->where(bound).is_false();
  return !beats(bound, best ? advanced(best->value, tolerance) : hopeless());
}

bool Incumbent::excludes(const Extended& bound) const {
  return best && !wanted ? beats(best->value, bound) : closes(bound);
}

bool Incumbent::is_promising(double estimate, const Point& point) const {
  if (!wanted && (!best || !best->value.is_finite())) return true;
  const double level = (wanted ? wanted->bound.at(point).value() : best->value.finite()).get_d();
  const double excess = side == Side::Upper ? estimate - level : level - estimate;
  return wanted ? excess >= -tuning::kErrorOfEstimate * std::abs(level) : excess > 0;
}

Accuracy Incumbent::accuracy_at(const Point& point) const {
  if (wanted) return wanted->accuracy_at(point);
  if (tolerance == 0) return {};
  // A precision is relative, and the tolerance is not.
  const Rational size = best && best->value.is_finite() ? std::max<Rational>(1, abs(best->value.finite())) : 1;
  return {.precision = std::min<Rational>(power(10, -tuning::kDigitsOfCandidate), tolerance / (4 * size)),
          .prefers_short_fraction = true};
}

void Incumbent::offer(Candidate candidate) {
  if (best) {
    const bool is_tidier = candidate.value == best->value && awkwardness(candidate) < awkwardness(*best);
    if (wanted || !(beats(candidate.value, best->value) || is_tidier)) return;
  }
  best = std::move(candidate);
  report();
}

void Incumbent::offer(const IntegerPoint& integers, const Point& point, const ValueBounds& value) {
  if (wanted && !wanted->is_met(value, point)) return;
  offer({{integers, real_point(point)}, value.on(opposite(side)), value.is_exact()});
}

}  // namespace parapet::search
