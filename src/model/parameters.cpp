#include "model/parameters.h"

#include "model/syntax.h"

namespace parapet::modelling {
namespace {

using Kind = IntegerParameter::Kind;

void refuse_doubles(const Expression& expression, const Program& program, const std::string& because) {
  for (const std::uint32_t i : leaves(expression, Op::Parameter)) {
    const OpenConstant& constant = program.parameters[i];
    if (constant.type != Type::Real) continue;
    throw InputError("the double " + constant.name + " is open, " + because + "; fix it with --const",
                     expression->span);
  }
}

void require_rational_function(const Expression& number, const Program& program) {
  const Op op = number->op;
  const bool field_operation =
      op == Op::Add || op == Op::Subtract || op == Op::Negate || op == Op::Multiply || op == Op::Divide;
  for (std::size_t i = 0; i < number->operands.size(); ++i) {
    if (field_operation || (op == Op::Power && i == 0) || (op == Op::IfThenElse && i > 0)) {
      require_rational_function(number->operands[i], program);
    } else {
      refuse_doubles(number->operands[i], program,
                     "and a weight or threshold that is not a rational function of it is not supported");
    }
  }
}

Relaxing joined(Relaxing a, Relaxing b) {
  if (a == Relaxing::Unused || a == b) return b;
  return b == Relaxing::Unused ? a : Relaxing::Neither;
}

/// A number of which every value of `factor` is a whole multiple, if one is evident.
std::optional<Rational> unit_of(const Expression& factor) {
  if (factor->op == Op::Literal) return factor->value;
  if (factor->type == Type::Int || factor->op == Op::Parameter) return 1;
  return std::nullopt;
}

class IntegerClasses {
 public:
  IntegerClasses(const Program& program, const std::vector<Range>& ranges)
      : program_(program), ranges_(ranges), uses_(ranges.size()) {}

  void make_structural(const Expression& expression) {
    for (const std::uint32_t i : leaves(expression, Op::Parameter)) uses_[i].structural = true;
  }

  /// Makes structural the parameters of `number` that it does not have linearly, with whole coefficients. `number` is
  /// itself multiplied by a whole multiple of `unit`.
  void require_linear(const Expression& number, const Rational& unit) {
    const std::vector<Expression>& operands = number->operands;
    switch (number->op) {
      case Op::Parameter:
        if (unit.get_den() != 1) make_structural(number);
        return;
      case Op::IfThenElse:
        make_structural(operands[0]);
        [[fallthrough]];
      case Op::Add:
      case Op::Subtract:
      case Op::Negate:
        for (const Expression& operand : operands) require_linear(operand, unit);
        return;
      case Op::Multiply:
        for (std::size_t i = 0; i < operands.size(); ++i) require_linear_factor(operands, i, unit);
        return;
      case Op::Divide:
        if (operands[1]->op == Op::Literal && operands[1]->value != 0) {
          return require_linear(operands[0], unit / operands[1]->value);
        }
        [[fallthrough]];
      default:
        make_structural(number);
    }
  }

  /// Collects the products of two or more clock parameters.
  void find_products(const Expression& number, std::vector<Expression>& products) const {
    const auto open = [&](const Expression& operand) { return has_clock_parameter(operand); };
    if (number->op == Op::Multiply && std::ranges::count_if(number->operands, open) > 1) products.push_back(number);
    for (const Expression& operand : number->operands) find_products(operand, products);
  }

  /// A Term cannot tell the valuations at which a clock would become negative, which are ill-formed.
  bool may_make_clock_negative(const Timing& timing) const {
    return timing.place == Timing::Place::Assignment && has_clock_parameter(timing.number) &&
           !range_of(timing.number, program_, ranges_).never_negative();
  }

  /// Records the effect of each clock parameter of `number`, whose own effect is `relaxing`.
  void record(const Expression& number, Timing::Place place, Relaxing relaxing) {
    if (!has_clock_parameter(number)) return;
    if (number->op == Op::Parameter) return record(uses_[number->index], place, relaxing);
    for (std::size_t i = 0; i < number->operands.size(); ++i) {
      if (!has_clock_parameter(number->operands[i])) continue;
      const Range slope = slope_in_operand(*number, i);
      record(number->operands[i], place,
             slope.never_negative()   ? relaxing
             : slope.never_positive() ? opposite(relaxing)
                                      : Relaxing::Neither);
    }
  }

  void assign(IntegerParameter& parameter) const {
    const Use& use = uses_[parameter.constant];
    if (use.structural || parameter.type == Type::Bool) {
      parameter.kind = Kind::Structural;
      parameter.effects = {Relaxing::Neither, Relaxing::Neither};
      return;
    }
    parameter.effects = use.effects;
    parameter.effects.only_in_deadline = use.in_deadline && !use.elsewhere;
    const Relaxing all = joined(use.effects.model, use.effects.query);
    if (use.effects.assigned || all == Relaxing::Neither) {
      parameter.kind = Kind::Clock;
    } else {
      parameter.kind = all == Relaxing::Fall ? Kind::Lower : Kind::Upper;
    }
  }

 private:
  struct Use {
    bool structural = false;
    bool in_deadline = false;
    bool elsewhere = false;
    Effects effects;
  };

  static void record(Use& use, Timing::Place place, Relaxing relaxing) {
    (place == Timing::Place::Deadline ? use.in_deadline : use.elsewhere) = true;
    if (place == Timing::Place::Assignment) {
      use.effects.assigned = true;
    } else {
      Relaxing& effect = place == Timing::Place::Model ? use.effects.model : use.effects.query;
      effect = joined(effect, relaxing);
    }
  }

  bool has_clock_parameter(const Expression& expression) const {
    return any_leaf(expression, [&](const ExpressionNode& leaf) {
      return leaf.op == Op::Parameter && !uses_[leaf.index].structural;
    });
  }

  void require_linear_factor(const std::vector<Expression>& factors, std::size_t position, Rational unit) {
    if (!has_clock_parameter(factors[position])) return;
    for (std::size_t i = 0; i < factors.size(); ++i) {
      if (i == position) continue;
      const std::optional<Rational> other = unit_of(factors[i]);
      if (!other) return make_structural(factors[position]);
      unit *= *other;
    }
    require_linear(factors[position], unit);
  }

  /// A range with the sign of the derivative of `node` by an operand in which it is linear.
  Range slope_in_operand(const ExpressionNode& node, std::size_t position) const {
    const Rational sign = node.op == Op::Negate || (node.op == Op::Subtract && position > 0) ? -1 : 1;
    Range slope{sign, sign};
    if (node.op != Op::Multiply && node.op != Op::Divide) return slope;
    for (std::size_t i = 0; i < node.operands.size(); ++i) {
      if (i != position) slope = slope * range_of(node.operands[i], program_, ranges_);
    }
    return slope;
  }

  const Program& program_;
  const std::vector<Range>& ranges_;
  std::vector<Use> uses_;
};

}  // namespace

void list_parameters(const Sites& sites, Problem& problem, const Monitor& monitor) {
  Program& program = problem.program;
  for (const Expression& expression : sites.discrete) {
    refuse_doubles(expression, program, "which is not supported in a guard, update, range or state formula");
  }
  std::vector<bool> in_probability(program.parameters.size());
  for (const Expression& expression : sites.probabilities) {
    require_rational_function(expression, program);
    for (const std::uint32_t i : leaves(expression, Op::Parameter)) in_probability[i] = true;
  }
  for (const Timing& timing : sites.timings) {
    for (const std::uint32_t i : leaves(timing.number, Op::Parameter)) {
      OpenConstant& constant = program.parameters[i];
      if (constant.type != Type::Real || in_probability[i]) continue;
      constant.type = Type::Int;
      monitor.note("the double " + constant.name +
                   " occurs only in clock bounds and deadlines, so it is read as an int");
    }
    refuse_doubles(timing.number, program,
                   "and a clock bound or deadline that depends on a probability is not supported");
  }
  for (std::uint32_t i = 0; i < program.parameters.size(); ++i) {
    const OpenConstant& constant = program.parameters[i];
    if (constant.type == Type::Real) {
      problem.reals.push_back({constant.name, i});
    } else {
      problem.integers.push_back({.name = constant.name, .type = constant.type, .constant = i});
    }
  }
}

void class_integers(const Sites& sites, const std::vector<Range>& ranges, Problem& problem, const Monitor& monitor) {
  IntegerClasses classes(problem.program, ranges);
  for (const Expression& expression : sites.discrete) classes.make_structural(expression);
  for (const Expression& expression : sites.probabilities) classes.make_structural(expression);
  for (const Timing& timing : sites.timings) {
    monitor.check();
    if (timing.form == Timing::Form::Number) classes.make_structural(timing.number);
    classes.require_linear(timing.number, 1);
  }
  // These are judged together, so that the kinds do not depend on the order of the commands.
  std::vector<Expression> enumerated;
  for (const Timing& timing : sites.timings) {
    classes.find_products(timing.number, enumerated);
    if (!classes.may_make_clock_negative(timing)) continue;
    enumerated.push_back(timing.number);
    monitor.note("a clock is set to " + to_string(timing.number, problem.program) +
                 ", which may be negative, so its parameters are structural");
  }
  for (const Expression& expression : enumerated) classes.make_structural(expression);
  for (const Timing& timing : sites.timings) classes.record(timing.number, timing.place, timing.relaxing);
  for (IntegerParameter& parameter : problem.integers) classes.assign(parameter);
}

}  // namespace parapet::modelling
