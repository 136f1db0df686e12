// Shell scripts stand in for a cvc5 that is missing, broken, wrong or differently built.
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <filesystem>
#include <fstream>

#include "sentences.h"
#include "solvers/subprocess.h"
#include "support/error.h"

using namespace parapet;
using namespace parapet::sentences;
using Catch::Contains;

namespace {

/// While this lives, the only cvc5 on PATH runs `script`.
class MockCvc5 {
 public:
  explicit MockCvc5(const std::string& script) : old_path_(std::getenv("PATH")) {
    std::string pattern = std::filesystem::temp_directory_path() / "parapet-XXXXXX";
    REQUIRE(mkdtemp(pattern.data()) != nullptr);
    folder_ = pattern;
    std::ofstream(file("cvc5")) << "#!/bin/sh\nPATH='" << old_path_ << "'\ncd \"$(dirname \"$0\")\"\n"
                                << script << "\n";
    std::filesystem::permissions(file("cvc5"), std::filesystem::perms::owner_all);
    setenv("PATH", folder_.c_str(), 1);
  }
  ~MockCvc5() {
    setenv("PATH", old_path_.c_str(), 1);
    std::filesystem::remove_all(folder_);
  }

  std::filesystem::path file(const std::string& name) const { return folder_ / name; }

 private:
  std::string old_path_;
  std::filesystem::path folder_;
};

/// A mock that starts a child and hangs. Both hold a named pipe open, so its end shows that both are gone.
class HangingCvc5 {
 public:
  HangingCvc5() : mock_("cat >/dev/null; exec 9>alive; sleep 60 & echo >&9; wait") {
    REQUIRE(mkfifo(mock_.file("alive").c_str(), 0600) == 0);
    alive_ = open(mock_.file("alive").c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  }
  ~HangingCvc5() { close(alive_); }

  bool has_started(int patience_ms) const { return happens(POLLIN, patience_ms); }
  bool is_gone(int patience_ms) const { return happens(POLLHUP, patience_ms); }

 private:
  bool happens(short event, int patience_ms) const {
    pollfd request{alive_, event, 0};
    return poll(&request, 1, patience_ms) == 1 && (request.revents & event) != 0;
  }

  MockCvc5 mock_;
  int alive_ = -1;
};

constexpr int kPatienceMs = 20000;

Solution ask_mock(const std::string& script, const Monitor& monitor = {}) {
  const MockCvc5 mock(script);
  return make_solver(Backend::Cvc5)->solve(irrational(), 2, monitor);
}

}  // namespace

TEST_CASE("solvers that disagree are an internal error") {
  const bool says_sat = GENERATE(true, false);
  const MockCvc5 mock(says_sat ? "echo sat" : "echo unsat");
  CHECK_THROWS_AS(make_solver(Backend::Both)->solve(product_above(says_sat ? 1 : 0), 2, {}), InternalError);
}

TEST_CASE("a missing cvc5 is a reason, or a note where Z3 decides") {
  const MockCvc5 mock("");
  std::filesystem::remove(mock.file("cvc5"));
  CHECK_THAT(make_solver(Backend::Cvc5)->solve(irrational(), 2, {}).reason, Contains("cvc5 was not found on PATH"));
  std::string notes;
  CHECK(make_solver(Backend::Both)->solve(irrational(), 2, noting_into(notes)).status == Status::Satisfiable);
  CHECK_THAT(notes, Contains("not found on PATH"));
}

TEST_CASE("second opinions that run out are a note, and after three none is asked for") {
  const MockCvc5 mock("sleep 60");
  const auto solver = make_solver(Backend::Both);
  std::string notes;
  const Monitor monitor = noting_into(notes);
  for (int i = 0; i < 3; ++i) CHECK(solver->solve(product_above(1), 0, monitor).status == Status::Unsatisfiable);
  CHECK(notes == "cvc5 ran out of time for a second opinion, so Z3's answer stands alone\n");
  const MockCvc5 contradicting("echo sat");
  CHECK(solver->solve(product_above(1), 0, monitor).status == Status::Unsatisfiable);
  CHECK_THAT(notes, Contains("no longer asked"));
}

TEST_CASE("a real algebraic number in a model is read") {
  const Solution solution =
      ask_mock("echo sat; echo '((p_0 (_ real_algebraic_number <2*x^2 + (-1), (1/2, 3/4)>))\n (q_1 (- (/ 1.0 3))))'");
  REQUIRE(solution.status == Status::Satisfiable);
  CHECK(Formula::all_of(irrational().assertions).holds_at(solution.model));
}

TEST_CASE("anything but a clear answer is unknown, with the reason") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"echo unknown", "gave up"},
      {"exit 7", "exit status 7"},
      {"kill -TERM $$", "signal 15"},
      {"echo '(error \"oops\")'; echo unsat", "oops"},
      {"echo unsatisfied", "failed"},
      {"echo sat", "no exact values"},
      {"echo sat; echo '((p_0 1))'", "no exact values"},
      {"echo sat; echo '((q_1 1) (p_0 1))'", "no exact values"},
      {"echo sat; echo '((p_0 (/ 1 0)) (q_1 1))'", "no exact values"},
      {"echo sat; echo '((p_0 (witness ((x Real)) (> x 0))) (q_1 1))'", "no exact values"},
      {"echo sat; echo '((p_0 (_ real_algebraic_number <1*x^2 + (-2), (-2, 2)>)) (q_1 1))'", "no exact values"}};
  for (const auto& [script, reason] : cases) {
    const Solution solution = ask_mock(script);
    CHECK(solution.status == Status::Unknown);
    CHECK_THAT(solution.reason, Contains(reason));
  }
}

TEST_CASE("the memory limit is passed on") {
  CHECK_THAT(ask_mock("cat >/dev/null; ulimit -d", Monitor({.mebibytes = 4000})).reason, Contains("4096000"));
}

TEST_CASE("a long input neither blocks nor kills us, whether or not it is read") {
  const std::string input(std::size_t{1} << 22U, 'x');
  CHECK(solvers::run_program({"cat"}, input, {}).output.size() == input.size());
  CHECK(solvers::run_program({"false"}, input, {}).ending == "exit status 1");
}

TEST_CASE("a stopped cvc5 is killed with its children, and reaped") {
  const HangingCvc5 mock;
  const Monitor monitor({.cancelled = [&] { return mock.has_started(0); }});
  CHECK(make_solver(Backend::Cvc5)->solve(irrational(), 2, monitor).reason == "interrupted");
  CHECK(mock.is_gone(kPatienceMs));
  CHECK(waitpid(-1, nullptr, WNOHANG) == -1);
}

TEST_CASE("cvc5 dies with a caller that is killed") {
  const HangingCvc5 mock;
  const pid_t caller = fork();
  if (caller == 0) {
    make_solver(Backend::Cvc5)->solve(irrational(), 2, {});
    _exit(0);
  }
  REQUIRE(caller > 0);
  CHECK(mock.has_started(kPatienceMs));
  CHECK(!mock.is_gone(0));
  kill(caller, SIGKILL);
  waitpid(caller, nullptr, 0);
  CHECK(mock.is_gone(kPatienceMs));
}
