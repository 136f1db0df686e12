#pragma once

#include <memory>

#include "logic/smtlib.h"
#include "support/monitor.h"

namespace parapet {

struct Solution {
  enum class Status { Satisfiable, Unsatisfiable, Unknown };
  Status status = Status::Unknown;
  RealPoint model;     ///< If satisfiable, the values of the first `wanted` variables.
  std::string reason;  ///< If unknown.
};

/// A decision procedure for nonlinear real arithmetic. It is safe across threads, and costs nothing until first asked.
class Solver {
 public:
  virtual ~Solver() = default;
  /// Answers Unknown, promptly, once `monitor` stops or its slice is used up; `monitor.check()` then tells which. The
  /// caller re-checks a model by exact evaluation.
  virtual Solution solve(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) const = 0;
  /// Likewise, but several solvers may work side by side. Then the model is that of the first to answer, and may differ
  /// from run to run. If no model is wanted nothing differs, and for that they work on beyond the monitor's slice.
  virtual Solution race(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) const {
    return solve(sentence, wanted, monitor);
  }
};

enum class Backend {
  Auto,  ///< Z3, and cvc5 beside it in a race.
  Z3,
  Cvc5,
  Both,  ///< Z3 decides; cvc5 has a short budget for a second opinion. A contradiction is an InternalError.
};

std::shared_ptr<const Solver> make_solver(Backend backend);

}  // namespace parapet
