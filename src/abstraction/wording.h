// Valuations and clock conditions in the model's words.
#pragma once

#include "model/constraint.h"
#include "regions/integer_set.h"
#include "support/text.h"

namespace parapet {

/// `D=3, p=1/2`, in the order of declaration. Either point may be empty.
std::string describe_valuation(const Problem& problem, const IntegerPoint& integers, const RealPoint& reals);
std::string describe_condition(const Condition& condition, const Problem& problem);

/// A short formula in PRISM's syntax for the values that `set` stands for. It need be right only on `context`.
std::string describe_set(const Problem& problem, const IntegerSet& set, const IntegerSet& context,
                         const Monitor& monitor);

}  // namespace parapet
