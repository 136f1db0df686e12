#include "report/lines.h"

#include <algorithm>
#include <sstream>

#include "report/notation.h"
#include "support/text.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostFormulaLines = 8;
/// A disjunction with a line for each case reads like a table, so it may be longer.
constexpr std::size_t kMostCases = 16;
/// A number with more digits than this cannot be read, however few lines it takes.
constexpr std::size_t kMostDigitsInARow = 60;

/// Where to end a line of `formula`: before the loosest operator in the second half of the line.
std::size_t break_point(std::string_view formula) {
  for (const char* operators : {"|", "&", "+-", "*/"}) {
    std::size_t at = formula.find_last_of(operators, kLineWidth);
    if (at != std::string_view::npos && at > 0 && formula.substr(at - 1, 2) == "e-")
      at = formula.find_last_of(operators, at - 1);
    if (at != std::string_view::npos && at > kLineWidth / 2) return at;
  }
  return kLineWidth;
}

/// Takes up to `most` lines from the front of `text`.
Lines take_lines(std::string_view& text, std::size_t most) {
  Lines lines;
  while (!text.empty() && lines.size() < most) {
    const std::size_t end = text.size() <= kLineWidth ? text.size() : break_point(text);
    lines.emplace_back(text.substr(0, text.find_last_not_of(' ', end - 1) + 1));
    text.remove_prefix(end);
  }
  return lines;
}

bool has_huge_number(const std::string& formula) {
  const auto is_digit = [](char letter, int /*unused*/) { return letter >= '0' && letter <= '9'; };
  return std::search_n(formula.begin(), formula.end(), kMostDigitsInARow, 0, is_digit) != formula.end();
}

}  // namespace

Lines split_lines(const std::string& text) {
  Lines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

void append_lines(Lines& lines, const Lines& more) { lines.insert(lines.end(), more.begin(), more.end()); }

void append_indented(Lines& lines, const Lines& more) {
  for (const std::string& line : more) lines.push_back("  " + line);
}

Lines labelled(const std::string& label, Lines content) {
  for (std::size_t i = 0; i < content.size(); ++i)
    content[i].insert(0, i == 0 ? label : std::string(label.size(), ' '));
  return content;
}

void add_field(Lines& lines, const std::string& name, const Lines& content) {
  constexpr std::size_t kLabelWidth = 9;
  std::string label = name + ": ";
  label.resize(std::max(label.size(), kLabelWidth), ' ');
  append_indented(lines, labelled(label, content));
}

Lines in_columns(const std::vector<Lines>& rows) {
  Lines lines(rows.size());
  for (std::size_t column = 0; !rows.empty() && column < rows.front().size(); ++column) {
    const std::size_t width = std::ranges::max(lines, {}, &std::string::size).size();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      lines[i].resize(column == 0 ? 0 : width + 2, ' ');
      lines[i] += rows[i][column];
    }
  }
  return lines;
}

Lines whole_formula(const std::string& formula) {
  const std::string text = for_people(formula);
  if (text.size() <= kLineWidth) return {text};
  if (text.size() > kMostCases * kLineWidth || has_huge_number(text)) return {};
  Lines lines;
  const Lines cases = disjuncts_of(text);
  for (const std::string& one : cases) {
    std::string_view rest = one;
    if (!lines.empty()) lines.back() += " |";
    append_lines(lines, take_lines(rest, SIZE_MAX));
  }
  if (lines.size() <= (lines.size() < 2 * cases.size() ? kMostCases : kMostFormulaLines)) return lines;
  std::string_view rest = text;
  lines = take_lines(rest, kMostFormulaLines);
  return rest.empty() ? lines : Lines();
}

Lines wrap_formula(const std::string& formula) {
  if (Lines lines = whole_formula(formula); !lines.empty()) return lines;
  const std::string text = for_people(formula);
  std::string_view rest = text;
  Lines lines = take_lines(rest, kMostFormulaLines);
  if (!rest.empty()) lines.push_back("... (" + counted(rest.size(), "more character") + "; --json has all)");
  return lines;
}

}  // namespace parapet::report
