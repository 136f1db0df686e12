#include "report/boxes_around.h"

#include <algorithm>
#include <numeric>

#include "arith/bernstein.h"
#include "report/axes.h"
#include "report/words.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostParametersBoxed = 6;
constexpr long kStepsOfAGrid = 1000;
constexpr int kDigitsOfAGrid = 3;
constexpr int kMostHalvings = 5;
constexpr int kMostHalvingsOfGuess = 12;
constexpr std::size_t kMostCoefficients = 1U << 14U;
/// In characters of a comparison times its degree, which is roughly what its Bernstein coefficients cost.
constexpr std::size_t kWorkForABox = 8'000'000;
constexpr std::size_t kWorkOfAnyComparison = 2000;

/// For each parameter, the numbers of its first and last stop in a grid.
using GridBox = std::vector<std::array<std::size_t, 2>>;

class BoxSearch {
 public:
  BoxSearch(const Condition& condition, const Result& result)
      : condition_(condition), result_(result), region_(read_condition(result.region, result.parameters)) {
    for (const Parameter& parameter : result.parameters) {
      std::vector<Rational>& stops = grid_.emplace_back(parameter_axis(parameter, {&result, 1}, kStepsOfAGrid).stops);
      const Rational width = stops.back() - stops.front();
      for (std::size_t i = 1; i + 1 < stops.size() && !is_whole(parameter); ++i) {
        // A narrow range far from 0 needs more digits.
        const long spare =
            std::max(0L, decimal_exponent(abs(stops[i]) + width / kStepsOfAGrid) - decimal_exponent(width));
        const Rational simple = parse_rational(decimal(stops[i], kDigitsOfAGrid + static_cast<int>(spare))).value();
        stops[i] = std::clamp(simple, stops.front(), stops.back());
      }
      stops.erase(std::unique(stops.begin(), stops.end()), stops.end());
      all_.push_back({0, stops.size() - 1});
    }
  }

  /// Each search first guesses its box from the truth at corners, and proves only that one. Where that fails, as it may
  /// if the border bends, it proves each step.
  std::string outer() {
    const GridBox guess = cut_slabs(Evidence::Corners);
    bool is_right = true;
    for_each_side(
        [&](std::size_t i, std::size_t side, std::size_t /*step*/) {
          GridBox slab = all_;
          slab[i].at(1 - side) = guess[i].at(side);
          is_right =
              is_right && (guess[i].at(side) == all_[i].at(side) || is_proved(false, slab, kMostHalvingsOfGuess));
        },
        0);
    const GridBox box = is_right ? guess : cut_slabs(Evidence::Proof);
    return box == all_ ? "" : words_for(box);
  }

  std::string inner() {
    std::optional<GridBox> box = grow_box(Evidence::Corners);
    if (box && !is_proved(true, *box, kMostHalvingsOfGuess)) box = grow_box(Evidence::Proof);
    return box ? words_for(*box) : "";
  }

 private:
  enum class Evidence { Corners, Proof };

  /// Cuts from each side the widest slab on which the condition is false.
  GridBox cut_slabs(Evidence evidence) {
    work_left_ = kWorkForABox;
    GridBox box = all_;
    close_in([&](std::size_t i, std::size_t side, std::size_t step) {
      if (step > box[i][1] - box[i][0]) return;
      GridBox slab = box;
      slab[i].at(1 - side) = side == 0 ? box[i][0] + step : box[i][1] - step;
      if (is_shown(false, slab, evidence)) box[i].at(side) = slab[i].at(1 - side);
    });
    return box;
  }

  /// Grows a box from a point at which the condition is true.
  std::optional<GridBox> grow_box(Evidence evidence) {
    work_left_ = kWorkForABox;
    const std::vector<GridBox> candidates = seeds();
    const auto seed = std::ranges::find_if(candidates, [&](const GridBox& point) {
      return truth_on(region_, values_of_box(point)) != false && is_proved(true, point, 0);
    });
    if (seed == candidates.end()) return std::nullopt;
    GridBox box = *seed;
    const auto grow = [&](std::size_t i, std::size_t side, std::size_t step) {
      GridBox slab = box;
      slab[i].at(1 - side) = box[i].at(side);
      slab[i].at(side) = side == 0 ? box[i][0] - std::min(step, box[i][0]) : std::min(box[i][1] + step, all_[i][1]);
      if (slab[i][0] < slab[i][1] && is_shown(true, slab, evidence)) box[i].at(side) = slab[i].at(side);
    };
    // Small steps come first, or the first side would take all the room and leave the box flat.
    for (std::size_t step = 1; step < kStepsOfAGrid / 2; step *= 2) for_each_side(grow, step);
    close_in(grow);
    return box;
  }

  bool is_shown(bool truth, const GridBox& box, Evidence evidence) {
    for (std::size_t corner = 0; corner < (1U << box.size()); ++corner) {
      GridBox point = box;
      for (std::size_t i = 0; i < box.size(); ++i) point[i].fill(box[i].at((corner >> i) & 1U));
      if (truth_on(condition_, values_of_box(point)) != truth) return false;
    }
    return evidence == Evidence::Corners || is_proved(truth, box, kMostHalvings);
  }

  template <class Move>
  void for_each_side(const Move& move, std::size_t step) const {
    for (std::size_t i = 0; i < grid_.size(); ++i) {
      for (const std::size_t side : {0, 1}) move(i, side, step);
    }
  }

  /// Calls `move` for each side of a box, with ever smaller steps.
  template <class Move>
  void close_in(const Move& move) const {
    for (std::size_t step = kStepsOfAGrid / 2; step > 0; step = step * 2 / 3) for_each_side(move, step);
  }

  /// The corners, the centre, and the points beside the witnesses.
  std::vector<GridBox> seeds() const {
    std::vector<GridBox> points;
    const auto add = [&](auto stop_of) {
      GridBox& point = points.emplace_back();
      for (std::size_t i = 0; i < grid_.size(); ++i) point.push_back({stop_of(i), stop_of(i)});
    };
    for (std::size_t corner = 0; corner < (1U << grid_.size()); ++corner) {
      add([&](std::size_t i) { return all_[i].at((corner >> i) & 1U); });
    }
    add([&](std::size_t i) { return all_[i][1] / 2; });
    for (const Witness& witness : witnesses_of(result_)) {
      add([&](std::size_t i) {
        const Rational coordinate = coordinate_of(witness, result_.parameters[i].name).value_or(0);
        return std::min<std::size_t>(std::ranges::lower_bound(grid_[i], coordinate) - grid_[i].begin(), all_[i][1]);
      });
    }
    return points;
  }

  Box values_of_box(const GridBox& box) const {
    Box values;
    for (std::size_t i = 0; i < box.size(); ++i) values.push_back({grid_[i][box[i][0]], grid_[i][box[i][1]]});
    return values;
  }

  /// Nothing unless the condition is seen to be true, or false, on all of the box.
  std::optional<bool> truth_on(const Condition& condition, const Box& box) {
    if (condition.is_leaf()) {
      const bool is_point = std::ranges::all_of(box, [](const Interval& side) { return side.lower == side.upper; });
      const std::size_t work =
          kWorkOfAnyComparison + condition.text.size() * (is_point ? 1 : condition.difference.total_degree());
      if (condition.kind == Condition::Kind::Opaque || work > work_left_) return std::nullopt;
      work_left_ -= work;
      const std::optional<Interval> range = bernstein_range(condition.difference, box, kMostCoefficients);
      if (!range) return std::nullopt;
      const bool truth = condition.accepts(sgn(range->lower));
      for (int sign = sgn(range->lower); sign <= sgn(range->upper); ++sign) {
        if (condition.accepts(sign) != truth) return std::nullopt;
      }
      return truth;
    }
    const bool deciding = condition.kind == Condition::Kind::Any;
    std::optional<bool> truth = !deciding;
    for (const Condition& operand : condition.operands) {
      const std::optional<bool> own = truth_on(operand, box);
      if (own == deciding) return deciding;
      if (!own) truth.reset();
    }
    return truth;
  }

  bool is_proved(bool truth, const GridBox& box, int halvings) {
    if (const std::optional<bool> seen = truth_on(condition_, values_of_box(box))) return *seen == truth;
    const auto widest = std::ranges::max_element(box, {}, [](const auto& ends) { return ends[1] - ends[0]; });
    const auto [first, last] = *widest;
    if (halvings == 0 || last - first < 2) return false;
    GridBox low = box;
    GridBox high = box;
    low[widest - box.begin()][1] = high[widest - box.begin()][0] = std::midpoint(first, last);
    return is_proved(truth, low, halvings - 1) && is_proved(truth, high, halvings - 1);
  }

  std::string words_for(const GridBox& box) const {
    std::vector<std::string> bounds;
    for (std::size_t i = 0; i < box.size(); ++i) {
      const auto add = [&](const char* relation, std::size_t stop) {
        bounds.push_back(result_.parameters[i].name + relation + as_written(grid_[i][stop]));
      };
      if (box[i] != all_[i] && box[i][0] == box[i][1]) {
        add("=", box[i][0]);
        continue;
      }
      if (box[i][0] > all_[i][0]) add(">=", box[i][0]);
      if (box[i][1] < all_[i][1]) add("<=", box[i][1]);
    }
    return bounds.empty() ? "true" : joined(bounds, " & ");
  }

  const Condition& condition_;
  const Result& result_;
  Condition region_;
  std::vector<std::vector<Rational>> grid_;
  GridBox all_;
  std::size_t work_left_ = 0;
};

}  // namespace

BoxesAround boxes_around(const Condition& condition, const Result& result) {
  const auto is_range = [](const Parameter& parameter) { return parameter.upper && !parameter.is_boolean; };
  const std::vector<Parameter>& parameters = result.parameters;
  if (parameters.empty() || parameters.size() > kMostParametersBoxed || !std::ranges::all_of(parameters, is_range))
    return {};
  BoxSearch search(condition, result);
  return {search.inner(), search.outer()};
}

}  // namespace parapet::report
