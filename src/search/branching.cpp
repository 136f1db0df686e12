#include "search/branching.h"

#include <map>
#include <utility>

#include "abstraction/wording.h"
#include "checkers/engine_checker.h"
#include "checkers/linear_class.h"
#include "search/regions.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

SubproblemPtr linear_subproblem(const Context& context, Incumbent& incumbent,
                                const std::shared_ptr<LinearClass>& linear) {
  Decisions decisions{.range = value_range(*context.problem)};
  const bool seeks_maximum = !incumbent.wanted && incumbent.side == Side::Upper && context.forall.empty();
  decisions.find = [=, range = decisions.range, side = incumbent.side](
                       const Context& turn, const Target& target) -> std::optional<Candidate> {
    const std::optional<Valuation> found = linear->find(turn, target);
    if (!found) return std::nullopt;
    const std::optional<Point> point = rational_point(found->reals);
    if (!point) {
      const std::optional<Rational> level = target.side() == side ? target.bound.constant() : std::nullopt;
      return Candidate{*found, level ? Extended(*level) : range.on(opposite(side)), false};
    }
    if (const auto endless = seeks_maximum ? linear->endless_rise(turn, found->integers, *point) : std::nullopt) {
      return Candidate{*found, range.upper, true, {*endless}};
    }
    return Candidate{*found, linear->value(turn, found->integers, *point)};
  };
  return by_decisions(incumbent, std::move(decisions));
}

/// Cuts a region into the classes of one scenario, and hands each on to the next scenario.
struct ClassWalk {
  Incumbent* incumbent;
  Scenarios scenarios;                 ///< Those still to come, the next one last.
  std::function<Extended()> ceiling;   ///< A bound on the whole region. The walk stops once the incumbent closes it.
  std::vector<Variable> infinite;      ///< See AbstractionOptions.
  std::optional<ClassChecker> so_far;  ///< For the worst value in the scenarios that are done.
  Classes kind = Classes::MayBeLinear;

  SubproblemPtr over(const Context& context, const Region& region) const {
    if (scenarios.cases.empty()) return class_subproblem(context, *incumbent, *so_far, region.integers);
    const Accuracy accuracy{.threshold = incumbent->wanted ? incumbent->wanted->bound.constant() : std::nullopt};
    const auto rest = std::make_shared<std::optional<Abstraction>>(
        context.abstraction(fixed_at(region, scenarios.group, scenarios.cases.back()), accuracy, infinite,
                            scenarios.cases.size() == 1 && !so_far ? kind : Classes::Constant));
    const auto next = [walk = *this, rest](const Context& turn) {
      std::optional<Part> part = (*rest)->next(turn.decider);
      Subproblems classes = part ? walk.classes_of(turn, std::move(*part)) : Subproblems();
      if ((*rest)->remaining().empty()) rest->reset();
      return classes;
    };
    const Extended known = so_far ? so_far->range(*context.problem).on(incumbent->side) : incumbent->unbounded();
    const auto bound = [direction = Direction(*incumbent), above = ceiling, rest, known] {
      return *rest ? direction.worse(known, above()) : direction.hopeless();
    };
    return all_of(*incumbent, {next, bound});
  }

  Subproblems classes_of(const Context& context, Part part) const {
    if (LinearClass::is_one(part)) {
      // The solution function may be out of reach where lifting, for one clock valuation after another, is not.
      const auto linear = std::make_shared<LinearClass>(std::move(part));
      ClassWalk one_by_one = *this;
      one_by_one.kind = Classes::Constant;
      return {any_of(*incumbent,
                     {linear_subproblem(context, *incumbent, linear), one_by_one.over(context, linear->region())})};
    }
    const std::vector<IntegerSet> classes = part.classes;
    const std::vector<ClassChecker> checkers = ClassChecker::of(std::move(part));
    std::multimap<Integer, std::size_t> simplest_first;
    for (std::size_t i = 0; i < classes.size(); ++i) simplest_first.emplace(size_of(*classes[i].simplest()), i);
    Subproblems subproblems;
    for (const auto& [size, i] : simplest_first) {
      ClassWalk rest = *this;
      rest.scenarios.cases.pop_back();
      rest.so_far = so_far ? so_far->worse_with(checkers[i], *incumbent) : checkers[i];
      if (incumbent->excludes(rest.so_far->range(*context.problem).on(incumbent->side))) continue;
      subproblems.push_back(rest.over(context, {classes[i], checkers[i].face()}));
    }
    const std::string reached = describe_valuation(*context.problem, *classes.back().simplest(), {});
    if (incumbent->wanted && !reached.empty()) context.monitor().progress({}, "searching at " + reached);
    return subproblems;
  }
};

std::function<Extended()> best_possible(const Context& context, const Incumbent& incumbent) {
  return [best = value_range(*context.problem).on(incumbent.side)] { return best; };
}

/// Bounds an unbounded, convex region by the model with some parameters at infinity (Example 4.7). While that bound is
/// not closed, it doubles those parameters in the hope of getting near it.
class LimitSubproblem final : public Subproblem {
 public:
  LimitSubproblem(const Context& context, Incumbent& incumbent, Region region, Scenarios scenarios, Limits limits)
      : Subproblem(incumbent),
        region_(std::move(region)),
        scenarios_(std::move(scenarios)),
        limits_(limits),
        infinite_(limit_parameters(*context.problem, region_.integers, incumbent.side)),
        growing_(growing_parameters(*context.problem, region_.integers, incumbent.side, context.controlled().integers)),
        trivial_(best_possible(context, incumbent)),
        limit_{{incumbent.side}} {
    // A limit that passes the target is a better guide than one that only touches it.
    if (incumbent.wanted) limit_.wanted = Target::beyond(incumbent.side, incumbent.wanted->bound);
    if (!infinite_.empty()) relaxed_ = ClassWalk{&limit_, scenarios_, trivial_, infinite_}.over(context, region_);
  }

  Extended bound() const override {
    if (is_refuted_) return incumbent().hopeless();
    if (!relaxed_ || incumbent().wanted) return trivial_();
    return limit_.best ? limit_.better(relaxed_->bound(), limit_.best->value) : relaxed_->bound();
  }

  void solve(const Context& context) override {
    if (relaxed_ && !is_closed()) incumbent().wanted ? refute_at_limit(context) : optimise_limit(context);
    const bool is_sure = tends_to_limit(*context.problem, infinite_) && !only_touches_;
    for (; !is_closed(); least_ *= 2) {
      const bool grows =
          !growing_.empty() && least_ <= (only_touches_ ? tuning::kFarthestGuess : tuning::kFarthestValue);
      const bool guesses = !infinite_.empty() && infinite_ != growing_ &&
                           least_ <= (is_sure ? tuning::kFarthestValue : tuning::kFarthestGuess);
      if ((!grows && !guesses) || (!incumbent().wanted && incumbent().tolerance == 0)) {
        throw Undecided("no clock values were found that come near the bound at infinity");
      }
      if (grows) try_far_point(context, growing_);
      if (guesses && !is_closed()) try_far_point(context, infinite_);
    }
  }

 private:
  void refute_at_limit(const Context& context) {
    relaxed_->solve(context);
    if (!limit_.best && limit_.wanted != incumbent().wanted) {
      limit_.wanted = incumbent().wanted;
      only_touches_ = true;
      relaxed_ = ClassWalk{&limit_, scenarios_, trivial_, infinite_}.over(context, region_);
      relaxed_->solve(context);
    }
    is_refuted_ = !limit_.best;
    if (!is_refuted_ || !context.explains_eliminations) return;
    context.monitor().note(describe_names(*context.problem, infinite_) + (infinite_.size() == 1 ? " is" : " are") +
                           " eliminated at infinity, which bounds the probability at all finite values");
  }

  void optimise_limit(const Context& context) {
    limit_.tolerance = incumbent().tolerance / 2;
    relaxed_->solve(context);
    if (limits_ == Limits::OnlyBound || !tends_to_limit(*context.problem, infinite_)) return;
    const IntegerSet ray = through(region_.integers, in_region(*limit_.best).integers, infinite_);
    if (std::ranges::any_of(infinite_, [&](Variable variable) { return ray.range(variable).upper.has_value(); }))
      return;
    incumbent().offer({limit_.best->valuation, limit_.best->value, limit_.best->is_exact, infinite_});
  }

  /// A valuation may have been found in any scenario, and the region has only the last.
  Valuation in_region(const Candidate& candidate) const {
    return scenarios_.group.copied(scenarios_.cases.back(), candidate.valuation);
  }

  void try_far_point(const Context& context, const std::vector<Variable>& variables) {
    const std::optional<Candidate>& best = relaxed_ ? limit_.best : incumbent().best;
    const std::optional<Valuation> model = best ? std::optional(in_region(*best)) : std::nullopt;
    std::optional<Point> reals = model ? rational_point(model->reals) : std::nullopt;
    if (!reals || !region_.reals.contains(*reals)) {
      const std::vector<Point> samples = sample_points(region_.reals, 1);
      if (samples.empty()) return;
      reals = samples.front();
    }
    std::optional<IntegerPoint> point;
    if (model) point = far_point(through(region_.integers, model->integers, variables), variables, least_);
    if (!point) point = far_point(region_.integers, variables, least_).value();
    const Accuracy accuracy = incumbent().accuracy_at(*reals);
    incumbent().offer(*point, *reals, worst_value(context, scenarios_, incumbent(), *point, *reals, accuracy));
  }

  Region region_;
  Scenarios scenarios_;
  Limits limits_;
  std::vector<Variable> infinite_;
  std::vector<Variable> growing_;
  std::function<Extended()> trivial_;
  Incumbent limit_;        ///< Over the model with `infinite_` at infinity.
  SubproblemPtr relaxed_;  ///< Null if there is no such parameter.
  bool only_touches_ = false;
  bool is_refuted_ = false;
  std::int64_t least_ = 1;
};

/// For a bounded region, or a convex one.
SubproblemPtr part_subproblem(const Context& context, Incumbent& incumbent, const Region& region,
                              const Scenarios& scenarios, Limits limits) {
  if (!region.integers.is_bounded()) {
    const SubproblemPtr limit = std::make_shared<LimitSubproblem>(context, incumbent, region, scenarios, limits);
    const ClassWalk walk{&incumbent, scenarios, [limit] { return limit->bound(); }};
    return any_of(incumbent, {limit, walk.over(context, region)});
  }
  Subproblems methods = {ClassWalk{&incumbent, scenarios, best_possible(context, incumbent)}.over(context, region)};
  // For a target at a single valuation, the walk asks the engine for just the same.
  const bool is_same = incumbent.wanted && only_point_of(region.reals.box) &&
                       region.integers == IntegerSet::only(*region.integers.simplest());
  if (!is_same && EngineChecker::applies(context, region)) {
    const auto checker = std::make_shared<const EngineChecker>(context, region, scenarios, incumbent);
    methods.push_back(by_boxes(context, incumbent, checker, region));
  }
  return any_of(incumbent, std::move(methods));
}

bool is_unwieldy(const RationalFunction& function) {
  const Polynomial& top = function.numerator();
  const Polynomial& bottom = function.denominator();
  double work = std::max(top.total_degree(), bottom.total_degree());
  for (const Variable variable : function.variables())
    work *= 1 + std::max(top.degree(variable), bottom.degree(variable));
  return work > tuning::kMostWorkOnPolynomial;
}

/// An optimum takes many decisions, so it does without those that take long steps which no limit can interrupt.
std::vector<SolutionFunction> functions_to_optimise(const Context& context, const ClassChecker& checker) {
  std::vector<SolutionFunction> functions = checker.functions(context);
  for (const SolutionFunction& function : functions) {
    if (std::ranges::any_of(function.options, is_unwieldy))
      throw Undecided("the solution function is too large to decide on");
  }
  return functions;
}

/// Tells the user which parameters have one value in `edge`, the frontier of `integers`, and had several.
void note_eliminated(const Context& context, const IntegerSet& integers, const IntegerSet& edge) {
  if (!context.explains_eliminations || edge == integers) return;
  std::vector<std::string> items;
  for (Variable variable = 0; variable < edge.dimension(); ++variable) {
    const IntegerRange before = integers.range(variable);
    const IntegerRange after = edge.range(variable);
    const bool is_numerator = context.problem->integers[variable].type == Type::Real;
    if (before.lower == before.upper || after.lower != after.upper || is_numerator) continue;
    items.push_back(context.problem->integers[variable].name + "=" + std::to_string(*after.lower));
  }
  context.monitor().note("lower and upper bounds are eliminated: the probability is monotone in them, so " +
                         (items.empty() ? "the edge of the region" : joined(items, ", ")) +
                         " is the case that decides");
}

}  // namespace

SubproblemPtr region_subproblem(const Context& context, Incumbent& incumbent, const Region& region,
                                const Scenarios& scenarios, Limits limits) {
  const Region own = fixed_at(region, scenarios.group, scenarios.cases.back());
  if (context.method == Method::Smt && (incumbent.wanted || own.integers.is_bounded())) {
    const auto no_bound = [&incumbent] { return incumbent.unbounded(); };
    return ClassWalk{&incumbent, scenarios, incumbent.wanted ? no_bound : best_possible(context, incumbent)}.over(
        context, own);
  }
  const auto rest = std::make_shared<Extended>(best_possible(context, incumbent)());
  const auto next = [=, &incumbent](const Context& turn) {
    Subproblems parts;
    if (!incumbent.wanted || !turn.decider.is_empty(own.reals & incumbent.wanted->where(*rest))) {
      const IntegerSet edge = frontier(*turn.problem, own.integers, incumbent.side, scenarios.group.integers);
      note_eliminated(turn, own.integers, edge);
      for (const IntegerSet& integers : edge.is_bounded() ? std::vector{edge} : edge.convex_parts(turn.monitor())) {
        parts.push_back(part_subproblem(turn, incumbent, {integers, own.reals}, scenarios, limits));
      }
    }
    *rest = incumbent.hopeless();
    return parts;
  };
  return all_of(incumbent, {next, [rest] { return *rest; }});
}

SubproblemPtr class_subproblem(const Context& context, Incumbent& incumbent, const ClassChecker& checker,
                               const IntegerSet& integers) {
  const auto shared = std::make_shared<const ClassChecker>(checker);
  Decisions decisions{.range = checker.range(*context.problem), .face = checker.face()};
  if (context.method == Method::Auto && !incumbent.wanted) {
    decisions.functions = [shared](const Context& turn) { return functions_to_optimise(turn, *shared); };
  }
  decisions.find = [shared, at = *integers.simplest(), prepare = decisions.functions, side = incumbent.side](
                       const Context& turn, const Target& target) {
    if (prepare) prepare(turn);
    const std::optional<RealPoint> found = shared->find(turn, shared->face(), target);
    if (!found) return std::optional<Candidate>();
    const ValueBounds value = shared->value_of_model(turn, *found, target);
    return std::optional(Candidate{{at, *found}, value.on(opposite(side)), value.is_exact()});
  };
  decisions.is_unlikely =
      context.method == Method::Auto && checker.parameters().size() > tuning::kMostParametersOfSmallSystem;
  SubproblemPtr exact = by_decisions(incumbent, std::move(decisions));
  if (context.method == Method::Smt || checker.state_count() == 0) return exact;

  const Region region{integers, checker.face()};
  const SubproblemPtr boxes = by_boxes(context, incumbent, shared, region);
  if (checker.state_count() > tuning::kStatesOfSmallSystem ||
      checker.parameters().size() > tuning::kMostParametersOfSmallSystem) {
    return any_of(incumbent, {boxes, exact});
  }
  return any_of(incumbent,
                {by_boxes(context, incumbent, shared, region, tuning::kFirstBoxesOfSmallSystem), exact, boxes});
}

SubproblemPtr domain_subproblem(Incumbent& incumbent, Domain& domain,
                                std::function<SubproblemPtr(const Context&, const Region&)> subproblem,
                                std::function<Extended(const Region&)> bound) {
  const auto given = std::make_shared<std::size_t>(0);
  const auto next = [&domain, given, subproblem = std::move(subproblem)](const Context& turn) {
    if (*given == domain.admissible().size()) domain.extend(turn);
    Subproblems made;
    for (std::size_t i = *given; i < domain.admissible().size(); ++i)
      made.push_back(subproblem(turn, domain.admissible()[i]));
    *given += made.size();
    return made;
  };
  const auto bound_on_rest = [&incumbent, &domain, given, bound = std::move(bound)] {
    Extended result = incumbent.hopeless();
    for (std::size_t i = *given; i < domain.admissible().size(); ++i) {
      result = incumbent.better(result, bound(domain.admissible()[i]));
    }
    for (const Region& region : domain.pending()) result = incumbent.better(result, bound(region));
    return result;
  };
  return all_of(incumbent, {next, bound_on_rest});
}

std::string describe_names(const Problem& problem, const std::vector<Variable>& variables) {
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const Variable variable : variables) names.push_back(problem.integers[variable].name);
  return joined(names, ", ");
}

}  // namespace parapet::search
