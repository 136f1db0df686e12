#include "logic/formula.h"

#include <catch2/catch.hpp>

#include "../arith/samples.h"
#include "logic/smtlib.h"

using namespace parapet;
using namespace parapet::samples;

namespace {

const Polynomial p = Polynomial::variable(0);
const Polynomial q = Polynomial::variable(1);

/// In the order of `Relation`.
bool related(const Rational& a, int relation, const Rational& b) {
  return std::array{a<b, a <= b, a == b, a != b, a >= b, a> b}.at(relation);
}

/// A random formula, and its truth at `point`. Many of its atoms are on their boundary there.
std::pair<Formula, bool> formula_at(Sampler& sample, const Point& point, int depth) {
  if (depth == 0) {
    const auto monomials = sample.monomials();
    const Rational value = value_of(monomials, point), bound = value + sample.between(-1, 1);
    const int relation = sample.between(0, 5);
    return {Formula::atom(Polynomial::sum_of(monomials) - bound, static_cast<Relation>(relation)),
            related(value, relation, bound)};
  }
  const auto [a, a_holds] = formula_at(sample, point, depth - 1);
  const auto [b, b_holds] = formula_at(sample, point, sample.between(0, depth - 1));
  const std::array<std::pair<Formula, bool>, 3> choices = {
      {{a & b, a_holds && b_holds}, {a | b, a_holds || b_holds}, {!a, !a_holds}}};
  return choices.at(sample.between(0, 2));
}

}  // namespace

TEST_CASE("a formula, its text and its instances mean what it was built from") {
  Sampler sample(1);
  for (int round = 0; round < 1000; ++round) {
    const Point point = sample.point();
    const auto [formula, holds] = formula_at(sample, point, round % 5);
    CHECK(formula.holds_at(point) == holds);
    CHECK(formula.holds_at(real_point(point)) == holds);
    CHECK(TextEvaluator::value(formula.to_string(kNames), point) == int{holds});
    CHECK((!!formula) == formula);
    CHECK((!!formula).hash() == formula.hash());
    Formula instance = formula;
    for (const Variable variable : formula.variables()) instance = instance.substitute(variable, point[variable]);
    CHECK(instance == Formula::constant(holds));
  }
}

TEST_CASE("clearing denominators keeps a comparison right on both sides of a pole") {
  Sampler sample(2);
  for (int round = 0; round < 600; ++round) {
    const RationalFunction left = sample.function(), right = sample.function();
    const Point point = sample.point();
    const auto a = left.at(point), b = right.at(point);
    if (!a || !b) continue;
    CHECK(comparison(left, static_cast<Relation>(round % 6), right).holds_at(point) == related(*a, round % 6, *b));
  }
}

TEST_CASE("formulas are kept in normal form") {
  const Formula a = Formula::atom(p, Relation::Less), b = Formula::atom(q, Relation::Equal);
  CHECK(Formula::atom(fraction(1, 2) - p, Relation::Less) == Formula::atom(4 * p - 2, Relation::Greater));
  CHECK(((a & b) & (a & Formula())).parts().size() == 3);
  CHECK((a | Formula()).is_true());
  CHECK(Formula::any_of({}).is_false());
  CHECK(!((a & b) == (a | b)));
}

TEST_CASE("a formula is decided at an irrational point") {
  const RealPoint point = {Algebraic::root_of(2 * p * p - 1, {0, 1}).value(), fraction(1, 2)};
  CHECK((Formula::atom(p * p - q, Relation::Equal) & inside({{fraction(7, 10), fraction(71, 100)}})).holds_at(point));
  CHECK(!Formula::atom(p * p - q, Relation::Less).holds_at(point));
}

TEST_CASE("formulas read as a person would write them") {
  CHECK(Formula::atom(8 - 8 * q - 9 * p, Relation::AtMost).to_string(kNames) == "9*p+8*q>=8");
  CHECK(Formula::atom(q - p, Relation::AtLeast).to_string(kNames) == "p<=q");
  CHECK((inside({{0, fraction(1, 2)}}) | Formula::atom(q - 1, Relation::Unequal)).to_string(kNames) ==
        "(p>=0 & p<=1/2) | q!=1");
}

TEST_CASE("names and comments cannot break out of a script") {
  const Sentence sentence{{"p", "p", "1) (exit", ""}, {Formula::atom(p * p - 2 * q, Relation::Unequal)}};
  CHECK(to_smtlib(sentence, "one\n(assert false)\r(exit)") ==
        "; one\n; (assert false) (exit)\n(set-logic QF_NRA)\n"
        "(declare-fun p_0 () Real)\n(declare-fun p_1 () Real)\n(declare-fun v1___exit_2 () Real)\n"
        "(declare-fun v_3 () Real)\n(assert (distinct (+ (* p_0 p_0) (* (- 2) p_1)) 0))\n(check-sat)\n");
}
