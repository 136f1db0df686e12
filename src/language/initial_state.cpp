// Finds the states that satisfy an `init` block, or JANI's `restrict-initial`.
#include <algorithm>

#include "language/elaborate.h"
#include "language/limits.h"
#include "language/typing.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

bool is_constant(const Expression& expression) { return !expression->contents.state && !expression->contents.clock; }

/// Takes a conjunct such as `s=2`, `b` or `!b` as the initial value of a variable that has none yet.
bool pin(Program& program, const Expression& conjunct) {
  const auto give = [&](const Expression& variable, const Expression& value) {
    if (variable->op != Op::StateVariable || !is_constant(value) || value->type != variable->type) return false;
    Expression& initial = program.variables[variable->index].initial;
    if (initial) return false;
    initial = value;
    return true;
  };
  const std::vector<Expression>& operands = conjunct->operands;
  if (conjunct->op == Op::Equal) return give(operands[0], operands[1]) || give(operands[1], operands[0]);
  if (conjunct->op == Op::Not) return give(operands[0], literal(Type::Bool, 0, conjunct->span));
  return give(conjunct, literal(Type::Bool, 1, conjunct->span));
}

/// The clock of a conjunct such as `x=0` or `x<=0`.
std::optional<std::size_t> clock_at_zero(const ExpressionNode& conjunct) {
  for (const std::size_t side : {0, 1}) {
    if (conjunct.op != Op::Equal && conjunct.op != (side == 0 ? Op::AtMost : Op::AtLeast)) continue;
    const ExpressionNode& clock = *conjunct.operands[side];
    const ExpressionNode& bound = *conjunct.operands[1 - side];
    if (clock.op == Op::Clock && bound.op == Op::Literal && bound.value == 0) return clock.index;
  }
  return std::nullopt;
}

/// The two clocks of a conjunct such as `x=y` or `x-y=0`, which holds where all clocks are 0.
std::optional<std::pair<std::size_t, std::size_t>> tied_clocks(const ExpressionNode& conjunct) {
  if (conjunct.op != Op::Equal) return std::nullopt;
  const std::vector<Expression>* sides = &conjunct.operands;
  for (const std::size_t side : {0, 1}) {
    const ExpressionNode& other = *conjunct.operands[1 - side];
    const bool is_zero = other.op == Op::Literal && other.value == 0;
    if (is_zero && conjunct.operands[side]->op == Op::Subtract) sides = &conjunct.operands[side]->operands;
  }
  if ((*sides)[0]->op != Op::Clock || (*sides)[1]->op != Op::Clock) return std::nullopt;
  return std::pair((*sides)[0]->index, (*sides)[1]->index);
}

bool has_parameter(const Expression& expression) {
  return expression && (expression->op == Op::Parameter || std::ranges::any_of(expression->operands, has_parameter));
}

/// Tries the values of the open variables in turn, and tests each conjunct as soon as all its variables have one.
class Search {
 public:
  Search(const Program& program, const Rational* parameters, const Monitor& monitor)
      : program_(program),
        parameters_(parameters),
        span_(program.initial_condition->span),
        monitor_(monitor),
        state_(program.variables.size()),
        level_of_(state_.size()) {
    for (std::size_t i = 0; i < state_.size(); ++i) {
      const StateVariable& variable = program.variables[i];
      if (variable.initial) {
        if (parameters != nullptr || !has_parameter(variable.initial)) state_[i] = number(variable.initial, variable);
        continue;
      }
      open_.push_back({i, number(variable.lower, variable), number(variable.upper, variable)});
      level_of_[i] = open_.size();
    }
    tests_.resize(open_.size() + 1);
    std::vector<Expression> conjuncts;
    add_conjuncts(program.initial_condition, conjuncts);
    for (const Expression& conjunct : conjuncts) tests_[level(*conjunct)].push_back(conjunct);
  }

  void run(const std::function<bool(const std::vector<std::int64_t>&)>& visit) {
    std::size_t depth = 0;
    for (bool more = true; more;) {
      const bool holds = passes(depth);
      if (holds && depth < open_.size() && open_[depth].lower <= open_[depth].upper) {
        state_[open_[depth].variable] = open_[depth].lower;
        ++depth;
        continue;
      }
      if (holds && depth == open_.size()) {
        if (!visit(state_)) return;
        tried_ = 0;
      }
      while (depth > 0 && state_[open_[depth - 1].variable] == open_[depth - 1].upper) --depth;
      more = depth > 0;
      if (more) ++state_[open_[depth - 1].variable];
    }
  }

 private:
  struct Range {
    std::size_t variable;
    std::int64_t lower;
    std::int64_t upper;
  };

  std::int64_t number(const Expression& expression, const StateVariable& variable) const {
    const std::optional<Rational> exact = expression ? evaluate(expression, {.parameters = parameters_}) : std::nullopt;
    if (const std::optional<std::int64_t> value = exact ? to_int64(*exact) : std::nullopt) return *value;
    throw InputError("the initial values of " + quote(variable.name) +
                         " cannot be listed; give it a finite range, or its initial value by one equation",
                     span_);
  }

  /// How many open variables must have a value before `node` has one.
  std::size_t level(const ExpressionNode& node) const {
    if (node.op == Op::StateVariable) return level_of_[node.index];
    std::size_t deepest = 0;
    for (const Expression& operand : node.operands) deepest = std::max(deepest, level(*operand));
    return deepest;
  }

  bool passes(std::size_t depth) {
    monitor_.check();
    if (++tried_ > kMaxInitialCandidates) {
      throw InputError("an initial state is not found among " + std::to_string(kMaxInitialCandidates) +
                           " candidates, which is the limit; give it by equations",
                       span_);
    }
    return std::all_of(tests_[depth].begin(), tests_[depth].end(), [&](const Expression& test) {
      monitor_.check();
      const std::optional<Rational> value = evaluate(test, {state_.data(), parameters_});
      if (!value) throw InputError("the condition on the initial state has no value in some state", test->span);
      return *value != 0;
    });
  }

  const Program& program_;
  const Rational* parameters_;
  const Span& span_;
  const Monitor& monitor_;
  std::vector<std::int64_t> state_;
  std::vector<std::size_t> level_of_;
  std::vector<Range> open_;
  std::vector<std::vector<Expression>> tests_;  ///< By level.
  std::size_t tried_ = 0;                       ///< Since the last state that was found.
};

/// Whether the search for the initial states must wait for the values of parameters.
bool needs_parameters(const Program& program, const ExpressionNode& node) {
  if (node.op == Op::StateVariable) return has_parameter(program.variables[node.index].initial);
  return node.op == Op::Parameter ||
         std::ranges::any_of(node.operands, [&](const Expression& part) { return needs_parameters(program, *part); });
}

/// Returns the conjuncts that are left for the search.
std::vector<Expression> pin_all(Program& program, std::set<std::size_t> free_clocks, const Expression& condition) {
  std::vector<Expression> conjuncts;
  add_conjuncts(condition, conjuncts);
  std::vector<Expression> rest;
  std::vector<std::pair<std::size_t, std::size_t>> ties;
  for (const Expression& conjunct : conjuncts) {
    if (const std::optional<std::size_t> clock = clock_at_zero(*conjunct)) {
      free_clocks.erase(*clock);
    } else if (const auto tie = tied_clocks(*conjunct)) {
      ties.push_back(*tie);
    } else if (conjunct->contents.clock) {
      throw unsupported("an initial condition on a clock, other than x=0 and x=y, is", conjunct->span);
    } else if (!pin(program, conjunct)) {
      rest.push_back(conjunct);
    }
  }
  for (bool changed = true; std::exchange(changed, false);) {
    for (const auto& [a, b] : ties) {
      if (free_clocks.contains(a) != free_clocks.contains(b)) changed = free_clocks.erase(a) + free_clocks.erase(b) > 0;
    }
  }
  if (!free_clocks.empty()) {
    throw InputError("several initial states are not supported in a pta: give this clock the initial value 0",
                     program.clocks[*free_clocks.begin()].span);
  }
  return rest;
}

}  // namespace

void settle_initial_state(Program& program, std::set<std::size_t> free_clocks, const Expression& condition,
                          const Span& span, const Monitor& monitor) {
  const auto rest = leaf(Op::And, Type::Bool, 0, span);
  rest->operands = pin_all(program, std::move(free_clocks), condition);
  rest->operands.push_back(literal(Type::Bool, 1, span));
  program.initial_condition = rest;
  const auto has_open_range = [](const StateVariable& variable) {
    return !variable.initial && (has_parameter(variable.lower) || has_parameter(variable.upper));
  };
  if (needs_parameters(program, *rest) || std::ranges::any_of(program.variables, has_open_range)) {
    if (program.type != ModelType::Pta) return;
    throw unsupported("in a pta, a parameter in a condition on the initial state, except as in s=N, is", span);
  }
  std::vector<std::vector<std::int64_t>> found;
  Search(program, nullptr, monitor).run([&](const std::vector<std::int64_t>& state) {
    found.push_back(state);
    return found.size() < 2;
  });
  if (found.empty()) throw InputError("no state satisfies the condition on the initial state", span);
  if (found.size() > 1) {
    if (program.type != ModelType::Pta) return;
    const std::string& name = program.variables[std::ranges::mismatch(found[0], found[1]).in1 - found[0].begin()].name;
    throw InputError(
        "several initial states are not supported in a pta: " + quote(name) + " can start with more than one value",
        span);
  }
  program.initial_condition = nullptr;
  for (std::size_t i = 0; i < program.variables.size(); ++i) {
    StateVariable& variable = program.variables[i];
    if (!variable.initial) variable.initial = literal(variable.type, Rational(found[0][i]), span);
  }
}

}  // namespace parapet::language

void parapet::for_each_initial_state(const Program& program, const Rational* parameters, const Monitor& monitor,
                                     const std::function<bool(const std::vector<std::int64_t>&)>& visit) {
  language::Search(program, parameters, monitor).run(visit);
}
