#pragma once

#include <functional>

#include "cli/console.h"
#include "cli/options.h"

namespace parapet::cli {

/// Holds the limits of the whole command, over however many calls of the library it makes.
class Supervisor {
 public:
  Supervisor(const Options& options, Console& console);

  /// For the next call of the library, with the time that is left.
  Control control() const;

  /// Calls `work`. Meanwhile it shows progress on a terminal, and as a last resort it ends the process if the work goes
  /// on for some seconds after a limit.
  void watch(const std::function<void()>& work);

 private:
  void enforce_limits();

  Console& console_;
  Control control_;
  Monitor limits_;
  std::optional<Stopwatch> overdue_;
};

}  // namespace parapet::cli
