#include "pmdp/policy_iteration.h"

#include "support/tuning.h"

namespace parapet::mdp {
namespace {

bool is_better(const Rational& a, const Rational& b) { return a > b; }
bool is_better(double a, double b) { return a > b * (b < 0 ? 1 - 1e-13 : 1 + 1e-13); }

template <class Number>
bool has_costs(const Equations<Number>& equations) {
  const auto pays = [](const Row<Number>& row) { return row.constant < 0; };
  return std::ranges::any_of(equations, [&](const auto& rows) { return std::ranges::any_of(rows, pays); });
}

/// One Gauss-Seidel sweep, which tells whether it switched a row. It switches only for a strict gain, so it never
/// closes a new end component, and the new selection is worth at least the new values.
template <class Number>
bool improve(const Equations<Number>& equations, Maximum<Number>& best, const Monitor& monitor) {
  bool switched = false;
  for (std::size_t i = 0; i < equations.size(); ++i) {
    if constexpr (std::is_floating_point_v<Number>) {
      if (i % 256 == 0) monitor.spend(5 * kTicksOfAMicrosecond);
    } else {
      monitor.spend(equations[i].size() * equations[i].front().cost_at(best.values));
    }
    const std::uint32_t current = best.selection[i];
    // Exact values satisfy their own rows until something is switched.
    if (switched || std::is_floating_point_v<Number>) best.values[i] = equations[i][current].at(best.values);
    for (std::uint32_t row = 0; row < equations[i].size(); ++row) {
      if (row == current) continue;
      Number value = equations[i][row].at(best.values);
      if (!is_better(value, best.values[i])) continue;
      best.values[i] = std::move(value);
      best.selection[i] = row;
      switched = true;
    }
  }
  return switched;
}

}  // namespace

Maximum<double> maximise(const Equations<double>& equations, const Monitor& monitor) {
  Maximum<double> best{std::vector<double>(equations.size()), Selection(equations.size())};
  if (has_costs(equations)) {
    make_proper(equations, best.selection);
    best.values = value_of(equations, best.selection, monitor);
  }
  for (int guess = 0; guess < tuning::kMostPolicyGuesses; ++guess) {
    for (int sweep = 0; sweep < tuning::kSweepsPerGuess; ++sweep) improve(equations, best, monitor);
    best.values = value_of(equations, best.selection, monitor);
    if (!improve(equations, best, monitor)) break;
  }
  return best;
}

Maximum<Rational> maximise(const Equations<Rational>& equations, const Monitor& monitor) {
  Maximum<Rational> best{{}, Selection(equations.size())};
  if (std::any_of(equations.begin(), equations.end(), [](const auto& rows) { return rows.size() > 1; })) {
    best.selection = maximise(converted<double>(equations, [](auto& x) { return x.get_d(); }), monitor).selection;
    if (has_costs(equations)) make_proper(equations, best.selection);
  }
  // The values of a selection are at most the least solution, so they are that solution once they are one at all.
  do {
    best.values = value_of(equations, best.selection, monitor);
  } while (improve(equations, best, monitor));
  return best;
}

}  // namespace parapet::mdp
