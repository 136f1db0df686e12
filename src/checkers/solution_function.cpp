#include "checkers/solution_function.h"

#include <algorithm>

#include "encodings/root_functions.h"
#include "support/text.h"

namespace parapet::search {
namespace {

/// `function` with the coordinates put in that `box` fixes. Nothing if it has no value there.
std::optional<RationalFunction> restricted(const RationalFunction& function, const Box& box) {
  std::optional<RationalFunction> result = function;
  for (const Variable variable : function.variables()) {
    if (result && variable < box.size() && box[variable].lower == box[variable].upper)
      result = result->substitute(variable, box[variable].lower);
  }
  return result;
}

std::optional<SolutionFunction> restricted(const SolutionFunction& form, const Box& box) {
  SolutionFunction result{.extremum = form.extremum};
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
Formula exceeds(const SolutionFunction& a, const SolutionFunction& b) {
  std::vector<Formula> parts;
  parts.reserve(a.options.size());
  for (const RationalFunction& option : a.options) parts.push_back(b.where({Relation::Less, option}));
  return a.extremum == Extremum::Max ? Formula::any_of(parts) : Formula::all_of(parts);
}

}  // namespace

SolutionFunction SolutionFunction::of(const Extended& number) {
  return number.is_finite() ? SolutionFunction{{number.finite()}} : SolutionFunction{};
}

bool SolutionFunction::reads_clocks(const RealSet& face) const {
  return std::ranges::any_of(options, [&](const RationalFunction& option) {
    return !option.constant() && option.variables().back() >= face.dimension();
  });
}

std::optional<Rational> SolutionFunction::constant() const {
  const bool all = std::all_of(options.begin(), options.end(),
                               [](const RationalFunction& option) { return option.constant().has_value(); });
  return all && !is_infinite() ? std::optional(at({})) : std::nullopt;
}

Rational SolutionFunction::at(const Point& point) const {
  std::optional<Rational> best;
  for (const RationalFunction& option : options) {
    const std::optional<Rational> value = option.at(point);
    ensure(value.has_value(), "a solution function is defined on its face");
    if (!best || (extremum == Extremum::Max ? *value > *best : *value < *best)) best = value;
  }
  return *best;
}

Formula SolutionFunction::where(const Target& target) const {
  if (is_infinite()) return target.where(number());
  const auto& [relation, bound] = target;
  std::vector<Formula> parts;
  parts.reserve(options.size());
  for (const RationalFunction& option : options) parts.push_back(comparison(option, relation, bound));
  const bool one_suffices = satisfies(1, relation) == (extremum == Extremum::Max);
  return one_suffices ? Formula::any_of(parts) : Formula::all_of(parts);
}

bool SolutionFunction::agrees_with(const SolutionFunction& other, const RealSet& face, const Decider& decider) const {
  if (is_infinite() || other.is_infinite()) return is_infinite() == other.is_infinite();
  // A denominator is tested as it is printed: putting in a coordinate may cancel a factor that vanishes.
  for (const RationalFunction& option : options) {
    if (!option.is_polynomial() && !decider.is_empty(face & Formula::atom(option.denominator(), Relation::Equal))) {
      return false;
    }
  }
  const SolutionFunction a = restricted(*this, face.box).value();
  const SolutionFunction b = restricted(other, face.box).value();
  if (a.options == b.options && (a.extremum == b.extremum || a.options.size() == 1)) return true;
  return !a.reads_clocks(face) && !b.reads_clocks(face) && decider.is_empty(face & (exceeds(a, b) | exceeds(b, a)));
}

std::string SolutionFunction::to_string(Names names) const {
  if (is_infinite()) return "inf";
  std::vector<std::string> texts;
  texts.reserve(options.size());
  for (const RationalFunction& option : options) texts.push_back(option.to_string(names));
  if (texts.size() == 1) return texts.front();
  std::sort(texts.begin(), texts.end(), [](const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  return (extremum == Extremum::Max ? "max(" : "min(") + joined(texts, ", ") + ")";
}

std::vector<SolutionFunction> solution_functions(const System& system, const RealSet& face, const Decider& decider) {
  const Stopwatch clock;
  std::vector<SolutionFunction> forms;
  for (std::vector<RationalFunction>& options : root_functions(system.pmdp, face, decider)) {
    for (RationalFunction& option : options) option = system.value_of(option);
    const SolutionFunction form{std::move(options), system.complemented ? Extremum::Min : Extremum::Max};
    forms.push_back(restricted(form, face.box).value());
  }
  log_stage(decider.monitor(), clock,
            "elimination: " + counted(system.pmdp.state_count(), "state") + ", " +
                counted(forms.size(), "solution function"));
  return forms;
}

}  // namespace parapet::search
