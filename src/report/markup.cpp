#include "report/markup.h"

#include <array>
#include <charconv>
#include <cmath>

namespace parapet::report {
namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// The length of the character that starts `text`, or 0 if that is no UTF-8 for a character that XML allows.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80U) return lead >= ' ' || lead == '\n' || lead == '\t' || lead == '\r' ? 1 : 0;
  const std::size_t length = lead >= 0xF0U ? 4 : lead >= 0xE0U ? 3 : 2;
  if (lead < 0xC0U || lead > 0xF4U || text.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (!continues_character(text[i])) return 0;
    code = (code << 6U) | (static_cast<unsigned char>(text[i]) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  const bool excluded = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
  return code >= kLeast.at(length) && !excluded ? length : 0;
}

std::string_view escape_character(std::string_view character) {
  if (character.empty()) return "&#xFFFD;";
  if (character == "&") return "&amp;";
  if (character == "<") return "&lt;";
  if (character == ">") return "&gt;";
  return character == "\"" ? "&quot;" : character;
}

}  // namespace

std::string escape(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    escaped += escape_character(text.substr(0, length));
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return escaped;
}

std::string abridge(const std::string& text, std::size_t length) {
  if (text.size() <= length) return text;
  while (length > 0 && continues_character(text[length])) --length;
  return text.substr(0, length) + "...";
}

std::string pixels(double value) {
  std::array<char, 32> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), std::round(value * 100) / 100).ptr};
}

Attribute::Attribute(const char* key, std::string_view value)
    : markup(" " + std::string(key) + "=\"" + escape(value) + "\"") {}

std::string element(const std::string& name, std::initializer_list<Attribute> attributes, const std::string& content) {
  std::string markup = "<" + name;
  for (const Attribute& attribute : attributes) markup += attribute.markup;
  return markup + ">" + content + "</" + name + ">\n";
}

}  // namespace parapet::report
