// The reader of PRISM's language and of regions.
#pragma once

#include "language/syntax.h"

namespace parapet::language {

syntax::File parse_model(const Span& text, const Monitor& monitor);
syntax::File parse_properties(const Span& text, const Monitor& monitor);
syntax::Term parse_property(const Span& text, const Monitor& monitor);
/// The items, with chains and ranges written as conjunctions.
std::vector<syntax::Term> parse_region(const Span& text, const Monitor& monitor);
syntax::Term parse_term(const Span& text, const Monitor& monitor);

}  // namespace parapet::language
