// Work that threads do ahead changes nothing that a caller can see.
#include <catch2/catch.hpp>

#include "abstraction/abstraction.h"

namespace parapet::threads_test {

/// Nearly every pair of periods has a value of its own.
constexpr const char* kTwoPeriods = R"(pta
const int A;
const int B;
module first
  done : bool;
  x : clock;
  invariant x<=A endinvariant
  [] x=A -> 1/9 : (done'=true) & (x'=0) + 8/9 : (x'=0);
endmodule
module second
  awake : bool;
  y : clock;
  invariant y<=B endinvariant
  [] y=B -> (awake'=!awake) & (y'=0);
endmodule)";

/// All that a caller sees who takes the parts under slices that often end: each part or pause, its ticks, and the rest.
std::vector<std::string> transcript(unsigned threads) {
  const Monitor job({.threads = threads});
  const Document document = Document::read({"model", kTwoPeriods}, std::nullopt, job);
  const ChosenProperty property = document.choose({"Pmin=? [ F<=150 done & awake ]"}).front();
  const auto problem = make_problem(document.ask(property, {}, "3<=A<=14, 5<=B<=8", job), job);
  const std::vector<std::string> names = problem->integer_names();
  Automata automata(problem, job);
  Abstraction abstraction(automata, {IntegerSet(2, problem->integer_region), {}}, {});
  std::vector<std::string> lines;
  for (Ticks ticks = kTicksOfAMillisecond / 4;; ticks *= 2) {
    const Monitor slice = job.slice(ticks);
    try {
      while (const std::optional<Part> part = abstraction.next({make_solver(Backend::Z3), slice}))
        lines.push_back(part->settled.formula().to_string(names) + " at " + std::to_string(slice.spent()));
      return lines;
    } catch (const Paused&) {
      lines.push_back("paused at " + std::to_string(job.spent()));
      for (const Scope& rest : abstraction.remaining()) lines.push_back(rest.integers.formula().to_string(names));
    }
  }
}

TEST_CASE("parts, their ticks and what remains do not depend on the number of threads") {
  const std::vector<std::string> alone = transcript(1);
  CHECK(alone.size() > 40);
  CHECK(transcript(4) == alone);
}

}  // namespace parapet::threads_test
