#include "search/requirement.h"

#include "abstraction/monotonicity.h"
#include "checkers/engine_checker.h"
#include "nra/formulas.h"
#include "search/regions.h"
#include "search/requirement_search.h"
#include "search/well_formedness.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

Formula part_holds(std::size_t part) { return Formula::atom(Polynomial::variable(part), Relation::Greater); }

/// `formula`, with the atom of each part replaced.
Formula with_parts_replaced(const Formula& formula, const std::function<Formula(std::size_t part)>& replacement) {
  return formula.map_atoms([&](const Polynomial& atom, Relation) { return replacement(atom.variables().front()); });
}

/// Lowers `variables` to the least common cap that `accepts` takes.
void lower_together(const IntegerSet& integers, const std::vector<Variable>& variables,
                    const std::function<bool(const Valuation&)>& accepts, Valuation& witness) {
  std::int64_t too_low = INT64_MIN;
  std::int64_t enough = INT64_MIN;
  for (const Variable variable : variables) {
    too_low = std::max(too_low, *integers.range(variable).lower - 1);
    enough = std::max(enough, witness.integers[variable]);
  }
  for (std::int64_t step = 1; enough - too_low > 1; step = std::min(2 * step, enough - too_low)) {
    const std::int64_t cap = next_probe(too_low, enough, step);
    Valuation lower = witness;
    for (const Variable variable : variables) lower.integers[variable] = std::min(lower.integers[variable], cap);
    const bool will_do = integers.contains(lower.integers) && accepts(lower);
    (will_do ? enough : too_low) = cap;
    if (will_do) witness = std::move(lower);
  }
}

}  // namespace

Requirement::Requirement(std::vector<Part> parts, const Formula& formula) : parts_(std::move(parts)) {
  // A part that is both asked for and denied gets a negated copy.
  const std::vector<Formula> atoms = nra::atoms_of(formula);
  std::vector<std::size_t> negations(parts_.size());
  for (std::size_t part = 0; part < negations.size(); ++part) {
    if (std::ranges::count(atoms, !part_holds(part)) == 0) continue;
    const bool is_copied = std::ranges::count(atoms, part_holds(part)) != 0;
    if (is_copied) parts_.push_back(Part(parts_[part]));
    negations[part] = is_copied ? parts_.size() - 1 : part;
    Part& negation = parts_[negations[part]];
    negation.is_negated = !negation.is_negated;
    for (ThresholdClass& threshold : negation.thresholds) threshold.holding = threshold.holding.negated();
  }
  formula_ = formula.map_atoms([&](const Polynomial& atom, Relation relation) {
    const std::size_t part = atom.variables().front();
    return part_holds(relation == Relation::Greater ? part : negations[part]);
  });
}

Requirement Requirement::of(const Context& subject, Thresholds thresholds) {
  return {{{subject, std::move(thresholds)}}, part_holds(0)};
}

Requirement Requirement::of(const Context& subject, const Target& target) {
  return of(subject, Thresholds{{IntegerSet(subject.region.integers.dimension(), Formula()), target}});
}

bool Requirement::is_conjunction() const {
  return std::ranges::none_of(nra::conjuncts(formula_),
                              [](const Formula& conjunct) { return conjunct.kind() == Formula::Kind::Or; });
}

Formula Requirement::given(const Verdicts& known) const {
  return with_parts_replaced(formula_, [&](std::size_t part) {
    return known[part] == Verdict::Unknown ? part_holds(part) : Formula::constant(known[part] == Verdict::Holds);
  });
}

Verdict Requirement::verdict_given(const Verdicts& known) const {
  const Formula rest = given(known);
  return rest.is_true() ? Verdict::Holds : rest.is_false() ? Verdict::Fails : Verdict::Unknown;
}

bool Requirement::needs(std::size_t part, const Verdicts& known) const { return nra::mentions(given(known), part); }

Requirement Requirement::only(const Formula& subformula) const {
  const std::vector<Variable> kept = subformula.variables();
  std::vector<Part> parts;
  parts.reserve(kept.size());
  for (const Variable part : kept) parts.push_back(parts_[part]);
  const auto renumbered = [&](std::size_t part) { return part_holds(std::ranges::find(kept, part) - kept.begin()); };
  return {std::move(parts), with_parts_replaced(subformula, renumbered)};
}

Requirement Requirement::operator&(const Requirement& other) const {
  std::vector<Part> parts = parts_;
  append(parts, other.parts_);
  const auto renumbered = [&](std::size_t part) { return part_holds(parts_.size() + part); };
  return {std::move(parts), formula_ & with_parts_replaced(other.formula_, renumbered)};
}

Verdict other_than(Verdict verdict) { return verdict == Verdict::Holds ? Verdict::Fails : Verdict::Holds; }

Verdict verdict_at(const Context& context, const Requirement& requirement, const Valuation& valuation) {
  const std::optional<Point> reals = context.forall.empty() ? rational_point(valuation.reals) : std::nullopt;
  const bool goes_by_parts = context.forall.empty() || requirement.is_conjunction();
  const auto cases = [&] { return fixed_at(context.region, context.controlled(), valuation); };
  Verdicts known = requirement.nothing_known();
  for (std::size_t part = 0; part < known.size(); ++part) {
    const Context own = context.about(requirement.parts()[part].subject);
    const Thresholds& thresholds = requirement.parts()[part].thresholds;
    if (reals && requirement.needs(part, known)) {
      const Target& holding = holding_at(thresholds, valuation.integers);
      const auto found = own.value_at(valuation.integers, *reals, holding.accuracy_at(*reals));
      if (std::holds_alternative<Fault>(found)) return Verdict::IllFormed;
      known[part] = holding.is_met(std::get<ValueBounds>(found), *reals) ? Verdict::Holds : Verdict::Fails;
      continue;
    }
    const Partition<WellFormed> checked = check_well_formedness(own, {cases()}, CheckUntil::FirstFault);
    if (!checked.ill_formed.empty()) return Verdict::IllFormed;
    if (!checked.open.empty()) throw Undecided(checked.reason);
    if (!goes_by_parts || !requirement.needs(part, known)) continue;
    known[part] = find_witness(own, queries_for(Verdict::Fails, cases(), thresholds)) ? Verdict::Fails : Verdict::Holds;
  }
  if (goes_by_parts) return requirement.verdict_given(known);
  Context opponent = context.with_region(cases());
  opponent.forall = {};
  return RequirementSearch(!requirement).find(opponent, {opponent.region}) ? Verdict::Fails : Verdict::Holds;
}

Valuation simplified(const Context& context, const Requirement& requirement, Verdict verdict, Valuation witness) {
  // Only the values that elimination has raised can be too large, since parts come with the simplest valuations first.
  std::vector<Variable> raised = context.controlled().integers;
  std::erase_if(raised, [&](Variable variable) {
    return std::ranges::none_of(requirement.formula().variables(), [&](std::size_t index) {
      const Requirement::Part& part = requirement.parts()[index];
      const Side holding = side_of(part.thresholds);
      return grows_towards(*part.subject.problem, variable, verdict == Verdict::Holds ? holding : opposite(holding));
    });
  });
  context.attempt(tuning::kWorkToSimplifyWitness, [&](const Context& turn) {
    const auto accepts = [&](const Valuation& other) { return verdict_at(turn, requirement, other) == verdict; };
    if (raised.size() > 1) lower_together(context.region.integers, raised, accepts, witness);
    for (const Variable variable : raised) lower_together(context.region.integers, {variable}, accepts, witness);
  });
  return witness;
}

}  // namespace parapet::search
