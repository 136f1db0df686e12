// The sweep over the layers of time, in floats or in fractions.
#pragma once

#include "abstraction/evaluator.h"
#include "abstraction/finite/layers.h"

namespace parapet::finite {

/// It gives ever better bounds long before its end, by extrapolation.
std::unique_ptr<Computation> rounded_sweep(const Layers& layers, const Box& box, Orientation orientation, Floats floats,
                                           const Monitor& monitor);

/// It gives up once a denominator has more than `most_bits`.
std::unique_ptr<Computation> exact_sweep(const Layers& layers, std::size_t most_bits);

}  // namespace parapet::finite
