#include "report/words.h"

#include <algorithm>
#include <cmath>

#include "support/error.h"

namespace parapet::report {
namespace {

constexpr int kDigitsShown = 10;
constexpr std::size_t kLongestFraction = 60;

Rational power_of_ten(long exponent) { return power(Rational(10), exponent); }

/// The e with 10^e <= magnitude < 10^(e+1).
long decimal_exponent(const Rational& magnitude) {
  long exponent = static_cast<long>(mpz_sizeinbase(magnitude.get_num_mpz_t(), 10)) -
                  static_cast<long>(mpz_sizeinbase(magnitude.get_den_mpz_t(), 10)) - 2;
  while (power_of_ten(exponent + 1) <= magnitude) ++exponent;
  return exponent;
}

/// `about 0.7071, `, with the digits on which both ends of the root's interval agree.
std::string estimate_of(const Root& root) {
  for (int digits = kDigitsShown; digits > 0; --digits) {
    const std::string rounded = decimal(exact(root.lower), digits);
    if (rounded == decimal(exact(root.upper), digits)) return "about " + rounded + ", ";
  }
  return "";
}

}  // namespace

std::string name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::Holds:
      return "holds";
    case Verdict::Fails:
      return "fails";
    case Verdict::IllFormed:
      return "ill-formed";
    case Verdict::Unknown:
      return "unknown";
  }
  broken_invariant("every verdict has a name");
}

std::string name_of(ParameterKind kind) {
  switch (kind) {
    case ParameterKind::Probability:
      return "probability";
    case ParameterKind::Lower:
      return "lower";
    case ParameterKind::Upper:
      return "upper";
    case ParameterKind::Clock:
      return "clock";
    case ParameterKind::Structural:
      return "structural";
  }
  broken_invariant("every kind of parameter has a name");
}

Verdict verdict_of(const Piece& piece) {
  if (piece.kind == Piece::Kind::Exact) return Verdict::Holds;
  return piece.kind == Piece::Kind::IllFormed ? Verdict::IllFormed : Verdict::Unknown;
}

std::string percent(double share) {
  constexpr double kBelowOneStep = 1e-9;  // The double nearest to 0.99 is a little less than that.
  const double hundredths = std::floor(share * 10000 + kBelowOneStep);
  return decimal(Rational(share < 1 ? std::min(hundredths, 9999.0) : hundredths) / 100, 5) + "%";
}

Rational exact(const Number& number) {
  const auto value = parse_rational(number.exact);
  ensure(value.has_value(), "a result's number is a fraction");
  return *value;
}

std::string decimal(const Rational& number, int digits) {
  if (number == 0) return "0";
  if (number < 0) return "-" + decimal(-number, digits);
  long exponent = decimal_exponent(number);
  std::string figures = floor(Rational(number * power_of_ten(digits - 1 - exponent) + fraction(1, 2))).get_str();
  if (figures.size() > static_cast<std::size_t>(digits)) ++exponent;  // 9.99 went up to 10.
  figures.erase(figures.find_last_not_of('0') + 1);
  if (exponent < -5 || exponent >= std::max(digits, 7)) {
    return (figures.size() > 1 ? figures.insert(1, ".") : figures) + "e" + std::to_string(exponent);
  }
  if (exponent < 0) return "0." + std::string(-exponent - 1, '0') + figures;
  const auto whole = static_cast<std::size_t>(exponent + 1);
  return figures.size() > whole ? figures.insert(whole, ".") : figures.append(whole - figures.size(), '0');
}

std::string readable(const Number& number) {
  const Rational value = exact(number);
  if (value.get_den() == 1) return number.exact;
  std::string rounded = decimal(value, kDigitsShown);
  const std::string sign = parse_rational(rounded) == value ? "= " : "~ ";
  // "Almost surely" and "very nearly" are different answers.
  if (rounded == "1" && value < 1) rounded = "1 - " + decimal(1 - value, kDigitsShown);
  if (number.exact.size() <= kLongestFraction) return number.exact + " " + sign + rounded;
  const std::size_t digits = number.exact.size() - number.exact.find('/') - 1;
  return sign + rounded + " (a fraction with " + counted(digits, "digit") + " below the line; --json has it)";
}

std::string describe(const Coordinate& coordinate) {
  if (const auto* number = std::get_if<Number>(&coordinate)) return number->exact;
  if (const auto* root = std::get_if<Root>(&coordinate)) {
    return "(" + estimate_of(*root) + "the root of " + root->polynomial + " between " + root->lower.exact + " and " +
           root->upper.exact + ")";
  }
  return "inf";
}

std::string describe(const Witness& witness, const std::vector<Parameter>& parameters) {
  std::vector<std::string> settings;
  for (const auto& [name, coordinate] : witness) {
    const auto parameter =
        std::find_if(parameters.begin(), parameters.end(), [&key = name](const Parameter& p) { return p.name == key; });
    std::string value = describe(coordinate);
    if (parameter != parameters.end() && parameter->is_boolean) value = value == "0" ? "false" : "true";
    settings.push_back(joined({name, value}, "="));
  }
  return joined(settings, ", ");
}

std::vector<Witness> witnesses_of(const Result& result) {
  std::vector<Witness> witnesses;
  const auto add = [&](const auto& answer) {
    if (answer.witness) witnesses.push_back(*answer.witness);
  };
  if (const auto* check = std::get_if<Check>(&result.answer)) add(*check);
  if (const auto* optimum = std::get_if<Optimum>(&result.answer)) add(*optimum);
  if (const auto* synthesis = std::get_if<Synthesis>(&result.answer)) {
    std::for_each(synthesis->cells.begin(), synthesis->cells.end(), add);
  }
  return witnesses;
}

std::optional<Rational> coordinate_of(const Witness& witness, const std::string& name) {
  for (const auto& [key, coordinate] : witness) {
    if (key != name) continue;
    if (const auto* number = std::get_if<Number>(&coordinate)) return exact(*number);
    if (const auto* root = std::get_if<Root>(&coordinate)) return (exact(root->lower) + exact(root->upper)) / 2;
  }
  return std::nullopt;
}

std::string title_of(const Result& result) {
  if (result.name.empty() || result.name == result.property) return result.property;
  return "\"" + result.name + "\": " + result.property;
}

std::string constant_of(const Result& result, const std::string& name) {
  for (const auto& [key, value] : result.constants) {
    if (key == name) return value;
  }
  return "";
}

std::vector<std::string> swept_constants(const std::vector<Result>& results) {
  std::vector<std::string> names;
  if (results.empty()) return names;
  for (const auto& constant : results.front().constants) {
    const auto differs = [&](const Result& result) { return constant_of(result, constant.first) != constant.second; };
    if (std::any_of(results.begin(), results.end(), differs)) names.push_back(constant.first);
  }
  return names;
}

std::string describe_constants(const Result& result, const std::vector<std::string>& names) {
  std::vector<std::string> settings;
  settings.reserve(names.size());
  for (const std::string& name : names) settings.push_back(name + "=" + constant_of(result, name));
  return joined(settings, ", ");
}

std::vector<std::vector<const Result*>> by_property(const std::vector<Result>& results) {
  std::vector<std::vector<const Result*>> groups;
  for (const Result& result : results) {
    auto group = std::find_if(groups.begin(), groups.end(), [&](const auto& members) {
      return members.front()->property == result.property && members.front()->name == result.name;
    });
    if (group == groups.end()) group = groups.emplace(groups.end());
    group->push_back(&result);
  }
  return groups;
}

}  // namespace parapet::report
