// Proofs of answers, which the program parapet-verify checks without trusting this library.
#pragma once

#include "parapet/parapet.h"

namespace parapet {

/// A query, with the options that change the meaning of its answer.
struct Invocation {
  enum class Kind { Value, Check, Synth, Optimize };
  Kind kind = Kind::Check;
  Quantifier quantifier = Quantifier::Every;  ///< For `check`.
  OptimizeOptions optimize;                   ///< For `optimize`.
};

/// The JSON text of a certificate for `result`, which is the one result that `invocation` gave for `request`. The
/// checker has accepted it, up to any steps that it leaves to a solver. Throws an Error of kind Undecided, which says
/// why, if the answer cannot be certified.
std::string certificate(const Model& model, const Request& request, const Invocation& invocation, const Result& result,
                        const Control& control = {});

/// Likewise for the one result of `pareto`.
std::string certificate(const Model& model, const Request& request, const ParetoOptions& options,
                        const ParetoResult& result, const Control& control = {});

/// Why no answer to this request can be certified, as for a sum over states. Empty if none is known. It is quick.
std::string certificate_obstacle(const Model& model, const Request& request, const Control& control = {});

}  // namespace parapet
