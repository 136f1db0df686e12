#include "support/monitor.h"

#include <catch2/catch.hpp>
#include <vector>

#include "support/error.h"

using namespace parapet;

TEST_CASE("an attempt that runs out leaves its job running") {
  const Monitor job;
  CHECK_THROWS_AS(job.within(0).check(), Undecided);
  CHECK_NOTHROW(job.check());
}

TEST_CASE("a note is said once") {
  std::vector<std::string> said;
  const Monitor monitor = Monitor().noting_to([&](const std::string& text) { said.push_back(text); });
  monitor.note("a");
  monitor.note("b");
  monitor.note("a");
  CHECK(said == std::vector<std::string>{"a", "b"});
}

TEST_CASE("an error counts columns in characters and points at its place") {
  const auto source = std::make_shared<const Source>(Source{"m.nm", "one\n\xC3\xA9 two\n"});
  CHECK(std::string(InputError("bad", {source, 7, 10}).what()) == "m.nm:2:3: error: bad\n\xC3\xA9 two\n  ^");
}
