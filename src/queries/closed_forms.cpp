#include <algorithm>

#include "pmdp/closed_form.h"
#include "queries/piecewise.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr std::size_t kPointsToRankBy = 8;

/// `function` with the coordinates put in that `box` fixes. Nothing if it has no value there.
std::optional<RationalFunction> restricted(const RationalFunction& function, const Box& box) {
  std::optional<RationalFunction> result = function;
  for (const Variable variable : function.variables()) {
    if (result && box[variable].lower == box[variable].upper)
      result = result->substitute(variable, box[variable].lower);
  }
  return result;
}

std::optional<ClosedForm> restricted(const ClosedForm& form, const Box& box) {
  ClosedForm result{.extremum = form.extremum};
  for (const RationalFunction& option : form.options) {
    const std::optional<RationalFunction> function = restricted(option, box);
    if (!function) return std::nullopt;
    if (std::find(result.options.begin(), result.options.end(), *function) == result.options.end()) {
      result.options.push_back(*function);
    }
  }
  if (const auto number = result.constant()) result.options = {*number};
  return result;
}

/// Where `a` exceeds `b`.
Formula exceeds(const ClosedForm& a, const ClosedForm& b) {
  std::vector<Formula> parts;
  parts.reserve(a.options.size());
  for (const RationalFunction& option : a.options) parts.push_back(b.compared(Relation::Less, option));
  return a.extremum == Extremum::Max ? Formula::any_of(parts) : Formula::all_of(parts);
}

}  // namespace

std::optional<Rational> ClosedForm::constant() const {
  const bool all = std::all_of(options.begin(), options.end(),
                               [](const RationalFunction& option) { return option.constant().has_value(); });
  return all ? std::optional(at({})) : std::nullopt;
}

Rational ClosedForm::at(const Point& point) const {
  std::optional<Rational> best;
  for (const RationalFunction& option : options) {
    const std::optional<Rational> value = option.at(point);
    ensure(value.has_value(), "a closed form is defined on its face");
    if (!best || (extremum == Extremum::Max ? *value > *best : *value < *best)) best = value;
  }
  return *best;
}

Formula ClosedForm::compared(Relation relation, const RationalFunction& bound) const {
  std::vector<Formula> parts;
  parts.reserve(options.size());
  for (const RationalFunction& option : options) parts.push_back(comparison(option, relation, bound));
  const bool one_suffices = satisfies(1, relation) == (extremum == Extremum::Max);
  return one_suffices ? Formula::any_of(parts) : Formula::all_of(parts);
}

bool ClosedForm::agrees_with(const ClosedForm& other, const RealSet& face, const Decider& decider) const {
  // A denominator is tested as it is printed: putting in a coordinate may cancel a factor that vanishes.
  for (const RationalFunction& option : options) {
    if (!option.is_polynomial() && !decider.is_empty(face & Formula::atom(option.denominator(), Relation::Equal))) {
      return false;
    }
  }
  const ClosedForm a = restricted(*this, face.box).value();
  const ClosedForm b = restricted(other, face.box).value();
  if (a.options == b.options && (a.extremum == b.extremum || a.options.size() == 1)) return true;
  return decider.is_empty(face & (exceeds(a, b) | exceeds(b, a)));
}

std::string ClosedForm::to_string(Names names) const {
  std::vector<std::string> texts;
  texts.reserve(options.size());
  for (const RationalFunction& option : options) texts.push_back(option.to_string(names));
  if (texts.size() == 1) return texts.front();
  std::sort(texts.begin(), texts.end(), [](const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  return (extremum == Extremum::Max ? "max(" : "min(") + joined(texts, ", ") + ")";
}

std::vector<ClosedForm> closed_forms(const System& system, const RealSet& face, const Decider& decider) {
  const Stopwatch clock;
  std::vector<ClosedForm> forms;
  for (std::vector<RationalFunction>& options : closed_form(system.pmdp, face, decider)) {
    if (system.complemented) {
      for (RationalFunction& option : options) option = RationalFunction(1) - option;
    }
    const ClosedForm form{std::move(options), system.complemented ? Extremum::Min : Extremum::Max};
    forms.push_back(restricted(form, face.box).value());
  }
  log_stage(
      decider.monitor(), clock,
      "elimination: " + counted(system.pmdp.state_count(), "state") + ", " + counted(forms.size(), "closed form"));
  return forms;
}

std::vector<ClosedForm> closed_forms(const Part& part, const Decider& decider) {
  if (const System* system = std::get_if<System>(&part.content)) return closed_forms(*system, part.face, decider);
  std::vector<ClosedForm> forms;
  for (const Interval& number : std::get<Numbers>(part.content)) forms.push_back({{number.lower}});
  return forms;
}

Rational typical_value(const Exact& piece) {
  if (const auto number = piece.value.constant()) return *number;
  const std::vector<Point> points = sample_points(piece.scope.reals, kPointsToRankBy);
  Rational sum = 0;
  for (const Point& point : points) sum += piece.value.at(point);
  return points.empty() ? sum : Rational(sum / static_cast<long>(points.size()));
}

}  // namespace parapet::queries
