#include "regions/unite.h"

#include <algorithm>

#include "nra/formulas.h"
#include "nra/signs.h"

namespace parapet::regions {

Formula unite(const std::vector<RealSet>& wide, const std::vector<RealSet>& thin, const RealSet& region,
              const Decider& decider) {
  const auto plain = [&](const RealSet& face) {
    const RealSet normal = nra::normalised(face, decider.monitor());
    return nra::with_atoms_merged(nra::settled(inside(normal.box), region.box, decider.monitor()) & normal.condition);
  };
  std::vector<Formula> faces;
  std::vector<Formula> closures;
  std::vector<Formula> seams;
  for (const RealSet& face : wide) {
    faces.push_back(plain(face));
    std::vector<Formula> kept;
    for (const Formula& part : nra::conjuncts(faces.back())) {
      const bool is_open = part.kind() == Formula::Kind::Atom && !nra::is_weak(part.relation());
      // The curve of a strict threshold stays out, and asking about it would be costly.
      if (!is_open || (part.relation() != Relation::Unequal && nra::degree_of(part) > 1)) {
        kept.push_back(part);
        continue;
      }
      const Formula seam = Formula::atom(part.polynomial(), Relation::Equal);
      kept.push_back(nra::with_atoms_merged(part | seam));
      if (std::ranges::find(seams, seam) == seams.end()) seams.push_back(seam);
    }
    closures.push_back(Formula::all_of(kept));
  }
  const Formula closure = Formula::any_of(closures);

  std::vector<Formula> additions;
  for (const RealSet& face : thin) {
    faces.push_back(plain(face));
    if (!decider.implies(face, closure)) additions.push_back(faces.back());
  }
  const Formula all = Formula::any_of(faces);
  Formula trimmed = closure;
  for (const Formula& seam : seams) {
    const RealSet doubted = region & seam & trimmed;
    if (!decider.implies(doubted, all)) trimmed = trimmed & ((!seam) | decider.simplify(all, doubted));
  }
  return nra::with_atoms_merged(trimmed) | decider.simplify(Formula::any_of(additions), region);
}

}  // namespace parapet::regions
