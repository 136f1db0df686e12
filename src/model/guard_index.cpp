#include "model/guard_index.h"

#include <map>

#include "model/syntax.h"

namespace parapet::modelling {
namespace {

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
  if (!number || *number == INT64_MIN || *number == INT64_MAX) return std::nullopt;
  const std::int64_t gap = satisfies(0, *relation) ? 0 : 1;
  RangeTest test{operands[side]->index};
  if (!satisfies(-1, *relation)) test.lower = *number + gap;
  if (!satisfies(1, *relation)) test.upper = *number - gap;
  return test;
}

std::vector<std::int64_t> segment_ends(const std::vector<RangeTest>& tests) {
  std::vector<std::int64_t> ends{INT64_MAX};
  for (const RangeTest& test : tests) {
    if (test.lower != INT64_MIN) ends.push_back(test.lower - 1);
    ends.push_back(test.upper);
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

constexpr std::uint64_t bit_of(std::size_t command) { return std::uint64_t{1} << (command % 64); }

}  // namespace

GuardIndex::GuardIndex(const std::vector<const Command*>& commands, const Instance& instance)
    : rests_(commands.size()), all_((commands.size() + 63) / 64), selected_(all_.size()) {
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
    Column& column = columns_.emplace_back(Column{variable, segment_ends(tests)});
    for (const std::int64_t end : column.ends) {
      const auto row = column.rows.insert(column.rows.end(), all_.begin(), all_.end());
      for (const RangeTest& test : tests) {
        if (end < test.lower || end > test.upper) row[test.command / 64] &= ~bit_of(test.command);
      }
    }
  }
}

void GuardIndex::select(const std::int64_t* values) {
  const std::size_t words = all_.size();
  std::ranges::copy(all_, selected_.begin());
  for (const Column& column : columns_) {
    const std::size_t segment = std::ranges::lower_bound(column.ends, values[column.variable]) - column.ends.begin();
    for (std::size_t word = 0; word < words; ++word) selected_[word] &= column.rows[segment * words + word];
  }
}

}  // namespace parapet::modelling
