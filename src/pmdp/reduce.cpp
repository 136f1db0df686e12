#include "pmdp/reduce.h"

#include "pmdp/draft.h"
#include "pmdp/qualitative.h"
#include "support/tuning.h"

namespace parapet {
namespace {

bool has_cycle(const mdp::Draft& draft) {
  const mdp::Lists graph = draft.successors();
  const mdp::Lists components = mdp::strong_components(graph, draft.roots);
  for (std::size_t i = 0; i < components.size(); ++i) {
    if (mdp::is_cyclic(components[i], graph)) return true;
  }
  return false;
}

/// The choices that may be part of an end component whose value is open: they lose no weight, and stay in a strongly
/// connected component that has something to choose. One that has not is left sooner or later.
std::vector<bool> choices_that_may_stay(const Pmdp& pmdp, const mdp::Lists& components,
                                        const std::vector<mdp::Certainty>& certainties, mdp::Weights& weights) {
  std::vector<bool> result(pmdp.choice_count());
  std::vector<bool> is_inside(pmdp.state_count());
  const auto chooses = [&](std::uint32_t state) { return mdp::ChoiceRange(pmdp, state).size() > 1; };
  const auto stays = [&](const Transition& transition) { return is_inside[index(transition.target)]; };
  for (std::size_t i = 0; i < components.size(); ++i) {
    const std::span<const std::uint32_t> states = components[i];
    if (std::ranges::none_of(states, chooses)) continue;
    for (const std::uint32_t state : states) is_inside[state] = certainties[state] == mdp::Certainty::Between;
    for (const std::uint32_t state : states) {
      if (!is_inside[state]) continue;
      for (const std::uint32_t choice : mdp::ChoiceRange(pmdp, state)) {
        const mdp::Choice transitions = pmdp.transitions(choice);
        result[choice] = std::ranges::all_of(transitions, stays) && weights.total(transitions) == FunctionId::One;
      }
    }
    for (const std::uint32_t state : states) is_inside[state] = false;
  }
  return result;
}

/// The states of open value that the roots reach through such states, in the order of `components`.
std::vector<std::uint32_t> open_states(const Pmdp& pmdp, const mdp::Lists& components,
                                       const std::vector<mdp::Certainty>& certainties) {
  std::vector<bool> is_reached(pmdp.state_count());
  std::vector<StateId> pending;
  const auto reach = [&](StateId state) {
    if (is_reached[index(state)] || certainties[index(state)] != mdp::Certainty::Between) return;
    is_reached[index(state)] = true;
    pending.push_back(state);
  };
  for (const StateId root : pmdp.roots()) reach(root);
  // Breadth first, since that is the order in which most systems were built, and so lie in memory.
  for (std::size_t next = 0; next < pending.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    for (const Transition& transition : pmdp.transitions_of(pending[next])) reach(transition.target);
  }
  std::vector<std::uint32_t> states;
  states.reserve(pending.size());
  std::ranges::copy_if(components.items(), std::back_inserter(states), [&](auto state) { return is_reached[state]; });
  return states;
}

}  // namespace

Pmdp on_face(const Pmdp& pmdp, const RealPoint& point) {
  mdp::Weights weights(pmdp);
  std::unordered_map<FunctionId, bool> known;
  const auto vanishes = [&](FunctionId id) {
    const auto [entry, is_new] = known.try_emplace(id);
    if (is_new) entry->second = sign_at(weights[id].numerator(), point) == 0;
    return entry->second;
  };

  PmdpBuilder builder;
  while (builder.state_count() < pmdp.state_count()) builder.add_state();
  for (const RationalFunction& function : pmdp.functions()) builder.add_function(function);
  std::vector<Transition> kept;
  for (std::size_t state = 0; state < pmdp.state_count(); ++state) {
    for (const std::uint32_t choice : mdp::ChoiceRange(pmdp, state)) {
      kept.clear();
      for (const Transition& transition : pmdp.transitions(choice)) {
        if (!pmdp.is_payment(transition) && !vanishes(transition.weight)) kept.push_back(transition);
      }
      const FunctionId missing = weights.missing(kept);
      if (!weights[missing].is_zero() && vanishes(missing)) {
        kept.back().weight = builder.add_function(weights[weights.sum(kept.back().weight, missing)]);
      }
      for (const Transition& transition : pmdp.transitions(choice)) {
        if (pmdp.is_payment(transition)) kept.push_back(transition);
      }
      builder.add_choice(id_at<StateId>(state), kept);
    }
  }
  return std::move(builder).build(pmdp.roots(), pmdp.measure());
}

Pmdp make_contracting(const Pmdp& pmdp, const Monitor& monitor) {
  if (pmdp.measure() != Measure::Probability) return mdp::Draft(pmdp).finish();
  mdp::Weights weights(pmdp);
  mdp::Lists components = mdp::strong_components(pmdp, pmdp.roots());
  const std::vector<mdp::Certainty> certainties = mdp::certainties(pmdp, components, monitor);
  std::vector<std::uint32_t> order = open_states(pmdp, components, certainties);
  const std::vector<bool> candidates = choices_that_may_stay(pmdp, components, certainties, weights);
  components = {};
  mdp::EndComponents ends = mdp::end_components(pmdp, candidates, monitor);
  std::vector<StateId>& leader = ends.leader;
  for (std::size_t state = 0; state < leader.size(); ++state) {
    if (certainties[state] == mdp::Certainty::Zero) leader[state] = StateId::Sink;
    if (certainties[state] == mdp::Certainty::One) leader[state] = StateId::Goal;
  }
  const auto follows = [&](std::uint32_t state) { return index(leader[state]) != state; };
  const mdp::Lists followers = mdp::Lists::gathered(pmdp.state_count(), [&](const auto& add) {
    for (const std::uint32_t state : order) {
      if (follows(state)) add(index(leader[state]), state);
    }
  });
  std::erase_if(order, follows);

  mdp::Choices choices(weights, pmdp.measure());
  const auto add_choices = [&](std::uint32_t state) {
    for (const std::uint32_t choice : mdp::ChoiceRange(pmdp, state)) {
      if (!ends.stays[choice]) choices.add_redirected(pmdp.transitions(choice), leader);
    }
  };
  const auto choices_of = [&](std::uint32_t state) {
    choices.clear();
    add_choices(state);
    std::ranges::for_each(followers[state], add_choices);
    choices.sorted();
    return choices.packed();
  };
  std::vector<StateId> roots = pmdp.roots();
  for (StateId& root : roots) root = leader[index(root)];
  return mdp::assembled(order, pmdp.state_count(), choices_of, weights, std::move(roots), pmdp.measure());
}

Pmdp reduce(const Pmdp& pmdp, const Monitor& monitor) {
  Pmdp result = make_contracting(pmdp, monitor);
  for (int round = 0; round < tuning::kMostRoundsOfReducing; ++round) {
    mdp::Draft draft(result);
    const std::size_t before = result.transition_count();
    result = {};
    // Merging comes first, since it tells how often a state is really used. Without cycles, one pass finds all twins.
    if (mdp::simplify(draft, mdp::Inlining::None, monitor) && has_cycle(draft)) mdp::merge_bisimilar(draft, monitor);
    mdp::simplify(draft, mdp::Inlining::WhereSmaller, monitor);
    result = draft.finish();
    if (result.transition_count() >= before - before / 16) break;
  }
  return result;
}

Pmdp substituted(const Pmdp& pmdp, const std::function<RationalFunction(const RationalFunction&)>& replacement) {
  mdp::Draft draft(pmdp);
  std::vector<std::optional<FunctionId>> replaced(pmdp.functions().size());
  draft.reweigh([&](const Transition& transition) {
    std::optional<FunctionId>& id = replaced[index(transition.weight)];
    if (!id) id = draft.weights.add(replacement(pmdp.functions()[index(transition.weight)]));
    return *id;
  });
  return draft.finish();
}

Pmdp rooted_at(const Pmdp& pmdp, std::size_t root) {
  mdp::Draft draft(pmdp);
  draft.roots = {pmdp.roots().at(root)};
  return draft.finish();
}

}  // namespace parapet
