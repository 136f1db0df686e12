#include <algorithm>
#include <iterator>

#include "support/error.h"

// Last, since it brings FLINT's macros.
#include "arith/terms.h"

namespace parapet::arith {
namespace {

/// Far enough below the range of `unsigned` that sums of a few degrees fit.
constexpr slong kLargestDegree = slong{1} << 24;

/// FLINT keeps spare numbers for each thread, and loses them unless it is told that the thread ends.
void release_caches_at_thread_exit() {
  struct Release {
    ~Release() { flint_cleanup(); }
  };
  thread_local const Release release;
}

/// `ring` has every variable that occurs. Both rings list them in the same order, so the terms stay sorted.
Terms in_ring(const Terms& source, const SharedRing& ring) {
  std::vector<std::pair<std::size_t, std::size_t>> moves;
  for (std::size_t from = 0; from < source.variables().size(); ++from) {
    if (const auto to = ring->position(source.variables()[from])) moves.emplace_back(from, *to);
  }
  Terms result(ring);
  fmpq_set(result.get()->content, source.get()->content);
  fmpz_mpoly_fit_length(result.get()->zpoly, source.size(), ring->context()->zctx);
  std::vector<ulong> old_exponents;
  std::vector<ulong> exponents(ring->variables().size());
  for (slong term = 0; term < source.size(); ++term) {
    source.read_exponents(term, old_exponents);
    for (const auto& [from, to] : moves) exponents[to] = old_exponents[from];
    fmpz_mpoly_push_term_fmpz_ui(result.get()->zpoly, source.get()->zpoly->coeffs + term, exponents.data(),
                                 ring->context()->zctx);
  }
  return result;
}

SharedRing common_ring(const Polynomial& a, const Polynomial& b) {
  if (a.is_constant()) return b.data().terms->ring();
  if (b.is_constant()) return a.data().terms->ring();
  const Terms& first = *a.data().terms;
  const Terms& second = *b.data().terms;
  if (std::ranges::includes(first.variables(), second.variables())) return first.ring();
  if (std::ranges::includes(second.variables(), first.variables())) return second.ring();
  std::vector<Variable> both;
  std::ranges::set_union(first.variables(), second.variables(), std::back_inserter(both));
  return std::make_shared<const Ring>(std::move(both));
}

/// `polynomial` in `ring`, which has all its variables. Fills `copy` only if the polynomial cannot be used as it is.
const fmpq_mpoly_struct* view_in(const SharedRing& ring, const Polynomial& polynomial, std::optional<Terms>& copy) {
  const auto& terms = polynomial.data().terms;
  if (terms && terms->variables().size() == ring->variables().size()) return terms->get();
  if (terms) return copy.emplace(in_ring(*terms, ring)).get();
  fmpq_mpoly_set_fmpq(copy.emplace(ring).get(), FlintRational(polynomial.data().constant).get(), ring->context());
  return copy->get();
}

}  // namespace

FlintRational::FlintRational() {
  release_caches_at_thread_exit();
  fmpq_init(value_);
}

FlintRational::FlintRational(const Rational& number) : FlintRational() { fmpq_set_mpq(value_, number.get_mpq_t()); }

Rational to_rational(const fmpq* number) {
  Rational result;
  fmpq_get_mpq(result.get_mpq_t(), number);
  return result;
}

Ring::Ring(std::vector<Variable> variables) : variables_(std::move(variables)) {
  fmpq_mpoly_ctx_init(context_, static_cast<slong>(variables_.size()), ORD_LEX);
}

std::optional<std::size_t> Ring::position(Variable variable) const {
  const auto found = std::ranges::lower_bound(variables_, variable);
  if (found == variables_.end() || *found != variable) return std::nullopt;
  return found - variables_.begin();
}

Terms::Terms(SharedRing ring) : ring_(std::move(ring)) {
  release_caches_at_thread_exit();
  fmpq_mpoly_init(value_, context());
}

Terms::Terms(Terms&& other) noexcept : Terms(other.ring_) { fmpq_mpoly_swap(value_, other.value_, context()); }

void Terms::read_exponents(slong term, std::vector<ulong>& exponents) const {
  exponents.resize(variables().size());
  fmpq_mpoly_get_term_exp_ui(exponents.data(), value_, term, context());
}

Polynomial to_polynomial(Terms terms) {
  if (fmpq_mpoly_is_fmpq(terms.get(), terms.context()) != 0) return to_rational(terms.get()->content);
  auto data = std::make_shared<Polynomial::Data>();
  data->degrees.resize(terms.variables().size());
  fmpq_mpoly_degrees_si(data->degrees.data(), terms.get(), terms.context());
  if (std::ranges::max(data->degrees) > kLargestDegree) throw Undecided("the degree of a polynomial is too large");
  if (std::ranges::min(data->degrees) > 0) {
    data->terms.emplace(std::move(terms));
  } else {
    std::vector<Variable> occurring;
    for (std::size_t i = 0; i < data->degrees.size(); ++i) {
      if (data->degrees[i] > 0) occurring.push_back(terms.variables()[i]);
    }
    std::erase(data->degrees, 0);
    data->terms.emplace(in_ring(terms, std::make_shared<const Ring>(std::move(occurring))));
  }
  return Polynomial(std::move(data));
}

Operands::Operands(const Polynomial& a, const Polynomial& b)
    : ring_(common_ring(a, b)), first_(view_in(ring_, a, first_copy_)), second_(view_in(ring_, b, second_copy_)) {}

}  // namespace parapet::arith
