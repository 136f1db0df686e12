// The value passes the bound just where that of some scheduler does. The face is split until, in each box, lifting
// shows that none does, or one does throughout, or a few are *closed*: policy iteration from them, at any point of the
// box, leads to no other. Then one of them is optimal at each point. Only boxes on the border need that, and few
// schedulers cross in a small one.
#include "encodings/decisive.h"

#include <algorithm>
#include <deque>
#include <map>

#include "encodings/root_functions.h"
#include "nra/signs.h"
#include "pmdp/lifting.h"
#include "pmdp/policy_iteration.h"
#include "support/tuning.h"

namespace parapet {
namespace {

/// The signs that a function may have on a box, where it is defined.
struct Signs {
  bool negative = true;
  bool zero = true;
  bool positive = true;
};

Signs signs_on(const RationalFunction& function, const Box& box, const Monitor& monitor) {
  monitor.spend(nra::cost_of_enclosing(function.numerator(), box));
  const std::optional<Interval> above = nra::enclosure(function.numerator(), box);
  if (!above || (above->lower < 0 && above->upper > 0)) return {};
  const std::optional<Interval> below = nra::enclosure(function.denominator(), box);
  Signs signs{above->lower < 0, above->lower <= 0 && above->upper >= 0, above->upper > 0};
  if (!below || (below->lower < 0 && below->upper > 0)) return {.zero = signs.zero};
  if (below->lower < 0) std::swap(signs.negative, signs.positive);
  return signs;
}

struct Switch {
  std::uint32_t state;
  std::uint32_t row;
  RationalFunction gain;
};

struct Scheduler {
  RationalFunction excess;  ///< Of its value over the bound.
  std::vector<Switch> switches;
};

struct Patch {
  Box box;
  unsigned splits = 0;
  mdp::Selection selection;  ///< A guess at the best.
  /// For some schedulers, the switches that may gain in a box around this one.
  std::map<const Scheduler*, std::vector<const Switch*>> gaining;
};

mdp::Equations<RationalFunction> equations_of(const Pmdp& pmdp) {
  mdp::Equations<RationalFunction> equations(pmdp.state_count());
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const auto state = static_cast<StateId>(i);
    for (std::size_t choice = pmdp.first_choice(state); choice < pmdp.end_choice(state); ++choice) {
      mdp::Row<RationalFunction>& row = equations[i].emplace_back();
      for (const auto& [target, weight] : pmdp.transitions(choice)) {
        row.terms.push_back({static_cast<std::uint32_t>(target), pmdp.functions()[index(weight)]});
      }
    }
    if (equations[i].empty()) equations[i].push_back({state == StateId::Goal ? 1 : 0, {}});
  }
  return equations;
}

}  // namespace

class DecisiveSchedulers::Search {
 public:
  Search(const Pmdp& pmdp, RealSet face, Relation relation, RationalFunction bound)
      : pmdp_(pmdp),
        lifter_(pmdp),
        equations_(equations_of(pmdp)),
        face_(std::move(face)),
        relation_(relation),
        bound_(std::move(bound)),
        open_{{face_.box, 0, mdp::Selection(pmdp.state_count()), {}}} {}

  Formula run(const Decider& decider) {
    for (; !open_.empty(); open_.pop_front()) examine(open_.front(), decider);
    for (; !met_.empty(); met_.pop_back()) {
      if (!is_served(met_.back().first, tuning::kSplitsToSpareScheduler, decider.monitor()))
        keep(met_.back().second->excess);
    }
    std::vector<Formula> parts;
    parts.reserve(excesses_.size());
    for (const RationalFunction& excess : excesses_) parts.push_back(comparison(excess, relation_, 0));
    return Formula::any_of(parts);
  }

 private:
  bool always_meets(const RationalFunction& excess, const Box& box, const Monitor& monitor) const {
    const Signs signs = signs_on(excess, box, monitor);
    return !signs.negative && (!signs.zero || satisfies(0, relation_));
  }

  bool may_meet(const RationalFunction& excess, const Box& box, const Monitor& monitor) const {
    const Signs signs = signs_on(excess, box, monitor);
    return signs.positive || (signs.zero && satisfies(0, relation_));
  }

  void keep(const RationalFunction& excess) {
    if (std::ranges::find(excesses_, excess) == excesses_.end()) excesses_.push_back(excess);
  }

  /// Keeps those that may meet the bound in the box, and are not below another one there.
  void keep_best(std::vector<RationalFunction> excesses, const Box& box, const Monitor& monitor) {
    std::erase_if(excesses, [&](const RationalFunction& excess) { return !may_meet(excess, box, monitor); });
    while (!excesses.empty()) {
      const RationalFunction last = std::move(excesses.back());
      excesses.pop_back();
      const auto is_above = [&](const RationalFunction& other) {
        return !signs_on(last - other, box, monitor).positive;
      };
      if (std::ranges::none_of(excesses, is_above)) keep(last);
    }
  }

  const Scheduler& scheduler(const mdp::Selection& selection, const Monitor& monitor) {
    if (const auto known = schedulers_.find(selection); known != schedulers_.end()) return known->second;
    const std::vector<RationalFunction> values = mdp::value_of(equations_, selection, monitor);
    Scheduler made{values[index(pmdp_.roots().front())] - bound_, {}};
    for (std::uint32_t state = 0; state < equations_.size(); ++state) {
      for (std::uint32_t row = 0; row < equations_[state].size(); ++row) {
        if (row == selection[state]) continue;
        monitor.spend(2 * equations_[state][row].cost_at(values));
        made.switches.push_back({state, row, equations_[state][row].at(values) - values[state]});
      }
    }
    return schedulers_.emplace(selection, std::move(made)).first->second;
  }

  const std::vector<const Switch*>& gaining_in(Patch& patch, const Scheduler& from, const Monitor& monitor) {
    const auto [entry, is_new] = patch.gaining.try_emplace(&from);
    for (std::size_t i = 0; is_new && i < from.switches.size(); ++i) entry->second.push_back(&from.switches[i]);
    monitor.check();
    std::erase_if(entry->second, [&](const Switch* one) { return !signs_on(one->gain, patch.box, monitor).positive; });
    return entry->second;
  }

  /// The excesses of a closed set of schedulers, if there is a small one.
  std::optional<std::vector<RationalFunction>> closed_set(Patch& patch, const Monitor& monitor) {
    std::vector<mdp::Selection> members = {patch.selection};
    std::vector<RationalFunction> excesses;
    for (std::size_t i = 0; i < members.size(); ++i) {
      const Scheduler& member = scheduler(members[i], monitor);
      excesses.push_back(member.excess);
      for (const Switch* one : gaining_in(patch, member, monitor)) {
        mdp::Selection next = members[i];
        next[one->state] = one->row;
        if (std::ranges::find(members, next) == members.end()) members.push_back(std::move(next));
        if (members.size() > tuning::kMostInClosedSet) return std::nullopt;
      }
    }
    return excesses;
  }

  bool misses_face(const Box& box, const Monitor& monitor) const {
    return nra::settled(face_.condition, box, monitor).is_false();
  }

  void examine(Patch& patch, const Decider& decider) {
    const Monitor& monitor = decider.monitor();
    const RealSet part{patch.box, face_.condition};
    if (misses_face(patch.box, monitor)) return;
    const Rational highest = lifter_.bound(patch.box, Side::Upper, monitor, bound_.constant());
    if (!may_meet(RationalFunction(highest) - bound_, patch.box, monitor)) return;
    for (const Point& point : sample_points(part, 1)) {
      const auto evaluate = [&](const RationalFunction& weight) { return weight.at(point).value().get_d(); };
      patch.selection = mdp::maximise(mdp::converted<double>(equations_, evaluate), monitor).selection;
    }
    const Scheduler& best = scheduler(patch.selection, monitor);
    if (always_meets(best.excess, patch.box, monitor)) {
      met_.emplace_back(patch.box, &best);
    } else if (const auto excesses = closed_set(patch, monitor)) {
      keep_best(*excesses, patch.box, monitor);
    } else if (const auto halves = halves_of(patch.box);
               halves && patch.splits < tuning::kSplitsPerVariable * face_.dimension()) {
      for (const Box& half : *halves) open_.push_back({half, patch.splits + 1, patch.selection, patch.gaining});
    } else if (!decider.is_empty(part)) {
      // Each option is the value of a scheduler on all of the face, since the box fixes no further coordinate.
      std::vector<RationalFunction> options = root_functions(pmdp_, part, decider).front();
      for (RationalFunction& option : options) option = option - bound_;
      keep_best(std::move(options), patch.box, monitor);
    }
  }

  std::optional<std::array<Box, 2>> halves_of(const Box& box) const {
    std::optional<std::array<Box, 2>> halves;
    Rational widest = 0;
    for (Variable variable = 0; variable < box.size(); ++variable) {
      const auto& [lower, upper] = box[variable];
      if (lower == upper) continue;
      const Rational share = (upper - lower) / (face_.box[variable].upper - face_.box[variable].lower);
      if (share <= widest) continue;
      widest = share;
      halves = {box, box};
      halves->front()[variable].upper = halves->back()[variable].lower = (lower + upper) / 2;
    }
    return halves;
  }

  /// Whether the schedulers that are kept meet the bound all over the box.
  bool is_served(const Box& box, unsigned splits, const Monitor& monitor) const {
    monitor.check();
    const auto serves = [&](const RationalFunction& excess) { return always_meets(excess, box, monitor); };
    if (misses_face(box, monitor) || std::ranges::any_of(excesses_, serves)) return true;
    const auto halves = splits > 0 ? halves_of(box) : std::nullopt;
    return halves && is_served(halves->front(), splits - 1, monitor) && is_served(halves->back(), splits - 1, monitor);
  }

  Pmdp pmdp_;
  Lifter lifter_;
  mdp::Equations<RationalFunction> equations_;
  RealSet face_;
  Relation relation_;
  RationalFunction bound_;
  std::deque<Patch> open_;
  std::map<mdp::Selection, Scheduler> schedulers_;
  std::vector<std::pair<Box, const Scheduler*>> met_;  ///< Boxes in which a scheduler meets the bound throughout.
  std::vector<RationalFunction> excesses_;             ///< Of the schedulers that make up the answer.
};

DecisiveSchedulers::DecisiveSchedulers(const Pmdp& pmdp, RealSet face, Relation relation, RationalFunction bound)
    : search_(std::make_unique<Search>(pmdp, std::move(face), relation, std::move(bound))) {}

DecisiveSchedulers::~DecisiveSchedulers() = default;

Formula DecisiveSchedulers::where_met(const Decider& decider) { return search_->run(decider); }

}  // namespace parapet
