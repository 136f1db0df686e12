#include "abstraction/lane.h"

#include <algorithm>

#include "abstraction/run.h"

namespace parapet {
namespace {

/// Below this many nodes, cutting single points out of a set costs more than plain zones save.
constexpr std::size_t kEffortOfLargeRun = 500;
constexpr std::size_t kMostPlainRuns = 32;
constexpr std::int64_t kWidthThatPays = 3;

Integer size_of(const IntegerPoint& point) {
  Integer size = 0;
  for (const std::int64_t coordinate : point) size += abs(Integer(coordinate));
  return size;
}

/// Whether a bounded set spans only a few values of each parameter that is costly to vary.
bool is_tiny(const IntegerSet& set, const Problem& problem) {
  for (Variable i = 0; i < set.dimension(); ++i) {
    const IntegerRange range = set.range(i);
    if (!is_cheap_to_vary(problem.integers[i]) && Integer(*range.upper) - *range.lower >= kWidthThatPays) return false;
  }
  return true;
}

}  // namespace

bool is_cheap_to_vary(const IntegerParameter& parameter) {
  return !is_structural(parameter) && parameter.effects.only_in_deadline;
}

void Lane::postpone(Scope scope) {
  if (auto point = scope.integers.simplest()) pending_.push_back({std::move(scope), std::move(*point)});
}

std::vector<Lane::Pending>::const_iterator Lane::simplest() const {
  return std::min_element(pending_.begin(), pending_.end(),
                          [](const Pending& a, const Pending& b) { return size_of(a.simplest) < size_of(b.simplest); });
}

Integer Lane::size() const { return size_of(simplest()->simplest); }

void Lane::advance(Automata& automata, const AbstractionOptions& options, const Decider& given, Charge charge) {
  // What an engine keeps may keep the monitor, and so outlive this call.
  const auto said = std::make_shared<std::vector<std::string>>();
  const auto hold_back = [said](const std::string& note) { said->push_back(note); };
  const Decider decider = charge == Charge::AtOnce ? given : given.under(given.monitor().noting_to(hold_back));
  decider.monitor().check();
  const Problem& problem = automata.problem();
  const auto chosen = simplest();
  const auto [scope, guide] = *chosen;
  const bool bounded = scope.integers.is_bounded();
  const bool plain = bounded && plain_runs_left_ > 0;
  IntegerSet valuations = scope.integers;
  for (Variable i = 0; i < guide.size(); ++i) {
    const IntegerParameter& parameter = problem.integers[i];
    if (is_structural(parameter) || (plain && !is_cheap_to_vary(parameter))) valuations = valuations.slice(i, guide[i]);
  }
  const std::shared_ptr<Automaton> automaton = automata.at(guide);
  Face face(scope.reals, *automaton, decider);
  Part part = run_engine({*automaton, valuations, guide, face, options});
  part.face = face.set();
  if (!automaton->bad_start()) part.threshold = automaton->threshold();

  if (part.classes.size() == 1) part.settled = part.classes.front();
  const IntegerSet settled = part.settled;
  ensure(settled.contains(guide), "a run settles its guide");
  Scope rest{scope.integers.without(settled, decider.monitor()), part.face};
  std::vector<Pending> before = pending_;
  if (plain) {
    --plain_runs_left_;
  } else if (bounded && part.effort >= kEffortOfLargeRun && is_tiny(settled, problem)) {
    plain_runs_left_ = std::exchange(plain_runs_next_, std::min(2 * plain_runs_next_, kMostPlainRuns));
  } else {
    plain_runs_next_ = 1;
  }
  pending_.erase(chosen);
  postpone(std::move(rest));
  for (const RealSet& other : face.split_off()) pending_.push_back({{scope.integers, other}, guide});
  const Ticks cost = charge == Charge::AtOnce ? 0 : decider.monitor().spent();
  ready_.push_back({std::move(part), cost, *said, std::move(before)});
}

Part Lane::take(const Monitor& monitor) {
  if (ready_.front().cost > 0) monitor.spend(ready_.front().cost);
  for (const std::string& note : ready_.front().notes) monitor.note(note);
  Part part = std::move(ready_.front().part);
  ready_.pop_front();
  return part;
}

void Lane::list_remaining(std::vector<Scope>& scopes) const {
  for (const Pending& pending : ready_.empty() ? pending_ : ready_.front().pending_before)
    scopes.push_back(pending.scope);
}

}  // namespace parapet
