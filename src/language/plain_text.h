#pragma once

#include "support/error.h"

namespace parapet::language {

/// The words of a text in PRISM's language, with one space wherever white space or a comment has stood between them.
std::string without_comments(Source text);

}  // namespace parapet::language
