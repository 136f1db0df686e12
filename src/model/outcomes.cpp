#include "model/outcomes.h"

#include "model/moves.h"
#include "model/syntax.h"

namespace parapet::modelling {
namespace {

constexpr std::uint64_t kMostDrawnValues = 1'000'000;

bool sets_clock(const Assignment& assignment) { return assignment.target == Assignment::Target::Clock; }

std::vector<std::uint32_t> variables_of_weights(const Command& command) {
  std::vector<Expression> weights;
  for (const Update& update : command.updates) weights.push_back(update.weight);
  return leaves(weights, Op::StateVariable);
}

}  // namespace

OutcomeFinder::OutcomeFinder(const Instance& instance, const Layout& layout, Weights& weights, ResetSets& resets,
                             Monitor monitor)
    : instance_(instance),
      layout_(layout),
      weights_(weights),
      resets_(resets),
      monitor_(std::move(monitor)),
      commands_(all_commands(instance.program())),
      prepared_(commands_.size()),
      written_(instance.program().variables.size() + instance.program().clocks.size()) {}

OutcomeFinder::Prepared& OutcomeFinder::prepared(std::uint32_t command) {
  if (prepared_[command]) return *prepared_[command];
  auto result = std::make_unique<Prepared>();
  result->distribution = Memo<Distribution>(variables_of_weights(*commands_[command]));
  for (const Update& update : commands_[command]->updates) {
    std::vector<Step*>& steps = result->updates.emplace_back();
    for (const Assignment& assignment : update.assignments) {
      Step& step = result->steps.emplace_back();
      step.assignment = &assignment;
      if (sets_clock(assignment)) {
        step.resets = Memo<std::optional<ResetsId>>(leaves(assignment.value, Op::StateVariable));
      } else {
        step.value.emplace(assignment.value, instance_);
      }
      steps.push_back(&step);
    }
    put_in_order(steps);
  }
  prepared_[command] = std::move(result);
  return *prepared_[command];
}

ValidityId OutcomeFinder::find(std::span<const std::uint32_t> commands, const std::int64_t* values,
                               const Visit& visit) {
  ValidityId validity = ValidityId::Always;
  partners_.clear();
  for (const std::uint32_t command : commands) {
    Prepared& own = prepared(command);
    const Distribution& distribution =
        own.distribution.get(values, [&] { return weights_.distribution(*commands_[command], instance_, values); });
    partners_.push_back({&own, &distribution, commands_[command]});
    validity = weights_.both(validity, distribution.validity);
  }
  visit_ = &visit;
  updates_.resize(partners_.size());
  chosen_.clear();
  choose(0, WeightId::One, values);
  return validity;
}

void OutcomeFinder::choose(std::size_t position, WeightId weight, const std::int64_t* values) {
  if (position == partners_.size()) {
    merged_ = chosen_;
    put_in_order(merged_);
    return carry_out(merged_, weight, values);
  }
  const Partner& partner = partners_[position];
  if (position > 0 && partner.distribution->updates.size() > 1) monitor_.check();
  const std::size_t before = chosen_.size();
  for (const auto& [update, factor] : partner.distribution->updates) {
    const std::vector<Step*>& steps = partner.command->updates[update];
    updates_[position] = &partner.source->updates[update];
    if (partners_.size() == 1) {
      carry_out(steps, factor, values);
      continue;
    }
    chosen_.insert(chosen_.end(), steps.begin(), steps.end());
    choose(position + 1, weights_.product(weight, factor), values);
    chosen_.resize(before);
  }
}

void OutcomeFinder::put_in_order(std::vector<Step*>& steps) {
  const auto order = [](const Step* step) { return step->assignment->order; };
  if (!std::ranges::is_sorted(steps, {}, order)) std::ranges::stable_sort(steps, {}, order);
  const std::size_t first_clock = instance_.program().variables.size();
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (i == 0 || order(steps[i]) != order(steps[i - 1])) ++stamp_;
    const Assignment& assignment = *steps[i]->assignment;
    std::uint64_t& last = written_[assignment.index + (sets_clock(assignment) ? first_clock : 0)];
    if (last == stamp_) throw InputError(target_name(assignment) + " is assigned twice in one step", assignment.span);
    last = stamp_;
  }
}

void OutcomeFinder::carry_out(std::span<Step* const> steps, WeightId weight, const std::int64_t* values) {
  steps_ = steps;
  writes_.clear();
  run(0, {.weight = weight}, values);
}

void OutcomeFinder::run(std::size_t position, Outcome outcome, const std::int64_t* values) {
  std::vector<std::int64_t> later;
  for (; position < steps_.size(); ++position) {
    Step& step = *steps_[position];
    if (position > 0 && step.assignment->order != steps_[position - 1]->assignment->order) {
      if (values != later.data()) later.assign(values, values + instance_.program().variables.size());
      for (const Write& write : writes_) later[write.variable] = write.value;
      values = later.data();
    }
    if (step.assignment->uniform_upper) return draw(position, outcome, values);
    if (!assign(step, outcome, values)) return fail(outcome.weight);
  }
  outcome.writes = writes_;
  (*visit_)(outcome);
}

void OutcomeFinder::draw(std::size_t position, Outcome outcome, const std::int64_t* values) {
  const Assignment& assignment = *steps_[position]->assignment;
  const std::optional<Rational> lower = instance_.value(assignment.value, values);
  const std::optional<Rational> upper = instance_.value(assignment.uniform_upper, values);
  if (!lower || !upper || lower->get_den() != 1 || upper->get_den() != 1 || *lower > *upper) {
    fault_ = target_name(assignment) + " is drawn from a range of whole numbers that is empty or undefined";
    return fail(outcome.weight);
  }
  const Rational count = *upper - *lower + 1;
  if (count > kMostDrawnValues) {
    throw Undecided(target_name(assignment) + " is drawn from over " + std::to_string(kMostDrawnValues) + " values");
  }
  outcome.weight = weights_.product(outcome.weight, weights_.share(*to_int64(count)));
  const std::size_t before = writes_.size();
  for (std::optional<Rational> value = lower; *value <= *upper; ++*value) {
    monitor_.check();
    Outcome drawn = outcome;
    if (assign(assignment, value, drawn)) {
      run(position + 1, drawn, values);
    } else {
      fail(drawn.weight);
    }
    writes_.resize(before);
  }
}

bool OutcomeFinder::assign(Step& step, Outcome& outcome, const std::int64_t* values) {
  const Assignment& assignment = *step.assignment;
  if (step.value) {
    const std::optional<std::int64_t> value = step.value->at(values);
    if (value && layout_.admits(assignment.index, *value)) {
      writes_.push_back({assignment.index, *value});
      return true;
    }
    return assign(assignment, instance_.value(assignment.value, values), outcome);
  }
  const auto term = [&] { return instance_.term(assignment.value, values); };
  return assign(assignment, step.resets.get(values, [&] { return reset(assignment, term()); }), outcome);
}

bool OutcomeFinder::assign(const Assignment& assignment, const std::optional<Rational>& value, Outcome& outcome) {
  if (sets_clock(assignment)) {
    return assign(assignment, reset(assignment, instance_.term(*value, assignment.span)), outcome);
  }
  if (const std::optional<std::string> objection = layout_.objection(assignment.index, value)) {
    fault_ = target_name(assignment) + " becomes " + *objection;
    return false;
  }
  writes_.push_back({assignment.index, *to_int64(*value)});
  return true;
}

bool OutcomeFinder::assign(const Assignment& assignment, std::optional<ResetsId> resets, Outcome& outcome) {
  if (resets) {
    outcome.resets = resets_.sequence(outcome.resets, *resets);
  } else {
    fault_ = "the clock " + target_name(assignment) + " becomes negative or undefined";
  }
  return resets.has_value();
}

std::optional<ResetsId> OutcomeFinder::reset(const Assignment& assignment, const std::optional<Term>& value) {
  if (!value || (value->coefficients.empty() && value->constant < 0)) return std::nullopt;
  // Beside real clock parameters, a number is a multiple of their denominator, which is the last parameter.
  const std::vector<std::int64_t>& factors = value->coefficients;
  const auto first = std::ranges::find_if(factors, [](std::int64_t factor) { return factor != 0; });
  if (first != factors.end() && *first < 0 && Variable(first - factors.begin()) == instance_.problem().denominator) {
    return std::nullopt;
  }
  return resets_.single({id_at<ClockId>(assignment.index + 1), *value});
}

void OutcomeFinder::fail(WeightId weight) { (*visit_)({.weight = weight, .fault = &fault_}); }

const std::string& OutcomeFinder::target_name(const Assignment& assignment) const {
  const Program& program = instance_.program();
  return sets_clock(assignment) ? program.clocks[assignment.index].name : program.variables[assignment.index].name;
}

}  // namespace parapet::modelling
