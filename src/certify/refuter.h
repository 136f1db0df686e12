// Finds the refutations that the checker asks of a system.
#pragma once

#include "certify/focus.h"
#include "certify/tables.h"

namespace parapet::certify {

/// It searches at the focus. Where a contradiction there depends on the parameters, it makes that an assumption, so
/// the assumptions describe the class of valuations that the system serves.
class Refuter {
 public:
  Refuter(const Focus& focus, std::size_t clocks, Tables& tables, const Monitor& monitor)
      : focus_(focus), clocks_(clocks), tables_(tables), monitor_(monitor) {}

  /// The number of a refutation in the tables. Throws Rejected if `absurd` has a solution at the focus.
  std::size_t refute(const Predicate& absurd);
  const std::vector<Term>& assumptions() const { return assumptions_; }

 private:
  /// `zone` is what the first `applied` constraints leave. The disjunctions in `used` are already split.
  std::size_t search(verify::Hypotheses known, Zone zone, std::size_t applied, std::vector<bool> used);
  std::size_t best_disjunction(const verify::Hypotheses& known, const Zone& zone, const std::vector<bool>& used) const;
  verify::Refutation contradiction(const std::vector<const Constraint*>& constraints);
  std::int64_t assume(const Term& term);

  const Focus& focus_;
  std::size_t clocks_;
  Tables& tables_;
  const Monitor& monitor_;
  std::vector<Term> assumptions_;
};

}  // namespace parapet::certify
