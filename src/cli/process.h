// What concerns the process as a whole: signals, and ends that cannot wait for the stack to unwind.
#pragma once

#include "cli/options.h"
#include "cli/status.h"

namespace parapet::cli {

/// Keeps freed memory in the process. Z3 takes and frees large tables for each question, and most of a small question's
/// time would go into the kernel's clearing of fresh pages.
void tune_allocator();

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
