// Formulas in PRISM's syntax.
#include "arith/text.h"
#include "logic/formula.h"

namespace parapet {
namespace {

/// The positive terms go on the left, and the negative ones and the constant on the right.
std::string atom_text(Polynomial polynomial, Relation relation, Names names) {
  if (polynomial.variables().size() == 1 && polynomial.total_degree() == 1) {
    polynomial = polynomial * Rational(1 / polynomial.leading_coefficient());  // `p<=1/2` rather than `2*p<=1`
  }
  std::vector<Monomial> positive = polynomial.monomials();
  std::erase_if(positive, [](const Monomial& part) { return part.coefficient < 0 || part.powers.empty(); });
  const Polynomial left = Polynomial::sum_of(positive);
  return left.to_string(names) + symbol(relation) + (left - polynomial).to_string(names);
}

}  // namespace

std::string Formula::to_string(Names names) const {
  if (kind() == Kind::Atom) return atom_text(polynomial(), relation(), names);
  if (parts().empty()) return is_true() ? "true" : "false";
  std::vector<std::string> texts;
  for (const Formula& part : parts()) {
    texts.push_back(part.kind() == Kind::Atom ? part.to_string(names) : "(" + part.to_string(names) + ")");
  }
  return join_operands(std::move(texts), kind() == Kind::And ? " & " : " | ");
}

}  // namespace parapet
