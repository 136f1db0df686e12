#include "queries/sweep.h"

#include <algorithm>
#include <set>

#include "support/tuning.h"

namespace parapet::queries {

Sweep::Sweep(const Document& document, const ChosenProperty& property, const std::vector<std::vector<Setting>>& points,
             const Request& request)
    : document_(document), property_(property), request_(request) {
  for (std::size_t i = 0; i < points.front().size(); ++i) {
    std::set<std::int64_t> values;
    const bool natural = std::all_of(points.begin(), points.end(), [&](const std::vector<Setting>& point) {
      const std::optional<std::int64_t> value = to_int64(point[i].value);
      if (value) values.insert(*value);
      return value && *value >= 0 && point[i].type == Type::Int;
    });
    if (natural && values.size() > 1) open_[points.front()[i].name].assign(values.begin(), values.end());
  }
}

std::optional<Job> Sweep::opened(const Job& point) const {
  std::vector<Setting> fixed = point.constants;
  std::erase_if(fixed, [&](const Setting& setting) { return open_.contains(setting.name); });
  std::string region = request_.region;
  for (const auto& [name, values] : open_) {
    if (region.find_first_not_of(" \t\r\n") != std::string::npos) region += "\n,";
    region += std::to_string(values.front()) + "<=" + name + "<=" + std::to_string(values.back());
  }
  try {
    // The notes would be about a region that the user did not give.
    Job job = make_job(document_.ask(property_, fixed, region, point.monitor().noting_to({})), request_,
                       point.monitor().noting_to({}));
    job.decider = job.decider.under(point.monitor().on_own_account());
    return job;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void Sweep::keep_clock_parameters(const Job& point) {
  const std::optional<Job> job = open_.empty() ? std::nullopt : opened(point);
  std::set<std::string> clock_parameters;
  if (job) {
    for (const IntegerParameter& parameter : job->problem->integers) {
      if (!is_structural(parameter)) clock_parameters.insert(parameter.name);
    }
  }
  std::erase_if(open_, [&](const auto& constant) { return !clock_parameters.contains(constant.first); });
  classed_ = true;
}

IntegerSet Sweep::swept_points(const Job& job) const {
  IntegerSet points = job.region.integers;
  for (Variable variable = 0; variable < points.dimension(); ++variable) {
    const IntegerParameter& parameter = job.problem->integers[variable];
    const std::vector<std::int64_t>& values = open_.at(parameter.name);
    const bool gapless = static_cast<std::size_t>(values.back() - values.front()) < values.size();
    if (gapless || parameter.effects.only_in_deadline) continue;
    std::vector<IntegerSet> slices;
    slices.reserve(values.size());
    for (const std::int64_t value : values) slices.push_back(points.slice(variable, value));
    points = union_of(std::move(slices), job.monitor());
  }
  return points;
}

std::optional<Sweep::Curve> Sweep::curve_through(const Job& point, Ticks work) const {
  std::optional<Job> job = opened(point);
  const auto is_swept = [&](const IntegerParameter& parameter) { return open_.contains(parameter.name); };
  if (!job || !job->problem->mixed_condition.is_true() || job->problem->integers.size() != open_.size() ||
      !std::all_of(job->problem->integers.begin(), job->problem->integers.end(), is_swept)) {
    return std::nullopt;
  }
  const Context turn = job->under(job->monitor().slice(work));
  try {
    const Accuracy accuracy = job->problem->reals.empty() ? job->accuracy : Accuracy();
    return Curve{job->problem->integer_names(), job->problem->real_names(),
                 piecewise_value(turn, {swept_points(*job), job->region.reals}, accuracy),
                 turn.monitor().stopped() ? std::optional(work) : std::nullopt};
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::optional<std::vector<Piecewise::Cell>> Sweep::pieces_at(const Job& job) {
  if (!job.problem->integers.empty() || job.engine == EngineKind::Digital || !job.problem->is_probability())
    return std::nullopt;
  if (!classed_) keep_clock_parameters(job);
  if (open_.empty()) return std::nullopt;
  std::map<std::string, std::int64_t> swept;
  std::vector<Rational> fixed;
  for (const Setting& setting : job.constants) {
    if (open_.contains(setting.name)) {
      swept[setting.name] = *to_int64(setting.value);
    } else {
      fixed.push_back(setting.value);
    }
  }
  if (!curves_.contains(fixed)) curves_.emplace(fixed, curve_through(job, tuning::kFirstSliceOfSweep));
  std::optional<Curve>& curve = curves_.at(fixed);
  // A curve that is out of reach takes turns with its points, so that the first of those are answered.
  Ticks spent = 0;
  for (const Monitor& monitor : single_points_) spent += monitor.spent();
  if (curve && curve->paused_after && spent > *curve->paused_after) {
    curve = curve_through(job, 4 * *curve->paused_after);
    single_points_.clear();
  }
  if (curve && curve->paused_after) single_points_.push_back(job.monitor());
  if (!curve || curve->real_names != job.problem->real_names()) return std::nullopt;

  IntegerPoint point;
  for (const std::string& name : curve->integer_names) point.push_back(swept.at(name));
  // A fault is shown at one valuation of its class, and this job needs it at its own.
  const auto is_here = [&](const auto& part) { return part.region.integers.contains(point); };
  if (std::ranges::any_of(curve->value.open, is_here) || std::ranges::any_of(curve->value.ill_formed, is_here))
    return std::nullopt;
  std::vector<Piecewise::Cell> pieces;
  for (const Piecewise::Cell& piece : curve->value.decided) {
    if (is_here(piece)) pieces.push_back({{job.region.integers, piece.region.reals}, piece.label});
  }
  return pieces.empty() ? std::nullopt : std::optional(std::move(pieces));
}

std::optional<ValueBounds> Sweep::number_at(const Job& job) {
  const auto pieces = pieces_at(job);
  if (!pieces) return std::nullopt;
  return ValueBounds{pieces->front().label.lower.at({}), pieces->front().label.upper.at({})};
}

}  // namespace parapet::queries
