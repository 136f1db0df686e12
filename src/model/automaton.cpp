#include "model/automaton.h"

#include "model/edge_report.h"
#include "model/syntax.h"

namespace parapet {
namespace {

using namespace modelling;

constexpr std::size_t kMostLocations = 50'000'000;

/// Renumbers those ids of a Composition that the automaton hands out, so that callers never see intermediate results.
template <class Id>
class PublicIds {
 public:
  /// The ids that the interface names keep their numbers.
  PublicIds(std::initializer_list<Id> named) {
    for (const Id id : named) publish(id);
  }

  std::size_t size() const { return inner_.size(); }
  Id inner(Id id) const { return inner_[index(id)]; }

  Id publish(Id inner) {
    if (index(inner) >= outer_.size()) outer_.resize(index(inner) + 1);
    std::optional<Id>& outer = outer_[index(inner)];
    if (!outer) {
      outer = id_at<Id>(inner_.size());
      inner_.push_back(inner);
    }
    return *outer;
  }

 private:
  std::vector<std::optional<Id>> outer_;
  std::vector<Id> inner_;
};

/// Reads the labels "init" and "deadlock" as two more variables.
Predicate state_formula(const Expression& formula, const Instance& instance) {
  const std::size_t count = instance.program().variables.size();
  const Expression with_init = replace(formula, Op::IsInitial, make_leaf(Op::StateVariable, Type::Bool, count));
  return {conjuncts(replace(with_init, Op::IsDeadlock, make_leaf(Op::StateVariable, Type::Bool, count + 1))), instance};
}

std::optional<Term> read_deadline(const Instance& instance) {
  const Expression& deadline = instance.problem().query.deadline;
  if (!deadline) return std::nullopt;
  std::optional<Term> term = instance.term(deadline, nullptr);
  if (!term) throw InputError("the deadline is undefined, as after a division by zero", deadline->span);
  return term;
}

std::optional<Threshold> read_threshold(const Instance& instance) {
  const std::optional<Property::Bound>& threshold = instance.problem().property.threshold;
  if (!threshold) return std::nullopt;
  const Quotient bound = instance.function(threshold->value, nullptr);
  return Threshold{*relation_of(threshold->relation), bound.value, bound.defined};
}

}  // namespace

struct Automaton::Data {
  Data(std::shared_ptr<const Problem> problem, const std::vector<std::int64_t>& valuation, Monitor limits)
      : instance(std::move(problem), valuation), monitor(std::move(limits)) {
    if (layout.bad_start()) return;
    for (const Module& module : instance.program().modules)
      invariants.emplace_back(conjuncts(module.invariant), instance);
    for (std::size_t i = 0; i < layout.start().size(); ++i) layout.write(target.data(), i, layout.start()[i]);
    packed.insert(target.data());
    read_new_locations();
  }

  /// Evaluates the invariant and the state formulas in each location that has been found since the last call.
  void read_new_locations() {
    Conditions& algebra = composition.conditions;
    while (locations.size() < packed.size()) {
      layout.unpack(packed[locations.size()], values.data());
      values[values.size() - 2] = locations.empty();
      values[values.size() - 1] = reads_deadlock && composition.moves.find(values.data()).empty();
      ConditionId invariant = ConditionId::True;
      for (Predicate& part : invariants) invariant = algebra.both(invariant, part.at(values.data(), algebra));
      const ConditionId reached = goal.at(values.data(), algebra);
      const ConditionId open = algebra.complement(reached);
      const ConditionId safe = open == ConditionId::False ? open : stay.at(values.data(), algebra);
      locations.push_back({conditions.publish(invariant), conditions.publish(reached),
                           conditions.publish(algebra.both(open, safe)),
                           conditions.publish(algebra.both(open, algebra.complement(safe)))});
      edges.emplace_back();
    }
  }

  void expand(LocationId id) {
    monitor.check();
    source = id;
    layout.unpack(packed[index(id)], values.data());
    new_edges.clear();
    const std::vector<Move>& moves = composition.moves.find(values.data());
    const ModelType type = instance.program().type;
    if (type == ModelType::Dtmc || (type == ModelType::Mdp && moves.empty())) {
      add_edge(ConditionId::True, moves);
    } else {
      for (const Move& move : moves) add_edge(move.guard, {&move, 1});
    }
    read_new_locations();
    edges[index(id)] = edge_arena.keep(new_edges);
  }

  /// Adds the edge that takes each of `moves` with equal probability, or loops if there is none.
  void add_edge(ConditionId guard, std::span<const Move> moves) {
    new_branches.clear();
    Weights& arithmetic = composition.weights;
    const WeightId share = moves.empty() ? WeightId::One : arithmetic.share(moves.size());
    const OutcomeFinder::Visit add_branch = [this, share](const Outcome& outcome) {
      new_branches.push_back({composition.weights.product(share, outcome.weight), target_of(outcome), outcome.resets});
    };
    ValidityId validity = ValidityId::Always;
    for (const Move& move : moves) {
      const ValidityId own = composition.outcomes.find(composition.moves.commands(move), values.data(), add_branch);
      validity = arithmetic.both(validity, own);
    }
    merge_branches();
    if (new_branches.empty()) new_branches.push_back({.target = source});
    for (Branch& branch : new_branches) {
      branch.weight = weights.publish(branch.weight);
      branch.resets = resets.publish(branch.resets);
    }
    new_edges.push_back({conditions.publish(guard), validities.publish(validity), branch_arena.keep(new_branches)});
  }

  LocationId target_of(const Outcome& outcome) {
    if (outcome.fault) return LocationId::Undefined;
    if (packed.size() >= kMostLocations) {
      throw Undecided("the model has over " + std::to_string(kMostLocations) + " locations");
    }
    std::copy_n(packed[index(source)], target.size(), target.begin());
    for (const Write& write : outcome.writes) layout.write(target.data(), write.variable, write.value);
    return id_at<LocationId>(packed.insert(target.data()));
  }

  void merge_branches() {
    if (new_branches.size() < 2) return;
    const auto key = [](const Branch& branch) { return index(branch.target) << 32U | index(branch.resets); };
    std::ranges::sort(new_branches, {}, key);
    std::size_t last = 0;
    for (std::size_t i = 1; i < new_branches.size(); ++i) {
      if (key(new_branches[i]) == key(new_branches[last])) {
        new_branches[last].weight = composition.weights.sum(new_branches[last].weight, new_branches[i].weight);
      } else {
        new_branches[++last] = new_branches[i];
      }
    }
    new_branches.resize(last + 1);
    std::erase_if(new_branches, [&](const Branch& branch) { return composition.weights.is_zero(branch.weight); });
  }

  Instance instance;
  Monitor monitor;
  std::optional<Term> deadline = read_deadline(instance);
  std::optional<Threshold> threshold = read_threshold(instance);
  Layout layout{instance};
  Composition composition{instance, layout, monitor};
  std::vector<Predicate> invariants;
  Predicate stay = state_formula(instance.problem().query.stay, instance);
  Predicate goal = state_formula(instance.problem().query.goal, instance);
  bool reads_deadlock = mentions(instance.problem().query.stay, Op::IsDeadlock) ||
                        mentions(instance.problem().query.goal, Op::IsDeadlock);

  PublicIds<ConditionId> conditions{ConditionId::False, ConditionId::True};
  PublicIds<WeightId> weights{WeightId::One};
  PublicIds<ResetsId> resets{ResetsId::None};
  PublicIds<ValidityId> validities{ValidityId::Always};

  TupleTable packed{layout.width()};
  std::vector<Location> locations;
  std::vector<std::span<const Edge>> edges;  ///< With a null pointer until they are computed.
  Arena<Edge> edge_arena;
  Arena<Branch> branch_arena;

  // The location at hand.
  LocationId source = LocationId::Initial;
  std::vector<std::int64_t> values = std::vector<std::int64_t>(instance.program().variables.size() + 2);
  std::vector<std::uint64_t> target = std::vector<std::uint64_t>(layout.width());
  std::vector<Edge> new_edges;
  std::vector<Branch> new_branches;
};

Automaton::Automaton(std::shared_ptr<const Problem> problem, const std::vector<std::int64_t>& valuation,
                     Monitor monitor)
    : data_(std::make_unique<Data>(std::move(problem), valuation, std::move(monitor))) {}
Automaton::Automaton(Automaton&&) noexcept = default;
Automaton::~Automaton() = default;

const Problem& Automaton::problem() const { return data_->instance.problem(); }
const std::optional<std::string>& Automaton::bad_start() const { return data_->layout.bad_start(); }
std::size_t Automaton::clock_count() const { return problem().program.clocks.size(); }
const std::optional<Term>& Automaton::deadline() const { return data_->deadline; }
const std::optional<Threshold>& Automaton::threshold() const { return data_->threshold; }

std::size_t Automaton::location_count() const { return data_->locations.size(); }
Location Automaton::location(LocationId id) const { return data_->locations[index(id)]; }

std::span<const Edge> Automaton::edges(LocationId id) {
  ensure(index(id) < data_->edges.size(), "edges are asked of a location that has been found");
  if (known_edges(id).data() == nullptr) data_->expand(id);
  return known_edges(id);
}

std::span<const Edge> Automaton::known_edges(LocationId id) const { return data_->edges[index(id)]; }

const Condition& Automaton::condition(ConditionId id) const {
  return data_->composition.conditions[data_->conditions.inner(id)];
}
const std::vector<Reset>& Automaton::resets(ResetsId id) const {
  return data_->composition.resets[data_->resets.inner(id)];
}
const RationalFunction& Automaton::weight(WeightId id) const {
  return data_->composition.weights[data_->weights.inner(id)];
}
const Formula& Automaton::validity(ValidityId id) const {
  return data_->composition.weights[data_->validities.inner(id)];
}
std::size_t Automaton::condition_count() const { return data_->conditions.size(); }
std::size_t Automaton::weight_count() const { return data_->weights.size(); }
std::size_t Automaton::validity_count() const { return data_->validities.size(); }

std::vector<std::int64_t> Automaton::values(LocationId id) const {
  std::vector<std::int64_t> result(problem().program.variables.size());
  data_->layout.unpack(data_->packed[index(id)], result.data());
  return result;
}

std::string Automaton::describe(LocationId id) const { return data_->instance.describe(values(id).data()); }

std::string Automaton::describe(LocationId id, std::size_t edge) const {
  return EdgeReport(data_->instance, data_->layout, values(id), edge).commands();
}

std::string Automaton::describe_undefined(LocationId id, std::size_t edge, std::size_t /*branch*/) const {
  // All outcomes without a target are merged into one branch.
  return EdgeReport(data_->instance, data_->layout, values(id), edge).undefined();
}

std::string Automaton::describe_invalid(LocationId id, std::size_t edge, const RealPoint& point) const {
  return EdgeReport(data_->instance, data_->layout, values(id), edge).invalid(point);
}

}  // namespace parapet
