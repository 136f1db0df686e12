#include "queries/synthesis/provers.h"

#include <algorithm>

#include "nra/signs.h"
#include "pmdp/reduce.h"
#include "queries/monotone.h"
#include "queries/synthesis/judge.h"
#include "queries/tactics.h"

namespace parapet::queries {
namespace {

constexpr Ticks kTicksOfSmallSystem = 30 * kTicksOfAMicrosecond;
constexpr Evidence kNoEvidence{false, -1};

Target claim_of(Verdict verdict, const Target& holding) {
  return verdict == Verdict::Holds ? holding : opposite(holding);
}

/// The side from which a bound can prove the claim.
Side side_for(const Target& claim) { return opposite(claim).side(); }

Evidence weigh(const Rational& bound, const Target& claim, const RealSet& face, const Box& box,
               const Decider& decider) {
  const auto margin_over = [&](const Rational& threshold) {
    return Rational(claim.side() == Side::Upper ? bound - threshold : threshold - bound).get_d();
  };
  if (const std::optional<Rational> fixed = claim.bound.constant()) {
    return {satisfies(sgn(bound - *fixed), claim.relation), margin_over(*fixed)};
  }
  const Formula refuted = comparison(bound, negation(claim.relation), claim.bound);
  Evidence evidence{decider.is_empty(RealSet{box, face.condition} & refuted), 1};
  for (const Variable variable : claim.bound.variables()) {
    Point point;
    for (const auto& [lower, upper] : box) point.emplace_back((lower + upper) / 2);
    for (const Rational& end : {box[variable].lower, box[variable].upper}) {
      point[variable] = end;
      evidence.margin = std::min(evidence.margin, margin_over(claim.bound.at(point).value_or(bound)));
    }
  }
  return evidence;
}

Prover number_prover(const Job& job, const Rational& number, const RealSet& face, const Target& holding) {
  return [=, decider = job.decider](Verdict verdict, const IntegerPoint&, const Box& box, unsigned) {
    return weigh(number, claim_of(verdict, holding), face, box, decider);
  };
}

Prover solver_prover(const Job& job, const System& system, const RealSet& face, const Target& holding) {
  return [=](Verdict verdict, const IntegerPoint&, const Box& box, unsigned) {
    const Quest refutation{{{}, {box, face.condition}}, opposite(claim_of(verdict, holding))};
    return solve_equations(system, refutation, {})(job) ? kNoEvidence : Evidence{true};
  };
}

Prover lifting_prover(const Job& job, const System& system, const RealSet& face, const Target& holding) {
  return [face, decider = job.decider, lifter = Lifter(system.pmdp), target = holding.for_root_of(system)](
             Verdict verdict, const IntegerPoint&, const Box& box, unsigned) {
    const Target claim = claim_of(verdict, target);
    return weigh(lifter.bound(box, side_for(claim), decider.monitor(), claim.bound.constant()), claim, face, box,
                 decider);
  };
}

}  // namespace

Prover class_prover(const Job& job, const Part& part, std::size_t position, const Target& holding) {
  if (const auto* numbers = std::get_if<Numbers>(&part.content)) {
    return number_prover(job, (*numbers)[position].lower, part.face, holding);
  }
  const auto& all = std::get<System>(part.content);
  const System system{rooted_at(all.pmdp, position), all.complemented};
  return (job.method == Method::Smt ? solver_prover : lifting_prover)(job, system, part.face, holding);
}

Prover joint_prover(const Job& job, std::vector<std::pair<RealSet, Prover>> faces) {
  return [faces = std::move(faces), monitor = job.monitor()](Verdict verdict, const IntegerPoint& integers,
                                                             const Box& box, unsigned worker) {
    Evidence weakest{true, 1};
    for (const auto& [face, prover] : faces) {
      const RealSet shared = RealSet{box, {}} & inside(face.box);
      if (shared.condition.is_false() || nra::settled(face.condition, shared.box, monitor).is_false()) continue;
      const Evidence own = prover(verdict, integers, shared.box, worker);
      if (!own.is_proof) return own;
      weakest.margin = std::min(weakest.margin, own.margin);
    }
    return weakest;
  };
}

ZoneLifting::ZoneLifting(const Job& job, const RealSet& face) : face_(face) {
  while (workers_.size() < job.monitor().threads()) {
    workers_.push_back(std::make_shared<Worker>(workers_.empty() ? job : job.forked(), face));
  }
}

// Without a deadline the zones iterate around each cycle, and the pMDP is hardly larger than they are.
bool ZoneLifting::applies(const Job& job) {
  return job.problem->program.type == ModelType::Pta && job.problem->query.deadline &&
         job.engine != EngineKind::Digital && job.method == Method::Auto;
}

bool ZoneLifting::pays(const IntegerSet& integers) const {
  const std::vector<Point> samples = sample_points(face_, 1);
  if (samples.empty() || std::ranges::all_of(face_.box, [](const auto& side) { return side.lower == side.upper; })) {
    return false;
  }
  Box point;
  for (const Rational& coordinate : samples.front()) point.push_back({coordinate, coordinate});
  auto& [job, bounds] = *workers_.front();
  for (const Side side : {Side::Lower, Side::Upper}) {
    const IntegerPoint extreme = frontier(*job.problem, integers, side).simplest().value();
    const Ticks before = job.monitor().spent();
    if (!bounds.bound(extreme, point, side, job.decider)) return false;
    if (job.monitor().spent() - before > kTicksOfSmallSystem) return true;
  }
  return false;
}

Prover ZoneLifting::prover(const Target& holding, const IntegerPoint& uncontrolled) const {
  return [=, *this](Verdict verdict, IntegerPoint integers, const Box& box, unsigned worker) {
    auto& [job, bounds] = *workers_[worker];
    for (const Variable variable : job.forall.integers) integers[variable] = uncontrolled[variable];
    const Target claim = claim_of(verdict, holding);
    const std::optional<Rational> bound = bounds.bound(integers, box, side_for(claim), job.decider);
    return bound ? weigh(*bound, claim, face_, box, job.decider) : kNoEvidence;
  };
}

}  // namespace parapet::queries
