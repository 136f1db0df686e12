// Shows that sign conditions on a box have no solution: by factors, by remainders, and by halving the box.
#include <algorithm>
#include <set>

#include "certify/emptiness.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Identity;
using verify::Tree;

/// An identity with its sum, and perhaps the factors of that.
struct Lemma {
  Polynomial sum;
  std::vector<Identity> steps;
  bool simplifies = false;  ///< Whether the sum is worth keeping as a fact even if it contradicts nothing.
};

std::size_t work_of(const Lemma& lemma) { return 1 + lemma.sum.size() * lemma.sum.total_degree() / 16; }

/// Nothing if the polynomial is irreducible.
std::optional<Identity> factored(const Polynomial& polynomial) {
  if (polynomial.total_degree() <= 1) return std::nullopt;
  auto [constant, product] = factor(polynomial);
  if (product.size() == 1 && product[0].second == 1) return std::nullopt;
  product.emplace_back(constant, 1);
  return Identity{{product}};
}

/// `scale^exponent * f - multiple * g`
Lemma combination(const Polynomial& scale, unsigned exponent, const Polynomial& f, const Polynomial& multiple,
                  const Polynomial& g) {
  Lemma lemma{scale.pow(exponent) * f - multiple * g,
              {Identity{{{{scale, exponent}, {f, 1}}, {{-multiple, 1}, {g, 1}}}}}};
  if (std::optional<Identity> factors = factored(lemma.sum)) lemma.steps.push_back(*std::move(factors));
  return lemma;
}

/// A remainder of `f` in which no monomial is a multiple of the leading one of `g`.
std::optional<Lemma> remainder(const Polynomial& f, const Polynomial& g) {
  const Polynomial leading = Polynomial::sum_of({g.monomials().front()});
  Polynomial multiple;
  for (Polynomial rest = f; !rest.is_zero() && rest.size() <= tuning::kMostTermsToDivide;) {
    const Polynomial first = Polynomial::sum_of({rest.monomials().front()});
    const std::optional<Polynomial> part = divide(first, leading);
    rest = rest - (part ? *part * g : first);
    if (part) multiple = multiple + *part;
  }
  return multiple.is_zero() ? std::nullopt : std::optional(combination(1, 0, f, multiple, g));
}

/// Eliminates `variable`, in which `g` is linear, from `f`. What is left has the sign of `f` on the curve `g = 0`.
Lemma elimination(const Polynomial& f, const Polynomial& g, Variable variable) {
  const Polynomial slope = g.derivative(variable);
  const Polynomial offset = g.substitute(variable, 0);
  const std::vector<Polynomial> coefficients = f.coefficients(variable);
  const unsigned degree = f.degree(variable);
  Polynomial left;
  for (unsigned i = 0; i <= degree; ++i) left = left + coefficients[i] * (-offset).pow(i) * slope.pow(degree - i);
  return combination(slope, degree, f, divide(slope.pow(degree) * f - left, g).value(), g);
}

/// The newest of the known polynomials.
std::vector<Polynomial> newest_facts(const Node& node) {
  std::vector<Polynomial> facts;
  const auto& known = node.facts().known();
  for (auto fact = known.rbegin(); fact != known.rend() && facts.size() < tuning::kMostFactsToCombine; ++fact) {
    if (std::ranges::count(facts, fact->first) == 0) facts.push_back(fact->first);
  }
  return facts;
}

class RealRefuter {
 public:
  explicit RealRefuter(const Monitor& monitor) : monitor_(monitor) {}

  std::optional<Tree> refute(const Node& node) {
    if (node.facts().is_evidently_empty()) return Tree{};
    if (work_ > tuning::kMostStepsOfEmptiness) return std::nullopt;
    if (node.facts().is_empty_by_roots(monitor_)) return Tree{{}, {verify::Leaf::Kind::Roots}};
    std::vector<Lemma> lemmas;
    for (const Polynomial& fact : newest_facts(node)) {
      if (std::optional<Identity> factors = factored(fact)) lemmas.push_back({fact, {*std::move(factors)}});
    }
    const std::vector<Lemma> factorisations = lemmas;
    if (std::optional<Tree> tree = by_one_of(lemmas, node)) return tree;
    if (std::optional<Tree> tree = by_halving({}, node, 0, work_ + tuning::kFirstStepsOfHalving)) return tree;
    add_combinations(node, lemmas);
    if (std::optional<Tree> tree = by_one_of(lemmas, node)) return tree;
    if (std::optional<Tree> tree = by_factors(factorisations, node)) return tree;
    if (std::optional<Tree> tree = by_halving({}, node, 0, work_ + tuning::kMostStepsOfHalving / 4)) return tree;
    if (std::optional<Tree> tree = by_halving(lemmas, node, 0, work_ + tuning::kMostStepsOfHalving)) return tree;
    return by_simpler_facts(lemmas, node);
  }

 private:
  /// Each fact, less a multiple of another, or with a parameter that the box fixes put in.
  void add_combinations(const Node& node, std::vector<Lemma>& lemmas) {
    const std::vector<Polynomial> facts = newest_facts(node);
    std::vector<Polynomial> divisors = facts;
    const Box& box = node.facts().box();
    for (Variable i = 0; i < box.size(); ++i) {
      if (box[i].lower == box[i].upper) divisors.push_back(Polynomial::variable(i) - box[i].lower);
    }
    for (const Polynomial& g : divisors) {
      const bool is_zero = node.is_evident({g, Relation::Equal});
      const auto add = [&](Lemma lemma) {
        monitor_.check();
        work_ += work_of(lemma);
        lemma.simplifies = is_zero || lemma.sum.total_degree() <= 1 || lemma.sum.variables().size() == 1;
        lemmas.push_back(std::move(lemma));
      };
      for (const Polynomial& f : facts) {
        if (f == g || f.size() > tuning::kMostTermsToDivide || work_ > tuning::kMostStepsOfEmptiness) continue;
        if (std::optional<Lemma> lemma = remainder(f, g)) add(*std::move(lemma));
        for (const Variable variable : g.variables()) {
          const bool is_wanted = g.degree(variable) == 1 && f.degree(variable) > 0 && g.variables().size() > 1;
          if (is_wanted && f.size() * g.size() <= tuning::kMostTermsToDivide) add(elimination(f, g, variable));
        }
      }
    }
  }

  /// Whether the lemma tells more of the sign of its sum than the node knows.
  bool is_news(const Lemma& lemma, const Node& node) const {
    verify::Facts after = node.facts();
    after.derive(lemma.steps.front(), monitor_);
    return after.signs(lemma.sum) != node.facts().signs(lemma.sum);
  }

  std::optional<Tree> by_one_of(const std::vector<Lemma>& lemmas, const Node& start) {
    for (const Lemma& lemma : lemmas) {
      work_ += work_of(lemma);
      Node node = start.continued();
      for (const Identity& step : lemma.steps) {
        node.derive(step, monitor_);
        if (node.facts().is_evidently_empty()) return node.finish();
      }
    }
    return std::nullopt;
  }

  /// Splits on the sign of the first factor that has several.
  std::optional<Tree> by_factors(const std::vector<Lemma>& factorisations, const Node& node) {
    for (const Lemma& lemma : factorisations) {
      for (const auto& [factor, exponent] : lemma.steps.front().products.front()) {
        const Signs signs = node.facts().signs(factor);
        if (int{signs.negative} + int{signs.zero} + int{signs.positive} < 2) continue;
        return by_cases({factor, signs.negative ? Relation::Less : Relation::Greater}, node,
                        [&](const Node& part) { return refute(part); });
      }
    }
    return std::nullopt;
  }

  std::optional<Tree> by_simpler_facts(const std::vector<Lemma>& lemmas, const Node& start) {
    Node node = start.continued();
    bool has_news = false;
    for (const Lemma& lemma : lemmas) {
      if (!lemma.simplifies || !is_news(lemma, node)) continue;
      node.derive(lemma.steps.front(), monitor_);
      has_news = true;
    }
    std::optional<Tree> rest = has_news ? refute(node) : std::nullopt;
    return rest ? std::optional(node.finish(*std::move(rest))) : std::nullopt;
  }

  std::optional<Tree> by_halving(const std::vector<Lemma>& lemmas, const Node& node, std::size_t halvings,
                                 std::size_t most_work) {
    monitor_.check();
    if (node.facts().is_evidently_empty()) return Tree{};
    if (++work_ > most_work || halvings >= tuning::kMostHalvingsOfEmptiness) return std::nullopt;
    if (std::optional<Tree> tree = by_one_of(lemmas, node)) return tree;
    std::set<Variable> variables;
    for (const auto& [fact, signs] : node.facts().known()) {
      for (const Variable variable : fact.variables()) variables.insert(variable);
    }
    const std::optional<Atom> half = halving(node.facts().box(), {variables.begin(), variables.end()});
    if (!half) return std::nullopt;
    return by_cases(*half, node, [&](const Node& part) { return by_halving(lemmas, part, halvings + 1, most_work); });
  }

  template <class Refute>
  static std::optional<Tree> by_cases(const Atom& atom, const Node& start, const Refute& refute_part) {
    std::optional<Tree> then = refute_part(start.where(atom));
    if (!then) return std::nullopt;
    Node node = start.continued();
    node.split_off(atom, *std::move(then));
    std::optional<Tree> rest = refute_part(node);
    return rest ? std::optional(node.finish(*std::move(rest))) : std::nullopt;
  }

  const Monitor& monitor_;
  std::size_t work_ = 0;
};

}  // namespace

std::optional<Tree> refute_reals(const Node& node, const Monitor& monitor) { return RealRefuter(monitor).refute(node); }

}  // namespace parapet::certify
