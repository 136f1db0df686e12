#include "queries/wording.h"

#include "nra/formulas.h"
#include "queries/wording.h"
#include "regions/unite.h"
#include "support/tuning.h"

namespace parapet::queries {
namespace {

struct Product {
  IntegerSet integers;
  Formula reals;
  std::vector<bool> at_samples;
};

Formula union_formula(const Context& context, const std::vector<Region>& regions) {
  std::vector<RealSet> wide;
  std::vector<RealSet> thin;
  for (const Region& region : regions)
    (thinness(region.reals, context.region.reals) == 0 ? wide : thin).push_back(region.reals);
  try {
    return regions::unite(wide, thin, context.region.reals, context.decider);
  } catch (const Undecided&) {
    std::vector<Formula> parts;
    parts.reserve(regions.size());
    for (const Region& region : regions) parts.push_back(nra::with_atoms_merged(region.reals.formula()));
    return Formula::any_of(parts);
  }
}

/// False if that is not shown quickly.
bool is_within(const Context& context, const Product& a, const Product& b) {
  if (a.reals == b.reals) return true;
  if (!std::ranges::equal(a.at_samples, b.at_samples, std::less_equal()) || context.monitor().stopped()) return false;
  try {
    return context.decider.under(context.monitor().slice(tuning::kWorkToCompareFormulas))
        .implies(context.region.reals & a.reals, b.reals);
  } catch (const Undecided&) {
    return false;
  }
}

/// Integers with equal sets of reals share a product. Mostly those are neighbours, or the formulas are the same.
std::vector<Product> products_of(const Context& context, const std::vector<Overlap>& overlaps,
                                 const std::vector<Region>& regions) {
  const std::vector<Point> samples = sample_points(context.region.reals, tuning::kPointsToTellApart);
  std::vector<Product> products;
  for (const Overlap& overlap : overlaps) {
    if (overlap.members.empty()) continue;
    Product added{overlap.integers, union_formula(context, overlap.pick(regions))};
    for (const Point& point : samples) added.at_samples.push_back(added.reals.holds_at(point));
    auto known = std::ranges::find(products, added.reals, &Product::reals);
    if (known == products.end()) {
      const std::size_t recent = std::min(products.size(), tuning::kMostProductsToWiden);
      known =
          std::find_if(products.end() - static_cast<std::ptrdiff_t>(recent), products.end(), [&](const Product& one) {
            return one.at_samples == added.at_samples && is_within(context, one, added) &&
                   is_within(context, added, one);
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
void widen(const Context& context, std::vector<Product>& products) {
  const auto length = [&](const IntegerSet& set) {
    return context.region.integers.is_subset_of(set)
               ? 0
               : describe_where(context.under(context.monitor().on_own_account()), {{set, context.region.reals}})
                     .size();
  };
  for (Product& product : products) {
    IntegerSet all = product.integers;
    for (const Product& other : products) {
      if (&other == &product || !is_within(context, product, other)) continue;
      all = all | other.integers;
      for (const IntegerSet& wider : {product.integers | other.integers, all}) {
        if (length(wider) <= length(product.integers) && product.integers.is_subset_of(wider)) product.integers = wider;
      }
    }
  }
  for (Product& product : products) {
    RealSet unsaid = context.region.reals;
    for (const Product& other : products) {
      if (&other != &product && product.integers.is_subset_of(other.integers)) unsaid = unsaid & !other.reals;
    }
    if (same_face(unsaid, context.region.reals)) continue;
    const Formula shorter = context.decider.simplify(product.reals, unsaid);
    if (nra::length_of(shorter) < nra::length_of(product.reals)) product.reals = shorter;
  }
}

}  // namespace

std::vector<Region> as_few_products(const Context& context, const std::vector<Region>& regions) {
  if (is_too_much_in_haste(context, regions)) return regions;
  const Context last = context.with_grace_period(tuning::kGraceForWitness);
  const Context uniting = last.under(last.monitor().slice(tuning::kWorkToMergeFormulas));
  std::vector<Region> merged = merged_by_face(regions, last.monitor());
  if (merged.size() == 1 && same_face(merged.front().reals, context.region.reals)) return merged;
  std::vector<IntegerSet> sets;
  sets.reserve(merged.size());
  for (const Region& region : merged) sets.push_back(region.integers);
  std::vector<Overlap> overlaps;
  if (!attempt(uniting.monitor(),
               [&](const Monitor& monitor) { overlaps = overlay(context.region.integers, sets, monitor); })) {
    return merged;
  }
  std::ranges::stable_sort(overlaps, {}, [](const Overlap& overlap) { return *overlap.integers.simplest(); });
  std::vector<Product> products = products_of(uniting, overlaps, merged);
  if (products.size() <= tuning::kMostProductsToWiden)
    widen(last.under(last.monitor().slice(tuning::kSpareWork)), products);
  merged.clear();
  for (const Product& product : products) merged.push_back({product.integers, context.region.reals & product.reals});
  return merged;
}

}  // namespace parapet::queries
