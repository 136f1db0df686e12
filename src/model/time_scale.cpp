#include "model/time_scale.h"

#include "model/constraint.h"

namespace parapet::modelling {
namespace {

/// A divisor or exponent that varies is allowed for only if that keeps the unit of time coarse.
constexpr long kGreatestVaryingDenominator = 1L << 20U;
constexpr long kGreatestVaryingExponent = 20;

std::optional<Integer> if_moderate(const Integer& denominator) {
  return denominator <= kGreatestVaryingDenominator ? std::optional(denominator) : std::nullopt;
}

std::optional<Integer> denominator_of_power(const Expression& base, const Range& exponent, const Program& program,
                                            const std::vector<Range>& ranges) {
  Integer result = 1;
  for (const auto& [factor, most] : {std::pair(common_denominator(base, program, ranges), exponent.upper),
                                     std::pair(common_numerator(base, program, ranges), (-exponent).upper)}) {
    if (factor == 1 || (most && *most <= 0)) continue;
    if (!factor || !most || *most > kGreatestVaryingExponent) return std::nullopt;
    result *= power(*factor, ceil(*most).get_si()).get_num();
  }
  return if_moderate(result);
}

/// Where a part has no evident denominator, those of the other parts of a sum still count.
void include_denominators(const Expression& number, const Program& program, const std::vector<Range>& ranges,
                          Integer& scale) {
  if (const std::optional<Integer> own = common_denominator(number, program, ranges)) {
    scale = lcm(scale, *own);
  } else if (number->op == Op::Add || number->op == Op::Subtract || number->op == Op::IfThenElse) {
    for (const Expression& operand : number->operands) include_denominators(operand, program, ranges, scale);
  }
}

}  // namespace

std::optional<Integer> common_numerator(const Expression& number, const Program& program,
                                        const std::vector<Range>& ranges) {
  if (number->op == Op::Literal) return number->value == 0 ? Integer(1) : Integer(abs(number->value.get_num()));
  if (number->op == Op::Power && number->operands[1]->type == Type::Int) {
    return denominator_of_power(number->operands[0], -range_of(number->operands[1], program, ranges), program, ranges);
  }
  const std::optional<Integer> denominator = common_denominator(number, program, ranges);
  const Range range = range_of(number, program, ranges);
  if (!denominator || !range.lower || !range.upper) return std::nullopt;
  const Rational greatest = std::max<Rational>(-*range.lower, *range.upper) * *denominator;
  Integer multiple = 1;
  for (Integer value = 2; value <= greatest && if_moderate(multiple); ++value) multiple = lcm(multiple, value);
  return if_moderate(multiple);
}

std::optional<Integer> common_denominator(const Expression& number, const Program& program,
                                          const std::vector<Range>& ranges) {
  const std::vector<Expression>& operands = number->operands;
  if (number->op == Op::Literal) return number->value.get_den();
  if (number->type == Type::Int || number->type == Type::Bool || operands.empty()) return 1;
  if (number->op == Op::Power && operands[1]->type == Type::Int) {
    return denominator_of_power(operands[0], range_of(operands[1], program, ranges), program, ranges);
  }
  if (number->op == Op::Power || number->op == Op::Log) return std::nullopt;
  Integer result = 1;
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const bool divides = number->op == Op::Divide && i == 1;
    const std::optional<Integer> own = (divides ? common_numerator : common_denominator)(operands[i], program, ranges);
    if (!own) return std::nullopt;
    result = divides || number->op == Op::Multiply ? Integer(result * *own) : Integer(lcm(result, *own));
  }
  return result;
}

std::int64_t find_time_scale(const Sites& sites, const Program& program, const std::vector<Range>& ranges) {
  Integer scale = 1;
  for (const Expression& duration : sites.durations) {
    include_denominators(duration, program, ranges, scale);
    if (scale < kLimitOfTerms) continue;
    throw InputError("clock bounds and deadlines with a common denominator of 2^48 or more are not supported",
                     duration->span);
  }
  return scale.get_si();
}

}  // namespace parapet::modelling
