// The probability as an exact, piecewise function of the parameters.
#pragma once

#include "queries/faults.h"

namespace parapet::queries {

/// The greatest or least of some functions of the probability parameters. There is at least one.
struct ClosedForm {
  std::vector<RationalFunction> options;
  Extremum extremum = Extremum::Max;

  /// The value, if it depends on no parameter.
  std::optional<Rational> constant() const;
  /// At a point of its face.
  Rational at(const Point& point) const;
  /// Where on its face `value relation bound`, for an inequality.
  Formula compared(Relation relation, const RationalFunction& bound) const;
  /// Whether it is defined all over `face`, and equal there to `other`, which is defined there.
  bool agrees_with(const ClosedForm& other, const RealSet& face, const Decider& decider) const;
  /// `max(p, 1-p)`
  std::string to_string(Names names) const;
};

/// The property's probability in each class of a part that has Numbers or a System. Throws Undecided at a limit.
std::vector<ClosedForm> closed_forms(const Part& part, const Decider& decider);
/// Likewise, for each root of a system.
std::vector<ClosedForm> closed_forms(const System& system, const RealSet& face, const Decider& decider);

/// Well-formed valuations with one formula, which is defined at all of them.
struct Exact {
  Scope scope;
  ClosedForm value;
};

/// The mean of its value at a few points of its face. Where pieces of one face can be ranked, this ranks them.
Rational typical_value(const Exact& piece);

/// The three lists partition the scope that was asked for. No scope in them is empty. Nothing is merged.
struct Piecewise {
  std::vector<Exact> exact;  ///< Roughly the simplest valuations first.
  std::vector<Faulty> faulty;
  std::vector<Scope> open;
  std::string reason;  ///< Why some are open.
};

/// At a limit, the rest is left open: it does not throw Undecided. So is the rest of an unbounded scope, once Patience
/// ends or the pieces are too many to read. For `infinite`, see AbstractionOptions.
Piecewise piecewise_value(const Job& job, const Scope& scope, const std::vector<Variable>& infinite = {});

}  // namespace parapet::queries
