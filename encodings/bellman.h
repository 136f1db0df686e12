// A pMDP, a face and a threshold as one sentence of nonlinear real arithmetic.
#pragma once

#include "logic/smtlib.h"
#include "pmdp/pmdp.h"
#include "support/monitor.h"

namespace parapet {

/// A formula that can be satisfied at just those valuations of the face where `value relation bound`, for the value of
/// the first root. `relation` is an inequality, and `bound` is defined on the face. The parameters are the first
/// variables of `sentence`; a variable for each state that is left after `reduce` is added to its names. The caller
/// asserts the formula, with the face.
Formula encode_threshold(const Pmdp& whole, Relation relation, const RationalFunction& bound, Sentence& sentence,
                         const Monitor& monitor);

}  // namespace parapet
