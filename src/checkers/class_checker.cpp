#include "checkers/class_checker.h"

#include <mutex>
#include <numeric>
#include <set>
#include <utility>

#include "abstraction/face.h"
#include "encodings/bellman.h"
#include "encodings/decisive.h"
#include "nra/formulas.h"
#include "pmdp/expansion.h"
#include "pmdp/lifted_rewards.h"
#include "pmdp/reduce.h"
#include "pmdp/solve.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

constexpr std::size_t kStatesWithoutChoice = 2;  // The goal and the sink.

/// Whether each point of the face stays in it while `variable` moves to `end`.
bool can_move_to(const RealSet& face, Variable variable, const Rational& end) {
  return std::ranges::all_of(nra::conjuncts(face.condition), [&](const Formula& part) {
    if (!nra::mentions(part, variable)) return true;
    if (part.kind() != Formula::Kind::Atom || part.polynomial().total_degree() != 1) return false;
    // A single point that is left out cuts the line, unless it is an end of the range.
    const Interval& side = face.box[variable];
    const bool is_interval = part.relation() != Relation::Unequal || part.substitute(variable, side.lower).is_false() ||
                             part.substitute(variable, side.upper).is_false();
    return is_interval && part.substitute(variable, end).is_true();
  });
}

}  // namespace

struct ClassChecker::SharedPart {
  System system;
  RealSet face;
  std::vector<SolutionFunction> functions;  ///< Of all roots, once that has paid.
  std::size_t solved_singly = 0;
};

/// One root of a part's system. What it needs is prepared when it is first asked, as most classes are never searched.
class ClassChecker::Root {
 public:
  Root(std::shared_ptr<SharedPart> part, std::size_t position) : part_(std::move(part)), position_(position) {}

  /// The states of the part, less one for each other root.
  std::size_t state_count() const {
    const Pmdp& all = part_->system.pmdp;
    return all.state_count() - std::min(all.state_count(), all.roots().size()) + 1;
  }

  const System& system() {
    if (part_->system.pmdp.roots().size() == 1) return part_->system;
    std::call_once(has_system_, [&] {
      system_ = {rooted_at(part_->system.pmdp, position_), is_complemented(), part_->system.whole};
    });
    return system_;
  }

  const mdp::FloatPmdp& in_floats() {
    std::call_once(has_floats_, [&] { in_floats_.emplace(system().pmdp); });
    return *in_floats_;
  }

  Tangent tangent(const FloatPoint& point, Derivatives derivatives, const Monitor& monitor) {
    const mdp::FloatSolution solution(in_floats(), point, monitor);
    Tangent tangent{solution.values()[in_floats().root]};
    if (derivatives == Derivatives::All) tangent.gradient = solution.gradient();
    if (!is_complemented()) return tangent;
    tangent.value = part_->system.whole.get_d() - tangent.value;
    for (double& derivative : tangent.gradient) derivative = -derivative;
    return tangent;
  }

  /// Turns a side of the value into one of the root's, and back.
  Side turned(Side side) const { return is_complemented() ? opposite(side) : side; }

  Extended bound(const Box& box, Side side, const Monitor& monitor, std::optional<Rational> enough) {
    const System& own = system();
    const Side of_root = turned(side);
    if (own.pmdp.measure() == Measure::Probability) {
      std::call_once(has_lifter_, [&] { lifter_.emplace(own.pmdp); });
      if (enough) enough = own.value_of(*enough);
      return own.value_of(lifter_->bound(box, of_root, monitor, enough));
    }
    std::call_once(has_lifter_, [&] { reward_lifter_.emplace(own.pmdp); });
    const std::optional<Rational> root = reward_lifter_->bound(box, of_root, monitor);
    return root ? Extended(own.value_of(*root)) : side == Side::Lower ? Extended(0) : Extended::infinity(side);
  }

  Interval value(const Point& point, const Accuracy& accuracy, const Monitor& monitor) {
    if (!accuracy.is_exact() && state_count() > tuning::kStatesOfSmallSystem) {
      const Box box = only_point(point).box;
      const Extended upper = bound(box, Side::Upper, monitor, {});
      if (upper.is_finite()) {
        Interval lifted{bound(box, Side::Lower, monitor, {}).finite(), upper.finite()};
        if (accuracy.is_met_by(lifted)) return lifted;
      }
    }
    const Rational exact = system().value_of(root_values(system().pmdp, point, monitor).front());
    return {exact, exact};
  }

  const std::optional<SolutionFunction>& known_function() {
    if (!function_ && !part_->functions.empty()) function_ = part_->functions[position_];
    return function_;
  }

  const SolutionFunction& function(const Decider& decider) {
    if (known_function()) return *function_;
    if (state_count() <= tuning::kStatesOfSmallSystem || part_->solved_singly >= tuning::kClassesAtCostOfAll) {
      part_->functions = solution_functions(part_->system, part_->face, decider);
    } else {
      function_ = solution_functions(system(), part_->face, decider).front();
      ++part_->solved_singly;
    }
    return known_function().value();
  }

  /// The solution function gives the shorter formula, but takes long if many schedulers are optimal somewhere. So it
  /// takes turns with a search for just those schedulers that decide the target.
  Formula where(const Context& context, const Target& target) {
    const Pmdp& all = part_->system.pmdp;
    if (known_function() || all.measure() != Measure::Probability ||
        all.choice_count() + kStatesWithoutChoice <= all.state_count()) {
      return function(context.decider).where(target);
    }
    if (!race_ || race_->target != target) start_race(context, target);
    race_->methods.solve(context.monitor());
    return std::exchange(race_, nullptr)->formula;
  }

 private:
  struct Race {
    Target target;
    Portfolio methods{tuning::kFirstSlice};
    std::optional<DecisiveSchedulers> schedulers;
    Formula formula;
  };

  bool is_complemented() const { return part_->system.complemented; }

  void start_race(const Context& context, const Target& target) {
    race_ = std::make_unique<Race>();
    race_->target = target;
    race_->methods.add(context.as_method(
        [this](const Context& turn) { race_->formula = function(turn.decider).where(race_->target); }));
    race_->methods.add(context.as_method([this](const Context& turn) {
      const Target wanted = race_->target.for_root_of(part_->system);
      const Target high = wanted.side() == Side::Upper ? wanted : wanted.negated();
      if (!race_->schedulers) race_->schedulers.emplace(system().pmdp, part_->face, high.relation, high.bound);
      const Formula is_high = race_->schedulers->where_met(turn.decider);
      race_->formula = wanted.side() == Side::Upper ? is_high : !is_high;
    }));
  }

  std::shared_ptr<SharedPart> part_;
  std::size_t position_;
  std::once_flag has_system_;
  System system_;
  std::once_flag has_floats_;
  std::optional<mdp::FloatPmdp> in_floats_;
  std::once_flag has_lifter_;
  std::optional<Lifter> lifter_;
  std::optional<RewardLifter> reward_lifter_;
  std::optional<SolutionFunction> function_;
  std::unique_ptr<Race> race_;
};

ClassChecker::ClassChecker(RealSet face, std::vector<Variable> parameters, std::optional<ValueBounds> number,
                           Roots roots, Direction direction)
    : Checker(std::move(face), std::move(parameters)),
      number_(std::move(number)),
      roots_(std::move(roots)),
      direction_(direction) {}

std::vector<ClassChecker> ClassChecker::of(Part part) {
  std::vector<ClassChecker> checkers;
  if (const Numbers* numbers = std::get_if<Numbers>(&part.content)) {
    for (const Interval& number : *numbers)
      checkers.push_back({part.face, {}, ValueBounds{number.lower, number.upper}, {}, {}});
    return checkers;
  }
  if (std::holds_alternative<Infinite>(part.content)) return {{part.face, {}, ValueBounds::infinite(), {}, {}}};
  ensure(std::holds_alternative<System>(part.content), "a region that is searched is well-formed");
  const auto shared = std::make_shared<SharedPart>(SharedPart{std::get<System>(std::move(part.content)), part.face});
  std::set<Variable> used;
  for (const RationalFunction& weight : shared->system.pmdp.functions()) {
    for (const Variable variable : weight.variables()) used.insert(variable);
  }
  for (std::size_t i = 0; i < part.classes.size(); ++i) {
    checkers.push_back({part.face, {used.begin(), used.end()}, {}, {std::make_shared<Root>(shared, i)}, {}});
  }
  return checkers;
}

ClassChecker ClassChecker::worse_with(const ClassChecker& other, Direction direction) const {
  std::vector<Variable> used;
  std::ranges::set_union(parameters(), other.parameters(), std::back_inserter(used));
  std::optional<ValueBounds> number = number_ ? number_ : other.number_;
  if (number_ && other.number_) {
    number = {direction.worse(number_->lower, other.number_->lower),
              direction.worse(number_->upper, other.number_->upper)};
  }
  Roots roots = roots_;
  roots.insert(roots.end(), other.roots_.begin(), other.roots_.end());
  return {other.face(), std::move(used), std::move(number), std::move(roots), direction};
}

ValueBounds ClassChecker::range(const Problem& problem) const {
  ValueBounds all = value_range(problem);
  if (!number_) return all;
  if (roots_.empty()) return {number_->lower, number_->upper};
  return {direction_.worse(all.lower, number_->lower), direction_.worse(all.upper, number_->upper)};
}

std::size_t ClassChecker::state_count() const {
  std::size_t count = 0;
  for (const auto& root : roots_) count += root->state_count();
  return count;
}

Extended ClassChecker::bound(const Context& context, const IntegerPoint& /*integers*/, const Box& box, Side side,
                             const std::optional<Rational>& enough) const {
  Extended worst = number_ ? (side == Side::Upper ? number_->upper : number_->lower) : direction_.unbounded();
  for (const auto& root : roots_) worst = direction_.worse(worst, root->bound(box, side, context.monitor(), enough));
  return worst;
}

ValueBounds ClassChecker::value(const Context& context, const IntegerPoint& /*integers*/, const Point& point,
                                const Accuracy& accuracy) const {
  ValueBounds worst{direction_.unbounded(), direction_.unbounded()};
  if (number_) worst = {number_->lower, number_->upper};
  for (const auto& root : roots_) {
    const Interval own = root->value(point, accuracy, context.monitor());
    worst = {direction_.worse(worst.lower, own.lower), direction_.worse(worst.upper, own.upper)};
  }
  return worst;
}

Tangent ClassChecker::tangent(const Context& context, const FloatPoint& point, Derivatives derivatives) const {
  std::vector<Tangent> tangents;
  for (const auto& root : roots_) tangents.push_back(root->tangent(point, derivatives, context.monitor()));
  if (number_) {
    const double number = number_->lower.is_finite() ? number_->lower.finite().get_d() : HUGE_VAL;
    tangents.push_back({number, FloatPoint(tangents.front().gradient.size())});
  }
  return worst_of(tangents, direction_);
}

Narrowing ClassChecker::narrow(const Context& context, const Box& box, Side side,
                               const std::vector<Variable>& variables,
                               const std::function<bool(const Extended&)>& is_enough) const {
  Narrowing result{number_ ? number_->on(side) : direction_.unbounded(), box};
  std::vector<mdp::Expansion> expansions;
  for (const auto& root : roots_) {
    mdp::Expansion& expansion = expansions.emplace_back(root->in_floats(), box, context.monitor());
    const std::optional<Rational> own = expansion.bound(root->turned(side));
    result.bound = direction_.worse(result.bound, own ? root->system().value_of(*own) : Extended::infinity(side));
  }
  if (roots_.empty() || variables.empty() || is_enough(result.bound)) return result;
  for (const Variable variable : variables) {
    // The worst of several values is monotone if they all are, in the same direction.
    const auto rises_towards = [&](Side end) {
      for (std::size_t i = 0; i < roots_.size(); ++i) {
        if (!expansions[i].rises_towards(variable, roots_[i]->turned(end))) return false;
      }
      return true;
    };
    for (const Side end : {Side::Lower, Side::Upper}) {
      const Rational& best = end == side ? box[variable].upper : box[variable].lower;
      if (rises_towards(end) && can_move_to(face(), variable, best)) result.box[variable] = {best, best};
    }
  }
  return result;
}

Evidence ClassChecker::prove(const Context& context, const IntegerPoint& integers, const Box& box,
                             const Target& claim) const {
  if (context.method == Method::Auto || roots_.empty()) return Checker::prove(context, integers, box, claim);
  return solve_equations(context, {box, face().condition}, claim.negated(), 0) ? Evidence{}
                                                                               : Evidence{Evidence::Kind::Proof, 0};
}

std::optional<RealPoint> ClassChecker::find(const Context& context, const RealSet& set, const Target& target) const {
  if (context.method == Method::Auto || roots_.empty())
    return context.decider.find_point(meeting(context, set, target));
  const std::optional<RealPoint> model = solve_equations(context, set, target, set.dimension());
  return model ? std::optional(checked_model(context, *model, set, target)) : std::nullopt;
}

ValueBounds ClassChecker::value_of_model(const Context& context, const RealPoint& model, const Target& target) const {
  const std::optional<Point> point = rational_point(model);
  if (roots_.empty() || (point && context.method == Method::Smt))
    return value(context, {}, point.value_or(Point()), {});
  if (context.method == Method::Auto) {
    std::optional<Extended> worst = direction_.unbounded();
    for (const SolutionFunction& function : functions(context)) {
      std::optional<Extended> own;
      if (function.is_infinite() || function.constant()) {
        own = function.number();
      } else if (point) {
        own = function.at(*point);
      }
      worst = worst && own ? std::optional(direction_.worse(*worst, *own)) : std::nullopt;
    }
    if (worst) return {*worst, *worst};
  }
  ValueBounds bounds = range(*context.problem);
  if (const auto level = target.bound.constant()) (target.side() == Side::Upper ? bounds.lower : bounds.upper) = *level;
  return bounds;
}

Formula ClassChecker::where(const Context& context, const Target& target) const {
  return number_ ? target.where(number_->lower) : roots_.front()->where(context, target);
}

std::vector<SolutionFunction> ClassChecker::functions(const Context& context) const {
  std::vector<SolutionFunction> all;
  for (const auto& root : roots_) all.push_back(root->function(context.decider));
  if (number_) all.push_back(SolutionFunction::of(number_->lower));
  return all;
}

std::optional<Enclosure> ClassChecker::known_enclosure() const {
  if (number_) return Enclosure{SolutionFunction::of(number_->lower), SolutionFunction::of(number_->upper)};
  const std::optional<SolutionFunction>& function = roots_.front()->known_function();
  return function ? std::optional(Enclosure{*function, *function}) : std::nullopt;
}

RealSet ClassChecker::meeting(const Context& context, RealSet set, const Target& target) const {
  for (const SolutionFunction& function : functions(context)) set = set & function.where(target);
  return set;
}

std::optional<RealPoint> ClassChecker::solve_equations(const Context& context, const RealSet& set, const Target& target,
                                                       std::size_t wanted) const {
  const Stopwatch clock;
  Sentence sentence{context.problem->real_names(), {set.formula()}};
  if (number_) sentence.assertions.push_back(target.where(number_->lower));
  for (const auto& root : roots_) {
    const Target own = target.for_root_of(root->system());
    const Formula equations =
        encode_threshold(root->system().pmdp, own.relation, own.bound, sentence, context.monitor());
    sentence.assertions.push_back(equations);
  }
  const Solution solution = context.decider.solver()->race(sentence, wanted, context.monitor());
  log_stage(context.monitor(), clock, "solver: " + counted(sentence.names.size(), "variable"));
  if (solution.status == Solution::Status::Unknown) {
    context.monitor().check();
    throw Undecided(solution.reason);
  }
  return solution.status == Solution::Status::Satisfiable ? std::optional(solution.model) : std::nullopt;
}

/// Checks a solver's model without the equations, and gives it or a simpler point.
RealPoint ClassChecker::checked_model(const Context& context, const RealPoint& model, const RealSet& set,
                                      const Target& target) const {
  const auto meets = [&](const Point& point) {
    return set.contains(point) && target.is_met(value(context, {}, point, {}), point);
  };
  const std::optional<Point> rational = rational_point(model);
  ensure(!rational || meets(*rational), "a solver's model meets the target");
  std::vector<Variable> all(model.size());
  std::iota(all.begin(), all.end(), 0);
  if (const std::optional<Point> point = short_point_near(model, set.box, all, meets)) return real_point(*point);
  if (rational) return model;
  const RealSet solutions = meeting(context, set, target);
  ensure(solutions.formula().holds_at(model), "a solver's irrational model meets the target");
  return context.decider.find_point(solutions).value();
}

std::optional<Point> short_point_near(const RealPoint& point, const Box& box, const std::vector<Variable>& variables,
                                      const std::function<bool(const Point&)>& accepts) {
  std::optional<Point> last;
  for (long bits = 1; bits <= tuning::kMostBitsOfWitness; ++bits) {
    Point rounded;
    for (const Algebraic& coordinate : point) rounded.push_back(coordinate.interval().lower);
    for (const Variable variable : variables) {
      const auto& [lower, upper] = box[variable];
      if (lower == upper) continue;
      const Rational reach = (upper - lower) * power(2, -bits);
      const Interval near = point[variable].refined(reach).interval();
      rounded[variable] =
          simplest_in({std::max<Rational>(lower, near.lower - reach), std::min<Rational>(upper, near.upper + reach)});
    }
    if (std::exchange(last, rounded) != rounded && accepts(rounded)) return rounded;
  }
  return std::nullopt;
}

}  // namespace parapet::search
