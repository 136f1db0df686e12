#include <random>

#include "asking.h"
#include "checkers/engine_checker.h"
#include "queries/dispatch.h"
#include "search/subproblem.h"

using namespace parapet;
using namespace parapet::asking;
using Catch::Contains;

namespace {

Result checked(const char* model, const Request& asked, Quantifier quantifier = Quantifier::Every) {
  return check(Model::from_text(model), asked, quantifier, {.time_limit = 60}).at(0);
}

Verdict verdict_of(const char* model, const Request& asked, Quantifier quantifier = Quantifier::Every) {
  return answer_of<Check>(checked(model, asked, quantifier)).verdict;
}

}  // namespace

TEST_CASE("verdicts on random regions agree with the closed form") {
  std::mt19937 random(GENERATE(range(0U, 40U)));
  const auto draw = [&](long least, long most) { return least + static_cast<long>(random() % (most - least + 1)); };
  const bool worst = draw(0, 1) == 0;
  const bool globally = draw(0, 1) == 0;
  const auto truth = [&](const Values& at) -> Rational {
    const long deadline = *to_int64(at.at("T"));
    const Rational heard = heard_after(worst != globally ? deadline / *to_int64(at.at("W")) : deadline, at.at("p"));
    return globally ? 1 - heard : heard;
  };
  const long most_wait = draw(1, 4);
  const long least_sum = draw(2, 6);
  const Rational low = fraction(draw(0, 2), 5);
  const Rational high = fraction(draw(3, 5), 5);
  std::vector<Rational> extremes;  // The probability is monotone in p.
  for (long wait = 1; wait <= most_wait; ++wait) {
    for (long deadline = std::max(0L, least_sum - wait); deadline <= 8 - wait; ++deadline) {
      for (const Rational& p : {low, high}) extremes.push_back(truth({{"p", p}, {"W", wait}, {"T", deadline}}));
    }
  }
  std::sort(extremes.begin(), extremes.end());
  const Rational bound = std::array{extremes.front(), extremes[extremes.size() / 2], extremes.back()}.at(draw(0, 2));
  const Relation relation =
      std::array{Relation::Less, Relation::AtMost, Relation::AtLeast, Relation::Greater}.at(draw(0, 3));
  const auto holds = [&](const Rational& probability) { return satisfies(sgn(probability - bound), relation); };

  Request asked = request(std::string(worst ? "Pmin" : "Pmax") + symbol(relation) + to_string(bound) +
                              (globally ? " [ G<=T !heard ]" : " [ F<=T heard ]"),
                          to_string(low) + "<=p<=" + to_string(high) + ", 1<=W<=" + std::to_string(most_wait) +
                              ", T+W<=8, T+W>=" + std::to_string(least_sum));
  asked.method = draw(0, 3) == 0 ? Method::Smt : Method::Auto;
  asked.engine = draw(0, 3) == 0 ? Engine::Digital : Engine::Auto;
  CAPTURE(asked.properties, asked.region, asked.method, asked.engine);
  for (const Quantifier quantifier : {Quantifier::Every, Quantifier::Some}) {
    const bool every = quantifier == Quantifier::Every;
    const bool expected = every ? std::all_of(extremes.begin(), extremes.end(), holds)
                                : std::any_of(extremes.begin(), extremes.end(), holds);
    const Result result = checked(kPing, asked, quantifier);
    const Check answer = answer_of<Check>(result);
    REQUIRE(answer.verdict == (expected ? Verdict::Holds : Verdict::Fails));
    REQUIRE(answer.witness.has_value() == (expected != every));
    if (!answer.witness) continue;
    const Values witness = values_of(*answer.witness);
    CHECK(formula_at(result, result.region, witness) == 1);
    CHECK(holds(truth(witness)) == expected);
    CHECK(answer.value.value().exact == to_string(truth(witness)));
  }
}

TEST_CASE("ill-formed beats fails, and is skipped with a note when any valuation will do") {
  const Request asked = request("P>=3/4 [ F<=4 heard ]", "W<=9", "p=1/2");
  const Check every = answer_of<Check>(checked(kPing, asked));
  CHECK(every.verdict == Verdict::IllFormed);
  CHECK(values_of(every.witness.value()).at("W") == 0);
  CHECK_THAT(every.reason, Contains("timelock"));
  const Result some = checked(kPing, asked, Quantifier::Some);
  CHECK(values_of(answer_of<Check>(some).witness.value()).at("W") == 1);
  CHECK(has_note(some, "skipped"));
  CHECK(verdict_of(kPing, request("P>=3/4 [ F<=4 heard ]", "W=0"), Quantifier::Some) == Verdict::IllFormed);
}

TEST_CASE("a monotone parameter is eliminated, and a note gives its value") {
  const Result result = checked(kPing, request("P>=3/4 [ F<=2000 heard ]", "1<=W<=1000, 1/2<=p<=1"));
  CHECK(answer_of<Check>(result).verdict == Verdict::Holds);
  CHECK(has_note(result, "W=1000"));
}

TEST_CASE("elimination keeps to a region that is not separable") {
  CHECK(verdict_of(kDoors, request("P<=1/2 [ F at=3 ]", "A+B<=4")) == Verdict::Holds);
  CHECK(verdict_of(kDoors, request("P<=1/2 [ F at=3 ]", "A<=1 | B<=2")) == Verdict::Holds);
  const Check answer = answer_of<Check>(checked(kDoors, request("P<=1/2 [ F at=3 ]", "A+B<=5")));
  CHECK(values_of(answer.witness.value()) == Values{{"A", 2}, {"B", 3}});
}

TEST_CASE("a witness has the least clock values, however wide the region") {
  // (2/3)^11 is above 1/100, and (2/3)^12 is below.
  const std::string region = GENERATE("", "H<=300");
  const Check answer = answer_of<Check>(checked(kRaffle, request("P<=0.99 [ F prize ]", region)));
  CHECK(values_of(answer.witness.value()).at("H") == 12);
  const Check doors = answer_of<Check>(checked(kDoors, request("P<=3/4 [ F at=3 ]", "A<=5000, B<=7000")));
  CHECK(values_of(doors.witness.value()) == Values{{"A", 2}, {"B", 3}});
}

TEST_CASE("the value at infinity proves a threshold, and never refutes one") {
  const Result bounded = checked(kRaffle, request("P<=5/9 [ F<=2 prize ]"));
  CHECK(answer_of<Check>(bounded).verdict == Verdict::Holds);
  CHECK(has_note(bounded, "infinity"));
  // Pmax tends to 1 and never gets there. Pmin is 1 at every W, and 0 at infinity.
  const Control brief{.time_limit = 0.5};
  const auto touched = check(Model::from_text(kRaffle), request("P<1 [ F prize ]"), Quantifier::Every, brief);
  CHECK(answer_of<Check>(touched.at(0)).verdict != Verdict::Fails);
  CHECK(verdict_of(kPing, request("P>=1 [ F heard ]", "p>0, W>=1")) == Verdict::Holds);
}

TEST_CASE("a tight threshold is decided, with a root if no fraction is a witness") {
  Request asked = request("P<=1/4 [ F at=2 ]");
  asked.method = GENERATE(Method::Auto, Method::Smt);
  CHECK(verdict_of(kHump, asked) == Verdict::Holds);
  asked.properties = {"P<1/4 [ F at=2 ]"};
  const Result result = checked(kHump, asked);
  const Check answer = answer_of<Check>(result);
  CHECK_FALSE(answer.value);
  const Root root = std::get<Root>(answer.witness.value().at(0).second);
  const Rational lower = *parse_rational(root.lower.exact);
  const Rational upper = *parse_rational(root.upper.exact);
  CHECK(power(lower, 3) < fraction(1, 2));
  CHECK(power(upper, 3) > fraction(1, 2));
  CHECK(formula_at(result, root.polynomial, {{"p", lower}}) * formula_at(result, root.polynomial, {{"p", upper}}) < 0);
}

TEST_CASE("an end component is seen where its weights sum to 1 only on the face") {
  // The walker may stroll between 0 and 1 for ever, and leaves for 2 with p.
  const char* const stroll = R"(mdp
const double p;
const double q;
module walker
  at : [0..3];
  [stroll] at<2 -> p : (at'=0) + q : (at'=1);
  [leave] at=1 -> p : (at'=2) + q : (at'=3);
endmodule)";
  Request asked = request("P<=9/10 [ F at=2 ]", "p+q=1, p<=9/10");
  asked.method = GENERATE(Method::Auto, Method::Smt);
  CHECK(verdict_of(stroll, asked) == Verdict::Holds);
  asked.properties = {"P<9/10 [ F at=2 ]"};
  CHECK(verdict_of(stroll, asked) == Verdict::Fails);
}

TEST_CASE("a threshold may use parameters, if it has a value throughout") {
  CHECK(verdict_of(kCall, request("Pmax>=p [ F at=1 ]")) == Verdict::Holds);
  CHECK(verdict_of(kCall, request("Pmax<=p [ F at=1 ]")) == Verdict::Fails);
  CHECK(verdict_of(kCall, request("Pmax<=(rigged ? p : 1) [ F at=1 ]")) == Verdict::Holds);
  const Model model = Model::from_text(kCall);
  CHECK_THAT(refusal_of(check(model, request("Pmax<=p/p [ F at=1 ]"))), Contains("zero") && Contains("p=0"));
  CHECK_THAT(refusal_of(check(model, request("Pmax=? [ F at=1 ]"))), Contains("threshold"));
}

TEST_CASE("the names of forall are checked") {
  Request asked = request("P<=1/2 [ F at=3 ]", "A<=B, B<=3");
  asked.forall = {"C"};
  const Model model = Model::from_text(kDoors);
  CHECK_THAT(refusal_of(check(model, asked, Quantifier::Some)), Contains("not a parameter"));
  asked.forall = {"A"};
  CHECK_THAT(refusal_of(check(model, asked, Quantifier::Some)), Contains("mixes"));
  CHECK_THROWS_WITH(check(model, asked), Contains("--exists"));
}

TEST_CASE("bounds straight from an engine settle a threshold by themselves, on any number of threads") {
  // Just one of two pings is heard with 2p(1-p), whose greatest value is 1/2.
  const char* const model = R"(pta
    const double p;
    const int W;
    module pair
      sent : [0..2];
      heard : [0..2];
      c : clock;
      invariant sent<2 => c<=W endinvariant
      [] sent<2 & c>=1 -> p : (sent'=sent+1) & (heard'=heard+1) & (c'=0) + 1-p : (sent'=sent+1) & (c'=0);
    endmodule)";
  const Control control{.threads = GENERATE(1U, 3U)};
  const auto witness_beyond = [&](const Rational& bound) {
    auto incumbent = search::Incumbent::seeking({Relation::Greater, bound});
    queries::with_only_job(Model::from_text(model), request("Pmin=? [ F<=4 sent=2 & heard=1 ]", "1<=W<=3, p<=0.51"),
                           control, "the test", [&](const queries::Job& job) {
                             const auto checker = std::make_shared<search::EngineChecker>(job, job.region);
                             search::by_boxes(job, incumbent, checker, job.region)->solve(job);
                             return "";
                           });
    return incumbent.best;
  };
  CHECK_FALSE(witness_beyond(fraction(51, 100)));
  const Rational p = witness_beyond(fraction(4999, 10000)).value().valuation.reals.at(0).rational();
  CHECK(2 * p * (1 - p) > fraction(4999, 10000));
}
