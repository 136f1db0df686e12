#include "arith/bernstein.h"

#include <algorithm>

#include "support/error.h"

namespace parapet {
namespace {

/// Replaces the coefficients of f(x), lowest first, by those of f(x + offset).
void taylor_shift(std::vector<Integer>& line, const Integer& offset) {
  if (offset == 0) return;
  const bool by_one = offset == 1;
  for (std::size_t done = 0; done + 1 < line.size(); ++done) {
    for (std::size_t i = line.size() - 1; i > done; --i) {
      if (by_one) {
        line[i - 1] += line[i];
      } else {
        mpz_addmul(line[i - 1].get_mpz_t(), line[i].get_mpz_t(), offset.get_mpz_t());
      }
    }
  }
}

std::vector<Integer> powers_up_to(const Integer& base, unsigned degree) {
  std::vector<Integer> result(degree + 1, 1);
  for (unsigned i = 1; i <= degree; ++i) result[i] = result[i - 1] * base;
  return result;
}

/// The change from powers of one variable to the Bernstein basis of an interval, in integers.
class BasisChange {
 public:
  BasisChange(const Interval& interval, unsigned degree) : complements_(degree + 1, 1) {
    const Integer denominator = lcm(interval.lower.get_den(), interval.upper.get_den());
    start_ = Rational(interval.lower * denominator).get_num();
    denominators_ = powers_up_to(denominator, degree);
    widths_ = powers_up_to(Rational(interval.upper * denominator).get_num() - start_, degree);
    for (unsigned i = 1; i <= degree; ++i) {
      complements_[i] = complements_[i - 1] * (degree - i + 1) / i;
      binomial_multiple_ = lcm(binomial_multiple_, complements_[i]);
    }
    for (Integer& binomial : complements_) binomial = binomial_multiple_ / binomial;
  }

  /// The positive factor by which the results of `apply` are too large.
  Integer scale() const { return denominators_.back() * binomial_multiple_; }

  /// The Bernstein coefficients come out from the upper end to the lower.
  void apply(std::vector<Integer>& line) const {
    // First g(t) = f((start + width t) / denominator), which is f with the interval stretched to [0, 1].
    for (std::size_t i = 0; i < line.size(); ++i) line[i] *= denominators_[line.size() - 1 - i];
    taylor_shift(line, start_);
    for (std::size_t i = 0; i < line.size(); ++i) line[i] *= widths_[i];
    // The coefficients of (1 + t)^n g(1 / (1 + t)) are the Bernstein coefficients times binomials.
    std::ranges::reverse(line);
    taylor_shift(line, 1);
    for (std::size_t i = 0; i < line.size(); ++i) line[i] *= complements_[i];
  }

 private:
  Integer start_;
  std::vector<Integer> denominators_;
  std::vector<Integer> widths_;
  Integer binomial_multiple_ = 1;
  std::vector<Integer> complements_;  ///< What each binomial coefficient lacks of their common multiple.
};

/// A positive `unit` times `entries` gives the Bernstein coefficients, with the first variable running fastest.
struct Coefficients {
  Rational unit;
  std::vector<Integer> entries;
};

Coefficients bernstein_coefficients(const Polynomial& polynomial, const Box& box) {
  const std::vector<Variable> variables = polynomial.variables();
  std::vector<std::size_t> strides = {1};
  for (const Variable variable : variables) strides.push_back(strides.back() * (polynomial.degree(variable) + 1));

  const Polynomial whole = polynomial.primitive();
  Coefficients result{polynomial.leading_coefficient() / whole.leading_coefficient(),
                      std::vector<Integer>(strides.back())};
  for (const Monomial& monomial : whole.monomials()) {
    std::size_t place = 0;
    for (const auto& [variable, exponent] : monomial.powers) {
      place += exponent * strides[std::ranges::lower_bound(variables, variable) - variables.begin()];
    }
    result.entries[place] = monomial.coefficient.get_num();
  }

  for (std::size_t axis = 0; axis < variables.size(); ++axis) {
    const unsigned degree = polynomial.degree(variables[axis]);
    const BasisChange change(box[variables[axis]], degree);
    result.unit /= change.scale();
    std::vector<Integer> line(degree + 1);
    const auto swap_line = [&](std::size_t first) {
      for (std::size_t i = 0; i < line.size(); ++i) line[i].swap(result.entries[first + i * strides[axis]]);
    };
    for (std::size_t block = 0; block < result.entries.size(); block += strides[axis + 1]) {
      for (std::size_t first = block; first < block + strides[axis]; ++first) {
        swap_line(first);
        change.apply(line);
        swap_line(first);
      }
    }
  }
  return result;
}

}  // namespace

std::optional<Interval> bernstein_range(const Polynomial& polynomial, const Box& box, std::size_t most_coefficients) {
  Polynomial rest = polynomial;
  for (const Variable variable : polynomial.variables()) {
    ensure(variable < box.size() && box[variable].lower <= box[variable].upper, "a box bounds each variable");
    if (box[variable].lower == box[variable].upper) rest = rest.substitute(variable, box[variable].lower);
  }
  if (rest.is_constant()) return Interval{rest.constant_term(), rest.constant_term()};
  Integer count = 1;
  for (const Variable variable : rest.variables()) count *= rest.degree(variable) + 1;
  if (count > most_coefficients) return std::nullopt;

  const Coefficients coefficients = bernstein_coefficients(rest, box);
  const auto [least, greatest] = std::minmax_element(coefficients.entries.begin(), coefficients.entries.end());
  return Interval{coefficients.unit * *least, coefficients.unit * *greatest};
}

std::size_t bernstein_sign_changes(const Polynomial& polynomial, const Interval& interval) {
  if (polynomial.is_constant()) return 0;
  ensure(polynomial.variables().back() == 0, "the polynomial is in variable 0");
  std::size_t changes = 0;
  int previous = 0;
  for (const Integer& entry : bernstein_coefficients(polynomial, {interval}).entries) {
    if (sgn(entry) * previous < 0) ++changes;
    if (entry != 0) previous = sgn(entry);
  }
  return changes;
}

}  // namespace parapet
