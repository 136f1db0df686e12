// Faces of the region: sets of probability valuations on which the automaton's graph is fixed.
#pragma once

#include "model/automaton.h"
#include "nra/real_set.h"

namespace parapet {

/// Answers questions about weights with one answer for all its valuations. Where they would differ it first shrinks to
/// those with the usual answer, and keeps the others for a later run. So only weights that matter split the region.
class Face {
 public:
  /// `set` is not empty.
  Face(RealSet set, const Automaton& automaton, Decider decider);

  const RealSet& set() const { return set_; }
  /// What it has shrunk away from: disjoint sets, none empty.
  const std::vector<RealSet>& split_off() const { return split_off_; }
  const Decider& decider() const { return decider_; }

  bool is_valid(ValidityId id);
  /// For a weight of a valid edge.
  bool vanishes(WeightId id);
  /// A weight of a valid edge, with the values put in of the parameters that have just one.
  RationalFunction weight(WeightId id) const;

 private:
  enum class Known : std::uint8_t { Nothing, Yes, No };

  bool holds(const Formula& formula);
  bool is_never_zero(const Polynomial& polynomial);

  RealSet set_;
  const Automaton& automaton_;
  Decider decider_;
  std::vector<RealSet> split_off_;
  std::vector<Known> valid_;
  std::vector<Known> vanishes_;
  std::vector<Polynomial> nonzero_factors_;
};

/// The set that holds only `point`.
RealSet only_point(const Point& point);

}  // namespace parapet
