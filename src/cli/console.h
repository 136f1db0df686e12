#pragma once

#include <mutex>
#include <optional>
#include <set>
#include <string>

#include "support/monitor.h"

namespace parapet::cli {

/// Standard error: notes and errors, above a line of progress. Safe across threads.
class Console {
 public:
  /// Whether standard error is a terminal that can redraw a line.
  static bool is_interactive();

  void say(const std::string& line);
  /// For notes and refusals, which repeat at each point of a sweep.
  void say_once(const std::string& line);
  void note(const std::string& text) { say_once("note: " + text); }

  void set_progress(std::optional<double> share, const std::string& text);
  /// Draws nothing in the first half second, since most commands end sooner.
  void draw_progress();
  void erase_progress();

 private:
  std::recursive_mutex mutex_;
  Stopwatch clock_;
  std::set<std::string> said_;
  std::optional<double> share_;
  std::string proved_;
  bool drawn_ = false;
};

/// A line of less than `columns` bytes: a bar if the share is known, the time, and what is proved.
std::string progress_line(std::optional<double> share, const std::string& text, double seconds, std::size_t columns);

}  // namespace parapet::cli
