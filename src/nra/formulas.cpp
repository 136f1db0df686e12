#include "nra/formulas.h"

#include <algorithm>
#include <map>
#include <set>

namespace parapet::nra {
namespace {

/// A set of signs, as the bits 1 for negative, 2 for zero and 4 for positive.
using SignSet = unsigned;
constexpr SignSet kAnySign = 7;

SignSet signs_of(Relation relation) {
  return (satisfies(-1, relation) ? 1U : 0U) | (satisfies(0, relation) ? 2U : 0U) | (satisfies(1, relation) ? 4U : 0U);
}

Formula with_sign_in(const Polynomial& polynomial, SignSet signs) {
  for (const Relation relation :
       {Relation::Less, Relation::AtMost, Relation::Equal, Relation::Unequal, Relation::AtLeast, Relation::Greater}) {
    if (signs_of(relation) == signs) return Formula::atom(polynomial, relation);
  }
  return Formula::constant(signs == kAnySign);
}

using KnownSigns = std::map<Polynomial, SignSet>;

/// Agrees with `formula` wherever each polynomial has one of its `known` signs.
Formula merged_under(const Formula& formula, const KnownSigns& known) {
  if (formula.is_true() || formula.is_false()) return formula;
  if (formula.kind() == Formula::Kind::Atom) {
    const auto found = known.find(formula.polynomial());
    if (found == known.end()) return formula;
    const SignSet left = found->second & signs_of(formula.relation());
    if (left == 0 || left == found->second) return Formula::constant(left != 0);
    return formula;
  }
  // The other parts matter only where the atoms of a conjunction hold, and where those of a disjunction fail.
  const SignSet flip = formula.kind() == Formula::Kind::And ? 0 : kAnySign;
  KnownSigns own;
  for (const Formula& part : formula.parts()) {
    if (part.kind() != Formula::Kind::Atom) continue;
    own.try_emplace(part.polynomial(), kAnySign).first->second &= signs_of(part.relation()) ^ flip;
  }
  KnownSigns below = known;
  for (const auto& [polynomial, signs] : own) below.try_emplace(polynomial, kAnySign).first->second &= signs;
  std::vector<Formula> parts;
  for (const Formula& part : formula.parts()) {
    if (part.kind() != Formula::Kind::Atom) {
      parts.push_back(merged_under(part, below));
    } else if (const auto first = own.extract(part.polynomial())) {
      parts.push_back(merged_under(with_sign_in(first.key(), first.mapped() ^ flip), known));
    }
  }
  return compound(formula.kind(), parts);
}

void visit_atoms(const Formula& formula, const std::function<void(const Formula&)>& visit) {
  if (formula.kind() == Formula::Kind::Atom) {
    visit(formula);
  } else if (!formula.is_true() && !formula.is_false()) {
    for (const Formula& part : formula.parts()) visit_atoms(part, visit);
  }
}

}  // namespace

std::vector<Formula> conjuncts(const Formula& formula) {
  return formula.kind() == Formula::Kind::And ? formula.parts() : std::vector{formula};
}

std::vector<Formula> atoms_of(const Formula& formula) {
  std::vector<Formula> atoms;
  std::set<std::pair<Polynomial, Relation>> seen;
  visit_atoms(formula, [&](const Formula& atom) {
    if (seen.emplace(atom.polynomial(), atom.relation()).second) atoms.push_back(atom);
  });
  return atoms;
}

unsigned degree_of(const Formula& formula) {
  unsigned degree = 0;
  visit_atoms(formula, [&](const Formula& atom) { degree = std::max(degree, atom.polynomial().total_degree()); });
  return degree;
}

std::size_t length_of(const Formula& formula) {
  std::size_t length = 0;
  visit_atoms(formula, [&](const Formula& atom) { length += atom.polynomial().size(); });
  return length;
}

Formula compound(Formula::Kind kind, const std::vector<Formula>& parts) {
  return kind == Formula::Kind::And ? Formula::all_of(parts) : Formula::any_of(parts);
}

bool is_weak(Relation relation) { return satisfies(0, relation); }

Relation strict(Relation relation) {
  if (relation == Relation::AtMost) return Relation::Less;
  return relation == Relation::AtLeast ? Relation::Greater : relation;
}

bool mentions(const Formula& formula, Variable variable) {
  return std::ranges::binary_search(formula.variables(), variable);
}

Polynomial at_root(const Polynomial& polynomial, Variable variable, const Polynomial& slope, const Polynomial& offset) {
  const std::vector<Polynomial> coefficients = polynomial.coefficients(variable);
  Polynomial sum;
  Polynomial scale = 1;
  for (auto coefficient = coefficients.rbegin(); coefficient != coefficients.rend(); ++coefficient) {
    sum = *coefficient * scale - sum * offset;
    scale = scale * slope;
  }
  return sum;
}

Formula with_atoms_merged(const Formula& formula) { return merged_under(formula, {}); }

}  // namespace parapet::nra
