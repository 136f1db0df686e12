// Shows that sign conditions on a box have no solution: by factors, by remainders, and by halving the box.
#include <algorithm>
#include <set>

#include "certify/emptiness.h"

namespace parapet::certify {
namespace {

using verify::Identity;
using verify::Signs;
using verify::Tree;

constexpr std::size_t kMostBoxes = 400;
constexpr std::size_t kMostHalvings = 48;
constexpr std::size_t kMostAttempts = 60;
constexpr std::size_t kMostFactsToCombine = 24;
constexpr std::size_t kMostTermsToDivide = 400;

std::optional<Polynomial> monomial_quotient(const Monomial& a, const Monomial& b) {
  return divide(Polynomial::sum_of({a}), Polynomial::sum_of({b}));
}

/// A `q` such that no monomial of `f - q * g` is a multiple of the leading one of `g`.
Polynomial quotient(Polynomial f, const Polynomial& g, const Monitor& monitor) {
  const Monomial leading = g.monomials().front();
  Polynomial result;
  while (!f.is_zero() && f.size() <= kMostTermsToDivide) {
    monitor.check();
    const Monomial first = f.monomials().front();
    const std::optional<Polynomial> part = monomial_quotient(first, leading);
    f = f - (part ? *part * g : Polynomial::sum_of({first}));
    if (part) result = result + *part;
  }
  return result;
}

class RealRefuter {
 public:
  explicit RealRefuter(const Monitor& monitor) : monitor_(monitor) {}

  std::optional<Tree> refute(const Node& start) {
    if (start.facts().is_evidently_empty()) return Tree{};
    if (++attempts_ > kMostAttempts) return std::nullopt;
    std::vector<Identity> identities;
    for (const Polynomial& fact : newest_facts(start)) identities.push_back(factored(fact));
    if (std::optional<Tree> tree = by_one_of(identities, start)) return tree;
    const std::vector<Identity> reductions = remainders(start);
    if (std::optional<Tree> tree = by_one_of(reductions, start)) return tree;
    if (std::optional<Tree> tree = by_factors(identities, start)) return tree;
    boxes_ = 0;
    if (std::optional<Tree> tree = by_halving(start, 0)) return tree;

    Node node = start.continued();
    for (const Identity& identity : reductions) {
      if (is_news(identity, node)) node.derive(identity, monitor_);
    }
    if (node.facts().known().size() == start.facts().known().size() && node.facts().box() == start.facts().box()) {
      return std::nullopt;
    }
    std::optional<Tree> rest = refute(node);
    return rest ? std::optional(node.finish(*std::move(rest))) : std::nullopt;
  }

 private:
  /// The newest of the known polynomials.
  static std::vector<Polynomial> newest_facts(const Node& node) {
    std::vector<Polynomial> facts;
    const auto& known = node.facts().known();
    for (auto fact = known.rbegin(); fact != known.rend() && facts.size() < kMostFactsToCombine; ++fact) {
      if (std::ranges::count(facts, fact->first) == 0) facts.push_back(fact->first);
    }
    return facts;
  }

  static Identity factored(const Polynomial& polynomial) {
    const Factorisation factors = factor(polynomial);
    verify::Product product = factors.factors;
    product.emplace_back(factors.constant, 1);
    return {{product}};
  }

  /// Each fact, less a multiple of another, or with a parameter that the box fixes put in.
  std::vector<Identity> remainders(const Node& node) const {
    const std::vector<Polynomial> facts = newest_facts(node);
    std::vector<Polynomial> divisors;
    const Box& box = node.facts().box();
    for (Variable variable = 0; variable < box.size(); ++variable) {
      if (box[variable].lower == box[variable].upper)
        divisors.push_back(Polynomial::variable(variable) - box[variable].lower);
    }
    divisors.insert(divisors.end(), facts.begin(), facts.end());
    std::vector<Identity> identities;
    for (const Polynomial& f : facts) {
      for (const Polynomial& g : divisors) {
        if (f == g || g.total_degree() > f.total_degree()) continue;
        const Polynomial q = divide(f, g).value_or(quotient(f, g, monitor_));
        if (!q.is_zero()) identities.push_back({{{{f, 1}}, {{-q, 1}, {g, 1}}}});
      }
    }
    return identities;
  }

  /// Whether a remainder has a sign that is not yet evident.
  bool is_news(const Identity& identity, const Node& node) const {
    const verify::Product& multiple = identity.products[1];
    const Polynomial remainder = identity.products[0][0].first + multiple[0].first * multiple[1].first;
    verify::Facts after = node.facts();
    after.derive(identity, monitor_);
    return after.signs(remainder) != node.facts().signs(remainder);
  }

  std::optional<Tree> by_one_of(const std::vector<Identity>& identities, const Node& start) const {
    for (const Identity& identity : identities) {
      const verify::Product& first = identity.products.front();
      if (identity.products.size() == 1 && first.size() == 2 && first[0].second == 1) continue;  // Irreducible.
      Node node = start.continued();
      node.derive(identity, monitor_);
      if (node.facts().is_evidently_empty()) return node.finish();
    }
    return std::nullopt;
  }

  /// Splits on the sign of the first factor that has several.
  std::optional<Tree> by_factors(const std::vector<Identity>& factorisations, const Node& start) {
    for (const Identity& identity : factorisations) {
      const verify::Product& factors = identity.products.front();
      if (factors.size() == 2 && factors[0].second == 1) continue;
      for (const auto& [factor, exponent] : factors) {
        const Signs signs = start.facts().signs(factor);
        if (int{signs.negative} + int{signs.zero} + int{signs.positive} < 2) continue;
        return by_cases({factor, signs.negative ? Relation::Less : Relation::Greater}, start,
                        [&](const Node& node) { return refute(node); });
      }
    }
    return std::nullopt;
  }

  std::optional<Tree> by_halving(const Node& node, std::size_t halvings) {
    monitor_.check();
    if (node.facts().is_evidently_empty()) return Tree{};
    std::set<Variable> variables;
    for (const auto& [fact, signs] : node.facts().known()) {
      for (const Variable variable : fact.variables()) variables.insert(variable);
    }
    const std::optional<Atom> half = halving(node.facts().box(), {variables.begin(), variables.end()});
    if (!half || halvings >= kMostHalvings || ++boxes_ > kMostBoxes) return std::nullopt;
    return by_cases(*half, node, [&](const Node& part) { return by_halving(part, halvings + 1); });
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
  std::size_t attempts_ = 0;
  std::size_t boxes_ = 0;
};

}  // namespace

std::optional<Tree> refute_reals(const Node& node, const Monitor& monitor) { return RealRefuter(monitor).refute(node); }

}  // namespace parapet::certify
