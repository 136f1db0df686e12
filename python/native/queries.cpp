#include "native/queries.h"

#include <algorithm>

#include "language/question.h"
#include "report/words.h"
#include "support/platform.h"

namespace parapet::python {
namespace {

cli::Options read_options(const std::vector<std::string>& arguments) {
  auto parsed = cli::parse_arguments(arguments, version());
  auto* options = std::get_if<cli::Options>(&parsed);
  if (options == nullptr) throw InputError("--help and --version are for the command line");
  return std::move(*options);
}

}  // namespace

Query read_query(const Model& model, const std::vector<std::string>& arguments,
                 const std::optional<std::string>& region) {
  cli::Options options = read_options(arguments);
  options.request.region = region ? *region : cli::read_regions(options.regions);
  return {model, std::move(options), arguments};
}

Query with_limits(Query query, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"info", "model"});
  const cli::Options limits = read_options(arguments);
  query.options.time_limit = limits.time_limit;
  query.options.memory_limit = limits.memory_limit;
  query.options.threads = limits.threads;
  query.options.verbose = limits.verbose;
  return query;
}

Query answered(Query query, const Control& control) {
  query.answer(control);
  if (control.memory_limit) platform::release_freed_memory();
  return query;
}

void throw_if_all_refused(const Query& query) {
  if (!std::ranges::all_of(query.results, report::is_refused)) return;
  const auto& [kind, message] = std::get<Refusal>(query.results.at(0).answer);
  throw Error(kind == Refusal::Kind::Internal ? Error::Kind::Internal : Error::Kind::BadInput, message);
}

Query only(const Query& query, std::size_t position) {
  Query single{query.model, query.options, query.arguments, {query.results.at(position)}};
  if (!query.fronts.empty()) single.fronts = {query.fronts.at(position)};
  if (query.results.size() > 1) single.options.request.only_result = position;
  return single;
}

Query restated(Query query) {
  Request& request = query.options.request;
  const std::optional<std::size_t> position = std::exchange(request.only_result, std::nullopt);
  if (!position) return query;
  const std::size_t property = *position / parse_constants(request.constants).size();
  request.properties = {request.properties.empty() ? std::to_string(property + 1) : request.properties.at(property)};
  std::vector<std::string> settings;
  for (const auto& [name, value] : query.results.at(0).constants) settings.push_back(joined({name, value}, "="));
  request.constants = joined(settings, ",");
  return query;
}

}  // namespace parapet::python
