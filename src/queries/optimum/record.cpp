#include "queries/optimum/record.h"

namespace parapet::queries {
namespace {

const Rational kEndless = power(2, 4096);

int awkwardness(const Scored& scored) {
  return (scored.infinite.empty() ? 0 : 2) + (rational_point(scored.valuation.reals) ? 0 : 1);
}

}  // namespace

Rational Aim::advanced(const Rational& value, const Rational& distance) const {
  return side == Side::Upper ? Rational(value + distance) : Rational(value - distance);
}

Target Aim::beyond(const Rational& level) const {
  return {side == Side::Upper ? Relation::Greater : Relation::Less, level};
}

Target Aim::reaching(const Rational& level) const {
  return {side == Side::Upper ? Relation::AtLeast : Relation::AtMost, level};
}

Rational Aim::endless() const { return advanced(0, kEndless); }

Rational simplest_from(const Rational& a, const Rational& b) { return simplest_in({std::min(a, b), std::max(a, b)}); }

void Record::offer(Scored scored) {
  const bool is_better = !best || beats(scored.value, best->value) ||
                         (scored.value == best->value && awkwardness(scored) < awkwardness(*best));
  if (!is_better) return;
  best = std::move(scored);
  report();
}

bool Record::closes(const Rational& bound) const {
  return !beats(bound, best ? advanced(best->value, tolerance) : hopeless());
}

bool Record::excludes(const Rational& bound) const { return best ? beats(best->value, bound) : bound == hopeless(); }

}  // namespace parapet::queries
