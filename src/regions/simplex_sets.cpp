#include "regions/simplex_sets.h"

#include <algorithm>
#include <numeric>

#include "support/tuning.h"

namespace parapet::regions {
namespace {

bool has_point(Simplex simplex, const HalfSpace& half) { return simplex.add(half) && simplex.find_whole_point(); }

/// The greatest value of `term` on the whole points, of which there are some.
Wide greatest_whole(Simplex& simplex, const LinearTerm& term) {
  Wide value = simplex.greatest(term);
  if (value == kEndless || simplex.whole_point()) return value;
  for (int tried = 0; tried < tuning::kMostLevelsOfSimplex; ++tried, --value) {
    if (has_point(simplex, {term.coefficients, narrow(term.constant - value)})) return value;
  }
  throw Simplex::GaveUp();
}

/// Divides by the common divisor of the coefficients, which keeps the whole points.
void normalise(HalfSpace& half, std::size_t dimension) {
  half.coefficients.resize(dimension);
  std::int64_t divisor = 0;
  for (const std::int64_t coefficient : half.coefficients) {
    if (coefficient == INT64_MIN) throw Simplex::GaveUp();
    divisor = std::gcd(divisor, coefficient);
  }
  if (divisor <= 1) return;
  for (std::int64_t& coefficient : half.coefficients) coefficient /= divisor;
  half.constant = half.constant / divisor - (half.constant % divisor < 0 ? 1 : 0);
}

/// Whether the sum of the two terms is the number `sum`.
bool add_up_to(const LinearTerm& a, const LinearTerm& b, Wide sum) {
  return Wide{a.constant} + b.constant == sum &&
         std::ranges::equal(a.coefficients, b.coefficients, [](Wide x, Wide y) { return x == -y; });
}

LinearTerm coordinate(Variable variable) { return rows_of(variable, {0, kEndless}).front().term; }

bool holds_all_over(const SolvedSystem& set, const HalfSpace& half) {
  return greatest_on(set.box, half, -1).value_or(1) <= 0 || !has_point(set.simplex, outside(half));
}

}  // namespace

std::vector<HalfSpace> half_spaces_of(const LinearSystem& system) {
  std::vector<HalfSpace> halves;
  for (const auto& [term, relation] : system.rows) {
    halves.push_back(term);
    if (relation == Relation::Equal) halves.push_back(opposite(term));
  }
  return halves;
}

std::optional<SolvedSystem> solved(std::size_t dimension, std::vector<HalfSpace> halves) {
  SolvedSystem set{{}, std::vector<Run>(dimension), Simplex(dimension)};
  for (HalfSpace& half : halves) {
    normalise(half, dimension);
    if (!set.simplex.add(half)) return std::nullopt;
  }
  if (!set.simplex.find_whole_point()) return std::nullopt;
  for (Variable i = 0; i < dimension; ++i) set.box[i].lower = -greatest_whole(set.simplex, opposite(coordinate(i)));
  for (Variable i = 0; i < dimension; ++i) set.box[i].upper = greatest_whole(set.simplex, coordinate(i));
  std::vector<LinearRow>& rows = set.system.rows;
  for (std::size_t i = halves.size(); i-- > 0;) {
    if (set.simplex.drop_if_redundant(i, halves[i])) continue;
    const auto twin =
        std::ranges::find_if(rows, [&](const LinearRow& row) { return add_up_to(row.term, halves[i], 0); });
    if (twin == rows.end()) {
      rows.push_back({std::move(halves[i])});
    } else {
      twin->relation = Relation::Equal;
    }
  }
  std::ranges::reverse(rows);
  return set;
}

bool meets(const SolvedSystem& a, const LinearSystem& b) {
  Simplex both = a.simplex;
  return both.add(b) && both.find_whole_point();
}

std::vector<SolvedSystem> difference(const SolvedSystem& a, const LinearSystem& b) {
  std::vector<HalfSpace> kept = half_spaces_of(a.system);
  // Only the rows that bound the intersection need to cut, and fewer cuts give fewer pieces.
  Simplex both(a.box.size());
  std::vector<HalfSpace> cuts = half_spaces_of(b);
  for (const HalfSpace& half : kept) both.add(half);
  for (const HalfSpace& half : cuts) both.add(half);
  for (std::size_t i = cuts.size(); i-- > 0;) {
    if (both.drop_if_redundant(kept.size() + i, cuts[i])) cuts.erase(cuts.begin() + static_cast<std::ptrdiff_t>(i));
  }
  std::vector<SolvedSystem> pieces;
  for (const HalfSpace& cut : cuts) {
    kept.push_back(outside(cut));
    if (auto piece = solved(a.box.size(), kept)) pieces.push_back(std::move(*piece));
    kept.back() = cut;
  }
  return pieces;
}

// The rows of either that hold on both cut out the envelope. It is the union unless a point of it breaks one of the
// other rows of each (Bemporad, Fukuda and Torrisi, "Convexity recognition of the union of polyhedra").
std::optional<SolvedSystem> convex_union(const SolvedSystem& a, const SolvedSystem& b) {
  const std::array halves{half_spaces_of(a.system), half_spaces_of(b.system)};
  const auto has_neighbour = [&](const HalfSpace& own) {
    return std::ranges::any_of(halves[1], [&](const HalfSpace& other) { return add_up_to(own, other, -1); });
  };
  // A convex union is parted by one hyperplane at most.
  const auto shared_borders = std::ranges::count_if(halves[0], has_neighbour);
  if (shared_borders > 1 || (shared_borders == 0 && !meets(a, b.system))) return std::nullopt;

  std::vector<HalfSpace> shared;
  std::array<std::vector<HalfSpace>, 2> broken;
  for (const std::size_t side : {0, 1}) {
    for (const HalfSpace& half : halves[side]) {
      (holds_all_over(side == 0 ? b : a, half) ? shared : broken[side]).push_back(half);
    }
    if (broken[side].empty()) return side == 0 ? a : b;
  }
  Simplex envelope(a.box.size());
  for (const HalfSpace& half : shared) envelope.add(half);
  for (const HalfSpace& first : broken[0]) {
    Simplex beyond = envelope;
    if (!beyond.add(outside(first))) continue;
    if (std::ranges::any_of(broken[1], [&](const HalfSpace& second) { return has_point(beyond, outside(second)); })) {
      return std::nullopt;
    }
  }
  return solved(a.box.size(), std::move(shared));
}

IntegerPoint nearest_point(const SolvedSystem& set, const LinearTerm& distance) {
  Simplex simplex = set.simplex;
  const auto keep_least = [&](const LinearTerm& term) {
    LinearTerm below = opposite(term);
    const Wide least = -greatest_whole(simplex, below);
    below.constant = narrow(below.constant + least);
    simplex.add(below);
    return narrow(least);
  };
  keep_least(distance);
  IntegerPoint point(set.box.size());
  for (Variable i = 0; i < point.size(); ++i) point[i] = keep_least(coordinate(i));
  return point;
}

}  // namespace parapet::regions
