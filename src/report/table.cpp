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

void set_value(Record& record, const std::string& formula) {
  record["value"] = formula;
  if (const auto number = parse_rational(formula)) record["approx"] = decimal(*number, kApproxDigits);
}

void set_bounds(Record& record, const Bounds& bounds) {
  record["lower"] = bounds.lower.exact;
  record["upper"] = bounds.upper.exact;
  record["approx"] = common_decimal(bounds, kApproxDigits);
}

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

std::vector<std::string> header_of(const std::vector<Result>& results) {
  std::vector<std::string> header{"property", "name",  "verdict", "where", "value",
                                  "approx",   "lower", "upper",   "reason"};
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
  return header;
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

}  // namespace

Table tabulate(const std::vector<Result>& results) {
  Table table{header_of(results), {}};
  for (const Result& result : results) {
    for (Record& record : std::visit([](const auto& answer) { return records_of(answer); }, result.answer)) {
      record["property"] = result.property;
      record["name"] = result.name;
      if (result.parameters.empty()) record.erase("where");
      for (const auto& [name, value] : result.constants) record["const." + name] = value;
      std::vector<std::string>& row = table.rows.emplace_back();
      for (const std::string& column : table.header) row.push_back(std::move(record[column]));
    }
  }
  return table;
}

std::string to_csv(const std::vector<Result>& results) {
  Table table = tabulate(results);
  std::string text = joined(table.header, ",") + "\n";
  for (std::vector<std::string>& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = csv_quoted(inert(row[i], table.header[i]));
    text += joined(row, ",") + "\n";
  }
  return text;
}

}  // namespace parapet::report
