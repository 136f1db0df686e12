#include "language/prism/keywords.h"

#include <PrismParser.h>

#include <algorithm>

#include "language/limits.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

class PropertyMarker {
 public:
  explicit PropertyMarker(Tokens& tokens) : tokens_(tokens), list_(tokens.list) {}

  void run() {
    for (std::size_t i = 0; type(i) != Token::kEnd; ++i) {
      if (is(i, {"multi"}) && is(i + 1, {"("}))
        throw unsupported("'multi' (several objectives) is", tokens_.span(i, i));
      if (is(i, {"filter"}) && is(i + 1, {"("})) list_[i].type = Types::FILTER;
      mark_coalition(i);
      if (!is_head(i)) continue;
      if (is(i, {"S"})) throw unsupported("the steady-state operator S is", tokens_.span(i, i));
      if (++queries_ > kMaxNesting) throw too_many("the property has", kMaxNesting, "queries", tokens_.span(i, i));
      list_[i].type = Types::PROBABILITY;
      const bool is_reward = text(i).starts_with('R') || text(i).starts_with('T');
      while (type(i + 1) != Token::kEnd && type(i) != Types::OPEN_SQUARE) ++i;
      if (type(i) == Types::OPEN_SQUARE) mark_path(i + 1, is_reward);
    }
  }

 private:
  using Types = grammar::PrismParser;

  std::uint32_t type(std::size_t i) const { return i < list_.size() ? list_[i].type : Token::kEnd; }
  std::string_view text(std::size_t i) const { return i < list_.size() ? tokens_.text(i) : ""; }
  bool is(std::size_t i, std::initializer_list<std::string_view> words) const {
    return std::ranges::find(words, text(i)) != words.end();
  }
  bool ends_operand(std::size_t i) const { return is_atom(type(i)) || type(i) == Types::CLOSE; }
  bool is_temporal(std::size_t i) const { return type(i) >= Types::FINALLY && type(i) <= Types::UNTIL; }

  /// The bracket that closes the one at `i`, or the end.
  std::size_t partner(std::size_t i) const {
    for (int depth = 1; depth > 0 && type(i) != Token::kEnd;) depth += opening(type(++i));
    return i;
  }

  /// Makes one token of `<<>>`, `<<*>>`, `[[]]` or `[[*]]`.
  void mark_coalition(std::size_t i) {
    if (!is(i, {"<", "["}) || text(i + 1) != text(i)) return;
    const std::size_t last = i + (is(i + 2, {"*"}) ? 4 : 3);
    if (!is(last, {">", "]"}) || text(last - 1) != text(last)) {
      throw unsupported("a coalition of named players is", tokens_.span(i, i + 1));
    }
    list_[i] = {Types::COALITION, list_[i].begin, list_[last].end};
    list_.erase(list_.begin() + i + 1, list_.begin() + last + 1);
  }

  /// Whether a threshold and then a path follow token `i`, which is a relation.
  bool leads_to_path(std::size_t i) const {
    for (++i; type(i) != Types::OPEN_SQUARE; ++i) {
      const bool goes_on = is_atom(type(i)) ? !ends_operand(i - 1) : is(i, {"+", "-", "*", "/", "^"});
      if (type(i) == Types::OPEN || type(i) == Types::CALL) {
        i = partner(i);
      } else if (!goes_on) {
        return false;
      }
    }
    return true;
  }

  bool is_head(std::size_t i) const {
    if (type(i) == Types::PROBABILITY) return is(i + 1, {"=", "<", "<=", ">", ">=", "min", "max", "(", "["});
    if (type(i) != Types::NAME) return false;
    if (is(i, {"E", "A"})) return is(i + 1, {"["});
    if (!is(i, {"R", "Rmin", "Rmax", "T", "Tmin", "Tmax", "S", "Pminmin", "Pminmax", "Pmaxmin", "Pmaxmax", "Rminmin",
                "Rminmax", "Rmaxmin", "Rmaxmax"})) {
      return false;
    }
    if (is(i + 1, {"{"}) && text(i).starts_with('R')) return true;
    if (is(i + 1, {"min", "max"})) ++i;
    return (is(i + 1, {"="}) && is(i + 2, {"?"})) || (is(i + 1, {"<", "<=", ">", ">="}) && leads_to_path(i + 1));
  }

  bool is_next_operator(std::size_t i) const {
    const bool operand_follows = is_atom(type(i + 1)) || is(i + 1, {"(", "!", "F", "G"}) ||
                                 type(i + 1) == Types::CALL || type(i + 1) == Types::PROBABILITY;
    return is(i, {"X"}) && operand_follows && !is(i - 1, {"<", "<=", ">", ">=", "=", "+", "-", "*", "/"});
  }

  /// Marks the temporal operators of the path that begins at `first`, and returns how many there are. Those of a query
  /// inside it get their own turn.
  std::size_t mark_temporals(std::size_t first) {
    std::size_t count = 0;
    for (std::size_t i = first, end = partner(first - 1); i < end; ++i) {
      if (type(i) == Types::OPEN_SQUARE) i = partner(i);
      if (is_next_operator(i)) list_[i].type = Types::FINALLY;
      if (count == 0 && is(i, {"W", "R"}) && ends_operand(i - 1)) list_[i].type = Types::UNTIL;
      // After a relation or sign, `F`, `G` or `U` is meant as a name. The parser says why it cannot be one.
      if (is_temporal(i) && !is(i - 1, {"<", "<=", ">", ">=", "=", "+", "-", "*", "/"}) && ++count > 1)
        throw nested_path(i);
    }
    return count;
  }

  InputError nested_path(std::size_t i) const {
    return InputError("nested or combined temporal operators are not supported; a path has one of F, G, U, W, R and X",
                      tokens_.span(i, i));
  }

  void mark_path(std::size_t first, bool is_reward) {
    if (is_reward && is(first, {"S"}) && is(first + 1, {"]"})) {
      throw unsupported("the steady-state operator S is", tokens_.span(first, first));
    }
    if (is_reward &&
        ((is(first, {"C"}) && is(first + 1, {"]", "{", "<=", "<"})) || (is(first, {"I"}) && is(first + 1, {"="})))) {
      list_[first].type = Types::ACCUMULATION;
      return;
    }
    if (mark_temporals(first) == 0) return;
    const auto is_all = [&](std::size_t i) { return is(i, {"("}) && is(partner(i) + 1, {"]", "{"}); };
    for (std::size_t layers = 0; layers < kMaxNesting; ++layers) {
      std::size_t inner = first;
      while (is(inner, {"!"})) ++inner;
      if (!is_all(inner) && !is_temporal(inner)) break;
      while (first < inner) list_[first++].type = Types::NEGATED;
      if (is_temporal(first)) return;
      list_.erase(list_.begin() + partner(first));
      list_.erase(list_.begin() + first);
    }
    // What is left has its operator at the top, between two state formulas.
    for (std::size_t i = first, depth = 0; type(i) != Token::kEnd; depth += opening(type(i++))) {
      if (type(i) == Types::OPEN_SQUARE) i = partner(i) + 1;
      if (!is_temporal(i)) continue;
      if (depth > 0 || (type(i) != Types::UNTIL && is(i - 1, {"&", "|", "=>", "<=>", "!", "?", ":"})))
        throw nested_path(i);
      return;
    }
  }

  Tokens& tokens_;
  std::vector<Token>& list_;
  std::size_t queries_ = 0;
};

}  // namespace

int opening(std::uint32_t type) {
  using Types = grammar::PrismParser;
  if (type == Types::OPEN || type == Types::CALL || type == Types::OPEN_SQUARE || type == Types::OPEN_CURLY) return 1;
  return type == Types::CLOSE || type == Types::CLOSE_SQUARE || type == Types::CLOSE_CURLY ? -1 : 0;
}

bool is_atom(std::uint32_t type) {
  using Types = grammar::PrismParser;
  return type == Types::NAME || type == Types::NUMBER || type == Types::QUOTED || type == Types::TRUE ||
         type == Types::FALSE;
}

void mark_model_keywords(Tokens& tokens) {
  using Types = grammar::PrismParser;
  Token* open = nullptr;
  for (std::size_t i = 0; i < tokens.list.size(); ++i) {
    Token& token = tokens.list[i];
    if (token.type == Types::SEMICOLON) open = nullptr;
    if (token.type != Types::NAME) continue;
    if (open == nullptr && tokens.text(i) == "system") open = &token;
    if (open == nullptr || tokens.text(i) != "endsystem") continue;
    std::exchange(open, nullptr)->type = Types::SYSTEM;
    token.type = Types::ENDSYSTEM;
  }
}

void mark_property_keywords(Tokens& tokens) { PropertyMarker(tokens).run(); }

}  // namespace parapet::language
