#include "native/tasks.h"

#include "queries/dispatch.h"
#include "report/words.h"
#include "search/measure.h"

namespace parapet::python {
namespace {

const Result& result_of(const Query& query) { return query.results.at(0); }

/// Calls `use` with the job of the query, unless that is refused.
void with_job(const Query& query, const std::function<void(const queries::Job&)>& use) {
  const auto answer = [&](const queries::Job& job) -> queries::Answer {
    use(job);
    return {};
  };
  const auto undecided = [](const std::string& /*reason*/) -> queries::Answer { return {}; };
  queries::dispatch(query.model, query.options.request, {}, {answer, undecided, queries::Command::Subject::Model});
}

bool is_open_map(const Fragment& fragment) {
  const auto* map = std::get_if<Synthesis>(&fragment.result.answer);
  return map != nullptr && map->coverage < 1;
}

void measure_open_maps(const Query& whole, const std::vector<Query>& parts, std::vector<Fragment>& fragments) {
  if (fragments.size() == 1 || std::ranges::none_of(fragments, is_open_map)) return;
  with_job(whole, [&](const queries::Job& job) {
    const search::RegionMeasure measure(job, {});
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (!is_open_map(fragments[i])) continue;
      with_job(parts[i], [&](const queries::Job& part) { fragments[i].share = measure.share_of(part.region); });
    }
  });
}

}  // namespace

std::vector<Query> singles(const Query& query) {
  const std::size_t count = query.options.command == cli::Subcommand::Pareto
                                ? parse_constants(query.options.request.constants).size()
                                : count_results(query.model, query.options.request);
  std::vector<Query> queries(count, query);
  for (std::size_t position = 0; position < count; ++position) queries[position].options.request.only_result = position;
  return queries;
}

Query gathered(Query query, const std::vector<Query>& singles) {
  for (const Query& single : singles) {
    query.results.push_back(result_of(single));
    query.fronts.insert(query.fronts.end(), single.fronts.begin(), single.fronts.end());
  }
  return query;
}

Query outlined(const Query& query, Control control) {
  control.on_note = {};
  control.on_log = {};
  control.cancelled_after = [](Ticks /*work*/) { return true; };
  return answered(query, control);
}

Query unanswered(const Query& query, Control control) {
  if (control.time_limit != 0.0) control.cancelled = [] { return true; };
  return answered(query, control);
}

Query narrowed(const Query& query, const std::string& box) {
  Query part{query.model, query.options, query.arguments};
  std::string& region = part.options.request.region;
  region.erase(region.find_last_not_of(", \t\r\n") + 1);
  // The line may end in a comment.
  region += (region.empty() ? "" : "\n, ") + box;
  return part;
}

Query as_task(Query query, std::optional<double> seconds, bool only_well_formedness) {
  query.options.time_limit = seconds;
  query.options.threads = std::max(1U, query.options.threads);
  query.options.request.only_well_formedness = only_well_formedness;
  return query;
}

std::string outcome(const Query& query) {
  const auto& answer = result_of(query).answer;
  if (const auto* refusal = std::get_if<Refusal>(&answer)) {
    return refusal->message.starts_with("error: the region is empty") ? "empty" : "refused";
  }
  const auto* check = std::get_if<Check>(&answer);
  return check == nullptr ? "answered" : report::name_of(check->verdict);
}

bool is_beaten_by(const Query& loser, const Query& winner) {
  return is_beaten(result_of(loser), result_of(winner), loser.options);
}

Query merged(Query outline, const std::vector<Query>& parts, const std::vector<Halvings>& halvings) {
  std::vector<Fragment> fragments;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    fragments.push_back({halvings.at(i).first, halvings.at(i).second, result_of(parts[i])});
  }
  measure_open_maps(outline, parts, fragments);
  outline.results = std::vector{merged(result_of(outline), fragments, outline.options)};
  return outline;
}

}  // namespace parapet::python
