// Borders as rounded roots, and as boxes where they are too long to read.
#include <catch2/catch.hpp>
#include <random>

#include "language/question.h"
#include "report/boxes_around.h"
#include "report/text.h"
#include "report/where_text.h"
#include "results.h"

using namespace parapet;
using namespace parapet::report;
using namespace parapet::report::samples;

namespace {

std::string written(const std::string& where, std::vector<Parameter> parameters) {
  const Result result = result_of(Synthesis{{}, 1, true}, std::move(parameters));
  return joined(WhereWriter(result)(where), " ");
}

bool is_true_at(std::string formula, const std::vector<Parameter>& parameters, const Point& point) {
  std::erase(formula, '~');
  return evaluate(parse_expression(formula, declarations_of(parameters)), {.parameters = point.data()}).value() != 0;
}

}  // namespace

TEST_CASE("a border in one probability is a root that is rounded towards the inside") {
  CHECK(written("2*p*p<=1", {real("p")}) == "p<=~0.7071");
  CHECK(written("2*p*p>1", {real("p")}) == "p>=~0.7072");
  CHECK(written("2*p*p=1", {real("p")}) == "p=~0.7071");
  CHECK(written("4*p*p<1", {real("p")}) == "p<0.5");
  CHECK(written("p*(1-p)>1/5", {real("p")}) == "~0.2764<=p<=~0.7236");
  CHECK(written("p*p<=2/1000000000000000000", {real("p")}) == "p<=~1.414e-9");
}

TEST_CASE("a border close to 1, or to another, gets the digits that show the gap") {
  CHECK(written("(1-p)*(1-p)<=2/1000000000000", {real("p")}) == "p>=~0.999998586");
  CHECK(written("(p-1/2)*(p-1/2)<2/1000000000000", {real("p")}) == "~0.499998586<=p<=~0.500001414");
}

TEST_CASE("integers whose borders round alike share a row") {
  CHECK(written("(D=1 & p*p<=1/2) | (D=2 & p*p<=500001/1000000) | (D=3 & p*p<=1/3)",
                {real("p"), integer("D", "1", "4")}) == "(D<=2 & p<=~0.7071) | (D=3 & p<=~0.5773)");
}

TEST_CASE("a rounded condition implies the exact one, and loses only what is close to a border") {
  std::mt19937 random(11);
  const std::vector<Parameter> parameters{real("p"), integer("D", "0", "3")};
  const auto comparison = [&] {
    const auto root = [&] { return "(p*p-" + std::to_string(random() % 97 + 1) + "/101)"; };
    const std::string product = root() + "*" + root();
    return product + std::array{"<0", "<=0", ">0", ">=0"}.at(random() % 4);
  };
  for (int round = 0; round < 30; ++round) {
    const std::string where =
        joined({"(D<=1 & ", comparison(), ") | (D>=1 & ", comparison(), " & ", comparison(), ")"}, "");
    const Result result = result_of(Synthesis{}, parameters);
    const std::string rounded = Borders(result).rounded(read_condition(where, parameters), 2).value();
    INFO(where << " became " << rounded);
    int lost = 0;
    for (long i = 0; i < 200; ++i) {
      const Point point{fraction(2 * i + 1, 400), i % 4};
      const bool truth = is_true_at(where, parameters, point);
      const bool shown = is_true_at(rounded, parameters, point);
      REQUIRE((truth || !shown));
      lost += truth && !shown ? 1 : 0;
    }
    CHECK(lost <= 8);
  }
}

TEST_CASE("a border in two probabilities that is too long to read is given by a box inside and a box around") {
  const std::vector<Parameter> parameters{real("p"), real("q")};
  const std::string disc = "p*p+q*q<=1/4+1/1" + std::string(120, '0');
  CHECK_THAT(written(disc, parameters), Catch::StartsWith("too long to read"));
  const auto [inner, outer] = boxes_around(read_condition(disc, parameters), result_of(Synthesis{}, parameters));
  for (long i = 0; i < 41L * 41; ++i) {
    const Point point{fraction(i / 41, 40), fraction(i % 41, 40)};
    const bool is_inside = point[0] * point[0] + point[1] * point[1] <= fraction(1, 4);
    REQUIRE(is_true_at(is_inside ? outer : "!(" + inner + ")", parameters, point));
  }
  CHECK(is_true_at(inner, parameters, {fraction(1, 10), fraction(1, 10)}));
  CHECK(!is_true_at(outer, parameters, {fraction(51, 100), 0}));
}

TEST_CASE("numbers are echoed as people write them") {
  CHECK(echoed("1/1000000000000") == "1e-12");
  CHECK(echoed("1/4") == "0.25");
  CHECK(echoed("1/3") == "1/3");
  CHECK(briefly(1 - fraction(1, 3000000000), 3) == "1 - ~3.33e-10");
}

TEST_CASE("pieces that round alike are merged") {
  Value value;
  for (long d = 0; d < 30; ++d) {
    const Rational tiny = power(Rational(10), -40) * d;
    value.pieces.push_back(
        piece("D=" + std::to_string(d), to_string(fraction(d < 10 ? 1 : 2, 3) + tiny + power(Rational(10), -41))));
  }
  CHECK_THAT(to_text({result_of(value, {integer("D", "0", "29")})}),
             Catch::StartsWith("~ 0.3333333333  where D<=9\n~ 0.6666666667  where D>=10\n30 pieces, merged"));
}
