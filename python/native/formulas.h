#pragma once

#include <map>

#include "language/program.h"

namespace parapet::python {

/// Reads the formulas of one result, each when it is first needed, and evaluates them exactly. A point has the text of
/// a number for each parameter.
class Formulas {
 public:
  using Texts = std::vector<std::string>;
  using Pairs = std::vector<std::pair<std::string, std::string>>;

  /// A parameter is a name and one of `bool`, `int` and `double`. The formulas of `parts` partition the region.
  Formulas(const Pairs& parameters, Texts parts);

  std::string value(const std::string& formula, const Texts& point);
  /// The position of the part that a point of the region is in.
  std::size_t part_at(const Texts& point);
  /// The formula in postfix order. A leaf is `parameter` and its position, or `number` or `truth` and its value. An
  /// operator is its name in SymPy or else in Python's module `operator`, and the number of its operands.
  Pairs postfix(const std::string& formula);

 private:
  const Expression& expression(const std::string& formula);
  Point read_point(const Texts& texts) const;

  std::vector<OpenConstant> parameters_;
  Texts parts_;
  std::map<std::string, Expression> expressions_;
};

}  // namespace parapet::python
