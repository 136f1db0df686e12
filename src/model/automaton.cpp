#include "model/automaton.h"

#include <set>

#include "model/edge_report.h"
#include "model/rewards.h"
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

std::optional<Threshold> read_threshold(const Instance& instance, const std::optional<Property::Bound>& threshold) {
  if (!threshold) return std::nullopt;
  const Quotient bound = instance.function(threshold->value, nullptr);
  return Threshold{*relation_of(threshold->relation), bound.value, bound.defined};
}

}  // namespace

struct Automaton::Data {
  Data(std::shared_ptr<const Problem> problem, const std::vector<std::int64_t>& valuation, Monitor limits,
       Roundings roundings)
      : instance(std::move(problem), valuation, roundings), monitor(std::move(limits)) {
    if (bad_start) return;
    for (const Module& module : instance.program().modules)
      invariants.emplace_back(conjuncts(module.invariant), instance);
    if (query.expectation)
      expected.emplace(instance, query.expectation->reward, composition.weights, composition.conditions);
    for (const Tally& tally : query.tallies) {
      Counter& counter = counters.emplace_back(Counter{Sums(tally, instance, composition.weights)});
      if (tally.reward) counter.reward.emplace(instance, *tally.reward, composition.weights, composition.conditions);
    }
    if (filter) selected.emplace(state_formula(filter, instance));
    add_initial_locations();
    read_new_locations();
  }

  void add_initial_locations() {
    if (!filter) start_counters();
    const auto add = [&](const std::vector<std::int64_t>& start) {
      for (std::size_t i = 0; i < start.size(); ++i) layout.write(target.data(), i, start[i]);
      if (reads(Op::IsInitial)) initial_words.emplace(target.data(), target.data() + layout.width());
      insert(target.data());
      return true;
    };
    if (instance.program().initial_condition) {
      for_each_initial_state(instance.program(), instance.parameters(), monitor, add);
    } else {
      add(layout.start());
    }
    initial_count = packed.size();
    if (initial_count == 0) bad_start = "no state satisfies the condition on the initial state";
  }

  void start_counters() {
    for (std::size_t i = 0; i < counters.size(); ++i) target[layout.width() + i] = counters[i].sums.start();
  }

  bool reads(Op label) const {
    return mentions(query.stay, label) || mentions(query.goal, label) || (filter && mentions(filter, label));
  }

  /// Sets `values` to those of a location, with the labels "init" and "deadlock".
  void unpack_with_labels(const std::uint64_t* words) {
    layout.unpack(words, values.data());
    values[values.size() - 2] = !initial_words.empty() && initial_words.contains({words, words + layout.width()});
    values[values.size() - 1] = reads_deadlock && composition.moves.find(values.data()).empty();
  }

  /// Evaluates the invariant and the state formulas in each location that has been found since the last call.
  void read_new_locations() {
    Conditions& algebra = composition.conditions;
    while (locations.size() < packed.size()) {
      const std::uint64_t* words = packed[locations.size()];
      unpack_with_labels(words);
      bool in_bounds = true;
      bool exceeded = false;
      for (std::size_t i = 0; i < counters.size(); ++i) {
        in_bounds = in_bounds && counters[i].sums.meets_bounds(words[layout.width() + i]);
        exceeded = exceeded || Sums::is_exceeded(words[layout.width() + i]);
      }
      ConditionId invariant = ConditionId::True;
      for (Predicate& part : invariants) invariant = algebra.both(invariant, part.at(values.data(), algebra));
      const ConditionId reached = in_bounds ? goal.at(values.data(), algebra) : ConditionId::False;
      const ConditionId open = algebra.complement(reached);
      const ConditionId safe =
          open == ConditionId::False || exceeded ? ConditionId::False : stay.at(values.data(), algebra);
      locations.push_back({conditions.publish(invariant), conditions.publish(reached),
                           conditions.publish(algebra.both(open, safe)),
                           conditions.publish(algebra.both(open, algebra.complement(safe)))});
    }
  }

  /// Sets `new_edges`, and with an expectation `new_rewards`.
  void expand(LocationId id) {
    monitor.check();
    source = id;
    layout.unpack(packed[index(id)], values.data());
    drafts.clear();
    new_branches.clear();
    new_targets.clear();
    const std::vector<Move>& moves = composition.moves.find(values.data());
    const ModelType type = instance.program().type;
    if (type == ModelType::Dtmc || (type == ModelType::Mdp && moves.empty())) {
      add_edge(ConditionId::True, moves);
    } else {
      for (const Move& move : moves) add_edge(move.guard, {&move, 1});
    }
    finish_edges();
    read_new_locations();
  }

  void expand_and_keep(LocationId id) {
    expand(id);
    for (Edge& edge : new_edges) edge.branches = branch_arena.keep(edge.branches);
    edges.resize(locations.size());
    edges[index(id)] = edge_arena.keep(new_edges);
    if (!expected) return;
    rewards.resize(locations.size());
    rewards[index(id)] = reward_arena.keep(new_rewards).data();
  }

  /// Drafts the edge that takes each of `moves` with equal probability, or loops if there is none.
  void add_edge(ConditionId guard, std::span<const Move> moves) {
    Weights& arithmetic = composition.weights;
    const WeightId share = moves.empty() ? WeightId::One : arithmetic.share(moves.size());
    const OutcomeFinder::Visit add_branch = [this, share](const Outcome& outcome) {
      const WeightId weight = composition.weights.product(share, outcome.weight);
      if (expected && query.expectation->kind != Expectation::Kind::LastState) pay(step_reward(*expected), weight);
      new_branches.push_back({weight, target_of(outcome, weight), outcome.resets});
    };
    paid = {arithmetic.zero()};
    if (expected && pays_for_location()) pay(expected->of_state(values.data()), WeightId::One);
    const std::size_t first_branch = new_branches.size();
    ValidityId validity = ValidityId::Always;
    for (const Move& move : moves) {
      firing = &move;
      const ValidityId own = composition.outcomes.find(composition.moves.commands(move), values.data(), add_branch);
      validity = arithmetic.both(validity, own);
    }
    firing = nullptr;
    if (new_branches.size() == first_branch) new_branches.push_back({.target = target_of({}, WeightId::One)});
    drafts.push_back({guard, arithmetic.both(validity, paid.validity), paid.amount, new_branches.size()});
  }

  /// Looks the targets up. That waits until all are known, so that their parts of the table are fetched side by side.
  void finish_edges() {
    new_edges.clear();
    new_rewards.clear();
    const std::uint64_t* words = new_targets.data();
    std::size_t first = 0;
    for (const auto& [guard, validity, reward, end] : drafts) {
      std::span<Branch> branches = std::span(new_branches).subspan(first, end - first);
      first = end;
      for (Branch& branch : branches) {
        if (branch.target == LocationId::Undefined) continue;
        branch.target = insert(words);
        words += target.size();
      }
      branches = merged(branches);
      if (expected) new_rewards.push_back(weights.publish(reward));
      for (Branch& branch : branches) {
        branch.weight = weights.publish(branch.weight);
        branch.resets = resets.publish(branch.resets);
      }
      new_edges.push_back({conditions.publish(guard), validities.publish(validity), branches});
    }
  }

  /// Whether the edges of the location at hand pay its own reward.
  bool pays_for_location() {
    if (query.expectation->kind != Expectation::Kind::LastState) return instance.program().type != ModelType::Pta;
    Sums& steps = counters.front().sums;
    return steps.meets_bounds(steps.plus(packed[index(source)][layout.width()], WeightId::One));
  }

  /// Of the outcome that is being visited. The loop of a deadlock has none.
  Payment step_reward(RewardFinder& reward) const {
    if (firing == nullptr) return {composition.weights.zero()};
    return reward.of_step(firing->action, composition.outcomes.updates(), values.data());
  }

  /// A reward is no fault where its branch vanishes.
  void require_valid(const Payment& payment, WeightId weight) {
    if (payment.validity == ValidityId::Always) return;
    Weights& arithmetic = composition.weights;
    const ValidityId needed = weighted_validities.get(payment.validity, id_at<ValidityId>(index(weight)), [&] {
      return arithmetic.intern(arithmetic[payment.validity] |
                               Formula::atom(arithmetic[weight].numerator(), Relation::Equal));
    });
    paid.validity = arithmetic.both(paid.validity, needed);
  }

  void pay(const Payment& payment, WeightId weight) {
    require_valid(payment, weight);
    paid.amount = composition.weights.sum(paid.amount, composition.weights.product(weight, payment.amount));
  }

  /// Adds the target to `new_targets` and gives a stand-in for its id, unless it is undefined.
  LocationId target_of(const Outcome& outcome, WeightId weight) {
    if (outcome.fault) return LocationId::Undefined;
    std::copy_n(packed[index(source)], target.size(), target.begin());
    for (const Write& write : outcome.writes) layout.write(target.data(), write.variable, write.value);
    for (std::size_t i = 0; i < counters.size(); ++i) {
      WeightId amount = WeightId::One;
      if (std::optional<RewardFinder>& reward = counters[i].reward) {
        const std::array parts{reward->of_state(values.data()), step_reward(*reward)};
        for (const Payment& part : parts) require_valid(part, weight);
        amount = composition.weights.sum(parts[0].amount, parts[1].amount);
      }
      target[layout.width() + i] = counters[i].sums.plus(target[layout.width() + i], amount);
    }
    for (const std::uint64_t word : target) new_targets.push_back(word);
    packed.prefetch(target.data());
    return source;
  }

  LocationId insert(const std::uint64_t* words) {
    if (packed.size() >= kMostLocations) {
      throw Undecided("the model has over " + std::to_string(kMostLocations) + " locations");
    }
    return id_at<LocationId>(packed.insert(words));
  }

  /// Merges the branches with one target and the same resets, in place. If the weights cancel, the edge loops.
  std::span<Branch> merged(std::span<Branch> branches) {
    if (branches.size() < 2) return branches;
    const auto key = [](const Branch& branch) { return index(branch.target) << 32U | index(branch.resets); };
    std::ranges::sort(branches, {}, key);
    std::size_t last = 0;
    for (std::size_t i = 1; i < branches.size(); ++i) {
      if (key(branches[i]) == key(branches[last])) {
        branches[last].weight = composition.weights.sum(branches[last].weight, branches[i].weight);
      } else {
        branches[++last] = branches[i];
      }
    }
    const auto is_zero = [&](const Branch& branch) { return composition.weights.is_zero(branch.weight); };
    const std::size_t count = std::remove_if(branches.begin(), branches.begin() + last + 1, is_zero) - branches.begin();
    if (count == 0) branches.front() = {.target = source};
    return branches.first(std::max<std::size_t>(count, 1));
  }

  Instance instance;
  Monitor monitor;
  std::optional<Term> deadline = read_deadline(instance);
  std::optional<Threshold> threshold = read_threshold(instance, instance.problem().property.threshold);
  Layout layout{instance};
  Composition composition{instance, layout, monitor};
  std::vector<Predicate> invariants;
  const Query& query = instance.problem().query;
  const Expression& filter = instance.problem().property.filter.states;
  Predicate stay = state_formula(query.stay, instance);
  Predicate goal = state_formula(query.goal, instance);
  std::optional<Predicate> selected;
  bool reads_deadlock = reads(Op::IsDeadlock);
  std::optional<std::string> bad_start = layout.bad_start();
  std::size_t initial_count = 0;
  std::set<std::vector<std::uint64_t>> initial_words;  ///< Empty unless the label "init" is read.

  /// One of the query's tallies. Each has a word of a location, after those of the variables.
  struct Counter {
    Sums sums;
    std::optional<RewardFinder> reward;
  };
  std::deque<Counter> counters;
  std::optional<RewardFinder> expected;
  Cache<ValidityId> weighted_validities;

  PublicIds<ConditionId> conditions{ConditionId::False, ConditionId::True};
  PublicIds<WeightId> weights{WeightId::One};
  PublicIds<ResetsId> resets{ResetsId::None};
  PublicIds<ValidityId> validities{ValidityId::Always};

  TupleTable packed{layout.width() + query.tallies.size()};
  std::vector<Location> locations;
  std::vector<std::span<const Edge>> edges;  ///< With a null pointer, or no entry, until they are kept.
  Arena<Edge> edge_arena;
  Arena<Branch> branch_arena;
  std::vector<const WeightId*> rewards;  ///< Beside `edges`, if there is an expectation.
  Arena<WeightId> reward_arena;

  // The location at hand.
  LocationId source = LocationId::Initial;
  std::vector<std::int64_t> values = std::vector<std::int64_t>(instance.program().variables.size() + 2);
  std::vector<std::uint64_t> target = std::vector<std::uint64_t>(layout.width() + query.tallies.size());
  /// An edge whose branches, which end at `end` in `new_branches`, still lack the ids of their targets.
  struct Draft {
    ConditionId guard;
    ValidityId validity;
    WeightId reward;
    std::size_t end;
  };
  std::vector<Draft> drafts;
  std::vector<std::uint64_t> new_targets;
  std::vector<Edge> new_edges;
  std::vector<WeightId> new_rewards;
  std::vector<Branch> new_branches;
  const Move* firing = nullptr;
  Payment paid;  ///< By the edge at hand.
};

Automaton::Automaton(std::shared_ptr<const Problem> problem, const std::vector<std::int64_t>& valuation,
                     Monitor monitor, Roundings roundings)
    : data_(std::make_unique<Data>(std::move(problem), valuation, std::move(monitor), roundings)) {}
Automaton::Automaton(Automaton&&) noexcept = default;
Automaton::~Automaton() = default;

const Problem& Automaton::problem() const { return data_->instance.problem(); }
const std::optional<std::string>& Automaton::bad_start() const { return data_->bad_start; }
std::size_t Automaton::clock_count() const { return problem().program.clocks.size(); }
const std::optional<Term>& Automaton::deadline() const { return data_->deadline; }
const std::optional<Threshold>& Automaton::threshold() const { return data_->threshold; }
const std::vector<Rounding>& Automaton::roundings() const { return data_->instance.roundings(); }

std::size_t Automaton::location_count() const { return data_->locations.size(); }
Location Automaton::location(LocationId id) const { return data_->locations[index(id)]; }

std::span<const Edge> Automaton::edges(LocationId id) {
  ensure(index(id) < location_count(), "edges are asked of a location that has been found");
  if (known_edges(id).data() == nullptr) data_->expand_and_keep(id);
  return known_edges(id);
}

std::span<const Edge> Automaton::passing_edges(LocationId id) {
  ensure(index(id) < location_count() && !data_->expected, "only edges that pay nothing are asked for in passing");
  if (known_edges(id).data() != nullptr) return known_edges(id);
  data_->expand(id);
  return data_->new_edges;
}

std::span<const Edge> Automaton::known_edges(LocationId id) const {
  return index(id) < data_->edges.size() ? data_->edges[index(id)] : std::span<const Edge>();
}

Threshold Automaton::counted_threshold() const {
  const std::optional<Property::Bound>& counted = problem().property.filter.counted;
  Threshold threshold = read_threshold(data_->instance, counted).value();
  if (!threshold.defined.is_true()) throw InputError("the threshold divides by zero", counted->value->span);
  return threshold;
}

std::size_t Automaton::initial_count() const { return data_->initial_count; }

std::optional<LocationId> Automaton::filtered_start(LocationId id) {
  Data& data = *data_;
  data.unpack_with_labels(data.packed[index(id)]);
  if (data.selected->at(data.values.data(), data.composition.conditions) == ConditionId::False) return std::nullopt;
  std::copy_n(data.packed[index(id)], data.target.size(), data.target.begin());
  data.start_counters();
  const LocationId start = data.insert(data.target.data());
  data.read_new_locations();
  return start;
}

WeightId Automaton::reward(LocationId id, std::size_t edge) const { return data_->rewards[index(id)][edge]; }

Payment Automaton::rate(LocationId id) {
  const Payment inner = data_->expected->of_state(values(id).data());
  return {data_->weights.publish(inner.amount), data_->validities.publish(inner.validity)};
}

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

std::string Automaton::describe(LocationId id) const {
  std::string text = data_->instance.describe(values(id).data());
  for (std::size_t i = 0; i < data_->counters.size(); ++i) {
    const Data::Counter& counter = data_->counters[i];
    const std::string sum = counter.sums.describe(data_->packed[index(id)][data_->layout.width() + i]);
    if (!sum.empty()) text += counter.reward ? " with the reward " + sum : " after " + sum + " steps";
  }
  return text;
}

std::string Automaton::describe(LocationId id, std::size_t edge) const {
  return EdgeReport(data_->instance, data_->layout, values(id), edge).commands();
}

std::string Automaton::describe_undefined(LocationId id, std::size_t edge, std::size_t /*branch*/) const {
  // All outcomes without a target are merged into one branch.
  return EdgeReport(data_->instance, data_->layout, values(id), edge).undefined();
}

std::string Automaton::describe_invalid(LocationId id, std::size_t edge, const RealPoint& point) const {
  return EdgeReport(data_->instance, data_->layout, values(id), edge)
      .invalid(point)
      .value_or("the reward is negative or undefined");
}

}  // namespace parapet
