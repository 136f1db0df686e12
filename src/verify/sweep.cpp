// The rule for a long deadline. The checker explores the states with whole clock values, in which the time is no part,
// and works out their values from the deadline back to time 0. It keeps only the last few of each state.
//
// What it bounds, always from above, is the *risk*: for an upper bound the greatest probability of a win, and for a
// lower bound the least of a loss. Whatever is in doubt has the risk 1. docs/certificate-format.md says why whole
// values suffice.
#include <algorithm>
#include <bit>
#include <numeric>

#include "arith/bernstein.h"
#include "arith/fixed_point.h"
#include "model/tables.h"
#include "support/digraph.h"
#include "verify/bounds.h"

namespace parapet::verify {
namespace {

using namespace fixed_point;  // NOLINT(google-build-using-namespace)

/// So many numbers can be added without overflow.
constexpr std::size_t kMostBranches = 10'000;
constexpr std::int64_t kEndless = std::int64_t{1} << 60U;

/// Bounds on a weight, wherever in the box it is one of a distribution.
struct Chance {
  Fixed least = 0;
  Fixed most = kOne;
};

Chance chance_of(const RationalFunction& weight, const Box& box) {
  const std::optional<Interval> above = bernstein_range(weight.numerator(), box);
  const std::optional<Interval> below = bernstein_range(weight.denominator(), box);
  if (!above || !below || sgn(below->lower) * sgn(below->upper) <= 0) return {};
  const auto [least, most] = std::minmax<Rational>({above->lower / below->lower, above->lower / below->upper,
                                                    above->upper / below->lower, above->upper / below->upper});
  const auto units = [](const Rational& end) -> Rational { return std::clamp<Rational>(end, 0, 1) / from_fixed(1); };
  return {to_fixed(floor(units(least))), to_fixed(ceil(units(most)))};
}

/// States 0 and 1 stand for those risks. The others are numbered as they are found.
struct Grid {
  struct Step {
    std::size_t target;
    Chance chance;
  };
  struct Option {
    std::int64_t delay;
    std::vector<Step> steps;
  };
  std::vector<std::vector<Option>> options{{}, {}};
  std::vector<std::int64_t> times{0, 0};  ///< For each state, some time at which it is reached.
  std::int64_t period = 0;                ///< It divides the difference of any two times of a state.
  std::size_t start = 0;
  std::int64_t last = 0;  ///< The last time that meets the deadline.
  Fixed late = 0;         ///< The risk after that.
};

/// For an upper bound each constraint is as weak as the facts allow, and closed. For a lower one it is as strong.
class GridExplorer {
 public:
  GridExplorer(const Sweep& sweep, Automaton& automaton, const Facts& facts)
      : sweep_(sweep), automaton_(automaton), facts_(facts), game_(automaton, sweep.side, {}, {}) {}

  Grid explore(const Monitor& monitor) {
    require(game_.has_deadline() && !problem_.denominator && !problem_.query.branches_are_choices &&
                sweep_.ceilings.size() == automaton_.clock_count() && (game_.is_timed() || sweep_.unit == 1),
            "it does not fit the property");
    const auto is_ceiling = [](std::int64_t ceiling) { return ceiling >= 0 && ceiling <= INT32_MAX; };
    require(sweep_.unit > 0 && sweep_.stretch >= 0 && std::ranges::all_of(sweep_.ceilings, is_ceiling),
            "a number is out of range");
    const bool late_is_risky = is_upper_ == game_.is_minimum();
    const std::optional<Integer> deadline = extreme(*automaton_.deadline(), !late_is_risky, problem_, facts_);
    require(deadline.has_value(), "the deadline has no bound");
    grid_.last = in_units(*deadline - (problem_.query.deadline_strictness == Strictness::Strict ? 1 : 0));
    grid_.late = late_is_risky ? kOne : 0;
    grid_.start = state_of(State(1 + sweep_.ceilings.size()), 0);
    for (std::size_t number = 2; number < grid_.times.size(); ++number) {
      monitor.check();
      const State state(found_[number - 2], found_[number - 2] + 1 + sweep_.ceilings.size());
      std::vector<Grid::Option> options = options_of(state, number);
      grid_.options.push_back(std::move(options));
    }
    return std::move(grid_);
  }

 private:
  /// The location, and then the clocks. A clock above its ceiling is one above it.
  using State = std::vector<std::uint64_t>;
  /// `sign * clock <= limit`
  struct Limit {
    std::size_t clock;
    std::int64_t sign;
    std::int64_t limit;
  };
  using Limits = std::vector<std::vector<Limit>>;  ///< A disjunction of conjunctions.

  /// Rounded down.
  std::int64_t in_units(const Integer& time) const {
    require(abs(time) < kEndless, "a time is too large");
    return floor(fraction(time, sweep_.unit)).get_si();
  }

  Limit limit_of(const Constraint& atom) const {
    const std::size_t clock = index(atom.left) + index(atom.right);
    require(atom.left == ClockId::Zero || atom.right == ClockId::Zero, "a constraint compares two clocks");
    const std::optional<Integer> bound = extreme(atom.bound, is_upper_, problem_, facts_);
    if (!bound) return {0, 0, is_upper_ ? 0 : -1};
    const bool closes = is_upper_ && clock != 0;
    const std::int64_t limit =
        closes ? -in_units(-*bound) : in_units(*bound - (atom.strictness == Strictness::Strict ? 1 : 0));
    if (clock == 0) return {0, 0, limit};
    const std::int64_t sign = is_upper_bound(atom) ? 1 : -1;
    require(sign * limit <= sweep_.ceilings[clock - 1], "a constraint is above its clock's ceiling");
    return {clock, sign, limit};
  }

  const Limits& limits_of(ConditionId id) {
    const auto [known, is_new] = limits_.try_emplace(id);
    if (!is_new) return known->second;
    for (const Conjunction& part : automaton_.condition(id)) {
      std::vector<Limit>& limits = known->second.emplace_back();
      for (const Constraint& atom : part) limits.push_back(limit_of(atom));
    }
    return known->second;
  }

  bool holds(ConditionId id, const State& state) {
    const auto meets = [&](const Limit& one) {
      return one.sign * static_cast<std::int64_t>(state[one.clock]) <= one.limit;
    };
    return std::ranges::any_of(limits_of(id), [&](const auto& part) { return std::ranges::all_of(part, meets); });
  }

  Location location_of(const State& state) const { return automaton_.location(id_at<LocationId>(state[0])); }

  void set_clock(State& state, std::size_t clock, std::int64_t value) const {
    state[clock] = std::min(value, sweep_.ceilings[clock - 1] + 1);
  }

  std::size_t state_of(const State& state, std::int64_t time) {
    const Location location = location_of(state);
    if (location.running != ConditionId::True) {
      const bool is_goal = location.goal == ConditionId::True;
      require(is_goal || location.exit == ConditionId::True, "the property reads a clock");
      return (is_goal != game_.is_minimum()) == is_upper_ ? 1 : 0;
    }
    require(time < kEndless, "a time is too large");
    const std::size_t number = 2 + found_.insert(state.data());
    if (number == grid_.times.size()) grid_.times.push_back(time);
    grid_.period = std::gcd(grid_.period, time - grid_.times[number]);
    return number;
  }

  /// Nothing for a branch that is a fault.
  std::optional<State> after(const Branch& branch, State state) const {
    if (branch.target == LocationId::Undefined) return std::nullopt;
    state[0] = index(branch.target);
    for (const Reset& reset : automaton_.resets(branch.resets)) {
      const std::optional<Integer> value = extreme(reset.value, true, problem_, facts_);
      require(value && value == extreme(reset.value, false, problem_, facts_) && *value % sweep_.unit == 0,
              "a clock is set off the grid");
      if (*value < 0) return std::nullopt;
      set_clock(state, index(reset.clock), in_units(*value));
    }
    return state;
  }

  /// Nothing if the edge is not enabled, though its guard holds.
  std::optional<Grid::Option> firing(const Edge& edge, const State& state, std::int64_t time) {
    require(edge.branches.size() <= kMostBranches, "a command has too many branches");
    std::vector<std::pair<std::optional<State>, Chance>> branches;
    for (const Branch& branch : edge.branches) {
      const auto [known, is_new] = chances_.try_emplace(branch.weight);
      if (is_new) known->second = chance_of(automaton_.weight(branch.weight), facts_.box());
      if (known->second.most == 0) continue;
      auto& [next, chance] = branches.emplace_back(after(branch, state), known->second);
      if (!next || problem_.program.invariant_role != InvariantRole::RestrictsStates) continue;
      if (holds(location_of(*next).invariant, *next)) continue;
      if (!is_upper_ || chance.least > 0) return std::nullopt;
      next.reset();  // The edge is enabled only where this branch vanishes.
    }
    if (branches.empty()) return std::nullopt;
    Grid::Option option{game_.is_timed() ? 0 : 1};
    for (const auto& [next, chance] : branches)
      option.steps.push_back({next ? state_of(*next, time + option.delay) : 1, chance});
    return option;
  }

  /// The time up to the next constant of these conditions, or else until all clocks are above their ceilings.
  std::int64_t next_instant(const std::vector<ConditionId>& conditions, const State& state) {
    std::int64_t delay = 1;
    for (std::size_t i = 1; i < state.size(); ++i)
      delay = std::max(delay, sweep_.ceilings[i - 1] + 1 - static_cast<std::int64_t>(state[i]));
    for (const ConditionId id : conditions) {
      for (const std::vector<Limit>& part : limits_of(id)) {
        for (const Limit& one : part) {
          const std::int64_t ahead = one.sign * one.limit - static_cast<std::int64_t>(state[one.clock]);
          if (ahead > 0) delay = std::min(delay, ahead);
        }
      }
    }
    return delay;
  }

  std::vector<Grid::Option> options_of(const State& state, std::size_t number) {
    const std::int64_t time = grid_.times[number];
    const ConditionId invariant = location_of(state).invariant;
    std::vector<ConditionId> conditions{invariant};
    std::vector<Grid::Option> options;
    bool is_idle = true;
    for (const Edge& edge : automaton_.edges(id_at<LocationId>(state[0]))) {
      conditions.push_back(edge.guard);
      if (!holds(edge.guard, state)) continue;
      is_idle = false;
      std::optional<Grid::Option> option = firing(edge, state, time);
      // A loop that takes no time and changes nothing serves no scheduler.
      if (option && (option->delay > 0 || option->steps.size() > 1 || option->steps[0].target != number))
        options.push_back(*std::move(option));
    }
    if (!game_.is_timed() || !holds(invariant, state)) return options;
    require(limits_of(invariant).size() == 1, "an invariant is a disjunction");
    const std::int64_t delay = is_idle ? next_instant(conditions, state) : 1;
    State later = state;
    for (std::size_t i = 1; i < state.size(); ++i) set_clock(later, i, static_cast<std::int64_t>(state[i]) + delay);
    if (holds(invariant, later)) options.push_back({delay, {{state_of(later, time + delay), {kOne, kOne}}}});
    return options;
  }

  const Sweep& sweep_;
  Automaton& automaton_;
  const Facts& facts_;
  const Game game_;
  const Problem& problem_ = automaton_.problem();
  bool is_upper_ = sweep_.side == Purpose::Upper;
  modelling::TupleTable found_{1 + sweep_.ceilings.size()};
  std::map<ConditionId, Limits> limits_;
  std::map<WeightId, Chance> chances_;
  Grid grid_;
};

/// A *round* is one period of time. It visits each state once, at the time that it can be reached at.
class GridSweeper {
 public:
  GridSweeper(Grid grid, const Sweep& sweep) : grid_(std::move(grid)), sweep_(sweep), rings_(grid_.times.size()) {
    if (grid_.period == 0) grid_.period = std::max(std::ranges::max(grid_.times), grid_.last) + 1;
    order_states();
    for (Ring& ring : rings_) {
      ring.first = kept_;
      require(ring.mask < kEndless - kept_, "a delay is too long");
      kept_ += ring.mask + 1;
    }
  }

  Fixed run(const Monitor& monitor) {
    if (grid_.last < 0) return grid_.late;
    const std::uint64_t longest = std::ranges::max(rings_, {}, &Ring::mask).mask + 1;
    const auto stretch = static_cast<std::int64_t>(std::bit_ceil(std::max<std::uint64_t>(sweep_.stretch, 2 * longest)));
    const std::int64_t rounds = grid_.last / grid_.period + 1;
    const std::int64_t skipped = sweep_.stretch == 0 ? 0 : std::max<std::int64_t>(0, rounds / stretch - 2);
    // The work is counted ahead, so that a writer who tries other rules too loses none.
    monitor.spend(
        static_cast<Ticks>(std::min<Fixed>(Fixed{rounds - skipped * stretch} * step_count_ * 4, kEndlessTicks)));
    monitor.spend(std::min<Ticks>(kept_, kEndlessTicks) * 16);
    risks_.resize(kept_);
    risks_[1] = kOne;
    std::vector<Fixed> earlier;
    for (std::int64_t done = 0; done < rounds; ++done) {
      monitor.spend(0);
      if (skipped > 0 && done == stretch) earlier = risks_;
      if (skipped > 0 && done == 2 * stretch) {
        extrapolate(earlier, skipped);
        done += skipped * stretch;
        if (done == rounds) break;
      }
      for (const std::size_t state : order_) visit(state, rounds - 1 - done);
    }
    return risk(grid_.start, 0);
  }

 private:
  /// Where a state keeps its risks of the last rounds. Their number is a power of two, and `mask` is one less.
  struct Ring {
    std::size_t first = 0;
    std::uint64_t mask = 0;
  };

  Fixed& risk(std::size_t state, std::int64_t round) {
    return risks_[rings_[state].first + (round & rings_[state].mask)];
  }

  /// A round visits later times first, and at one time a state after those that it leads to.
  void order_states() {
    Digraph at_once(grid_.times.size());
    for (std::size_t state = 0; state < at_once.size(); ++state) {
      grid_.times[state] %= grid_.period;
      for (const Grid::Option& option : grid_.options[state]) {
        for (const Grid::Step& step : option.steps) {
          if (option.delay == 0) at_once[state].push_back(step.target);
        }
      }
    }
    order_ = post_order(at_once);
    std::vector<bool> is_earlier(at_once.size());
    for (const std::size_t state : order_) {
      for (Grid::Option& option : grid_.options[state]) {
        const std::uint64_t lag = (grid_.times[state] + option.delay) / grid_.period;
        for (Grid::Step& step : option.steps) {
          ++step_count_;
          if (option.delay == 0 && !is_earlier[step.target]) step.target = 1;  // It closes a cycle that takes no time.
          std::uint64_t& mask = rings_[step.target].mask;
          if (step.target > 1 && option.delay <= grid_.last) mask = std::max(mask, std::bit_ceil(lag + 1) - 1);
        }
      }
      is_earlier[state] = true;
    }
    std::erase_if(order_, [](std::size_t state) { return state < 2; });
    std::ranges::stable_sort(order_, std::greater(), [&](std::size_t state) { return grid_.times[state]; });
  }

  void visit(std::size_t state, std::int64_t round) {
    const std::int64_t offset = grid_.times[state];
    const std::int64_t left = grid_.last - round * grid_.period - offset;
    const bool is_upper = sweep_.side == Purpose::Upper;
    Fixed best = is_upper ? 0 : kOne;
    for (const Grid::Option& option : grid_.options[state]) {
      const std::int64_t then = offset + option.delay;
      const Fixed own = option.delay > left
                            ? grid_.late
                            : mean(option.steps, round + (then < grid_.period    ? 0
                                                          : then == grid_.period ? 1
                                                                                 : then / grid_.period));
      best = is_upper ? std::max(best, own) : std::min(best, own);
    }
    risk(state, round) = best;
  }

  /// The weights sum to 1, so the mean is any pivot plus the mean distance from it. The best pivot is the risk of a
  /// branch whose weight varies.
  Fixed mean(const std::vector<Grid::Step>& steps, std::int64_t round) {
    if (steps.size() == 1) return risk(steps[0].target, round);
    Fixed least = kOne;
    for (const Grid::Step& candidate : steps) {
      if (&candidate != steps.data() && candidate.chance.most - candidate.chance.least <= 1) continue;
      const Fixed pivot = risk(candidate.target, round);
      Fixed sum = pivot;
      for (const Grid::Step& step : steps) {
        const Fixed distance = risk(step.target, round) - pivot;
        if (distance > 0) sum += product_rounded_down(step.chance.most, distance) + 1;
        if (distance < 0) sum -= product_rounded_down(step.chance.least, -distance);
      }
      least = std::min(least, sum);
    }
    return std::max<Fixed>(least, 0);
  }

  /// If one stretch raises no risk by more than some amount, no later one does.
  void extrapolate(const std::vector<Fixed>& earlier, std::int64_t stretches) {
    Fixed growth = 0;
    for (std::size_t i = 0; i < risks_.size(); ++i) growth = std::max(growth, risks_[i] - earlier[i]);
    growth = growth > kOne / stretches ? kOne : growth * stretches;
    for (std::size_t i = 2; i < risks_.size(); ++i) risks_[i] = std::min(risks_[i] + growth, kOne);
  }

  Grid grid_;
  const Sweep& sweep_;
  std::vector<Ring> rings_;
  std::vector<Fixed> risks_;
  std::vector<std::size_t> order_;
  std::size_t kept_ = 0;
  std::size_t step_count_ = 0;
};

}  // namespace

std::optional<Integer> extreme(const Term& term, bool greatest, const Problem& problem, const Facts& facts) {
  Integer sum = term.constant;
  for (std::size_t i = 0; i < term.coefficients.size(); ++i) {
    if (term.coefficients[i] == 0) continue;
    const Facts::Range range = facts.range(Polynomial::variable(problem.reals.size() + i));
    const std::optional<Integer>& end = (term.coefficients[i] > 0) == greatest ? range.upper : range.lower;
    if (!end) return std::nullopt;
    sum += term.coefficients[i] * *end;
  }
  return sum;
}

std::vector<std::int64_t> structure_of(const Facts& facts, const Problem& problem) {
  std::vector<std::int64_t> structure(problem.integers.size());
  for (std::size_t i = 0; i < structure.size(); ++i) {
    if (!shapes_automaton(problem.integers[i])) continue;
    const Facts::Range range = facts.range(Polynomial::variable(problem.reals.size() + i));
    require(range.is_point() && range.lower->fits_slong_p(), "a structural parameter has no one value");
    structure[i] = range.lower->get_si();
  }
  return structure;
}

Bounding check_sweep(const Sweep& sweep, Automaton& automaton, const Facts& facts, const Monitor& monitor) {
  require(is_estimate(sweep.side) && !automaton.bad_start(), "a sweep has no side, or no start");
  const Rational risk =
      from_fixed(GridSweeper(GridExplorer(sweep, automaton, facts).explore(monitor), sweep).run(monitor));
  return probability_bound(automaton, sweep.side, sweep.side == Purpose::Upper ? risk : Rational(1 - risk));
}

}  // namespace parapet::verify
