// The Bellman equations of one strongly connected component.
#pragma once

#include "pmdp/elimination.h"
#include "pmdp/graph.h"

namespace parapet::mdp {

/// Each unknown is the greatest of its rows, of which it has at least one.
template <class Number>
using Equations = std::vector<std::vector<Row<Number>>>;

/// For each unknown the position of one of its rows.
using Selection = std::vector<std::uint32_t>;

template <class Number>
std::vector<Number> value_of(const Equations<Number>& equations, const Selection& selection, const Monitor& monitor) {
  std::vector<Row<Number>> rows;
  rows.reserve(equations.size());
  for (std::size_t i = 0; i < equations.size(); ++i) rows.push_back(equations[i][selection[i]]);
  return least_solution(std::move(rows), monitor);
}

/// Changes `selection` where it never leaves the equations, to rows that do. Costs need such a *proper* start for
/// policy iteration: a loop that pays for ever has no value to improve on.
template <class Number>
void make_proper(const Equations<Number>& equations, Selection& selection) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> rows;  // The unknown, and the position among its rows.
  std::vector<Lists::Entry> entries;
  const auto outside = static_cast<std::uint32_t>(equations.size());
  for (std::uint32_t i = 0; i < outside; ++i) {
    for (std::uint32_t row = 0; row < equations[i].size(); ++row) {
      Number leaving = 1;
      for (const auto& term : equations[i][row].terms) {
        leaving = leaving - term.weight;
        entries.emplace_back(term.unknown, rows.size());
      }
      if (!never_leaves(leaving)) entries.emplace_back(outside, rows.size());
      rows.emplace_back(i, row);
    }
  }
  const Lists users(outside + 1, entries);
  std::vector<std::uint32_t> reached{outside};
  std::vector<bool> leaves(outside);
  for (const bool may_switch : {false, true}) {
    for (std::size_t next = 0; next < reached.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      for (const std::uint32_t user : users[reached[next]]) {
        const auto [i, row] = rows[user];
        if (leaves[i] || (!may_switch && row != selection[i])) continue;
        leaves[i] = true;
        selection[i] = row;
        reached.push_back(i);
      }
    }
  }
}

/// The same equations over another kind of number.
template <class To, class From, class Convert>
Equations<To> converted(const Equations<From>& equations, const Convert& convert) {
  Equations<To> result(equations.size());
  for (std::size_t i = 0; i < equations.size(); ++i) {
    for (const Row<From>& row : equations[i]) {
      Row<To>& copy = result[i].emplace_back(Row<To>{convert(row.constant), {}});
      for (const auto& term : row.terms) copy.terms.push_back({term.unknown, convert(term.weight)});
    }
  }
  return result;
}

template <class Number>
struct Maximum {
  std::vector<Number> values;
  Selection selection;
};

/// The least solution, and rows that attain it. If some constant is negative, the equations are those of costs.
Maximum<Rational> maximise(const Equations<Rational>& equations, const Monitor& monitor);
/// A guess at the same.
Maximum<double> maximise(const Equations<double>& equations, const Monitor& monitor);

}  // namespace parapet::mdp
