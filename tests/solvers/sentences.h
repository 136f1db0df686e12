// Sentences whose answers are known.
#pragma once

#include "solvers/solver.h"

namespace parapet::sentences {

using Status = Solution::Status;

inline const Polynomial p = Polynomial::variable(0);
inline const Polynomial q = Polynomial::variable(1);

/// Whether p q exceeds `bound` on [0, 1/2]^2, where its maximum is 1/4.
inline Sentence product_above(const Rational& bound) {
  const Interval half{0, fraction(1, 2)};
  return {{"p", "q"}, {inside({half, half}), Formula::atom(p * q - bound, Relation::Greater)}};
}

/// Its one solution has p = 1/sqrt(2) and q = -1/3.
inline Sentence irrational() {
  return {{"p", "q"},
          {Formula::atom(2 * p * p - 1, Relation::Equal), Formula::atom(p, Relation::Greater),
           Formula::atom(3 * q + 1, Relation::Equal)}};
}

/// Twelve pigeons in eleven holes, which takes any resolution proof very long.
inline Sentence pigeons() {
  constexpr Variable kHoles = 11;
  Sentence sentence{std::vector<std::string>(kHoles + 1, "pigeon")};
  for (Variable pigeon = 0; pigeon <= kHoles; ++pigeon) {
    const Polynomial place = Polynomial::variable(pigeon);
    Polynomial in_a_hole = 1;
    for (Variable other = 0; other < kHoles; ++other) in_a_hole = in_a_hole * (place - static_cast<long>(other));
    sentence.assertions.push_back(Formula::atom(in_a_hole, Relation::Equal));
    for (Variable other = 0; other < pigeon; ++other) {
      sentence.assertions.push_back(Formula::atom(place - Polynomial::variable(other), Relation::Unequal));
    }
  }
  return sentence;
}

inline Monitor noting_into(std::string& notes) {
  return Monitor({.note = [&notes](const std::string& note) { notes += note + "\n"; }});
}

}  // namespace parapet::sentences
