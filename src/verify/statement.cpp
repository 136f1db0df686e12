// Prints a claim as it was read and checked, which may differ from what its texts seem to say.
#include <algorithm>
#include <ostream>

#include "language/plain_text.h"
#include "model/range.h"
#include "support/text.h"
#include "verify/audit.h"

namespace parapet::verify {
namespace {

constexpr std::size_t kLabelWidth = 15;
/// A terminal must not break a line itself, since the rest would then lack its mark.
constexpr std::size_t kTextWidth = 80 - kLabelWidth;

void print_field(const std::string& label, const std::string& text, std::ostream& out) {
  std::string rest = text;
  std::ranges::replace_if(
      rest, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  for (std::string head = label + ":"; !rest.empty(); head = "  |") {
    const std::size_t space = rest.size() <= kTextWidth ? rest.size() : rest.rfind(' ', kTextWidth);
    const std::size_t end = space == std::string::npos || space == 0 ? kTextWidth : space;
    out << head << std::string(kLabelWidth - head.size(), ' ') << rest.substr(0, end) << "\n";
    rest.erase(0, rest.find_first_not_of(' ', end));
  }
}

using verify::in_words;

std::string in_words(const Valuation& valuation) {
  std::vector<std::string> settings;
  for (const auto& [name, value] : valuation) {
    const std::string range = "[" + to_string(value.lower) + ", " + to_string(value.upper) + "]";
    settings.push_back(name + "=" +
                       (value.root_of.empty() ? to_string(value.lower)
                                              : "the root of " + plain_words(value.root_of) + " in " + range));
  }
  return parapet::joined(settings, ", ");
}

std::string constants_of(const Claim& claim) {
  std::vector<std::string> settings;
  const std::vector<std::vector<Setting>> points = parse_constants(claim.constants);
  for (const auto& [name, type, value] : points.front()) {
    settings.push_back(name + "=" + (type != Type::Bool ? to_string(value) : value != 0 ? "true" : "false"));
  }
  return parapet::joined(settings, ", ");
}

/// Each parameter with the type that it was checked as, and a range that holds all its values in the region.
std::vector<std::string> parameters_of(const Task& task) {
  const Problem& problem = *task.problem;
  std::vector<modelling::Range> ranges;
  for (const Interval& side : problem.real_box) ranges.push_back({side.lower, side.upper});
  const std::vector whole(problem.integers.size(), Type::Int);
  std::ranges::copy(modelling::ranges_around(problem.integer_region, whole).value(), std::back_inserter(ranges));
  std::vector<std::string> lines;
  for (const Variable i : task.all) {
    const IntegerParameter* integer = i < problem.reals.size() ? nullptr : &problem.integers[i - problem.reals.size()];
    const auto [lower, upper] = task.is_real_clock(i) ? modelling::Range{integer->least, integer->greatest} : ranges[i];
    const char* type = integer == nullptr || task.is_real_clock(i) ? "double, "
                       : integer->type == Type::Bool               ? "bool, "
                                                                   : "int, ";
    lines.push_back(type + (lower ? to_string(*lower) + "<=" : "") + task.names[i] +
                    (upper ? "<=" + to_string(*upper) : ""));
  }
  return lines;
}

/// What the region says beyond those ranges, which take in every bound on one integer.
std::string region_of(const Task& task) {
  std::vector<Formula> parts = conjuncts_of(task.region.substitute(task.all.size(), 1));
  std::erase_if(parts, [&](const Formula& part) {
    return part.kind() == Formula::Kind::Atom && part.relation() != Relation::Unequal && part.variables().size() == 1 &&
           part.variables().front() >= task.problem->reals.size() && !task.problem->denominator;
  });
  const Formula rest = Formula::all_of(parts);
  return rest.is_true() ? "all of these ranges" : "these ranges, where " + rest.to_string(task.names);
}

}  // namespace

void print_claim(const Claim& claim, const Task& task, const Circumstances& circumstances, std::ostream& out) {
  const auto line = [&](const std::string& label, const std::string& text) { print_field(label, text, out); };
  const Problem& problem = *task.problem;
  line("model",
       circumstances.model.empty() ? "as in the certificate, and not compared with a file" : circumstances.model);
  line("declarations", plain_words(claim.declarations));
  line("property", plain_words(task.property));
  line("constants", constants_of(claim));
  for (const std::string& note : circumstances.notes) line("note", note);
  for (const std::string& parameter : parameters_of(task)) line("parameter", parameter);
  if (!task.all.empty()) line("region", region_of(task));
  line("only where", parapet::joined(problem.format_1_limits, ", "));
  // Each option is printed by itself, so that a comment in one cannot hide the next.
  const CommandWords command(claim.command);
  std::string words = command.name;
  for (const auto& [option, argument] : command.options)
    words.append(" ").append(option).append(argument.empty() ? "" : " " + plain_words(argument));
  line("command", words);
  line("verdict", claim.verdict);
  const Answer& result = claim.result;
  line("outcome", result.outcome);
  if (result.lower) line("lower", in_words(*result.lower));
  if (result.upper) line("upper", in_words(*result.upper));
  if (result.witness) line("witness", in_words(*result.witness));
  if (result.value) line("value", in_words(*result.value));
  for (const Share& share : result.shares) {
    std::string head = is_undecided(share) ? "nothing is claimed" : share.verdict + plain_words(share.value);
    if (share.bounds) head = "from " + to_string(share.bounds->lower) + " to " + to_string(share.bounds->upper);
    line("cell", head + "  where, in the region, " + plain_words(share.where));
  }
  for (const auto& [witness, values] : result.front)
    line("point", in_words(values[0]) + " and " + in_words(values[1]) + ", or better, at " + in_words(witness));
  if (result.tolerance)
    line("tolerance", to_string((*result.tolerance)[0]) + " and " + to_string((*result.tolerance)[1]));
  for (const std::string& place : circumstances.solver_steps) line("by a solver", place);
}

std::string printable(const std::string& text) {
  std::string result;
  for (const char letter : text) {
    const char shown = letter == '\t' ? ' ' : letter >= ' ' && letter <= '~' ? letter : '?';
    if (letter == '\n' || letter == '\r') {
      result += "\n  | ";
    } else if (shown != ' ' || !result.ends_with("  ")) {
      result += shown;
    }
  }
  return result;
}

std::string plain_words(const std::string& text) {
  try {
    return language::without_comments(decode_source("the certificate", text));
  } catch (const InputError&) {
    return text;  // Such as the name of a JANI property.
  }
}

}  // namespace parapet::verify
