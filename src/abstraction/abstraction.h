// From a problem to finite systems: the region is cut into parts, on each of which one system gives the probability.
#pragma once

#include <variant>

#include "abstraction/accuracy.h"
#include "abstraction/face.h"
#include "model/automaton.h"
#include "nra/real_set.h"
#include "pmdp/pmdp.h"
#include "regions/integer_set.h"

namespace parapet {

/// The valuations whose clock and structural parameters are in `integers`, and the others in `reals`.
struct Scope {
  IntegerSet integers;
  RealSet reals;
};

/// Why the valuations of a part are ill-formed, shown at one of them.
struct Fault {
  IntegerPoint integers;
  RealPoint reals;
  std::string reason;  ///< The valuation, the cause, the location and command, and a timed path that leads there.
};

struct WellFormed {};

/// The expected reward is infinite all over the part.
struct Infinite {};

/// For each class of a part, bounds that meet AbstractionOptions::accuracy on the property's probability, which does
/// not depend on the probability parameters.
using Numbers = std::vector<Interval>;

/// For each class of a part, a root of `pmdp`. Its variables are those of Problem::reals, and with
/// AbstractionOptions::linear_payments then those of Problem::integers.
struct System {
  Pmdp pmdp;                  ///< Contracting.
  bool complemented = false;  ///< Whether the property's value is `whole` minus the root's value.
  Rational whole = 1;
  Formula domain;  ///< With clock parameters: real values of them at which each wait still takes time.

  template <class Number>
  Number value_of(const Number& root) const {
    return complemented ? Number(Number(whole) - root) : root;
  }
};

/// What one run of an engine settles: all valuations in `face` and in any of `classes`.
struct Part {
  RealSet face;                     ///< Not empty.
  std::vector<IntegerSet> classes;  ///< Disjoint and not empty. There are several only with Numbers or a System.
  std::variant<Fault, WellFormed, Numbers, System, Infinite> content;
  std::optional<Threshold> threshold;
  IntegerSet settled;      ///< The union of the classes.
  std::size_t effort = 0;  ///< The number of nodes of its backwards system.
};

enum class EngineKind {
  Auto,       ///< For each clock valuation, whichever of the others needs less counted work.
  Backwards,  ///< Zones for a pta; for a dtmc or mdp its own state graph.
  Digital,
};

struct AbstractionOptions {
  enum class Product {
    WellFormedness,  ///< Fault or WellFormed. It is much cheaper than a value, and has fewer classes.
    Value,           ///< Fault, Numbers, or a reduced System.
    Equations,       ///< Fault, or a System that is only made contracting.
  };
  Product product = Product::Value;
  EngineKind engine = EngineKind::Backwards;

  /// Clock parameters to put at infinity. None of them is assigned to a clock, and in the query each is unused or
  /// relaxes by growth. Each constraint of the model that names one is dropped, as is a deadline, and the query's take
  /// their limits. This relaxed model is not checked for faults: a faulty command is left out. The classes say nothing
  /// more of these parameters than the scope does.
  std::vector<Variable> infinite;

  Accuracy accuracy;  ///< Of Numbers.
  Faces faces = Faces::Listed;
  /// Within a class, an expected reward is linear in the clock parameters. Whether a System may have such payments.
  /// If not, a class has only one value of each parameter that they read.
  bool linear_payments = false;
  /// For a scope that is one valuation: hears of [0, 1] once that is proved well-formed, and then of each improvement.
  std::function<void(const Interval&)> on_bounds;
};

/// The automata of a problem, one for each structural valuation. Keeping one saves composing the modules again. It is
/// for one thread at a time.
class Automata {
 public:
  /// `monitor` limits the composition, so it is that of the whole job.
  Automata(std::shared_ptr<const Problem> problem, Monitor monitor)
      : problem_(std::move(problem)), monitor_(std::move(monitor)) {}

  const Problem& problem() const { return *problem_; }
  /// For another thread.
  Automata forked() const { return {problem_, monitor_}; }
  /// Only the last few are kept.
  std::shared_ptr<Automaton> at(const IntegerPoint& valuation);
  /// A new one, in which only the structural parameters have their values put in.
  Automaton with_symbolic_roundings(const IntegerPoint& valuation) const {
    return {problem_, valuation, monitor_.on_own_account(), Roundings::Symbolic};
  }

 private:
  std::shared_ptr<const Problem> problem_;
  Monitor monitor_;
  std::vector<std::pair<IntegerPoint, std::shared_ptr<Automaton>>> recent_;
};

class Lane;

/// Gives the parts of a scope one at a time, roughly those with the simplest valuations first. They partition the
/// scope. There may be infinitely many if it is unbounded, and then every valuation still comes in its turn. Further
/// threads work ahead on other faces and classes; the parts, their order and their ticks do not depend on that.
class Abstraction {
 public:
  /// `scope` may be empty. Structural parameters are bounded in it.
  Abstraction(Automata& automata, const Scope& scope, AbstractionOptions options);
  Abstraction(Abstraction&&) = default;

  /// Nothing once all is given. After Undecided, at the limits of `decider`, it may be called again.
  std::optional<Part> next(const Decider& decider);
  /// What has not been given yet: disjoint, and none empty.
  std::vector<Scope> remaining() const;

 private:
  void divide();
  /// Makes the next part ready, and on further threads some later ones.
  void build(const Decider& decider);

  Automata& automata_;
  AbstractionOptions options_;
  std::vector<std::shared_ptr<Lane>> lanes_;
  std::vector<std::shared_ptr<Automata>> other_automata_;  ///< For each thread but the caller's.
  std::size_t parts_given_ = 0;
  bool checked_for_emptiness_ = false;
  bool is_divided_ = false;
  Ticks greatest_cost_ = 0;  ///< Of a part that has been given.
};

/// Bounds on the property's probability at one valuation, or why it has none. The options' product is Value.
std::variant<Interval, Fault, Infinite> bounds_at(Automata& automata, const IntegerPoint& integers, const Point& reals,
                                                  const AbstractionOptions& options, const Monitor& monitor);

/// Likewise the exact probability.
std::variant<Rational, Fault> probability_at(Automata& automata, const IntegerPoint& integers, const Point& reals,
                                             EngineKind engine, const Monitor& monitor);

}  // namespace parapet
