// Shortens a formula part by part, each in the context in which it matters.
#include <algorithm>
#include <array>
#include <numeric>

#include "nra/formulas.h"
#include "nra/signs.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet {

using namespace nra;

namespace {

class Simplifier {
 public:
  explicit Simplifier(Decider decider) : decider_(std::move(decider)) {}

  Formula shortened(const Formula& formula, const RealSet& context) const {
    if (formula.is_true() || formula.is_false() || decider_.monitor().stopped()) return formula;
    return formula.kind() == Formula::Kind::Atom ? shortened_atom(formula, context) : shortened_parts(formula, context);
  }

 private:
  bool is_never(const Formula& formula, const RealSet& context) const {
    try {
      return decider_.under(decider_.monitor().slice(tuning::kWorkToSimplifyAtom)).is_empty(context & formula);
    } catch (const Undecided&) {
      return false;
    }
  }

  /// 1 if `polynomial` is never negative, -1 if it is never positive, and else 0.
  int side_of(const Polynomial& polynomial, const RealSet& context) const {
    if (is_never(Formula::atom(polynomial, Relation::Less), context)) return 1;
    return is_never(Formula::atom(polynomial, Relation::Greater), context) ? -1 : 0;
  }

  Formula shortened_atom(const Formula& atom, const RealSet& context) const {
    if (is_never(atom, context)) return Formula::constant(false);
    if (is_never(!atom, context)) return Formula::constant(true);
    const Polynomial& polynomial = atom.polynomial();
    const Relation relation = atom.relation();
    if (relation == Relation::Equal) return atom;
    if (relation == Relation::Unequal) {
      const int side = side_of(polynomial, context);
      return side == 0 ? atom : Formula::atom(polynomial, side > 0 ? Relation::Greater : Relation::Less);
    }
    for (const auto& [part, exponent] : proper_factors(polynomial, decider_.monitor()).factors) {
      const int side = side_of(part, context);
      if (side == 0) continue;
      const Formula rest = Formula::atom(*divide(polynomial, part), side > 0 ? relation : converse(relation));
      return shortened(weighted(Formula::atom(part, Relation::Equal), rest, relation), context);
    }
    const bool is_equation = is_weak(relation) && is_never(Formula::atom(polynomial, strict(relation)), context);
    return is_equation ? Formula::atom(polynomial, Relation::Equal) : atom;
  }

  Formula shortened_parts(const Formula& formula, const RealSet& context) const {
    const bool is_conjunction = formula.kind() == Formula::Kind::And;
    std::vector<Formula> parts = formula.parts();
    // Of two parts that make each other redundant, the longer goes.
    std::vector<std::size_t> order(parts.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{},
                             [&](std::size_t i) { return length_of(parts[i]) + degree_of(parts[i]); });
    for (const std::size_t i : order) {
      if (decider_.monitor().stopped()) break;
      const Formula part = std::exchange(parts[i], Formula::constant(is_conjunction));
      const Formula others = compound(formula.kind(), parts);
      parts[i] = shortened(part, context & (is_conjunction ? others : !others));
    }
    return with_atoms_merged(compound(formula.kind(), parts));
  }

  Decider decider_;
};

/// Atoms before compounds, and bounds on single variables first: variable by variable, the lower before the upper.
Formula in_reading_order(const Formula& formula) {
  if (formula.kind() != Formula::Kind::And && formula.kind() != Formula::Kind::Or) return formula;
  std::vector<Formula> parts;
  std::ranges::transform(formula.parts(), std::back_inserter(parts), in_reading_order);
  std::ranges::stable_sort(parts, {}, [&](const Formula& part) {
    const bool is_atom = part.kind() == Formula::Kind::Atom;
    const std::vector<Variable> variables = part.variables();
    // In `p<1/4 | p>3/4` it is the upper bound that speaks of the smaller values.
    const bool is_later = is_atom && satisfies(formula.kind() == Formula::Kind::And ? -1 : 1, part.relation());
    return std::array<std::size_t, 4>{!is_atom, variables.size() > 1, variables.front(), is_later};
  });
  return compound(formula.kind(), parts);
}

}  // namespace

Formula Decider::simplify(const Formula& formula, const RealSet& context) const {
  if (formula.is_true() || formula.is_false()) return formula;
  const Decider attempt = under(monitor_.slice(tuning::kWorkToSimplifyFormula));
  Formula result = formula;
  try {
    const RealSet normal = normalised(context, attempt.monitor());
    result = factored(formula, normal.box, attempt.monitor());
    for (int pass = 0; pass < tuning::kMostPassesToSimplify; ++pass) {
      const Formula before = std::exchange(result, Simplifier(attempt).shortened(result, normal));
      if (result == before || result.kind() == Formula::Kind::Atom) break;
    }
  } catch (const Undecided&) {
    // What there is so far is right. If the whole job has stopped, the caller's next check says so.
  }
  return in_reading_order(result);
}

}  // namespace parapet
