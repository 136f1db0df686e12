#include "parapet/certificate.h"

#include <algorithm>

#include "certify/claim.h"
#include "certify/write.h"
#include "certify/writer.h"
#include "queries/dispatch.h"
#include "verify/goals.h"

namespace parapet::certify {
namespace {

/// Why no claim about the problem can be proved, if none can.
std::string obstacle_to(const Problem& problem) {
  if (!verify::has_game(problem)) {
    return "a certificate is not supported for this filter: it needs one state, or the least of a minimum, or the "
           "greatest of a maximum";
  }
  for (const IntegerParameter& parameter : problem.integers) {
    if (shapes_automaton(parameter) && !parameter.greatest)
      return "a certificate enumerates the values of " + parameter.name + ", so that needs a finite range";
  }
  return "";
}

std::string obstacle_to(const Document& document, const Request& request, const Monitor& monitor) {
  for (const ChosenProperty& property : document.choose(request.properties)) {
    const Question question =
        document.ask(property, parse_constants(request.constants).front(), request.region, monitor);
    if (question.combination && !question.combination->is_requirement())
      return "a certificate is not supported for arithmetic over properties; certify each of them";
    const Timelocks timelocks = request.allow_timelocks ? Timelocks::DeadEnds : Timelocks::IllFormed;
    for (const auto& part : make_problems(question, monitor, Reading::Current, timelocks)) {
      if (std::string cause = obstacle_to(*part); !cause.empty()) return cause;
    }
  }
  return "";
}

using Ask = std::function<verify::Claim(const Monitor&)>;
using Tell = std::function<void(verify::Claim&, const verify::Task&, const Decider&)>;

std::string certified(verify::Claim question, const Tell& tell, const Decider& decider) {
  const Monitor& monitor = decider.monitor();
  // The proof is made for the question as the checker will read it.
  // Reading the model again would repeat the notes of the answer.
  const Monitor quiet = monitor.noting_to([](const std::string& /*note*/) {});
  const verify::Task task(question, quiet);
  for (const auto& part : task.parts) {
    if (const std::string cause = obstacle_to(*part); !cause.empty()) throw InputError(cause);
  }
  verify::Certificate certificate{std::move(question)};
  tell(certificate.claim, task, decider);
  certificate.proof = prove(certificate.claim, task, decider.under(quiet));
  std::string text = write_certificate(certificate);
  if (const std::size_t open = check_proof(verify::read_certificate(text), task, quiet).size(); open > 0)
    monitor.note("the certificate leaves " + std::to_string(open) +
                 " of its steps to a solver; check it with --solver-cmd");
  return text;
}

/// Throws Error. `ask` gives the question, and `tell` adds the answer.
std::string certify(const Request& request, const Control& control, const Ask& ask, const Tell& tell) {
  std::string text;
  try {
    queries::translating_errors([&] {
      if (parse_constants(request.constants).size() != 1)
        throw InputError("a certificate needs one result: sweep no constant");
      const Decider decider(make_solver(queries::backend_for(request.solver)), queries::monitor_for(control));
      try {
        text = certified(ask(decider.monitor()), tell, decider);
      } catch (const verify::Rejected& fault) {
        throw Undecided(std::string("the checker's rules do not reach it: ") + fault.what());
      }
    });
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::Undecided) throw;
    throw Error(error.kind(), std::string("the answer cannot be certified: ") + error.what());
  }
  return text;
}

}  // namespace
}  // namespace parapet::certify

std::string parapet::certificate(const Model& model, const Request& request, const Invocation& invocation,
                                 const Result& result, const Control& control) {
  return certify::certify(
      request, control,
      [&](const Monitor& monitor) {
        return certify::question_of(model.data().document, request, invocation, result, monitor);
      },
      [&](verify::Claim& claim, const verify::Task& task, const Decider& decider) {
        certify::PointValues points(task, decider);
        certify::add_answer(claim, task, invocation, result, points, decider.monitor());
      });
}

std::string parapet::certificate(const Model& model, const Request& request, const ParetoOptions& options,
                                 const ParetoResult& result, const Control& control) {
  return certify::certify(
      request, control,
      [&](const Monitor& monitor) { return certify::question_of(model.data().document, request, options, monitor); },
      [&](verify::Claim& claim, const verify::Task&, const Decider&) { certify::add_answer(claim, result); });
}

std::string parapet::certificate_obstacle(const Model& model, const Request& request, const Control& control) {
  Control quiet = control;
  quiet.on_note = nullptr;
  quiet.on_log = nullptr;
  std::string cause;
  try {
    queries::translating_errors(
        [&] { cause = certify::obstacle_to(model.data().document, request, queries::monitor_for(quiet)); });
  } catch (const Error&) {
    return "";  // The query will say the same.
  }
  return cause;
}
