#include "queries/synthesis/judge.h"

#include "pmdp/decisive.h"
#include "pmdp/reduce.h"
#include "queries/scopes.h"
#include "queries/tactics.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

/// Beyond this size it pays to show without a closed form that a class has one verdict.
constexpr std::size_t kStatesForClosedForm = 60;
/// Eliminating for all roots at once shares most of the work.
constexpr std::size_t kRootsAtCostOfOne = 4;
constexpr std::size_t kStatesWithoutChoice = 2;
constexpr double kSecondsForClosedForm = 0.5;
constexpr double kShareOfSearch = 4;
/// It ends the turns if both methods give up at once.
constexpr double kSecondsWithoutHope = 1e6;

class PartJudge {
 public:
  PartJudge(const Job& job, const Part& part, const Target& target)
      : job_(job), part_(part), target_(target), system_(std::get_if<System>(&part.content)) {}

  Judgement run() {
    const std::size_t count = part_.classes.size();
    const bool searches = system_ != nullptr &&
                          (job_.method == Method::Smt || system_->pmdp.state_count() > kStatesForClosedForm + count);
    std::vector<std::size_t> mixed;
    for (std::size_t i = 0; i < count; ++i) {
      or_open(i, [&] {
        if (!searches || !add_if_uniform(i)) mixed.push_back(i);
      });
    }
    eliminates_together_ = !searches || mixed.size() * kRootsAtCostOfOne > count;
    for (const std::size_t i : mixed) or_open(i, [&] { add_mixed(i); });
    return std::move(result_);
  }

 private:
  Scope scope_of(std::size_t i) const { return {part_.classes[i], part_.face}; }
  System system_of(std::size_t i) const { return {rooted_at(system_->pmdp, i), system_->complemented}; }

  void or_open(std::size_t i, const std::function<void()>& work) {
    try {
      job_.monitor().check();
      work();
      return;
    } catch (const Undecided& limit) {
      result_.partition.reason = limit.what();
    } catch (const std::bad_alloc&) {
      result_.partition.reason = kOutOfMemory;
    }
    result_.partition.open.push_back(scope_of(i));
  }

  bool is_met_in(const RealSet& face, const System& system, const Target& target) const {
    const auto search = job_.method == Method::Smt ? solve_equations : search_system;
    return search(system, {{{}, face}, target}, {})(job_).has_value();
  }

  bool add_if_uniform(std::size_t i) {
    const System system = system_of(i);
    if (!is_met_in(part_.face, system, opposite(target_))) {
      result_.partition.holds.push_back(scope_of(i));
    } else if (job_.forall.reals.size() == part_.face.dimension() || !is_met_in(part_.face, system, target_)) {
      result_.partition.fails.push_back(scope_of(i));
    } else {
      return false;
    }
    return true;
  }

  Formula by_closed_form(std::size_t i, const Decider& decider) {
    if (eliminates_together_ && !forms_) forms_ = closed_forms(part_, decider);
    const ClosedForm form = forms_ ? (*forms_)[i] : closed_forms(system_of(i), part_.face, decider).front();
    result_.values.push_back({scope_of(i), form});
    return form.compared(target_.relation, target_.bound);
  }

  /// The closed form gives the shorter formula, but takes long if many schedulers are optimal somewhere.
  Formula where_holding(std::size_t i) {
    const bool has_choices =
        system_ != nullptr && system_->pmdp.choice_count() + kStatesWithoutChoice > system_->pmdp.state_count();
    if (forms_ || !has_choices) return by_closed_form(i, job_.decider);
    const Target wanted = target_.for_root_of(*system_);
    const bool is_high = wanted.side() == Side::Upper;
    DecisiveSchedulers schedulers(system_of(i).pmdp, part_.face, is_high ? wanted.relation : negation(wanted.relation),
                                  wanted.bound);
    Formula holds;
    const auto eliminate = [&](const Job& turn) { holds = by_closed_form(i, turn.decider); };
    const auto search = [&](const Job& turn) {
      holds = is_high ? schedulers.where_met(turn.decider) : !schedulers.where_met(turn.decider);
    };
    for (double seconds = kSecondsForClosedForm;; seconds *= 2) {
      if (seconds > seconds_of_elimination_ && ends_within(job_, seconds, eliminate)) return holds;
      seconds_of_elimination_ = std::max(seconds_of_elimination_, seconds);
      if (ends_within(job_, kShareOfSearch * seconds, search)) return holds;
      if (seconds > kSecondsWithoutHope) throw Undecided("no method finds the border of the threshold; try --boxes");
    }
  }

  void add_mixed(std::size_t i) {
    const Formula holds = where_holding(i);
    if (job_.method == Method::Smt && system_ != nullptr) {
      job_.monitor().note("a solver finds no borders, so elimination proposes them, and the solver proves each cell");
      const System system = system_of(i);
      ensure(
          !is_met_in(part_.face & holds, system, opposite(target_)) && !is_met_in(part_.face & !holds, system, target_),
          "the solver agrees with the closed form");
    }
    add_divided(result_.partition, scope_of(i), holds, !holds, job_.decider);
  }

  const Job& job_;
  const Part& part_;
  const Target& target_;
  const System* system_;
  bool eliminates_together_ = true;
  std::optional<std::vector<ClosedForm>> forms_;  ///< Of all classes.
  double seconds_of_elimination_ = 0;             ///< The longest turn in which it did not end.
  Judgement result_;
};

}  // namespace

void add_divided(Partition& partition, const Scope& scope, const Formula& holds, const Formula& fails,
                 const Decider& decider) {
  std::vector<std::pair<std::vector<Scope>*, Formula>> pieces = {{&partition.holds, holds}, {&partition.fails, fails}};
  if (!(fails == !holds)) pieces.emplace_back(&partition.open, (!holds) & (!fails));
  std::erase_if(pieces, [&](const auto& piece) {
    return piece.second.is_false() || (!piece.second.is_true() && decider.is_empty(scope.reals & piece.second));
  });
  for (const auto& [list, formula] : pieces) {
    list->push_back({scope.integers, pieces.size() == 1 ? scope.reals : scope.reals & formula});
  }
}

Judgement judge(const Job& job, const Part& part, const Target& target) {
  const Fault* fault = std::get_if<Fault>(&part.content);
  if (fault == nullptr) return PartJudge(job, part, target).run();
  return {{.faulty = {{{union_of(part.classes), part.face}, *fault}}}};
}

AbstractionOptions::Product product_for(const Job& job) {
  return job.method == Method::Smt ? AbstractionOptions::Product::Equations : AbstractionOptions::Product::Value;
}

}  // namespace parapet::queries
