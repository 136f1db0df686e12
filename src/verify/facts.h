// What is known of the parameters at a node of a tree, and what is evident from that.
#pragma once

#include "verify/certificate.h"

namespace parapet::verify {

/// The signs that a number may have.
struct Signs {
  bool negative = true;
  bool zero = true;
  bool positive = true;

  /// Those of a number that stands in `relation` to 0.
  static Signs of(Relation relation);
  static Signs of(const Rational& number) { return {number<0, number == 0, number> 0}; }
  bool any() const { return negative || zero || positive; }
  Signs operator&(const Signs& b) const { return {negative && b.negative, zero && b.zero, positive && b.positive}; }
  Signs operator-() const { return {positive, zero, negative}; }
  bool operator==(const Signs&) const = default;
};

/// A set of valuations. The variables are the probability parameters, and then the integer ones.
class Facts {
 public:
  /// The problem's box, with all values of the integer parameters.
  explicit Facts(const Problem& problem);

  /// Keeps the valuations at which `polynomial` has one of `signs`. It may keep more.
  void assume(const Polynomial& polynomial, const Signs& signs);
  /// Notes the sign of the identity's sum. No valuation is lost.
  void derive(const Identity& identity, const Monitor& monitor);

  /// Among them are all signs that `polynomial` has on the set.
  Signs signs(const Polynomial& polynomial) const;
  /// The formula's value, if it is evident that it has the same all over the set.
  std::optional<bool> value(const Formula& formula) const;
  bool is_evidently_empty() const;

  /// It holds the probability parameters of the set.
  const Box& box() const { return box_; }
  /// The known signs of polynomials in the probability parameters, beyond those that shape the box.
  const std::vector<std::pair<Polynomial, Signs>>& known() const { return known_; }
  /// All that is known of the probability parameters, beyond the box.
  Formula real_condition() const;

 private:
  /// Whether the ends of an interval of the box are left out.
  struct Ends {
    bool lower_open = false;
    bool upper_open = false;
  };
  /// Of a linear form in the integer parameters.
  struct Range {
    std::optional<Integer> lower;
    std::optional<Integer> upper;
  };

  bool is_real(const Polynomial& polynomial) const;
  bool is_integer_linear(const Polynomial& polynomial) const;
  void narrow_box(Variable variable, const Rational& end, const Signs& of_difference);
  void narrow_range(const Polynomial& polynomial, Signs signs);
  Signs signs_on_box(const Polynomial& polynomial) const;
  bool vanishes_on_a_face(const Polynomial& polynomial, Variable from) const;

  std::size_t variable_count_;
  Box box_;
  std::vector<Ends> ends_;
  std::vector<std::pair<Polynomial, Signs>> known_;  ///< Each polynomial is primitive.
  std::map<Polynomial, Range> ranges_;
  bool contradictory_ = false;
};

}  // namespace parapet::verify
