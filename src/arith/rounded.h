// Floating point in which every operation rounds upwards, so that a chain of monotone operations gives an upper bound.
// A lower bound is the negation of an upper bound on the negated quantity, so one direction is all that is needed.
#pragma once

#include <array>
#include <cfenv>
#include <compare>

#include "arith/number.h"

namespace parapet {

/// While one exists, `double` arithmetic on this thread rounds upwards, and flushes no tiny number to 0, whatever the
/// host program has set. Code that relies on that is compiled with
/// -frounding-math, and reads its operands from memory after the constructor has run.
class RoundingUp {
 public:
  RoundingUp();
  RoundingUp(const RoundingUp&) = delete;
  ~RoundingUp();

  /// Whether some result since the constructor was too small for a `double` to keep its digits.
  bool has_underflowed() const;

 private:
  std::fenv_t earlier_{};
};

/// A float with 128 binary digits and a range down to 2^-(2^30), for where a `double` falls short. It is about twenty
/// times slower, and rounds upwards whatever the thread's mode is.
class WideFloat {
 public:
  static constexpr int kDigits = 128;

  WideFloat() = default;
  WideFloat(int number);  // NOLINT(google-explicit-constructor): it stands in for `double`.
  /// The least that is not below `number`.
  static WideFloat at_least(const Rational& number);
  /// Equal to it, unless it is so close to 0 that the fraction would have millions of digits: then a little above it.
  Rational to_rational() const;

  WideFloat operator-() const;
  friend WideFloat operator+(const WideFloat& a, const WideFloat& b);
  friend WideFloat operator-(const WideFloat& a, const WideFloat& b);
  friend WideFloat operator*(const WideFloat& a, const WideFloat& b);
  friend WideFloat operator/(const WideFloat& a, const WideFloat& b);
  friend std::strong_ordering operator<=>(const WideFloat& a, const WideFloat& b);
  bool operator==(const WideFloat&) const = default;

 private:
  class View;

  std::array<mp_limb_t, kDigits / GMP_NUMB_BITS> limbs_{};
  std::int32_t exponent_ = 0;
  std::int32_t sign_ = 0;
};

/// The two types above, as a choice at run time.
enum class Floats { Double, Wide };

template <class Float>
constexpr int kDigitsOf = std::is_same_v<Float, double> ? 53 : WideFloat::kDigits;

/// The least `double` or WideFloat that is not below `number`.
template <class Float>
Float round_up(const Rational& number);
template <>
double round_up(const Rational& number);
template <>
inline WideFloat round_up(const Rational& number) {
  return WideFloat::at_least(number);
}

template <class Float>
Float round_down(const Rational& number) {
  return -round_up<Float>(-number);
}

/// Whether a result in doubles is so close to 0 that underflow may have cost it digits.
bool is_near_underflow(const Rational& number);

inline Rational to_rational(double number) { return {number}; }
inline Rational to_rational(const WideFloat& number) { return number.to_rational(); }

}  // namespace parapet
