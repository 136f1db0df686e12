// Branch and prune: boxes are halved until the Bernstein coefficients show the sign of each polynomial on them.
#include <algorithm>
#include <deque>

#include "nra/cost.h"
#include "nra/formulas.h"
#include "nra/satisfiability.h"
#include "nra/short_points.h"
#include "nra/signs.h"

namespace parapet::nra {

SearchResult search_by_subdivision(const RealSet& set, std::size_t most_boxes, const Decider& decider) {
  std::deque<RealSet> open{set};
  for (std::size_t seen = 0; !open.empty(); ++seen) {
    if (seen == most_boxes) return SearchResult::open();
    RealSet part = std::move(open.front());
    open.pop_front();
    part.condition = settled(part.condition, part.box, decider.monitor());
    if (part.condition.is_false()) continue;
    decider.monitor().spend(5 * kTicksOfAMicrosecond + cost_of_evaluating(part.condition));
    const Point sample = simplest_inside(part.box);
    if (part.condition.holds_at(sample)) return SearchResult::decided(real_point(sample));

    // Halving never ends where atoms meet, so what is left goes to the exact methods as soon as it is easy.
    const std::vector<Variable> variables = part.condition.variables();
    if (variables.size() == 1 || degree_of(part.condition) == 1) {
      if (auto point = find_any_point(part, decider)) return SearchResult::decided(std::move(point));
      continue;
    }
    const Variable widest = std::ranges::max(variables, {}, [&](Variable i) {
      return Rational((part.box[i].upper - part.box[i].lower) / (set.box[i].upper - set.box[i].lower));
    });
    const Rational middle = (part.box[widest].lower + part.box[widest].upper) / 2;
    open.emplace_back(part).box[widest].upper = middle;
    open.emplace_back(std::move(part)).box[widest].lower = middle;
  }
  return SearchResult::decided(std::nullopt);
}

}  // namespace parapet::nra
