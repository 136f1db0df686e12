#include "abstraction/box_bounds.h"

#include <algorithm>
#include <list>

#include "abstraction/engines.h"
#include "abstraction/finite/untimed.h"
#include "abstraction/timed/divergence.h"
#include "abstraction/traps.h"
#include "support/tuning.h"

namespace parapet {
namespace {

/// The engines of one clock valuation, on one face. There are none if that is ill-formed.
struct Instance {
  Instance(Automaton& automaton, const IntegerPoint& integers, const RealSet& set, EngineKind engine, Faces faces,
           const Decider& decider)
      : guide(integers), space(automaton, guide), face(set, automaton, decider, faces) {
    const Monitor& monitor = decider.monitor();
    if (automaton.problem().program.type == ModelType::Pta) {
      timed::Graph graph = timed::build_graph(space, face, monitor);
      if (graph.places[timed::kStartPlace].hull.is_empty()) return;
      // Under a deadline both engines iterate to the least solution, which is right whichever branches vanish.
      if (space.deadline() == nullptr) timed::split_at_traps(graph, face);
      engines = timed_engines(std::move(graph), space, face, engine, monitor);
      return;
    }
    const auto explored = finite::explore_untimed(automaton, face, monitor);
    if (const auto* graph = std::get_if<finite::StateGraph>(&explored)) {
      if (!graph->deadline) split_at_traps(*graph, automaton.problem(), face);
      engines = untimed_engines(*graph, automaton.problem(), face, monitor);
    }
  }

  Guide guide;
  timed::ClockSpace space;
  Face face;
  std::vector<EngineEntry> engines;
};

}  // namespace

struct BoxBounds::Data {
  /// A hull may take in commands that no run enables, and their weights may split the face again.
  struct Instances {
    IntegerPoint integers;
    std::shared_ptr<Automaton> automaton;
    std::list<Instance> by_face;
    bool has_too_many_faces = false;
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
      const Instance& instance =
          made.by_face.emplace_back(*made.automaton, integers, open.back(), engine, faces, decider);
      open.pop_back();
      open.insert(open.end(), instance.face.split_off().begin(), instance.face.split_off().end());
      made.has_too_many_faces = made.by_face.size() + open.size() > tuning::kMostFacesOfEngine;
      if (made.has_too_many_faces) break;
    }
    recent.resize(std::min(
        {recent.size(), tuning::kValuationsKept, tuning::kLocationsKept / (made.automaton->location_count() + 1)}));
    return recent.emplace_front(std::move(made));
  }

  Automata& automata;
  RealSet face;
  EngineKind engine;
  Faces faces;
  std::list<Instances> recent;
};

BoxBounds::BoxBounds(Automata& automata, RealSet face, EngineKind engine, Faces faces)
    : data_(std::make_unique<Data>(Data{automata, std::move(face), engine, faces})) {}

BoxBounds::~BoxBounds() = default;

std::optional<Rational> BoxBounds::bound(const IntegerPoint& integers, const Box& box, Side side,
                                         const Decider& decider, const std::optional<Rational>& enough) {
  Rational result = side == Side::Upper ? 0 : 1;
  // What is kept for later is charged to nobody, so that the ticks of a call do not depend on earlier ones.
  const Data::Instances& instances = data_->at(integers, decider.under(decider.monitor().on_own_account()));
  if (instances.has_too_many_faces) return std::nullopt;
  for (const Instance& instance : instances.by_face) {
    Box shared = box;
    bool meets = !instance.engines.empty();
    for (std::size_t i = 0; i < shared.size(); ++i) {
      const Interval& range = instance.face.set().box[i];
      shared[i] = {std::max(box[i].lower, range.lower), std::min(box[i].upper, range.upper)};
      meets = meets && shared[i].lower <= shared[i].upper;
    }
    if (!meets) continue;
    const auto value = bound_by_engines(instance.engines, shared, side, enough, decider.monitor());
    if (!value) return std::nullopt;
    result = side == Side::Upper ? std::max(result, *value) : std::min(result, *value);
  }
  return result;
}

// The first face has the generic valuations, which is good enough for a guess.
std::optional<Tangent> BoxBounds::tangent(const IntegerPoint& integers, const FloatPoint& point,
                                          const Decider& decider) {
  const std::list<Instance>& all = data_->at(integers, decider.under(decider.monitor().on_own_account())).by_face;
  if (all.empty() || all.front().engines.empty()) return std::nullopt;
  const Preparation::Status preferred = all.front().engines.front().preparation->after(1, decider.monitor());
  const auto* evaluator = std::get_if<std::shared_ptr<Evaluator>>(&preferred);
  return evaluator != nullptr ? (*evaluator)->tangent(all.front().face, point, decider.monitor()) : std::nullopt;
}

}  // namespace parapet
