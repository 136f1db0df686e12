// The reader of JANI.
#pragma once

#include "language/syntax.h"

namespace parapet::language {

syntax::File parse_jani(const std::shared_ptr<const Source>& source, const Monitor& monitor);

/// Whether two documents are the same, but for comments, spacing and the order of keys.
bool same_jani(const std::shared_ptr<const Source>& a, const std::shared_ptr<const Source>& b);

}  // namespace parapet::language
