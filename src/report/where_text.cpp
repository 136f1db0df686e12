#include "report/where_text.h"

#include "report/boxes_around.h"
#include "report/notation.h"
#include "report/words.h"

namespace parapet::report {
namespace {

/// Longer conditions are only cut. What was stopped at a limit must be printed at once.
constexpr std::size_t kLongestConditionRead = 20'000'000;
constexpr std::size_t kLongestConditionReadAtALimit = 100'000;

bool has_met_a_limit(const Result& result) {
  const auto* synthesis = std::get_if<Synthesis>(&result.answer);
  const auto* value = std::get_if<Value>(&result.answer);
  return (synthesis != nullptr && !synthesis->finished) ||
         (value != nullptr && std::ranges::count(value->pieces, Piece::Kind::Undecided, &Piece::kind) > 0);
}

}  // namespace

const Lines& WhereWriter::operator()(const std::string& where) {
  const auto known = written_.find(where);
  return known != written_.end() ? known->second : written_.emplace(where, compose(where)).first->second;
}

Lines WhereWriter::compose(const std::string& where) {
  if (where.size() > (has_met_a_limit(result_) ? kLongestConditionReadAtALimit : kLongestConditionRead)) {
    return wrap_formula(where);
  }
  if (!borders_) borders_.emplace(result_);
  const Condition condition = read_condition(where, result_.parameters);
  std::optional<std::string> rounded;
  for (const int digits : {4, 3, 2}) {
    rounded = borders_->rounded(condition, digits);
    if (Lines lines = whole_formula(rounded.value_or(where)); !lines.empty()) return lines;
    if (!rounded) break;
  }
  const auto [inner, outer] = boxes_around(condition, result_);
  if (inner.empty() && outer.empty()) return wrap_formula(rounded.value_or(where));
  Lines lines{"too long to read (" + counted(where.size(), "character") + "; --json has all), but it"};
  if (!inner.empty()) append_lines(lines, labelled("includes     ", wrap_formula(inner)));
  if (!outer.empty()) append_lines(lines, labelled("lies within  ", wrap_formula(outer)));
  return lines;
}

}  // namespace parapet::report
