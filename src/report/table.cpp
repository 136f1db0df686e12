#include "report/table.h"

#include <algorithm>
#include <map>

#include "report/words.h"
#include "support/error.h"

namespace parapet::report {
namespace {

constexpr int kApproxDigits = 15;

/// The fields of a row, by the names of their columns.
using Record = std::map<std::string, std::string>;

/// `suffix` numbers the columns of a threshold of a combination, or of an objective of a front.
void set_value(Record& record, const std::string& formula, const std::string& suffix = "") {
  record["value" + suffix] = formula;
  if (const auto number = parse_rational(formula)) record["approx" + suffix] = decimal(*number, kApproxDigits);
}

void set_bounds(Record& record, const Bounds& bounds, const std::string& suffix = "") {
  record["lower" + suffix] = bounds.lower.exact;
  record["upper" + suffix] = bounds.upper.exact;
  record["approx" + suffix] = common_decimal(bounds, kApproxDigits);
}

std::string suffix_of(std::size_t position) { return "." + std::to_string(position + 1); }

Record record_of(Verdict verdict, const std::optional<Witness>& witness, const std::string& reason) {
  Record record{{"verdict", name_of(verdict)}, {"reason", reason}};
  for (const auto& [name, coordinate] : witness.value_or(Witness{})) record["witness." + name] = describe(coordinate);
  return record;
}

std::vector<Record> records_of(const Refusal& refusal) { return {{{"verdict", "error"}, {"reason", refusal.message}}}; }

std::vector<Record> records_of(const Value& value) {
  std::vector<Record> records;
  for (const Piece& piece : value.pieces) {
    Record& record = records.emplace_back(record_of(verdict_of(piece), std::nullopt, piece.reason));
    if (verdict_of(piece) == Verdict::Holds) record["verdict"] = "answered";
    record["where"] = piece.where;
    set_value(record, piece.value);
    record["lower"] = piece.lower;
    record["upper"] = piece.upper;
    if (piece.kind == Piece::Kind::Bounded) set_bounds(record, bounds_of(piece));
  }
  return records;
}

std::vector<Record> records_of(const Check& check) {
  Record record = record_of(check.verdict, check.witness, check.reason);
  if (check.value) set_value(record, check.value->exact);
  if (check.bounds) set_bounds(record, *check.bounds);
  for (std::size_t i = 0; i < check.parts.size(); ++i) {
    const PartValue& part = check.parts[i];
    record["verdict" + suffix_of(i)] = name_of(part.verdict);
    if (part.value) set_value(record, part.value->exact, suffix_of(i));
    if (part.bounds) set_bounds(record, *part.bounds, suffix_of(i));
  }
  return {record};
}

std::vector<Record> records_of(const Synthesis& synthesis) {
  std::vector<Record> records;
  for (const Cell& cell : synthesis.cells) {
    records.emplace_back(record_of(cell.verdict, cell.witness, cell.reason))["where"] = cell.where;
  }
  return records;
}

std::vector<Record> records_of(const Optimum& optimum) {
  Record record = record_of(optimum.verdict, optimum.witness, optimum.reason);
  if (optimum.verdict == Verdict::Holds) record["verdict"] = optimum.proved_unattained ? "not attained" : "answered";
  record["where"] = optimum.where;
  if (optimum.value) set_value(record, optimum.value->exact);
  if (optimum.value_bounds) record["approx"] = common_decimal(*optimum.value_bounds, kApproxDigits);
  if (optimum.lower) record["lower"] = optimum.lower->exact;
  if (optimum.upper) record["upper"] = optimum.upper->exact;
  return {record};
}

std::vector<Record> records_of(const Info& /*info*/) { broken_invariant("info has no table"); }

std::vector<Record> records_of(const Front& front) {
  std::vector<Record> records;
  for (const Front::Point& point : front.points) {
    Record& record = records.emplace_back(record_of(front.verdict, point.witness, front.reason));
    if (front.verdict == Verdict::Holds) record["verdict"] = "answered";
    for (std::size_t i = 0; i < point.values.size(); ++i) {
      const std::optional<Bounds>& bounds = point.bounds.at(i);
      bounds ? set_bounds(record, *bounds, suffix_of(i)) : set_value(record, point.values.at(i).exact, suffix_of(i));
    }
  }
  if (records.empty()) records.push_back(record_of(front.verdict, std::nullopt, front.reason));
  return records;
}

/// `header`, and the columns that depend on the question.
std::vector<std::string> header_of(std::vector<std::string> header, const std::vector<Result>& results) {
  const auto add = [&](const std::string& column) {
    if (std::find(header.begin(), header.end(), column) == header.end()) header.push_back(column);
  };
  for (const Result& result : results) {
    for (const auto& constant : result.constants) add("const." + constant.first);
  }
  for (const Result& result : results) {
    if (std::holds_alternative<Value>(result.answer)) continue;
    for (const Parameter& parameter : result.parameters) add("witness." + parameter.name);
  }
  for (const Result& result : results) {
    for (std::size_t i = 0; i < result.parts.size() && std::holds_alternative<Check>(result.answer); ++i) {
      for (const char* column : {"verdict", "value", "approx", "lower", "upper"}) add(column + suffix_of(i));
    }
  }
  return header;
}

void add_row(Table& table, Record record, const Result& result) {
  for (const auto& [name, value] : result.constants) record["const." + name] = value;
  std::vector<std::string>& row = table.rows.emplace_back();
  for (const std::string& column : table.header) row.push_back(std::move(record[column]));
}

/// A formula goes into parentheses, which keeps its meaning; other text gets the customary apostrophe.
std::string inert(const std::string& field, const std::string& column) {
  const std::size_t first = field.find_first_not_of(" \t\r\n");
  if (first == std::string::npos || std::string_view("=+-@").find(field[first]) == std::string_view::npos) return field;
  if (parse_rational(field)) return field;
  const bool is_formula = column == "where" || column == "value" || column == "lower" || column == "upper";
  return is_formula ? "(" + field + ")" : "'" + field;
}

/// Some spreadsheets split at semicolons and tabs too.
std::string csv_quoted(const std::string& field) {
  if (field.find_first_of(",;\"\t\r\n") == std::string::npos) return field;
  std::string text = "\"";
  for (const char c : field) text.append(c == '"' ? 2 : 1, c);
  return text + '"';
}

std::string csv_of(Table table) {
  std::string text = joined(table.header, ",") + "\n";
  for (std::vector<std::string>& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = csv_quoted(inert(row[i], table.header[i]));
    text += joined(row, ",") + "\n";
  }
  return text;
}

}  // namespace

Table tabulate(const std::vector<Result>& results) {
  Table table{
      header_of({"property", "name", "verdict", "where", "value", "approx", "lower", "upper", "reason"}, results)};
  for (const Result& result : results) {
    for (Record& record : std::visit([](const auto& answer) { return records_of(answer); }, result.answer)) {
      record["property"] = result.property;
      record["name"] = result.name;
      if (result.parameters.empty()) record.erase("where");
      add_row(table, std::move(record), result);
    }
  }
  return table;
}

Table tabulate_fronts(const std::vector<ParetoResult>& fronts) {
  const std::vector<Result> settings = settings_of(fronts);
  std::vector<std::string> header{"verdict"};
  for (const std::size_t i : {0, 1}) {
    for (const char* column : {"objective", "value", "approx", "lower", "upper"})
      header.push_back(column + suffix_of(i));
  }
  header.emplace_back("reason");
  Table table{header_of(std::move(header), settings)};
  for (std::size_t position = 0; position < fronts.size(); ++position) {
    const ParetoResult& result = fronts[position];
    for (Record& record : std::visit([](const auto& answer) { return records_of(answer); }, result.answer)) {
      for (const std::size_t i : {0, 1}) record["objective" + suffix_of(i)] = title_of(result.axes.at(i));
      add_row(table, std::move(record), settings[position]);
    }
  }
  return table;
}

std::string to_csv(const std::vector<Result>& results) { return csv_of(tabulate(results)); }
std::string fronts_to_csv(const std::vector<ParetoResult>& fronts) { return csv_of(tabulate_fronts(fronts)); }

}  // namespace parapet::report
