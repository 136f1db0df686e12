// Searches over one finite system.
#include <cmath>

#include "encodings/bellman.h"
#include "pmdp/solve.h"
#include "queries/box_search.h"
#include "queries/piecewise.h"
#include "queries/tactics.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kSamplePoints = 12;
/// Up to this size a closed form is cheap, and has the simplest witnesses, so lifting gets only a short first turn.
constexpr std::size_t kStatesOfSmallSystem = 60;
constexpr std::size_t kFirstBoxesOfSmallSystem = 7;
constexpr double kErrorOfEstimate = 1e-6;
constexpr long kMostBitsOfRounding = 40;

/// What all methods for one system share.
struct SystemQuest {
  System system;
  Quest quest;
  IntegerPoint integers;

  const RealSet& face() const { return quest.scope.reals; }
  Valuation at(const RealPoint& point) const { return {integers, point}; }

  Target root_target() const { return quest.target.for_root_of(system); }

  bool is_met_at(const Point& point, const Monitor& monitor) const {
    const Rational value = root_values(system.pmdp, point, monitor).front();
    return root_target().is_met(value, point);
  }

  /// Spares the exact solution where floats are far from the target.
  bool seems_and_is_met_at(const Point& point, const Monitor& monitor) const {
    const Target target = root_target();
    const double bound = target.bound.at(point).value().get_d();
    const double excess = estimate(system.pmdp, point, monitor).front() - bound;
    const double shortfall = target.side() == Side::Upper ? -excess : excess;
    return shortfall <= kErrorOfEstimate * std::abs(bound) && is_met_at(point, monitor);
  }

  /// The points of the face that meet the target.
  RealSet solutions(const Decider& decider) const {
    return face() & closed_forms(system, face(), decider).front().compared(quest.target.relation, quest.target.bound);
  }
};

Attempt by_closed_form(const std::shared_ptr<const SystemQuest>& shared) {
  return [shared, solutions = std::optional<RealSet>()](const Job& job) mutable -> std::optional<Valuation> {
    if (!solutions) solutions = shared->solutions(job.decider);
    const Stopwatch clock;
    const std::optional<RealPoint> point = job.decider.find_point(*solutions);
    log_stage(job.monitor(), clock, point ? "decision: a point is found" : "decision: there is no point");
    return point ? std::optional(shared->at(*point)) : std::nullopt;
  };
}

BoxSearch lifted_boxes(const std::shared_ptr<const SystemQuest>& shared) {
  std::vector<Variable> relevant;
  for (const RationalFunction& weight : shared->system.pmdp.functions()) {
    for (const Variable variable : weight.variables()) relevant.push_back(variable);
  }
  const Target target = shared->root_target();
  const auto bound = [lifter = Lifter(shared->system.pmdp), target](const Box& box, const Decider& decider, unsigned) {
    return lifter.bound(box, target.side(), decider.monitor(), target.bound.constant());
  };
  const auto meets = [shared](const Point& point, const Monitor& monitor, unsigned) {
    return shared->seems_and_is_met_at(point, monitor);
  };
  return {shared->face(), target, std::move(relevant), {bound, meets}};
}

/// It gives up after `most_boxes`, and another attempt on the same boxes can go on from there.
Attempt by_lifting(const std::shared_ptr<const SystemQuest>& shared, const std::shared_ptr<BoxSearch>& boxes,
                   std::size_t most_boxes) {
  return [=](const Job& job) -> std::optional<Valuation> {
    const Stopwatch clock;
    while (!boxes->is_settled()) {
      if (boxes->examined() >= most_boxes) throw Undecided("the first boxes stay open");
      boxes->advance(job.decider);
    }
    log_stage(
        job.monitor(), clock,
        "lifting: " + counted(shared->system.pmdp.state_count(), "state") + ", " + counted(boxes->examined(), "box"));
    return boxes->found() ? std::optional(shared->at(real_point(*boxes->found()))) : std::nullopt;
  };
}

class SystemSearch {
 public:
  explicit SystemSearch(SystemQuest quest) : shared_(std::make_shared<const SystemQuest>(std::move(quest))) {}

  std::optional<Valuation> operator()(const Job& job) {
    if (!methods_) {
      const std::vector<Point> points = sample_points(shared_->face(), kSamplePoints);
      for (; sampled_ < points.size(); ++sampled_) {
        if (shared_->seems_and_is_met_at(points[sampled_], job.monitor()))
          return shared_->at(real_point(points[sampled_]));
      }
      plan();
    }
    // Threads cost more than the boxes of a small system do.
    return methods_->run(is_small() ? job.under(job.monitor().with_threads(1)) : job);
  }

 private:
  bool is_small() const { return shared_->system.pmdp.state_count() <= kStatesOfSmallSystem; }

  void plan() {
    const auto boxes = std::make_shared<BoxSearch>(lifted_boxes(shared_));
    methods_.emplace(Turns::Need::One);
    methods_->add(by_lifting(shared_, boxes, is_small() ? kFirstBoxesOfSmallSystem : SIZE_MAX));
    methods_->add(by_closed_form(shared_));
    if (is_small()) methods_->add(by_lifting(shared_, boxes, SIZE_MAX));
  }

  std::shared_ptr<const SystemQuest> shared_;
  std::size_t sampled_ = 0;
  std::optional<Turns> methods_;
};

/// A point with short fractions near a solver's model that meets the target too.
std::optional<Point> short_point_near(const RealPoint& model, const SystemQuest& shared, const Monitor& monitor) {
  Point last;
  for (long bits = 1; bits <= kMostBitsOfRounding; ++bits) {
    const Rational reach = power(2, -bits);
    Point point;
    for (Variable variable = 0; variable < model.size(); ++variable) {
      const Interval near = model[variable].refined(reach).interval();
      const Interval& side = shared.face().box[variable];
      point.push_back(simplest_in(
          {std::max<Rational>(side.lower, near.lower - reach), std::min<Rational>(side.upper, near.upper + reach)}));
    }
    if (point != last && shared.face().contains(point) && shared.is_met_at(point, monitor)) return point;
    last = std::move(point);
  }
  return std::nullopt;
}

/// Checks a solver's model without the equations, and gives it or a simpler point.
RealPoint checked_model(const RealPoint& model, const SystemQuest& shared, const Decider& decider) {
  ensure(shared.face().formula().holds_at(model), "a solver's model lies in the face");
  const std::optional<Point> rational = rational_point(model);
  ensure(!rational || shared.is_met_at(*rational, decider.monitor()), "a solver's model meets the target");
  if (const auto point = short_point_near(model, shared, decider.monitor())) return real_point(*point);
  if (rational) return model;
  const RealSet solutions = shared.solutions(decider);
  ensure(solutions.formula().holds_at(model), "a solver's irrational model meets the target");
  return decider.find_point(solutions).value();
}

}  // namespace

Attempt search_system(System system, Quest quest, IntegerPoint integers) {
  return SystemSearch({std::move(system), std::move(quest), std::move(integers)});
}

Attempt solve_equations(System system, Quest quest, IntegerPoint integers) {
  return [shared = SystemQuest{std::move(system), std::move(quest), std::move(integers)}](
             const Job& job) -> std::optional<Valuation> {
    const Stopwatch clock;
    const Target target = shared.root_target();
    Sentence sentence{.names = job.problem->real_names()};
    const Formula equations = encode_threshold(shared.system.pmdp, target.relation, target.bound, sentence);
    sentence.assertions = {shared.face().formula(), equations};
    const Solution solution = job.decider.solver()->solve(sentence, shared.face().dimension(), job.monitor());
    log_stage(job.monitor(), clock, "solver: " + counted(sentence.names.size(), "variable"));
    if (solution.status == Solution::Status::Unknown) throw Undecided(solution.reason);
    if (solution.status == Solution::Status::Unsatisfiable) return std::nullopt;
    return shared.at(checked_model(solution.model, shared, job.decider));
  };
}

}  // namespace parapet::queries
