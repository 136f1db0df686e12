// The query `optimize`: the best probability, or the best value of one parameter, with a witness that is checked anew.
#include <algorithm>

#include "queries/dispatch.h"
#include "queries/optimum/objective.h"
#include "queries/optimum/peers.h"
#include "queries/optimum/probability.h"
#include "queries/optimum/robust_search.h"
#include "queries/wording.h"

namespace parapet {
namespace queries {
namespace {

constexpr double kSecondsForPeers = 1;
constexpr double kSecondsForFinitePeers = 10;
constexpr long kShareOfGapToTidy = 8;
const Rational kShareNextToBorder = fraction(1, 1000);
const Rational kFinestPrecision = power(10, -1000);

Optimum unknown_optimum(const std::string& reason) { return {.verdict = Verdict::Unknown, .reason = reason}; }

Rational precision_of(const std::string& text) {
  const std::optional<Rational> precision = parse_rational(text);
  if (!precision || *precision < kFinestPrecision) {
    refuse("--precision needs a positive number such as 1e-6, no finer than 1e-1000, and not '" + text + "'");
  }
  return *precision;
}

/// One of the many searches of an optimisation speaks of its own scope and threshold, which the user has not seen.
Job without_notes_on_elimination(const Job& job) {
  return job.under(job.monitor().noting_to([monitor = job.monitor()](const std::string& text) {
    if (text.find("eliminated") == std::string::npos) monitor.note(text);
  }));
}

class Optimisation {
 public:
  Optimisation(const Job& job, const OptimizeOptions& options, Rational precision)
      : job_(without_notes_on_elimination(job)),
        aim_{options.direction == OptimizeOptions::Direction::Maximize ? Side::Upper : Side::Lower},
        precision_(std::move(precision)),
        domain_(job) {
    if (options.objective.empty()) return;
    objective_ = parameter_named(*job.problem, options.objective, "--objective");
    classes_ = thresholds(job, "--objective");
  }

  Optimum run() {
    outcome_ = objective_.empty() ? best_probability(job_, aim_, domain_, precision_)
                                  : best_objective(job_, aim_, objective_, classes_, domain_, precision_);
    if (outcome_.reason.empty() && domain_.sound().empty()) {
      const Fault& fault = domain_.faulty().front().fault;
      return {.verdict = Verdict::IllFormed,
              .witness = to_witness(job_, fault.integers, fault.reals),
              .reason = fault.reason};
    }
    note_skipped(job_, domain_.faulty());
    if (outcome_.reason.empty() && !outcome_.best) return {.verdict = Verdict::Fails};
    Optimum optimum{.verdict = outcome_.reason.empty() ? Verdict::Holds : Verdict::Unknown, .reason = outcome_.reason};
    if (outcome_.best) add_witness(optimum);
    add_bounds(optimum);
    return optimum;
  }

 private:
  void add_witness(Optimum& optimum) {
    Scored& best = *outcome_.best;
    const std::vector<Quest> quests = quests_of_witness();
    if (best.infinite.empty() || !objective_.empty()) recheck(quests);
    if (best.infinite.empty() && outcome_.reason.empty()) optimum.where = describe_peers(quests);
    if (!best.infinite.empty() && objective_.empty() && outcome_.reason.empty()) {
      job_.monitor().note("the optimum is the limit as " + describe_names(*job_.problem, best.infinite) +
                          (best.infinite.size() == 1 ? " grows" : " grow") +
                          "; no finite value that was tried reaches it");
    }
    optimum.witness = to_witness(job_, best.valuation.integers, best.valuation.reals, best.infinite);
    optimum.attained = outcome_.attained && best.infinite.empty();
    optimum.proved_unattained = !optimum.attained;
    if (optimum.attained && best.value != outcome_.bound && outcome_.reason.empty()) note_open_border();
    if (outcome_.has_value && best.value != aim_.endless()) optimum.value = to_number(best.value);
  }

  /// A large system has no closed form to prove that its optimum is only a limit, but its witness shows it.
  void note_open_border() const {
    const Valuation& witness = outcome_.best->valuation;
    for (const Variable variable : controlled_group(job_).reals) {
      const Interval& side = job_.scope.reals.box[variable];
      for (const Rational& end : {side.lower, side.upper}) {
        Valuation moved = witness;
        moved.reals[variable] = end;
        const Rational distance = abs(witness.reals[variable].interval().lower - end);
        if (distance > kShareNextToBorder * (side.upper - side.lower)) continue;
        if (domain_.sound_at(moved).contains(witness.integers)) continue;
        job_.monitor().note("the witness is next to " + job_.problem->reals[variable].name + "=" + to_string(end) +
                            ", which is left out, so the optimum may not be attained");
      }
    }
  }

  /// What makes a valuation as good as the witness.
  std::vector<Quest> quests_of_witness() const {
    const Valuation& witness = outcome_.best->valuation;
    Scope scope = fixed_at(job_.scope, {.reals = controlled_group(job_).reals}, witness);
    scope.integers = domain_.sound_at(witness);
    if (objective_.empty()) return {{scope, aim_.reaching(outcome_.best->value)}};
    for (const Variable variable : objective_.integers) {
      scope.integers = scope.integers.slice(variable, witness.integers[variable]);
    }
    std::vector<Quest> quests = quests_in(scope, classes_);
    std::erase_if(quests, [](const Quest& quest) { return quest.scope.integers.is_empty(); });
    return quests;
  }

  /// Computes the witness's probability afresh. If time is short, what the search has proved of it must do.
  void recheck(const std::vector<Quest>& quests) {
    Scored& best = *outcome_.best;
    if (!job_.forall.empty()) {
      if (objective_.empty()) return;
      try_for(job_, seconds_to_spare(clock_), [&](const Job& turn) {
        ensure(!find_refutation(turn, classes_, best.valuation), "a witness meets the threshold in all cases");
      });
      return;
    }
    try {
      const Confirmed confirmed = confirm(job_, quests, best.valuation);
      best.valuation = confirmed.valuation;
      if (!objective_.empty() || !confirmed.probability) return;
      ensure(!aim_.beats(*confirmed.probability, outcome_.bound), "a witness is within the bound");
      best.value = *confirmed.probability;
    } catch (const Undecided&) {
      job_.monitor().log("witness: there is no time to compute its probability again");
    }
  }

  std::string describe_peers(std::vector<Quest> quests) {
    if (controlled_group(job_).integers.empty()) return "true";
    Valuation& witness = outcome_.best->valuation;
    if (objective_.empty()) quests.front().target = aim_.reaching(outcome_.best->value);
    IntegerSet among = IntegerSet::none(witness.integers.size());
    for (const Quest& quest : quests) among = among | quest.scope.integers;
    const double seconds = clock_.seconds() + (among.is_bounded() ? kSecondsForFinitePeers : kSecondsForPeers);
    const Peers peers = find_peers(job_, among, quests, witness, seconds);
    if (!peers.are_all) job_.monitor().note("more clock valuations may do as well as those that are given");
    // A peer's probability may be higher than the witness's, unless that is the optimum.
    if (!objective_.empty() || outcome_.best->value == outcome_.bound) witness.integers = *peers.integers.simplest();
    return describe_where(job_.wrapping_up(), {{peers.integers, job_.scope.reals}});
  }

  void add_bounds(Optimum& optimum) const {
    std::optional<Rational> reached;
    std::optional<Rational> bound;
    if (outcome_.best) {
      const bool is_endless = outcome_.best->value == aim_.endless();
      reached = is_endless ? outcome_.best->valuation.integers[objective_.integers.front()] : outcome_.best->value;
    } else if (objective_.empty()) {
      reached = aim_.opposite().best_probability();
    }
    if (outcome_.bound != aim_.endless() && outcome_.bound != aim_.hopeless()) bound = outcome_.bound;
    if (bound && reached && objective_.empty()) bound = tidied(*bound, *reached);
    if (reached) (aim_.side == Side::Upper ? optimum.lower : optimum.upper) = to_number(*reached);
    if (bound) (aim_.side == Side::Upper ? optimum.upper : optimum.lower) = to_number(*bound);
  }

  /// A bound on the probability that is a little looser and much shorter.
  Rational tidied(const Rational& bound, const Rational& reached) const {
    const Rational gap = abs(bound - reached);
    Rational room = gap / kShareOfGapToTidy;
    if (gap <= precision_) room = std::min<Rational>(room, precision_ - gap);
    return simplest_from(bound, aim_.worse(aim_.advanced(bound, room), aim_.best_probability()));
  }

  Job job_;
  Aim aim_;
  Rational precision_;
  Domain domain_;
  ParameterGroup objective_;  ///< Empty if the probability is optimised.
  std::vector<ThresholdClass> classes_;
  Outcome outcome_;
  Stopwatch clock_;
};

}  // namespace
}  // namespace queries

std::vector<Result> optimize(const Model& model, const Request& request, const OptimizeOptions& options,
                             const Control& control) {
  const Rational precision = queries::precision_of(options.precision);
  if (std::ranges::find(request.forall, options.objective) != request.forall.end() && !options.objective.empty()) {
    queries::refuse("--objective names " + options.objective + ", which --forall says is not yours to choose");
  }
  const auto answer = [&](const queries::Job& job) { return queries::Optimisation(job, options, precision).run(); };
  return queries::dispatch(model, request, control, {answer, queries::unknown_optimum});
}

}  // namespace parapet
