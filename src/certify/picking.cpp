#include "certify/picking.h"

#include <algorithm>

#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Tree;

class Picker {
 public:
  Picker(const verify::Goal& goal, const verify::Task& task, Prover& prover, PointValues& points)
      : goal_(goal), task_(task), problem_(*task.problem), prover_(prover), points_(points) {
    for (const Formula& item : verify::conjuncts_of(task.region & goal.where)) {
      Formula& group = verify::names_any(item.variables(), task.forall) ? picked_scope_ : scope_;
      group = group & item;
    }
  }

  Tree prove(Node node, std::size_t splits) {
    const auto recur = [&](Node part) { return prove(std::move(part), splits); };
    for (;; ++splits) {
      std::variant<Sample, Tree> narrowed = prover_.narrow(node, scope_, recur);
      if (Tree* tree = std::get_if<Tree>(&narrowed)) return std::move(*tree);
      const RealPoint best = values_at(best_for(std::get<Sample>(narrowed)), task_);
      Node picked = node.continued();
      picked.pick(valuation_of(best, task_.forall, task_.names), task_);
      try {
        return node.finish(prover_.prove(goal_, std::move(picked), {}));
      } catch (const Counterexample& counterexample) {
        const std::optional<Atom> apart = between(best, values_at(counterexample.sample, task_));
        if (!apart || splits >= tuning::kMostSplitsOfPicking)
          throw Undecided("no values of the parameters of --forall were found that show it");
        node.split_off(*apart, prove(node.where(*apart), splits + 1));
      }
    }
  }

 private:
  bool is_picked(Variable variable) const { return std::ranges::binary_search(task_.forall, variable); }

  std::optional<Atom> between(const RealPoint& a, const RealPoint& b) const {
    for (auto variable = task_.remaining.rbegin(); variable != task_.remaining.rend(); ++variable) {
      if (compare(a[*variable], b[*variable]) == 0) continue;
      const Rational middle = (a[*variable].interval().lower + b[*variable].interval().upper) / 2;
      return Atom{task_.over_numerators(Polynomial::variable(*variable) - middle).numerator(), Relation::AtMost};
    }
    return std::nullopt;
  }

  /// All points if they are few. Else those that are least and greatest in each parameter, and a growing series.
  std::vector<IntegerPoint> integer_candidates(IntegerPoint sample) const {
    // A finer denominator leaves fractions to pick.
    for (Variable i = 0; i < sample.size() && problem_.denominator; ++i) {
      if (i == problem_.denominator || problem_.integers[i].type == Type::Real) sample[i] *= tuning::kFinenessOfPicks;
    }
    IntegerSet slice(sample.size(), problem_.integer_region);
    for (Variable i = 0; i < sample.size(); ++i) {
      if (!is_picked(problem_.reals.size() + i)) slice = slice.slice(i, sample[i]);
    }
    if (slice.is_bounded() && slice.count() <= tuning::kMostIntegerCandidates) return slice.points();
    std::vector<IntegerSet> parts{slice};
    for (Variable i = 0; i < sample.size(); ++i) {
      for (const IntegerSet& part : std::exchange(parts, {})) {
        const IntegerRange range = part.range(i);
        parts.push_back(part.slice(i, *range.lower));
        if (range.upper && range.upper != range.lower) parts.push_back(part.slice(i, *range.upper));
        for (std::int64_t step = 1; !range.upper && step <= 1024 && parts.size() < tuning::kMostIntegerCandidates;
             step *= 4) {
          const IntegerSet beyond = part.where(i, {*range.lower + step, {}});
          parts.push_back(beyond.slice(i, *beyond.range(i).lower));
        }
      }
    }
    std::vector<IntegerPoint> points;
    points.reserve(parts.size());
    for (const IntegerSet& part : parts) points.push_back(*part.simplest());
    return points;
  }

  std::vector<Point> real_candidates(const Point& sample) const {
    RealSet slice{problem_.real_box, {}};
    for (const Formula& item : verify::conjuncts_of(problem_.real_condition)) {
      if (!item.is_true() && is_picked(item.variables().front())) slice.condition = slice.condition & item;
    }
    for (Variable i = 0; i < sample.size(); ++i) {
      if (!is_picked(i)) slice.box[i] = {sample[i], sample[i]};
    }
    std::vector<Point> points = sample_points(slice, tuning::kRealCandidates);
    if (points.empty()) return points;
    // A worst case on an open side is only approached, so points of the closure are moved just inside.
    const Point inner = points.front();
    for (Point point : sample_points({slice.box, {}}, tuning::kRealCandidates)) {
      if (slice.contains(point)) continue;
      for (Variable i = 0; i < point.size(); ++i)
        point[i] += (inner[i] - point[i]) * power(2, -tuning::kBitsOfPickAtOpenSide);
      if (slice.contains(point)) points.push_back(std::move(point));
    }
    return points;
  }

  /// A fault if there is one, and else the values with the most slack.
  Sample best_for(const Sample& sample) const {
    std::optional<std::pair<Rational, Sample>> best;
    const std::vector<Point> reals = real_candidates(sample.rational_reals());
    for (const IntegerPoint& integers : integer_candidates(sample.integers)) {
      for (const Point& point : reals) {
        Sample candidate{integers, real_point(point)};
        if (!picked_scope_.holds_at(candidate.joined())) continue;
        if (points_.is_ill_formed(candidate)) return candidate;
        const Rational slack = points_.slack(goal_.test, candidate);
        if (!best || slack > best->first) best = {slack, candidate};
      }
    }
    if (!best) throw Undecided("the parameters of --forall have no rational values to pick");
    return best->second;
  }

  const verify::Goal& goal_;
  const verify::Task& task_;
  const Problem& problem_;
  Prover& prover_;
  PointValues& points_;
  Formula scope_;         ///< What the region and the goal say of the other parameters.
  Formula picked_scope_;  ///< What they say of those of `--forall`.
};

}  // namespace

Tree prove_by_picking(const verify::Goal& goal, const verify::Task& task, Prover& prover, PointValues& points) {
  return Picker(goal, task, prover, points).prove(Node(*task.problem), 0);
}

}  // namespace parapet::certify
