#include "regions/integer_set.h"

#include <algorithm>

#include "regions/cover.h"
#include "regions/floors.h"
#include "regions/simplex_sets.h"
#include "support/error.h"

namespace parapet {

using namespace regions;

/// Up to dimension 1 a set is `runs`, and above it `polyhedra`; the other stays empty. The one point of dimension 0 is
/// held as the whole line.
struct IntegerSet::Data {
  std::size_t dimension = 0;
  Runs runs;
  Polyhedra polyhedra;
};

namespace {

IntegerSet whole_space(std::size_t dimension) { return {dimension, Formula()}; }

LinearTerm linear_term(const Polynomial& polynomial, std::size_t dimension) {
  ensure(polynomial.total_degree() <= 1, "the atoms of an integer set are linear");
  LinearTerm term{std::vector<std::int64_t>(dimension), narrow(polynomial.constant_term())};
  for (const auto& [coefficient, powers] : polynomial.monomials()) {
    if (powers.empty()) continue;
    ensure(powers.front().first < dimension, "a formula stays within the dimension of its set");
    term.coefficients[powers.front().first] = narrow(coefficient);
  }
  return term;
}

IntegerSet meeting(const IntegerSet& set, const LinearTerm& term, Relation relation) {
  switch (relation) {
    case Relation::Less:
      return set.where({outside(term)});
    case Relation::AtMost:
      return set.where({opposite(term)});
    case Relation::Equal:
      return set.where({term, opposite(term)});
    case Relation::Unequal:
      return set.where({outside(term)}) | set.where({interior(term)});
    case Relation::AtLeast:
      return set.where({term});
    case Relation::Greater:
      return set.where({interior(term)});
  }
  broken_invariant("every relation is handled");
}

IntegerSet meeting(IntegerSet set, const Formula& formula) {
  if (formula.is_true() || set.is_empty()) return set;
  if (formula.kind() == Formula::Kind::Atom) {
    return meeting(set, linear_term(formula.polynomial(), set.dimension()), formula.relation());
  }
  if (formula.kind() == Formula::Kind::And) {
    for (const Formula& part : formula.parts()) set = meeting(set, part);
    return set;
  }
  IntegerSet result = IntegerSet::none(set.dimension());
  if (formula.is_false()) return result;
  for (const Formula& part : formula.parts()) result = result | meeting(set, part);
  return result;
}

std::size_t common_dimension(const IntegerSet& a, const IntegerSet& b) {
  ensure(a.dimension() == b.dimension(), "integer sets of one dimension are combined");
  return a.dimension();
}

}  // namespace

IntegerSet IntegerSet::of(Data data) { return IntegerSet(std::make_shared<const Data>(std::move(data))); }

const Monitor& IntegerSet::unlimited() {
  static const Monitor monitor;
  return monitor;
}

IntegerSet::IntegerSet() {
  static const IntegerSet point = of({0, {Run{}}});
  data_ = point.data_;
}

IntegerSet::IntegerSet(std::size_t dimension, const Formula& formula)
    : IntegerSet(
          meeting(dimension <= 1 ? of({dimension, {Run{}}}) : of({dimension, {}, {Polyhedron::everything(dimension)}}),
                  formula)) {}

IntegerSet IntegerSet::none(std::size_t dimension) { return of({dimension}); }

IntegerSet IntegerSet::only(const IntegerPoint& point) {
  std::vector<HalfSpace> halves;
  for (Variable i = 0; i < point.size(); ++i) {
    halves.push_back(rows_of(i, {point[i], point[i]}).front().term);
    halves.push_back(opposite(halves.back()));
  }
  return whole_space(point.size()).where(halves);
}

std::size_t IntegerSet::dimension() const { return data_->dimension; }
bool IntegerSet::is_empty() const { return data_->runs.empty() && data_->polyhedra.empty(); }

bool IntegerSet::contains(const IntegerPoint& point) const {
  ensure(point.size() == dimension(), "a point has the dimension of its set");
  if (dimension() == 0) return !is_empty();
  const auto run = first_reaching(data_->runs, point[0]);
  if (run != data_->runs.end()) return run->contains(point[0]);
  return std::ranges::any_of(data_->polyhedra, [&](const Polyhedron& member) { return member.contains(point); });
}

bool IntegerSet::is_subset_of(const IntegerSet& other, const Monitor& monitor) const {
  if (common_dimension(*this, other) <= 1) return intersection(data_->runs, other.data_->runs) == data_->runs;
  return is_subset(data_->polyhedra, other.data_->polyhedra, monitor);
}

bool IntegerSet::is_bounded() const {
  return dimension() == 0 || (std::ranges::all_of(data_->runs, &Run::is_bounded) &&
                              std::ranges::all_of(data_->polyhedra, &Polyhedron::is_bounded));
}

IntegerRange IntegerSet::range(Variable variable) const {
  ensure(variable < dimension() && !is_empty(), "a range is of a variable of a set that is not empty");
  if (dimension() == 1) return range_of({data_->runs.front().lower, data_->runs.back().upper});
  Run hull{kEndless, -kEndless};
  for (const Polyhedron& member : data_->polyhedra) {
    hull = {std::min(hull.lower, member.box()[variable].lower), std::max(hull.upper, member.box()[variable].upper)};
  }
  return range_of(hull);
}

Integer IntegerSet::count(const Monitor& monitor) const {
  ensure(is_bounded(), "only a bounded set is counted");
  if (dimension() == 0) return is_empty() ? 0 : 1;
  Integer sum = 0;
  for (const Run& run : data_->runs) sum += Integer(narrow(run.upper)) - narrow(run.lower) + 1;
  for (const Polyhedron& member : disjoint(data_->polyhedra, monitor)) sum += member.count(monitor);
  return sum;
}

std::vector<IntegerPoint> IntegerSet::points() const {
  ensure(is_bounded(), "only a bounded set is listed");
  if (dimension() == 0) return std::vector<IntegerPoint>(is_empty() ? 0 : 1);
  std::vector<IntegerPoint> result;
  for (const Run& run : data_->runs) {
    for (Wide value = run.lower; value <= run.upper; ++value) result.push_back({narrow(value)});
  }
  for (const Polyhedron& member : data_->polyhedra) std::ranges::move(member.points(), std::back_inserter(result));
  std::ranges::sort(result);
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

std::optional<IntegerPoint> IntegerSet::simplest() const {
  if (is_empty()) return std::nullopt;
  if (dimension() == 0) return IntegerPoint{};
  if (dimension() > 1) return std::ranges::min_element(data_->polyhedra, is_simpler, &Polyhedron::simplest)->simplest();
  const auto above = first_reaching(data_->runs, 0);
  std::vector<IntegerPoint> candidates;
  if (above != data_->runs.end()) candidates.push_back({narrow(above->nearest_to_zero())});
  if (above != data_->runs.begin()) candidates.push_back({narrow(std::prev(above)->upper)});
  return std::ranges::min(candidates, is_simpler);
}

std::vector<HalfSpace> IntegerSet::envelope() const {
  const Polyhedra& members = data_->polyhedra;
  const bool has_rows = !members.empty() && members.front().system().quotients.empty();
  std::vector<HalfSpace> halves = has_rows ? half_spaces_of(members.front().system()) : std::vector<HalfSpace>();
  if (has_rows && members.size() == 1) return halves;
  std::erase_if(halves, [&](const HalfSpace& half) {
    return std::ranges::any_of(members,
                               [&](const Polyhedron& one) { return one.meets({{{outside(half)}}}, unlimited()); });
  });
  for (Variable i = 0; i < dimension(); ++i) {
    const auto [lower, upper] = range(i);
    std::ranges::move(half_spaces_of({rows_of(i, {lower ? *lower : -kEndless, upper ? *upper : kEndless})}),
                      std::back_inserter(halves));
  }
  return halves;
}

IntegerSet IntegerSet::where(const std::vector<HalfSpace>& constraints) const {
  if (constraints.empty()) return *this;
  LinearSystem system;
  Runs allowed{Run{}};
  for (const HalfSpace& half : constraints) {
    const std::vector<Variable> variables = variables_of(half);
    ensure(variables.empty() || variables.back() < dimension(), "a constraint stays within the dimension of its set");
    if (dimension() > 1) {
      system.rows.push_back({half});
    } else {
      allowed = intersection(allowed, solutions(variables.empty() ? 0 : half.coefficients[0], half.constant));
    }
  }
  return of({dimension(), intersection(data_->runs, allowed), regions::where(data_->polyhedra, system, unlimited())});
}

IntegerSet IntegerSet::satisfying(const LinearSystem& system, const Monitor& monitor) const {
  if (system.quotients.empty()) return where(half_spaces_of(system));
  if (dimension() == 1) return of({1, where_floors_hold(data_->runs, system, monitor)});
  return of({dimension(), {}, where_floors_hold(data_->polyhedra, system, monitor)});
}

IntegerSet IntegerSet::where(Variable variable, const IntegerRange& range) const {
  ensure(variable < dimension(), "a range is of a variable of the set");
  const Run run{range.lower ? *range.lower : -kEndless, range.upper ? *range.upper : kEndless};
  if (run.lower > run.upper) return none(dimension());
  if (dimension() == 1) return of({1, intersection(data_->runs, {run})});
  return of({dimension(), {}, regions::where(data_->polyhedra, {rows_of(variable, run)}, unlimited())});
}

IntegerSet IntegerSet::cylinder(const std::vector<Variable>& variables, const Monitor& monitor) const {
  if (variables.empty() || is_empty()) return *this;
  ensure(std::ranges::max(variables) < dimension(), "a cylinder is along variables of the set");
  if (dimension() == 1) return whole_space(1);
  Polyhedra result;
  for (const Polyhedron& member : data_->polyhedra)
    result = joined(std::move(result), member.cylinder(variables, monitor), monitor);
  return of({dimension(), {}, std::move(result)});
}

std::vector<IntegerSet> IntegerSet::convex_parts(const Monitor& monitor) const {
  std::vector<IntegerSet> parts;
  for (const Run& run : data_->runs) parts.push_back(of({dimension(), {run}}));
  for (const Polyhedron& member : without_quotients(disjoint(data_->polyhedra, monitor), monitor)) {
    parts.push_back(of({dimension(), {}, {member}}));
  }
  return parts;
}

Formula IntegerSet::formula() const {
  std::vector<Formula> parts;
  for (const Run& run : data_->runs) parts.push_back(formula_of({rows_of(0, run)}));
  for (const Polyhedron& member : without_quotients(data_->polyhedra, unlimited()))
    parts.push_back(formula_of(member.system()));
  return Formula::any_of(parts);
}

std::string IntegerSet::describe(Names names, const IntegerSet& context, const Monitor& monitor) const {
  ensure(names.size() >= dimension(), "each variable has a name");
  return to_text(common_dimension(*this, context) <= 1 ? cover(data_->runs, context.data_->runs)
                                                       : cover(data_->polyhedra, context.data_->polyhedra, monitor),
                 names.first(dimension()));
}

Formula IntegerSet::short_formula(const IntegerSet& context, const Monitor& monitor) const {
  const std::vector<LinearSystem> systems =
      common_dimension(*this, context) <= 1
          ? cover(data_->runs, context.data_->runs)
          : cover(without_quotients(data_->polyhedra, monitor), context.data_->polyhedra, monitor);
  std::vector<Formula> parts(systems.size());
  std::ranges::transform(systems, parts.begin(), formula_of);
  return Formula::any_of(parts);
}

IntegerSet IntegerSet::intersected(const IntegerSet& other, const Monitor& monitor) const {
  if (data_ == other.data_) return other;
  return of({common_dimension(*this, other), intersection(data_->runs, other.data_->runs),
             intersection(data_->polyhedra, other.data_->polyhedra, monitor)});
}

IntegerSet IntegerSet::united(const IntegerSet& other, const Monitor& monitor) const {
  if (data_ == other.data_) return other;
  return of({common_dimension(*this, other), joined(data_->runs, other.data_->runs),
             joined(data_->polyhedra, other.data_->polyhedra, monitor)});
}

IntegerSet IntegerSet::without(const IntegerSet& other, const Monitor& monitor) const {
  return of({common_dimension(*this, other), difference(data_->runs, other.data_->runs),
             difference(data_->polyhedra, other.data_->polyhedra, monitor)});
}

bool operator==(const IntegerSet& a, const IntegerSet& b) {
  return a.data_ == b.data_ || (a.is_subset_of(b) && b.is_subset_of(a));
}

}  // namespace parapet
