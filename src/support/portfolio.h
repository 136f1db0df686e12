// Methods of which any may stall where another is quick. They take turns, with slices of counted work that grow
// geometrically. So an answer costs a constant multiple of what the best method needs, even if each starts from scratch
// in every turn, and the same method wins on every machine.
#pragma once

#include <climits>
#include <deque>
#include <functional>

#include "support/monitor.h"

namespace parapet {

/// How a method's turn, or a run of a portfolio, has ended.
enum class Step {
  Done,    ///< The question is answered.
  Paused,  ///< More work may answer it.
  GaveUp,  ///< No amount of work would.
};

class Portfolio {
 public:
  /// A method works under the monitor that it is given, and keeps its result for the caller. It may throw Paused for
  /// Step::Paused, and any other Undecided for Step::GaveUp.
  using Method = std::function<Step(const Monitor&)>;
  enum class Needs {
    Any,  ///< The methods are different ways to answer one question.
    All,  ///< Each answers a part of the question.
  };

  explicit Portfolio(Ticks first_slice, Needs needs = Needs::Any) : first_slice_(first_slice), needs_(needs) {}

  /// Methods have their first turns in the order of their adding. A method may add others, even without end.
  void add(Method method) { fresh_.entries.push_back({std::move(method), first_slice_}); }
  /// A method calls this if it has made all the others needless.
  void finish() { is_finished_ = true; }

  /// Gives turns until the question is answered, the methods have given up, or `most_rounds` have passed. The last
  /// method that is left needs no slices unless the rounds are limited. Throws what `monitor` throws; another call goes
  /// on from there.
  Step run(const Monitor& monitor, unsigned most_rounds = UINT_MAX);
  /// Likewise, but throws Undecided with the `reason` if the methods give up.
  void solve(const Monitor& monitor);
  /// What the latest method that gave up by throwing has said.
  const std::string& reason() const { return reason_; }

 private:
  struct Entry {
    Method method;
    Ticks slice = 0;
    unsigned rounds = 0;
  };
  struct Queue {
    std::deque<Entry> entries;
    Ticks spent = 0;
  };

  Queue& next_queue();
  Step take_turn(const Method& method, const Monitor& slice);

  Ticks first_slice_;
  Needs needs_;
  Queue fresh_;   ///< The methods that have had no turn.
  Queue paused_;  ///< Those that need another.
  bool is_finished_ = false;
  bool has_given_up_ = false;
  std::string reason_;
};

/// Runs `work`, which the caller can do without, and says whether it has ended: it may give up, or meet the end of
/// `monitor`. It throws no Undecided.
bool attempt(const Monitor& monitor, const std::function<void(const Monitor&)>& work);

}  // namespace parapet
