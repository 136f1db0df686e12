#include "queries/synthesis/products.h"

#include <algorithm>

#include "nra/formulas.h"
#include "queries/scopes.h"
#include "queries/synthesis/overlay.h"
#include "queries/wording.h"
#include "regions/unite.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kPointsToTellApart = 24;
constexpr std::size_t kMostProductsToWiden = 16;
constexpr double kSecondsToUnite = 5;
constexpr double kSecondsForComparison = 0.05;
constexpr double kSecondsToWiden = 1;

struct Product {
  IntegerSet integers;
  Formula reals;
  std::vector<bool> at_samples;
};

Formula union_formula(const Job& job, const std::vector<Scope>& scopes) {
  std::vector<RealSet> wide;
  std::vector<RealSet> thin;
  for (const Scope& scope : scopes) (thinness(scope.reals, job.scope.reals) == 0 ? wide : thin).push_back(scope.reals);
  try {
    return regions::unite(wide, thin, job.scope.reals, job.decider);
  } catch (const Undecided&) {
    std::vector<Formula> parts;
    parts.reserve(scopes.size());
    for (const Scope& scope : scopes) parts.push_back(nra::with_atoms_merged(scope.reals.formula()));
    return Formula::any_of(parts);
  }
}

/// False if that is not shown quickly.
bool is_within(const Job& job, const Product& a, const Product& b) {
  if (a.reals == b.reals) return true;
  if (!std::ranges::equal(a.at_samples, b.at_samples, std::less_equal()) || job.monitor().stopped()) return false;
  try {
    return job.decider.under(job.monitor().within(kSecondsForComparison)).implies(job.scope.reals & a.reals, b.reals);
  } catch (const Undecided&) {
    return false;
  }
}

/// Integers with equal sets of reals share a product. Mostly those are neighbours, or the formulas are the same.
std::vector<Product> products_of(const Job& job, const std::vector<Overlap>& overlaps,
                                 const std::vector<Scope>& scopes) {
  const std::vector<Point> samples = sample_points(job.scope.reals, kPointsToTellApart);
  std::vector<Product> products;
  for (const Overlap& overlap : overlaps) {
    if (overlap.members.empty()) continue;
    Product added{overlap.integers, union_formula(job, members_of(overlap, scopes))};
    for (const Point& point : samples) added.at_samples.push_back(added.reals.holds_at(point));
    auto known = std::ranges::find(products, added.reals, &Product::reals);
    if (known == products.end()) {
      const std::size_t recent = std::min(products.size(), kMostProductsToWiden);
      known =
          std::find_if(products.end() - static_cast<std::ptrdiff_t>(recent), products.end(), [&](const Product& one) {
            return one.at_samples == added.at_samples && is_within(job, one, added) && is_within(job, added, one);
          });
    }
    if (known == products.end()) {
      products.push_back(std::move(added));
    } else {
      known->integers = known->integers | added.integers;
    }
  }
  return products;
}

/// `(D>3 & q>1/2) | (D<=3 & (q>1/2 | p>1/2))` becomes `q>1/2 | (D<=3 & p>1/2)`.
void widen(const Job& job, std::vector<Product>& products) {
  const auto length = [&](const IntegerSet& set) {
    return job.scope.integers.is_subset_of(set) ? 0 : describe_where(job, {{set, job.scope.reals}}).size();
  };
  for (Product& product : products) {
    IntegerSet all = product.integers;
    for (const Product& other : products) {
      if (&other == &product || !is_within(job, product, other)) continue;
      all = all | other.integers;
      for (const IntegerSet& wider : {product.integers | other.integers, all}) {
        if (length(wider) <= length(product.integers) && product.integers.is_subset_of(wider)) product.integers = wider;
      }
    }
  }
  for (Product& product : products) {
    RealSet unsaid = job.scope.reals;
    for (const Product& other : products) {
      if (&other != &product && product.integers.is_subset_of(other.integers)) unsaid = unsaid & !other.reals;
    }
    if (same_face(unsaid, job.scope.reals)) continue;
    const Formula shorter = job.decider.simplify(product.reals, unsaid);
    if (nra::length_of(shorter) < nra::length_of(product.reals)) product.reals = shorter;
  }
}

}  // namespace

std::vector<Scope> as_few_products(const Job& job, const std::vector<Scope>& scopes) {
  std::vector<Scope> merged = merged_by_face(scopes);
  std::vector<IntegerSet> sets;
  sets.reserve(merged.size());
  for (const Scope& scope : merged) sets.push_back(scope.integers);
  const Job uniting = job.under(job.monitor().within(kSecondsToUnite));
  std::vector<Overlap> overlaps;
  try {
    overlaps = overlay(job.scope.integers, sets, uniting.monitor());
  } catch (const Undecided&) {
    return merged;
  }
  std::ranges::stable_sort(overlaps, {}, [](const Overlap& overlap) { return *overlap.integers.simplest(); });
  std::vector<Product> products = products_of(uniting, overlaps, merged);
  if (products.size() <= kMostProductsToWiden) widen(job.under(job.monitor().within(kSecondsToWiden)), products);
  std::vector<Scope> result;
  result.reserve(products.size());
  for (const Product& product : products) result.push_back({product.integers, job.scope.reals & product.reals});
  return result;
}

}  // namespace parapet::queries
