#include "language/wording.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "language/limits.h"
#include "language/unicode.h"

namespace parapet::language {
namespace {

constexpr std::size_t kLongestQuote = 60;

char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Insertions, deletions, replacements and swaps of neighbours, with case ignored.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> before(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(previous.begin(), previous.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = previous[j - 1] + (lower_case(a[i - 1]) == lower_case(b[j - 1]) ? 0 : 1);
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, replaced});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], before[j - 2] + 1);
    }
    before.swap(previous);
    previous.swap(row);
  }
  return previous.back();
}

struct Lookalike {
  std::u32string_view characters;
  const char* name;
  const char* to_type;
};

constexpr std::array<Lookalike, 19> kLookalikes{{
    {U"“”„‟«»″", "a typographic quote", "\""},
    {U"‘’‚′´`ʹ", "a typographic apostrophe", "'"},
    {U"≤⩽≦", "the sign for at most", "<="},
    {U"≥⩾≧", "the sign for at least", ">="},
    {U"≠", "the sign for unequal", "!="},
    {U"−–—‐‑‒", "a typographic dash", "-"},
    {U"×·⋅∗", "a multiplication sign", "*"},
    {U"÷∕⁄", "a division sign", "/"},
    {U"∧", "the sign for and", "&"},
    {U"∨∣", "the sign for or", "|"},
    {U"¬~", "a sign for not", "!"},
    {U"→⟶", "an arrow", "->"},
    {U"⇒⟹", "the sign for implies", "=>"},
    {U"⇔⟺↔", "the sign for if and only if", "<=>"},
    {U"…‥", "an ellipsis", ".."},
    {U"◇◊♢⋄", "the sign for eventually", "F"},
    {U"□◻", "the sign for always", "G"},
    {U"\u00A0\u2002\u2003\u2009\u200A\u202F\u3000", "a typographic space", "a plain space"},
    {U"%", "a percent sign", "mod(a, b) for a remainder, or 0.5 for 50%"},
}};

std::string code_point_name(char32_t character) {
  std::string digits;
  for (; character != 0 || digits.size() < 4; character >>= 4U) {
    digits.insert(digits.begin(), "0123456789ABCDEF"[character & 15U]);
  }
  return "U+" + digits;
}

}  // namespace

std::string quote(std::string_view text) {
  std::size_t length = std::min(text.size(), kLongestQuote);
  while (length > 0 && length < text.size() && !first_character(text.substr(length))) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, '?');
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

std::string describe(Type type) {
  constexpr std::array<const char*, 4> kNames{"a Boolean", "an int", "a double", "a clock"};
  return kNames.at(static_cast<std::size_t>(type));
}

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
  if (name.size() > kLongestQuote) return "";
  const std::string* nearest = nullptr;
  std::size_t least = 1 + (name.size() + 1) / 3;
  for (const std::string& candidate : known) {
    if (candidate.size() > name.size() + least || candidate == name) continue;
    const std::size_t distance = edit_distance(name, candidate);
    // Of two that are as near, the one that starts as the name does is likelier.
    const auto order = [&](const std::string& other) {
      return std::pair(!name.starts_with(other.substr(0, 1)), other);
    };
    if (distance < least || (distance == least && nearest != nullptr && order(candidate) < order(*nearest))) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? "" : "; did you mean " + quote(*nearest) + "?";
}

std::string stray_character(std::string_view text) {
  const std::optional<Character> found = first_character(text);
  if (!found) return "the text is not UTF-8 here";
  const std::string code = code_point_name(found->code);
  if (found->code == '"') return "this quote is not closed on its line";
  if (found->code == '#')
    return "'#' starts no comment, and preprocessor lines are not supported; a comment starts with //";
  if (found->code < ' ' || (found->code >= 0x7F && found->code < 0xA0)) return "unexpected control character " + code;
  constexpr std::u32string_view kInvisible = U"\u00AD\u200B\u200C\u200D\u200E\u200F\u2028\u2029\u2060\uFEFF";
  if (kInvisible.find(found->code) != std::u32string_view::npos) return "delete the invisible character " + code;
  const std::string shown = quote(text.substr(0, found->bytes)) + " (" + code + ")";
  for (const Lookalike& lookalike : kLookalikes) {
    if (lookalike.characters.find(found->code) != std::u32string_view::npos) {
      return shown + " is " + lookalike.name + "; type " + lookalike.to_type + " instead";
    }
  }
  return "unexpected character " + shown + (found->code < 0x80 ? "" : "; names have ASCII letters, digits and _ only");
}

InputError too_deep(std::size_t limit, const Span& span) {
  return too_many("this is nested", limit, "levels deep", span);
}

InputError too_many(const std::string& subject, std::size_t limit, const std::string& things, const Span& span) {
  return InputError(subject + " more than " + std::to_string(limit) + " " + things + ", which is the limit", span);
}

InputError too_many_parts(const Span& span) {
  return too_many("with its modules copied and its functions expanded, the model has", kMaxExpansion, "parts", span);
}

InputError renamed_formula(std::string_view name, const Span& span) {
  return InputError(
      "a renaming cannot name the formula " + quote(name) + ": formulas are expanded before a module is renamed", span);
}

InputError unsupported(const std::string& subject, const Span& span) {
  return InputError(subject + " not supported", span);
}

}  // namespace parapet::language
