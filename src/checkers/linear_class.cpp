#include "checkers/linear_class.h"

#include <deque>
#include <numeric>
#include <set>

#include "pmdp/reduce.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

std::vector<Variable> clock_parameters_of(const System& system, const RealSet& face) {
  std::set<Variable> read;
  for (const RationalFunction& function : system.pmdp.functions()) {
    for (const Variable variable : function.variables()) {
      if (variable >= face.dimension()) read.insert(variable - face.dimension());
    }
  }
  return {read.begin(), read.end()};
}

RationalFunction composed(const RationalFunction& outer, Variable variable, const RationalFunction& inner) {
  const auto by_horner = [&](const Polynomial& polynomial) {
    RationalFunction result;
    const std::vector<Polynomial> coefficients = polynomial.coefficients(variable);
    for (auto next = coefficients.rbegin(); next != coefficients.rend(); ++next) result = result * inner + *next;
    return result;
  };
  return by_horner(outer.numerator()) / by_horner(outer.denominator());
}

}  // namespace

/// A real set around some valuations of the class, with a coordinate for each parameter. A box has ends, so a clock
/// parameter without one is written as `least + t/(1-t)`, with `t` from 0 up to 1.
///
/// Payments depend on real clock parameters only through each numerator over their denominator. So if that has no
/// end, it is put at 1, and a numerator's coordinate is the parameter's own value. That keeps comparisons linear.
class LinearClass::Relaxation {
 public:
  Relaxation(const LinearClass& owner, const IntegerSet& integers, const Problem& problem) : set_(owner.region_.reals) {
    const std::size_t first = set_.dimension();
    set_.box.resize(first + integers.dimension());
    if (problem.denominator && !integers.range(*problem.denominator).upper) denominator_ = first + *problem.denominator;
    for (const Variable i : owner.read_) {
      if (first + i == denominator_) continue;
      const IntegerParameter& parameter = problem.integers[i];
      const bool is_quotient = denominator_ && parameter.type == Type::Real;
      if (is_quotient) numerators_.push_back(first + i);
      const IntegerRange whole = integers.range(i);
      const Rational lower = is_quotient ? parameter.least : Rational(*whole.lower);
      const std::optional<Rational> upper = is_quotient ? parameter.greatest : std::optional<Rational>(whole.upper);
      set_.box[first + i] = upper ? Interval{lower, *upper} : Interval{0, 1};
      if (upper) continue;
      endless_.emplace_back(first + i, lower);
      set_.condition = set_.condition & Formula::atom(Polynomial::variable(first + i) - 1, Relation::Less);
    }
    const auto is_read = [&](Variable variable) { return std::ranges::count(owner.read_, variable - first) > 0; };
    std::vector<Variable> renaming(integers.dimension());
    std::iota(renaming.begin(), renaming.end(), first);
    const Formula all =
        owner.system_.domain & integers.formula().map_atoms([&](const Polynomial& sum, Relation relation) {
          return Formula::atom(sum.renamed(renaming), relation);
        });
    const std::vector<Formula> limits = all.kind() == Formula::Kind::And ? all.parts() : std::vector{all};
    // A limit on one parameter follows from its range.
    for (Formula limit : limits) {
      for (const Variable variable : limit.variables()) {
        const auto [lower, upper] = integers.range(variable - first);
        if (lower == upper) limit = limit.substitute(variable, *lower);
      }
      if (denominator_) limit = cone_around(limit);
      if (limit.variables().size() > 1 && std::ranges::all_of(limit.variables(), is_read)) {
        set_.condition = set_.condition & inwards(limit);
      }
    }
  }

  const RealSet& set() const { return set_; }

  RationalFunction inwards(RationalFunction function) const {
    if (denominator_) function = function.substitute(*denominator_, 1).value();
    for (const auto& [variable, least] : endless_) {
      const RationalFunction t = Polynomial::variable(variable);
      function = composed(function, variable, least + t / (1 - t));
    }
    return function;
  }

  Formula inwards(const Formula& formula) const {
    return formula.map_atoms([&](const Polynomial& polynomial, Relation relation) {
      // The denominator is a product of powers of `t - 1`.
      const RationalFunction image = inwards(RationalFunction(polynomial));
      return Formula::atom(image.denominator().constant_term() > 0 ? image.numerator() : -image.numerator(), relation);
    });
  }

  RationalFunction outwards(RationalFunction function) const {
    for (const auto& [variable, least] : endless_) {
      const RationalFunction above = Polynomial::variable(variable) - least;
      function = composed(function, variable, above / (above + 1));
    }
    for (const Variable variable : numerators_) {
      function = composed(function, variable,
                          RationalFunction(Polynomial::variable(variable), Polynomial::variable(*denominator_)));
    }
    return function;
  }

 private:
  /// A formula that holds at each solution of `limit`, also once that is divided by its denominator.
  Formula cone_around(const Formula& limit) const {
    return limit.map_atoms([&](const Polynomial& polynomial, Relation relation) {
      const auto is_scaled = [&](Variable i) { return i == denominator_ || std::ranges::count(numerators_, i) > 0; };
      if (polynomial.total_degree() != 1 || !std::ranges::all_of(polynomial.variables(), is_scaled)) return Formula();
      const Polynomial slope = polynomial - polynomial.constant_term();
      const int offset = sgn(polynomial.constant_term());
      if (offset == 0) return Formula::atom(slope, relation);
      // The slope must make up for a constant whose sign the relation forbids.
      if (satisfies(offset, relation)) return Formula();
      return Formula::atom(slope, offset < 0 ? Relation::Greater : Relation::Less);
    });
  }

  RealSet set_;
  std::vector<std::pair<Variable, Rational>> endless_;  ///< Each with its least value.
  std::optional<Variable> denominator_;                 ///< If it is put at 1.
  std::vector<Variable> numerators_;
};

bool LinearClass::is_one(const Part& part) {
  const System* system = std::get_if<System>(&part.content);
  return system != nullptr && system->pmdp.measure() != Measure::Probability &&
         !clock_parameters_of(*system, part.face).empty();
}

LinearClass::LinearClass(Part part)
    : region_{part.settled, part.face},
      system_(std::get<System>(std::move(part.content))),
      read_(clock_parameters_of(system_, region_.reals)) {}

Ticks LinearClass::work_by_valuations() const {
  Integer work = tuning::kWorkOfLinearValuation;
  for (const Variable i : read_) {
    const auto [lower, upper] = region_.integers.range(i);
    if (!upper) return kEndlessTicks;
    work *= Integer(*upper) - *lower + 1;
  }
  return work < kEndlessTicks ? work.get_ui() : kEndlessTicks;
}

std::vector<std::pair<IntegerSet, SolutionFunction>> LinearClass::pieces(const Context& context) {
  const Ticks work = work_by_valuations();
  if (work == kEndlessTicks || context.attempt(work, [&](const Context& turn) { function(turn); })) {
    return {{region_.integers, function(context)}};
  }
  std::vector<std::pair<IntegerSet, SolutionFunction>> found;
  for (std::vector<IntegerSet> open{region_.integers}; !open.empty();) {
    const IntegerSet set = open.back();
    open.pop_back();
    if (const auto parts = halves(set)) {
      open.insert(open.end(), {parts->second, parts->first});
    } else {
      found.emplace_back(set, function_on(context, set));
    }
  }
  return found;
}

const SolutionFunction& LinearClass::function(const Context& context) {
  if (!function_) function_ = function_on(context, region_.integers);
  return *function_;
}

SolutionFunction LinearClass::function_on(const Context& context, const IntegerSet& integers) const {
  const Relaxation relaxation(*this, integers, *context.problem);
  System relaxed = system_;
  relaxed.pmdp =
      substituted(system_.pmdp, [&](const RationalFunction& payment) { return relaxation.inwards(payment); });
  SolutionFunction found = solution_functions(relaxed, relaxation.set(), context.decider).front();
  for (RationalFunction& option : found.options) option = relaxation.outwards(option);
  return found;
}

Formula LinearClass::meeting(const Context& context, const Target& target) {
  Formula formula = function(context).where(target);
  for (Variable i = 0; i < region_.reals.dimension(); ++i) {
    const auto& [lower, upper] = region_.reals.box[i];
    if (lower == upper) formula = formula.substitute(i, lower);
  }
  if (!context.problem->denominator) return formula;
  // The denominator of real clock parameters is positive, so as a factor it changes no sign.
  const Variable denominator = region_.reals.dimension() + *context.problem->denominator;
  return formula.map_atoms([&](Polynomial polynomial, Relation relation) {
    while (polynomial.coefficients(denominator).front().is_zero())
      polynomial = (RationalFunction(polynomial) / Polynomial::variable(denominator)).numerator();
    return Formula::atom(polynomial, relation);
  });
}

std::optional<IntegerSet> LinearClass::as_integer_set(const Formula& formula) const {
  const std::size_t first = region_.reals.dimension();
  std::vector<Variable> renaming(first);
  for (Variable i = 0; i < region_.integers.dimension(); ++i) renaming.push_back(i);
  bool fits = true;
  const Formula renamed = formula.map_atoms([&](const Polynomial& polynomial, Relation relation) {
    fits = fits && polynomial.total_degree() == 1 && polynomial.variables().front() >= first;
    return fits ? Formula::atom(polynomial.renamed(renaming), relation) : Formula();
  });
  return fits ? std::optional(IntegerSet(region_.integers.dimension(), renamed)) : std::nullopt;
}

Formula LinearClass::at(Formula formula, const IntegerPoint& integers) const {
  for (const Variable i : read_) formula = formula.substitute(region_.reals.dimension() + i, integers[i]);
  return formula;
}

// Borders mostly lie at small values, so a wide range is first cut near its lower end.
std::optional<std::pair<IntegerSet, IntegerSet>> LinearClass::halves(const IntegerSet& set) const {
  std::optional<std::pair<Variable, std::int64_t>> cut;
  Integer widest = 0;
  for (const Variable i : read_) {
    const auto [lower, upper] = set.range(i);
    const Integer stride = abs(Integer(*lower)) + tuning::kFirstStrideOfLinearClass;
    // Of parameters without an end, the one that is furthest behind goes first.
    const Integer width = upper ? Integer(Integer(*upper) - *lower) : Integer(Integer(1) << 66U) - stride;
    if (width <= widest) continue;
    widest = width;
    const std::optional<std::int64_t> last = to_int64(Rational(*lower + std::min<Integer>(width / 2, stride)));
    if (!last || *last > INT64_MAX / 4) throw Undecided("the clock values that are left are too large");
    cut = {i, *last};
  }
  if (!cut) return std::nullopt;
  return std::pair(set.where(cut->first, {std::nullopt, cut->second}),
                   set.where(cut->first, {cut->second + 1, std::nullopt}));
}

std::optional<Valuation> LinearClass::find(const Context& context, const Target& target) {
  const Formula meets = meeting(context, target);
  const std::optional<IntegerSet> exactly = as_integer_set(meets);
  std::deque<IntegerSet> open{exactly ? region_.integers.intersected(*exactly, context.monitor()) : region_.integers};
  for (; !open.empty(); open.pop_front()) {
    const IntegerSet set = open.front();
    const std::optional<IntegerPoint> simplest = set.simplest();
    if (!simplest) continue;
    if (const auto reals = context.decider.find_point(region_.reals & at(meets, *simplest)))
      return Valuation{*simplest, *reals};
    const auto parts = halves(set);
    if (!parts) continue;
    const Relaxation relaxation(*this, set, *context.problem);
    if (context.decider.is_empty(relaxation.set() & relaxation.inwards(meets))) continue;
    open.insert(open.begin() + 1, {parts->first, parts->second});
  }
  return std::nullopt;
}

Rational LinearClass::value(const Context& context, const IntegerPoint& integers, Point point) {
  point.insert(point.end(), integers.begin(), integers.end());
  return function(context).at(point);
}

std::optional<Variable> LinearClass::endless_rise(const Context& context, const IntegerPoint& integers,
                                                  const Point& point) {
  const SolutionFunction& whole = function(context);
  Point joint = point;
  joint.insert(joint.end(), integers.begin(), integers.end());
  for (const Variable i : read_) {
    IntegerSet ray = region_.integers;
    for (Variable other = 0; other < integers.size(); ++other)
      ray = other == i ? ray : ray.slice(other, integers[other]);
    const auto rises = [&](const RationalFunction& option) {
      const Variable variable = point.size() + i;
      return option.denominator().degree(variable) == 0 && option.derivative(variable).at(joint).value() > 0;
    };
    const bool has_no_bound = whole.extremum == Extremum::Max ? std::ranges::any_of(whole.options, rises)
                                                              : std::ranges::all_of(whole.options, rises);
    if (has_no_bound && !ray.range(i).upper) return i;
  }
  return std::nullopt;
}

std::optional<IntegerSet> LinearClass::refuted(const Context& context, Formula meets, const IntegerSet& set) const {
  if (context.forall.reals.size() < region_.reals.dimension()) return std::nullopt;
  const std::optional<RealPoint> found = context.decider.find_point(region_.reals & !at(meets, *set.simplest()));
  const std::optional<Point> point = found ? rational_point(*found) : std::nullopt;
  if (!point) return std::nullopt;
  for (Variable i = 0; i < point->size(); ++i) meets = meets.substitute(i, (*point)[i]);
  const std::optional<IntegerSet> failing = as_integer_set(!meets);
  return failing ? std::optional(set.intersected(*failing, context.monitor())) : std::nullopt;
}

LinearClass::Division LinearClass::divide(const Context& context, const Target& target) {
  const Formula meets = meeting(context, target);
  Division division;
  const auto judge = [&](const IntegerSet& set, const Formula& formula) {
    if (!set.is_empty()) division.judged.emplace_back(set, formula);
  };
  if (const std::optional<IntegerSet> exactly = as_integer_set(meets)) {
    judge(region_.integers.intersected(*exactly, context.monitor()), Formula::constant(true));
    judge(region_.integers.without(*exactly, context.monitor()), Formula::constant(false));
    return division;
  }
  for (division.rest = {region_.integers};
       !division.rest.empty() && division.judged.size() < tuning::kCellsOfLinearClassAtOnce;) {
    const IntegerSet set = division.rest.back();
    division.rest.pop_back();
    const auto parts = halves(set);
    if (!parts) {
      judge(set, at(meets, *set.simplest()));
      continue;
    }
    if (const std::optional<IntegerSet> failing = refuted(context, meets, set)) {
      judge(*failing, Formula::constant(false));
      for (const IntegerSet& part : set.without(*failing, context.monitor()).convex_parts(context.monitor())) {
        if (!part.is_empty()) division.rest.push_back(part);
      }
      continue;
    }
    const Relaxation relaxation(*this, set, *context.problem);
    const Formula inside = relaxation.inwards(meets);
    if (context.decider.is_empty(relaxation.set() & inside)) {
      judge(set, Formula::constant(false));
    } else if (context.decider.implies(relaxation.set(), inside)) {
      judge(set, Formula::constant(true));
    } else if (context.problem->denominator) {
      throw InputError(
          "a map whose border mixes a real clock parameter with a probability parameter is not supported; fix one of "
          "them with --const, declare the clock parameter an int, or use value, check or optimize");
    } else {
      division.rest.insert(division.rest.end(), {parts->second, parts->first});
    }
  }
  return division;
}

}  // namespace parapet::search
