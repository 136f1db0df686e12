#include "support/monitor.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <fstream>
#include <mutex>
#include <set>

#include "support/error.h"

namespace parapet {
namespace {

constexpr double kSecondsBetweenMemoryReadings = 0.01;

std::size_t resident_mebibytes() {
  std::size_t size = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return (resident * static_cast<std::size_t>(sysconf(_SC_PAGESIZE))) >> 20U;
}

}  // namespace

struct Monitor::Job {
  Settings settings;
  Stopwatch clock;
  std::atomic<double> next_memory_reading = 0;
  std::atomic<bool> out_of_memory = false;
  std::mutex talking;
};

struct Monitor::Notes {
  std::function<void(const std::string&)> sink;
  std::set<std::string> said;
  std::mutex mutex;
};

struct Monitor::Account {
  std::shared_ptr<Account> enclosing;
  Ticks limit = UINT64_MAX;
  std::atomic<Ticks> spent = 0;
};

Monitor::Monitor(Settings settings)
    : job_(std::make_shared<Job>()),
      notes_(std::make_shared<Notes>()),
      account_(std::make_shared<Account>()),
      threads_(std::max(1U, settings.threads)) {
  notes_->sink = settings.note;
  job_->settings = std::move(settings);
}

std::optional<std::string> Monitor::stopped() const {
  const Settings& settings = job_->settings;
  if (settings.cancelled && settings.cancelled()) return "interrupted";
  if (!settings.seconds && !settings.mebibytes && !attempt_ends_) return std::nullopt;
  const double now = job_->clock.seconds();
  if (settings.seconds && now >= *settings.seconds) return "the time limit was reached";
  if (settings.mebibytes && now >= job_->next_memory_reading) {
    job_->next_memory_reading = now + kSecondsBetweenMemoryReadings;
    if (resident_mebibytes() > *settings.mebibytes) job_->out_of_memory = true;
  }
  if (job_->out_of_memory) return "the memory limit was reached";
  if (attempt_ends_ && now >= *attempt_ends_) return "an attempt ran out of time";
  return std::nullopt;
}

void Monitor::spend(Ticks ticks) const {
  bool is_used_up = false;
  for (Account* account = account_.get(); account != nullptr; account = account->enclosing.get()) {
    is_used_up |= account->spent.fetch_add(ticks, std::memory_order_relaxed) + ticks > account->limit;
  }
  if (const auto reason = stopped()) throw Undecided(*reason);
  if (is_used_up) throw Paused();
}

Ticks Monitor::spent() const { return account_->spent; }

Monitor Monitor::slice(Ticks ticks) const {
  Monitor attempt = *this;
  attempt.account_ = std::make_shared<Account>();
  attempt.account_->enclosing = account_;
  attempt.account_->limit = ticks;
  return attempt;
}

std::optional<double> Monitor::seconds_left() const {
  std::optional<double> end = job_->settings.seconds;
  if (attempt_ends_) end = std::min(*attempt_ends_, end.value_or(*attempt_ends_));
  if (!end) return std::nullopt;
  return std::max(0.0, *end - job_->clock.seconds());
}

bool Monitor::has_time_limit() const { return job_->settings.seconds.has_value(); }

Monitor Monitor::within(double seconds) const {
  Monitor attempt = *this;
  const double end = job_->clock.seconds() + seconds;
  attempt.attempt_ends_ = std::min(end, attempt_ends_.value_or(end));
  return attempt;
}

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
