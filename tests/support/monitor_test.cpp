#include "support/monitor.h"

#include <atomic>
#include <catch2/catch.hpp>
#include <cfenv>
#include <latch>
#include <utility>
#include <vector>

#include "support/error.h"
#include "support/parallel.h"
#include "support/portfolio.h"

using namespace parapet;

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

TEST_CASE("a slice that is overrun charges the same to its job on any number of threads") {
  const Monitor job = Monitor().with_threads(GENERATE(1U, 3U));
  const Monitor slice = job.slice(1000);
  CHECK_THROWS_AS(parallel_for(slice, 500, [&](std::size_t, unsigned) { slice.spend(7); }), Paused);
  CHECK(job.spent() == 1001);
  CHECK(slice.stopped());
  CHECK_FALSE(slice.limit_reached());
}

TEST_CASE("a batch keeps the items that fit in the slice, on any number of threads") {
  const Monitor slice = Monitor().with_threads(GENERATE(1U, 3U)).slice(5500 * kTicksOfAMicrosecond);
  std::vector<int> ended(8);
  int finished = 0;
  const auto work = [&](std::size_t item, const Monitor& own) {
    own.spend(item * kTicksOfAMillisecond);
    ended[item] = 1;
  };
  CHECK_THROWS_AS(parallel_batch(slice, ended.size(), work, [&] { ++finished; }), Paused);
  CHECK(ended == std::vector<int>{1, 1, 1, 1, 1, 1, 0, 0});
  CHECK(finished == 1);
}

TEST_CASE("batches share the threads of one pool, which round as their caller does") {
  const Monitor monitor = Monitor().with_threads(3);
  std::atomic<int> threads_seen = 0;
  std::atomic<int> rounded_up = 0;
  std::fesetround(FE_UPWARD);
  for (int batch = 0; batch < 100; ++batch) {
    std::latch all_at_work(3);
    parallel_for(monitor, 3, [&](std::size_t, unsigned) {
      thread_local bool is_seen = false;
      if (!std::exchange(is_seen, true)) ++threads_seen;
      if (std::fegetround() == FE_UPWARD) ++rounded_up;
      all_at_work.arrive_and_wait();
    });
  }
  std::fesetround(FE_TONEAREST);
  CHECK(rounded_up == 300);
  CHECK(threads_seen < 20);  // Other tests may have left a few more in the pool.
}

TEST_CASE("a batch may start batches of its own") {
  const Monitor monitor = Monitor().with_threads(3);
  std::atomic<std::size_t> sum = 0;
  parallel_for(monitor, 10, [&](std::size_t tens, unsigned) {
    parallel_for(monitor, 10, [&](std::size_t ones, unsigned) { sum += 10 * tens + ones; });
  });
  CHECK(sum == 99 * 100 / 2);
}

TEST_CASE("a grace period outlasts a limit, and a default limit yields to the user's") {
  const Monitor cancelled({.cancelled = [] { return true; }});
  CHECK_THROWS_WITH(cancelled.check(), "interrupted");
  CHECK_NOTHROW(cancelled.with_grace_period(1e6).check());
  CHECK_THROWS_WITH(Monitor().with_default_time_limit(0, "too long").check(), "too long");
  CHECK_NOTHROW(Monitor({.seconds = 1e6}).with_default_time_limit(0, "too long").check());
}

TEST_CASE("a note can wait for an amount of work") {
  int said = 0;
  const Monitor monitor = Monitor().noting_to([&](const std::string&) { ++said; }).noting_after(100, "slow");
  monitor.spend(100);
  CHECK(said == 0);
  monitor.spend(1);
  CHECK(said == 1);
}

TEST_CASE("a method that never ends or gives up does not keep another from answering") {
  const auto endless = [](const Monitor& monitor) -> Step {
    while (true) monitor.check();
  };
  const auto giving_up = [](const Monitor&) -> Step { throw Undecided("no idea"); };
  const auto slow = [](const Monitor& monitor) {
    monitor.spend(kTicksOfAMillisecond);
    return Step::Done;
  };
  Portfolio ways(kTicksOfAMicrosecond);
  for (const Portfolio::Method& method : std::vector<Portfolio::Method>{endless, giving_up, slow}) ways.add(method);
  const Monitor job;
  CHECK(ways.run(job, 2) == Step::Paused);
  CHECK(ways.run(job) == Step::Done);
  CHECK(job.spent() < 4 * kTicksOfAMillisecond);
  Portfolio parts(kTicksOfAMicrosecond, Portfolio::Needs::All);
  parts.add(giving_up);
  parts.add(slow);
  CHECK_THROWS_WITH(parts.solve(job), "no idea");
}
