// Numbers and proved bounds as decimals. No digit is written that the bounds do not prove.
#pragma once

#include "arith/decimal.h"
#include "parapet/result.h"

namespace parapet::report {

constexpr int kDigitsShown = 10;

Rational exact(const Number& number);
/// The longest decimal of at most `digits` digits to which all numbers within the bounds round. Empty if there is none.
std::string common_decimal(const Bounds& bounds, int digits);

/// `3`, `7/8 = 0.875` or `1/3 ~ 0.3333333333`. Of a fraction too long to read, the decimal and the size.
std::string readable(const Number& number);
/// `~ 0.3333333333` if the bounds prove all those digits, and else `between 0.33329 and 0.33341`, rounded outwards.
std::string readable(const Bounds& bounds);
/// The value or its bounds. Empty if there is neither.
std::string readable(const PartValue& part);
/// `~ 3.448e-9`, if all numbers within the bounds round to that. Else empty.
std::string rounded_alike(const Bounds& bounds, int digits);
/// A short fraction as it is. A longer one as a decimal that is rounded outwards, and so is still a bound.
std::string readable_bound(const Number& bound, Round outwards);

}  // namespace parapet::report
