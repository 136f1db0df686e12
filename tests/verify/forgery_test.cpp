// No change to a proof makes a false claim pass.
#include <set>

#include "auditing.h"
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
  for (const std::string other : {"deadline", "fails", "timelock", "ticks", "optimum"}) {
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
  CHECK(judged >= 1000);
  for (const char* key : {"cells", "steps", "actions", "to", "values", "functions", "rank", "level", "constraints",
                          "refutations", "cases", "assumptions"}) {
    CAPTURE(key);
    CHECK(changed.contains(key));
  }
}

}  // namespace
}  // namespace parapet::auditing
