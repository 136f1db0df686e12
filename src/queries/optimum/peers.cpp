#include "queries/optimum/peers.h"

#include "queries/monotone.h"
#include "queries/piecewise.h"
#include "queries/synthesis/uncontrolled.h"

namespace parapet::queries {
namespace {

class PeerSearch {
 public:
  PeerSearch(const Job& job, const IntegerSet& among, const std::vector<Quest>& quests, const Valuation& witness)
      : job_(job),
        quests_(quests),
        aim_{quests.front().target.side()},
        face_(fixed_at(job.scope, {.reals = controlled_group(job).reals}, witness).reals),
        good_(IntegerSet::none(among.dimension())),
        rest_(among) {
    accept(IntegerSet::only(witness.integers));
  }

  Peers result() const { return {good_, rest_.is_empty()}; }

  /// Often no other point does as well, and the monotone parameters make that a quick question.
  void rule_out_rest(const Job& job) {
    std::vector<Quest> quests;
    for (const Quest& quest : quests_) quests.push_back({{quest.scope.integers & rest_, face_}, quest.target});
    if (!find_valuation(job, quests)) rest_ = IntegerSet::none(rest_.dimension());
  }

  void classify_rest(const Job& job) {
    if (rest_.is_empty()) return;
    const IntegerSet edge = frontier(*job.problem, rest_, aim_.opposite().side, controlled_integers(job));
    const Piecewise value = piecewise_value(job, {edge, face_});
    const Job last = job.wrapping_up();
    std::vector<IntegerSet> failing = {IntegerSet::none(edge.dimension())};
    for (const Exact& piece : value.exact) {
      for (const Quest& quest : quests_) {
        const Formula meets = piece.value.compared(quest.target.relation, quest.target.bound);
        if (!last.decider.implies(piece.scope.reals, meets))
          failing.push_back(piece.scope.integers & quest.scope.integers);
      }
    }
    rest_ = rest_ - widened(job_, union_of(std::move(failing)));
    IntegerSet meeting = rest_;
    for (const Scope& open : value.open) meeting = meeting - widened(job_, open.integers);
    good_ = good_ | meeting;
    if (!value.open.empty() && !meeting.is_empty()) accept(IntegerSet::only(*meeting.simplest()));
    rest_ = rest_ - meeting;
  }

 private:
  void accept(const IntegerSet& point) {
    const IntegerSet better = rest_ & widened(job_, dominating(*job_.problem, point, aim_.side));
    good_ = good_ | better;
    rest_ = rest_ - better;
  }

  const Job& job_;
  const std::vector<Quest>& quests_;
  Aim aim_;
  RealSet face_;
  IntegerSet good_;
  IntegerSet rest_;
};

}  // namespace

Peers find_peers(const Job& job, const IntegerSet& among, const std::vector<Quest>& quests, const Valuation& witness,
                 double seconds) {
  PeerSearch search(job, among, quests, witness);
  try_for(job, seconds / 2, [&](const Job& turn) { search.rule_out_rest(turn); });
  try_for(job, seconds, [&](const Job& turn) { search.classify_rest(turn); });
  return search.result();
}

}  // namespace parapet::queries
