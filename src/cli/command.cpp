#include "cli/command.h"

#include <algorithm>
#include <utility>

#include "cli/output_file.h"
#include "cli/process.h"
#include "cli/query.h"
#include "cli/supervisor.h"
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

/// One command, from its files to its answer.
class Job {
 public:
  Job(Options options, const std::vector<std::string>& arguments)
      : options_(std::move(options)), arguments_(arguments), supervisor_(options_, console_) {}

  Status run() {
    check_paths(options_);
    supervisor_.watch([this] {
      options_.request.region = read_regions(options_.regions);
      query_ =
          Query{Model::from_files(options_.model, options_.properties, supervisor_.control()), options_, arguments_};
    });
    return options_.command == Subcommand::Export ? export_question() : answer();
  }

 private:
  Status export_question() {
    std::string text;
    supervisor_.watch(
        [&] { text = export_as(query_->model, options_.request, options_.format, supervisor_.control()); });
    if (options_.outputs.exported.empty()) {
      write_standard_output(text);
    } else {
      write_file(options_.outputs.exported, text);
    }
    return Status::Answered;
  }

  Status answer() {
    supervisor_.watch([this] {
      query_->check_outputs_fit(supervisor_.control());
      query_->answer(supervisor_.control());
    });
    Status status = worst(query_->status(), attempt([this] { return print_results(); }));
    if (std::all_of(query_->results.begin(), query_->results.end(), report::is_refused)) return status;
    const OutputPaths& paths = options_.outputs;
    std::optional<std::string> certificate;
    const Status certified =
        write(paths.certificate, [&] { return certificate = query_->certificate(supervisor_.control()); });
    if (certified != Status::Answered) certificate.reset();
    for (const Status written :
         {write(paths.csv, [&] { return query_->csv(); }), write(paths.plot, [&] { return query_->svg(); }),
          write(paths.report, [&] { return query_->html(certificate); }),
          write(paths.strategy, [&] { return compose_strategy(); })}) {
      status = worst(status, written);
    }
    // Whoever asks for a proof must not take an unproved verdict for one, so this status overrides the verdict's.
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

  Status print_results() {
    std::size_t refusals = 0;
    for (const Result& result : query_->results) {
      if (const auto* refusal = std::get_if<Refusal>(&result.answer)) {
        console_.say_once(as_error(refusal->message));
        ++refusals;
      }
    }
    const auto paths = output_paths(options_.outputs);
    std::string text;
    if (options_.style == Style::Json) {
      text = query_->json();
    } else if (refusals < query_->results.size() && std::none_of(paths.begin(), paths.end(), is_standard_output)) {
      text = query_->text();
    }
    answer_is_printed();
    write_standard_output(text);
    return Status::Answered;
  }

  std::optional<std::string> compose_strategy() {
    std::optional<std::string> text = query_->strategy(supervisor_.control());
    if (!text) console_.note("no strategy is written: the answer names no well-formed valuation");
    return text;
  }

  Options options_;
  const std::vector<std::string>& arguments_;
  Console console_;
  Supervisor supervisor_;
  std::optional<Query> query_;
};

}  // namespace

Status run(const std::vector<std::string>& arguments) {
  guard_process(style_asked(arguments));
  return attempt([&] {
    auto parsed = parse_arguments(arguments, version());
    if (auto* options = std::get_if<Options>(&parsed)) return Job(std::move(*options), arguments).run();
    write_standard_output(std::get<Help>(parsed).text);
    return Status::Answered;
  });
}

}  // namespace parapet::cli
