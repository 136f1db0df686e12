#include "verify/audit.h"

#include <algorithm>
#include <ostream>

#include "support/text.h"
#include "verify/goals.h"

namespace parapet::verify {
namespace {

/// A stranger's text must not move the cursor, hide where a comment ends, or pass for a line of the checker's own.
std::string printable(const std::string& text) {
  std::string result;
  for (const char letter : text) {
    const char shown = letter >= ' ' && letter <= '~' ? letter : '?';
    result += letter == '\n' || letter == '\r' ? "\n  | " : std::string(1, letter == '\t' ? ' ' : shown);
  }
  return result;
}

std::string in_words(const Valuation& valuation) {
  std::string text;
  for (const auto& [name, value] : valuation) {
    text += (text.empty() ? "" : ", ") + name + "=";
    text += value.root_of.empty() ? to_string(value.lower)
                                  : "the root of " + value.root_of + " in [" + to_string(value.lower) + ", " +
                                        to_string(value.upper) + "]";
  }
  return text;
}

void print_claim(const Claim& claim, const Task& task, const Audit& audit, std::ostream& out) {
  const auto line = [&](const std::string& label, const std::string& text) {
    if (!text.empty()) out << label << ":" << std::string(14 - label.size(), ' ') << printable(text) << "\n";
  };
  line("model", audit.model ? audit.model->name : "as in the certificate, and not compared with a file");
  line("declarations", claim.declarations);
  line("property", task.property);
  line("constants", claim.constants);
  line("region", claim.region);
  line("only where", joined(task.problem->format_1_limits, ", "));
  line("command", claim.command);
  line("verdict", claim.verdict);
  const Answer& result = claim.result;
  line("outcome", result.outcome);
  if (result.lower) line("lower", to_string(*result.lower));
  if (result.upper) line("upper", to_string(*result.upper));
  if (result.witness) line("witness", in_words(*result.witness));
  if (result.value) line("value", to_string(*result.value));
  for (const Share& share : result.shares) line("cell", share.verdict + share.value + "  where  " + share.where);
}

/// The claim must be about the auditor's files, comments and spacing aside, and about one of their properties.
void check_sources(const Claim& claim, const Source& model, const std::optional<Source>& properties,
                   const Monitor& monitor) {
  if (!same_text(model, {"the certificate's model", claim.model})) throw Rejected("it is not about " + model.name);
  if (!properties) return;
  const Document document = Document::read(model, properties, monitor);
  const auto is_same = [&](const std::string& a, const std::string& b) {
    return same_text({properties->name, a}, {"the certificate", b});
  };
  if (!is_same(document.declarations(), claim.declarations))
    throw Rejected("its declarations are not those of " + properties->name);
  const std::vector<ChosenProperty> listed = document.choose({});
  const auto is_claimed = [&](const ChosenProperty& property) { return is_same(property.text, claim.property); };
  if (!listed.empty() && std::ranges::none_of(listed, is_claimed))
    throw Rejected("its property is not in " + properties->name);
}

/// The steps that the auditor's solver does not close.
std::vector<SolverStep> left_open(std::vector<SolverStep> steps, const Audit& audit, const Monitor& monitor) {
  if (!audit.solver_command) return steps;
  std::erase_if(steps, [&](const SolverStep& step) {
    const std::string answer = ask_solver(*audit.solver_command, to_smtlib(step.sentence), monitor);
    if (answer == "sat") throw Rejected(step.place + ": the solver finds that the part is not empty");
    return answer == "unsat";
  });
  return steps;
}

ExitStatus judge(const Certificate& certificate, const Audit& audit, const Monitor& monitor, std::ostream& out) {
  const Claim& claim = certificate.claim;
  if (audit.expected_verdict && claim.verdict != *audit.expected_verdict) {
    throw Rejected("its verdict is " + claim.verdict + ", not " + *audit.expected_verdict);
  }
  if (audit.model) check_sources(claim, *audit.model, audit.properties, monitor);
  const Task task(claim, monitor);
  const std::vector<SolverStep> steps = left_open(check_proof(certificate, task, monitor), audit, monitor);
  print_claim(claim, task, audit, out);
  if (steps.empty()) {
    out << "The certificate is valid.\n";
    return ExitStatus::Valid;
  }
  for (const SolverStep& step : steps) out << "\n" << to_smtlib(step.sentence, step.place);
  out << "\nNot proved: the claim follows only if each of these " << steps.size() << " scripts is unsatisfiable. "
      << (audit.solver_command ? "The solver did not answer unsat.\n" : "Name a solver with --solver-cmd.\n");
  return ExitStatus::NeedsSolver;
}

}  // namespace

ExitStatus run_audit(const std::string& text, const Audit& audit, const Monitor& monitor, std::ostream& out,
                     std::ostream& errors) {
  const auto fail = [&](ExitStatus status, const char* label, const std::exception& fault) {
    errors << label << printable(fault.what()) << "\n";
    return status;
  };
  std::optional<Certificate> certificate;
  try {
    certificate = read_certificate(text);
    return judge(*certificate, audit, monitor, out);
  } catch (const Rejected& fault) {
    return fail(ExitStatus::Rejected, "rejected: ", fault);
  } catch (const InputError& fault) {
    // A claim about a model that has no meaning is a false claim.
    return certificate ? fail(ExitStatus::Rejected, "rejected: ", fault) : fail(ExitStatus::BadInput, "", fault);
  } catch (const std::exception& fault) {
    return fail(ExitStatus::BadInput, "error: the certificate could not be checked: ", fault);
  }
}

}  // namespace parapet::verify
