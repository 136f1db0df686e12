#include "support/portfolio.h"

#include <algorithm>

#include "support/error.h"

namespace parapet {
namespace {

constexpr Ticks kSliceGrowth = 4;
constexpr Ticks kShareOfFreshParts = 3;

}  // namespace

Step Portfolio::run(const Monitor& monitor, unsigned most_rounds) {
  const unsigned first_round = fresh_.entries.empty() && !paused_.entries.empty() ? paused_.entries.front().rounds : 0;
  while (!is_finished_ && !(fresh_.entries.empty() && paused_.entries.empty())) {
    Queue& queue = next_queue();
    if (most_rounds != UINT_MAX && queue.entries.front().rounds >= first_round + most_rounds) return Step::Paused;
    Entry entry = std::move(queue.entries.front());
    queue.entries.pop_front();
    const bool is_alone = fresh_.entries.empty() && paused_.entries.empty() && most_rounds == UINT_MAX;
    const Monitor slice = monitor.slice(is_alone ? kEndlessTicks : entry.slice);
    const Step step = take_turn(entry.method, slice);
    queue.spent += slice.spent();
    is_finished_ |= step == Step::Done && needs_ == Needs::Any;
    has_given_up_ |= step == Step::GaveUp;
    if (step != Step::Paused) continue;
    if (!monitor.stopped()) {
      entry.slice = std::min(entry.slice * kSliceGrowth, kEndlessTicks);
      ++entry.rounds;
    }
    paused_.entries.push_back(std::move(entry));
    monitor.check();
  }
  return is_finished_ || (needs_ == Needs::All && !has_given_up_) ? Step::Done : Step::GaveUp;
}

void Portfolio::solve(const Monitor& monitor) {
  if (run(monitor) == Step::GaveUp) throw Undecided(reason_);
}

/// All parts should be seen soon. But new ones may keep coming, so those that need another turn get a share too.
Portfolio::Queue& Portfolio::next_queue() {
  if (fresh_.entries.empty() || paused_.entries.empty() || needs_ == Needs::Any) {
    fresh_.spent = paused_.spent = 0;
    return fresh_.entries.empty() ? paused_ : fresh_;
  }
  return fresh_.spent <= kShareOfFreshParts * paused_.spent ? fresh_ : paused_;
}

Step Portfolio::take_turn(const Method& method, const Monitor& slice) {
  try {
    const Step step = method(slice);
    return step == Step::GaveUp && slice.stopped() ? Step::Paused : step;
  } catch (const Undecided& failure) {
    // A method that was stopped from outside has not given up, whatever it says.
    if (slice.stopped()) return Step::Paused;
    if (dynamic_cast<const Paused*>(&failure) != nullptr) return Step::Paused;
    reason_ = failure.what();
  }
  slice.log("a method gives up: " + reason_);
  return Step::GaveUp;
}

bool attempt(const Monitor& monitor, const std::function<void(const Monitor&)>& work) {
  try {
    work(monitor);
    return true;
  } catch (const Undecided&) {
    return false;
  }
}

}  // namespace parapet
