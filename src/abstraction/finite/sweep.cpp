#include "abstraction/finite/sweep.h"

#include <algorithm>

#include "arith/weighted_sum.h"
#include "pmdp/policy_iteration.h"
#include "support/tuning.h"

namespace parapet::finite {
namespace {

constexpr Ticks kTicksOfATurn = 200 * kTicksOfAMicrosecond;
constexpr Ticks kTicksOfAVisit = 10;

/// One visit of a cohort.
struct Visit {
  std::uint32_t number;  ///< Its last 32 bits, which are all that a ring needs.
  std::int64_t time_left;
};

std::span<const Layers::Choice> choices_of(const Layers& layers, std::uint32_t state) {
  return {layers.choices.data() + layers.states[state].first_choice,
          layers.choices.data() + layers.states[state + 1].first_choice};
}

/// Upper bounds on the offsets of one orientation. With `double` it needs a RoundingUp.
template <class Float>
class RoundedSteps {
 public:
  using Number = Float;

  RoundedSteps(const Layers& layers, const Box& box, Orientation orientation, const Monitor& monitor)
      : layers_(layers), orientation_(orientation), weights_(layers.shapes.on<Float>(box, orientation, monitor)) {}

  Float number_for(int probability) const { return orientation_.offset_of(probability); }
  Float ceiling() const { return std::max(number_for(0), number_for(1)); }
  bool gives_up() const { return false; }

  void report(const Float& number, Interval& bounds) const {
    (orientation_.side == Side::Upper ? bounds.upper : bounds.lower) = orientation_.probability_of(to_rational(number));
  }

  Ticks visit(const Layers::Cohort& cohort, Visit visit, std::vector<Float>& slots, const Monitor& monitor) {
    if (orientation_.side == Side::Upper) {
      visit_states<Side::Upper>(cohort, visit, slots.data(), monitor);
    } else {
      visit_states<Side::Lower>(cohort, visit, slots.data(), monitor);
    }
    return cohort.weight_count * mdp::kTicksOfAProduct<Float>;
  }

 private:
  template <Side side>
  static const Float& better(const Float& a, const Float& b) {
    return side == Side::Upper ? std::max(a, b) : std::min(a, b);
  }

  template <Side side>
  [[gnu::always_inline]] Float best_choice(std::uint32_t state, Visit visit, const Float* slots) {
    Float best = slots[Layers::kZeroSlot];
    for (const Layers::Choice& choice : choices_of(layers_, state)) {
      const Layers::Place* next = &layers_.successors[choice.first_successor];
      const auto value_of = [&](std::size_t i) { return slots[next[i].slot(visit.number)]; };
      best = better<side>(
          best, choice.delay > visit.time_left ? slots[layers_.late_slot] : weights_.mean(choice.shape, value_of));
    }
    return best;
  }

  template <Side side>
  void visit_states(const Layers::Cohort& cohort, Visit visit, Float* slots, const Monitor& monitor) {
    for (std::uint32_t i = cohort.first_state; i < cohort.end_state; ++i) {
      const Layers::State& state = layers_.states[i];
      if (state.cycle_size == 0) [[likely]] {
        slots[state.slot(visit.number)] = best_choice<side>(i, visit, slots);
      } else {
        iterate_cycle<side>(i, i + state.cycle_size, visit, slots, monitor);
        i += state.cycle_size - 1;
      }
    }
  }

  /// Iterates from the value 0. Each pass gives lower bounds, but only a fixed point gives upper ones.
  template <Side side>
  [[gnu::noinline]] void iterate_cycle(std::uint32_t first, std::uint32_t end, Visit visit, Float* slots,
                                       const Monitor& monitor) {
    const auto slot_of = [&](std::uint32_t state) -> Float& { return slots[layers_.states[state].slot(visit.number)]; };
    for (std::uint32_t state = first; state < end; ++state) slot_of(state) = slots[Layers::kZeroSlot];
    for (int pass = 0; pass < tuning::kMostPassesOverCycle; ++pass) {
      monitor.spend(4 * mdp::kTicksOfAProduct<Float> * (end - first));
      bool has_changed = false;
      for (std::uint32_t state = first; state < end; ++state) {
        const Float value = better<side>(slot_of(state), best_choice<side>(state, visit, slots));
        has_changed = std::exchange(slot_of(state), value) != value || has_changed;
      }
      if (!has_changed) return;
    }
    if (side == Side::Lower) return;
    for (std::uint32_t state = first; state < end; ++state) slot_of(state) = slots[Layers::kOneSlot];
  }

  const Layers& layers_;
  Orientation orientation_;
  mdp::LiftedWeights<Float> weights_;
};

class ExactSteps {
 public:
  using Number = Rational;

  ExactSteps(const Layers& layers, std::size_t most_bits)
      : layers_(layers), weights_(layers.shapes.constants().value()), most_bits_(most_bits) {
    for (const std::vector<Rational>& shape : weights_) {
      for (const Rational& weight : shape) sum_.note_denominator(weight);
    }
  }

  static Rational number_for(int probability) { return probability; }
  bool gives_up() const { return is_too_long_; }
  static void report(const Rational& number, Interval& bounds) { bounds = {number, number}; }

  Ticks visit(const Layers::Cohort& cohort, Visit visit, std::vector<Rational>& slots, const Monitor& monitor) {
    for (std::uint32_t i = cohort.first_state; i < cohort.end_state; ++i) {
      const Layers::State& state = layers_.states[i];
      Rational& value = slots[state.slot(visit.number)];
      if (state.cycle_size == 0) {
        monitor.spend(take_best_choice(i, visit, slots, value));
      } else {
        solve_cycle(i, i + state.cycle_size, visit, slots, monitor);
        i += state.cycle_size - 1;
      }
      is_too_long_ = is_too_long_ || mpz_size(value.get_den_mpz_t()) > most_bits_ / GMP_NUMB_BITS;
    }
    return cohort.weight_count * ticks_of_term(0);
  }

 private:
  /// `scratch` holds the result if no slot does.
  const Rational& mean(const Layers::Choice& choice, Visit visit, const std::vector<Rational>& slots, Rational& scratch,
                       Ticks& work) {
    if (choice.delay > visit.time_left) return slots[layers_.late_slot];
    const std::vector<Rational>& weights = weights_[choice.shape];
    const Layers::Place* next = &layers_.successors[choice.first_successor];
    if (weights.size() == 1) return slots[next->slot(visit.number)];
    for (std::size_t i = 0; i < weights.size(); ++i) sum_.add(weights[i], slots[next[i].slot(visit.number)]);
    scratch = sum_.take();
    work += weights.size() * (ticks_of_term(scratch) - ticks_of_term(0));
    return scratch;
  }

  Ticks take_best_choice(std::uint32_t state, Visit visit, const std::vector<Rational>& slots, Rational& result) {
    Ticks work = 0;
    best_ = 0;
    for (const Layers::Choice& choice : choices_of(layers_, state)) {
      const Rational& value = mean(choice, visit, slots, scratch_, work);
      work += 2 * mpz_size(value.get_den_mpz_t());
      if (is_less(best_, value)) best_ = value;
    }
    result.swap(best_);
    return work;
  }

  void solve_cycle(std::uint32_t first, std::uint32_t end, Visit visit, std::vector<Rational>& slots,
                   const Monitor& monitor) {
    std::unordered_map<std::uint32_t, std::uint32_t> unknown_of;
    for (std::uint32_t state = first; state < end; ++state) {
      const std::uint32_t slot = layers_.states[state].slot(visit.number);
      unknown_of.emplace(slot, state - first);
      slots[slot] = 0;
    }
    mdp::Equations<Rational> equations(end - first);
    Ticks work = 0;
    for (std::uint32_t state = first; state < end; ++state) {
      for (const Layers::Choice& choice : choices_of(layers_, state)) {
        mdp::Row<Rational> row{mean(choice, visit, slots, scratch_, work), {}};
        for (std::size_t i = 0; choice.delay == 0 && i < weights_[choice.shape].size(); ++i) {
          const auto unknown = unknown_of.find(layers_.successors[choice.first_successor + i].slot(visit.number));
          if (unknown != unknown_of.end()) row.terms.push_back({unknown->second, weights_[choice.shape][i]});
        }
        equations[state - first].push_back(std::move(row));
      }
    }
    monitor.spend(4 * work);
    std::vector<Rational> values = mdp::maximise(equations, monitor).values;
    for (std::uint32_t state = first; state < end; ++state) {
      sum_.note_denominator(values[state - first]);
      slots[layers_.states[state].slot(visit.number)] = std::move(values[state - first]);
    }
  }

  const Layers& layers_;
  std::vector<std::vector<Rational>> weights_;  ///< By shape.
  std::size_t most_bits_;
  bool is_too_long_ = false;
  WeightedSum sum_;
  Rational best_;
  Rational scratch_;
};

/// The values that are still needed, and the visits that are still to be made.
template <class Steps>
class Front {
 public:
  Front(const Layers& layers, Steps& steps) : layers_(&layers), steps_(&steps) {
    if (layers.slot_count == UINT32_MAX) throw Undecided("the delays need more than 4 billion values at once");
    slots.assign(layers.slot_count, steps.number_for(0));
    slots[Layers::kOneSlot] = steps.number_for(1);
    for (std::uint32_t i = 0; i < layers.cohorts.size(); ++i) {
      const Layers::Cohort& cohort = layers.cohorts[i];
      due_.push_back({cohort.first_time + (cohort.visits() - 1) * cohort.period, cohort.visits() - 1, i});
    }
    std::ranges::make_heap(due_, std::less<>());
  }

  /// The latest time that is still to be swept, or -1.
  std::int64_t time() const { return due_.empty() ? -1 : due_.front().time; }
  const typename Steps::Number& start_value() const { return slots[layers_->start.slot(0)]; }

  /// Sweeps the times after `until`, for at most about a turn. Gives the number of weights that it has visited.
  std::uint64_t sweep(std::int64_t until, const Monitor& monitor) {
    Ticks work = 0;
    std::uint64_t weights = 0;
    while (time() > until && work < kTicksOfATurn && !steps_->gives_up()) {
      std::ranges::pop_heap(due_, std::less<>());
      Due& next = due_.back();
      const Layers::Cohort& cohort = layers_->cohorts[next.cohort];
      // One cohort is often all there is for a long time, and then the heap is left alone.
      const std::int64_t alone_until = std::max(until, due_.size() > 1 ? due_.front().time : -1);
      do {
        const Visit visit{static_cast<std::uint32_t>(next.visit--), layers_->deadline - next.time};
        work += kTicksOfAVisit + steps_->visit(cohort, visit, slots, monitor);
        weights += cohort.weight_count;
        next.time -= cohort.period;
      } while (next.visit >= 0 && next.time > alone_until && work < kTicksOfATurn);
      if (next.visit < 0) {
        due_.pop_back();
      } else {
        std::ranges::push_heap(due_, std::less<>());
      }
    }
    monitor.spend(work);
    return weights;
  }

  /// Leaves out a multiple of Layers::repetition, within the steady times.
  void skip(std::int64_t span) {
    for (Due& due : due_) {
      const Layers::Cohort& cohort = layers_->cohorts[due.cohort];
      if (!cohort.recurs) continue;
      due.time -= span;
      due.visit -= span / cohort.period;
    }
    std::ranges::make_heap(due_, std::less<>());
  }

  std::vector<typename Steps::Number> slots;

 private:
  struct Due {
    std::int64_t time;
    std::int64_t visit;
    std::uint32_t cohort;

    bool operator<(const Due& other) const { return time != other.time ? time < other.time : cohort > other.cohort; }
  };

  const Layers* layers_;
  Steps* steps_;
  std::vector<Due> due_;  ///< A heap.
};

/// The sweep, with a *probe* each time that the swept time has doubled: the slots are compared before and after some
/// whole repetitions. If nothing changed, nothing will, and the steady times are skipped. Otherwise floats extrapolate.
/// A sweep is monotone, and adding d to all slots adds at most d to its results. So if one probe's span raises no slot
/// by more than d, then k such spans raise none by more than k*d.
template <class Steps>
class Sweep : public Computation {
 public:
  using Number = typename Steps::Number;

  Sweep(const Layers& layers, Steps steps) : layers_(layers), steps_(std::move(steps)), front_(layers, steps_) {
    for (const Layers::Cohort& cohort : layers.cohorts) total_weights_ += 1.0 * cohort.visits() * cohort.weight_count;
    plan_probe(std::max(layers.repetition, tuning::kSweptPerProbe * layers.steady_from));
  }

  Step advance(const Monitor& monitor, Ticks /*allowance*/) override {
    const RoundingUp rounding;
    const Step step = forecast_ ? advance_forecast(monitor) : advance_front(monitor);
    has_underflowed = has_underflowed || rounding.has_underflowed();
    return step;
  }

  double progress() const override { return (swept_weights_ + 1) / total_weights_; }

 private:
  /// Sets the next probe, which starts after `swept` steady times, if it leaves enough to skip.
  void plan_probe(std::int64_t swept) {
    earlier_.clear();
    stop_ = -1;
    if (layers_.repetition == 0 || swept > (layers_.steady_until - layers_.steady_from) / 4) return;
    span_ = (swept / tuning::kSweptPerProbe / layers_.repetition + 1) * layers_.repetition;
    stop_ = layers_.steady_until - swept;
  }

  Step advance_front(const Monitor& monitor) {
    swept_weights_ += front_.sweep(stop_, monitor);
    if (steps_.gives_up()) return Step::Ended;
    if (front_.time() < 0) {
      steps_.report(front_.start_value(), bounds);
      return Step::Ended;
    }
    if (front_.time() > stop_) return Step::Working;
    monitor.spend(kTicksOfAVisit * front_.slots.size());
    if (earlier_.empty()) {
      earlier_ = front_.slots;
      stop_ -= span_;
      return Step::Working;
    }
    const std::int64_t spans = (stop_ - layers_.steady_from) / span_;
    if (earlier_ == front_.slots) {
      front_.skip(spans * span_);
      plan_probe(layers_.deadline);
    } else {
      if constexpr (!std::is_same_v<Number, Rational>) extrapolate(spans);
      plan_probe(2 * (layers_.steady_until - stop_));
    }
    return Step::Working;
  }

  void extrapolate(std::int64_t spans) {
    Number rise = 0;
    for (std::size_t i = 0; i < earlier_.size(); ++i) rise = std::max(rise, front_.slots[i] - earlier_[i]);
    rise = rise * round_up<Number>(spans);
    if (rise >= 1) return;
    forecast_ = front_;
    for (Number& value : std::span(forecast_->slots).subspan(Layers::kOneSlot + 1)) {
      value = std::min(value + rise, steps_.ceiling());
    }
    forecast_->skip(spans * span_);
  }

  Step advance_forecast(const Monitor& monitor) {
    forecast_->sweep(-1, monitor);
    if (forecast_->time() >= 0) return Step::Working;
    steps_.report(forecast_->start_value(), bounds);
    forecast_.reset();
    return Step::Improved;
  }

  const Layers& layers_;
  Steps steps_;
  Front<Steps> front_;
  std::optional<Front<Steps>> forecast_;  ///< An extrapolated copy, on its way to time 0.
  std::int64_t stop_ = -1;                ///< Where the next probe starts, or the present one ends.
  std::int64_t span_ = 0;
  std::vector<Number> earlier_;  ///< The slots at the start of the present probe.
  double swept_weights_ = 0;
  double total_weights_ = 1;
};

template <class Float>
std::unique_ptr<Computation> sweep_in(const Layers& layers, const Box& box, Orientation orientation,
                                      const Monitor& monitor) {
  const RoundingUp rounding;
  auto sweep =
      std::make_unique<Sweep<RoundedSteps<Float>>>(layers, RoundedSteps<Float>(layers, box, orientation, monitor));
  sweep->has_underflowed = rounding.has_underflowed();
  return sweep;
}

}  // namespace

std::unique_ptr<Computation> rounded_sweep(const Layers& layers, const Box& box, Orientation orientation, Floats floats,
                                           const Monitor& monitor) {
  return (floats == Floats::Double ? sweep_in<double> : sweep_in<WideFloat>)(layers, box, orientation, monitor);
}

std::unique_ptr<Computation> exact_sweep(const Layers& layers, std::size_t most_bits) {
  return std::make_unique<Sweep<ExactSteps>>(layers, ExactSteps(layers, most_bits));
}

}  // namespace parapet::finite
