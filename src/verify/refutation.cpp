// Proofs that a Boolean combination of clock constraints has no solution.
#include <algorithm>
#include <list>

#include "verify/system.h"

namespace parapet::verify {
namespace {

/// Farkas: a positive combination in which all clocks and parameters cancel, and that says `0 < 0` or `0 <= -1`.
void check_sum(const Refutation& refutation, const Hypotheses& known, const std::vector<Term>& assumptions) {
  std::map<ClockId, Integer> clocks;
  std::map<std::size_t, Integer> parameters;
  Integer constant = 0;
  bool strict = false;
  for (const auto& [number, factor] : refutation.sum) {
    require(factor > 0, "a multiplier is not positive");
    const Integer multiplier = factor;
    const Constraint& used =
        number >= 0 ? *entry(known.constraints, number) : Constraint{.bound = entry(assumptions, -1 - number)};
    clocks[used.left] += multiplier;
    clocks[used.right] -= multiplier;
    for (std::size_t i = 0; i < used.bound.coefficients.size(); ++i)
      parameters[i] += multiplier * used.bound.coefficients[i];
    constant += multiplier * used.bound.constant;
    strict = strict || used.strictness == Strictness::Strict;
  }
  const auto cancels = [](const auto& sum) { return sum.second == 0; };
  require(std::ranges::all_of(clocks, cancels) && std::ranges::all_of(parameters, cancels) &&
              (constant < 0 || (constant == 0 && strict)),
          "a sum of constraints is no contradiction");
}

}  // namespace

void Hypotheses::add(const Predicate& a) {
  if (a.kind == Predicate::Kind::Atom) return constraints.push_back(&a.atom);
  if (a.kind == Predicate::Kind::Any) return disjunctions.push_back(&a);
  for (const Predicate& part : a.parts) add(part);
}

void Hypotheses::refute(const Predicate& more, std::size_t number, const System& system, const Proof& proof,
                        const Monitor& monitor) const {
  monitor.check();
  Hypotheses known = *this;
  known.add(more);
  require(known.depth++ <= kMostDepth, "a refutation is too deep");
  const Refutation& refutation = entry(proof.refutations, number);
  if (refutation.cases.empty()) return check_sum(refutation, known, system.assumptions);
  const std::vector<Predicate>& cases = entry(known.disjunctions, refutation.disjunction)->parts;
  require(cases.size() == refutation.cases.size(), "a refutation does not have one case for each alternative");
  std::list<Predicate> denied;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    known.refute(cases[i], refutation.cases[i], system, proof, monitor);
    if (cases[i].kind == Predicate::Kind::Atom) known.add(denied.emplace_back(!cases[i]));
  }
}

}  // namespace parapet::verify
