// No change to a proof makes a false claim pass.
#include <set>

#include "auditing.h"
#include "parapet/certificate.h"
#include "random_model.h"
#include "tampering.h"

namespace parapet::auditing {
namespace {

/// An edit that makes the claim of a stored certificate false, though only just.
struct Lie {
  const char* certificate;
  const char* path;
  const char* before;
  const char* after;
};

// In ping.nm a ping is heard with probability p, and follows the last after 1 to W time units.
const std::vector<Lie> kLies{
    // The least probability is 7/8: three pings at p=1/2.
    {"deadline", "/property", "0.87", "0.88"},
    {"deadline", "/property", "F<=T", "F<T"},
    {"deadline", "/declarations", "6", "5"},
    {"deadline", "/region", "W<=2", "W<=3"},
    {"deadline", "/region", "0.5<=p", "0.49<=p"},
    {"deadline", "/region", "1<=W", "0<=W"},
    {"deadline", "/model", "c<=W", "c<=W+1"},
    {"deadline", "/model", "c>=1", "c>1"},
    {"deadline", "/model", "1-p :", "0.9-p :"},
    {"deadline", "/verdict", "holds", "fails"},
    // Two pings at W=3 give 3/4.
    {"fails", "/property", "0.87", "0.75"},
    {"fails", "/region", "W<=3", "W<=2"},
    {"fails", "/region", "1<=W", "0<=W"},
    {"fails", "/result/value", "3/4", "7/10"},
    {"fails", "/result/witness/W", "3", "2"},
    // Pings go on until one is heard, unless none ever is or the sender may stop.
    {"ticks", "/region", "0.1<=p", "0<=p"},
    {"ticks", "/model", "c<=W", "c>=0"},
    {"ticks", "/model", "endmodule", "[] !heard -> (c'=0); endmodule"},
    // Either clock may run out first. Time stops at y=3 if the second command cannot reset it.
    {"two_bells", "/model", "y>=3", "y>3"},
    {"two_bells", "/model", "(y'=0)", "true"},
    // Nobody has to draw, unless an invariant says so.
    {"divergence", "/model", "[draw]", "invariant !prize & age<=H => gap<=1 endinvariant [draw]"},
    {"divergence", "/property", "Pmin", "Pmax"},
    {"timelock", "/model", "c>=1", "c>=0"},
    {"timelock", "/model", "c<=W", "c<=W+1"},
    {"timelock", "/result/witness/W", "0", "1"},
    {"timelock", "/property", "F heard", "F c=0"},
    {"zeno_trap", "/property", "P>=0", "P<=1"},
    {"zeno_trap", "/model", "c<=W", "c<=W+1"},
    {"zeno_trap", "/result/witness/p", "0", "1/2"},
    {"out_of_range", "/model", "[0..2]", "[0..3]"},
    {"out_of_range", "/property", "false", "n=2"},
    // One door of two opens if A>=2, and the other if B>=3.
    {"unbounded", "/region", "A>=2", "A>=1"},
    {"unbounded", "/property", ">=1/2", ">1/2"},
    {"unbounded", "/model", "c>=2", "c>2"},
    {"synth", "/model", "c>=3", "c>=4"},
    {"synth", "/model", "c>=3", "c>=2"},
    {"synth", "/result/cells/0/where", "A>=2", "A>=1"},
    {"synth", "/result/cells/0/where", "A>=2", "A=2"},
    // p^3 (1-p^3) touches 1/4.
    {"tight", "/property", "<=", "<"},
    {"irrational", "/property", ">=", ">"},
    {"irrational", "/result/witness/p/root_of", "2*", "2.001*"},
    // The value is max(p, 1-p), or p if rigged.
    {"value", "/result/cells/0/value", "max", "min"},
    {"value", "/model", "& !rigged", ""},
    // H draws win with 1 - (2/3)^H.
    {"classes", "/region", "H<=2", "H<=3"},
    {"classes", "/model", "age<=H", "age<H"},
    {"classes", "/result/cells/0/value", "5/9", "1/2"},
    {"optimum", "/region", "p<=0.5", "p<=0.51"},
    {"optimum", "/region", "2<=W", "1<=W"},
    {"optimum", "/result/lower", "3/4", "4/5"},
    {"optimum", "/command", "maximize", "minimize"},
    {"objective", "/region", "0.5<=p", "0.49<=p"},
    {"objective", "/property", "0.87", "0.75"},
    {"objective", "/region", "0.5<=p", "0.7<=p"},
    {"objective", "/command", " --forall p", ""},
    // Two tries fit in the deadline.
    {"jani", "/model", "\"upper\": 4", "\"upper\": 3"},
    {"jani", "/model", "Pmin", "Pmax"},
    // The rest are of format 2. A thousand pings at p=0.001 give 0.6323, and 500 give 0.3936.
    {"sweep", "/property", "0.64", "0.63"},
    {"sweep", "/property", "1000", "1030"},
    {"sweep", "/region", "0.001", "0.00103"},
    {"sweep", "/region", "1<=W", "0<=W"},
    {"sweep", "/model", "c>=1", "c>=0"},
    {"sweep_from_below", "/property", "0.39", "0.394"},
    {"sweep_from_below", "/property", "1000", "980"},
    {"sweep_from_below", "/region", "W<=2", "W<=3"},
    {"sweep_from_below", "/region", "0.001<=", "0.00098<="},
    // A billion pings at p=1e-12 give 0.0009995.
    {"extrapolated", "/property", "0.0011", "0.000999"},
    {"extrapolated", "/property", "1000000000", "1110000000"},
    {"extrapolated", "/region", "1e-12", "1.11e-12"},
    {"bounds", "/property", "1000", "999"},
    {"bounds", "/property", "Pmin", "Pmax"},
    {"bounds", "/constants", "W=2", "W=3"},
    // The expected time is from 1/p to W/p.
    {"expected_time", "/property", "<=", "<"},
    {"expected_time", "/region", "W<=3", "W<=4"},
    {"expected_time", "/region", "0.5<=", "0.49<="},
    {"expected_time", "/model", "c<=W", "c>=0"},
    {"infinite", "/model", "c>=1", "c>=2"},
    {"infinite", "/property", "Tmin", "Tmax"},
    {"infinite", "/result/cells/0/value", "1/p", "0.99/p"},
    {"infinite", "/result/cells/1/value", "inf", "1000"},
    // Two pings fit into 5 as long as W<=2.5.
    {"real_clock", "/region", "2.5", "2.501"},
    {"real_clock", "/property", "F<=5", "F<5"},
    {"dead_end", "/command", " --allow-timelocks", ""},
    {"dead_end", "/region", "W<=0", "W<=1"},
    {"window", "/property", "[1,2]", "[1,3]"},
    {"window", "/property", "<=", "<"},
    // From at=1 it is two tosses, and from at=2 one.
    {"filter", "/model", "at<=1", "at<=2"},
    {"filter", "/property", "0.25", "0.125"},
    {"requirement", "/property", "Tmax<=4", "Tmax<4"},
    {"requirement", "/property", ">=0.75", ">0.75"},
    {"requirement", "/property", "& T", "& !T"},
    // The constraint allows W<=2.
    {"subject_to", "/command", "Tmax<=4", "Tmax<=6"},
    {"subject_to", "/command", "Tmax<=4", "Tmax<4"},
    {"subject_to", "/result/upper", "7/8", "3/4"},
    {"front", "/region", "W<=4", "W<=5"},
    {"front", "/result/front/1/values/1", "7/8", "15/16"},
    {"front", "/result/front/1/values/1", "7/8", "13/16"},
    {"front", "/command", "--greatest 'P", "--least 'P"},
    {"two_probabilities", "/property", ">=0.5", ">0.5"},
    {"two_probabilities", "/constants", "W=2", "W=1"},
    // The value is abcd/2.
    {"closed_box", "/property", "<=", "<"},
    {"closed_box", "/model", "d/2 : (at'=4) + 1-d/2", "d : (at'=4) + 1-d"},
    {"many_clocks", "/region", "<=D", "<=D+1"},
    {"many_clocks", "/model", "now>D", "now>=D"},
};

Json forged(const Lie& lie) { return edited(stored(lie.certificate), lie.path, lie.before, lie.after); }

TEST_CASE("a false claim is rejected with the proof of the true one") {
  for (const Lie& lie : kLies) {
    CAPTURE(lie.certificate, lie.path, lie.after);
    const Finding finding = audit(forged(lie));
    CHECK(finding.status == ExitStatus::Rejected);
    // It is the proof that fails, and not the reading of the claim.
    CHECK_THAT(finding.errors, !Catch::Contains("error:"));
  }
}

TEST_CASE("a false claim is rejected with parts of another claim's proof") {
  for (const std::string other : {"deadline", "fails", "timelock", "ticks", "optimum", "sweep", "expected_time"}) {
    const Json proof = stored(other).at("proof");
    for (const Lie& lie : kLies) {
      CAPTURE(lie.certificate, lie.path, lie.after, other);
      Json forgery = forged(lie);
      for (const char* part : {"constraints", "functions", "refutations", "systems"})
        forgery["proof"][part] = proof.at(part);
      REQUIRE(audit(forgery).is_refusal());
      forgery["proof"]["trees"] = proof.at("trees");
      if (other != lie.certificate) REQUIRE(audit(forgery).is_refusal());
    }
  }
}

TEST_CASE("a false claim is rejected however its proof is changed") {
  constexpr int kChangesPerLie = 30;
  std::mt19937_64 dice(1);
  std::set<std::string> changed;
  std::size_t judged = 0;
  for (const Lie& lie : kLies) {
    const Json first = forged(lie);
    Json forgery = first;
    for (int i = 0; i < kChangesPerLie; ++i) {
      changed.insert(tamper_with(forgery["proof"], dice));
      const Finding finding = audit(forgery);
      if (!finding.is_refusal()) FAIL("accepted: " << forgery);
      if (finding.status == ExitStatus::Rejected) ++judged;
      // Changes pile up for a while, as long as the text is a certificate.
      if (finding.status != ExitStatus::Rejected || dice() % 2 == 0) forgery = first;
    }
  }
  CHECK(judged >= 2000);
  for (const char* key : {"cells",    "steps",       "actions",     "to",    "values",      "functions", "rank",
                          "level",    "constraints", "refutations", "cases", "assumptions", "sweeps",    "stretch",
                          "ceilings", "corners",     "point",       "waits", "closed",      "part"}) {
    CAPTURE(key);
    CHECK(changed.contains(key));
  }
}

/// Certifies a value of a random model at one valuation, and then claims another with that proof, changed or not.
struct ValueForger {
  std::optional<std::string> operator()(const generator::RandomModel& random) {
    std::mt19937_64 dice(random.seed);
    const Model model = Model::from_text(random.text() + "rewards at=0 : 3; at=1 : q; [] at=1 : 1; endrewards");
    const std::string side = random.extremum.substr(1);
    for (const std::string& path :
         {"R" + side + "=? [ F at>=2 ]", "T" + side + "=? [ F at>=4 ]", "R" + side + "=? [ C<=3 ]",
          "P" + side + "=? [ F[1,4] at>=2 ]", "P" + side + "=? [ F<=6 at>=4 ]", "P" + side + "=? [ at<2 W at=3 ]"}) {
      Request request{.properties = {path}, .constants = "a=2,b=3,p=3/4,q=1/3"};
      if (path.starts_with("P")) request.precision = "1e-6";
      const Result result = value(model, request, {.threads = 1}).at(0);
      const Json proved = Json::parse(certificate(model, request, {Invocation::Kind::Value}, result));
      if (const Finding finding = audit(proved); finding.status != ExitStatus::Valid) return path + finding.errors;
      const Piece piece = std::get<Value>(result.answer).pieces.at(0);
      const Rational near = parse_rational(piece.value.empty() ? piece.upper : piece.value).value_or(1);
      for (int i = 0; i < kForgeries; ++i) {
        Json forgery = proved;
        const Rational claimed = near + fraction(i % 2 == 0 ? 1 : -1, 1000);
        forgery["result"]["cells"] = {{{"where", "true"}, {"value", to_string(claimed)}}};
        if (i > 1) tamper_with(forgery["proof"], dice);
        if (!audit(forgery).is_refusal()) return "accepted: " + forgery.dump();
        ++forged;
      }
    }
    return std::nullopt;
  }

  static constexpr int kForgeries = 6;
  std::size_t forged = 0;
};

TEST_CASE("a false reward or bound of a random model is rejected") {
  ValueForger forger;
  const auto failure = generator::first_failure(20, std::ref(forger));
  if (failure) FAIL(*failure);
  CHECK(forger.forged >= 700);
}

}  // namespace
}  // namespace parapet::auditing
