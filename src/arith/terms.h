// How a polynomial is held in FLINT. Only this layer's sources include this file.
#pragma once

#include "arith/polynomial.h"

// FLINT's macros upset the standard headers, so it comes last.
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>

namespace parapet {
namespace arith {

class FlintInteger {
 public:
  explicit FlintInteger(long number = 0) { fmpz_init_set_si(value_, number); }
  FlintInteger(const FlintInteger&) = delete;
  FlintInteger& operator=(const FlintInteger&) = delete;
  ~FlintInteger() { fmpz_clear(value_); }

  fmpz* get() { return value_; }

 private:
  fmpz_t value_;
};

class FlintRational {
 public:
  FlintRational();
  explicit FlintRational(const Rational& number);
  FlintRational(const FlintRational&) = delete;
  FlintRational& operator=(const FlintRational&) = delete;
  ~FlintRational() { fmpq_clear(value_); }

  fmpq* get() { return value_; }
  const fmpq* get() const { return value_; }

 private:
  fmpq_t value_;
};

Rational to_rational(const fmpq* number);

/// FLINT gives every term an exponent for every variable of its ring. So a ring has just the variables at hand.
class Ring {
 public:
  /// `variables` rise, and there is at least one.
  explicit Ring(std::vector<Variable> variables);
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;
  ~Ring() { fmpq_mpoly_ctx_clear(context_); }

  const std::vector<Variable>& variables() const { return variables_; }
  std::optional<std::size_t> position(Variable variable) const;
  const fmpq_mpoly_ctx_struct* context() const { return context_; }

 private:
  std::vector<Variable> variables_;
  fmpq_mpoly_ctx_t context_;
};
using SharedRing = std::shared_ptr<const Ring>;

/// A FLINT polynomial: a rational content times a primitive integer polynomial with a positive leading coefficient.
class Terms {
 public:
  /// Zero.
  explicit Terms(SharedRing ring);
  Terms(Terms&& other) noexcept;
  Terms& operator=(Terms&&) = delete;
  ~Terms() { fmpq_mpoly_clear(value_, context()); }

  fmpq_mpoly_struct* get() { return value_; }
  const fmpq_mpoly_struct* get() const { return value_; }
  const SharedRing& ring() const { return ring_; }
  const std::vector<Variable>& variables() const { return ring_->variables(); }
  const fmpq_mpoly_ctx_struct* context() const { return ring_->context(); }
  slong size() const { return value_->zpoly->length; }
  /// The exponents of a term, by position in the ring.
  void read_exponents(slong term, std::vector<ulong>& exponents) const;

 private:
  SharedRing ring_;
  fmpq_mpoly_t value_;
};

/// Drops the variables that do not occur, so that a polynomial has one form only.
Polynomial to_polynomial(Terms terms);

/// Two polynomials, not both constant, in one ring. They outlive this.
class Operands {
 public:
  Operands(const Polynomial& a, const Polynomial& b);

  const SharedRing& ring() const { return ring_; }
  const fmpq_mpoly_ctx_struct* context() const { return ring_->context(); }
  const fmpq_mpoly_struct* first() const { return first_; }
  const fmpq_mpoly_struct* second() const { return second_; }

 private:
  SharedRing ring_;
  std::optional<Terms> first_copy_;
  std::optional<Terms> second_copy_;
  const fmpq_mpoly_struct* first_;
  const fmpq_mpoly_struct* second_;
};

}  // namespace arith

/// A constant has no terms. Otherwise every variable of the ring occurs.
struct Polynomial::Data {
  Rational constant;
  std::optional<arith::Terms> terms;
  std::vector<slong> degrees;  ///< By position in the ring.
};

}  // namespace parapet
