#include "model/region.h"

#include "model/connectives.h"
#include "model/default_range.h"
#include "model/symbolic.h"
#include "model/syntax.h"

namespace parapet::modelling {
namespace {

/// The most valuations that are tried to write out one item that is not linear.
constexpr long kMostExpandedPoints = 100'000;

[[noreturn]] void refuse_empty_region(const std::string& detail = "") {
  throw InputError("the region is empty" + detail);
}

Formula where_true(const Expression& item, const Symbols& symbols) {
  const Truth truth = to_truth(item, symbols);
  return truth.defined & truth.holds;
}

/// The number that an atom in one variable compares it with. The variable's coefficient is positive.
std::optional<Rational> atom_end(const Formula& formula) {
  if (formula.kind() != Formula::Kind::Atom) return std::nullopt;
  const Polynomial& polynomial = formula.polynomial();
  if (polynomial.total_degree() != 1 || polynomial.variables().size() != 1) return std::nullopt;
  return -polynomial.constant_term() / polynomial.derivative(polynomial.variables()[0]).constant_term();
}

void read_real_items(const std::vector<Expression>& items, const Symbols& symbols, Reading reading, Problem& problem,
                     const Monitor& monitor) {
  Box& box = problem.real_box;
  std::vector<Formula> parts;
  parts.reserve(items.size());
  for (const Expression& item : items) parts.push_back(where_true(item, symbols));
  std::map<std::vector<std::uint32_t>, std::vector<Expression>> by_parameters;
  for (const Expression& item : items) by_parameters[leaves(item, Op::Parameter)].push_back(item);
  std::vector<Range> in_format_1;
  for (const RealParameter& real : problem.reals) {
    const Range unit{Rational(0), Rational(1)};
    const std::vector<Expression>& own = by_parameters[{real.constant}];
    in_format_1.push_back(widened_in_format_1(own, unit, real.constant));
    const Range range = widened_by(own, unit, real.constant, problem.program, symbols, monitor);
    box.push_back({*range.lower, *range.upper});
  }
  const Formula all = Formula::all_of(parts);
  if (all.is_false()) refuse_empty_region();
  parts = all.kind() == Formula::Kind::And ? all.parts() : std::vector{all};
  for (const Formula& part : parts) {
    const std::optional<Rational> end = atom_end(part);
    if (!end) continue;
    Interval& interval = box[part.variables()[0]];
    if (!satisfies(1, part.relation())) interval.upper = std::min(interval.upper, *end);
    if (!satisfies(-1, part.relation())) interval.lower = std::max(interval.lower, *end);
  }
  for (std::size_t i = 0; i < box.size(); ++i) {
    const Interval old{*in_format_1[i].lower, *in_format_1[i].upper};
    const std::string& name = problem.reals[i].name;
    if (box[i].lower < old.lower) problem.format_1_limits.push_back(name + ">=" + to_string(old.lower));
    if (box[i].upper > old.upper) problem.format_1_limits.push_back(name + "<=" + to_string(old.upper));
    if (reading == Reading::Format1) box[i] = {std::max(box[i].lower, old.lower), std::min(box[i].upper, old.upper)};
    if (box[i].lower <= box[i].upper) continue;
    refuse_empty_region(": " + problem.reals[i].name + " is at least " + to_string(box[i].lower) + " and at most " +
                        to_string(box[i].upper));
  }
  // Of the bounds on one parameter, the box leaves only those to be said that take out a point of it.
  std::erase_if(parts, [&](const Formula& part) {
    const std::optional<Rational> end = atom_end(part);
    if (!end) return false;
    const Interval& interval = box[part.variables()[0]];
    if (satisfies(0, part.relation()) || *end < interval.lower || *end > interval.upper) return true;
    if (interval.lower == interval.upper) refuse_empty_region();
    return false;
  });
  problem.real_condition = Formula::all_of(parts);
}

bool is_linear(const Formula& formula) {
  if (formula.kind() == Formula::Kind::Atom) return formula.polynomial().total_degree() <= 1;
  return formula.is_true() || formula.is_false() || std::ranges::all_of(formula.parts(), is_linear);
}

std::optional<Formula> linear_formula(const Expression& item, const Symbols& symbols) {
  try {
    const Formula formula = where_true(item, symbols);
    return is_linear(formula) ? std::optional(formula) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;  // `mod`, `floor` and the like have no formula, but can be tried point by point.
  }
}

/// Writes out an item over integers as the runs of values at which it holds.
class Expansion {
 public:
  Expansion(Expression item, const Symbols& symbols, const std::vector<Range>& ranges, const Monitor& monitor)
      : item_(std::move(item)), symbols_(symbols), ranges_(ranges), monitor_(monitor) {}

  Formula formula(const Program& program) {
    Rational points = 1;
    for (const std::uint32_t parameter : parameters_) {
      const Range& range = ranges_[*symbols_.parameters[parameter]];
      if (program.parameters[parameter].type == Type::Real) {
        throw InputError("an item of the region that is not linear is not supported for the real clock parameter " +
                             program.parameters[parameter].name,
                         item_->span);
      }
      if (!range.upper) {
        throw InputError("this item of the region is not linear, so " + program.parameters[parameter].name +
                             " needs an upper bound from another item",
                         item_->span);
      }
      points *= *range.upper - *range.lower + 1;
    }
    if (points > kMostExpandedPoints) {
      throw InputError("an item of the region that is not linear is not supported over more than " +
                           std::to_string(kMostExpandedPoints) + " valuations",
                       item_->span);
    }
    return from(0);
  }

 private:
  /// The formula over the parameters from `position` on, with the earlier ones as in `values_`.
  Formula from(std::size_t position) {
    monitor_.check();
    if (position == parameters_.size()) {
      return Formula::constant(evaluate(item_, {.parameters = values_.data()}).value_or(0) != 0);
    }
    const Variable variable = *symbols_.parameters[parameters_[position]];
    std::vector<std::pair<Interval, Formula>> runs;
    Rational& value = values_[parameters_[position]];
    for (value = *ranges_[variable].lower; value <= *ranges_[variable].upper; ++value) {
      const Formula rest = from(position + 1);
      if (runs.empty() || !(runs.back().second == rest)) runs.emplace_back(Interval{value, value}, rest);
      runs.back().first.upper = value;
    }
    std::vector<Formula> ways;
    const Polynomial x = Polynomial::variable(variable);
    for (const auto& [run, rest] : runs) {
      const Formula within = run.lower == run.upper ? Formula::atom(x - run.lower, Relation::Equal)
                                                    : Formula::atom(x - run.lower, Relation::AtLeast) &
                                                          Formula::atom(x - run.upper, Relation::AtMost);
      ways.push_back(within & rest);
    }
    return Formula::any_of(ways);
  }

  Expression item_;
  const Symbols& symbols_;
  const std::vector<Range>& ranges_;
  const Monitor& monitor_;
  std::vector<std::uint32_t> parameters_ = leaves(item_, Op::Parameter);
  std::vector<Rational> values_ = std::vector<Rational>(symbols_.parameters.size());
};

/// A range around each of Problem::integers, of which `formula` speaks.
std::vector<Range> ranges_of_integers(const Problem& problem, const Formula& formula) {
  std::vector<Type> types(problem.integers.size());
  std::ranges::transform(problem.integers, types.begin(), &IntegerParameter::type);
  const auto ranges = ranges_around(formula, types);
  if (!ranges) refuse_empty_region();
  return *ranges;
}

/// Returns a range around each of Problem::integers.
std::vector<Range> read_integer_items(const std::vector<Expression>& items, const Symbols& symbols, Reading reading,
                                      Problem& problem, const Monitor& monitor) {
  std::vector<Formula> parts;
  for (std::size_t i = 0; i < problem.integers.size(); ++i) {
    const IntegerParameter& integer = problem.integers[i];
    const Polynomial x = Polynomial::variable(i);
    Range range{Rational(0), std::nullopt};
    if (integer.type == Type::Bool) {
      parts.push_back(Formula::atom(x - 1, Relation::AtMost));
    } else {
      range = widened_by(items, range, integer.constant, problem.program, symbols, monitor);
    }
    const Rational& least = *range.lower;
    if (least < 0) problem.format_1_limits.push_back(integer.name + ">=0");
    parts.push_back(Formula::atom(reading == Reading::Format1 ? x : x - least, Relation::AtLeast));
  }
  std::vector<Expression> others;
  for (const Expression& item : items) {
    monitor.check();
    if (const std::optional<Formula> formula = linear_formula(item, symbols)) {
      parts.push_back(*formula);
    } else {
      others.push_back(item);
    }
  }
  std::vector<Range> ranges = ranges_of_integers(problem, Formula::all_of(parts));
  for (const Expression& item : others)
    parts.push_back(Expansion(item, symbols, ranges, monitor).formula(problem.program));
  problem.integer_region = Formula::all_of(parts);
  if (problem.integer_region.is_false()) refuse_empty_region();
  return ranges;
}

/// A parameter of each kind that a condition has, or null.
struct KindsUsed {
  const OpenConstant* real = nullptr;
  const OpenConstant* integer = nullptr;

  KindsUsed(const Expression& condition, const Problem& problem) {
    for (const std::uint32_t i : leaves(condition, Op::Parameter)) {
      const bool is_probability = std::ranges::count(problem.reals, i, &RealParameter::constant) > 0;
      (is_probability ? real : integer) = &problem.program.parameters[i];
    }
  }
  bool are_mixed() const { return real != nullptr && integer != nullptr; }
};

/// Sets Problem::mixed_condition, and narrows the integers and their `ranges` by what it says of them.
void read_mixed_items(const std::vector<Expression>& items, const Symbols& symbols, Reading reading,
                      std::vector<Range>& ranges, Problem& problem, const Monitor& monitor) {
  const auto read = [&](const Expression& condition) -> std::optional<Sides> {
    monitor.check();
    const KindsUsed kinds(condition, problem);
    if (kinds.are_mixed() && is_connective(condition) && reading == Reading::Current) return std::nullopt;
    if (kinds.are_mixed()) {
      throw InputError("a comparison in the region cannot mix the probability parameter " + kinds.real->name +
                           " with the " + (kinds.integer->type == Type::Real ? "clock" : "integer") + " parameter " +
                           kinds.integer->name,
                       condition->span);
    }
    const auto where = [&](const Expression& side) {
      if (kinds.integer == nullptr) return where_true(side, symbols);
      const std::optional<Formula> linear = linear_formula(side, symbols);
      return among_reals(problem,
                         linear ? *linear : Expansion(side, symbols, ranges, monitor).formula(problem.program));
    };
    return Sides{where(condition), where(make_boolean(Op::Not, {condition}, condition->span))};
  };
  problem.mixed_condition = by_connectives(make_conjunction(items), read).holds;
  problem.integer_region = problem.integer_region & about_integers(problem, problem.mixed_condition);
  ranges = ranges_of_integers(problem, problem.integer_region);
}

}  // namespace

std::vector<Range> read_region(const std::vector<Expression>& items, Reading reading, Problem& problem,
                               const Monitor& monitor) {
  const std::vector<OpenConstant>& parameters = problem.program.parameters;
  Symbols symbols{.parameters = std::vector<std::optional<Variable>>(parameters.size())};
  for (std::size_t i = 0; i < problem.reals.size(); ++i) symbols.parameters[problem.reals[i].constant] = i;
  for (std::size_t i = 0; i < problem.integers.size(); ++i) symbols.parameters[problem.integers[i].constant] = i;

  std::vector<Expression> real_items;
  std::vector<Expression> integer_items;
  std::vector<Expression> mixed_items;
  for (const Expression& item : items) {
    const KindsUsed kinds(item, problem);
    auto& list = kinds.are_mixed() ? mixed_items : kinds.real != nullptr ? real_items : integer_items;
    std::ranges::move(conjuncts(item), std::back_inserter(list));
  }
  read_real_items(real_items, symbols, reading, problem, monitor);
  std::vector<Range> integers = read_integer_items(integer_items, symbols, reading, problem, monitor);
  if (!mixed_items.empty()) read_mixed_items(mixed_items, symbols, reading, integers, problem, monitor);

  std::vector<Range> ranges(parameters.size());
  for (std::size_t i = 0; i < integers.size(); ++i) ranges[problem.integers[i].constant] = integers[i];
  return ranges;
}

}  // namespace parapet::modelling
