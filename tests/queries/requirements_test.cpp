// Several thresholds at once, optima subject to them, fronts, and ranges that span decades.
#include "asking.h"
#include "support/text.h"

namespace parapet::asking {
namespace {

constexpr auto kLeast = OptimizeOptions::Direction::Minimize;
constexpr auto kGreatest = OptimizeOptions::Direction::Maximize;

Verdict verdict_in_map(const Result& result, const Values& values) {
  std::vector<Cell> cells = answer_of<Synthesis>(result).cells;
  std::erase_if(cells, [&](const Cell& cell) { return formula_at(result, cell.where, values) == 0; });
  REQUIRE(cells.size() == 1);
  return cells.front().verdict;
}

Front ping_front(const ParetoOptions& options, const std::string& region, const std::string& constants = "") {
  const ParetoResult result =
      pareto(Model::from_text(kPing), {.constants = constants, .region = region}, options).at(0);
  REQUIRE(std::holds_alternative<Front>(result.answer));
  return std::get<Front>(result.answer);
}

Rational exactly(const Number& number) { return parse_rational(number.exact).value(); }

TEST_CASE("a requirement is judged valuation by valuation") {
  const Model model = Model::from_text(kPing);
  const std::string either = "P>=1/2 [ F<=2 heard ] | Pmin<=1/2 [ F<=2 heard ]";
  CHECK(answer_of<Check>(check(model, request(either, "", "W=2")).at(0)).verdict == Verdict::Holds);

  // Neither holds for all p, but one of them does for each.
  Request robust = request(either, "1<=W<=2");
  robust.forall = {"p"};
  CHECK(verdict_in_map(synth(model, robust).at(0), {{"W", 2}}) == Verdict::Holds);

  const Check both = answer_of<Check>(
      check(model, request("P>=3/4 [ F<=4 heard ] & !P>1/2 [ F<=2 heard ]", "", "W=2"), Quantifier::Some).at(0));
  CHECK(values_of(both.witness.value()).at("p") == fraction(1, 2));
  REQUIRE(both.parts.size() == 2);
  CHECK(both.parts[0].value->exact == "3/4");
  CHECK(both.parts[1].verdict == Verdict::Fails);
}

TEST_CASE("a requirement is ill-formed wherever a part is, though another settles it") {
  // The first part is decided at the start, so it never meets the timelock at W=0.
  const Result result = synth(Model::from_text(kPing), request("P>=1 [ F !heard ] | P>=1 [ F heard ]", "W<=2")).at(0);
  CHECK(verdict_in_map(result, {{"W", 0}, {"p", fraction(1, 2)}}) == Verdict::IllFormed);
  CHECK(verdict_in_map(result, {{"W", 1}, {"p", 0}}) == Verdict::Holds);
}

TEST_CASE("one part settles an unbounded region on which the other has no end") {
  const Result result =
      synth(Model::from_text(kPing), request("P>=1/2 [ F<=T heard ] & P<=0 [ F<=T heard ]", "T>=0, p>0", "W=1")).at(0);
  CHECK(answer_of<Synthesis>(result).finished);
  CHECK(verdict_in_map(result, {{"T", 1000}, {"p", fraction(1, 1000)}}) == Verdict::Fails);
}

TEST_CASE("a witness of several thresholds is found on a face, between the ends of a clock parameter") {
  // Only p=1 makes a ping certain, and it may come as late as W.
  const Request asked = request("P>=1 [ F<=4 heard ] & !P>=1 [ F<=3 heard ]", "1<=W<=9");
  const Check found = answer_of<Check>(check(Model::from_text(kPing), asked, Quantifier::Some).at(0));
  CHECK(values_of(found.witness.value()) == Values{{"p", 1}, {"W", 4}});
}

TEST_CASE("a witness of several thresholds is found among many probabilities") {
  std::string text = "dtmc\n";
  std::string commands;
  for (int i = 0; i < 12; ++i) {
    const std::string p = "p" + std::to_string(i);
    text += "const double " + p + ";\n";
    commands += joined({"[] s=", std::to_string(i), " -> ", p, " : (s'=s+1) + 1-", p, " : (s'=13);\n"}, "");
  }
  const Model model = Model::from_text(text + "module chain s : [0..13];\n" + commands + "endmodule");
  const Check found =
      answer_of<Check>(check(model, request("P>=0.3 [ F s=12 ] & P<=0.35 [ F s=6 ]"), Quantifier::Some).at(0));
  REQUIRE(found.verdict == Verdict::Holds);
  Rational product = 1;
  for (int i = 0; i < 12; ++i) {
    product *= values_of(*found.witness).at("p" + std::to_string(i));
    if (i == 5) CHECK(product <= fraction(35, 100));
  }
  CHECK(product >= fraction(3, 10));
}

TEST_CASE("an optimum is subject to requirements") {
  const Model model = Model::from_text(kPing);
  const Request asked = request("Pmin=? [ F<=6 heard ]", "2<=W<=6");
  const Optimum best = answer_of<Optimum>(optimize(model, asked, {.subject_to = {"P<=1/3 [ F<=1 heard ]"}}).at(0));
  CHECK(exactly(best.value.value()) == heard_after(3, fraction(1, 3)));
  CHECK(values_of(*best.witness) == Values{{"W", 2}, {"p", fraction(1, 3)}});
  const OptimizeOptions impossible{.subject_to = {"P<=1/3 [ F<=1 heard ]", "P>=0.9 [ F<=6 heard ]"}};
  CHECK(answer_of<Optimum>(optimize(model, asked, impossible).at(0)).verdict == Verdict::Fails);
  CHECK_THAT(refusal_of(optimize(model, asked, {.subject_to = {"Pmax=? [ F heard ]"}})),
             Catch::Contains("--subject-to needs"));
}

TEST_CASE("a finite front has each pair that nothing beats") {
  const Front front = ping_front({{{{kGreatest, "W"}, {kGreatest, "Pmin=? [ F<=12 heard ]"}}}}, "1<=W<=20", "p=1/3");
  const std::vector<long> periods{1, 2, 3, 4, 6, 12, 20};
  REQUIRE(front.points.size() == periods.size());
  for (std::size_t i = 0; i < periods.size(); ++i) {
    CHECK(exactly(front.points[i].values[0]) == periods[i]);
    CHECK(exactly(front.points[i].values[1]) == heard_after(12 / periods[i], fraction(1, 3)));
  }
  CHECK_FALSE(front.tolerance);
}

TEST_CASE("a front that is a curve is sampled as closely as asked") {
  const Front front = ping_front({{{{kLeast, "p"}, {kGreatest, "Pmin=? [ F<=6 heard ]"}}}, {}, "0.1"}, "2<=W<=5");
  Rational last = 0;
  for (const Front::Point& point : front.points) {
    CHECK(exactly(point.values[1]) == heard_after(3, exactly(point.values[0])));
    CHECK(exactly(point.values[0]) - std::exchange(last, exactly(point.values[0])) <= fraction(1, 10));
  }
  CHECK(last == 1);
  CHECK(front.tolerance);
}

TEST_CASE("boxes cover a range of many decades on a logarithmic scale") {
  const Result result = synth(Model::from_text(kPing), request("P<=3e-9 [ F<=3 heard ]", "1e-12<=p<=1e-2", "W=1"),
                              {SynthOptions::Shape::Boxes})
                            .at(0);
  // The border is just above 1e-9, and a hundredth of ten decades is a factor of 1.26.
  CHECK(verdict_in_map(result, {{"p", power(10, -11)}}) == Verdict::Holds);
  CHECK(verdict_in_map(result, {{"p", 7 * power(10, -10)}}) == Verdict::Holds);
  CHECK(verdict_in_map(result, {{"p", 13 * power(10, -10)}}) == Verdict::Fails);
}

TEST_CASE("the greatest rate of a rare event gets five digits, though the region reaches 0") {
  const OptimizeOptions options{kGreatest, "p", ""};
  const Request asked = request("P<=1e-10 [ F<=20 heard ] & P<=1/2 [ F<=3 heard ]", "1<=W<=3");
  const Optimum found = answer_of<Optimum>(optimize(Model::from_text(kPing), asked, options).at(0));
  // The limit solves 1-(1-p)^20 = 1e-10, so it is 5e-12 to eight digits.
  CHECK(exactly(found.lower.value()) >= 49'999 * power(10, -16));
  CHECK(exactly(found.upper.value()) <= 50'001 * power(10, -16));
}

TEST_CASE("what needs one property refuses a requirement") {
  const Model model = Model::from_text(kPing);
  const Request two = request("P>=1/2 [ F heard ] & P<=1/2 [ F<=1 heard ]", "1<=W<=2");
  CHECK_THAT(refusal_of(value(model, two)), Catch::Contains("needs one property"));
  CHECK_THAT(refusal_of(optimize(model, two, {})), Catch::Contains("--objective"));
  CHECK_THROWS_WITH(export_as(model, two, ExportFormat::Smtlib), Catch::Contains("needs one property"));
}

}  // namespace
}  // namespace parapet::asking
