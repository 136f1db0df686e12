#include "report/words.h"

#include <algorithm>
#include <cmath>

#include "report/notation.h"
#include "support/error.h"

namespace parapet::report {
namespace {

constexpr int kDigitsOfACoordinate = 4;
constexpr int kLeastObscureDenominator = 100;
constexpr std::size_t kMostCoordinatesEstimated = 4;
constexpr std::size_t kLongestPolynomialShown = 60;

/// `about 0.7071, `, with the digits on which both ends of the root's interval agree.
std::string estimate_of(const Root& root) {
  const std::string rounded = common_decimal({root.lower, root.upper}, kDigitsShown);
  return rounded.empty() ? "" : "about " + rounded + ", ";
}

/// `~0.7071` for a root, or for a fraction whose size does not show at a glance. Empty for other coordinates.
std::string rounded_coordinate(const Coordinate& coordinate) {
  if (const auto* root = std::get_if<Root>(&coordinate)) {
    return "~" + short_decimal((exact(root->lower) + exact(root->upper)) / 2, kDigitsOfACoordinate);
  }
  const auto* number = std::get_if<Number>(&coordinate);
  if (number == nullptr || echoed(number->exact).find('/') == std::string::npos) return "";
  return exact(*number).get_den() < kLeastObscureDenominator
             ? ""
             : "~" + short_decimal(exact(*number), kDigitsOfACoordinate);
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

std::string echoed(const std::string& text) {
  const auto number = parse_rational(text);
  return number ? as_written(*number) : text;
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
  std::vector<std::string> estimates;
  for (const auto& [name, coordinate] : witness) {
    const auto parameter =
        std::find_if(parameters.begin(), parameters.end(), [&key = name](const Parameter& p) { return p.name == key; });
    std::string value = echoed(describe(coordinate));
    const auto* root = std::get_if<Root>(&coordinate);
    if (root != nullptr) {
      const bool is_short = root->polynomial.size() <= kLongestPolynomialShown;
      value = rounded_coordinate(coordinate) + " (a root of " +
              (is_short ? for_people(root->polynomial) : "a polynomial") + ")";
    } else if (const std::string rounded = rounded_coordinate(coordinate); !rounded.empty()) {
      estimates.push_back(joined({name, rounded}, " is "));
    }
    if (parameter != parameters.end() && parameter->is_boolean) value = value == "0" ? "false" : "true";
    settings.push_back(joined({name, value}, "="));
  }
  const bool explains = !estimates.empty() && witness.size() <= kMostCoordinatesEstimated;
  return joined(settings, ", ") + (explains ? " (" + joined(estimates, ", ") + ")" : "");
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

std::string title_of(const RequirementPart& part) {
  return part.name.empty() ? part.property : "\"" + part.name + "\"";
}

std::vector<Cause> causes_of(const Cell& cell, const Result& result) {
  std::vector<Cause> causes;
  for (const Subcell& subcell : cell.subcells) {
    // Under a negation, no part need have the verdict of the whole.
    const bool any_agrees = std::ranges::count(subcell.parts, cell.verdict) > 0;
    const Verdict named = any_agrees == (cell.verdict == Verdict::Holds) ? Verdict::Holds : Verdict::Fails;
    std::vector<std::string> titles;
    for (std::size_t i = 0; i < subcell.parts.size(); ++i) {
      if (subcell.parts[i] == named) titles.push_back(title_of(result.parts.at(i)));
    }
    const std::string verb = named == Verdict::Holds ? " hold" : " fail";
    const std::string words = joined(titles, " and ") + verb + (titles.size() == 1 ? "s" : "");
    if (titles.empty()) return {};
    const auto known = std::ranges::find(causes, words, &Cause::words);
    if (known == causes.end()) {
      causes.push_back({words, subcell.where});
    } else {
      known->where += " | " + subcell.where;
    }
  }
  const bool is_plain = cell.verdict == Verdict::Holds && causes.size() == 1 &&
                        std::ranges::count(cell.subcells.front().parts, Verdict::Holds) == std::ssize(result.parts);
  return is_plain ? std::vector<Cause>() : causes;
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
  for (const std::string& name : names) settings.push_back(name + "=" + echoed(constant_of(result, name)));
  return joined(settings, ", ");
}

std::vector<Result> settings_of(const std::vector<ParetoResult>& fronts) {
  std::vector<Result> results;
  results.reserve(fronts.size());
  for (const ParetoResult& front : fronts) {
    Result& result = results.emplace_back(Result{.constants = front.constants,
                                                 .parameters = front.parameters,
                                                 .region = front.region,
                                                 .notes = front.notes,
                                                 .subject_to = front.subject_to});
    if (const auto* found = std::get_if<Front>(&front.answer)) {
      result.answer = Optimum{.verdict = found->verdict, .reason = found->reason};
    } else {
      result.answer = std::get<Refusal>(front.answer);
    }
  }
  return results;
}

std::span<const Front::Point> points_of(const ParetoResult& result) {
  const auto* front = std::get_if<Front>(&result.answer);
  return front == nullptr ? std::span<const Front::Point>() : front->points;
}

std::string describe_fixed_constants(const std::vector<Result>& results) {
  const std::vector<std::string> swept = swept_constants(results);
  std::vector<std::string> fixed;
  for (const auto& [name, value] : results.front().constants) {
    if (std::ranges::find(swept, name) == swept.end()) fixed.push_back(name);
  }
  return describe_constants(results.front(), fixed);
}

std::string title_of(const ParetoResult::Axis& axis) {
  return (axis.is_maximized ? "greatest " : "least ") + (axis.name.empty() ? axis.objective : "\"" + axis.name + "\"");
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
