#include "native/watch.h"

#include <algorithm>
#include <utility>

#include "support/platform.h"

namespace parapet::python {

Watch::Watch(std::optional<Ticks> work_limit)
    : work_limit_(work_limit), mebibytes_before_(platform::resident_mebibytes()) {}

Control Watch::control(const cli::Options& options) {
  const auto append_to = [this](std::vector<std::string>& lines) {
    return [this, &lines](const std::string& line) {
      const std::scoped_lock lock(mutex_);
      lines.push_back(line);
    };
  };
  Control control{.time_limit = seconds_left(options), .threads = options.threads};
  if (options.memory_limit) control.memory_limit = mebibytes_before_ + *options.memory_limit;
  control.cancelled = [this] { return is_cancelled(); };
  control.on_progress = [this](std::optional<double> share, const std::string& text) { set_progress(share, text); };
  control.on_note = append_to(notes_);
  if (options.verbose) control.on_log = append_to(log_);
  if (work_limit_) {
    control.cancelled_after = [this](Ticks work) {
      const bool is_over = work >= *work_limit_;
      if (is_over) is_exhausted_ = true;
      return is_over;
    };
  }
  return control;
}

std::optional<double> Watch::seconds_left(const cli::Options& options) const {
  if (!options.time_limit) return std::nullopt;
  return std::max(0.0, *options.time_limit - clock_.seconds());
}

Watch::Progress Watch::progress() const {
  const std::scoped_lock lock(mutex_);
  return progress_;
}

void Watch::set_progress(std::optional<double> share, const std::string& text) {
  const std::scoped_lock lock(mutex_);
  progress_ = {share, text};
}

std::vector<std::string> Watch::take_log() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(log_, {});
}

std::vector<std::string> Watch::take_notes() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(notes_, {});
}

}  // namespace parapet::python
