#include "report/page.h"

#include <algorithm>

#include "report/lines.h"
#include "report/markup.h"
#include "report/notation.h"
#include "support/text.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostTableRows = 2000;
constexpr std::size_t kLongestOpenField = 160;

constexpr const char* kPageHead = R"(<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.5 sans-serif; color: #222; background: #fff; max-width: 66rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem; overflow-wrap: anywhere }
h2 { font-size: 1.15rem; margin-top: 2rem; border-bottom: 1px solid #ccc }
pre, td, dd { font: 14px/1.45 monospace; white-space: pre-wrap; overflow-wrap: break-word }
pre { background: #f4f6f8; padding: .8rem; overflow-wrap: anywhere }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .3rem 1.5rem; align-items: baseline }
dt { grid-column: 1; color: #555 }
dd { grid-column: 2; margin: 0 }
svg { max-width: 100%; height: auto }
.scrolling { max-height: 48rem; overflow: auto }
table { border-collapse: collapse; min-width: 100% }
th, td { text-align: left; vertical-align: top; padding: .3rem .7rem; border-bottom: 1px solid #ddd; max-width: 34rem }
th { position: sticky; top: 0; background: #f4f6f8 }
summary { cursor: pointer }
footer { margin-top: 2rem; color: #555; font-size: .85rem }
h3 { font-size: 1rem; overflow-wrap: anywhere }
dd { overflow-wrap: anywhere }
.part { padding-left: 1.5rem }
.verdict { display: table; white-space: nowrap; font-weight: bold; padding: 0 .4rem; margin-bottom: .2rem;
  border-left: .3rem solid #777; background: #eee }
.holds { border-color: #0072b2; background: #dcedf7 }
.fails { border-color: #e69f00; background: #fcefd1 }
.listing { counter-reset: line; padding-left: 4rem; text-indent: -3.5rem }
.listing span { display: block }
.listing span::before { counter-increment: line; content: counter(line); display: inline-block; width: 2.7rem;
  margin-right: .8rem; text-align: right; text-indent: 0; color: #767676 }
@media print {
  body { max-width: none; margin: 0; font-size: 11pt }
  pre, td, dd { font-size: 8.5pt }
  .scrolling { max-height: none; overflow: visible }
  h2, h3 { break-after: avoid }
  tr, svg { break-inside: avoid }
}
</style>
)";

/// A line break after an element would show where spaces are kept.
std::string inline_element(const std::string& name, const std::string& markup) {
  return "<" + name + ">" + markup + "</" + name + ">";
}

}  // namespace

std::string tag(const std::string& name, const std::string& text) { return element(name, {}, escape(text)); }

std::string folded(const std::string& text) {
  if (text.size() <= kLongestOpenField) return escape(text);
  return inline_element("details",
                        inline_element("summary", escape(abridge(text, kLongestOpenField / 2))) + escape(text));
}

std::string definition(const std::string& term, const std::vector<std::string>& texts) {
  std::string markup = texts.empty() ? "" : tag("dt", term);
  for (const std::string& text : texts) markup += element("dd", {}, folded(text));
  return markup;
}

std::string page_section(const std::string& heading, const std::string& markup) {
  return markup.empty() ? "" : element("section", {}, tag("h2", heading) + markup);
}

std::string grid(const std::vector<std::string>& header, const std::vector<std::vector<std::string>>& rows) {
  const auto line = [](const char* kind, const std::vector<std::string>& cells) {
    std::string markup;
    for (const std::string& cell : cells)
      markup += inline_element(kind, cell.ends_with(">\n") ? cell.substr(0, cell.size() - 1) : cell);
    return element("tr", {}, markup);
  };
  std::string body;
  for (const std::vector<std::string>& row : rows) body += line("td", row);
  return element("div", {{"class", "scrolling"}},
                 element("table", {}, element("thead", {}, line("th", header)) + element("tbody", {}, body)));
}

std::string data_table(const Table& table) {
  std::vector<std::size_t> shown;
  for (std::size_t i = 0; i < table.header.size() && !table.rows.empty(); ++i) {
    const std::string& name = table.header[i];
    const bool asked =
        name == "property" || name == "name" || name.starts_with("objective.") || name.starts_with("const.");
    const std::string dull = asked ? table.rows.front()[i] : "";
    if (std::any_of(table.rows.begin(), table.rows.end(), [&](const auto& row) { return row[i] != dull; }))
      shown.push_back(i);
  }
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows(std::min(table.rows.size(), kMostTableRows));
  for (const std::size_t i : shown) {
    const std::string& name = header.emplace_back(table.header[i]);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const std::string& field = table.rows[row][i];
      rows[row].push_back(folded(name == "where" ? for_people(field) : field));
    }
  }
  std::string markup = grid(header, rows);
  if (table.rows.size() <= kMostTableRows) return markup;
  return markup + tag("p", "--csv also has the other " + counted(table.rows.size() - kMostTableRows, "row") + ".");
}

std::string listing(const std::string& text) {
  std::string markup;
  for (const std::string& line : split_lines(text)) markup += inline_element("span", escape(line) + "\n");
  return element("pre", {{"class", "listing"}}, markup);
}

std::string whole_page(const std::string& title, const std::string& body) {
  return "<!DOCTYPE html>\n" +
         element("html", {{"lang", "en"}},
                 element("head", {}, kPageHead + tag("title", title)) + element("body", {}, tag("h1", title) + body));
}

}  // namespace parapet::report
