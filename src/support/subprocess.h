#pragma once

#include <string>
#include <vector>

#include "support/monitor.h"

namespace parapet {

struct ProgramResult {
  std::string output;
  std::string ending;  ///< `exit status 1` or `signal 9`.
};

/// Runs `command`, whose first word is looked up on PATH, with `input` as its standard input and within the monitor's
/// memory limit. Throws Undecided if it cannot be started, or once `monitor` stops. Neither the program nor its
/// children outlive the call, even if this process is killed.
ProgramResult run_program(std::vector<std::string> command, std::string_view input, const Monitor& monitor);

}  // namespace parapet
