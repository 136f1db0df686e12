#include "certify/sweeps.h"

#include <numeric>
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Purpose;
using verify::Sweep;

/// The value of a term, as far as 64 bits and the facts give one.
std::optional<std::int64_t> end_of(const Term& term, Purpose side, const Problem& problem, const verify::Facts& facts) {
  const std::optional<Integer> end = verify::extreme(term, side == Purpose::Upper, problem, facts);
  return end ? to_int64(*end) : std::nullopt;
}

/// The coarsest grid that has the constants of all locations that are known so far.
void fit_grid(Sweep& sweep, const Automaton& automaton, const verify::Facts& facts) {
  const Problem& problem = automaton.problem();
  sweep.unit = 0;
  sweep.ceilings.assign(automaton.clock_count(), 0);
  for (std::size_t id = 0; id < automaton.condition_count(); ++id) {
    for (const Conjunction& part : automaton.condition(id_at<ConditionId>(id))) {
      for (const Constraint& atom : part) {
        const std::optional<std::int64_t> bound = end_of(atom.bound, sweep.side, problem, facts);
        if (!bound || (!is_upper_bound(atom) && !is_lower_bound(atom))) continue;
        const bool is_tightened = sweep.side == Purpose::Lower && atom.strictness == Strictness::Strict;
        sweep.unit = is_tightened ? 1 : std::gcd(sweep.unit, *bound);
        std::int64_t& ceiling = sweep.ceilings[index(atom.left) + index(atom.right) - 1];
        ceiling = std::max(ceiling, std::abs(*bound) + (is_tightened ? 1 : 0));
      }
    }
  }
  for (std::size_t location = 0; location < automaton.location_count() && !sweep.ceilings.empty(); ++location) {
    for (const Edge& edge : automaton.known_edges(id_at<LocationId>(location))) {
      for (const Branch& branch : edge.branches) {
        for (const Reset& reset : automaton.resets(branch.resets))
          sweep.unit = std::gcd(sweep.unit, end_of(reset.value, sweep.side, problem, facts).value_or(0));
      }
    }
  }
  sweep.unit = std::max<std::int64_t>(sweep.unit, 1);
  for (std::int64_t& ceiling : sweep.ceilings) ceiling /= sweep.unit;
}

/// Nothing if the rule does not fit. It sets the sweep's grid.
std::optional<verify::Bounding> run_sweep(Sweep& sweep, Automaton& automaton, const verify::Facts& facts,
                                          const Monitor& monitor) {
  for (;;) {
    const std::size_t known = automaton.condition_count();
    fit_grid(sweep, automaton, facts);
    try {
      return check_sweep(sweep, automaton, facts, monitor);
    } catch (const verify::Rejected& fault) {
      // The relaxed model may reach locations with further constants.
      if (automaton.condition_count() > known) continue;
      monitor.log(std::string("certificate: a sweep does not fit: ") + fault.what());
      return std::nullopt;
    } catch (const InputError&) {
      return std::nullopt;  // Some expression has no value in a location that only the relaxed model reaches.
    }
  }
}

}  // namespace

bool may_be_swept(const Problem& problem) {
  return problem.query.deadline && !problem.denominator && !(problem.property.start && !problem.program.clocks.empty());
}

std::optional<Sweep> find_sweep(const verify::Test& test, Automaton& automaton, const verify::Facts& facts,
                                const Monitor& monitor) {
  const Problem& problem = automaton.problem();
  const bool is_upper = (test.side() == Relation::AtMost) != verify::is_mirrored(problem);
  Sweep sweep{.part = test.part, .side = is_upper ? Purpose::Upper : Purpose::Lower};
  fit_grid(sweep, automaton, facts);
  const std::int64_t units = end_of(*automaton.deadline(), Purpose::Upper, problem, facts).value_or(0) / sweep.unit;
  for (std::int64_t stretch = tuning::kFirstStretch;; stretch *= tuning::kGrowthOfStretch) {
    sweep.stretch = stretch < std::min<std::int64_t>(units / tuning::kGrowthOfStretch, INT32_MAX) ? stretch : 0;
    const std::optional<verify::Bounding> bounding = run_sweep(sweep, automaton, facts, monitor);
    if (bounding && facts.value(passes(*bounding, test)) == true) return sweep;
    if (!bounding || sweep.stretch == 0) return std::nullopt;
  }
}

}  // namespace parapet::certify
