// Ties a claim to the auditor's own files and question, so that a valid proof of something else is rejected.
#include <algorithm>

#include "support/text.h"
#include "verify/audit.h"

namespace parapet::verify {
namespace {

bool is_same(const std::string& asked, const std::string& claimed) {
  return asked == claimed || same_text({"the question", asked}, {"the certificate", claimed});
}

std::map<std::string, std::pair<Type, Rational>> settings_of(const std::string& text) {
  const std::vector<std::vector<Setting>> points = parse_constants(text);
  require(points.size() == 1, "the question sweeps a constant");
  std::map<std::string, std::pair<Type, Rational>> settings;
  for (const auto& [name, type, value] : points.front()) settings[name] = {type, value};
  return settings;
}

/// With files, the auditor may name a property by its name or number, and need not name the only one.
std::string text_of(const std::optional<std::string>& given, const std::optional<Document>& files) {
  require(given || files, "the question has no property: give --prop, or the files that hold it");
  if (!files) return *given;
  const std::vector<ChosenProperty> chosen = files->choose(given ? std::vector{*given} : std::vector<std::string>{});
  require(chosen.size() == 1, "the question does not have one property: choose it with --prop");
  return chosen.front().text;
}

bool is_same(const CommandWords& asked, const CommandWords& claimed, const std::optional<Document>& files) {
  const auto is_alike = [&](const CommandWords::Option& a, const CommandWords::Option& b) {
    const bool is_objective = a.first == "--least" || a.first == "--greatest";
    const bool is_property =
        a.first == "--subject-to" || (is_objective && !(files && is_parameter_name(a.second, *files)));
    return a.first == b.first && (is_property ? is_same(text_of(a.second, files), b.second) : a.second == b.second);
  };
  return asked.name == claimed.name && std::ranges::equal(asked.options, claimed.options, is_alike);
}

/// A proof of bounds that are far apart answers a weaker question. `asked` has the auditor's precision, if any.
void check_precision(const Claim& claim, const Task& task, const std::vector<std::string>& asked) {
  const std::optional<Rational> precision = asked.empty() ? std::nullopt : parse_rational(asked.back());
  require(asked.empty() || precision, "the question's precision is not a number");
  const Answer& result = claim.result;
  const char* complaint = "its bounds are further apart than the precision allows";
  if (task.command == "optimize" && result.lower && result.upper && !result.lower->is_infinite) {
    const Rational usual = result.lower->number > 0 && claim.format > 1 ? result.upper->number / 100'000 : Rational(1);
    const Rational widest = precision.value_or(std::min(usual, fraction(1, 1'000'000)));
    require(!result.upper->is_infinite && result.upper->number - result.lower->number <= widest, complaint);
  }
  for (const Share& share : result.shares) {
    const auto [lower, upper] = share.bounds.value_or(Interval{});
    require(upper - lower <= precision.value_or(power(10, -12)) * upper, complaint);
  }
  for (std::size_t i = 0; i < 2 && result.tolerance && !result.front.empty(); ++i) {
    const Rational extent = abs(result.front.back().values[i].number - result.front.front().values[i].number);
    require((*result.tolerance)[i] <= precision.value_or(extent / 100), complaint);
  }
}

}  // namespace

void check_sources(const Claim& claim, const Audit& audit, const Monitor& monitor) {
  if (!audit.model) return;
  if (!same_text(*audit.model, {"the certificate's model", claim.model}))
    throw Rejected("it is not about " + audit.model->name);
  if (!audit.properties) return;
  const Document document = Document::read(*audit.model, audit.properties, monitor);
  if (!is_same(declarations_for(claim, document, monitor), claim.declarations))
    throw Rejected("its declarations are not those of " + audit.properties->name);
  if ((audit.question && audit.question->property) || claim.property.empty()) return;
  const std::vector<ChosenProperty> listed = document.choose({});
  const auto is_claimed = [&](const ChosenProperty& property) { return is_same(property.text, claim.property); };
  if (!listed.empty() && std::ranges::none_of(listed, is_claimed))
    throw Rejected("its property is not in " + audit.properties->name);
}

void check_question(const Claim& claim, const Task& task, const Audit& audit, const Monitor& monitor) {
  const PinnedQuestion& question = *audit.question;
  std::optional<Document> files;
  if (audit.model) files = Document::read(*audit.model, audit.properties, monitor);
  CommandWords asked(question.command + " --forall " + question.forall);
  const std::vector<std::string> precision = asked.take("--precision");
  const bool allows_holes = asked.name == "synth" && !asked.take("--boxes").empty();
  if (!is_same(asked, CommandWords(claim.command), files))
    throw Rejected("it answers another command: " + claim.command);
  if ((question.property || asked.name != "pareto") && !is_same(text_of(question.property, files), task.property))
    throw Rejected("it is about another property: " + task.property);
  if (settings_of(question.constants) != settings_of(claim.constants))
    throw Rejected("it is about other constants: " + (claim.constants.empty() ? "none" : claim.constants));
  if (!is_same(question.region, claim.region))
    throw Rejected("it is about another region: " + (claim.region.empty() ? "the default one" : claim.region));
  require(!audit.model || audit.properties || is_same("", claim.declarations),
          "it has declarations, and the question has no properties file");
  const Problem& problem = *task.problem;
  if (!problem.format_1_limits.empty())
    throw Rejected("it speaks only of the part of the region where " + joined(problem.format_1_limits, ", "));
  for (const IntegerParameter& parameter : problem.integers) {
    if (claim.format == 1 && problem.program.parameters[parameter.constant].type == Type::Real)
      throw Rejected("it speaks only of the whole values of the double " + parameter.name);
  }
  require(allows_holes || std::ranges::none_of(claim.result.shares, is_undecided),
          "it leaves a cell unknown, which only synth --boxes may");
  check_precision(claim, task, precision);
}

}  // namespace parapet::verify
