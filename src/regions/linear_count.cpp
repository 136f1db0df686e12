// Counts the integer points of a polytope: in closed form in the plane, and plane by plane above it.
#include <algorithm>

#include "regions/linear_system.h"

namespace parapet::regions {
namespace {

Integer quotient_down(const Integer& dividend, const Integer& divisor) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
  return result;
}

/// The sum of `floor((slope * i + offset) / divisor)` over `0 <= i < count`, by Euclid's algorithm.
Integer sum_of_floors(Integer count, Integer slope, Integer offset, Integer divisor) {
  Integer sum = 0;
  while (count > 0) {
    const Integer whole_slope = quotient_down(slope, divisor);
    const Integer whole_offset = quotient_down(offset, divisor);
    sum += whole_slope * (count * (count - 1) / 2) + whole_offset * count;
    slope -= whole_slope * divisor;
    // What is left lies under a line that is less steep than 1. Count it by rows instead of columns.
    const Integer top = slope * count + offset - whole_offset * divisor;
    count = top / divisor;
    offset = top % divisor;
    std::swap(slope, divisor);
  }
  return sum;
}

struct Columns {
  Integer first;
  Integer last;

  Integer count() const { return first <= last ? Integer(last - first + 1) : Integer(0); }
  /// Keeps the x with `slope * x + offset >= 0`.
  void keep(const Integer& slope, const Integer& offset) {
    if (slope > 0) first = std::max<Integer>(first, -quotient_down(offset, slope));
    if (slope < 0) last = std::min<Integer>(last, quotient_down(offset, -slope));
    if (slope == 0 && offset < 0) last = first - 1;
  }
};

/// `(slope * x + offset) / divisor`, with a positive divisor.
struct Border {
  Integer slope;
  Integer offset;
  Integer divisor;
};

/// The sum over `columns` of the lowest border, rounded down.
Integer sum_under(const std::vector<Border>& borders, const Columns& columns) {
  Integer sum = 0;
  for (const Border& own : borders) {
    Columns lowest = columns;
    for (const Border& other : borders) {
      const int tie = &other < &own ? 1 : 0;
      lowest.keep(other.slope * own.divisor - own.slope * other.divisor,
                  other.offset * own.divisor - own.offset * other.divisor - tie);
    }
    sum += sum_of_floors(lowest.count(), own.slope, own.slope * lowest.first + own.offset, own.divisor);
  }
  return sum;
}

class Counter {
 public:
  Counter(const std::vector<HalfSpace>& halves, const std::vector<Run>& box, const Monitor& monitor)
      : halves_(halves), box_(box), monitor_(monitor) {}

  /// Counts over `free`, which are two or more. `offsets` are the constants, with the other variables put in.
  Integer count(std::span<const Variable> free, const std::vector<Integer>& offsets) const {
    if (free.size() == 2) return count_plane(free[0], free[1], offsets);
    Integer sum = 0;
    std::vector<Integer> shifted(offsets.size());
    for (Wide value = box_[free[0]].lower; value <= box_[free[0]].upper; ++value) {
      for (std::size_t i = 0; i < offsets.size(); ++i) {
        shifted[i] = offsets[i] + Integer(halves_[i].coefficients[free[0]]) * narrow(value);
      }
      sum += count(free.subspan(1), shifted);
    }
    return sum;
  }

 private:
  Integer count_plane(Variable x, Variable y, const std::vector<Integer>& offsets) const {
    monitor_.spend(300 * (offsets.size() + 2) * (offsets.size() + 2));
    Columns columns{narrow(box_[x].lower), narrow(box_[x].upper)};
    std::vector<Border> above{{0, narrow(box_[y].upper), 1}};            // y is at most each of these,
    std::vector<Border> below{{0, -Integer(narrow(box_[y].lower)), 1}};  // and so is -y.
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      const Integer slope = halves_[i].coefficients[x];
      const Integer weight = halves_[i].coefficients[y];
      if (weight == 0) {
        columns.keep(slope, offsets[i]);
      } else {
        (weight < 0 ? above : below).push_back({slope, offsets[i], abs(weight)});
      }
    }
    for (const Border& a : above) {
      for (const Border& b : below) {
        columns.keep(a.slope * b.divisor + b.slope * a.divisor, a.offset * b.divisor + b.offset * a.divisor);
      }
    }
    return sum_under(above, columns) + sum_under(below, columns) + columns.count();
  }

  const std::vector<HalfSpace>& halves_;
  const std::vector<Run>& box_;
  const Monitor& monitor_;
};

}  // namespace

Integer count_solutions(const LinearSystem& system, const std::vector<Run>& box, const Monitor& monitor) {
  std::vector<HalfSpace> halves;
  std::vector<bool> is_linked(box.size());
  for (auto [term, relation] : system.rows) {
    const std::vector<Variable> variables = variables_of(term);
    if (variables.size() < 2) continue;
    for (const Variable variable : variables) is_linked[variable] = true;
    term.coefficients.resize(box.size());
    halves.push_back(term);
    if (relation == Relation::Equal) halves.push_back(opposite(term));
  }
  Integer product = 1;
  std::vector<Variable> linked;
  for (Variable i = 0; i < box.size(); ++i) {
    if (is_linked[i]) {
      linked.push_back(i);
    } else {
      product *= Columns{narrow(box[i].lower), narrow(box[i].upper)}.count();
    }
  }
  if (linked.empty()) return product;
  std::ranges::sort(linked, {}, [&](Variable i) { return box[i].upper - box[i].lower; });
  std::vector<Integer> offsets;
  offsets.reserve(halves.size());
  for (const HalfSpace& half : halves) offsets.emplace_back(half.constant);
  return product * Counter(halves, box, monitor).count(linked, offsets);
}

}  // namespace parapet::regions
