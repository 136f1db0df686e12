#include <atomic>

#include "asking.h"

using namespace parapet;
using namespace parapet::asking;
using Catch::Contains;

namespace {

constexpr auto kMaximize = OptimizeOptions::Direction::Maximize;
constexpr auto kMinimize = OptimizeOptions::Direction::Minimize;

/// Two coins, and a win if they differ: p(1-q) + (1-p)q. Only p=1/2 makes sure of 1/2.
const char* const kPennies = R"(dtmc
const double p;
const double q;
module pennies
  at : [0..4];
  [] at=0 -> p : (at'=1) + 1-p : (at'=2);
  [] at=1 -> 1-q : (at'=3) + q : (at'=4);
  [] at=2 -> q : (at'=3) + 1-q : (at'=4);
endmodule)";

/// Reaches at=1 with p, and is ill-formed where p+q>1.
const char* const kShares = R"(dtmc
const double p;
const double q;
module shares
  at : [0..3];
  [] at=0 -> p : (at'=1) + q : (at'=2) + 1-p-q : (at'=3);
endmodule)";

/// N heads in a row and then tails: p^N (1-p), which is greatest at p = N/(N+1).
const char* const kStreak = R"(dtmc
const double p;
const int N;
module streak
  heads : [0..N];
  at : [0..2];
  [] at=0 & heads<N -> p : (heads'=heads+1) + 1-p : (at'=2);
  [] at=0 & heads=N -> 1-p : (at'=1) + p : (at'=2);
endmodule)";

Rational exactly(const std::optional<Number>& number) { return parse_rational(number.value().exact).value(); }

Request against(std::vector<std::string> forall, Request asked) {
  asked.forall = std::move(forall);
  return asked;
}

struct Best {
  Result result;
  Optimum optimum;

  Best(const char* model, const Request& asked, const OptimizeOptions& options, const Control& control = {})
      : result(optimize(Model::from_text(model), asked, options, control).at(0)), optimum(answer_of<Optimum>(result)) {}

  Values witness() const { return values_of(optimum.witness.value()); }
  bool is_as_good(const Values& values) const { return formula_at(result, optimum.where, values) != 0; }

  void is_exactly(const Rational& value) const {
    CHECK(optimum.verdict == Verdict::Holds);
    CHECK(exactly(optimum.lower) == value);
    CHECK(exactly(optimum.upper) == value);
  }

  void encloses(const Rational& value, const Rational& precision = fraction(1, 1000000)) const {
    CHECK(optimum.verdict == Verdict::Holds);
    CHECK(exactly(optimum.lower) <= value);
    CHECK(exactly(optimum.upper) >= value);
    CHECK(exactly(optimum.upper) - exactly(optimum.lower) <= precision);
  }
};

}  // namespace

TEST_CASE("all four optima over parameters and schedulers are found by each engine") {
  const auto best = [engine = GENERATE(Engine::Backwards, Engine::Digital)](const std::string& extremum,
                                                                            auto direction) {
    Request asked = request(extremum + "=? [ F<=4 heard ]", "1<=W<=4, 1/4<=p<=1/2");
    asked.engine = engine;
    return Best(kPing, asked, {direction});
  };
  best("Pmax", kMaximize).is_exactly(heard_after(4, fraction(1, 2)));
  best("Pmax", kMinimize).is_exactly(heard_after(4, fraction(1, 4)));
  best("Pmin", kMaximize).is_exactly(heard_after(4, fraction(1, 2)));
  const Best worst = best("Pmin", kMinimize);
  worst.is_exactly(fraction(1, 4));
  CHECK(worst.witness() == Values{{"W", 3}, {"p", fraction(1, 4)}});
  for (long wait = 1; wait <= 4; ++wait) CHECK(worst.is_as_good({{"W", wait}, {"p", 0}}) == (wait >= 3));
}

TEST_CASE("an optimum inside the region is exact, also at a kink and at an irrational point") {
  const Best kink(kCall, request("Pmax=? [ F at=1 ]"), {kMinimize});
  kink.is_exactly(0);
  const Best fair(kCall, request("Pmax=? [ F at=1 ]", "", "rigged=false"), {kMinimize});
  fair.is_exactly(fraction(1, 2));
  CHECK(fair.witness() == Values{{"p", fraction(1, 2)}});

  const Best hump(kHump, request("P=? [ F at=2 ]"), {kMaximize});
  hump.is_exactly(fraction(1, 4));
  CHECK(hump.optimum.attained);
  CHECK(std::holds_alternative<Root>(hump.optimum.witness->at(0).second));
}

TEST_CASE("the bounds on a large system are as close as is asked") {
  const auto [text, precision] =
      GENERATE(std::pair("1e-4", fraction(1, 10000)), std::pair("1e-20", Rational(power(10, -20))));
  const Best streak(kStreak, request("P=? [ F at=1 ]", "", "N=80"), {kMaximize, "", text});
  streak.encloses(power(fraction(80, 81), 80) / 81, precision);
  const Rational p = streak.witness().at("p");
  CHECK(exactly(streak.optimum.value) == power(p, 80) * (1 - p));
}

TEST_CASE("a supremum on an open border is not attained") {
  const Best open(kHump, request("P=? [ F at=2 ]", "p<1/2"), {kMaximize});
  open.encloses(fraction(7, 64));
  CHECK_FALSE(open.optimum.attained);
  CHECK(open.optimum.proved_unattained);
  CHECK(open.witness().at("p") < fraction(1, 2));

  const Best irrational(kHump, request("P=? [ F at=2 ]", "3*p*p<1"), {kMaximize});
  CHECK_FALSE(irrational.optimum.attained);
  CHECK(Best(kHump, request("P=? [ F at=2 ]", "3*p*p<=1"), {kMaximize}).optimum.attained);
  CHECK(Best(kHump, request("P=? [ F at=2 ]", "0<p<1"), {kMaximize}).optimum.attained);
}

TEST_CASE("a supremum at a jump is not attained") {
  // The loop is left with certainty unless p=0, and then the goal follows with 1-p.
  const char* const model = R"(dtmc
    const double p;
    module jump
      at : [0..3];
      [] at=0 -> p : (at'=1) + 1-p : true;
      [] at=1 -> 1-p : (at'=2) + p : (at'=3);
    endmodule)";
  const Best best(model, request("P=? [ F at=2 ]"), {kMaximize});
  best.encloses(1);
  CHECK_FALSE(best.optimum.attained);
}

TEST_CASE("a supremum at infinity is not attained, unless some finite valuation does as well") {
  const Best raffle(kRaffle, request("Pmax=? [ F prize ]"), {kMaximize});
  raffle.is_exactly(1);
  CHECK_FALSE(raffle.optimum.attained);
  CHECK(raffle.optimum.proved_unattained);
  CHECK(std::holds_alternative<Infinity>(raffle.optimum.witness->at(0).second));

  const Best doors(kDoors, request("Pmax=? [ F at=3 ]"), {kMaximize});
  doors.is_exactly(1);
  CHECK(doors.witness() == Values{{"A", 2}, {"B", 3}});

  const std::string property = GENERATE("Pmax=? [ F<=T heard ]", "Pmin=? [ F<=T heard ]");
  CHECK_FALSE(Best(kPing, request(property, "T>=0, 1/4<=p<=1/2", "W=2"), {kMaximize}).optimum.attained);
  const Best certain(kPing, request(property, "T>=0, 1/4<=p<=1", "W=2"), {kMaximize});
  certain.is_exactly(1);
  CHECK(certain.witness().at("p") == 1);
}

TEST_CASE("an optimum is called unattained only with a proof") {
  // Tries fail with 1/1000 each, so the probability is soon close to 1. From time S on there is a sure way.
  const char* const model = R"(pta
    const int S;
    module shortcut
      won : bool;
      gap : clock;
      age : clock;
      [try] !won & gap>=1 -> 0.999 : (won'=true) + 0.001 : (gap'=0);
      [wait] !won & age>=S -> (won'=true);
    endmodule)";
  const Best soon(model, request("Pmax=? [ F<=T won ]", "T>=0", "S=300"), {kMaximize});
  soon.is_exactly(1);
  CHECK(soon.witness() == Values{{"T", 300}});
  CHECK(soon.optimum.attained);

  const Best late(model, request("Pmax=? [ F<=T won ]", "T>=0", "S=1000000000"), {kMaximize});
  late.is_exactly(1);
  CHECK_FALSE(late.optimum.proved_unattained);
}

TEST_CASE("a threshold that is not used gets a note") {
  CHECK(has_note(Best(kHump, request("P<=0.1 [ F at=2 ]"), {kMaximize}).result, "threshold is ignored"));
  CHECK_FALSE(has_note(Best(kHump, request("P<=0.1 [ F at=2 ]"), {kMaximize, "p"}).result, "ignored"));
}

TEST_CASE("an optimum under a long deadline needs no fraction") {
  Request asked = request("Pmin=? [ F<=60000 heard ]", "p<=1/100000, 2<=W<=3");
  asked.exactness = Exactness::TenDigits;
  const Best best(kPing, asked, {kMaximize});
  CHECK(best.optimum.verdict == Verdict::Holds);
  CHECK(best.optimum.lower.value().approx == Approx(1 - std::pow(1 - 1e-5, 30000)).margin(1e-6));
  CHECK(best.witness().at("W") == 2);
}

TEST_CASE("a region that is not separable keeps both parameters") {
  const Best best(kDoors, request("Pmax=? [ F at=3 ]", "A+B<=4"), {kMaximize});
  best.is_exactly(fraction(1, 2));
  for (long a = 0; a <= 4; ++a) {
    for (long b = 0; a + b <= 4; ++b) CHECK(best.is_as_good({{"A", a}, {"B", b}}) == (a >= 2 || b >= 3));
  }
}

TEST_CASE("ill-formed valuations are skipped with a note, unless there are no others") {
  const Best some(kPing, request("Pmin=? [ F<=4 heard ]", "W<=4", "p=1/2"), {kMaximize});
  some.is_exactly(heard_after(4, fraction(1, 2)));
  CHECK(some.witness() == Values{{"W", 1}});
  CHECK(has_note(some.result, "skipped"));

  const Best none(kPing, request("Pmin=? [ F<=4 heard ]", "W=0"), {kMaximize});
  CHECK(none.optimum.verdict == Verdict::IllFormed);
  CHECK_THAT(none.optimum.reason, Contains("timelock"));
}

TEST_CASE("the bounds are true whenever the work is cancelled") {
  const Rational truth = power(fraction(80, 81), 80) / 81;
  const Model model = Model::from_text(kStreak);
  int with_witness = 0;
  for (long polls = 1;; polls += polls / 2 + 1) {
    std::atomic<long> left = polls;
    const Control control{.cancelled = [&] { return --left < 0; }};
    const auto optimum = answer_of<Optimum>(
        optimize(model, request("P=? [ F at=1 ]", "1/2<=p<=0.999", "N=80"), {kMaximize}, control).at(0));
    if (optimum.lower) CHECK(exactly(optimum.lower) <= truth);
    if (optimum.upper) CHECK(exactly(optimum.upper) >= truth);
    if (optimum.verdict == Verdict::Holds) break;
    CHECK_FALSE(optimum.reason.empty());
    with_witness += optimum.witness ? 1 : 0;
  }
  CHECK(with_witness > 0);
}

TEST_CASE("progress shows the bounds") {
  std::string shown;
  const Control control{.on_progress = [&](std::optional<double>, const std::string& text) { shown += text; }};
  Best(kHump, request("P=? [ F at=2 ]"), {kMaximize}, control).is_exactly(fraction(1, 4));
  CHECK_THAT(shown, Contains("optimum >="));
}

TEST_CASE("the objective may be a clock parameter, with or without an upper end") {
  // 1 - (2/3)^H passes 0.99 at H=12.
  Best(kRaffle, request("Pmax>=0.99 [ F prize ]"), {kMinimize, "H"}).is_exactly(12);
  Best(kRaffle, request("Pmax<0.99 [ F prize ]"), {kMaximize, "H"}).is_exactly(11);
  Best(kRaffle, request("Pmax>=0.99 [ F prize ]", "H<=40"), {kMaximize, "H"}).is_exactly(40);
  CHECK(Best(kRaffle, request("Pmax>=0.99 [ F prize ]", "H<=11"), {kMinimize, "H"}).optimum.verdict == Verdict::Fails);
  CHECK(Best(kDoors, request("Pmax>=1 [ F at=3 ]", "B<=2"), {kMinimize, "A"}).optimum.verdict == Verdict::Fails);

  const Best endless(kRaffle, request("Pmax>=0.99 [ F prize ]"), {kMaximize, "H"});
  CHECK_FALSE(endless.optimum.upper);
  CHECK_FALSE(endless.optimum.attained);
  CHECK(std::holds_alternative<Infinity>(endless.optimum.witness->at(0).second));

  const Best first(kDoors, request("Pmax>=1/2 [ F at=3 ]", "A<=5, B<=5"), {kMinimize, "A"});
  CHECK(first.witness() == Values{{"A", 0}, {"B", 3}});
  CHECK(first.is_as_good({{"A", 0}, {"B", 5}}));
  CHECK_FALSE(first.is_as_good({{"A", 0}, {"B", 2}}));
}

TEST_CASE("the objective may be structural") {
  // The best p gives 27/256 at N=3, and 256/3125 at N=4.
  Best(kStreak, request("P>=0.1 [ F at=1 ]", "N<=9"), {kMaximize, "N"}).is_exactly(3);
}

TEST_CASE("the objective may be a probability") {
  const auto best = [](const std::string& threshold) {
    return Best(kPing, request("P" + threshold + " [ F<=4 heard ]", "2<=W<=4"), {kMinimize, "p"});
  };
  best(">=5/9").is_exactly(fraction(1, 3));
  const Best irrational = best(">=1/2");
  CHECK(heard_after(2, exactly(irrational.optimum.lower)) < fraction(1, 2));
  CHECK(heard_after(2, exactly(irrational.optimum.upper)) > fraction(1, 2));
  CHECK(exactly(irrational.optimum.upper) - exactly(irrational.optimum.lower) <= fraction(1, 1000000));

  const Best strict = best(">5/9");
  strict.encloses(fraction(1, 3));
  CHECK_FALSE(strict.optimum.attained);
}

TEST_CASE("the worst case may move with the choice") {
  const Best best(kPennies, against({"q"}, request("P=? [ F at=3 ]", "1/5<=p<=2/3")), {kMaximize});
  best.is_exactly(fraction(1, 2));
  CHECK(best.witness() == Values{{"p", fraction(1, 2)}});
  // The worst of p and 1-p is at least 2/5 up to p=3/5.
  Best(kPennies, against({"q"}, request("P>=2/5 [ F at=3 ]")), {kMaximize, "p"}).is_exactly(fraction(3, 5));
}

TEST_CASE("the worst case may be inside the range, or at the end of a monotone parameter") {
  const Best call(kCall, against({"p"}, request("Pmax=? [ F at=1 ]", "1/4<=p<=2/3")), {kMaximize});
  call.is_exactly(fraction(1, 2));
  CHECK(call.witness() == Values{{"rigged", 0}});

  Best(kPing, against({"W"}, request("Pmin=? [ F<=6 heard ]", "1<=W<=3, p<=1/2")), {kMaximize})
      .is_exactly(fraction(3, 4));
  // Seven pings at p=1/2 pass 0.99, and each may take 3.
  const Request promise = against({"W", "p"}, request("P>=0.99 [ F<=T heard ]", "1<=W<=3, 1/2<=p<=1, T>=0"));
  const Best deadline(kPing, promise, {kMinimize, "T"});
  deadline.is_exactly(21);
  CHECK(deadline.witness() == Values{{"T", 21}});
}

TEST_CASE("an unbounded parameter is optimised against several cases") {
  // A draw every K time units, while the stall is open. By time 4 there are two at least.
  const char* const raffle = R"(pta
const int H;
const int K;
module raffle
  prize : bool;
  gap : clock;
  age : clock;
  [draw] !prize & gap=K & age<=H -> 1/3 : (prize'=true) + 2/3 : (gap'=0);
endmodule)";
  const Best best(raffle, against({"K"}, request("Pmax=? [ F<=4 prize ]", "1<=K<=2")), {kMaximize});
  best.is_exactly(fraction(5, 9));
  CHECK(best.witness() == Values{{"H", 4}});
}

TEST_CASE("a choice is ill-formed if any of its cases is") {
  const Best best(kShares, against({"q"}, request("P=? [ F at=1 ]", "q<=1/3")), {kMaximize});
  best.is_exactly(fraction(2, 3));
  CHECK(has_note(best.result, "skipped"));
  const Best none(kPing, against({"W"}, request("Pmin=? [ F<=4 heard ]", "W<=2")), {kMaximize});
  CHECK(none.optimum.verdict == Verdict::IllFormed);
}

TEST_CASE("the method smt leaves the equations to the solver") {
  std::string log;
  const Control control{.on_log = [&](const std::string& line) { log += line + "\n"; }};
  const auto best = [&](const char* model, Request asked, const std::string& objective) {
    asked.method = Method::Smt;
    return Best(model, asked, {kMaximize, objective, "1/20"}, control);
  };
  best(kPing, request("Pmin=? [ F<=4 heard ]", "2<=W<=3, p<=1/2"), "").encloses(fraction(3, 4), fraction(1, 20));
  best(kPing, request("P<=5/9 [ F<=2 heard ]", "W=1"), "p").encloses(fraction(1, 3), fraction(1, 20));
  best(kPennies, against({"q"}, request("P=? [ F at=3 ]", "1/5<=p<=2/3")), "")
      .encloses(fraction(1, 2), fraction(1, 20));
  CHECK_THAT(log, Contains("solver: ") && !Contains("elimination: ") && !Contains("lifting: "));
}

TEST_CASE("options that do not fit are refused") {
  const Model model = Model::from_text(kPing);
  const Request asked = request("P>=1/2 [ F<=4 heard ]", "1<=W<=2");
  CHECK_THAT(refusal_of(optimize(model, request("Pmin=? [ F heard ]", "W=1"), {kMinimize, "p"})),
             Contains("threshold"));
  CHECK_THAT(refusal_of(optimize(model, asked, {kMinimize, "r"})), Contains("not a parameter"));
  CHECK_THAT(refusal_of(optimize(model, against({"r"}, asked), {kMinimize})), Contains("not a parameter"));
  CHECK_THROWS_WITH(optimize(model, against({"p"}, asked), {kMinimize, "p"}), Contains("--forall"));
  for (const char* precision : {"0", "-1", "fine"}) {
    CHECK_THROWS_WITH(optimize(model, asked, {kMinimize, "", precision}), Contains("--precision"));
  }
}
