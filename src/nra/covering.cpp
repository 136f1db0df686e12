// A cylindrical algebraic covering (Ábrahám, Davenport, England and Kremer). One column, which is a vertical line, is
// covered by intervals, each between the nearest curves of a patch. That picture persists sideways until a curve meets
// a bound of its own interval, turns back or has a pole, or until bounds that overlap meet. So curves of different
// patches are seldom intersected, which a decomposition would do for all pairs.
#include "nra/covering.h"

#include <algorithm>
#include <map>

#include "nra/cuts.h"
#include "nra/formulas.h"
#include "nra/short_points.h"
#include "nra/signs.h"
#include "support/error.h"
#include "support/tuning.h"

namespace parapet::nra {
namespace {

/// The first patch is all that is outside the set.
constexpr std::size_t kOutside = 0;

/// Thrown at those limits.
struct Intractable : std::exception {};

/// Two curves that must not meet, or twice the same, whose branches must stay apart and finite.
using Pair = std::pair<Polynomial, Polynomial>;

/// A patch as it looks on a part.
struct LocalPatch {
  Formula formula;
  Polynomials curves;  ///< The irreducible factors of its atoms.
};

struct SubBox {
  Box box;
  SubBox* parent = nullptr;
  unsigned splits = 0;
  std::map<std::size_t, LocalPatch> patches;
  std::map<std::pair<Polynomial, Relation>, Formula> atoms;  ///< Settled. Patches share most of theirs.
};

/// Where a curve crosses a column.
struct Crossing {
  Algebraic height;
  Polynomial curve;
};

struct Column {
  Point point;  ///< Its height is that of the latest sample.
  std::map<Polynomial, std::vector<Algebraic>> heights;
  std::set<Pair> pairs;

  void keep_apart(const Polynomial& a, const Polynomial& b) { pairs.insert(std::minmax(a, b)); }
};

class Covering {
 public:
  Covering(const RealSet& set, Variable x, Variable y, const PatchFinder& find, const Monitor& monitor)
      : box_(set.box), x_(x), y_(y), find_(find), monitor_(monitor), patches_{!set.condition} {}

  std::optional<std::set<std::size_t>> run() {
    SubBox whole{.box = box_};
    try {
      cover_box(whole);
    } catch (const Intractable&) {
      return std::nullopt;
    }
    return used_calls_.empty() ? std::nullopt : std::optional(used_calls_);
  }

 private:
  const Polynomials& factors_of(const Polynomial& polynomial) {
    if (polynomial.size() > tuning::kMostTermsOfCoveringAtom) throw Intractable();
    const auto [entry, is_new] = factors_.try_emplace(polynomial);
    if (is_new) add_factors(entry->second, polynomial, monitor_);
    return entry->second;
  }

  const LocalPatch& on(SubBox& part, std::size_t patch) {
    if (const auto known = part.patches.find(patch); known != part.patches.end()) return known->second;
    const Formula& wider = part.parent != nullptr ? on(*part.parent, patch).formula : patches_[patch];
    const auto settle = [&](const Polynomial& polynomial, Relation relation) {
      const auto [entry, is_new] = part.atoms.try_emplace({polynomial, relation});
      if (is_new) entry->second = settled(Formula::atom(polynomial, relation), part.box, monitor_);
      return entry->second;
    };
    LocalPatch local{wider.map_atoms(settle), {}};
    for (const Formula& atom : atoms_of(local.formula)) {
      monitor_.check();
      const Polynomials& factors = factors_of(atom.polynomial());
      local.curves.insert(factors.begin(), factors.end());
    }
    return part.patches.emplace(patch, std::move(local)).first->second;
  }

  /// A formula that agrees with the patch on the part.
  const Formula& shortest_known(const SubBox* part, std::size_t patch) const {
    for (; part != nullptr; part = part->parent) {
      if (const auto known = part->patches.find(patch); known != part->patches.end()) return known->second.formula;
    }
    return patches_[patch];
  }

  std::size_t patch_at(const SubBox& part, const Point& point) {
    for (std::size_t patch = kOutside; patch < patches_.size(); ++patch) {
      const Formula& formula = shortest_known(&part, patch);
      monitor_.spend(kTicksOfAMicrosecond + cost_of_evaluating(formula) / 2);
      if (formula.holds_at(point)) return patch;
    }
    patches_.push_back(find_(point));
    ensure(patches_.back().holds_at(point), "a patch holds where it was found");
    return patches_.size() - 1;
  }

  void cover_box(SubBox& part) {
    const std::size_t count = on(part, patch_at(part, simplest_inside(part.box))).curves.size();
    if (count <= tuning::kMostCurvesInBox || part.splits == tuning::kMostSplitsOfCovering) return cover_strips(part);
    const Variable across = part.splits % 2 == 0 ? x_ : y_;
    const auto& [lower, upper] = part.box[across];
    const Rational middle = (lower + upper) / 2;
    for (const Interval& side : {Interval{lower, middle}, Interval{middle, upper}}) {
      SubBox half{.box = part.box, .parent = &part, .splits = part.splits + 1};
      half.box[across] = side;
      cover_box(half);
    }
  }

  void cover_strips(SubBox& part) {
    std::vector<std::pair<Algebraic, Algebraic>> gaps{{part.box[x_].lower, part.box[x_].upper}};
    while (!gaps.empty()) {
      const auto [left, right] = std::move(gaps.back());
      gaps.pop_back();
      if (compare(left, right) == 0) continue;
      const Rational middle = simplest_between(left, right);
      // A column on which something happens covers nothing but itself.
      std::pair<Algebraic, Algebraic> strip{middle, middle};
      Column column{.point = simplest_inside(part.box)};
      column.point[x_] = middle;
      if (cover_column(part, column)) {
        strip = {left, right};
        for (const Pair& pair : column.pairs) narrow(strip, middle, events_of(pair));
      }
      gaps.emplace_back(left, std::move(strip.first));
      gaps.emplace_back(std::move(strip.second), right);
    }
  }

  static void narrow(std::pair<Algebraic, Algebraic>& strip, const Rational& middle,
                     const std::vector<Algebraic>& events) {
    for (const Algebraic& event : events) {
      const int side = compare(event, middle);
      if (side <= 0 && compare(event, strip.first) > 0) strip.first = event;
      if (side >= 0 && compare(event, strip.second) < 0) strip.second = event;
    }
  }

  /// Gathers the pairs on which a covering of the column rests. It fails if the column is itself a curve.
  bool cover_column(SubBox& part, Column& column) {
    const auto border = [&](const Rational& height) {
      return Crossing{height, (Polynomial::variable(y_) - height).primitive()};
    };
    const Crossing bottom = border(part.box[y_].lower);
    const Crossing top = border(part.box[y_].upper);
    std::vector<std::pair<Crossing, Crossing>> gaps{{bottom, top}};
    while (!gaps.empty()) {
      const auto [below, above] = std::move(gaps.back());
      gaps.pop_back();
      const Polynomials* curves = sample_between(below.height, above.height, part, column);
      if (curves == nullptr) return false;
      const auto [lower, upper] = interval_among(*curves, {bottom, top}, part, column);
      if (compare(below.height, lower.height) < 0) {
        gaps.emplace_back(below, lower);
      } else {
        column.keep_apart(below.curve, lower.curve);
      }
      if (compare(upper.height, above.height) < 0) {
        gaps.emplace_back(upper, above);
      } else {
        column.keep_apart(upper.curve, above.curve);
      }
    }
    return true;
  }

  /// Moves the column's point into a patch and off its curves, and gives those. Null if one is the column.
  const Polynomials* sample_between(const Algebraic& below, const Algebraic& above, SubBox& part, Column& column) {
    Point& point = column.point;
    for (point[y_] = simplest_between(below, above);; point[y_] = simplest_between(below, Algebraic(point[y_]))) {
      const std::size_t patch = patch_at(part, point);
      const Polynomials& curves = on(part, patch).curves;
      const auto hit = std::ranges::find_if(curves, [&](const Polynomial& curve) { return curve.at(point) == 0; });
      if (hit == curves.end()) {
        if (patch != kOutside) used_calls_.insert(patch - 1);
        return &curves;
      }
      if (hit->degree(y_) == 0) return nullptr;
    }
  }

  /// The nearest crossings below and above the column's point, within `bounds`.
  std::pair<Crossing, Crossing> interval_among(const Polynomials& curves, std::pair<Crossing, Crossing> bounds,
                                               const SubBox& part, Column& column) const {
    auto& [lower, upper] = bounds;
    for (const Polynomial& curve : curves) {
      monitor_.check();
      const auto [entry, is_new] = column.heights.try_emplace(curve);
      if (is_new) entry->second = roots_in(curve.substitute(x_, column.point[x_]), part.box[y_], monitor_);
      for (const Algebraic& height : entry->second) {
        if (compare(height, column.point[y_]) < 0) {
          if (compare(height, lower.height) > 0) lower = {height, curve};
        } else if (compare(height, upper.height) < 0) {
          upper = {height, curve};
        }
      }
    }
    for (const Polynomial& curve : curves) {
      column.keep_apart(curve, curve);
      if (curve.degree(y_) == 0) continue;
      column.keep_apart(curve, lower.curve);
      column.keep_apart(curve, upper.curve);
    }
    return bounds;
  }

  /// A polynomial in x that vanishes wherever a pair fails to stay apart.
  Polynomial event_polynomial(const Pair& pair) const {
    const auto& [a, b] = pair;
    const double wide = std::max(a.degree(x_), b.degree(x_));
    const double high = std::max(a.degree(y_), b.degree(y_));
    if (!can_project(2, wide, high, tuning::kMostResultantWorkOfCovering)) throw Intractable();
    if (a != b) return resultant(a, b, y_, monitor_);
    // The resultant with the derivative has the leading coefficient as a factor.
    return high > 1 ? resultant(a, a.derivative(y_), y_, monitor_) : a.coefficients(y_).back();
  }

  const std::vector<Algebraic>& events_of(const Pair& pair) {
    if (const auto known = events_.find(pair); known != events_.end()) return known->second;
    return events_.emplace(pair, roots_in(event_polynomial(pair), box_[x_], monitor_)).first->second;
  }

  const Box& box_;
  Variable x_;
  Variable y_;
  const PatchFinder& find_;
  const Monitor& monitor_;
  std::vector<Formula> patches_;
  std::set<std::size_t> used_calls_;
  std::map<Polynomial, Polynomials> factors_;
  std::map<Pair, std::vector<Algebraic>> events_;
};

}  // namespace

std::optional<std::set<std::size_t>> cylindrical_covering(const RealSet& set, const PatchFinder& find,
                                                          const Monitor& monitor) {
  std::vector<Variable> wide;
  for (Variable i = 0; i < set.dimension(); ++i) {
    if (set.box[i].lower < set.box[i].upper) wide.push_back(i);
  }
  return wide.size() == 2 ? Covering(set, wide[0], wide[1], find, monitor).run() : std::nullopt;
}

}  // namespace parapet::nra
