// What the fuzz targets of the readers share.
#pragma once

#include "model/automaton.h"

namespace parapet::fuzz {

constexpr const char* kModel = R"(pta
const int N = 3; const int D; const double p; const double q = 1-p; const bool fast;
formula more = n<N;
module sender
  n : [0..N]; sent : bool; x : clock;
  invariant !sent => x<=D endinvariant
  [] more & x>=(fast ? 1 : 2) -> p : (sent'=true) + q : (n'=n+1) & (x'=0);
endmodule
label "done" = sent;
)";
constexpr const char* kProperty = "Pmax=? [ F true ]";

inline std::string text_of(const std::uint8_t* data, std::size_t size) { return {data, data + size}; }

/// Runs `work` under a time limit. A refusal and a limit are proper ends; any other exception is a finding.
template <class Work>
void attempt(Work work) {
  try {
    work(Monitor({.seconds = 2}));
  } catch (const InputError&) {
  } catch (const Undecided&) {
  }
}

/// Printing looks up every index in the question, so a wrong one shows.
inline void print(const Question& question) {
  const Program& program = question.program;
  const auto show = [&](const Expression& expression) { return expression ? to_string(expression, program) : ""; };
  for (const StateVariable& variable : program.variables) {
    ensure(variable.initial != nullptr, "every variable has an initial value");
    for (const Expression& part : {variable.lower, variable.upper, variable.initial}) show(part);
  }
  for (const Module& module : program.modules) {
    show(module.invariant);
    for (Command command : module.commands) {
      command.verbatim = false;
      to_string(command, program);
    }
  }
  show(question.property.stay);
  show(question.property.goal);
  for (const Expression& item : question.region) show(item);
}

/// Goes on as the commands do before any engine runs: classes the parameters, and builds the first locations.
inline void use(Question question, const Monitor& monitor) {
  constexpr std::size_t kMostExpanded = 8;
  print(question);
  const std::shared_ptr<const Problem> problem = make_problem(std::move(question), monitor);
  // A valuation must come from the region, and finding one is a solver's job.
  for (const IntegerParameter& parameter : problem->integers) {
    if (parameter.kind == IntegerParameter::Kind::Structural) return;
  }
  Automaton automaton(problem, std::vector<std::int64_t>(problem->integers.size()), monitor);
  if (automaton.bad_start()) return;
  for (std::size_t i = 0; i < std::min(automaton.location_count(), kMostExpanded); ++i) {
    const auto location = id_at<LocationId>(i);
    if (!automaton.edges(location).empty()) automaton.describe(location, 0);
  }
}

/// Asks the first few properties of the files, or a plain one if they have none.
inline void ask_all(const Document& document, const std::vector<Setting>& constants, const Monitor& monitor) {
  constexpr std::size_t kMostAsked = 4;
  std::vector<ChosenProperty> properties = document.choose({});
  if (properties.empty()) properties = document.choose({kProperty});
  properties.resize(std::min(properties.size(), kMostAsked));
  for (const ChosenProperty& property : properties) {
    attempt([&](const Monitor&) { use(document.ask(property, constants, "", monitor), monitor); });
  }
}

}  // namespace parapet::fuzz
