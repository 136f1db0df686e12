#include "regions/linear_system.h"

namespace parapet::regions {

LinearTerm opposite(LinearTerm term) {
  for (std::int64_t& coefficient : term.coefficients) coefficient = narrow(-Wide{coefficient});
  term.constant = narrow(-Wide{term.constant});
  return term;
}

HalfSpace outside(const HalfSpace& half) { return interior(opposite(half)); }

HalfSpace interior(HalfSpace half) {
  half.constant = narrow(Wide{half.constant} - 1);
  return half;
}

std::vector<LinearRow> rows_of(Variable variable, const Run& run) {
  const auto bound = [&](std::int64_t sign, Wide end) {
    LinearTerm term{std::vector<std::int64_t>(variable + 1), narrow(-sign * end)};
    term.coefficients[variable] = sign;
    return term;
  };
  if (run.lower == run.upper) return {{bound(1, run.lower), Relation::Equal}};
  std::vector<LinearRow> rows;
  if (run.lower != -kEndless) rows.push_back({bound(1, run.lower)});
  if (run.upper != kEndless) rows.push_back({bound(-1, run.upper)});
  return rows;
}

std::vector<Variable> variables_of(const LinearTerm& term) {
  std::vector<Variable> variables;
  for (Variable i = 0; i < term.coefficients.size(); ++i) {
    if (term.coefficients[i] != 0) variables.push_back(i);
  }
  return variables;
}

std::optional<Wide> greatest_on(const std::vector<Run>& box, const LinearTerm& term, Wide sign) {
  Wide sum = sign * term.constant;
  for (Variable i = 0; i < term.coefficients.size(); ++i) {
    const Wide coefficient = sign * term.coefficients[i];
    if (coefficient == 0) continue;
    if (i >= box.size()) return std::nullopt;
    const Wide end = coefficient > 0 ? box[i].upper : box[i].lower;
    if (end == kEndless || end == -kEndless || __builtin_add_overflow(sum, coefficient * end, &sum))
      return std::nullopt;
  }
  return sum;
}

LinearSystem with_first_quotient(LinearSystem system, std::size_t dimension, std::int64_t value) {
  const auto [dividend, divisor] = system.quotients.front();
  system.quotients.erase(system.quotients.begin());
  const auto put_in = [&](LinearTerm& term) {
    if (term.coefficients.size() <= dimension) return;
    term.constant = narrow(term.constant + Wide{term.coefficients[dimension]} * value);
    term.coefficients.erase(term.coefficients.begin() + static_cast<std::ptrdiff_t>(dimension));
  };
  for (LinearRow& row : system.rows) put_in(row.term);
  for (Quotient& quotient : system.quotients) put_in(quotient.dividend);
  const Wide remainder = dividend.constant - Wide{divisor} * value;
  system.rows.push_back({{dividend.coefficients, narrow(remainder)}});
  system.rows.push_back({outside({dividend.coefficients, narrow(remainder - divisor)})});
  return system;
}

Formula formula_of(const LinearSystem& system) {
  std::vector<Formula> atoms;
  for (const auto& [term, relation] : system.rows) {
    Polynomial sum = term.constant;
    for (const Variable i : variables_of(term)) sum = sum + term.coefficients[i] * Polynomial::variable(i);
    atoms.push_back(Formula::atom(sum, relation));
  }
  return Formula::all_of(atoms);
}

}  // namespace parapet::regions
