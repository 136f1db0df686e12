#include "report/borders.h"

#include <algorithm>
#include <set>

#include "report/digits.h"
#include "report/notation.h"
#include "support/text.h"

namespace parapet::report {
namespace {

/// A rational root that takes more characters than this is rounded too.
constexpr std::size_t kLongestExactRoot = 9;
constexpr int kMostDigitsOfARoot = 20;
/// Enough for those digits, and to tell most roots apart without more work.
constexpr long kBitsOfARoot = 80;
/// Each row of a table takes a pass over the comparisons.
constexpr std::size_t kMostRowsTimesComparisons = 1'000'000;

Condition verbatim(std::string text) { return {Condition::Kind::Opaque, std::move(text)}; }

bool is_short(const Algebraic& number) {
  return number.is_rational() && as_written(number.rational()).size() <= kLongestExactRoot;
}

Algebraic narrowed(Algebraic root) {
  const Rational share = power(Rational(2), -kBitsOfARoot);
  for (;;) {
    const auto [lower, upper] = root.interval();
    if (upper - lower <= share * std::min(abs(lower), abs(upper))) return root;
    root = root.refined(share * std::max<Rational>(abs(lower), abs(upper)) / 2);
  }
}

/// With so many digits that the rounding is small beside `room`, and beside the distance from 1.
std::string rounded_root(const Algebraic& root, int digits, Round round, Rational room) {
  if (is_short(root)) return as_written(root.rational());
  const Rational& inner = round == Round::Up ? root.interval().upper : root.interval().lower;
  room = std::min<Rational>(room, abs(1 - inner)) * power(Rational(10), 1 - digits);
  const long exponent = decimal_exponent(abs(inner));
  while (digits < kMostDigitsOfARoot && power(Rational(10), exponent + 1 - digits) > room) ++digits;
  const std::string text = short_decimal(inner, digits, round);
  return root.is_rational() && parse_rational(text) == inner ? text : "~" + text;
}

/// The values of an integer parameter from `first` to `last`. An end of its range goes without saying.
Condition whole_stretch(const Parameter& parameter, const Integer& first, const std::optional<Integer>& last) {
  const bool has_first = first > exact(parameter.lower);
  const bool has_last = last && (!parameter.upper || *last < exact(*parameter.upper));
  if (first == last && (has_first || has_last)) return verbatim(parameter.name + "=" + first.get_str());
  std::vector<Condition> bounds;
  if (has_first) bounds.push_back(verbatim(parameter.name + ">=" + first.get_str()));
  if (has_last) bounds.push_back(verbatim(parameter.name + "<=" + last->get_str()));
  return junction(Condition::Kind::All, std::move(bounds));
}

/// The least value of an integer parameter, and those at which one of the linear comparisons may change.
std::vector<Integer> starts_of_rows(const std::vector<const Condition*>& leaves, Variable whole,
                                    const Parameter& parameter) {
  const Rational lower = exact(parameter.lower);
  std::set<Integer> starts{ceil(lower)};
  for (const Condition* leaf : leaves) {
    if (leaf->difference.degree(whole) == 0) continue;
    const Rational root = -leaf->difference.constant_term() / leaf->difference.leading_coefficient();
    for (const Integer& start : {ceil(root), Integer(floor(root) + 1)}) {
      if (start > lower && (!parameter.upper || start <= exact(*parameter.upper))) starts.insert(start);
    }
  }
  return {starts.begin(), starts.end()};
}

}  // namespace

bool Borders::Cut::operator<(const Cut& other) const {
  const int order = compare(number, other.number);
  return order < 0 || (order == 0 && !is_after && other.is_after);
}

Borders::Borders(const Result& result)
    : parameters_(result.parameters), region_(read_condition(result.region, result.parameters)) {}

/// Whether the leaf compares a polynomial in one probability parameter, and does not just bound it by a short number.
bool Borders::is_border(const Condition& leaf) const {
  if (leaf.kind != Condition::Kind::Comparison) return false;
  const Polynomial& difference = leaf.difference;
  const std::vector<Variable> variables = difference.variables();
  if (variables.size() != 1 || parameters_[variables.front()].kind != ParameterKind::Probability) return false;
  return difference.total_degree() > 1 ||
         !is_short(Rational(-difference.constant_term() / difference.leading_coefficient()));
}

/// Without an end that a conjunct of the region excludes.
Borders::Stretch Borders::range_of(Variable parameter) const {
  const auto excludes = [&](const Rational& end) {
    const auto is_violated = [&](const Condition& conjunct) {
      return conjunct.kind == Condition::Kind::Comparison &&
             conjunct.difference.variables() == std::vector{parameter} &&
             !conjunct.accepts(sgn(conjunct.difference.at(Point(parameter + 1, end))));
    };
    return region_.kind == Condition::Kind::All ? std::ranges::any_of(region_.operands, is_violated)
                                                : is_violated(region_);
  };
  const Rational lower = exact(parameters_[parameter].lower);
  const Rational upper = exact(parameters_[parameter].upper.value());
  return {{lower, excludes(lower)}, {upper, !excludes(upper)}};
}

const Borders::Signs& Borders::signs_of(const Polynomial& polynomial, Variable parameter) {
  if (const auto known = signs_.find(polynomial); known != signs_.end()) return known->second;
  const Interval range{exact(parameters_[parameter].lower), exact(parameters_[parameter].upper.value())};
  Signs signs{roots_in(polynomial, range)};
  std::ranges::transform(signs.roots, signs.roots.begin(), narrowed);
  for (std::size_t i = 0; i <= signs.roots.size(); ++i) {
    // An end of the range has the sign of the stretch beside it, unless it is a root and that stretch is empty.
    Rational inside = i == 0 ? range.lower : range.upper;
    if (i > 0 && i < signs.roots.size()) inside = simplest_between(signs.roots[i - 1], signs.roots[i]);
    signs.between.push_back(sgn(polynomial.at(Point(parameter + 1, inside))));
  }
  return signs_.emplace(polynomial, std::move(signs)).first->second;
}

Borders::Stretches Borders::solve_comparison(const Condition& comparison, Variable parameter) {
  const int orientation = sgn(comparison.difference.leading_coefficient());
  const Signs& signs = signs_of(comparison.difference.primitive() * Polynomial(orientation), parameter);
  const Stretch range = range_of(parameter);
  Stretches stretches;
  const auto add = [&](const Cut& from, const Cut& to, int sign) {
    if (comparison.accepts(sign * orientation))
      stretches.push_back({std::max(from, range.from), std::min(to, range.to)});
  };
  Cut from = range.from;
  for (std::size_t i = 0; i < signs.roots.size(); ++i) {
    add(from, {signs.roots[i], false}, signs.between[i]);
    from = {signs.roots[i], true};
    add({signs.roots[i], false}, from, 0);
  }
  add(from, range.to, signs.between.back());
  return united(std::move(stretches));
}

Borders::Stretches Borders::united(Stretches stretches) {
  std::erase_if(stretches, [](const Stretch& stretch) { return !(stretch.from < stretch.to); });
  std::ranges::sort(stretches, [](const Stretch& a, const Stretch& b) { return a.from < b.from; });
  Stretches merged;
  for (Stretch& stretch : stretches) {
    if (merged.empty() || merged.back().to < stretch.from) {
      merged.push_back(std::move(stretch));
    } else if (merged.back().to < stretch.to) {
      merged.back().to = std::move(stretch.to);
    }
  }
  return merged;
}

/// The values of `real` at which `condition` is true, while the other parameters are as in `others`. With no such
/// parameter, the set is not empty just if the condition is true.
Borders::Stretches Borders::solve(const Condition& condition, std::optional<Variable> real, const Point& others) {
  const auto everything = [&] { return Stretches{real ? range_of(*real) : Stretch{{{}, false}, {{}, true}}}; };
  if (condition.is_leaf()) {
    if (real && condition.difference.degree(*real) > 0) return solve_comparison(condition, *real);
    return condition.accepts(sgn(condition.difference.at(others))) ? everything() : Stretches();
  }
  const bool is_union = condition.kind == Condition::Kind::Any;
  Stretches whole = is_union ? Stretches() : everything();
  for (const Condition& operand : condition.operands) {
    Stretches next = solve(operand, real, others);
    if (is_union) {
      std::ranges::move(next, std::back_inserter(whole));
      continue;
    }
    Stretches common;
    for (const Stretch& a : whole) {
      for (const Stretch& b : next) common.push_back({std::max(a.from, b.from), std::min(a.to, b.to)});
    }
    whole = united(std::move(common));
    if (whole.empty()) break;
  }
  return is_union ? united(std::move(whole)) : whole;
}

Condition Borders::words_for(const Stretches& stretches, Variable parameter, int digits) const {
  const std::string& name = parameters_[parameter].name;
  const Stretch range = range_of(parameter);
  std::vector<Condition> options;
  for (const auto& [from, to] : stretches) {
    const Rational width = to.number.interval().lower - from.number.interval().upper;
    const Rational magnitude = abs(to.number.interval().upper);
    if (width * power(Rational(10), kMostDigitsOfARoot - 2) <= magnitude) {
      options.push_back(verbatim(name + "=" + rounded_root(from.number, digits, Round::Nearest, 1)));
      continue;
    }
    const auto bound = [&](const Cut& cut, Round inwards) {
      const std::string number = rounded_root(cut.number, digits, inwards, width);
      const bool is_strict = number.front() != '~' && cut.is_after == (inwards == Round::Up);
      return verbatim(joined({name, inwards == Round::Up ? ">" : "<", is_strict ? "" : "=", number}, ""));
    };
    std::vector<Condition> bounds;
    if (range.from < from) bounds.push_back(bound(from, Round::Up));
    if (to < range.to) bounds.push_back(bound(to, Round::Down));
    options.push_back(junction(Condition::Kind::All, std::move(bounds)));
  }
  return junction(Condition::Kind::Any, std::move(options));
}

/// Keeps the structure of the condition. A part of it that has only one probability parameter is solved as a whole, so
/// that rounding opens no gap inside it.
Condition Borders::leaf_by_leaf(const Condition& condition, int digits) {
  std::vector<const Condition*> leaves;
  condition.collect_leaves(leaves);
  const auto border = std::ranges::find_if(leaves, [&](const Condition* leaf) { return is_border(*leaf); });
  if (border == leaves.end()) return condition;
  const std::vector<Variable> only = (*border)->difference.variables();
  if (std::ranges::all_of(leaves, [&](const Condition* leaf) { return leaf->difference.variables() == only; })) {
    return words_for(solve(condition, only.front(), {}), only.front(), digits);
  }
  std::vector<Condition> operands;
  operands.reserve(condition.operands.size());
  for (const Condition& operand : condition.operands) operands.push_back(leaf_by_leaf(operand, digits));
  return junction(condition.kind, std::move(operands));
}

/// For a condition on one integer and at most one probability parameter: a row for each set of values of the latter,
/// with all the integers at which that set rounds alike. Nothing for other conditions.
std::optional<Condition> Borders::row_by_row(const Condition& condition, int digits) {
  std::vector<const Condition*> leaves;
  condition.collect_leaves(leaves);
  std::optional<Variable> real;
  std::optional<Variable> whole;
  for (const Condition* leaf : leaves) {
    const std::vector<Variable> variables = leaf->difference.variables();
    if (variables.size() != 1) return std::nullopt;
    const Parameter& parameter = parameters_[variables.front()];
    const bool is_real = parameter.kind == ParameterKind::Probability;
    if (!is_real && (!is_whole(parameter) || leaf->difference.total_degree() > 1)) return std::nullopt;
    std::optional<Variable>& known = is_real ? real : whole;
    if (known && known != variables.front()) return std::nullopt;
    known = variables.front();
  }
  if (!whole) return std::nullopt;
  const Parameter& parameter = parameters_[*whole];
  const std::vector<Integer> starts = starts_of_rows(leaves, *whole, parameter);
  if (starts.size() * leaves.size() > kMostRowsTimesComparisons) return std::nullopt;

  std::vector<Condition> sets;
  for (const Integer& start : starts) {
    const Stretches solved = solve(condition, real, Point(*whole + 1, start));
    sets.push_back(real ? words_for(solved, *real, digits)
                        : Condition{solved.empty() ? Condition::Kind::Any : Condition::Kind::All});
  }
  std::vector<std::pair<Condition, std::vector<Condition>>> rows;
  for (std::size_t first = 0, end = 0; first < starts.size(); first = end) {
    const std::string words = formula_of(sets[first]);
    while (end < starts.size() && formula_of(sets[end]) == words) ++end;
    auto row = std::ranges::find(rows, words, [](const auto& known) { return formula_of(known.first); });
    if (row == rows.end()) row = rows.insert(row, {sets[first], {}});
    std::optional<Integer> last = parameter.upper ? std::optional(floor(exact(*parameter.upper))) : std::nullopt;
    if (end < starts.size()) last = starts[end] - 1;
    row->second.push_back(whole_stretch(parameter, starts[first], last));
  }
  std::vector<Condition> options;
  options.reserve(rows.size());
  for (auto& [set, integers] : rows) {
    options.push_back(junction(Condition::Kind::All, {junction(Condition::Kind::Any, std::move(integers)), set}));
  }
  return junction(Condition::Kind::Any, std::move(options));
}

std::optional<std::string> Borders::rounded(const Condition& condition, int digits) {
  std::vector<const Condition*> leaves;
  condition.collect_leaves(leaves);
  const bool has_border = std::ranges::any_of(leaves, [&](const Condition* leaf) { return is_border(*leaf); });
  const std::optional<Condition> table = row_by_row(condition, digits);
  if (has_border) return formula_of(table ? *table : leaf_by_leaf(condition, digits));
  if (!table || for_people(formula_of(*table)).size() >= for_people(formula_of(condition)).size()) return std::nullopt;
  return formula_of(*table);
}

std::optional<Rational> Borders::least_border(const Condition& condition, Variable parameter) {
  std::vector<const Condition*> leaves;
  condition.collect_leaves(leaves);
  std::optional<Rational> least;
  for (const Condition* leaf : leaves) {
    Polynomial along = leaf->difference;
    for (const Variable other : along.variables()) {
      if (other != parameter) along = along.substitute(other, exact(parameters_[other].lower));
    }
    if (along.is_constant()) continue;
    for (const Algebraic& root :
         signs_of(along.primitive() * Polynomial(sgn(along.leading_coefficient())), parameter).roots) {
      const Rational& below = root.interval().lower;
      if (below > 0) least = std::min(least.value_or(below), below);
    }
  }
  return least;
}

}  // namespace parapet::report
