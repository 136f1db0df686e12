// Each operation is compared with its definition, point by point. A parametric zone is read at random valuations of its
// guide's polyhedron, so these tests also show that enough is recorded. A polyhedral one is read at any valuation.
#include <algorithm>
#include <catch2/catch.hpp>
#include <functional>
#include <random>

#include "zones/federation.h"

using namespace parapet;

namespace {

// Points are in twelfths. Those in thirds meet every region of two clocks, and finer ones serve as witnesses.
constexpr int kUnit = 12;
constexpr int kFarthest = 7 * kUnit;
constexpr int kFarthestWitness = 24 * kUnit;
constexpr ClockId kX{1};
using Clocks = std::array<int, 3>;
using PointSet = std::function<bool(const Clocks&)>;

bool meets(int difference, std::int64_t value, Strictness strictness) {
  return strictness == Strictness::Weak ? difference <= value * kUnit : difference < value * kUnit;
}

Clocks delayed(const Clocks& point, int delay) { return {0, point[1] + delay, point[2] + delay}; }

class Trial {
 public:
  explicit Trial(unsigned seed) : random_(seed), guide_(guide_of_kind(seed % 3)) {}

  bool is_polyhedral() const { return guide_.parameters() != nullptr; }

  int pick(int least, int most) { return std::uniform_int_distribution(least, most)(random_); }

  Conjunction constraints() {
    Conjunction result(pick(1, 3));
    for (Constraint& constraint : result) {
      const int left = pick(0, 2);
      const std::int64_t sign = left == 0 ? -1 : 1;
      constraint = {id_at<ClockId>(left), id_at<ClockId>((left + pick(1, 2)) % 3),
                    pick(0, 1) == 0 ? Strictness::Strict : Strictness::Weak,
                    Term{sign * pick(-1, 2), {sign * pick(0, 1), pick(0, 3) == 0 ? sign : 0}}};
    }
    return result;
  }

  Zone zone(const Conjunction& conjunction) {
    Zone result(2, guide_);
    for (const Constraint& c : conjunction) result.constrain(c.left, c.right, bound(c.bound, c.strictness));
    return result;
  }
  Bound bound(const Term& term, Strictness strictness) { return guide_.bound(term, strictness); }

  /// Moves to another valuation for which all that was computed must hold.
  void leave_guide() {
    valuation_ = guide_.point();
    const std::vector<HalfSpace> polyhedron = guide_.assumptions();
    for (int attempt = 0; attempt < 20; ++attempt) {
      const IntegerPoint other{pick(0, 3), pick(0, 3)};
      const auto holds = [&](const HalfSpace& half) { return value({half.constant, half.coefficients}, other) >= 0; };
      if (other != guide_.point() && std::all_of(polyhedron.begin(), polyhedron.end(), holds)) valuation_ = other;
    }
  }

  std::int64_t value(const Term& term) const { return value(term, valuation_); }

  bool satisfies(const Conjunction& conjunction, const Clocks& point) const {
    bool all = point[1] >= 0 && point[2] >= 0;
    for (const Constraint& c : conjunction) {
      all = all && meets(point[index(c.left)] - point[index(c.right)], value(c.bound), c.strictness);
    }
    return all;
  }

  bool contains(const Zone& zone, const Clocks& point) const {
    if (zone.polyhedral()) {
      return zone.polyhedral().contains(
          std::array<std::int64_t, 5>{kUnit, point[1], point[2], kUnit * valuation_[0], kUnit * valuation_[1]});
    }
    for (std::size_t k = 0; k < zone.size() * zone.size(); ++k) {
      const Bound entry = zone.bound(id_at<ClockId>(k / 3), id_at<ClockId>(k % 3));
      if (entry.raw == kNoBound) continue;
      std::int64_t limit = value_of(entry.raw);
      for (std::size_t i = 0; i < 2; ++i) limit += entry.slope[i] * (valuation_[i] - guide_.point()[i]);
      if (!meets(point[k / 3] - point[k % 3], limit, strictness_of(entry.raw))) return false;
    }
    return !zone.is_empty();
  }

  int count(const Federation& set, const Clocks& point) const {
    return static_cast<int>(std::count_if(set.begin(), set.end(), [&](const Zone& z) { return contains(z, point); }));
  }

  static bool everywhere(const PointSet& holds, int farthest = kFarthest) {
    for (int x = 0; x <= farthest; x += kUnit / 3) {
      for (int y = 0; y <= farthest; y += kUnit / 3) {
        if (!holds({0, x, y})) return false;
      }
    }
    return true;
  }

  bool same(const Federation& set, const PointSet& expected) const {
    return everywhere([&](const Clocks& point) { return (count(set, point) > 0) == expected(point); });
  }

 private:
  Guide guide_of_kind(unsigned kind) {
    const IntegerPoint point{pick(0, 3), pick(0, 3)};
    if (kind == 2) return {point, ParameterSpace({0, 1}, {0, 0}, {}, {})};
    return Guide(point, kind == 0 ? std::vector<Variable>{} : std::vector<Variable>{0, 1});
  }

  static std::int64_t value(const Term& term, const IntegerPoint& at) {
    std::int64_t sum = term.constant;
    for (std::size_t i = 0; i < term.coefficients.size(); ++i) sum += term.coefficients[i] * at[i];
    return sum;
  }

  std::mt19937 random_;
  Guide guide_;
  IntegerPoint valuation_;
};

bool for_some(int most, const std::function<bool(int)>& holds) {
  for (int amount = 0; amount <= most; amount += 2) {
    if (holds(amount)) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("intersection, subtraction and the hull agree with point sets") {
  Trial t(GENERATE(range(0U, 300U)));
  const Conjunction a = t.constraints();
  const Conjunction b = t.constraints();
  Zone both = t.zone(a);
  both.intersect(t.zone(b));
  Federation rest;
  t.zone(a).subtract(t.zone(b), rest);
  const Zone hull = convex_hull(united({}, {t.zone(a), t.zone(b)}));
  Zone wide = hull;
  wide.widen(t.zone(a));
  t.leave_guide();
  CHECK(t.same({both}, [&](const Clocks& p) { return t.satisfies(a, p) && t.satisfies(b, p); }));
  CHECK(t.everywhere([&](const Clocks& p) { return t.count(rest, p) == (t.satisfies(a, p) && !t.satisfies(b, p)); }));
  CHECK(t.everywhere([&](const Clocks& p) { return t.contains(hull, p) >= (t.satisfies(a, p) || t.satisfies(b, p)); }));
  CHECK(t.everywhere([&](const Clocks& p) { return t.contains(wide, p) >= t.contains(hull, p); }));
}

TEST_CASE("inclusion, covering, equality and emptiness agree with point sets") {
  Trial t(GENERATE(range(0U, 300U)));
  const std::array<Conjunction, 3> c{t.constraints(), t.constraints(), t.constraints()};
  const std::array<Zone, 3> z{t.zone(c[0]), t.zone(c[1]), t.zone(c[2])};
  const bool included = z[1].includes(z[0]);
  const bool covered = covers({z[1], z[2]}, z[0]);
  const bool surely_covered = surely_covers(std::array{&z[1], &z[2]}, z[0]);
  const bool equal = z[0].surely_equals(z[1]);
  const bool missed = z[0].surely_misses(z[1]);
  t.leave_guide();
  const auto always = [&](const std::function<bool(bool, bool, bool)>& holds) {
    return t.everywhere(
        [&](const Clocks& p) { return holds(t.satisfies(c[0], p), t.satisfies(c[1], p), t.satisfies(c[2], p)); },
        kFarthestWitness);
  };
  // A polyhedral zone says false if a test fails at any valuation.
  const auto agrees = [&](bool said, bool truth) { return said == truth || (t.is_polyhedral() && !said); };
  CHECK(agrees(z[0].is_empty(), always([](bool a, bool, bool) { return !a; })));
  CHECK(agrees(included, always([](bool a, bool b, bool) { return !a || b; })));
  CHECK(agrees(covered, always([](bool a, bool b, bool d) { return !a || b || d; })));
  CHECK(surely_covered == covered);
  if (equal) CHECK(always([](bool a, bool b, bool) { return a == b; }));
  if (missed) CHECK(always([](bool a, bool b, bool) { return !a || !b; }));
}

TEST_CASE("delays and assignments agree with point sets") {
  Trial t(GENERATE(range(0U, 90U)));
  const Conjunction a = t.constraints();
  const Term assigned{t.pick(0, 1), {0, t.pick(0, 1)}};
  const std::array reset{ClockReset{kX, t.bound(assigned, Strictness::Weak)}};
  std::array<Zone, 5> z;
  z.fill(t.zone(a));
  z[0].add_future();
  z[1].add_past();
  z[2].release(kX);
  z[3].apply(reset);
  z[4].undo(reset);
  t.leave_guide();
  const int value = static_cast<int>(t.value(assigned)) * kUnit;
  const auto any_x = [&](const Clocks& p) {
    return for_some(kFarthestWitness, [&](int x) { return t.satisfies(a, {0, x, p[2]}); });
  };
  CHECK(t.same({z[0]}, [&](const Clocks& p) {
    return for_some(kFarthest, [&](int d) { return t.satisfies(a, delayed(p, -d)); });
  }));
  CHECK(t.same({z[1]}, [&](const Clocks& p) {
    return for_some(kFarthestWitness, [&](int d) { return t.satisfies(a, delayed(p, d)); });
  }));
  CHECK(t.same({z[2]}, any_x));
  CHECK(t.same({z[3]}, [&](const Clocks& p) { return p[1] == value && any_x(p); }));
  CHECK(t.same({z[4]}, [&](const Clocks& p) { return t.satisfies(a, {0, value, p[2]}); }));
}

TEST_CASE("a time predecessor waits inside the invariant and outside what is avoided") {
  Trial t(GENERATE(range(0U, 150U)));
  const std::array<Conjunction, 4> c{t.constraints(), t.constraints(), t.constraints(), t.constraints()};
  const Zone invariant = t.zone(c[0]);
  const Federation avoided = united({}, {t.zone(c[2]), t.zone(c[3])});
  Federation result;
  for (const Zone& target : difference(intersection(Federation{t.zone(c[1])}, invariant), avoided)) {
    result = united(result, time_predecessor(target, invariant, avoided));
  }
  t.leave_guide();
  CHECK(t.same(result, [&](const Clocks& p) {
    for (int d = 0; d <= kFarthestWitness; d += 2) {
      const Clocks later = delayed(p, d);
      if (!t.satisfies(c[0], later) || t.satisfies(c[2], later) || t.satisfies(c[3], later)) return false;
      if (t.satisfies(c[1], later)) return true;
    }
    return false;
  }));
}

TEST_CASE("a bound too large for a DBM is refused, not wrapped") {
  Guide guide({std::int64_t{1} << 40U});
  CHECK_THROWS_AS(guide.bound({0, {std::int64_t{1} << 40U}}, Strictness::Weak), Undecided);
}
