#include "support/monitor.h"

#include <algorithm>
#include <atomic>
#include <limits>
#include <mutex>
#include <set>

#include "support/error.h"
#include "support/platform.h"

namespace parapet {
namespace {

constexpr double kSecondsBetweenMemoryReadings = 0.01;
constexpr std::size_t kMebibytesOfGrace = 32;
constexpr double kNever = std::numeric_limits<double>::infinity();

}  // namespace

struct Monitor::Job {
  Settings settings;
  Stopwatch clock;
  std::atomic<double> next_memory_reading = 0;
  std::atomic<std::size_t> most_mebibytes = 0;
  std::mutex talking;
};

struct Monitor::Notes {
  std::function<void(const std::string&)> sink;
  std::set<std::string> said;
  std::mutex mutex;
};

struct Monitor::Account {
  std::shared_ptr<Account> enclosing;
  Ticks limit = kEndlessTicks;
  std::atomic<Ticks> spent = 0;
  Ticks alarm_at = kEndlessTicks;
  std::function<void()> alarm;
};

/// The time limit, and when a limit of any kind was first met. Times are those of Job::clock.
struct Monitor::Limits {
  double ends = kNever;
  std::string reason = "the time limit was reached";
  std::atomic<double> met_at = kNever;
};

Monitor::Monitor(Settings settings)
    : job_(std::make_shared<Job>()),
      notes_(std::make_shared<Notes>()),
      account_(std::make_shared<Account>()),
      limits_(std::make_shared<Limits>()),
      threads_(std::max(1U, settings.threads)) {
  notes_->sink = settings.note;
  limits_->ends = settings.seconds.value_or(kNever);
  job_->settings = std::move(settings);
}

std::optional<std::string> Monitor::limit_reached() const {
  const Settings& settings = job_->settings;
  const char* reason = settings.cancelled && settings.cancelled() ? "interrupted" : nullptr;
  if (reason == nullptr && limits_->ends == kNever && !settings.mebibytes) return std::nullopt;
  const double now = job_->clock.seconds();
  if (reason == nullptr && now >= limits_->ends) reason = limits_->reason.c_str();
  if (settings.mebibytes && now >= job_->next_memory_reading) {
    job_->next_memory_reading = now + kSecondsBetweenMemoryReadings;
    job_->most_mebibytes = std::max<std::size_t>(job_->most_mebibytes, platform::resident_mebibytes());
  }
  if (settings.mebibytes && job_->most_mebibytes > *settings.mebibytes) {
    reason = "the memory limit was reached";
    if (job_->most_mebibytes > *settings.mebibytes + kMebibytesOfGrace) return reason;
  }
  if (reason != nullptr) {
    if (limits_->met_at == kNever) limits_->met_at = std::min(now, limits_->ends);
    if (grace_ == 0 || now >= limits_->met_at + grace_) return reason;
  }
  return std::nullopt;
}

std::optional<std::string> Monitor::stopped() const {
  if (auto reason = limit_reached()) return reason;
  for (const Account* account = account_.get(); account != nullptr; account = account->enclosing.get()) {
    if (account->spent > account->limit) return Paused().what();
  }
  return std::nullopt;
}

void Monitor::spend(Ticks ticks) const {
  bool is_used_up = false;
  for (Account* account = account_.get(); account != nullptr; account = account->enclosing.get()) {
    const Ticks before = account->spent.fetch_add(ticks, std::memory_order_relaxed);
    if (before <= account->alarm_at && account->alarm_at < before + ticks && account->alarm) account->alarm();
    if (before + ticks <= account->limit) continue;
    // How far threads overrun a slice is a matter of chance, so the overrun is not passed on.
    is_used_up = true;
    ticks = account->limit + 1 - std::min(before, account->limit + 1);
  }
  if (const auto reason = limit_reached()) throw Undecided(*reason);
  if (is_used_up) throw Paused();
}

Ticks Monitor::spent() const { return std::min<Ticks>(account_->spent, account_->limit + 1); }

Ticks Monitor::ticks_left() const {
  Ticks left = kEndlessTicks;
  for (const Account* account = account_.get(); account != nullptr; account = account->enclosing.get()) {
    if (account->limit == kEndlessTicks) continue;
    left = std::min(left, account->limit - std::min<Ticks>(account->spent, account->limit));
  }
  return left;
}

Monitor Monitor::slice(Ticks ticks) const {
  Monitor attempt = on_own_account();
  attempt.account_->enclosing = account_;
  attempt.account_->limit = std::min(ticks, kEndlessTicks);
  return attempt;
}

Monitor Monitor::on_own_account() const {
  Monitor other = *this;
  other.account_ = std::make_shared<Account>();
  return other;
}

Monitor Monitor::with_default_time_limit(double seconds, std::string reason) const {
  if (has_time_limit()) return *this;
  Monitor other = *this;
  other.limits_ = std::make_shared<Limits>();
  other.limits_->ends = job_->clock.seconds() + seconds;
  other.limits_->reason = std::move(reason);
  return other;
}

Monitor Monitor::with_grace_period(double seconds) const {
  Monitor other = *this;
  other.grace_ = seconds;
  return other;
}

Monitor Monitor::noting_after(Ticks ticks, std::string text) const {
  Monitor other = slice(kEndlessTicks);
  other.account_->alarm_at = ticks;
  other.account_->alarm = [monitor = *this, text = std::move(text)] { monitor.note(text); };
  return other;
}

Monitor Monitor::for_worker(unsigned worker) const {
  Monitor other = with_threads(1);
  other.worker_ = worker;
  return other;
}

std::optional<double> Monitor::seconds_left() const {
  const std::optional<double> end = job_->settings.seconds;
  if (!end) return std::nullopt;
  return std::max(0.0, *end - job_->clock.seconds());
}

bool Monitor::has_time_limit() const { return job_->settings.seconds.has_value(); }

Monitor Monitor::noting_to(std::function<void(const std::string&)> sink) const {
  Monitor other = *this;
  other.notes_ = std::make_shared<Notes>();
  other.notes_->sink = std::move(sink);
  return other;
}

Monitor Monitor::with_threads(unsigned threads) const {
  Monitor other = *this;
  other.threads_ = std::max(1U, threads);
  return other;
}

std::optional<std::size_t> Monitor::mebibytes() const { return job_->settings.mebibytes; }

void Monitor::note(const std::string& text) const {
  const std::scoped_lock lock(notes_->mutex);
  if (notes_->sink && notes_->said.insert(text).second) notes_->sink(text);
}

bool Monitor::verbose() const { return static_cast<bool>(job_->settings.log); }

void Monitor::log(const std::string& line) const {
  if (!verbose()) return;
  const std::scoped_lock lock(job_->talking);
  job_->settings.log(line);
}

void Monitor::progress(std::optional<double> share, const std::string& text) const {
  if (!job_->settings.progress) return;
  const std::scoped_lock lock(job_->talking);
  job_->settings.progress(share, text);
}

}  // namespace parapet
