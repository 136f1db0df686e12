#include "arith/rounded.h"

#include <mpfr.h>

#include <cfloat>
#include <cmath>

#include "support/error.h"

namespace parapet {
namespace {

/// A fraction below 2 to this power would take megabytes.
constexpr std::int32_t kLeastExponentOfFraction = -(1 << 24);

}  // namespace

RoundingUp::RoundingUp() {
  ensure(std::fegetenv(&earlier_) == 0 && std::fesetenv(FE_DFL_ENV) == 0 && std::fesetround(FE_UPWARD) == 0,
         "the processor can round upwards");
}

// It passes the flags on, so an enclosing one learns of an underflow too.
RoundingUp::~RoundingUp() { std::feupdateenv(&earlier_); }

bool RoundingUp::has_underflowed() const { return std::fetestexcept(FE_UNDERFLOW) != 0; }

template <>
double round_up(const Rational& number) {
  MPFR_DECL_INIT(rounded, DBL_MANT_DIG);
  mpfr_set_q(rounded, number.get_mpq_t(), MPFR_RNDU);
  const double result = mpfr_get_d(rounded, MPFR_RNDU);
  if (std::abs(result) < DBL_MIN && number != 0) std::feraiseexcept(FE_UNDERFLOW);
  return result;
}

bool is_near_underflow(const Rational& number) { return abs(number) < 0x1p-900; }

/// A WideFloat as MPFR sees it. The digits stay where they are, so nothing is allocated.
class WideFloat::View {
 public:
  explicit View(const WideFloat& number) {
    const int kind = number.sign_ == 0 ? MPFR_ZERO_KIND : number.sign_ * MPFR_REGULAR_KIND;
    (mpfr_custom_init_set)(view_, kind, number.exponent_, kDigits, const_cast<mp_limb_t*>(number.limbs_.data()));
  }

  mpfr_srcptr get() const { return view_; }

  /// The number that `operation` writes into its first argument.
  template <class Operation, class... Operands>
  static WideFloat result_of(Operation operation, Operands... operands) {
    WideFloat result;
    View target(result);
    operation(target.view_, operands..., MPFR_RNDU);
    if (mpfr_zero_p(target.view_)) return {};
    if (!mpfr_regular_p(target.view_)) throw Undecided("a number grew beyond the range of floats");
    result.exponent_ = static_cast<std::int32_t>(mpfr_custom_get_exp(target.view_));
    result.sign_ = mpfr_signbit(target.view_) ? -1 : 1;
    return result;
  }

 private:
  mpfr_t view_;
};

WideFloat::WideFloat(int number) : WideFloat(View::result_of(mpfr_set_si, number)) {}

WideFloat WideFloat::at_least(const Rational& number) { return View::result_of(mpfr_set_q, number.get_mpq_t()); }

Rational WideFloat::to_rational() const {
  if (exponent_ < kLeastExponentOfFraction) return sign_ < 0 ? Rational(0) : power(2, kLeastExponentOfFraction);
  Rational result;
  mpfr_get_q(result.get_mpq_t(), View(*this).get());
  return result;
}

WideFloat WideFloat::operator-() const {
  WideFloat negated = *this;
  negated.sign_ = -sign_;
  return negated;
}

WideFloat operator+(const WideFloat& a, const WideFloat& b) {
  using View = WideFloat::View;
  return View::result_of(mpfr_add, View(a).get(), View(b).get());
}

WideFloat operator-(const WideFloat& a, const WideFloat& b) { return a + -b; }

WideFloat operator*(const WideFloat& a, const WideFloat& b) {
  using View = WideFloat::View;
  return View::result_of(mpfr_mul, View(a).get(), View(b).get());
}

WideFloat operator/(const WideFloat& a, const WideFloat& b) {
  using View = WideFloat::View;
  return View::result_of(mpfr_div, View(a).get(), View(b).get());
}

std::strong_ordering operator<=>(const WideFloat& a, const WideFloat& b) {
  const int sign = mpfr_cmp(WideFloat::View(a).get(), WideFloat::View(b).get());
  return sign <=> 0;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
}

}  // namespace parapet
