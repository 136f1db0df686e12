#include <catch2/catch.hpp>

#include "regions/unite.h"
#include "regions/volume.h"

namespace parapet::regions::real_sets_test {
namespace {

const Polynomial x = Polynomial::variable(0);
const Polynomial y = Polynomial::variable(1);

Formula positive(const Polynomial& polynomial) { return Formula::atom(polynomial, Relation::Greater); }
Formula zero(const Polynomial& polynomial) { return Formula::atom(polynomial, Relation::Equal); }
RealSet in_cube(std::size_t dimension, const Formula& condition) { return {Box(dimension, {0, 1}), condition}; }
Decider decider() { return {make_solver(Backend::Z3), Monitor()}; }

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
}  // namespace parapet::regions::real_sets_test
