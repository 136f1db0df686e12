// What concerns the process as a whole: signals, and ends that cannot wait for the stack to unwind.
#pragma once

#include "cli/options.h"
#include "cli/status.h"

namespace parapet::cli {

/// From now on, the first Ctrl-C sets `interrupted` and a second ends the process; a closed pipe or a full quota makes
/// a write fail; and memory that GMP or FLINT cannot get, or an exception that nobody catches, ends it with a message.
void guard_process(Style style);
bool interrupted();

/// Standard output has its one answer, so later failures go to standard error alone.
void answer_is_printed();
void print_failure(const Failure& failure);
/// Prints the failure and exits, from any thread.
[[noreturn]] void end_process(const Failure& failure);

}  // namespace parapet::cli
