// The Boolean structure of a condition as a formula, with the caller's own reading of what stands under it.
#pragma once

#include "language/expression.h"
#include "logic/formula.h"

namespace parapet::modelling {

/// Where a condition is true, and where it is false. Elsewhere it has no value.
struct Sides {
  Formula holds;
  Formula fails;
};

/// Gives nothing to have a connective taken apart.
using ReadCondition = std::function<std::optional<Sides>(const Expression&)>;

/// Whether the operator of `condition` joins Booleans.
bool is_connective(const Expression& condition);
/// `read` is asked about `condition`, and about the operands of each connective that it leaves. Connectives are lazy.
Sides by_connectives(const Expression& condition, const ReadCondition& read);

}  // namespace parapet::modelling
