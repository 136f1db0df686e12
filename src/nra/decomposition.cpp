// Cylindrical algebraic decomposition (Collins) of a line and of a rectangle. The polynomials of a formula cut the
// space into cells on which none changes sign, so one sample point of each cell decides whether the formula can hold.
#include <algorithm>

#include "nra/cuts.h"
#include "nra/formulas.h"
#include "nra/membership.h"
#include "nra/satisfiability.h"
#include "nra/short_points.h"
#include "support/tuning.h"

namespace parapet::nra {
namespace {

/// A point of each piece into which the roots of some polynomials cut an interval.
struct Samples {
  std::vector<Rational> rational;  ///< The shortest first.
  std::vector<Algebraic> irrational;
};

Samples samples_of(const Polynomials& polynomials, const Interval& side, const Monitor& monitor) {
  const std::vector<Algebraic> cuts = cuts_of(polynomials, side, monitor);
  Samples samples;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    monitor.spend(10 * kTicksOfAMicrosecond);
    if (i > 0) samples.rational.push_back(simplest_between(cuts[i - 1], cuts[i]));
    if (cuts[i].is_rational()) {
      samples.rational.push_back(cuts[i].rational());
    } else {
      samples.irrational.push_back(cuts[i]);
    }
  }
  std::ranges::stable_sort(samples.rational,
                           [](const Rational& a, const Rational& b) { return a.get_den() < b.get_den(); });
  return samples;
}

/// The first point that `search_at` finds. Without one, the question is open if it is at any sample.
SearchResult first_found(const Samples& samples, const std::function<SearchResult(const Algebraic&)>& search_at) {
  SearchResult result = SearchResult::decided(std::nullopt);
  const auto finds = [&](const Algebraic& value) {
    SearchResult here = search_at(value);
    if (here.point || !here.is_decided) result = std::move(here);
    return result.point.has_value();
  };
  if (std::ranges::none_of(samples.rational, finds)) std::ranges::find_if(samples.irrational, finds);
  return result;
}

/// Polynomials in y with all the roots that `polynomials` have where x is `value`, bar those that vanish there for
/// every y. Nothing if their degree would be too high.
std::optional<Polynomials> norms_of(const Polynomials& polynomials, Variable x, const Algebraic& value, Variable y,
                                    const Monitor& monitor) {
  const Polynomial minimal = value.polynomial().renamed({x});
  Polynomials norms;
  for (const Polynomial& polynomial : polynomials) {
    monitor.check();
    if (polynomial.degree(y) == 0) continue;
    if (minimal.degree(x) * polynomial.degree(y) > tuning::kMostDegreeOverIrrational) return std::nullopt;
    norms.insert(polynomial.degree(x) > 0 ? resultant(polynomial, minimal, x, monitor) : polynomial);
  }
  return norms;
}

class Plane {
 public:
  Plane(const RealSet& set, const Monitor& monitor) : set_(set), monitor_(monitor) {
    for (const Formula& atom : atoms_of(set.condition)) {
      Polynomials own;
      add_factors(own, atom.polynomial(), monitor);
      curves_.insert(own.begin(), own.end());
      if (is_weak(atom.relation())) closed_curves_.merge(own);
    }
    const std::vector<Variable> variables = set.condition.variables();
    x_ = variables[0];
    y_ = variables[1];
    if (degree_in(x_) < degree_in(y_)) std::swap(x_, y_);
  }

  SearchResult search() const {
    if (!can_project(curves_.size(), degree_in(x_), degree_in(y_))) return SearchResult::open();
    Polynomials all;
    Polynomials closed;
    project(all, closed);
    Samples columns = samples_of(all, set_.box[x_], monitor_);
    // Any other point could move sideways within the set, to a rational sample, unless curves of weak atoms pin it
    // down: where they meet each other or the border, or turn back.
    columns.irrational = samples_of(closed, set_.box[x_], monitor_).irrational;
    RealPoint origin = real_point(simplest_inside(set_.box));
    return first_found(columns, [&](const Algebraic& value) {
      origin[x_] = value;
      return search_line(set_, origin, y_, monitor_);
    });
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
      if (curve->degree(y_) > 1) add(resultant(*curve, curve->derivative(y_), y_, monitor_), *curve);
      for (auto other = curves_.begin(); other != curve; ++other) {
        if (other->degree(y_) > 0) add(resultant(*curve, *other, y_, monitor_), *other);
      }
    }
  }

  const RealSet& set_;
  const Monitor& monitor_;
  Variable x_ = 0;
  Variable y_ = 0;
  Polynomials curves_;         ///< The irreducible factors of the atoms.
  Polynomials closed_curves_;  ///< Those of the weak atoms.
};

}  // namespace

SearchResult search_line(const RealSet& set, RealPoint origin, Variable variable, const Monitor& monitor) {
  monitor.spend(8 * cost_of_evaluating(set.condition));
  Formula condition = set.condition;
  for (const Variable i : set.condition.variables()) {
    if (i != variable && origin[i].is_rational()) condition = condition.substitute(i, origin[i].rational());
  }
  if (condition.is_false()) return SearchResult::decided(std::nullopt);
  std::vector<Variable> irrational = condition.variables();
  std::erase(irrational, variable);
  if (irrational.size() > 1) return SearchResult::open();

  Polynomials polynomials;
  bool has_weak_atom = false;
  for (const Formula& atom : atoms_of(condition)) {
    polynomials.insert(atom.polynomial());
    has_weak_atom = has_weak_atom || is_weak(atom.relation());
  }
  if (!irrational.empty()) {
    const auto norms = norms_of(polynomials, irrational[0], origin[irrational[0]], variable, monitor);
    if (!norms) return SearchResult::open();
    polynomials = *norms;
  }
  Samples samples = samples_of(polynomials, set.box[variable], monitor);
  if (!has_weak_atom) samples.irrational.clear();
  return first_found(samples, [&](const Algebraic& value) {
    origin[variable] = value;
    const std::optional<bool> truth = truth_at(condition, origin, monitor);
    return truth ? SearchResult::decided(*truth ? std::optional(origin) : std::nullopt) : SearchResult::open();
  });
}

SearchResult search_plane(const RealSet& set, const Monitor& monitor) {
  return set.condition.variables().size() == 2 ? Plane(set, monitor).search() : SearchResult::open();
}

}  // namespace parapet::nra
