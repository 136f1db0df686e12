// From a property as it was written to a typed one.
#pragma once

#include "language/scope.h"

namespace parapet::language {

/// Sets the property of `question`, or its combination, and adds the rewards that they use to its program.
void read_property(const syntax::Term& written, const syntax::Model& model, Scope& scope, Question& question);

}  // namespace parapet::language
