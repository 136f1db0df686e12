// Searches over the clock valuations of a scope.
#include <algorithm>
#include <map>
#include <numeric>

#include "abstraction/box_bounds.h"
#include "pmdp/reduce.h"
#include "queries/box_search.h"
#include "queries/monotone.h"
#include "queries/scopes.h"
#include "queries/tactics.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kSamplesOnZones = 5;
constexpr std::int64_t kLargestDoubling = std::int64_t{1} << 40;
/// Where the probability may stay far from its limit, doubling is only a guess.
constexpr std::int64_t kLargestGuess = std::int64_t{1} << 12;

/// Whether a valuation that is known to be well-formed meets the target.
bool meets_at(const Job& job, const Target& target, const IntegerPoint& integers, const Point& reals) {
  const std::variant<Rational, Fault> probability = job.probability_at(integers, reals);
  ensure(std::holds_alternative<Rational>(probability), "a valuation of a quest is well-formed");
  return target.is_met(std::get<Rational>(probability), reals);
}

/// Takes turns between building the next part and searching the classes of earlier ones.
class PartSearch {
 public:
  PartSearch(const Job& job, Quest quest, const std::vector<Variable>& infinite)
      : quest_(std::move(quest)),
        abstraction_(job.abstraction(
            quest_.scope,
            job.method == Method::Smt ? AbstractionOptions::Product::Equations : AbstractionOptions::Product::Value,
            infinite)) {
    ask_for_part();
  }
  PartSearch(const PartSearch&) = delete;

  std::optional<Valuation> run(const Job& job) { return turns_.run(job); }

 private:
  void ask_for_part() {
    turns_.add([this](const Job& job) {
      if (!all_bounded(abstraction_.remaining())) patience_.check(job.monitor());
      if (const std::optional<Part> part = abstraction_.next(job.decider)) {
        add_classes(job, std::make_shared<const Part>(*part));
        ask_for_part();
      }
      return std::optional<Valuation>();
    });
  }

  void add_classes(const Job& job, const std::shared_ptr<const Part>& part) {
    ensure(!std::holds_alternative<Fault>(part->content), "the scope of a quest is well-formed");
    std::multimap<std::int64_t, std::pair<std::size_t, IntegerPoint>> simplest_first;
    for (std::size_t i = 0; i < part->classes.size(); ++i) {
      const IntegerPoint point = *part->classes[i].simplest();
      simplest_first.insert({std::accumulate(point.begin(), point.end(), std::int64_t{0}), {i, point}});
    }
    for (const auto& [size, entry] : simplest_first) {
      // The search of a class is set up in its turn, so that only one at a time takes up memory.
      turns_.add([this, part, entry = entry, attempt = Attempt()](const Job& turn) mutable {
        if (!attempt) attempt = search_class(turn, *part, entry.first, entry.second);
        return attempt(turn);
      });
    }
    const std::string reached = describe_valuation(*job.problem, simplest_first.rbegin()->second.second, {});
    if (!reached.empty()) job.monitor().progress(std::nullopt, "searching at " + reached);
  }

  Attempt search_class(const Job& job, const Part& part, std::size_t position, const IntegerPoint& point) const {
    const Target& target = quest_.target;
    if (const System* system = std::get_if<System>(&part.content)) {
      const auto search = job.method == Method::Smt ? solve_equations : search_system;
      return search({rooted_at(system->pmdp, position), system->complemented},
                    {{part.classes[position], part.face}, target}, point);
    }
    const Rational& number = std::get<Numbers>(part.content)[position].lower;
    return [solutions = part.face & comparison(number, target.relation, target.bound), point](const Job& turn) {
      const std::optional<RealPoint> reals = turn.decider.find_point(solutions);
      return reals ? std::optional(Valuation{point, *reals}) : std::nullopt;
    };
  }

  Quest quest_;
  Abstraction abstraction_;
  Turns turns_{Turns::Need::All};
  Patience patience_;
};

/// Goes through the clock valuations one by one.
class ZoneSearch {
 public:
  ZoneSearch(Job job, Quest quest) : job_(std::move(job)), quest_(std::move(quest)), rest_(quest_.scope.integers) {}
  ZoneSearch(const ZoneSearch&) = delete;

  std::optional<Valuation> run(const Job& turn) {
    const Stopwatch clock;
    while (workers_.size() < turn.monitor().threads()) {
      workers_.push_back(std::make_unique<Worker>(workers_.empty() ? job_ : job_.forked(), quest_.scope.reals));
    }
    const std::vector<Point> samples = sample_points(quest_.scope.reals, kSamplesOnZones);
    while (const std::optional<IntegerPoint> point = rest_.simplest()) {
      for (; sampled_ < samples.size(); ++sampled_) {
        if (meets_at(turn, quest_.target, *point, samples[sampled_])) return {{*point, real_point(samples[sampled_])}};
      }
      if (!boxes_) boxes_.emplace(boxes_at(*point));
      while (!boxes_->is_settled()) boxes_->advance(turn.decider);
      log_stage(turn.monitor(), clock, "bounds on zones: " + counted(boxes_->examined(), "box"));
      if (boxes_->found()) return {{*point, real_point(*boxes_->found())}};
      rest_ = rest_ - IntegerSet::only(*point);
      boxes_.reset();
      sampled_ = 0;
    }
    return std::nullopt;
  }

 private:
  struct Worker {
    Worker(Job own, const RealSet& face) : job(std::move(own)), bounds(*job.automata, face) {}
    Job job;
    BoxBounds bounds;
  };

  BoxSearch boxes_at(const IntegerPoint& integers) {
    std::vector<Variable> all(quest_.scope.reals.dimension());
    std::iota(all.begin(), all.end(), 0);
    const auto bound = [this, integers](const Box& box, const Decider& decider, unsigned worker) {
      return workers_[worker]->bounds.bound(integers, box, quest_.target.side(), decider);
    };
    const auto meets = [this, integers](const Point& point, const Monitor& monitor, unsigned worker) {
      return meets_at(workers_[worker]->job.under(monitor), quest_.target, integers, point);
    };
    return {quest_.scope.reals, quest_.target, std::move(all), {bound, meets}};
  }

  Job job_;
  Quest quest_;
  IntegerSet rest_;
  std::vector<std::unique_ptr<Worker>> workers_;
  std::size_t sampled_ = 0;
  std::optional<BoxSearch> boxes_;
};

Target strictly(const Target& target) {
  return {target.side() == Side::Upper ? Relation::Greater : Relation::Less, target.bound};
}

class LimitSearch {
 public:
  LimitSearch(const Job& job, Quest quest, std::vector<Variable> infinite)
      : quest_(std::move(quest)),
        infinite_(std::move(infinite)),
        passing_(search_parts(job, {quest_.scope, strictly(quest_.target)}, infinite_)) {
    if (strictly(quest_.target).relation != quest_.target.relation) touching_ = search_parts(job, quest_, infinite_);
  }

  std::optional<Valuation> operator()(const Job& job) {
    if (passing_) {
      candidate_ = passing_(job);
      passing_ = nullptr;
    }
    if (candidate_) return doubled(job);
    const std::string names = describe_names(*job.problem, infinite_);
    if (touching_ && touching_(job)) throw Undecided("the limit of " + names + " only touches the threshold");
    job.monitor().note(names + (infinite_.size() == 1 ? " is" : " are") +
                       " eliminated at infinity, which bounds the probability at all finite values");
    return std::nullopt;
  }

 private:
  /// The simplest point at which the infinite parameters are at least `least_`. If it can, it keeps the candidate's
  /// other values.
  IntegerPoint large_point() const {
    IntegerSet large = quest_.scope.integers;
    for (const Variable variable : infinite_) large = large.where(variable, {least_, std::nullopt});
    IntegerSet alike = large;
    for (Variable variable = 0; variable < large.dimension(); ++variable) {
      if (std::find(infinite_.begin(), infinite_.end(), variable) != infinite_.end()) continue;
      alike = alike.slice(variable, candidate_->integers[variable]);
    }
    return (alike.is_empty() ? large : alike).simplest().value();
  }

  Valuation doubled(const Job& job) {
    const std::optional<Point> reals = rational_point(candidate_->reals);
    const std::int64_t largest = tends_to_limit(*job.problem, infinite_) ? kLargestDoubling : kLargestGuess;
    for (; reals && least_ <= largest; least_ *= 2) {
      patience_.check(job.monitor());
      const IntegerPoint point = large_point();
      job.monitor().progress(std::nullopt, "searching at " + describe_valuation(*job.problem, point, {}));
      if (meets_at(job, quest_.target, point, *reals)) return {point, candidate_->reals};
    }
    throw Undecided("no finite value of " + describe_names(*job.problem, infinite_) +
                    " was found that does as infinity does");
  }

  Quest quest_;
  std::vector<Variable> infinite_;
  Attempt passing_;
  Attempt touching_;
  std::optional<Valuation> candidate_;
  std::int64_t least_ = 1;
  Patience patience_;
};

}  // namespace

Attempt search_parts(const Job& job, Quest quest, const std::vector<Variable>& infinite) {
  return [search = std::make_shared<PartSearch>(job, std::move(quest), infinite)](const Job& turn) {
    return search->run(turn);
  };
}

Attempt search_zones(const Job& job, Quest quest) {
  return [search = std::make_shared<ZoneSearch>(job, std::move(quest))](const Job& turn) { return search->run(turn); };
}

Attempt search_limit(const Job& job, Quest quest, std::vector<Variable> infinite) {
  return LimitSearch(job, std::move(quest), std::move(infinite));
}

}  // namespace parapet::queries
