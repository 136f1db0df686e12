#include "model/default_range.h"

#include "model/syntax.h"

namespace parapet::modelling {
namespace {

void add_atoms(const Formula& formula, std::vector<Polynomial>& atoms) {
  if (formula.kind() == Formula::Kind::Atom) return atoms.push_back(formula.polynomial());
  if (formula.is_true() || formula.is_false()) return;
  for (const Formula& part : formula.parts()) add_atoms(part, atoms);
}

/// The set on which a formula in one variable holds, as far as its borders go.
struct Extent {
  Range hull;
  bool is_linear = true;
  std::vector<Algebraic> borders;  ///< The roots of its atoms, in rising order.
};

Extent extent_of(const Formula& original, Variable variable) {
  // As the first variable, it needs no point with hundreds of coordinates.
  const Formula formula = original.map_atoms([&](const Polynomial& polynomial, Relation relation) {
    return Formula::atom(polynomial.renamed(std::vector<Variable>(variable + 1, 0)), relation);
  });
  Extent extent;
  std::vector<Polynomial> atoms;
  add_atoms(formula, atoms);
  Rational far = 1;
  for (const Polynomial& atom : atoms) {
    const Rational bound = root_bound(atom);
    far = std::max(far, bound);
    extent.is_linear = extent.is_linear && atom.total_degree() == 1;
    for (Algebraic& root : roots_in(atom, {-bound, bound})) extent.borders.push_back(root.refined(fraction(1, 1024)));
  }
  std::ranges::sort(extent.borders, [](const Algebraic& a, const Algebraic& b) { return compare(a, b) < 0; });
  const auto holds_at = [&](const Algebraic& value) { return formula.holds_at(RealPoint{value}); };
  // The borders that belong to the set, or that it touches.
  std::vector<Interval> touched;
  for (std::size_t i = 0; i < extent.borders.size(); ++i) {
    const Algebraic& border = extent.borders[i];
    const Algebraic before = i == 0 ? Algebraic(-far) : extent.borders[i - 1];
    const Algebraic after = i + 1 == extent.borders.size() ? Algebraic(far) : extent.borders[i + 1];
    if (holds_at(border) || (compare(before, border) < 0 && holds_at(simplest_between(before, border))) ||
        (compare(border, after) < 0 && holds_at(simplest_between(border, after)))) {
      touched.push_back(border.interval());
    }
  }
  if (touched.empty()) return extent;
  if (!holds_at(Rational(-far))) extent.hull.lower = touched.front().lower;
  if (!holds_at(far)) extent.hull.upper = touched.back().upper;
  return extent;
}

bool has_border_inside(const Extent& extent, const Range& range) {
  return std::ranges::any_of(extent.borders, [&](const Algebraic& border) {
    return compare(border, *range.lower) > 0 && (!range.upper || compare(border, *range.upper) < 0);
  });
}

Range widened(Range range, const Range& bounds) {
  if (bounds.lower) range.lower = std::min(*range.lower, *bounds.lower);
  if (bounds.upper && range.upper) range.upper = std::max(*range.upper, *bounds.upper);
  return range;
}

bool has_operator(const Expression& expression, Op op) {
  return expression->op == op ||
         std::ranges::any_of(expression->operands, [&](const Expression& part) { return has_operator(part, op); });
}

/// For an item with `floor` or the like, which has no formula. One with `mod` repeats, and is no bound.
bool seems_to_end_below_zero(const Expression& item, std::size_t parameter_count) {
  const auto holds_at = [&](const Rational& value) {
    return evaluate(item, {.parameters = Point(parameter_count, value).data()}).value_or(0) != 0;
  };
  return !has_operator(item, Op::Mod) && !has_operator(item, Op::Power) && holds_at(-1) && !holds_at(INT64_MIN);
}

}  // namespace

Range widened_by(const std::vector<Expression>& items, const Range& range, std::uint32_t parameter,
                 const Program& program, const Symbols& symbols, const Monitor& monitor) {
  Range bounded;  // The ends that some item gives.
  std::vector<std::pair<Expression, Range>> only_cutting;
  std::vector<Expression> unsolved;
  for (const Expression& item : items) {
    if (leaves(item, Op::Parameter) != std::vector{parameter}) continue;
    monitor.check();
    Truth truth;
    try {
      truth = to_truth(item, symbols);
    } catch (const InputError&) {
      unsolved.push_back(item);
      continue;
    }
    const Extent extent = extent_of(truth.defined & truth.holds, *symbols.parameters[parameter]);
    if (!extent.is_linear && has_border_inside(extent, range)) {
      only_cutting.emplace_back(item, extent.hull);
      continue;
    }
    auto [lower, upper] = extent.hull;
    if (lower && program.parameters[parameter].type == Type::Int) {
      lower = ceil(*lower);
      if (!truth.holds.holds_at(Point(*symbols.parameters[parameter] + 1, *lower))) ++*lower;
    }
    if (lower) bounded.lower = std::max(bounded.lower.value_or(*lower), *lower);
    if (upper) bounded.upper = std::min(bounded.upper.value_or(*upper), *upper);
  }
  const std::string& name = program.parameters[parameter].name;
  const auto note_default = [&](const Expression& item, const char* end) {
    monitor.note("the item " + to_string(item, program) + " is not linear, and leaves " + name + end +
                 "; a linear bound on " + name + " replaces that default");
  };
  for (const auto& [item, hull] : only_cutting) {
    const Range wider = widened(range, hull);
    if (!bounded.lower && wider.lower != range.lower) note_default(item, " at least 0");
    if (!bounded.upper && wider.upper != range.upper) note_default(item, " at most 1");
  }
  for (const Expression& item : unsolved) {
    if (bounded.lower || !seems_to_end_below_zero(item, program.parameters.size())) continue;
    note_default(item, " at least 0");
  }
  return widened(range, bounded);
}

Range widened_in_format_1(const std::vector<Expression>& items, Range range, std::uint32_t parameter) {
  for (const Expression& item : items) {
    const std::optional<Relation> relation = numeric_relation(item);
    for (std::size_t side = 0; relation && side < 2; ++side) {
      const Expression& bare = item->operands[side];
      const Expression& number = item->operands[1 - side];
      if (bare->op != Op::Parameter || bare->index != parameter || mentions(number, Op::Parameter)) continue;
      const Relation seen = side == 0 ? *relation : converse(*relation);
      const std::optional<Rational> end = evaluate(number);
      range = widened(range, {satisfies(-1, seen) ? std::nullopt : end, satisfies(1, seen) ? std::nullopt : end});
    }
  }
  return range;
}

}  // namespace parapet::modelling
