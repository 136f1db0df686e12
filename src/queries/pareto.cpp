// The query `pareto`: the best trade-offs between two objectives.
#include <deque>

#include "queries/dispatch.h"
#include "queries/witness.h"
#include "queries/wording.h"
#include "search/front.h"

namespace parapet {
namespace queries {
namespace {

/// Anything else is the text, name or number of a property.
bool names_parameter(const Document& document, const std::string& subject) {
  const auto is_of_name = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
  return !subject.empty() && std::isdigit(static_cast<unsigned char>(subject.front())) == 0 &&
         std::ranges::all_of(subject, is_of_name) && !document.lists(subject);
}

Front::Point public_point(const Job& job, const Criteria& criteria, const FrontPoint& found) {
  Front::Point point{to_witness(job, found.valuation)};
  for (std::size_t i = 0; i < criteria.size(); ++i) {
    const ValueBounds& value = found.values.at(i);
    point.values.at(i) = to_number(value.on(opposite(criteria.at(i).side)));
    if (!value.is_exact()) point.bounds.at(i) = {to_number(value.lower), to_number(value.upper)};
  }
  return point;
}

/// The companions of the job are the objectives that are properties, and then the requirements.
Front front_of(const Job& job, const std::optional<Rational>& precision, std::array<ParetoResult::Axis, 2>& axes) {
  Criteria criteria;
  Requirement requirement;
  auto companion = job.companions.begin();
  for (std::size_t i = 0; i < axes.size(); ++i) {
    ParetoResult::Axis& axis = axes.at(i);
    Criterion& criterion = criteria.at(i);
    criterion.side = axis.is_maximized ? Side::Upper : Side::Lower;
    if (axis.is_parameter) {
      static_cast<Objective&>(criterion) =
          objective_named(job, axis.objective, criterion, axis.is_maximized ? "--greatest" : "--least");
      axis.is_probability = criterion.is_probability();
      continue;
    }
    const Job& own = *companion++;
    if (own.combination || own.problem->property.threshold) {
      throw InputError(
          "an objective is a parameter or one property such as Pmax=? [ ... ]; a requirement goes after --subject-to",
          own.problem->property.span);
    }
    criterion.subject = own;
    axis.is_probability = own.problem->is_probability();
    requirement = requirement & Requirement::well_formed(own);
  }
  for (; companion != job.companions.end(); ++companion)
    requirement = requirement_of(*companion, "--subject-to") & requirement;
  // With two parameters and no requirement, only the model can be ill-formed.
  if (requirement.parts().empty()) requirement = Requirement::well_formed(job);

  Domain domain(requirement, job.products);
  const ParetoFront found = pareto_front(job, criteria, domain, precision, precision ? ten_digits() : job.accuracy);
  if (domain.is_ill_formed())
    return {.verdict = Verdict::IllFormed, .reason = domain.ill_formed().front().fault.reason};
  note_skipped(job, domain.ill_formed());
  Front front{.verdict = found.points.empty() ? Verdict::Fails : Verdict::Holds, .reason = found.reason};
  if (!found.reason.empty()) front.verdict = Verdict::Unknown;
  for (const FrontPoint& point : found.points) front.points.push_back(public_point(job, criteria, point));
  if (criteria[0].side == Side::Lower) std::ranges::reverse(front.points);
  if (found.reason.empty() && !found.is_exact()) {
    front.tolerance = {to_number(found.tolerance[0]), to_number(found.tolerance[1])};
  }
  return front;
}

}  // namespace
}  // namespace queries

std::vector<ParetoResult> pareto(const Model& model, const Request& request, const ParetoOptions& options,
                                 const Control& control) {
  queries::refuse_forall(request, "pareto");
  if (!request.properties.empty())
    queries::refuse("pareto takes its properties from --least, --greatest and --subject-to");
  const Document& document = model.data().document;
  std::optional<Rational> precision;
  std::array<ParetoResult::Axis, 2> axes;
  queries::Command command;
  queries::translating_errors([&] {
    if (!options.precision.empty()) precision = queries::read_precision(options.precision);
    for (std::size_t i = 0; i < axes.size(); ++i) {
      const auto& [direction, subject] = options.objectives.at(i);
      axes.at(i) = {subject, "", direction == OptimizeOptions::Direction::Maximize,
                    queries::names_parameter(document, subject)};
      if (axes.at(i).is_parameter) continue;
      const ChosenProperty chosen = document.choose({subject}).front();
      std::tie(axes.at(i).objective, axes.at(i).name) = std::pair(chosen.text, chosen.name);
      command.companions.push_back(subject);
    }
  });
  search::append(command.companions, options.subject_to);

  // A Result has no place for a front, so an Info stands for the next one of these.
  std::deque<Front> fronts;
  const auto keep = [&](Front front) {
    fronts.push_back(std::move(front));
    return Info();
  };
  command.answer = [&](const queries::Job& job) { return keep(queries::front_of(job, precision, axes)); };
  command.undecided = [&](const std::string& reason) { return keep({.reason = reason}); };
  Request about_model = request;
  about_model.properties = {queries::kNeutralProperty};

  std::vector<ParetoResult> results;
  for (Result& result : queries::dispatch(model, about_model, control, command)) {
    results.push_back({axes, options.subject_to, result.constants, result.parameters, result.region, result.notes});
    if (const Refusal* refusal = std::get_if<Refusal>(&result.answer)) {
      results.back().answer = *refusal;
    } else {
      results.back().answer = std::move(fronts.front());
      fronts.pop_front();
    }
  }
  return results;
}

}  // namespace parapet
