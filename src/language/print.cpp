// Expressions and commands in PRISM's syntax.
#include <utility>

#include "language/operators.h"
#include "language/program.h"

namespace parapet {
namespace {

using language::Binding;

class Printer {
 public:
  explicit Printer(const Program& program) : program_(program) {}

  std::string take() { return std::move(text_); }

  /// In parentheses if it binds more loosely than `context`.
  void print(const Expression& expression, Binding context = Binding::Choice) {
    const bool is_fraction = expression->op == Op::Literal && expression->value.get_den() != 1;
    const bool enclosed = (is_fraction ? Binding::Product : language::binding(expression->op)) < context;
    if (enclosed) text_ += '(';
    if (expression->operands.empty()) {
      text_ += leaf_text(*expression);
    } else if (!print_location_test(*expression)) {
      print_operator(*expression);
    }
    if (enclosed) text_ += ')';
  }

  void print(const Command& command) {
    text_ += "[" + (command.action ? program_.actions[*command.action] : "") + "] ";
    print(command.guard);
    const char* separator = " -> ";
    for (const Update& update : command.updates) {
      text_ += std::exchange(separator, " + ");
      if (command.updates.size() > 1 || update.weight->op != Op::Literal || update.weight->value != 1) {
        print(update.weight, Binding::Sum);
        text_ += " : ";
      }
      if (update.assignments.empty()) text_ += "true";
      const char* conjunction = "";
      for (const Assignment& assignment : update.assignments) {
        text_ += std::exchange(conjunction, " & ");
        print(assignment);
      }
    }
    text_ += ';';
  }

 private:
  void print(const Assignment& assignment) {
    const bool to_clock = assignment.target == Assignment::Target::Clock;
    text_ +=
        "(" + (to_clock ? program_.clocks[assignment.index].name : program_.variables[assignment.index].name) + "'=";
    if (assignment.uniform_upper) {
      print_call("DiscreteUniform", {assignment.value, assignment.uniform_upper});
    } else if (to_clock || !print_value_name(assignment.index, *assignment.value)) {
      print(assignment.value);
    }
    text_ += ')';
  }

  bool print_value_name(std::uint32_t variable, const ExpressionNode& value) {
    const std::vector<std::string>& names = program_.variables[variable].value_names;
    if (names.empty() || value.op != Op::Literal) return false;
    text_ += names.at(value.value.get_num().get_ui());
    return true;
  }

  bool print_location_test(const ExpressionNode& node) {
    if (node.op != Op::Equal || node.operands[0]->op != Op::StateVariable) return false;
    const std::uint32_t variable = node.operands[0]->index;
    if (program_.variables[variable].value_names.empty()) return false;
    text_ += program_.variables[variable].name + "=";
    if (!print_value_name(variable, *node.operands[1])) print(node.operands[1], Binding::Order);
    return true;
  }

  std::string leaf_text(const ExpressionNode& node) const {
    switch (node.op) {
      case Op::StateVariable:
        return program_.variables[node.index].name;
      case Op::Clock:
        return program_.clocks[node.index].name;
      case Op::Parameter:
        return program_.parameters[node.index].name;
      case Op::IsInitial:
        return "\"init\"";
      case Op::IsDeadlock:
        return "\"deadlock\"";
      default:
        return node.type != Type::Bool ? to_string(node.value) : node.value != 0 ? "true" : "false";
    }
  }

  void print_call(std::string_view name, const std::vector<Expression>& arguments) {
    text_ += name;
    const char* separator = "(";
    for (const Expression& argument : arguments) {
      text_ += std::exchange(separator, ", ");
      print(argument);
    }
    text_ += ')';
  }

  void print_operator(const ExpressionNode& node) {
    const Binding own = language::binding(node.op);
    const Binding inner = language::tighter(own);
    const std::string_view symbol = language::spelling(node.op);
    if (own == Binding::Atom) return print_call(symbol, node.operands);
    if (node.operands.size() == 1) {
      text_ += symbol;
      return print(node.operands[0], Binding::Atom);
    }
    const bool right = language::groups_right(own);
    const bool comparison = own == Binding::Equality || own == Binding::Order;
    print(node.operands[0], comparison ? Binding::Sum : right ? inner : own);
    for (std::size_t i = 1; i < node.operands.size(); ++i) {
      const Expression& operand = node.operands[i];
      const bool subtracted = node.op == Op::Add && operand->op == Op::Negate;
      const char* space = own < Binding::Not ? " " : "";
      text_.append(space).append(subtracted ? "-" : node.op == Op::IfThenElse && i == 2 ? ":" : symbol).append(space);
      const bool tail = right && i + 1 == node.operands.size();
      print(subtracted ? operand->operands[0] : operand, comparison ? Binding::Sum : tail ? own : inner);
    }
  }

  const Program& program_;
  std::string text_;
};

}  // namespace

std::string to_string(const Expression& expression, const Program& program) {
  Printer printer(program);
  printer.print(expression);
  return printer.take();
}

std::string to_string(const Command& command, const Program& program) {
  if (command.verbatim) return command.span.text();
  Printer printer(program);
  printer.print(command);
  return printer.take();
}

}  // namespace parapet
