// What the engines say of single valuations. It only guides the search for a proof.
#pragma once

#include <deque>

#include "abstraction/abstraction.h"
#include "certify/focus.h"
#include "verify/task.h"

namespace parapet::certify {

class PointValues {
 public:
  using Finding = std::variant<Interval, Fault, Infinite>;

  /// The work counts on whichever monitor `decider` has at the time.
  PointValues(const verify::Task& task, const Decider& decider);

  /// Close bounds on the value of a part.
  const Finding& at(std::size_t part, const Sample& sample);
  bool is_ill_formed(const Sample& sample);
  /// By how much a well-formed sample passes the test. It is negative if the sample does not.
  Rational slack(const verify::Test& test, const Sample& sample);

 private:
  Finding find(std::size_t part, const Sample& sample, const Accuracy& accuracy);
  Rational slack_of_bound(const verify::Test& bound, const Sample& sample);

  const Decider& decider_;
  std::deque<Automata> automata_;  ///< For each part.
  std::map<std::pair<std::size_t, Point>, Finding> known_;
};

/// The coordinates of the sample, with a real clock parameter as its value over the denominator 1.
RealPoint values_at(const Sample& sample, const verify::Task& task);

/// The coordinates of `variables`, by name.
verify::Valuation valuation_of(const RealPoint& point, const std::vector<Variable>& variables, Names names);

}  // namespace parapet::certify
