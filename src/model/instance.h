// A problem with values put in for its structural parameters.
#pragma once

#include "model/constraint.h"
#include "model/symbolic.h"

namespace parapet::modelling {

/// `left - right + term`.
struct ClockDifference {
  ClockId left = ClockId::Zero;
  ClockId right = ClockId::Zero;
  Term term;
};

/// Evaluates expressions exactly. Throughout this layer, `values` points to the values of Program::variables.
class Instance {
 public:
  Instance(std::shared_ptr<const Problem> problem, const std::vector<std::int64_t>& valuation, Roundings roundings);
  Instance(const Instance&) = delete;

  const Problem& problem() const { return *problem_; }
  const Program& program() const { return problem_->program; }
  /// The value of one of Program::parameters, whose value is put in.
  const Rational& parameter(std::uint32_t position) const { return parameters_[position]; }

  const Rational* parameters() const { return parameters_.data(); }

  /// Of an expression with no clock and no parameter that is still open. Nothing where it is undefined.
  std::optional<Rational> value(const Expression& expression, const std::int64_t* values) const;
  /// Of a weight or threshold.
  Quotient function(const Expression& number, const std::int64_t* values) const;
  /// Of a deadline or the value for a clock. Nothing where it is undefined.
  std::optional<Term> term(const Expression& number, const std::int64_t* values) const;
  Term term(const Rational& number, const Span& span) const { return to_term(number, span); }
  /// Those that the terms so far speak of.
  const std::vector<Rounding>& roundings() const { return roundings_; }
  /// The left side of a clock constraint less the right.
  ClockDifference difference(const Expression& constraint, const std::int64_t* values) const;

  /// `s=1 & !sent`
  std::string describe(const std::int64_t* values) const;
  /// Throws the InputError that says that `expression` is undefined in this location.
  [[noreturn]] void refuse_undefined(const Expression& expression, const std::int64_t* values) const;

 private:
  /// Throws InputError if a number is not whole in the problem's unit of time, or too large.
  Term to_term(const Polynomial& linear, const Span& span) const;
  Polynomial floor_of(const Polynomial& linear);

  std::shared_ptr<const Problem> problem_;
  std::vector<Rational> parameters_;
  Symbols symbols_;
  std::vector<Rounding> roundings_;
};

}  // namespace parapet::modelling
