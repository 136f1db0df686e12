// How the valuations of the clock parameters are worked off. There are four methods, and each wins by orders of
// magnitude somewhere:
//
// - Polyhedral zones settle all valuations in one run, however many parameters there are. But that run need not end,
//   and it blows up where a parameter accumulates around a cycle. Runs that extrapolate then settle valuations that are
//   clear of the threshold.
// - A bound on a box of valuations settles it if the box is clear of the threshold. So a map follows its border.
// - A run on parametric DBMs always ends, and settles the valuations near one.
// - A run at one point is cheapest, and can use digital clocks.
//
// They take turns by counted work. The first three get shares that grow while they fail, in proportion to what going
// point by point would cost.
#pragma once

#include <deque>

#include "abstraction/polyhedral_run.h"

namespace parapet {

/// Whether a run covers all values of the parameter for the price of one.
bool is_cheap_to_vary(const IntegerParameter& parameter);

/// It holds only what it has learnt of the methods' costs, so a copy can go on with a share of the valuations.
class ClockMethods {
 public:
  /// Some valuations of the task. Only those of a run on DBMs are sure to hold its guide.
  Settled settle_some(const Task& task);
  /// Whether each part so far has come from one complete run on polyhedra.
  bool has_needed_only_polyhedra() const { return has_used_polyhedra_ && rounds_ == 0; }
  /// Whether boxes are ahead of the methods that go by a guide, and have more to do.
  bool goes_by_boxes() const {
    return !open_boxes_.empty() && boxes_.valuations > points_.valuations + guided_.valuations;
  }

 private:
  struct Yield {
    Ticks work = 0;
    Integer valuations = 0;  ///< As many as the boxes around the parts hold.

    void add(Ticks ticks, const std::optional<Integer>& settled);
  };

  std::optional<Settled> by_polyhedra(const Task& task, const std::vector<Variable>& variables);
  std::optional<Settled> by_extrapolation(const Task& task);
  std::optional<Settled> by_boxes(const Task& task, const std::vector<Variable>& variables);
  Settled by_dbms(const Task& task, const std::vector<Variable>& variables);
  Settled at_point(const Task& task, const std::vector<Variable>& variables);

  Ticks share_of_polyhedra(const Task& task, const std::vector<Variable>& variables) const;
  bool are_polyhedra_due(const Task& task, const std::vector<Variable>& variables);
  /// Judging by the points so far.
  Ticks work_of_points(Ticks count) const;
  /// Replaces a box, whose bound on its valuations `set` is too weak, by smaller ones.
  void split(const IntegerSet& box, const IntegerSet& set, std::vector<Variable> variables);

  bool has_used_polyhedra_ = false;
  unsigned rounds_ = 0;                             ///< Of polyhedral runs that have not ended.
  bool has_passed_threshold_ = false;               ///< Whether such a run has settled some valuations all the same.
  std::vector<PolyhedralSettings> extrapolations_;  ///< Those that are to follow such a run, from the back.
  bool swaps_upper_ends_ = false;
  std::size_t size_factor_ = 1;
  std::size_t roundings_ = 0;
  Yield last_judged_;  ///< That of the other methods, when polyhedra were last considered.

  Yield boxes_;
  bool are_boxes_hopeless_ = false;
  std::optional<IntegerSet> well_formed_;  ///< Valuations that are proved so, for the boxes.
  std::deque<IntegerSet> open_boxes_;      ///< The largest first.

  Yield guided_;
  Yield points_;
  unsigned guided_failures_ = 0;
  Ticks points_until_ = 0;  ///< Parametric DBMs wait until this much work has gone into points.
  std::size_t plain_runs_left_ = 0;
  std::size_t plain_runs_next_ = 1;
};

}  // namespace parapet
