#include "queries/synthesis/products.h"

#include <algorithm>

#include "queries/scopes.h"
#include "queries/synthesis/overlay.h"
#include "queries/wording.h"
#include "regions/shape.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kPointsToTellApart = 24;
constexpr std::size_t kMostProductsToWiden = 16;
constexpr double kSecondsForComparison = 0.25;

struct Product {
  IntegerSet integers;
  Formula reals;
  std::vector<bool> at_samples;
};

class ProductList {
 public:
  explicit ProductList(const Job& job) : job_(job), samples_(sample_points(job.scope.reals, kPointsToTellApart)) {}

  /// The faces are disjoint.
  void add(const IntegerSet& integers, const std::vector<const RealSet*>& faces) {
    std::vector<Formula> parts;
    parts.reserve(faces.size());
    for (const RealSet* face : faces) parts.push_back(face->formula());
    Product added = product_of(integers, Formula::any_of(parts));
    for (Product& known : products_) {
      if (!are_equal(known, added)) continue;
      known.integers = known.integers | integers;
      return;
    }
    if (const std::optional<Formula> border = sole_border(added, faces)) added.reals = *border;
    products_.push_back(std::move(added));
  }

  /// `q>1/2 | (D<=3 & p+q>1/2)` need not say that D>3 in its first part.
  void widen() {
    if (products_.size() > kMostProductsToWiden) return;
    const auto length = [&](const IntegerSet& set) { return describe_where(job_, {{set, job_.scope.reals}}).size(); };
    for (Product& product : products_) {
      IntegerSet all = product.integers;
      IntegerSet shortest = product.integers;
      for (const Product& other : products_) {
        if (&other == &product || !is_within(product, other)) continue;
        all = all | other.integers;
        for (const IntegerSet& wider : {shortest | other.integers, all}) {
          if (job_.scope.integers.is_subset_of(wider) || length(wider) < length(shortest)) shortest = wider;
        }
      }
      product.integers = shortest;
    }
  }

  std::vector<Scope> scopes() const {
    std::vector<Scope> result;
    result.reserve(products_.size());
    for (const Product& product : products_) result.push_back({product.integers, job_.scope.reals & product.reals});
    return result;
  }

 private:
  Product product_of(const IntegerSet& integers, const Formula& reals) const {
    Product product{integers, reals};
    for (const Point& point : samples_) product.at_samples.push_back(reals.holds_at(point));
    return product;
  }

  /// False if that is not shown quickly.
  bool is_within(const Product& a, const Product& b) const {
    if (a.reals == b.reals) return true;
    if (!std::ranges::equal(a.at_samples, b.at_samples, std::less_equal()) || job_.monitor().stopped()) return false;
    try {
      const Decider brief = job_.decider.under(job_.monitor().within(kSecondsForComparison));
      return brief.implies(job_.scope.reals & a.reals, b.reals);
    } catch (const Undecided&) {
      return false;
    }
  }

  bool are_equal(const Product& a, const Product& b) const {
    return a.at_samples == b.at_samples && is_within(a, b) && is_within(b, a);
  }

  /// Mostly the border that the threshold draws on the widest face is right on the others too.
  std::optional<Formula> sole_border(const Product& product, const std::vector<const RealSet*>& faces) const {
    const RealSet* widest =
        std::ranges::min(faces, {}, [&](const RealSet* face) { return thinness(*face, job_.scope.reals); });
    std::vector<Formula> parts = regions::conjuncts(widest->condition);
    std::erase_if(parts, [](const Formula& part) {
      return part.kind() == Formula::Kind::Atom && part.relation() == Relation::Unequal;
    });
    for (const Formula& border : {Formula(), Formula::all_of(parts)}) {
      if (are_equal(product, product_of(product.integers, border))) return border;
    }
    return std::nullopt;
  }

  const Job& job_;
  std::vector<Point> samples_;
  std::vector<Product> products_;
};

}  // namespace

std::vector<Scope> as_few_products(const Job& job, const std::vector<Scope>& scopes) {
  std::vector<Scope> merged = merged_by_face(scopes);
  std::vector<IntegerSet> sets;
  sets.reserve(merged.size());
  for (const Scope& scope : merged) sets.push_back(scope.integers);
  try {
    std::vector<Overlap> overlaps = overlay(job.scope.integers, sets, job.monitor());
    std::ranges::stable_sort(overlaps, {}, [](const Overlap& overlap) { return *overlap.integers.simplest(); });
    ProductList products(job);
    for (const Overlap& overlap : overlaps) {
      std::vector<const RealSet*> faces;
      faces.reserve(overlap.members.size());
      for (const std::size_t member : overlap.members) faces.push_back(&merged[member].reals);
      if (!faces.empty()) products.add(overlap.integers, faces);
    }
    products.widen();
    return products.scopes();
  } catch (const Undecided&) {
    return merged;
  }
}

}  // namespace parapet::queries
