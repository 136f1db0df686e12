#include "encodings/envelope.h"

#include <algorithm>

#include "nra/cost.h"
#include "nra/signs.h"
#include "support/tuning.h"

namespace parapet::mdp {
namespace {

bool is_evidently_convex(const Formula& formula) {
  switch (formula.kind()) {
    case Formula::Kind::Atom:
      return formula.relation() != Relation::Unequal && formula.polynomial().total_degree() <= 1;
    case Formula::Kind::And:
      return std::all_of(formula.parts().begin(), formula.parts().end(), is_evidently_convex);
    default:
      return formula.kind() != Formula::Kind::Or;
  }
}

bool is_evidently_open(const Formula& formula) {
  if (formula.is_true() || formula.is_false()) return true;
  if (formula.kind() == Formula::Kind::Atom) return !satisfies(0, formula.relation());
  return std::all_of(formula.parts().begin(), formula.parts().end(), is_evidently_open);
}

std::vector<Rational> values_at(const Envelope& functions, const Point& point) {
  std::vector<Rational> values;
  for (const RationalFunction& function : functions) values.push_back(function.at(point).value());
  return values;
}

/// The position of the function that alone is greatest at `point`.
std::optional<std::size_t> sole_winner(const Envelope& functions, const Point& point) {
  const std::vector<Rational> values = values_at(functions, point);
  const auto best = std::max_element(values.begin(), values.end());
  if (std::count(values.begin(), values.end(), *best) > 1) return std::nullopt;
  return best - values.begin();
}

}  // namespace

EnvelopePruner::EnvelopePruner(RealSet face, Decider decider)
    : face_(std::move(face)),
      decider_(std::move(decider)),
      is_convex_(is_evidently_convex(face_.condition)),
      is_open_(is_evidently_open(face_.condition)) {}

const std::vector<Point>& EnvelopePruner::samples() {
  if (!samples_) samples_ = sample_points(face_, tuning::kSamplesOfEnvelope);
  return *samples_;
}

bool EnvelopePruner::is_possible(const Formula& formula) {
  decider_.monitor().spend(kTicksOfAMicrosecond + tuning::kSamplesOfEnvelope / 2 * nra::cost_of_evaluating(formula));
  if (formula.is_false()) return false;
  return std::any_of(samples().begin(), samples().end(), [&](const Point& point) { return formula.holds_at(point); }) ||
         !decider_.is_empty(face_ & formula);
}

Formula EnvelopePruner::signed_as(const RationalFunction& function, Relation relation) {
  if (!is_convex_ || samples().empty()) return comparison(function, relation, 0);
  // A denominator has no zero on the face, so on a connected face it has one sign.
  const bool keeps_sign = function.denominator().at(samples().front()) > 0;
  return Formula::atom(function.numerator(), keeps_sign ? relation : converse(relation));
}

Formula EnvelopePruner::where_positive(const RationalFunction& function) {
  if (const auto known = positive_.find(function); known != positive_.end()) return known->second;
  Formula formula = signed_as(function, Relation::Greater);
  if (!is_possible(formula)) formula = Formula::constant(false);
  positive_.emplace(function, formula);
  return formula;
}

Formula EnvelopePruner::where_any_positive(const std::vector<RationalFunction>& functions,
                                           std::vector<RealPoint>& examples) {
  std::vector<Formula> positive;
  std::vector<Formula> negative;
  for (const RationalFunction& function : functions) {
    const Formula formula = where_positive(function);
    if (formula.is_false() || std::find(positive.begin(), positive.end(), formula) != positive.end()) continue;
    positive.push_back(formula);
    negative.push_back(signed_as(function, Relation::Less));
  }
  // A question costs far more with each curve in it, and most functions are positive only where another one is too.
  for (std::size_t i = 0; is_open_ && i < positive.size(); ++i) {
    const Formula own = std::exchange(negative[i], Formula());
    if (std::optional<RealPoint> alone = find_point(positive[i] & Formula::all_of(negative))) {
      examples.push_back(std::move(*alone));
      negative[i] = own;
    } else {
      positive[i] = Formula::constant(false);
    }
  }
  return Formula::any_of(positive);
}

std::optional<std::set<std::size_t>> EnvelopePruner::cover_plane(const GainsFinder& find) {
  if (!is_open_) return std::nullopt;
  // The functions are continuous on the face, so the patches are closed in it, and leave no curve out.
  const auto patch_at = [&](const Point& point) {
    std::vector<Formula> parts;
    for (const RationalFunction& gain : find(point)) parts.push_back(signed_as(gain, Relation::AtMost));
    return nra::factored(Formula::all_of(parts), face_.box, decider_.monitor());
  };
  return nra::cylindrical_covering(face_, patch_at, decider_.monitor());
}

std::optional<std::set<std::vector<std::size_t>>> EnvelopePruner::joint_winners(
    const std::vector<Envelope>& envelopes) {
  std::vector<std::vector<std::size_t>> found;
  const auto used = cover_plane([&](const Point& point) {
    std::vector<RationalFunction> gains;
    std::vector<std::size_t>& winners = found.emplace_back();
    for (const Envelope& envelope : envelopes) {
      const std::vector<Rational> values = values_at(envelope, point);
      winners.push_back(std::ranges::max_element(values) - values.begin());
      for (const RationalFunction& rival : envelope) {
        decider_.monitor().spend(2 * nra::cost_of_arithmetic(rival));
        gains.push_back(rival - envelope[winners.back()]);
      }
    }
    return gains;
  });
  if (!used) return std::nullopt;
  std::set<std::vector<std::size_t>> result;
  for (const std::size_t i : *used) result.insert(found[i]);
  return result;
}

Formula EnvelopePruner::where_greatest(const RationalFunction& function, const Envelope& rivals) {
  std::vector<Formula> parts;
  for (const RationalFunction& rival : rivals) {
    if (rival == function) continue;
    decider_.monitor().spend(2 * nra::cost_of_arithmetic(rival));
    parts.push_back(where_positive(function - rival));
    if (parts.back().is_false()) break;
  }
  return Formula::all_of(parts);
}

Envelope EnvelopePruner::without_repeats(Envelope functions) const {
  Envelope distinct;
  for (RationalFunction& function : functions) {
    decider_.monitor().check();
    if (std::ranges::find(distinct, function) == distinct.end()) distinct.push_back(std::move(function));
  }
  return distinct;
}

Envelope EnvelopePruner::pruned(Envelope functions) {
  Envelope distinct = without_repeats(std::move(functions));
  if (distinct.size() == 1) return distinct;

  std::vector<bool> wins(distinct.size());
  for (const Point& point : samples()) {
    decider_.monitor().spend(distinct.size() * nra::cost_of_arithmetic(distinct.front()) / 4);
    if (const auto winner = sole_winner(distinct, point)) wins[*winner] = true;
  }
  Envelope kept;
  for (std::size_t i = 0; i < distinct.size(); ++i) {
    if (wins[i]) kept.push_back(distinct[i]);
  }
  // Most of the others are below one single winner.
  Envelope contenders = kept;
  const std::size_t winners = kept.size();
  for (std::size_t i = 0; i < distinct.size(); ++i) {
    if (!wins[i] && !where_greatest(distinct[i], kept).is_false()) contenders.push_back(distinct[i]);
  }
  if (const auto needed = contenders.size() > winners ? joint_winners({contenders}) : std::nullopt) {
    kept.clear();
    for (const std::vector<std::size_t>& positions : *needed) kept.push_back(contenders[positions[0]]);
    return kept;
  }
  // The rest are first tried against the few that are kept so far, and only the survivors against each other.
  for (std::size_t i = winners; i < contenders.size(); ++i) {
    if (kept.empty() || is_possible(where_greatest(contenders[i], kept))) kept.push_back(contenders[i]);
  }
  for (std::size_t i = kept.size() - 1; i-- > winners;) {
    if (!is_possible(where_greatest(kept[i], kept))) kept.erase(kept.begin() + i);
  }
  return kept;
}

Envelope EnvelopePruner::weighted_sum(const Envelope& a, const RationalFunction& weight, const Envelope& b) {
  const bool both_vary = a.size() > 1 && b.size() > 1;
  Envelope sums;
  if (const auto winners = both_vary ? joint_winners({a, b}) : std::nullopt) {
    for (const std::vector<std::size_t>& positions : *winners)
      sums.push_back(a[positions[0]] + weight * b[positions[1]]);
    return sums;
  }
  // On an open face, ties are nowhere dense. Then a sum is needed just if both its terms are greatest at one point,
  // which is a question about simpler functions than the sums.
  const auto cells_of = [&](const Envelope& envelope) {
    std::vector<Formula> cells(envelope.size());
    for (std::size_t i = 0; both_vary && is_open_ && i < cells.size(); ++i) {
      cells[i] = where_greatest(envelope[i], envelope);
    }
    return cells;
  };
  const std::vector<Formula> a_cells = cells_of(a);
  const std::vector<Formula> b_cells = cells_of(b);
  for (std::size_t j = 0; j < b.size(); ++j) {
    const RationalFunction term = weight * b[j];
    for (std::size_t i = 0; i < a.size(); ++i) {
      decider_.monitor().spend(nra::cost_of_arithmetic(a[i]) + 2 * nra::cost_of_arithmetic(term));
      const Formula cell = a_cells[i] & b_cells[j];
      if (cell.is_true() || is_possible(cell)) sums.push_back(a[i] + term);
    }
  }
  return both_vary && !is_open_ ? pruned(std::move(sums)) : sums;
}

}  // namespace parapet::mdp
