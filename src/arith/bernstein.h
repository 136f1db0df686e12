#pragma once

#include "arith/polynomial.h"

namespace parapet {

/// The least and greatest Bernstein coefficient of `polynomial` on `box`. They enclose its range there, and are its
/// range if it is multi-affine. Nothing if there would be more than `most_coefficients`.
std::optional<Interval> bernstein_range(const Polynomial& polynomial, const Box& box,
                                        std::size_t most_coefficients = 1U << 20U);

/// How often the Bernstein coefficients on `interval` change sign, for a polynomial in variable 0. By Descartes' rule
/// this exceeds the number of roots strictly inside by an even number.
std::size_t bernstein_sign_changes(const Polynomial& polynomial, const Interval& interval);

}  // namespace parapet
