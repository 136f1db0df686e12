#include "report/json.h"

#include <nlohmann/json.hpp>
#include <numeric>

#include "report/words.h"

namespace parapet::report {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kJsonFormat = 1;

/// A path or a message may hold bytes that are no UTF-8.
std::string dump(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

Json json_of(const Coordinate& coordinate) {
  if (const auto* number = std::get_if<Number>(&coordinate)) return number->exact;
  if (const auto* root = std::get_if<Root>(&coordinate)) {
    return {{"root_of", root->polynomial}, {"lower", root->lower.exact}, {"upper", root->upper.exact}};
  }
  return "inf";
}

void put_witness(Json& json, const std::optional<Witness>& witness) {
  if (!witness) return;
  Json& coordinates = json["witness"] = Json::object();
  for (const auto& [name, coordinate] : *witness) coordinates[name] = json_of(coordinate);
}

void put_text(Json& json, const char* key, const std::string& text) {
  if (!text.empty()) json[key] = text;
}

void put_value(Json& json, const std::optional<Number>& value) {
  if (!value) return;
  json["value"] = value->exact;
  if (value->exact != "inf") json["approx"] = value->approx;
}

void put_bounds(Json& json, const std::optional<Bounds>& bounds) {
  if (!bounds) return;
  json["lower"] = bounds->lower.exact;
  json["upper"] = bounds->upper.exact;
  if (bounds->upper.exact != "inf") json["approx"] = std::midpoint(bounds->lower.approx, bounds->upper.approx);
}

void put_answer(Json& json, const Refusal& refusal, const Result& /*result*/) {
  json["error"]["message"] = refusal.message;
}

void put_bounds_and_reason(Json& json, const Piece& piece) {
  if (piece.kind == Piece::Kind::Undecided || piece.kind == Piece::Kind::Bounded) {
    json["lower"] = piece.lower;
    json["upper"] = piece.upper;
  }
  put_text(json, "reason", piece.reason);
}

void put_answer(Json& json, const Value& value, const Result& result) {
  if (result.parameters.empty() && value.pieces.size() == 1) {
    const Piece& piece = value.pieces.front();
    put_value(json, value.number);
    put_bounds(json, value.bounds);
    if (verdict_of(piece) != Verdict::Holds) json["verdict"] = name_of(verdict_of(piece));
    put_bounds_and_reason(json, piece);
    return;
  }
  Json& pieces = json["pieces"] = Json::array();
  for (const Piece& piece : value.pieces) {
    Json& entry = pieces.emplace_back();
    entry["where"] = piece.where;
    if (piece.kind == Piece::Kind::Exact) entry["value"] = piece.value;
    if (piece.kind == Piece::Kind::IllFormed) entry["value"] = nullptr;
    put_bounds_and_reason(entry, piece);
  }
}

Json json_of(const Bounds& bounds) { return {{"lower", bounds.lower.exact}, {"upper", bounds.upper.exact}}; }

void put_trace(Json& json, const Trace& trace) {
  const auto state_of = [](const std::vector<std::pair<std::string, std::string>>& values) {
    Json state = Json::object();
    for (const auto& [name, value] : values) state[name] = value;
    return state;
  };
  Json& steps = json["trace"] = Json::array();
  for (const Trace::Step& step : trace.steps) {
    Json& entry = steps.emplace_back();
    entry["delay"] = step.delay.exact;
    put_text(entry, "command", step.command);
    if (step.weight) entry["weight"] = step.weight->exact;
    entry["state"] = state_of(step.state);
  }
  Json& run = json["run"];
  run["start"] = state_of(trace.start);
  run["probability"] = trace.probability.exact;
  run["ending"] = trace.ending;
  if (trace.loop) run["loop"] = *trace.loop;
}

void put_answer(Json& json, const Check& check, const Result& result) {
  json["verdict"] = name_of(check.verdict);
  put_witness(json, check.witness);
  put_value(json, check.value);
  put_bounds(json, check.bounds);
  for (const PartValue& part : check.parts) {
    if (!check.witness) break;
    json["values"].push_back(part.value ? Json(part.value->exact) : part.bounds ? json_of(*part.bounds) : Json());
  }
  for (const PartValue& part : check.parts) json["verdicts"].push_back(name_of(part.verdict));
  put_text(json, "reason", check.reason);
  if (check.trace) put_trace(json, *check.trace);
  if (check.trace && !result.parts.empty()) json["run"]["part"] = check.trace->part;
}

void put_answer(Json& json, const Synthesis& synthesis, const Result& /*result*/) {
  json["coverage"] = synthesis.coverage;
  json["finished"] = synthesis.finished;
  Json& cells = json["cells"] = Json::array();
  for (const Cell& cell : synthesis.cells) {
    Json& entry = cells.emplace_back();
    entry["where"] = cell.where;
    entry["verdict"] = name_of(cell.verdict);
    put_witness(entry, cell.witness);
    put_text(entry, "reason", cell.reason);
    for (const Subcell& subcell : cell.subcells) {
      Json& part = entry["subcells"].emplace_back();
      part["where"] = subcell.where;
      for (const Verdict verdict : subcell.parts) part["verdicts"].push_back(name_of(verdict));
    }
  }
}

void put_answer(Json& json, const Optimum& optimum, const Result& /*result*/) {
  if (optimum.verdict != Verdict::Holds) json["verdict"] = name_of(optimum.verdict);
  if (optimum.lower) json["lower"] = optimum.lower->exact;
  if (optimum.upper) json["upper"] = optimum.upper->exact;
  put_witness(json, optimum.witness);
  put_value(json, optimum.value);
  put_text(json, "where", optimum.where);
  // Between bounds that differ, it may be open whether any valuation is optimal.
  const bool tight = optimum.lower && optimum.upper && optimum.lower->exact == optimum.upper->exact;
  if (optimum.proved_unattained || (tight && optimum.attained)) json["attained"] = !optimum.proved_unattained;
  put_text(json, "reason", optimum.reason);
}

void put_answer(Json& json, const Info& info, const Result& result) {
  json["type"] = info.type;
  json["class"] = info.model_class;
  json["modules"] = info.modules;
  json["variables"] = info.variables;
  json["clocks"] = info.clocks;
  json["commands"] = info.commands;
  if (info.locations) json["locations"] = *info.locations;
  if (info.edges) json["edges"] = *info.edges;
  Json& kinds = json["parameters"] = Json::object();
  for (const Parameter& parameter : result.parameters) kinds[parameter.name] = name_of(parameter.kind);
  Json& engines = json["engines"] = Json::object();
  for (const Info::EngineFit& fit : info.engines) {
    engines[fit.engine]["applies"] = fit.objection.empty();
    put_text(engines[fit.engine], "reason", fit.objection);
  }
}

void put_front(Json& json, const Front& front) {
  if (front.verdict != Verdict::Holds) json["verdict"] = name_of(front.verdict);
  Json& points = json["front"] = Json::array();
  for (const Front::Point& point : front.points) {
    Json& entry = points.emplace_back();
    put_witness(entry, point.witness);
    for (const Number& value : point.values) entry["values"].push_back(value.exact);
    if (!point.bounds[0] && !point.bounds[1]) continue;
    for (const std::optional<Bounds>& bounds : point.bounds)
      entry["bounds"].push_back(bounds ? json_of(*bounds) : Json());
  }
  if (front.tolerance) json["tolerance"] = Json::array({front.tolerance->front().exact, front.tolerance->back().exact});
  put_text(json, "reason", front.reason);
}

void put_property(Json& json, const std::string& text, const std::string& name) {
  json["property"] = text;
  put_text(json, "name", name);
}

void put_setting(Json& json, const Result& result) {
  Json& constants = json["constants"] = Json::object();
  for (const auto& [name, value] : result.constants) constants[name] = value;
  if (!result.parameters.empty()) put_text(json, "region", result.region);
  put_text(json, "forall_region", result.forall_region);
  if (!result.subject_to.empty()) json["subject_to"] = result.subject_to;
}

Json json_of(const Result& result) {
  Json json;
  put_property(json, result.property, result.name);
  for (const RequirementPart& part : result.parts) put_property(json["parts"].emplace_back(), part.property, part.name);
  put_setting(json, result);
  std::visit([&](const auto& answer) { put_answer(json, answer, result); }, result.answer);
  if (!result.notes.empty()) json["notes"] = result.notes;
  return json;
}

Json json_of(const ParetoResult& result, const Result& setting) {
  Json json;
  json["property"] = title_of(result.axes[0]) + ", " + title_of(result.axes[1]);
  for (const ParetoResult::Axis& axis : result.axes) {
    Json& entry = json["objectives"].emplace_back();
    entry[axis.is_maximized ? "greatest" : "least"] = axis.objective;
    put_text(entry, "name", axis.name);
  }
  put_setting(json, setting);
  if (const auto* front = std::get_if<Front>(&result.answer)) {
    put_front(json, *front);
  } else {
    put_answer(json, std::get<Refusal>(result.answer), setting);
  }
  if (!result.notes.empty()) json["notes"] = result.notes;
  return json;
}

Json without_results(const std::string& version) {
  return {{"format", kJsonFormat}, {"version", version}, {"results", Json::array()}};
}

}  // namespace

std::string to_json(const std::vector<Result>& results, const std::string& version) {
  Json json = without_results(version);
  for (const Result& result : results) json["results"].push_back(json_of(result));
  return dump(json);
}

std::string fronts_to_json(const std::vector<ParetoResult>& fronts, const std::string& version) {
  const std::vector<Result> settings = settings_of(fronts);
  Json json = without_results(version);
  for (std::size_t i = 0; i < fronts.size(); ++i) json["results"].push_back(json_of(fronts[i], settings[i]));
  return dump(json);
}

std::string error_to_json(const std::string& message) {
  Json json;
  json["format"] = kJsonFormat;
  json["error"]["message"] = message;
  return dump(json);
}

}  // namespace parapet::report
