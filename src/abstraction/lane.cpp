#include "abstraction/lane.h"

#include <algorithm>

#include "regions/set_operations.h"

namespace parapet {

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
  IntegerSet valuations = scope.integers;
  for (Variable i = 0; i < guide.size(); ++i) {
    if (is_structural(problem.integers[i])) valuations = valuations.slice(i, guide[i]);
  }
  ClockMethods methods = methods_;
  auto [part, other_faces] = methods.settle_some({automata, valuations, scope.reals, guide, options, decider});
  Scope rest{scope.integers.without(part.settled, decider.monitor()), part.face};
  std::vector<Pending> before = pending_;
  methods_ = std::move(methods);
  pending_.erase(chosen);
  postpone(std::move(rest));
  for (const RealSet& other : other_faces) pending_.push_back({{scope.integers, other}, guide});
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
