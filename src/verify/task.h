// The question of a claim, read, and the formulas and valuations that a certificate states over its parameters.
#pragma once

#include "language/command/words.h"
#include "model/symbolic.h"
#include "verify/bounds.h"

namespace parapet::verify {

/// What `optimize` or `pareto` seeks: the value of a parameter, or else that of a part.
struct Objective {
  bool is_maximized = true;
  std::optional<Variable> parameter;
  std::size_t part = 0;
};

/// Variable i is probability parameter i. The integer parameters come after those. A real clock parameter is a
/// numerator, over a denominator that is the last variable. So formulas are homogeneous in these, and a point may have
/// their values as numerators over the denominator 1.
struct Task {
  Task(const Claim& claim, const Monitor& monitor);

  Variable variable(const std::string& name) const;
  bool is_real_clock(Variable variable) const;
  /// The same function or condition, where the argument speaks of the values of real clock parameters.
  RationalFunction over_numerators(const Polynomial& polynomial) const;
  Formula over_numerators(const Formula& formula) const;
  /// Where a condition is defined and true.
  Formula condition(const std::string& text) const;
  /// The functions that a formula equals, each with where it does.
  std::vector<modelling::Quotient> cases(const std::string& text) const;
  Algebraic number(const Coordinate& coordinate, Variable variable) const;
  /// `point`, with the coordinates that `valuation` gives. It must give just those of `variables`, and be in the
  /// region.
  RealPoint placed(const Valuation& valuation, const std::vector<Variable>& variables, RealPoint point = {}) const;
  /// Holds just where the `variables` are as in `point`.
  Formula agreeing(const RealPoint& point, const std::vector<Variable>& variables) const;

  /// One for each P or R in the property, the objectives and `--subject-to`, in this order. All have the same region.
  std::vector<std::shared_ptr<const Problem>> parts;
  std::shared_ptr<const Problem> problem;  ///< The first of them.
  std::string property;                    ///< As it was read.
  std::string command;                     ///< Its name, with `--exists` if it has that.
  Test requirement;                        ///< All thresholds that a valuation must meet.
  std::vector<Objective> objectives;
  std::vector<std::string> names;
  std::vector<OpenConstant> declared;  ///< What a formula may name.
  modelling::Symbols symbols;
  Formula region;                   ///< Beyond the problem's box.
  std::vector<Variable> all;        ///< But the denominator.
  std::vector<Variable> forall;     ///< The parameters of `--forall`.
  std::vector<Variable> remaining;  ///< The others.
};

bool names_any(const std::vector<Variable>& named, const std::vector<Variable>& variables);
/// The formulas whose conjunction it is.
std::vector<Formula> conjuncts_of(const Formula& formula);
/// The document's declarations, and then each of its properties that the claim's question uses by name.
std::string declarations_for(const Claim& claim, const Document& document, const Monitor& monitor);
/// Whether an objective of `pareto` is a parameter, and no property.
bool is_parameter_name(const std::string& objective, const Document& document);

}  // namespace parapet::verify
