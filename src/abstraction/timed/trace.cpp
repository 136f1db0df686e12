#include "abstraction/timed/trace.h"

#include "abstraction/timed/objective.h"
#include "abstraction/timed/walk.h"
#include "support/portfolio.h"
#include "support/tuning.h"

namespace parapet::timed {
namespace {

using End = DecidedRun::End;

/// The running states in which time can pass for ever, without deciding the query.
Federation idle_states(const Place& place) {
  if (!place.invariant->is_unbounded()) return {};
  Federation idle = intersection(place.running, waiting_room(place));
  for (Zone decided : intersection(united(place.goal, place.exit), *place.invariant)) {
    decided.add_past();
    idle = difference(std::move(idle), decided);
  }
  return idle;
}

/// Whether a point of `zone` stays in it when all clocks but those of `reset` grow alike.
bool lets_others_grow(const Zone& zone, const std::vector<bool>& reset) {
  for (std::size_t i = 0; i < reset.size(); ++i) {
    for (std::size_t j = 0; j < reset.size(); ++j) {
      if (!reset[i] && reset[j] && zone.bound(id_at<ClockId>(i), id_at<ClockId>(j)).raw != kNoBound) return false;
    }
  }
  return true;
}

class RunSearch {
 public:
  RunSearch(ClockSpace& space, Face& face, const Monitor& monitor)
      : space_(space),
        monitor_(monitor),
        objective_(make_objective(build_graph(space, face, monitor), space, deadline_bound(space), monitor)),
        graph_(objective_.graph),
        weights_(face) {}

  std::optional<DecidedRun> run() {
    if (objective_.refuge) return missing_for_ever();
    Walk walk = start();
    if (!extend(walk, objective_.targets, {graph_, objective_.avoided}, monitor_)) return std::nullopt;
    if (objective_.extremum == Extremum::Max) return finished(walk, End::Goal);
    return finished(walk, is_in(walk, graph_.places[walk.place()].exit) ? End::Exit : End::Late);
  }

 private:
  Walk start() const { return {graph_, space_, Walk::Timer::Kept}; }

  static bool is_in(const Walk& walk, const Federation& set) {
    return std::ranges::any_of(set, [&](const Zone& zone) { return walk.is_in(zone); });
  }

  /// The model's own weight. The graph has 1 in its place where a query makes each branch a choice.
  const Rational& weight_of(const Arrow& arrow) {
    const Move& move = graph_.moves[arrow.move];
    const Outcome& outcome = move.outcomes[arrow.outcome];
    if (!space_.automaton().problem().query.branches_are_choices) return weights_(outcome.weight);
    for (const Branch& branch :
         space_.automaton().known_edges(graph_.places[move.source].location)[move.edge].branches) {
      if (branch.target != graph_.places[outcome.target].location) continue;
      const std::vector<ClockReset>* resets = space_.resets(branch.resets);
      if (resets != nullptr && resets->data() == outcome.resets.data()) return weights_(branch.weight);
    }
    broken_invariant("an outcome comes from a branch");
  }

  /// Takes `walk` on a most probable way into `targets`, if there is any.
  std::optional<Likelihood> extend(Walk& walk, const std::vector<Federation>& targets, Reachability search,
                                   const Monitor& monitor) {
    for (PlaceIndex at = 0; at < targets.size(); ++at) {
      for (const Zone& zone : targets[at]) search.add_target(at, zone);
    }
    const auto found = search.explore_likeliest(
        [&](const Reachability::Node& node) { return node.place == walk.place() && walk.is_in(node.zone); },
        [&](const Arrow& arrow) -> const Rational& { return weight_of(arrow); }, monitor);
    if (!found) return std::nullopt;
    walk.follow(search, search.node(found->second));
    return found->first;
  }

  DecidedRun finished(const Walk& walk, End end) {
    DecidedRun run{walk.path(), end};
    for (std::size_t i = 0; i < walk.arrows().size(); ++i) run.path.steps[i].weight = weight_of(walk.arrows()[i]);
    return run;
  }

  /// With no deadline, a run misses by an exit, by idling, or in a loop inside the refuge.
  std::optional<DecidedRun> missing_for_ever() {
    std::vector<Federation> ends;
    for (const Place& place : graph_.places) ends.push_back(united(place.exit, idle_states(place)));
    Walk ending = start();
    const std::optional<Likelihood> of_ending = extend(ending, ends, {graph_, objective_.avoided}, monitor_);
    Walk entering = start();
    const std::optional<Likelihood> of_entering =
        extend(entering, objective_.refuge->states, {graph_, objective_.avoided}, monitor_);
    if (!of_entering) return std::nullopt;

    std::optional<DecidedRun> looping;
    if (!of_ending || of_entering->probability > of_ending->probability) {
      attempt(monitor_.slice(tuning::kWorkForALoop),
              [&](const Monitor& slice) { looping = into_loop(entering, slice); });
      monitor_.check();
    }
    if (!of_ending) return looping ? *looping : finished(entering, End::Avoidable);
    Likelihood of_looping;
    for (std::size_t i = 0; looping && i < looping->loop; ++i)
      of_looping = of_looping.then(looping->path.steps[i].weight);
    if (looping && of_looping.precedes(*of_ending)) return looping;
    return finished(ending, is_in(ending, graph_.places[ending.place()].exit) ? End::Exit : End::Idle);
  }

  /// Lets ever more time pass inside the refuge, until the run that does so shows a loop.
  std::optional<DecidedRun> into_loop(const Walk& entering, const Monitor& monitor) {
    for (std::int64_t time = 1; time < kLimitOfTerms; time *= 2) {
      Zone late = space_.universe();
      late.constrain(ClockId::Zero, space_.timer(), {raw_bound(-time, Strictness::Weak)});
      std::vector<Federation> targets;
      for (PlaceIndex at = 0; at < graph_.places.size(); ++at) {
        targets.push_back(intersection(intersection(objective_.refuge->states[at], graph_.places[at].running), late));
      }
      Walk walk = entering;
      walk.restart_timer();
      const Reachability inside(graph_, sets_of(graph_, {&Place::goal, &Place::exit}), objective_.refuge->guards);
      if (!extend(walk, targets, inside, monitor)) break;
      DecidedRun run = finished(walk, End::Loop);
      const std::size_t first = entering.arrows().size();
      const std::size_t last = std::min(walk.arrows().size(), first + tuning::kMostCommandsOfALoop);
      for (std::size_t end = first + 1; end <= last; ++end) {
        for (run.loop = first; run.loop < end; ++run.loop) {
          if (!repeats(walk, run.path, run.loop, end, monitor)) continue;
          run.path.steps.resize(end);
          return run;
        }
      }
      if (last < walk.arrows().size() || is_in(walk, idle_states(graph_.places[walk.place()]))) break;
    }
    return std::nullopt;
  }

  /// Whether the steps from `begin` to `end` take time, and can be repeated for ever with the same delays. Then the
  /// clocks that they reset come back to their values, and no guard, invariant or goal minds that the others grow.
  bool repeats(const Walk& walk, const Path& path, std::size_t begin, std::size_t end, const Monitor& monitor) const {
    const Path::State& first = path.after(begin);
    const Path::State& last = path.after(end);
    if (first.location != last.location) return false;
    monitor.spend((end - begin) * kTicksOfAMicrosecond);
    std::vector<bool> reset(first.clocks.size() + 1);
    reset[index(ClockId::Zero)] = true;
    bool takes_time = false;
    for (std::size_t i = begin; i < end; ++i) {
      const Arrow& arrow = walk.arrows()[i];
      for (const ClockReset& one : graph_.moves[arrow.move].outcomes[arrow.outcome].resets)
        reset[index(one.clock)] = true;
      takes_time |= path.steps[i].delay > 0;
    }
    for (std::size_t i = 0; i < first.clocks.size(); ++i) {
      if (reset[i + 1] && first.clocks[i] != last.clocks[i]) return false;
    }
    for (std::size_t i = begin; i < end && takes_time; ++i) {
      const Move& move = graph_.moves[walk.arrows()[i].move];
      const Place& place = graph_.places[move.source];
      const Rational& delay = path.steps[i].delay;
      const auto holds_the_wait = [&](const Zone& zone) {
        return walk.holds(zone, path.after(i), 0) && walk.holds(zone, path.after(i), delay) &&
               lets_others_grow(zone, reset);
      };
      if (!lets_others_grow(move.guard, reset) || std::ranges::none_of(place.running, holds_the_wait)) return false;
      if (delay > 0 && !holds_the_wait(*place.invariant)) return false;
    }
    return takes_time;
  }

  ClockSpace& space_;
  const Monitor& monitor_;
  Objective objective_;
  const Graph& graph_;
  PointWeights weights_;
};

}  // namespace

std::optional<DecidedRun> most_probable_run(Automaton& automaton, const IntegerPoint& integers, Face& face,
                                            const Monitor& monitor) {
  Guide guide(integers);
  ClockSpace space(automaton, guide);
  return RunSearch(space, face, monitor).run();
}

}  // namespace parapet::timed
