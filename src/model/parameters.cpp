#include "model/parameters.h"

#include "model/syntax.h"
#include "model/time_scale.h"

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

class IntegerClasses {
 public:
  IntegerClasses(const Program& program, const std::vector<Range>& ranges, Reading reading)
      : program_(program), ranges_(ranges), reading_(reading), uses_(ranges.size()) {}

  void make_structural(const Expression& expression) {
    for (const std::uint32_t i : leaves(expression, Op::Parameter)) {
      const OpenConstant& constant = program_.parameters[i];
      uses_[i].structural = true;
      if (constant.type != Type::Real) continue;
      throw InputError("the double " + constant.name + " is a real clock parameter, which is supported only where it " +
                           "occurs linearly; fix it with --const, or declare it an int",
                       expression->span);
    }
  }

  void make_ints_structural(const Expression& weight) {
    for (const std::uint32_t i : leaves(weight, Op::Parameter)) uses_[i].structural = true;
  }

  /// Time is counted in units of the reals' denominator, so an int would be multiplied by that.
  void enumerate_ints_beside(const IntegerParameter& real, const std::vector<Timing>& timings, const Monitor& monitor) {
    for (const Timing& timing : timings) {
      for (const std::uint32_t i : leaves(timing.number, Op::Parameter)) {
        if (program_.parameters[i].type == Type::Real || std::exchange(uses_[i].structural, true)) continue;
        monitor.note("beside the real clock parameter " + real.name + ", the int " + program_.parameters[i].name +
                     " is structural: its values are enumerated");
      }
    }
  }

  /// Makes structural the parameters of `number` that it does not have linearly, with whole coefficients. `number` is
  /// itself multiplied by a whole multiple of `unit`. Under `floor` or `ceil` any coefficient will do, and `unit` is 0.
  void require_linear(const Expression& number, const Rational& unit) {
    if (!has_clock_parameter(number)) return;
    const std::vector<Expression>& operands = number->operands;
    switch (number->op) {
      case Op::Parameter:
        if (unit.get_den() != 1) make_structural(number);
        uses_[number->index].rounded |= depth_of_rounding_ > 0;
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
        if (const std::optional<Rational> factor = unit_of_reciprocal(operands[1])) {
          return require_linear(operands[0], unit * *factor);
        }
        return make_structural(number);
      case Op::Floor:
      case Op::Ceil:
        return require_linear_rounding(number, unit);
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
    parameter.least = ranges_[parameter.constant].lower.value();
    parameter.greatest = ranges_[parameter.constant].upper;
    if (use.structural || use.rounded || parameter.type == Type::Bool) {
      parameter.is_rounded = use.rounded && !use.structural;
      parameter.kind = parameter.is_rounded ? Kind::Clock : Kind::Structural;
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
    bool rounded = false;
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

  /// A number of which every value of `factor` is a whole multiple, if one is evident.
  std::optional<Rational> unit_of(const Expression& factor) const {
    if (factor->op == Op::Literal) return factor->value;
    if (factor->type == Type::Int || factor->op == Op::Parameter) return 1;
    const auto denominator =
        reading_ == Reading::Current ? common_denominator(factor, program_, ranges_) : std::nullopt;
    return denominator ? std::optional(fraction(1, *denominator)) : std::nullopt;
  }

  std::optional<Rational> unit_of_reciprocal(const Expression& divisor) const {
    if (divisor->op == Op::Literal)
      return divisor->value != 0 ? std::optional<Rational>(1 / divisor->value) : std::nullopt;
    if (reading_ == Reading::Format1 || has_clock_parameter(divisor)) return std::nullopt;
    const std::optional<Integer> numerator = common_numerator(divisor, program_, ranges_);
    return numerator ? std::optional(fraction(1, *numerator)) : std::nullopt;
  }

  void require_linear_rounding(const Expression& rounding, const Rational& unit) {
    const auto is_real = [&](const ExpressionNode& leaf) {
      return leaf.op == Op::Parameter && program_.parameters[leaf.index].type == Type::Real;
    };
    if (reading_ == Reading::Format1 || depth_of_rounding_ > 0 || unit.get_den() != 1 || any_leaf(rounding, is_real)) {
      return make_structural(rounding);
    }
    ++depth_of_rounding_;
    require_linear(rounding->operands[0], 0);
    --depth_of_rounding_;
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
  Reading reading_;
  std::vector<Use> uses_;
  int depth_of_rounding_ = 0;
};

}  // namespace

void list_parameters(const Sites& sites, Reading reading, Problem& problem, const Monitor& monitor) {
  Program& program = problem.program;
  for (const Expression& expression : sites.discrete) {
    refuse_doubles(expression, program, "which is not supported in a guard, update, range or state formula");
  }
  std::vector<bool> in_probability(program.parameters.size());
  for (const Expression& expression : sites.probabilities) {
    require_rational_function(expression, program);
    for (const std::uint32_t i : leaves(expression, Op::Parameter)) in_probability[i] = true;
  }
  std::vector<bool> in_timing(program.parameters.size());
  for (const Timing& timing : sites.timings) {
    for (const std::uint32_t i : leaves(timing.number, Op::Parameter)) {
      OpenConstant& constant = program.parameters[i];
      if (constant.type != Type::Real) continue;
      if (in_probability[i]) {
        throw InputError("the double " + constant.name + " is open, and a clock bound or deadline that depends on a " +
                             "probability is not supported; fix it with --const",
                         timing.number->span);
      }
      in_timing[i] = true;
      if (program.type != ModelType::Pta) {
        monitor.note("the double " + constant.name + " counts steps, so it is read as an int");
      } else if (reading == Reading::Format1) {
        problem.format_1_limits.push_back(constant.name + " is whole");
      } else {
        continue;
      }
      constant.type = Type::Int;
    }
  }
  for (std::uint32_t i = 0; i < program.parameters.size(); ++i) {
    const OpenConstant& constant = program.parameters[i];
    if (constant.type == Type::Real && !in_timing[i]) {
      problem.reals.push_back({constant.name, i});
    } else {
      problem.integers.push_back({.name = constant.name, .type = constant.type, .constant = i});
    }
  }
}

void class_integers(const Sites& sites, const std::vector<Range>& ranges, Reading reading, Problem& problem,
                    const Monitor& monitor) {
  IntegerClasses classes(problem.program, ranges, reading);
  for (const Expression& expression : sites.discrete) classes.make_structural(expression);
  for (const Expression& expression : sites.probabilities) classes.make_ints_structural(expression);
  const auto real = std::ranges::find(problem.integers, Type::Real, &IntegerParameter::type);
  if (real != problem.integers.end()) classes.enumerate_ints_beside(*real, sites.timings, monitor);
  for (const Timing& timing : sites.timings) {
    monitor.check();
    if (timing.form == Timing::Form::Number) classes.make_structural(timing.number);
    classes.require_linear(timing.number, problem.time_scale);
  }
  // These are judged together, so that the kinds do not depend on the order of the commands.
  std::vector<Expression> enumerated;
  for (const Timing& timing : sites.timings) {
    classes.find_products(timing.number, enumerated);
    if (!classes.may_make_clock_negative(timing)) continue;
    refuse_doubles(timing.number, problem.program, "and may make this clock negative, which is not supported");
    enumerated.push_back(timing.number);
    monitor.note("a clock is set to " + to_string(timing.number, problem.program) +
                 ", which may be negative, so its parameters are structural");
  }
  for (const Expression& expression : enumerated) classes.make_structural(expression);
  for (const Timing& timing : sites.timings) classes.record(timing.number, timing.place, timing.relaxing);
  for (IntegerParameter& parameter : problem.integers) classes.assign(parameter);
}

}  // namespace parapet::modelling
