// The queries and filters that stand as operands in a property.
#pragma once

#include "language/prism/terms.h"

namespace parapet::language {

syntax::Term query_of(const Parser& parser, const Parser::QueryContext& context);
syntax::Term filter_of(const Parser& parser, const Parser::FilterContext& context);

}  // namespace parapet::language
