#include "support/text.h"

namespace parapet {

std::string joined(const std::vector<std::string>& words, const std::string& separator) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) text.append(i == 0 ? "" : separator).append(words[i]);
  return text;
}

std::string counted(std::size_t count, const std::string& noun) {
  const char* plural = noun.ends_with('s') || noun.ends_with('x') ? "es" : "s";
  return std::to_string(count) + " " + noun + (count == 1 ? "" : plural);
}

void log_stage(const Monitor& monitor, const Stopwatch& since, const std::string& text) {
  if (!monitor.verbose()) return;
  const auto tenths = static_cast<long>(since.seconds() * 1e4);
  monitor.log(text + ", " + std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + " ms");
}

}  // namespace parapet
