// Exact sums of weighted values, for recurrences whose fractions grow long.
#pragma once

#include "arith/number.h"
#include "support/monitor.h"

namespace parapet {

/// Values deep in a system have thousands of digits, but their denominators have few primes. Cancelling against a short
/// multiple of those takes linear time, where a full gcd takes quadratic time.
class WeightedSum {
 public:
  /// Must be told of every weight, and of every value that does not come from `take`.
  void note_denominator(const Rational& number);

  void add(const Rational& weight, const Rational& value);
  /// The sum of what was added since the last call, in lowest terms.
  Rational take();

 private:
  void cancel(Integer& a, Integer& b) const;

  std::optional<Integer> primes_ = 1;  ///< A multiple of each prime of each denominator, while there is a short one.
  Rational sum_;                       ///< Not in lowest terms.
  Integer term_numerator_;
  Integer term_denominator_;
  Integer common_;
};

/// `a < b`, in linear time if their denominators differ by a small factor, as those of one recurrence do.
bool is_less(const Rational& a, const Rational& b);

/// The work of adding one term to a WeightedSum whose result is as long as `sum`.
inline Ticks ticks_of_term(const Rational& sum) { return 250 + 20 * mpz_size(sum.get_den_mpz_t()); }

}  // namespace parapet
