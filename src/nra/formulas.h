// Taking formulas apart, and putting them together.
#pragma once

#include "logic/formula.h"

namespace parapet::nra {

/// The parts of a conjunction. Any other formula is its own only part.
std::vector<Formula> conjuncts(const Formula& formula);
/// The distinct atoms.
std::vector<Formula> atoms_of(const Formula& formula);
bool mentions(const Formula& formula, Variable variable);
/// The greatest total degree of an atom.
unsigned degree_of(const Formula& formula);
/// The number of terms in all atoms.
std::size_t length_of(const Formula& formula);
/// A conjunction or a disjunction.
Formula compound(Formula::Kind kind, const std::vector<Formula>& parts);

/// Whether the relation holds of 0, so that its atom is a closed set.
bool is_weak(Relation relation);
/// `<` for `<=` and `>` for `>=`. The relation is not `=`.
Relation strict(Relation relation);

/// Has the sign of `polynomial` where `slope * variable + offset` is 0, if the slope is positive.
Polynomial at_root(const Polynomial& polynomial, Variable variable, const Polynomial& slope, const Polynomial& offset);

/// An equivalent formula in which atoms on one polynomial are merged, and settle those that are nested below them.
Formula with_atoms_merged(const Formula& formula);

}  // namespace parapet::nra
