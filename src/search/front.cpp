// The epsilon-constraint method. The first point of the front is the best in the second criterion. Each further one is
// the best among the valuations that beat the last point in the first criterion: by anything where the front jumps, and
// by the tolerance where it is a curve.
#include "search/front.h"

#include "arith/decimal.h"
#include "checkers/engine_checker.h"
#include "model/real_clocks.h"
#include "search/map.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

class EpsilonConstraint {
 public:
  /// The constraint and the criteria are well-formed all over the regions.
  EpsilonConstraint(const Context& context, const Criteria& criteria, Requirement constraint,
                    std::vector<Region> regions)
      : context_(context), criteria_(criteria), constraint_(std::move(constraint)), regions_(std::move(regions)) {}

  /// Adds to `front` as it goes. Throws Undecided.
  void run(const std::optional<Rational>& precision, ParetoFront& front) {
    if (precision) precisions_.fill(Rational(*precision / tuning::kTolerancesOverGap));
    std::optional<Corner> corner = corner_from(1, optimum(1, std::nullopt));
    if (!corner) return;
    add(*corner, front);
    const Corner end = corner_from(0, optimum(0, std::nullopt)).value();
    for (const std::size_t i : {0, 1}) {
      const Rational extent = abs(end.reached.at(i) - corner->reached.at(i)) / tuning::kStepsAlongFront;
      steps_.at(i) = precision ? *precision : extent == 0 ? extent : shortest_decimal_in({extent / 2, extent});
      if (steps_.at(i) > 0) precisions_.at(i) = Rational(steps_.at(i) / tuning::kTolerancesOverGap);
    }

    for (bool is_on_curve = false; criteria_[0].beats(end.reached[0], corner->bounds[0]);) {
      OptimumBounds next;
      if (!is_on_curve) {
        next = optimum(1, Target::beyond(criteria_[0].side, corner->bounds[0]));
        const Rational gap = precisions_[1].gap_for(next);
        is_on_curve = !criteria_[1].beats(corner->reached[1], criteria_[1].advanced(next.bound, 4 * gap)) &&
                      !is_jump(next, *corner);
      }
      if (is_on_curve) {
        front.tolerance[0] = std::max(front.tolerance[0], steps_[0]);
        const Rational level = simplest_from(criteria_[0].advanced(corner->reached[0], steps_[0] * 15 / 16),
                                             criteria_[0].advanced(corner->reached[0], steps_[0]));
        if (!criteria_[0].beats(end.reached[0], level)) break;
        next = optimum(1, Target::reaching(criteria_[0].side, level));
        corner = corner_from(1, next).value();
        is_on_curve = criteria_[0].beats(criteria_[0].advanced(level, steps_[0] / 4), corner->reached[0]);
      } else {
        corner = corner_from(1, next).value();
      }
      add(*corner, front);
    }
    add(end, front);
  }

 private:
  /// The best valuation in one criterion, and of those the best in the other.
  struct Corner {
    Valuation valuation;
    std::array<Rational, 2> reached;
    std::array<Rational, 2> bounds;  ///< Of the two searches.
  };

  /// Whether an optimum is attained and known, and worse than the corner.
  bool is_jump(const OptimumBounds& next, const Corner& corner) const {
    return next.best && next.best->value == next.bound && criteria_[1].beats(corner.reached[1], next.bound);
  }

  /// Of one criterion, among the valuations at which the other meets `limit`.
  OptimumBounds optimum(std::size_t criterion, const std::optional<Target>& limit) const {
    // The spare work of a search grows with what its monitor has counted.
    const Context context = context_.under(context_.monitor().slice(kEndlessTicks).noting_to({}));
    const Criterion& own = criteria_.at(criterion);
    const Criterion& other = criteria_.at(1 - criterion);
    Requirement requirement = constraint_;
    if (limit && other.subject) requirement = Requirement::of(*other.subject, *limit) & requirement;
    std::vector<Region> regions;
    for (const Region& region : regions_) {
      const Region part = limit && !other.subject ? other.meeting(region, *limit) : region;
      if (!part.integers.is_empty() && !context.decider.is_empty(part.reals)) regions.push_back(part);
    }
    Domain domain(own.subject ? requirement : Requirement(), regions);
    const Precision& precision = precisions_.at(criterion);
    OptimumBounds found = own.subject ? best_constrained_value(context.about(*own.subject), own, domain, precision)
                                      : best_parameter(context, own, requirement, domain, precision);
    if (!found.reason.empty()) throw Undecided(found.reason);
    if (found.best ? !found.best->infinite.empty() || !found.bound.is_finite()
                   : own.subject && !domain.admissible().empty()) {
      throw Undecided("the front reaches to infinity; bound the clock parameters, and leave out infinite values");
    }
    return found;
  }

  std::optional<Corner> corner_from(std::size_t criterion, const OptimumBounds& first) const {
    if (!first.best) return std::nullopt;
    const Rational& level = first.best->value.finite();
    const OptimumBounds second = optimum(1 - criterion, Target::reaching(criteria_.at(criterion).side, level));
    ensure(second.best.has_value(), "the witness of one criterion competes in the other");
    Corner corner{second.best->valuation};
    std::tie(corner.reached.at(criterion), corner.bounds.at(criterion)) = std::pair(level, first.bound.finite());
    std::tie(corner.reached.at(1 - criterion), corner.bounds.at(1 - criterion)) =
        std::pair(second.best->value.finite(), second.bound.finite());
    return corner;
  }

  /// A corner that is no better than the last one in the first criterion, or no worse in the second, stands in for it.
  void add(const Corner& corner, ParetoFront& front) {
    FrontPoint point{corner.valuation};
    std::array<Rational, 2> bounds = corner.bounds;
    for (const std::size_t i : {0, 1}) {
      const auto [lower, upper] = std::minmax(corner.reached.at(i), corner.bounds.at(i));
      point.values.at(i) = {lower, upper};
    }
    const auto reached = [&](std::size_t i) {
      return front.points.back().values.at(i).on(opposite(criteria_.at(i).side));
    };
    if (front.points.empty() || criteria_[0].beats(corner.reached[0], reached(0))) {
      if (!front.points.empty() && !criteria_[1].beats(reached(1), corner.reached[1])) front.points.pop_back();
      front.points.push_back(std::move(point));
    }
    for (const std::size_t i : {0, 1}) {
      if (!criteria_.at(i).beats(bounds.at(i), reached(i))) continue;
      const Rational gap = abs(bounds.at(i) - reached(i).finite());
      front.tolerance.at(i) = std::max(front.tolerance.at(i), shortest_decimal_in({gap, 2 * gap}));
    }
    context_.monitor().progress({}, "front: " + counted(front.points.size(), "point"));
  }

  const Context& context_;
  const Criteria& criteria_;
  Requirement constraint_;
  std::vector<Region> regions_;
  std::array<Precision, 2> precisions_;
  std::array<Rational, 2> steps_;
};

/// Computes the values of a rational point afresh, which checks it.
void evaluate(const Context& context, const Criteria& criteria, const Accuracy& accuracy, FrontPoint& point) {
  const std::optional<Point> reals = rational_point(point.valuation.reals);
  for (std::size_t i = 0; reals && i < criteria.size(); ++i) {
    const Criterion& criterion = criteria.at(i);
    ValueBounds& known = point.values.at(i);
    if (!criterion.subject) {
      const Rational value =
          (criterion.is_probability() ? *reals
                                      : values_of(*context.problem, point.valuation.integers))[criterion.variable()];
      known = {value, value};
      continue;
    }
    context.about(*criterion.subject).attempt(tuning::kSpareWork, [&](const Context& turn) {
      const ValueBounds value = worst_value(turn, {}, {}, point.valuation.integers, *reals, accuracy);
      ensure(value.lower <= known.upper && known.lower <= value.upper, "a point of the front has its value");
      known = {std::max(value.lower, known.lower), std::min(value.upper, known.upper)};
    });
  }
}

}  // namespace

ParetoFront pareto_front(const Context& context, const Criteria& criteria, Domain& domain,
                         const std::optional<Rational>& precision, const Accuracy& accuracy) {
  ParetoFront front;
  try {
    const Requirement requirement = domain.requirement();
    const std::vector<Region> regions = domain.pending();
    const auto map_all = [&](const Context& turn) { domain.complete(turn); };
    const bool is_mapped = only_point_of(context.region.reals.box) ||
                           (has_few_reals(context) && context.attempt(tuning::kWorkToMapConstraint, map_all));
    if (!is_mapped) domain = Domain(requirement.well_formedness(), regions);
    domain.complete(context);
    if (std::optional<ParetoFront> found = front_of_pieces(context, criteria, domain.admissible(), accuracy)) {
      // Only fractions can show that two values are the same.
      if (!found->is_exact()) {
        context.attempt(context.spare_work(), [&](const Context& turn) {
          const std::optional<ParetoFront> exact = front_of_pieces(turn, criteria, domain.admissible(), {});
          if (exact && exact->reason.empty()) found = exact;
        });
      }
      return *found;
    }
    const Requirement rest = is_mapped ? Requirement() : requirement.only(requirement.formula());
    EpsilonConstraint(context, criteria, rest, domain.admissible()).run(precision, front);
  } catch (const Undecided& limit) {
    front.reason = limit.what();
  }
  for (FrontPoint& point : front.points) evaluate(context, criteria, accuracy, point);
  return front;
}

}  // namespace parapet::search
