#include "nra/projection.h"

#include <catch2/catch.hpp>
#include <random>

namespace parapet::nra {
namespace {

const Polynomial x = Polynomial::variable(0);
const Polynomial y = Polynomial::variable(1);
const Polynomial z = Polynomial::variable(2);

Formula positive(const Polynomial& polynomial) { return Formula::atom(polynomial, Relation::Greater); }
Formula zero(const Polynomial& polynomial) { return Formula::atom(polynomial, Relation::Equal); }
RealSet in_cube(std::size_t dimension, const Formula& condition) { return {Box(dimension, {0, 1}), condition}; }
Decider decider() { return {make_solver(Backend::Z3), Monitor()}; }

bool is_projection(const RealSet& set, const std::vector<Variable>& hidden, const Formula& expected) {
  const Projection projection = projection_of(set, hidden, decider());
  const Formula differs = (projection.inner & !expected) | ((!projection.inner) & expected);
  return projection.is_exact() && decider().is_empty({set.box, differs});
}

Formula random_atom(std::mt19937& random, std::size_t dimension, unsigned degree) {
  Polynomial sum = static_cast<long>(random() % 5) - 2;
  for (int term = 0; term < 3; ++term) {
    Polynomial product = static_cast<long>(random() % 7) - 3;
    for (unsigned i = random() % degree; i < degree; ++i)
      product = product * Polynomial::variable(random() % dimension);
    sum = sum + product;
  }
  return Formula::atom(sum, static_cast<Relation>(random() % 6));
}

TEST_CASE("projections of known shapes") {
  CHECK(is_projection(in_cube(2, positive(x * y - fraction(1, 3))), {1}, positive(3 * x - 1)));
  CHECK(is_projection(in_cube(2, positive(y) & !positive(y - x)), {1}, positive(x)));
  CHECK(is_projection(in_cube(2, zero(y * y * y - y + x)), {1}, !positive(27 * x * x - 4)));
  CHECK(is_projection(in_cube(3, positive(z - x) & positive(y - z)), {2}, positive(y - x)));
  CHECK(is_projection(in_cube(3, !positive(y * y + z * z - 1) & positive(y + z - 2 * x)), {1, 2},
                      positive(1 - 2 * x * x)));
}

TEST_CASE("a set with an open end of its box is searched to an end") {
  // On the unit sphere, x+y+z is at most the root of 3.
  const RealSet set = in_cube(3, positive(x) & zero(x * x + y * y + z * z - 1) & positive((x + y + z).pow(2) - 3));
  CHECK(decider().is_empty(set));
}

TEST_CASE("a projection holds just where the line through a point meets the set") {
  std::mt19937 random(GENERATE(range(0U, 60U)));
  const std::size_t dimension = 2 + random() % 2;
  const unsigned degree = dimension == 2 ? 3 : 1;
  const auto atom = [&] { return random_atom(random, dimension, degree); };
  const RealSet set = in_cube(dimension, atom() & (atom() | atom()));
  const Variable hidden = dimension - 1;
  const Projection projection = projection_of(set, {hidden}, decider());
  CAPTURE(set.condition.to_string(std::vector<std::string>{"x", "y", "z"}));
  REQUIRE(projection.is_exact());
  for (int round = 0; round < 30; ++round) {
    RealSet line = set;
    Point point(dimension);
    for (Variable i = 0; i < hidden; ++i)
      line.box[i].lower = line.box[i].upper = point[i] = fraction(random() % 13, 12);
    REQUIRE(projection.inner.holds_at(point) == !decider().is_empty(line));
  }
}

}  // namespace
}  // namespace parapet::nra
