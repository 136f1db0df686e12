#include "abstraction/abstraction.h"

#include <algorithm>

#include "abstraction/face.h"
#include "abstraction/lane.h"
#include "regions/shape.h"
#include "regions/signs.h"
#include "support/parallel.h"

namespace parapet {
namespace {

constexpr std::size_t kAutomataKept = 4;

/// A bounded scope that needs more parts than this is divided into lanes.
constexpr std::size_t kPartsBeforeDividing = 8;
constexpr std::int64_t kSlabs = 8;
constexpr std::size_t kMostPartsAhead = 256;
constexpr double kSecondsWorthThreads = 0.002;
constexpr double kSecondsAhead = 0.2;

/// `set`, cut across the parameter that has the most values. That of a deadline is not cut, as one run covers it.
std::vector<IntegerSet> slabs_of(const IntegerSet& set, const Problem& problem) {
  Variable widest = 0;
  std::int64_t width = 0;
  for (Variable i = 0; i < set.dimension(); ++i) {
    const IntegerRange range = set.range(i);
    if (is_cheap_to_vary(problem.integers[i]) || *range.upper / 2 - *range.lower / 2 <= width / 2) continue;
    widest = i;
    if (__builtin_sub_overflow(*range.upper, *range.lower, &width)) return {set};
  }
  if (width < kSlabs) return {set};
  std::vector<IntegerSet> slabs;
  const std::int64_t step = width / kSlabs + 1;
  for (IntegerSet rest = set; !rest.is_empty(); rest = rest - slabs.back()) {
    const IntegerRange range = rest.range(widest);
    slabs.push_back(rest.where(widest, {range.lower, *range.lower + std::min(step - 1, *range.upper - *range.lower)}));
  }
  return slabs;
}

/// Whether a polynomial in the free parameters may vanish all over the face, as `1-p-q` does where `p+q=1`.
bool may_be_thin(const RealSet& face, const Monitor& monitor) {
  return std::ranges::any_of(regions::atoms_of(regions::settled(face.condition, face.box, monitor)),
                             [](const Formula& atom) { return regions::is_weak(atom.relation()); });
}

}  // namespace

std::shared_ptr<Automaton> Automata::at(const IntegerPoint& valuation) {
  IntegerPoint key = valuation;
  for (Variable i = 0; i < key.size(); ++i) key[i] = is_structural(problem_->integers[i]) ? key[i] : 0;
  for (const auto& [known, automaton] : recent_) {
    if (known == key) return automaton;
  }
  if (recent_.size() == kAutomataKept) recent_.erase(recent_.begin());
  recent_.emplace_back(key, std::make_shared<Automaton>(problem_, key, monitor_));
  return recent_.back().second;
}

Abstraction::Abstraction(Automata& automata, const Scope& scope, AbstractionOptions options)
    : automata_(automata), options_(std::move(options)), lanes_{std::make_shared<Lane>(scope)} {}

std::optional<Part> Abstraction::next(const Decider& decider) {
  decider.monitor().check();
  for (const Scope& scope : checked_for_emptiness_ ? std::vector<Scope>() : remaining()) {
    if (decider.is_empty(scope.reals)) lanes_.clear();
  }
  checked_for_emptiness_ = true;
  while (!lanes_.empty() && lanes_.front()->is_used_up()) lanes_.erase(lanes_.begin());
  if (lanes_.empty()) return std::nullopt;
  Lane& lane = *lanes_.front();
  if (lane.ready_count() == 0 && is_worth_threads_) work_ahead(decider);
  if (lane.ready_count() == 0) {
    const Stopwatch watch;
    lane.advance(automata_, options_, decider);
    is_worth_threads_ |= watch.seconds() >= kSecondsWorthThreads;
  }
  Part part = lane.take();
  if (++parts_given_ == kPartsBeforeDividing) divide();
  return part;
}

void Abstraction::divide() {
  const std::vector<Scope> scopes = remaining();
  if (!std::all_of(scopes.begin(), scopes.end(), [](const Scope& scope) { return scope.integers.is_bounded(); }))
    return;
  lanes_.clear();
  for (const Scope& scope : scopes) {
    for (IntegerSet& slab : slabs_of(scope.integers, automata_.problem())) {
      lanes_.push_back(std::make_shared<Lane>(Scope{std::move(slab), scope.reals}));
    }
  }
  std::stable_sort(lanes_.begin(), lanes_.end(), [](const auto& a, const auto& b) { return a->size() < b->size(); });
}

void Abstraction::work_ahead(const Decider& decider) {
  const std::size_t threads = std::min<std::size_t>(decider.monitor().threads(), lanes_.size());
  if (threads < 2) return;
  while (other_automata_.size() + 1 < threads)
    other_automata_.push_back(std::make_shared<Automata>(automata_.forked()));
  const Decider limited = decider.under(decider.monitor().with_threads(1));
  const Stopwatch batch;
  parallel_for(decider.monitor(), lanes_.size(), [&](std::size_t item, unsigned worker) {
    Lane& lane = *lanes_[item];
    try {
      while (lane.can_advance() && lane.ready_count() < kMostPartsAhead && batch.seconds() < kSecondsAhead) {
        lane.advance(worker == 0 ? automata_ : *other_automata_[worker - 1], options_, limited);
      }
    } catch (const std::exception&) {
      // It will happen again in this lane's turn, if that comes, and is reported then.
      decider.monitor().log("a part is put off");
    }
  });
}

std::vector<Scope> Abstraction::remaining() const {
  std::vector<Scope> scopes;
  for (const auto& lane : lanes_) lane->list_remaining(scopes);
  return scopes;
}

std::variant<Interval, Fault> bounds_at(Automata& automata, const IntegerPoint& integers, const Point& reals,
                                        const AbstractionOptions& options, const Monitor& monitor) {
  Abstraction abstraction(automata, {IntegerSet::only(integers), only_point(reals)}, options);
  Part part = abstraction.next({make_solver(Backend::Z3), monitor}).value();
  if (Fault* fault = std::get_if<Fault>(&part.content)) return std::move(*fault);
  return std::get<Numbers>(part.content).front();
}

std::variant<Rational, Fault> probability_at(Automata& automata, const IntegerPoint& integers, const Point& reals,
                                             EngineKind engine, const Monitor& monitor) {
  std::variant<Interval, Fault> bounds = bounds_at(automata, integers, reals, {.engine = engine}, monitor);
  if (Fault* fault = std::get_if<Fault>(&bounds)) return std::move(*fault);
  return std::get<Interval>(bounds).lower;
}

}  // namespace parapet
