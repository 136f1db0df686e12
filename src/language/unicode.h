#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace parapet::language {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 1;
};

/// The character that `text` begins with, if that is valid UTF-8.
std::optional<Character> first_character(std::string_view text);
void append_utf8(std::string& text, char32_t code);

}  // namespace parapet::language
