#include "nra/cuts.h"

#include <algorithm>

#include "support/tuning.h"

namespace parapet::nra {
void add_factors(Polynomials& factors, const Polynomial& polynomial, const Monitor& monitor) {
  if (polynomial.is_constant()) return;
  monitor.spend(cost_of_factoring(polynomial));
  for (const auto& [base, exponent] : factor(polynomial).factors) factors.insert(base);
}

std::vector<Algebraic> cuts_of(const Polynomials& polynomials, const Interval& side, const Monitor& monitor) {
  std::vector<Algebraic> cuts{side.lower, side.upper};
  for (const Polynomial& polynomial : polynomials) {
    if (!polynomial.is_constant()) std::ranges::move(roots_in(polynomial, side, monitor), std::back_inserter(cuts));
  }
  monitor.spend(cuts.size() * cuts.size() * kTicksOfAMicrosecond / 4);
  std::ranges::sort(cuts, [](const Algebraic& a, const Algebraic& b) { return compare(a, b) < 0; });
  const auto same = [](const Algebraic& a, const Algebraic& b) { return compare(a, b) == 0; };
  cuts.erase(std::unique(cuts.begin(), cuts.end(), same), cuts.end());
  return cuts;
}

bool can_project(std::size_t count, double wide, double high, double most_work) {
  return count <= tuning::kMostCurvesToProject && 2 * wide * high <= tuning::kMostResultantDegree &&
         wide * high * high * high <= most_work;
}

}  // namespace parapet::nra
