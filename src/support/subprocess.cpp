#include "support/subprocess.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

#include "support/error.h"
#include "support/platform.h"

namespace parapet {
namespace {

constexpr int kPollMilliseconds = 5;
constexpr std::size_t kMostOutputBytes = std::size_t{1} << 28U;
constexpr int kLifelineInChild = 3;

void expect_no_error(int error) {
  if (error != 0) throw Undecided("a program could not be run: " + std::generic_category().message(error));
}

void expect_success(long result) { expect_no_error(result < 0 ? errno : 0); }

class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  int get() const { return number_; }
  void reset(int number = -1) {
    if (number_ >= 0) close(number_);
    number_ = number;
  }

 private:
  int number_ = -1;
};

/// A socket pair rather than a pipe, since a socket can be written to without the risk of SIGPIPE.
struct Channel {
  Descriptor ours;
  Descriptor theirs;

  Channel() {
    std::array<int, 2> ends{};
    expect_success(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()));
    ours.reset(ends[0]);
    theirs.reset(ends[1]);
    // Out of the way of the numbers that the child's descriptors will get.
    const int moved = fcntl(ends[1], F_DUPFD_CLOEXEC, kLifelineInChild + 1);
    expect_success(moved);
    theirs.reset(moved);
  }
};

/// A program in a process group of its own, which is killed and reaped with this object.
class Child {
 public:
  Child(std::vector<std::string>& command, const Channel& input, const Channel& output, const Channel& lifeline) {
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (std::string& word : command) arguments.push_back(word.data());
    arguments.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input.theirs.get(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output.theirs.get(), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, lifeline.theirs.get(), kLifelineInChild);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error = posix_spawnp(&id_, arguments.front(), &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error == ENOENT) throw Undecided("the program " + command.front() + " was not found on PATH");
    expect_no_error(error);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ != 0) finish();
  }

  /// Has the kernel kill the group when our end of `lifeline` closes, as it does however this process ends.
  void tie_to(const Channel& lifeline) const {
    expect_no_error(platform::kill_group_on_hangup(id_, lifeline.theirs.get()));
  }

  void limit_memory(std::size_t mebibytes) const { platform::limit_memory_of(id_, mebibytes); }

  /// The status from `waitpid`.
  int finish() {
    const pid_t id = std::exchange(id_, 0);
    kill(-id, SIGKILL);
    int status = 0;
    while (waitpid(id, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
  }

 private:
  pid_t id_ = 0;
};

bool is_transient(int error) { return error == EAGAIN || error == EINTR; }

/// Writes and reads by turns, so that neither side waits for the other with a full buffer.
std::string exchange(Descriptor& to, const Descriptor& from, std::string_view input, const Monitor& monitor) {
  std::string output;
  std::vector<char> buffer(std::size_t{1} << 16U);
  while (true) {
    monitor.spend(0);  // How long the program takes is no counted work.
    if (input.empty()) to.reset();
    std::array<pollfd, 2> ready = {{{to.get(), POLLOUT, 0}, {from.get(), POLLIN, 0}}};
    if (poll(ready.data(), ready.size(), kPollMilliseconds) < 0 && !is_transient(errno)) expect_no_error(errno);
    if (ready[0].revents != 0) {
      const ssize_t sent = send(to.get(), input.data(), input.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      if (sent >= 0) input.remove_prefix(sent);
      if (sent < 0 && !is_transient(errno)) input = {};  // It has stopped listening, and its output may say why.
    }
    if (ready[1].revents != 0) {
      const ssize_t received = recv(from.get(), buffer.data(), buffer.size(), MSG_DONTWAIT);
      if (received == 0 || (received < 0 && !is_transient(errno))) return output;
      if (received > 0) output.append(buffer.data(), received);
      if (output.size() > kMostOutputBytes) throw Undecided("a program's output is too long");
    }
  }
}

}  // namespace

ProgramResult run_program(std::vector<std::string> command, std::string_view input, const Monitor& monitor) {
  monitor.check();
  Channel to, from, lifeline;
  Child child(command, to, from, lifeline);
  // The program has no input yet, so it does no work before it is tied and limited.
  child.tie_to(lifeline);
  if (const auto mebibytes = monitor.mebibytes()) child.limit_memory(*mebibytes);
  for (Channel* channel : {&to, &from, &lifeline}) channel->theirs.reset();

  std::string output = exchange(to.ours, from.ours, input, monitor);
  const int status = child.finish();
  return {std::move(output), WIFSIGNALED(status) ? "signal " + std::to_string(WTERMSIG(status))
                                                 : "exit status " + std::to_string(WEXITSTATUS(status))};
}

}  // namespace parapet
