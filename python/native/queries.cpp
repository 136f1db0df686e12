#include "native/queries.h"

#include <algorithm>

#include "language/question.h"
#include "support/platform.h"
#include "support/text.h"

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
  query.results = query.ask(control);
  if (control.memory_limit) platform::release_freed_memory();
  return query;
}

void throw_if_all_refused(const Query& query) {
  with_results(query, [](const auto& results) {
    if (!std::ranges::all_of(results, [](const auto& one) { return std::holds_alternative<Refusal>(one.answer); }))
      return;
    const auto& [kind, message] = std::get<Refusal>(results.at(0).answer);
    throw Error(kind == Refusal::Kind::Internal ? Error::Kind::Internal : Error::Kind::BadInput, message);
  });
}

std::size_t result_count(const Query& query) {
  return with_results(query, [](const auto& results) { return results.size(); });
}

Query only(const Query& query, std::size_t position) {
  Query single{query.model, query.options, query.arguments};
  with_results(query, [&](const auto& results) { single.results = std::vector{results.at(position)}; });
  if (result_count(query) > 1) single.options.request.only_result = position;
  return single;
}

Query restated(Query query) {
  Request& request = query.options.request;
  const std::optional<std::size_t> position = std::exchange(request.only_result, std::nullopt);
  if (!position) return query;
  const std::size_t property = *position / parse_constants(request.constants).size();
  request.properties = {request.properties.empty() ? std::to_string(property + 1) : request.properties.at(property)};
  std::vector<std::string> settings;
  with_results(query, [&](const auto& results) {
    for (const auto& [name, value] : results.at(0).constants) settings.push_back(joined({name, value}, "="));
  });
  request.constants = joined(settings, ",");
  return query;
}

}  // namespace parapet::python
