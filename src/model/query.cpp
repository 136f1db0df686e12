#include "model/query.h"

#include "model/syntax.h"

namespace parapet::modelling {
namespace {

Expression negated(const Expression& formula) { return make_boolean(Op::Not, {formula}, formula->span); }

Extremum other(Extremum extremum) { return extremum == Extremum::Max ? Extremum::Min : Extremum::Max; }

/// Leaves only labels that speak of the location: in a pta, "init" also needs every clock at 0.
Expression with_discrete_labels(const Expression& formula, const Program& program) {
  if (!formula || program.type != ModelType::Pta) return formula;
  if (mentions(formula, Op::IsDeadlock)) {
    throw InputError("the label \"deadlock\" is not supported in a pta", formula->span);
  }
  if (!mentions(formula, Op::IsInitial)) return formula;
  std::vector<Expression> parts{make_leaf(Op::IsInitial, Type::Bool, 0)};
  for (std::size_t i = 0; i < program.clocks.size(); ++i) {
    parts.push_back(
        make_boolean(Op::AtMost, {make_leaf(Op::Clock, Type::Clock, i), literal(Type::Int, 0)}, formula->span));
  }
  return replace(formula, Op::IsInitial, make_conjunction(parts));
}

class Lowering {
 public:
  explicit Lowering(Problem& problem)
      : problem_(problem),
        property_(problem.property),
        query_(problem.query),
        timed_(problem.program.type == ModelType::Pta),
        is_reward_(property_.op == Property::Operator::Reward) {}

  void run() {
    if (!property_.extremum && problem_.program.type != ModelType::Dtmc) {
      const std::string letter = !is_reward_ ? "P" : property_.span.text().starts_with('T') ? "T" : "R";
      throw InputError(letter + "=? needs a dtmc: this model may have choices to resolve, so ask for " + letter +
                           "max=? or " + letter + "min=?",
                       property_.span);
    }
    if (is_reward_) query_.expectation = Expectation{.reward = property_.reward};
    if (problem_.is_filtered()) require_untimed("the filter 'count'");
    lower_path();
    if (is_reward_) {
      if (query_.complemented || !property_.reward_bounds.empty()) refuse_reward_path();
      query_.complemented = true;
    }
    query_.extremum = property_.extremum.value_or(Extremum::Max);
    if (query_.complemented && property_.extremum) query_.extremum = other(query_.extremum);
    if (start_) add_start(*start_);
    if (deadline_) add_deadline(*deadline_);
    for (const Property::RewardBound& bound : property_.reward_bounds) {
      require_untimed("a bound on a reward");
      query_.tallies.push_back({bound.reward, bound.lower, bound.upper});
    }
    // Before a deadline a run takes finitely many steps, so there every run is the same as almost every run.
    const bool quantifies = property_.op == Property::Operator::Exists || property_.op == Property::Operator::Forall;
    query_.branches_are_choices = quantifies && query_.extremum == Extremum::Min && !deadline_;
  }

 private:
  void require_untimed(const std::string& feature) const {
    if (timed_) throw InputError(feature + " is not supported in a pta", property_.span);
  }

  [[noreturn]] void refuse_reward_path() const {
    throw InputError(
        "this path is not supported for an expected reward; F and U without bounds, X, C, C<=T and I=k are",
        property_.span);
  }

  void set_until(Expression stay, Expression goal) {
    query_.stay = std::move(stay);
    query_.goal = std::move(goal);
  }

  void lower_path() {
    const Expression a = with_discrete_labels(property_.stay, problem_.program);
    const Expression b = with_discrete_labels(property_.goal, problem_.program);
    const Expression always = literal(Type::Bool, 1);
    switch (property_.path) {
      case Property::Path::Until:
        if (is_reward_ && (start_ || deadline_)) refuse_reward_path();
        query_.complemented = property_.negated;
        return set_until(a, b);
      case Property::Path::Next:
        return lower_next(property_.negated ? negated(b) : b);
      case Property::Path::Cumulative:
      case Property::Path::Instantaneous:
        return lower_accumulation();
      case Property::Path::Globally:
        set_until(always, negated(a));
        break;
      case Property::Path::Release:
        set_until(negated(a), negated(b));
        break;
      case Property::Path::WeakUntil:
        set_until(negated(b), make_conjunction({negated(a), negated(b)}));
        break;
    }
    if (is_reward_ && (start_ || deadline_)) refuse_reward_path();
    query_.complemented = !property_.negated;
  }

  void lower_next(const Expression& goal) {
    require_untimed("X (next)");
    set_until(literal(Type::Bool, 1), goal);
    start_ = {Op::AtLeast, literal(Type::Int, 1)};
    deadline_ = {Op::AtMost, start_->value};
  }

  /// The goal is to outlast the bound.
  void lower_accumulation() {
    const bool is_instant = property_.path == Property::Path::Instantaneous;
    set_until(literal(Type::Bool, 1), literal(Type::Bool, deadline_ ? 1 : 0));
    if (!deadline_) {
      require_untimed("the total reward C");
      query_.expectation->kind = Expectation::Kind::Total;
      return;
    }
    if (is_instant) {
      require_untimed("the instantaneous reward I");
      query_.expectation->kind = Expectation::Kind::LastState;
    }
    Expression bound = std::exchange(deadline_, std::nullopt)->value;
    if (!timed_ && bound->type != Type::Int) throw InputError("a number of steps must be an int", bound->span);
    start_ = {timed_ || is_instant ? Op::Greater : Op::AtLeast, std::move(bound)};
  }

  void add_start(const Property::Bound& start) {
    if (!timed_) return query_.tallies.push_back({.lower = start});
    std::vector<ClockVariable>& clocks = problem_.program.clocks;
    const Expression elapsed = make_leaf(Op::Clock, Type::Clock, clocks.size());
    clocks.push_back({"(time)", start.value->span});
    query_.goal =
        make_conjunction({query_.goal, make_boolean(start.relation, {elapsed, start.value}, start.value->span)});
  }

  void add_deadline(const Property::Bound& deadline) {
    if (is_reward_ || problem_.is_filtered()) {
      if (query_.tallies.empty()) query_.tallies.emplace_back();
      query_.tallies.front().upper = deadline;
      return;
    }
    query_.deadline = deadline.value;
    query_.deadline_strictness = deadline.relation == Op::Less ? Strictness::Strict : Strictness::Weak;
  }

  Problem& problem_;
  const Property& property_;
  Query& query_;
  bool timed_;
  bool is_reward_;
  std::optional<Property::Bound> start_ = property_.start;
  std::optional<Property::Bound> deadline_ = property_.deadline;
};

}  // namespace

void lower_property(Problem& problem) { Lowering(problem).run(); }

}  // namespace parapet::modelling
