#include "language/plain_text.h"

#include "language/prism/tokens.h"

namespace parapet::language {

std::string without_comments(Source text) {
  const auto end = static_cast<std::uint32_t>(text.text.size());
  const Tokens tokens = tokenize({std::make_shared<const Source>(std::move(text)), 0, end}, TextKind::Model, {});
  std::string words;
  for (std::size_t i = 0; i < tokens.list.size(); ++i) {
    if (tokens.word(i).empty()) continue;
    if (i > 0 && tokens.list[i - 1].end != tokens.list[i].begin) words += ' ';
    words += tokens.word(i);
    // A token such as `floor (` has a bracket after its word.
    if (tokens.word(i) != tokens.text(i)) words += tokens.text(i).back();
  }
  return words;
}

}  // namespace parapet::language
