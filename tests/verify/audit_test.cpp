// What the checker does with stored certificates, with the auditor's demands, and with texts that are no certificates.
#include <filesystem>

#include "auditing.h"
#include "language/question.h"

namespace parapet::auditing {
namespace {

using Catch::Contains;

void check_refused(const Finding& finding, ExitStatus status, const std::string& cause) {
  CHECK(finding.status == status);
  CHECK_THAT(finding.errors, Contains(cause));
  CHECK(finding.out.empty());
}

Json with(Json certificate, const std::string& path, const Json& value) {
  certificate[Json::json_pointer(path)] = value;
  return certificate;
}

// These files are never written anew: a later release must accept what an earlier one wrote.
TEST_CASE("every stored certificate is valid") {
  std::size_t count = 0;
  for (const auto& file : std::filesystem::directory_iterator(kStored)) {
    if (file.path().extension() != ".json") continue;
    const std::string name = file.path().stem();
    const Finding finding = audit(stored(name));
    CAPTURE(name, finding.errors);
    CHECK(finding.status == (name == "solver_step" ? ExitStatus::NeedsSolver : ExitStatus::Valid));
    ++count;
  }
  CHECK(count >= 35);
}

// Its modules offer five actions at the start, each with other targets, and not in the order of their labels.
TEST_CASE("the order of a location's actions is part of the format") {
  const Json proved = stored("edge_order");
  REQUIRE(audit(proved).status == ExitStatus::Valid);
  const Json::json_pointer actions("/proof/systems/0/cells/0/cover/actions");
  REQUIRE(proved.at(actions).size() == 5);
  for (std::size_t i = 1; i < proved.at(actions).size(); ++i) {
    Json swapped = proved;
    std::swap(swapped[actions][i - 1], swapped[actions][i]);
    CHECK(audit(swapped).is_refusal());
  }
}

TEST_CASE("the whole claim is printed") {
  const std::string out = audit(stored("objective")).out;
  for (const char* part :
       {"P>=0.87 [ F<=6 heard ]", "double, 1/2<=p<=9/10", "int, 1<=W<=3", "--forall p --maximize --objective W",
        "upper:         2", "witness:       W=2", "not compared with a file"}) {
    CHECK_THAT(out, Contains(part));
  }
  CHECK_THAT(audit(stored("deadline")).out, Contains("const int T = 6;"));
  CHECK_THAT(audit(stored("timelock")).out, Contains("p=1/2"));
  CHECK_THAT(audit(stored("value")).out, Contains("max(p, 1-p)  where, in the region, !rigged"));
}

TEST_CASE("a stranger's text cannot pass for the checker's own") {
  const Finding finding = audit(edited(stored("deadline"), "/declarations", ";", "; // \x1b[2J\n// verdict: fails"));
  CHECK(finding.status == ExitStatus::Valid);
  CHECK_THAT(finding.out, !Contains("[2J") && !Contains("fails"));
  // A terminal would break a long line itself, and what follows could then start a line.
  const std::string spaced =
      "F" + std::string(500, ' ') + "<=T " + std::string(30, '(') + "true&true&true&true" + std::string(30, ')') + "&";
  std::istringstream lines(audit(edited(stored("deadline"), "/property", "F<=T", spaced)).out);
  std::size_t count = 0;
  for (std::string line; std::getline(lines, line); ++count) CHECK(line.size() <= 80);
  CHECK(count > 5);
}

TEST_CASE("an item of the region cannot pass for a comment") {
  // The threshold is missed at A=0.
  const Finding finding = audit(with(stored("unbounded"), "/region", "A>=0 //\r, A>=2"));
  CHECK(finding.status == ExitStatus::Valid);
  CHECK_THAT(finding.out, Contains("int, 2<=A\n"));
}

TEST_CASE("a pinned question admits no other") {
  const Json certificate = stored("objective");
  const std::string command = certificate["command"];
  const verify::PinnedQuestion asked{command.substr(0, command.find(" --forall")), "P>=0.87 [F<=6 heard]", "",
                                     "0.5 <= p <= 0.9,1<=W<=3", "p"};
  CHECK(audit(certificate, {.question = asked}).status == ExitStatus::Valid);
  const auto check_other = [&](auto field, const std::string& value, const std::string& cause) {
    verify::PinnedQuestion other = asked;
    other.*field = value;
    check_refused(audit(certificate, {.question = other}), ExitStatus::Rejected, cause);
  };
  check_other(&verify::PinnedQuestion::command, "optimize --maximize", "another command");
  check_other(&verify::PinnedQuestion::forall, "", "another command");
  check_other(&verify::PinnedQuestion::property, "P>=0.88 [F<=6 heard]", "another property");
  check_other(&verify::PinnedQuestion::constants, "N=2", "other constants");
  check_other(&verify::PinnedQuestion::region, "0.5<=p<=0.9, 1<=W<=4", "another region");
}

TEST_CASE("a true claim that says less than was asked is no answer") {
  const auto pinned = [](const Json& certificate, const std::string& options = "") {
    const verify::PinnedQuestion question{certificate["command"].get<std::string>() + options, certificate["property"],
                                          certificate["constants"], certificate["region"]};
    return audit(certificate, {.question = question});
  };
  const Json vague = with(stored("optimum"), "/result/upper", "2");
  check_refused(pinned(vague), ExitStatus::Rejected, "further apart");
  CHECK(pinned(vague, " --precision 2").status == ExitStatus::Valid);

  Json blank = with(stored("synth"), "/result/cells", Json::parse(R"([{"where": "true", "verdict": "unknown"}])"));
  check_refused(pinned(blank), ExitStatus::Rejected, "leaves a cell unknown");
  check_refused(audit(blank, {.expected_verdict = "answered"}), ExitStatus::Rejected, "decides no valuation");

  const Json clipped = with(stored("unbounded"), "/region", "A>=-1, A>=2 | A<0");
  CHECK_THAT(audit(clipped).out, Contains("only where"));
  check_refused(pinned(clipped), ExitStatus::Rejected, "speaks only of the part");
}

TEST_CASE("a move along a branch without a target is rejected") {
  for (const char* purpose : {"ill-formed", "lower"}) {
    for (const int target : {-2, -1}) {
      Json forgery = with(stored("out_of_range"), "/proof/systems/0/purpose", purpose);
      forgery["proof"]["systems"][0]["cells"][2] = {{"move", {{"action", 0}, {"to", {target, -2}}}}};
      check_refused(audit(forgery), ExitStatus::Rejected, "a branch takes a variable out of its range");
    }
  }
}

TEST_CASE("a rejection names the step that is wrong") {
  check_refused(audit(edited(stored("deadline"), "/model", "c>=1", "c>1")), ExitStatus::Rejected,
                "system 0: cell 1 (!heard): it is not shown that its move is possible");
  check_refused(audit(edited(stored("tight"), "/property", "<=", "<")), ExitStatus::Rejected,
                "(the threshold holds everywhere): it is not evident that");
}

TEST_CASE("the claim is tied to the auditor's files and verdict") {
  const Json certificate = stored("deadline");
  const Source model = read_source(kStored + "ping.nm");
  const Source properties = read_source(kStored + "ping.props");
  const auto changed = [](Source source, const std::string& before, const std::string& after) {
    source.text.replace(source.text.find(before), before.size(), after);
    return source;
  };
  CHECK(audit(certificate, {model, properties, "holds"}).status == ExitStatus::Valid);
  CHECK(audit(certificate, {changed(model, "pta", "// seen\n\n  pta")}).status == ExitStatus::Valid);
  CHECK(audit(certificate, {model, changed(properties, "F<=T", "F <= T")}).status == ExitStatus::Valid);
  check_refused(audit(certificate, {changed(model, "c>=1", "c>=0")}), ExitStatus::Rejected, "it is not about");
  check_refused(audit(certificate, {model, changed(properties, "6", "7")}), ExitStatus::Rejected, "its declarations");
  check_refused(audit(certificate, {model, changed(properties, "0.87", "0.8")}), ExitStatus::Rejected, "its property");
  check_refused(audit(certificate, {.expected_verdict = "fails"}), ExitStatus::Rejected,
                "its verdict is holds, not fails");
}

TEST_CASE("only a solver that answers unsat closes a step") {
  const Json certificate = stored("solver_step");
  const auto with_solver = [&](const char* command) { return audit(certificate, {.solver_command = command}); };
  CHECK_THAT(audit(certificate).out, Contains("(check-sat)") && Contains("Not proved") && !Contains("is valid"));
  const Finding closed = with_solver("z3 -T:20 -in");
  CHECK(closed.status == ExitStatus::Valid);
  CHECK_THAT(closed.out, Contains("by a solver:") && Contains("if your solver is right"));
  check_refused(with_solver("echo sat"), ExitStatus::Rejected, "the solver finds that the part is not empty");
  for (const char* useless : {"echo unknown", "true", "echo unsat; exit 1", "echo error; echo unsat"}) {
    CAPTURE(useless);
    CHECK(with_solver(useless).status == ExitStatus::NeedsSolver);
  }
  CHECK(audit_text(certificate.dump(), {.solver_command = "sleep 100"}, Monitor({.seconds = 0.2})).status !=
        ExitStatus::Valid);
}

TEST_CASE("a step that is left to a solver cannot hide a false claim") {
  Json forgery = edited(stored("tight"), "/property", "1/4", "1/5");
  forgery["proof"]["trees"] = Json::parse(R"([{"leaf": "solver"}])");
  CHECK(audit(forgery).status == ExitStatus::NeedsSolver);
  CHECK(audit(forgery, {.solver_command = "z3 -T:20 -in"}).status == ExitStatus::Rejected);
}

TEST_CASE("a certificate that is cut off anywhere is refused") {
  const std::string text = stored("zeno_trap").dump();
  for (std::size_t length = 0; length < text.size(); ++length) {
    REQUIRE(audit_text(text.substr(0, length)).status == ExitStatus::BadInput);
  }
}

TEST_CASE("another version is refused by name") {
  check_refused(audit(Json{{"format", 3}, {"news", 1}}), ExitStatus::BadInput,
                "has format 3, and this checker reads formats 1 to 2");
}

TEST_CASE("a malformed certificate is refused") {
  const Json good = stored("fails");
  for (const char* text : {"[]", "null", "1", "{}", "\xff", R"({"format": "1"})"}) {
    check_refused(audit_text(text), ExitStatus::BadInput, "not a certificate");
  }
  check_refused(audit_text(R"({"verdict": "holds", )" + good.dump().substr(1)), ExitStatus::BadInput, "a key twice");
  check_refused(audit_text(good.dump() + '\0' + "more"), ExitStatus::BadInput, "a zero byte");
  check_refused(audit(with(good, "/proof/trees/0/steps/0", {{"if", "unread"}, {"sum", Json::array()}})),
                ExitStatus::BadInput, "a step has the wrong form");
  check_refused(audit(with(good, "/result/coverage", 1)), ExitStatus::BadInput, "unknown key coverage");
  check_refused(audit(with(good, "/result/value", 0.75)), ExitStatus::BadInput, "not a certificate");
  for (const char* number : {"1/0", "1e99999", "", "0x10"}) {
    check_refused(audit(with(good, "/result/value", number)), ExitStatus::BadInput, "not a fraction");
  }
  for (const Json& start : {Json(0.5), Json(UINT64_MAX), Json("0")}) {
    check_refused(audit(with(good, "/proof/systems/0/start", start)), ExitStatus::BadInput, "out of range");
  }
}

TEST_CASE("an inconsistent certificate is rejected") {
  const Json good = stored("fails");
  const std::vector<std::tuple<const char*, Json, const char*>> cases{
      {"/proof/systems/0/start", 1'000'000, "refers to nothing"},
      {"/proof/systems/0/start", -3, "refers to nothing"},
      {"/proof/constraints/0/0", 99, "no such clock"},
      {"/proof/refutations/0/0/1", 0, "not positive"},
      {"/proof/systems/0/structure", Json::array(), "one value for each integer"},
      {"/proof/trees", Json::array(), "one tree for each goal"},
      {"/proof/sample/W", "7", "outside the region"},
      {"/result/witness/W", "5/2", "not whole"},
      {"/result/lower", "0", "does not belong"},
      {"/command", "check; touch file", "not 'answered'"},
      {"/command", "check --forall z", "z is no parameter"},
      {"/constants", "W=1:3", "sweeps"},
      {"/region", "@file", "error"},
      {"/model", "pta module", "error"}};
  for (const auto& [path, value, cause] : cases)
    check_refused(audit(with(good, path, value)), ExitStatus::Rejected, cause);
}

TEST_CASE("a certificate that is too deep is refused") {
  check_refused(audit_text(std::string(1'000'000, '[')), ExitStatus::BadInput, "nests too deeply");
  const Json good = stored("tight");
  Json tree{{"leaf", "empty"}};
  for (int depth = 0; depth <= 1000; ++depth) {
    Json outer = Json::parse(R"({"leaf": "empty", "steps": [{"if": ["1", "<"]}]})");
    outer["steps"][0]["then"] = std::move(tree);
    tree = std::move(outer);
  }
  check_refused(audit(with(good, "/proof/trees/0", tree)), ExitStatus::Rejected, "a tree is too deep");

  // Each split becomes its own first case.
  Json circular = stored("deadline");
  Json& refutations = circular["proof"]["refutations"];
  for (std::size_t i = 0; i < refutations.size(); ++i) {
    if (refutations[i].is_object()) refutations[i]["cases"][0] = i;
  }
  check_refused(audit(circular), ExitStatus::Rejected, "a refutation is too deep");
}

TEST_CASE("a certificate that asks for endless work is refused") {
  const Json power =
      Json::parse(R"({"leaf": "empty", "steps": [{"sum": [[[[["1", 1], ["1", 0, 1], ["1"]], 10000]]]}]})");
  const Finding finding =
      audit_text(with(stored("solver_step"), "/proof/trees/0", power).dump(), {}, Monitor({.seconds = 0.2}));
  check_refused(finding, ExitStatus::BadInput, "the time limit was reached");
}

}  // namespace
}  // namespace parapet::auditing
