#include "nra/real_set.h"

#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "support/error.h"

namespace parapet {
namespace {

const std::vector<std::string> pqr{"p", "q", "r"};
const Polynomial p = Polynomial::variable(0);
const Polynomial q = Polynomial::variable(1);
const Polynomial r = Polynomial::variable(2);

Formula holds(const Polynomial& a, Relation relation, const Polynomial& b) { return Formula::atom(a - b, relation); }
Formula lt(const Polynomial& a, const Polynomial& b) { return holds(a, Relation::Less, b); }
Formula le(const Polynomial& a, const Polynomial& b) { return holds(a, Relation::AtMost, b); }
Formula eq(const Polynomial& a, const Polynomial& b) { return holds(a, Relation::Equal, b); }
RealSet unit(std::size_t dimension, const Formula& condition = {}) { return {Box(dimension, {0, 1}), condition}; }

/// Gives one answer to every question.
class FixedSolver : public Solver {
 public:
  explicit FixedSolver(Solution answer) : answer_(std::move(answer)) {}
  Solution solve(const Sentence& /*sentence*/, std::size_t /*wanted*/, const Monitor& /*monitor*/) const override {
    return answer_;
  }

 private:
  Solution answer_;
};

Decider answering(const Solution& answer) { return {std::make_shared<FixedSolver>(answer), Monitor()}; }
Decider without_solver() { return answering({Solution::Status::Unknown, {}, "no solver"}); }
Decider with_z3() { return {make_solver(Backend::Z3), Monitor()}; }

Point fractions_of(const std::optional<RealPoint>& point) {
  REQUIRE(point);
  const auto result = rational_point(*point);
  REQUIRE(result);
  return *result;
}

/// A set that only a solver decides: a sphere's equation in three variables, and a plane's side that just misses it.
RealSet beyond_the_sphere() { return {Box(3, {-1, 1}), eq(p * p + q * q + r * r, 1) & lt(3, (p + q + r).pow(2))}; }

/// Random formulas whose atoms often touch each other and the border.
class Formulas {
 public:
  Formulas(std::size_t dimension, unsigned seed) : dimension_(dimension), random_(seed) {}

  Formula next() {
    Formula result = atom() & atom();
    if (below(2) == 0) result = result & (atom() | atom());
    return below(4) == 0 ? result | (atom() & atom() & atom()) : result;
  }

 private:
  long below(long bound) { return static_cast<long>(random_() % bound); }
  Polynomial any_variable() { return Polynomial::variable(below(static_cast<long>(dimension_))); }
  Polynomial fresh_factor() {
    Polynomial sum = below(5) - 2;
    for (long terms = 1 + below(3); terms > 0; --terms) {
      sum = sum + (below(7) - 3) * any_variable() * (below(3) == 0 ? any_variable() : 1);
    }
    return sum;
  }
  Polynomial any_factor() {
    if (!factors_.empty() && below(4) == 0) return factors_[below(static_cast<long>(factors_.size()))];
    return factors_.emplace_back(fresh_factor());
  }
  Formula atom() {
    Polynomial product = any_factor();
    if (below(3) == 0) product = product * any_factor();
    return Formula::atom(product, static_cast<Relation>(below(6)));
  }

  std::size_t dimension_;
  std::mt19937 random_;
  std::vector<Polynomial> factors_;
};

/// Z3's own word, with none of the decider's methods.
bool z3_finds(const Formula& formula, std::size_t dimension) {
  const Solution solution =
      make_solver(Backend::Z3)->solve({std::vector<std::string>(dimension, "x"), {formula}}, 0, Monitor());
  REQUIRE(solution.status != Solution::Status::Unknown);
  return solution.status == Solution::Status::Satisfiable;
}

TEST_CASE("emptiness agrees with Z3 on random sets") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    const std::size_t dimension = 1 + seed % 3;
    const RealSet set = unit(dimension, Formulas(dimension, seed).next());
    INFO("seed " << seed << ": " << set.condition.to_string(pqr));
    const auto point = (dimension == 3 ? with_z3() : without_solver()).find_point(set);
    if (!point) {
      REQUIRE_FALSE(z3_finds(set.formula(), dimension));
      continue;
    }
    REQUIRE(set.formula().holds_at(*point));
  }
}

TEST_CASE("a simplified formula agrees with the original on its context") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const std::size_t dimension = 1 + seed % 2;
    Formulas formulas(dimension, seed);
    const Formula formula = !formulas.next();
    const RealSet context = unit(dimension, !formulas.next());
    const Formula simple = without_solver().simplify(formula, context);
    INFO("seed " << seed << ": " << formula.to_string(pqr) << " became " << simple.to_string(pqr));
    REQUIRE_FALSE(z3_finds(context.formula() & ((formula & !simple) | (simple & !formula)), dimension));
  }
}

TEST_CASE("a set without variables is one point or nothing") {
  CHECK(fractions_of(without_solver().find_point(unit(0))).empty());
  CHECK(without_solver().is_empty(unit(0, Formula::constant(false))));
}

TEST_CASE("signs of weights are decided without a solver") {
  const Decider decider = without_solver();
  const RealSet open = unit(3, lt(0, p * q * r) & lt(0, (1 - p) * (1 - q)));
  CHECK(decider.implies(open, lt(p * q, 1)));
  CHECK(decider.implies(open & lt(p + q, 1), lt(0, r * (1 - p - q))));
  CHECK_FALSE(decider.implies(open, lt(0, r * (1 - p - q))));
  CHECK(fractions_of(decider.find_point(unit(3, eq(p * q * r, 1)))) == Point{1, 1, 1});
}

TEST_CASE("linear constraints are decided without a solver") {
  const Formula pairs = le(1, p + q) & le(1, q + r) & le(1, p + r);
  CHECK(without_solver().is_empty(unit(3, pairs & lt(2 * (p + q + r), 3))));
  CHECK(fractions_of(without_solver().find_point(unit(3, eq(7 * p, 1 + q) & eq(3 * q, 1 + r) & eq(5 * r, 1)))) ==
        Point{fraction(1, 5), fraction(2, 5), fraction(1, 5)});
}

TEST_CASE("a tight threshold has an irrational witness") {
  const Polynomial hump = 4 * p * p * (1 - p * p);
  CHECK(without_solver().is_empty(unit(1, lt(1, hump))));
  const auto point = without_solver().find_point(unit(1, le(1, hump)));
  REQUIRE(point);
  CHECK(sign_at(2 * p * p - 1, *point) == 0);

  const Polynomial steep = 4 * p.pow(60) * (1 - p.pow(60));
  CHECK(without_solver().is_empty(unit(1, lt(1, steep))));
  CHECK_FALSE(without_solver().is_empty(unit(1, le(1, steep))));
}

TEST_CASE("curves that touch at an irrational point are told from curves that miss") {
  const Formula disc = le(p * p + q * q, 1);
  const auto point = without_solver().find_point(unit(2, disc & le(1, 2 * p * q)));
  REQUIRE(point);
  CHECK(sign_at(2 * q * q - 1, *point) == 0);
  CHECK(without_solver().is_empty(unit(2, disc & lt(1, 2 * p * q))));
  CHECK(without_solver().is_empty(unit(2, disc & le(1, 2 * p * q) & lt(p, q))));
  CHECK_FALSE(without_solver().is_empty(unit(2, le((2 * p * p - 1).pow(2) + (3 * q * q - 1).pow(2), 0))));
}

TEST_CASE("the crossing of two curves is found where its coordinates have a high degree") {
  // The first rises from the left border to the right one, and the second from the bottom to the top.
  const Polynomial first = 5 * q + q.pow(3) * p - 1 - 2 * p.pow(3) - p * p * q * q;
  const Polynomial second = 7 * p + p.pow(3) * q * q - 2 - 3 * q.pow(3) - p * p * q;
  const RealSet crossing = unit(2, le(0, first) & le(0, second) & le(first + second, 0));
  CHECK(without_solver().find_point(crossing));
  CHECK(without_solver().is_empty(crossing & lt(first + 2 * second, 0)));
}

TEST_CASE("a polynomial of high degree is bounded without a solver") {
  // The first term peaks at 1 where p + q = 1. The second is at most 1/100, and 3/400 in the centre.
  const Polynomial bump = ((p + q) * (2 - p - q)).pow(15) + fraction(1, 25) * p * q * (1 - p * q);
  CHECK(without_solver().is_empty(unit(2, le(fraction(102, 100), bump))));
  CHECK_FALSE(without_solver().is_empty(unit(2, le(fraction(1007, 1000), bump) & lt(p, q))));
}

TEST_CASE("a witness has short fractions wherever there is room") {
  const Decider decider = without_solver();
  CHECK(fractions_of(decider.find_point(unit(1, lt(49, 100 * p * p) & lt(100 * p * p, 52)))) == Point{fraction(5, 7)});
  const Polynomial small_disc = (17 * p - 5).pow(2) + (19 * q - 7).pow(2);
  const Point inner = fractions_of(decider.find_point(unit(2, eq(2 * p * p, 1) | le(100 * small_disc, 1))));
  CHECK(inner[0].get_den() <= 50);
  CHECK(inner[1].get_den() <= 50);
}

TEST_CASE("the solver has the last word, and is not trusted") {
  CHECK(with_z3().is_empty(beyond_the_sphere()));
  CHECK_THROWS_WITH(without_solver().is_empty(beyond_the_sphere()), "no solver");
  CHECK_THROWS_AS(answering({Solution::Status::Satisfiable, real_point({1, 1, 1})}).is_empty(beyond_the_sphere()),
                  InternalError);
}

TEST_CASE("simplification drops what the context already says") {
  const Decider decider = without_solver();
  const RealSet open = unit(2, lt(0, p * q * (1 - p) * (1 - q)));
  CHECK(decider.simplify(le(0, p * p * (1 - q) * (9 * p + 8 * q - 8)), open) == le(8, 9 * p + 8 * q));
  CHECK(decider.simplify(le(1, 2 * p) & le(1, 3 * p) & le(0, q), open) == le(1, 2 * p));
  CHECK(decider.simplify(lt(p, q) | (lt(2 * p, 1) & lt(3, 4 * p)), open) == lt(p, q));
  CHECK(decider.simplify(lt(0, (1 - p - q) * (p - q)), open & lt(p + q, 1)) == lt(q, p));
  CHECK(decider.simplify(le(0, (2 * p - 1) * (3 * p - 1)), open & le(2, 5 * p)) == le(1, 2 * p));
  CHECK(decider.simplify((lt(2 * p, 1) & lt(0, q)) | (lt(2 * p, 1) & eq(q, 0)), unit(2)) == lt(2 * p, 1));
  CHECK(decider.simplify(le(p, 0), unit(2)) == eq(p, 0));
  CHECK(decider.simplify(lt(0, p * p), unit(2)) == lt(0, p));
}

TEST_CASE("a stopped job decides nothing, and simplifies nothing") {
  Monitor::Settings settings;
  settings.seconds = 0;
  const Decider decider = without_solver().under(Monitor(settings));
  while (!decider.monitor().stopped()) continue;
  const Formula formula = lt(1, 4 * p * (1 - p));
  CHECK_THROWS_AS(decider.is_empty(unit(1, formula)), Undecided);
  CHECK(decider.simplify(formula, unit(1)) == formula);
}

TEST_CASE("bounds on one variable shrink the box") {
  const RealSet set = unit(2) & (lt(1, 3 * p) & le(2 * q, 1) & le(p, 2 * q));
  CHECK(set.box == Box{{fraction(1, 3), 1}, {0, fraction(1, 2)}});
  CHECK_FALSE(set.contains({fraction(1, 3), fraction(1, 2)}));
  CHECK(set.contains({1, fraction(1, 2)}));
  CHECK((set & le(1, q)).condition.is_false());
}

TEST_CASE("samples are distinct points of the set") {
  const RealSet triangle = unit(2, le(p + q, 1));
  const std::vector<Point> samples = sample_points(triangle, 40);
  CHECK(std::set(samples.begin(), samples.end()).size() == 40);
  CHECK(std::ranges::all_of(samples, [&](const Point& point) { return triangle.contains(point); }));
  CHECK(samples.front() == Point(2, fraction(1, 2)));
  CHECK(sample_points(unit(0), 5).size() == 1);
}

}  // namespace
}  // namespace parapet
