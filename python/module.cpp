// The extension module parapet._native. python/parapet/_native.pyi describes it.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "cli/output_file.h"
#include "native/archive.h"
#include "native/formulas.h"
#include "native/tasks.h"
#include "native/watch.h"
#include "queries/dispatch.h"
#include "report/words.h"

namespace nb = nanobind;
using namespace nb::literals;

namespace parapet::python {
namespace {

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

std::string text_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }
nb::bytes bytes_of(const std::string& text) { return nb::bytes(text.data(), text.size()); }

/// Raises the exception of parapet.errors that stands for the command line's exit status.
void raise_failure(const std::exception_ptr& exception, void* /*payload*/) {
  const auto [status, message] = cli::failure_of(exception);
  // A path in the message may be no UTF-8.
  const nb::object text = bytes_of(message).attr("decode")("utf-8", "replace");
  const nb::object error = nb::module_::import_("parapet.errors").attr("from_status")(static_cast<int>(status), text);
  PyErr_SetObject(error.type().ptr(), error.ptr());
}

/// Python reads hexadecimal digits in linear time and in any number, unlike decimal ones.
nb::object int_of(const Integer& number) {
  return nb::steal(PyLong_FromString(number.get_str(16).c_str(), nullptr, 16));
}

nb::object read_fraction(const std::string& text) {
  const std::optional<Rational> number = parse_rational(text);
  if (!number) return nb::none();
  return nb::make_tuple(int_of(number->get_num()), int_of(number->get_den()));
}

nb::list parameters_of(const Query& query) {
  nb::list list;
  for (const Parameter& one : query.results.at(0).parameters) {
    const bool is_real = one.is_real || one.kind == ParameterKind::Probability;
    const char* type = one.is_boolean ? "bool" : is_real ? "double" : "int";
    const auto upper = one.upper ? std::optional(one.upper->exact) : std::nullopt;
    list.append(nb::make_tuple(one.name, report::name_of(one.kind), type, one.lower.exact, upper));
  }
  return list;
}

std::vector<std::string> notes_of(const Query& query) {
  std::vector<std::string> notes;
  for (const Result& result : query.results) notes.insert(notes.end(), result.notes.begin(), result.notes.end());
  return notes;
}

/// Binds `read` as a function of two byte strings and a Watch.
template <auto kRead>
Model read_model(const nb::bytes& model, const nb::bytes& properties, Watch& watch) {
  const std::array texts{text_of(model), text_of(properties)};
  const nb::gil_scoped_release unlocked;
  return kRead(texts[0], texts[1], watch.control({}));
}

nb::tuple texts_of(const Model& model) {
  const std::vector<Source>& files = model.data().files;
  return nb::make_tuple(bytes_of(files.at(0).text), bytes_of(files.size() > 1 ? files[1].text : ""));
}

void bind_watch(nb::module_& module) {
  nb::class_<Watch>(module, "Watch")
      .def(nb::init<std::optional<Ticks>>(), "work_limit"_a = nb::none())
      .def("cancel", &Watch::cancel)
      .def_prop_ro("is_cancelled", &Watch::is_cancelled)
      .def_prop_ro("is_exhausted", &Watch::is_exhausted)
      .def("seconds_left", [](const Watch& watch, const Query& query) { return watch.seconds_left(query.options); })
      .def("progress", &Watch::progress)
      .def("set_progress", &Watch::set_progress)
      .def("take_log", &Watch::take_log)
      .def("take_notes", &Watch::take_notes);
}

/// Binds `work(query, control)` as a method that takes a Watch.
template <class Work>
void def_work(nb::class_<Query>& type, const char* name, Work work) {
  type.def(
      name, [work](const Query& query, Watch& watch) { return work(query, watch.control(query.options)); },
      WithoutGil());
}

void bind_asking(nb::class_<Query>& type) {
  const auto strategy = [](const Query& query, bool as_graph, Watch& watch) {
    Query single = restated(query);
    single.options.outputs = {.strategy = as_graph ? "strategy.dot" : "strategy"};
    const Control control = watch.control(query.options);
    single.check_outputs_fit(control);
    return single.strategy(control);
  };
  type.def_static("read", read_query, "model"_a, "arguments"_a, "region"_a = nb::none())
      .def("with_limits", with_limits)
      .def("check_paths", [](const Query& query) { cli::check_paths(query.options); })
      .def("raise_if_all_refused", throw_if_all_refused)
      .def("strategy", strategy, WithoutGil());
  def_work(type, "check_outputs_fit", std::mem_fn(&Query::check_outputs_fit));
  def_work(type, "answered", answered);
  def_work(type, "export", [](const Query& query, const Control& control) {
    return export_as(query.model, query.options.request, query.options.format, control);
  });
  def_work(type, "certificate",
           [](const Query& query, const Control& control) { return restated(query).certificate(control); });
}

void bind_results(nb::class_<Query>& type) {
  type.def("__len__", [](const Query& query) { return query.results.size(); })
      .def("only", only)
      .def("parameters", parameters_of)
      .def("notes", notes_of)
      .def("status", [](const Query& query) { return static_cast<int>(query.status()); })
      .def("text", &Query::text, WithoutGil())
      .def("json", &Query::json, WithoutGil())
      .def("csv", &Query::csv, WithoutGil())
      .def("svg", &Query::svg, WithoutGil())
      .def("html", &Query::html, "certificate"_a = nb::none(), WithoutGil());
}

void bind_pickling(nb::class_<Query>& type) {
  const auto save = [](const Query& query) { return bytes_of(Archive::save(std::pair(query.results, query.fronts))); };
  const auto load = [](Query& query, const nb::bytes& bytes) {
    using Saved = std::pair<std::vector<Result>, std::vector<ParetoResult>>;
    std::tie(query.results, query.fronts) = Archive::load<Saved>({bytes.c_str(), bytes.size()});
  };
  type.def_ro("arguments", &Query::arguments)
      .def_prop_ro("region", [](const Query& query) { return query.options.request.region; })
      .def_prop_rw(
          "position", [](const Query& query) { return query.options.request.only_result; },
          [](Query& query, std::optional<std::size_t> position) { query.options.request.only_result = position; },
          nb::for_setter("position"_a.none()))
      .def("save", save)
      .def("load", load);
}

void bind_tasks(nb::class_<Query>& type) {
  using Merging = Query(Query, const std::vector<Query>&, const std::vector<Halvings>&);
  type.def("singles", singles)
      .def("gathered", gathered)
      .def("narrowed", narrowed)
      .def("as_task", as_task, "seconds"_a.none(), "only_well_formedness"_a)
      .def("outcome", outcome)
      .def("is_beaten_by", is_beaten_by)
      .def("merged", static_cast<Merging*>(merged), WithoutGil());
  def_work(type, "outlined", outlined);
  def_work(type, "unanswered", unanswered);
}

void bind(nb::module_& module) {
  // At exit, the interpreter need not free every object.
  nb::set_leak_warnings(false);
  nb::register_exception_translator(raise_failure);
  module.attr("version") = version();
  module.def("read_fraction", read_fraction);
  module.def(
      "write_file", [](const std::string& path, const std::string& text) { cli::write_file(path, text); },
      WithoutGil());

  nb::class_<Model>(module, "Model")
      .def_static("from_files", read_model<Model::from_files>)
      .def_static("from_text", read_model<Model::from_text>)
      .def("texts", texts_of);
  nb::class_<Formulas>(module, "Formulas")
      .def(nb::init<const Formulas::Pairs&, Formulas::Texts>())
      .def("value", &Formulas::value)
      .def("part_at", &Formulas::part_at)
      .def("postfix", &Formulas::postfix);
  nb::class_<Query> query(module, "Query");
  bind_watch(module);
  bind_asking(query);
  bind_results(query);
  bind_pickling(query);
  bind_tasks(query);
}

}  // namespace
}  // namespace parapet::python

NB_MODULE(_native, module) { parapet::python::bind(module); }
