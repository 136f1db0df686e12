#pragma once

#include <bit>

#include "model/instance.h"

namespace parapet::modelling {

/// Decides, for all commands at once, the conjuncts of guards that compare one variable with a small number.
class GuardIndex {
 public:
  GuardIndex(const std::vector<const Command*>& commands, const Instance& instance);

  /// The conjuncts of a command's guard that the index does not decide.
  const std::vector<Expression>& rest(std::size_t command) const { return rests_[command]; }

  /// Visits, in rising order, the commands whose indexed conjuncts all hold.
  template <class Visit>
  void for_each_candidate(const std::int64_t* values, const Visit& visit) {
    candidates_ = all_;
    const std::size_t words = all_.size();
    for (const Column& column : columns_) {
      const std::size_t row = std::clamp(values[column.variable], column.least, column.greatest) - column.least;
      const std::uint64_t* allowed = &column.rows[row * words];
      for (std::size_t word = column.first_word; word < column.end_word; ++word) candidates_[word] &= allowed[word];
    }
    for (std::size_t word = 0; word < words; ++word) {
      for (std::uint64_t bits = candidates_[word]; bits != 0; bits &= bits - 1)
        visit(64 * word + std::countr_zero(bits));
    }
  }

 private:
  /// The commands that the tests of one variable allow. Values below `least` or above `greatest` fare as those do.
  struct Column {
    std::uint32_t variable = 0;
    std::int64_t least = 0;
    std::int64_t greatest = 0;
    std::uint32_t first_word = 0;  ///< With `end_word`, the part of a row in which some command tests the variable.
    std::uint32_t end_word = 0;
    std::vector<std::uint64_t> rows;  ///< A set of commands for each value.
  };

  std::vector<std::vector<Expression>> rests_;
  std::vector<Column> columns_;
  std::vector<std::uint64_t> all_;
  std::vector<std::uint64_t> candidates_;
};

}  // namespace parapet::modelling
