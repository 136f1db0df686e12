// From JSON to a Certificate. Nothing here is trusted to be true, only to be within the limits.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/id.h"
#include "verify/certificate.h"

namespace parapet::verify {
namespace {

using Json = nlohmann::json;

constexpr std::int64_t kLargestWhole = std::int64_t{1} << 48U;
constexpr std::int64_t kLargestCount = std::int64_t{1} << 31U;
constexpr std::size_t kMostVariables = 1000;

void expect(bool holds, std::string_view complaint) {
  if (!holds) throw InputError("this is not a certificate: " + std::string(complaint));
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

std::int64_t whole_within(const Json& json, std::int64_t least, std::int64_t greatest) {
  const bool fits = json.is_number_unsigned() ? json.get<std::uint64_t>() <= INT64_MAX : json.is_number_integer();
  const std::int64_t number = fits ? json.get<std::int64_t>() : INT64_MIN;
  if (number < least || number > greatest) expect(false, "a whole number is missing or out of range");
  return number;
}

/// The type of an item says how it is read. They are members so that each can call any other.
struct Reader {
  /// An object. A missing key leaves its item as it is, and one that is not read could state what is not checked.
  static void fields(const Json& json, std::initializer_list<std::string_view> keys, auto&... items) {
    for (const auto& [key, value] : json.get_ref<const Json::object_t&>()) {
      if (std::ranges::count(keys, key) == 0) expect(false, "it has the unknown key " + key);
    }
    const std::string_view* key = keys.begin();
    ((json.contains(*key) ? read(json.at(*key), items) : void(), ++key), ...);
  }

  static void tuple(const Json& json, auto&... items) {
    expect(json.is_array() && json.size() == sizeof...(items), "a list has the wrong length");
    std::size_t position = 0;
    (read(json[position++], items), ...);
  }

  template <class Item>
  static void read(const Json& json, std::vector<Item>& items) {
    for (const Json& item : json.get_ref<const Json::array_t&>()) read(item, items.emplace_back());
  }

  template <class Item>
  static void read(const Json& json, std::optional<Item>& item) {
    if (!json.is_null()) read(json, item.emplace(Item{}));
  }

  template <class First, class Second>
  static void read(const Json& json, std::pair<First, Second>& pair) {
    tuple(json, pair.first, pair.second);
  }
  template <class Item>
  static void read(const Json& json, std::array<Item, 2>& pair) {
    tuple(json, pair[0], pair[1]);
  }
  static void read(const Json& json, Interval& interval) { tuple(json, interval.lower, interval.upper); }
  static void read(const Json& json, std::string& text) { text = json.get<std::string>(); }
  static void read(const Json& json, bool& flag) { flag = json.get<bool>(); }
  static void read(const Json& json, std::int64_t& whole) { whole = whole_within(json, -kLargestWhole, kLargestWhole); }
  static void read(const Json& json, std::size_t& count) { count = whole_within(json, 0, kLargestCount); }
  static void read(const Json& json, unsigned& exponent) { exponent = whole_within(json, 0, kMostDegree); }
  static void read(const Json& json, ClockId& clock) { clock = id_at<ClockId>(whole_within(json, 0, kLargestCount)); }
  static void read(const Json& json, Strictness& strictness) { one_of(json, {"<", "<="}, strictness); }
  static void read(const Json& json, Relation& relation) { one_of(json, {"<", "<=", "=", "!=", ">=", ">"}, relation); }
  static void read(const Json& json, Purpose& purpose) {
    one_of(json, {"well-formed", "ill-formed", "upper", "lower", "exact"}, purpose);
  }

  /// The words are in the order of the enumeration.
  template <class Enumeration>
  static void one_of(const Json& json, std::initializer_list<std::string_view> words, Enumeration& item) {
    const auto found = std::ranges::find(words, json.get<std::string>());
    expect(found != words.end(), "it has an unknown word");
    item = static_cast<Enumeration>(found - words.begin());
  }

  static void read(const Json& json, Rational& number) {
    const std::string text = json.get<std::string>();
    // Without exponents, a number is no larger than its text.
    const auto parsed = text.find_first_of("eE") == std::string::npos ? parse_rational(text) : std::nullopt;
    expect(parsed.has_value(), "a number is not a fraction");
    number = *parsed;
  }

  static void read(const Json& json, Quantity& value) {
    value.is_infinite = json == "inf";
    if (!value.is_infinite) read(json, value.number);
  }

  static void read(const Json& json, Monomial& monomial) {
    read(json.at(0), monomial.coefficient);
    expect(json.size() <= kMostVariables, "a polynomial has too many variables");
    for (std::size_t i = 1; i < json.size(); ++i) {
      if (const unsigned exponent = whole_within(json[i], 0, kMostDegree))
        monomial.powers.emplace_back(i - 1, exponent);
    }
  }

  static void read(const Json& json, Polynomial& polynomial) {
    std::vector<Monomial> terms;
    json.is_string() ? read(json, terms.emplace_back().coefficient) : read(json, terms);
    polynomial = json.is_string() ? Polynomial(terms[0].coefficient) : Polynomial::sum_of(terms);
  }

  static void read(const Json& json, RationalFunction& function) {
    Polynomial above;
    Polynomial below = 1;
    json.is_object() ? fields(json, {"numerator", "denominator"}, above, below) : read(json, above);
    expect(!below.is_zero(), "a denominator is 0");
    function = json.is_object() ? RationalFunction(above, below) : above;
  }

  static void read(const Json& json, Term& term) {
    read(json.at(0), term.constant);
    read(json, term.coefficients);
    term.coefficients.erase(term.coefficients.begin());
    while (!term.coefficients.empty() && term.coefficients.back() == 0) term.coefficients.pop_back();
  }

  static void read(const Json& json, Constraint& x) { tuple(json, x.left, x.right, x.strictness, x.bound); }
  static void read(const Json& json, Blame& x) { fields(json, {"action", "branch"}, x.action, x.branch); }
  static void read(const Json& json, Move& x) { fields(json, {"action", "to", "tick"}, x.action, x.to, x.tick); }
  static void read(const Json& json, FrontPoint& x) { fields(json, {"witness", "values"}, x.witness, x.values); }
  static void read(const Json& json, Tree& x) { fields(json, {"steps", "leaf"}, x.steps, x.leaf); }

  static void read(const Json& json, Refutation& x) {
    json.is_object() ? fields(json, {"split", "cases"}, x.disjunction, x.cases) : read(json, x.sum);
  }

  static void read(const Json& json, Cover& x) {
    fields(json, {"later", "actions", "level"}, x.later, x.actions, x.level);
  }

  static void read(const Json& json, Cell& x) {
    fields(json, {"zone", "rank", "cover", "move", "blame", "hull"}, x.zone, x.rank, x.cover, x.move, x.blame, x.hull);
  }

  static void read(const Json& json, Corner& x) {
    fields(json, {"cell", "point", "waits", "next"}, x.cell, x.point, x.waits, x.next);
  }

  static void read(const Json& json, System& x) {
    fields(json,
           {"purpose", "structure", "assumptions", "vanishing", "tick", "start", "cells", "refutations", "part",
            "closed", "corners"},
           x.purpose, x.structure, x.assumptions, x.vanishing, x.tick, x.start, x.cells, x.refutations, x.part,
           x.is_closed, x.corners);
  }

  static void read(const Json& json, Valuation& valuation) {
    for (const auto& [name, value] : json.get_ref<const Json::object_t&>()) {
      auto& [lower, upper, root_of] = valuation[name];
      value.is_object() ? fields(value, {"root_of", "lower", "upper"}, root_of, lower, upper) : read(value, lower);
      expect(value.is_object() != root_of.empty(), "a root has no polynomial");
      if (root_of.empty()) upper = lower;
    }
  }

  static void read(const Json& json, Estimate& x) {
    fields(json, {"system", "values", "side"}, x.system, x.values, x.side);
  }

  static void read(const Json& json, Sweep& x) {
    fields(json, {"part", "side", "unit", "ceilings", "stretch"}, x.part, x.side, x.unit, x.ceilings, x.stretch);
  }

  static void read(const Json& json, Leaf& x) {
    if (json.is_string()) return one_of(json, {"empty", "roots", "solver"}, x.kind);
    x.kind = Leaf::Kind::Systems;
    // Format 1 has one status, and no list.
    json.contains("status") && json.at("status").is_number()
        ? fields(json, {"status", "estimates"}, x.status.emplace_back(), x.estimates)
        : fields(json, {"status", "estimates", "sweeps"}, x.status, x.estimates, x.sweeps);
  }

  static void read(const Json& json, Step& x) {
    expect(json.size() == (json.contains("sum") || json.contains("pick") ? 1 : 2), "a step has the wrong form");
    if (json.contains("sum")) return read(json.at("sum"), x.content.emplace<Identity>().products);
    if (json.contains("pick")) return read(json.at("pick"), x.content.emplace<Pick>().values);
    Case& split = x.content.emplace<Case>();
    tuple(json.at("if"), split.polynomial, split.relation);
    read(json.at("then"), split.then);
  }

  static void read(const Json& json, Proof& x) {
    fields(json, {"sample", "constraints", "functions", "refutations", "systems", "trees"}, x.sample, x.constraints,
           x.functions, x.refutations, x.systems, x.trees);
  }

  static void read(const Json& json, Share& x) {
    fields(json, {"where", "verdict", "value", "witness", "bounds"}, x.where, x.verdict, x.value, x.witness, x.bounds);
  }

  static void read(const Json& json, Answer& x) {
    fields(json, {"witness", "value", "lower", "upper", "outcome", "cells", "front", "tolerance"}, x.witness, x.value,
           x.lower, x.upper, x.outcome, x.shares, x.front, x.tolerance);
  }
};

}  // namespace

Certificate read_certificate(const std::string& text) {
  expect(text.find('\0') == std::string::npos, "it has a zero byte");  // The parser would stop there.
  const std::size_t keys = keys_in_text(text);
  try {
    const Json json = Json::parse(text);
    std::int64_t format = whole_within(json.at("format"), 0, kLargestCount);
    if (format < 1 || format > kFormat) {
      throw InputError("the certificate has format " + std::to_string(format) +
                       ", and this checker reads formats 1 to " + std::to_string(kFormat));
    }
    expect(keys_in(json) == keys, "an object has a key twice");
    Certificate x;
    const std::initializer_list<std::string_view> all{"format", "model",   "declarations", "property", "constants",
                                                      "region", "command", "verdict",      "result",   "proof"};
    Reader::fields(json, all, format, x.claim.model, x.claim.declarations, x.claim.property, x.claim.constants,
                   x.claim.region, x.claim.command, x.claim.verdict, x.claim.result, x.proof);
    expect(json.size() == all.size(), "a key is missing");
    x.claim.format = x.proof.format = static_cast<int>(format);
    return x;
  } catch (const Json::exception& fault) {
    throw InputError("this is not a certificate: " + std::string(fault.what()).substr(0, 200));
  }
}

}  // namespace parapet::verify
