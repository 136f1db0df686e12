#include "pmdp/draft.h"

namespace parapet::mdp {

std::size_t hash_of(Packed choices) {
  std::size_t hash = 0;
  for (const auto& [target, weight] : choices) hash = hash_combine(hash, index(target) << 32U | index(weight));
  return hash_combine(hash, choices.size());
}

void normalise(std::vector<Transition>& choice, Weights& weights) {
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

void Choices::clear() { added_.clear(); }

void Choices::add(Choice choice) {
  for (const Transition& transition : choice) added_.push_back(transition);
  added_.push_back(kEndOfChoice);
}

std::vector<Choice>& Choices::sorted() {
  sorted_.clear();
  for_each_choice(added_, [&](Choice choice) { sorted_.push_back(choice); });
  if (std::erase_if(sorted_, [](Choice choice) { return choice.empty(); }) > 0 && measure_ == Measure::Cost) {
    sorted_.clear();
  }
  if (sorted_.size() < 2) return sorted_;
  std::ranges::sort(sorted_, std::ranges::lexicographical_compare);
  sorted_.erase(std::unique(sorted_.begin(), sorted_.end(), std::ranges::equal), sorted_.end());
  return sorted_;
}

Packed Choices::packed() {
  if (sorted_.size() == 1) return {sorted_.front().data(), sorted_.front().size() + 1};
  packed_.clear();
  for (const Choice choice : sorted_) {
    for (const Transition& transition : choice) packed_.push_back(transition);
    packed_.push_back(kEndOfChoice);
  }
  return packed_;
}

Pmdp assembled(std::span<const std::uint32_t> order, std::size_t state_count,
               const std::function<Packed(std::uint32_t)>& choices_of, const Weights& weights,
               std::vector<StateId> roots, Measure measure) {
  PmdpBuilder builder;
  std::vector<StateId> new_state(state_count);
  new_state[index(StateId::Goal)] = StateId::Goal;
  for (const std::uint32_t state : order) {
    if (state >= kFirstInner) new_state[state] = builder.add_state();
  }
  std::vector<std::optional<FunctionId>> new_weight;
  std::vector<Transition> renamed;
  for (const std::uint32_t state : order) {
    for_each_choice(choices_of(state), [&](Choice choice) {
      renamed.clear();
      for (const auto& [target, weight] : choice) {
        if (index(weight) >= new_weight.size()) new_weight.resize(weights.functions().size());
        std::optional<FunctionId>& id = new_weight[index(weight)];
        if (!id) id = builder.add_function(weights[weight]);
        renamed.push_back({new_state[index(target)], *id});
      }
      builder.add_choice(new_state[state], renamed);
    });
  }
  for (StateId& root : roots) root = new_state[index(root)];
  return std::move(builder).build(std::move(roots), measure);
}

Draft::Draft(const Pmdp& pmdp)
    : weights(pmdp), roots(pmdp.roots()), measure(pmdp.measure()), places_(pmdp.state_count()) {
  transitions_.reserve(pmdp.transition_count() + pmdp.choice_count());
  for (std::size_t state = 0; state < places_.size(); ++state) {
    const std::size_t first = transitions_.size();
    for (const std::uint32_t choice : ChoiceRange(pmdp, state)) {
      for (const Transition& transition : pmdp.transitions(choice)) transitions_.push_back(transition);
      transitions_.push_back(kEndOfChoice);
    }
    places_[state] = {first, transitions_.size() - first};
  }
}

void Draft::set(std::size_t state, Packed choices) {
  Place& place = places_[state];
  if (choices.size() > place.size) {
    place.first = transitions_.size();
    transitions_.resize(place.first + choices.size());
  }
  place.size = choices.size();
  std::ranges::copy(choices, transitions_.data() + place.first);
}

StateId Draft::add_state(Packed choices) {
  places_.emplace_back();
  set(places_.size() - 1, choices);
  return id_at<StateId>(places_.size() - 1);
}

void Draft::reweigh(const std::function<FunctionId(const Transition&)>& change) {
  std::vector<Transition> changed;
  for (std::size_t state = 0; state < state_count(); ++state) {
    changed.clear();
    for (Transition transition : (*this)[state]) {
      if (transition != kEndOfChoice) transition.weight = change(transition);
      if (transition == kEndOfChoice || !weights[transition.weight].is_zero()) changed.push_back(transition);
    }
    set(state, changed);
  }
}

Lists Draft::successors() const {
  Lists result;
  for (std::size_t state = 0; state < state_count(); ++state) {
    for (const Transition& transition : (*this)[state]) {
      if (transition != kEndOfChoice) result.push(index(transition.target));
    }
    result.close();
  }
  return result;
}

void Draft::redirect(const std::vector<StateId>& replacement) {
  for (StateId& root : roots) root = replacement[index(root)];
  Choices choices(weights, measure);
  for (std::size_t state = 0; state < state_count(); ++state) {
    if (index(replacement[state]) != state) set(state, {});
    if ((*this)[state].empty()) continue;
    choices.clear();
    for_each_choice((*this)[state], [&](Choice choice) { choices.add_redirected(choice, replacement); });
    choices.sorted();
    set(state, choices.packed());
  }
}

Pmdp Draft::finish() const {
  const Lists components = strong_components(successors(), roots);
  const auto choices_of = [this](std::uint32_t state) { return (*this)[state]; };
  return assembled(components.items(), state_count(), choices_of, weights, roots, measure);
}

}  // namespace parapet::mdp
