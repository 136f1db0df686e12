#include "pmdp/factorisation.h"

#include <catch2/catch.hpp>

#include "examples.h"

namespace parapet::examples {
namespace {

TEST_CASE("one factorisation gives the solution for any constants, and its arrays serve the next system") {
  std::mt19937 random(3);
  mdp::Factorisation<double> system;
  for (std::uint32_t size = 1; size < 120; size += 7) {
    std::vector<std::vector<std::uint32_t>> rows(size);
    system.clear();
    for (std::vector<std::uint32_t>& row : rows) {
      row.resize(random() % 5);
      for (std::uint32_t& unknown : row) system.add_term(unknown = random() % size, 0.24);
      system.close_row();
    }
    system.factorise({});
    for (int round = 0; round < 2; ++round) {
      std::vector<double> solution(size);
      for (double& number : solution) number = static_cast<double>(random() % 100);
      std::vector<double> numbers = solution;
      for (std::uint32_t i = 0; i < size; ++i) {
        for (const std::uint32_t unknown : rows[i]) numbers[i] -= 0.24 * solution[unknown];
      }
      system.solve(numbers, {});
      for (std::uint32_t i = 0; i < size; ++i) REQUIRE(numbers[i] == Approx(solution[i]).margin(1e-9));
    }
  }
}

TEST_CASE("a cycle that is never left has the least solution 0") {
  mdp::Factorisation<double> system;
  for (const auto& [unknown, weight] : {std::pair{1U, 1.0}, {0U, 1.0}, {0U, 0.5}}) {
    system.add_term(unknown, weight);
    system.close_row();
  }
  system.factorise({});
  std::vector<double> numbers{0, 0, 0.25};
  system.solve(numbers, {});
  CHECK(numbers == std::vector<double>{0, 0, 0.25});
}

}  // namespace
}  // namespace parapet::examples
