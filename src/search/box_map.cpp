#include "search/map.h"

#include <list>
#include <set>

#include "checkers/engine_checker.h"
#include "search/forall.h"
#include "search/joint_task.h"
#include "search/map_refinement.h"
#include "search/measure.h"
#include "search/regions.h"
#include "search/well_formedness.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

class BoxMapper {
 public:
  /// Without a coverage, it goes on until it has a witness.
  BoxMapper(const Context& context, const Requirement& requirement, std::optional<double> coverage)
      : context_(context.about(requirement.parts().front().subject)),
        requirement_(requirement),
        coverage_(coverage),
        measure_(context, {}) {}

  const std::optional<Valuation>& witness() const { return witness_; }

  /// Throws Undecided. After Paused it goes on from there.
  void advance(const Context& context) {
    if (!is_planned_) plan(context.about(context_).with_region(context_.region));
    is_planned_ = true;
    methods_.solve(context.monitor());
  }

  /// What is not done is left open for `reason`.
  BoxMap finish(const std::string& reason) {
    if (!is_planned_) result_.exact.leave_open({context_.region}, WellFormedness::Open, reason);
    for (const Waiting& rest : waiting_) result_.exact.leave_open(rest.regions(), WellFormedness::Open, reason);
    for (const Running& running : running_) keep(running, reason);
    return std::move(result_);
  }

 private:
  /// What no refinement has yet: a region, or what an abstraction has left of it.
  struct Waiting {
    Region region;
    std::shared_ptr<const PartTasks> parts;  ///< The next part is the one to plan.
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

  static bool may_use_engine(const Context& context) {
    return context.problem->query.deadline && EngineChecker::applies(context, context.region);
  }

  const Requirement::Part& part_to_plan(const Waiting& waiting) const {
    return requirement_.parts()[waiting.parts->tasks.size()];
  }

  /// Engines, uncontrolled parameters and several parts need well-formed regions. Otherwise faults show as the classes
  /// are built.
  void plan(const Context& context) {
    const auto none = std::make_shared<const PartTasks>(PartTasks{.known = requirement_.nothing_known()});
    if (requirement_.is_threshold() && context_.forall.empty() && !may_use_engine(context_)) {
      return schedule({context_.region, none}, &BoxMapper::plan_classes);
    }
    const RequirementMap checked = exact_map(context, requirement_.well_formedness(), {context_.region});
    if (!checked.open.empty() && !context.monitor().limit_reached()) context.monitor().check();
    result_.exact = {{{}, checked.ill_formed, checked.open, checked.reason}};
    const std::vector<Region> cleared = regions_of(checked.decided);
    std::set<Variable> structural;
    for (const Requirement::Part& part : requirement_.parts()) {
      for (const Variable variable : structural_parameters(*part.subject.problem)) {
        if (!context_.forall.has_integer(variable)) structural.insert(variable);
      }
    }
    for (const Region& region : merged_by_face(cleared, context.monitor())) {
      for (const IntegerSet& slice : sliced(region.integers, {structural.begin(), structural.end()}, Monitor()))
        schedule({{slice, region.reals}, none}, &BoxMapper::plan_next_part);
    }
  }

  void schedule(const Waiting& waiting, Planner planner) {
    methods_.add(
        context_.as_method([this, planner, entry = waiting_.insert(waiting_.end(), waiting)](const Context& turn) {
          (this->*planner)(turn, *entry);
          waiting_.erase(entry);
        }));
  }

  /// Takes the task that was planned for a part.
  void hand_on(const Waiting& waiting, MapTask task) {
    if (requirement_.is_threshold()) return start(std::move(task));
    const auto parts = std::make_shared<PartTasks>(*waiting.parts);
    parts->tasks.push_back(std::move(task));
    schedule({unpinned(context_, parts->tasks.back().region), parts}, &BoxMapper::plan_next_part);
  }

  void plan_next_part(const Context& context, Waiting& waiting) {
    const auto parts = std::make_shared<PartTasks>(*waiting.parts);
    if (!needs_more_tasks(context, requirement_, *parts)) return start(joint_task(requirement_, parts));
    schedule({waiting.region, parts}, &BoxMapper::plan_well_formed);
  }

  void plan_well_formed(const Context& turn, Waiting& waiting) {
    const Context context = turn.about(part_to_plan(waiting).subject);
    if (!waiting.abstraction && may_use_engine(context) && plan_engine(context, waiting)) return;
    context.forall.empty() ? plan_classes(context, waiting) : plan_scenarios(context, waiting);
  }

  /// Says whether bounds straight from an engine pay.
  bool plan_engine(const Context& context, const Waiting& waiting) {
    const Region& region = waiting.region;
    const Thresholds& thresholds = part_to_plan(waiting).thresholds;
    const IntegerPoint simplest = region.integers.simplest().value();
    const Side side = side_of(thresholds);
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
      scenarios.emplace_back([prover = prover_of(checker, holding_at(thresholds, worst)), worst](
                                 const Context& turn, Verdict verdict, IntegerPoint integers, const Box& box) {
        for (const Variable variable : turn.forall.integers) integers[variable] = worst[variable];
        return prover(turn, verdict, integers, box);
      });
    }
    hand_on(waiting,
            {pinned(context, region), robust_prover(context, std::move(scenarios)), side, context.controlled()});
    return true;
  }

  /// Builds one part, and schedules the rest.
  void plan_classes(const Context& turn, Waiting& waiting) {
    const auto& [subject, thresholds, origin, is_negated] = part_to_plan(waiting);
    const Context context = turn.about(subject);
    if (!waiting.abstraction)
      waiting.abstraction =
          std::make_shared<Abstraction>(context.abstraction(waiting.region, accuracy_for(thresholds)));
    std::optional<Part> part = waiting.abstraction->next(context.decider);
    if (!part) return;
    if (const Fault* fault = std::get_if<Fault>(&part->content)) {
      result_.exact.ill_formed.push_back({{part->settled, part->face}, *fault});
    } else {
      const auto held = waiting_.insert(waiting_.end(), {{part->settled, part->face}});
      for (MapTask& task : tasks_of(std::move(*part), thresholds)) hand_on(waiting, std::move(task));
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
  void plan_scenarios(const Context& context, const Waiting& waiting) {
    const Region& region = waiting.region;
    const Thresholds& thresholds = part_to_plan(waiting).thresholds;
    const Side side = side_of(thresholds);
    const IntegerSet worst = worst_cases(context, region.integers, side);
    Abstraction abstraction = context.abstraction({worst, region.reals}, accuracy_for(thresholds));
    std::vector<IntegerSet> sets;
    std::vector<std::pair<RealSet, BoxProver>> faces;
    for (std::size_t count = 0; std::optional<Part> part = abstraction.next(context.decider); ++count) {
      for (const MapTask& task : tasks_of(std::move(*part), thresholds)) {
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
      hand_on(waiting, {pinned(context, {overlap.integers, region.reals}),
                        robust_prover(context, overlap.pick(scenarios)),
                        side,
                        {.reals = context.controlled().reals}});
    }
  }

  void plan_exact(const Context& context, Waiting& waiting) {
    result_.exact.add(exactly(context, waiting.region, "the classes of an unbounded region do not come to an end"));
  }

  /// At the user's limits it gives what it has, but at the end of a slice it throws, to come again.
  RequirementMap exactly(const Context& context, const Region& region, const std::string& cause) const {
    context.monitor().note(cause + ", so some cells are exact ones instead of boxes");
    RequirementMap map = exact_map(context, requirement_, {region});
    if (!map.open.empty() && !context.monitor().limit_reached()) context.monitor().check();
    return map;
  }

  static Accuracy accuracy_for(const Thresholds& thresholds) {
    return {.threshold = thresholds.size() == 1 ? thresholds.front().holding.bound.constant() : std::nullopt};
  }

  /// One for each class of a well-formed part.
  std::vector<MapTask> tasks_of(Part part, const Thresholds& thresholds) const {
    const std::vector<IntegerSet> classes = part.classes;
    const Target& holding = holding_at(thresholds, *classes.front().simplest());
    std::vector<MapTask> tasks;
    for (const ClassChecker& checker : ClassChecker::of(std::move(part))) {
      ParameterGroup parameters{.reals = checker.parameters()};
      append(parameters.reals, holding.bound.variables());
      const auto shared = std::make_shared<const ClassChecker>(checker);
      tasks.push_back(
          {{classes[tasks.size()], checker.face()}, prover_of(shared, holding), holding.side(), std::move(parameters)});
      if (shared->has_tangents()) tasks.back().margin = margin_over(*shared, holding.side(), holding.bound);
      if (shared->has_tangents() && context_.method == Method::Auto)
        tasks.back().narrow_prover = narrow_prover_of(shared, holding);
    }
    return tasks;
  }

  /// The task is set up in its first turn, so that those which end at once take up memory one at a time.
  void start(MapTask task) {
    if (!coverage_ && task.margin && !task.parameters.reals.empty()) start_ascents(task);
    const auto entry = waiting_.insert(waiting_.end(), Waiting{unpinned(context_, task.region)});
    methods_.add(context_.as_method([this, entry, task = std::move(task),
                                     running = running_.end()](const Context& turn) mutable {
      if (running == running_.end()) {
        running = running_.emplace(running_.end(), turn, task, coverage_.value_or(1), measure_.share_of(task.region));
        waiting_.erase(entry);
      }
      refine(turn, *running);
      running_.erase(running);
    }));
  }

  void start_ascents(const MapTask& task) {
    const auto ascent = std::make_shared<GradientAscent>(task.region.reals, task.parameters.reals, task.margin);
    methods_.add(context_.as_method([this, ascent, task](const Context& turn) {
      const IntegerPoint integers = task.region.integers.simplest().value();
      while (!witness_ && ascent->count() < tuning::kAscentsOfRequirement) {
        const GradientAscent::End end = ascent->climb(turn, task.region.reals.box, 0, GradientAscent::Aim::ReachLevel);
        if (end.height < 0) continue;
        ascent->round(turn, end, 0, [&](const Point& point) {
          const Valuation rounded{integers, real_point(point)};
          if (verdict_at(turn, requirement_, rounded) == Verdict::Holds) take_witness(rounded);
          return witness_.has_value();
        });
      }
    }));
  }

  void take_witness(Valuation witness) {
    witness_ = std::move(witness);
    methods_.finish();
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
        if (!coverage_) return refinement.first_holding_box().has_value();
        const double decided = std::clamp(others + running.share * (1 - refinement.open_share()), 0.0, 1.0);
        context.monitor().progress(decided,
                                   std::to_string(static_cast<int>(100 * decided)) + "% of the region decided");
        return false;
      });
    } catch (const Undecided& limit) {
      context.monitor().check();
      reason = limit.what();
    }
    if (const std::optional<VerdictBox>& box = refinement.first_holding_box(); box && !coverage_) {
      const Region holding{*box->integers, {box->box, refinement.region().reals.condition}};
      return take_witness(some_valuation(context, {unpinned(context, holding)}));
    }
    decided_ += running.share * (1 - refinement.open_share());
    if (!refinement.is_too_tight()) return keep(running, reason);
    const RequirementMap map = exactly(context, unpinned(context, refinement.region()), reason);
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

  Context context_;
  const Requirement& requirement_;
  std::optional<double> coverage_;
  RegionMeasure measure_;
  Portfolio methods_{tuning::kFirstSliceOfBoxes, Portfolio::Needs::All};
  std::list<Waiting> waiting_;
  std::list<Running> running_;
  std::size_t unbounded_parts_ = 0;
  double decided_ = 0;
  bool is_planned_ = false;
  BoxMap result_;
  std::optional<Valuation> witness_;
};

}  // namespace

std::optional<std::string> objection_to_boxes(const Context& context, const Requirement& requirement) {
  if (requirement.formula().variables().empty()) return "no threshold matters";
  if (!context.forall.empty() && !requirement.is_conjunction()) return "boxes cannot follow an 'or' under --forall";
  const RealSet region = pinned(context, context.region).reals;
  if (only_point_of(region.box)) return "no probability parameter is left to split";
  if (regions::Measure(region, context.monitor()).extent() != regions::Measure::Extent::Positive) {
    return "the region has no volume to take a share of";
  }
  return std::nullopt;
}

BoxMap box_map(const Context& context, const Requirement& requirement, double coverage) {
  BoxMapper mapper(context, requirement, coverage);
  try {
    mapper.advance(context);
  } catch (const Undecided& limit) {
    return mapper.finish(limit.what());
  }
  return mapper.finish("");
}

std::function<std::optional<Valuation>(const Context&)> search_in_boxes(const Context& context,
                                                                        const Requirement& requirement) {
  const auto mapper = std::make_shared<BoxMapper>(context, requirement, std::nullopt);
  return [mapper](const Context& turn) -> std::optional<Valuation> {
    mapper->advance(turn.under(turn.monitor().noting_to({})));
    if (mapper->witness()) return mapper->witness();
    const BoxMap map = mapper->finish("");
    const std::vector<Region> holding = map.exact.with(Verdict::Holds);
    if (!holding.empty()) return some_valuation(turn.under(turn.monitor().on_own_account()), holding);
    const auto fails_all_over = [](const BoxedRegion& part) {
      return std::ranges::all_of(part.boxes, [](const VerdictBox& box) { return box.verdict == Verdict::Fails; });
    };
    if (map.exact.open.empty() && std::ranges::all_of(map.boxed, fails_all_over)) return std::nullopt;
    throw Undecided("the threshold is too tight for boxes");
  };
}

bool has_few_reals(const Context& context) {
  const auto varies = [](const Interval& side) { return side.lower != side.upper; };
  return std::ranges::count_if(context.region.reals.box, varies) <= tuning::kMostRealsOfExactMap;
}

}  // namespace parapet::search
