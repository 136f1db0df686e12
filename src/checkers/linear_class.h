// A class of clock valuations on which an expected reward depends on the clock parameters. Under each scheduler it is
// linear in them, so one solution function over both kinds of parameter serves a range of any size.
#pragma once

#include "checkers/context.h"
#include "checkers/solution_function.h"

namespace parapet::search {

/// For one thread at a time. Its methods throw Undecided at the limits of the context.
class LinearClass {
 public:
  static bool is_one(const Part& part);
  explicit LinearClass(Part part);

  const Region& region() const { return region_; }
  /// About what it would take to go through its valuations one by one. More is not worth spending on it as a whole.
  Ticks work_by_valuations() const;
  /// The value, by one function if that takes no more than `work_by_valuations`, and else by one for each valuation.
  std::vector<std::pair<IntegerSet, SolutionFunction>> pieces(const Context& context);

  /// A valuation of the class whose value meets the target, with small clock values. Nothing if there is none.
  std::optional<Valuation> find(const Context& context, const Target& target);
  /// The value at a valuation of the class whose probabilities are rational.
  Rational value(const Context& context, const IntegerPoint& integers, Point point);
  /// A parameter along which, from that valuation on, the class has no end and the value no bound.
  std::optional<Variable> endless_rise(const Context& context, const IntegerPoint& integers, const Point& point);

  struct Division {
    /// Clock valuations, each with the points of the face at which they meet the target. If all probability
    /// parameters are uncontrolled, a valuation that fails at some point may be said to fail at all.
    std::vector<std::pair<IntegerSet, Formula>> judged;
    /// Where each valuation has a border of its own they may never end, so after a while these are left.
    std::vector<IntegerSet> rest;
  };
  Division divide(const Context& context, const Target& target);

 private:
  class Relaxation;

  const SolutionFunction& function(const Context& context);
  SolutionFunction function_on(const Context& context, const IntegerSet& integers) const;
  Formula meeting(const Context& context, const Target& target);
  /// The set of a formula that is linear, and reads no probability parameter.
  std::optional<IntegerSet> as_integer_set(const Formula& formula) const;
  Formula at(Formula formula, const IntegerPoint& integers) const;
  /// If all probability parameters are uncontrolled: the valuations of `set` that fail where its simplest one does.
  std::optional<IntegerSet> refuted(const Context& context, Formula meets, const IntegerSet& set) const;
  /// The lower part and the upper one. Nothing if the payments tell no two valuations of `set` apart.
  std::optional<std::pair<IntegerSet, IntegerSet>> halves(const IntegerSet& set) const;

  Region region_;
  System system_;
  std::vector<Variable> read_;  ///< The positions in Problem::integers of the parameters in the payments.
  std::optional<SolutionFunction> function_;
};

}  // namespace parapet::search
