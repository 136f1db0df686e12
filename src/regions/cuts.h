// The parts that all cylindrical decompositions share.
#pragma once

#include <set>

#include "arith/algebraic.h"
#include "support/monitor.h"

namespace parapet::regions {

using Polynomials = std::set<Polynomial>;

constexpr double kMostResultantWork = 4096;

/// Adds the irreducible factors that are not constant.
void add_factors(Polynomials& factors, const Polynomial& polynomial);

/// The ends of `side` and the roots in it of polynomials in one variable, distinct and in rising order.
std::vector<Algebraic> cuts_of(const Polynomials& polynomials, const Interval& side, const Monitor& monitor);

/// Whether resultants are quick for so many polynomials, of degree `high` in the variable that goes and `wide` in the
/// others. They cannot be interrupted.
bool can_project(std::size_t count, double wide, double high, double most_work = kMostResultantWork);

}  // namespace parapet::regions
