#pragma once

#include <atomic>
#include <mutex>

#include "cli/options.h"
#include "support/monitor.h"

namespace parapet::python {

/// What the thread that waits for some work shares with the threads that do it. Those never call into Python, so they
/// need no GIL: the waiting thread looks in now and then. The limits of time and memory count from its construction.
class Watch {
 public:
  /// With a `work_limit`, each result is cut short once it has taken so many Ticks.
  explicit Watch(std::optional<Ticks> work_limit = {});

  /// For the next call of the library, which must not outlive this.
  Control control(const cli::Options& options);
  std::optional<double> seconds_left(const cli::Options& options) const;

  void cancel() { is_cancelled_ = true; }
  bool is_cancelled() const { return is_cancelled_; }
  /// Whether the work limit has cut something short.
  bool is_exhausted() const { return is_exhausted_; }

  /// The share that is done, where that is known, and what is proved so far.
  using Progress = std::pair<std::optional<double>, std::string>;
  Progress progress() const;
  void set_progress(std::optional<double> share, const std::string& text);
  /// These give what has arisen since they were last called.
  std::vector<std::string> take_log();
  std::vector<std::string> take_notes();

 private:
  std::optional<Ticks> work_limit_;
  Stopwatch clock_;
  std::size_t mebibytes_before_;  ///< The interpreter's own data do not count against a memory limit.
  std::atomic<bool> is_cancelled_ = false;
  std::atomic<bool> is_exhausted_ = false;

  mutable std::mutex mutex_;
  Progress progress_;
  std::vector<std::string> log_;
  std::vector<std::string> notes_;
};

}  // namespace parapet::python
