// The work queue of an Abstraction: a share of its scope, whose parts are built one after the other.
#pragma once

#include <deque>

#include "abstraction/clock_methods.h"

namespace parapet {

/// Each part is built around the simplest valuation that is left.
class Lane {
 public:
  /// When the work and the notes of a part reach the caller's monitor.
  enum class Charge { AtOnce, WhenTaken };

  explicit Lane(const Scope& scope, ClockMethods methods = {}) : methods_(std::move(methods)) { postpone(scope); }

  const ClockMethods& methods() const { return methods_; }
  bool can_advance() const { return !pending_.empty(); }
  bool is_used_up() const { return pending_.empty() && ready_.empty(); }
  std::size_t ready_count() const { return ready_.size(); }
  /// The sum of the coordinates of the simplest valuation that is still to be built.
  Integer size() const;

  /// Builds one more part. With Charge::WhenTaken, the decider's monitor is on a fresh account of its own. If it
  /// throws, the lane is as it was.
  void advance(Automata& automata, const AbstractionOptions& options, const Decider& given, Charge charge);
  /// The oldest part that is ready. Work and notes that were held back go to `monitor` now, as if it had just been
  /// built. If that throws, the part stays.
  Part take(const Monitor& monitor);
  /// Appends all that has not been taken, in a form that does not depend on how many parts are ready.
  void list_remaining(std::vector<Scope>& scopes) const;

 private:
  struct Pending {
    Scope scope;
    IntegerPoint simplest;
  };

  struct Ready {
    Part part;
    Ticks cost = 0;
    std::vector<std::string> notes;
    std::vector<Pending> pending_before;
  };

  void postpone(Scope scope);
  std::vector<Pending>::const_iterator simplest() const;

  std::vector<Pending> pending_;
  std::deque<Ready> ready_;
  ClockMethods methods_;
};

}  // namespace parapet
