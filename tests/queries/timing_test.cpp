// Many clock parameters, real ones, fractions, roundings and timelocks, against closed forms.
#include "asking.h"

namespace parapet::asking {
namespace {

using Catch::Contains;

/// One step, at a time that meets `guard`.
Model one_step(const std::string& declarations, const std::string& guard, const std::string& invariant = "true") {
  return Model::from_text("pta " + declarations + " module m done : bool; x : clock; invariant !done => (" + invariant +
                          ") endinvariant [] !done & " + guard + " -> (done'=true); endmodule");
}

Verdict cell_verdict(const Result& map, const Values& point) {
  std::vector<Cell> cells = answer_of<Synthesis>(map).cells;
  std::erase_if(cells, [&](const Cell& cell) { return formula_at(map, cell.where, point) == 0; });
  REQUIRE(cells.size() == 1);
  return cells.front().verdict;
}

std::string where_it(Verdict verdict, const Result& map) {
  const std::vector<Cell> cells = answer_of<Synthesis>(map).cells;
  const auto cell = std::ranges::find(cells, verdict, &Cell::verdict);
  REQUIRE(cell != cells.end());
  return cell->where;
}

const char* const kNeverDone = "P<=0 [ F done ]";

TEST_CASE("nine clock parameters stay symbolic, with no upper ends") {
  std::string text = "pta const int D;";
  std::string invariant = "true";
  for (int i = 0; i < 8; ++i) {
    text += " const int u" + std::to_string(i) + ";";
    invariant += " & (s=" + std::to_string(i) + " => x<=u" + std::to_string(i) + ")";
  }
  const Model stages = Model::from_text(text + " module m s : [0..8]; x : clock; now : clock; invariant " + invariant +
                                        " endinvariant [] s<8 -> (s'=s+1) & (x'=0); endmodule");
  const Result map = synth(stages, request("P<=0 [ F s=8 & x=0 & now>D ]"), {}).at(0);
  CHECK(where_it(Verdict::Holds, map) == "u0+u1+u2+u3+u4+u5+u6+u7<=D");
}

TEST_CASE("a double in a clock constraint ranges over the reals") {
  const Model model = one_step("const double d;", "x=d & x>1 & x<2");
  const Result map = synth(model, request(kNeverDone), {}).at(0);
  REQUIRE(map.parameters.size() == 1);
  CHECK(map.parameters[0].is_real);
  CHECK(map.region == "d>=0");
  for (const Rational& d : {Rational(0), Rational(1), fraction(1001, 1000), fraction(1999, 1000), Rational(2)}) {
    CHECK(cell_verdict(map, {{"d", d}}) == (d > 1 && d < 2 ? Verdict::Fails : Verdict::Holds));
  }
  const Check answer = answer_of<Check>(check(model, request(kNeverDone), Quantifier::Every).at(0));
  CHECK(values_of(answer.witness.value()) == Values{{"d", fraction(3, 2)}});
  CHECK_THAT(strategy(model, request("Pmax=? [ F done ]"), *answer.witness), Contains("x>=1.5"));
}

TEST_CASE("an int stays whole beside a real clock parameter") {
  const Model model = one_step("const double d; const int n;", "x=n & x=d+3");
  const auto exists = [&](const std::string& region) {
    return answer_of<Check>(check(model, request("Pmax>0 [ F done ]", region), Quantifier::Some).at(0));
  };
  CHECK(exists("0<d<1, n<=9").verdict == Verdict::Fails);
  CHECK(values_of(exists("1/2<d<3/2, n<=9, d<n").witness.value()) == Values{{"d", 1}, {"n", 4}});
}

TEST_CASE("a real clock parameter can be the objective") {
  const Model model = one_step("const double d;", "x>=7/3 & x<=2*d");
  const OptimizeOptions least{.direction = OptimizeOptions::Direction::Minimize, .objective = "d"};
  const Optimum optimum = answer_of<Optimum>(optimize(model, request("Pmax>=1 [ F done ]", "d<=10"), least).at(0));
  CHECK(optimum.value.value().exact == "7/6");
  CHECK(values_of(optimum.witness.value()) == Values{{"d", fraction(7, 6)}});
}

/// kPing, with a wait that need not be whole.
Model real_ping() {
  std::string text = kPing;
  return Model::from_text(text.replace(text.find("int W"), 3, "double"));
}

TEST_CASE("a real clock parameter can be uncontrolled") {
  // Two pings are sure within 5 just if W<=5/2, and a third if W<=5/3.
  const auto [region, least] = GENERATE(table<std::string, Rational>({
      {"1<=W<=5/2", fraction(1, 2)},
      {"1<=W<=2.51", fraction(3, 4)},
  }));
  Request asked = request("P>=3/4 [ F<=5 heard ]", region);
  asked.forall = {"W"};
  const Result map = synth(real_ping(), asked, {}).at(0);
  CHECK(cell_verdict(map, {{"p", least}}) == Verdict::Holds);
  CHECK(cell_verdict(map, {{"p", least - fraction(1, 1000)}}) == Verdict::Fails);
}

TEST_CASE("an expected time follows a real clock parameter") {
  // It takes 1/p pings, and each waits for up to W.
  const Result most = value(real_ping(), request("Tmax=? [ F heard ]", "W>=1, p>0")).at(0);
  const Result map = synth(real_ping(), request("Tmax<=5 [ F heard ]", "W>=1", "p=1/3"), {}).at(0);
  for (const Rational& wait : {Rational(1), fraction(5, 3), fraction(1667, 1000), fraction(1000001, 7)}) {
    CHECK(value_at(most, {{"W", wait}, {"p", fraction(2, 7)}}) == wait * fraction(7, 2));
    CHECK(cell_verdict(map, {{"W", wait}}) == (3 * wait <= 5 ? Verdict::Holds : Verdict::Fails));
  }
  const auto verdict = [&](const std::string& region) {
    return answer_of<Check>(check(real_ping(), request("Tmax<=5 [ F heard ]", region)).at(0)).verdict;
  };
  CHECK(verdict("1<=W<=5/2, p>=1/2") == Verdict::Holds);
  CHECK(verdict("1<=W<=2.501, p>=1/2") == Verdict::Fails);
  const auto optimum =
      answer_of<Optimum>(optimize(real_ping(), request("Tmax=? [ F heard ]", "1<=W<=7/4, p>=1/2"), {}).at(0));
  CHECK(optimum.value.value().exact == "7/2");
  CHECK(optimum.where == "W=7/4");
  CHECK_THAT(refusal_of(synth(real_ping(), request("Tmax<=5 [ F heard ]", "1<=W<=3"), {})), Contains("mixes"));
}

TEST_CASE("a map closes although the value changes for ever along an unbounded parameter") {
  // Draws stop at the first that is won or lost, and there is time for floor(T/W) of them. So the value rises with T
  // and stays below 1/2. W is a lower and an upper bound, and so is T.
  const Model draws = Model::from_text(R"(pta const int T; const int W;
    module m s : [0..2]; x : clock; age : clock; invariant s=0 => x<=W endinvariant
      [] s=0 & x>=W -> 1/4 : (s'=1) + 1/4 : (s'=2) + 1/2 : (x'=0);
      [] s=0 & age>=T -> (s'=2);
    endmodule)");
  const Result map = synth(draws, request("Pmax>=0.51 [ F<=T s=1 ]", "W>=1"), {}).at(0);
  CHECK(where_it(Verdict::Fails, map) == "true");
  const Result border = synth(draws, request("Pmax>=0.4 [ F<=T s=1 ]", "W>=1"), {}).at(0);
  CHECK(answer_of<Synthesis>(border).finished);
  CHECK(cell_verdict(border, {{"T", 3000}, {"W", 1000}}) == Verdict::Holds);
  CHECK(cell_verdict(border, {{"T", 2999}, {"W", 1000}}) == Verdict::Fails);
}

TEST_CASE("what real clock parameters cannot do is refused") {
  const Model model = one_step("const double d; const double e;", "x>=d & x<=e");
  Request asked = request(kNeverDone, "d<=1, e<=1");
  asked.forall = {"e"};
  CHECK_THAT(refusal_of(synth(model, asked, {})), Contains("for all real clock parameters or for none"));
  CHECK_THAT(refusal_of(synth(one_step("const double d;", "x<=d*d"), request(kNeverDone), {})), Contains("linearly"));
}

TEST_CASE("clock bounds and deadlines may be fractions") {
  const auto [guard, deadline, reached] = GENERATE(table<std::string, std::string, Rational>({
      {"x>=11.25", "11.25", 1},
      {"x>=11.25", "11.24", 0},
      {"x>5/2", "2.5", 0},
      {"x>=1/3 & x<=0.34", "1", 1},
      {"x>=1/3 & x<=0.33", "1", 0},
      {"x>=1/(done ? 7 : 3)", "0.333", 0},
      {"x>=pow(0.5, done ? 1 : 3)", "0.125", 1},
  }));
  CAPTURE(guard, deadline);
  CHECK(value_at(value(one_step("", guard), request("Pmax=? [ F<=" + deadline + " done ]")).at(0), {}) == reached);
}

TEST_CASE("an int with a fractional coefficient, or under floor or ceil, needs no upper end") {
  const auto [bound, failing] = GENERATE(table<std::string, std::string>({
      {"T/8", "T>=8000"},
      {"floor(3*T/8)", "T>=2667"},
      {"ceil(T/8)+1", "T>=7985"},
  }));
  CHECK(where_it(Verdict::Fails,
                 synth(one_step("const int T;", "x>=1000 & x<=" + bound), request(kNeverDone), {}).at(0)) == failing);
}

TEST_CASE("a timelock is a dead end only on request, and only for Pmax") {
  const Model model = one_step("const int W;", "x>=2.5", "x<=W/2");
  Request asked = request(kNeverDone);
  const Result strict = synth(model, asked, {}).at(0);
  CHECK(where_it(Verdict::IllFormed, strict) == "W<=4");
  CHECK_THAT(answer_of<Synthesis>(strict).cells.back().reason, Contains("--allow-timelocks") && Contains("x<=1/2*W"));
  asked.allow_timelocks = true;
  CHECK(where_it(Verdict::Holds, synth(model, asked, {}).at(0)) == "W<=4");
  asked.properties = {"P>=1 [ F done ]"};
  CHECK_THAT(refusal_of(synth(model, asked, {})), Contains("only to Pmax"));
}

}  // namespace
}  // namespace parapet::asking
