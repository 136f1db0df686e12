#include "report/text.h"

#include <algorithm>
#include <set>
#include <sstream>

#include "report/notation.h"
#include "report/words.h"

namespace parapet::report {
namespace {

constexpr std::size_t kLineWidth = 100;
constexpr std::size_t kMostFormulaLines = 8;
constexpr std::size_t kMostPartsListed = 40;
constexpr std::size_t kMostCellsInFull = 8;

using Lines = std::vector<std::string>;

void append_indented(Lines& lines, const Lines& more) {
  for (const std::string& line : more) lines.push_back("  " + line);
}

/// Where to end a line of `formula`: before the loosest operator in the second half of the line.
std::size_t break_point(std::string_view formula) {
  for (const char* operators : {"|", "&", "+-", "*/"}) {
    const std::size_t at = formula.find_last_of(operators, kLineWidth);
    if (at != std::string_view::npos && at > kLineWidth / 2) return at;
  }
  return kLineWidth;
}

Lines wrap_formula(const std::string& whole) {
  const std::string text = for_people(whole);
  if (text.size() <= kLineWidth) return {text};
  Lines lines = disjuncts_of(text);
  const auto fits = [](const std::string& line) { return line.size() <= kLineWidth; };
  if (lines.size() <= kMostFormulaLines && std::ranges::all_of(lines, fits)) {
    for (std::size_t i = 0; i + 1 < lines.size(); ++i) lines[i] += " |";
    return lines;
  }
  lines.clear();
  std::string_view formula = text;
  while (formula.size() > kLineWidth && lines.size() < kMostFormulaLines) {
    const std::size_t end = break_point(formula);
    lines.emplace_back(formula.substr(0, formula.find_last_not_of(' ', end - 1) + 1));
    formula.remove_prefix(end);
  }
  if (formula.size() <= kLineWidth) {
    lines.emplace_back(formula);
  } else {
    lines.push_back("... (" + counted(formula.size(), "more character") + "; --json has all)");
  }
  return lines;
}

Lines split_lines(const std::string& text) {
  Lines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

/// `label` before the first of `content`, and the others aligned beneath.
Lines labelled(const std::string& label, Lines content) {
  for (std::size_t i = 0; i < content.size(); ++i)
    content[i].insert(0, i == 0 ? label : std::string(label.size(), ' '));
  return content;
}

/// A formula that is a plain number also gets its decimal.
Lines formula_or_number(const std::string& formula) {
  return parse_rational(formula) ? Lines{readable(Number{formula})} : wrap_formula(formula);
}

Lines formula_or_bound(const std::string& formula, Rounding outwards) {
  return parse_rational(formula) ? Lines{readable_bound({formula}, outwards)} : wrap_formula(formula);
}

void add_field(Lines& lines, const std::string& name, const Lines& content) {
  constexpr std::size_t kLabelWidth = 9;
  std::string label = name + ": ";
  label.resize(std::max(label.size(), kLabelWidth), ' ');
  append_indented(lines, labelled(label, content));
}

void add_witness(Lines& lines, const std::optional<Witness>& witness, const Result& result) {
  if (witness && !witness->empty()) add_field(lines, "witness", {describe(*witness, result.parameters)});
}

/// The first pieces or cells, and of the rest the first of each verdict that these lack.
template <typename Part>
std::vector<const Part*> listed(const std::vector<Part>& parts) {
  std::vector<const Part*> shown;
  std::set<Verdict> verdicts;
  for (const Part& part : parts) {
    if (verdicts.insert(verdict_of(part)).second || shown.size() < kMostPartsListed) shown.push_back(&part);
  }
  return shown;
}

void add_omission(Lines& lines, std::size_t count, const std::string& noun) {
  if (count > 0) lines.push_back("... (" + counted(count, "more " + noun) + "; --json and --csv have all)");
}

Lines lines_of(const Refusal& /*refusal*/, const Result& /*result*/) { return {"not answered"}; }

void add_piece_details(Lines& lines, const Piece& piece) {
  if (piece.kind == Piece::Kind::Undecided) {
    add_field(lines, "lower", formula_or_bound(piece.lower, Rounding::Down));
    add_field(lines, "upper", formula_or_bound(piece.upper, Rounding::Up));
  }
  add_field(lines, "reason", split_lines(piece.reason));
}

Lines piece_value(const Piece& piece) {
  if (piece.kind == Piece::Kind::Exact) return formula_or_number(piece.value);
  return {piece.kind == Piece::Kind::Bounded ? readable(bounds_of(piece)) : name_of(verdict_of(piece))};
}

/// A line for each part, with its head and then its condition in a column. Nothing if some part needs more room.
template <typename Part, typename Head>
Lines as_table(const std::vector<const Part*>& parts, Head head_of) {
  Lines lines;
  std::size_t width = 0;
  for (const Part* part : parts) {
    const Lines head = head_of(*part);
    if (head.size() > 1) return {};
    lines.push_back(head.front());
    width = std::max(width, head.front().size());
  }
  for (std::size_t i = 0; i < lines.size(); ++i) {
    lines[i].resize(width, ' ');
    lines[i] += "  where " + for_people(parts[i]->where);
    if (lines[i].size() > kLineWidth) return {};
  }
  return lines;
}

Lines lines_of(const Value& value, const Result& /*result*/) {
  const std::vector<const Piece*> pieces = listed(value.pieces);
  const Lines table = pieces.size() > 1 ? as_table(pieces, piece_value) : Lines{};
  Lines lines;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    for (std::string& line : table.empty() ? piece_value(*pieces[i]) : Lines{table[i]})
      lines.push_back(std::move(line));
    if (table.empty() && pieces.size() > 1) add_field(lines, "where", wrap_formula(pieces[i]->where));
    add_piece_details(lines, *pieces[i]);
  }
  add_omission(lines, value.pieces.size() - pieces.size(), "piece");
  return lines;
}

/// A verdict without a witness is one about the whole region, which then stands beside it.
bool states_region(const Result& result) {
  const auto* check = std::get_if<Check>(&result.answer);
  return check != nullptr && !check->witness && check->verdict != Verdict::Unknown && !result.parameters.empty();
}

Lines lines_of(const Check& check, const Result& result) {
  Lines lines{name_of(check.verdict)};
  if (states_region(result)) append_indented(lines, labelled("wherever ", wrap_formula(result.region)));
  add_witness(lines, check.witness, result);
  if (check.value) add_field(lines, "value", {readable(*check.value)});
  if (check.bounds) add_field(lines, "value", {readable(*check.bounds)});
  add_field(lines, "reason", split_lines(check.reason));
  return lines;
}

/// Many cells take a line each, without their witnesses, and each verdict's reason is given once.
Lines lines_of(const Synthesis& synthesis, const Result& result) {
  const std::vector<const Cell*> cells = listed(synthesis.cells);
  const auto head_of = [](const Cell& cell) { return Lines{name_of(cell.verdict)}; };
  const Lines table = cells.size() > kMostCellsInFull ? as_table(cells, head_of) : Lines{};
  std::set<Verdict> explained;
  Lines lines;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Cell& cell = *cells[i];
    lines.push_back(table.empty() ? name_of(cell.verdict) : table[i]);
    if (!table.empty() && !explained.insert(cell.verdict).second) continue;
    if (table.empty() && !result.parameters.empty()) add_field(lines, "where", wrap_formula(cell.where));
    if (table.empty()) add_witness(lines, cell.witness, result);
    add_field(lines, "reason", split_lines(cell.reason));
  }
  add_omission(lines, synthesis.cells.size() - cells.size(), "cell");
  lines.push_back(counted(synthesis.cells.size(), "cell") + ", " + percent(synthesis.coverage) +
                  " of the region decided" + (synthesis.finished ? "" : "; not finished"));
  return lines;
}

/// The condition that only the witness's clock valuation meets.
std::string witness_alone(const Optimum& optimum, const Result& result) {
  Lines equations;
  for (const auto& [name, coordinate] : optimum.witness.value_or(Witness{})) {
    const auto parameter = std::ranges::find(result.parameters, name, &Parameter::name);
    if (parameter == result.parameters.end() || parameter->kind == ParameterKind::Probability) continue;
    equations.push_back(name + "=" + describe(coordinate));
  }
  return joined(equations, " & ");
}

Lines lines_of(const Optimum& optimum, const Result& result) {
  const bool found = optimum.verdict == Verdict::Holds;
  const bool tight = found && optimum.lower && optimum.upper && optimum.lower->exact == optimum.upper->exact;
  Lines lines{name_of(optimum.verdict)};
  if (found) lines[0] = tight ? "optimum " + readable(*optimum.lower) : "optimum within these bounds";
  if (found && !optimum.upper) {
    lines = {"no greatest value", "  the threshold holds at ever larger ones"};
    add_witness(lines, optimum.witness, result);
    return lines;
  }
  if (optimum.verdict == Verdict::Fails) lines.emplace_back("  the threshold holds nowhere in the region");
  if (!tight && optimum.lower) add_field(lines, "lower", {readable_bound(*optimum.lower, Rounding::Down)});
  if (!tight && optimum.upper) add_field(lines, "upper", {readable_bound(*optimum.upper, Rounding::Up)});
  if (optimum.proved_unattained) {
    lines.emplace_back("  not attained: only a limit reaches it");
  } else if (!optimum.attained) {
    lines.emplace_back("  a limit reaches it; whether a finite valuation does is open");
  }
  add_witness(lines, optimum.witness, result);
  if (optimum.value && !(tight && optimum.value->exact == optimum.lower->exact)) {
    add_field(lines, "value", {readable(*optimum.value)});
  }
  if (optimum.value_bounds) add_field(lines, "value", {readable(*optimum.value_bounds)});
  if (!optimum.where.empty() && optimum.where != "true" && optimum.where != witness_alone(optimum, result)) {
    add_field(lines, "as good", wrap_formula(optimum.where));
  }
  add_field(lines, "reason", split_lines(optimum.reason));
  return lines;
}

std::string describe_parameter(const Parameter& parameter) {
  std::string kind = parameter.name + ": " + name_of(parameter.kind);
  if (parameter.kind == ParameterKind::Lower || parameter.kind == ParameterKind::Upper) kind += " bound on clocks";
  if (parameter.kind == ParameterKind::Clock) kind += " parameter";
  if (parameter.is_boolean) return kind + ", Boolean";
  if (parameter.is_real) kind += ", real";
  if (!parameter.upper) return kind + ", at least " + parameter.lower.exact;
  return kind + ", from " + parameter.lower.exact + " to " + parameter.upper->exact;
}

Lines lines_of(const Info& info, const Result& result) {
  Lines lines{info.model_class.empty() ? info.type : info.type + ": " + info.model_class};
  Lines size{counted(info.modules, "module"), counted(info.variables, "variable"), counted(info.clocks, "clock"),
             counted(info.commands, "command")};
  if (info.locations) size.push_back(counted(*info.locations, "location"));
  if (info.edges) size.push_back(counted(*info.edges, "edge"));
  lines.push_back("  " + joined(size, ", "));
  lines.emplace_back(result.parameters.empty() ? "no parameters" : "parameters");
  for (const Parameter& parameter : result.parameters) lines.push_back("  " + describe_parameter(parameter));
  lines.emplace_back("engines");
  for (const Info::EngineFit& fit : info.engines) {
    const std::string verdict = fit.objection.empty() ? "applies" : "does not apply: " + fit.objection;
    append_indented(lines, labelled(fit.engine + ": ", split_lines(verdict)));
  }
  return lines;
}

/// The valuations that an answer speaks of, default ranges included. Pieces and cells mean nothing without them.
Lines region_lines(const Result& result) {
  if (is_refused(result) || std::holds_alternative<Info>(result.answer)) return {};
  Lines lines;
  if (!result.parameters.empty() && !states_region(result)) lines = labelled("region:  ", wrap_formula(result.region));
  if (result.forall_region.empty()) return lines;
  for (std::string& line : labelled("for all: ", wrap_formula(result.forall_region))) lines.push_back(std::move(line));
  return lines;
}

/// The answer, after the point of the sweep if there is one.
Lines lines_at_point(const Result& result, const std::vector<std::string>& swept) {
  Lines answer = std::visit([&](const auto& kind) { return lines_of(kind, result); }, result.answer);
  if (swept.empty()) return answer;
  Lines lines{describe_constants(result, swept) + ":"};
  if (answer.size() == 1) return labelled(lines[0] + " ", answer);
  append_indented(lines, answer);
  return lines;
}

}  // namespace

std::string to_text(const std::vector<Result>& results) {
  const auto groups = by_property(results);
  const auto swept = swept_constants(results);
  std::string text;
  for (const auto& group : groups) {
    const bool headed = groups.size() > 1;
    if (headed) text += (text.empty() ? "" : "\n") + title_of(*group.front()) + "\n";
    const Lines region = region_lines(*group.front());
    const bool is_shared = std::ranges::all_of(group, [&](const Result* one) { return region_lines(*one) == region; });
    const auto write = [&](const Lines& lines, const std::string& indent) {
      for (const std::string& line : lines) text.append(headed ? "  " : "").append(indent).append(line).append("\n");
    };
    for (const Result* result : group) {
      write(lines_at_point(*result, swept), "");
      if (!is_shared) write(region_lines(*result), "  ");
    }
    if (is_shared) write(region, "");
  }
  return text;
}

}  // namespace parapet::report
