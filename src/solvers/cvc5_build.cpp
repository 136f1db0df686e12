#include "solvers/cvc5_build.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "support/error.h"
#include "support/subprocess.h"

namespace parapet::solvers {
namespace {

using Path = std::filesystem::path;

constexpr const char* kLauncher = "parapet-cvc5";

std::optional<std::string> environment(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing here sets a variable.
  return value == nullptr ? std::nullopt : std::optional<std::string>(value);
}

/// Adds `file` if it is a program, and not one of `programs` under another name.
void add_program(const Path& file, std::vector<Path>& programs) {
  std::error_code ignored;
  const auto is_same = [&](const Path& other) { return std::filesystem::equivalent(file, other, ignored); };
  if (std::filesystem::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0 &&
      std::ranges::none_of(programs, is_same)) {
    programs.push_back(std::filesystem::absolute(file, ignored));
  }
}

void add_programs_on_path(const char* name, std::vector<Path>& programs) {
  std::istringstream folders(environment("PATH").value_or("/usr/bin:/bin"));
  for (std::string folder; std::getline(folders, folder, ':');) add_program(Path(folder) / name, programs);
}

std::vector<Path> launchers() {
  std::vector<Path> found;
  if (const std::optional<std::string> named = environment("PARAPET_CVC5_LAUNCHER")) {
    add_program(*named, found);
    return found;
  }
  std::error_code error;
  const Path own = std::filesystem::read_symlink("/proc/self/exe", error);
  if (!error) add_program(own.parent_path() / kLauncher, found);
  add_programs_on_path(kLauncher, found);
  return found;
}

/// Reads `This is cvc5 version 1.0.3` and `poly : no` in what the program says of itself.
Cvc5Build inspect(const Path& program, const Monitor& monitor) {
  Cvc5Build build{program.string()};
  std::istringstream lines;
  try {
    lines.str(run_program({build.program, "--show-config"}, {}, monitor).output);
  } catch (const Undecided&) {
    monitor.spend(0);  // A program that cannot be started says nothing, but a limit ends the search.
  }
  constexpr std::string_view kIntroduction = "This is cvc5 version ";
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(kIntroduction)) std::istringstream(line.substr(kIntroduction.size())) >> build.version;
    std::erase(line, ' ');
    build.has_libpoly = build.has_libpoly || line == "poly:yes";
  }
  return build;
}

}  // namespace

std::string Cvc5Build::describe() const {
  return "cvc5 " + version + (version.empty() ? "" : " ") + (has_libpoly ? "with" : "without") + " libpoly (" +
         program + ")";
}

Cvc5Build find_cvc5(const Monitor& monitor) {
  std::vector<Path> programs;
  add_programs_on_path("cvc5", programs);
  std::optional<Cvc5Build> fallback;
  for (const Path& program : programs) {
    Cvc5Build build = inspect(program, monitor);
    if (build.has_libpoly) return build;
    if (!fallback) fallback = std::move(build);
  }
  for (const Path& launcher : launchers()) {
    Cvc5Build build = inspect(launcher, monitor);
    if (!build.version.empty()) return build;
    monitor.log("the launcher " + build.program + " does not work");
  }
  if (!fallback) throw Undecided("the program cvc5 was not found on PATH, nor its launcher " + std::string(kLauncher));
  return *fallback;
}

}  // namespace parapet::solvers
