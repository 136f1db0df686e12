#include "tampering.h"

#include <map>

#include "arith/number.h"

namespace parapet::auditing {
namespace {

using Json = nlohmann::json;
/// By the innermost key that they stand under.
using Parts = std::map<std::string, std::vector<Json*>>;

void collect(Json& json, const std::string& key, Parts& parts) {
  if (!json.empty() || json.is_null()) parts[key].push_back(&json);
  if (!json.is_structured()) return;
  for (auto part = json.begin(); part != json.end(); ++part) collect(*part, json.is_object() ? part.key() : key, parts);
}

template <class Items>
auto any_of(Items& items, std::mt19937_64& dice) {
  return std::next(items.begin(), static_cast<std::ptrdiff_t>(dice() % items.size()));
}

std::string altered(const std::string& text, std::mt19937_64& dice) {
  if (const std::optional<Rational> number = parse_rational(text)) {
    const std::vector<Rational> others{
        0, 1, -*number, *number / 2, 1 - *number, *number + fraction(1, 100), *number - fraction(1, 100)};
    return to_string(*any_of(others, dice));
  }
  const std::vector<std::string> relations{"<", "<=", "=", "!=", ">=", ">"};
  const std::vector<std::string> purposes{"upper", "lower", "well-formed", "ill-formed", "exact"};
  if (text == "<" || text == "<=") return dice() % 4 == 0 ? *any_of(relations, dice) : text == "<" ? "<=" : "<";
  return *any_of(text.size() <= 2 ? relations : purposes, dice);
}

void reshape(Json& json, std::mt19937_64& dice) {
  const auto item = any_of(json, dice);
  const std::uint64_t throw_of_dice = dice() % 8;
  if (json.is_array() && throw_of_dice == 0) return json.push_back(Json(*item));
  if (json.is_array() && throw_of_dice == 1) return std::swap(*item, *any_of(json, dice));
  if (json.is_array() && throw_of_dice == 2) return Json().swap(*item);
  if (json.is_array() && throw_of_dice == 3) return json.clear();
  if (json.contains("leaf") && throw_of_dice < 4) return Json("empty").swap(json["leaf"]);
  json.erase(item);
}

}  // namespace

std::string tamper_with(Json& proof, std::mt19937_64& dice) {
  Parts parts;
  for (auto part = proof.begin(); part != proof.end(); ++part) collect(*part, part.key(), parts);
  auto& [key, candidates] = *any_of(parts, dice);
  Json& json = **any_of(candidates, dice);
  if (json.is_number()) {
    const auto number = json.is_number_integer() ? json.get<std::int64_t>() % INT32_MAX : 0;
    const std::vector<std::int64_t> others{number + 1, number - 1, number + 1, number - 1, 0, -1, -2, 2 * number + 2};
    json = *any_of(others, dice);
  } else if (json.is_boolean()) {
    json = !json.get<bool>();
  } else if (json.is_string()) {
    json = altered(json.get<std::string>(), dice);
  } else if (!json.is_structured()) {
    json = Json::array();
  } else {
    reshape(json, dice);
  }
  return key;
}

}  // namespace parapet::auditing
