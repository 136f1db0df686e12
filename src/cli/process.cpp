#include "cli/process.h"

#include <flint/flint.h>
#include <gmp.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>

#include "cli/output_file.h"
#include "report/json.h"
#include "support/platform.h"

namespace parapet::cli {
namespace {

/// Signal handlers and allocators take no context, so this is the program's only global state.
struct ProcessState {
  std::atomic<std::int64_t> interrupted_at = 0;  ///< In milliseconds of the steady clock.
  std::atomic<bool> owes_json = false;
  std::atomic<bool> ending = false;
  std::string out_of_memory_json;  ///< Composed while there is memory.
} process_state;

/// `timeout` and `sudo` pass one signal on twice, so a second one counts only after this long.
constexpr std::int64_t kEchoMilliseconds = 100;

void on_interrupt(int signal) {
  const auto since_boot = std::chrono::steady_clock::now().time_since_epoch();
  const std::int64_t now = std::chrono::duration_cast<std::chrono::milliseconds>(since_boot).count();
  std::int64_t first = 0;
  if (process_state.interrupted_at.compare_exchange_strong(first, now) || now - first < kEchoMilliseconds) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void print_last_words(std::string_view message, std::string_view json) {
  write_fully(STDERR_FILENO, message);
  write_fully(STDERR_FILENO, "\n");
  if (process_state.owes_json.exchange(false)) write_fully(STDOUT_FILENO, json);
}

[[noreturn]] void end_with(Status status, std::string_view message, std::string_view json) {
  // Of several threads that fail together, one speaks.
  while (process_state.ending.exchange(true)) pause();
  print_last_words(message, json);
  _exit(static_cast<int>(status));
}

[[noreturn]] void end_out_of_memory() { end_with(Status::Undecided, kOutOfMemory, process_state.out_of_memory_json); }

/// GMP and FLINT are C, so no exception can pass through them; left alone they abort.
void* or_end(void* memory, std::size_t size) {
  if (memory == nullptr && size > 0) end_out_of_memory();
  return memory;
}

void* allocate(std::size_t size) { return or_end(std::malloc(size), size); }
void* allocate_zeroed(std::size_t count, std::size_t size) { return or_end(std::calloc(count, size), count * size); }
void* reallocate(void* memory, std::size_t size) { return or_end(std::realloc(memory, size), size); }
void* reallocate_sized(void* memory, std::size_t /*before*/, std::size_t size) { return reallocate(memory, size); }

[[noreturn]] void on_terminate() {
  try {
    if (std::current_exception()) end_process(failure_of(std::current_exception()));
    end_process({Status::Internal, "error: internal error: the program was terminated"});
  } catch (const std::bad_alloc&) {
    end_out_of_memory();
  }
}

}  // namespace

void guard_process(Style style) {
  process_state.owes_json = style == Style::Json;
  process_state.out_of_memory_json = report::error_to_json(kOutOfMemory);
  platform::keep_freed_memory();
  mp_set_memory_functions(allocate, reallocate_sized, nullptr);
  __flint_set_memory_functions(allocate, allocate_zeroed, reallocate, std::free);
  std::set_terminate(on_terminate);
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool interrupted() { return process_state.interrupted_at.load(std::memory_order_relaxed) != 0; }

void answer_is_printed() { process_state.owes_json = false; }

void print_failure(const Failure& failure) {
  print_last_words(failure.message, report::error_to_json(failure.message));
}

void end_process(const Failure& failure) {
  end_with(failure.status, failure.message, report::error_to_json(failure.message));
}

}  // namespace parapet::cli
