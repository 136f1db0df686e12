// The question of a claim, read, and the formulas and valuations that a certificate states over its parameters.
#pragma once

#include "model/symbolic.h"
#include "verify/certificate.h"

namespace parapet::verify {

/// Variable i is probability parameter i. The integer parameters come after those.
struct Task {
  Task(const Claim& claim, const Monitor& monitor);

  Variable variable(const std::string& name) const;
  /// Where a condition is defined and true.
  Formula condition(const std::string& text) const;
  /// The functions that a formula equals, each with where it does.
  std::vector<modelling::Quotient> cases(const std::string& text) const;
  Algebraic number(const Coordinate& coordinate, Variable variable) const;
  /// `point`, with the coordinates that `valuation` gives. It must give just those of `variables`.
  RealPoint placed(const Valuation& valuation, const std::vector<Variable>& variables, RealPoint point = {}) const;
  bool in_region(const RealPoint& point) const { return (inside(problem->real_box) & region).holds_at(point); }

  std::shared_ptr<const Problem> problem;
  std::string property;   ///< As it was read.
  std::string command;    ///< With only those options that have no argument.
  std::string objective;  ///< Empty if there is none.
  std::vector<std::string> names;
  modelling::Symbols symbols;
  Formula region;  ///< Beyond the problem's box.
  std::vector<Variable> all;
  std::vector<Variable> forall;     ///< The parameters of `--forall`.
  std::vector<Variable> remaining;  ///< The others.
};

bool names_any(const std::vector<Variable>& named, const std::vector<Variable>& variables);
/// Holds just where the `variables` are as in `point`.
Formula agreeing(const RealPoint& point, const std::vector<Variable>& variables);

}  // namespace parapet::verify
