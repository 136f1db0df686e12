#include "pmdp/lifted_game.h"

#include "pmdp/qualitative.h"

namespace parapet::mdp {

Arena::Arena(const Pmdp& pmdp) : first_move(kFirstInner + 1, 0) {
  const StateId start = pmdp.roots().front();
  const Lists components = strong_components(pmdp, {&start, 1});

  // States of value 0 and 1 become the sink and the goal, so that no rounding touches them.
  const bool has_payments = pmdp.measure() != Measure::Probability;
  const auto known = has_payments ? std::vector<Certainty>(pmdp.state_count()) : certainties(pmdp, components, {});
  std::vector<std::uint32_t> number(pmdp.state_count(), index(StateId::Sink));
  std::vector<std::uint32_t> order;
  for (std::size_t i = 0; i < components.size(); ++i) {
    const std::uint32_t first = kFirstInner + order.size();
    for (const std::uint32_t state : components[i]) {
      if (known[state] == Certainty::One) {
        number[state] = index(StateId::Goal);
      } else if (ChoiceRange(pmdp, state).size() > 0) {
        number[state] = kFirstInner + order.size();
        order.push_back(state);
      }
    }
    const std::uint32_t end = kFirstInner + order.size();
    if (first < end && is_cyclic(components[i], pmdp)) cyclic.push_back({first, end});
  }
  root = number[index(start)];
  std::map<FunctionId, std::uint32_t> payment_numbers;

  first_move.reserve(kFirstInner + order.size() + 1);
  moves.reserve(pmdp.choice_count());
  targets.reserve(pmdp.transition_count() + pmdp.choice_count());
  Weights weights(pmdp);
  std::vector<Transition> all;
  std::vector<FunctionId> shape;
  for (const std::uint32_t state : order) {
    for (const std::uint32_t choice : ChoiceRange(pmdp, state)) {
      all.assign(pmdp.transitions(choice).begin(), pmdp.transitions(choice).end());
      if (has_payments) {
        const auto paid =
            std::partition(all.begin(), all.end(), [&](const Transition& part) { return !pmdp.is_payment(part); });
        const auto [entry, is_new] = payment_numbers.try_emplace(weights.total({paid, all.end()}), payments.size());
        if (is_new) payments.push_back(weights[entry->first]);
        payment_of_move.push_back(entry->second);
        all.erase(paid, all.end());
      }
      const FunctionId missing = weights.missing(all);
      if (!weights[missing].is_zero()) all.push_back({StateId::Sink, missing});
      std::sort(all.begin(), all.end(), [](const Transition& a, const Transition& b) { return a.weight < b.weight; });
      shape.clear();
      for (const Transition& transition : all) shape.push_back(transition.weight);
      moves.push_back({shapes.add(shape, weights), static_cast<std::uint32_t>(targets.size())});
      for (const Transition& transition : all) targets.push_back(number[index(transition.target)]);
    }
    first_move.push_back(moves.size());
  }
}

}  // namespace parapet::mdp
