// Reads texts as the commands do, and shows what was read.
#pragma once

#include <catch2/catch.hpp>

#include "language/question.h"

namespace parapet::language_test {

using Catch::Contains;
using Catch::StartsWith;
using Lines = std::vector<std::string>;

/// A text, and what reading it gives or a part of the message that refuses it.
struct Case {
  std::string text;
  std::string expected;
};
using Cases = std::vector<Case>;

struct Input {
  std::string model;
  std::string property = "Pmax=? [ F true ]";
  std::string constants;
  std::string region;
  std::optional<std::string> properties;
};

inline Document document_of(const Input& input, const Monitor& monitor = {}) {
  std::optional<Source> properties;
  if (input.properties) properties = Source{"props", *input.properties};
  return Document::read({"model", input.model}, properties, monitor);
}

inline Question read(const Input& input, const Monitor& monitor = {}) {
  const Document document = document_of(input, monitor);
  return document.ask(document.choose({input.property}).at(0), parse_constants(input.constants).at(0), input.region,
                      monitor);
}

template <class Work>
std::string refusal_of(Work work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline std::string refusal(const Input& input) {
  return refusal_of([&] { read(input); });
}

/// Checks that `input_of(text)` is refused with the expected words, for each case.
template <class Make>
void check_refusals(Make input_of, const Cases& cases) {
  for (const auto& [text, expected] : cases) {
    CAPTURE(text.substr(0, 200));
    const std::string message = refusal(input_of(text));
    CHECK_THAT(message.substr(0, message.find('\n')), Contains(expected));
  }
}

inline std::string notes(const Input& input) {
  std::string all;
  read(input, Monitor({.note = [&](const std::string& note) { all += note + "\n"; }}));
  return all;
}

/// The commands of all modules, printed from what was read and not from the text.
inline Lines commands(const Program& program) {
  Lines lines;
  for (const Module& module : program.modules) {
    for (Command command : module.commands) {
      command.verbatim = false;
      lines.push_back(to_string(command, program));
    }
  }
  return lines;
}

/// `name:lower..upper=initial` for each variable.
inline Lines variables(const Program& program) {
  const auto show = [&](const Expression& part) { return part ? to_string(part, program) : ""; };
  Lines lines;
  for (const StateVariable& variable : program.variables) {
    lines.push_back(variable.name + ":" + show(variable.lower) + ".." + show(variable.upper) + "=" +
                    show(variable.initial));
  }
  return lines;
}

inline Lines parameters(const Program& program) {
  Lines lines;
  for (const OpenConstant& parameter : program.parameters) {
    const char* type = parameter.type == Type::Int ? "int " : parameter.type == Type::Real ? "double " : "bool ";
    lines.push_back(type + parameter.name);
  }
  return lines;
}

inline Lines region(const Question& question) {
  Lines lines;
  for (const Expression& item : question.region) lines.push_back(to_string(item, question.program));
  return lines;
}

/// The property in full: `max <=1/2 (stay) U<5 (goal)` or `min G (safe)`.
inline std::string property(const Question& question) {
  const Property& asked = question.property;
  const auto show = [&](const Expression& part) { return to_string(part, question.program); };
  const auto bound = [&](const std::optional<Property::Bound>& limit) -> std::string {
    if (!limit) return "";
    const Op op = limit->relation;
    return (op == Op::Less ? "<" : op == Op::AtMost ? "<=" : op == Op::Greater ? ">" : ">=") + show(limit->value);
  };
  const std::string head = !asked.extremum ? "P" : asked.extremum == Extremum::Max ? "max" : "min";
  const std::string stay = "(" + show(asked.stay) + ")";
  return head + bound(asked.threshold) + " " +
         (asked.goal ? stay + " U" + bound(asked.deadline) + " (" + show(asked.goal) + ")"
                     : "G" + bound(asked.deadline) + " " + stay);
}

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (all.reserve(text.size() * times); times > 0; --times) all += text;
  return all;
}

}  // namespace parapet::language_test
