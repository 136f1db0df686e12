// A requirement: a Boolean combination of thresholds, each on a property of its own. One threshold is the simplest
// case.
#pragma once

#include "search/feasibility.h"

namespace parapet::search {

/// One for each part of a requirement: Holds, Fails, or Unknown for a part that is not decided.
using Verdicts = std::vector<Verdict>;

/// Negations are moved into the thresholds, so that only `&` and `|` are left.
class Requirement {
 public:
  struct Part {
    Context subject;         ///< Only its property counts: see Context::about.
    Thresholds thresholds;   ///< Not read unless the formula has this part.
    std::size_t origin = 0;  ///< Its place among the parts that the requirement was made of.
    bool is_negated = false;
  };

  /// It always holds.
  Requirement() = default;
  /// In `formula`, the atom `x>0` says that the part with the variable's number holds, and `x<=0` that it fails.
  Requirement(std::vector<Part> parts, const Formula& formula);
  static Requirement of(const Context& subject, Thresholds thresholds);
  /// That the value of the subject's property meets `target`.
  static Requirement of(const Context& subject, const Target& target);
  /// It holds wherever the subject's property is well-formed.
  static Requirement well_formed(const Context& subject) { return {{{subject}}, Formula()}; }

  /// It is ill-formed wherever one of these is, even one that the formula does without.
  const std::vector<Part>& parts() const { return parts_; }
  /// Its atoms are all `x>0`.
  const Formula& formula() const { return formula_; }
  bool is_threshold() const { return parts_.size() == 1 && formula_.kind() == Formula::Kind::Atom; }
  /// Whether it has no `|`. Then it holds for all values of a parameter just if each part does.
  bool is_conjunction() const;

  Verdicts nothing_known() const { return Verdicts(parts_.size(), Verdict::Unknown); }
  /// What is left of the formula once these are put in.
  Formula given(const Verdicts& known) const;
  Verdict verdict_given(const Verdicts& known) const;
  /// Whether the verdict may still depend on a part.
  bool needs(std::size_t part, const Verdicts& known) const;

  /// A subformula, with just its own parts.
  Requirement only(const Formula& subformula) const;
  /// It holds wherever this one is well-formed.
  Requirement well_formedness() const { return {parts_, Formula()}; }
  Requirement operator!() const { return {parts_, !formula_}; }
  Requirement operator&(const Requirement& other) const;

 private:
  std::vector<Part> parts_;
  Formula formula_;
};

/// The part that an atom of a requirement's formula stands for.
inline std::size_t part_of(const Formula& atom) { return atom.variables().front(); }

Verdict other_than(Verdict verdict);

/// The verdict of one valuation of the controlled parameters, computed afresh. Throws Undecided.
Verdict verdict_at(const Context& context, const Requirement& requirement, const Valuation& valuation);

/// Lowers the clock values of a witness within the context's region, as far as it keeps its verdict and as some work
/// achieves. It throws no Undecided.
Valuation simplified(const Context& context, const Requirement& requirement, Verdict verdict, Valuation witness);

}  // namespace parapet::search
