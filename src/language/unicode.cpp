#include "language/unicode.h"

#include <array>

namespace parapet::language {
namespace {

/// The least code point that needs 1, 2, 3 and 4 bytes.
constexpr std::array<char32_t, 4> kLeastOfLength{0, 0x80, 0x800, 0x10000};

}  // namespace

std::optional<Character> first_character(std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return Character{lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead >= 0xF8 || text.size() < bytes) return std::nullopt;
  char32_t code = lead & (0x7FU >> bytes);
  for (const unsigned char next : text.substr(1, bytes - 1)) {
    if ((next & 0xC0U) != 0x80) return std::nullopt;
    code = code << 6U | (next & 0x3FU);
  }
  if (code < kLeastOfLength.at(bytes - 1) || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return std::nullopt;
  return Character{code, bytes};
}

void append_utf8(std::string& text, char32_t code) {
  unsigned following = 3;
  while (code < kLeastOfLength.at(following)) --following;
  text += static_cast<char>((following == 0 ? 0 : 0xFF80U >> following) | code >> (6 * following));
  while (following-- > 0) text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

}  // namespace parapet::language
