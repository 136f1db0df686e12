#include "abstraction/engine_portfolio.h"

#include <algorithm>
#include <deque>

#include "support/error.h"
#include "support/portfolio.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet {
namespace {

/// What a member is to compute.
struct Workload {
  std::function<std::vector<Arithmetic>(const Evaluator&)> arithmetics;
  std::vector<Side> sides{Side::Lower, Side::Upper};  ///< Of the property's probability.
  Box box;
};

Interval complement_of(const Interval& bounds) { return {1 - bounds.upper, 1 - bounds.lower}; }

/// One engine, which tries its arithmetics in turn.
class EngineRun {
 public:
  enum class Pace { Competing, Trailing };

  EngineRun(const EngineEntry& engine, Workload workload, Pace pace)
      : engine_(engine), workload_(std::move(workload)), pace_(pace) {}

  const EngineEntry& engine() const { return engine_; }
  bool competes() const { return pace_ == Pace::Competing; }
  bool has_ended() const { return has_ended_; }
  bool has_underflowed() const { return has_underflowed_; }
  bool has_given_up() const { return has_given_up_; }
  Evaluator* evaluator() const { return evaluator_.get(); }
  Ticks spent() const { return spent_; }

  /// A guess at the work until the present arithmetic ends. It is never less than what is spent.
  double expected_total() const {
    const Ticks handicap = engine_.role == EngineEntry::Role::Preferred ? 0 : tuning::kHeadStartOfPreferred;
    double progress = running_.empty() ? 0.5 : 0;
    for (const auto& computation : running_) progress += computation->progress() / running_.size();
    return handicap + ticks_ahead_ + spent_before_arithmetic_ +
           (spent_ - spent_before_arithmetic_) / std::clamp(progress, 1e-12, 1.0);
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
    const Preparation::Status status = engine_.preparation->after(++steps_, monitor);
    spent_ += tuning::kWeightOfPreparing * Preparation::kTicksOfAStep;
    if (steps_ > 1) monitor.spend(Preparation::kTicksOfAStep);
    const auto* unfinished = std::get_if<Preparation::Unfinished>(&status);
    ticks_ahead_ = unfinished != nullptr ? unfinished->ticks_ahead : 0;
    has_ended_ = std::holds_alternative<Preparation::Unfit>(status);
    if (const auto* ready = std::get_if<std::shared_ptr<Evaluator>>(&status)) {
      evaluator_ = *ready;
      arithmetics_ = workload_.arithmetics(*evaluator_);
    }
  }

  void begin_arithmetic(const Monitor& monitor) {
    spent_before_arithmetic_ = spent_;
    for (const Side side : workload_.sides) {
      running_.push_back(evaluator_->begin(arithmetics_.front(), evaluator_->is_complemented() ? opposite(side) : side,
                                           workload_.box, monitor));
      if (!arithmetics_.front().floats) break;
    }
    arithmetics_.erase(arithmetics_.begin());
  }

  std::optional<Interval> compute(const Monitor& monitor, Ticks allowance) {
    if (running_.empty()) begin_arithmetic(monitor);
    const auto next = std::ranges::min_element(running_, {}, &Computation::progress);
    const Computation::Step step = (*next)->advance(monitor, allowance);
    if (step == Computation::Step::Working) return std::nullopt;
    Interval news = evaluator_->is_complemented() ? complement_of((*next)->bounds) : (*next)->bounds;
    if (engine_.role == EngineEntry::Role::UpperBound) news.lower = 0;
    if (engine_.role == EngineEntry::Role::LowerBound) news.upper = 1;
    has_underflowed_ = has_underflowed_ || (*next)->has_underflowed;
    has_given_up_ = (*next)->has_given_up;
    if (step == Computation::Step::Ended) running_.erase(next);
    if (has_given_up_) running_.clear();
    has_ended_ = running_.empty() && arithmetics_.empty();
    return news;
  }

  const EngineEntry& engine_;
  Workload workload_;
  Pace pace_;
  std::size_t steps_ = 0;
  std::shared_ptr<Evaluator> evaluator_;
  std::vector<Arithmetic> arithmetics_;  ///< Those that are still to be begun.
  std::vector<std::unique_ptr<Computation>> running_;
  double ticks_ahead_ = 0;
  Ticks spent_ = 0;
  Ticks spent_before_arithmetic_ = 0;
  bool has_ended_ = false;
  bool has_given_up_ = false;
  bool has_underflowed_ = false;
};

bool answers_the_question(const EngineEntry& engine) {
  return engine.role == EngineEntry::Role::Preferred || engine.role == EngineEntry::Role::Alternative;
}

class EnginePortfolio {
 public:
  explicit EnginePortfolio(const Monitor& monitor) : monitor_(monitor) {}

  void enter(const EngineEntry& engine, Workload workload, EngineRun::Pace pace) {
    runs_.emplace_back(engine, std::move(workload), pace);
  }

  /// Runs until `is_enough` accepts some better bounds, or a competitor has tried all its arithmetics, and gives that
  /// member. Null if all competitors give up.
  const EngineRun* run(const std::function<bool(const Interval&)>& is_enough) {
    const auto is_rival = [](const EngineRun& member) { return member.competes() && !member.has_ended(); };
    while (const auto rivals = std::ranges::count_if(runs_, is_rival)) {
      EngineRun& member = next();
      const bool is_alone = member.competes() && rivals == 1;
      const std::optional<Interval> news =
          member.advance(monitor_, is_alone ? kEndlessTicks : tuning::kHeadStartOfPreferred + 2 * member.spent());
      if (news && narrow(*news) && is_enough(bounds)) return &member;
      if (news && member.competes() && member.has_ended() && !member.has_given_up()) return &member;
    }
    return nullptr;
  }

  Interval bounds{0, 1};

 private:
  EngineRun& next() {
    EngineRun* leader = nullptr;
    for (EngineRun& member : runs_) {
      if (member.has_ended() || !member.competes()) continue;
      if (leader == nullptr || member.expected_total() < leader->expected_total()) leader = &member;
    }
    for (EngineRun& member : runs_) {
      const Ticks share = member.competes() ? tuning::kLeastShareOfEngine : tuning::kShareOfTrailing;
      if (!member.has_ended() && tuning::kHeadStartOfPreferred + share * member.spent() < leader->spent())
        return member;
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
  std::deque<EngineRun> runs_;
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

/// One arithmetic in floats, for telling the probability from `threshold`, or with none for its leading digits.
auto only_in(Floats floats, const std::optional<Rational>& threshold) {
  return [=](const Evaluator& evaluator) {
    return std::vector<Arithmetic>{{floats, anchors_for({.threshold = threshold}, evaluator).front()}};
  };
}

/// The exact value, if it is a short fraction that takes not much more work than its bounds did.
std::optional<Interval> short_fraction(const EngineRun& winner, const Monitor& monitor) {
  Evaluator& evaluator = *winner.evaluator();
  if (evaluator.has_cheap_fractions() || !answers_the_question(winner.engine())) return std::nullopt;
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

std::vector<Arithmetic> arithmetics_for(const Accuracy& accuracy, const Evaluator& evaluator) {
  if (accuracy.is_exact()) return {Arithmetic{}};
  std::vector<Arithmetic> arithmetics;
  if (evaluator.has_cheap_fractions()) arithmetics.push_back({.most_bits = tuning::kBitsOfShortFraction});
  for (const Floats floats : {Floats::Double, Floats::Wide}) {
    const int digits = floats == Floats::Double ? kDigitsOf<double> : kDigitsOf<WideFloat>;
    if (accuracy.precision && *accuracy.precision < power(2, 2 - digits)) continue;
    for (const Anchor anchor : anchors_for(accuracy, evaluator)) arithmetics.push_back({floats, anchor});
  }
  arithmetics.emplace_back();
  return arithmetics;
}

Interval value_by_engines(std::span<const EngineEntry> engines, const Accuracy& accuracy,
                          const std::function<void(const Interval&)>& on_bounds, const Monitor& monitor) {
  const Stopwatch watch;
  const Workload workload{[&](const Evaluator& evaluator) { return arithmetics_for(accuracy, evaluator); }};
  EnginePortfolio portfolio(monitor);
  for (const EngineEntry& engine : engines) {
    const bool competes = answers_the_question(engine);
    portfolio.enter(engine, workload, competes ? EngineRun::Pace::Competing : EngineRun::Pace::Trailing);
    // Long fractions say nothing until the end, and a limit may come first.
    if (competes && accuracy.is_exact() && on_bounds) {
      portfolio.enter(engine, {only_in(Floats::Double, {})}, EngineRun::Pace::Trailing);
    }
  }
  const EngineRun* winner = portfolio.run([&](const Interval& bounds) {
    if (on_bounds) on_bounds(bounds);
    return accuracy.is_met_by(bounds);
  });
  ensure(winner != nullptr && accuracy.is_met_by(portfolio.bounds), "fractions meet every accuracy");
  if (accuracy.prefers_short_fraction && portfolio.bounds.lower != portfolio.bounds.upper) {
    portfolio.bounds = short_fraction(*winner, monitor).value_or(portfolio.bounds);
  }
  log_stage(monitor, watch,
            std::string(portfolio.bounds.lower == portfolio.bounds.upper ? "exact value" : "bounds") + " by " +
                winner->engine().name + ": " + counted(winner->spent() / kTicksOfAMicrosecond, "step"));
  return std::move(portfolio.bounds);
}

std::optional<Rational> bound_by_engines(std::span<const EngineEntry> engines, const Box& box, Side side,
                                         const std::optional<Rational>& enough, const Monitor& monitor) {
  const auto is_enough = [&](const Interval& bounds) {
    return enough && (side == Side::Upper ? bounds.upper < *enough : bounds.lower > *enough);
  };
  const auto helping = side == Side::Upper ? EngineEntry::Role::UpperBound : EngineEntry::Role::LowerBound;
  std::optional<Rational> bound;
  for (const Floats floats : {Floats::Double, Floats::Wide}) {
    const Workload workload{only_in(floats, enough), {side}, box};
    EnginePortfolio portfolio(monitor);
    for (const EngineEntry& engine : engines) {
      if (answers_the_question(engine)) portfolio.enter(engine, workload, EngineRun::Pace::Competing);
      if (enough && engine.role == helping) portfolio.enter(engine, workload, EngineRun::Pace::Trailing);
    }
    const EngineRun* winner = portfolio.run(is_enough);
    if (winner == nullptr) break;
    bound = side == Side::Upper ? portfolio.bounds.upper : portfolio.bounds.lower;
    const bool may_lack_digits = is_near_underflow(*bound) || is_near_underflow(1 - *bound);
    if (is_enough(portfolio.bounds) || !winner->has_underflowed() || !may_lack_digits) break;
  }
  return bound;
}

}  // namespace parapet
