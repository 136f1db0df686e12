// The query `value`: the piecewise value, in as few pieces as are exact.
#include <map>

#include "queries/combination.h"
#include "queries/dispatch.h"
#include "queries/sweep.h"
#include "queries/wording.h"
#include "search/well_formedness.h"
#include "support/tuning.h"

namespace parapet {
namespace queries {
namespace {

constexpr const char* kMayBeIllFormed = "; well-formedness is open too";

/// All valuations that get one formula, or one pair of numbers. The first region is where that comes from.
struct FormulaGroup {
  Enclosure value;
  std::size_t thinness = 0;
  std::vector<Region> regions;
};

/// A quick test that most formulas fail.
bool agrees_at(const SolutionFunction& function, const Point& point, const Rational& value) {
  const auto is_defined = [&](const RationalFunction& option) { return option.denominator().at(point) != 0; };
  return std::ranges::all_of(function.options, is_defined) && function.at(point) == value;
}

/// Hands over those valuations of a boundary piece at which the formula of a wider face with the same clock values is
/// right as well, as it mostly is at p=0. The piece keeps the others.
void hand_over(const Context& context, Piecewise::Cell& piece, std::size_t piece_thinness,
               std::vector<FormulaGroup>& groups) {
  auto& [region, own] = piece;
  if (own.lower.is_infinite()) return;
  const std::vector<Point> sample =
      own.lower.reads_clocks(region.reals) ? std::vector<Point>() : sample_points(region.reals, 1);
  const Rational value = sample.empty() ? 0 : own.lower.at(sample.front());
  for (FormulaGroup& group : groups) {
    if (group.thinness >= piece_thinness || region.integers.is_empty()) return;
    context.monitor().check();
    if (group.value.lower.is_infinite()) continue;
    if (!sample.empty() && !group.value.lower.reads_clocks(region.reals) &&
        !agrees_at(group.value.lower, sample.front(), value))
      continue;
    std::vector<IntegerSet> shared;
    IntegerSet rest = region.integers;
    for (std::size_t i = 0; i < group.regions.size() && !rest.is_empty(); ++i) {
      const IntegerSet common = rest.intersected(group.regions[i].integers, context.monitor());
      if (common.is_empty()) continue;
      shared.push_back(common);
      rest = rest.without(common, context.monitor());
    }
    if (shared.empty() || !group.value.lower.agrees_with(own.lower, region.reals, context.decider)) continue;
    group.regions.push_back(
        {rest.is_empty() ? region.integers : union_of(std::move(shared), context.monitor()), region.reals});
    region.integers = rest;
  }
}

/// Wide faces come first, and within them the best clock values (after Corollary 6.11). Only without probability
/// parameters is a value not exact, and then all faces are alike.
std::vector<FormulaGroup> grouped_by_formula(const Job& job, const std::vector<Piecewise::Cell>& pieces) {
  std::map<std::size_t, std::vector<Piecewise::Cell>> by_thinness;
  for (const Piecewise::Cell& piece : pieces)
    by_thinness[thinness(piece.region.reals, job.region.reals)].push_back(piece);
  const Context merging =
      job.under(job.monitor().with_grace_period(tuning::kGraceForWitness).slice(tuning::kWorkToMergeFormulas));
  const std::vector<std::string> names = job.problem->joint_names();
  std::vector<FormulaGroup> groups;
  std::map<std::string, std::size_t> by_text;
  for (auto& [level, own] : by_thinness) {
    for (Piecewise::Cell& piece : own) {
      if (level > 0)
        attempt(merging.monitor(), [&, thin = level](const Monitor&) { hand_over(merging, piece, thin, groups); });
      if (piece.region.integers.is_empty()) continue;
      const Enclosure& value = piece.label;
      const auto [entry, is_new] = by_text.emplace(
          value.lower.to_string(names) + (value.is_exact() ? "" : ".." + value.upper.to_string(names)), groups.size());
      if (is_new) groups.push_back({value, level});
      groups[entry->second].regions.push_back(piece.region);
    }
  }
  std::multimap<std::pair<std::size_t, Rational>, FormulaGroup> ranked;
  for (FormulaGroup& group : groups) {
    const std::pair<std::size_t, Rational> rank(group.thinness,
                                                -typical_value(group.value.lower, group.regions.front().reals));
    ranked.emplace(rank, std::move(group));
  }
  groups.clear();
  for (auto& [rank, group] : ranked) groups.push_back(std::move(group));
  return groups;
}

/// Regions by the bounds on their value, and by why they are undecided.
using Undecideds = std::map<std::tuple<std::string, std::string, std::string>, std::vector<Region>>;

/// Bounds what is open. What turns out to be exact or ill-formed is added to `found`.
Undecideds enclose_rest(const Job& job, Piecewise& found) {
  const Context last = job.with_grace_period(tuning::kGraceForBounds);
  const auto briefly = [&] { return last.under(last.monitor().slice(tuning::kSpareWork)); };
  std::vector<Region> cleared;
  std::vector<Region> unchecked;
  for (const auto& [region, well_formedness] : found.open)
    (well_formedness == WellFormedness::Proved ? cleared : unchecked).push_back(region);
  const Context checking = job.with_grace_period(tuning::kGraceForBounds / 2);
  const Partition<WellFormed> checked = check_well_formedness(
      checking.under(checking.monitor().slice(tuning::kSpareWork)), merged_by_face(unchecked, checking.monitor()));
  append(found.ill_formed, checked.ill_formed);
  append(cleared, regions_of(checked.decided));

  const std::vector<std::string> names = job.problem->joint_names();
  Undecideds undecided;
  const auto add = [&](const std::vector<Region>& regions, WellFormedness well_formedness) {
    const bool is_proved = well_formedness == WellFormedness::Proved;
    for (const Region& region : merged_by_face(regions, last.monitor())) {
      for (const Piecewise::Cell& piece : enclose(briefly(), region, found.decided)) {
        const Enclosure& value = piece.label;
        bool meets = false;
        last.attempt(tuning::kSpareWork, [&](const Context& turn) {
          meets = is_proved && value.lower.agrees_with(value.upper, piece.region.reals, turn.decider);
        });
        if (meets) {
          found.decided.push_back({piece.region, {value.lower, value.lower}});
        } else {
          const std::string reason = found.reason + (is_proved ? "" : kMayBeIllFormed);
          undecided[{value.lower.to_string(names), value.upper.to_string(names), reason}].push_back(piece.region);
        }
      }
    }
  };
  add(cleared, WellFormedness::Proved);
  add(regions_of(checked.open), WellFormedness::Open);
  return undecided;
}

/// With no parameter left, one run tells all, and its bounds improve as it goes.
Piecewise value_at_point(const Job& job, Undecideds& undecided) {
  std::optional<Interval> so_far;
  try {
    const auto found = job.hinting_at_precision().value_at({}, {}, job.accuracy, [&](const Interval& bounds) {
      so_far = bounds;
      report_value(job.monitor(), bounds);
    });
    if (const Fault* fault = std::get_if<Fault>(&found)) return {.ill_formed = {{job.region, *fault}}};
    const auto& [lower, upper] = std::get<ValueBounds>(found);
    return {.decided = {{job.region, {SolutionFunction::of(lower), SolutionFunction::of(upper)}}}};
  } catch (const Undecided& limit) {
    if (!so_far) return {.open = {{job.region}}, .reason = limit.what()};
    undecided[{to_string(so_far->lower), to_string(so_far->upper), limit.what()}] = {job.region};
    return {};
  }
}

/// An expected reward reads a real clock parameter as its numerator over the denominator, which the user does not know.
void drop_denominator(const Problem& problem, Enclosure& value) {
  for (SolutionFunction* function : {&value.lower, &value.upper}) {
    for (RationalFunction& option : function->options)
      option = option.substitute(problem.reals.size() + *problem.denominator, 1).value();
  }
}

Value value_of(const Job& job) {
  if (job.shows_bounds && !job.problem->reals.empty()) {
    throw InputError("--precision gives bounds on numbers, and " + job.problem->reals.front().name +
                     " is still a parameter: fix it with --const, or leave out --precision");
  }
  Undecideds undecided;
  Piecewise found;
  if (job.combination) {
    if (job.combination->is_requirement()) refuse_combination(job, "value");
    found = combined_value(job);
  } else if (auto swept = job.sweep ? job.sweep->pieces_at(job) : std::nullopt) {
    found.decided = std::move(*swept);
  } else if (!job.has_parameters()) {
    found = value_at_point(job, undecided);
  } else {
    for (const Region& product : job.products) {
      found.add(job.problem->reals.empty() ? piecewise_value(job.hinting_at_precision(), product, job.accuracy)
                                           : piecewise_value(job, product));
    }
  }
  if (!found.open.empty()) undecided = enclose_rest(job, found);
  for (Piecewise::Cell& piece : found.decided) {
    if (job.problem->denominator) drop_denominator(*job.problem, piece.label);
  }

  const std::vector<std::string> names = job.problem->joint_names();
  Value value;
  for (const auto& [own, thinness, regions] : grouped_by_formula(job, found.decided)) {
    Piece& piece = value.pieces.emplace_back(Piece{.where = describe_where(job, regions)});
    if (own.is_exact() && !job.shows_bounds) {
      piece.value = own.lower.to_string(names);
    } else {
      piece = {Piece::Kind::Bounded, piece.where, "", own.lower.to_string(names), own.upper.to_string(names)};
    }
    if (!job.has_parameters())
      std::tie(value.number, value.bounds) = shown(job, {own.lower.number(), own.upper.number()});
  }
  if (!found.ill_formed.empty()) {
    value.pieces.push_back({.kind = Piece::Kind::IllFormed,
                            .where = describe_where(job, regions_of(found.ill_formed)),
                            .reason = found.ill_formed.front().fault.reason});
  }
  for (const auto& [bounds, regions] : undecided) {
    const auto& [lower, upper, reason] = bounds;
    value.pieces.push_back({Piece::Kind::Undecided, describe_where(job, regions), "", lower, upper, reason});
  }
  if (value.pieces.size() == 1) value.pieces.front().where = "true";
  return value;
}

/// `dispatch` fills in the bounds.
Value no_value(const std::string& reason) { return {{{Piece::Kind::Undecided, "true", "", "", "", reason}}}; }

}  // namespace
}  // namespace queries

std::vector<Result> value(const Model& model, const Request& request, const Control& control) {
  queries::refuse_forall(request, "value");
  return queries::dispatch(model, request, control, {.answer = queries::value_of, .undecided = queries::no_value});
}

}  // namespace parapet
