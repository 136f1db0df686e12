#include "arith/algebraic.h"

#include <algorithm>

#include "arith/bernstein.h"
#include "support/error.h"

namespace parapet {
namespace {

constexpr int kNarrowing = 1 << 15;

Rational width_of(const Interval& interval) { return interval.upper - interval.lower; }
Rational middle_of(const Interval& interval) { return (interval.lower + interval.upper) / 2; }
int sign_of(const Polynomial& polynomial, const Rational& x) { return sgn(polynomial.at({x})); }

/// The polynomial changes sign on `interval`.
Interval half_with_root(const Polynomial& polynomial, const Interval& interval) {
  const Rational middle = middle_of(interval);
  if (sign_of(polynomial, middle) == sign_of(polynomial, interval.lower)) return {middle, interval.upper};
  return {interval.lower, middle};
}

/// Of `parts` equal parts of `interval`, that in which the secant meets 0, if the polynomial changes sign there too.
std::optional<Interval> part_at_secant(const Polynomial& polynomial, const Interval& interval, const Integer& parts) {
  const Rational first = polynomial.at({interval.lower});
  const Rational last = polynomial.at({interval.upper});
  const Rational step = width_of(interval) / parts;
  const Rational lower = interval.lower + step * floor(parts * first / (first - last));
  if (sign_of(polynomial, lower) == sign_of(polynomial, lower + step)) return std::nullopt;
  return Interval{lower, lower + step};
}

Algebraic halved(const Algebraic& number) { return number.refined(width_of(number.interval()) / 2); }

/// An interval for each root in `whole` of an irreducible polynomial of degree 2 or more. Such a polynomial has no
/// rational root, so none lies on a boundary, and no multiple root, so the bisection ends.
std::vector<Interval> isolate(const Polynomial& polynomial, const Interval& whole) {
  std::vector<Interval> result;
  std::vector<Interval> open = {whole};
  while (!open.empty()) {
    const Interval interval = std::move(open.back());
    open.pop_back();
    const std::size_t changes = bernstein_sign_changes(polynomial, interval);
    if (changes == 1) result.push_back(interval);
    if (changes <= 1) continue;
    open.push_back({interval.lower, middle_of(interval)});
    open.push_back({middle_of(interval), interval.upper});
  }
  return result;
}

int compare_with_rational(const Algebraic& a, const Rational& b) {
  const Interval& interval = a.interval();
  if (b < interval.lower) return 1;
  if (b > interval.upper) return -1;
  if (a.is_rational()) return 0;
  return sign_of(a.polynomial(), b) == sign_of(a.polynomial(), interval.lower) ? 1 : -1;
}

}  // namespace

Algebraic::Algebraic(Rational number) : interval_{number, std::move(number)} {}

Algebraic::Algebraic(Polynomial polynomial, Interval interval)
    : polynomial_(std::move(polynomial)), interval_(std::move(interval)) {}

std::optional<Algebraic> Algebraic::root_of(const Polynomial& polynomial, const Interval& interval) {
  if (polynomial.is_zero()) return std::nullopt;
  std::vector<Algebraic> roots = roots_in(polynomial, interval);
  if (roots.size() != 1) return std::nullopt;
  return std::move(roots.front());
}

const Rational& Algebraic::rational() const {
  ensure(is_rational(), "the number is rational");
  return interval_.lower;
}

Polynomial Algebraic::polynomial() const {
  return is_rational() ? (Polynomial::variable(0) - interval_.lower).primitive() : polynomial_;
}

Algebraic Algebraic::refined(const Rational& width) const {
  if (width_of(interval_) <= width) return *this;
  ensure(width > 0, "an irrational number needs an interval of some width");
  Interval interval = interval_;
  // Abbott's quadratic refinement: while the secant points to the right one of many parts, square their number.
  for (std::size_t halvings = 1; width_of(interval) > width;) {
    halvings = std::min(halvings, bit_length(ceil(width_of(interval) / width) - 1));
    if (auto part = part_at_secant(polynomial_, interval, Integer(1) << halvings)) {
      interval = std::move(*part);
      halvings *= 2;
    } else {
      interval = half_with_root(polynomial_, interval);
      halvings = (halvings + 1) / 2;
    }
  }
  return {polynomial_, std::move(interval)};
}

int compare(const Algebraic& a, const Algebraic& b) {
  if (b.is_rational()) return compare_with_rational(a, b.rational());
  if (a.is_rational()) return -compare_with_rational(b, a.rational());
  for (Algebraic around = b;; around = halved(around)) {
    if (compare_with_rational(a, around.interval_.lower) < 0) return -1;
    if (compare_with_rational(a, around.interval_.upper) > 0) return 1;
    if (a.polynomial_ == b.polynomial_) return 0;  // It has one root only in the interval.
  }
}

RealPoint real_point(const Point& point) { return {point.begin(), point.end()}; }

std::optional<Point> rational_point(const RealPoint& point) {
  Point result;
  for (const Algebraic& coordinate : point) {
    if (!coordinate.is_rational()) return std::nullopt;
    result.push_back(coordinate.rational());
  }
  return result;
}

std::vector<Algebraic> roots_in(const Polynomial& polynomial, const Interval& interval) {
  const std::vector<Variable> variables = polynomial.variables();
  ensure(!polynomial.is_zero() && variables.size() <= 1, "roots are those of a non-zero polynomial in one variable");
  std::vector<Algebraic> roots;
  if (variables.empty() || interval.lower > interval.upper) return roots;
  const Polynomial in_first = polynomial.renamed(std::vector<Variable>(variables.front() + 1, 0));
  // Most polynomials have no root, which is quicker to see than their factors.
  if (sign_of(in_first, interval.lower) != 0 && sign_of(in_first, interval.upper) != 0 &&
      bernstein_sign_changes(in_first, interval) == 0) {
    return roots;
  }
  for (const auto& [base, multiplicity] : factor(in_first).factors) {
    if (base.degree(0) == 1) {
      const Rational root = -base.constant_term() / base.leading_coefficient();
      if (interval.lower <= root && root <= interval.upper) roots.emplace_back(root);
    } else {
      for (Interval& around : isolate(base, interval)) {
        // Narrowing it once spares most comparisons from doing so.
        const Rational width = width_of(around) / kNarrowing;
        roots.push_back(Algebraic(base, std::move(around)).refined(width));
      }
    }
  }
  std::ranges::sort(roots, [](const Algebraic& a, const Algebraic& b) { return compare(a, b) < 0; });
  return roots;
}

Integer root_bound(const Polynomial& polynomial) {
  ensure(!polynomial.is_zero(), "the zero polynomial has no bound on its roots");
  Rational largest = 0;
  for (const Monomial& monomial : polynomial.monomials())
    largest = std::max<Rational>(largest, abs(monomial.coefficient));
  return ceil(largest / abs(polynomial.leading_coefficient())) + 1;  // Cauchy's bound.
}

Rational simplest_between(const Algebraic& a, const Algebraic& b) {
  ensure(compare(a, b) < 0, "an open interval is not empty");
  for (Algebraic lower = a, upper = b;; lower = halved(lower), upper = halved(upper)) {
    Rational candidate = simplest_between(lower.interval().lower, upper.interval().upper);
    if (compare(lower, candidate) < 0 && compare(upper, candidate) > 0) return candidate;
  }
}

}  // namespace parapet
