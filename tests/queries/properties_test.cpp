// The forms of property that are lowered to `stay U goal`: windows, other paths, quantifiers, filters and arithmetic.
#include "asking.h"

namespace parapet::properties_test {
namespace {

using namespace asking;  // NOLINT(google-build-using-namespace)
using Catch::Contains;

/// Each step moves on with p, up to n=2. A move costs 2, and staying put 1/2.
const char* const kClimb = R"(
const double p;
module climb
  n : [0..2];
  [] n<2 -> p : (n'=n+1) + 1-p : true;
endmodule
rewards "height" true : n; endrewards
rewards "fuel" n=0 : 1/2; n=1 : 2; endrewards
)";

Model climb(const std::string& more = "", const std::string& properties = "") {
  return Model::from_text(std::string("dtmc") + kClimb + more, properties);
}

std::string number(const Model& model, const std::string& property, const std::string& constants = "p=1/3") {
  return answer_of<Value>(value(model, request(property, "", constants)).at(0)).pieces.at(0).value;
}

bool holds(const Model& model, const std::string& property, const std::string& constants = "") {
  const Verdict verdict = answer_of<Check>(check(model, request(property, "", constants)).at(0)).verdict;
  REQUIRE((verdict == Verdict::Holds || verdict == Verdict::Fails));
  return verdict == Verdict::Holds;
}

TEST_CASE("without clocks a window counts steps") {
  CHECK(number(climb(), "P=? [ X n=1 ]") == "1/3");
  CHECK(number(climb(), "P=? [ F=2 n=1 ]") == "4/9");
  CHECK(number(climb(), "P=? [ F>=3 n=0 ]") == "8/27");
  CHECK(number(climb(), "P=? [ F>3 n=0 ]") == "16/81");
  CHECK(number(climb(), "P=? [ G[1,2] n=1 ]") == "2/9");
  CHECK(number(climb(), "P=? [ n=0 U[2,3] n=1 ]") == "10/27");
  CHECK(number(climb(), "P=? [ !(F<=1 n=1) ]") == "2/3");
  CHECK(number(climb(), "P=? [ n=0 W n=2 ]", "p=0") == "1");
  CHECK(number(climb(), "P=? [ n=1 R n<2 ]") == "1");
  CHECK(number(climb(), R"(R{"height"}=? [ I=2 ])") == "2/3");
  CHECK(number(climb(), R"(R{"height"}=? [ C<=3 ])") == "1");
}

TEST_CASE("a bound on a reward may be a fraction, and come from either side") {
  CHECK(number(climb(), R"(P=? [ F^{rew{"fuel"}<=2.5} n=2 ])") == "1/9");
  CHECK(number(climb(), R"(P=? [ F^{rew{"fuel"}<3.5} n=2 ])") == "5/27");
  CHECK(number(climb(), R"(P=? [ F^{rew{"fuel"}>2.5} n=2 ])") == "8/9");
  CHECK(number(climb(), R"(P=? [ F^{rew{"fuel"}>2.5, steps<=3} n=2 ])") == "4/27");
}

TEST_CASE("in a pta a window is dense, and may have parameters") {
  const Model model = Model::from_text(kPing);
  const Result silent = value(model, request("Pmax=? [ F>A !heard ]", "0<=A<=20", "W=3,p=1/2")).at(0);
  for (const long start : {0, 2, 3, 7, 20}) CHECK(value_at(silent, {{"A", start}}) == power(2, -(start / 3)));
  CHECK(number(model, "Pmin=? [ F[4,6] heard ]", "W=3,p=1/2") == "3/4");
  CHECK_THAT(refusal_of(value(model, request("Pmax=? [ X heard ]"))), Contains("X (next) is not supported in a pta"));
}

TEST_CASE("A and E speak of runs, even of those with probability 0") {
  const Model model = GENERATE(climb(), Model::from_text(std::string("mdp") + kClimb));
  CHECK(holds(model, "P>=1 [ F n=2 ]", "p=1/2"));
  CHECK_FALSE(holds(model, "A [ F n=2 ]", "p=1/2"));
  CHECK(holds(model, "A [ F n=2 ]", "p=1"));
  CHECK(holds(model, "E [ G n=0 ]", "p=1/2"));
  CHECK_FALSE(holds(model, "E [ F n=2 ]", "p=0"));
  CHECK(holds(model, "A [ G n=0 ]", "p=0"));
  CHECK(holds(model, "n=0 & \"init\"", "p=1/2"));
  const Model ping = Model::from_text(kPing);
  CHECK_FALSE(holds(ping, "A [ F heard ]", "p=1/2,W=2"));
  CHECK(holds(ping, "A [ F heard ]", "p=1,W=2"));
  CHECK(holds(ping, "E [ G !heard ]", "p=1/2,W=2"));
}

TEST_CASE("a filter ranges over the reachable states") {
  const Values at{{"p", fraction(1, 4)}};
  const auto filtered = [&](const std::string& property) {
    return value_at(value(climb(), request(property)).at(0), at);
  };
  CHECK(filtered("filter(max, T=? [ F n=2 ])") == 8);
  CHECK(filtered("filter(min, T=? [ F n=2 ], n<2)") == 4);
  CHECK(filtered("filter(sum, T=? [ F n=2 ])") == 12);
  CHECK(filtered("filter(avg, P=? [ F<=1 n=2 ])") == fraction(5, 12));
  CHECK(filtered("filter(sum, P=? [ G<=1 n<2 ])") == fraction(7, 4));
  CHECK(filtered("filter(min, P=? [ X n>0 ], n!=1)") == fraction(1, 4));
  CHECK(filtered("P=? [ X n=2 {n=1} ]") == fraction(1, 4));
  CHECK(number(climb(), "filter(count, P>0 [ X n=2 ])") == "2");
  CHECK(number(climb(), "filter(count, n>0)", "p=0") == "0");
  CHECK(holds(climb(), "filter(exists, P>=1 [ X n=2 ])", "p=1/2"));
  CHECK_FALSE(holds(climb(), "filter(forall, P>0 [ X n=2 ])", "p=1/2"));
  const Result unreachable = value(climb(), request("filter(state, T=? [ F n=2 ], n=1)")).at(0);
  CHECK(piece_at(unreachable, {{"p", 0}}).kind == Piece::Kind::IllFormed);
}

TEST_CASE("with several initial states a threshold speaks of all, and a value needs a filter") {
  const Model model = climb("const int N; init n<N endinit");
  CHECK(holds(model, "T<=6 [ F n=2 ]", "N=2,p=1/3"));
  CHECK_FALSE(holds(model, "T>3 [ F n=2 ]", "N=2,p=1/3"));
  CHECK_THAT(refusal_of(value(model, request("T=? [ F n=2 ]", "", "N=2,p=1/3"))), Contains("needs a filter"));
  const Result mean = value(model, request(R"(filter(avg, T=? [ F n=2 ], "init"))", "1<=N<=3", "p=1/3")).at(0);
  CHECK(value_at(mean, {{"N", 1}}) == 6);
  CHECK(value_at(mean, {{"N", 3}}) == 3);
}

TEST_CASE("arithmetic combines the pieces of properties, which may be named") {
  const Model model = climb("", R"("one": P=? [ F<=1 n=1 ]; "two": P=? [ F<=2 "top" ]; "top": n=2; "loop": 1+"loop";)");
  const Result ratio = value(model, request(R"(max("two"/"one", 1/2))")).at(0);
  CHECK(value_at(ratio, {{"p", fraction(1, 4)}}) == fraction(1, 2));
  CHECK(value_at(ratio, {{"p", fraction(3, 4)}}) == fraction(3, 4));
  CHECK(piece_at(ratio, {{"p", 0}}).kind == Piece::Kind::IllFormed);
  CHECK(number(model, R"("two" - T=? [ F n=2 ])") == "-53/9");
  CHECK_THAT(refusal_of(value(model, request("loop"))), Contains("in terms of itself"));
  CHECK_THAT(refusal_of(optimize(model, request(R"(1-"one")"), {})), Contains("only by 'value'"));
}

TEST_CASE("a system block says which modules move together") {
  const auto composed = [](const std::string& system) {
    return Model::from_text(R"(mdp
      module one a : bool; [go] !a -> (a'=true); endmodule
      module two = one [a=b] endmodule
      module three = one [a=c, go=run] endmodule
      rewards [go] true : 1; [] true : 10; [run] true : 100; endrewards
      system )" + system + " endsystem");
  };
  const std::string all = "Rmin=? [ F a & b & c ]";
  CHECK(number(composed("one || two || three"), all, "") == "101");
  CHECK(number(composed("one ||| two || three"), all, "") == "102");
  CHECK(number(composed("(one |[go]| two)/{go} || three"), all, "") == "110");
  CHECK(number(composed("one || two || three{run<-go}"), all, "") == "1");
  CHECK(number(composed("one |[run]| three ||| two"), all, "") == "inf");
  CHECK_THAT(refusal_of(value(composed("one || two"), request(all))), Contains("leaves out the module 'three'"));
}

TEST_CASE("the letters of operators are still names") {
  const Model model = Model::from_text(R"(dtmc const int T = 1; const int Tmax = 2; const double A = 0.5;
    module m X : [0..2]; W : bool; R : [0..1]; [] X<2 -> (X'=X+1); endmodule)");
  CHECK(number(model, "P=? [ F<=T X=1 ]", "") == "1");
  CHECK(number(model, "P=? [ !W U<=T R=0 & X=Tmax ]", "") == "0");
  CHECK(number(model, "Tmax=? [ F X=Tmax ]", "") == "2");
  CHECK(holds(model, "P>=A [ X X=T ]"));
}

}  // namespace
}  // namespace parapet::properties_test
