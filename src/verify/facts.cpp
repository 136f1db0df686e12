#include "verify/facts.h"

#include <algorithm>

#include "arith/bernstein.h"

namespace parapet::verify {
namespace {

constexpr std::size_t kMostProductTerms = 50'000'000;

/// A linear polynomial as `scale * (form - root)`. The form has coprime whole coefficients, the first of them positive.
struct Linear {
  Rational scale;
  Polynomial form;
  Rational root;
};

Linear linear(const Polynomial& polynomial) {
  const Polynomial slope = polynomial - polynomial.constant_term();
  const Variable first = slope.variables().front();
  const auto leading = [&](const Polynomial& sum) { return sum.derivative(first).constant_term(); };
  const Polynomial form = (leading(slope) > 0 ? slope : -slope).primitive();
  const Rational scale = leading(slope) / leading(form);
  return {scale, form, -polynomial.constant_term() / scale};
}

}  // namespace

Facts::Facts(const Problem& problem)
    : variable_count_(problem.reals.size() + problem.integers.size()), box_(problem.real_box), ends_(box_.size()) {
  for (const Interval& interval : box_) contradictory_ = contradictory_ || interval.lower > interval.upper;
}

bool Facts::is_real(const Polynomial& polynomial) const { return polynomial.variables().back() < box_.size(); }

bool Facts::is_integer_linear(const Polynomial& polynomial) const {
  const std::vector<Variable> variables = polynomial.variables();
  return variables.front() >= box_.size() && variables.back() < variable_count_ && polynomial.total_degree() == 1;
}

void Facts::assume(const Polynomial& polynomial, const Signs& signs) {
  if (polynomial.is_constant() || !signs.any()) {
    contradictory_ = contradictory_ || !(Signs::of(polynomial.constant_term()) & signs).any();
  } else if (is_integer_linear(polynomial)) {
    narrow_range(polynomial, signs);
  } else if (is_real(polynomial)) {
    if (polynomial.total_degree() == 1 && polynomial.variables().size() == 1) {
      const Linear line = linear(polynomial);
      narrow_box(polynomial.variables().front(), line.root, line.scale > 0 ? signs : -signs);
      if (!signs.negative || !signs.positive) return;
    }
    known_.emplace_back(polynomial.primitive(), signs);
  }
}

void Facts::narrow_box(Variable variable, const Rational& end, const Signs& of_difference) {
  Interval interval = box_[variable];
  Ends ends = ends_[variable];
  if (!of_difference.negative && end > interval.lower)
    std::tie(interval.lower, ends.lower_open) = std::pair(end, false);
  if (!of_difference.positive && end < interval.upper)
    std::tie(interval.upper, ends.upper_open) = std::pair(end, false);
  if (!of_difference.zero && end == interval.lower) ends.lower_open = true;
  if (!of_difference.zero && end == interval.upper) ends.upper_open = true;
  if (interval.lower > interval.upper || (interval.lower == interval.upper && (ends.lower_open || ends.upper_open))) {
    contradictory_ = true;
    return;
  }
  box_[variable] = interval;
  ends_[variable] = ends;
}

void Facts::narrow_range(const Polynomial& polynomial, Signs signs) {
  const Linear line = linear(polynomial);
  if (line.scale < 0) signs = -signs;
  Range& range = ranges_[line.form];
  // The form takes only whole values, so its bounds are rounded.
  if (!signs.negative) {
    const Integer least = signs.zero ? ceil(line.root) : Integer(floor(line.root) + 1);
    range.lower = std::max(range.lower.value_or(least), least);
  }
  if (!signs.positive) {
    const Integer greatest = signs.zero ? floor(line.root) : Integer(ceil(line.root) - 1);
    range.upper = std::min(range.upper.value_or(greatest), greatest);
  }
  contradictory_ = contradictory_ || (range.lower && range.upper && *range.lower > *range.upper);
}

void Facts::derive(const Identity& identity, const Monitor& monitor) {
  Polynomial sum;
  Signs of_sum = Signs::of(0);
  for (const Product& factors : identity.products) {
    Polynomial product = 1;
    Signs of_product = Signs::of(1);
    for (const auto& [factor, exponent] : factors) {
      of_product = times(of_product, to_the(signs(factor), exponent));
      for (unsigned i = 0; i < exponent; ++i) {
        monitor.check();
        require(product.size() * factor.size() <= kMostProductTerms &&
                    product.total_degree() + factor.total_degree() <= kMostDegree,
                "a product is too large");
        product = product * factor;
      }
    }
    sum = sum + product;
    of_sum = plus(of_sum, of_product);
  }
  assume(sum, of_sum);
}

Signs Facts::signs(const Polynomial& polynomial) const {
  if (polynomial.is_constant()) return Signs::of(polynomial.constant_term());
  if (contradictory_) return {false, false, false};
  if (is_integer_linear(polynomial)) {
    const Linear line = linear(polynomial);
    const Range range = this->range(line.form);
    const int from_lower = range.lower ? cmp(line.root, *range.lower) : 1;
    const int from_upper = range.upper ? cmp(line.root, *range.upper) : -1;
    const Signs result{from_lower > 0, from_lower >= 0 && from_upper <= 0 && line.root.get_den() == 1, from_upper < 0};
    return line.scale > 0 ? result : -result;
  }
  if (!is_real(polynomial)) return mixed_signs(polynomial);
  Signs result = signs_on_box(polynomial);
  if (known_.empty()) return result;
  const Polynomial same = polynomial.primitive();
  const Polynomial mirrored = -same;
  for (const auto& [fact, signs] : known_) {
    if (fact == same) result = result & signs;
    if (fact == mirrored) result = result & -signs;
  }
  return result;
}

Facts::Range Facts::range(const Polynomial& form) const {
  const auto found = ranges_.find(form);
  return found == ranges_.end() ? Range{} : found->second;
}

Polynomial Facts::fixed(Polynomial polynomial) const {
  for (const Variable i : polynomial.variables()) {
    if (i < box_.size() && box_[i].lower == box_[i].upper) polynomial = polynomial.substitute(i, box_[i].lower);
    if (const Range known = range(Polynomial::variable(i)); known.is_point())
      polynomial = polynomial.substitute(i, Rational(*known.lower));
  }
  return polynomial;
}

/// Of a polynomial in which an integer parameter meets others, as in an expected time. Along a parameter in which it is
/// linear, it lies between its values at the two ends.
Signs Facts::mixed_signs(const Polynomial& polynomial) const {
  if (const Polynomial simpler = fixed(polynomial); simpler != polynomial) return signs(simpler);
  const Variable last = polynomial.variables().back();
  if (last >= variable_count_ || polynomial.degree(last) > 1) return {};
  const Polynomial slope = polynomial.derivative(last);
  const std::optional<Polynomial> rest = slope.is_constant() ? std::nullopt : divide(polynomial, slope);
  const Signs of_product = rest ? times(signs(slope), signs(*rest)) : Signs{};
  const Range known = range(Polynomial::variable(last));
  if (!known.lower) return of_product;
  const Signs first = signs(polynomial.substitute(last, Rational(*known.lower)));
  if (!known.upper) return of_product & (first | plus(first, signs(slope)));
  const Signs second = signs(polynomial.substitute(last, Rational(*known.upper)));
  return of_product & (first | second | plus(first, second));
}

Signs Facts::signs_on_box(const Polynomial& polynomial) const {
  const std::optional<Interval> range = bernstein_range(polynomial, box_);
  if (!range) return {};
  Signs result{range->lower < 0, range->lower <= 0 && range->upper >= 0, range->upper > 0};
  // With coefficients of one sign, a polynomial that is 0 inside a face of the box is 0 all over that face.
  if (result.zero && result.negative != result.positive) result.zero = vanishes_on_a_face(polynomial, 0);
  return result;
}

/// Whether it is the zero polynomial on one of the least faces of the box that are not left out.
bool Facts::vanishes_on_a_face(const Polynomial& polynomial, Variable from) const {
  while (from < box_.size() && (polynomial.degree(from) == 0 || (ends_[from].lower_open && ends_[from].upper_open)))
    ++from;
  if (from == box_.size()) return polynomial.is_zero();
  return (!ends_[from].lower_open && vanishes_on_a_face(polynomial.substitute(from, box_[from].lower), from + 1)) ||
         (!ends_[from].upper_open && vanishes_on_a_face(polynomial.substitute(from, box_[from].upper), from + 1));
}

std::optional<bool> Facts::value(const Formula& formula) const {
  if (formula.is_true() || formula.is_false()) return formula.is_true();
  if (formula.kind() == Formula::Kind::Atom) {
    const Signs possible = signs(formula.polynomial());
    if (!(possible & Signs::of(formula.relation())).any()) return false;
    if (!(possible & Signs::of(negation(formula.relation()))).any()) return true;
    return std::nullopt;
  }
  const bool decisive = formula.kind() == Formula::Kind::Or;
  std::optional<bool> result = !decisive;
  for (const Formula& part : formula.parts()) {
    const std::optional<bool> of_part = value(part);
    if (of_part == decisive) return decisive;
    if (!of_part) result.reset();
  }
  return result;
}

bool Facts::is_evidently_empty() const {
  return contradictory_ ||
         std::any_of(known_.rbegin(), known_.rend(), [&](const auto& fact) { return !signs(fact.first).any(); });
}

bool Facts::is_empty_by_roots(const Monitor& monitor) const {
  Formula all = real_condition();
  for (Variable i = 0; i < box_.size(); ++i) {
    if (box_[i].lower == box_[i].upper) all = all.substitute(i, box_[i].lower);
  }
  for (const Variable variable : all.variables()) {
    std::vector<Algebraic> points{box_[variable].lower, box_[variable].upper};
    // The condition is a conjunction, so to drop the atoms in other variables only weakens it.
    const Formula own = all.map_atoms([&](const Polynomial& polynomial, Relation relation) {
      monitor.check();
      if (polynomial.variables() != std::vector{variable}) return Formula();
      std::ranges::copy(roots_in(polynomial, box_[variable]), std::back_inserter(points));
      return Formula::atom(polynomial.renamed(std::vector<Variable>(variable + 1)), relation);
    });
    std::ranges::sort(points, [](const Algebraic& a, const Algebraic& b) { return compare(a, b) < 0; });
    for (std::size_t i = points.size() - 1; i > 0; --i) {
      if (compare(points[i - 1], points[i]) < 0) points.emplace_back(simplest_between(points[i - 1], points[i]));
    }
    if (std::ranges::none_of(points, [&](const Algebraic& at) { return own.holds_at(RealPoint{at}); })) return true;
  }
  return all.is_false();
}

Formula Facts::real_condition() const {
  std::vector<Formula> parts{Formula::constant(!contradictory_)};
  for (Variable i = 0; i < box_.size(); ++i) {
    if (ends_[i].lower_open) parts.push_back(Formula::atom(Polynomial::variable(i) - box_[i].lower, Relation::Greater));
    if (ends_[i].upper_open) parts.push_back(Formula::atom(Polynomial::variable(i) - box_[i].upper, Relation::Less));
  }
  for (const auto& [fact, signs] : known_) {
    if (!signs.negative) parts.push_back(Formula::atom(fact, signs.zero ? Relation::AtLeast : Relation::Greater));
    if (!signs.positive) parts.push_back(Formula::atom(fact, signs.zero ? Relation::AtMost : Relation::Less));
    if (signs.negative && signs.positive && !signs.zero) parts.push_back(Formula::atom(fact, Relation::Unequal));
  }
  return Formula::all_of(parts);
}

}  // namespace parapet::verify
