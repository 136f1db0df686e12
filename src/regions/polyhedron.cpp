#include "regions/polyhedron.h"

#include <isl/ilp.h>

#include <algorithm>
#include <mutex>

#include "regions/isl.h"
#include "regions/simplex_sets.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet::regions {

struct Polyhedron::Data {
  explicit Data(SolvedSystem solved) : set(std::move(solved)) {}

  SolvedSystem set;
  bool has_simplex = true;  ///< Otherwise only isl can work on the system.
  mutable std::optional<IntegerPoint> simplest;
  mutable std::mutex finding_simplest;
};

namespace {

using isl::BasicSet;

constexpr unsigned long kFirstOperationsToCount = 10'000;
constexpr Ticks kTicksOfIslOperation = 100;

enum class Share { None, Unknown, All };

/// How much of `box` satisfies `system`, as far as single rows tell.
Share share_of(const std::vector<Run>& box, const LinearSystem& system) {
  Share share = Share::All;
  for (const auto& [term, relation] : system.rows) {
    const Wide high = greatest_on(box, term, 1).value_or(kEndless);
    const Wide depth = greatest_on(box, term, -1).value_or(kEndless);
    const bool is_equation = relation == Relation::Equal;
    if (high < 0 || (is_equation && depth < 0)) return Share::None;
    if (depth > 0 || (is_equation && high > 0)) share = Share::Unknown;
  }
  return share;
}

/// Whether the boxes are at most `reach` apart in each coordinate.
bool are_within(Wide reach, const std::vector<Run>& a, const std::vector<Run>& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i].upper + reach < b[i].lower || b[i].upper + reach < a[i].lower) return false;
  }
  return true;
}

Wide end_of(const isl::Value& value) {
  if (isl::truth(isl_val_is_infty(value.get()))) return kEndless;
  if (isl::truth(isl_val_is_neginfty(value.get()))) return -kEndless;
  return narrow(isl::number(value.copy()));
}

std::vector<Run> box_around(const BasicSet& set) {
  std::vector<Run> box(isl::size(isl_basic_set_dim(set.get(), isl_dim_set)));
  const isl::Set whole = isl::as_set(set);
  for (Variable i = 0; i < box.size(); ++i) {
    box[i] = {end_of(isl::Value(isl_set_dim_min_val(whole.copy(), i))),
              end_of(isl::Value(isl_set_dim_max_val(whole.copy(), i)))};
  }
  return box;
}

/// The ticks of one integer program over the rows of two systems. isl does not tell what it has spent, and that would
/// depend on what it has cached for other threads, so the work is weighed by the size of the tableau.
Ticks cost_of_program(std::size_t dimension, const LinearSystem& a, const LinearSystem& b = {}) {
  const std::size_t width = dimension + a.quotients.size() + b.quotients.size();
  return 5 * kTicksOfAMicrosecond + 300 * (width + 1) * (a.rows.size() + b.rows.size() + width);
}

/// Likewise for the simplex method.
Ticks cost_of_simplex(std::size_t dimension, const LinearSystem& a, const LinearSystem& b = {}) {
  return 500 + 15 * (dimension + 1) * (a.rows.size() + b.rows.size() + dimension);
}

/// What `polyhedron_of` has cost: it removes redundant rows, and finds two ends in each dimension.
Ticks cost_of_making(const Polyhedron& polyhedron) {
  const std::size_t dimension = polyhedron.box().size();
  return (2 * dimension + 2) * cost_of_program(dimension, polyhedron.system());
}

bool has_no_point(const BasicSet& set) { return isl::truth(isl_basic_set_is_empty(set.get())); }
bool has_quotients(const BasicSet& set) { return isl::size(isl_basic_set_dim(set.get(), isl_dim_div)) > 0; }

BasicSet restricted(const BasicSet& set, const LinearSystem& system) {
  const BasicSet other = isl::from_system(isl::size(isl_basic_set_dim(set.get(), isl_dim_set)), system);
  return BasicSet(isl_basic_set_intersect(set.copy(), other.copy()));
}

BasicSet isl_form(const Polyhedron& polyhedron) {
  return isl::from_system(polyhedron.box().size(), polyhedron.system());
}

Polyhedron polyhedron_of(SolvedSystem set, const Monitor& monitor) {
  monitor.spend((set.box.size() + 2) * cost_of_simplex(set.box.size(), set.system));
  return Polyhedron(std::make_shared<const Polyhedron::Data>(std::move(set)));
}

/// What `work` gives, unless the simplex method gives up or does not apply.
template <class Work>
auto by_simplex(bool applies, Work work) -> std::optional<decltype(work())> {
  try {
    if (applies) return work();
  } catch (const Simplex::GaveUp&) {
    // isl has numbers of any size, and a complete search.
  }
  return std::nullopt;
}

/// `set` is not empty, and its quotients are known.
Polyhedron polyhedron_of(BasicSet set) {
  if (has_quotients(set)) {
    BasicSet relaxed(isl_basic_set_remove_divs(set.copy()));
    if (isl::truth(isl_basic_set_is_subset(relaxed.get(), set.get()))) set = std::move(relaxed);
  }
  if (!has_quotients(set)) set = BasicSet(isl_basic_set_remove_redundancies(set.copy()));
  LinearSystem system = isl::to_system(set);
  std::vector<Run> box = box_around(set);
  Simplex simplex(box.size());
  const bool has_simplex = by_simplex(system.quotients.empty(), [&] { return simplex.add(system); }).has_value();
  const auto data =
      std::make_shared<Polyhedron::Data>(SolvedSystem{std::move(system), std::move(box), std::move(simplex)});
  data->has_simplex = has_simplex;
  return Polyhedron(data);
}

Polyhedra polyhedra_of(const isl::Set& set, const Monitor& monitor) {
  Polyhedra result;
  for (BasicSet& member : isl::members(isl::Set(isl_set_compute_divs(set.copy())))) {
    if (has_no_point(member)) continue;
    result.push_back(polyhedron_of(std::move(member)));
    monitor.spend(cost_of_making(result.back()));
  }
  return result;
}

Wide norm(const IntegerPoint& point) {
  Wide sum = 0;
  for (const Wide coordinate : point) sum += coordinate < 0 ? -coordinate : coordinate;
  return sum;
}

IntegerPoint search_simplest(const Polyhedron& polyhedron, const Polyhedron::Data& data) {
  const std::vector<Run>& box = polyhedron.box();
  IntegerPoint point;
  for (const Run& run : box) point.push_back(narrow(run.nearest_to_zero()));
  if (polyhedron.contains(point)) return point;

  // The norm is linear within an orthant.
  LinearTerm distance;
  for (Variable i = 0; i < box.size(); ++i) {
    distance.coefficients.push_back(box[i].lower >= 0 ? 1 : -1);
    if (box[i].lower >= 0 || box[i].upper <= 0) continue;
    std::vector<IntegerPoint> candidates;
    for (const Run& half : {Run{-kEndless, -1}, Run{0, kEndless}}) {
      for (const Polyhedron& part : polyhedron.where({rows_of(i, half)}, Monitor()))
        candidates.push_back(part.simplest());
    }
    return std::ranges::min(candidates, is_simpler);
  }
  if (auto found = by_simplex(data.has_simplex, [&] { return nearest_point(data.set, distance); })) return *found;
  const BasicSet set = isl_form(polyhedron);
  distance.constant = narrow(Rational(-isl::least(set, distance)));
  BasicSet nearest = restricted(set, {{{distance, Relation::Equal}}});
  for (Variable i = 0; i < box.size(); ++i) {
    point[i] = narrow(isl::number(isl_set_dim_min_val(isl::as_set(nearest).copy(), i)));
    nearest = restricted(nearest, {rows_of(i, {point[i], point[i]})});
  }
  return point;
}

}  // namespace

Polyhedron Polyhedron::everything(std::size_t dimension) {
  return Polyhedron(std::make_shared<const Data>(SolvedSystem{{}, std::vector<Run>(dimension), Simplex(dimension)}));
}

const std::vector<Run>& Polyhedron::box() const { return data_->set.box; }
const LinearSystem& Polyhedron::system() const { return data_->set.system; }
bool Polyhedron::is_bounded() const { return std::ranges::all_of(box(), &Run::is_bounded); }

bool Polyhedron::contains(const IntegerPoint& point) const {
  std::vector<Run> only;
  for (Variable i = 0; i < point.size(); ++i) {
    if (!box()[i].contains(point[i])) return false;
    only.push_back({point[i], point[i]});
  }
  const Share share = share_of(only, system());
  if (share != Share::Unknown) return share == Share::All;
  LinearSystem fixed;
  for (Variable i = 0; i < only.size(); ++i) fixed.rows.push_back(rows_of(i, only[i]).front());
  return meets(fixed, Monitor());
}

bool Polyhedron::meets(const LinearSystem& system, const Monitor& monitor) const {
  const Share share = share_of(box(), system);
  if (share != Share::Unknown) return share == Share::All;
  monitor.spend(cost_of_simplex(box().size(), this->system(), system));
  const bool is_plain = data_->has_simplex && system.quotients.empty();
  if (const auto answer = by_simplex(is_plain, [&] { return regions::meets(data_->set, system); })) return *answer;
  monitor.spend(cost_of_program(box().size(), this->system(), system));
  return !has_no_point(restricted(isl_form(*this), system));
}

const IntegerPoint& Polyhedron::simplest() const {
  const std::scoped_lock lock(data_->finding_simplest);
  if (!data_->simplest) data_->simplest = search_simplest(*this, *data_);
  return *data_->simplest;
}

Integer Polyhedron::count(const Monitor& monitor) const {
  ensure(is_bounded(), "only a bounded set is counted");
  if (system().quotients.empty()) return count_solutions(system(), box(), monitor);
  // isl scans the points line by line, which can take very long. Its limit on operations brings us back to the monitor.
  for (unsigned long operations = kFirstOperationsToCount;; operations *= 2) {
    monitor.spend(operations * kTicksOfIslOperation);
    if (auto count = isl::count_within(isl_form(*this), operations)) return *count;
  }
}

std::vector<IntegerPoint> Polyhedron::points() const {
  ensure(is_bounded(), "only a bounded set is listed");
  struct Listing {
    std::size_t dimension;
    std::vector<IntegerPoint> points;
    std::exception_ptr error;
  } listing{box().size()};
  const auto visit = [](isl_point* point, void* user) {
    Listing& found = *static_cast<Listing*>(user);
    try {
      found.points.push_back(isl::coordinates(point, found.dimension));
      return isl_stat_ok;
    } catch (...) {  // An exception must not pass through C.
      found.error = std::current_exception();
      return isl_stat_error;
    }
  };
  const isl_stat status = isl_set_foreach_point(isl::as_set(isl_form(*this)).get(), visit, &listing);
  if (listing.error) std::rethrow_exception(listing.error);
  if (status != isl_stat_ok) isl::fail();
  return std::move(listing.points);
}

Polyhedra Polyhedron::where(const LinearSystem& system, const Monitor& monitor) const {
  const Share share = share_of(box(), system);
  if (share != Share::Unknown) return share == Share::All ? Polyhedra{*this} : Polyhedra{};
  const auto both = [&] {
    monitor.spend(cost_of_simplex(box().size(), this->system(), system));
    if (!regions::meets(data_->set, system)) return Polyhedra{};
    std::vector<HalfSpace> halves = half_spaces_of(this->system());
    std::ranges::move(half_spaces_of(system), std::back_inserter(halves));
    return Polyhedra{polyhedron_of(solved(box().size(), std::move(halves)).value(), monitor)};
  };
  if (auto result = by_simplex(data_->has_simplex && system.quotients.empty(), both)) return *result;
  monitor.spend(cost_of_program(box().size(), this->system(), system));
  return polyhedra_of(isl::as_set(restricted(isl_form(*this), system)), monitor);
}

Polyhedra Polyhedron::without(const Polyhedron& other, const Monitor& monitor) const {
  if (is_same_object(other)) return {};
  if (!are_within(0, box(), other.box()) || share_of(other.box(), system()) == Share::None ||
      !meets(other.system(), monitor)) {
    return {*this};
  }
  if (share_of(box(), other.system()) == Share::All) return {};
  const auto pieces = [&] {
    monitor.spend(4 * cost_of_simplex(box().size(), system(), other.system()));
    Polyhedra result;
    for (SolvedSystem& piece : difference(data_->set, other.system())) {
      result.push_back(polyhedron_of(std::move(piece), monitor));
    }
    return result;
  };
  if (auto result = by_simplex(data_->has_simplex && other.data_->has_simplex, pieces)) return *result;
  monitor.spend(2 * cost_of_program(box().size(), system(), other.system()));
  return polyhedra_of(
      isl::Set(isl_set_subtract(isl::as_set(isl_form(*this)).copy(), isl::as_set(isl_form(other)).copy())), monitor);
}

Polyhedra Polyhedron::cylinder(const std::vector<Variable>& variables, const Monitor& monitor) const {
  isl_set* set = isl::as_set(isl_form(*this)).copy();
  for (const Variable variable : variables) {
    set = isl_set_insert_dims(isl_set_project_out(set, isl_dim_set, variable, 1), isl_dim_set, variable, 1);
  }
  return polyhedra_of(isl::Set(set), monitor);
}

std::optional<Polyhedron> Polyhedron::merged(const Polyhedron& other, const Monitor& monitor) const {
  if (!are_within(1, box(), other.box())) return std::nullopt;
  if (share_of(box(), other.system()) == Share::All) return other;
  if (share_of(other.box(), system()) == Share::All) return *this;
  if (!system().quotients.empty() || !other.system().quotients.empty()) return std::nullopt;
  monitor.spend(4 * cost_of_simplex(box().size(), system(), other.system()));
  auto envelope = by_simplex(data_->has_simplex && other.data_->has_simplex,
                             [&] { return convex_union(data_->set, other.data_->set); });
  if (envelope && *envelope) return polyhedron_of(std::move(**envelope), monitor);
  // isl also finds new rows, as for a staircase of points. That pays only for thin pieces in few dimensions.
  const auto is_thin = [](const Run& run) { return run.lower == run.upper; };
  const auto has_equation = [&](const Polyhedron& one) {
    return std::ranges::any_of(one.box(), is_thin) ||
           std::ranges::any_of(one.system().rows, [](const LinearRow& row) { return row.relation == Relation::Equal; });
  };
  if (envelope && (box().size() > tuning::kGreatestDimensionToWrap || !(has_equation(*this) || has_equation(other)))) {
    return std::nullopt;
  }
  monitor.spend(4 * cost_of_program(box().size(), system(), other.system()));
  // Coalescing may rewrite its input in place, so it gets sets of its own.
  const isl::Set merged(isl_set_coalesce(isl_basic_set_union(isl::from_system(box().size(), system()).copy(),
                                                             isl::from_system(box().size(), other.system()).copy())));
  if (isl::size(isl_set_n_basic_set(merged.get())) != 1) return std::nullopt;
  // It is also a large body of heuristics, and a verdict rests on the result.
  const isl::Set both(isl_basic_set_union(isl_form(*this).copy(), isl_form(other).copy()));
  if (!isl::truth(isl_set_is_equal(merged.get(), both.get()))) return std::nullopt;
  Polyhedron whole = polyhedron_of(std::move(isl::members(merged).front()));
  monitor.spend(2 * cost_of_making(whole));
  return whole;
}

bool is_simpler(const IntegerPoint& a, const IntegerPoint& b) { return norm(a) != norm(b) ? norm(a) < norm(b) : a < b; }

}  // namespace parapet::regions
