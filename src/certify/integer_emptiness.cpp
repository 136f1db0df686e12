// Fourier-Motzkin elimination with rounding, and splits where that is not enough.
#include <numeric>

#include "certify/emptiness.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

/// `polynomial >= 0`. If it is derived, it is a rounded combination of two earlier bounds.
struct Derivation {
  Polynomial polynomial;
  std::vector<std::pair<std::size_t, Rational>> parents;
};

/// The same bound on integer points, with coprime coefficients.
Polynomial rounded(const Polynomial& bound) {
  const Polynomial slope = bound - bound.constant_term();
  if (slope.is_zero()) return bound;
  const Polynomial form = slope.primitive();
  return form + Rational(floor(bound.constant_term() * form.leading_coefficient() / slope.leading_coefficient()));
}

/// Derivations, the last of which is a negative number. None if elimination finds no contradiction.
std::vector<Derivation> eliminate(const std::vector<Polynomial>& bounds, std::size_t dimension,
                                  const Monitor& monitor) {
  std::vector<Derivation> all;
  std::map<Polynomial, std::size_t> tightest;  // By slope.
  const auto add = [&](const Polynomial& bound, std::vector<std::pair<std::size_t, Rational>> parents) {
    const Polynomial& added = all.emplace_back(Derivation{rounded(bound), std::move(parents)}).polynomial;
    std::size_t& best = tightest.try_emplace(added - added.constant_term(), all.size() - 1).first->second;
    if (added.constant_term() < all[best].polynomial.constant_term()) best = all.size() - 1;
  };
  for (const Polynomial& bound : bounds) add(bound, {});
  for (Variable variable = 0; variable < dimension && all.size() < tuning::kMostIntegerBounds; ++variable) {
    std::vector<std::pair<std::size_t, Rational>> from_below;
    std::vector<std::pair<std::size_t, Rational>> from_above;
    for (const auto& [slope, number] : std::exchange(tightest, {})) {
      const Rational coefficient = slope.derivative(variable).constant_term();
      if (coefficient == 0) tightest.emplace(slope, number);
      if (coefficient != 0) (coefficient > 0 ? from_below : from_above).emplace_back(number, abs(coefficient));
    }
    for (const auto& [a, in_a] : from_below) {
      for (const auto& [b, in_b] : from_above) {
        monitor.check();
        add(all[a].polynomial * in_b + all[b].polynomial * in_a, {{a, in_b}, {b, in_a}});
        if (all.back().polynomial.is_constant() && all.back().polynomial.constant_term() < 0) return all;
      }
    }
  }
  return {};
}

void replay(const std::vector<Derivation>& all, std::size_t number, const std::vector<Variable>& shifted, Node& node,
            const Monitor& monitor) {
  verify::Identity identity;
  for (const auto& [parent, multiplier] : all[number].parents) {
    replay(all, parent, shifted, node, monitor);
    identity.products.push_back({{multiplier, 1}, {all[parent].polynomial.renamed(shifted), 1}});
  }
  if (!identity.products.empty()) node.derive(identity, monitor);
}

}  // namespace

IntegerSet integers_of(const Node& node, std::size_t dimension) {
  std::vector<Formula> bounds;
  for (const Polynomial& bound : node.integer_bounds()) bounds.push_back(Formula::atom(bound, Relation::AtLeast));
  return {dimension, Formula::all_of(bounds)};
}

verify::Tree refute_integers(const Node& node, std::size_t dimension, const Monitor& monitor) {
  if (node.facts().is_evidently_empty()) return {};
  Node rest = node.continued();
  std::vector<Variable> shifted(dimension);
  std::iota(shifted.begin(), shifted.end(), node.facts().box().size());
  if (const std::vector<Derivation> all = eliminate(node.integer_bounds(), dimension, monitor); !all.empty()) {
    replay(all, all.size() - 1, shifted, rest, monitor);
    return rest.finish();
  }
  // There are solutions between the integer points. The least value that a parameter may have is split off.
  for (Variable variable = 0; variable < dimension; ++variable) {
    const Polynomial parameter = Polynomial::variable(shifted[variable]);
    long least = 0;
    while (node.is_evident({parameter - least, Relation::Greater})) ++least;
    if (node.is_evident({parameter - least, Relation::Equal})) continue;
    const Atom more{parameter - least,
                    node.is_evident({parameter - least, Relation::AtLeast}) ? Relation::Greater : Relation::Less};
    rest.split_off(more, refute_integers(rest.where(more), dimension, monitor));
    return rest.finish(refute_integers(rest, dimension, monitor));
  }
  throw Undecided("a part of the region has no integer point, and no proof of that was found");
}

}  // namespace parapet::certify
