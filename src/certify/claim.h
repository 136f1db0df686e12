// From a result to the claim that a certificate makes.
#pragma once

#include "abstraction/abstraction.h"
#include "parapet/certificate.h"
#include "verify/goals.h"

namespace parapet::certify {

/// The question alone: the claim without its verdict and result.
verify::Claim question_of(const Document& document, const Request& request, const Invocation& invocation,
                          const Result& result);

/// Adds the verdict and the result. Throws Undecided if the answer is not complete.
void add_answer(verify::Claim& claim, const verify::Task& task, const Invocation& invocation, const Result& result,
                Automata& automata, const Monitor& monitor);

}  // namespace parapet::certify
