// Clock constraints whose bounds are linear in the clock parameters.
#pragma once

#include "model/problem.h"

namespace parapet {

/// Clock i of Program::clocks has the id i + 1.
enum class ClockId : std::uint32_t { Zero = 0 };

/// `constant + sum of coefficients[i] * Problem::integers[i]`. Each number is below 2^48 in absolute value.
struct Term {
  std::int64_t constant = 0;
  std::vector<std::int64_t> coefficients;  ///< Without trailing zeros, so empty for a number.
  bool operator==(const Term&) const = default;
};

Term operator-(Term term);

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
