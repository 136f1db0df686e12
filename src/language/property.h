// From a property as it was written to a typed one.
#pragma once

#include "language/scope.h"

namespace parapet::language {

/// A plain property is a combination of one part. The rewards that the parts use are added to `program`.
Combination read_property(const syntax::Term& written, const syntax::Model& model, Scope& scope, Program& program);

}  // namespace parapet::language
