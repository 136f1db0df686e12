// Ranks, levels and values on a quotient.
#pragma once

#include <functional>

#include "certify/quotient.h"
#include "pmdp/solve.h"

namespace parapet::certify {

/// An option that ends a search, or that may lead to a block of lower rank.
struct Progress {
  std::size_t option = 0;
  std::size_t rank = 0;
};
using Strategy = std::vector<std::optional<Progress>>;
/// Of a block, and one of its options.
using OptionTest = std::function<bool(std::size_t block, std::size_t option)>;

/// For each block a shortest way, by options that are `allowed`, to one that `ends` the search.
Strategy attract(const Quotient& quotient, const OptionTest& ends, const OptionTest& allowed);

/// The end components of a quotient.
struct Cycles {
  std::vector<std::size_t> leader;       ///< For each block one that stands for its maximal end component, or itself.
  std::vector<std::vector<bool>> stays;  ///< For each option of each block, whether it is part of one.
  Strategy diverging;                    ///< For the blocks of those in which time can be seen to diverge.
};
Cycles cycles_of(const Quotient& quotient, const Monitor& monitor);

/// Levels under which each option that is part of no end component has a branch to a lower one. The blocks that are
/// `skipped` count as lower than all, and an end component is skipped as a whole or not at all.
std::vector<std::size_t> levels_of(const Quotient& quotient, const Cycles& cycles, const std::vector<bool>& skipped);

/// The greatest probability of a win from each block, and an option that attains it unless it is 0.
struct Play {
  std::vector<Rational> values;
  std::vector<std::optional<std::size_t>> options;

  Rational value(verify::Target target) const;
};
/// The blocks that have a move in `diverging` are won, and keep that move.
Play best_play(const Quotient& quotient, const Strategy& diverging, const Automaton& automaton, const Point& point,
               const Monitor& monitor);

/// The state of a pMDP that has one for each block or cell.
StateId state_of(verify::Target target);

}  // namespace parapet::certify
