// The one valuation at which a system is built. Its cells keep their parameters, so it serves all around that point.
#pragma once

#include "regions/integer_set.h"
#include "verify/system.h"
#include "zones/federation.h"

namespace parapet::certify {

/// A valuation of all parameters.
struct Sample {
  IntegerPoint integers;
  RealPoint reals;

  /// In the order of a certificate's variables.
  RealPoint joined() const;
  /// The probability parameters, with a close fraction for each irrational one.
  Point rational_reals() const;
  /// Those, and then the integer ones.
  Point rational() const;
};

/// How the cells of a system treat a clock parameter.
enum class Treatment { Symbolic, Pinned, Infinite };

class Focus {
 public:
  /// With every parameter symbolic.
  explicit Focus(Sample sample);
  /// Moves each clock parameter that pushes the game's value one way only to its extreme in `part`: for an upper bound
  /// to where the value is greatest. A system for that point serves all of `part`. Nothing if no parameter moves.
  static std::optional<Focus> extreme(Sample sample, const IntegerSet& part, const Problem& problem,
                                      verify::Purpose purpose);

  const Sample& sample() const { return sample_; }
  /// The parameters that are treated in this way.
  std::vector<Variable> treated(Treatment treatment) const;

  std::int64_t value(const Term& term) const { return guide_->value(term); }
  /// The parameter less its value.
  Term offset(Variable parameter) const;
  /// Without the parameters that are not symbolic.
  Constraint pinned(Constraint constraint) const;

  Zone all_valuations(std::size_t clocks) const { return {clocks, *guide_}; }
  /// Returns whether anything is left.
  bool constrain(Zone& zone, const Constraint& constraint) const;
  /// Likewise, for a zone that is also kept as `bounds`.
  bool constrain(Conjunction& bounds, Zone& zone, const Constraint& constraint) const;
  /// Zones whose union is the part of `zone` in which `predicate` holds, once it is pinned.
  Federation where(Zone zone, const Predicate& predicate) const;
  /// Its value, if it has the same all over `zone`, which is not empty.
  std::optional<bool> value_on(const Zone& zone, const Constraint& constraint) const;

  /// Likewise, as far as its atoms show, each after `view`. If they do not, `open` becomes one that is to blame.
  template <class View>
  std::optional<bool> value_on(const Zone& zone, const Predicate& predicate, const View& view,
                               std::optional<Constraint>& open) const {
    using Kind = Predicate::Kind;
    if (predicate.kind == Kind::Atom) {
      Constraint seen = view(predicate.atom);
      const std::optional<bool> result = value_on(zone, seen);
      if (!result) open = std::move(seen);
      return result;
    }
    const bool decisive = predicate.kind == Kind::Any;
    std::optional<Constraint> first;
    for (const Predicate& part : predicate.parts) {
      std::optional<Constraint> of_part;
      if (value_on(zone, part, view, of_part) == decisive) return decisive;
      if (!first) first = std::move(of_part);
    }
    if (!first) return !decisive;
    open = std::move(first);
    return std::nullopt;
  }

  /// The constraints of `conjunction` that the others do not imply.
  Conjunction reduced(Conjunction conjunction, std::size_t clocks) const;

 private:
  Sample sample_;
  std::vector<Treatment> treatments_;
  std::shared_ptr<Guide> guide_;
};

}  // namespace parapet::certify
