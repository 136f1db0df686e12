#include "search/forall.h"

#include "nra/formulas.h"
#include "nra/projection.h"
#include "search/regions.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::search {
namespace {

constexpr const char* kNoProjection =
    "no exact formula was found for the worst case over the parameters of --forall; synth --boxes needs none";

/// What a region says of the controlled valuations that it touches.
struct Influence {
  enum class Kind { IllFormed, MayBeIllFormed, Fails, MayFail };
  Kind kind;
  RealSet reals;
  const Fault* fault = nullptr;
  std::optional<nra::Projection> projection;
};

class Eliminator {
 public:
  Eliminator(Context context, const Partition<Verdict>& partition) : context_(std::move(context)) {
    for (const auto& [region, fault] : partition.ill_formed) add(Influence::Kind::IllFormed, {region}, &fault);
    std::vector<Region> may_be_ill_formed;
    std::vector<Region> may_fail;
    for (const auto& [region, well_formedness] : partition.open) {
      (well_formedness == WellFormedness::Open ? may_be_ill_formed : may_fail).push_back(region);
    }
    add(Influence::Kind::MayBeIllFormed, may_be_ill_formed);
    add(Influence::Kind::Fails, partition.with(Verdict::Fails));
    add(Influence::Kind::MayFail, may_fail);
  }

  Partition<Verdict> run() {
    Partition<Verdict> result;
    for (const Overlap& overlap : overlay(context_.region.integers, cylinders_, context_.monitor())) {
      try {
        result.add(verdicts_of(overlap));
      } catch (const Undecided& limit) {
        result.leave_open({{overlap.integers, context_.region.reals}}, WellFormedness::Open, limit.what());
      }
    }
    std::stable_partition(result.ill_formed.begin(), result.ill_formed.end(), [&](const IllFormedRegion& part) {
      return part.fault.reason == influences_.front().fault->reason &&
             part.region.integers.contains(part.fault.integers);
    });
    return result;
  }

 private:
  void add(Influence::Kind kind, const std::vector<Region>& regions, const Fault* fault = nullptr) {
    for (const Region& region : merged_by_face(regions, context_.monitor())) {
      context_.monitor().check();
      influences_.push_back({kind, region.reals, fault});
      cylinders_.push_back(widened(context_, region.integers));
    }
  }

  const nra::Projection& projection_of(Influence& influence) const {
    if (influence.projection) return *influence.projection;
    // No region is empty, so it needs no question if nothing is left to see.
    const std::vector<Variable>& hidden = context_.forall.reals;
    if (hidden.size() == influence.reals.dimension() || same_face(influence.reals, context_.region.reals)) {
      return influence.projection.emplace();
    }
    const Monitor& monitor = context_.monitor();
    const Monitor slice = monitor.has_time_limit() ? monitor : monitor.slice(tuning::kWorkOfProjection);
    return influence.projection.emplace(nra::projection_of(influence.reals, hidden, context_.decider.under(slice)));
  }

  Partition<Verdict> verdicts_of(const Overlap& overlap) {
    const Formula nowhere = Formula::constant(false);
    nra::Projection broken{nowhere, nowhere};
    nra::Projection failing{nowhere, nowhere};
    const Fault* fault = nullptr;
    for (const std::size_t member : overlap.members) {
      Influence& influence = influences_[member];
      using enum Influence::Kind;
      nra::Projection& sum = influence.kind == IllFormed || influence.kind == MayBeIllFormed ? broken : failing;
      if (broken.inner.is_true() || sum.inner.is_true()) continue;
      const nra::Projection& own = projection_of(influence);
      sum.outer = sum.outer | own.outer;
      if (influence.kind == IllFormed || influence.kind == Fails) sum.inner = sum.inner | own.inner;
      if (fault == nullptr) fault = influence.fault;
    }

    Partition<Verdict> verdicts;
    const Decider& decider = context_.decider;
    RealSet rest = context_.region.reals;
    if (!broken.inner.is_false() && !decider.is_empty(rest & broken.inner)) {
      verdicts.ill_formed.push_back({{overlap.integers, rest & broken.inner}, *fault});
      rest = rest & !broken.inner;
      if (decider.is_empty(rest)) return verdicts;
    }
    const Formula intact = broken.is_exact() ? Formula() : !broken.outer;
    add_divided(verdicts, {overlap.integers, rest}, intact & !failing.outer, intact & failing.inner, decider);
    if (!verdicts.open.empty() && !intact.is_true()) verdicts.open.back().well_formedness = WellFormedness::Open;
    return verdicts;
  }

  Context context_;
  std::vector<Influence> influences_;  ///< Those about well-formedness first.
  std::vector<IntegerSet> cylinders_;
};

}  // namespace

Partition<Verdict> eliminate_forall(const Context& context, Partition<Verdict> partition) {
  if (context.forall.empty()) return partition;
  const Stopwatch clock;
  Partition<Verdict> result;
  try {
    result = Eliminator(context.with_grace_period(tuning::kGraceForProjection), partition).run();
  } catch (const Undecided& limit) {
    result.leave_open({context.region}, WellFormedness::Open, limit.what());
  }
  if (!partition.open.empty()) result.reason = partition.reason;
  if (result.reason.empty()) result.reason = context.monitor().stopped().value_or(kNoProjection);
  log_stage(context.monitor(), clock, "--forall: " + counted(partition.decided.size(), "part"));
  return result;
}

Partition<Verdict> eliminate_forall_after(const Context& context, Ticks allowance, Partition<Verdict> partition) {
  const Monitor projecting = context.monitor().on_own_account().slice(allowance);
  partition = eliminate_forall(context.under(projecting), std::move(partition));
  attempt(context.monitor(), [&](const Monitor& monitor) { monitor.spend(projecting.spent()); });
  return partition;
}

IntegerSet widened(const Context& context, const IntegerSet& integers) {
  if (context.forall.integers.empty()) return integers;
  return integers.cylinder(context.forall.integers) & context.region.integers;
}

Region pinned(const Context& context, const Region& region) {
  if (context.forall.empty()) return region;
  Region result = region;
  const IntegerPoint simplest = context.region.integers.simplest().value();
  for (const Variable variable : context.forall.integers) {
    result.integers = result.integers.slice(variable, simplest[variable]);
  }
  std::vector<Formula> parts = nra::conjuncts(region.reals.condition);
  for (const Variable variable : context.forall.reals) {
    result.reals.box[variable].upper = result.reals.box[variable].lower = context.region.reals.box[variable].lower;
    std::erase_if(parts, [&](const Formula& part) { return nra::mentions(part, variable); });
  }
  result.reals.condition = Formula::all_of(parts);
  return result;
}

Region unpinned(const Context& context, const Region& region) {
  if (context.forall.empty()) return region;
  RealSet reals{region.reals.box, context.region.reals.condition & region.reals.condition};
  for (const Variable variable : context.forall.reals) reals.box[variable] = context.region.reals.box[variable];
  return {widened(context, region.integers), reals};
}

IntegerSet worst_cases(const Context& context, const IntegerSet& integers, Side side) {
  return frontier(*context.problem, integers, opposite(side), context.controlled().integers);
}

void add_divided(Partition<Verdict>& partition, const Region& region, const Formula& holds, const Formula& fails,
                 const Decider& decider) {
  std::vector<std::pair<Verdict, Formula>> pieces = {{Verdict::Holds, holds}, {Verdict::Fails, fails}};
  if (!(fails == !holds)) pieces.emplace_back(Verdict::Unknown, (!holds) & (!fails));
  std::erase_if(pieces, [&](const auto& piece) {
    return piece.second.is_false() || (!piece.second.is_true() && decider.is_empty(region.reals & piece.second));
  });
  for (const auto& [verdict, formula] : pieces) {
    const Region own{region.integers, pieces.size() == 1 ? region.reals : region.reals & formula};
    if (verdict == Verdict::Unknown) {
      partition.open.push_back({own, WellFormedness::Proved});
    } else {
      partition.decided.push_back({own, verdict});
    }
  }
}

}  // namespace parapet::search
