#include "report/plot.h"

#include <catch2/catch.hpp>
#include <random>

#include "results.h"

using namespace parapet;
using namespace parapet::report;
using namespace parapet::report::samples;
using Catch::Contains;

namespace {

Result split_by(const std::string& holds, std::vector<Parameter> parameters, const std::string& region = "true") {
  const Synthesis cells{{{holds, Verdict::Holds}, {"!(" + holds + ")", Verdict::Fails}}, 1, true};
  return result_of(cells, std::move(parameters), region);
}

/// How many pixels of the map of `result` differ from what `expected` says of their coordinates.
std::size_t wrong_pixels(const Result& result, const std::function<Shade(const Rational&, const Rational&)>& expected) {
  const Chart chart = chart_of({result}, Scope::EachValuation);
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < chart.panels[0].samples.size(); ++i) {
    const Shade shade = expected(chart.axes[0].stops[i % chart.columns()], chart.axes[1].stops[i / chart.columns()]);
    wrong += chart.panels[0].samples[i].shade == shade ? 0 : 1;
  }
  return wrong;
}

std::vector<std::string> labels_of(const std::vector<Tick>& ticks) {
  std::vector<std::string> labels;
  labels.reserve(ticks.size());
  for (const Tick& tick : ticks) labels.push_back(tick.label);
  return labels;
}

std::vector<std::string> axis_labels(const Parameter& parameter, const std::string& holds = "true") {
  const auto axes = choose_axes({split_by(holds, {parameter})}, Scope::EachValuation);
  return labels_of(AxisScale(axes[0]).ticks());
}

Result function_of(const Parameter& parameter, const std::string& formula) {
  return result_of(Value{{piece("true", formula)}, {}}, {parameter});
}

}  // namespace

TEST_CASE("a map is exact at each pixel, also on a curved boundary and outside the region") {
  const Result result = split_by("p*p+pow(q,2)<1/4 | p=3/4", {real("p"), real("q")}, "p+q<=1");
  CHECK(wrong_pixels(result, [](const Rational& p, const Rational& q) {
          if (p + q > 1) return Shade::Outside;
          return p * p + q * q < fraction(1, 4) || p == fraction(3, 4) ? Shade::Holds : Shade::Fails;
        }) == 0);
}

TEST_CASE("a map of many random boxes agrees with brute force") {
  std::mt19937 random(7);
  std::vector<std::array<long, 2>> corners;
  std::vector<std::string> boxes;
  for (int i = 0; i < 200; ++i) {
    const auto [a, b] =
        corners.emplace_back(std::array{static_cast<long>(random() % 60), static_cast<long>(random() % 60)});
    boxes.push_back("(a>=" + std::to_string(a) + " & a<" + std::to_string(a + 3) + " & b>" + std::to_string(b) +
                    " & b<=" + std::to_string(b + 2) + ")");
  }
  const Result result = split_by(joined(boxes, " | "), {integer("a", "0", "60"), integer("b", "0", "60")});
  CHECK(wrong_pixels(result, [&](const Rational& a, const Rational& b) {
          const auto covers = [&](const auto& c) { return a >= c[0] && a < c[0] + 3 && b > c[1] && b <= c[1] + 2; };
          return std::any_of(corners.begin(), corners.end(), covers) ? Shade::Holds : Shade::Fails;
        }) == 0);
}

TEST_CASE("a curve is right where floats cancel") {
  const Chart chart =
      chart_of({function_of(real("p"), "(p+pow(10,20))*(1-p)-pow(10,20)+pow(10,20)*p")}, Scope::EachValuation);
  for (std::size_t i = 0; i < chart.columns(); ++i) {
    const double p = chart.axes[0].stops[i].get_d();
    REQUIRE(chart.panels[0].samples[i].bounds.value_or(Enclosure{-1, -1}).lower == Approx(p * (1 - p)));
  }
}

TEST_CASE("ticks are round, and whole on an integer axis") {
  using Labels = std::vector<std::string>;
  CHECK(axis_labels(real("p", "1/7", "1/2")) == Labels{"0.15", "0.2", "0.25", "0.3", "0.35", "0.4", "0.45", "0.5"});
  CHECK(axis_labels(integer("D", "3", "5")) == Labels{"3", "4", "5"});
  CHECK(axis_labels(integer("D", "0", "3000000000000")) ==
        Labels{"0", "5e11", "1e12", "1.5e12", "2e12", "2.5e12", "3e12"});
}

TEST_CASE("an axis with no upper end goes beyond the last change") {
  const auto axes = choose_axes({split_by("T>=90", {integer("T", "0", "")})}, Scope::EachValuation);
  CHECK(axes[0].stops.back() > 100);
  CHECK(AxisScale(axes[0]).label() == "T (no upper end)");
}

TEST_CASE("values that span many powers of ten get a logarithmic scale") {
  const ValueScale scale(chart_of({function_of(integer("N", "1", "6"), "pow(1/10,N)")}, Scope::EachValuation));
  CHECK(labels_of(scale.ticks()) == std::vector<std::string>{"1e-6", "1e-5", "1e-4", "1e-3", "0.01", "0.1"});
  CHECK(scale.position(0.001) == Approx(0.6));
}

TEST_CASE("whole numbers are drawn as dots, and reals as a line") {
  const auto dots = [](const Parameter& parameter) {
    const std::string svg = to_svg({function_of(parameter, "n/8")}, Scope::EachValuation);
    std::size_t count = 0;
    for (std::size_t at = svg.find("<circle"); at != std::string::npos; at = svg.find("<circle", at + 1)) ++count;
    return count;
  };
  CHECK(dots(integer("n", "1", "8")) == 8);
  CHECK(dots(real("n")) == 0);
}

TEST_CASE("a counterexample does not colour the rest of the region") {
  const Check check{Verdict::Fails, Witness{{"p", number("1/2")}}, number("1/4"), ""};
  const Chart chart = chart_of({result_of(check, {real("p")})}, Scope::WholeRegion);
  CHECK(chart.panels[0].shades == std::set{Shade::Region});
  CHECK(chart.panels[0].witnesses == std::vector<Point>{{fraction(1, 2)}});
}

TEST_CASE("with more than two axes, the message says which to fix") {
  const Result three = split_by("true", {real("p"), real("q"), integer("D", "1", "5"), integer("E", "2", "2")});
  CHECK_THROWS_WITH(to_svg({three}, Scope::EachValuation), Contains("fix 1 of p, q, D with --const"));
  CHECK_THROWS_WITH(to_svg({fixed_value("1/2")}, Scope::EachValuation), Contains("nothing varies"));
}

TEST_CASE("a picture names the constants that are fixed, and not the swept one") {
  const std::vector<Result> sweep{fixed_value("1/2", {{"N", "2"}, {"T", "1"}}),
                                  fixed_value("1", {{"N", "2"}, {"T", "2"}})};
  CHECK_THAT(to_svg(sweep, Scope::EachValuation), Contains(">N=2</text>"));
}

TEST_CASE("a range that spans decades gives each the same room") {
  const auto axes =
      choose_axes({split_by("true", {real("p", "1/1000000000000", "1/100000000")})}, Scope::EachValuation);
  const AxisScale scale(axes[0]);
  CHECK(labels_of(scale.ticks()) == std::vector<std::string>{"1e-12", "1e-11", "1e-10", "1e-9", "1e-8"});
  CHECK(scale.position(power(Rational(10), -11)) == Approx(0.25));
  CHECK(scale.label() == "p (logarithmic)");
}

TEST_CASE("a border close to 0 does not hide in the first pixel") {
  const Result result = split_by("p<=3/1000000000", {real("p")});
  const Chart chart = chart_of({result}, Scope::EachValuation);
  CHECK(chart.axes[0].stops.front() == 0);
  CHECK(AxisScale(chart.axes[0]).position(fraction(3, 1000000000)) > 0.2);
  CHECK(!choose_axes({split_by("p<=1/3", {real("p")})}, Scope::EachValuation)[0].is_logarithmic);
}

TEST_CASE("the legend tells witnesses from cells") {
  const Synthesis cells{{{"true", Verdict::Holds, Witness{{"p", number("1/2")}}}}, 1, true};
  CHECK_THAT(to_svg({result_of(cells, {real("p")})}, Scope::EachValuation),
             Contains(">areas<") && Contains(">single valuations<") && Contains(">witness: one in each cell<"));
}
