#include "queries/synthesis/walk.h"

#include <algorithm>
#include <numeric>

#include "nra/formulas.h"
#include "queries/enclosure.h"
#include "queries/monotone.h"
#include "queries/scopes.h"
#include "queries/synthesis/haste.h"
#include "queries/synthesis/judge.h"
#include "queries/wording.h"
#include "support/parallel.h"

namespace parapet::queries {
namespace {

/// A walk over an unbounded scope ends once the borders that it has found have this many terms.
constexpr std::size_t kMostTermsOfBorders = 10000;
constexpr std::size_t kPartsBeforeInference = 2;
constexpr std::size_t kPartsAtOnce = 8;
constexpr std::int64_t kShortestRangeToBisect = 8;
constexpr double kSecondsToGather = 0.25;
constexpr double kSecondsToInfer = 1;
constexpr double kSecondsForLastBounds = 3;

/// The points whose probability is, by the trends, at least as far on `side` as that of some point of `set`.
IntegerSet as_far_as(const Problem& problem, const IntegerSet& set, Side side) {
  const std::size_t dimension = set.dimension();
  std::vector<Variable> copies(dimension);
  std::iota(copies.begin(), copies.end(), dimension);
  Formula pairs = set.formula().map_atoms([&](const Polynomial& polynomial, Relation relation) {
    return Formula::atom(polynomial.renamed(copies), relation);
  });
  for (Variable variable = 0; variable < dimension; ++variable) {
    const Trend direction = trend(problem, variable);
    if (direction == Trend::Constant) continue;
    const Relation onwards = grows_towards(problem, variable, side) ? Relation::AtLeast : Relation::AtMost;
    pairs = pairs & Formula::atom(Polynomial::variable(variable) - Polynomial::variable(copies[variable]),
                                  direction == Trend::Unknown ? Relation::Equal : onwards);
  }
  return {dimension, IntegerSet(2 * dimension, pairs).cylinder(copies).formula()};
}

class VerdictWalk {
 public:
  VerdictWalk(const Job& job, const Scope& scope, Soundness soundness, const Target& target)
      : job_(job), target_(target), total_(scope.integers) {
    postpone(scope, soundness);
  }

  Findings run() {
    try {
      while (!pending_.empty()) {
        step();
        if (parts_ == next_inference_) {
          next_inference_ *= 2;
          infer();
          bisects_ = last_was_uniform_;
        } else if (bisects_) {
          ends_within(job_, kSecondsToInfer, [&](const Job& brief) { spread(brief); });
          bisects_ = last_was_uniform_;
        }
        check_patience();
      }
    } catch (const Undecided& limit) {
      give_up(limit.what());
    }
    log_stage(job_.monitor(), clock_, "verdicts: " + counted(parts_, "part"));
    return std::move(result_);
  }

 private:
  struct Pending {
    Scope scope;
    Soundness soundness;
    Integer size;  ///< Of its simplest point.
  };

  void postpone(const Scope& scope, Soundness soundness) {
    if (const std::optional<IntegerPoint> point = scope.integers.simplest()) {
      pending_.push_back({scope, soundness, std::accumulate(point->begin(), point->end(), Integer(0))});
    }
  }

  void leave_open(const Pending& rest, const std::string& reason) {
    (rest.soundness == Soundness::Proved ? result_.partition.open : result_.doubtful).push_back(rest.scope);
    result_.partition.reason = reason;
  }

  /// The upper part of a long monotone range: one verdict there settles all below or all above. Large values may be
  /// costly, so it at most doubles them. One run gives all values of a deadline anyway.
  IntegerSet ahead_in(const Pending& rest) const {
    const IntegerSet& integers = rest.scope.integers;
    if (!bisects_ || rest.soundness != Soundness::Proved || !integers.is_bounded()) return integers;
    for (Variable variable = 0; variable < integers.dimension(); ++variable) {
      const Trend direction = trend(*job_.problem, variable);
      if (direction == Trend::Unknown || direction == Trend::Constant) continue;
      if (job_.problem->integers[variable].effects.only_in_deadline) continue;
      const auto [lower, upper] = integers.range(variable);
      if (*upper - *lower < kShortestRangeToBisect) continue;
      return integers.where(variable, {*lower + std::min((*upper - *lower) / 2, *lower + 1), std::nullopt});
    }
    return integers;
  }

  /// Builds a part of the scope that has the simplest valuation. Nothing if that is left open, as at a limit.
  std::optional<Part> next_part() {
    const auto chosen = std::ranges::min_element(pending_, {}, &Pending::size);
    const Scope ahead{ahead_in(*chosen), chosen->scope.reals};
    const Scope behind{chosen->scope.integers - ahead.integers, ahead.reals};
    Abstraction abstraction = job_.abstraction(ahead, product_for(job_));
    std::optional<Part> part;
    try {
      part = abstraction.next(job_.decider);
    } catch (const Undecided& limit) {
      if (job_.monitor().stopped()) return std::nullopt;
      leave_open(*chosen, limit.what());
      pending_.erase(chosen);
      return std::nullopt;
    }
    const Soundness soundness = chosen->soundness;
    pending_.erase(chosen);
    postpone(behind, soundness);
    for (const Scope& rest : abstraction.remaining()) postpone(rest, soundness);
    return part;
  }

  /// Judges some parts, side by side if they are quick to build. Their number changes no verdict and no order.
  void step() {
    const Stopwatch clock;
    const Monitor& monitor = job_.monitor();
    std::vector<Part> parts;
    std::exception_ptr failure;
    try {
      do {
        monitor.check();
        if (std::optional<Part> part = next_part()) parts.push_back(std::move(*part));
      } while (++parts_ < next_inference_ && !bisects_ && parts_ % kPartsAtOnce != 0 && !pending_.empty() &&
               monitor.threads() > 1 && clock.seconds() < kSecondsToGather);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    const Job worker = parts.size() > 1 ? job_.under(monitor.with_threads(1)) : job_;
    std::vector<Judgement> judgements(parts.size());
    parallel_for(monitor, parts.size(),
                 [&](std::size_t i, unsigned) { judgements[i] = judge(worker, parts[i], target_); });
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const std::size_t before = holding_.size() + failing_.size();
      add(judgements[i], parts[i].face);
      last_was_uniform_ = holding_.size() + failing_.size() > before;
    }
    if (failure) std::rethrow_exception(failure);
    if (!parts.empty()) report_progress(parts.back());
  }

  void add(const Judgement& judgement, const RealSet& face) {
    for (const Scope& scope : judgement.partition.holds) {
      if (same_face(scope.reals, face)) holding_.push_back(scope);
      border_terms_ += same_face(scope.reals, face) ? 1 : nra::length_of(scope.reals.condition);
    }
    for (const Scope& scope : judgement.partition.fails) {
      const bool fails_for_all = job_.forall.reals.size() == face.dimension();
      if (fails_for_all || same_face(scope.reals, face)) failing_.push_back(scope);
    }
    values_.insert(values_.end(), judgement.values.begin(), judgement.values.end());
    result_.partition.add(judgement.partition);
  }

  void report_progress(const Part& part) const {
    std::string text = counted(parts_, "part") + " decided";
    const std::string reached = describe_valuation(*job_.problem, *part.classes.back().simplest(), {});
    if (!reached.empty()) text += ", as far as " + reached;
    std::optional<double> share;
    if (total_.dimension() > 0 && total_.dimension() <= 2 && total_.is_bounded()) {
      Integer left = 0;
      for (const Pending& rest : pending_) left = std::max(left, rest.scope.integers.count());
      share = 1 - fraction(left, total_.count()).get_d();
    }
    job_.monitor().progress(share, text);
  }

  void check_patience() const {
    if (std::ranges::all_of(pending_, [](const Pending& rest) { return rest.scope.integers.is_bounded(); })) return;
    patience_.check(job_.monitor());
    if (border_terms_ > kMostTermsOfBorders && parts_ % kPartsAtOnce == 0) {
      throw Undecided("the region is unbounded, and its cells do not come to an end; bound it to see more of them");
    }
  }

  Job briefly() const { return job_.under(job_.monitor().within(kSecondsToInfer + clock_.seconds() / 4)); }

  /// Settles what follows from the parts so far.
  void infer() {
    bool has_trend = false;
    for (Variable variable = 0; variable < total_.dimension(); ++variable) {
      const IntegerRange range = total_.range(variable);
      has_trend = has_trend || (range.lower != range.upper && trend(*job_.problem, variable) != Trend::Unknown);
    }
    if (!has_trend && total_.is_bounded()) return;
    try {
      survey(briefly());
      spread(briefly());
      if (job_.method == Method::Smt) return;
      squeeze(briefly(), Gaps::Postponed);
      spread(briefly());
    } catch (const Undecided&) {
      job_.monitor().check();
    }
  }

  /// Trends hold only between well-formed valuations.
  void survey(const Job& job) {
    for (const Pending& rest : std::exchange(pending_, {})) {
      if (rest.soundness == Soundness::Proved) {
        pending_.push_back(rest);
        continue;
      }
      const FaultSurvey found = survey_faults(job, {rest.scope});
      result_.partition.add({.faulty = found.faulty});
      for (const Scope& scope : found.well_formed) postpone(scope, Soundness::Proved);
      for (const Scope& scope : found.open) postpone(scope, Soundness::Open);
    }
  }

  /// A verdict that a whole face has is passed on along the trends.
  void spread(const Job& job) {
    holding_ = merged_by_face(holding_);
    failing_ = merged_by_face(failing_);
    for (const Scope& known : holding_) {
      settle(job, {as_far_as(*job.problem, known.integers, target_.side()), known.reals}, result_.partition.holds);
    }
    for (const Scope& known : failing_) {
      const IntegerSet integers = widened(job, as_far_as(*job.problem, known.integers, opposite(target_).side()));
      const bool fails_for_all = job.forall.reals.size() == known.reals.dimension();
      settle(job, {integers, fails_for_all ? job.scope.reals : known.reals}, result_.partition.fails);
    }
  }

  /// Moves to `list` the pending valuations in `known`, where it has their whole face.
  void settle(const Job& job, const Scope& known, std::vector<Scope>& list) {
    for (std::size_t i = pending_.size(); i-- > 0;) {
      const auto [scope, soundness, size] = pending_[i];
      const IntegerSet common = scope.integers & known.integers;
      if (soundness != Soundness::Proved || common.is_empty()) continue;
      if (!same_face(scope.reals, known.reals) && !job.decider.implies(scope.reals, known.reals.formula())) continue;
      const IntegerSet others = scope.integers - common;
      list.push_back({common, scope.reals});
      pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(i));
      postpone({others, scope.reals}, soundness);
    }
  }

  /// What becomes of valuations whose bounds leave a part of their face open.
  enum class Gaps { Postponed, LeftOpen };

  /// Judges by bounds from neighbours and from the limit at infinity.
  void squeeze(const Job& job, Gaps gaps) {
    for (std::size_t i = pending_.size(); i-- > 0;) {
      const Pending rest = pending_[i];
      if (rest.soundness != Soundness::Proved || (gaps == Gaps::Postponed && rest.scope.integers.is_bounded()))
        continue;
      Enclosure enclosure = enclose(job, {rest.scope}, values_);
      for (const auto& [scope, value] : enclosure.exact) enclosure.bounded.push_back({scope, value, value});
      std::vector<std::pair<Judgement, RealSet>> settled;
      std::vector<Scope> unsettled;
      for (const Bounded& piece : enclosure.bounded) {
        const bool high_holds = target_.side() == Side::Upper;
        Partition own;
        add_divided(own, piece.scope,
                    (high_holds ? piece.lower : piece.upper).compared(target_.relation, target_.bound),
                    !(high_holds ? piece.upper : piece.lower).compared(target_.relation, target_.bound), job.decider);
        if (own.open.empty() || gaps == Gaps::LeftOpen) {
          settled.push_back({{std::move(own)}, piece.scope.reals});
        } else {
          unsettled.push_back(piece.scope);
        }
      }
      if (unsettled.size() == enclosure.bounded.size()) continue;
      pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(i));
      for (const auto& [judgement, face] : settled) add(judgement, face);
      for (const Scope& scope : merged_by_face(unsettled)) postpone(scope, Soundness::Proved);
    }
  }

  void give_up(const std::string& reason) {
    if (total_.dimension() > 0) {
      const Job last = for_last_step(job_);
      const Job brief = last.under(last.monitor().within(kSecondsForLastBounds));
      try {
        survey(brief.under(brief.monitor().within(brief.monitor().seconds_left().value() / 3)));
        spread(brief);
        if (job_.method == Method::Auto) squeeze(brief, Gaps::LeftOpen);
      } catch (const Undecided&) {
        job_.monitor().log("verdicts: no time is left for bounds");
      }
    }
    for (const Pending& rest : pending_) leave_open(rest, reason);
    if (!result_.partition.open.empty()) result_.partition.reason = reason;
  }

  const Job& job_;
  const Target& target_;
  IntegerSet total_;
  std::vector<Pending> pending_;
  Findings result_;
  std::vector<Scope> holding_;  ///< With `failing_`, the classes that have one verdict all over their face.
  std::vector<Scope> failing_;
  std::vector<Exact> values_;
  Stopwatch clock_;
  Patience patience_;
  std::size_t parts_ = 0;
  std::size_t next_inference_ = kPartsBeforeInference;
  std::size_t border_terms_ = 0;
  bool last_was_uniform_ = false;
  bool bisects_ = false;  ///< It changes only where no batch of parts can run across.
};

}  // namespace

void walk_verdicts(const Job& job, const Scope& scope, Soundness soundness, const Target& target, Findings& findings) {
  const Findings more = VerdictWalk(job, scope, soundness, target).run();
  findings.partition.add(more.partition);
  findings.doubtful.insert(findings.doubtful.end(), more.doubtful.begin(), more.doubtful.end());
}

}  // namespace parapet::queries
