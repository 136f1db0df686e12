#include "certify/refuter.h"

#include <algorithm>
#include <list>
#include <numeric>

namespace parapet::certify {
namespace {

using verify::Hypotheses;
using Constraints = std::vector<const Constraint*>;
using Cycle = std::vector<std::size_t>;

/// The length of a path of constraints, and minus the number of strict ones. A cycle below (0, 0) is a contradiction.
using Length = std::pair<std::int64_t, std::int64_t>;

Length longer(const Length& length, const Constraint& constraint, const Focus& focus) {
  return {length.first + focus.value(constraint.bound),
          length.second - (constraint.strictness == Strictness::Strict ? 1 : 0)};
}

/// Two constraints that contradict each other whatever the parameters are.
Cycle opposed_pair(const Constraints& all, const Focus& focus) {
  for (std::size_t i = all.size(); i-- > 0;) {
    for (std::size_t j = 0; j < i; ++j) {
      const Constraint& a = *all[i];
      const Constraint& b = *all[j];
      if (a.left == b.right && a.right == b.left && longer(longer({}, a, focus), b, focus) < Length{} &&
          plus_multiple(a.bound, 1, b.bound).coefficients.empty()) {
        return {j, i};
      }
    }
  }
  return {};
}

/// Bellman and Ford's search, among the constraints that are `allowed`.
template <class Allowed>
Cycle negative_cycle(const Constraints& all, std::size_t clocks, const Focus& focus, const Allowed& allowed) {
  std::vector<Length> distance(clocks + 1);
  std::vector<std::size_t> arrival(clocks + 1);
  std::optional<std::size_t> moved;
  for (std::size_t round = 0; round <= clocks + 1; ++round) {
    moved.reset();
    for (std::size_t i = 0; i < all.size(); ++i) {
      const Length through = longer(distance[index(all[i]->right)], *all[i], focus);
      if (!allowed(*all[i]) || through >= distance[index(all[i]->left)]) continue;
      moved = index(all[i]->left);
      distance[*moved] = through;
      arrival[*moved] = i;
    }
    if (!moved) return {};
  }
  std::size_t on_cycle = *moved;
  for (std::size_t step = 0; step <= clocks; ++step) on_cycle = index(all[arrival[on_cycle]]->right);
  Cycle cycle;
  for (std::size_t clock = on_cycle; cycle.empty() || clock != on_cycle; clock = index(all[cycle.back()]->right)) {
    cycle.push_back(arrival[clock]);
  }
  std::ranges::sort(cycle);
  return cycle;
}

}  // namespace

std::size_t Refuter::refute(const Predicate& absurd) {
  Hypotheses known;
  known.add(absurd);
  return search(std::move(known), focus_.all_valuations(clocks_), 0, {});
}

std::size_t Refuter::search(Hypotheses known, Zone zone, std::size_t applied, std::vector<bool> used) {
  monitor_.check();
  for (; applied < known.constraints.size(); ++applied) {
    if (!focus_.constrain(zone, *known.constraints[applied])) return tables_.add(contradiction(known.constraints));
  }
  used.resize(known.disjunctions.size());
  verify::Refutation split{.disjunction = best_disjunction(known, zone, used)};
  used[split.disjunction] = true;
  std::list<Predicate> denied;
  for (const Predicate& alternative : known.disjunctions[split.disjunction]->parts) {
    Hypotheses more = known;
    more.add(alternative);
    split.cases.push_back(search(std::move(more), zone, applied, used));
    if (alternative.kind == Predicate::Kind::Atom) known.add(denied.emplace_back(!alternative));
  }
  return tables_.add(split);
}

/// The one with the fewest alternatives that are still possible.
std::size_t Refuter::best_disjunction(const Hypotheses& known, const Zone& zone, const std::vector<bool>& used) const {
  std::optional<std::pair<std::size_t, std::size_t>> best;
  for (std::size_t i = 0; i < known.disjunctions.size(); ++i) {
    bool useless = used[i];
    std::size_t possible = 0;
    for (const Predicate& alternative : known.disjunctions[i]->parts) {
      if (useless) break;
      std::optional<Constraint> open;
      const std::optional<bool> value = focus_.value_on(zone, alternative, std::identity(), open);
      useless = value == true;
      if (!value) ++possible;
    }
    if (!useless && (!best || possible < best->first)) best = {possible, i};
  }
  verify::require(best.has_value(), "it does not hold at the valuation in focus");
  return best->second;
}

verify::Refutation Refuter::contradiction(const Constraints& constraints) {
  // The fewer parameters a contradiction has, the more valuations it serves.
  Cycle cycle = opposed_pair(constraints, focus_);
  const auto is_plain = [](const Constraint& constraint) { return constraint.bound.coefficients.empty(); };
  if (cycle.empty()) cycle = negative_cycle(constraints, clocks_, focus_, is_plain);
  if (cycle.empty()) cycle = negative_cycle(constraints, clocks_, focus_, [](const Constraint&) { return true; });
  ensure(!cycle.empty(), "an empty zone has a negative cycle");

  verify::Refutation refutation;
  Term slack;
  bool strict = false;
  for (const std::size_t number : cycle) {
    refutation.sum.emplace_back(number, 1);
    slack = plus_multiple(slack, -1, constraints[number]->bound);
    strict = strict || constraints[number]->strictness == Strictness::Strict;
  }
  if (slack.coefficients.empty()) return refutation;
  // On integer points, the slack may be divided by the gcd of its coefficients, and rounded down.
  std::int64_t divisor = 0;
  for (const std::int64_t coefficient : slack.coefficients) divisor = std::gcd(divisor, coefficient);
  for (std::int64_t& coefficient : slack.coefficients) coefficient /= divisor;
  slack.constant = floor(fraction(slack.constant - (strict ? 0 : 1), divisor)).get_si();
  refutation.sum.emplace_back(assume(slack), divisor);
  return refutation;
}

/// The number of an assumption that implies `term >= 0`. To tighten one keeps all earlier refutations right.
std::int64_t Refuter::assume(const Term& term) {
  auto parallel = std::ranges::find(assumptions_, term.coefficients, &Term::coefficients);
  if (parallel == assumptions_.end()) parallel = assumptions_.insert(parallel, term);
  parallel->constant = std::min(parallel->constant, term.constant);
  return -1 - (parallel - assumptions_.begin());
}

}  // namespace parapet::certify
