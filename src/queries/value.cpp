// The query `value`: the piecewise value, in as few pieces as are exact.
#include <algorithm>
#include <map>

#include "queries/dispatch.h"
#include "queries/enclosure.h"
#include "queries/scopes.h"
#include "queries/sweep.h"
#include "queries/wording.h"

namespace parapet {
namespace queries {
namespace {

constexpr double kSecondsToEnclose = 1.5;
constexpr double kSecondsToMerge = 2;

/// All valuations that get one formula. The first scope is where that formula comes from.
struct FormulaGroup {
  ClosedForm value;
  std::string text;
  std::size_t thinness = 0;
  std::vector<Scope> scopes;
};

/// A quick test that most formulas fail.
bool agrees_at(const ClosedForm& form, const Point& point, const Rational& value) {
  const auto defined = [&](const RationalFunction& option) { return option.denominator().at(point) != 0; };
  return std::all_of(form.options.begin(), form.options.end(), defined) && form.at(point) == value;
}

/// Hands over those valuations of a boundary piece at which the formula of a wider face with the same clock values is
/// right as well, as it mostly is at p=0. The piece keeps the others.
void hand_over(const Job& job, Exact& piece, std::size_t piece_thinness, std::vector<FormulaGroup>& groups) {
  const std::vector<Point> sample = sample_points(piece.scope.reals, 1);
  const Rational value = sample.empty() ? 0 : piece.value.at(sample.front());
  for (FormulaGroup& group : groups) {
    if (group.thinness >= piece_thinness || piece.scope.integers.is_empty()) return;
    job.monitor().check();
    if (!sample.empty() && !agrees_at(group.value, sample.front(), value)) continue;
    std::vector<IntegerSet> shared;
    IntegerSet rest = piece.scope.integers;
    for (std::size_t i = 0; i < group.scopes.size() && !rest.is_empty(); ++i) {
      const IntegerSet common = rest & group.scopes[i].integers;
      if (common.is_empty()) continue;
      shared.push_back(common);
      rest = rest - common;
    }
    if (shared.empty() || !group.value.agrees_with(piece.value, piece.scope.reals, job.decider)) continue;
    group.scopes.push_back({rest.is_empty() ? piece.scope.integers : union_of(std::move(shared)), piece.scope.reals});
    piece.scope.integers = rest;
  }
}

/// Wide faces come first, and within them the best clock values (after Corollary 6.11).
std::vector<FormulaGroup> grouped_by_formula(const Job& job, const std::vector<Exact>& pieces) {
  std::map<std::size_t, std::vector<Exact>> by_thinness;
  for (const Exact& piece : pieces) by_thinness[thinness(piece.scope.reals, job.scope.reals)].push_back(piece);
  const Job merging = job.under(job.monitor().within(kSecondsToMerge));
  const std::vector<std::string> names = job.problem->real_names();
  std::vector<FormulaGroup> groups;
  std::map<std::string, std::size_t> by_text;
  for (auto& [level, level_pieces] : by_thinness) {
    for (Exact& piece : level_pieces) {
      try {
        if (level > 0) hand_over(merging, piece, level, groups);
      } catch (const Undecided&) {
        job.monitor().log("value: a boundary piece is left unmerged");
      }
      if (piece.scope.integers.is_empty()) continue;
      std::string text = piece.value.to_string(names);
      const auto [entry, is_new] = by_text.emplace(text, groups.size());
      if (is_new) groups.push_back({piece.value, std::move(text), level});
      groups[entry->second].scopes.push_back(piece.scope);
    }
  }
  std::multimap<std::pair<std::size_t, Rational>, FormulaGroup> ranked;
  for (FormulaGroup& group : groups) {
    const std::pair<std::size_t, Rational> rank(group.thinness, -typical_value({group.scopes.front(), group.value}));
    ranked.emplace(rank, std::move(group));
  }
  groups.clear();
  for (auto& [rank, group] : ranked) groups.push_back(std::move(group));
  return groups;
}

Piece ill_formed_piece(const Job& job, const std::vector<Faulty>& faulty) {
  std::vector<Scope> scopes;
  scopes.reserve(faulty.size());
  for (const Faulty& part : faulty) scopes.push_back(part.scope);
  return {.kind = Piece::Kind::IllFormed, .where = describe_where(job, scopes), .reason = faulty.front().fault.reason};
}

std::vector<Piece> undecided_pieces(const Job& job, const std::vector<Bounded>& bounded, const std::string& reason) {
  const std::vector<std::string> names = job.problem->real_names();
  std::map<std::tuple<std::string, std::string, Bounded::WellFormedness>, std::vector<Scope>> groups;
  for (const Bounded& part : bounded) {
    groups[{part.lower.to_string(names), part.upper.to_string(names), part.well_formedness}].push_back(part.scope);
  }
  std::vector<Piece> pieces;
  for (const auto& [bounds, scopes] : groups) {
    const bool sure = std::get<2>(bounds) == Bounded::WellFormedness::Proved;
    pieces.push_back({.kind = Piece::Kind::Undecided,
                      .where = describe_where(job, scopes),
                      .lower = std::get<0>(bounds),
                      .upper = std::get<1>(bounds),
                      .reason = sure ? reason : reason + "; well-formedness is open too"});
  }
  return pieces;
}

Value value_of(const Job& job) {
  std::optional<std::vector<Exact>> swept = job.sweep ? job.sweep->value_at(job) : std::nullopt;
  Piecewise found = swept ? Piecewise{.exact = std::move(*swept)} : piecewise_value(job, job.scope);
  Enclosure rest;
  if (!found.open.empty()) {
    const Job last = job.wrapping_up();
    rest = enclose(last.under(last.monitor().within(kSecondsToEnclose)), found.open, found.exact);
    found.exact.insert(found.exact.end(), rest.exact.begin(), rest.exact.end());
    found.faulty.insert(found.faulty.end(), rest.faulty.begin(), rest.faulty.end());
  }
  const Job last = job.wrapping_up();
  Value value;
  for (const FormulaGroup& group : grouped_by_formula(last, found.exact)) {
    value.pieces.push_back({.where = describe_where(last, group.scopes), .value = group.text});
    if (!job.has_parameters()) value.number = to_number(group.value.constant().value());
  }
  if (!found.faulty.empty()) value.pieces.push_back(ill_formed_piece(last, found.faulty));
  for (Piece& piece : undecided_pieces(last, rest.bounded, found.reason)) value.pieces.push_back(std::move(piece));
  if (value.pieces.size() == 1) value.pieces.front().where = "true";
  return value;
}

Value no_value(const std::string& reason) {
  return {{{.kind = Piece::Kind::Undecided, .where = "true", .lower = "0", .upper = "1", .reason = reason}}};
}

}  // namespace
}  // namespace queries

std::vector<Result> value(const Model& model, const Request& request, const Control& control) {
  queries::refuse_forall(request, "value");
  return queries::dispatch(model, request, control, {queries::value_of, queries::no_value});
}

}  // namespace parapet
