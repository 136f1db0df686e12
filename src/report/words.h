// The words that all forms of an answer share.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "report/digits.h"
#include "support/text.h"

namespace parapet::report {

std::string name_of(Verdict verdict);
std::string name_of(ParameterKind kind);
/// Holds for an exact or bounded piece.
Verdict verdict_of(const Piece& piece);

/// Those of a piece whose `lower` and `upper` are numbers.
inline Bounds bounds_of(const Piece& piece) { return {{piece.lower}, {piece.upper}}; }

/// A share between 0 and 1, rounded down, so that only the whole reads `100%`.
std::string percent(double share);

/// An exact number as people write it, and any other text as it is.
std::string echoed(const std::string& text);
/// Exact, as for a table.
std::string describe(const Coordinate& coordinate);
/// `p=0.5, D=3`, in the form of --const unless a coordinate is a root or infinite. Decimals for long fractions follow.
std::string describe(const Witness& witness, const std::vector<Parameter>& parameters);
inline bool is_refused(const Result& result) { return std::holds_alternative<Refusal>(result.answer); }
/// The witness of a check or an optimum, or those of the cells.
std::vector<Witness> witnesses_of(const Result& result);
/// A number at or very near a coordinate. Nothing if it is missing or infinite.
std::optional<Rational> coordinate_of(const Witness& witness, const std::string& name);

/// The property, after its name if it has one.
std::string title_of(const Result& result);
/// Its name in quotes, or else its text.
std::string title_of(const RequirementPart& part);

/// Where in a cell certain thresholds of a combination give it its verdict.
struct Cause {
  std::string words;  ///< Such as `"safe" fails`.
  std::string where;
};
/// They partition the cell. None unless the property is a combination, nor where it holds since all its parts do.
std::vector<Cause> causes_of(const Cell& cell, const Result& result);

/// The constants whose values differ among the results.
std::vector<std::string> swept_constants(const std::vector<Result>& results);
/// The text of a constant's value. Empty if the result has no such constant.
std::string constant_of(const Result& result, const std::string& name);
/// `N=2, T=100`, for the constants in `names`.
std::string describe_constants(const Result& result, const std::vector<std::string>& names);
/// A result with the constants, parameters and notes of each front, so that the functions above apply. Its answer is
/// the refusal, or else an Optimum with only the verdict and the reason.
std::vector<Result> settings_of(const std::vector<ParetoResult>& fronts);
/// None if the result is refused.
std::span<const Front::Point> points_of(const ParetoResult& result);
/// The constants that are the same throughout, as `N=2, T=100`.
std::string describe_fixed_constants(const std::vector<Result>& results);
/// `least "safe"`, or with the objective's text if it has no name.
std::string title_of(const ParetoResult::Axis& axis);
/// The results of each property, in the order of their first appearance.
std::vector<std::vector<const Result*>> by_property(const std::vector<Result>& results);

}  // namespace parapet::report
