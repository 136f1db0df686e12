// For Linux.
#include "support/platform.h"

#include <fcntl.h>
#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <fstream>

namespace parapet::platform {

unsigned cores_at_hand() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

std::size_t resident_mebibytes() {
  std::size_t pages = 0;
  std::size_t resident = 0;
  if (std::ifstream("/proc/self/statm") >> pages >> resident) {
    return (resident * static_cast<std::size_t>(sysconf(_SC_PAGESIZE))) >> 20U;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::size_t>(usage.ru_maxrss) >> 10U;
}

void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kMebibyte = 1 << 20;
  mallopt(M_TRIM_THRESHOLD, 128 * kMebibyte);
  mallopt(M_MMAP_THRESHOLD, 32 * kMebibyte);
#endif
}

void release_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void limit_memory_of(pid_t child, std::size_t mebibytes) {
  const rlimit data{mebibytes << 20U, mebibytes << 20U};
  const rlimit no_core_dump{0, 0};
  prlimit(child, RLIMIT_DATA, &data, nullptr);
  prlimit(child, RLIMIT_CORE, &no_core_dump, nullptr);
}

int kill_group_on_hangup(pid_t group, int socket) {
  const bool is_set = fcntl(socket, F_SETOWN, -group) >= 0 && fcntl(socket, F_SETSIG, SIGKILL) >= 0 &&
                      fcntl(socket, F_SETFL, O_ASYNC) >= 0;
  return is_set ? 0 : errno;
}

}  // namespace parapet::platform
