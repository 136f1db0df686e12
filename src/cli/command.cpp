#include "cli/command.h"

#include <algorithm>
#include <utility>

#include "cli/output_file.h"
#include "cli/process.h"
#include "cli/supervisor.h"
#include "language/question.h"
#include "parapet/certificate.h"
#include "report/html.h"
#include "report/json.h"
#include "report/plot.h"
#include "report/table.h"
#include "report/text.h"
#include "report/words.h"

namespace parapet::cli {
namespace {

/// Runs a step, and reports its failure, so that the steps after it can still be done.
Status attempt(const std::function<Status()>& step) {
  try {
    return step();
  } catch (...) {
    const Failure failure = failure_of(std::current_exception());
    print_failure(failure);
    return failure.status;
  }
}

std::vector<std::string> output_paths(const OutputPaths& outputs) {
  std::vector<std::string> paths{outputs.certificate, outputs.strategy, outputs.csv,
                                 outputs.plot,        outputs.report,   outputs.exported};
  std::erase(paths, "");
  return paths;
}

std::vector<std::string> input_paths(const Options& options) {
  std::vector<std::string> paths{options.model, options.properties};
  for (const std::string& region : options.regions) {
    if (region.starts_with("@")) paths.push_back(region.substr(1));
  }
  return paths;
}

/// The text of a region file on one line, since a comment would swallow the items that are joined to it.
std::string read_region_file(const std::string& path) {
  std::string text = read_source(path).text;
  for (std::size_t at = text.find("//"); at != std::string::npos; at = text.find("//", at)) {
    text.erase(at, text.find_first_of("\r\n", at) - at);
  }
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r' || c == '\t'; }, ' ');
  text.erase(text.find_last_not_of(", ") + 1);
  text.erase(0, text.find_first_not_of(' '));
  if (text.empty()) throw InputError("the region file '" + path + "' has no item");
  return text;
}

std::string read_regions(std::vector<std::string> regions) {
  std::erase(regions, "");
  for (std::string& region : regions) {
    if (region.starts_with("@")) region = read_region_file(region.substr(1));
  }
  return joined(regions, ",");
}

/// One command, from its files to its answer.
class Job {
 public:
  Job(Options options, const std::vector<std::string>& arguments)
      : options_(std::move(options)), arguments_(arguments), supervisor_(options_, console_) {}

  Status run() {
    check_output_paths(output_paths(options_.outputs), input_paths(options_));
    supervisor_.watch([this] {
      options_.request.region = read_regions(options_.regions);
      model_ = Model::from_files(options_.model, options_.properties, supervisor_.control());
    });
    return options_.command == Subcommand::Export ? export_question() : answer();
  }

 private:
  Status export_question() {
    std::string text;
    supervisor_.watch([&] { text = export_as(*model_, options_.request, options_.format, supervisor_.control()); });
    if (options_.outputs.exported.empty()) {
      write_standard_output(text);
    } else {
      write_file(options_.outputs.exported, text);
    }
    return Status::Answered;
  }

  Status answer() {
    supervisor_.watch([this] {
      check_outputs_fit();
      results_ = query();
    });
    Status status = worst(status_of(results_), attempt([this] { return print_results(); }));
    if (std::all_of(results_.begin(), results_.end(), report::is_refused)) return status;
    const OutputPaths& paths = options_.outputs;
    const report::Provenance provenance{version(), arguments_.front(), options_.model, arguments_,
                                        options_.request.forall};
    for (const Status written : {write(paths.csv, [&] { return report::to_csv(results_); }),
                                 write(paths.plot, [&] { return report::to_svg(results_, scope()); }),
                                 write(paths.report, [&] { return report::to_html(results_, scope(), provenance); }),
                                 write(paths.strategy, [&] { return compose_strategy(); })}) {
      status = worst(status, written);
    }
    // Whoever asks for a proof must not take an unproved verdict for one, so this status overrides the verdict's.
    const Status certified = write(paths.certificate, [&] { return compose_certificate(); });
    return certified == Status::Undecided && status != Status::Internal ? certified : worst(status, certified);
  }

  /// Writes what `compose` gives, if the file is asked for and there is something.
  Status write(const std::string& path, const std::function<std::optional<std::string>()>& compose) {
    if (path.empty()) return Status::Answered;
    return attempt([&] {
      std::optional<std::string> text;
      supervisor_.watch([&] { text = compose(); });
      if (text) write_file(path, *text);
      return Status::Answered;
    });
  }

  report::Scope scope() const {
    const bool partitions = options_.command == Subcommand::Value || options_.command == Subcommand::Synth;
    return partitions ? report::Scope::EachValuation : report::Scope::WholeRegion;
  }

  void require_one_result(const std::string& option) const {
    const std::size_t count = count_results(*model_, options_.request);
    if (count == 1) return;
    throw InputError(option + " needs one result, and there would be " + std::to_string(count) +
                     ": choose one property with --prop, and sweep no constant");
  }

  void check_outputs_fit() const {
    const OutputPaths& paths = options_.outputs;
    if (!paths.certificate.empty()) {
      require_one_result("--certificate");
      const std::string obstacle = certificate_obstacle(*model_, options_.request, supervisor_.control());
      if (!obstacle.empty()) throw InputError(obstacle);
    }
    if (!paths.plot.empty()) {
      // A refusal is the more useful message, and the query will give it.
      const std::vector<Result> results = outline();
      const auto obstacle = report::plot_obstacle(results, scope());
      if (obstacle && !std::all_of(results.begin(), results.end(), report::is_refused))
        throw InputError("--plot: " + *obstacle);
    }
    if (!paths.strategy.empty()) require_one_result("--strategy");
    if (!paths.strategy.empty() && !options_.request.forall.empty()) {
      throw InputError("--strategy needs one valuation, and --forall leaves " + options_.request.forall.front() +
                       " open");
    }
    if (!paths.strategy.empty() && options_.command == Subcommand::Value) {
      const std::vector<Parameter> open = outline().front().parameters;
      if (!open.empty()) throw InputError("--strategy needs one valuation: fix " + open.front().name + " with --const");
    }
  }

  /// The results that the query will give, with their constants and parameters but without their answers.
  std::vector<Result> outline() const {
    Request request = options_.request;
    const std::vector<std::string> hidden = std::exchange(request.forall, {});
    std::vector<Result> results = info(*model_, request, supervisor_.control());
    for (Result& result : results) {
      std::erase_if(result.parameters, [&](const Parameter& p) {
        return std::find(hidden.begin(), hidden.end(), p.name) != hidden.end();
      });
    }
    return results;
  }

  std::vector<Result> query() const {
    const Control control = supervisor_.control();
    switch (options_.command) {
      case Subcommand::Value:
        return value(*model_, options_.request, control);
      case Subcommand::Check:
        return check(*model_, options_.request, options_.quantifier, control);
      case Subcommand::Synth:
        return synth(*model_, options_.request, options_.synth, control);
      case Subcommand::Optimize:
        return optimize(*model_, options_.request, options_.optimize, control);
      default:
        return info(*model_, options_.request, control);
    }
  }

  Status print_results() {
    std::size_t refusals = 0;
    for (const Result& result : results_) {
      if (const auto* refusal = std::get_if<Refusal>(&result.answer)) {
        console_.say_once(as_error(refusal->message));
        ++refusals;
      }
    }
    const auto paths = output_paths(options_.outputs);
    std::string text;
    if (options_.style == Style::Json) {
      text = report::to_json(results_, version());
    } else if (refusals < results_.size() && std::none_of(paths.begin(), paths.end(), is_standard_output)) {
      text = report::to_text(results_);
    }
    answer_is_printed();
    write_standard_output(text);
    return Status::Answered;
  }

  std::optional<std::string> compose_strategy() {
    const Result& result = results_.front();
    std::vector<Witness> witnesses = report::witnesses_of(result);
    if (result.parameters.empty()) witnesses.emplace_back();
    const Status status = status_of(results_);
    if (witnesses.empty() || status == Status::BadInput || status == Status::Undecided) {
      console_.note("no strategy is written: the answer names no well-formed valuation");
      return std::nullopt;
    }
    return strategy(*model_, options_.request, witnesses.front(), supervisor_.control());
  }

  std::string compose_certificate() const {
    Invocation invocation{Invocation::Kind::Check, options_.quantifier, options_.optimize};
    if (options_.command == Subcommand::Value) invocation.kind = Invocation::Kind::Value;
    if (options_.command == Subcommand::Synth) invocation.kind = Invocation::Kind::Synth;
    if (options_.command == Subcommand::Optimize) invocation.kind = Invocation::Kind::Optimize;
    return certificate(*model_, options_.request, invocation, results_.front(), supervisor_.control());
  }

  Options options_;
  const std::vector<std::string>& arguments_;
  Console console_;
  Supervisor supervisor_;
  std::optional<Model> model_;
  std::vector<Result> results_;
};

}  // namespace

Status run(const std::vector<std::string>& arguments) {
  tune_allocator();
  guard_process(style_asked(arguments));
  return attempt([&] {
    auto parsed = parse_arguments(arguments, version());
    if (auto* options = std::get_if<Options>(&parsed)) return Job(std::move(*options), arguments).run();
    write_standard_output(std::get<Help>(parsed).text);
    return Status::Answered;
  });
}

}  // namespace parapet::cli
