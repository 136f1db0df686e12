#include "pmdp/draft.h"

#include <algorithm>

namespace parapet::mdp {

std::size_t ChoicesHash::operator()(const Choices& choices) const {
  std::size_t hash = 0;
  for (const Choice& choice : choices) {
    hash = hash_combine(hash, choice.size());
    for (const auto& [target, weight] : choice) hash = hash_combine(hash_combine(hash, index(target)), index(weight));
  }
  return hash;
}

Draft::Draft(const Pmdp& pmdp)
    : weights(pmdp), states(pmdp.state_count()), roots(pmdp.roots()), measure(pmdp.measure()) {
  for (std::size_t state = 0; state < states.size(); ++state) {
    for (const std::uint32_t choice : ChoiceRange(pmdp, state)) {
      const auto transitions = pmdp.transitions(choice);
      states[state].emplace_back(transitions.begin(), transitions.end());
    }
  }
}

Lists Draft::successors() const {
  Lists result;
  for (const Choices& choices : states) {
    for (const Choice& choice : choices) {
      for (const Transition& transition : choice) result.push(index(transition.target));
    }
    result.close();
  }
  return result;
}

void Draft::redirect(const std::vector<StateId>& replacement) {
  for (StateId& root : roots) root = replacement[index(root)];
  for (Choices& choices : states) {
    for (Choice& choice : choices) {
      for (Transition& transition : choice) transition.target = replacement[index(transition.target)];
    }
    normalise(choices, *this);
  }
}

Pmdp Draft::finish() const {
  PmdpBuilder builder;
  const Lists components = strong_components(successors(), roots);
  std::vector<StateId> new_state(states.size());
  for (const std::uint32_t state : components.items()) {
    new_state[state] = state < kFirstInner ? id_at<StateId>(state) : builder.add_state();
  }
  std::vector<std::optional<FunctionId>> new_weight(weights.functions().size());
  Choice renamed;
  for (const std::uint32_t state : components.items()) {
    for (const Choice& choice : states[state]) {
      renamed.clear();
      for (const auto& [target, weight] : choice) {
        std::optional<FunctionId>& id = new_weight[index(weight)];
        if (!id) id = builder.add_function(weights[weight]);
        renamed.push_back({new_state[index(target)], *id});
      }
      builder.add_choice(new_state[state], renamed);
    }
  }
  std::vector<StateId> new_roots = roots;
  for (StateId& root : new_roots) root = new_state[index(root)];
  return builder.build(std::move(new_roots), measure);
}

void normalise(Choice& choice, Weights& weights) {
  std::sort(choice.begin(), choice.end());
  std::size_t kept = 0;
  for (const Transition transition : choice) {
    if (transition.target == StateId::Sink) continue;
    if (kept > 0 && choice[kept - 1].target == transition.target) {
      choice[kept - 1].weight = weights.sum(choice[kept - 1].weight, transition.weight);
    } else {
      choice[kept++] = transition;
    }
  }
  choice.resize(kept);
}

void normalise(Choices& choices, Draft& draft) {
  for (Choice& choice : choices) normalise(choice, draft.weights);
  if (std::erase(choices, Choice()) > 0 && draft.measure == Measure::Cost) choices.clear();
  std::sort(choices.begin(), choices.end());
  choices.erase(std::unique(choices.begin(), choices.end()), choices.end());
}

}  // namespace parapet::mdp
