// Finds a point of a set, or shows that it has none. Cheap and incomplete methods come first: sample points, splitting
// into independent parts and into cases, eliminating a variable, and subdivision. What they leave open goes to a
// cylindrical decomposition if it is in the plane, and last to a solver.
#include "nra/satisfiability.h"

#include <algorithm>

#include "nra/cost.h"
#include "nra/formulas.h"
#include "nra/membership.h"
#include "nra/short_points.h"
#include "nra/signs.h"
#include "support/error.h"
#include "support/portfolio.h"
#include "support/tuning.h"

namespace parapet::nra {
namespace {

/// About so many points are tried in search of one sample.
constexpr Ticks kSamplesTried = 12;

/// Searches `rest & choice` for each choice. One that is undecided does not hide a point of another.
std::optional<RealPoint> search_cases(const RealSet& rest, const std::vector<Formula>& choices,
                                      const Decider& decider) {
  std::exception_ptr undecided;
  for (const Formula& choice : choices) {
    try {
      if (auto point = find_any_point(rest & choice, decider)) return point;
    } catch (const Undecided&) {
      decider.monitor().check();
      undecided = std::current_exception();
    }
  }
  if (undecided) std::rethrow_exception(undecided);
  return std::nullopt;
}

/// The conjunction, gathered into parts that share no variable, the shortest first.
std::vector<Formula> independent_groups(const Formula& condition) {
  std::vector<Formula> groups;
  std::vector<std::vector<Variable>> used;
  for (Formula group : conjuncts(condition)) {
    const std::vector<Variable> own = group.variables();
    for (std::size_t i = groups.size(); i-- > 0;) {
      if (std::ranges::find_first_of(used[i], own) == used[i].end()) continue;
      group = groups[i] & group;
      groups.erase(groups.begin() + static_cast<std::ptrdiff_t>(i));
      used.erase(used.begin() + static_cast<std::ptrdiff_t>(i));
    }
    used.push_back(group.variables());
    groups.push_back(std::move(group));
  }
  std::ranges::stable_sort(groups, {}, length_of);
  return groups;
}

std::optional<RealPoint> search_groups(const Box& box, const std::vector<Formula>& groups, const Decider& decider) {
  RealPoint point = real_point(simplest_inside(box));
  for (const Formula& group : groups) {
    const auto own = find_any_point({box, group}, decider);
    if (!own) return std::nullopt;
    for (const Variable i : group.variables()) point[i] = (*own)[i];
  }
  return point;
}

/// The ways in which `part` can hold. There is one unless it is a disjunction, or a `!=` whose zeros cut the box.
std::vector<Formula> choices_of(const Formula& part, const Box& box) {
  if (part.kind() == Formula::Kind::Or) return part.parts();
  if (part.kind() != Formula::Kind::Atom || part.relation() != Relation::Unequal) return {part};
  // At an end of the box, `>` is normalised to `!=` again.
  const std::optional<Interval> range = enclosure(part.polynomial(), box);
  if (range && (range->lower >= 0 || range->upper <= 0)) return {part};
  return {Formula::atom(part.polynomial(), Relation::Greater), Formula::atom(part.polynomial(), Relation::Less)};
}

/// The length of the disjunctive normal form, roughly.
double count_cases(const Formula& formula) {
  if (formula.kind() == Formula::Kind::Atom) return formula.relation() == Relation::Unequal ? 2 : 1;
  const bool is_product = formula.kind() == Formula::Kind::And;
  double count = is_product ? 1 : 0;
  for (const Formula& part : formula.parts())
    count = is_product ? count * count_cases(part) : count + count_cases(part);
  return count;
}

/// Linear cases are cheap. In the plane, a decomposition takes all cases at once.
SearchResult search_by_cases(const RealSet& set, const Decider& decider) {
  const bool is_plane = set.condition.variables().size() == 2;
  const double most_cases = degree_of(set.condition) == 1 ? (is_plane ? 32 : 512) : (is_plane ? 1 : 8);
  if (count_cases(set.condition) > most_cases) return SearchResult::open();
  std::vector<Formula> parts = conjuncts(set.condition);
  for (Formula& part : parts) {
    const std::vector<Formula> choices = choices_of(part, set.box);
    if (choices.size() == 1) continue;
    part = Formula();
    return SearchResult::decided(search_cases({set.box, Formula::all_of(parts)}, choices, decider));
  }
  return SearchResult::open();
}

std::optional<RealPoint> ask_solver(const RealSet& set, const Decider& decider) {
  const Sentence sentence{std::vector<std::string>(set.dimension(), "p"), {inside(set.box), set.condition}};
  const auto [status, model, reason] = decider.solver()->solve(sentence, set.dimension(), decider.monitor());
  if (status == Solution::Status::Unsatisfiable) return std::nullopt;
  if (status == Solution::Status::Unknown) {
    decider.monitor().check();
    throw Undecided(reason);
  }
  const std::optional<bool> is_right =
      model.size() == set.dimension() ? truth_at(set.formula(), model, decider.monitor()) : false;
  if (!is_right) throw Undecided("the solver's point is of too high an algebraic degree to be checked");
  if (!*is_right) throw InternalError("the solver gave a point that does not satisfy its constraints");
  return model;
}

/// Any of these methods may stall where another is quick, so they take turns.
std::optional<RealPoint> search_by_portfolio(const RealSet& set, const Decider& decider) {
  SearchResult result;
  Portfolio portfolio(tuning::kFirstSliceOfStallingMethod);
  const auto add = [&](auto method) {
    portfolio.add([&, method](const Monitor& slice) {
      result = method(decider.under(slice));
      return result.is_decided ? Step::Done : Step::GaveUp;
    });
  };
  add([&](const Decider& limited) { return search_plane(set, limited.monitor()); });
  add([&](const Decider& limited) { return search_by_subdivision(set, tuning::kMostBoxesOfSubdivision, limited); });
  add([&](const Decider& limited) { return SearchResult::decided(ask_solver(set, limited)); });
  portfolio.solve(decider.monitor());
  return result.point;
}

std::optional<RealPoint> sample_of(const RealSet& set, const Monitor& monitor) {
  monitor.spend(kSamplesTried * (2 * kTicksOfAMicrosecond * set.dimension() + cost_of_evaluating(set.condition) / 2));
  const std::vector<Point> samples = sample_points(set, 1);
  return samples.empty() ? std::nullopt : std::optional(real_point(samples.front()));
}

/// `set` is a normalised conjunction, whose two or more variables hang together.
std::optional<RealPoint> search_connected(const RealSet& set, const Decider& decider) {
  const unsigned degree = degree_of(set.condition);
  if (auto sample = degree > 1 ? sample_of(set, decider.monitor()) : std::nullopt) return sample;
  SearchResult result = search_by_elimination(set, decider);
  if (!result.is_decided) result = search_by_cases(set, decider);
  if (!result.is_decided && degree > 1) result = search_by_subdivision(set, tuning::kFirstBoxesOfSubdivision, decider);
  if (!result.is_decided && degree >= tuning::kStallingDegree) return search_by_portfolio(set, decider);
  if (!result.is_decided) result = search_plane(set, decider.monitor());
  return result.is_decided ? result.point : ask_solver(set, decider);
}

}  // namespace

std::optional<RealPoint> find_any_point(const RealSet& set, const Decider& decider) {
  decider.monitor().spend(5 * kTicksOfAMicrosecond + cost_of_evaluating(set.condition));
  if (auto sample =
          length_of(set.condition) > tuning::kTermsOfLongFormula ? sample_of(set, decider.monitor()) : std::nullopt)
    return sample;
  const RealSet normal = normalised(set, decider.monitor());
  const auto& [box, condition] = normal;
  if (condition.is_false()) return std::nullopt;
  const Point centre = simplest_inside(box);
  if (condition.holds_at(centre)) return real_point(centre);
  const std::vector<Variable> variables = condition.variables();
  if (variables.size() == 1) {
    const SearchResult result = search_line(normal, real_point(centre), variables.front(), decider.monitor());
    ensure(result.is_decided, "root isolation decides a set in one variable");
    return result.point;
  }
  if (condition.kind() == Formula::Kind::Or) return search_cases({box, {}}, condition.parts(), decider);
  const std::vector<Formula> groups = independent_groups(condition);
  return groups.size() > 1 ? search_groups(box, groups, decider) : search_connected(normal, decider);
}

}  // namespace parapet::nra
