// The value as an exact function of the probability parameters, by state elimination.
#pragma once

#include "checkers/target.h"

namespace parapet::search {

/// The greatest or least of some functions of the probability parameters. With none it is infinite. Those of
/// a LinearClass also read clock parameters, whose variables come after the others.
struct SolutionFunction {
  std::vector<RationalFunction> options;
  Extremum extremum = Extremum::Max;

  static SolutionFunction of(const Extended& number);

  bool is_infinite() const { return options.empty(); }
  /// Whether it has a variable beyond those of `face`.
  bool reads_clocks(const RealSet& face) const;
  /// Of one that depends on no parameter.
  Extended number() const { return is_infinite() ? Extended::infinity(Side::Upper) : Extended(at({})); }
  /// The value, if it is finite and depends on no parameter.
  std::optional<Rational> constant() const;
  /// At a point of its face.
  Rational at(const Point& point) const;
  /// Where on its face it meets the target.
  Formula where(const Target& target) const;
  /// Whether it is defined all over `face`, and equal there to `other`, which is defined there.
  bool agrees_with(const SolutionFunction& other, const RealSet& face, const Decider& decider) const;
  /// `max(p, 1-p)`
  std::string to_string(Names names) const;

  bool operator==(const SolutionFunction&) const = default;
};

/// The property's value for each root of a system. Throws Undecided at a limit.
std::vector<SolutionFunction> solution_functions(const System& system, const RealSet& face, const Decider& decider);

/// Two functions between which the value lies.
struct Enclosure {
  SolutionFunction lower;
  SolutionFunction upper;

  const SolutionFunction& on(Side side) const { return side == Side::Upper ? upper : lower; }
  bool is_exact() const { return lower == upper; }
};

}  // namespace parapet::search
