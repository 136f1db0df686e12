// Projects a set onto one variable. Lazard's projection operator gives polynomials in that variable, whose roots cut
// the line into pieces that lie wholly inside or outside the result. One question about a sample settles each piece.
#include <algorithm>

#include "nra/cuts.h"
#include "nra/formulas.h"
#include "nra/projection.h"

namespace parapet::nra {
namespace {

std::optional<Polynomials> projected(const Polynomials& curves, Variable variable, const Interval& side,
                                     const Monitor& monitor) {
  Polynomials result;
  std::vector<Polynomial> crossing;
  unsigned wide = 0;
  unsigned high = 0;
  for (const Polynomial& curve : curves) {
    if (curve.degree(variable) == 0) {
      result.insert(curve);
      continue;
    }
    crossing.push_back(curve);
    high = std::max(high, curve.degree(variable));
    for (const Polynomial& part : curve.coefficients(variable)) wide = std::max(wide, part.total_degree());
  }
  if (!can_project(crossing.size(), wide, high)) return std::nullopt;
  for (auto curve = crossing.begin(); curve != crossing.end(); ++curve) {
    monitor.check();
    const std::vector<Polynomial> coefficients = curve->coefficients(variable);
    for (const Polynomial& part : {coefficients.front(), coefficients.back(), curve->substitute(variable, side.lower),
                                   curve->substitute(variable, side.upper)}) {
      add_factors(result, part, monitor);
    }
    if (curve->degree(variable) > 1)
      add_factors(result, resultant(*curve, curve->derivative(variable), variable, monitor), monitor);
    for (auto other = crossing.begin(); other != curve; ++other) {
      add_factors(result, resultant(*curve, *other, variable, monitor), monitor);
    }
  }
  return result;
}

/// A line with cuts. Piece `2*i` is cut `i`, and piece `2*i+1` the gap behind it.
class CutLine {
 public:
  CutLine(Variable variable, std::vector<Algebraic> cuts) : variable_(variable), cuts_(std::move(cuts)) {
    for (std::size_t i = 1; i < cuts_.size(); ++i) samples_.push_back(simplest_between(cuts_[i - 1], cuts_[i]));
  }

  std::size_t piece_count() const { return cuts_.size() + samples_.size(); }

  /// Holds at just one point of the piece.
  Formula sample(std::size_t piece) const {
    return piece % 2 == 0 ? compared(Relation::Equal, piece / 2) : compared_to(Relation::Equal, samples_[piece / 2]);
  }

  /// The pieces from `first` to `last`.
  Formula stretch(std::size_t first, std::size_t last) const {
    if (first == last && first % 2 == 0) return sample(first);
    return compared(first % 2 == 0 ? Relation::AtLeast : Relation::Greater, first / 2) &
           compared(last % 2 == 0 ? Relation::AtMost : Relation::Less, (last + 1) / 2);
  }

 private:
  Formula compared_to(Relation relation, const Rational& number) const {
    return Formula::atom(Polynomial::variable(variable_) - number, relation);
  }

  /// The ends are rational, and between the samples beside another cut its polynomial has no other root.
  Formula compared(Relation relation, std::size_t cut) const {
    if (cuts_[cut].is_rational()) return compared_to(relation, cuts_[cut].rational());
    const Polynomial minimal = cuts_[cut].polynomial();
    const Polynomial rising = minimal.at({samples_[cut]}) > 0 ? minimal : -minimal;
    const Formula near = Formula::atom(rising.renamed({variable_}), relation);
    const Formula below = compared_to(Relation::Less, samples_[cut - 1]);
    const Formula above = compared_to(Relation::Greater, samples_[cut]);
    if (satisfies(1, relation)) return above | ((!below) & near);
    return satisfies(-1, relation) ? below | ((!above) & near) : (!below) & (!above) & near;
  }

  Variable variable_;
  std::vector<Algebraic> cuts_;
  std::vector<Rational> samples_;
};

}  // namespace

std::optional<Formula> projection_on_line(const RealSet& set, Variable visible, const Decider& decider) {
  const std::vector<Formula> atoms = atoms_of(set.condition);
  std::optional<Polynomials> curves = Polynomials();
  for (const Formula& atom : atoms) add_factors(*curves, atom.polynomial(), decider.monitor());
  for (const Variable variable : set.condition.variables()) {
    if (variable != visible) curves = projected(*curves, variable, set.box[variable], decider.monitor());
    if (!curves) return std::nullopt;
  }
  const CutLine line(visible, cuts_of(*curves, set.box[visible], decider.monitor()));
  const std::size_t count = line.piece_count();
  std::vector<bool> is_in(count);
  for (std::size_t gap = 1; gap < count; gap += 2) is_in[gap] = !decider.is_empty(set & line.sample(gap));
  // An open set has an open projection, and a closed set a closed one. That spares many questions at irrational cuts.
  const auto weak = std::ranges::count_if(atoms, [](const Formula& atom) { return is_weak(atom.relation()); });
  for (std::size_t cut = 0; cut < count; cut += 2) {
    const bool before = cut > 0 && is_in[cut - 1];
    const bool behind = cut + 1 < count && is_in[cut + 1];
    if (weak == 0 && cut > 0 && cut + 1 < count && !(before && behind)) continue;
    is_in[cut] = (weak == std::ssize(atoms) && (before || behind)) || !decider.is_empty(set & line.sample(cut));
  }
  std::vector<Formula> stretches;
  for (std::size_t first = 0; first < count; ++first) {
    if (!is_in[first] || (first > 0 && is_in[first - 1])) continue;
    std::size_t last = first;
    while (last + 1 < count && is_in[last + 1]) ++last;
    stretches.push_back(line.stretch(first, last));
  }
  return decider.simplify(Formula::any_of(stretches), {set.box, {}});
}

}  // namespace parapet::nra
