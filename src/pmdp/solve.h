// Values at one valuation.
#pragma once

#include "pmdp/pmdp.h"
#include "support/monitor.h"

namespace parapet {

/// For each state one of its choices, counted across the pMDP, or `kNoChoice` for one that has none, or
/// whose probability is 0.
using Policy = std::vector<std::uint32_t>;
constexpr std::uint32_t kNoChoice = UINT32_MAX;

struct Optimal {
  std::vector<Rational> values;  ///< Of every state.
  Policy policy;                 ///< It attains the values, so it never circles in an end component.
};

/// The exact values at `point`, where the weights are defined and not negative. A weight may vanish there.
Optimal solve(const Pmdp& pmdp, const Point& point, const Monitor& monitor);

/// Likewise the values of the roots alone, in far less memory.
std::vector<Rational> root_values(const Pmdp& pmdp, const Point& point, const Monitor& monitor);

/// A guess at the values of the roots, in floats.
std::vector<double> estimate(const Pmdp& pmdp, const Point& point, const Monitor& monitor);

}  // namespace parapet
