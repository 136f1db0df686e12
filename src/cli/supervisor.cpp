#include "cli/supervisor.h"

#include "cli/log.h"
#include "cli/process.h"
#include "cli/ticker.h"

namespace parapet::cli {
namespace {

constexpr double kSecondsOfGrace = 3;

}  // namespace

Supervisor::Supervisor(const Options& options, Console& console)
    : console_(console), limits_(Monitor::Settings{.seconds = options.time_limit, .mebibytes = options.memory_limit}) {
  control_.memory_limit = options.memory_limit;
  control_.threads = options.threads;
  control_.cancelled = interrupted;
  control_.on_note = [&console](const std::string& text) { console.note(text); };
  if (options.verbose) control_.on_log = stage_log(console);
  if (Console::is_interactive()) {
    control_.on_progress = [&console](std::optional<double> share, const std::string& text) {
      console.set_progress(share, text);
    };
  }
}

Control Supervisor::control() const {
  Control control = control_;
  control.time_limit = limits_.seconds_left();
  return control;
}

void Supervisor::watch(const std::function<void()>& work) {
  const bool shows_progress = static_cast<bool>(control_.on_progress);
  if (!shows_progress && !limits_.seconds_left() && !limits_.mebibytes()) return work();
  overdue_.reset();
  console_.set_progress(std::nullopt, "");
  try {
    const Ticker ticker([this, shows_progress] {
      if (shows_progress) console_.draw_progress();
      enforce_limits();
    });
    work();
  } catch (...) {
    console_.erase_progress();
    throw;
  }
  console_.erase_progress();
}

void Supervisor::enforce_limits() {
  const auto reason = limits_.stopped();
  if (!reason) return;
  if (!overdue_) overdue_.emplace();
  if (overdue_->seconds() < kSecondsOfGrace) return;
  console_.erase_progress();
  end_process({Status::Undecided, "error: the answer is unknown: " + *reason + " in a step that could not be stopped"});
}

}  // namespace parapet::cli
