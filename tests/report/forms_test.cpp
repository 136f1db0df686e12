#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "report/html.h"
#include "report/json.h"
#include "report/markup.h"
#include "report/notation.h"
#include "report/table.h"
#include "report/text.h"
#include "results.h"

using namespace parapet;
using namespace parapet::report;
using namespace parapet::report::samples;
using Catch::Contains;

namespace {

nlohmann::json first_in_json(const Result& result) {
  return nlohmann::json::parse(to_json({result}, "1.2"))["results"][0];
}

Result refuted() {
  const Witness witness{{"p", number("1/3")}, {"D", number("4")}};
  return result_of(Check{Verdict::Fails, witness, number("7/8"), ""}, {real("p"), integer("D", "0", "9")},
                   "D>=0 & D<=9");
}

}  // namespace

TEST_CASE("decimals are rounded to significant digits at any magnitude") {
  CHECK(decimal(fraction(2, 3), 4) == "0.6667");
  CHECK(decimal(fraction(-1, 8), 10) == "-0.125");
  CHECK(decimal(fraction(9999, 1000), 3) == "10");
  CHECK(decimal(1200, 10) == "1200");
  CHECK(decimal(fraction(1, 100000), 10) == "0.00001");
  CHECK(decimal(power(Rational(2), -2000), 4) == "8.71e-603");
}

TEST_CASE("a share below the whole never reads 100%") {
  CHECK(percent(0.9999999) == "99.99%");
  CHECK(percent(0.99) == "99%");
  CHECK(percent(1) == "100%");
}

TEST_CASE("a decimal is marked as exact only if it is") {
  CHECK(readable(number("7/8")) == "7/8 = 0.875");
  CHECK(readable(number("1/3")) == "1/3 ~ 0.3333333333");
  CHECK(readable(number("1")) == "1");
}

TEST_CASE("a huge fraction just below 1 is short, and does not read as 1") {
  const std::string text = readable(number(to_string(1 - power(Rational(10), -300) / 3)));
  CHECK_THAT(text, Catch::StartsWith("~ 1 - 3.333333333e-301 (a fraction with 301 digits"));
  CHECK(text.size() < 100);
}

TEST_CASE("text has the verdict first, then the witness and its value") {
  CHECK(to_text({refuted()}) == "fails\n  witness: p=1/3, D=4\n  value:   7/8 = 0.875\nregion:  0<=D<=9\n");
}

TEST_CASE("a sweep takes a line for each point, and names only what varies") {
  CHECK(to_text({fixed_value("1/2", {{"N", "2"}, {"T", "1"}}), fixed_value("3/4", {{"N", "2"}, {"T", "2"}})}) ==
        "T=1: 1/2 = 0.5\nT=2: 3/4 = 0.75\n");
}

TEST_CASE("comparisons that share a term are chained, and no others") {
  CHECK(for_people("3<=T & T<=12 & p>0 & p<=1/5") == "3<=T<=12 & 0<p<=0.2");
  CHECK(for_people("CD<=TO & q=1 & CD>=6 & TO<9") == "6<=CD<=TO<9 & q=1");
  CHECK(for_people("(T=3 | (5<=T & T<=9)) & p>=0") == "(T=3 | 5<=T<=9) & p>=0");
  for (const char* same : {"a<=3 & 3<=b", "1<=a | a<=2", "a>=1 & b=0 | a<=2", "!a>=1 & a<=2", "!(a<1 & b<1) & a!=2"}) {
    CHECK(for_people(same) == same);
  }
}

TEST_CASE("a power is written with ^ unless that would change its meaning") {
  CHECK(for_people("1-pow(loss,4)+2*q*q/pow(p2,3)") == "1-loss^4+2*q^2/p2^3");
  for (const char* same : {"-p*p", "1/(-pow(p,3))", "1/p*p", "p*p2", "ap*p", "pow(1-p,3)", "pow(2,T-1)", "pow(p,-1)"}) {
    CHECK(for_people(same) == same);
  }
}

TEST_CASE("a long disjunction has a line for each case") {
  const std::string first = "(D=1 & (p<q/" + std::string(50, '7') + " | p=1))";
  const std::string second = "(D=2 & p<q/" + std::string(50, '9') + ")";
  const Synthesis cells{{{first + " | " + second, Verdict::Holds}}, 1, true};
  CHECK_THAT(to_text({result_of(cells, {real("p"), real("q"), integer("D", "0", "4")})}),
             Contains("  where:   " + first + " |\n           " + second + "\n"));
}

TEST_CASE("an optimum lists the clock valuations that do as well only if there are others") {
  Optimum optimum{Verdict::Holds, number("1"), number("1"), Witness{{"p", number("1/2")}, {"D", number("3")}}};
  const auto text_with = [&](const std::string& where) {
    optimum.where = where;
    return to_text({result_of(optimum, {real("p"), integer("D", "0", "4")})});
  };
  CHECK(text_with("D=3") == "optimum 1\n  witness: p=0.5, D=3\nregion:  true\n");
  CHECK(text_with("D>=3") == "optimum 1\n  witness: p=0.5, D=3\n  as good: D>=3\nregion:  true\n");
}

TEST_CASE("of many cells each takes a line, and the one that is undecided is never left out") {
  Synthesis many{{}, 0.5, false};
  for (int i = 0; i < 100; ++i) many.cells.push_back({"D=" + std::to_string(i), Verdict::Holds});
  many.cells.push_back({"D>=100", Verdict::Unknown, {}, "interrupted"});
  CHECK_THAT(to_text({result_of(many, {integer("D", "0", "199")})}),
             Catch::EndsWith("holds    where D=39\nunknown  where D>=100\n  reason:  interrupted\n"
                             "... (60 more cells; --json and --csv have all)\n"
                             "101 cells, 50% of the region decided; not finished\nregion:  true\n"));
}

TEST_CASE("an irrational coordinate gets only the digits that are certain") {
  CHECK(describe(Root{"2*p*p-1", number("707/1000"), number("177/250")}) ==
        "(about 0.71, the root of 2*p*p-1 between 707/1000 and 177/250)");
}

TEST_CASE("short pieces take a line each") {
  const Value value{{piece("D<=1", "1/2"), piece("D>=2", "p")}, {}};
  CHECK(to_text({result_of(value, {real("p"), integer("D", "0", "4")})}) ==
        "1/2 = 0.5  where D<=1\np          where D>=2\nregion:  true\n");
}

TEST_CASE("a long formula is cut in text and whole in JSON") {
  std::string formula = "p";
  for (int i = 2; i < 500; ++i) formula += "+pow(p," + std::to_string(i) + ")";
  const Result result = result_of(Value{{piece("true", formula)}, {}}, {real("p")});
  CHECK(to_text({result}).size() < 1000);
  CHECK_THAT(to_text({result}), Contains("more characters; --json has all"));
  CHECK(first_in_json(result)["pieces"][0]["value"] == formula);
}

TEST_CASE("JSON tells exact, ill-formed and undecided pieces apart") {
  const Value value{{piece("D=0", "p"),
                     {Piece::Kind::IllFormed, "D=1", "", "", "", "a timelock"},
                     {Piece::Kind::Undecided, "D=2", "", "p/2", "1", "interrupted"}},
                    {}};
  CHECK(first_in_json(result_of(value, {real("p"), integer("D", "0", "2")}))["pieces"] == R"([
    {"where": "D=0", "value": "p"},
    {"where": "D=1", "value": null, "reason": "a timelock"},
    {"where": "D=2", "lower": "p/2", "upper": "1", "reason": "interrupted"}])"_json);
}

TEST_CASE("JSON gives roots and limits in a witness") {
  Optimum optimum{Verdict::Holds, number("1"), number("1")};
  optimum.witness = {{"p", Root{"2*p*p-1", number("7/10"), number("71/100")}}, {"T", Infinity{}}};
  optimum.attained = false;
  const auto json = first_in_json(result_of(optimum, {real("p"), integer("T", "0", "")}));
  CHECK(json["witness"] == R"({"p": {"root_of": "2*p*p-1", "lower": "7/10", "upper": "71/100"}, "T": "inf"})"_json);
}

TEST_CASE("an optimum is called not attained only with a proof") {
  Optimum optimum{Verdict::Holds, number("1"), number("1"), Witness{{"T", Infinity{}}}};
  optimum.attained = false;
  const auto result = [&] { return result_of(optimum, {integer("T", "0", "")}); };
  CHECK(!first_in_json(result()).contains("attained"));
  CHECK_THAT(to_text({result()}) + to_csv({result()}), !Contains("not attained"));
  optimum.proved_unattained = true;
  CHECK(first_in_json(result())["attained"] == false);
  CHECK_THAT(to_text({result()}), Contains("not attained"));
  CHECK_THAT(to_csv({result()}), Contains("not attained"));
}

TEST_CASE("bounds show the digits that they prove, or are rounded outwards") {
  const auto text = [](const std::string& lower, const std::string& upper) {
    return readable(Bounds{{to_string(*parse_rational(lower))}, {to_string(*parse_rational(upper))}});
  };
  CHECK(text("0.33333333333331", "0.33333333333339") == "~ 0.3333333333");
  CHECK(text("0.12345678904999", "0.12345678905001") == "between 0.123456789049 and 0.123456789051");
  CHECK(text("4.49886713e-8", "4.49886942e-8") == "between 4.4988671e-8 and 4.4988695e-8");
  CHECK(text("0", "1e-400") == "between 0 and 1e-400");
  CHECK(text("0.99999999999999", "1") == "between 1 - 1e-14 and 1");
  CHECK(text("0.9999999999999749999999999999", "0.9999999999999750000000000001") == "~ 1 - 2.5e-14");
  CHECK(text("1/4", "1/4") == "1/4 = 0.25");
  const Number third{to_string(Rational(1.0 / 3))};
  CHECK(readable_bound(third, Round::Down) == "0.3333333333");
  CHECK(readable_bound(third, Round::Up) == "0.3333333334");
}

TEST_CASE("a value that is given by bounds is an answer in every form") {
  const Bounds bounds{number("12341/100000"), number("12343/100000")};
  const Result value =
      result_of(Value{{{Piece::Kind::Bounded, "true", "", bounds.lower.exact, bounds.upper.exact}}, {}, bounds});
  const Result check = result_of(Check{.verdict = Verdict::Holds, .bounds = bounds});
  for (const Result& result : {value, check}) {
    const auto json = first_in_json(result);
    CHECK(json["lower"] == "12341/100000");
    CHECK(json["upper"] == "12343/100000");
    CHECK(json["approx"].get<double>() == Approx(0.12342));
    CHECK(!json.contains("value"));
    CHECK_THAT(to_text({result}), Contains("between 0.12341 and 0.12343"));
    CHECK_THAT(to_csv({result}), Contains(",,0.1234,12341/100000,12343/100000,"));
  }
  CHECK(!first_in_json(value).contains("verdict"));
}

TEST_CASE("text states the region once for a sweep, and that of the parameters of --forall") {
  std::vector<Result> results(2, result_of(Value{{piece("true", "p")}}, {real("p")}, "p>=0 & p<=1"));
  results[0].constants = {{"N", "1"}};
  results[1].constants = {{"N", "2"}};
  CHECK(to_text(results) == "N=1: p\nN=2: p\nregion:  0<=p<=1\n");
  Result robust = refuted();
  robust.forall_region = "q>=0 & q<=1/5";
  CHECK_THAT(to_text({robust}), Catch::EndsWith("region:  0<=D<=9\nfor all: 0<=q<=0.2\n"));
}

TEST_CASE("an error about a path that is no UTF-8 is still JSON") {
  CHECK(nlohmann::json::parse(error_to_json("caf\xe9.nm"))["error"]["message"] == "caf\xef\xbf\xbd.nm");
}

TEST_CASE("CSV has the documented columns") {
  Result result = refuted();
  result.property = "P<=0.5 [ F \"a\" ]";
  result.constants = {{"N", "2"}};
  CHECK(to_csv({result}) ==
        "property,name,verdict,where,value,approx,lower,upper,reason,const.N,witness.p,witness.D\n"
        "\"P<=0.5 [ F \"\"a\"\" ]\",,fails,,7/8,0.875,,,,2,1/3,4\n");
}

TEST_CASE("no CSV field starts a spreadsheet formula, and formulas keep their meaning") {
  Result result = result_of(Value{{piece("true", "-p+1")}, {}}, {real("p")});
  result.name = "=1+1";
  result.constants = {{"N", "-2"}};
  CHECK_THAT(to_csv({result}), Catch::EndsWith(",'=1+1,answered,true,(-p+1),,,,,-2\n"));
}

TEST_CASE("markup in a user's text stays text in a report") {
  Result result = result_of(Value{{piece("true", "p")}, {}}, {real("p")});
  result.name = "<script>";
  result.notes = {"<script>"};
  const std::string page = to_html({result}, Scope::EachValuation, {"1", "value", "<script>", {"<script>"}});
  CHECK_THAT(page, !Contains("<script") && Contains("&lt;script&gt;") && Contains("<svg"));
}

TEST_CASE("escaping keeps UTF-8 and replaces what XML cannot hold") {
  CHECK(escape("caf\xc3\xa9 \"&\"") == "caf\xc3\xa9 &quot;&amp;&quot;");
  CHECK(escape("\x01\xe9.\xc0\x80") == "&#xFFFD;&#xFFFD;.&#xFFFD;&#xFFFD;");
}

TEST_CASE("the command in a report is quoted for a shell") {
  CHECK(shell_line({"--const", "p=1/2", "P>=1 [ F \"a\" ]", "it's", ""}) ==
        R"(--const p=1/2 'P>=1 [ F "a" ]' 'it'\''s' '')");
}
