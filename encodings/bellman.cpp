#include "encodings/bellman.h"

#include "pmdp/graph.h"
#include "pmdp/reduce.h"
#include "support/error.h"

namespace parapet {
namespace {

/// The value of a choice, when the states are worth `values`.
RationalFunction expectation(const Pmdp& pmdp, std::size_t choice, const std::vector<Polynomial>& values) {
  RationalFunction sum;
  for (const auto& [target, weight] : pmdp.transitions(choice)) {
    sum = sum + pmdp.functions()[index(weight)] * RationalFunction(values[index(target)]);
  }
  return sum;
}

}  // namespace

// The Bellman operator of a contracting pMDP is monotone and has one fixed point. So numbers that it does not raise are
// at least the values, numbers that it does not lower are at most the values, and the values themselves are both.
Formula encode_threshold(const Pmdp& whole, Relation relation, const RationalFunction& bound, Sentence& sentence,
                         const Monitor& monitor) {
  ensure(relation != Relation::Equal && relation != Relation::Unequal, "a threshold is an inequality");
  const bool seeks_low = relation == Relation::Less || relation == Relation::AtMost;
  const Pmdp pmdp = reduce(rooted_at(whole, 0), monitor);

  std::vector<Polynomial> values(pmdp.state_count());
  values[index(StateId::Goal)] = 1;
  std::vector<std::uint32_t> states;
  for (std::uint32_t state = 0; state < pmdp.state_count(); ++state) {
    if (mdp::ChoiceRange(pmdp, state).size() == 0) continue;
    states.push_back(state);
    values[state] = Polynomial::variable(sentence.names.size());
    sentence.names.push_back("state_" + std::to_string(state));
  }

  std::vector<Formula> parts;
  for (const std::uint32_t state : states) {
    const Polynomial& value = values[state];
    parts.push_back(Formula::atom(value, pmdp.measure() == Measure::Cost ? Relation::AtMost : Relation::AtLeast));
    if (pmdp.measure() == Measure::Probability) parts.push_back(Formula::atom(value - 1, Relation::AtMost));
    const mdp::ChoiceRange choices(pmdp, state);
    std::vector<Formula> options;
    for (const std::uint32_t choice : choices) {
      const RationalFunction gap = RationalFunction(value) - expectation(pmdp, choice, values);
      // An equation lets a solver put in the value, and needs no sign of a denominator.
      options.push_back(choices.size() == 1 ? Formula::atom(gap.numerator(), Relation::Equal)
                                            : comparison(gap, seeks_low ? Relation::AtLeast : Relation::AtMost, 0));
    }
    parts.push_back(seeks_low ? Formula::all_of(options) : Formula::any_of(options));
  }
  parts.push_back(comparison(values[index(pmdp.roots().front())], relation, bound));
  return Formula::all_of(parts);
}

}  // namespace parapet
