#include "pmdp/pmdp.h"

#include <algorithm>
#include <numeric>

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
  std::vector<std::uint32_t> owners;  ///< The state of each choice, in order of arrival.
  std::vector<std::uint32_t> first_transition{0};
  std::vector<Transition> transitions;
};

PmdpBuilder::PmdpBuilder() : data_(std::make_unique<Data>()) {}
PmdpBuilder::~PmdpBuilder() = default;
PmdpBuilder::PmdpBuilder(PmdpBuilder&&) noexcept = default;

void PmdpBuilder::reserve(std::size_t choices, std::size_t transitions) {
  data_->owners.reserve(choices);
  data_->first_transition.reserve(choices + 1);
  data_->transitions.reserve(transitions);
}

StateId PmdpBuilder::add_state() {
  check_fits(data_->state_count);
  return id_at<StateId>(data_->state_count++);
}

std::size_t PmdpBuilder::state_count() const { return data_->state_count; }

FunctionId PmdpBuilder::add_function(const RationalFunction& function) { return data_->weights.add(function); }

void PmdpBuilder::add_choice(StateId state, std::span<const Transition> transitions) {
  ensure(index(state) >= mdp::kFirstInner && index(state) < state_count(), "a choice belongs to an added state");
  check_fits(data_->owners.size());
  check_fits(data_->transitions.size() + transitions.size());
  data_->owners.push_back(index(state));
  for (const Transition& transition : transitions) data_->transitions.push_back(transition);
  data_->first_transition.push_back(data_->transitions.size());
}

Pmdp PmdpBuilder::outline(std::vector<StateId> roots, Measure measure) const {
  ensure(!roots.empty(), "a pMDP has a root");
  for (const StateId root : roots) ensure(index(root) < state_count(), "a root is a state");
  for (const Transition& transition : data_->transitions) {
    ensure(index(transition.target) < state_count(), "a transition leads to a state");
  }

  Pmdp pmdp;
  pmdp.measure_ = measure;
  pmdp.roots_ = std::move(roots);
  pmdp.functions_ = data_->weights.functions();
  pmdp.first_choice_.resize(state_count() + 1);
  for (const std::uint32_t owner : data_->owners) ++pmdp.first_choice_[owner + 1];
  std::partial_sum(pmdp.first_choice_.begin(), pmdp.first_choice_.end(), pmdp.first_choice_.begin());
  return pmdp;
}

Pmdp PmdpBuilder::build(std::vector<StateId> roots, Measure measure) const& {
  Pmdp pmdp = outline(std::move(roots), measure);
  pmdp.transitions_.reserve(data_->transitions.size());
  pmdp.first_transition_.push_back(0);
  const mdp::Lists choices = mdp::Lists::gathered(state_count(), [&](const auto& add) {
    for (std::uint32_t choice = 0; choice < data_->owners.size(); ++choice) add(data_->owners[choice], choice);
  });
  const auto transitions = data_->transitions.begin();
  for (const std::uint32_t choice : choices.items()) {
    pmdp.transitions_.insert(pmdp.transitions_.end(), transitions + data_->first_transition[choice],
                             transitions + data_->first_transition[choice + 1]);
    pmdp.first_transition_.push_back(pmdp.transitions_.size());
  }
  return pmdp;
}

Pmdp PmdpBuilder::build(std::vector<StateId> roots, Measure measure) && {
  if (!std::ranges::is_sorted(data_->owners)) return build(std::move(roots), measure);
  Pmdp pmdp = outline(std::move(roots), measure);
  pmdp.first_transition_ = std::move(data_->first_transition);
  pmdp.transitions_ = std::move(data_->transitions);
  data_.reset();
  return pmdp;
}

}  // namespace parapet
