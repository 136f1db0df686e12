// Polynomials and rational functions in PRISM's syntax.
#include "arith/text.h"

#include <algorithm>

#include "arith/rational_function.h"
#include "support/error.h"

namespace parapet {
namespace {

constexpr std::size_t kLongestGroup = 32;

std::string join_flat(std::span<const std::string> operands, const std::string& separator) {
  std::string result;
  for (const std::string& operand : operands) {
    if (!result.empty() && !(separator == "+" && operand.starts_with('-'))) result += separator;
    result += operand;
  }
  return result;
}

std::size_t degree_of(const Monomial& monomial) {
  std::size_t total = 0;
  for (const auto& factor : monomial.powers) total += factor.second;
  return total;
}

std::string monomial_text(const Monomial& monomial, Names names) {
  std::vector<std::string> factors;
  const Rational size = abs(monomial.coefficient);
  if (size != 1 || monomial.powers.empty()) factors.push_back(to_string(size));
  for (const auto& [variable, exponent] : monomial.powers) {
    ensure(variable < names.size(), "each variable has a name");
    if (exponent <= 2) {
      factors.insert(factors.end(), exponent, names[variable]);
    } else {
      factors.push_back("pow(" + names[variable] + "," + std::to_string(exponent) + ")");
    }
  }
  return (monomial.coefficient < 0 ? "-" : "") + join_operands(std::move(factors), "*");
}

bool ends_negative(const Polynomial& polynomial) { return polynomial.monomials().back().coefficient < 0; }

}  // namespace

std::string join_operands(std::vector<std::string> operands, const std::string& separator) {
  while (operands.size() > kLongestGroup) {
    std::vector<std::string> groups;
    for (std::span<const std::string> rest = operands; !rest.empty();) {
      const std::size_t length = std::min(kLongestGroup, rest.size());
      groups.push_back("(" + join_flat(rest.first(length), separator) + ")");
      rest = rest.subspan(length);
    }
    operands = std::move(groups);
  }
  return join_flat(operands, separator);
}

std::string Polynomial::to_string(Names names) const {
  if (is_zero()) return "0";
  std::vector<Monomial> parts = monomials();
  std::ranges::stable_sort(parts, std::greater(), degree_of);
  if (parts.front().coefficient < 0 && parts.back().coefficient > 0) std::ranges::reverse(parts);  // `1-p`
  std::vector<std::string> texts;
  texts.reserve(parts.size());
  for (const Monomial& part : parts) texts.push_back(monomial_text(part, names));
  return join_operands(std::move(texts), "+");
}

std::string RationalFunction::to_string(Names names) const {
  if (is_polynomial()) return numerator_.to_string(names);
  // Whole coefficients, and `p/(1-q)` rather than `-p/(q-1)`.
  const Rational content = numerator_.leading_coefficient() / numerator_.primitive().leading_coefficient();
  const Rational scale = content.get_den() * (ends_negative(numerator_) && ends_negative(denominator_) ? -1 : 1);
  const Polynomial top = numerator_ * scale;
  const Polynomial bottom = denominator_ * scale;
  const auto grouped = [names](const Polynomial& part) { return "(" + part.to_string(names) + ")"; };
  const bool bottom_is_a_name = bottom == Polynomial::variable(bottom.variables().front());
  return (top.size() == 1 ? top.to_string(names) : grouped(top)) + "/" +
         (bottom_is_a_name ? bottom.to_string(names) : grouped(bottom));
}

}  // namespace parapet
