#pragma once

#include <bit>

#include "model/instance.h"

namespace parapet::modelling {

/// Decides, for all commands at once, the conjuncts of guards that compare one variable with a number.
class GuardIndex {
 public:
  GuardIndex(const std::vector<const Command*>& commands, const Instance& instance);

  /// The conjuncts of a command's guard that the index does not decide.
  const std::vector<Expression>& rest(std::size_t command) const { return rests_[command]; }

  /// Visits, in rising order, the commands whose indexed conjuncts all hold.
  template <class Visit>
  void for_each_candidate(const std::int64_t* values, const Visit& visit) {
    select(values);
    for (std::size_t word = 0; word < selected_.size(); ++word) {
      for (std::uint64_t bits = selected_[word]; bits != 0; bits &= bits - 1) visit(64 * word + std::countr_zero(bits));
    }
  }

 private:
  /// The values of a variable, cut into segments on which the same commands are possible.
  struct Column {
    std::uint32_t variable = 0;
    std::vector<std::int64_t> ends;   ///< The last value of each segment, rising to INT64_MAX.
    std::vector<std::uint64_t> rows;  ///< A set of commands for each segment.
  };

  void select(const std::int64_t* values);

  std::vector<std::vector<Expression>> rests_;
  std::vector<Column> columns_;
  std::vector<std::uint64_t> all_;
  std::vector<std::uint64_t> selected_;
};

}  // namespace parapet::modelling
