// Rewrites formulas by what a box tells of the signs of polynomials.
#pragma once

#include "nra/real_set.h"

namespace parapet::nra {

/// Encloses the values on `box` by the Bernstein coefficients, unless they are too many. If an end is 0, the polynomial
/// is 0 in the interior of the box only if it is 0 throughout.
std::optional<Interval> enclosure(const Polynomial& polynomial, const Box& box);

/// The atom `weight * rest relation 0`, for a weight that is never negative and vanishes just on `zeros`. `signed_rest`
/// is `rest relation 0`.
Formula weighted(const Formula& zeros, const Formula& signed_rest, Relation relation);

/// Has no factors if the polynomial is irreducible, or too long to factor.
Factorisation proper_factors(const Polynomial& polynomial, const Monitor& monitor);

/// A formula that agrees with `formula` on `box`. An atom whose polynomial keeps its sign there becomes a constant, or
/// a condition on the faces of the box where the polynomial vanishes.
Formula settled(const Formula& formula, const Box& box, const Monitor& monitor);
/// Like `settled`, factor by factor.
Formula factored(const Formula& formula, const Box& box, const Monitor& monitor);

/// The same set in the form that the methods of this folder need: the box is as small as the bounds on single
/// variables make it, the condition is `factored` on it, and no variable occurs that the box fixes.
RealSet normalised(RealSet set, const Monitor& monitor);

}  // namespace parapet::nra
