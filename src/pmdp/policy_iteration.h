// The Bellman equations of one strongly connected component.
#pragma once

#include "pmdp/elimination.h"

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

/// The least solution, and rows that attain it.
Maximum<Rational> maximise(const Equations<Rational>& equations, const Monitor& monitor);
/// A guess at the same.
Maximum<double> maximise(const Equations<double>& equations, const Monitor& monitor);

}  // namespace parapet::mdp
