// From JSON to a Certificate. Nothing here is trusted to be true, only to be within the limits.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "verify/certificate.h"

namespace parapet::verify {
namespace {

using Json = nlohmann::json;

constexpr std::int64_t kLargestWhole = std::int64_t{1} << 48U;
constexpr std::int64_t kLargestCount = std::int64_t{1} << 31U;
constexpr std::size_t kMostVariables = 1000;

void expect(bool holds, const std::string& complaint) {
  if (!holds) throw InputError("this is not a certificate: " + complaint);
}

/// The number of keys in a JSON text, which must not nest too deeply.
std::size_t keys_in_text(const std::string& text) {
  std::size_t keys = 0;
  std::int64_t depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '"') quoted = !quoted;
    if (quoted && letter == '\\') ++i;
    if (quoted) continue;
    if (letter == ':') ++keys;
    if (letter == ']' || letter == '}') --depth;
    if (letter == '[' || letter == '{') ++depth;
    if (depth > static_cast<std::int64_t>(3 * kMostDepth + 16)) expect(false, "it nests too deeply");
  }
  return keys;
}

std::size_t keys_in(const Json& json) {
  if (!json.is_structured()) return 0;
  std::size_t keys = json.is_object() ? json.size() : 0;
  for (const Json& part : json) keys += keys_in(part);
  return keys;
}

/// A key that is not read could state something that is not checked.
void allow_keys(const Json& json, std::initializer_list<std::string_view> keys) {
  for (const auto& [key, value] : json.get_ref<const Json::object_t&>()) {
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) expect(false, "it has the unknown key " + key);
  }
}

template <class Read>
auto list(const Json& json, Read read) {
  std::vector<decltype(read(json))> items;
  for (const Json& item : json.get_ref<const Json::array_t&>()) items.push_back(read(item));
  return items;
}

template <class Read>
auto maybe(const Json& json, const char* key, Read read) {
  return json.contains(key) ? std::optional(read(json.at(key))) : std::nullopt;
}

template <class Read>
auto list_at(const Json& json, const char* key, Read read) {
  return json.contains(key) ? list(json.at(key), read) : std::vector<decltype(read(json))>();
}

std::string words(const Json& json) { return json.get<std::string>(); }

std::int64_t whole_within(const Json& json, std::int64_t least, std::int64_t greatest) {
  const bool fits = json.is_number_unsigned() ? json.get<std::uint64_t>() <= INT64_MAX : json.is_number_integer();
  const std::int64_t number = fits ? json.get<std::int64_t>() : INT64_MIN;
  if (number < least || number > greatest) expect(false, "a whole number is missing or out of range");
  return number;
}

std::int64_t whole(const Json& json) { return whole_within(json, -kLargestWhole, kLargestWhole); }
std::size_t count(const Json& json) { return whole_within(json, 0, kLargestCount); }
unsigned exponent(const Json& json) { return whole_within(json, 0, kMostDegree); }
ClockId clock_id(const Json& json) { return static_cast<ClockId>(count(json)); }
Target target(const Json& json) { return whole_within(json, kLost, kLargestCount); }
Outcome outcome(const Json& json) { return list(json, target); }
std::vector<std::size_t> counts(const Json& json) { return list(json, count); }

Rational rational(const Json& json) {
  const std::string text = words(json);
  // Without exponents, a number is no larger than its text.
  const auto number = text.find_first_of("eE") == std::string::npos ? parse_rational(text) : std::nullopt;
  if (!number) expect(false, "a number is not a fraction");
  return number.value();
}

Relation relation(const Json& json) {
  for (const Relation known :
       {Relation::Less, Relation::AtMost, Relation::Equal, Relation::Unequal, Relation::AtLeast, Relation::Greater}) {
    if (json == symbol(known)) return known;
  }
  throw InputError("this is not a certificate: it has an unknown relation");
}

Monomial monomial(const Json& json) {
  Monomial result{rational(json.at(0)), {}};
  expect(json.size() <= kMostVariables, "a polynomial has too many variables");
  for (std::size_t i = 1; i < json.size(); ++i) {
    if (exponent(json[i]) != 0) result.powers.emplace_back(i - 1, exponent(json[i]));
  }
  return result;
}

Polynomial polynomial(const Json& json) {
  return json.is_string() ? Polynomial(rational(json)) : Polynomial::sum_of(list(json, monomial));
}

RationalFunction function(const Json& json) {
  if (!json.is_object()) return polynomial(json);
  allow_keys(json, {"numerator", "denominator"});
  const Polynomial denominator = polynomial(json.at("denominator"));
  expect(!denominator.is_zero(), "a denominator is 0");
  return {polynomial(json.at("numerator")), denominator};
}

Term term(const Json& json) {
  Term result{whole(json.at(0)), list(json, whole)};
  result.coefficients.erase(result.coefficients.begin());
  while (!result.coefficients.empty() && result.coefficients.back() == 0) result.coefficients.pop_back();
  return result;
}

Constraint constraint(const Json& json) {
  expect(json.size() == 4 && (json.at(2) == "<" || json.at(2) == "<="), "a constraint has the wrong form");
  return {clock_id(json[0]), clock_id(json[1]), json[2] == "<" ? Strictness::Strict : Strictness::Weak, term(json[3])};
}

Refutation refutation(const Json& json) {
  if (json.is_object()) {
    allow_keys(json, {"split", "cases"});
    return {{}, count(json.at("split")), counts(json.at("cases"))};
  }
  return {list(json, [](const Json& pair) { return std::pair(whole(pair.at(0)), whole(pair.at(1))); }), 0, {}};
}

Cover cover(const Json& json) {
  allow_keys(json, {"later", "actions", "level"});
  const auto outcomes = [](const Json& all) {
    return all.is_null() ? std::nullopt : std::optional(list(all, outcome));
  };
  return {list_at(json, "later", target), list_at(json, "actions", outcomes), maybe(json, "level", count).value_or(0)};
}

Move move(const Json& json) {
  allow_keys(json, {"action", "to", "tick"});
  return {maybe(json, "action", count), outcome(json.at("to")), maybe(json, "tick", clock_id).value_or(ClockId::Zero)};
}

Blame blame(const Json& json) {
  allow_keys(json, {"action", "branch"});
  return {count(json.at("action")), maybe(json, "branch", count)};
}

Cell cell(const Json& json) {
  allow_keys(json, {"zone", "rank", "cover", "move", "blame"});
  return {list_at(json, "zone", count), maybe(json, "rank", count).value_or(0), maybe(json, "cover", cover),
          maybe(json, "move", move), maybe(json, "blame", blame)};
}

Purpose purpose(const Json& json) {
  if (json == "well-formed") return Purpose::WellFormed;
  if (json == "ill-formed") return Purpose::IllFormed;
  expect(json == "upper" || json == "lower", "a system has an unknown purpose");
  return json == "upper" ? Purpose::Upper : Purpose::Lower;
}

System system(const Json& json) {
  allow_keys(json, {"purpose", "structure", "assumptions", "vanishing", "tick", "start", "cells", "refutations"});
  return {purpose(json.at("purpose")),       list_at(json, "structure", whole),  list_at(json, "assumptions", term),
          list_at(json, "vanishing", count), maybe(json, "tick", term),          target(json.at("start")),
          list_at(json, "cells", cell),      list_at(json, "refutations", count)};
}

Coordinate coordinate(const Json& json) {
  if (!json.is_object()) return {rational(json), rational(json), ""};
  allow_keys(json, {"root_of", "lower", "upper"});
  expect(!words(json.at("root_of")).empty(), "a root has no polynomial");
  return {rational(json.at("lower")), rational(json.at("upper")), words(json.at("root_of"))};
}

Valuation valuation(const Json& json) {
  Valuation result;
  for (const auto& [name, value] : json.get_ref<const Json::object_t&>()) result[name] = coordinate(value);
  return result;
}

Estimate estimate(const Json& json) {
  allow_keys(json, {"system", "values"});
  return {count(json.at("system")), counts(json.at("values"))};
}

Leaf leaf(const Json& json) {
  if (json == "empty") return {Leaf::Kind::Empty};
  if (json == "solver") return {Leaf::Kind::Solver};
  allow_keys(json, {"status", "estimates"});
  return {Leaf::Kind::Systems, maybe(json, "status", count), list_at(json, "estimates", estimate)};
}

Product product(const Json& json) {
  return list(json, [](const Json& pair) { return std::pair(polynomial(pair.at(0)), exponent(pair.at(1))); });
}

Tree tree(const Json& json);

Step step(const Json& json) {
  expect(json.size() == (json.contains("sum") || json.contains("pick") ? 1 : 2), "a step has the wrong form");
  if (json.contains("sum")) return {Identity{list(json.at("sum"), product)}};
  if (json.contains("pick")) return {Pick{valuation(json.at("pick"))}};
  return {Case{polynomial(json.at("if").at(0)), relation(json.at("if").at(1)), tree(json.at("then"))}};
}

Tree tree(const Json& json) {
  allow_keys(json, {"steps", "leaf"});
  return {list_at(json, "steps", step), leaf(json.at("leaf"))};
}

Proof proof(const Json& json) {
  allow_keys(json, {"sample", "constraints", "functions", "refutations", "systems", "trees"});
  return {valuation(json.at("sample")),         list(json.at("constraints"), constraint),
          list(json.at("functions"), function), list(json.at("refutations"), refutation),
          list(json.at("systems"), system),     list(json.at("trees"), tree)};
}

Share share(const Json& json) {
  allow_keys(json, {"where", "verdict", "value", "witness"});
  return {words(json.at("where")), maybe(json, "verdict", words).value_or(""), maybe(json, "value", words).value_or(""),
          maybe(json, "witness", valuation)};
}

Answer answer(const Json& json) {
  allow_keys(json, {"witness", "value", "lower", "upper", "outcome", "cells"});
  return {maybe(json, "witness", valuation),
          maybe(json, "value", rational),
          maybe(json, "lower", rational),
          maybe(json, "upper", rational),
          maybe(json, "outcome", words).value_or(""),
          list_at(json, "cells", share)};
}

}  // namespace

Certificate read_certificate(const std::string& text) {
  expect(text.find('\0') == std::string::npos, "it has a zero byte");  // The parser would stop there.
  const std::size_t keys = keys_in_text(text);
  try {
    const Json json = Json::parse(text);
    const std::int64_t format = whole(json.at("format"));
    if (format != kFormat) {
      throw InputError("the certificate has format " + std::to_string(format) + ", and this checker reads format " +
                       std::to_string(kFormat));
    }
    expect(keys_in(json) == keys, "an object has a key twice");
    allow_keys(json, {"format", "model", "declarations", "property", "constants", "region", "command", "verdict",
                      "result", "proof"});
    const auto at = [&](const char* key) { return words(json.at(key)); };
    return {{at("model"), at("declarations"), at("property"), at("constants"), at("region"), at("command"),
             at("verdict"), answer(json.at("result"))},
            proof(json.at("proof"))};
  } catch (const Json::exception& fault) {
    throw InputError("this is not a certificate: " + std::string(fault.what()).substr(0, 200));
  }
}

}  // namespace parapet::verify
