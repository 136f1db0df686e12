#include "checkers/context.h"

#include "support/tuning.h"

namespace parapet::search {

Valuation ParameterGroup::copied(const Valuation& source, Valuation valuation) const {
  for (const Variable variable : integers) valuation.integers[variable] = source.integers[variable];
  for (const Variable variable : reals) valuation.reals[variable] = source.reals[variable];
  return valuation;
}

ParameterGroup Context::controlled() const {
  ParameterGroup group;
  for (Variable variable = 0; variable < problem->integers.size(); ++variable) {
    if (!forall.has_integer(variable)) group.integers.push_back(variable);
  }
  for (Variable variable = 0; variable < problem->reals.size(); ++variable) {
    if (!forall.has_real(variable)) group.reals.push_back(variable);
  }
  return group;
}

Context Context::under(Monitor other) const {
  Context context = *this;
  context.decider = decider.under(std::move(other));
  return context;
}

Context Context::with_region(Region other) const {
  Context context = *this;
  context.region = std::move(other);
  return context;
}

Context Context::about(const Context& subject) const {
  Context context = *this;
  context.problem = subject.problem;
  context.automata_of_workers = subject.automata_of_workers;
  return context;
}

Portfolio::Method Context::as_method(std::function<void(const Context&)> work) const {
  return [context = *this, work = std::move(work)](const Monitor& slice) {
    work(context.under(slice));
    return Step::Done;
  };
}

bool Context::attempt(Ticks ticks, const std::function<void(const Context&)>& work) const {
  return parapet::attempt(monitor().slice(ticks), [&](const Monitor& slice) { work(under(slice)); });
}

Ticks Context::spare_work() const { return tuning::kSpareWork + monitor().spent() / 4; }

Abstraction Context::abstraction(const Region& part, const Accuracy& accuracy, const std::vector<Variable>& infinite,
                                 Classes classes) const {
  using Product = AbstractionOptions::Product;
  const Product product = method == Method::Smt ? Product::Equations : Product::Value;
  return {automata(),
          part,
          {.product = product,
           .engine = engine,
           .infinite = infinite,
           .accuracy = accuracy,
           .faces = faces(),
           .linear_payments = classes == Classes::MayBeLinear && method != Method::Smt}};
}

std::variant<ValueBounds, Fault> Context::value_at(const IntegerPoint& integers, const Point& reals,
                                                   const Accuracy& accuracy,
                                                   const std::function<void(const Interval&)>& on_bounds) const {
  const AbstractionOptions options{.engine = engine, .accuracy = accuracy, .on_bounds = on_bounds};
  auto found = bounds_at(automata(), integers, reals, options, monitor());
  if (const Interval* bounds = std::get_if<Interval>(&found)) return ValueBounds{bounds->lower, bounds->upper};
  if (std::holds_alternative<Infinite>(found)) return ValueBounds::infinite();
  return std::get<Fault>(std::move(found));
}

ValueBounds value_range(const Problem& problem) {
  return {0, problem.is_probability() ? Extended(1) : Extended::infinity(Side::Upper)};
}

ValueBounds value_range(const Problem& problem, const IntegerSet& integers, Variable variable) {
  const auto from_to = [](const auto& lower, const auto& upper) {
    return ValueBounds{lower, upper ? Extended(*upper) : Extended::infinity(Side::Upper)};
  };
  const IntegerParameter& parameter = problem.integers[variable];
  if (parameter.type == Type::Real) return from_to(parameter.least, parameter.greatest);
  const IntegerRange range = integers.range(variable);
  return from_to(*range.lower, range.upper);
}

Accuracy ten_digits() { return {.precision = power(10, -12), .prefers_short_fraction = true}; }

std::optional<Point> only_point_of(const Box& box) {
  Point point;
  for (const Interval& side : box) {
    if (side.lower != side.upper) return std::nullopt;
    point.push_back(side.lower);
  }
  return point;
}

}  // namespace parapet::search
