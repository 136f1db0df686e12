// Asks the auditor's own solver.
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <thread>

#include "support/platform.h"
#include "verify/audit.h"

namespace parapet::verify {
namespace {

using File = std::unique_ptr<std::FILE, decltype([](std::FILE* file) { std::fclose(file); })>;

/// Whether the process ends well before `monitor` stops.
bool succeeds(pid_t process, const Monitor& monitor) {
  int status = -1;
  while (waitpid(process, &status, WNOHANG) == 0) {
    if (monitor.stopped()) kill(-process, SIGKILL);
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

}  // namespace

std::string ask_solver(const std::string& command, const std::string& script, const Monitor& monitor) {
  const File input(std::tmpfile());
  const File output(std::tmpfile());
  if (!input || !output || std::fwrite(script.data(), 1, script.size(), input.get()) != script.size() ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw InputError("cannot write a temporary file for the solver");
  }
  const pid_t process = fork();
  if (process < 0) throw InputError("cannot start the solver");
  if (process == 0) {
    setpgid(0, 0);  // So that all of a pipeline can be stopped, also when the checker is.
    platform::terminate_with_parent();
    dup2(fileno(input.get()), STDIN_FILENO);
    dup2(fileno(output.get()), STDOUT_FILENO);
    execl("/bin/sh", "sh", "-c", R"(trap 'kill -9 0' TERM; exec 3<&0; sh -c "$0" <&3 & wait $!)", command.c_str(),
          nullptr);
    _exit(127);
  }
  if (!succeeds(process, monitor)) return "";

  std::array<char, 256> buffer{};
  std::rewind(output.get());
  std::string answer(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), output.get()));
  answer.erase(answer.find_last_not_of(" \t\r\n") + 1);
  return answer.erase(0, answer.find_first_not_of(" \t\r\n"));
}

}  // namespace parapet::verify
