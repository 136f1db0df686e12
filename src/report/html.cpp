#include "report/html.h"

#include <algorithm>

#include "report/markup.h"
#include "report/notation.h"
#include "report/plot.h"
#include "report/table.h"
#include "report/text.h"
#include "report/words.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostTableRows = 2000;
constexpr std::size_t kLongestOpenField = 160;

constexpr const char* kPageHead = R"(<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.5 sans-serif; color: #222; background: #fff; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem; overflow-wrap: anywhere }
h2 { font-size: 1.15rem; margin-top: 2rem; border-bottom: 1px solid #ccc }
pre, td, dd { font: 14px/1.45 monospace; white-space: pre-wrap; overflow-wrap: break-word }
pre { background: #f4f6f8; padding: .8rem; max-height: 28rem; overflow: auto }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .3rem 1.5rem; align-items: baseline }
dt { grid-column: 1; color: #555 }
dd { grid-column: 2; margin: 0 }
svg { max-width: 100%; height: auto }
.scrolling { max-height: 40rem; overflow: auto }
table { border-collapse: collapse }
th, td { text-align: left; vertical-align: top; padding: .3rem .7rem; border-bottom: 1px solid #ddd; max-width: 34rem }
th { position: sticky; top: 0; background: #f4f6f8 }
summary { cursor: pointer }
footer { margin-top: 2rem; color: #555; font-size: .85rem }
</style>
)";

std::string tag(const std::string& name, const std::string& text) { return element(name, {}, escape(text)); }

std::string page_section(const std::string& heading, const std::string& content) {
  return element("section", {}, tag("h2", heading) + content);
}

/// A long text opens on a click.
std::string folded(const std::string& text) {
  if (text.size() <= kLongestOpenField) return escape(text);
  std::string summary = tag("summary", abridge(text, kLongestOpenField / 2));
  summary.pop_back();
  return element("details", {}, summary + escape(text));
}

/// What `texts_of` gives for the results, each text once and none empty.
template <typename TextsOf>
std::vector<std::string> distinct_texts(const std::vector<Result>& results, TextsOf texts_of) {
  std::vector<std::string> texts;
  std::set<std::string> seen{""};
  for (const Result& result : results) {
    for (const std::string& text : texts_of(result)) {
      if (seen.insert(text).second) texts.push_back(text);
    }
  }
  return texts;
}

std::string definition(const std::string& term, const std::vector<std::string>& texts) {
  std::string markup = texts.empty() ? "" : tag("dt", term);
  for (const std::string& text : texts) markup += element("dd", {}, folded(text));
  return markup;
}

std::string question_of(const std::vector<Result>& results, const Provenance& provenance) {
  std::vector<std::string> constants;
  for (const auto& constant : results.front().constants) {
    const auto values =
        distinct_texts(results, [&](const Result& r) { return std::array{constant_of(r, constant.first)}; });
    constants.push_back(constant.first + " = " + joined(values, ", "));
  }
  const auto region = [](const Result& r) { return std::array{r.parameters.empty() ? "" : for_people(r.region)}; };
  const auto uncontrolled = [](const Result& r) { return std::array{for_people(r.forall_region)}; };
  return element(
      "dl", {},
      definition("Model", {provenance.model}) +
          definition("Property", distinct_texts(results, [](const Result& r) { return std::array{title_of(r)}; })) +
          definition("Constants", constants) + definition("Region", distinct_texts(results, region)) +
          definition("For all", provenance.forall) + definition("Within", distinct_texts(results, uncontrolled)));
}

std::string answer_of(const std::vector<Result>& results) {
  std::string markup = tag("pre", to_text(results));
  for (const std::string& note : distinct_texts(results, [](const Result& r) { return r.notes; })) {
    markup += tag("p", "Note: " + note);
  }
  return markup;
}

std::string picture_of(const std::vector<Result>& results, Scope scope) {
  if (const auto obstacle = plot_obstacle(results, scope)) return tag("p", "There is none, since " + *obstacle + ".");
  try {
    return to_svg(results, scope);
  } catch (const InputError& error) {
    return tag("p", "There is none, since a formula is too large to sample: " + error.cause() + ".");
  }
}

std::string table_of(const std::vector<Result>& results) {
  const Table table = tabulate(results);
  // A column is left out if it is empty, or only repeats the question.
  std::vector<std::size_t> shown;
  for (std::size_t i = 0; i < table.header.size() && !table.rows.empty(); ++i) {
    const std::string& name = table.header[i];
    const bool asked = name == "property" || name == "name" || name.starts_with("const.");
    const std::string dull = asked ? table.rows.front()[i] : "";
    if (std::any_of(table.rows.begin(), table.rows.end(), [&](const auto& row) { return row[i] != dull; }))
      shown.push_back(i);
  }
  const auto line = [&](const char* cell, const std::vector<std::string>& fields) {
    std::string markup;
    for (const std::size_t i : shown) {
      const bool is_formula = table.header[i] == "where" || table.header[i] == "value";
      markup += element(cell, {}, folded(is_formula ? for_people(fields[i]) : fields[i]));
    }
    return element("tr", {}, markup);
  };
  std::string rows = line("th", table.header);
  for (std::size_t i = 0; i < std::min(table.rows.size(), kMostTableRows); ++i) rows += line("td", table.rows[i]);
  std::string markup = element("div", {{"class", "scrolling"}}, element("table", {}, rows));
  if (table.rows.size() <= kMostTableRows) return markup;
  return markup + tag("p", "--csv also has the other " + counted(table.rows.size() - kMostTableRows, "row") + ".");
}

std::string shell_word(const std::string& word) {
  const auto plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("_-+=/.,:@").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), plain)) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return text + "'";
}

}  // namespace

std::string shell_line(const std::vector<std::string>& words) {
  std::vector<std::string> safe(words.size());
  std::transform(words.begin(), words.end(), safe.begin(), shell_word);
  return joined(safe, " ");
}

std::string to_html(const std::vector<Result>& results, Scope scope, const Provenance& provenance) {
  const std::string title = "parapet " + provenance.command + ": " + provenance.model;
  const std::string body =
      tag("h1", title) + page_section("Question", question_of(results, provenance)) +
      page_section("Answer", answer_of(results)) + page_section("Picture", picture_of(results, scope)) +
      page_section("Table", table_of(results)) +
      page_section("Command", tag("pre", "parapet " + shell_line(provenance.arguments))) +
      tag("footer", "Parapet " + provenance.version +
                        ". The picture is sampled; fractions and formulas are exact, and bounds are proved.");
  return "<!DOCTYPE html>\n" +
         element("html", {{"lang", "en"}},
                 element("head", {}, kPageHead + tag("title", title)) + element("body", {}, body));
}

}  // namespace parapet::report
