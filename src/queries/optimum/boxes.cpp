#include "queries/optimum/boxes.h"

#include <map>
#include <set>

#include "queries/box_search.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kFirstSamples = 9;
constexpr std::size_t kMostBoxesKept = 400000;
constexpr std::size_t kMostBoxesWithoutBound = 64;
/// Bounds are rounded to multiples of 2^-40, so they cannot get closer than this.
const Rational kFinestTolerance = power(2, -38);

class BoxLead final : public Lead {
 public:
  BoxLead(Record& record, Relief relief, std::size_t first_boxes)
      : Lead(record), relief_(std::move(relief)), first_boxes_(first_boxes) {
    for (const Variable variable : relief_.face.condition.variables()) relief_.relevant.push_back(variable);
  }

  Rational bound() const override {
    if (examined_ == 0) return record().best_probability();
    return open_.empty() ? record().hopeless() : top()->first;
  }

  void narrow(const Job& job) override {
    if (examined_ == 0 && !is_closed()) start(job.decider);
    while (!is_closed()) {
      job.monitor().check();
      if (record().tolerance < kFinestTolerance) throw Undecided("the precision is too fine for boxes");
      if (open_.size() > kMostBoxesKept) throw Undecided("too many boxes stay open");
      if (!ever_bounded_ && examined_ >= kMostBoxesWithoutBound) throw Undecided("the weights cannot be lifted");
      if (examined_ >= first_boxes_) {
        first_boxes_ = SIZE_MAX;
        throw Undecided("the first boxes stay open");
      }
      split_top(job.decider);
      record().report();
    }
  }

 private:
  using Boxes = std::multimap<Rational, Box>;

  /// Of equal bounds the oldest, so that the search does not dive.
  Boxes::const_iterator top() const {
    return record().side == Side::Upper ? open_.lower_bound(open_.rbegin()->first) : open_.begin();
  }

  void start(const Decider& decider) {
    const Rational bound = bound_on(relief_.face.box, record().best_probability(), decider);
    if (!record().closes(bound)) {
      for (const Point& point : sample_points(relief_.face, kFirstSamples)) sample(point, decider);
    }
    open_.emplace(bound, relief_.face.box);
    examined_ = 1;
  }

  Rational bound_on(const Box& box, const Rational& known, const Decider& decider) {
    const std::optional<Rational> lifted = relief_.bound(box, decider);
    ever_bounded_ = ever_bounded_ || lifted;
    return lifted ? record().worse(*lifted, known) : known;
  }

  /// A limit in the middle of this loses nothing: the box goes only once its halves are there.
  void split_top(const Decider& decider) {
    const auto whole = top();
    const std::optional<Variable> variable = widest_side(whole->second, relief_.face.box, relief_.relevant);
    if (!variable) throw Undecided("the precision is too fine for boxes");
    Box lower = whole->second;
    Box upper = whole->second;
    lower[*variable].upper = upper[*variable].lower = (lower[*variable].lower + lower[*variable].upper) / 2;
    Boxes halves;
    for (const Box& half : {lower, upper}) examine(half, whole->first, decider, halves);
    open_.erase(whole);
    open_.merge(halves);
    examined_ += 2;
  }

  void examine(const Box& box, const Rational& known, const Decider& decider, Boxes& kept) {
    const RealSet part{box, relief_.face.condition};
    const std::optional<RealPoint> inner = some_point(part, decider);
    if (!inner) return;
    const Rational bound = bound_on(box, known, decider);
    if (record().excludes(bound)) return;
    kept.emplace(bound, box);
    if (record().closes(bound)) return;
    // An optimum on the border is met only by a point that may lie on the box's sides.
    Point simplest;
    for (const Interval& side : box) simplest.push_back(simplest_in(side));
    if (part.contains(simplest)) sample(simplest, decider);
    if (const std::optional<Point> point = rational_point(*inner)) sample(*point, decider);
  }

  static std::optional<RealPoint> some_point(const RealSet& set, const Decider& decider) {
    const std::vector<Point> points = sample_points(set, 1);
    return points.empty() ? decider.find_point(set) : real_point(points.front());
  }

  void sample(const Point& point, const Decider& decider) {
    if (sampled_.contains(point)) return;
    const std::optional<Scored>& best = record().best;
    if (!best || record().beats(relief_.guess(point, decider), best->value)) {
      record().offer({{relief_.integers, real_point(point)}, relief_.value(point, decider)});
    }
    sampled_.insert(point);
  }

  Relief relief_;
  std::size_t first_boxes_;
  Boxes open_;  ///< By their bounds.
  std::set<Point> sampled_;
  std::size_t examined_ = 0;
  bool ever_bounded_ = false;
};

}  // namespace

LeadPointer lead_by_boxes(Record& record, Relief relief, std::size_t first_boxes) {
  return std::make_shared<BoxLead>(record, std::move(relief), first_boxes);
}

}  // namespace parapet::queries
