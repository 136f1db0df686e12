#include "parapet/certificate.h"

#include <algorithm>

#include "certify/claim.h"
#include "certify/picking.h"
#include "certify/write.h"
#include "queries/dispatch.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

class Writer {
 public:
  Writer(const verify::Claim& claim, const verify::Task& task, Automata& automata, const queries::Job& job)
      : claim_(claim), task_(task), automata_(automata), job_(job), library_(task.problem, tables_, job.decider) {}

  verify::Proof prove() {
    const bool holds_nowhere =
        claim_.result.outcome == "fails" || (claim_.verdict == "fails" && !claim_.result.witness);
    const verify::Valuation sample = holds_nowhere ? well_formed_sample() : sample_of(job_.region);
    std::vector<verify::Tree> trees;
    for (const verify::Goal& goal : goals_of(claim_, task_, sample)) {
      try {
        trees.push_back(tree_of(goal));
      } catch (const Counterexample& counterexample) {
        throw InternalError("the search for a proof contradicts the answer: it denies that " + goal.name + ", at " +
                            verify::agreeing(counterexample.sample.joined(), task_.all).to_string(task_.names));
      }
    }
    verify::Proof proof = tables_.proof();
    proof.sample = sample;
    proof.systems = library_.systems();
    proof.trees = std::move(trees);
    return without_unused(proof);
  }

 private:
  verify::Tree tree_of(const verify::Goal& goal) {
    Prover prover(task_, library_, tables_, job_.decider);
    if (goal.needs == verify::Goal::Needs::Every) return prover.prove(goal, Node(*task_.problem), {});
    return prove_by_picking(goal, task_, prover, automata_, job_.monitor());
  }

  verify::Valuation sample_of(const Scope& scope) const {
    const Sample sample{scope.integers.simplest().value(), job_.decider.find_point(scope.reals).value()};
    return valuation_of(sample.joined(), task_.all, task_.names);
  }

  /// One that is well-formed whatever the parameters of `--forall` are, which is the first goal of such a claim.
  verify::Valuation well_formed_sample() {
    Abstraction abstraction(job_.automata(), job_.region, {.product = AbstractionOptions::Product::WellFormedness});
    for (std::size_t i = 0; i < tuning::kMostPartsToSample; ++i) {
      const std::optional<Part> part = abstraction.next(job_.decider);
      if (!part) break;
      if (std::holds_alternative<Fault>(part->content)) continue;
      verify::Valuation sample = sample_of({part->classes.front(), part->face});
      try {
        tree_of(goals_of(claim_, task_, sample).front());
        return sample;
      } catch (const Counterexample&) {
        continue;
      }
    }
    throw Undecided("no valuation was found that is well-formed for all values of the parameters of --forall");
  }

  const verify::Claim& claim_;
  const verify::Task& task_;
  Automata& automata_;
  const queries::Job& job_;
  Tables tables_;
  Library library_;
};

/// Why the format cannot state a claim about the problem, if it cannot.
std::string obstacle_to(const Problem& problem) {
  if (problem.denominator) return "a certificate for a real clock parameter is not supported";
  if (problem.timelocks == Timelocks::DeadEnds) return "a certificate with --allow-timelocks is not supported";
  if (!problem.fits_format_1()) {
    return "a certificate is not supported for this property: it needs P of F, U or G with at most a deadline, from "
           "one initial state";
  }
  if (problem.format_1_limits.empty()) return "";
  return "a certificate for this region is not supported: its format would speak only of the part where " +
         joined(problem.format_1_limits, ", ") + "; bound a double as in r<=10, and keep ints at 0 or more";
}

std::string certify(const Document& document, const Request& request, const Invocation& invocation,
                    const Result& result, const queries::Job& job) {
  const Monitor& monitor = job.monitor();
  if (const std::string cause = obstacle_to(*job.problem); !cause.empty()) throw InputError(cause);
  verify::Certificate certificate{question_of(document, request, invocation, result)};
  // The proof is made for the question as the checker will read it.
  // Reading the model again would repeat the notes of the answer.
  const Monitor quiet = monitor.noting_to([](const std::string& /*note*/) {});
  const verify::Task task(certificate.claim, quiet);
  ensure(task.problem->real_names() == job.problem->real_names() &&
             task.problem->integer_names() == job.problem->integer_names(),
         "a claim has the parameters of its question");
  for (const IntegerParameter& parameter : task.problem->integers) {
    if (!is_structural(parameter) || parameter.greatest) continue;
    throw InputError("a certificate enumerates the values of " + parameter.name + ", so that needs a finite range");
  }
  Automata automata(task.problem, monitor);
  add_answer(certificate.claim, task, invocation, result, automata, monitor);
  certificate.proof = Writer(certificate.claim, task, automata, job).prove();
  std::string text = write_certificate(certificate);
  const std::size_t open = check_proof(verify::read_certificate(text), task, monitor).size();
  if (open > 0)
    monitor.note("the certificate leaves " + std::to_string(open) +
                 " of its steps to a solver; check it with --solver-cmd");
  return text;
}

}  // namespace
}  // namespace parapet::certify

std::string parapet::certificate(const Model& model, const Request& request, const Invocation& invocation,
                                 const Result& result, const Control& control) {
  // The question is read again, and has the same notes again.
  Control quiet = control;
  quiet.on_note = [&](const std::string& note) {
    if (control.on_note && std::ranges::count(result.notes, note) == 0) control.on_note(note);
  };
  const auto write = [&](const queries::Job& job) {
    try {
      return certify::certify(model.data().document, request, invocation, result, job);
    } catch (const verify::Rejected& fault) {
      throw Undecided(std::string("the checker's rules do not reach it: ") + fault.what());
    }
  };
  try {
    return queries::with_only_job(model, request, quiet, "a certificate", write);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::Undecided) throw;
    throw Error(error.kind(), std::string("the answer cannot be certified: ") + error.what());
  }
}

std::string parapet::certificate_obstacle(const Model& model, const Request& request, const Control& control) {
  Control quiet = control;
  quiet.on_note = nullptr;
  quiet.on_log = nullptr;
  try {
    return queries::with_only_job(model, request, quiet, "a certificate",
                                  [](const queries::Job& job) { return certify::obstacle_to(*job.problem); });
  } catch (const Error&) {
    return "";  // The query will say the same.
  }
}
