// Sparse LU factorisation in floats, for guessing the values of a Markov chain. It proves nothing.
#pragma once

#include <span>
#include <vector>

#include "support/monitor.h"

namespace parapet::mdp {

/// The equations `x = constants + P x`, where no weight of P is negative and those of a row sum to at most 1. P is
/// factorised once, and then solved for any constants. All is kept in a few flat arrays, which `clear` keeps for the
/// next system. `Float` is `double` or WideFloat.
template <class Float>
class Factorisation {
 public:
  void clear();
  /// Adds a term to the row that the next `close_row` ends. An unknown may occur in it more than once.
  void add_term(std::uint32_t unknown, const Float& weight) { terms_.push_back({unknown, weight}); }
  void close_row();

  void factorise(const Monitor& monitor);
  /// Replaces the constants by the least solution.
  void solve(std::span<Float> numbers, const Monitor& monitor) const;

 private:
  struct Term {
    std::uint32_t unknown;
    Float weight;
  };
  struct Row {
    std::size_t first = 0;  ///< In `terms_`.
    std::uint32_t size = 0;
    std::uint32_t room = 0;
    std::uint32_t users = 0;  ///< The other rows that name this one's unknown, and are not yet eliminated.
    std::uint32_t last_link = UINT32_MAX;
    std::uint32_t place = 0;  ///< While the row at hand names this one's unknown, 1 more than where it does.
    bool is_eliminated = false;
  };
  /// An entry in the list of the rows that name an unknown, or once did.
  struct Link {
    std::uint32_t user;
    std::uint32_t previous;
  };
  struct Pivot {
    std::uint32_t unknown;
    std::size_t end_of_uses;  ///< In `uses_`.
    Float visits;             ///< How often a run that gets there is expected to go round its loop, plus 1.
  };

  std::span<Term> terms_of(const Row& row) { return {terms_.data() + row.first, row.size}; }
  void set_aside_unused();
  void link_row(std::uint32_t unknown);
  void link(std::uint32_t unknown, std::uint32_t user);
  Float remove_loop(std::uint32_t unknown);
  void eliminate(std::uint32_t unknown);
  void substitute(std::uint32_t unknown, std::uint32_t user);

  std::vector<Row> rows_;
  std::vector<Term> terms_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> aside_;  ///< The unknowns that no cycle leads to, each before those that it names.
  std::vector<std::uint32_t> open_;   ///< The others, until they are eliminated.
  std::vector<Pivot> pivots_;
  std::vector<Term> uses_;  ///< For each pivot, the rows into which it was put, with its weight there.
  Ticks steps_ = 0;         ///< Not yet charged.
};

}  // namespace parapet::mdp
