#include "abstraction/box_bounds.h"

#include <algorithm>
#include <list>
#include <map>

#include "abstraction/timed/lifted_search.h"

namespace parapet {
namespace {

constexpr std::size_t kInstancesKept = 64;

/// The zones of one clock valuation, on one face.
struct Instance {
  Instance(Automaton& automaton, const IntegerPoint& integers, const RealSet& set, const Decider& decider)
      : guide(integers),
        space(automaton, guide),
        face(set, automaton, decider),
        objective(timed::make_objective(timed::build_graph(space, face, decider.monitor()), space,
                                        timed::deadline_bound(space), decider.monitor())),
        weights(objective.graph, face) {}

  Guide guide;
  timed::ClockSpace space;
  Face face;
  timed::Objective objective;
  timed::MoveWeights weights;
};

}  // namespace

struct BoxBounds::Data {
  /// A hull may take in commands that no run enables, and their weights may split the face again.
  struct Instances {
    IntegerPoint integers;
    std::shared_ptr<Automaton> automaton;
    std::list<Instance> by_face;
  };

  const Instances& at(const IntegerPoint& integers, const Decider& decider) {
    const auto known =
        std::find_if(recent.begin(), recent.end(), [&](const auto& r) { return r.integers == integers; });
    if (known != recent.end()) {
      recent.splice(recent.begin(), recent, known);
      return recent.front();
    }
    Instances made{integers, automata.at(integers)};
    for (std::vector<RealSet> open{face}; !open.empty() && !made.automaton->bad_start();) {
      const Instance& instance = made.by_face.emplace_back(*made.automaton, integers, open.back(), decider);
      open.pop_back();
      open.insert(open.end(), instance.face.split_off().begin(), instance.face.split_off().end());
    }
    if (recent.size() == kInstancesKept) recent.pop_back();
    return recent.emplace_front(std::move(made));
  }

  Automata& automata;
  RealSet face;
  std::list<Instances> recent;
  std::size_t node_count = 0;
};

BoxBounds::BoxBounds(Automata& automata, RealSet face, EngineKind /*engine*/)
    : data_(std::make_unique<Data>(Data{automata, std::move(face)})) {}

BoxBounds::~BoxBounds() = default;

std::size_t BoxBounds::last_node_count() const { return data_->node_count; }

std::optional<Rational> BoxBounds::bound(const IntegerPoint& integers, const Box& box, Side side,
                                         const Decider& decider, const std::optional<Rational>& /*enough*/) {
  data_->node_count = 0;
  Rational result = side == Side::Upper ? 0 : 1;
  for (const Instance& instance : data_->at(integers, decider).by_face) {
    Box shared = box;
    bool meets = true;
    for (std::size_t i = 0; i < shared.size(); ++i) {
      const Interval& range = instance.face.set().box[i];
      shared[i] = {std::max(box[i].lower, range.lower), std::min(box[i].upper, range.upper)};
      meets = meets && shared[i].lower <= shared[i].upper;
    }
    if (!meets) continue;
    const bool complemented = instance.objective.complemented;
    const Side inner = (side == Side::Upper) != complemented ? Side::Upper : Side::Lower;
    const std::optional<timed::LiftedBound> found =
        timed::lifted_bound(instance.objective, instance.weights, shared, inner, decider.monitor());
    if (!found) return std::nullopt;
    data_->node_count += found->node_count;
    const Rational value = complemented ? Rational(1 - found->value) : found->value;
    result = side == Side::Upper ? std::max(result, value) : std::min(result, value);
  }
  return result;
}

}  // namespace parapet
