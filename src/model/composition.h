#pragma once

#include "model/moves.h"
#include "model/outcomes.h"

namespace parapet::modelling {

/// The modules of a program in parallel: all that it takes to compute the edges of a location from its values. Its ids
/// also count intermediate results.
struct Composition {
  Composition(const Instance& instance, const Layout& layout, const Monitor& monitor)
      : conditions(monitor),
        moves(instance, conditions, monitor),
        outcomes(instance, layout, weights, resets, monitor) {}
  Composition(const Composition&) = delete;

  Conditions conditions;
  Weights weights;
  ResetSets resets;
  MoveFinder moves;
  OutcomeFinder outcomes;
};

}  // namespace parapet::modelling
