// A search over the probability parameters that splits boxes until a bound closes each, or a point meets the target.
#pragma once

#include <deque>

#include "queries/search.h"

namespace parapet::queries {

/// The one of `relevant` in which `box` has the greatest share of `whole`. Nothing if it is too thin to split.
std::optional<Variable> widest_side(const Box& box, const Box& whole, const std::vector<Variable>& relevant);

class BoxSearch {
 public:
  /// Both may be called from several threads at once; `worker` is that of `parallel_for`.
  struct Oracle {
    /// A proved bound on the target's side, if one can be had.
    std::function<std::optional<Rational>(const Box&, const Decider&, unsigned worker)> bound;
    /// True only if the point is proved to meet the target.
    std::function<bool(const Point&, const Monitor&, unsigned worker)> meets;
  };

  /// The probability depends on no parameter but those of `relevant`.
  BoxSearch(RealSet face, Target target, std::vector<Variable> relevant, Oracle oracle);

  /// Examines a few more boxes, the same on any number of threads. Throws Undecided at a limit, which loses only those,
  /// or to give up.
  void advance(const Decider& decider);
  bool is_settled() const { return found_ || open_.empty(); }
  const std::optional<Point>& found() const { return found_; }
  std::size_t examined() const { return examined_; }

 private:
  struct Finding {
    enum class Kind { Closed, Open, WithoutBound };
    Kind kind = Kind::Open;
    std::optional<Point> point;
  };

  Finding examine(const Box& box, const Decider& decider, unsigned worker) const;

  RealSet face_;
  Target target_;
  std::vector<Variable> relevant_;
  Oracle oracle_;
  std::deque<Box> open_;
  std::optional<Point> found_;
  std::size_t examined_ = 0;
  std::size_t bounded_ = 0;
};

}  // namespace parapet::queries
