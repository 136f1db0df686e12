#include "queries/synthesis/tiling.h"

#include <algorithm>
#include <set>

#include "queries/monotone.h"
#include "queries/scopes.h"
#include "queries/synthesis/coverage.h"
#include "queries/synthesis/judge.h"
#include "queries/synthesis/overlay.h"
#include "queries/synthesis/robust_prover.h"
#include "queries/synthesis/uncontrolled.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kMostPartsOfUnboundedScope = 64;
constexpr long kMostScenariosOnZones = 1000;
constexpr const char* kEndlessClasses = "the classes of an unbounded region do not come to an end";

/// The probability parameters that the verdict in a part may depend on.
std::vector<Variable> relevant_reals(const Part& part, const Target& target) {
  std::set<Variable> variables;
  const auto add = [&](const std::vector<Variable>& more) { variables.insert(more.begin(), more.end()); };
  add(target.bound.variables());
  if (const System* system = std::get_if<System>(&part.content)) {
    for (const RationalFunction& weight : system->pmdp.functions()) add(weight.variables());
  }
  return {variables.begin(), variables.end()};
}

class Tiler {
 public:
  Tiler(const Job& job, const std::vector<ThresholdClass>& classes, const Rational& coverage)
      : job_(job), classes_(classes), coverage_(coverage), measure_(job, {}) {
    for (Variable variable = 0; variable < job.problem->reals.size(); ++variable) {
      if (!job.forall.has_real(variable)) controlled_reals_.push_back(variable);
    }
  }

  TiledRegion run() {
    for (const Scope& scope : surveyed()) {
      for (const IntegerSet& slice : controlled_slices(scope.integers)) {
        const Scope own{slice, scope.reals};
        or_open({own}, [&] {
          if (tile_on_zones(own)) return;
          job_.forall.empty() ? tile_classes(own) : tile_robustly(own);
        });
      }
    }
    return std::move(result_);
  }

 private:
  /// Runs `work`, which adds nothing to the result if it throws.
  void or_open(const std::vector<Scope>& scopes, const std::function<void()>& work) {
    try {
      job_.monitor().check();
      work();
    } catch (const Undecided& limit) {
      result_.exact.add({.open = scopes, .reason = limit.what()});
    } catch (const std::bad_alloc&) {
      result_.exact.add({.open = scopes, .reason = kOutOfMemory});
    }
  }

  bool may_use_zones() const { return ZoneLifting::applies(job_) && job_.scope.integers.is_bounded(); }

  /// Zones and Job::forall need well-formed scopes. Otherwise faults show as the parts are built.
  std::vector<Scope> surveyed() {
    if (job_.forall.empty() && !may_use_zones()) return {job_.scope};
    const FaultSurvey survey = survey_faults(job_, {job_.scope});
    Partition sound = eliminated(
        job_, {{.holds = survey.well_formed, .faulty = survey.faulty, .reason = survey.reason}, survey.open});
    std::vector<Scope> scopes = merged_by_face(std::exchange(sound.holds, {}));
    result_.exact.add(sound);
    return scopes;
  }

  std::vector<IntegerSet> controlled_slices(const IntegerSet& integers) const {
    std::vector<IntegerSet> slices = {integers};
    for (const Variable variable : controlled_integers(job_)) {
      if (job_.problem->integers[variable].kind != IntegerParameter::Kind::Structural) continue;
      slices = sliced(slices, variable, Monitor());
    }
    return slices;
  }

  /// At well-formed valuations.
  Target target_at(const IntegerPoint& point) const {
    return holding(
        std::ranges::find_if(classes_, [&](const auto& one) { return one.integers.contains(point); })->threshold);
  }

  /// Those values of the integers of Job::forall that can be the worst, in a well-formed set.
  IntegerSet worst_cases(const IntegerSet& integers) const {
    const Side adverse = opposite(target_at(*integers.simplest())).side();
    return frontier(*job_.problem, integers, adverse, controlled_integers(job_));
  }

  bool tile_on_zones(const Scope& scope) {
    if (!may_use_zones()) return false;
    const IntegerPoint simplest = scope.integers.simplest().value();
    Task task{pinned(job_, scope), nullptr, target_at(simplest).side(), {}, controlled_reals_};
    IntegerSet cases = worst_cases(scope.integers);
    for (const Variable variable : controlled_integers(job_)) {
      cases = cases.slice(variable, simplest[variable]);
      const IntegerRange range = scope.integers.range(variable);
      if (range.lower != range.upper) task.integers.push_back(variable);
    }
    const ZoneLifting zones(job_, scope.reals);
    if (cases.count() > kMostScenariosOnZones || !zones.pays(scope.integers)) return false;
    std::vector<Prover> scenarios;
    for (const IntegerPoint& point : cases.points()) scenarios.push_back(zones.prover(target_at(point), point));
    task.prover = robust_prover(job_, std::move(scenarios));
    tile(task);
    return true;
  }

  /// Only one part at a time is in memory.
  void tile_classes(const Scope& scope) {
    Abstraction abstraction = job_.abstraction(scope, product_for(job_));
    for (std::size_t count = 0; !abstraction.remaining().empty(); ++count) {
      if (count >= kMostPartsOfUnboundedScope && !all_bounded(abstraction.remaining())) {
        for (const Scope& rest : abstraction.remaining()) result_.exact.add(exactly(rest, kEndlessClasses));
        return;
      }
      std::optional<Part> part;
      or_open(abstraction.remaining(), [&] { part = abstraction.next(job_.decider); });
      if (!part) return;
      if (const Fault* fault = std::get_if<Fault>(&part->content)) {
        result_.exact.faulty.push_back({{union_of(part->classes), part->face}, *fault});
        continue;
      }
      const Target target = holding(part->threshold.value());
      const std::vector<Variable> reals = relevant_reals(*part, target);
      for (std::size_t i = 0; i < part->classes.size(); ++i) {
        const Scope own{part->classes[i], part->face};
        or_open({own}, [&] { tile({own, class_prover(job_, *part, i, target), target.side(), {}, reals}); });
      }
    }
  }

  /// A scenario is a set of integers whose faces all have one prover each. A task has the valuations that share their
  /// scenarios.
  void tile_robustly(const Scope& scope) {
    const IntegerSet worst = worst_cases(scope.integers);
    Abstraction abstraction = job_.abstraction({worst, scope.reals}, product_for(job_));
    std::vector<IntegerSet> sets;
    std::vector<std::pair<RealSet, Prover>> faces;
    for (std::size_t count = 0; const std::optional<Part> part = abstraction.next(job_.decider); ++count) {
      ensure(!std::holds_alternative<Fault>(part->content), "a surveyed scope is well-formed");
      for (std::size_t i = 0; i < part->classes.size(); ++i) {
        sets.push_back(part->classes[i]);
        faces.emplace_back(part->face, class_prover(job_, *part, i, holding(part->threshold.value())));
      }
      if (count >= kMostPartsOfUnboundedScope && !all_bounded(abstraction.remaining())) {
        result_.exact.add(exactly(scope, kEndlessClasses));
        return;
      }
    }
    std::vector<IntegerSet> reaches;
    std::vector<Prover> scenarios;
    for (const Overlap& overlap : overlay(worst, sets, job_.monitor())) {
      reaches.push_back(widened(job_, overlap.integers));
      scenarios.push_back(joint_prover(job_, members_of(overlap, faces)));
    }
    const Side side = target_at(*worst.simplest()).side();
    for (const Overlap& overlap : overlay(scope.integers, reaches, job_.monitor())) {
      const Scope own{overlap.integers, scope.reals};
      or_open({own}, [&] {
        tile({pinned(job_, own), robust_prover(job_, members_of(overlap, scenarios)), side, {}, controlled_reals_});
      });
    }
  }

  Partition exactly(const Scope& scope, const std::string& cause) const {
    job_.monitor().note(cause + ", so some cells are exact ones instead of boxes");
    Job narrowed = job_;
    narrowed.scope = scope;
    return exact_partition(narrowed, "synth");
  }

  void tile(const Task& task) {
    const double share = measure_.share_of(task.scope);
    Tiling tiling = refine(job_, task, coverage_, [&](double own) {
      const double decided = std::min(1.0, decided_ + share * own);
      job_.monitor().progress(decided, std::to_string(static_cast<int>(100 * decided)) + "% of the region decided");
    });
    decided_ += share * (1 - tiling.open_share);
    if (tiling.end == Tiling::End::Tight) {
      const Partition exact = exactly(unpinned(job_, task.scope), tiling.reason);
      if (exact.open.empty()) return result_.exact.add(exact);
    }
    for (Tile& one : tiling.tiles) one.share *= share;
    result_.tilings.push_back(std::move(tiling));
  }

  const Job& job_;
  const std::vector<ThresholdClass>& classes_;
  const Rational& coverage_;
  RegionMeasure measure_;
  std::vector<Variable> controlled_reals_;
  TiledRegion result_;
  double decided_ = 0;
};

}  // namespace

bool TiledRegion::is_covered() const {
  return exact.open.empty() &&
         std::ranges::all_of(tilings, [](const Tiling& tiling) { return tiling.end == Tiling::End::Covered; });
}

std::optional<std::string> objection_to_boxes(const Job& job) {
  const RealSet region = pinned(job, job.scope).reals;
  if (std::ranges::all_of(region.box, [](const Interval& side) { return side.lower == side.upper; })) {
    return "no probability parameter is left to split";
  }
  if (regions::Measure(region, job.monitor()).extent() != regions::Measure::Extent::Positive) {
    return "the region has no volume to take a share of";
  }
  return std::nullopt;
}

TiledRegion tile_region(const Job& job, const std::vector<ThresholdClass>& classes, const Rational& coverage) {
  return Tiler(job, classes, coverage).run();
}

}  // namespace parapet::queries
