// Clock constraints whose bounds are linear in the clock parameters.
#pragma once

#include "model/problem.h"

namespace parapet {

/// Clock i of Program::clocks has the id i + 1.
enum class ClockId : std::uint32_t { Zero = 0 };

/// `constant + sum of coefficients[i] * Problem::integers[i]`. It counts in the unit that `time_unit` gives.
/// Further coefficients are those of Automaton::roundings.
struct Term {
  std::int64_t constant = 0;
  std::vector<std::int64_t> coefficients;  ///< Without trailing zeros, so empty for a number.
  bool operator==(const Term&) const = default;
};

/// Each number of a Term is below this in absolute value.
constexpr std::int64_t kLimitOfTerms = std::int64_t{1} << 48U;

Term operator-(Term term);

/// `floor(dividend / divisor)`. The numbers of the dividend are at least 0, and less than the divisor.
struct Rounding {
  Term dividend;
  std::int64_t divisor = 1;
  bool operator==(const Rounding&) const = default;
};

/// How an Automaton treats the clock parameters that stand under `floor` or `ceil`.
enum class Roundings { Evaluated, Symbolic };

/// `left - right < bound`, or `<=`.
struct Constraint {
  ClockId left = ClockId::Zero;
  ClockId right = ClockId::Zero;
  Strictness strictness = Strictness::Weak;
  Term bound;
  bool operator==(const Constraint&) const = default;
};

using Conjunction = std::vector<Constraint>;
/// A disjunction, whose parts may overlap or be unsatisfiable. It is false if it has none.
using Condition = std::vector<Conjunction>;

struct Reset {
  ClockId clock = ClockId::Zero;
  Term value;
  bool operator==(const Reset&) const = default;
};

/// In PRISM's syntax and the names of `problem`.
std::string to_string(const Term& term, const Problem& problem);
std::string to_string(const Constraint& constraint, const Problem& problem);

}  // namespace parapet
