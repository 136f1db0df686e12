#include "report/text.h"

#include <algorithm>
#include <set>

#include "report/front_text.h"
#include "report/notation.h"
#include "report/run_text.h"
#include "report/where_text.h"
#include "report/words.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostPartsListed = 40;
constexpr std::size_t kMostCellsInFull = 8;
/// More pieces than this get fewer digits, and among several a longer fraction is rounded.
constexpr std::size_t kMostPiecesInFull = 20;
constexpr std::size_t kLongestFractionOfAPiece = 30;

/// A formula that is a plain number also gets its decimal.
Lines formula_or_number(const std::string& formula) {
  return parse_rational(formula) ? Lines{readable(Number{formula})} : wrap_formula(formula);
}

Lines formula_or_bound(const std::string& formula, Round outwards) {
  return parse_rational(formula) ? Lines{readable_bound({formula}, outwards)} : wrap_formula(formula);
}

void add_witness(Lines& lines, const std::optional<Witness>& witness, const Result& result) {
  if (witness && !witness->empty()) add_field(lines, "witness", {describe(*witness, result.parameters)});
}

/// The first pieces or cells, and of the rest the first of each verdict that these lack.
template <typename Part, typename VerdictOf>
std::vector<const Part*> listed(const std::vector<Part>& parts, VerdictOf verdict) {
  std::vector<const Part*> shown;
  std::set<Verdict> verdicts;
  for (const Part& part : parts) {
    if (verdicts.insert(verdict(part)).second || shown.size() < kMostPartsListed) shown.push_back(&part);
  }
  return shown;
}

void add_omission(Lines& lines, std::size_t count, const std::string& noun) {
  if (count > 0) lines.push_back("... (" + counted(count, "more " + noun) + "; --json and --csv have all)");
}

Lines lines_of(const Refusal& /*refusal*/, const Result& /*result*/) { return {"not answered"}; }

void add_piece_details(Lines& lines, const Piece& piece) {
  if (piece.kind == Piece::Kind::Undecided) {
    add_field(lines, "lower", formula_or_bound(piece.lower, Round::Down));
    add_field(lines, "upper", formula_or_bound(piece.upper, Round::Up));
  }
  add_field(lines, "reason", split_lines(piece.reason));
}

Lines piece_value(const Piece& piece) {
  if (piece.kind == Piece::Kind::Exact) return formula_or_number(piece.value);
  return {piece.kind == Piece::Kind::Bounded ? readable(bounds_of(piece)) : name_of(verdict_of(piece))};
}

/// Pieces that read alike.
struct PieceGroup {
  std::string rounded;  ///< Empty for a piece that is shown as it is.
  std::string where;
  const Piece* first;
};

std::vector<PieceGroup> grouped_pieces(const Value& value, int digits) {
  std::vector<PieceGroup> groups;
  std::map<std::string, std::size_t> positions;
  for (const Piece& piece : value.pieces) {
    std::string rounded;
    if (piece.kind == Piece::Kind::Bounded && piece.lower != piece.upper)
      rounded = rounded_alike(bounds_of(piece), digits);
    if (piece.kind == Piece::Kind::Exact && piece.value.size() > kLongestFractionOfAPiece &&
        parse_rational(piece.value)) {
      rounded = rounded_alike({{piece.value}, {piece.value}}, digits);
    }
    if (rounded.empty()) {
      groups.push_back({"", piece.where, &piece});
    } else if (const auto [known, is_new] = positions.try_emplace(rounded, groups.size()); is_new) {
      groups.push_back({rounded, piece.where, &piece});
    } else {
      groups[known->second].where += " | " + piece.where;
    }
  }
  return groups;
}

/// A line for each head, with its condition in a column. Nothing if some of them need more room.
Lines as_table(const std::vector<std::pair<Lines, Lines>>& heads_and_conditions) {
  std::vector<Lines> rows;
  for (const auto& [head, condition] : heads_and_conditions) {
    if (head.size() > 1 || condition.size() > 1) return {};
    rows.push_back({head.front(), "where " + condition.front()});
  }
  Lines lines = in_columns(rows);
  return std::ranges::any_of(lines, [](const std::string& line) { return line.size() > kLineWidth; }) ? Lines() : lines;
}

Lines lines_of(const Value& value, const Result& result) {
  if (value.pieces.size() == 1) {
    Lines lines = piece_value(value.pieces.front());
    add_piece_details(lines, value.pieces.front());
    return lines;
  }
  std::vector<PieceGroup> groups;
  for (const int digits : {kDigitsShown, 6, 4, 3}) {
    groups = grouped_pieces(value, digits);
    if (groups.size() <= kMostPiecesInFull) break;
  }
  const std::vector<const PieceGroup*> shown =
      listed(groups, [](const PieceGroup& group) { return verdict_of(*group.first); });
  WhereWriter where(result);
  std::vector<std::pair<Lines, Lines>> rows;
  rows.reserve(shown.size());
  for (const PieceGroup* group : shown) {
    rows.emplace_back(group->rounded.empty() ? piece_value(*group->first) : Lines{group->rounded}, where(group->where));
  }
  const Lines table = as_table(rows);
  Lines lines;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    append_lines(lines, table.empty() ? rows[i].first : Lines{table[i]});
    if (table.empty()) add_field(lines, "where", rows[i].second);
    add_piece_details(lines, *shown[i]->first);
  }
  add_omission(lines, groups.size() - shown.size(), "piece");
  if (groups.size() < value.pieces.size()) {
    lines.push_back(counted(value.pieces.size(), "piece") + ", merged where they round alike; --json has each");
  }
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
  for (std::size_t i = 0; i < check.parts.size(); ++i) {
    const std::string value = readable(check.parts[i]);
    add_field(lines, name_of(check.parts[i].verdict),
              {title_of(result.parts.at(i)) + (value.empty() ? "" : ", with " + value)});
  }
  add_field(lines, "reason", split_lines(check.reason));
  if (check.trace_is_omitted) add_field(lines, "run", {"--trace shows a most probable one"});
  if (check.trace) add_field(lines, "run", {summary_of(*check.trace, result)});
  if (check.trace) append_indented(lines, labelled("  ", report::lines_of(*check.trace)));
  return lines;
}

/// Which thresholds of a combination give the cell its verdict, and where.
Lines cause_lines(const Cell& cell, const Result& result, WhereWriter& where) {
  const std::vector<Cause> causes = causes_of(cell, result);
  if (causes.size() == 1) return {causes.front().words};
  std::vector<std::pair<Lines, Lines>> rows;
  rows.reserve(causes.size());
  for (const Cause& cause : causes) rows.emplace_back(Lines{cause.words}, where(cause.where));
  Lines lines = as_table(rows);
  if (!lines.empty()) return lines;
  for (const auto& [words, condition] : rows) {
    lines.push_back(words.front() + " where");
    append_indented(lines, condition);
  }
  return lines;
}

/// Many cells take a line each, without their witnesses, and each verdict's reason is given once.
Lines lines_of(const Synthesis& synthesis, const Result& result) {
  const std::vector<const Cell*> cells = listed(synthesis.cells, [](const Cell& cell) { return cell.verdict; });
  WhereWriter where(result);
  std::vector<std::pair<Lines, Lines>> rows;
  rows.reserve(cells.size());
  for (const Cell* cell : cells) rows.emplace_back(Lines{name_of(cell->verdict)}, where(cell->where));
  const Lines table = cells.size() > kMostCellsInFull ? as_table(rows) : Lines{};
  std::set<Verdict> explained;
  Lines lines;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Cell& cell = *cells[i];
    lines.push_back(table.empty() ? name_of(cell.verdict) : table[i]);
    if (table.empty() && !result.parameters.empty()) add_field(lines, "where", rows[i].second);
    if (table.empty()) add_witness(lines, cell.witness, result);
    add_field(lines, "since", cause_lines(cell, result, where));
    if (table.empty() || explained.insert(cell.verdict).second) add_field(lines, "reason", split_lines(cell.reason));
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
  if (optimum.verdict == Verdict::Fails) {
    lines.emplace_back(result.subject_to.empty() ? "  the threshold holds nowhere in the region"
                                                 : "  no valuation of the region meets the requirements");
  }
  if (!tight && optimum.lower) add_field(lines, "lower", {readable_bound(*optimum.lower, Round::Down)});
  if (!tight && optimum.upper) add_field(lines, "upper", {readable_bound(*optimum.upper, Round::Up)});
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
  if (!parameter.upper) return kind + ", at least " + echoed(parameter.lower.exact);
  return kind + ", from " + echoed(parameter.lower.exact) + " to " + echoed(parameter.upper->exact);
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
  if (!result.forall_region.empty()) append_lines(lines, labelled("for all: ", wrap_formula(result.forall_region)));
  append_lines(lines, labelled("subject to: ", result.subject_to));
  return lines;
}

/// The answer, after the point of the sweep if there is one.
Lines lines_at_point(const Result& result, const Lines& answer, const std::vector<std::string>& swept) {
  if (swept.empty()) return answer;
  Lines lines{describe_constants(result, swept) + ":"};
  if (answer.size() == 1) return labelled(lines[0] + " ", answer);
  append_indented(lines, answer);
  return lines;
}

/// The lines of each answer, under its property and its point of the sweep, and with its region.
std::string arranged(const std::vector<Result>& results, const std::function<Lines(const Result&)>& lines_of_answer) {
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
      write(lines_at_point(*result, lines_of_answer(*result), swept), "");
      if (!is_shared) write(region_lines(*result), "  ");
    }
    if (is_shared) write(region, "");
  }
  return text;
}

}  // namespace

std::string to_text(const std::vector<Result>& results) {
  return arranged(results, [](const Result& result) {
    return std::visit([&](const auto& answer) { return lines_of(answer, result); }, result.answer);
  });
}

std::string fronts_to_text(const std::vector<ParetoResult>& fronts) {
  const std::vector<Result> settings = settings_of(fronts);
  return arranged(settings, [&](const Result& setting) {
    const ParetoResult& result = fronts[&setting - settings.data()];
    const auto* front = std::get_if<Front>(&result.answer);
    return front == nullptr ? lines_of(Refusal(), setting) : front_lines(*front, result);
  });
}

}  // namespace parapet::report
