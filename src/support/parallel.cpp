#include "support/parallel.h"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <cfenv>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace parapet {
namespace {

/// The threads that help with every `parallel_for` of the process. One is started when none is free, and then stays.
class Pool {
 public:
  /// It is never destroyed, since its threads wait in it until the process ends.
  static Pool& instance() {
    static Pool* pool = [] {
      pthread_atfork(nullptr, nullptr, [] { pool = new Pool; });  // The child of a fork has none of the threads.
      return new Pool;
    }();
    return *pool;
  }

  /// Calls `serve(0)`, and lets up to so many helpers call it with 1, 2 and so on meanwhile. It waits only for those
  /// that have begun by then. `serve` throws nothing.
  void share(const std::function<void(unsigned)>& serve, unsigned helpers, const Monitor& monitor) {
    Job job{serve, helpers};
    std::fegetenv(&job.rounding);
    std::unique_lock lock(mutex_);
    open_.push_back(&job);
    demand_ += helpers;
    const bool has_enough = start_threads();
    lock.unlock();
    posted_.notify_all();
    serve(0);
    lock.lock();
    std::erase(open_, &job);
    left_.wait(lock, [&] { return job.working == 0; });
    demand_ -= helpers;
    lock.unlock();
    if (!has_enough) monitor.log("no more threads can be started");
  }

 private:
  struct Job {
    const std::function<void(unsigned)>& serve;
    unsigned seats;
    unsigned taken = 0;
    unsigned working = 0;
    std::fenv_t rounding{};  ///< The caller's, so that no result depends on which thread computes it.
  };

  bool start_threads() {
    try {
      for (; threads_ < demand_; ++threads_) std::thread([this] { help(); }).detach();
      return true;
    } catch (const std::exception&) {
      return false;
    }
  }

  [[noreturn]] void help() {
    std::unique_lock lock(mutex_);
    while (true) {
      posted_.wait(lock, [&] { return !open_.empty(); });
      Job& job = *open_.back();
      const unsigned worker = ++job.taken;
      if (job.taken == job.seats) open_.pop_back();
      ++job.working;
      lock.unlock();
      std::fesetenv(&job.rounding);
      job.serve(worker);
      lock.lock();
      if (--job.working == 0) left_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable posted_;
  std::condition_variable left_;
  std::vector<Job*> open_;  ///< Those with a free seat.
  unsigned threads_ = 0;
  unsigned demand_ = 0;  ///< The seats of all jobs that are under way.
};

}  // namespace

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
  const std::size_t threads = std::min<std::size_t>(monitor.threads(), count);
  if (threads > 1) {
    Pool::instance().share(serve, threads - 1, monitor);
  } else {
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
