// Groups the flat runs of operands and operators that the parser reads.
#pragma once

#include "language/prism/parser.h"
#include "language/syntax.h"

namespace parapet::language {

/// Whether `a<b<c` means `a<b & b<c`, as it does in a region.
enum class Chains { Refused, Allowed };

/// Of an `expression` or a `deadline` of the grammar.
syntax::Term term_of(const Parser& parser, const antlr4::ParserRuleContext& expression,
                     Chains chains = Chains::Refused);
/// A name, or a label without its quotes.
syntax::Term name_of(const Tokens& tokens, std::size_t token);
inline syntax::Term name_of(const Parser& parser, const antlr4::Token* token) {
  return name_of(parser.tokens(), token->getTokenIndex());
}
std::optional<Op> infix_operator(std::size_t token_type);

}  // namespace parapet::language
