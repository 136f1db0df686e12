#pragma once

#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "arith/number.h"

namespace parapet {

/// Variables are numbered from 0. What a number stands for is up to the caller.
using Variable = std::size_t;
using Names = std::span<const std::string>;

struct Monomial {
  Rational coefficient;
  std::vector<std::pair<Variable, unsigned>> powers;  ///< By rising variable, none with exponent 0.
};

/// A polynomial with rational coefficients in any number of variables. Immutable, cheap to copy, safe across threads.
class Polynomial {
 public:
  Polynomial();
  Polynomial(const Rational& constant);  // NOLINT(google-explicit-constructor)
  Polynomial(long constant);             // NOLINT(google-explicit-constructor)
  static Polynomial variable(Variable variable);
  /// Much faster than repeated `+` where there are hundreds of variables.
  static Polynomial sum_of(const std::vector<Monomial>& monomials);

  bool is_zero() const;
  bool is_constant() const;
  /// The value where all variables are 0.
  Rational constant_term() const;
  /// That of the first monomial, or 0.
  Rational leading_coefficient() const;
  /// The number of monomials.
  std::size_t size() const;
  unsigned degree(Variable variable) const;
  unsigned total_degree() const;
  /// Whether no variable has an exponent above 1.
  bool is_multi_affine() const;
  /// Those that occur, in rising order.
  std::vector<Variable> variables() const;
  /// In falling lexicographic order, with the lowest variable the most significant.
  std::vector<Monomial> monomials() const;
  /// The coefficients of `variable`^0, ^1 and so on, as polynomials in the others. There is at least one.
  std::vector<Polynomial> coefficients(Variable variable) const;

  /// `point` has a coordinate for each variable that occurs.
  Rational at(const Point& point) const;
  Polynomial substitute(Variable variable, const Polynomial& value) const;
  /// Variable i becomes variable `renaming[i]`.
  Polynomial renamed(const std::vector<Variable>& renaming) const;
  Polynomial derivative(Variable variable) const;
  /// Throws Undecided if the result could not be held in memory.
  Polynomial pow(unsigned exponent) const;
  /// The positive multiple whose coefficients are coprime integers.
  Polynomial primitive() const;

  /// In PRISM's syntax, with `*` and `pow`, and never with `^`. Long sums are grouped, so that they nest shallowly.
  std::string to_string(Names names) const;
  std::size_t hash() const;

  friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a);
  friend bool operator==(const Polynomial& a, const Polynomial& b);
  /// Some total order, for sorting.
  friend bool operator<(const Polynomial& a, const Polynomial& b);

  struct Data;  ///< Known only inside this layer.
  explicit Polynomial(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  const Data& data() const { return *data_; }

 private:
  std::shared_ptr<const Data> data_;
};

/// `constant` times the product of the factors. Each is irreducible and primitive, with a positive leading coefficient.
struct Factorisation {
  Rational constant;
  std::vector<std::pair<Polynomial, unsigned>> factors;
};

Factorisation factor(const Polynomial& polynomial);
/// Primitive, with a positive leading coefficient, unless both are zero.
Polynomial gcd(const Polynomial& a, const Polynomial& b);

/// Two polynomials as multiples of their gcd.
struct Cofactors {
  Polynomial common;
  Polynomial first;
  Polynomial second;
};

/// `a` and `b` are not both zero.
Cofactors cofactors(const Polynomial& a, const Polynomial& b);
/// `a / b`, if `b` is not zero and divides `a`.
std::optional<Polynomial> divide(const Polynomial& a, const Polynomial& b);
Polynomial resultant(const Polynomial& a, const Polynomial& b, Variable variable);

}  // namespace parapet
