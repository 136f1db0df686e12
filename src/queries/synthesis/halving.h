// How boxes are split.
#pragma once

#include "arith/polynomial.h"

namespace parapet::queries {

struct Width {
  Variable variable = 0;
  double share = 0;  ///< Of the whole's side. It is 0 if there is nothing to split.
};

/// The one of `variables` in which `box` spans the greatest share of `whole`.
Width greatest_width(const Box& box, const Box& whole, const std::vector<Variable>& variables);

/// Cuts at a short fraction near the middle, which depends on that side alone, so that neighbours can be merged again.
std::pair<Box, Box> halves_of(const Box& box, Variable variable);

}  // namespace parapet::queries
