#include "model/sites.h"

#include "model/rewards.h"
#include "model/syntax.h"

namespace parapet::modelling {
namespace {

/// Counts the clocks of one side of a clock constraint.
std::size_t count_clocks(const Expression& number, Timing::Form& form) {
  if (!mentions(number, Op::Clock)) return 0;
  if (number->op == Op::Clock) return 1;
  const bool conditional = number->op == Op::IfThenElse && !mentions(number->operands[0], Op::Clock);
  if (!conditional && number->op != Op::Add && number->op != Op::Subtract && number->op != Op::Negate) {
    throw InputError("this use of a clock is not supported: a clock constraint compares x or x-y with a bound",
                     number->span);
  }
  if (conditional) form = Timing::Form::Number;
  std::size_t count = 0;
  for (const Expression& operand : number->operands) count += count_clocks(operand, form);
  return count;
}

class SiteFinder {
 public:
  Sites sites;

  void add_plain(const Expression& expression, std::vector<Expression>& list, const char* what) {
    if (!expression) return;
    refuse_clock(expression, what);
    if (mentions(expression, Op::Parameter)) list.push_back(expression);
  }

  void add_timing(Timing timing) {
    sites.durations.push_back(timing.number);
    if (mentions(timing.number, Op::Parameter)) sites.timings.push_back(std::move(timing));
  }

  void add_assignment(const Assignment& assignment) {
    for (const Expression& value : {assignment.value, assignment.uniform_upper}) {
      if (assignment.target == Assignment::Target::StateVariable) {
        add_plain(value, sites.discrete, "an update");
      } else if (value) {
        refuse_clock(value, "an update");
        add_timing({value, Timing::Place::Assignment, Relaxing::Neither,
                    assignment.uniform_upper ? Timing::Form::Number : Timing::Form::Term});
      }
    }
  }

  /// The amounts go to `list`.
  void add_reward(const Program& program, std::uint32_t reward, std::vector<Expression>& list) {
    for (const Reward::Item& item : program.rewards[reward].items) add_plain(item.guard, sites.discrete, "a reward");
    for (const Expression& amount : amounts_of(program, reward)) add_plain(amount, list, "a reward");
  }

  /// `relaxing` is Growth if the whole can only gain when `condition` turns true, and Fall if it can only lose.
  void add_condition(const Expression& condition, Timing::Place place, Relaxing relaxing) {
    if (!mentions(condition, Op::Clock)) return add_plain(condition, sites.discrete, "a condition");
    if (const auto relation = numeric_relation(condition)) return add_constraint(condition, *relation, place, relaxing);
    for (std::size_t i = 0; i < condition->operands.size(); ++i) {
      add_condition(condition->operands[i], place, of_operand(condition->op, i, relaxing));
    }
  }

  static void refuse_clock(const Expression& expression, const std::string& what) {
    if (mentions(expression, Op::Clock)) throw InputError("a clock in " + what + " is not supported", expression->span);
  }

 private:
  static Relaxing of_operand(Op op, std::size_t position, Relaxing whole) {
    switch (op) {
      case Op::And:
      case Op::Or:
        return whole;
      case Op::Not:
      case Op::Implies:
        return position == 0 ? opposite(whole) : whole;
      case Op::IfThenElse:
        return position == 0 ? Relaxing::Neither : whole;
      default:
        return Relaxing::Neither;
    }
  }

  void add_constraint(const Expression& constraint, Relation relation, Timing::Place place, Relaxing relaxing) {
    const Expression& left = constraint->operands[0];
    const Expression& right = constraint->operands[1];
    Timing::Form form = Timing::Form::Term;
    const std::size_t count = count_clocks(left, form) + count_clocks(right, form);
    if (count != leaves(constraint, Op::Clock).size()) form = Timing::Form::Number;
    if (relation == Relation::Equal || relation == Relation::Unequal) relaxing = Relaxing::Neither;
    const Relaxing of_left = satisfies(1, relation) ? relaxing : opposite(relaxing);
    add_timing({left, place, of_left, form});
    add_timing({right, place, opposite(of_left), form});
  }
};

}  // namespace

Relaxing opposite(Relaxing relaxing) {
  if (relaxing == Relaxing::Growth) return Relaxing::Fall;
  return relaxing == Relaxing::Fall ? Relaxing::Growth : relaxing;
}

Sites find_sites(const Problem& problem, const Monitor& monitor) {
  SiteFinder finder;
  Sites& sites = finder.sites;
  for (const StateVariable& variable : problem.program.variables) {
    for (const Expression& value : {variable.lower, variable.upper, variable.initial}) {
      finder.add_plain(value, sites.discrete, "a declaration");
    }
  }
  for (const Module& module : problem.program.modules) {
    finder.add_condition(module.invariant, Timing::Place::Model, Relaxing::Growth);
    for (const Command& command : module.commands) {
      monitor.check();
      finder.add_condition(command.guard, Timing::Place::Model, Relaxing::Growth);
      for (const Update& update : command.updates) {
        finder.add_plain(update.weight, sites.probabilities, "a weight");
        for (const Assignment& assignment : update.assignments) finder.add_assignment(assignment);
      }
    }
  }
  const Query& query = problem.query;
  finder.add_plain(problem.program.initial_condition, sites.discrete, "a declaration");
  finder.add_plain(problem.property.filter.states, sites.discrete, "a filter");
  if (const auto& counted = problem.property.filter.counted)
    finder.add_plain(counted->value, sites.discrete, "a threshold");
  if (query.expectation) finder.add_reward(problem.program, query.expectation->reward, sites.probabilities);
  for (const Tally& tally : query.tallies) {
    if (tally.reward) finder.add_reward(problem.program, *tally.reward, sites.discrete);
    for (const auto& bound : {tally.lower, tally.upper}) {
      if (bound) finder.add_plain(bound->value, sites.discrete, "a bound");
    }
  }
  finder.add_condition(query.stay, Timing::Place::StateFormula, Relaxing::Growth);
  finder.add_condition(query.goal, Timing::Place::StateFormula, Relaxing::Growth);
  if (query.deadline) {
    finder.add_timing({query.deadline, Timing::Place::Deadline, Relaxing::Growth,
                       problem.program.type == ModelType::Pta ? Timing::Form::Term : Timing::Form::Number});
  }
  if (problem.property.threshold)
    finder.add_plain(problem.property.threshold->value, sites.probabilities, "a threshold");
  return std::move(sites);
}

}  // namespace parapet::modelling
