#include "certify/library.h"

#include <algorithm>

#include "certify/backwards.h"
#include "certify/estimates.h"
#include "certify/lazy_strategy.h"
#include "certify/refuter.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Game;
using verify::Purpose;
using verify::System;

bool has_blame(const Block& block) { return block.blame.has_value(); }

template <class Test>
std::vector<bool> marked(const Quotient& quotient, const Test& test) {
  std::vector<bool> marks;
  for (std::size_t block = 0; block < quotient.blocks.size(); ++block) marks.push_back(test(block));
  return marks;
}

bool any(const std::vector<bool>& marks) { return std::ranges::find(marks, true) != marks.end(); }

}  // namespace

bool Library::serves(const Entry& entry, const RealPoint& point) const {
  // The conditions on the integers come last, and are the likeliest to fail.
  const std::vector<Formula>& conditions = entry.graph.conditions;
  const auto holds = [&](const Formula& one) { return one.holds_at(point); };
  // On a face, values as functions may have poles. Those of the face's own system do not.
  return entry.system.part == part_ && std::all_of(conditions.rbegin(), conditions.rend(), holds) &&
         (entry.system.purpose == Purpose::WellFormed || holds(entry.graph.interior));
}

IntegerPoint Library::structure_of(IntegerPoint integers) const {
  for (std::size_t i = 0; i < integers.size(); ++i) {
    if (!shapes_automaton(problem_->integers[i])) integers[i] = 0;
  }
  return integers;
}

Automaton& Library::automaton(const IntegerPoint& integers) {
  const IntegerPoint structure = structure_of(integers);
  return automata_.try_emplace(structure, problem_, structure, whole_).first->second;
}

Library::Study Library::study(Purpose purpose, const Focus& focus, const Explore& explore, std::optional<Term> tick) {
  Study result{focus, {}, std::move(tick)};
  for (;;) {
    result.game = std::make_unique<Game>(automaton(focus.sample().integers), purpose, result.vanishing, result.tick);
    try {
      if (explore != nullptr) result.quotient = explore(*result.game, focus, monitor_);
      return result;
    } catch (const UnlistedWeight& unlisted) {
      result.vanishing.push_back(unlisted.weight);
    }
  }
}

/// With a period beyond every bound, a tick cuts few zones.
Term Library::long_period(const Focus& focus) {
  const Automaton& known = automaton(focus.sample().integers);
  std::int64_t period = 1;
  for (std::size_t id = 0; id < known.condition_count(); ++id) {
    for (const Conjunction& part : known.condition(id_at<ConditionId>(id))) {
      for (const Constraint& bound : part) period = std::max(period, std::abs(focus.value(focus.pinned(bound).bound)));
    }
  }
  if (!problem_->denominator) return {period};
  Term whole_units{0, std::vector<std::int64_t>(*problem_->denominator)};
  whole_units.coefficients.push_back(period / focus.sample().integers.back() + 1);
  return whole_units;
}

const Entry& Library::add(System system, const Study& study) {
  const bool is_wanted = system.purpose == Purpose::WellFormed || reach_ == Reach::ClosedBox;
  if (is_wanted && !problem_->reals.empty() && verify::may_be_closed(system.purpose, *problem_)) {
    try {
      System closed = system;
      closed.is_closed = true;
      return add_as_it_is(std::move(closed), study);
    } catch (const verify::Rejected&) {
      monitor_.log("certificate: a system does not serve where weights vanish");
    }
  }
  return add_as_it_is(std::move(system), study);
}

const Entry& Library::add_as_it_is(System system, const Study& study) {
  if (entries_.size() >= tuning::kMostSystemsOfProof)
    throw Undecided("its proof needs over " + std::to_string(tuning::kMostSystemsOfProof) + " systems");
  system.part = part_;
  system.structure = structure_of(study.focus.sample().integers);
  system.vanishing = tables_.add_all(study.vanishing);
  system.tick = study.tick;
  Refuter refuter(study.focus, study.game ? study.game->clock_count() : 0, tables_, monitor_);
  std::vector<std::size_t> refutations;
  const verify::Refute refute = [&](const Predicate& absurd) { refutations.push_back(refuter.refute(absurd)); };
  verify::Graph graph = check_system(system, tables_.proof(), automaton(system.structure), refute, monitor_);
  system.refutations = std::move(refutations);
  system.assumptions = refuter.assumptions();
  for (const Formula& condition : integer_conditions(system, *problem_)) graph.conditions.push_back(condition);
  if (monitor_.verbose()) {
    monitor_.log("certificate: a system of " + std::to_string(system.cells.size()) + " cells, from " +
                 std::to_string(study.quotient.blocks.size()) + " blocks");
  }
  return entries_.emplace_back(Entry{entries_.size(), std::move(system), std::move(graph)});
}

const Entry& Library::status(const Sample& sample) {
  const RealPoint point = sample.joined();
  for (const Entry& entry : entries_) {
    const bool is_status = entry.system.purpose == Purpose::WellFormed || entry.system.purpose == Purpose::IllFormed;
    if (is_status && serves(entry, point)) return entry;
  }
  const Focus focus(sample);
  const System at_once{.purpose = Purpose::IllFormed};
  if (automaton(sample.integers).bad_start()) return add(at_once, {focus});
  const Study start = study(Purpose::WellFormed, focus, nullptr);
  const Game& game = *start.game;
  std::optional<Constraint> open;
  const Predicate admitted = after_resets(game.admitted({}), game.start());
  if (focus.value_on(focus.all_valuations(0), admitted, std::identity(), open) == false) return add(at_once, start);

  const Explore hulls = [&](const Game& of, const Focus& at, const Monitor& /*monitor*/) {
    return hull_quotient(of, at, decider_);
  };
  const Entry* entry = game.is_timed() ? try_locations(focus, coarse_quotient) : nullptr;
  if (entry == nullptr && game.is_timed()) entry = try_locations(focus, hulls);
  if (entry == nullptr) entry = try_status(study(Purpose::WellFormed, focus, stable_quotient));
  if (entry == nullptr) entry = try_status(study(Purpose::WellFormed, focus, stable_quotient, long_period(focus)));
  ensure(entry != nullptr, "with a tick, a quotient shows whether time can diverge");
  return *entry;
}

/// Most models have no fault even in states that cannot be reached, and then one cell for each location will do.
const Entry* Library::try_locations(const Focus& focus, const Explore& explore) {
  try {
    Study coarse = study(Purpose::WellFormed, focus, explore);
    const Strategy diverging =
        coarse.game->is_minimum() ? add_lazy_strategy(coarse.quotient, *coarse.game, focus, monitor_) : Strategy();
    return &add(cells_of(coarse).well_formed(diverging), coarse);
  } catch (const verify::Rejected& fault) {
    monitor_.log(std::string("certificate: locations alone do not show well-formedness: ") + fault.what());
    return nullptr;
  } catch (const InputError&) {
    return nullptr;  // Some expression has no value in a location, which may well be unreachable.
  }
}

/// Null if it takes a tick to tell whether time can diverge.
const Entry* Library::try_status(const Study& study) {
  const Quotient& quotient = study.quotient;
  // A block without options has a blame, or is a timelock.
  const std::vector<bool> stuck = marked(quotient, [&](std::size_t number) {
    const Block& block = quotient.blocks[number];
    return problem_->timelocks == Timelocks::DeadEnds ? has_blame(block) : block.options.empty();
  });
  if (any(stuck)) return &add(cells_of(study).ill_formed(stuck), study);
  if (!study.game->is_timed() || !study.game->is_minimum()) return &add(cells_of(study).well_formed({}), study);

  const auto ends = [&](std::size_t block, std::size_t number) {
    const Option& option = quotient.blocks[block].options[number];
    return option.ticks || std::ranges::count(option.to, verify::kWon) > 0;
  };
  const Strategy diverging = attract(quotient, ends, [](std::size_t, std::size_t) { return true; });
  const std::vector<bool> trapped = marked(quotient, [&](std::size_t block) { return !diverging[block]; });
  if (!any(trapped)) return &add(cells_of(study).well_formed(diverging), study);
  return study.tick ? &add(cells_of(study).ill_formed(trapped), study) : nullptr;
}

const Entry& Library::exact(const Sample& sample) {
  const RealPoint point = sample.joined();
  for (const Entry& entry : entries_) {
    if (entry.system.purpose == Purpose::Exact && serves(entry, point)) return entry;
  }
  const Study stable = study(Purpose::Exact, Focus(sample), stable_quotient);
  return add(cells_of(stable).exact(), stable);
}

const Entry& Library::estimate(Purpose purpose, const Sample& sample, const IntegerSet& part, Reach reach,
                               const std::function<bool(const Rational&)>& enough) {
  reach_ = reach;
  const RealPoint point = sample.joined();
  const Point reals = sample.rational_reals();
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    if (entry->system.purpose == purpose && serves(*entry, point) && enough(*bound_at(entry->graph, reals, monitor_))) {
      return *entry;
    }
  }
  const bool is_upper = purpose == Purpose::Upper;
  if (enough(is_upper != verify::is_mirrored(*problem_) ? 1 : 0)) {
    return add({.purpose = purpose, .start = is_upper ? verify::kWon : verify::kLost}, {Focus(sample)});
  }
  if (is_upper && problem_->program.type == ModelType::Pta && !problem_->query.deadline) {
    if (const Entry* entry = try_never_won(Focus(sample))) return *entry;
  }
  if (const std::optional<Focus> extreme = Focus::extreme(sample, part, *problem_, purpose)) {
    try {
      const Entry* entry = try_estimate(purpose, *extreme, enough);
      if (entry != nullptr && serves(*entry, point)) return *entry;
    } catch (const verify::Rejected& fault) {
      monitor_.log(std::string("certificate: the extreme valuation gives no proof: ") + fault.what());
    }
  }
  const Entry* entry = try_estimate(purpose, Focus(sample), [](const Rational&) { return true; });
  ensure(entry != nullptr, "a well-formed valuation has a value");
  return *entry;
}

/// That a goal is never reached, or surely, often shows in the graph of locations and hulls.
const Entry* Library::try_never_won(const Focus& focus) {
  const Explore hulls = [&](const Game& game, const Focus& /*focus*/, const Monitor& /*monitor*/) {
    Quotient quotient = hull_quotient(game, focus, decider_);
    for (Block& block : quotient.blocks) {
      // Nothing is known of the time that a cycle takes, so each may let it diverge.
      for (Option& option : block.options) option.ticks = true;
      const Predicate stays = predicate(block.zone) & game.running(block.place) & game.invariant(block.place);
      if (!focus.where(focus.all_valuations(game.clock_count()), in_the_end(stays)).empty())
        block.options.push_back({.ticks = true});
    }
    return quotient;
  };
  try {
    const Rational never = verify::is_mirrored(*problem_) ? 1 : 0;
    return try_bound(Purpose::Upper, study(Purpose::Upper, focus, hulls),
                     [&](const Rational& bound) { return bound == never; });
  } catch (const verify::Rejected& fault) {
    monitor_.log(std::string("certificate: locations alone do not show the value: ") + fault.what());
    return nullptr;
  } catch (const InputError&) {
    return nullptr;
  }
}

/// Null if the focus has a fault, or its value is not enough.
const Entry* Library::try_estimate(Purpose purpose, const Focus& focus, const Enough& enough) {
  // A bisimulation is tight for all probabilities, so it is the first choice unless it is large.
  const Explore cheapest = [&](const Game& game, const Focus& /*focus*/, const Monitor& /*monitor*/) {
    if (!backwards_applies(game, focus)) return stable_quotient(game, focus, monitor_);
    std::optional<Quotient> small = small_stable_quotient(game, focus, monitor_);
    return small ? *std::move(small) : backwards_quotient(game, purpose, focus, decider_);
  };
  try {
    return try_bound(purpose, study(purpose, focus, cheapest), enough);
  } catch (const verify::Rejected& fault) {
    monitor_.log(std::string("certificate: a first system is no proof: ") + fault.what());
    return try_bound(purpose, study(purpose, focus, stable_quotient), enough);
  }
}

const Entry* Library::try_bound(Purpose purpose, Study game, const Enough& enough) {
  const Focus focus = game.focus;
  if (std::ranges::any_of(game.quotient.blocks, has_blame)) return nullptr;
  const Automaton& model = game.game->automaton();
  std::optional<Cycles> cycles;
  if (game.game->divergence_wins()) {
    cycles = cycles_of(game.quotient, monitor_);
    const auto is_unclear = [&](std::size_t block) { return any(cycles->stays[block]) && !cycles->diverging[block]; };
    if (any(marked(game.quotient, is_unclear))) {
      game = study(purpose, focus, stable_quotient, long_period(focus));
      cycles = cycles_of(game.quotient, monitor_);
    }
  }
  const Strategy diverging = cycles ? cycles->diverging : Strategy(game.quotient.blocks.size());
  const Play play = best_play(game.quotient, diverging, model, focus.sample().rational_reals(), monitor_);
  const Rational value = play.value(game.quotient.start);
  if (!enough(verify::is_mirrored(*problem_) ? 1 - value : value)) return nullptr;
  return &add(purpose == Purpose::Upper ? cells_of(game).upper(play, cycles) : cells_of(game).lower(play), game);
}

}  // namespace parapet::certify
