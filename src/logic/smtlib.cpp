#include "logic/smtlib.h"

#include <algorithm>

#include "support/error.h"

namespace parapet {
namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// `(operation operands...)`, or the operand if it is alone.
std::string application(const std::string& operation, const std::vector<std::string>& operands) {
  if (operands.size() == 1) return operands.front();
  std::string result = "(" + operation;
  for (const std::string& operand : operands) result += " " + operand;
  return result + ")";
}

/// The coefficients of an atom are whole. SMT-LIB has neither negative numerals nor powers.
std::string monomial_term(const Monomial& monomial, Names symbols) {
  std::vector<std::string> factors;
  const std::string size = to_string(abs(monomial.coefficient));
  if (monomial.coefficient != 1 || monomial.powers.empty()) {
    factors.push_back(monomial.coefficient < 0 ? "(- " + size + ")" : size);
  }
  for (const auto& [variable, exponent] : monomial.powers) {
    ensure(variable < symbols.size(), "each variable of a sentence has a name");
    factors.insert(factors.end(), exponent, symbols[variable]);
  }
  return application("*", factors);
}

std::string formula_term(const Formula& formula, Names symbols) {
  if (formula.is_true()) return "true";
  if (formula.is_false()) return "false";
  std::vector<std::string> operands;
  if (formula.kind() != Formula::Kind::Atom) {
    for (const Formula& part : formula.parts()) operands.push_back(formula_term(part, symbols));
    return application(formula.kind() == Formula::Kind::And ? "and" : "or", operands);
  }
  for (const Monomial& monomial : formula.polynomial().monomials())
    operands.push_back(monomial_term(monomial, symbols));
  const char* relation = formula.relation() == Relation::Unequal ? "distinct" : symbol(formula.relation());
  return application(relation, {application("+", operands), "0"});
}

/// Solvers differ on which control characters end a comment, so none gets through.
std::string comment_lines(const std::string& comment) {
  std::string result;
  for (const char c : comment) {
    if (result.empty() || result.back() == '\n') result += "; ";
    const bool is_control = static_cast<unsigned char>(c) < ' ' || c == '\x7f';
    result += is_control && c != '\n' ? ' ' : c;
  }
  if (!result.empty() && result.back() != '\n') result += '\n';
  return result;
}

}  // namespace

std::vector<std::string> smtlib_symbols(const Sentence& sentence) {
  // The variable's number makes a symbol distinct from the others, and from every word that a solver reserves.
  std::vector<std::string> symbols;
  for (std::string name : sentence.names) {
    std::ranges::replace_if(
        name, [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
    if (name.empty() || !is_letter(name.front())) name.insert(0, "v");
    symbols.push_back(name + "_" + std::to_string(symbols.size()));
  }
  return symbols;
}

std::string to_smtlib(const Sentence& sentence, const std::string& comment) {
  const std::vector<std::string> symbols = smtlib_symbols(sentence);
  std::string script = comment_lines(comment) + "(set-logic QF_NRA)\n";
  for (const std::string& name : symbols) script += "(declare-fun " + name + " () Real)\n";
  for (const Formula& assertion : sentence.assertions) script += "(assert " + formula_term(assertion, symbols) + ")\n";
  return script + "(check-sat)\n";
}

}  // namespace parapet
