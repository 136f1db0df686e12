#include "cli/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <optional>
#include <system_error>

#include "support/error.h"

namespace parapet::cli {
namespace {

namespace fs = std::filesystem;
using FileStatus = struct stat;

[[noreturn]] void cannot_write(const std::string& path, const std::string& cause) {
  throw InputError("cannot write '" + path + "': " + cause);
}

void require_no_error(int error, const std::string& path) {
  if (error != 0) cannot_write(path, std::generic_category().message(error));
}

void require_success(int returned, const std::string& path) { require_no_error(returned < 0 ? errno : 0, path); }

std::optional<FileStatus> file_status(const std::string& path) {
  FileStatus status{};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return status;
}

bool same_inode(const FileStatus& a, const FileStatus& b) { return a.st_dev == b.st_dev && a.st_ino == b.st_ino; }

bool is_open_as(const std::string& path, int descriptor) {
  const auto named = file_status(path);
  FileStatus open{};
  return named && fstat(descriptor, &open) == 0 && same_inode(*named, open);
}

/// Whether renaming another file onto `path` would miss whoever is reading it.
bool is_written_in_place(const std::string& path) {
  const auto status = file_status(path);
  return status && (!S_ISREG(status->st_mode) || path.starts_with("/dev/fd/") || path.starts_with("/proc/") ||
                    is_open_as(path, STDOUT_FILENO) || is_open_as(path, STDERR_FILENO));
}

/// The file that `path` leads to, whether or not it exists yet. A symbolic link is kept, and its target replaced.
fs::path destination(const std::string& path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int links = 0; fs::is_symlink(target, error); ++links) {
    if (links == kMostLinks) require_no_error(ELOOP, path);
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  const fs::path folder = fs::canonical(target.parent_path(), error);
  require_no_error(error.value(), path);
  if (!target.has_filename()) require_no_error(EISDIR, path);
  return folder / target.filename();
}

/// A hidden file beside a destination. It vanishes unless it is committed; signals wait until then.
class Draft {
 public:
  explicit Draft(const std::string& path) : path_(path), target_(destination(path)) {
    for (int attempt = 0; descriptor_ < 0; ++attempt) {
      draft_ = target_.parent_path() / (".parapet-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
      descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
      if (descriptor_ < 0 && errno != EEXIST) require_no_error(errno, path_);
    }
    sigset_t ending{};
    sigemptyset(&ending);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&ending, signal);
    pthread_sigmask(SIG_BLOCK, &ending, &signals_before_);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    close(descriptor_);
    unlink(draft_.c_str());
    pthread_sigmask(SIG_SETMASK, &signals_before_, nullptr);
  }

  void commit(std::string_view text) const {
    // Some file systems have no permissions to keep, so a failure of this is none of the write.
    if (const auto old = file_status(target_)) fchmod(descriptor_, old->st_mode & ACCESSPERMS);
    require_no_error(write_fully(descriptor_, text), path_);
    require_success(fsync(descriptor_), path_);
    require_success(rename(draft_.c_str(), target_.c_str()), path_);
  }

 private:
  std::string path_;
  fs::path target_;
  fs::path draft_;
  int descriptor_ = -1;
  sigset_t signals_before_{};
};

void write_in_place(const std::string& path, std::string_view text) {
  // Opening a redirected stream anew would start at the beginning of its file.
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (is_open_as(path, stream)) return require_no_error(write_fully(stream, text), path);
  }
  const int descriptor = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  require_success(descriptor, path);
  const int error = write_fully(descriptor, text);
  close(descriptor);
  require_no_error(error, path);
}

void check_output_path(const std::string& path, const std::vector<std::string>& inputs) {
  const auto status = file_status(path);
  if (!status && errno != ENOENT) require_no_error(errno, path);
  if (!status) return;
  if (S_ISDIR(status->st_mode)) require_no_error(EISDIR, path);
  for (const std::string& input : inputs) {
    const auto read = file_status(input);
    if (read && S_ISREG(read->st_mode) && same_inode(*read, *status))
      cannot_write(path, "it is an input of this command");
  }
  if (!is_standard_output(path)) require_success(access(path.c_str(), W_OK), path);
}

}  // namespace

int write_fully(int descriptor, std::string_view text) noexcept {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) text.remove_prefix(written);
  }
  return 0;
}

void write_standard_output(std::string_view text) {
  const int error = write_fully(STDOUT_FILENO, text);
  if (error != 0) throw InputError("cannot write to standard output: " + std::generic_category().message(error));
}

void check_output_paths(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  std::vector<fs::path> taken;
  for (const std::string& path : outputs) {
    check_output_path(path, inputs);
    if (is_written_in_place(path)) continue;
    const Draft trial(path);
    const fs::path target = destination(path);
    if (std::find(taken.begin(), taken.end(), target) != taken.end()) cannot_write(path, "two options name it");
    taken.push_back(target);
  }
}

bool is_standard_output(const std::string& path) { return is_open_as(path, STDOUT_FILENO); }

void write_file(const std::string& path, std::string_view text) {
  if (is_written_in_place(path)) {
    write_in_place(path, text);
  } else {
    Draft(path).commit(text);
  }
}

}  // namespace parapet::cli
