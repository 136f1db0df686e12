// Cylindrical algebraic decomposition of a line and of a rectangle.
#include <algorithm>
#include <set>

#include "regions/search.h"
#include "regions/shape.h"
#include "regions/short_points.h"

namespace parapet::regions {
namespace {

/// Resultants cannot be interrupted, so their degree and number are limited.
constexpr unsigned most_resultant_degree = 200;
constexpr unsigned most_degree_over_irrational = 64;
constexpr std::size_t most_curves = 48;

using Polynomials = std::set<Polynomial>;

/// A point of each piece into which the roots of some polynomials cut an interval.
struct Stations {
  std::vector<Rational> rational;  ///< The shortest first.
  std::vector<Algebraic> irrational;
};

Stations stations_of(const Polynomials& polynomials, const Interval& side, const Monitor& monitor) {
  std::vector<Algebraic> cuts{side.lower, side.upper};
  for (const Polynomial& polynomial : polynomials) {
    monitor.check();
    if (!polynomial.is_constant()) std::ranges::move(roots_in(polynomial, side), std::back_inserter(cuts));
  }
  std::ranges::sort(cuts, [](const Algebraic& a, const Algebraic& b) { return compare(a, b) < 0; });
  Stations stations;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    monitor.check();
    if (i > 0 && compare(cuts[i - 1], cuts[i]) == 0) continue;
    if (i > 0) stations.rational.push_back(simplest_between(cuts[i - 1], cuts[i]));
    if (cuts[i].is_rational()) {
      stations.rational.push_back(cuts[i].rational());
    } else {
      stations.irrational.push_back(cuts[i]);
    }
  }
  std::ranges::stable_sort(stations.rational,
                           [](const Rational& a, const Rational& b) { return a.get_den() < b.get_den(); });
  return stations;
}

/// Moves `variable` of `point` to the first station at which `condition` holds.
std::optional<RealPoint> first_holding(const Formula& condition, RealPoint point, Variable variable,
                                       const Stations& stations, const Monitor& monitor) {
  const auto holds_at = [&](const Algebraic& value) {
    monitor.check();
    point[variable] = value;
    return condition.holds_at(point);
  };
  if (std::ranges::any_of(stations.rational, holds_at) || std::ranges::any_of(stations.irrational, holds_at)) {
    return point;
  }
  return std::nullopt;
}

void add_factors(Polynomials& factors, const Polynomial& polynomial) {
  if (polynomial.is_constant()) return;
  for (const auto& [base, exponent] : factor(polynomial).factors) factors.insert(base);
}

class Plane {
 public:
  Plane(const RealSet& set, const Monitor& monitor) : set_(set), monitor_(monitor) {
    for (const Formula& atom : atoms_of(set.condition)) {
      monitor.check();
      Polynomials own;
      add_factors(own, atom.polynomial());
      curves_.insert(own.begin(), own.end());
      if (is_weak(atom.relation())) closed_curves_.merge(own);
    }
    const std::vector<Variable> variables = set.condition.variables();
    x_ = variables[0];
    y_ = variables[1];
    if (degree_in(x_) < degree_in(y_)) std::swap(x_, y_);
  }

  Outcome search() const {
    if (curves_.size() > most_curves || 2 * degree_in(x_) * degree_in(y_) > most_resultant_degree) {
      return Outcome::open();
    }
    Polynomials all;
    Polynomials closed;
    project(all, closed);
    Point origin = simplest_inside(set_.box);
    for (const Rational& value : stations_of(all, set_.box[x_], monitor_).rational) {
      origin[x_] = value;
      if (auto point = search_line(set_, origin, y_, monitor_)) return Outcome::decided(std::move(point));
    }
    // Any other point could move sideways within the set, to a line that was searched, unless curves of weak atoms pin
    // it down: where they meet each other or the border, or turn back.
    bool is_complete = true;
    for (const Algebraic& value : stations_of(closed, set_.box[x_], monitor_).irrational) {
      const Outcome outcome = search_over(value);
      if (outcome.point) return outcome;
      is_complete = is_complete && outcome.is_decided;
    }
    return is_complete ? Outcome::decided(std::nullopt) : Outcome::open();
  }

 private:
  unsigned degree_in(Variable variable) const {
    unsigned degree = 0;
    for (const Polynomial& curve : curves_) degree = std::max(degree, curve.degree(variable));
    return degree;
  }

  /// Gathers polynomials in x between whose roots the curves run side by side. `closed` gets those of the closed
  /// curves.
  void project(Polynomials& all, Polynomials& closed) const {
    for (auto curve = curves_.begin(); curve != curves_.end(); ++curve) {
      const auto add = [&](const Polynomial& polynomial, const Polynomial& partner) {
        monitor_.check();
        all.insert(polynomial.primitive());
        if (closed_curves_.contains(*curve) && closed_curves_.contains(partner)) closed.insert(polynomial.primitive());
      };
      add(curve->coefficients(y_).back(), *curve);
      if (curve->degree(y_) == 0) continue;
      add(curve->substitute(y_, set_.box[y_].lower), *curve);
      add(curve->substitute(y_, set_.box[y_].upper), *curve);
      if (curve->degree(y_) > 1) add(resultant(*curve, curve->derivative(y_), y_), *curve);
      for (auto other = curves_.begin(); other != curve; ++other) {
        if (other->degree(y_) > 0) add(resultant(*curve, *other, y_), *other);
      }
    }
  }

  /// Searches the line on which x is the irrational `value`.
  Outcome search_over(const Algebraic& value) const {
    const Polynomial minimal = value.polynomial().renamed({x_});
    if (minimal.degree(x_) * degree_in(y_) > most_degree_over_irrational) return Outcome::open();
    Polynomials crossings;
    for (const Polynomial& curve : curves_) {
      monitor_.check();
      if (curve.degree(y_) > 0) crossings.insert(curve.degree(x_) > 0 ? resultant(curve, minimal, x_) : curve);
    }
    RealPoint origin = real_point(simplest_inside(set_.box));
    origin[x_] = value;
    return Outcome::decided(
        first_holding(set_.condition, origin, y_, stations_of(crossings, set_.box[y_], monitor_), monitor_));
  }

  const RealSet& set_;
  const Monitor& monitor_;
  Variable x_ = 0;
  Variable y_ = 0;
  Polynomials curves_;         ///< The irreducible factors of the atoms.
  Polynomials closed_curves_;  ///< Those of the weak atoms.
};

}  // namespace

std::optional<RealPoint> search_line(const RealSet& set, const Point& origin, Variable variable,
                                     const Monitor& monitor) {
  Formula condition = set.condition;
  for (const Variable i : set.condition.variables()) {
    if (i != variable) condition = condition.substitute(i, origin[i]);
  }
  if (condition.is_false()) return std::nullopt;
  Polynomials polynomials;
  bool is_open = true;
  for (const Formula& atom : atoms_of(condition)) {
    polynomials.insert(atom.polynomial());
    is_open = is_open && !is_weak(atom.relation());
  }
  Stations stations = stations_of(polynomials, set.box[variable], monitor);
  if (is_open) stations.irrational.clear();
  return first_holding(condition, real_point(origin), variable, stations, monitor);
}

Outcome search_plane(const RealSet& set, const Monitor& monitor) { return Plane(set, monitor).search(); }

}  // namespace parapet::regions
