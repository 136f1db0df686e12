#include "zones/polyhedral_zone.h"

#include <algorithm>
#include <deque>

#include "support/id.h"
#include "zones/rows.h"

namespace parapet {
namespace {

using polyhedral::LinearConstraint;
using polyhedral::Polyhedron;
using polyhedral::Row;
using polyhedral::Wide;

Ticks cost_of_test(const Polyhedron& shape) { return 20 * (shape.generator_count() + shape.width()); }

Ticks cost_of_change(const Polyhedron& shape) {
  const Ticks generators = shape.generator_count();
  return 500 + generators * (10 * shape.constraint_count() + 2 * generators);
}

Wide quotient_rounded_down(Wide dividend, Wide divisor) {
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

/// The least whole constant with which `row` is not negative on `shape`, if there is any.
std::optional<Wide> constant_that_holds(Row row, const Polyhedron& shape) {
  const polyhedral::SparseRow sparse(row);
  std::optional<Wide> constant;
  for (std::size_t g = 0; g < shape.generator_count(); ++g) {
    const std::int64_t denominator = shape.generator(g)[0];
    const Wide value = sparse * shape.generator(g) - Wide{row[0]} * denominator;
    if (denominator == 0 && value < 0) return std::nullopt;
    if (denominator == 0) continue;
    const Wide needed = denominator == 1 ? -value : -quotient_rounded_down(value, denominator);
    constant = std::max(constant.value_or(needed), needed);
  }
  return constant;
}

}  // namespace

Polyhedron& PolyhedralZone::changed() {
  space_->monitor().spend(cost_of_change(*shape_));
  if (shape_.use_count() > 1) shape_ = std::make_shared<Polyhedron>(*shape_);
  return *shape_;
}

std::vector<std::int64_t> PolyhedralZone::delay(std::int64_t sign) const {
  std::vector<std::int64_t> direction(shape_->width());
  std::fill_n(direction.begin() + 1, clock_count(), sign);
  return direction;
}

RawBound PolyhedralZone::bound(ClockId left, ClockId right) const {
  const std::optional<Wide> greatest = constant_that_holds(space_->row(left, right, {kAtMostZero}), *shape_);
  return greatest ? raw_bound(polyhedral::entry_of(*greatest), Strictness::Weak) : kNoBound;
}

bool PolyhedralZone::constrain(const LinearConstraint& constraint) {
  return shape_->entails(constraint) || changed().constrain(constraint);
}

bool PolyhedralZone::constrain(ClockId left, ClockId right, const Bound& bound) {
  if (bound.raw == kNoBound) return true;
  const bool is_strict = strictness_of(bound.raw) == Strictness::Strict;
  return constrain({space_->row(left, right, bound), is_strict ? Relation::Greater : Relation::AtLeast});
}

bool PolyhedralZone::fix(ClockId clock, const Bound& value) {
  return constrain({space_->row(clock, ClockId::Zero, value), Relation::Equal});
}

bool PolyhedralZone::intersect(const PolyhedralZone& other) {
  return other.includes(*this) || changed().constrain(other.shape_->constraints());
}

void PolyhedralZone::release(ClockId clock) { changed().release(index(clock)); }

void PolyhedralZone::add_future() {
  if (!is_unbounded()) changed().add_ray(delay(1));
}

bool PolyhedralZone::add_past() {
  if (clock_count() == 0) return true;
  const std::vector<std::int64_t> backwards = delay(-1);
  if (is_unbounded()) {
    const std::shared_ptr<const Polyhedron> before = shape_;
    std::vector<LinearConstraint> timeless = before->constraints();
    const polyhedral::SparseRow sparse(backwards);
    std::erase_if(timeless, [&](const LinearConstraint& constraint) { return sparse * constraint.row != 0; });
    relax_to(timeless);
  } else {
    changed().add_ray(backwards);
    ensure(changed().constrain(space_->universe(clock_count())->constraints()), "a zone lies in its past");
  }
  return round_inwards();
}

void PolyhedralZone::relax_to(const std::vector<LinearConstraint>& constraints) {
  space_->monitor().spend(2 * cost_of_change(*shape_));
  auto wider = std::make_shared<Polyhedron>(*space_->universe(clock_count()));
  ensure(wider->constrain(constraints), "a relaxed zone is not empty");
  shape_ = std::move(wider);
}

// The exact convex hull has ever more and ever steeper facets. So only the directions of the two zones' own
// constraints, and those of a DBM, are moved out until they hold both.
void PolyhedralZone::join(const PolyhedralZone& other) {
  if (includes(other)) return;
  if (other.includes(*this)) {
    shape_ = other.shape_;
    return;
  }
  std::deque<std::vector<std::int64_t>> rows;
  std::vector<LinearConstraint> kept;
  const auto keep = [&](std::vector<std::int64_t> row, Relation relation) {
    space_->monitor().spend(cost_of_test(*shape_) + cost_of_test(*other.shape_));
    if (relation != Relation::Greater || !shape_->entails({row, relation}) || !other.shape_->entails({row, relation})) {
      const std::optional<Wide> own = constant_that_holds(row, *shape_);
      const std::optional<Wide> others = own ? constant_that_holds(row, *other.shape_) : std::nullopt;
      if (!others) return;
      row[0] = polyhedral::entry_of(std::max(*own, *others));
      relation = Relation::AtLeast;
    }
    kept.push_back({rows.emplace_back(std::move(row)), relation});
  };
  for (const Polyhedron* shape : {shape_.get(), other.shape_.get()}) {
    for (const auto& [row, relation] : shape->constraints()) {
      keep({row.begin(), row.end()}, relation);
      if (relation == Relation::Equal) keep(polyhedral::negated(row), relation);
    }
  }
  for (std::size_t i = 0; i <= clock_count(); ++i) {
    for (std::size_t j = 0; j <= clock_count(); ++j) {
      if (i != j) keep(space_->row(id_at<ClockId>(i), id_at<ClockId>(j), {kAtMostZero}), Relation::AtLeast);
    }
  }
  relax_to(kept);
}

void PolyhedralZone::widen(const PolyhedralZone& earlier) { relax_to(shape_->stable_constraints(*earlier.shape_)); }

bool PolyhedralZone::includes(const PolyhedralZone& other) const {
  space_->monitor().spend(cost_of_test(*other.shape_));
  return shape_ == other.shape_ || shape_->includes(*other.shape_);
}

bool PolyhedralZone::surely_misses(const PolyhedralZone& other) const {
  space_->monitor().spend(2 * (cost_of_test(*shape_) + cost_of_test(*other.shape_)));
  const auto separates = [](const Polyhedron& a, const Polyhedron& b) {
    for (std::size_t i = a.constraint_count(); i-- > 0;) {
      if (b.excludes(a.constraint(i))) return true;
    }
    return false;
  };
  return separates(*shape_, *other.shape_) || separates(*other.shape_, *shape_);
}

bool PolyhedralZone::is_unbounded() const {
  const polyhedral::SparseRow forwards(delay(1));
  return std::ranges::all_of(shape_->constraints(), [&](const LinearConstraint& constraint) {
    const Wide growth = forwards * constraint.row;
    return growth == 0 || (growth > 0 && constraint.relation != Relation::Equal);
  });
}

// No ray lowers a parameter, so the directions that keep them all are sums of such rays.
bool PolyhedralZone::bounds(ClockId clock) const {
  for (std::size_t g = 0; g < shape_->generator_count(); ++g) {
    const Row row = shape_->generator(g);
    const Row parameters = row.subspan(clock_count() + 1);
    if (row[0] == 0 && row[index(clock)] > 0 && std::ranges::count(parameters, 0) == std::ssize(parameters))
      return false;
  }
  return true;
}

std::vector<PolyhedralZone> PolyhedralZone::without(const PolyhedralZone& other) const {
  std::vector<PolyhedralZone> pieces;
  PolyhedralZone rest = *this;
  const auto split_off = [&](Row row, Relation relation) {
    if (rest.shape_->excludes({row, relation})) return;
    PolyhedralZone outside = rest;
    if (outside.constrain({row, relation}) && outside.round_inwards()) pieces.push_back(std::move(outside));
  };
  for (const LinearConstraint& constraint : other.shape_->constraints()) {
    if (rest.shape_->entails(constraint)) continue;
    if (rest.shape_->excludes(constraint)) return {*this};
    split_off(polyhedral::negated(constraint.row),
              constraint.relation == Relation::Greater ? Relation::AtLeast : Relation::Greater);
    if (constraint.relation == Relation::Equal) split_off(constraint.row, Relation::Greater);
    ensure(rest.constrain(constraint), "a constraint that is not excluded leaves something");
  }
  return pieces;
}

// Without this, a loop that takes `p` time units under the bound 10 would give the zones `k*p<=10` for every k.
bool PolyhedralZone::round_inwards() {
  const std::size_t clocks = clock_count();
  bool has_fractional_vertex = false;
  for (std::size_t g = 0; g < shape_->generator_count() && !has_fractional_vertex; ++g) {
    const Row row = shape_->generator(g);
    const auto is_fractional = [&](std::int64_t entry) { return entry % row[0] != 0; };
    has_fractional_vertex = row[0] > 1 && std::ranges::any_of(row.subspan(clocks + 1), is_fractional);
  }
  if (!has_fractional_vertex) return true;
  PolyhedralZone valuations = *this;
  for (std::size_t i = 1; i <= clocks; ++i) valuations.release(id_at<ClockId>(i));
  for (const auto& [row, relation] : valuations.shape_->constraints()) {
    std::int64_t divisor = 0;
    for (const std::int64_t entry : row.subspan(clocks + 1)) divisor = std::gcd(divisor, entry);
    if (divisor == 0) continue;
    if (relation == Relation::Equal && row[0] % divisor != 0) return false;
    std::vector<std::int64_t> rounded(row.begin(), row.end());
    for (std::int64_t& entry : rounded) entry /= divisor;
    rounded[0] = polyhedral::entry_of(quotient_rounded_down(row[0] - (relation == Relation::Greater ? 1 : 0), divisor));
    if (!constrain({rounded, Relation::AtLeast})) return false;
  }
  return true;
}

std::vector<ZoneFacet> PolyhedralZone::facets() const {
  const std::vector<Variable>& variables = space_->variables();
  const std::size_t first = clock_count() + 1;
  std::vector<ZoneFacet> result;
  const auto add = [&](Row row, std::int64_t margin) {
    ZoneFacet& facet = result.emplace_back(ZoneFacet{{row.begin(), row.begin() + first}, {{}, row[0] - margin}});
    facet.clocks[0] = 0;
    facet.offset.coefficients.resize(std::ranges::max(variables) + 1);
    for (std::size_t i = 0; i < variables.size(); ++i) facet.offset.coefficients[variables[i]] = row[first + i];
  };
  for (const auto& [row, relation] : shape_->constraints()) {
    add(row, relation == Relation::Greater ? 1 : 0);
    if (relation == Relation::Equal) add(polyhedral::negated(row), 0);
  }
  return result;
}

}  // namespace parapet
