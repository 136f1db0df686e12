// Groups the flat lists of operands and operators that the parser reads.
#pragma once

#include "language/prism/parser.h"
#include "language/syntax.h"

namespace parapet::language {

/// Whether `a<b<c` means `a<b & b<c`, as it does in a region.
enum class Chains { Refused, Allowed };

syntax::Term term_of(const Parser& parser, const Parser::ExpressionContext& expression,
                     Chains chains = Chains::Refused);
syntax::Term term_of(const Parser& parser, const Parser::DeadlineContext& deadline);
/// A name, or a label without its quotes.
syntax::Term name_of(const Parser& parser, const antlr4::Token* token);
Op infix_operator(const antlr4::Token* token);

}  // namespace parapet::language
