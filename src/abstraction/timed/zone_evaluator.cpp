#include "abstraction/timed/zone_evaluator.h"

#include <unordered_map>

#include "abstraction/timed/exact_search.h"
#include "abstraction/timed/zone_gradient.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::timed {
namespace {

constexpr Ticks kTicksOfATurn = 200 * kTicksOfAMicrosecond;

/// Values are bounds on one side of the probability, at all points of a box. With `double` it needs a RoundingUp.
template <class Float>
class RoundedDomain {
 public:
  /// The offset of the bound, with the sign that makes it grow with the probability.
  using Value = Float;

  RoundedDomain(const MoveWeights& weights, const Box& box, Orientation orientation, const Monitor& monitor)
      : shape_of_(weights.shape_of),
        orientation_(orientation),
        weights_(weights.shapes.on<Float>(box, orientation, monitor)),
        zero_offset_(orientation.offset_of(0)) {}

  Value zero() const { return signed_for_side(zero_offset_); }
  Value one() const { return signed_for_side(orientation_.offset_of(1)); }

  Value mean(MoveIndex move, std::span<const Value* const> values, Ticks& work) {
    work += values.size() * mdp::kTicksOfAProduct<Float>;
    const auto offset_of = [&](std::size_t i) { return values[i] ? signed_for_side(*values[i]) : zero_offset_; };
    return signed_for_side(weights_.mean(shape_of_[move], offset_of));
  }

  Rational probability(const Value& value) const {
    return orientation_.probability_of(to_rational(signed_for_side(value)));
  }
  bool bounds(Side side) const { return side == orientation_.side; }

 private:
  Float signed_for_side(const Float& number) const { return orientation_.side == Side::Upper ? number : -number; }

  const std::vector<std::uint32_t>& shape_of_;
  Orientation orientation_;
  mdp::LiftedWeights<Float> weights_;
  Float zero_offset_;
};

/// Expands every node that says something new. It gives up on a slow cycle.
template <class Float>
class RoundedRun {
 public:
  using Domain = RoundedDomain<Float>;

  RoundedRun(ValuedSearch<Domain>& search, Domain& /*domain*/) : search_(search) {}

  bool has_given_up() const { return has_given_up_; }

  /// Whether there is more to do.
  bool step(const Monitor& monitor) {
    search_.forget_what_is_done(monitor);
    const Priority* next = search_.next_priority();
    if (next == nullptr) return false;
    if (!level_ || !next->is_within(*level_)) {
      level_ = *next;
      rises_ = decltype(rises_)();
    }
    if (const std::optional<NodeIndex> node = search_.pop(monitor)) {
      has_given_up_ = ++rises_[search_.node(*node).hash()] > tuning::kMostRises;
      search_.settle(*node);
      search_.expand(*node, monitor);
    }
    return !has_given_up_;
  }

 private:
  ValuedSearch<Domain>& search_;
  bool has_given_up_ = false;
  std::optional<Priority> level_;
  std::unordered_map<std::size_t, unsigned> rises_;
};

template <class Run>
class SearchComputation : public ZoneComputation {
 public:
  using Domain = typename Run::Domain;

  template <class... Limits>
  SearchComputation(const Objective& objective, Domain domain, Keep keep, Limits... limits)
      : objective_(objective),
        keep_(keep),
        domain_(std::move(domain)),
        search_(objective, domain_, keep),
        run_(search_, domain_, limits...) {}

  Step advance(const Monitor& monitor, Ticks /*allowance*/) override {
    const RoundingUp rounding;
    const Ticks before = search_.work();
    bool goes_on = true;
    while (goes_on && search_.work() - before < kTicksOfATurn) goes_on = run_.step(monitor);
    has_underflowed = has_underflowed || rounding.has_underflowed();
    // Bounds on the way are news only now and then, since long fractions are costly to compare.
    if (goes_on && search_.work() < next_report_) return Step::Working;
    next_report_ = search_.work() + search_.work() / 4;
    has_given_up = run_.has_given_up();
    if (!goes_on) monitor.log("backwards system: " + counted(node_count(), "node"));
    if (keep_ == Keep::Origin) report(!goes_on && !has_given_up);
    return goes_on ? Step::Improved : Step::Ended;
  }

  double progress() const override {
    const Priority* next = search_.next_priority();
    return next != nullptr && objective_.goes_by_time ? share_before(objective_, *next) : Computation::progress();
  }

  std::optional<std::vector<StartValue>> start_values() const override {
    if (has_given_up) return std::nullopt;
    const RoundingUp rounding;
    std::vector<StartValue> values;
    for (const auto& start : search_.frontier(kStartPlace)) {
      values.push_back({start.zone, domain_.probability(start.value)});
    }
    return values;
  }

  std::size_t node_count() const override { return search_.settled_count(); }

 private:
  void report(bool is_complete) {
    const auto probability = [&](const auto* value) { return value ? domain_.probability(*value) : Rational(0); };
    // Each node is the value of some scheduler.
    if (domain_.bounds(Side::Lower)) bounds.lower = probability(search_.start_value(0));
    if (!domain_.bounds(Side::Upper)) return;
    if (is_complete) {
      bounds.upper = probability(search_.start_value(0));
    } else if (objective_.extremum == Extremum::Min && search_.value_of_late_start()) {
      // Starting late only makes it easier to miss the deadline.
      bounds.upper = domain_.probability(*search_.value_of_late_start());
    }
  }

  const Objective& objective_;
  Keep keep_;
  Domain domain_;
  ValuedSearch<Domain> search_;
  Run run_;
  Ticks next_report_ = 10 * kTicksOfATurn;
};

template <class Float>
std::unique_ptr<ZoneComputation> search_in(const Objective& objective, const MoveWeights& weights, Keep keep,
                                           const Box& box, Orientation orientation, const Monitor& monitor) {
  const RoundingUp rounding;
  auto search = std::make_unique<SearchComputation<RoundedRun<Float>>>(
      objective, RoundedDomain<Float>(weights, box, orientation, monitor), keep);
  search->has_underflowed = rounding.has_underflowed();
  return search;
}

}  // namespace

ZoneEvaluator::ZoneEvaluator(Objective objective, const Face& face, Keep keep)
    : objective_(std::move(objective)), keep_(keep), weights_(objective_.graph, face) {}

std::unique_ptr<ZoneComputation> ZoneEvaluator::begin_search(const Arithmetic& arithmetic, Side side, const Box& box,
                                                             const Monitor& monitor) {
  if (!arithmetic.floats) {
    return std::make_unique<SearchComputation<ExactRun>>(objective_, ExactDomain(weights_), keep_,
                                                         arithmetic.most_bits);
  }
  // With no deadline a cycle may lead to 1, and the distance from 1 would then shrink for as long as floats reach.
  const Orientation orientation{side, objective_.timer ? arithmetic.anchor : Anchor::Zero};
  const auto search = arithmetic.floats == Floats::Double ? search_in<double> : search_in<WideFloat>;
  return search(objective_, weights_, keep_, box, orientation, monitor);
}

std::optional<Tangent> ZoneEvaluator::tangent(const Face& face, const FloatPoint& point, const Monitor& monitor) {
  const RoundingUp rounding;
  Box box;
  for (const double coordinate : point) box.push_back({coordinate, coordinate});
  const Anchor anchor = objective_.timer && is_complemented() ? Anchor::One : Anchor::Zero;
  RoundedDomain<double> domain(weights_, box, {Side::Lower, anchor}, monitor);
  ValuedSearch search(objective_, domain, Keep::Everything);
  for (RoundedRun<double> run(search, domain); run.step(monitor);) {
  }
  const auto starts = search.frontier(kStartPlace);
  const auto start = std::ranges::find_if(starts, [](const auto& node) { return holds_start(node.zone, 0); });
  const double value = start == starts.end() ? domain.zero() : start->value;
  Tangent tangent{is_complemented() ? domain.one() - value : value - domain.zero(), FloatPoint(point.size())};
  if (start == starts.end()) return tangent;
  tangent.gradient = gradient_of(start->node, search, domain.zero(), objective_.graph, face, point);
  for (double& derivative : tangent.gradient) derivative *= is_complemented() ? -1 : 1;
  return tangent;
}

}  // namespace parapet::timed
