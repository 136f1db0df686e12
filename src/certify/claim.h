// From a result to the claim that a certificate makes.
#pragma once

#include "certify/points.h"
#include "parapet/certificate.h"

namespace parapet::certify {

/// The question alone: the claim without its verdict and result.
verify::Claim question_of(const Document& document, const Request& request, const Invocation& invocation,
                          const Result& result, const Monitor& monitor);
verify::Claim question_of(const Document& document, const Request& request, const ParetoOptions& options,
                          const Monitor& monitor);

/// Adds the verdict and the result. Throws Undecided if the answer is not complete.
void add_answer(verify::Claim& claim, const verify::Task& task, const Invocation& invocation, const Result& result,
                PointValues& points, const Monitor& monitor);
void add_answer(verify::Claim& claim, const ParetoResult& result);

}  // namespace parapet::certify
