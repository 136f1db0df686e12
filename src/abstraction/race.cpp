#include "abstraction/race.h"

#include <algorithm>
#include <deque>

#include "support/error.h"
#include "support/portfolio.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet {
namespace {

/// What a runner is to compute.
struct Course {
  std::function<std::vector<Rung>(const Evaluator&)> ladder;
  std::vector<Side> sides{Side::Lower, Side::Upper};  ///< Of the property's probability.
  Box box;
};

Interval complement_of(const Interval& bounds) { return {1 - bounds.upper, 1 - bounds.lower}; }

/// One engine on its ladder.
class Runner {
 public:
  enum class Pace { Competing, Trailing };

  Runner(const Entrant& entrant, Course course, Pace pace)
      : entrant_(entrant), course_(std::move(course)), pace_(pace) {}

  const Entrant& entrant() const { return entrant_; }
  bool competes() const { return pace_ == Pace::Competing; }
  bool has_ended() const { return has_ended_; }
  bool has_underflowed() const { return has_underflowed_; }
  bool has_given_up() const { return has_given_up_; }
  Evaluator* evaluator() const { return evaluator_.get(); }
  Ticks spent() const { return spent_; }

  /// A guess at the work until the present rung ends. It is never less than what is spent.
  double expected_total() const {
    const Ticks handicap = entrant_.role == Entrant::Role::Favourite ? 0 : tuning::kHeadStartOfFavourite;
    double progress = running_.empty() ? 0.5 : 0;
    for (const auto& computation : running_) progress += computation->progress() / running_.size();
    return handicap + ticks_ahead_ + spent_before_rung_ +
           (spent_ - spent_before_rung_) / std::clamp(progress, 1e-12, 1.0);
  }

  /// Takes one step, and gives any news of the property's probability.
  std::optional<Interval> advance(const Monitor& monitor, Ticks allowance) {
    if (!evaluator_) {
      prepare(monitor);
      return std::nullopt;
    }
    const Monitor own = monitor.slice(kEndlessTicks);
    std::optional<Interval> news = compute(own, allowance);
    spent_ += own.spent();
    return news;
  }

 private:
  void prepare(const Monitor& monitor) {
    const Preparation::Status status = entrant_.preparation->after(++steps_, monitor);
    spent_ += tuning::kWeightOfPreparing * Preparation::kTicksOfAStep;
    if (steps_ > 1) monitor.spend(Preparation::kTicksOfAStep);
    const auto* unfinished = std::get_if<Preparation::Unfinished>(&status);
    ticks_ahead_ = unfinished != nullptr ? unfinished->ticks_ahead : 0;
    has_ended_ = std::holds_alternative<Preparation::Unfit>(status);
    if (const auto* ready = std::get_if<std::shared_ptr<Evaluator>>(&status)) {
      evaluator_ = *ready;
      rungs_ = course_.ladder(*evaluator_);
    }
  }

  void begin_rung(const Monitor& monitor) {
    spent_before_rung_ = spent_;
    for (const Side side : course_.sides) {
      running_.push_back(evaluator_->begin(rungs_.front(), evaluator_->is_complemented() ? opposite(side) : side,
                                           course_.box, monitor));
      if (!rungs_.front().floats) break;
    }
    rungs_.erase(rungs_.begin());
  }

  std::optional<Interval> compute(const Monitor& monitor, Ticks allowance) {
    if (running_.empty()) begin_rung(monitor);
    const auto next = std::ranges::min_element(running_, {}, &Computation::progress);
    const Computation::Step step = (*next)->advance(monitor, allowance);
    if (step == Computation::Step::Working) return std::nullopt;
    Interval news = evaluator_->is_complemented() ? complement_of((*next)->bounds) : (*next)->bounds;
    if (entrant_.role == Entrant::Role::UpperBound) news.lower = 0;
    if (entrant_.role == Entrant::Role::LowerBound) news.upper = 1;
    has_underflowed_ = has_underflowed_ || (*next)->has_underflowed;
    has_given_up_ = (*next)->has_given_up;
    if (step == Computation::Step::Ended) running_.erase(next);
    if (has_given_up_) running_.clear();
    has_ended_ = running_.empty() && rungs_.empty();
    return news;
  }

  const Entrant& entrant_;
  Course course_;
  Pace pace_;
  std::size_t steps_ = 0;
  std::shared_ptr<Evaluator> evaluator_;
  std::vector<Rung> rungs_;  ///< Those that are still to be begun.
  std::vector<std::unique_ptr<Computation>> running_;
  double ticks_ahead_ = 0;
  Ticks spent_ = 0;
  Ticks spent_before_rung_ = 0;
  bool has_ended_ = false;
  bool has_given_up_ = false;
  bool has_underflowed_ = false;
};

bool answers_the_question(const Entrant& entrant) {
  return entrant.role == Entrant::Role::Favourite || entrant.role == Entrant::Role::Challenger;
}

class Race {
 public:
  explicit Race(const Monitor& monitor) : monitor_(monitor) {}

  void enter(const Entrant& entrant, Course course, Runner::Pace pace) {
    runners_.emplace_back(entrant, std::move(course), pace);
  }

  /// Runs until `is_enough` accepts some better bounds, or a competitor has climbed its ladder, and gives that runner.
  /// Null if all competitors give up.
  const Runner* run(const std::function<bool(const Interval&)>& is_enough) {
    const auto is_rival = [](const Runner& runner) { return runner.competes() && !runner.has_ended(); };
    while (const auto rivals = std::ranges::count_if(runners_, is_rival)) {
      Runner& runner = next();
      const bool is_alone = runner.competes() && rivals == 1;
      const std::optional<Interval> news =
          runner.advance(monitor_, is_alone ? kEndlessTicks : tuning::kHeadStartOfFavourite + 2 * runner.spent());
      if (news && narrow(*news) && is_enough(bounds)) return &runner;
      if (news && runner.competes() && runner.has_ended() && !runner.has_given_up()) return &runner;
    }
    return nullptr;
  }

  Interval bounds{0, 1};

 private:
  Runner& next() {
    Runner* leader = nullptr;
    for (Runner& runner : runners_) {
      if (runner.has_ended() || !runner.competes()) continue;
      if (leader == nullptr || runner.expected_total() < leader->expected_total()) leader = &runner;
    }
    for (Runner& runner : runners_) {
      const Ticks share = runner.competes() ? tuning::kLeastShareOfRunner : tuning::kShareOfTrailing;
      if (!runner.has_ended() && tuning::kHeadStartOfFavourite + share * runner.spent() < leader->spent())
        return runner;
    }
    return *leader;
  }

  bool narrow(const Interval& news) {
    const bool is_news = news.lower > bounds.lower || news.upper < bounds.upper;
    if (is_news) bounds = {std::max(bounds.lower, news.lower), std::min(bounds.upper, news.upper)};
    ensure(bounds.lower == bounds.upper || bounds.lower < bounds.upper, "proved bounds do not contradict each other");
    return is_news;
  }

  const Monitor& monitor_;
  std::deque<Runner> runners_;
};

/// The anchors that keep the digits which `accuracy` needs.
std::vector<Anchor> anchors_for(const Accuracy& accuracy, const Evaluator& evaluator) {
  const bool complemented = evaluator.is_complemented();
  std::vector<Anchor> anchors;
  if (accuracy.precision || !accuracy.threshold) anchors.push_back(complemented ? Anchor::One : Anchor::Zero);
  if (accuracy.threshold) {
    const Anchor anchor = anchor_for(complemented ? 1 - *accuracy.threshold : *accuracy.threshold);
    if (anchors.empty() || anchors.front() != anchor) anchors.push_back(anchor);
  }
  return anchors;
}

/// One rung in floats, for telling the probability from `threshold`, or with none for its leading digits.
auto only_in(Floats floats, const std::optional<Rational>& threshold) {
  return [=](const Evaluator& evaluator) {
    return std::vector<Rung>{{floats, anchors_for({.threshold = threshold}, evaluator).front()}};
  };
}

/// The exact value, if it is a short fraction that takes not much more work than its bounds did.
std::optional<Interval> short_fraction(const Runner& winner, const Monitor& monitor) {
  Evaluator& evaluator = *winner.evaluator();
  if (evaluator.has_cheap_fractions() || !answers_the_question(winner.entrant())) return std::nullopt;
  std::unique_ptr<Computation> exact;
  const bool has_ended =
      attempt(monitor.slice(tuning::kWorkForShortFraction + winner.spent()), [&](const Monitor& slice) {
        exact = evaluator.begin({.most_bits = tuning::kBitsOfShortFraction}, Side::Upper, {}, slice);
        while (exact->advance(slice, kEndlessTicks) != Computation::Step::Ended) {
        }
      });
  if (!has_ended || exact->bounds.lower != exact->bounds.upper) return std::nullopt;
  return evaluator.is_complemented() ? complement_of(exact->bounds) : exact->bounds;
}

}  // namespace

std::vector<Rung> ladder_for(const Accuracy& accuracy, const Evaluator& evaluator) {
  if (accuracy.is_exact()) return {Rung{}};
  std::vector<Rung> rungs;
  if (evaluator.has_cheap_fractions()) rungs.push_back({.most_bits = tuning::kBitsOfShortFraction});
  for (const Floats floats : {Floats::Double, Floats::Wide}) {
    const int digits = floats == Floats::Double ? kDigitsOf<double> : kDigitsOf<WideFloat>;
    if (accuracy.precision && *accuracy.precision < power(2, 2 - digits)) continue;
    for (const Anchor anchor : anchors_for(accuracy, evaluator)) rungs.push_back({floats, anchor});
  }
  rungs.emplace_back();
  return rungs;
}

Interval race_for_value(std::span<const Entrant> entrants, const Accuracy& accuracy,
                        const std::function<void(const Interval&)>& on_bounds, const Monitor& monitor) {
  const Stopwatch watch;
  const Course course{[&](const Evaluator& evaluator) { return ladder_for(accuracy, evaluator); }};
  Race race(monitor);
  for (const Entrant& entrant : entrants) {
    const bool competes = answers_the_question(entrant);
    race.enter(entrant, course, competes ? Runner::Pace::Competing : Runner::Pace::Trailing);
    // Long fractions say nothing until the end, and a limit may come first.
    if (competes && accuracy.is_exact() && on_bounds) {
      race.enter(entrant, {only_in(Floats::Double, {})}, Runner::Pace::Trailing);
    }
  }
  const Runner* winner = race.run([&](const Interval& bounds) {
    if (on_bounds) on_bounds(bounds);
    return accuracy.is_met_by(bounds);
  });
  ensure(winner != nullptr && accuracy.is_met_by(race.bounds), "fractions meet every accuracy");
  if (accuracy.prefers_short_fraction && race.bounds.lower != race.bounds.upper) {
    race.bounds = short_fraction(*winner, monitor).value_or(race.bounds);
  }
  log_stage(monitor, watch,
            std::string(race.bounds.lower == race.bounds.upper ? "exact value" : "bounds") + " by " +
                winner->entrant().name + ": " + counted(winner->spent() / kTicksOfAMicrosecond, "step"));
  return std::move(race.bounds);
}

std::optional<Rational> race_for_bound(std::span<const Entrant> entrants, const Box& box, Side side,
                                       const std::optional<Rational>& enough, const Monitor& monitor) {
  const auto is_enough = [&](const Interval& bounds) {
    return enough && (side == Side::Upper ? bounds.upper < *enough : bounds.lower > *enough);
  };
  const auto helping = side == Side::Upper ? Entrant::Role::UpperBound : Entrant::Role::LowerBound;
  std::optional<Rational> bound;
  for (const Floats floats : {Floats::Double, Floats::Wide}) {
    const Course course{only_in(floats, enough), {side}, box};
    Race race(monitor);
    for (const Entrant& entrant : entrants) {
      if (answers_the_question(entrant)) race.enter(entrant, course, Runner::Pace::Competing);
      if (enough && entrant.role == helping) race.enter(entrant, course, Runner::Pace::Trailing);
    }
    const Runner* winner = race.run(is_enough);
    if (winner == nullptr) break;
    bound = side == Side::Upper ? race.bounds.upper : race.bounds.lower;
    const bool may_lack_digits = is_near_underflow(*bound) || is_near_underflow(1 - *bound);
    if (is_enough(race.bounds) || !winner->has_underflowed() || !may_lack_digits) break;
  }
  return bound;
}

}  // namespace parapet
