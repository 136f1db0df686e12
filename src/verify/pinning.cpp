#include "verify/pinning.h"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "support/text.h"

namespace parapet::verify {
namespace {

constexpr const char* kDefaultPrecision = "1e-6";

bool is_same(const std::string& asked, const std::string& claimed) {
  return asked == claimed || same_text({"the question", asked}, {"the certificate", claimed});
}

/// A command with its options, in a form that does not depend on their order.
struct CommandWords {
  std::set<std::string> flags;  ///< And the command itself.
  std::string objective;
  std::set<std::string> forall;
  std::string precision = kDefaultPrecision;

  explicit CommandWords(std::string text) {
    std::ranges::replace(text, '=', ' ');
    std::ranges::replace(text, ',', ' ');
    std::istringstream words(text);
    std::string option;
    for (std::string word; words >> word;) {
      if (word == "--objective" || word == "--forall" || word == "--precision") {
        option = word;
      } else if (option == "--forall" && !word.starts_with("-")) {
        forall.insert(word);
      } else if (option.empty() || option == "--forall") {
        flags.insert(word);
        option.clear();
      } else {
        (std::exchange(option, "") == "--objective" ? objective : precision) = word;
      }
    }
  }
};

std::map<std::string, std::pair<Type, Rational>> settings_of(const std::string& text) {
  const std::vector<std::vector<Setting>> points = parse_constants(text);
  require(points.size() == 1, "the question sweeps a constant");
  std::map<std::string, std::pair<Type, Rational>> settings;
  for (const auto& [name, type, value] : points.front()) settings[name] = {type, value};
  return settings;
}

/// With files, the auditor may name a property by its name or number, and need not name the only one.
std::string property_asked(const Audit& audit, const Monitor& monitor) {
  const std::optional<std::string>& given = audit.question->property;
  if (!audit.model) {
    require(given.has_value(), "the question has no property: give --prop, or the files that hold it");
    return *given;
  }
  const std::vector<ChosenProperty> chosen = Document::read(*audit.model, audit.properties, monitor)
                                                 .choose(given ? std::vector{*given} : std::vector<std::string>{});
  require(chosen.size() == 1, "the question does not have one property: choose it with --prop");
  return chosen.front().text;
}

/// A proof of bounds that are far apart, or of a map with holes, answers a weaker question.
void check_completeness(const Answer& result, const CommandWords& asked, bool allows_holes) {
  const auto is_unknown = [](const Share& share) { return share.verdict == "unknown"; };
  require(allows_holes || std::ranges::none_of(result.shares, is_unknown),
          "it leaves a cell unknown, which only synth --boxes may");
  const std::optional<Rational> precision = parse_rational(asked.precision);
  require(precision.has_value(), "the question's precision is not a number");
  if (result.lower && result.upper && *result.upper - *result.lower > *precision)
    throw Rejected("its bounds are further apart than the precision " + asked.precision);
}

}  // namespace

void check_sources(const Claim& claim, const Audit& audit, const Monitor& monitor) {
  if (!audit.model) return;
  if (!same_text(*audit.model, {"the certificate's model", claim.model}))
    throw Rejected("it is not about " + audit.model->name);
  if (!audit.properties) return;
  const Document document = Document::read(*audit.model, audit.properties, monitor);
  if (!is_same(document.declarations(), claim.declarations))
    throw Rejected("its declarations are not those of " + audit.properties->name);
  if (audit.question && audit.question->property) return;
  const std::vector<ChosenProperty> listed = document.choose({});
  const auto is_claimed = [&](const ChosenProperty& property) { return is_same(property.text, claim.property); };
  if (!listed.empty() && std::ranges::none_of(listed, is_claimed))
    throw Rejected("its property is not in " + audit.properties->name);
}

void check_question(const Claim& claim, const Task& task, const Audit& audit, const Monitor& monitor) {
  const PinnedQuestion& question = *audit.question;
  CommandWords asked(question.command + " --forall " + question.forall);
  const CommandWords claimed(claim.command);
  const bool allows_holes = asked.flags.contains("synth") && asked.flags.erase("--boxes") > 0;
  if (asked.flags != claimed.flags || asked.objective != claimed.objective || asked.forall != claimed.forall)
    throw Rejected("it answers another command: " + claim.command);
  if (!is_same(property_asked(audit, monitor), task.property))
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
    if (problem.program.parameters[parameter.constant].type == Type::Real)
      throw Rejected("it speaks only of the whole values of the double " + parameter.name);
  }
  check_completeness(claim.result, asked, allows_holes);
}

}  // namespace parapet::verify
