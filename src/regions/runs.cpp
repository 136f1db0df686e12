#include "regions/runs.h"

#include <algorithm>

#include "support/error.h"

namespace parapet::regions {
namespace {

[[noreturn]] void beyond_64_bits() { throw Undecided("a bound on an integer parameter does not fit in 64 bits"); }

Wide floor_quotient(Wide dividend, Wide positive) { return dividend / positive - (dividend % positive < 0 ? 1 : 0); }

}  // namespace

std::int64_t narrow(Wide number) {
  if (number < INT64_MIN || number > INT64_MAX) beyond_64_bits();
  return static_cast<std::int64_t>(number);
}

std::int64_t narrow(const Rational& number) {
  const auto result = to_int64(number);
  if (!result) beyond_64_bits();
  return *result;
}

IntegerRange range_of(const Run& run) {
  IntegerRange range;
  if (run.lower != -kEndless) range.lower = narrow(run.lower);
  if (run.upper != kEndless) range.upper = narrow(run.upper);
  return range;
}

Runs solutions(Wide coefficient, Wide constant) {
  if (coefficient > 0) return {Run{-floor_quotient(constant, coefficient), kEndless}};
  if (coefficient < 0) return {Run{-kEndless, floor_quotient(constant, -coefficient)}};
  return constant >= 0 ? Runs{Run{}} : Runs{};
}

Runs::const_iterator first_reaching(const Runs& runs, Wide number) {
  return std::partition_point(runs.begin(), runs.end(), [&](const Run& run) { return run.upper < number; });
}

Runs intersection(const Runs& a, const Runs& b) {
  if (a.size() > b.size()) return intersection(b, a);
  Runs result;
  for (const Run& run : a) {
    for (auto other = first_reaching(b, run.lower); other != b.end() && other->lower <= run.upper; ++other) {
      result.push_back({std::max(run.lower, other->lower), std::min(run.upper, other->upper)});
    }
  }
  return result;
}

Runs joined(const Runs& a, const Runs& b) {
  Runs result;
  result.reserve(a.size() + b.size());
  for (auto i = a.begin(), j = b.begin(); i != a.end() || j != b.end();) {
    const Run& run = j == b.end() || (i != a.end() && i->lower < j->lower) ? *i++ : *j++;
    if (result.empty() || result.back().upper + 1 < run.lower) {
      result.push_back(run);
    } else {
      result.back().upper = std::max(result.back().upper, run.upper);
    }
  }
  return result;
}

Runs difference(const Runs& a, const Runs& b) {
  Runs gaps{Run{}};
  for (const Run& run : b) {
    gaps.back().upper = run.lower - 1;
    if (run.lower == -kEndless) gaps.pop_back();
    if (run.upper != kEndless) gaps.push_back({run.upper + 1, kEndless});
  }
  return intersection(a, gaps);
}

}  // namespace parapet::regions
