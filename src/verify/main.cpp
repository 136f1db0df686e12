#include <fstream>
#include <iostream>
#include <map>
#include <sstream>
#include <thread>

#include "language/question.h"
#include "verify/audit.h"

namespace parapet::verify {
namespace {

constexpr const char* kUsage = R"(usage: parapet-verify CERTIFICATE [MODEL [PROPS]] [OPTIONS]

Checks a certificate that parapet wrote, with no solver and no search, and prints its claim.
With MODEL and PROPS, the certificate must be about these files, comments and spacing aside.

  --expect VERDICT    it must prove this verdict: holds, fails, ill-formed or answered
  --command TEXT      it must answer just this question; TEXT is the command with its options, as in 'check --exists'
  --prop X, --const N=4, --region R, --forall p
                      the rest of that question, as for parapet; one that is left out must be absent from the claim
  --solver-cmd CMD    a command that reads SMT-LIB, such as 'z3 -in', for steps that only a solver can close
  --time-limit S      whole seconds; by default 30, and 10 more for each megabyte of the certificate
  --memory-limit MiB  by default 2048, and 100 more for each megabyte

Exit status: 0 valid, 1 rejected, 2 not a certificate or beyond a limit, 3 steps are left to a solver.
)";

struct Arguments {
  std::vector<std::string> files;
  std::map<std::string, std::optional<std::string>> options{
      {"--expect", {}}, {"--solver-cmd", {}}, {"--time-limit", {}}, {"--memory-limit", {}}, {"--command", {}},
      {"--prop", {}},   {"--const", {}},      {"--region", {}},     {"--forall", {}}};
};

std::string read_region(const std::string& text) {
  if (!text.starts_with("@")) return text;
  const std::string words = plain_words(read_source(text.substr(1)).text);
  return words.substr(0, words.find_last_not_of(", ") + 1);
}

Arguments parse_arguments(const std::vector<std::string>& words) {
  Arguments arguments;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (!words[i].starts_with("-")) {
      arguments.files.push_back(words[i]);
      continue;
    }
    const std::size_t equals = words[i].find('=');
    const std::string name = words[i].substr(0, equals);
    if (!arguments.options.contains(name)) throw InputError("there is no option " + name + "; see --help");
    std::optional<std::string>& option = arguments.options[name];
    const bool is_list = name == "--const" || name == "--region" || name == "--forall";
    if (option && !is_list) throw InputError(name + " is given twice");
    if (equals == std::string::npos && i + 1 == words.size()) throw InputError(name + " needs a value");
    const std::string value = equals == std::string::npos ? words[++i] : words[i].substr(equals + 1);
    option = (option ? *option + "," : "") + (name == "--region" ? read_region(value) : value);
  }
  if (arguments.files.empty() || arguments.files.size() > 3) throw InputError("name one to three files; see --help");
  return arguments;
}

std::size_t limit(const Arguments& arguments, const std::string& option, std::size_t otherwise) {
  const std::optional<std::string>& text = arguments.options.at(option);
  if (!text) return otherwise;
  const std::int64_t number = to_int64(parse_rational(*text).value_or(0)).value_or(0);
  if (number <= 0 || number > INT32_MAX) throw InputError(option + " needs a positive whole number");
  return number;
}

std::optional<PinnedQuestion> question_of(const Arguments& arguments) {
  const auto& options = arguments.options;
  if (options.at("--command")) {
    return PinnedQuestion{*options.at("--command"), options.at("--prop"), options.at("--const").value_or(""),
                          options.at("--region").value_or(""), options.at("--forall").value_or("")};
  }
  for (const std::string name : {"--prop", "--const", "--region", "--forall"}) {
    if (options.at(name)) throw InputError(name + " needs --command, which pins the whole question");
  }
  return std::nullopt;
}

std::string read_bytes(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  std::ostringstream bytes;
  if (!file || !(bytes << file.rdbuf())) throw InputError("cannot read a certificate from " + path);
  return bytes.str();
}

/// One operation on huge numbers looks at no limit, so the limits are also watched from outside.
void watch(const Monitor& monitor) {
  while (!monitor.stopped()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  std::this_thread::sleep_for(std::chrono::milliseconds(500));
  std::cerr << "error: the certificate could not be checked: " << monitor.stopped().value_or("a limit was met") << "\n";
  std::_Exit(static_cast<int>(ExitStatus::BadInput));
}

ExitStatus run(const Arguments& arguments) {
  const std::string text = read_bytes(arguments.files[0]);
  Audit audit{{}, {}, arguments.options.at("--expect"), arguments.options.at("--solver-cmd"), question_of(arguments)};
  if (arguments.files.size() > 1) audit.model = read_source(arguments.files[1]);
  if (arguments.files.size() > 2) audit.properties = read_source(arguments.files[2]);
  const Monitor monitor({.seconds = limit(arguments, "--time-limit", 30 + text.size() / 100'000),
                         .mebibytes = limit(arguments, "--memory-limit", 2048 + text.size() / 10'000)});
  std::thread(watch, monitor).detach();
  return run_audit(text, audit, monitor, std::cout, std::cerr);
}

}  // namespace
}  // namespace parapet::verify

int main(int count, char** values) {
  using namespace parapet::verify;
  const std::vector<std::string> words(values + 1, values + count);
  // Only a lone request for help exits with 0 and no proof.
  if (words.size() == 1 && (words[0] == "--help" || words[0] == "-h")) {
    std::cout << kUsage;
    return 0;
  }
  try {
    return static_cast<int>(run(parse_arguments(words)));
  } catch (const std::exception& fault) {
    std::cerr << fault.what() << "\n";
    return static_cast<int>(ExitStatus::BadInput);
  }
}
