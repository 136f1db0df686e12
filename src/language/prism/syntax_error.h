// Syntax errors in the modeller's words.
#pragma once

#include "language/prism/tokens.h"

namespace parapet::language {

/// Where the parser stopped.
struct Failure {
  struct Expected {
    std::uint32_t type;
    std::string literal;  ///< In quotes. Empty if the token has no one spelling.
  };
  std::size_t token = 0;
  std::size_t rule = 0;
  std::vector<Expected> expected;  ///< Empty if that is not known.
};

/// The grammar has only what is supported, so this also tells the rest of PRISM's language from a slip.
InputError syntax_error(const Tokens& tokens, TextKind kind, const Failure& failure);

}  // namespace parapet::language
