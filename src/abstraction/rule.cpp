#include "abstraction/rule.h"

#include <set>

#include "abstraction/path.h"
#include "arith/decimal.h"
#include "support/text.h"

namespace parapet {
namespace {

constexpr int kDigitsInARule = 6;
constexpr std::size_t kLongestLineOfALabel = 44;

std::string rounded_value(const RuleValue& value) { return value ? briefly(*value, kDigitsInARule) : "infinite"; }

/// `probability 0.5 to 0.75`
std::string values_of_rule(const Rule& rule, const Strategy& strategy) {
  const std::string least = rounded_value(rule.values.front());
  const std::string greatest = rounded_value(rule.values.back());
  return strategy.quantity + " " + least + (least == greatest ? "" : " to " + greatest);
}

std::string heading_of(const Strategy& strategy) {
  return (strategy.rules.empty() ? "Every scheduler is optimal. The " : "An optimal scheduler. The ") +
         strategy.quantity + " is " + rounded_value(strategy.value) + ".";
}

std::vector<std::string> actions_of(const Rule& rule, const Automaton& automaton) {
  std::vector<std::string> actions;
  if (!rule.wait.empty()) actions.push_back(rule.wait);
  if (rule.edge) actions.push_back(describe_step(automaton, rule.location, *rule.edge));
  return actions;
}

/// Long lines are broken at spaces, and go on indented.
std::vector<std::string> wrapped_for_label(const std::vector<std::string>& lines) {
  std::vector<std::string> wrapped;
  for (std::string line : lines) {
    for (std::size_t end = 0; line.size() > kLongestLineOfALabel; line.replace(0, end, " ")) {
      end = line.rfind(' ', kLongestLineOfALabel);
      if (end == std::string::npos || end < kLongestLineOfALabel / 4) end = line.find(' ', kLongestLineOfALabel);
      if (end == std::string::npos) break;
      wrapped.push_back(line.substr(0, end));
    }
    wrapped.push_back(line);
  }
  return wrapped;
}

/// A string of Graphviz, whose lines are set flush left.
std::string dot_label(const std::vector<std::string>& paragraphs) {
  const std::vector<std::string> lines = wrapped_for_label(paragraphs);
  std::string text = "label=\"";
  for (const std::string& line : lines) {
    for (const char letter : line) {
      if (letter == '"' || letter == '\\') text += '\\';
      text += letter == '&' ? "&amp;" : std::string(1, letter);
    }
    if (lines.size() > 1) text += "\\l";
  }
  return text + '"';
}

}  // namespace

void Rule::add_value(const RuleValue& value) {
  const auto is_less = [](const RuleValue& a, const RuleValue& b) { return a && (!b || *a < *b); };
  values.resize(2, value);
  if (is_less(value, values.front())) values.front() = value;
  if (is_less(values.back(), value)) values.back() = value;
}

std::string to_text(const Strategy& strategy, const Automaton& automaton) {
  std::string text = heading_of(strategy) + "\n";
  if (strategy.rules.empty()) return text;
  text +=
      "On entering a location, follow its first rule that applies. If none does, or it cannot be followed, every "
      "choice is as good.\n";
  for (const std::string& remark : strategy.remarks) text += remark + "\n";
  const auto write = [&](const std::vector<Rule>& rules) {
    text += "\n";
    for (const Rule& rule : rules) {
      text += "in " + automaton.describe(rule.location) + (rule.condition.empty() ? "" : " " + rule.condition) +
              (rule.values.empty() ? "" : " (" + values_of_rule(rule, strategy) + ")") + "\n";
      for (const std::string& action : actions_of(rule, automaton)) text += "  " + action + "\n";
      for (const auto& [weight, target] : rule.branches) {
        if (rule.branches.size() > 1)
          text += "    " + rounded_value(weight) + " to " + automaton.describe(target) + "\n";
      }
    }
  };
  write(strategy.rules);
  if (strategy.refuge.empty()) return text;
  text +=
      "\nTo keep clear of the goal for good, stay in these zones and take only these commands. Some order of them "
      "lets time diverge.\n";
  write(strategy.refuge);
  return text;
}

std::string to_dot(const Strategy& strategy, const Automaton& automaton) {
  std::string text = "digraph strategy {\n  graph [" + dot_label({heading_of(strategy)}) +
                     ", labelloc=t, fontname=\"sans-serif\"];\n"
                     "  node [fontname=\"sans-serif\"];\n  edge [fontname=\"sans-serif\"];\n";
  std::set<LocationId> drawn;
  const auto node_of = [&](LocationId location) {
    std::string name = "location" + std::to_string(index(location));
    if (drawn.insert(location).second) text += "  " + name + " [" + dot_label({automaton.describe(location)}) + "];\n";
    return name;
  };
  const auto connect = [&](const std::string& from, const std::string& to, const std::string& label) {
    text += "  " + from + " -> " + to + (label.empty() ? "" : " [" + dot_label({" " + label}) + "]") + ";\n";
  };
  text += "  start [shape=point];\n";
  connect("start", node_of(LocationId::Initial), "");
  std::size_t count = 0;
  const auto draw = [&](const Rule& rule, const std::string& condition, const std::string& style) {
    std::vector<std::string> lines = actions_of(rule, automaton);
    if (!rule.values.empty()) lines.push_back(values_of_rule(rule, strategy));
    const std::string name = "rule" + std::to_string(++count);
    text += "  " + name + " [shape=box, style=" + style + ", " + dot_label(lines) + "];\n";
    connect(node_of(rule.location), name, condition);
    for (const auto& [weight, target] : rule.branches)
      connect(name, node_of(target), weight == 1 ? "" : rounded_value(weight));
  };
  std::size_t rank = 0;
  for (std::size_t i = 0; i < strategy.rules.size(); ++i) {
    const Rule& rule = strategy.rules[i];
    rank = i > 0 && strategy.rules[i - 1].location == rule.location ? rank + 1 : 1;
    const bool has_others =
        rank > 1 || (i + 1 < strategy.rules.size() && strategy.rules[i + 1].location == rule.location);
    const std::string order = has_others ? std::to_string(rank) + ". " : "";
    draw(rule, order + (has_others && rule.condition.empty() ? "otherwise" : rule.condition), "solid");
  }
  for (const Rule& rule : strategy.refuge) draw(rule, rule.condition, "dashed");
  return text + "}\n";
}

}  // namespace parapet
