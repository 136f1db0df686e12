#include "support/error.h"

#include <algorithm>
#include <string_view>

namespace parapet {
namespace {

constexpr std::size_t kShownAroundCaret = 100;

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

std::size_t line_start(std::string_view text, std::size_t offset) {
  const std::size_t newline = text.substr(0, offset).rfind('\n');
  return newline == std::string_view::npos ? 0 : newline + 1;
}

/// The line of `span`, cut short if it is long, and a caret beneath it.
std::string excerpt(const Span& span) {
  const std::string_view text = span.source->text;
  const std::size_t at = std::min<std::size_t>(span.begin, text.size());
  std::size_t first = std::max(line_start(text, at), at - std::min(at, kShownAroundCaret));
  std::size_t last = std::min({text.find_first_of("\r\n", at), text.size(), at + kShownAroundCaret});
  while (first < at && !starts_character(text[first])) ++first;
  while (last < text.size() && !starts_character(text[last])) ++last;
  std::string line;
  std::string indent;
  for (std::size_t i = first; i < last; ++i) {
    const bool control = static_cast<unsigned char>(text[i]) < ' ' && text[i] != '\t';
    line += control ? '?' : text[i];
    if (i < at && starts_character(text[i])) indent += text[i] == '\t' ? '\t' : ' ';
  }
  return "\n" + line + "\n" + indent + "^";
}

std::string message(const std::string& cause, const Span& span) {
  if (!span.source) return "error: " + cause;
  return span.place() + ": error: " + cause + (span.json_path ? "" : excerpt(span));
}

}  // namespace

std::string Span::place() const {
  if (!source) return "";
  if (json_path) return source->name + ": " + *json_path;
  const std::string_view before = std::string_view(source->text).substr(0, begin);
  const std::string_view in_line = before.substr(line_start(before, before.size()));
  const auto line = 1 + std::count(before.begin(), before.end(), '\n');
  const auto column = 1 + std::count_if(in_line.begin(), in_line.end(), starts_character);
  return source->name + ":" + std::to_string(line) + ":" + std::to_string(column);
}

std::string Span::text() const {
  std::string words;
  if (!source || json_path) return words;
  const std::string_view all = source->text;
  bool quoted = false;
  for (std::size_t i = begin; i < std::min<std::size_t>(end, all.size()); ++i) {
    if (!quoted && all.substr(i, 2) == "//") i = std::min(all.find('\n', i), all.size() - 1);
    quoted = all[i] != '\n' && quoted != (all[i] == '"');
    const bool space = !quoted && static_cast<unsigned char>(all[i]) <= ' ';
    if (!space || (!words.empty() && words.back() != ' ')) words += space ? ' ' : all[i];
  }
  return words;
}

InputError::InputError(const std::string& cause, const Span& span)
    : std::runtime_error(message(cause, span)), cause_(cause) {}

void broken_invariant(const char* invariant) { throw InternalError(std::string("broken invariant: ") + invariant); }

}  // namespace parapet
