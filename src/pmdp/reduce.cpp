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

void merge_certain_states(const Pmdp& contracting, mdp::Draft& draft) {
  const std::vector<bool> is_certain = mdp::surely_reaches_goal(contracting);
  std::vector<StateId> replacement(is_certain.size());
  for (std::size_t state = 0; state < replacement.size(); ++state) {
    replacement[state] = is_certain[state] ? StateId::Goal : id_at<StateId>(state);
  }
  draft.redirect(replacement);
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
  mdp::Choice kept;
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
  return builder.build(pmdp.roots(), pmdp.measure());
}

Pmdp make_contracting(const Pmdp& pmdp, const Monitor& monitor) {
  if (pmdp.measure() != Measure::Probability) return mdp::Draft(pmdp).finish();
  const std::vector<bool> is_positive = mdp::can_reach_goal(pmdp);
  auto [leader, stays] = mdp::end_components(pmdp, monitor);
  mdp::Draft draft(pmdp);
  std::vector<mdp::Choices> leaving(pmdp.state_count());
  for (std::size_t state = 0; state < pmdp.state_count(); ++state) {
    if (!is_positive[state]) {
      leader[state] = StateId::Sink;
      continue;
    }
    auto transitions = draft.states[state].begin();
    for (const std::uint32_t choice : mdp::ChoiceRange(pmdp, state)) {
      if (!stays[choice]) leaving[index(leader[state])].push_back(std::move(*transitions));
      ++transitions;
    }
  }
  draft.states = std::move(leaving);
  draft.redirect(leader);
  return draft.finish();
}

Pmdp reduce(const Pmdp& pmdp, const Monitor& monitor) {
  Pmdp result = make_contracting(pmdp, monitor);
  for (int round = 0; round < tuning::kMostRoundsOfReducing; ++round) {
    mdp::Draft draft(result);
    if (round == 0 && pmdp.measure() == Measure::Probability) merge_certain_states(result, draft);
    // Merging comes first, since it tells how often a state is really used. Without cycles, one pass finds all twins.
    mdp::simplify(draft, mdp::Inlining::None, monitor);
    if (has_cycle(draft)) mdp::merge_bisimilar(draft, monitor);
    mdp::simplify(draft, mdp::Inlining::WhereSmaller, monitor);
    const std::size_t before = result.transition_count();
    result = draft.finish();
    if (result.transition_count() >= before - before / 16) break;
  }
  return result;
}

Pmdp substituted(const Pmdp& pmdp, const std::function<RationalFunction(const RationalFunction&)>& replacement) {
  mdp::Draft draft(pmdp);
  std::vector<std::optional<FunctionId>> replaced(pmdp.functions().size());
  for (mdp::Choices& choices : draft.states) {
    for (mdp::Choice& choice : choices) {
      for (Transition& transition : choice) {
        std::optional<FunctionId>& id = replaced[index(transition.weight)];
        if (!id) id = draft.weights.add(replacement(pmdp.functions()[index(transition.weight)]));
        transition.weight = *id;
      }
      std::erase_if(choice, [&](const Transition& transition) { return draft.weights[transition.weight].is_zero(); });
    }
  }
  return draft.finish();
}

Pmdp rooted_at(const Pmdp& pmdp, std::size_t root) {
  mdp::Draft draft(pmdp);
  draft.roots = {pmdp.roots().at(root)};
  return draft.finish();
}

}  // namespace parapet
