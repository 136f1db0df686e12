#include "certify/write.h"

#include <nlohmann/json.hpp>

#include "support/id.h"

namespace parapet::certify {
namespace {

using namespace verify;
using Json = nlohmann::ordered_json;

template <class Item, class Write>
Json each(const std::vector<Item>& items, Write write) {
  Json json = Json::array();
  for (const Item& item : items) json.push_back(write(item));
  return json;
}

/// The reader takes a missing list to be empty.
void put_list(Json& object, const char* key, Json list) {
  if (!list.empty()) object[key] = std::move(list);
}

Json polynomial(const Polynomial& sum) {
  if (sum.is_constant()) return to_string(sum.constant_term());
  return each(sum.monomials(), [](const Monomial& monomial) {
    Json json = Json::array({to_string(monomial.coefficient)});
    for (const auto& [variable, exponent] : monomial.powers) {
      while (json.size() <= variable) json.push_back(0);
      json.push_back(exponent);
    }
    return json;
  });
}

Json function(const RationalFunction& quotient) {
  if (quotient.is_polynomial()) return polynomial(quotient.numerator());
  return {{"numerator", polynomial(quotient.numerator())}, {"denominator", polynomial(quotient.denominator())}};
}

Json term(const Term& sum) {
  Json json = Json::array({sum.constant});
  for (const std::int64_t coefficient : sum.coefficients) json.push_back(coefficient);
  return json;
}

Json constraint(const Constraint& bound) {
  return Json::array(
      {index(bound.left), index(bound.right), bound.strictness == Strictness::Strict ? "<" : "<=", term(bound.bound)});
}

Json refutation(const Refutation& step) {
  if (step.cases.empty())
    return each(step.sum, [](const auto& pair) { return Json::array({pair.first, pair.second}); });
  return {{"split", step.disjunction}, {"cases", step.cases}};
}

Json cover(const Cover& all) {
  Json json = Json::object();
  put_list(json, "later", all.later);
  put_list(json, "actions",
           each(all.actions, [](const auto& outcomes) { return outcomes ? Json(*outcomes) : Json(); }));
  if (all.level != 0) json["level"] = all.level;
  return json;
}

Json cell(const verify::Cell& one) {
  Json json = Json::object();
  put_list(json, "zone", one.zone);
  if (one.rank != 0) json["rank"] = one.rank;
  if (one.cover) json["cover"] = cover(*one.cover);
  if (one.move) {
    if (one.move->action) json["move"]["action"] = *one.move->action;
    json["move"]["to"] = one.move->to;
    if (one.move->tick != ClockId::Zero) json["move"]["tick"] = index(one.move->tick);
  }
  if (one.blame) json["blame"] = Json::object();
  if (one.blame && one.blame->action) json["blame"]["action"] = *one.blame->action;
  if (one.blame && one.blame->branch) json["blame"]["branch"] = *one.blame->branch;
  put_list(json, "hull", one.hull);
  return json;
}

Json corner(const Corner& one) {
  Json json = {{"cell", one.cell}};
  put_list(json, "point", each(one.point, [](const auto& value) { return value ? term(*value) : Json(); }));
  if (one.waits) json["waits"] = true;
  put_list(json, "next", one.next);
  return json;
}

const char* purpose(Purpose of_system) {
  if (of_system == Purpose::WellFormed) return "well-formed";
  if (of_system == Purpose::IllFormed) return "ill-formed";
  if (of_system == Purpose::Exact) return "exact";
  return of_system == Purpose::Upper ? "upper" : "lower";
}

Json system(const System& one) {
  Json json = {{"purpose", purpose(one.purpose)}};
  if (one.part != 0) json["part"] = one.part;
  if (one.is_closed) json["closed"] = true;
  put_list(json, "structure", one.structure);
  put_list(json, "assumptions", each(one.assumptions, term));
  put_list(json, "vanishing", one.vanishing);
  if (one.tick) json["tick"] = term(*one.tick);
  json["start"] = one.start;
  put_list(json, "cells", each(one.cells, cell));
  put_list(json, "corners", each(one.corners, corner));
  put_list(json, "refutations", one.refutations);
  return json;
}

Json valuation(const Valuation& values) {
  Json json = Json::object();
  for (const auto& [name, value] : values) {
    json[name] =
        value.root_of.empty()
            ? Json(to_string(value.lower))
            : Json{{"root_of", value.root_of}, {"lower", to_string(value.lower)}, {"upper", to_string(value.upper)}};
  }
  return json;
}

Json estimate(const Estimate& one) {
  Json json = {{"system", one.system}, {"values", one.values}};
  if (one.side) json["side"] = purpose(*one.side);
  return json;
}

Json sweep(const Sweep& one) {
  Json json = {{"side", purpose(one.side)}, {"unit", one.unit}};
  if (one.part != 0) json["part"] = one.part;
  put_list(json, "ceilings", one.ceilings);
  if (one.stretch != 0) json["stretch"] = one.stretch;
  return json;
}

Json leaf(const Leaf& end) {
  if (end.kind == Leaf::Kind::Roots) return "roots";
  if (end.kind != Leaf::Kind::Systems) return end.kind == Leaf::Kind::Empty ? "empty" : "solver";
  Json json = Json::object();
  put_list(json, "status", end.status);
  put_list(json, "estimates", each(end.estimates, estimate));
  put_list(json, "sweeps", each(end.sweeps, sweep));
  return json;
}

Json product(const Product& factors) {
  return each(factors, [](const auto& factor) { return Json::array({polynomial(factor.first), factor.second}); });
}

Json tree(const Tree& node);

Json step(const verify::Step& one) {
  Json json = Json::object();
  if (const Case* split = std::get_if<Case>(&one.content)) {
    json["if"] = Json::array({polynomial(split->polynomial), symbol(split->relation)});
    json["then"] = tree(split->then);
  }
  if (const Identity* identity = std::get_if<Identity>(&one.content)) json["sum"] = each(identity->products, product);
  if (const Pick* pick = std::get_if<Pick>(&one.content)) json["pick"] = valuation(pick->values);
  return json;
}

Json tree(const Tree& node) {
  // The leaf comes first: to add a key may copy the values before it, and the steps are large.
  Json json = {{"leaf", leaf(node.leaf)}};
  put_list(json, "steps", each(node.steps, step));
  return json;
}

Json pair_of(const std::string& first, const std::string& second) { return Json::array({first, second}); }

Json share(const Share& part) {
  Json json = {{"where", part.where}};
  if (!part.verdict.empty()) json["verdict"] = part.verdict;
  if (!part.value.empty()) json["value"] = part.value;
  if (part.bounds) json["bounds"] = pair_of(to_string(part.bounds->lower), to_string(part.bounds->upper));
  if (part.witness) json["witness"] = valuation(*part.witness);
  return json;
}

Json front_point(const FrontPoint& point) {
  return {{"witness", valuation(point.witness)},
          {"values", pair_of(in_words(point.values[0]), in_words(point.values[1]))}};
}

Json answer(const Answer& result) {
  Json json = Json::object();
  if (!result.outcome.empty()) json["outcome"] = result.outcome;
  if (result.lower) json["lower"] = in_words(*result.lower);
  if (result.upper) json["upper"] = in_words(*result.upper);
  if (result.witness) json["witness"] = valuation(*result.witness);
  if (result.value) json["value"] = in_words(*result.value);
  put_list(json, "cells", each(result.shares, share));
  put_list(json, "front", each(result.front, front_point));
  if (const auto& by = result.tolerance) json["tolerance"] = pair_of(to_string((*by)[0]), to_string((*by)[1]));
  return json;
}

std::string member(const char* key, const Json& value) { return Json(key).dump() + ": " + value.dump(); }

/// A list with a line for each item, so that no more than one is held as JSON at a time.
template <class Item, class Write>
std::string lines(const char* key, const std::vector<Item>& items, Write write) {
  std::string text = Json(key).dump() + ": [";
  for (const Item& item : items) text += (&item == items.data() ? "\n" : ",\n") + write(item).dump();
  return text + "]";
}

}  // namespace

std::string write_certificate(const Certificate& certificate) {
  const auto& [claim, proof] = certificate;
  std::string text = "{";
  for (const std::string& line :
       {member("format", kFormat), member("command", claim.command), member("property", claim.property),
        member("constants", claim.constants), member("region", claim.region), member("verdict", claim.verdict),
        member("result", answer(claim.result)), member("declarations", claim.declarations),
        member("model", claim.model)}) {
    text += "\n" + line + ",";
  }
  text += "\n\"proof\": {\n" + member("sample", valuation(proof.sample));
  text += ",\n" + member("constraints", each(proof.constraints, constraint));
  text += ",\n" + member("functions", each(proof.functions, function));
  text += ",\n" + member("refutations", each(proof.refutations, refutation));
  text += ",\n" + lines("systems", proof.systems, system);
  return text + ",\n" + lines("trees", proof.trees, tree) + "}}\n";
}

}  // namespace parapet::certify
