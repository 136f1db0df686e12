// Branch and bound by exact decisions: is there a valuation beyond this level?
#include "encodings/ascent.h"
#include "nra/formulas.h"
#include "search/regions.h"
#include "search/subproblem.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

class DecisionSubproblem final : public Subproblem {
 public:
  DecisionSubproblem(Incumbent& incumbent, Decisions decisions)
      : Subproblem(incumbent), decisions_(std::move(decisions)), bound_(decisions_.range.on(incumbent.side)) {}

  Extended bound() const override { return bound_; }

  void solve(const Context& whole) override {
    if (is_closed()) return;
    const Monitor& monitor = whole.monitor();
    const bool yields = decisions_.is_unlikely && !incumbent().wanted && incumbent().tolerance > 0;
    const Context context =
        yields ? whole.under(monitor.slice(monitor.ticks_left() / tuning::kShareOfUnlikelyDecisions)) : whole;
    const Extended& worst = decisions_.range.on(opposite(side()));
    if (incumbent().wanted || !incumbent().best || incumbent().beats(worst, reached())) {
      // The set may be empty, and any of its valuations will do for a start.
      const Target any =
          worst.is_finite() ? Target::reaching(side(), worst.finite()) : Target::reaching(Side::Upper, 0);
      if (!finds(context, incumbent().wanted ? *incumbent().wanted : any)) bound_ = incumbent().hopeless();
    }
    // Any finite value beats an infinite one.
    for (Rational level = 1; !is_closed() && !reached().is_finite(); level *= 1 << 16U) {
      if (bit_length(floor(level)) > tuning::kBitsOfEndlessValue) throw Undecided("no finite value was found");
      finds(context, Target::reaching(side(), level));
    }
    if (!is_closed() && incumbent().tolerance == 0) guess_optimum(context);
    while (!is_closed()) {
      if (!bound_.is_finite() && bit_length(floor(reached().finite())) > tuning::kBitsOfEndlessValue) {
        throw Undecided("the value seems to grow without bound");
      }
      // The incumbent is often optimal already, and then one question settles it. Otherwise every other one bisects.
      const Rational leap = bound_.is_finite() ? Rational(abs(bound_.finite() - reached().finite()) / 2)
                                               : Rational(1 + abs(reached().finite()));
      const Rational distance = was_beaten_ ? std::max(leap, incumbent().tolerance) : incumbent().tolerance;
      was_beaten_ = is_beaten(context, simplest_from(incumbent().advanced(reached(), distance * 3 / 4),
                                                     incumbent().advanced(reached(), distance)));
      incumbent().report();
    }
  }

  bool lacks_optimum(const Context& context) override {
    if (incumbent().excludes(bound_)) return true;
    if (!decisions_.functions || !bound_.is_finite() || !reached().is_finite()) return false;
    // A value that is continuous on a closed face attains its optimum there.
    const auto is_closed_atom = [](const Formula& atom) { return nra::is_weak(atom.relation()); };
    if (std::ranges::all_of(nra::atoms_of(decisions_.face.condition), is_closed_atom) &&
        decisions_.face.formula().holds_at(incumbent().best->valuation.reals)) {
      return false;
    }
    RealSet contenders = decisions_.face;
    std::vector<RationalFunction> options;
    for (const SolutionFunction& function : decisions_.functions(context)) {
      contenders = contenders & function.where(Target::reaching(side(), reached().finite()));
      append(options, function.options);
    }
    const auto [low, high] = std::minmax(reached().finite(), bound_.finite());
    return context.decider.implies(contenders, has_better_neighbour(decisions_.face, options, side(), {low, high}));
  }

 private:
  Side side() const { return incumbent().side; }
  const Extended& reached() const { return incumbent().best->value; }

  bool finds(const Context& context, const Target& target) {
    context.monitor().check();
    const std::optional<Candidate> found = decisions_.find(context, target);
    if (found) incumbent().offer(*found);
    return found.has_value();
  }

  bool is_beaten(const Context& context, const Rational& level) {
    if (finds(context, Target::beyond(side(), level))) return true;
    bound_ = level;
    return false;
  }

  /// An optimum that is rational is mostly the incumbent's value, or the simplest fraction within the bounds.
  void guess_optimum(const Context& context) {
    for (int guess = 0; guess < tuning::kGuessesAtOptimum && !is_closed(); ++guess) {
      if (!is_beaten(context, reached().finite()) || is_closed() || !bound_.is_finite()) break;
      const Rational level = simplest_from(reached(), bound_);
      if (!is_beaten(context, level) && !finds(context, Target::reaching(side(), level))) break;
    }
    if (!is_closed()) throw Undecided("no short fraction is attained as the optimum");
  }

  Decisions decisions_;
  Extended bound_;
  bool was_beaten_ = false;
};

}  // namespace

SubproblemPtr by_decisions(Incumbent& incumbent, Decisions decisions) {
  return std::make_shared<DecisionSubproblem>(incumbent, std::move(decisions));
}

Rational simplest_from(const Extended& a, const Extended& b) {
  return simplest_in({std::min(a, b).finite(), std::max(a, b).finite()});
}

}  // namespace parapet::search
