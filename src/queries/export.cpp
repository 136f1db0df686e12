// `export`: the question as a sentence, or its system as a model or graph.
#include <algorithm>

#include "abstraction/system_text.h"
#include "encodings/bellman.h"
#include "pmdp/reduce.h"
#include "queries/dispatch.h"
#include "queries/wording.h"
#include "search/branching.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet {
namespace queries {
namespace {

System system_of_class(const Part& part, std::size_t position) {
  const auto& system = std::get<System>(part.content);
  return {rooted_at(system.pmdp, position), system.complemented, system.whole};
}

/// Calls `visit` with each part of the region, until it returns false.
void visit_parts(const Job& job, const std::function<bool(const Part&, const Abstraction&)>& visit) {
  refuse_combination(job, "export");
  for (const Region& product : job.products) {
    Abstraction abstraction(job.automata(), product,
                            {.product = AbstractionOptions::Product::Equations, .engine = job.engine});
    for (std::size_t count = 1; const std::optional<Part> part = abstraction.next(job.decider); ++count) {
      if (!visit(*part, abstraction)) return;
      job.monitor().progress(std::nullopt, counted(count, "part"));
      if (count >= tuning::kMostPartsInExport && !all_bounded(abstraction.remaining())) {
        throw Undecided("the classes of this unbounded region do not come to an end; bound its clock parameters");
      }
    }
  }
}

std::string heading_of(const Job& job) {
  const std::string property = job.problem->property.span.text();
  return "Written by Parapet " + std::string(version()) + (property.empty() ? "" : " for " + property);
}

std::string export_sentence(const Job& job) {
  thresholds_of(job, "export --format smtlib");
  Sentence sentence{.names = job.problem->real_names()};
  std::vector<Formula> disjuncts;
  std::string comment = heading_of(job) + "\nRegion: " + describe_asked_region(job) +
                        "\nThis is unsat exactly if all valuations are well-formed and meet the threshold." +
                        "\nIt has a disjunct for each class of valuations, unless that is false as it stands:";
  const auto add = [&](const Region& region, const Formula& violation, const std::string& remark) {
    disjuncts.push_back(region.reals.formula() & violation);
    comment += "\n  " + describe_where(job, {region}) + remark;
  };
  visit_parts(job, [&](const Part& part, const Abstraction&) {
    for (std::size_t i = 0; i < part.classes.size(); ++i) {
      const Region region{part.classes[i], part.face};
      if (std::holds_alternative<Fault>(part.content)) {
        add(region, Formula(), " (ill-formed)");
        continue;
      }
      const Target violated{negation(part.threshold->relation), part.threshold->bound};
      if (std::holds_alternative<Infinite>(part.content)) {
        add(region, violated.where(Extended::infinity(Side::Upper)), " (infinite)");
        continue;
      }
      const System system = system_of_class(part, i);
      const Target target = violated.for_root_of(system);
      add(region, encode_threshold(system.pmdp, target.relation, target.bound, sentence, job.monitor()), "");
    }
    return true;
  });
  sentence.assertions = {Formula::any_of(disjuncts)};
  return to_smtlib(sentence, comment);
}

[[noreturn]] void refuse_several_systems(const Job& job, const Part& part) {
  std::vector<Variable> open;
  for (Variable variable = 0; variable < job.region.integers.dimension(); ++variable) {
    const IntegerRange range = job.region.integers.range(variable);
    if (range.lower != range.upper && variable != job.problem->denominator) open.push_back(variable);
  }
  const std::string fix = open.empty() ? "" : "fix " + describe_names(*job.problem, open) + " with --const, or ";
  throw InputError("this format holds one system, and the region needs several: " + fix +
                   "narrow the region, as with --region '" + describe_where(job, {{part.classes.front(), part.face}}) +
                   "'");
}

/// The one well-formed part that is no boundary. It has all the clock valuations in one class.
Part main_part(const Job& job) {
  const auto is_wide = [&](const RealSet& face) { return thinness(face, job.region.reals) == 0; };
  std::optional<Part> main;
  std::optional<Part> other;
  visit_parts(job, [&](const Part& part, const Abstraction& abstraction) {
    const bool well_formed = !std::holds_alternative<Fault>(part.content);
    if (well_formed && is_wide(part.face)) {
      if (main || part.classes.front() != job.region.integers) refuse_several_systems(job, part);
      main = part;
    } else if (!other || (well_formed && std::holds_alternative<Fault>(other->content))) {
      other = part;
    }
    const std::vector<Region> rest = abstraction.remaining();
    return !main || std::any_of(rest.begin(), rest.end(), [&](const Region& region) { return is_wide(region.reals); });
  });
  if (main) return *main;
  if (const Fault* fault = std::get_if<Fault>(&other->content)) {
    throw InputError("there is no system to export, since the model is ill-formed: " + fault->reason);
  }
  refuse_several_systems(job, *other);
}

std::string export_system(const Job& job, ExportFormat format) {
  const Part part = main_part(job);
  if (std::holds_alternative<Infinite>(part.content))
    throw InputError("there is no system to export, since the expected reward is infinite");
  std::string comment = heading_of(job);
  if (job.has_parameters()) comment += "\nRegion: " + describe_region(job, {});
  const std::string where = describe_where(job, {{part.classes.front(), part.face}});
  if (where != "true") {
    comment += "\nThis system is for the valuations with " + where;
    job.monitor().note("the exported system is for the valuations with " + where +
                       "; at the others a weight vanishes or the model is ill-formed");
  }
  const auto write = format == ExportFormat::Prism ? to_prism : to_dot;
  System system = system_of_class(part, 0);
  system.pmdp = reduce(system.pmdp, job.monitor());
  return write(system, job.problem->real_names(), comment);
}

}  // namespace
}  // namespace queries

std::string export_as(const Model& model, const Request& request, ExportFormat format, const Control& control) {
  queries::refuse_forall(request, "export");
  return queries::with_only_job(model, request, control, "export", [&](queries::Job job) {
    job.limit_time_if_unbounded();
    return format == ExportFormat::Smtlib ? queries::export_sentence(job) : queries::export_system(job, format);
  });
}

}  // namespace parapet
