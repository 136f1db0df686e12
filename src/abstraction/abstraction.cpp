#include "abstraction/abstraction.h"

#include <algorithm>
#include <atomic>

#include "abstraction/face.h"
#include "abstraction/lane.h"
#include "nra/formulas.h"
#include "nra/signs.h"
#include "support/parallel.h"
#include "support/tuning.h"

namespace parapet {
namespace {

/// `set`, cut across the parameter that has the most values. That of a deadline is not cut, as one run covers it.
std::vector<IntegerSet> slabs_of(const IntegerSet& set, const Problem& problem, const ClockMethods& methods) {
  Variable widest = 0;
  std::int64_t width = 0;
  for (Variable i = 0; i < set.dimension(); ++i) {
    const IntegerRange range = set.range(i);
    if (methods.has_needed_only_polyhedra() && !is_structural(problem.integers[i])) continue;
    if (is_cheap_to_vary(problem.integers[i]) || *range.upper / 2 - *range.lower / 2 <= width / 2) continue;
    widest = i;
    if (__builtin_sub_overflow(*range.upper, *range.lower, &width)) return {set};
  }
  if (width < tuning::kSlabs) return {set};
  std::vector<IntegerSet> slabs;
  const std::int64_t step = width / tuning::kSlabs + 1;
  for (IntegerSet rest = set; !rest.is_empty(); rest = rest - slabs.back()) {
    const IntegerRange range = rest.range(widest);
    slabs.push_back(rest.where(widest, {range.lower, *range.lower + std::min(step - 1, *range.upper - *range.lower)}));
  }
  return slabs;
}

/// Whether a polynomial in the free parameters may vanish all over the face, as `1-p-q` does where `p+q=1`.
bool may_be_thin(const RealSet& face, const Monitor& monitor) {
  return std::ranges::any_of(nra::atoms_of(nra::settled(face.condition, face.box, monitor)),
                             [](const Formula& atom) { return nra::is_weak(atom.relation()); });
}

}  // namespace

std::shared_ptr<Automaton> Automata::at(const IntegerPoint& valuation) {
  IntegerPoint key = valuation;
  for (Variable i = 0; i < key.size(); ++i) key[i] = shapes_automaton(problem_->integers[i]) ? key[i] : 0;
  for (const auto& [known, automaton] : recent_) {
    if (known == key) return automaton;
  }
  if (recent_.size() == tuning::kAutomataKept) recent_.erase(recent_.begin());
  // Which call has to compose what depends on the threads, so that work is charged to none.
  recent_.emplace_back(key, std::make_shared<Automaton>(problem_, key, monitor_.on_own_account()));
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
  const Monitor& monitor = decider.monitor();
  const Ticks before = monitor.spent();
  if (!is_divided_) {
    lane.advance(automata_, options_, decider, Lane::Charge::AtOnce);
  } else if (lane.ready_count() == 0) {
    build(decider);
  }
  Part part = lane.take(monitor);
  greatest_cost_ = std::max(greatest_cost_, monitor.spent() - before);
  // Lanes would cut the boxes apart.
  if (!lane.methods().goes_by_boxes() && ++parts_given_ == tuning::kPartsBeforeDividing) divide();
  return part;
}

void Abstraction::divide() {
  const std::vector<Scope> scopes = remaining();
  if (!std::all_of(scopes.begin(), scopes.end(), [](const Scope& scope) { return scope.integers.is_bounded(); }))
    return;
  is_divided_ = true;
  const ClockMethods methods = lanes_.front()->methods();
  lanes_.clear();
  for (const Scope& scope : scopes) {
    for (IntegerSet& slab : slabs_of(scope.integers, automata_.problem(), methods)) {
      lanes_.push_back(std::make_shared<Lane>(Scope{std::move(slab), scope.reals}, methods));
    }
  }
  std::stable_sort(lanes_.begin(), lanes_.end(), [](const auto& a, const auto& b) { return a->size() < b->size(); });
}

// Each part is built on an account of its own, and charged when it is taken. So the caller sees the same parts at the
// same counts of ticks, however many of them other threads have built ahead.
void Abstraction::build(const Decider& decider) {
  const Monitor& monitor = decider.monitor();
  const bool is_worth_threads = greatest_cost_ >= tuning::kWorkOfPartWorthThreads;
  const std::size_t threads = is_worth_threads ? std::min<std::size_t>(monitor.threads(), lanes_.size()) : 1;
  while (other_automata_.size() + 1 < threads)
    other_automata_.push_back(std::make_shared<Automata>(automata_.forked()));
  std::atomic<Ticks> batch = 0;
  const auto advance = [&](Lane& lane, unsigned worker, const Monitor& own) {
    lane.advance(worker == 0 ? automata_ : *other_automata_[worker - 1], options_, decider.under(own.with_threads(1)),
                 Lane::Charge::WhenTaken);
    batch += own.spent();
  };
  const Ticks left = monitor.ticks_left();
  const Monitor wanted = monitor.on_own_account().slice(left);
  const Ticks most_ahead = std::min(left, tuning::kMostGrowthAhead * greatest_cost_ + tuning::kWorkAhead);
  const auto work = [&](std::size_t item, unsigned worker) {
    Lane& lane = *lanes_[item];
    if (item == 0) advance(lane, worker, wanted);
    try {
      while (threads > 1 && lane.can_advance() && lane.ready_count() < tuning::kMostPartsAhead &&
             batch < threads * tuning::kWorkAhead)
        advance(lane, worker, monitor.on_own_account().slice(most_ahead));
    } catch (const std::exception&) {
      // It will happen again in this lane's turn, if that comes, and is reported then.
      batch += threads * tuning::kWorkAhead;
      monitor.log("a part is put off");
    }
  };
  try {
    parallel_for(monitor, threads > 1 ? lanes_.size() : 1, work);
  } catch (const Undecided&) {
    monitor.spend(wanted.spent());
    throw;
  }
}

std::vector<Scope> Abstraction::remaining() const {
  std::vector<Scope> scopes;
  for (const auto& lane : lanes_) lane->list_remaining(scopes);
  return scopes;
}

std::variant<Interval, Fault, Infinite> bounds_at(Automata& automata, const IntegerPoint& integers, const Point& reals,
                                                  const AbstractionOptions& options, const Monitor& monitor) {
  Abstraction abstraction(automata, {IntegerSet::only(integers), only_point(reals)}, options);
  Part part = abstraction.next({make_solver(Backend::Z3), monitor}).value();
  if (Fault* fault = std::get_if<Fault>(&part.content)) return std::move(*fault);
  if (std::holds_alternative<Infinite>(part.content)) return Infinite{};
  return std::get<Numbers>(part.content).front();
}

std::variant<Rational, Fault> probability_at(Automata& automata, const IntegerPoint& integers, const Point& reals,
                                             EngineKind engine, const Monitor& monitor) {
  auto bounds = bounds_at(automata, integers, reals, {.engine = engine}, monitor);
  if (Fault* fault = std::get_if<Fault>(&bounds)) return std::move(*fault);
  return std::get<Interval>(bounds).lower;
}

}  // namespace parapet
