// Partition refinement by signatures. When a block splits, its largest part keeps the block's number, and only the
// predecessors of the other parts are looked at again.
#include <algorithm>
#include <tuple>

#include "pmdp/draft.h"

namespace parapet::mdp {
namespace {

class Refinement {
 public:
  Refinement(Draft& draft, const Monitor& monitor)
      : draft_(draft),
        monitor_(monitor),
        block_(draft.state_count()),
        position_(draft.state_count()),
        members_(kFirstInner + 1),
        is_touched_(draft.state_count()),
        choices_(draft.weights, draft.measure) {
    const Lists graph = draft.successors();
    const Lists components = strong_components(graph, draft.roots);
    for (const std::uint32_t state : components.items()) {
      place(state, std::min(state, kFirstInner));
      if (state >= kFirstInner) touch(state);
    }
    predecessors_ = Lists::gathered(draft.state_count(), [&](const auto& add) {
      for (const std::uint32_t state : components.items()) {
        for (const std::uint32_t target : graph[state]) add(target, state);
      }
    });
  }

  /// For each state one that stands for its class.
  std::vector<StateId> leaders() && {
    while (!touched_.empty()) refine();
    std::vector<StateId> result;
    result.reserve(block_.size());
    for (const std::uint32_t block : block_) {
      result.push_back(id_at<StateId>(block < kFirstInner ? block : members_[block].front()));
    }
    return result;
  }

 private:
  using States = std::vector<std::uint32_t>;

  struct Signed {
    std::uint32_t block;
    std::uint32_t state;
    std::size_t hash;
    std::size_t first;  ///< With `size`, where `signatures_` has its choices, led to blocks instead of states.
    std::size_t size;
  };

  void place(std::uint32_t state, std::uint32_t block) {
    block_[state] = block;
    position_[state] = members_[block].size();
    members_[block].push_back(state);
  }

  void take_out(std::uint32_t state) {
    States& members = members_[block_[state]];
    position_[members.back()] = position_[state];
    members[position_[state]] = members.back();
    members.pop_back();
  }

  void touch(std::uint32_t state) {
    if (!is_touched_[state]) touched_.push_back(state);
    is_touched_[state] = true;
  }

  Signed sign(std::uint32_t state) {
    choices_.clear();
    for_each_choice(draft_[state], [&](Choice choice) { choices_.add_redirected(choice, block_); });
    choices_.sorted();
    const Packed signature = choices_.packed();
    for (const Transition& transition : signature) signatures_.push_back(transition);
    return {block_[state], state, hash_of(signature), signatures_.size() - signature.size(), signature.size()};
  }

  Packed signature_of(const Signed& state) const { return Packed(signatures_).subspan(state.first, state.size); }

  void refine() {
    std::vector<Signed>& all = signed_;
    all.clear();
    signatures_.clear();
    for (const std::uint32_t state : std::exchange(touched_, {})) {
      monitor_.check();
      is_touched_[state] = false;
      if (members_[block_[state]].size() > 1) all.push_back(sign(state));
    }
    // Should two signatures share a hash, equal ones may be split. That leaves a bisimulation, if not the coarsest.
    std::sort(all.begin(), all.end(),
              [](const Signed& a, const Signed& b) { return std::tie(a.block, a.hash) < std::tie(b.block, b.hash); });
    std::vector<States> parts;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (parts.empty() || !std::ranges::equal(signature_of(all[i]), signature_of(all[i - 1]))) parts.emplace_back();
      parts.back().push_back(all[i].state);
      if (i + 1 == all.size() || all[i + 1].block != all[i].block) split(all[i].block, std::exchange(parts, {}));
    }
  }

  /// The states that are in none of `parts` form one more: they alone lead to no block that is new.
  void split(std::uint32_t block, std::vector<States> parts) {
    for (const States& part : parts) {
      for (const std::uint32_t state : part) take_out(state);
    }
    States& largest =
        *std::max_element(parts.begin(), parts.end(), [](auto& a, auto& b) { return a.size() < b.size(); });
    if (largest.size() > members_[block].size()) {
      const States staying = std::exchange(largest, std::exchange(members_[block], {}));
      for (const std::uint32_t state : staying) place(state, block);
    }
    for (const States& part : parts) {
      if (part.empty()) continue;
      members_.emplace_back();
      for (const std::uint32_t state : part) {
        place(state, members_.size() - 1);
        for (const std::uint32_t source : predecessors_[state]) touch(source);
      }
    }
  }

  Draft& draft_;
  const Monitor& monitor_;
  Lists predecessors_;
  std::vector<std::uint32_t> block_;     ///< The sink and the goal have blocks of their own, under their own numbers.
  std::vector<std::uint32_t> position_;  ///< Of each state among the members of its block.
  std::vector<States> members_;
  std::vector<bool> is_touched_;
  States touched_;
  Choices choices_;
  std::vector<Signed> signed_;
  std::vector<Transition> signatures_;
};

}  // namespace

void merge_bisimilar(Draft& draft, const Monitor& monitor) { draft.redirect(Refinement(draft, monitor).leaders()); }

}  // namespace parapet::mdp
