// Rational functions in floats, with their partial derivatives: as guesses at a point, and as proved ranges on a box.
#pragma once

#include <algorithm>
#include <cmath>

#include "arith/rational_function.h"
#include "arith/rounded.h"

namespace parapet::mdp {

/// An interval of doubles. Under a RoundingUp, the result of an operation includes all exact results, as long as no
/// operand or result is infinite.
struct Range {
  double low = 0;
  double high = 0;

  Range() = default;
  Range(double number) : low(number), high(number) {}  // NOLINT(google-explicit-constructor): it stands in for one.
  Range(double least, double most) : low(least), high(most) {}
  static Range around(const Interval& exact) {
    return {round_down<double>(exact.lower), round_up<double>(exact.upper)};
  }

  double magnitude() const { return std::max(-low, high); }
  /// Whether it is a range of numbers, and so far from overflow that sums of products of a few such stay finite.
  bool is_moderate() const { return std::abs(low) < 1e60 && std::abs(high) < 1e60; }

  friend Range operator-(const Range& a) { return {-a.high, -a.low}; }
  friend Range operator+(const Range& a, const Range& b) { return {-(-a.low - b.low), a.high + b.high}; }
  friend Range operator-(const Range& a, const Range& b) { return a + -b; }
  friend Range operator*(const Range& a, const Range& b) { return {-greatest_product(-a, b), greatest_product(a, b)}; }

 private:
  static double greatest_product(const Range& a, const Range& b) {
    return std::max(std::max(a.low * b.low, a.low * b.high), std::max(a.high * b.low, a.high * b.high));
  }
};

class FloatFunction {
 public:
  explicit FloatFunction(const RationalFunction& function);

  /// Those that occur, in rising order.
  const std::vector<Variable>& variables() const { return variables_; }
  /// The number of terms, as a measure of work.
  std::size_t size() const { return size_; }

  // `Number` is `double` or Range. At a pole, or if a term overflows, the result is not finite or not moderate.

  template <class Number>
  Number at(const std::vector<Number>& point) const;
  /// By `variables()[position]`.
  template <class Number>
  Number derivative_at(std::size_t position, const std::vector<Number>& point) const;

  /// Adds `factor` times its gradient at `point` to `sum`.
  void add_gradient(double factor, const std::vector<double>& point, std::vector<double>& sum) const;

 private:
  struct Term {
    Range coefficient;
    std::vector<std::pair<Variable, unsigned>> powers;
  };
  struct Quotient {
    std::vector<Term> top;
    std::vector<Term> bottom;  ///< Empty for a polynomial.
  };

  Quotient compiled(const RationalFunction& function);

  std::vector<Variable> variables_;
  std::size_t size_ = 0;
  Quotient function_;
  std::vector<Quotient> derivatives_;
};

}  // namespace parapet::mdp
