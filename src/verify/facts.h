// What is known of the parameters at a node of a tree, and what is evident from that.
#pragma once

#include "logic/signs.h"
#include "verify/certificate.h"

namespace parapet::verify {

/// A set of valuations. The variables are the probability parameters, and then the integer ones.
class Facts {
 public:
  /// Of a linear form in the integer parameters.
  struct Range {
    std::optional<Integer> lower;
    std::optional<Integer> upper;

    bool is_point() const { return lower && lower == upper; }
  };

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
  /// Whether the facts about some one probability parameter exclude each other, as their roots show.
  bool is_empty_by_roots(const Monitor& monitor) const;
  /// What is known of a variable, or of another form with coprime whole coefficients of which the first is positive.
  Range range(const Polynomial& form) const;
  /// The polynomial with each parameter put in that has one value.
  Polynomial fixed(Polynomial polynomial) const;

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

  bool is_real(const Polynomial& polynomial) const;
  bool is_integer_linear(const Polynomial& polynomial) const;
  void narrow_box(Variable variable, const Rational& end, const Signs& of_difference);
  void narrow_range(const Polynomial& polynomial, Signs signs);
  Signs mixed_signs(const Polynomial& polynomial) const;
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
