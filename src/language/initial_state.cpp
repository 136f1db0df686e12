// Finds the one state that satisfies an `init` block, or JANI's `restrict-initial`.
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

/// Tries the values of the open variables in turn, and tests each conjunct as soon as all its variables have one.
class Search {
 public:
  Search(Program& program, const Span& span, const Monitor& monitor)
      : program_(program), span_(span), monitor_(monitor), state_(program.variables.size()), level_of_(state_.size()) {
    for (std::size_t i = 0; i < state_.size(); ++i) {
      const StateVariable& variable = program.variables[i];
      if (variable.initial) continue;
      open_.push_back({i, number(variable.lower, variable), number(variable.upper, variable)});
      level_of_[i] = open_.size();
    }
    tests_.resize(open_.size() + 1);
  }

  void require(const Expression& conjunct) { tests_[level(*conjunct)].push_back(conjunct); }

  void settle() {
    std::optional<std::vector<std::int64_t>> found;
    std::size_t depth = 0;
    for (bool more = true; more;) {
      const bool holds = passes(depth);
      if (holds && depth < open_.size() && open_[depth].lower <= open_[depth].upper) {
        state_[open_[depth].variable] = open_[depth].lower;
        ++depth;
        continue;
      }
      if (holds && depth == open_.size()) {
        if (found) throw several_states(*found);
        found = state_;
      }
      while (depth > 0 && state_[open_[depth - 1].variable] == open_[depth - 1].upper) --depth;
      more = depth > 0;
      if (more) ++state_[open_[depth - 1].variable];
    }
    if (!found) throw InputError("no state satisfies the condition on the initial state", span_);
    for (const Range& range : open_) {
      StateVariable& variable = program_.variables[range.variable];
      variable.initial = literal(variable.type, Rational((*found)[range.variable]), span_);
    }
  }

 private:
  struct Range {
    std::size_t variable;
    std::int64_t lower;
    std::int64_t upper;
  };

  std::int64_t number(const Expression& expression, const StateVariable& variable) const {
    const auto value = expression && expression->op == Op::Literal ? to_int64(expression->value) : std::nullopt;
    if (value) return *value;
    throw InputError("several initial states are not supported, and the initial value of " + quote(variable.name) +
                         " is not plain; give it by one equation",
                     span_);
  }

  /// How many open variables must have a value before `node` has one.
  std::size_t level(const ExpressionNode& node) {
    if (node.op == Op::Parameter)
      throw unsupported("a parameter in a condition on the initial state, except as in s=N, is", span_);
    if (node.op == Op::StateVariable) {
      const StateVariable& variable = program_.variables[node.index];
      if (variable.initial) state_[node.index] = number(variable.initial, variable);
      return level_of_[node.index];
    }
    std::size_t deepest = 0;
    for (const Expression& operand : node.operands) deepest = std::max(deepest, level(*operand));
    return deepest;
  }

  bool passes(std::size_t depth) {
    if (++tried_ > kMaxInitialCandidates) {
      throw InputError("the initial state is not found among " + std::to_string(kMaxInitialCandidates) +
                           " candidates, which is the limit; give it by equations",
                       span_);
    }
    return std::all_of(tests_[depth].begin(), tests_[depth].end(), [&](const Expression& test) {
      monitor_.check();
      const std::optional<Rational> value = evaluate(test, {.variables = state_.data()});
      if (!value) throw InputError("the condition on the initial state has no value in some state", test->span);
      return *value != 0;
    });
  }

  InputError several_states(const std::vector<std::int64_t>& other) const {
    const auto differing = std::mismatch(state_.begin(), state_.end(), other.begin()).first - state_.begin();
    const std::string& name = program_.variables[differing].name;
    return InputError(
        "several initial states are not supported: " + quote(name) + " can start with more than one value", span_);
  }

  Program& program_;
  const Span& span_;
  const Monitor& monitor_;
  std::vector<std::int64_t> state_;
  std::vector<std::size_t> level_of_;
  std::vector<Range> open_;
  std::vector<std::vector<Expression>> tests_;  ///< By level.
  std::size_t tried_ = 0;
};

}  // namespace

void settle_initial_state(Program& program, std::set<std::size_t> free_clocks, const Expression& condition,
                          const Span& span, const Monitor& monitor) {
  std::vector<Expression> conjuncts;
  add_conjuncts(condition, conjuncts);
  std::vector<Expression> rest;
  for (const Expression& conjunct : conjuncts) {
    if (const std::optional<std::size_t> clock = clock_at_zero(*conjunct)) {
      free_clocks.erase(*clock);
    } else if (conjunct->contents.clock) {
      throw unsupported("an initial condition on a clock, other than x=0, is", conjunct->span);
    } else if (!pin(program, conjunct)) {
      rest.push_back(conjunct);
    }
  }
  if (!free_clocks.empty()) {
    throw InputError("several initial states are not supported: give this clock the initial value 0",
                     program.clocks[*free_clocks.begin()].span);
  }
  Search search(program, span, monitor);
  for (const Expression& conjunct : rest) search.require(conjunct);
  search.settle();
}

}  // namespace parapet::language
