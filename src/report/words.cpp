#include "report/words.h"

#include <algorithm>
#include <cmath>

#include "support/error.h"

namespace parapet::report {
namespace {

/// `about 0.7071, `, with the digits on which both ends of the root's interval agree.
std::string estimate_of(const Root& root) {
  const std::string rounded = common_decimal({root.lower, root.upper}, kDigitsShown);
  return rounded.empty() ? "" : "about " + rounded + ", ";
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
  if (piece.kind == Piece::Kind::Exact || piece.kind == Piece::Kind::Bounded) return Verdict::Holds;
  return piece.kind == Piece::Kind::IllFormed ? Verdict::IllFormed : Verdict::Unknown;
}

std::string percent(double share) {
  constexpr double kBelowOneStep = 1e-9;  // The double nearest to 0.99 is a little less than that.
  const double hundredths = std::floor(share * 10000 + kBelowOneStep);
  return decimal(Rational(share < 1 ? std::min(hundredths, 9999.0) : hundredths) / 100, 5) + "%";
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
