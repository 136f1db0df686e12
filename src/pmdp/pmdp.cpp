#include "pmdp/pmdp.h"

#include "pmdp/graph.h"
#include "pmdp/weights.h"
#include "support/error.h"

namespace parapet {
namespace {

void check_fits(std::size_t count) {
  if (count >= mdp::kNone) throw Undecided("the finite system has more than 2^32 states, choices or transitions");
}

}  // namespace

struct PmdpBuilder::Data {
  std::size_t state_count = mdp::kFirstInner;
  mdp::Weights weights;
  std::vector<mdp::Lists::Entry> choices;  ///< The state, and the number in order of arrival.
  std::vector<std::uint32_t> first_transition{0};
  std::vector<Transition> transitions;
};

PmdpBuilder::PmdpBuilder() : data_(std::make_unique<Data>()) {}
PmdpBuilder::~PmdpBuilder() = default;
PmdpBuilder::PmdpBuilder(PmdpBuilder&&) noexcept = default;

StateId PmdpBuilder::add_state() {
  check_fits(data_->state_count);
  return id_at<StateId>(data_->state_count++);
}

std::size_t PmdpBuilder::state_count() const { return data_->state_count; }

FunctionId PmdpBuilder::add_function(const RationalFunction& function) { return data_->weights.add(function); }

void PmdpBuilder::add_choice(StateId state, std::span<const Transition> transitions) {
  ensure(index(state) >= mdp::kFirstInner && index(state) < state_count(), "a choice belongs to an added state");
  check_fits(data_->choices.size());
  check_fits(data_->transitions.size() + transitions.size());
  data_->choices.emplace_back(index(state), data_->choices.size());
  data_->transitions.insert(data_->transitions.end(), transitions.begin(), transitions.end());
  data_->first_transition.push_back(data_->transitions.size());
}

Pmdp PmdpBuilder::build(std::vector<StateId> roots, Measure measure) const {
  ensure(!roots.empty(), "a pMDP has a root");
  for (const StateId root : roots) ensure(index(root) < state_count(), "a root is a state");
  for (const Transition& transition : data_->transitions) {
    ensure(index(transition.target) < state_count(), "a transition leads to a state");
  }

  Pmdp pmdp;
  pmdp.measure_ = measure;
  pmdp.roots_ = std::move(roots);
  pmdp.functions_ = data_->weights.functions();
  pmdp.transitions_.reserve(data_->transitions.size());
  pmdp.first_choice_.push_back(0);
  pmdp.first_transition_.push_back(0);
  const mdp::Lists choices(state_count(), data_->choices);
  const auto transitions = data_->transitions.begin();
  for (std::size_t state = 0; state < state_count(); ++state) {
    for (const std::uint32_t choice : choices[state]) {
      pmdp.transitions_.insert(pmdp.transitions_.end(), transitions + data_->first_transition[choice],
                               transitions + data_->first_transition[choice + 1]);
      pmdp.first_transition_.push_back(pmdp.transitions_.size());
    }
    pmdp.first_choice_.push_back(pmdp.choice_count());
  }
  return pmdp;
}

}  // namespace parapet
