#include "queries/box_search.h"

#include <algorithm>

#include "queries/wording.h"
#include "support/parallel.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kBoxesAtOnce = 8;
constexpr std::size_t kMostOpenBoxes = 100000;
constexpr std::size_t kMostBoxesBeforeFirstBound = 64;
/// Bounds are rounded, so a box that is this much thinner than the face gains nothing by a split.
const Rational kThinnestBox = power(2, -48);

}  // namespace

BoxSearch::BoxSearch(RealSet face, Target target, std::vector<Variable> relevant, Oracle oracle)
    : face_(std::move(face)),
      target_(std::move(target)),
      relevant_(std::move(relevant)),
      oracle_(std::move(oracle)),
      open_{face_.box} {
  for (const auto& more : {target_.bound.variables(), face_.condition.variables()}) {
    relevant_.insert(relevant_.end(), more.begin(), more.end());
  }
}

BoxSearch::Finding BoxSearch::examine(const Box& box, const Decider& decider, unsigned worker) const {
  RealSet candidates{box, face_.condition};
  if (decider.is_empty(candidates)) return {Finding::Kind::Closed};
  const std::optional<Rational> bound = oracle_.bound(box, decider, worker);
  if (bound) {
    candidates = candidates & comparison(*bound, target_.relation, target_.bound);
    if (decider.is_empty(candidates)) return {Finding::Kind::Closed};
  }
  Finding finding{bound ? Finding::Kind::Open : Finding::Kind::WithoutBound};
  for (const Point& point : sample_points(candidates, 1)) {
    if (oracle_.meets(point, decider.monitor(), worker)) finding.point = point;
  }
  return finding;
}

std::optional<Variable> widest_side(const Box& box, const Box& whole, const std::vector<Variable>& relevant) {
  std::optional<Variable> best;
  Rational best_share = kThinnestBox;
  for (const Variable variable : relevant) {
    const Rational width = whole[variable].upper - whole[variable].lower;
    if (width == 0) continue;
    const Rational share = (box[variable].upper - box[variable].lower) / width;
    if (share <= best_share) continue;
    best = variable;
    best_share = share;
  }
  return best;
}

void BoxSearch::advance(const Decider& decider) {
  if (open_.size() > kMostOpenBoxes) throw Undecided("too many boxes stay open");
  if (bounded_ == 0 && examined_ >= kMostBoxesBeforeFirstBound) throw Undecided("the weights cannot be lifted");
  std::vector<Finding> findings(std::min(open_.size(), kBoxesAtOnce));
  parallel_for(decider.monitor(), findings.size(), [&](std::size_t item, unsigned worker) {
    decider.monitor().check();
    findings[item] = examine(open_[item], decider, worker);
  });
  examined_ += findings.size();
  for (const Finding& finding : findings) {
    if (!found_) found_ = finding.point;
    if (finding.kind != Finding::Kind::WithoutBound) ++bounded_;
  }
  if (found_) return;
  for (const Finding& finding : findings) {
    if (finding.kind != Finding::Kind::Closed) {
      const Box box = open_.front();
      const std::optional<Variable> variable = widest_side(box, face_.box, relevant_);
      if (!variable) throw Undecided("the threshold is too tight for boxes");
      const Rational middle = (box[*variable].lower + box[*variable].upper) / 2;
      open_.emplace_back(box)[*variable].upper = middle;
      open_.emplace_back(box)[*variable].lower = middle;
    }
    open_.pop_front();
  }
  decider.monitor().progress(std::nullopt,
                             counted(examined_, "box") + " examined, " + std::to_string(open_.size()) + " open");
}

}  // namespace parapet::queries
