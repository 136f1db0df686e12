// The steps that all cylindrical decompositions share. Each projects curves onto a line, and cuts that line at the
// roots of the projections. Between two cuts the curves keep their number and their order.
#pragma once

#include <set>

#include "nra/cost.h"
#include "support/tuning.h"

namespace parapet::nra {

using Polynomials = std::set<Polynomial>;

/// Adds the irreducible factors that are not constant.
void add_factors(Polynomials& factors, const Polynomial& polynomial, const Monitor& monitor);

/// The ends of `side` and the roots in it of polynomials in one variable, distinct and in rising order.
std::vector<Algebraic> cuts_of(const Polynomials& polynomials, const Interval& side, const Monitor& monitor);

/// Whether resultants are quick for so many polynomials, of degree `high` in the variable that goes and `wide` in the
/// others. They cannot be interrupted.
bool can_project(std::size_t count, double wide, double high, double most_work = tuning::kMostResultantWork);

}  // namespace parapet::nra
