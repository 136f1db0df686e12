#include "report/findings.h"

#include <set>

#include "report/markup.h"
#include "report/page.h"
#include "report/run_text.h"
#include "report/where_text.h"
#include "report/words.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostResultsJudged = 200;
constexpr std::size_t kMostStepsInAPage = 2000;

using Rows = std::vector<std::vector<std::string>>;

/// `kind` picks the colour, which only repeats the words.
std::string badge(const std::string& kind, const std::string& words) {
  return element("span", {{"class", "verdict " + kind}}, escape(words));
}

std::string badge(Verdict verdict) { return badge(name_of(verdict), name_of(verdict)); }

std::string requirement_cell(const RequirementPart& part) {
  const std::string text = part.name.empty() ? part.property : title_of(part) + ": " + part.property;
  return element("div", {{"class", "part"}}, escape(text));
}

std::string heading_of(const Result& result, const std::vector<std::string>& swept) {
  return title_of(result) + (swept.empty() ? "" : ", with " + describe_constants(result, swept));
}

void add_rows(Rows& rows, const std::string& heading, const Check& check, const Result& result) {
  Lines details;
  if (check.witness && !check.witness->empty()) details.push_back("at " + describe(*check.witness, result.parameters));
  if (!check.witness && !result.parameters.empty() && check.verdict != Verdict::Unknown) {
    details.emplace_back("in all of the region");
  }
  const std::string value = readable(PartValue{check.verdict, check.value, check.bounds});
  if (!value.empty()) details.push_back("value " + value);
  if (!check.reason.empty()) details.push_back(split_lines(check.reason).front());
  rows.push_back({escape(heading), badge(check.verdict), escape(joined(details, "\n"))});
  for (std::size_t i = 0; i < result.parts.size(); ++i) {
    const PartValue part = i < check.parts.size() ? check.parts[i] : PartValue();
    const std::string own = readable(part);
    const bool is_judged = part.verdict != Verdict::Unknown;
    rows.push_back({requirement_cell(result.parts[i]), is_judged ? badge(part.verdict) : "",
                    escape(!is_judged    ? "not judged by itself"
                           : own.empty() ? ""
                                         : "value " + own)});
  }
}

/// The verdict of the whole, or of one threshold, from the conditions under which it has each verdict.
std::vector<std::string> row_of_map(std::string requirement, const std::map<Verdict, Lines>& conditions,
                                    WhereWriter& where) {
  if (conditions.size() == 1) return {std::move(requirement), badge(conditions.begin()->first), "in all of the region"};
  std::string badges;
  Lines details;
  for (const auto& [verdict, cases] : conditions) {
    if (verdict == Verdict::Unknown) continue;
    badges += badge(name_of(verdict), name_of(verdict) + " in part");
    details.push_back(name_of(verdict) + " where");
    append_indented(details, where(joined(cases, " | ")));
  }
  if (conditions.contains(Verdict::Unknown)) details.emplace_back("not decided elsewhere");
  return {std::move(requirement), badges, escape(joined(details, "\n"))};
}

void add_rows(Rows& rows, const std::string& heading, const Synthesis& synthesis, const Result& result) {
  std::map<Verdict, Lines> whole;
  std::vector<std::map<Verdict, Lines>> parts(result.parts.size());
  for (const Cell& cell : synthesis.cells) {
    whole[cell.verdict].push_back(cell.where);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (cell.subcells.empty()) parts[i][Verdict::Unknown].push_back(cell.where);
      for (const Subcell& subcell : cell.subcells) parts[i][subcell.parts.at(i)].push_back(subcell.where);
    }
  }
  WhereWriter where(result);
  rows.push_back(row_of_map(escape(heading), whole, where));
  for (std::size_t i = 0; i < parts.size(); ++i)
    rows.push_back(row_of_map(requirement_cell(result.parts[i]), parts[i], where));
}

std::string run_table(const Trace& trace) {
  const std::vector<std::string> times = times_of(trace);
  Rows rows{{"start", "", "0", "", "", escape(state_after(trace, 0))}};
  for (std::size_t i = 0; i < std::min(trace.steps.size(), kMostStepsInAPage); ++i) {
    const Trace::Step& step = trace.steps[i];
    rows.push_back({std::to_string(i + 1), escape(echoed(step.delay.exact)), escape(times[i]), escape(step.command),
                    escape(chance_of(step)), escape(state_after(trace, i + 1))});
  }
  std::vector<std::string> header{"step", "wait", "time", "command", "probability", "state"};
  if (times.empty() || times.back() == "0") {
    header.erase(header.begin() + 1, header.begin() + 3);
    for (std::vector<std::string>& row : rows) row.erase(row.begin() + 1, row.begin() + 3);
  }
  const std::size_t omitted = trace.steps.size() + 1 - rows.size();
  return grid(header, rows) +
         (omitted == 0 ? "" : tag("p", "--json also has the other " + counted(omitted, "step") + "."));
}

}  // namespace

std::string verdicts_in_html(const std::vector<Result>& results) {
  const std::vector<std::string> swept = swept_constants(results);
  Rows rows;
  for (const Result& result : std::span(results).first(std::min(results.size(), kMostResultsJudged))) {
    const std::string heading = heading_of(result, swept);
    if (const auto* check = std::get_if<Check>(&result.answer)) add_rows(rows, heading, *check, result);
    if (const auto* synthesis = std::get_if<Synthesis>(&result.answer)) add_rows(rows, heading, *synthesis, result);
    if (const auto* refusal = std::get_if<Refusal>(&result.answer)) {
      rows.push_back({escape(heading), badge("unknown", "not answered"), escape(refusal->message)});
    }
  }
  if (rows.empty()) return "";
  const std::size_t omitted = results.size() - std::min(results.size(), kMostResultsJudged);
  return grid({"requirement", "verdict", "details"}, rows) +
         (omitted == 0 ? "" : tag("p", "The answer below also has the other " + counted(omitted, "result") + "."));
}

std::string runs_in_html(const std::vector<Result>& results) {
  const std::vector<std::string> swept = swept_constants(results);
  std::string markup;
  for (const Result& result : results) {
    const auto* check = std::get_if<Check>(&result.answer);
    if (check == nullptr || !check->trace) continue;
    const std::string witness = describe(check->witness.value_or(Witness()), result.parameters);
    if (results.size() > 1) markup += tag("h3", heading_of(result, swept));
    markup += tag("p", "A most probable run" + (witness.empty() ? "" : " at " + witness) + ": " +
                           summary_of(*check->trace, result) + ". At its end " + ending_of(*check->trace) + ".") +
              run_table(*check->trace);
  }
  return markup;
}

}  // namespace parapet::report
