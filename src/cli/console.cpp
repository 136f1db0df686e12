#include "cli/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "cli/output_file.h"

namespace parapet::cli {
namespace {

constexpr double kSecondsBeforeProgress = 0.5;
constexpr std::size_t kBarWidth = 20;
constexpr const char* kEraseLine = "\r\x1b[K";

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

bool Console::is_interactive() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void Console::say(const std::string& line) {
  const std::scoped_lock lock(mutex_);
  erase_progress();
  write_fully(STDERR_FILENO, line + "\n");
}

void Console::say_once(const std::string& line) {
  const std::scoped_lock lock(mutex_);
  if (said_.insert(line).second) say(line);
}

void Console::set_progress(std::optional<double> share, const std::string& text) {
  const std::scoped_lock lock(mutex_);
  share_ = share;
  proved_ = text;
}

void Console::draw_progress() {
  const std::scoped_lock lock(mutex_);
  if (clock_.seconds() < kSecondsBeforeProgress) return;
  write_fully(STDERR_FILENO, kEraseLine + progress_line(share_, proved_, clock_.seconds(), terminal_columns()));
  drawn_ = true;
}

void Console::erase_progress() {
  const std::scoped_lock lock(mutex_);
  if (drawn_) write_fully(STDERR_FILENO, kEraseLine);
  drawn_ = false;
}

std::string progress_line(std::optional<double> share, const std::string& text, double seconds, std::size_t columns) {
  std::string line;
  if (share) {
    const double done = std::clamp(*share, 0.0, 1.0);
    const auto filled = static_cast<std::size_t>(done * kBarWidth);
    line = "[" + std::string(filled, '#') + std::string(kBarWidth - filled, '.') + "] " +
           std::to_string(static_cast<int>(done * 100)) + "%  ";
  }
  line += std::to_string(static_cast<long>(seconds)) + " s  " + (text.empty() ? "working" : text);
  return line.substr(0, std::min(line.find('\n'), columns - 1));
}

}  // namespace parapet::cli
