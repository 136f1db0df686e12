#include "zones/double_description.h"

#include <algorithm>
#include <bit>

#include "support/id.h"
#include "support/tuning.h"
#include "zones/rows.h"

namespace parapet::polyhedral {
namespace {

__extension__ using Bits = unsigned __int128;

Bits bit(std::size_t i) { return Bits{1} << i; }
bool has(Bits set, std::size_t i) { return ((set >> i) & 1U) != 0; }
bool has_all(Bits set, Bits subset) { return (subset & ~set) == 0; }

std::size_t size_of(Bits set) {
  const auto high = static_cast<std::uint64_t>(set >> 64U);
  return std::popcount(static_cast<std::uint64_t>(set)) + (high == 0 ? 0 : std::popcount(high));
}

template <class Visit>
void for_each_in(Bits set, Visit visit) {
  for (auto low = static_cast<std::uint64_t>(set); low != 0; low &= low - 1) visit(std::countr_zero(low));
  for (auto high = static_cast<std::uint64_t>(set >> 64U); high != 0; high &= high - 1) {
    visit(64 + std::countr_zero(high));
  }
}

}  // namespace

/// What a row gives for the generators.
struct Polyhedron::Signs {
  bool positive = false;
  bool negative = false;
  Mask face = ~Mask{0};  ///< The inequalities that are tight wherever it gives 0.
};

Polyhedron::Polyhedron(std::span<const std::int64_t> corner)
    : width_(corner.size() + 1), inequalities_(width_ * width_), generators_(width_ * width_) {
  if (width_ > kGreatestWidth) throw TooComplex();
  facets_ = bit(width_) - 1;
  for (std::size_t i = 0; i < width_; ++i) {
    inequalities_[i * width_ + i] = generators_[i * width_ + i] = 1;
    if (i > 0) inequalities_[i * width_] = -(generators_[i] = entry_of(corner[i - 1]));
    tight_.push_back(facets_ & ~bit(i));
  }
}

LinearConstraint Polyhedron::constraint(std::size_t i) const {
  if (i * width_ < equations_.size()) return {{&equations_[i * width_], width_}, Relation::Equal};
  i -= equations_.size() / width_ - 1;
  return {inequality(i), has(strict_, i) ? Relation::Greater : Relation::AtLeast};
}

std::vector<LinearConstraint> Polyhedron::constraints() const {
  std::vector<LinearConstraint> all(constraint_count());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = constraint(i);
  return all;
}

template <class Test>
Polyhedron::Signs Polyhedron::signs_of(Row row, Test is_enough) const {
  const SparseRow sparse(row);
  Signs signs;
  for (std::size_t g = 0; g < tight_.size() && !is_enough(signs); ++g) {
    const Wide value = sparse * generator(g);
    signs.positive |= value > 0;
    signs.negative |= value < 0;
    if (value == 0) signs.face &= tight_[g];
  }
  return signs;
}

Polyhedron::Mask Polyhedron::face_of(Mask set) const {
  Mask face = ~Mask{0};
  for (const Mask tight : tight_) face &= has_all(tight, set) ? tight : face;
  return face;
}

bool Polyhedron::entails(const LinearConstraint& constraint) const {
  const Signs signs = signs_of(constraint.row, [](const Signs& seen) { return seen.negative; });
  if (signs.negative) return false;
  if (constraint.relation == Relation::Equal) return !signs.positive;
  return constraint.relation == Relation::AtLeast || (signs.face & strict_) != 0;
}

bool Polyhedron::excludes(const LinearConstraint& constraint) const {
  if (constraint.relation == Relation::Equal) {
    const Signs signs = signs_of(constraint.row, [](const Signs& seen) { return seen.positive && seen.negative; });
    return !(signs.positive && signs.negative) && (signs.face & strict_) != 0;
  }
  const Signs signs = signs_of(constraint.row, [](const Signs& seen) { return seen.positive; });
  if (signs.positive) return false;
  return constraint.relation == Relation::Greater || (signs.face & strict_) != 0;
}

bool Polyhedron::includes(const Polyhedron& other) const {
  if (equations_.size() > other.equations_.size()) return false;
  // The latest constraints are those that tell polyhedra apart.
  for (std::size_t i = constraint_count(); i-- > 0;) {
    if (!other.entails(constraint(i))) return false;
  }
  return true;
}

bool Polyhedron::contains(Row point) const {
  for (std::size_t i = constraint_count(); i-- > 0;) {
    const auto [row, relation] = constraint(i);
    Wide value = 0;
    for (std::size_t k = 0; k < width_; ++k) value += Wide{row[k]} * point[k];
    if (value == 0 ? relation == Relation::Greater : value < 0 || relation == Relation::Equal) return false;
  }
  return true;
}

std::vector<std::int64_t> Polyhedron::inner_point() const {
  std::vector<std::int64_t> sum(width_);
  for (std::size_t g = 0; g < tight_.size(); ++g) {
    for (std::size_t k = 0; k < width_; ++k) sum[k] = entry_of(Wide{sum[k]} + generator(g)[k]);
  }
  return sum;
}

std::size_t Polyhedron::hash() const {
  std::size_t sum = 0;
  for (std::size_t g = 0; g < tight_.size(); ++g) {
    std::size_t own = 1;
    for (const std::int64_t entry : generator(g)) own = hash_combine(own, entry);
    sum += own * (own >> 29U);
  }
  return sum;
}

Polyhedron::Mask Polyhedron::append_inequality(Row row, Relation relation) {
  const std::size_t i = inequality_count();
  if (i == tuning::kMostInequalitiesOfZone) throw TooComplex();
  for (const std::int64_t entry : row) entry_of(entry);
  inequalities_.insert(inequalities_.end(), row.begin(), row.end());
  if (relation == Relation::Greater) strict_ |= bit(i);
  return bit(i);
}

void Polyhedron::append_equation(std::vector<std::int64_t> row) {
  const auto first_coordinate = [](Row of) {
    return std::find_if(of.begin() + 1, of.end(), [](std::int64_t entry) { return entry != 0; }) - of.begin();
  };
  for (std::size_t start = 0; start < equations_.size(); start += width_) {
    const Row pivot(&equations_[start], width_);
    const std::size_t k = first_coordinate(pivot);
    eliminate(row, row[k], pivot, pivot[k]);
  }
  if (first_coordinate(row) < std::ssize(row)) equations_.insert(equations_.end(), row.begin(), row.end());
}

/// The last inequality takes its number.
void Polyhedron::remove_inequality(std::size_t i) {
  const std::size_t last = inequality_count() - 1;
  if (i != last) std::copy_n(&inequalities_[last * width_], width_, &inequalities_[i * width_]);
  inequalities_.resize(last * width_);
  const auto renumber = [own = bit(i), moved = bit(last)](Mask& set) {
    set = ((set & moved) != 0 ? set | own : set & ~own) & ~moved;
  };
  std::ranges::for_each(tight_, renumber);
  renumber(strict_);
  renumber(facets_);
}

bool Polyhedron::cut(const LinearConstraint& constraint) {
  if (entails(constraint)) return true;
  if (inequality_count() == tuning::kMostInequalitiesOfZone) remove_redundant_constraints();
  const Mask added = append_inequality(constraint.row, constraint.relation);
  const SparseRow sparse(constraint.row);
  const std::size_t count = tight_.size();
  std::vector<Wide> values(count);
  for (std::size_t g = 0; g < count; ++g) values[g] = sparse * generator(g);

  // Two generators span an edge if no third is tight wherever both are. Each edge that crosses gives a generator.
  const std::size_t dimension = width_ - equations_.size() / width_;
  for (std::size_t out = 0; out < count; ++out) {
    for (std::size_t in = 0; in < count && values[out] < 0; ++in) {
      if (values[in] <= 0) continue;
      const Mask edge = tight_[in] & tight_[out];
      if (size_of(edge) + 2 < dimension) continue;
      std::size_t g = 0;
      while (g < count && (!has_all(tight_[g], edge) || g == in || g == out)) ++g;
      if (g < count) continue;
      if (tight_.size() >= tuning::kMostGeneratorsOfZone) throw TooComplex();
      append_sum(-values[out], generator(in), values[in], generator(out), generators_);
      tight_.push_back(edge | added);
    }
  }
  for (std::size_t g = count; g-- > 0;) {
    if (values[g] == 0) tight_[g] |= added;
    if (values[g] == 0 || (values[g] > 0 && constraint.relation != Relation::Equal)) continue;
    tight_[g] = tight_.back();
    tight_.pop_back();
    if (g != tight_.size()) std::copy_n(&generators_[tight_.size() * width_], width_, &generators_[g * width_]);
    generators_.resize(tight_.size() * width_);
  }
  return (face_of(0) & strict_) == 0;
}

bool Polyhedron::constrain(std::span<const LinearConstraint> constraints) {
  if (!std::ranges::all_of(constraints, [&](const LinearConstraint& one) { return cut(one); })) return false;
  remove_redundant_constraints();
  return true;
}

void Polyhedron::remove_redundant_constraints() {
  const std::size_t count = inequality_count();
  const Mask everywhere = face_of(0);
  for_each_in(everywhere, [&](std::size_t i) { append_equation({inequality(i).begin(), inequality(i).end()}); });

  std::array<Mask, tuning::kMostInequalitiesOfZone>
      faces;  // NOLINT(cppcoreguidelines-pro-type-member-init): it is filled next.
  std::fill_n(faces.begin(), count, (~Mask{0} >> (tuning::kMostInequalitiesOfZone - count)) & ~everywhere);
  for (const Mask tight : tight_) for_each_in(tight, [&](std::size_t i) { faces[i] &= tight; });

  // An inequality says nothing new if its face lies in that of another, which is strict if it is.
  Mask redundant = everywhere;
  facets_ = 0;
  for (std::size_t i = 0; i < count; ++i) {
    bool is_facet = true;
    for_each_in(faces[i] & ~bit(i), [&](std::size_t other) {
      const bool is_same_face = has(faces[other], i);
      is_facet = is_facet && is_same_face;
      const bool is_alike = has(strict_, other) == has(strict_, i);
      if (is_alike ? !is_same_face || other < i : has(strict_, other)) redundant |= bit(i);
    });
    if (is_facet) facets_ |= bit(i);
  }
  for (std::size_t i = count; i-- > 1;) {
    if (has(redundant, i)) remove_inequality(i);
  }
}

void Polyhedron::remove_redundant_generators() {
  std::size_t kept = 0;
  for (std::size_t g = 0; g < tight_.size(); ++g) {
    const auto is_on_smaller_face = [own = tight_[g]](Mask other) { return has_all(other, own); };
    if (std::any_of(tight_.begin(), tight_.begin() + kept, is_on_smaller_face) ||
        std::any_of(tight_.begin() + g + 1, tight_.end(), is_on_smaller_face)) {
      continue;
    }
    if (kept != g) std::copy_n(&generators_[g * width_], width_, &generators_[kept * width_]);
    tight_[kept++] = tight_[g];
  }
  tight_.resize(kept);
  generators_.resize(kept * width_);
}

/// If the direction leaves the polyhedron's affine hull, one equation tells how far each point has been moved.
bool Polyhedron::sweep_by_equation(Row direction, Sweep kind) {
  const SparseRow sparse(direction);
  std::size_t start = 0;
  while (start < equations_.size() && sparse * Row(&equations_[start], width_) == 0) start += width_;
  if (start == equations_.size()) return false;
  std::vector<std::int64_t> pivot(&equations_[start], &equations_[start] + width_);
  if (sparse * pivot < 0) pivot = negated(pivot);
  const Wide distance = sparse * pivot;
  for (std::size_t i = 0; i < inequality_count(); ++i) {
    eliminate({&inequalities_[i * width_], width_}, sparse * inequality(i), pivot, distance);
  }
  const std::vector<std::int64_t> others = std::exchange(equations_, {});
  for (auto first = others.begin(); first != others.end(); first += std::ssize(pivot)) {
    std::vector<std::int64_t> row(first, first + std::ssize(pivot));
    eliminate(row, sparse * row, pivot, distance);
    append_equation(std::move(row));
  }
  if (kind == Sweep::Ray) {
    const Mask added = append_inequality(pivot, Relation::AtLeast);
    for (Mask& tight : tight_) tight |= added;
  }
  return true;
}

// Fourier-Motzkin elimination of the distance. Two facets need to be combined only if they meet in a ridge, and two
// inequalities of which one is strict only if no strict one that stays takes out the face in which they meet.
void Polyhedron::sweep(Row direction, Sweep kind) {
  if (sweep_by_equation(direction, kind)) return;
  const SparseRow sparse(direction);
  const std::size_t count = inequality_count();
  std::vector<Wide> values(count);
  Mask behind = 0;
  Mask ahead = 0;
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = sparse * inequality(i);
    if (values[i] != 0) (values[i] > 0 ? behind : ahead) |= bit(i);
  }
  const Mask gone = kind == Sweep::Line ? ahead | behind : ahead;
  const Mask old_facets = facets_;
  Mask taken_out = strict_ & ~ahead & ~behind;
  std::vector<std::int64_t> sum;
  for_each_in(ahead, [&](std::size_t a) {
    for_each_in(behind, [&](std::size_t b) {
      const Mask pair = bit(a) | bit(b);
      const Mask face = face_of(pair);
      const bool is_strict = (pair & strict_) != 0;
      if ((face & old_facets) != pair && (!is_strict || (face & taken_out) != 0)) return;
      sum.clear();
      append_sum(values[b], inequality(a), -values[a], inequality(b), sum);
      const Mask added = append_inequality(sum, is_strict ? Relation::Greater : Relation::AtLeast);
      for (Mask& tight : tight_) tight |= has_all(tight, pair) ? added : 0;
      if (is_strict) taken_out |= added;
    });
  });
  for (std::size_t i = count; i-- > 1;) {
    if (has(gone, i)) remove_inequality(i);
  }
}

/// The constraints already allow for it.
void Polyhedron::append_generator(Row row) {
  const SparseRow sparse(row);
  Mask tight = 0;
  for (std::size_t i = 0; i < inequality_count(); ++i) tight |= sparse * inequality(i) == 0 ? bit(i) : 0;
  if (tight_.size() >= tuning::kMostGeneratorsOfZone) throw TooComplex();
  generators_.insert(generators_.end(), row.begin(), row.end());
  tight_.push_back(tight);
  remove_redundant_constraints();
  remove_redundant_generators();
}

void Polyhedron::add_ray(Row direction) {
  sweep(direction, Sweep::Ray);
  append_generator(direction);
}

void Polyhedron::release(std::size_t entry) {
  std::vector<std::int64_t> axis(width_);
  axis[entry] = 1;
  sweep(axis, Sweep::Line);
  const Mask added = append_inequality(axis, Relation::AtLeast);
  const std::vector<std::int64_t> before = std::exchange(generators_, {});
  const std::vector<Mask> tight = std::exchange(tight_, {});
  for (std::size_t g = 0; g < tight.size(); ++g) {
    const Row row(&before[g * width_], width_);
    if (std::ranges::count(row, 0) + 1 == std::ssize(row) && row[entry] != 0) continue;
    append_sum(1, row, -row[entry], axis, generators_);
    tight_.push_back(tight[g] | added);
  }
  append_generator(axis);
}

std::vector<LinearConstraint> Polyhedron::stable_constraints(const Polyhedron& earlier) const {
  std::vector<LinearConstraint> stable = constraints();
  std::erase_if(stable, [&](const LinearConstraint& constraint) {
    const Signs signs = earlier.signs_of(constraint.row, [](const Signs& /*seen*/) { return false; });
    if (!signs.positive) return false;
    // Its face is a facet of `earlier` if it lies in only one.
    const Mask facets = signs.face & earlier.facets_;
    return size_of(facets) != 1 || facets == 1;
  });
  return stable;
}

}  // namespace parapet::polyhedral
