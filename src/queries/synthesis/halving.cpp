#include "queries/synthesis/halving.h"

namespace parapet::queries {

Width greatest_width(const Box& box, const Box& whole, const std::vector<Variable>& variables) {
  Width widest;
  for (const Variable variable : variables) {
    const Rational span = whole[variable].upper - whole[variable].lower;
    const double share = span == 0 ? 0 : Rational((box[variable].upper - box[variable].lower) / span).get_d();
    if (share > widest.share) widest = {variable, share};
  }
  return widest;
}

std::pair<Box, Box> halves_of(const Box& box, Variable variable) {
  const auto& [lower, upper] = box[variable];
  const Rational cut = simplest_in({(9 * lower + 7 * upper) / 16, (7 * lower + 9 * upper) / 16});
  std::pair<Box, Box> halves(box, box);
  halves.first[variable].upper = halves.second[variable].lower = cut;
  return halves;
}

}  // namespace parapet::queries
