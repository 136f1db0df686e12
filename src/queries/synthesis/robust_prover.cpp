#include "queries/synthesis/robust_prover.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "nra/formulas.h"
#include "nra/short_points.h"
#include "nra/signs.h"
#include "queries/synthesis/halving.h"

namespace parapet::queries {
namespace {

constexpr double kFinestShare = 0x1p-20;
constexpr double kShareOfInnerBoxes = 0.25;
/// Around a smooth worst case, the boxes that are needed grow with the root of their size for each parameter.
constexpr double kInnerBoxesForWhole = 16;
constexpr double kMostInnerBoxes = 20'000;
constexpr std::size_t kMostFirstPoints = 9;

/// The values of the probability parameters of Job::forall. The other sides of its boxes mean nothing.
class Adversary {
 public:
  explicit Adversary(const Job& job) : job_(job), choices_{Box(job.scope.reals.dimension())} {
    for (Variable variable = 0; variable < choices_.dimension(); ++variable) {
      if (job.forall.has_real(variable)) {
        choices_.box[variable] = job.scope.reals.box[variable];
      } else {
        controlled_.push_back(variable);
      }
    }
    for (const Formula& part : nra::conjuncts(job.scope.reals.condition)) {
      if (!part.is_true() && job.forall.has_real(part.variables().front())) choices_ = choices_ & part;
    }
    first_points_ = points_in(choices_.box, std::min(kMostFirstPoints, 2 * job.forall.reals.size() + 1));
  }

  using Test = std::function<Evidence(Verdict, const Box&)>;

  /// Splits the worst box first, so that one which cannot be proved is met early.
  Evidence always_holds(const Test& test, const Box& box) const {
    const double finest = width_of(box) * kShareOfInnerBoxes;
    const double growth = std::pow(finest, -static_cast<double>(job_.forall.reals.size()) / 2);
    const auto most_boxes = static_cast<std::size_t>(std::min(kMostInnerBoxes, kInnerBoxesForWhole * growth));
    std::multimap<double, Box> open;
    Evidence weakest{true, 1};
    const auto examine = [&](const Box& choices) {
      const Evidence own = misses(choices) ? Evidence{true, 1} : test(Verdict::Holds, joined(box, choices));
      if (own.is_proof) weakest.margin = std::min(weakest.margin, own.margin);
      if (!own.is_proof) open.emplace(own.margin, choices);
    };
    examine(choices_.box);
    for (std::size_t count = 0; !open.empty(); ++count) {
      const auto worst = open.extract(open.begin());
      const Width width = greatest_width(worst.mapped(), choices_.box, job_.forall.reals);
      if (width.share <= finest || count == most_boxes) return {false, worst.key()};
      for (const Box& point : count == 0 ? first_points_ : points_in(worst.mapped(), 1)) {
        if (const Evidence own = test(Verdict::Holds, joined(box, point)); !own.is_proof) return own;
      }
      const auto [low, high] = halves_of(worst.mapped(), width.variable);
      examine(low);
      examine(high);
    }
    return weakest;
  }

  /// Seeks the choice that is worst in the middle of the box, and tests it on all of the box.
  Evidence sometimes_fails(const Test& test, const Box& box) const {
    Evidence best{false, -1};
    const auto fails_at = [&](const Box& point) {
      const Evidence own = test(Verdict::Fails, joined(box, point));
      if (own.is_proof || own.margin > best.margin) best = own;
      return own.is_proof;
    };
    if (std::ranges::any_of(first_points_, fails_at)) return best;
    const Box middle = box_at(nra::simplest_inside(box));
    const double depth = -std::log2(width_of(box));
    std::multimap<double, Box> open = {{0, choices_.box}};
    for (std::size_t count = 0; !open.empty() && static_cast<double>(count) < 1 + depth * depth / 4; ++count) {
      const auto worst = open.extract(open.begin());
      const Width width = greatest_width(worst.mapped(), choices_.box, job_.forall.reals);
      if (width.share == 0) continue;
      const auto [low, high] = halves_of(worst.mapped(), width.variable);
      for (const Box& half : {low, high}) {
        const Evidence own = misses(half) ? Evidence{true} : test(Verdict::Holds, joined(middle, half));
        if (own.is_proof) continue;
        if (std::ranges::any_of(points_in(half, 1), fails_at)) return best;
        open.emplace(own.margin, half);
      }
    }
    return best;
  }

 private:
  static Box box_at(const Point& point) {
    Box box;
    for (const Rational& coordinate : point) box.push_back({coordinate, coordinate});
    return box;
  }

  double width_of(const Box& box) const {
    return std::max(greatest_width(box, job_.scope.reals.box, controlled_).share, kFinestShare);
  }

  Box joined(Box box, const Box& choices) const {
    for (const Variable variable : job_.forall.reals) box[variable] = choices[variable];
    return box;
  }

  bool misses(const Box& choices) const { return nra::settled(choices_.condition, choices, job_.monitor()).is_false(); }

  /// Points of the region, as boxes.
  std::vector<Box> points_in(const Box& choices, std::size_t count) const {
    const RealSet set{choices, choices_.condition};
    std::vector<Box> boxes;
    for (const Point& point : sample_points(set, count)) boxes.push_back(box_at(point));
    if (!boxes.empty()) return boxes;
    const std::optional<RealPoint> found = job_.decider.find_point(set);
    if (const auto point = found ? rational_point(*found) : std::nullopt) boxes.push_back(box_at(*point));
    return boxes;
  }

  Job job_;
  RealSet choices_;
  std::vector<Variable> controlled_;
  std::vector<Box> first_points_;
};

}  // namespace

Prover robust_prover(const Job& job, std::vector<Prover> scenarios) {
  if (job.forall.reals.empty() && scenarios.size() == 1) return std::move(scenarios.front());
  return [adversary = Adversary(job), scenarios = std::move(scenarios)](Verdict verdict, const IntegerPoint& integers,
                                                                        const Box& box, unsigned worker) {
    const bool needs_all = verdict == Verdict::Holds;
    Evidence overall{needs_all, needs_all ? 1.0 : -1.0};
    for (const Prover& scenario : scenarios) {
      const auto test = [&](Verdict claimed, const Box& part) { return scenario(claimed, integers, part, worker); };
      const Evidence own = needs_all ? adversary.always_holds(test, box) : adversary.sometimes_fails(test, box);
      if (own.is_proof != needs_all) return own;
      overall.margin = needs_all ? std::min(overall.margin, own.margin) : std::max(overall.margin, own.margin);
    }
    return overall;
  };
}

}  // namespace parapet::queries
