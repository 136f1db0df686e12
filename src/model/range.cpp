#include "model/range.h"

#include <algorithm>

namespace parapet::modelling {
namespace {

using End = std::optional<Rational>;
using Ranges = std::vector<Range>;
using Types = std::vector<Type>;

End lesser_of_both(const End& a, const End& b) { return a && b ? End(std::min(*a, *b)) : std::nullopt; }
End greater_of_both(const End& a, const End& b) { return a && b ? End(std::max(*a, *b)) : std::nullopt; }
End lesser_of_any(const End& a, const End& b) { return a && b ? lesser_of_both(a, b) : a ? a : b; }
End greater_of_any(const End& a, const End& b) { return a && b ? greater_of_both(a, b) : a ? a : b; }

Range exactly(const Rational& value) { return {value, value}; }
Range hull(const Range& a, const Range& b) {
  return {lesser_of_both(a.lower, b.lower), greater_of_both(a.upper, b.upper)};
}

Range operator+(const Range& a, const Range& b) {
  const auto sum = [](const End& x, const End& y) { return x && y ? End(*x + *y) : std::nullopt; };
  return {sum(a.lower, b.lower), sum(a.upper, b.upper)};
}

Range rounded_outwards(const Range& a) {
  return {a.lower ? End(floor(*a.lower)) : std::nullopt, a.upper ? End(ceil(*a.upper)) : std::nullopt};
}

Range reciprocal(const Range& a) {
  if (a.lower && a.lower == a.upper && *a.lower != 0) return exactly(1 / *a.lower);
  return {a.never_negative() ? End(0) : std::nullopt, a.never_positive() ? End(0) : std::nullopt};
}

Range range_of_operation(Op op, const Range& a, const Range& b) {
  switch (op) {
    case Op::Add:
      return a + b;
    case Op::Subtract:
      return a + -b;
    case Op::Multiply:
      return a * b;
    case Op::Divide:
      return a * reciprocal(b);
    case Op::Min:
      return {lesser_of_both(a.lower, b.lower), lesser_of_any(a.upper, b.upper)};
    case Op::Max:
      return {greater_of_any(a.lower, b.lower), greater_of_both(a.upper, b.upper)};
    case Op::Power:
      if (!a.never_negative()) return {};
      return {Rational(*a.lower >= 1 && b.never_negative() ? 1 : 0), std::nullopt};
    case Op::Mod:
      return b.never_negative() ? Range{Rational(0), b.upper} : Range{};
    default:
      return {};
  }
}

/// Narrows `ranges` by `linear <= slack`. False if no point is left.
bool narrow_by_bound(const Polynomial& linear, const Rational& slack, const Types& types, Ranges& ranges) {
  const std::vector<Monomial> terms = linear.monomials();
  for (const Monomial& term : terms) {
    if (term.powers.empty()) continue;
    Range room = exactly(slack);
    for (const Monomial& other : terms) {
      if (&other == &term) continue;
      room = room + exactly(-other.coefficient) * (other.powers.empty() ? exactly(1) : ranges[other.powers[0].first]);
    }
    if (!room.upper) continue;
    const Rational end = *room.upper / term.coefficient;
    Range& range = ranges[term.powers[0].first];
    const bool is_real = types[term.powers[0].first] == Type::Real;
    if (term.coefficient > 0) {
      range.upper = lesser_of_any(range.upper, is_real ? end : Rational(floor(end)));
    } else {
      range.lower = greater_of_any(range.lower, is_real ? end : Rational(ceil(end)));
    }
    if (range.lower && range.upper && *range.lower > *range.upper) return false;
  }
  return true;
}

bool narrow_by_atom(const Polynomial& linear, Relation relation, const Types& types, Ranges& ranges) {
  // An atom has whole coefficients, so a strict bound on whole numbers leaves a gap of 1.
  const bool has_real = std::ranges::any_of(linear.variables(), [&](Variable i) { return types[i] == Type::Real; });
  const Rational slack = satisfies(0, relation) || has_real ? 0 : -1;
  return (satisfies(1, relation) || narrow_by_bound(linear, slack, types, ranges)) &&
         (satisfies(-1, relation) || narrow_by_bound(-linear, slack, types, ranges));
}

bool narrow(const Formula& formula, const Types& types, Ranges& ranges) {
  if (formula.kind() == Formula::Kind::Atom)
    return narrow_by_atom(formula.polynomial(), formula.relation(), types, ranges);
  if (formula.kind() == Formula::Kind::And) {
    return std::ranges::all_of(formula.parts(), [&](const Formula& part) { return narrow(part, types, ranges); });
  }
  if (formula.kind() != Formula::Kind::Or) return formula.is_true();
  std::optional<Ranges> all;
  for (const Formula& part : formula.parts()) {
    Ranges own = ranges;
    if (!narrow(part, types, own)) continue;
    if (all) std::ranges::transform(own, *all, own.begin(), hull);
    all = std::move(own);
  }
  if (all) ranges = *all;
  return all.has_value();
}

}  // namespace

Range operator-(const Range& a) {
  return {a.upper ? End(-*a.upper) : std::nullopt, a.lower ? End(-*a.lower) : std::nullopt};
}

Range operator*(const Range& a, const Range& b) {
  if (a.lower && a.upper && b.lower && b.upper) {
    const auto [least, most] =
        std::minmax<Rational>({*a.lower * *b.lower, *a.lower * *b.upper, *a.upper * *b.lower, *a.upper * *b.upper});
    return {least, most};
  }
  if (a.never_negative() && b.never_negative()) return {Rational(*a.lower * *b.lower), std::nullopt};
  if (a.never_positive() && !a.never_negative()) return -(-a * b);
  if (b.never_positive() && !b.never_negative()) return -(a * -b);
  return {};
}

Range range_of(const Expression& number, const Program& program, const std::vector<Range>& parameters) {
  const auto of = [&](const Expression& part) { return part ? range_of(part, program, parameters) : Range{}; };
  const std::vector<Expression>& operands = number->operands;
  switch (number->op) {
    case Op::Literal:
      return exactly(number->value);
    case Op::Parameter:
      return parameters[number->index];
    case Op::StateVariable:
      return {of(program.variables[number->index].lower).lower, of(program.variables[number->index].upper).upper};
    case Op::Negate:
      return -of(operands[0]);
    case Op::Floor:
    case Op::Ceil:
    case Op::Round:
      return rounded_outwards(of(operands[0]));
    case Op::IfThenElse:
      return hull(of(operands[1]), of(operands[2]));
    default:
      if (operands.size() < 2) return {};
      Range range = of(operands[0]);
      for (std::size_t i = 1; i < operands.size(); ++i) range = range_of_operation(number->op, range, of(operands[i]));
      return range;
  }
}

std::optional<std::vector<Range>> ranges_around(const Formula& formula, const Types& types) {
  Ranges ranges(types.size());
  // A bound moves on by one variable a round, at least. Cycles such as `a<b, b<a` could go on for ever.
  for (std::size_t round = 0; round <= 2 * types.size(); ++round) {
    const Ranges before = ranges;
    if (!narrow(formula, types, ranges)) return std::nullopt;
    if (ranges == before) break;
  }
  return ranges;
}

}  // namespace parapet::modelling
