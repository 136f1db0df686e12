// Bounds of second order on a box, and the parameters in which the value is monotone there.
//
// Lifting lets each state pick its own corner, so it errs in proportion to the width of the box even where the value
// is flat, and a smooth optimum needs very many boxes. Here each state gets a Taylor model (Berz and Makino) instead:
// a plane through its value at the centre, and a number by which it may be off. The planes are guessed in floats. By
// how much one step of a choice misses them, its *residual*, is enclosed by interval arithmetic, and is of second
// order. The numbers are bounds on the expected sum of the residuals. Then the Bellman operator does not raise plane
// plus number at any point of the face, so that is a bound, however poor the guess was.
#pragma once

#include "pmdp/gradient.h"
#include "pmdp/orientation.h"

namespace parapet::mdp {

/// For one thread. It speaks of the value of the root at the points of the box that are in the pMDP's face.
class Expansion {
 public:
  Expansion(const FloatPmdp& pmdp, const Box& box, const Monitor& monitor);

  /// Nothing if a weight has no bound on the box, a cycle is too slow, or the planes would take too much memory.
  std::optional<Rational> bound(Side side);

  /// Whether it is proved that the value never falls as `variable` moves towards `end`, along each line that stays in
  /// the face.
  bool rises_towards(Variable variable, Side end);

 private:
  /// A derivative on the box, times the box's radius along that axis.
  struct Partial {
    std::size_t axis;
    Range range;
  };
  struct Weight {
    Range at_centre;
    Range on_box;
    std::vector<Partial> partials;
  };
  enum class Scheduler { Maximises, Minimises };

  bool enclose_weights(const std::vector<Range>& centre, const std::vector<Range>& sides);
  bool guess_planes(const FloatPoint& centre);
  void enclose_residuals(std::uint32_t state);
  double mean(std::uint32_t choice, const std::vector<double>& numbers) const;
  std::optional<std::vector<double>> expected_sum(const std::vector<double>& earnings, Scheduler scheduler) const;
  const std::optional<std::vector<double>>& errors(Side side);
  const double* plane(std::uint32_t state) const { return &planes_[state * (axes_.size() + 1)]; }

  const FloatPmdp& pmdp_;
  const Monitor& monitor_;
  std::vector<Variable> axes_;  ///< The parameters that vary. Each is scaled so that it runs from -1 to 1.
  std::vector<double> radii_;
  std::vector<Weight> weights_;
  std::vector<double> planes_;    ///< For each state its slope along each axis, and then its height at the centre.
  std::vector<Range> residuals_;  ///< For each choice. Empty if there are none to be had.
  std::vector<Range> drifts_;     ///< For each choice and axis: its derivative, if the states were worth their planes.
  std::array<std::optional<std::optional<std::vector<double>>>, 2> errors_;  ///< By side, once they are asked for.
};

}  // namespace parapet::mdp
