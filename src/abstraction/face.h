// Faces of the region: sets of probability valuations on which one graph of the automaton gives the value.
#pragma once

#include <map>

#include "model/automaton.h"
#include "nra/real_set.h"

namespace parapet {

/// Whether valuations are told apart by the weights that vanish at them.
enum class Faces {
  Listed,  ///< Always. Each weight of a graph is then positive all over its face, and n parameters make 3^n faces.
  Merged,  ///< Only where the full graph would give a wrong answer. See traps.h.
};

/// Merged, unless the region has so few parameters that its faces cost little.
Faces faces_for(const RealSet& region);

/// Answers questions about weights with one answer for all its valuations. Where they would differ it first shrinks to
/// those with the usual answer, and keeps the others for a later run. So only weights that matter split the region.
///
/// If faces are merged, a graph may have branches that vanish at some of the valuations. There are always *generic*
/// valuations, at which none does, and the face never shrinks away from all of those. So no answer is ever taken back.
class Face {
 public:
  /// `set` is not empty. The faces of a property that asks about the graph itself are always listed.
  Face(RealSet set, const Automaton& automaton, Decider decider, Faces faces = Faces::Listed);

  const RealSet& set() const { return set_; }
  /// The generic valuations.
  RealSet generic() const;
  /// What it has shrunk away from: disjoint sets, none empty.
  const std::vector<RealSet>& split_off() const { return split_off_; }
  const Decider& decider() const { return decider_; }

  bool is_valid(ValidityId id);
  /// For a weight of a valid edge: true if it is zero all over the face, and false if it is nowhere.
  bool vanishes(WeightId id);
  bool vanishes(const RationalFunction& weight);
  /// Whether a graph leaves out the branches of this weight, since it is zero all over the face. Unlike `vanishes`, it
  /// lets a merged face keep the valuations at which the weight is zero, if there are others.
  bool omits(WeightId id);
  bool omits(const RationalFunction& weight);

  /// False if no weight that has not been omitted is zero anywhere.
  bool has_vanishing_weights() const { return !kept_factors_.empty(); }
  /// Whether a sum of products of such weights is zero at some valuation. It does not shrink the face.
  bool has_zero(const RationalFunction& function);
  /// Shrinks to the generic valuations.
  void make_generic();

  /// A weight of a valid edge, with the values put in of the parameters that have just one.
  RationalFunction weight(WeightId id) const;

 private:
  enum class Known : std::uint8_t { Nothing, Yes, No, NotEverywhere };

  Formula with_fixed_values(const Formula& formula) const;
  bool holds_at_generic_valuation(const Formula& formula);
  bool holds(const Formula& formula);
  bool has_one_sign(const Polynomial& polynomial) const;
  Known& knowledge_of(WeightId id);

  RealSet set_;
  const Automaton& automaton_;
  Decider decider_;
  Faces faces_;
  std::vector<RealSet> split_off_;
  std::vector<Known> valid_;
  std::vector<Known> vanishes_;
  std::vector<Polynomial> nonzero_factors_;
  std::vector<Polynomial> kept_factors_;  ///< Of weights: they may have zeros, but none at a generic valuation.
  std::optional<Point> generic_point_;    ///< One such valuation, which spares most decisions.
  std::map<Polynomial, bool> has_zero_;
};

/// The set that holds only `point`.
RealSet only_point(const Point& point);

}  // namespace parapet
