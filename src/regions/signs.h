// Rewrites formulas by what a box tells of the signs of polynomials.
#pragma once

#include "regions/real_set.h"

namespace parapet::regions {

/// Encloses the values on `box`, unless that is too much work. If an end is 0, the polynomial is 0 in the interior of
/// the box only if it is 0 throughout.
std::optional<Interval> enclosure(const Polynomial& polynomial, const Box& box);

/// The atom `weight * rest relation 0`, for a weight that is never negative and vanishes just on `zeros`. `signed_rest`
/// is `rest relation 0`.
Formula weighted(const Formula& zeros, const Formula& signed_rest, Relation relation);

/// Has no factors if the polynomial is irreducible, or too long to factor.
Factorisation proper_factors(const Polynomial& polynomial);

/// Agrees with `formula` on `box`. An atom whose polynomial keeps its sign becomes a constant, or names faces.
Formula settled(const Formula& formula, const Box& box, const Monitor& monitor);
/// Like `settled`, factor by factor.
Formula factored(const Formula& formula, const Box& box, const Monitor& monitor);

/// The same set, factored on a box that is as small as its bounds make it. No variable of one value occurs.
RealSet normalised(RealSet set, const Monitor& monitor);

}  // namespace parapet::regions
