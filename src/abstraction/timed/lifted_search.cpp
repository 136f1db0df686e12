#include "abstraction/timed/lifted_search.h"

#include <map>
#include <set>

#include "abstraction/timed/valued_search.h"

namespace parapet::timed {
namespace {

constexpr unsigned kFractionBits = 40;
constexpr std::size_t kMostCorners = 8;

/// A distribution at each corner, over a common denominator.
struct CornerTable {
  std::size_t corners = 0;
  std::array<std::uint64_t, kMostCorners> denominators{};
  std::vector<std::array<std::uint64_t, kMostCorners>> numerators;  ///< By outcome.
};

std::optional<CornerTable> tabulate(const std::vector<RationalFunction>& weights, const Box& box) {
  std::set<Variable> variables;
  for (const RationalFunction& weight : weights) {
    if (!weight.is_polynomial() || !weight.numerator().is_multi_affine()) return std::nullopt;
    for (const Variable variable : weight.variables()) variables.insert(variable);
  }
  if (variables.size() > 3) return std::nullopt;
  CornerTable table{.corners = std::size_t{1} << variables.size()};
  table.numerators.resize(weights.size());
  Point point(box.size());
  for (std::size_t corner = 0; corner < table.corners; ++corner) {
    std::size_t bits = corner;
    for (const Variable i : variables)
      point[i] = (std::exchange(bits, bits / 2) % 2 == 0) ? box[i].lower : box[i].upper;
    std::vector<Rational> values;
    Integer denominator = 1;
    Rational sum = 0;
    for (const RationalFunction& weight : weights) {
      values.push_back(weight.at(point).value());
      if (values.back() < 0) return std::nullopt;
      denominator = lcm(denominator, values.back().get_den());
      sum += values.back();
    }
    if (sum > 1 || !denominator.fits_ulong_p()) return std::nullopt;
    table.denominators[corner] = denominator.get_ui();
    for (std::size_t i = 0; i < values.size(); ++i)
      table.numerators[i][corner] = floor(values[i] * denominator).get_ui();
  }
  return table;
}

/// Values are multiples of 2^-40. Sums are exact at each corner, and are rounded once, to the safe side. So equal
/// values stay equal, which pruning needs, and a cycle raises a value only finitely often.
class LiftedDomain {
 public:
  using Value = std::uint64_t;
  using Sum = std::array<unsigned __int128, kMostCorners>;

  LiftedDomain(std::vector<CornerTable> tables, const MoveWeights& weights, Side side)
      : tables_(std::move(tables)), weights_(weights), side_(side) {}

  static Value one() { return Value{1} << kFractionBits; }

  Sum add(Sum sum, MoveIndex move, std::uint32_t outcome, Value value) const {
    const CornerTable& table = tables_[weights_.of_move[move]];
    for (std::size_t i = 0; i < table.corners; ++i) sum[i] += Sum::value_type{table.numerators[outcome][i]} * value;
    return sum;
  }

  Value finish(const Sum& sum, MoveIndex move) const {
    const CornerTable& table = tables_[weights_.of_move[move]];
    Value result = side_ == Side::Upper ? 0 : one();
    for (std::size_t i = 0; i < table.corners; ++i) {
      const std::uint64_t denominator = table.denominators[i];
      result = side_ == Side::Upper ? std::max<Value>(result, (sum[i] + denominator - 1) / denominator)
                                    : std::min<Value>(result, sum[i] / denominator);
    }
    return result;
  }

 private:
  std::vector<CornerTable> tables_;
  const MoveWeights& weights_;
  Side side_;
};

}  // namespace

MoveWeights::MoveWeights(const Graph& graph, const Face& face) {
  std::map<std::vector<WeightId>, std::uint32_t> known;
  for (const Move& move : graph.moves) {
    std::vector<WeightId> ids;
    for (const Outcome& outcome : move.outcomes) ids.push_back(outcome.weight);
    const auto [entry, added] = known.try_emplace(ids, known.size());
    of_move.push_back(entry->second);
    if (!added) continue;
    distributions.emplace_back();
    for (const WeightId id : ids) distributions.back().push_back(face.weight(id));
  }
}

std::optional<LiftedBound> lifted_bound(const Objective& objective, const MoveWeights& weights, const Box& box,
                                        Side side, const Monitor& monitor) {
  std::vector<CornerTable> tables;
  for (const std::vector<RationalFunction>& distribution : weights.distributions) {
    // The weight of a move's only outcome is 1 all over the face, and is never looked at.
    std::optional<CornerTable> table = distribution.size() > 1 ? tabulate(distribution, box) : CornerTable{};
    if (!table) return std::nullopt;
    tables.push_back(std::move(*table));
  }
  LiftedDomain domain(std::move(tables), weights, side);
  ValuedSearch<LiftedDomain> search(objective, domain, monitor);
  while (search.next_priority() != nullptr) {
    if (const std::optional<NodeIndex> next = search.pop()) {
      search.settle(*next);
      search.expand(*next);
    }
  }
  std::size_t node_count = 0;
  for (PlaceIndex place = 0; place < objective.graph.places.size(); ++place) {
    node_count += std::ranges::distance(search.frontier(place));
  }
  for (const auto& start : search.frontier(kStartPlace)) {
    if (holds_origin(start.zone)) return {{fraction(start.value, LiftedDomain::one()), node_count}};
  }
  return {{0, node_count}};
}

}  // namespace parapet::timed
