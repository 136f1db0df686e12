// pMDPs for tests, and their values by brute force.
#pragma once

#include <algorithm>
#include <random>

#include "nra/real_set.h"
#include "pmdp/pmdp.h"

namespace parapet::examples {

inline const RationalFunction p = Polynomial::variable(0);
inline const RationalFunction q = Polynomial::variable(1);
inline const RationalFunction half = fraction(1, 2);
constexpr StateId kGoal = StateId::Goal;
constexpr StateId kSink = StateId::Sink;

using Branches = std::vector<std::pair<RationalFunction, StateId>>;

/// A builder that takes functions for weights.
struct Sketch {
  std::vector<StateId> states(std::size_t count) {
    std::vector<StateId> result(count);
    for (StateId& state : result) state = builder.add_state();
    return result;
  }

  void choice(StateId state, const Branches& branches) {
    std::vector<Transition> transitions;
    for (const auto& [weight, target] : branches) transitions.push_back({target, builder.add_function(weight)});
    builder.add_choice(state, transitions);
  }

  PmdpBuilder builder;
};

/// A walk from `start` that goes up with probability `p`, wins at `length` and loses at 0.
inline Pmdp gamblers_ruin(std::size_t length, std::size_t start) {
  Sketch sketch;
  std::vector<StateId> at = sketch.states(length - 1);
  at.insert(at.begin(), kSink);
  at.push_back(kGoal);
  for (std::size_t i = 1; i < length; ++i) sketch.choice(at[i], {{p, at[i + 1]}, {1 - p, at[i - 1]}});
  return sketch.builder.build({at[start]});
}

/// Its value, for `up` other than 1/2.
inline Rational gamblers_chance(long length, long start, const Rational& up) {
  const Rational odds = (1 - up) / up;
  return (1 - power(odds, start)) / (1 - power(odds, length));
}

/// `0<p<1 & 0<q<1`.
inline RealSet open_square() {
  Formula inner;
  for (const RationalFunction& weight : {p, 1 - p, q, 1 - q}) inner = inner & comparison(weight, Relation::Greater, 0);
  return {{{0, 1}, {0, 1}}, inner};
}

enum class WeightKinds { MultiAffine, Any };

/// A pMDP for the open square, often with end components, twins, and choices that lose weight.
inline Pmdp random_pmdp(std::mt19937& random, std::size_t size, WeightKinds kinds) {
  const RationalFunction third = fraction(1, 3);
  std::vector<std::vector<RationalFunction>> shapes{{1},
                                                    {1},
                                                    {p, 1 - p},
                                                    {q, 1 - q},
                                                    {p, 1 - p},
                                                    {half, half},
                                                    {p / 2, half, (1 - p) / 2},
                                                    {half, third},
                                                    {q},
                                                    {p * q, 1 - p * q},
                                                    {third, third, third}};
  if (kinds == WeightKinds::Any) {
    shapes.push_back({3 * p * (1 - p), 1 - 3 * p * (1 - p)});
    shapes.push_back({q / (q + 1), 1 / (q + 1)});
    shapes.push_back({p / (p + q), q / (p + q)});
  }
  Sketch sketch;
  const std::vector<StateId> states = sketch.states(size);
  for (const StateId state : states) {
    for (std::size_t count = random() % 8 == 0 ? random() % 4 : 1 + random() % 2; count > 0; --count) {
      const std::vector<RationalFunction>& shape = shapes[random() % shapes.size()];
      Branches branches;
      // A jump to the goal would settle most systems at 1.
      for (const RationalFunction& weight : shape) {
        branches.emplace_back(weight, weight == 1 ? states[random() % size] : id_at<StateId>(random() % (size + 2)));
      }
      sketch.choice(state, branches);
    }
    if (random() % 4 == 0) sketch.choice(state, {{random() % 2 == 0 ? p * half : (1 - q) * half, kGoal}});
  }
  return sketch.builder.build({states.front(), states.back()});
}

/// A point of the open square, in twelfths so that ties are common.
inline Point random_point(std::mt19937& random) {
  return {fraction(1 + random() % 11, 12), fraction(1 + random() % 11, 12)};
}

/// The values when each state takes the given choice, or none if that is not its own. By Gauss-Jordan elimination.
inline std::vector<Rational> chain_values(const Pmdp& pmdp, const std::vector<std::uint32_t>& choices,
                                          const Point& point) {
  const std::size_t n = pmdp.state_count();
  std::vector<std::vector<Rational>> rows(n, std::vector<Rational>(n + 1));
  for (std::size_t i = 0; i < n; ++i) {
    rows[i][i] = 1;
    if (choices[i] >= pmdp.end_choice(id_at<StateId>(i))) continue;
    for (const auto& [target, weight] : pmdp.transitions(choices[i])) {
      rows[i][index(target)] -= pmdp.functions()[index(weight)].at(point).value();
    }
  }
  rows[index(kGoal)][n] = 1;
  for (std::size_t k = 0; k < n; ++k) {
    if (rows[k][k] == 0) rows[k][k] = 1;  // The last state of a closed class, which is worth 0.
    const Rational pivot = rows[k][k];
    for (Rational& entry : rows[k]) entry /= pivot;
    for (std::size_t i = 0; i < n; ++i) {
      const Rational factor = rows[i][k];
      for (std::size_t j = k; i != k && factor != 0 && j <= n; ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  std::vector<Rational> values(n);
  for (std::size_t i = 0; i < n; ++i) values[i] = rows[i][n];
  return values;
}

/// The best values of all policies.
inline std::vector<Rational> brute_force(const Pmdp& pmdp, const Point& point) {
  const std::size_t n = pmdp.state_count();
  std::vector<std::uint32_t> choices(n);
  for (std::size_t i = 0; i < n; ++i) choices[i] = pmdp.first_choice(id_at<StateId>(i));
  std::vector<Rational> best(n);
  for (std::size_t carry = 0; carry < n;) {
    const std::vector<Rational> values = chain_values(pmdp, choices, point);
    for (std::size_t i = 0; i < n; ++i) best[i] = std::max(best[i], values[i]);
    for (carry = 0; carry < n && ++choices[carry] >= pmdp.end_choice(id_at<StateId>(carry)); ++carry) {
      choices[carry] = pmdp.first_choice(id_at<StateId>(carry));
    }
  }
  return best;
}

}  // namespace parapet::examples
