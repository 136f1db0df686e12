// What all parts of a search share: the problem, the user's choice of methods, and the limits.
#pragma once

#include <algorithm>

#include "checkers/target.h"
#include "parapet/parapet.h"
#include "support/portfolio.h"

namespace parapet::search {

/// A set of valuations: the product of a set over the integer parameters and a *face* over the probability parameters.
using Region = Scope;

struct Valuation {
  IntegerPoint integers;
  RealPoint reals;
};

/// Some of a problem's parameters, as rising positions in Problem::integers and Problem::reals.
struct ParameterGroup {
  std::vector<Variable> integers;
  std::vector<Variable> reals;

  bool empty() const { return integers.empty() && reals.empty(); }
  bool has_integer(Variable variable) const { return std::ranges::count(integers, variable) != 0; }
  bool has_real(Variable variable) const { return std::ranges::count(reals, variable) != 0; }
  /// `valuation`, with the parameters of this group as in `source`.
  Valuation copied(const Valuation& source, Valuation valuation) const;
};

/// Rational values for some parameters, of which the worst counts: the value of a valuation is its worst in these
/// cases. The other coordinates of a case mean nothing. By default there is one case, which changes nothing.
struct Scenarios {
  ParameterGroup group;
  std::vector<Valuation> cases = {{}};
};

/// Whether the value may depend on the clock parameters within a class, as an expected time does. See LinearClass.
enum class Classes { Constant, MayBeLinear };

/// Copies are cheap. Each thread works with its own, which `parallel_batch` hands out as a monitor.
struct Context {
  std::shared_ptr<const Problem> problem;
  Region region;          ///< The one that is asked about. It is not empty.
  ParameterGroup forall;  ///< The uncontrolled parameters. No item of the region mixes them with the others.
  EngineKind engine = EngineKind::Auto;
  Method method = Method::Auto;
  Decider decider;
  std::shared_ptr<std::vector<Automata>> automata_of_workers;
  /// Whether to note which parameters are eliminated. That means something only if the target is the user's own.
  bool explains_eliminations = false;

  const Monitor& monitor() const { return decider.monitor(); }
  Automata& automata() const { return automata_of_workers->at(monitor().worker()); }
  /// The equations that a solver gets are those of `export`, face by face.
  Faces faces() const { return method == Method::Smt ? Faces::Listed : faces_for(region.reals); }
  /// The parameters outside `forall`.
  ParameterGroup controlled() const;

  Context under(Monitor other) const;
  Context with_region(Region other) const;
  /// With the property of `subject`, which has the same parameters.
  Context about(const Context& subject) const;
  /// For one of the last steps of an answer: see Monitor::with_grace_period.
  Context with_grace_period(double seconds) const { return under(monitor().with_grace_period(seconds)); }
  /// Makes a method for a portfolio of `work`, which is done if it returns.
  Portfolio::Method as_method(std::function<void(const Context&)> work) const;
  /// Runs `work`, which only improves an answer, for up to `ticks`. Says whether it has ended, and throws no Undecided.
  bool attempt(Ticks ticks, const std::function<void(const Context&)>& work) const;
  /// The ticks to spare for such a step. They grow with the work so far.
  Ticks spare_work() const;

  /// The parts of `part`, with a reduced pMDP or numbers for each, or the plain equations under Method::Smt.
  Abstraction abstraction(const Region& part, const Accuracy& accuracy, const std::vector<Variable>& infinite = {},
                          Classes classes = Classes::Constant) const;
  /// The value at one valuation, straight from an engine, or why it has none.
  std::variant<ValueBounds, Fault> value_at(const IntegerPoint& integers, const Point& reals, const Accuracy& accuracy,
                                            const std::function<void(const Interval&)>& on_bounds = {}) const;
};

/// Bounds on all values that the property can have. The search assumes no others.
ValueBounds value_range(const Problem& problem);
/// Bounds on the values that one of Problem::integers has in `integers`, which is a part of the region and not empty.
ValueBounds value_range(const Problem& problem, const IntegerSet& integers, Variable variable);

/// Bounds that are good for ten digits, or the exact value if that is a short fraction.
Accuracy ten_digits();

/// The one point of a box that has no width.
std::optional<Point> only_point_of(const Box& box);

}  // namespace parapet::search
