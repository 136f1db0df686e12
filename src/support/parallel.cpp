#include "support/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace parapet {

void parallel_for(const Monitor& monitor, std::size_t count,
                  const std::function<void(std::size_t item, unsigned worker)>& work) {
  std::vector<std::exception_ptr> failures(count);
  std::atomic<std::size_t> next = 0;
  const auto serve = [&](unsigned worker) {
    for (std::size_t item = next++; item < count; item = next++) {
      try {
        work(item, worker);
      } catch (...) {
        failures[item] = std::current_exception();
        next = count;
      }
    }
  };
  {
    std::vector<std::jthread> helpers;
    try {
      for (unsigned worker = 1; worker < std::min<std::size_t>(monitor.threads(), count); ++worker) {
        helpers.emplace_back(serve, worker);
      }
    } catch (const std::system_error&) {
      monitor.log("no more threads can be started");
    }
    serve(0);
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void parallel_batch(const Monitor& monitor, std::size_t count,
                    const std::function<void(std::size_t item, const Monitor&)>& work,
                    const std::function<void()>& finish) {
  const Ticks allowance = monitor.ticks_left();
  const bool is_shared = count > 1 && monitor.threads() > 1;
  std::vector<std::exception_ptr> failures(count);
  std::atomic<Ticks> spent = 0;
  parallel_for(monitor, count, [&](std::size_t item, unsigned worker) {
    const Monitor own = (is_shared ? monitor.for_worker(worker) : monitor).on_own_account().slice(allowance);
    try {
      own.check();
      work(item, own);
    } catch (...) {
      failures[item] = std::current_exception();
    }
    spent += own.spent();
  });
  finish();
  monitor.spend(spent);
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace parapet
