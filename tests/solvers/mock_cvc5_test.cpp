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
#include "support/error.h"
#include "support/subprocess.h"

using namespace parapet;
using namespace parapet::sentences;
using Catch::Contains;

namespace {

/// Sets a variable of the environment while it lives.
class Setting {
 public:
  Setting(const char* name, const std::string& value) : name_(name) {
    if (const char* old = std::getenv(name)) old_ = old;
    setenv(name, value.c_str(), 1);
  }
  ~Setting() { old_ ? setenv(name_, old_->c_str(), 1) : unsetenv(name_); }

 private:
  const char* name_;
  std::optional<std::string> old_;
};

std::filesystem::path new_folder() {
  std::string pattern = std::filesystem::temp_directory_path() / "parapet-XXXXXX";
  REQUIRE(mkdtemp(pattern.data()) != nullptr);
  return pattern;
}

enum class Libpoly { Yes, No };

/// While this lives, the only cvc5 on PATH runs `script`. The launcher is the file `launcher`, once that is added.
class MockCvc5 {
 public:
  explicit MockCvc5(const std::string& script, Libpoly libpoly = Libpoly::Yes) { add("cvc5", script, libpoly); }
  ~MockCvc5() { std::filesystem::remove_all(folder_); }

  /// The folder `later` is on PATH too.
  void add(const std::string& name, const std::string& script, Libpoly libpoly) const {
    std::filesystem::create_directories(file(name).parent_path());
    std::ofstream(file(name)) << "#!/bin/sh\nPATH='" << kPath << "'\ncd \"$(dirname \"$0\")\"\n"
                              << "[ $1 != --show-config ] || exec printf 'This is cvc5 version 9.9\\npoly  : "
                              << (libpoly == Libpoly::Yes ? "yes" : "no") << "\\n'\n"
                              << script << "\n";
    std::filesystem::permissions(file(name), std::filesystem::perms::owner_all);
  }

  std::filesystem::path file(const std::string& name) const { return folder_ / name; }

 private:
  static inline const std::string kPath = std::getenv("PATH");

  std::filesystem::path folder_ = new_folder();
  Setting path_{"PATH", folder_.string() + ":" + file("later").string()};
  Setting launcher_{"PARAPET_CVC5_LAUNCHER", file("launcher")};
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

TEST_CASE("a cvc5 with libpoly is preferred, then the launcher, then any other") {
  const auto answering = [] {
    std::string log;
    const Monitor monitor({.log = [&](const std::string& line) { log += line + "\n"; }});
    CHECK(make_solver(Backend::Cvc5)->solve(product_above(1), 0, monitor).status == Status::Unsatisfiable);
    return log;
  };
  const MockCvc5 mock("echo unsat", Libpoly::No);
  const auto answer_of = [&](const std::string& kind, const std::string& name) {
    return Contains("cvc5 9.9 " + kind + " libpoly (" + mock.file(name).string() + ") answers unsat");
  };
  CHECK_THAT(answering(), answer_of("without", "cvc5"));
  mock.add("launcher", "echo unsat", Libpoly::Yes);
  CHECK_THAT(answering(), answer_of("with", "launcher"));
  std::ofstream(mock.file("launcher")) << "#!/bin/sh\nexit 1\n";
  CHECK_THAT(answering(), answer_of("without", "cvc5") && Contains("does not work"));
  mock.add("launcher", "echo unsat", Libpoly::Yes);
  mock.add("later/cvc5", "echo unsat", Libpoly::Yes);
  CHECK_THAT(answering(), answer_of("with", "later/cvc5"));
}

TEST_CASE("an unknown says so if a better build would help") {
  const auto reason = [](Libpoly libpoly) {
    const MockCvc5 mock("echo unknown", libpoly);
    return make_solver(Backend::Cvc5)->solve(irrational(), 2, {}).reason;
  };
  CHECK_THAT(reason(Libpoly::No), Contains("without libpoly") && Contains("makers' build"));
  CHECK(reason(Libpoly::Yes) == "cvc5 gave up");
}

TEST_CASE("in a race cvc5 answers what Z3 does not") {
  const MockCvc5 mock("echo unsat");
  CHECK(make_solver(Backend::Auto)->race(pigeons(), 0, {}).status == Status::Unsatisfiable);
}

TEST_CASE("a race ends with Z3's slice, and takes cvc5 with it") {
  const MockCvc5 mock("sleep 600");
  const Monitor slice = Monitor().slice(200 * kTicksOfAMillisecond);
  CHECK(make_solver(Backend::Auto)->race(pigeons(), 1, slice).status == Status::Unknown);
  CHECK_THROWS_AS(slice.check(), Paused);
  CHECK(waitpid(-1, nullptr, WNOHANG) == -1);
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
  CHECK(run_program({"cat"}, input, {}).output.size() == input.size());
  CHECK(run_program({"false"}, input, {}).ending == "exit status 1");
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
