// Words that are keywords only in some places, so that a model may still have a constant `T` or a variable `X`.
#pragma once

#include "language/prism/tokens.h"

namespace parapet::language {

/// How the token changes the number of open brackets.
int opening(std::uint32_t type);
/// A name, a number, a label, `true` or `false`.
bool is_atom(std::uint32_t type);

/// Marks `system` and `endsystem`.
void mark_model_keywords(Tokens& tokens);
/// Marks the operators of queries, paths and filters, and drops the parentheses around a whole path. Throws InputError
/// for a path with several temporal operators, and for `multi`.
void mark_property_keywords(Tokens& tokens);

}  // namespace parapet::language
