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
  if (run.lower != -endless) rows.push_back({bound(1, run.lower)});
  if (run.upper != endless) rows.push_back({bound(-1, run.upper)});
  return rows;
}

std::vector<Variable> variables_of(const LinearTerm& term) {
  std::vector<Variable> variables;
  for (Variable i = 0; i < term.coefficients.size(); ++i) {
    if (term.coefficients[i] != 0) variables.push_back(i);
  }
  return variables;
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
