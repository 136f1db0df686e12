#include "model/constraint.h"

namespace parapet {

Term operator-(Term term) {
  term.constant = -term.constant;
  for (std::int64_t& coefficient : term.coefficients) coefficient = -coefficient;
  return term;
}

std::string to_string(const Term& term, const Problem& problem) {
  std::string text;
  const auto append = [&](std::int64_t scaled, const std::string& name) {
    if (scaled == 0) return;
    const Rational factor = fraction(scaled, problem.time_scale);
    text += factor < 0 ? "-" : text.empty() ? "" : "+";
    if (name.empty() || abs(factor) != 1) text += to_string(abs(factor)) + (name.empty() ? "" : "*");
    text += name;
  };
  for (std::size_t i = 0; i < term.coefficients.size(); ++i) {
    append(term.coefficients[i], i == problem.denominator ? "" : problem.integers.at(i).name);
  }
  append(term.constant, "");
  return text.empty() ? "0" : text;
}

std::string to_string(const Constraint& constraint, const Problem& problem) {
  const auto name = [&](ClockId clock) {
    return clock == ClockId::Zero ? "0" : problem.program.clocks[static_cast<std::size_t>(clock) - 1].name;
  };
  const char* or_equal = constraint.strictness == Strictness::Weak ? "=" : "";
  if (constraint.left == ClockId::Zero) {
    return name(constraint.right) + ">" + or_equal + to_string(-constraint.bound, problem);
  }
  const std::string subtracted = constraint.right == ClockId::Zero ? "" : "-" + name(constraint.right);
  return name(constraint.left) + subtracted + "<" + or_equal + to_string(constraint.bound, problem);
}

}  // namespace parapet
