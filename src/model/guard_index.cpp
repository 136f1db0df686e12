#include "model/guard_index.h"

#include <map>

#include "model/syntax.h"

namespace parapet::modelling {
namespace {

/// Tests against larger numbers would need too many rows, and are left to the guards.
constexpr std::int64_t kGreatestIndexed = 512;

/// `lower <= variable <= upper`
struct RangeTest {
  std::uint32_t variable = 0;
  std::int64_t lower = INT64_MIN;
  std::int64_t upper = INT64_MAX;
  std::size_t command = 0;
};

std::optional<RangeTest> as_range_test(const Expression& conjunct, const Instance& instance) {
  const std::vector<Expression>& operands = conjunct->operands;
  if (conjunct->op == Op::StateVariable) return RangeTest{conjunct->index, 1, 1};
  if (conjunct->op == Op::Not && operands[0]->op == Op::StateVariable) return RangeTest{operands[0]->index, 0, 0};
  std::optional<Relation> relation = relation_of(conjunct->op);
  if (!relation || *relation == Relation::Unequal || mentions(conjunct, Op::Clock)) return std::nullopt;
  const std::size_t side = operands[0]->op == Op::StateVariable ? 0 : 1;
  if (operands[side]->op != Op::StateVariable || mentions(operands[1 - side], Op::StateVariable)) return std::nullopt;
  if (side == 1) relation = converse(*relation);
  const std::optional<Rational> exact = instance.value(operands[1 - side], nullptr);
  const std::optional<std::int64_t> number = exact ? to_int64(*exact) : std::nullopt;
  if (!number || *number < -kGreatestIndexed || *number > kGreatestIndexed) return std::nullopt;
  const std::int64_t gap = satisfies(0, *relation) ? 0 : 1;
  RangeTest test{operands[side]->index};
  if (!satisfies(-1, *relation)) test.lower = *number + gap;
  if (!satisfies(1, *relation)) test.upper = *number - gap;
  return test;
}

/// The values just outside all the finite ends of `tests`.
std::pair<std::int64_t, std::int64_t> extent(const std::vector<RangeTest>& tests) {
  std::vector<std::int64_t> ends;
  for (const RangeTest& test : tests) {
    if (test.lower != INT64_MIN) ends.push_back(test.lower);
    if (test.upper != INT64_MAX) ends.push_back(test.upper);
  }
  return {std::ranges::min(ends) - 1, std::ranges::max(ends) + 1};
}

constexpr std::uint64_t bit_of(std::size_t command) { return std::uint64_t{1} << (command % 64); }

}  // namespace

GuardIndex::GuardIndex(const std::vector<const Command*>& commands, const Instance& instance)
    : rests_(commands.size()), all_((commands.size() + 63) / 64) {
  std::map<std::uint32_t, std::vector<RangeTest>> tests_by_variable;
  for (std::size_t command = 0; command < commands.size(); ++command) {
    all_[command / 64] |= bit_of(command);
    for (const Expression& conjunct : conjuncts(commands[command]->guard)) {
      if (std::optional<RangeTest> test = as_range_test(conjunct, instance)) {
        test->command = command;
        tests_by_variable[test->variable].push_back(*test);
      } else {
        rests_[command].push_back(conjunct);
      }
    }
  }
  for (const auto& [variable, tests] : tests_by_variable) {
    const auto [least, greatest] = extent(tests);
    Column& column = columns_.emplace_back(Column{variable, least, greatest});
    column.first_word = tests.front().command / 64;
    column.end_word = tests.back().command / 64 + 1;
    for (std::int64_t value = least; value <= greatest; ++value) {
      const auto row = column.rows.insert(column.rows.end(), all_.begin(), all_.end());
      for (const RangeTest& test : tests) {
        if (value < test.lower || value > test.upper) row[test.command / 64] &= ~bit_of(test.command);
      }
    }
  }
}

}  // namespace parapet::modelling
