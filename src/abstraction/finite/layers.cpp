#include "abstraction/finite/layers.h"

#include <bit>
#include <numeric>
#include <queue>

#include "abstraction/shapes.h"
#include "pmdp/graph.h"

namespace parapet::finite {
namespace {

constexpr std::int64_t kNever = INT64_MAX;
constexpr Ticks kTicksOfAState = 60;

/// Includes all times at which a state can be reached: `first`, and if `period` is not 0, every period after that up to
/// `last`.
struct Times {
  std::int64_t first = kNever;
  std::int64_t period = 0;
  std::int64_t last = 0;
};

class Layout {
 public:
  Layout(const StateGraph& graph, std::int64_t deadline, Extremum extremum, const Monitor& monitor)
      : graph_(graph),
        extremum_(extremum),
        monitor_(monitor),
        times_(graph.states.size()),
        places_(graph.states.size()) {
    layers_.deadline = deadline;
    layers_.late_slot = extremum == Extremum::Max ? Layers::kZeroSlot : Layers::kOneSlot;
  }

  Layers run(const Face& face) && {
    find_hopeful_states();
    if (layers_.deadline >= 0 && is_hopeful_[0]) {
      find_first_times();
      find_last_times();
      if (!binds_) forget_time();
      find_periods();
      form_cohorts();
      allot_rings();
      write_choices(face);
      find_repetition();
    }
    layers_.start = layers_.deadline >= 0 ? place_of(0, {0, 0, 0}, 0) : Layers::Place{layers_.late_slot};
    return std::move(layers_);
  }

 private:
  std::int64_t delay_of(std::uint32_t choice) const { return binds_ ? graph_.choices[choice].delay : 0; }
  /// Whether the sweep works out the state's value.
  bool is_swept(StateIndex state) const { return times_[state].first != kNever; }

  /// Calls `visit(target, delay)` for each step to a state from which the goal can still be reached.
  template <class Visit>
  void for_each_step(StateIndex state, const Visit& visit) const {
    monitor_.spend(kTicksOfAState);
    for (std::uint32_t choice = graph_.first_choice(state); choice < graph_.states[state].end_choice; ++choice) {
      for (const StateGraph::Step& step : graph_.steps_of(choice)) {
        if (is_hopeful_[step.target]) visit(step.target, delay_of(choice));
      }
    }
  }

  /// Those that are running and can reach the goal. Any other has one value at all times.
  void find_hopeful_states() {
    std::vector<mdp::Lists::Entry> entries;
    std::vector<StateIndex> found;
    for (StateIndex state = 0; state < graph_.states.size(); ++state) {
      monitor_.spend(kTicksOfAState);
      if (graph_.states[state].status == StateGraph::Status::Goal) found.push_back(state);
      for (std::uint32_t choice = graph_.first_choice(state); choice < graph_.states[state].end_choice; ++choice) {
        for (const StateGraph::Step& step : graph_.steps_of(choice)) entries.emplace_back(step.target, state);
      }
    }
    const mdp::Lists sources(graph_.states.size(), entries);
    is_hopeful_.resize(graph_.states.size());
    for (std::size_t next = 0; next < found.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
      for (const StateIndex source : sources[found[next]]) {
        if (!is_hopeful_[source]) found.push_back(source);
        is_hopeful_[source] = true;
      }
    }
  }

  /// Dijkstra's algorithm. States that come only after the deadline are left out.
  void find_first_times() {
    using Entry = std::pair<std::int64_t, StateIndex>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting;
    for (waiting.emplace(times_[0].first = 0, 0); !waiting.empty();) {
      const Entry next = waiting.top();
      waiting.pop();
      if (next.first > times_[next.second].first) continue;
      for_each_step(next.second, [&](StateIndex target, std::int64_t delay) {
        const std::int64_t time = next.first + delay;
        if (time <= layers_.deadline && time < times_[target].first)
          waiting.emplace(times_[target].first = time, target);
      });
    }
  }

  /// The strongly connected components of the swept states, by all steps or only by those that take no time.
  mdp::Lists components(std::int64_t longest_delay) const {
    mdp::Lists successors;
    for (StateIndex state = 0; state < graph_.states.size(); ++state) {
      if (is_swept(state)) {
        for_each_step(state, [&](StateIndex target, std::int64_t delay) {
          if (is_swept(target) && delay <= longest_delay) successors.push(target);
        });
      }
      successors.close();
    }
    return mdp::strong_components(successors);
  }

  /// Longest paths. After a cycle that takes time, the last time is kNever.
  void find_last_times() {
    const mdp::Lists lists = components(kNever);
    const std::vector<std::uint32_t> component_of = mdp::list_of_each(lists, graph_.states.size());
    bool may_be_late = false;
    for (std::size_t i = lists.size(); i-- > 0;) {
      if (!is_swept(lists[i].front())) continue;
      std::int64_t last = 0;
      for (const StateIndex state : lists[i]) {
        last = std::max(last, times_[state].last);
        for_each_step(state, [&](StateIndex target, std::int64_t delay) {
          if (delay > 0 && component_of[target] == i) last = kNever;
        });
      }
      const auto after = [&](std::int64_t delay) {
        return last == kNever ? kNever : std::min(last + delay, layers_.deadline);
      };
      for (const StateIndex state : lists[i]) {
        times_[state].last = last;
        for (std::uint32_t choice = graph_.first_choice(state); choice < graph_.states[state].end_choice; ++choice) {
          may_be_late = may_be_late || last > layers_.deadline - delay_of(choice);
        }
        for_each_step(state, [&](StateIndex target, std::int64_t delay) {
          times_[target].last = std::max(times_[target].last, after(delay));
        });
      }
    }
    binds_ = may_be_late;
  }

  /// No run can miss the deadline and reach the goal, so one visit to each state is enough.
  void forget_time() {
    for (Times& times : times_) {
      if (times.first != kNever) times = {0, 0, 0};
    }
  }

  /// The period of a state divides the difference between any two of its times.
  void find_periods() {
    std::vector<StateIndex> waiting;
    for (StateIndex state = graph_.states.size(); state-- > 0;) {
      if (is_swept(state)) waiting.push_back(state);
    }
    while (!waiting.empty()) {
      const StateIndex state = waiting.back();
      waiting.pop_back();
      for_each_step(state, [&](StateIndex target, std::int64_t delay) {
        if (!is_swept(target)) return;
        const std::int64_t gap = times_[state].first + delay - times_[target].first;
        const std::int64_t period = std::gcd(times_[target].period, std::gcd(times_[state].period, gap));
        if (std::exchange(times_[target].period, period) != period) waiting.push_back(target);
      });
    }
    // States that recur are swept from the start of time, so that those in phase share a cohort.
    for (Times& times : times_) {
      if (times.first != kNever && times.last == kNever) times.first %= times.period;
    }
  }

  /// A step that takes no time leads to a state with at least the same times, whose key is no greater.
  static auto key_of(const Times& times) {
    return std::tuple(times.period == 0 ? kNever : times.period, times.first, -times.last);
  }

  void form_cohorts() {
    const mdp::Lists lists = components(0);
    std::vector<std::uint32_t> ranking;
    for (std::uint32_t i = 0; i < lists.size(); ++i) {
      if (is_swept(lists[i].front())) ranking.push_back(i);
    }
    std::ranges::stable_sort(ranking, {}, [&](std::uint32_t i) { return key_of(times_[lists[i].front()]); });
    for (const std::uint32_t i : ranking) {
      const Times& times = times_[lists[i].front()];
      if (order_.empty() || key_of(times_[order_.back()]) != key_of(times)) {
        const std::int64_t last = times.period == 0 ? times.first : std::min(times.last, layers_.deadline);
        layers_.cohorts.push_back({.first_time = times.first,
                                   .last_time = last,
                                   .period = std::max<std::int64_t>(times.period, 1),
                                   .first_state = static_cast<std::uint32_t>(order_.size()),
                                   .recurs = times.last == kNever});
      }
      order_.insert(order_.end(), lists[i].begin(), lists[i].end());
      layers_.cohorts.back().end_state = order_.size();
      layers_.states.resize(order_.size());
      if (lists[i].size() > 1 || loops_at_once(lists[i].front())) {
        layers_.states[order_.size() - lists[i].size()].cycle_size = lists[i].size();
      }
    }
  }

  /// Whether a choice does nothing. It is left out, since the least solution gives it no value.
  bool is_idle(StateIndex state, std::uint32_t choice) const {
    const std::span<const StateGraph::Step> steps = graph_.steps_of(choice);
    return delay_of(choice) == 0 && std::ranges::all_of(steps, [&](const auto& step) { return step.target == state; });
  }

  bool loops_at_once(StateIndex state) const {
    for (std::uint32_t choice = graph_.first_choice(state); choice < graph_.states[state].end_choice; ++choice) {
      if (delay_of(choice) > 0 || is_idle(state, choice)) continue;
      if (std::ranges::count(graph_.steps_of(choice), state, &StateGraph::Step::target) > 0) return true;
    }
    return false;
  }

  /// A value is kept until the longest delay that leads to it has been swept.
  void allot_rings() {
    std::vector<std::int64_t> longest(graph_.states.size());
    for (const StateIndex state : order_) {
      for_each_step(state, [&](StateIndex target, std::int64_t delay) {
        if (delay <= layers_.deadline) longest[target] = std::max(longest[target], delay);
      });
    }
    std::uint64_t slots = layers_.slot_count;
    for (const Layers::Cohort& cohort : layers_.cohorts) {
      for (std::uint32_t i = cohort.first_state; i < cohort.end_state; ++i) {
        const std::uint64_t size =
            std::bit_ceil<std::uint64_t>(std::min(longest[order_[i]] / cohort.period + 1, cohort.visits()));
        places_[order_[i]] = i;
        layers_.states[i].ring = slots;
        layers_.states[i].mask = size - 1;
        slots = std::min<std::uint64_t>(slots + size, UINT32_MAX);
      }
    }
    // A sweep refuses to start with this many.
    layers_.slot_count = slots;
  }

  /// Where a state with the times `source` finds the value of `target` after `delay`.
  Layers::Place place_of(StateIndex target, const Times& source, std::int64_t delay) const {
    if (!is_swept(target)) {
      const bool is_goal = graph_.states[target].status == StateGraph::Status::Goal;
      return {is_goal == (extremum_ == Extremum::Max) ? Layers::kOneSlot : Layers::kZeroSlot};
    }
    const Layers::State& state = layers_.states[places_[target]];
    const Times& times = times_[target];
    if (times.period == 0) return {state.ring};
    // Only the last bits of these two count, so they may wrap around.
    return {state.ring, state.mask, static_cast<std::uint32_t>(source.period / times.period),
            static_cast<std::uint32_t>((source.first + delay - times.first) / times.period)};
  }

  void write_choices(const Face& face) {
    ShapeCollector shapes(face);
    const auto add_choice = [&](std::int64_t delay, std::span<const StateGraph::Step> steps) {
      layers_.choices.push_back({delay, shapes.add(steps), static_cast<std::uint32_t>(layers_.successors.size())});
    };
    for (Layers::Cohort& cohort : layers_.cohorts) {
      const std::size_t earlier_weights = layers_.successors.size();
      for (std::uint32_t i = cohort.first_state; i < cohort.end_state; ++i) {
        monitor_.spend(2 * kTicksOfAState);
        const StateIndex state = order_[i];
        layers_.states[i].first_choice = layers_.choices.size();
        for (std::uint32_t choice = graph_.first_choice(state); choice < graph_.states[state].end_choice; ++choice) {
          if (is_idle(state, choice)) continue;
          add_choice(delay_of(choice), graph_.steps_of(choice));
          for (const StateGraph::Step& step : graph_.steps_of(choice)) {
            layers_.successors.push_back(place_of(step.target, times_[state], delay_of(choice)));
          }
        }
      }
      cohort.weight_count = layers_.successors.size() - earlier_weights;
    }
    layers_.states.push_back({.first_choice = static_cast<std::uint32_t>(layers_.choices.size())});
    layers_.shapes = std::move(shapes.table);
  }

  void find_repetition() {
    Integer repetition = 1;
    std::int64_t longest_delay = 0;
    for (const Layers::Choice& choice : layers_.choices) {
      if (choice.delay <= layers_.deadline) longest_delay = std::max(longest_delay, choice.delay);
    }
    for (const Layers::Cohort& cohort : layers_.cohorts) {
      layers_.steady_from = std::max(layers_.steady_from, cohort.recurs ? cohort.first_time : cohort.last_time);
      if (!cohort.recurs || repetition > layers_.deadline) continue;
      std::uint32_t mask = 0;
      for (std::uint32_t i = cohort.first_state; i < cohort.end_state; ++i) mask |= layers_.states[i].mask;
      repetition = lcm(repetition, Integer(cohort.period) * (Integer(mask) + 1));
    }
    layers_.steady_until = layers_.deadline - longest_delay;
    layers_.repetition = repetition < layers_.steady_until - layers_.steady_from ? repetition.get_si() : 0;
  }

  const StateGraph& graph_;
  Extremum extremum_;
  const Monitor& monitor_;
  Layers layers_;
  bool binds_ = true;  ///< Whether the deadline may matter.
  std::vector<bool> is_hopeful_;
  std::vector<Times> times_;
  std::vector<StateIndex> order_;      ///< The states of the graph, as Layers::states has them.
  std::vector<std::uint32_t> places_;  ///< The other way round.
};

}  // namespace

Layers lay_out(const StateGraph& graph, std::int64_t deadline, Extremum extremum, const Face& face,
               const Monitor& monitor) {
  return Layout(graph, deadline, extremum, monitor).run(face);
}

}  // namespace parapet::finite
