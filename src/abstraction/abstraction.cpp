#include "abstraction/abstraction.h"

#include <algorithm>

#include "abstraction/run.h"
#include "pmdp/reduce.h"
#include "pmdp/solve.h"

namespace parapet {
namespace {

constexpr std::size_t kAutomataKept = 4;

bool is_structural(const Problem& problem, Variable variable) {
  return problem.integers[variable].kind == IntegerParameter::Kind::Structural;
}

Integer size_of(const IntegerPoint& point) {
  Integer size = 0;
  for (const std::int64_t coordinate : point) size += abs(Integer(coordinate));
  return size;
}

Part run_engine(const RunInput& input) {
  if (input.automaton.bad_start()) {
    return {{}, {input.valuations}, make_fault({}, input.automaton, input.guide, input.face)};
  }
  if (input.automaton.problem().program.type != ModelType::Pta) {
    if (input.options.engine == EngineKind::Digital) throw InputError("digital clocks apply only to a pta");
    return run_untimed(input);
  }
  // Digital clocks cannot count to infinity, and decide well-formedness on zones anyway.
  const bool digital = input.options.engine == EngineKind::Digital && input.options.infinite.empty() &&
                       input.options.product != AbstractionOptions::Product::WellFormedness;
  return digital ? run_digital(input) : run_backwards(input);
}

}  // namespace

std::shared_ptr<Automaton> Automata::at(const IntegerPoint& valuation) {
  IntegerPoint key = valuation;
  for (Variable i = 0; i < key.size(); ++i) key[i] = is_structural(*problem_, i) ? key[i] : 0;
  for (const auto& [known, automaton] : recent_) {
    if (known == key) return automaton;
  }
  if (recent_.size() == kAutomataKept) recent_.erase(recent_.begin());
  recent_.emplace_back(key, std::make_shared<Automaton>(problem_, key, monitor_));
  return recent_.back().second;
}

Abstraction::Abstraction(Automata& automata, const Scope& scope, AbstractionOptions options)
    : automata_(automata), options_(std::move(options)) {
  postpone(scope);
}

void Abstraction::postpone(Scope scope) {
  if (auto simplest = scope.integers.simplest()) pending_.push_back({std::move(scope), std::move(*simplest)});
}

std::optional<Part> Abstraction::next(const Decider& decider) {
  decider.monitor().check();
  if (!checked_for_emptiness_ && !pending_.empty() && decider.is_empty(pending_.front().scope.reals)) pending_.clear();
  checked_for_emptiness_ = true;
  if (pending_.empty()) return std::nullopt;

  const auto chosen = std::min_element(pending_.begin(), pending_.end(), [](const Pending& a, const Pending& b) {
    return size_of(a.simplest) < size_of(b.simplest);
  });
  const auto [scope, guide] = *chosen;
  IntegerSet valuations = scope.integers;
  for (Variable i = 0; i < guide.size(); ++i) {
    if (is_structural(automata_.problem(), i)) valuations = valuations.slice(i, guide[i]);
  }
  const std::shared_ptr<Automaton> automaton = automata_.at(guide);
  Face face(scope.reals, *automaton, decider);
  Part part = run_engine({*automaton, valuations, guide, face, options_});
  part.face = face.set();
  if (!automaton->bad_start()) part.threshold = automaton->threshold();

  IntegerSet settled = IntegerSet::none(guide.size());
  for (const IntegerSet& valuations_of_class : part.classes) settled = settled | valuations_of_class;
  ensure(settled.contains(guide), "a run settles its guide");
  const IntegerSet rest = scope.integers - settled;
  pending_.erase(chosen);
  postpone({rest, part.face});
  for (const RealSet& other : face.split_off()) pending_.push_back({{scope.integers, other}, guide});
  return part;
}

std::vector<Scope> Abstraction::remaining() const {
  std::vector<Scope> scopes;
  scopes.reserve(pending_.size());
  for (const Pending& pending : pending_) scopes.push_back(pending.scope);
  return scopes;
}

Part part_of_system(const RunInput& input, std::vector<IntegerSet> classes, System system) {
  const Monitor& monitor = input.monitor();
  const Stopwatch watch;
  const std::size_t states = system.pmdp.state_count();
  const std::vector<RationalFunction>& functions = system.pmdp.functions();
  Part part{.classes = std::move(classes)};
  if (input.options.product == AbstractionOptions::Product::Equations) {
    part.content = System{make_contracting(system.pmdp, monitor), system.complemented};
  } else if (std::any_of(functions.begin(), functions.end(), [](const auto& weight) { return !weight.constant(); })) {
    part.content = System{reduce(system.pmdp, monitor), system.complemented};
  } else {
    const Optimal optimal = solve(system.pmdp, {}, monitor);
    Numbers numbers;
    for (const StateId root : system.pmdp.roots()) {
      const Rational& value = optimal.values[index(root)];
      numbers.emplace_back(system.complemented ? 1 - value : value);
    }
    part.content = std::move(numbers);
  }
  const System* reduced = std::get_if<System>(&part.content);
  const std::string fate = reduced != nullptr ? "reduced to " + std::to_string(reduced->pmdp.state_count()) : "solved";
  log_stage(monitor, "pMDP", std::to_string(states) + " states, " + fate, watch);
  return part;
}

void log_stage(const Monitor& monitor, const char* stage, const std::string& size, const Stopwatch& watch) {
  if (!monitor.verbose()) return;
  const auto tenths = static_cast<long>(watch.seconds() * 1e4);
  monitor.log(stage + (": " + size) + ", " + std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + " ms");
}

std::variant<Rational, Fault> probability_at(Automata& automata, const IntegerPoint& integers, const Point& reals,
                                             EngineKind engine, const Monitor& monitor) {
  Abstraction abstraction(automata, {IntegerSet::only(integers), only_point(reals)}, {.engine = engine});
  Part part = abstraction.next({make_solver(Backend::Z3), monitor}).value();
  if (Fault* fault = std::get_if<Fault>(&part.content)) return std::move(*fault);
  return std::get<Numbers>(part.content).front();
}

}  // namespace parapet
