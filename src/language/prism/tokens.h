#pragma once

#include <string_view>
#include <vector>

#include "support/error.h"
#include "support/monitor.h"

namespace parapet::language {

struct Token {
  std::uint32_t type = 0;  ///< One of the lexer's, or `kEnd`.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  static constexpr std::uint32_t kEnd = UINT32_MAX;
};

/// The tokens of a text, without spaces and comments. The last is an empty one of type `Token::kEnd`.
struct Tokens {
  std::shared_ptr<const Source> source;
  std::vector<Token> list;

  std::string_view text(std::size_t index) const {
    return std::string_view(source->text).substr(list[index].begin, list[index].end - list[index].begin);
  }
  /// The text, but of a token such as `floor (` only the name.
  std::string_view word(std::size_t index) const;
  Span span(std::size_t first, std::size_t last) const { return {source, list[first].begin, list[last].end}; }
};

/// What a text is read as. That decides which words are keywords.
enum class TextKind { Model, PropertiesFile, Property, Expression };

Tokens tokenize(const Span& text, TextKind kind, const Monitor& monitor);

}  // namespace parapet::language
