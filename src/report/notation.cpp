#include "report/notation.h"

#include <algorithm>
#include <cctype>
#include <optional>

#include "report/words.h"

namespace parapet::report {
namespace {

/// Chaining compares each pair of conjuncts, and nobody reads this many.
constexpr std::size_t kMostConjunctsChained = 100;

bool is_in_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.'; }

std::string_view leading_word(std::string_view text) {
  return text.substr(0, std::find_if_not(text.begin(), text.end(), is_in_word) - text.begin());
}

/// In PRISM's syntax a sign binds tighter than `^`, so `-p^2` is not `-p*p`.
bool ends_in_a_sign(std::string_view text) {
  if (!text.ends_with('-')) return false;
  text.remove_suffix(1);
  return text.empty() || !(is_in_word(text.back()) || text.back() == ')');
}

std::string with_powers(std::string_view rest) {
  std::string text;
  while (!rest.empty()) {
    std::string word(leading_word(rest));
    if (word.empty()) word = rest.front();
    rest.remove_prefix(word.size());
    const std::string next(rest.empty() ? "" : leading_word(rest.substr(1)));
    const bool may_be_power = !next.empty() && !ends_in_a_sign(text);
    if (may_be_power && word == "pow" && rest.substr(1 + next.size()).starts_with(',')) {
      const std::string exponent(leading_word(rest.substr(next.size() + 2)));
      const std::string arguments = joined({"(", next, ",", exponent, ")"}, "");
      if (rest.starts_with(arguments)) {
        rest.remove_prefix(arguments.size());
        word = joined({next, exponent}, "^");
      }
    } else if (may_be_power && word == next && rest.front() == '*' && !text.ends_with('/')) {
      rest.remove_prefix(1 + next.size());
      word += "^2";
    }
    text += word;
  }
  return text;
}

/// Writes each fraction that is a whole side of a comparison as people do.
std::string with_decimals(std::string_view rest) {
  std::string text;
  while (!rest.empty()) {
    const std::string_view side = rest.substr(0, std::max<std::size_t>(1, rest.find_first_of("<>=!() ")));
    rest.remove_prefix(side.size());
    const bool is_side = !text.ends_with(')') && side.front() != '+';
    const auto number = is_side ? parse_rational(side) : std::nullopt;
    text += number ? as_written(*number) : std::string(side);
  }
  return text;
}

/// Where the characters of `wanted` occur outside all parentheses.
std::vector<std::size_t> outermost(std::string_view text, std::string_view wanted) {
  std::vector<std::size_t> places;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == ')') --depth;
    if (depth == 0 && wanted.find(text[i]) != std::string_view::npos) places.push_back(i);
    if (text[i] == '(') ++depth;
  }
  return places;
}

std::vector<std::string> operands_of(const std::string& text, std::string_view connective) {
  std::vector<std::size_t> ends = outermost(text, connective);
  ends.push_back(text.size());
  std::vector<std::string> operands;
  std::size_t start = 0;
  for (const std::size_t end : ends) {
    std::string& operand = operands.emplace_back(text.substr(start, end - start));
    operand.erase(0, operand.find_first_not_of(' '));
    operand.erase(operand.find_last_not_of(' ') + 1);
    start = end + 1;
  }
  return operands;
}

/// Comparisons that rise from `least` to `greatest`.
struct Chain {
  std::string least;
  std::string greatest;
  std::string text;
};

std::optional<Chain> as_chain(const std::string& comparison) {
  const std::vector<std::size_t> places = outermost(comparison, "<>");
  if (places.size() != 1 || !outermost(comparison, "!").empty()) return std::nullopt;
  const std::size_t at = places.front();
  const std::string relation = comparison[at + 1] == '=' ? "<=" : "<";
  Chain chain{comparison.substr(0, at), comparison.substr(at + relation.size()), ""};
  if (comparison[at] == '>') std::swap(chain.least, chain.greatest);
  chain.text = chain.least + relation + chain.greatest;
  return chain;
}

std::optional<Chain> linked(const Chain& low, const Chain& high) {
  if (low.greatest != high.least || parse_rational(high.least)) return std::nullopt;
  return Chain{low.least, high.greatest, low.text + high.text.substr(high.least.size())};
}

void link_conjuncts(std::vector<std::string>& conjuncts) {
  for (std::size_t i = 0; i < conjuncts.size(); ++i) {
    std::optional<Chain> chain = as_chain(conjuncts[i]);
    for (std::size_t j = i + 1; chain && j < conjuncts.size(); ++j) {
      const std::optional<Chain> other = as_chain(conjuncts[j]);
      if (!other) continue;
      std::optional<Chain> longer = linked(*chain, *other);
      if (!longer) longer = linked(*other, *chain);
      if (!longer) continue;
      conjuncts[i] = longer->text;
      chain = std::move(longer);
      conjuncts.erase(conjuncts.begin() + static_cast<std::ptrdiff_t>(j--));
    }
  }
}

std::string with_chains(const std::string& formula) {
  if (formula.find('&') == std::string::npos) return formula;
  if (is_grouped(formula)) {
    const std::string inside = with_chains(formula.substr(1, formula.size() - 2));
    return outermost(inside, "&|").empty() ? inside : "(" + inside + ")";
  }
  const std::string connective = outermost(formula, "|").empty() ? "&" : "|";
  std::vector<std::string> operands = operands_of(formula, connective);
  if (operands.size() == 1) return formula;
  std::ranges::transform(operands, operands.begin(), with_chains);
  if (connective == "&" && operands.size() <= kMostConjunctsChained) link_conjuncts(operands);
  return joined(operands, " " + connective + " ");
}

}  // namespace

std::string for_people(const std::string& formula) { return with_chains(with_powers(with_decimals(formula))); }

bool is_grouped(const std::string& formula) {
  return outermost(formula, "()") == std::vector<std::size_t>{0, formula.size() - 1};
}

std::vector<std::string> disjuncts_of(const std::string& formula) { return operands_of(formula, "|"); }
std::vector<std::string> conjuncts_of(const std::string& formula) { return operands_of(formula, "&"); }

}  // namespace parapet::report
