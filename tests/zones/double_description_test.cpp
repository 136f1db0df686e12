// Polyhedra are compared with isl. A rational polyhedron is known by the whole points of the cone over it, where a
// strict constraint is one with a gap of 1. So isl's exact reasoning about whole points can judge it.
#include "zones/double_description.h"

#include <isl/set.h>

#include <catch2/catch.hpp>
#include <list>
#include <random>

using namespace parapet;
using polyhedral::LinearConstraint;
using polyhedral::Row;

namespace {

using Numbers = std::vector<std::int64_t>;

class PolyhedronTrial {
 public:
  explicit PolyhedronTrial(unsigned seed) : random_(seed), width_(3 + seed % 3) {}

  std::size_t width() const { return width_; }
  int pick(int least, int most) { return std::uniform_int_distribution(least, most)(random_); }

  Row row(int least, int most) {
    Numbers& numbers = rows_.emplace_back(width_);
    for (std::int64_t& entry : numbers) entry = pick(0, 2) == 0 ? 0 : pick(least, most);
    return numbers;
  }

  /// A random polyhedron, and the constraints that it was made of. Empty ones are checked, and passed over.
  std::pair<polyhedral::Polyhedron, std::string> polyhedron() {
    while (true) {
      std::vector<LinearConstraint> constraints(pick(1, 5));
      for (LinearConstraint& one : constraints) {
        one = {row(-2, 2), pick(0, 7) == 0 ? Relation::Equal : pick(0, 1) == 0 ? Relation::Greater : Relation::AtLeast};
      }
      polyhedral::Polyhedron result{Numbers(width_ - 1)};
      const std::string meant = text(result.constraints()) + " and " + text(constraints);
      const bool has_points = result.constrain(constraints);
      REQUIRE(has_points == is_satisfiable(meant));
      if (has_points) return {result, meant};
    }
  }

  static std::string text(const std::vector<LinearConstraint>& constraints) {
    std::string all = "x0 > 0";
    for (const auto& [row, relation] : constraints) {
      all += " and 0";
      for (std::size_t i = 0; i < row.size(); ++i) all += " + " + std::to_string(row[i]) + "*x" + std::to_string(i);
      all += symbol(relation) + std::string("0");
    }
    return "(" + all + ")";
  }

  /// Besides the coordinates, it may speak of `k` and `m`.
  bool is_satisfiable(const std::string& condition) const {
    std::string variables = "k, m";
    for (std::size_t i = 0; i < width_; ++i) variables += ", x" + std::to_string(i);
    isl_set* set = isl_set_read_from_str(context_.get(), ("{ [" + variables + "] : " + condition + " }").c_str());
    const isl_bool is_empty = isl_set_is_empty(set);
    isl_set_free(set);
    REQUIRE(is_empty != isl_bool_error);
    return is_empty == isl_bool_false;
  }

  /// Whether `condition` holds at `point` less `m` times `direction`, for some rational `m` that meets `range`.
  bool holds_behind(const std::string& condition, Row point, Row direction, const std::string& range) const {
    std::string all = condition + " and k > 0 and " + range;
    for (std::size_t i = 0; i < width_; ++i) {
      all += " and x" + std::to_string(i) + " = " + std::to_string(point[i]) + "*k + " + std::to_string(-direction[i]) +
             "*m";
    }
    return is_satisfiable(all);
  }

  /// A sum of generators: it lies inside a face, which may be one that is taken out. Some are moved off the closure.
  Numbers point_near(const polyhedral::Polyhedron& shape) {
    Numbers point(width_);
    for (int more = pick(0, 2); more > 0 || point[0] == 0; --more) {
      const Row generator = shape.generator(pick(0, static_cast<int>(shape.generator_count()) - 1));
      for (std::size_t i = 0; i < width_; ++i) point[i] += generator[i];
    }
    if (pick(0, 3) == 0) ++point[pick(0, static_cast<int>(width_) - 1)];
    return point;
  }

 private:
  std::mt19937 random_;
  std::size_t width_;
  std::list<Numbers> rows_;
  std::unique_ptr<isl_ctx, decltype(&isl_ctx_free)> context_{isl_ctx_alloc(), isl_ctx_free};
};

/// The generators must be those that the constraints give when they are added afresh.
void check_generators(const polyhedral::Polyhedron& shape) {
  polyhedral::Polyhedron afresh{Numbers(shape.width() - 1)};
  REQUIRE(afresh.constrain(shape.constraints()));
  CHECK(afresh.hash() == shape.hash());
  CHECK(afresh.constraint_count() == shape.constraint_count());
  CHECK(afresh.includes(shape));
  CHECK(shape.includes(afresh));
}

}  // namespace

TEST_CASE("emptiness, inclusion and the reduced constraints of polyhedra agree with isl") {
  PolyhedronTrial t(GENERATE(range(0U, 150U)));
  const auto [a, in_a] = t.polyhedron();
  const auto [b, in_b] = t.polyhedron();
  CHECK_FALSE(t.is_satisfiable(t.text(a.constraints()) + " and not (" + in_a + ")"));
  CHECK_FALSE(t.is_satisfiable(in_a + " and not " + t.text(a.constraints())));
  CHECK(b.includes(a) == !t.is_satisfiable(in_a + " and not (" + in_b + ")"));
  CHECK(a.excludes(b.constraint(0)) == !t.is_satisfiable(in_a + " and " + t.text({b.constraint(0)})));
  CHECK(a.contains(a.inner_point()));
  check_generators(a);
}

TEST_CASE("a polyhedron that is swept along a ray or an axis agrees with isl, also on its strict faces") {
  PolyhedronTrial t(GENERATE(range(0U, 150U)));
  const auto [before, meant] = t.polyhedron();
  const Row random = t.row(1, 2);
  Numbers direction(random.begin(), random.end());
  direction[0] = 0;
  direction[1] = 1;
  Numbers axis(t.width());
  const std::size_t entry = t.pick(1, static_cast<int>(t.width()) - 1);
  axis[entry] = 1;
  polyhedral::Polyhedron swept = before;
  swept.add_ray(direction);
  polyhedral::Polyhedron released = before;
  released.release(entry);
  check_generators(swept);
  check_generators(released);
  for (int sample = 0; sample < 6; ++sample) {
    const Numbers first = t.point_near(swept);
    CHECK(swept.contains(first) == t.holds_behind(meant, first, direction, "m >= 0"));
    const Numbers second = t.point_near(released);
    CHECK(released.contains(second) == t.holds_behind(meant, second, axis, "k > 0"));
  }
}

TEST_CASE("a vertex beyond machine integers is refused, not wrapped") {
  constexpr std::int64_t kLarge = (std::int64_t{1} << 40U) + 1;
  polyhedral::Polyhedron shape{Numbers(2)};
  REQUIRE(shape.constrain({Numbers{kLarge, -1, 0}}));
  CHECK_THROWS_AS(shape.constrain({Numbers{1, kLarge, -1}}), polyhedral::TooComplex);
}
