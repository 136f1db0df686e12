// No one method is best for all systems, and some never end, so they take turns under growing budgets.
#pragma once

#include <deque>

#include "queries/search.h"

namespace parapet::queries {

/// Finds a valuation, or proves that there is none. If its job runs out of time it throws Undecided and is called again
/// later, so it keeps what it can. Undecided with time to spare means that it gives up.
using Attempt = std::function<std::optional<Valuation>(const Job&)>;

class Turns {
 public:
  enum class Need {
    One,  ///< The attempts are different ways to answer one question.
    All,  ///< Each searches a part of its own.
  };

  explicit Turns(Need need) : need_(need) {}

  /// An attempt may add others. They first run in the order of their adding, so quick searches are deterministic.
  void add(Attempt attempt);
  /// Behaves as an Attempt does.
  std::optional<Valuation> run(const Job& job);

 private:
  struct Entry {
    Attempt attempt;
    double seconds = 0;
  };
  /// Attempts that have had no turn share the time evenly with those that need another.
  struct Queue {
    std::deque<Entry> entries;
    double seconds_used = 0;
  };

  Queue& next_queue();

  Need need_;
  Queue fresh_;
  Queue overdue_;
  std::optional<std::string> given_up_;
};

/// An attempt that runs `turns`.
Attempt as_attempt(Turns turns);

}  // namespace parapet::queries
