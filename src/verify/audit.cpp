#include "verify/audit.h"

#include <algorithm>
#include <ostream>

#include "support/subprocess.h"
#include "verify/goals.h"

namespace parapet::verify {
namespace {

void check_verdict(const Claim& claim, const std::string& expected) {
  if (claim.verdict != expected) throw Rejected("its verdict is " + claim.verdict + ", not " + expected);
  // Only a witness shows that a cell is not empty.
  const std::vector<Share>& cells = claim.result.shares;
  const auto decides = [](const Share& cell) { return !is_undecided(cell) && cell.witness; };
  require(std::ranges::none_of(cells, is_undecided) || std::ranges::any_of(cells, decides), "it decides no valuation");
}

/// Takes the steps that the auditor's solver closes out of `steps`, and gives their places.
std::vector<std::string> close_by_solver(std::vector<SolverStep>& steps, const std::string& command,
                                         const Monitor& monitor) {
  std::vector<std::string> closed;
  std::erase_if(steps, [&](const SolverStep& step) {
    const auto [output, ending] = run_program({"/bin/sh", "-c", command}, to_smtlib(step.sentence), monitor);
    const std::string answer = ending == "exit status 0" ? trimmed(output) : "";
    if (answer == "sat") throw Rejected(step.place + ": the solver finds that the part is not empty");
    if (answer == "unsat") closed.push_back(step.place);
    return answer == "unsat";
  });
  return closed;
}

ExitStatus judge(const Certificate& certificate, const Audit& audit, const Monitor& monitor, std::ostream& out) {
  const Claim& claim = certificate.claim;
  if (audit.expected_verdict) check_verdict(claim, *audit.expected_verdict);
  check_sources(claim, audit, monitor);
  Circumstances circumstances{audit.model ? audit.model->name : ""};
  const Task task(claim, monitor.noting_to([&](const std::string& note) { circumstances.notes.push_back(note); }));
  if (audit.question) check_question(claim, task, audit, monitor);
  std::vector<SolverStep> steps = check_proof(certificate, task, monitor);
  if (audit.solver_command) circumstances.solver_steps = close_by_solver(steps, *audit.solver_command, monitor);
  print_claim(claim, task, circumstances, out);
  if (steps.empty()) {
    out << "The certificate is valid" << (circumstances.solver_steps.empty() ? "" : ", if your solver is right") << "."
        << (std::ranges::any_of(claim.result.shares, is_undecided) ? " A part is left undecided.\n" : "\n");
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
