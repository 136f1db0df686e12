// All that Parapet needs of the operating system beyond POSIX. A port to another system replaces platform.cpp.
#pragma once

#include <sys/types.h>

#include <cstddef>

namespace parapet::platform {

/// The number of cores that this process may run on.
unsigned cores_at_hand();

/// The memory that this process holds. Where the system does not tell, it is the most that it has held so far.
std::size_t resident_mebibytes();

/// Keeps freed memory in the process. Z3 takes and frees large tables for each question, and most of a small question's
/// time would go into the kernel's clearing of fresh pages.
void keep_freed_memory();
/// Hands freed memory back to the system.
void release_freed_memory();

/// Limits the memory of a child, and keeps it from dumping core when it runs out. Failure is harmless: the child has
/// ended already, or has inherited a tighter limit.
void limit_memory_of(pid_t child, std::size_t mebibytes);

/// Has the kernel kill a process group, which holds `socket`, when the other end of that closes. Returns 0, or the
/// `errno` of the failure.
int kill_group_on_hangup(pid_t group, int socket);

}  // namespace parapet::platform
