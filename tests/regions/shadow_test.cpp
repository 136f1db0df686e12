#include "regions/shadow.h"

#include <catch2/catch.hpp>
#include <random>

#include "regions/unite.h"
#include "regions/volume.h"

namespace parapet::regions {
namespace {

const Polynomial x = Polynomial::variable(0);
const Polynomial y = Polynomial::variable(1);
const Polynomial z = Polynomial::variable(2);

Formula positive(const Polynomial& polynomial) { return Formula::atom(polynomial, Relation::Greater); }
Formula zero(const Polynomial& polynomial) { return Formula::atom(polynomial, Relation::Equal); }
RealSet in_cube(std::size_t dimension, const Formula& condition) { return {Box(dimension, {0, 1}), condition}; }
Decider decider() { return {make_solver(Backend::Z3), Monitor()}; }

bool is_shadow(const RealSet& set, const std::vector<Variable>& hidden, const Formula& expected) {
  const Shadow shadow = shadow_of(set, hidden, decider());
  const Formula differs = (shadow.inner & !expected) | ((!shadow.inner) & expected);
  return shadow.is_exact() && decider().is_empty({set.box, differs});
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

TEST_CASE("shadows of known shapes") {
  CHECK(is_shadow(in_cube(2, positive(x * y - fraction(1, 3))), {1}, positive(3 * x - 1)));
  CHECK(is_shadow(in_cube(2, positive(y) & !positive(y - x)), {1}, positive(x)));
  CHECK(is_shadow(in_cube(2, zero(y * y * y - y + x)), {1}, !positive(27 * x * x - 4)));
  CHECK(is_shadow(in_cube(3, positive(z - x) & positive(y - z)), {2}, positive(y - x)));
  CHECK(is_shadow(in_cube(3, !positive(y * y + z * z - 1) & positive(y + z - 2 * x)), {1, 2}, positive(1 - 2 * x * x)));
}

TEST_CASE("a set with an open end of its box is searched to an end") {
  // On the unit sphere, x+y+z is at most the root of 3.
  const RealSet set = in_cube(3, positive(x) & zero(x * x + y * y + z * z - 1) & positive((x + y + z).pow(2) - 3));
  CHECK(decider().is_empty(set));
}

TEST_CASE("a shadow holds just where the line through a point meets the set") {
  std::mt19937 random(GENERATE(range(0U, 60U)));
  const std::size_t dimension = 2 + random() % 2;
  const unsigned degree = dimension == 2 ? 3 : 1;
  const auto atom = [&] { return random_atom(random, dimension, degree); };
  const RealSet set = in_cube(dimension, atom() & (atom() | atom()));
  const Variable hidden = dimension - 1;
  const Shadow shadow = shadow_of(set, {hidden}, decider());
  CAPTURE(set.condition.to_string(std::vector<std::string>{"x", "y", "z"}));
  REQUIRE(shadow.is_exact());
  for (int round = 0; round < 30; ++round) {
    RealSet line = set;
    Point point(dimension);
    for (Variable i = 0; i < hidden; ++i)
      line.box[i].lower = line.box[i].upper = point[i] = fraction(random() % 13, 12);
    REQUIRE(shadow.inner.holds_at(point) == !decider().is_empty(line));
  }
}

TEST_CASE("shares are bounded from above, within the flat of a set") {
  const Measure square(in_cube(2, {}), {});
  const double quarter_disc = square.share_of(in_cube(2, positive(1 - x * x - y * y)), 2000, {});
  CHECK(quarter_disc >= M_PI / 4);
  CHECK(quarter_disc < M_PI / 4 + 0.01);
  CHECK(square.share_of(in_cube(2, zero(x - y)), 10, {}) == 0);
  const RealSet diagonal = in_cube(2, zero(x + y - 1));
  CHECK(Measure(diagonal, {}).share_of(diagonal & positive(4 * y - 3), 10, {}) == Approx(0.25));
  CHECK(Measure(in_cube(2, zero(x * x + y * y - 1)), {}).extent() == Measure::Extent::Null);
}

TEST_CASE("united faces keep their exceptions") {
  const RealSet square = in_cube(2, {});
  const RealSet inner = square & positive(x) & positive(1 - x) & positive(2 * y - 1);
  const RealSet left = square & zero(x) & positive(4 * y - 1);
  const Formula united = unite({inner}, {left}, square, decider());
  const Formula plain = inner.formula() | left.formula();
  CHECK(decider().is_empty(square & ((united & !plain) | (plain & !united))));
}

}  // namespace
}  // namespace parapet::regions
