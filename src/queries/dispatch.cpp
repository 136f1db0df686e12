#include "queries/dispatch.h"

#include <algorithm>

#include "language/file_bytes.h"
#include "model/real_clocks.h"
#include "queries/sweep.h"
#include "queries/wording.h"
#include "support/platform.h"
#include "support/text.h"

namespace parapet {
namespace queries {
namespace {

/// What a request asks for: each of the properties at each of the points.
struct Agenda {
  std::vector<ChosenProperty> properties;
  std::vector<std::vector<Setting>> points;

  std::size_t size() const { return properties.size() * points.size(); }
};

Agenda agenda_for(const Document& document, const Request& request, Command::Subject subject) {
  Agenda agenda{.points = parse_constants(request.constants)};
  try {
    agenda.properties = document.choose(request.properties);
    if (agenda.properties.empty()) throw InputError("there is no property: give one with --prop, or a properties file");
  } catch (const InputError&) {
    if (subject != Command::Subject::Model || !request.properties.empty()) throw;
    agenda.properties = document.choose({kNeutralProperty});
  }
  if (const std::optional<std::size_t> position = request.only_result) {
    if (*position >= agenda.size()) throw InputError("the request has only " + counted(agenda.size(), "result"));
    const std::size_t points = agenda.points.size();
    agenda = {{agenda.properties[*position / points]}, {agenda.points[*position % points]}};
  }
  return agenda;
}

Job job_for(const Document& document, const ChosenProperty& property, const std::vector<Setting>& constants,
            const Request& request, const Monitor& monitor, const std::vector<ChosenProperty>& companions = {}) {
  monitor.check();
  const Stopwatch clock;
  Job job = make_job(document.ask(property, constants, request.region, monitor, companions), request, monitor);
  job.constants = constants;
  log_stage(monitor, clock,
            "question: " + counted(job.problem->reals.size(), "probability parameter") + ", " +
                counted(named_integer_count(*job.problem), "integer parameter"));
  return job;
}

/// Bounds on the value of a property that a limit has kept from being read.
ValueBounds range_by_text(const std::string& text) {
  if (text.starts_with('P') && text.find(']') == text.size() - 1) return {0, 1};
  return {Extended::infinity(Side::Lower), Extended::infinity(Side::Upper)};
}

/// Gives `range` to a value of which nothing is known.
void fill_in_bounds(Result& result, const ValueBounds& range) {
  Value* value = std::get_if<Value>(&result.answer);
  if (value == nullptr || value->pieces.front().kind != Piece::Kind::Undecided || !value->pieces.front().lower.empty())
    return;
  value->pieces.front().lower = to_number(range.lower).exact;
  value->pieces.front().upper = to_number(range.upper).exact;
}

Result heading(const ChosenProperty& property, const std::vector<Setting>& constants) {
  Result result{.property = property.text, .name = property.name, .region = "true"};
  for (const Setting& setting : constants) {
    const std::string truth = setting.value != 0 ? "true" : "false";
    result.constants.emplace_back(setting.name, setting.type == Type::Bool ? truth : to_string(setting.value));
  }
  return result;
}

/// The answer that `work` gives, or the one that stands for what it throws.
Answer guarded(const Command& command, const std::function<Answer()>& work) {
  try {
    return work();
  } catch (const InputError& error) {
    return Refusal{Refusal::Kind::BadInput, error.what()};
  } catch (const Undecided& limit) {
    return command.undecided(limit.what());
  } catch (const std::bad_alloc&) {
    return command.undecided(kOutOfMemory);
  } catch (const InternalError& error) {
    return Refusal{Refusal::Kind::Internal, error.what()};
  } catch (const std::logic_error& error) {
    return Refusal{Refusal::Kind::Internal, error.what()};
  }
}

std::shared_ptr<const Model::Data> read_model(const std::function<std::vector<Source>()>& read_files,
                                              const Monitor& monitor) {
  std::shared_ptr<const Model::Data> data;
  translating_errors([&] {
    const Stopwatch clock;
    std::vector<Source> files = read_files();
    const auto decoded = [&](std::size_t i) { return decode_source(files[i].name, files[i].text); };
    Source model = decoded(0);
    Document document =
        Document::read(std::move(model), files.size() > 1 ? std::optional(decoded(1)) : std::nullopt, monitor);
    data = std::make_shared<const Model::Data>(Model::Data{std::move(document), std::move(files)});
    log_stage(monitor, clock, "reading: " + counted(data->document.model().text.size(), "byte"));
  });
  return data;
}

}  // namespace

std::vector<Result> dispatch(const Model& model, const Request& request, const Control& control,
                             const Command& command) {
  std::vector<Result> results;
  translating_errors([&] {
    std::optional<Monitor> working;  // That of the job that is being answered.
    Control watched = control;
    if (control.cancelled_after) {
      watched.cancelled = [&] {
        return (control.cancelled && control.cancelled()) || (working && control.cancelled_after(working->spent()));
      };
    }
    const Monitor whole = monitor_for(watched);
    const Document& document = model.data().document;
    if (!request.precision.empty()) read_precision(request.precision);
    const Agenda agenda = agenda_for(document, request, command.subject);
    const std::vector<ChosenProperty> companions =
        command.companions.empty() ? std::vector<ChosenProperty>() : document.choose(command.companions);
    for (const ChosenProperty& property : agenda.properties) {
      const auto sweep =
          agenda.points.size() > 1 ? std::make_shared<Sweep>(document, property, agenda.points, request) : nullptr;
      for (const std::vector<Setting>& constants : agenda.points) {
        Result result = heading(property, constants);
        const Monitor monitor = whole.noting_to([&](const std::string& text) {
          result.notes.push_back(text);
          whole.note(text);
        });
        if (agenda.size() > 1) {
          whole.progress(static_cast<double>(results.size()) / static_cast<double>(agenda.size()),
                         std::to_string(results.size()) + " of " + counted(agenda.size(), "result"));
        }
        ValueBounds range = range_by_text(property.text);
        result.answer = guarded(command, [&] {
          Job job = job_for(document, property, constants, request, monitor, companions);
          if (!job.combination) range = value_range(*job.problem);
          result.is_probability = !job.combination && job.problem->is_probability();
          result.parts = list_parts(job);
          job.sweep = sweep;
          result.parameters = list_parameters(job);
          result.region = describe_asked_region(job);
          if (!job.forall.empty()) result.forall_region = describe_region(job, job.controlled());
          if (command.subject == Command::Subject::Probability) job.limit_time_if_unbounded();
          if (command.subject == Command::Subject::Probability) require_computable(job);
          working = job.monitor();
          return command.answer(job);
        });
        working.reset();
        fill_in_bounds(result, range);
        results.push_back(std::move(result));
      }
    }
  });
  return results;
}

std::string with_only_job(const Model& model, const Request& request, const Control& control,
                          const std::string& purpose, const std::function<std::string(const Job&)>& write) {
  std::string text;
  translating_errors([&] {
    const Document& document = model.data().document;
    const Agenda agenda = agenda_for(document, request, Command::Subject::Probability);
    if (agenda.size() != 1) {
      throw InputError(purpose + " needs one result, and there are " + std::to_string(agenda.size()) +
                       ": choose one property with --prop, and sweep no constant");
    }
    const Job job = job_for(document, agenda.properties.front(), agenda.points.front(), request, monitor_for(control));
    if (job.combination && !job.combination->is_requirement()) refuse_combination(job, purpose);
    require_computable(job);
    text = write(job);
  });
  return text;
}

Monitor monitor_for(const Control& control) {
  return Monitor({.seconds = control.time_limit,
                  .mebibytes = control.memory_limit,
                  .threads = control.threads != 0 ? control.threads : platform::cores_at_hand(),
                  .cancelled = control.cancelled,
                  .note = control.on_note,
                  .log = control.on_log,
                  .progress = control.on_progress});
}

void translating_errors(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    throw Error(Error::Kind::BadInput, error.what());
  } catch (const Undecided& limit) {
    throw Error(Error::Kind::Undecided, limit.what());
  } catch (const std::bad_alloc&) {
    throw Error(Error::Kind::Undecided, kOutOfMemory);
  } catch (const InternalError& error) {
    throw Error(Error::Kind::Internal, error.what());
  }
}

void refuse(const std::string& cause) { throw Error(Error::Kind::BadInput, InputError(cause).what()); }

void refuse_forall(const Request& request, const std::string& command) {
  if (request.forall.empty()) return;
  refuse("--forall does not fit " + command + "; it is for synth, optimize and check --exists");
}

}  // namespace queries

const char* version() { return PARAPET_VERSION; }

Model Model::from_files(const std::string& model, const std::string& properties, const Control& control) {
  const Monitor monitor = queries::monitor_for(control);
  const auto read = [&] {
    std::vector<Source> files{{model, read_file_bytes(model)}};
    if (!properties.empty()) files.push_back({properties, read_file_bytes(properties)});
    return files;
  };
  return Model(queries::read_model(read, monitor));
}

Model Model::from_text(const std::string& model, const std::string& properties, const Control& control) {
  const Monitor monitor = queries::monitor_for(control);
  const auto read = [&] {
    std::vector<Source> files{{"model", model}};
    if (!properties.empty()) files.push_back({"properties", properties});
    return files;
  };
  return Model(queries::read_model(read, monitor));
}

std::size_t count_results(const Model& model, const Request& request) {
  std::size_t count = 0;
  queries::translating_errors(
      [&] { count = queries::agenda_for(model.data().document, request, queries::Command::Subject::Model).size(); });
  return count;
}

}  // namespace parapet
