#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace parapet {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// The unit of counted work, weighed so that a current core does roughly one in a nanosecond. Methods share out ticks
/// and never seconds, so that an answer is the same on every machine.
using Ticks = std::uint64_t;
constexpr Ticks kTicksOfAMicrosecond = 1000;
constexpr Ticks kTicksOfAMillisecond = 1000 * kTicksOfAMicrosecond;
constexpr Ticks kTicksOfASecond = 1000 * kTicksOfAMillisecond;
/// More than any job spends. Sums of a few thousand such amounts do not overflow.
constexpr Ticks kEndlessTicks = Ticks{1} << 52U;

/// The limits of a job and its way of talking to the user. It is passed down, cheap to copy, and safe across threads.
class Monitor {
 public:
  struct Settings {
    std::optional<double> seconds;
    std::optional<std::size_t> mebibytes;  ///< Of resident memory.
    unsigned threads = 1;
    std::function<bool()> cancelled;
    std::function<void(const std::string&)> note;
    std::function<void(const std::string&)> log;
    std::function<void(std::optional<double>, const std::string&)> progress;
  };

  /// No limits, and silent.
  Monitor() : Monitor(Settings{}) {}
  explicit Monitor(Settings settings);

  /// Counts work. Throws Undecided at one of the user's limits or after cancellation, and Paused once a slice is used
  /// up. Costs about 25 ns: call it in every loop that may be long.
  void spend(Ticks ticks) const;
  /// Counts an ordinary step of a loop.
  void check() const { spend(kTicksOfAMicrosecond); }
  /// The work that has been counted on this slice, or on the job if it is none.
  Ticks spent() const;
  /// What can be spent before this or an enclosing slice is used up. It is kEndlessTicks outside of all slices.
  Ticks ticks_left() const;
  /// A monitor that pauses after `ticks` of its own. What it spends also counts for this one. Whoever catches its
  /// Paused calls `check` on this one, since an enclosing slice may have ended too.
  Monitor slice(Ticks ticks) const;
  /// A monitor with the user's limits and no slice, whose ticks are charged to nobody. It is for work whose amount
  /// depends on threads or caches. Where the work is used, the caller may spend what it has cost.
  Monitor on_own_account() const;
  /// Why `check` would throw, if it would.
  std::optional<std::string> stopped() const;
  /// Likewise, but slices aside: which of the user's limits is met.
  std::optional<std::string> limit_reached() const;
  /// Of the user's time limit. No method may steer by it.
  std::optional<double> seconds_left() const;
  /// Whether the user has set one; a default limit does not count.
  bool has_time_limit() const;

  /// Unless the user has set a time limit, a monitor with one of `seconds` from now, which it explains by `reason`.
  Monitor with_default_time_limit(double seconds, std::string reason) const;
  /// A monitor that goes on until `seconds` after a limit was first met, for putting what is proved into words.
  Monitor with_grace_period(double seconds) const;
  /// A monitor whose notes go to `sink`.
  Monitor noting_to(std::function<void(const std::string&)> sink) const;
  /// A monitor that notes `text` once it has spent `ticks`. What it spends also counts for this one.
  Monitor noting_after(Ticks ticks, std::string text) const;
  Monitor with_threads(unsigned threads) const;
  /// A monitor for one of the threads of `parallel_for`, which starts no more of them.
  Monitor for_worker(unsigned worker) const;

  unsigned threads() const { return threads_; }
  /// Which thread this monitor is for. It picks what each thread needs a copy of.
  unsigned worker() const { return worker_; }
  std::optional<std::size_t> mebibytes() const;

  /// Tells the user something, once however often it is said.
  void note(const std::string& text) const;
  /// Whether `log` has a listener, so that a line is worth composing.
  bool verbose() const;
  void log(const std::string& line) const;
  /// Reports the share that is done, where that is known, and what is proved so far.
  void progress(std::optional<double> share, const std::string& text) const;

 private:
  struct Job;
  struct Notes;
  struct Account;
  struct Limits;
  std::shared_ptr<Job> job_;
  std::shared_ptr<Notes> notes_;
  std::shared_ptr<Account> account_;
  std::shared_ptr<Limits> limits_;
  double grace_ = 0;
  unsigned threads_;
  unsigned worker_ = 0;
};

}  // namespace parapet
