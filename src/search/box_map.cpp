#include "search/map.h"

#include <list>

#include "checkers/engine_checker.h"
#include "search/forall.h"
#include "search/map.h"
#include "search/map_refinement.h"
#include "search/measure.h"
#include "search/regions.h"
#include "search/well_formedness.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

class BoxMapper {
 public:
  BoxMapper(const Context& context, const Thresholds& thresholds, double coverage)
      : context_(context), thresholds_(thresholds), coverage_(coverage), measure_(context, {}) {}

  BoxMap run() {
    std::string reason;
    try {
      plan();
      methods_.solve(context_.monitor());
    } catch (const Undecided& limit) {
      reason = limit.what();
    }
    for (const Waiting& rest : waiting_) result_.exact.leave_open(rest.regions(), WellFormedness::Open, reason);
    for (const Running& running : running_) keep(running, reason);
    return std::move(result_);
  }

 private:
  /// What no refinement has yet: a region, or what an abstraction has left of it.
  struct Waiting {
    Region region;
    std::shared_ptr<Abstraction> abstraction;

    std::vector<Region> regions() const { return abstraction ? abstraction->remaining() : std::vector{region}; }
  };
  struct Running {
    MapRefinement refinement;
    double share;  ///< Of the context's region.

    Running(const Context& context, const MapTask& task, double coverage, double own_share)
        : refinement(context, task, coverage), share(own_share) {}
  };
  /// Finds the provers for a region. It hands on all of the region, or throws Undecided and hands on nothing.
  using Planner = void (BoxMapper::*)(const Context&, Waiting&);

  bool may_use_engine() const {
    return context_.problem->query.deadline && EngineChecker::applies(context_, context_.region);
  }

  /// Engines and uncontrolled parameters need well-formed regions. Otherwise faults show as the parts are built.
  void plan() {
    if (context_.forall.empty() && !may_use_engine()) return schedule({context_.region}, &BoxMapper::plan_classes);
    const Partition<WellFormed> checked = check_well_formedness(context_, {context_.region});
    result_.exact = eliminate_forall(context_, {{}, checked.ill_formed, checked.open, checked.reason});
    const std::vector<Region> cleared =
        context_.forall.empty() ? regions_of(checked.decided) : result_.exact.with(Verdict::Holds);
    result_.exact.decided.clear();
    std::vector<Variable> structural = structural_parameters(*context_.problem);
    std::erase_if(structural, [&](Variable variable) { return context_.forall.has_integer(variable); });
    for (const Region& region : merged_by_face(cleared, context_.monitor())) {
      for (const IntegerSet& slice : sliced(region.integers, structural, Monitor()))
        schedule({{slice, region.reals}}, &BoxMapper::plan_well_formed);
    }
  }

  void schedule(const Waiting& waiting, Planner planner) {
    methods_.add(
        context_.as_method([this, planner, entry = waiting_.insert(waiting_.end(), waiting)](const Context& turn) {
          (this->*planner)(turn, *entry);
          waiting_.erase(entry);
        }));
  }

  void plan_well_formed(const Context& context, Waiting& waiting) {
    if (!waiting.abstraction && may_use_engine() && plan_engine(context, waiting.region)) return;
    context.forall.empty() ? plan_classes(context, waiting) : plan_scenarios(context, waiting.region);
  }

  /// Says whether bounds straight from an engine pay.
  bool plan_engine(const Context& context, const Region& region) {
    const IntegerPoint simplest = region.integers.simplest().value();
    const Side side = holding_at(thresholds_, simplest).side();
    const IntegerSet cases = through(worst_cases(context, region.integers, side), simplest, context.forall.integers);
    const std::vector<Point> samples = sample_points(region.reals, 1);
    if (samples.empty() || only_point_of(region.reals.box) ||
        cases.count(context.monitor()) > tuning::kMostScenariosOfEngine)
      return false;
    const auto checker = std::make_shared<const EngineChecker>(context, region);
    const auto pays_on = [&](Side extreme) {
      return checker->beats_pmdp_at(context, *frontier(*context.problem, region.integers, extreme).simplest(),
                                    samples.front(), extreme);
    };
    if (!pays_on(Side::Lower) && !pays_on(Side::Upper)) return false;

    std::vector<BoxProver> scenarios;
    for (const IntegerPoint& worst : cases.points()) {
      scenarios.emplace_back([prover = prover_of(checker, holding_at(thresholds_, worst)), worst](
                                 const Context& turn, Verdict verdict, IntegerPoint integers, const Box& box) {
        for (const Variable variable : turn.forall.integers) integers[variable] = worst[variable];
        return prover(turn, verdict, integers, box);
      });
    }
    start({pinned(context, region), robust_prover(context, std::move(scenarios)), side, context.controlled()});
    return true;
  }

  /// Builds one part, and schedules the rest.
  void plan_classes(const Context& context, Waiting& waiting) {
    if (!waiting.abstraction)
      waiting.abstraction = std::make_shared<Abstraction>(context.abstraction(waiting.region, accuracy()));
    std::optional<Part> part = waiting.abstraction->next(context.decider);
    if (!part) return;
    if (const Fault* fault = std::get_if<Fault>(&part->content)) {
      result_.exact.ill_formed.push_back({{part->settled, part->face}, *fault});
    } else {
      const auto held = waiting_.insert(waiting_.end(), {{part->settled, part->face}});
      for (MapTask& task : tasks_of(std::move(*part))) start(std::move(task));
      waiting_.erase(held);
    }
    const std::vector<Region> rest = waiting.regions();
    if (!all_bounded(rest) && ++unbounded_parts_ >= tuning::kMostPartsInBoxes) {
      for (const Region& region : rest) schedule({region}, &BoxMapper::plan_exact);
    } else if (!rest.empty()) {
      schedule(waiting, &BoxMapper::plan_classes);
    }
  }

  /// A scenario is a set of integers whose faces all have one prover each. A task has the valuations that share their
  /// scenarios.
  void plan_scenarios(const Context& context, const Region& region) {
    const Side side = holding_at(thresholds_, *region.integers.simplest()).side();
    const IntegerSet worst = worst_cases(context, region.integers, side);
    Abstraction abstraction = context.abstraction({worst, region.reals}, accuracy());
    std::vector<IntegerSet> sets;
    std::vector<std::pair<RealSet, BoxProver>> faces;
    for (std::size_t count = 0; std::optional<Part> part = abstraction.next(context.decider); ++count) {
      for (const MapTask& task : tasks_of(std::move(*part))) {
        sets.push_back(task.region.integers);
        faces.emplace_back(task.region.reals, task.prover);
      }
      if (count >= tuning::kMostPartsInBoxes && !all_bounded(abstraction.remaining()))
        return schedule({region}, &BoxMapper::plan_exact);
    }
    std::vector<IntegerSet> reaches;
    std::vector<BoxProver> scenarios;
    for (const Overlap& overlap : overlay(worst, sets, context.monitor())) {
      reaches.push_back(widened(context, overlap.integers));
      scenarios.push_back(joint_prover(overlap.pick(faces)));
    }
    for (const Overlap& overlap : overlay(region.integers, reaches, context.monitor())) {
      start({pinned(context, {overlap.integers, region.reals}),
             robust_prover(context, overlap.pick(scenarios)),
             side,
             {.reals = context.controlled().reals}});
    }
  }

  void plan_exact(const Context& context, Waiting& waiting) {
    result_.exact.add(exactly(context, waiting.region, "the classes of an unbounded region do not come to an end"));
  }

  /// At the user's limits it gives what it has, but at the end of a slice it throws, to come again.
  Partition<Verdict> exactly(const Context& context, const Region& region, const std::string& cause) const {
    context.monitor().note(cause + ", so some cells are exact ones instead of boxes");
    Partition<Verdict> map = exact_map(context.with_region(region), thresholds_);
    if (!map.open.empty() && !context.monitor().limit_reached()) context.monitor().check();
    return map;
  }

  Accuracy accuracy() const {
    return {.threshold = thresholds_.size() == 1 ? thresholds_.front().holding.bound.constant() : std::nullopt};
  }

  /// One for each class of a well-formed part.
  std::vector<MapTask> tasks_of(Part part) const {
    const std::vector<IntegerSet> classes = part.classes;
    const Target& holding = holding_at(thresholds_, *classes.front().simplest());
    std::vector<MapTask> tasks;
    for (const ClassChecker& checker : ClassChecker::of(std::move(part))) {
      ParameterGroup parameters{.reals = checker.parameters()};
      append(parameters.reals, holding.bound.variables());
      tasks.push_back({{classes[tasks.size()], checker.face()},
                       prover_of(std::make_shared<ClassChecker>(checker), holding),
                       holding.side(),
                       std::move(parameters)});
    }
    return tasks;
  }

  /// The task is set up in its first turn, so that those which end at once take up memory one at a time.
  void start(MapTask task) {
    const auto entry = waiting_.insert(waiting_.end(), Waiting{unpinned(context_, task.region)});
    methods_.add(context_.as_method(
        [this, entry, task = std::move(task), running = running_.end()](const Context& turn) mutable {
          if (running == running_.end()) {
            running = running_.emplace(running_.end(), turn, task, coverage_, measure_.share_of(task.region));
            waiting_.erase(entry);
          }
          refine(turn, *running);
          running_.erase(running);
        }));
  }

  /// Hands the task's region to the result, unless it throws Undecided.
  void refine(const Context& context, Running& running) {
    MapRefinement& refinement = running.refinement;
    double others = decided_;
    for (const Running& other : running_)
      others += &other == &running ? 0 : other.share * (1 - other.refinement.open_share());
    std::string reason;
    try {
      refinement.run(context, [&] {
        const double decided = std::clamp(others + running.share * (1 - refinement.open_share()), 0.0, 1.0);
        context.monitor().progress(decided,
                                   std::to_string(static_cast<int>(100 * decided)) + "% of the region decided");
      });
    } catch (const Undecided& limit) {
      context.monitor().check();
      reason = limit.what();
    }
    decided_ += running.share * (1 - refinement.open_share());
    if (!refinement.is_too_tight()) return keep(running, reason);
    const Partition<Verdict> map = exactly(context, unpinned(context, refinement.region()), reason);
    map.open.empty() ? result_.exact.add(map) : keep(running, reason);
  }

  /// `reason` is empty if the coverage is reached.
  void keep(const Running& running, const std::string& reason) {
    const MapRefinement& refinement = running.refinement;
    BoxedRegion boxed{refinement.region(), refinement.boxes(), refinement.open_share(), reason.empty(),
                      reason.empty() ? "the coverage is reached without it" : reason};
    for (VerdictBox& box : boxed.boxes) box.share *= running.share;
    result_.boxed.push_back(std::move(boxed));
  }

  const Context& context_;
  const Thresholds& thresholds_;
  double coverage_;
  RegionMeasure measure_;
  Portfolio methods_{tuning::kFirstSliceOfBoxes, Portfolio::Needs::All};
  std::list<Waiting> waiting_;
  std::list<Running> running_;
  std::size_t unbounded_parts_ = 0;
  double decided_ = 0;
  BoxMap result_;
};

}  // namespace

std::optional<std::string> objection_to_boxes(const Context& context) {
  const RealSet region = pinned(context, context.region).reals;
  if (only_point_of(region.box)) return "no probability parameter is left to split";
  if (regions::Measure(region, context.monitor()).extent() != regions::Measure::Extent::Positive) {
    return "the region has no volume to take a share of";
  }
  return std::nullopt;
}

BoxMap box_map(const Context& context, const Thresholds& thresholds, double coverage) {
  return BoxMapper(context, thresholds, coverage).run();
}

}  // namespace parapet::search
