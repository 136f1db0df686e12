// Writes linear systems as a person would.
#include <algorithm>
#include <array>

#include "regions/linear_system.h"

namespace parapet::regions {
namespace {

/// The terms of `term` whose coefficient has `sign`, without that sign, and then `constant`.
std::string side_text(const LinearTerm& term, int sign, const Integer& constant, Names names) {
  std::string text;
  for (const Variable i : variables_of(term)) {
    const Integer coefficient = Integer(term.coefficients[i]) * sign;
    if (coefficient < 0) continue;
    if (!text.empty()) text += "+";
    text += (coefficient == 1 ? "" : coefficient.get_str() + "*") + names[i];
  }
  if (text.empty()) return constant.get_str();
  return constant == 0 ? text : text + (constant > 0 ? "+" : "") + constant.get_str();
}

std::string term_text(const LinearTerm& term, Names names) {
  std::string added = side_text(term, 1, term.constant, names);
  const std::string taken = side_text(term, -1, 0, names);
  if (taken == "0") return added;
  return (added == "0" ? "-" : added + "-") + (taken.find('+') == std::string::npos ? taken : "(" + taken + ")");
}

bool has_sign(const LinearTerm& term, int sign) {
  return std::ranges::any_of(term.coefficients, [&](std::int64_t c) { return c != 0 && (c > 0) == (sign > 0); });
}

/// Puts in `divisor * floor(e / divisor) = e - mod(e, divisor)` wherever that leaves fewer terms. Variable
/// `dimension + quotients.size() + i` stands for the remainder of quotient i.
LinearTerm with_remainders(LinearTerm term, const std::vector<Quotient>& quotients, std::size_t dimension) {
  term.coefficients.resize(dimension + 2 * quotients.size());
  for (std::size_t i = quotients.size(); i-- > 0;) {
    const auto& [dividend, divisor] = quotients[i];
    if (term.coefficients[dimension + i] % divisor != 0) continue;
    const Wide times = term.coefficients[dimension + i] / divisor;
    LinearTerm other = term;
    other.coefficients[dimension + i] = 0;
    other.coefficients[dimension + quotients.size() + i] = narrow(-times);
    for (const Variable v : variables_of(dividend)) {
      other.coefficients[v] = narrow(other.coefficients[v] + times * dividend.coefficients[v]);
    }
    other.constant = narrow(other.constant + times * dividend.constant);
    if (variables_of(other).size() < variables_of(term).size()) term = other;
  }
  return term;
}

std::vector<std::string> names_with_quotients(Names names, const std::vector<Quotient>& quotients) {
  std::vector<std::string> all(names.begin(), names.end());
  std::vector<std::string> remainders;
  for (const auto& [dividend, divisor] : quotients) {
    const std::string text = term_text(dividend, all);
    const bool is_sum = text.find_first_of("+-") != std::string::npos;
    all.push_back("floor(" + (is_sum ? "(" + text + ")" : text) + "/" + std::to_string(divisor) + ")");
    remainders.push_back("mod(" + text + "," + std::to_string(divisor) + ")");
  }
  all.insert(all.end(), remainders.begin(), remainders.end());
  return all;
}

/// Whether some row has `variable` on its smaller side.
bool is_capped(Variable variable, const std::vector<LinearRow>& rows) {
  return std::ranges::any_of(rows, [&](const LinearRow& row) {
    return row.relation == Relation::AtLeast && row.term.coefficients[variable] < 0;
  });
}

std::string row_text(const LinearRow& row, const std::vector<LinearRow>& rows, Names names) {
  const LinearTerm& term = row.term;
  const Integer constant = term.constant;
  const bool is_equation = row.relation == Relation::Equal;
  const std::string at_most = is_equation ? "=" : "<=";
  const auto smaller = [&](const Integer& added) { return side_text(term, -1, added, names); };
  const auto greater = [&](const Integer& added) { return side_text(term, 1, added, names); };
  if (!has_sign(term, -1)) {
    if (is_equation) return greater(0) + "=" + smaller(-constant);
    const std::vector<Variable> variables = variables_of(term);
    if (variables.size() == 1 && is_capped(variables[0], rows)) return smaller(-constant) + "<=" + greater(0);
    return greater(0) + ">=" + smaller(-constant);
  }
  if (!has_sign(term, 1) || constant >= 0) return smaller(0) + at_most + greater(constant);
  if (constant == -1 && !is_equation) return smaller(0) + "<" + greater(0);
  return smaller(-constant) + at_most + greater(0);
}

std::string conjunction_text(const LinearSystem& system, Names dimensions) {
  const std::vector<std::string> names = names_with_quotients(dimensions, system.quotients);
  std::vector<LinearRow> rows = system.rows;
  for (auto& [term, relation] : rows) {
    term = with_remainders(term, system.quotients, dimensions.size());
    if (relation == Relation::Equal && term.coefficients[variables_of(term).front()] > 0) term = opposite(term);
  }
  // Variable by variable, and its lower bounds first.
  std::ranges::stable_sort(rows, {}, [](const LinearRow& row) {
    const std::vector<Variable> variables = variables_of(row.term);
    const bool is_upper_bound = row.term.coefficients[variables.front()] < 0;
    return std::array<std::size_t, 3>{variables.front(), is_upper_bound ? 1U : 0U, variables.size()};
  });
  std::string text;
  for (const LinearRow& row : rows) text += (text.empty() ? "" : " & ") + row_text(row, rows, names);
  return text.empty() ? "true" : text;
}

}  // namespace

std::string to_text(const std::vector<LinearSystem>& systems, Names names) {
  std::string text;
  for (const LinearSystem& system : systems) {
    const std::string part = conjunction_text(system, names);
    if (!text.empty()) text += " | ";
    text += systems.size() > 1 && system.rows.size() > 1 ? "(" + part + ")" : part;
  }
  return text.empty() ? "false" : text;
}

}  // namespace parapet::regions
