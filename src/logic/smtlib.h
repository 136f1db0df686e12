#pragma once

#include "logic/formula.h"

namespace parapet {

/// Asks whether some real values of the variables satisfy all the assertions.
struct Sentence {
  std::vector<std::string> names;  ///< One for each variable: any text, not necessarily distinct.
  std::vector<Formula> assertions;
};

/// The distinct SMT-LIB symbols that `to_smtlib` gives to the variables.
std::vector<std::string> smtlib_symbols(const Sentence& sentence);
/// A stand-alone QF_NRA script that ends with `(check-sat)`. Each line of `comment` becomes a comment.
std::string to_smtlib(const Sentence& sentence, const std::string& comment = "");

}  // namespace parapet
