// Phrases that the readers' messages share.
#pragma once

#include <string_view>

#include "language/expression.h"

namespace parapet::language {

/// The user's text in quotes, cut short if it is long.
std::string quote(std::string_view text);
/// `a Boolean`, `an int`, `a double` or `a clock`.
std::string describe(Type type);
/// `; did you mean 'x'?` for the known name that is nearest to `name`, or nothing if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);
/// Names the character that `text` begins with, and says what to type if it is a typographer's form of one of ours.
std::string stray_character(std::string_view text);

InputError too_deep(std::size_t limit, const Span& span);
/// `subject` includes its verb: `the model has`.
InputError too_many(const std::string& subject, std::size_t limit, const std::string& things, const Span& span);
InputError too_many_parts(const Span& span);
InputError renamed_formula(std::string_view name, const Span& span);
/// `subject` includes its verb: `reward queries are`.
InputError unsupported(const std::string& subject, const Span& span);

}  // namespace parapet::language
