// A scheduler as a short list of rules, and its two written forms.
#pragma once

#include "model/automaton.h"

namespace parapet {

/// A probability or an expected reward. Nothing stands for infinity.
using RuleValue = std::optional<Rational>;

/// What to do on entering a location.
struct Rule {
  LocationId location = LocationId::Initial;
  std::string condition;            ///< Such as `with x<=3` or `after 2 to 5 steps`. Empty if the rule always applies.
  std::string wait;                 ///< Such as `wait until x>=2`. Empty if it acts at once.
  std::optional<std::size_t> edge;  ///< The one to take after the wait.
  std::vector<std::pair<Rational, LocationId>> branches;  ///< Of the edge, with their weights.
  /// The least and the greatest value of the states that it stands for. Empty if none is to be shown.
  std::vector<RuleValue> values;

  bool acts_like(const Rule& other) const { return wait == other.wait && edge == other.edge; }
  void add_value(const RuleValue& value);
};

struct Strategy {
  std::string quantity = "probability";
  RuleValue value;
  std::vector<std::string> remarks;
  std::vector<Rule> rules;  ///< Those of a location stand together, and the first that applies counts.
  /// For Pmin in a pta: the zones and commands that keep clear of the goal for good. Any may be chosen.
  std::vector<Rule> refuge;
};

std::string to_text(const Strategy& strategy, const Automaton& automaton);
/// In the language of Graphviz, with an oval for each location and a box for each rule.
std::string to_dot(const Strategy& strategy, const Automaton& automaton);

}  // namespace parapet
