#include "abstraction/system_text.h"

#include <algorithm>
#include <map>
#include <sstream>

#include "support/text.h"

namespace parapet {
namespace {

/// PRISM reads a run of digits as a 32-bit integer.
constexpr std::size_t kMostDigitsOfInteger = 9;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

bool is_name_letter(char letter) {
  return is_digit(letter) || letter == '_' || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

std::string as_comment(const std::string& text) {
  std::string comment = "// ";
  for (const char letter : text) comment += letter == '\n' || letter == '\r' ? "\n// " : std::string(1, letter);
  return comment + "\n";
}

/// Adds to `taken` an identifier like `name` that is not there yet.
void add_identifier(std::string name, std::vector<std::string>& taken) {
  std::replace_if(name.begin(), name.end(), std::not_fn(is_name_letter), '_');
  if (name.empty() || is_digit(name.front())) name.insert(0, "_");
  while (std::find(taken.begin(), taken.end(), name) != taken.end()) name += '_';
  taken.push_back(name);
}

std::string with_long_numbers_as_doubles(const std::string& formula) {
  std::string text;
  for (auto first = formula.begin(); first != formula.end();) {
    const auto last = is_name_letter(*first) ? std::find_if_not(first, formula.end(), is_name_letter) : first + 1;
    text.append(first, last);
    if (is_digit(*first) && static_cast<std::size_t>(last - first) > kMostDigitsOfInteger) text += ".0";
    first = last;
  }
  return text;
}

/// The weight of each target of a choice, with what is missing given to the sink.
std::map<std::size_t, RationalFunction> distribution(const Pmdp& pmdp, std::size_t choice) {
  std::map<std::size_t, RationalFunction> weights;
  RationalFunction missing = 1;
  for (const Transition& transition : pmdp.transitions(choice)) {
    if (transition.target == StateId::Sink || pmdp.is_payment(transition)) continue;
    const RationalFunction& weight = pmdp.functions()[index(transition.weight)];
    weights[index(transition.target)] = weights[index(transition.target)] + weight;
    missing = missing - weight;
  }
  if (!missing.is_zero()) weights[index(StateId::Sink)] = missing;
  return weights;
}

/// What a choice of a pMDP of gains or costs earns. It is not negative.
RationalFunction reward_of(const Pmdp& pmdp, std::size_t choice) {
  RationalFunction sum;
  for (const Transition& transition : pmdp.transitions(choice)) {
    if (pmdp.is_payment(transition)) sum = sum + pmdp.functions()[index(transition.weight)];
  }
  return pmdp.measure() == Measure::Cost ? -sum : sum;
}

/// What stands before the reward of a pMDP of gains or costs, to make the property's value of it.
std::string offset_of(const System& system) {
  return system.complemented && system.pmdp.measure() == Measure::Gain ? to_string(system.whole) + " - " : "";
}

std::string query_for(const System& system) {
  if (system.pmdp.measure() == Measure::Probability) {
    return std::string("The probability is: ") +
           (system.complemented ? "Pmin=? [ G !\"goal\" ]" : "Pmax=? [ F \"goal\" ]");
  }
  return "The value is: " + offset_of(system) + (system.pmdp.measure() == Measure::Gain ? "Rmax" : "Rmin") +
         "=? [ F \"goal\" ]";
}

std::string meaning_of(const System& system) {
  if (system.pmdp.measure() == Measure::Probability) {
    return std::string("The probability is ") + (system.complemented ? "1 minus " : "") +
           "the greatest probability of reaching the goal.";
  }
  return "The value is " + offset_of(system) + "the " +
         (system.pmdp.measure() == Measure::Gain ? "greatest" : "least") + " expected reward until the goal.";
}

std::string quoted_for_dot(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter == '\n' ? "\\n" : std::string(1, letter);
  }
  return quoted + "\"";
}

}  // namespace

std::string to_prism(const System& system, const std::vector<std::string>& names, const std::string& comment) {
  const Pmdp& pmdp = system.pmdp;
  std::vector<std::string> identifiers;
  for (const std::string& name : names) add_identifier(name, identifiers);
  add_identifier("reduced", identifiers);
  add_identifier("s", identifiers);
  const std::string& state = identifiers.back();

  const bool has_rewards = pmdp.measure() != Measure::Probability;
  std::string text = as_comment(comment + "\n" + query_for(system)) + "\nmdp\n\n";
  std::string rewards;
  for (std::size_t i = 0; i < names.size(); ++i) text += "const double " + identifiers[i] + ";\n";
  text += (names.empty() ? "module " : "\nmodule ") + identifiers[names.size()] + "\n  " + state + " : [0.." +
          std::to_string(pmdp.state_count() - 1) + "] init " + std::to_string(index(pmdp.roots().front())) + ";\n";
  for (std::size_t source = 0; source < pmdp.state_count(); ++source) {
    const auto id = id_at<StateId>(source);
    const std::string guard = "] " + state + "=" + std::to_string(source) + " -> ";
    if (pmdp.first_choice(id) == pmdp.end_choice(id))
      text += "  [" + guard + (has_rewards ? "(" + state + "'=0);\n" : "true;\n");
    for (std::size_t choice = pmdp.first_choice(id); choice < pmdp.end_choice(id); ++choice) {
      const RationalFunction reward = reward_of(pmdp, choice);
      const std::string action = reward.is_zero() ? "" : "pay" + std::to_string(choice);
      if (!reward.is_zero())
        rewards += joined(
            {"  [", action, "] true : ", with_long_numbers_as_doubles(reward.to_string(identifiers)), ";\n"}, "");
      std::vector<std::string> updates;
      for (const auto& [target, weight] : distribution(pmdp, choice)) {
        updates.push_back(joined({"(", with_long_numbers_as_doubles(weight.to_string(identifiers)), ") : (", state,
                                  "'=", std::to_string(target), ")"},
                                 ""));
      }
      text += joined({"  [", action, guard, joined(updates, " + "), ";\n"}, "");
    }
  }
  text += "endmodule\n\n" + (has_rewards ? "rewards\n" + rewards + "endrewards\n\n" : "");
  return text + "label \"goal\" = " + state + "=" + std::to_string(index(has_rewards ? StateId::Sink : StateId::Goal)) +
         ";\n";
}

std::string to_dot(const System& system, const std::vector<std::string>& names, const std::string& comment) {
  const Pmdp& pmdp = system.pmdp;
  const bool has_rewards = pmdp.measure() != Measure::Probability;
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << "digraph pmdp {\n  label=" << quoted_for_dot(comment + "\n" + meaning_of(system))
       << ";\n  node [shape=circle];\n"
       << "  start [shape=none];\n  start -> " << index(pmdp.roots().front()) << ";\n";
  if (!has_rewards) text << "  " << index(StateId::Sink) << " [label=\"sink\"];\n";
  text << "  " << index(has_rewards ? StateId::Sink : StateId::Goal) << " [label=\"goal\", shape=doublecircle];\n";
  for (std::size_t source = 0; source < pmdp.state_count(); ++source) {
    const auto id = id_at<StateId>(source);
    for (std::size_t choice = pmdp.first_choice(id); choice < pmdp.end_choice(id); ++choice) {
      std::string from = std::to_string(source);
      const RationalFunction reward = reward_of(pmdp, choice);
      if (pmdp.end_choice(id) - pmdp.first_choice(id) > 1 || !reward.is_zero()) {
        from = "choice" + std::to_string(choice);
        text << "  " << from << " [shape=point];\n  " << source << " -> " << from << " [arrowhead=none"
             << (reward.is_zero() ? "" : ", label=" + quoted_for_dot("reward " + reward.to_string(names))) << "];\n";
      }
      for (const auto& [target, weight] : distribution(pmdp, choice)) {
        text << "  " << from << " -> " << target << " [label=" << quoted_for_dot(weight.to_string(names)) << "];\n";
      }
    }
  }
  text << "}\n";
  return text.str();
}

}  // namespace parapet
