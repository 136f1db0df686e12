// Each kind of answer gets a certificate that the checker accepts.
#include "parapet/certificate.h"

#include <sstream>

#include "../queries/asking.h"
#include "random_model.h"
#include "verify/audit.h"

namespace parapet {
namespace {

using namespace asking;
using Kind = Invocation::Kind;
using verify::ExitStatus;

const Invocation kValue{Kind::Value};
const Invocation kCheck{Kind::Check};
const Invocation kExists{Kind::Check, Quantifier::Some};
const Invocation kSynth{Kind::Synth};

Invocation greatest(const std::string& objective = "") {
  return {.kind = Kind::Optimize, .optimize = {OptimizeOptions::Direction::Maximize, objective, "1e-3"}};
}
Invocation least(const std::string& objective = "") {
  return {.kind = Kind::Optimize, .optimize = {OptimizeOptions::Direction::Minimize, objective, "1e-3"}};
}

Request for_all(const std::string& name, Request others) {
  others.forall = {name};
  return others;
}

Result ask(const Model& model, const Invocation& invocation, const Request& request) {
  if (invocation.kind == Kind::Value) return value(model, request).at(0);
  if (invocation.kind == Kind::Check) return check(model, request, invocation.quantifier).at(0);
  if (invocation.kind == Kind::Synth) return synth(model, request).at(0);
  return optimize(model, request, invocation.optimize).at(0);
}

ExitStatus audited(const std::string& text, std::ostream& said, const verify::Audit& audit = {}) {
  return run_audit(text, audit, {}, said, said);
}

/// The certificate is valid with no solver, and the claim that the checker prints has `claimed` in it.
void proves(const std::string& text, const Invocation& invocation, const Request& request, const std::string& claimed) {
  CAPTURE(request.properties, request.region);
  const Model model = Model::from_text(text);
  std::ostringstream said;
  CHECK(audited(certificate(model, request, invocation, ask(model, invocation, request)), said) == ExitStatus::Valid);
  CHECK_THAT(said.str(), Catch::Contains(claimed));
}

std::string replaced(std::string text, const std::string& before, const std::string& after) {
  return text.replace(text.find(before), before.size(), after);
}

TEST_CASE("each verdict of check is certified") {
  proves(kPing, kCheck, request("P>=7/8 [ F<=6 heard ]", "1/2<=p<=1, 1<=W<=2"), "holds");
  proves(kPing, kCheck, request("P>7/8 [ F<=6 heard ]", "1/2<=p<=1, 1<=W<=2"), "value:         7/8");
  proves(kPing, kCheck, request("P<=1 [ F heard ]", "W<=2"), "ill-formed");
  proves(kPing, kExists, request("P>=1 [ F<=6 heard ]", "W<=2"), "p=1");
  proves(kPing, kExists, request("P>7/8 [ F<=3 heard ]", "p<=1/2, W<=2"), "fails");
  proves(kPing, kExists, request("P>0 [ F heard ]", "W<=0"), "ill-formed");
  proves(kPing, kCheck, request("P<=1/8 [ G<=6 !heard ]", "1/2<=p<=1, 1<=W<=2"), "holds");
}

TEST_CASE("each kind of fault is certified") {
  const Request plain = request("P>=0 [ F heard ]", "", "p=0, W=1");
  proves(replaced(kPing, "1-p :", "1/2 :"), kCheck, plain, "ill-formed");
  proves(replaced(kPing, "c<=W", "c<W"), kCheck, plain, "ill-formed");
  proves(replaced(kPing, "c<=W", "c>=W"), kCheck, plain, "ill-formed");
  proves(replaced(kPing, "c'=0", "c'=1"), kCheck, plain, "ill-formed");
  proves(replaced(kPing, "c'=0", "c'=W-2"), kCheck, request("P<=1 [ F heard ]", "1<=W<=2", "p=0"), "W=1");
  proves(replaced(kDoors, "(at'=3)", "(at'=4)"), kCheck, request("P<=1 [ F at=3 ]", "A<=2, B<=0"), "A=2");
  proves(replaced(kDoors, "[0..3]", "[0..3] init A"), kCheck, request("P<=1 [ F at=3 ]", "A<=4, B<=0"), "A=4");
}

TEST_CASE("thresholds that are touched, and irrational witnesses, are certified") {
  proves(kHump, kCheck, request("P<=1/4 [ F at=2 ]"), "holds");
  proves(kHump, kCheck, request("P<1/4 [ F at=2 ]"), "the root of");
  proves(kCall, kCheck, request("Pmax>=1/2 [ F at=1 ]", "!rigged"), "holds");
  proves(kCall, kCheck, request("Pmax>=p [ F<=1 at=1 ]"), "holds");
}

TEST_CASE("unbounded lower and upper bounds are certified") {
  proves(kDoors, kCheck, request("P<=1/2 [ F at=3 ]", "B<=2"), "holds");
  proves(kRaffle, kCheck, request("Pmax>=5/9 [ F prize ]", "H>=2"), "holds");
  proves(kPing, kCheck, request("P>=1 [ F heard ]", "p>0, W>=1"), "holds");
  proves(kDoors, kValue, request("Pmax=? [ F at=3 ]"), "1/2");
  proves(kRaffle, greatest(), request("Pmax=? [ F prize ]"), "upper:         1\n");
}

TEST_CASE("values and partitions are certified") {
  proves(kRaffle, kValue, request("Pmax=? [ F prize ]", "", "H=3"), "19/27");
  proves(kPing, kValue, request("Pmin=? [ F<=4 heard ]", "W<=5"), "ill-formed  where");
  proves(kCall, kValue, request("Pmin=? [ F at=1 ]"), "min(");
  proves(kPing, kSynth, request("P>=3/4 [ F<=4 heard ]", "W<=5"), "fails  where");
  proves(kHump, kSynth, request("P>=1/5 [ F at=2 ]"), "holds  where");
}

TEST_CASE("curves that touch are told apart without a solver") {
  // The region is where 1-(1-p)^2 >= 3/4+q, which implies the same of three pings. Both curves end in p=1, q=1/4.
  proves(kPing, kCheck, request("P>=3/4+q [ F<=6 heard ]", "1-pow(1-p,2)>=3/4+q, q<=1", "W=2"), "holds");
}

TEST_CASE("a strict threshold that is met on an open side of a large system's box is certified") {
  const std::string two_coins = replaced(replaced(kPing, "const int W;", "const double q; const int W;"),
                                         "p : (heard'=true) + 1-p", "p*q : (heard'=true) + 1-p*q");
  proves(two_coins, kCheck, request("P>1-pow(3/4,120) [ F<=120 heard ]", "1/2<p<=3/4, 1/2<=q<=3/4", "W=1"), "holds");
}

TEST_CASE("a branch that vanishes leaves a cycle in which time diverges") {
  proves(kPing, kValue, request("Pmin=? [ F heard ]", "1<=W<=2"), "0  where, in the region, p=0");
}

TEST_CASE("optima are certified") {
  proves(kPing, greatest(), request("Pmin=? [ F<=4 heard ]", "p<=1/2, 2<=W<=3"), "lower:         3/4");
  proves(kHump, greatest(), request("P=? [ F at=2 ]"), "upper:");
  proves(kRaffle, least("H"), request("Pmax>=0.9 [ F prize ]", "H<=20"), "H=6");
  proves(kRaffle, least("H"), request("Pmax>=0.9 [ F prize ]", "H<=5"), "outcome:       fails");
  proves(kPing, least("p"), request("P>=1/2 [ F<=4 heard ]", "2<=W<=3"), "W=2");
}

TEST_CASE("answers that hold for all values of some parameters are certified") {
  const Request robust = request("P>=7/8 [ F<=6 heard ]", "1/2<=p<=0.9, W<=4");
  proves(kPing, greatest("W"), for_all("p", robust), "upper:         2");
  proves(kPing, kSynth, for_all("p", robust), "fails  where");
  proves(kPing, kExists, for_all("p", robust), "holds");
  proves(kPing, kExists, for_all("W", robust), "ill-formed");
  proves(kPing, kExists, for_all("p", request("P>=7/8 [ F<=6 heard ]", "1/2<=p<=0.9, 3<=W<=4")), "fails");
  proves(kPing, greatest(), for_all("W", request("Pmin=? [ F<=4 heard ]", "p<=1/2, 1<=W<=2")), "lower:         3/4");
}

TEST_CASE("a far deadline costs cells for its steps, and not for its time units") {
  const Model model = Model::from_text(replaced(kPing, "c>=1", "c>=97"));
  for (const char* property : {"Pmin=? [ F<=5000 heard ]", "Pmax=? [ F<=5000 heard ]"}) {
    const Request far = request(property, "", "p=1/10, W=101");
    const std::string text = certificate(model, far, kValue, ask(model, kValue, far));
    std::ostringstream said;
    CHECK(audited(text, said) == ExitStatus::Valid);
    CHECK(text.size() < 40'000);
  }
}

TEST_CASE("a long horizon is certified without a cell for each step") {
  const Model model = Model::from_text(kPing);
  // A billion pings are heard with 1-(1-p)^1e9, which is below 1e9*p.
  const Request far = request("P<=0.0011 [ F<=1000000000 heard ]", "p<=1e-12", "W=2");
  const std::string text = certificate(model, far, kCheck, ask(model, kCheck, far));
  std::ostringstream said;
  CHECK(audited(text, said) == ExitStatus::Valid);
  CHECK(text.size() < 4000);
}

TEST_CASE("expected times are certified, also where they are infinite") {
  proves(kPing, kCheck, request("Tmax<=6 [ F heard ]", "1/2<=p, 1<=W<=3"), "holds");
  proves(kPing, kValue, request("Tmax=? [ F heard ]", "1<=W<=9"), "W/p  where");
  proves(kPing, kValue, request("Tmin=? [ F heard ]", "", "W=2"), "inf  where, in the region, p=0");
  proves(kPing, greatest(), request("Tmax=? [ F heard ]", "1/2<=p, 1<=W<=3"), "lower:         6");
}

TEST_CASE("real clock parameters, windows and dead ends are certified") {
  const std::string real = replaced(kPing, "const int W", "const double W");
  proves(real, kCheck, request("P>=3/4 [ F<=5 heard ]", "1<=W<=2.5", "p=1/2"), "double, 1<=W<=5/2");
  proves(real, kSynth, request("P>=3/4 [ F<=5 heard ]", "1<=W<=4", "p=1/2"), "fails  where");
  proves(kPing, kValue, request("Pmax=? [ F[1,2] heard ]", "", "p=1/2, W=2"), "3/4");
  Request stuck = request("P<=0 [ F heard ]", "W<=0");
  stuck.allow_timelocks = true;
  proves(kPing, kCheck, stuck, "check --allow-timelocks");
}

TEST_CASE("requirements, optima subject to them, and fronts are certified") {
  proves(kPing, kSynth, request("P>=3/4 [ F<=4 heard ] & Tmax<=4 [ F heard ]", "1<=W<=3"), "holds  where");
  const Request fair = request("Pmin=? [ F<=6 heard ]", "1<=W<=4", "p=1/2");
  Invocation constrained = least();
  constrained.optimize.subject_to = {"Tmax<=4 [ F heard ]"};
  proves(kPing, constrained, fair, "upper:         7/8");

  const Model model = Model::from_text(kPing);
  const Request region{.constants = fair.constants, .region = fair.region};
  constexpr auto kGreatest = OptimizeOptions::Direction::Maximize;
  const ParetoOptions options{{{{kGreatest, "W"}, {kGreatest, fair.properties.front()}}}};
  std::ostringstream said;
  CHECK(audited(certificate(model, region, options, pareto(model, region, options).at(0)), said) == ExitStatus::Valid);
  CHECK_THAT(said.str(), Catch::Contains("3 and 3/4, or better, at W=3"));
}

TEST_CASE("an optimum for all values in an open range is certified") {
  proves(kPing, greatest(), for_all("p", request("Pmin=? [ F<=4 heard ]", "1/2<p<1, 1<=W<=3")), "W=1");
}

TEST_CASE("an answer that cannot be certified says why") {
  const Model model = Model::from_text(kPing);
  const Request plain = request("P>=1 [ F heard ]", "W>=1", "p=1/2");
  Result unknown = ask(model, kCheck, plain);
  unknown.answer = Check{};
  CHECK_THROWS_WITH(certificate(model, plain, kCheck, unknown), Catch::Contains("the verdict is unknown"));
}

TEST_CASE("a wrong answer gets no certificate") {
  const Model model = Model::from_text(kPing);
  const Request tight = request("P>7/8 [ F<=6 heard ]", "1/2<=p<=1, 1<=W<=2");
  Result wrong = ask(model, kCheck, tight);
  wrong.answer = Check{Verdict::Holds};
  CHECK_THROWS_WITH(certificate(model, tight, kCheck, wrong), Catch::Contains("contradicts the answer"));
}

/// Checks thresholds that a random model meets exactly somewhere, or with some slack, and audits the certificates.
struct RandomAudit {
  std::optional<std::string> operator()(const generator::RandomModel& random) {
    const Model model = Model::from_text(random.text());
    const Result somewhere = ask(model, kValue, request(random.property("=?"), "", "a=3, b=3, p=1/4, q=3/4"));
    const Rational met = parse_rational(answer_of<Value>(somewhere).pieces.at(0).value).value_or(fraction(1, 2));
    const bool from_above = random.seed % 2 == 0;
    const Rational bound = random.seed % 3 == 0 ? Rational((met + (from_above ? 1 : 0)) / 2) : met;
    const std::string threshold =
        std::string(from_above ? "<" : ">") + (random.seed % 5 == 0 ? "" : "=") + to_string(bound);
    for (const char* region : {generator::kRegion, "2<=a<=3, 2<=b<=3, 1/4<=p<=3/4, 1/4<=q<=3/4"}) {
      const Request asked = request(random.property(threshold), region);
      const Invocation& invocation = random.seed % 7 < 2 ? kExists : kCheck;
      if (auto failure = examine(model, asked, invocation)) return *failure + ", for " + threshold + " on " + region;
    }
    return std::nullopt;
  }

  std::optional<std::string> examine(const Model& model, const Request& asked, const Invocation& invocation) {
    const Result result = check(model, asked, invocation.quantifier, {.time_limit = 5, .threads = 1}).at(0);
    const Verdict verdict = answer_of<Check>(result).verdict;
    ++verdicts[verdict];
    if (verdict == Verdict::Unknown) return std::nullopt;
    try {
      const std::string text = certificate(model, asked, invocation, result);
      std::ostringstream said;
      if (audited(text, said) == ExitStatus::Valid) return std::nullopt;
      ++with_solver;
      if (audited(text, said, {.solver_command = "z3 -T:20 -in"}) == ExitStatus::Valid) return std::nullopt;
      return said.str();
    } catch (const Error& error) {
      return error.what();
    }
  }

  std::map<Verdict, std::size_t> verdicts;
  std::size_t with_solver = 0;
};

TEST_CASE("every decided check of a random model is certified") {
  RandomAudit audit;
  const auto failure = generator::first_failure(24, std::ref(audit));
  if (failure) FAIL(*failure);
  WARN(audit.verdicts[Verdict::Holds] << " hold, " << audit.verdicts[Verdict::Fails] << " fail, "
                                      << audit.verdicts[Verdict::IllFormed] << " are ill-formed and "
                                      << audit.verdicts[Verdict::Unknown] << " unknown; " << audit.with_solver
                                      << " certificates need a solver");
  for (const Verdict verdict : {Verdict::Holds, Verdict::Fails, Verdict::IllFormed})
    CHECK(audit.verdicts[verdict] >= 3);
}

}  // namespace
}  // namespace parapet
