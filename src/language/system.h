// Which modules fire together, in PRISM's language.
#pragma once

#include "language/syntax.h"

namespace parapet::language {

/// Sets the synchronisations of `program`, whose modules are those of `model`: as its first `system` block says, and
/// without one on all shared actions.
void synchronise_modules(const syntax::Model& model, Program& program, const Monitor& monitor);

}  // namespace parapet::language
