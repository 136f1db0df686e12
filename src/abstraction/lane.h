// A share of a scope, whose parts are built one after the other.
#pragma once

#include <deque>

#include "abstraction/abstraction.h"

namespace parapet {

/// Whether a run covers all values of the parameter for the price of one.
bool is_cheap_to_vary(const IntegerParameter& parameter);

/// Each part is built around the simplest valuation that is left.
class Lane {
 public:
  explicit Lane(const Scope& scope) { postpone(scope); }

  bool can_advance() const { return !pending_.empty(); }
  bool is_used_up() const { return pending_.empty() && ready_.empty(); }
  std::size_t ready_count() const { return ready_.size(); }
  /// The sum of the coordinates of the simplest valuation that is still to be built.
  Integer size() const;

  /// Builds one more part. If it throws, the lane is as it was.
  void advance(Automata& automata, const AbstractionOptions& options, const Decider& decider);
  /// The oldest part that is ready.
  Part take();
  /// Appends all that has not been taken.
  void list_remaining(std::vector<Scope>& scopes) const;

 private:
  struct Pending {
    Scope scope;
    IntegerPoint simplest;
  };

  void postpone(Scope scope);
  std::vector<Pending>::const_iterator simplest() const;

  std::vector<Pending> pending_;
  std::deque<Part> ready_;
  /// A run with symbolic clock parameters costs a few without. Where classes are tiny, most runs go point by point.
  std::size_t plain_runs_left_ = 0;
  std::size_t plain_runs_next_ = 1;
};

}  // namespace parapet
