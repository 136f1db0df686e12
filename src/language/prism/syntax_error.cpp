#include "language/prism/syntax_error.h"

#include <PrismParser.h>

#include <algorithm>

#include "language/operators.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using Grammar = grammar::PrismParser;
using Diagnosis = std::optional<InputError>;

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

class Diagnoser {
 public:
  Diagnoser(const Tokens& tokens, TextKind kind, const Failure& failure)
      : tokens_(tokens), kind_(kind), failure_(failure), at_(failure.token) {}

  InputError diagnose() const {
    if (type(at_) == Grammar::STRAY) return stray(at_);
    const std::size_t word = type(at_ - 1) == Grammar::PROBABILITY ? at_ - 1 : at_;
    if (type(word) >= Grammar::PROBABILITY && type(word) <= Grammar::UNTIL && is_number_expected(word)) {
      return error(quote(text(word)) + " is a keyword in properties; if the model has a name like it, change that",
                   word);
    }
    if (Diagnosis found = kind_ == TextKind::Property ? foreign_property() : foreign_model()) return *found;
    if (Diagnosis found = slip_in_expression()) return *found;
    if (Diagnosis found = slip_in_command()) return *found;
    if (Diagnosis found = slip_in_declaration()) return *found;
    return expectation();
  }

 private:
  /// Outside the list, also just before it, there is only the end.
  std::uint32_t type(std::size_t i) const { return i < tokens_.list.size() ? tokens_.list[i].type : Token::kEnd; }
  std::string_view text(std::size_t i) const { return i < tokens_.list.size() ? tokens_.text(i) : ""; }
  Span span(std::size_t i) const { return tokens_.span(i, i); }

  InputError error(const std::string& cause, std::size_t i) const { return InputError(cause, span(i)); }

  /// After an operator on numbers, at a word that begins no query.
  bool is_number_expected(std::size_t i) const {
    return among(text(i - 1), {"<", "<=", ">", ">=", "=", "!=", "+", "-", "*", "/"}) &&
           !among(text(i + 1), {"=", "min", "max"});
  }

  bool touches_next(std::size_t i) const { return tokens_.list[i].end == tokens_.list[i + 1].begin; }

  bool expects(std::uint32_t wanted) const {
    return std::any_of(failure_.expected.begin(), failure_.expected.end(),
                       [&](const Failure::Expected& expected) { return expected.type == wanted; });
  }

  InputError stray(std::size_t i) const {
    if (text(i) == "." && type(i - 1) == Grammar::NUMBER)
      return InputError("a digit must follow the decimal point", span(i));
    return InputError(stray_character(std::string_view(tokens_.source->text).substr(tokens_.list[i].begin)), span(i));
  }

  Diagnosis foreign_model() const {
    if (failure_.rule == Grammar::RuleModelFile) {
      if (among(text(at_), {"ctmc", "stochastic", "ctmdp", "pomdp", "popta", "lts", "ma", "smg", "csg", "tptg"})) {
        return InputError("the model type " + quote(text(at_)) + " is not supported; pta, mdp and dtmc are", span(at_));
      }
      if (text(at_) == "system") return error("this 'system' has no 'endsystem'", at_);
      if (among(text(at_), {"observable", "observables"})) return unsupported("observables are", span(at_));
      if (text(at_) == "player") return unsupported("players are", span(at_));
    }
    if (text(at_) == "[" && (text(at_ - 1) == "->" || (text(at_ - 1) == "+" && among(text(at_ - 2), {")", "true"})))) {
      return unsupported("intervals of probabilities are", span(at_));
    }
    return std::nullopt;
  }

  Diagnosis foreign_property() const {
    for (std::size_t i = 0; i < tokens_.list.size(); ++i) {
      if (type(i) == Grammar::STRAY) return stray(i);
      if (type(i) == Grammar::PROBABILITY && text(i + 1) == "(")
        return unsupported("modifiers of P and R are", span(i));
    }
    if (among(text(at_), {"W", "R"})) return unsupported("nested or combined temporal operators are", span(at_));
    if (text(at_) == "?" && text(at_ - 1) == "=" && type(at_ - 2) == Grammar::NAME) {
      return error("unknown operator " + quote(text(at_ - 2)) +
                       suggestion(text(at_ - 2), {"Pmax", "Pmin", "Rmax", "Rmin", "Tmax", "Tmin"}),
                   at_ - 2);
    }
    const auto is_query = [](const Token& token) { return token.type == Grammar::PROBABILITY; };
    if (type(at_) >= Grammar::FINALLY && type(at_) <= Grammar::UNTIL && std::ranges::none_of(tokens_.list, is_query)) {
      return error("a path stands inside a query, as in Pmax=? [ F goal ]", at_);
    }
    return std::nullopt;
  }

  /// Habits from other languages, and common slips.
  Diagnosis slip_in_expression() const {
    const std::string_view word = text(at_);
    const std::string_view before = text(at_ - 1);
    if (word == before && among(word, {"=", "&", "|"})) return error("write a single " + quote(word), at_ - 1);
    if (word == "and" || word == "or") return error(word == "and" ? "write '&'" : "write '|'", at_);
    if (before == "not") return error("write '!'", at_ - 1);
    if (word == "*" && before == "*") return error("a power is written a^b or pow(a, b)", at_ - 1);
    if (word == "/" && text(at_ + 1) == "*") return error("a comment starts with // and ends with its line", at_);
    if (word == "*" && before == "/") return error("a comment starts with // and ends with its line", at_ - 1);
    if (word == "<" && before == "=") return error("write '<='", at_ - 1);
    if (word == ">" && before == "<") return error("write '!='", at_ - 1);
    if (word == "," && type(at_ - 1) == Grammar::NUMBER && type(at_ + 1) == Grammar::NUMBER && touches_next(at_) &&
        !expects(Grammar::DOTS)) {
      return error("a decimal is written with a point", at_);
    }
    if (word == ":" && failure_.rule == Grammar::RuleRegion) {
      return error("a range is written NAME=lower:upper; a sweep with a step belongs in --const", at_);
    }
    if (word == "'" && kind_ == TextKind::Property) return error("a label stands in double quotes", at_);
    if (word == "(" && type(at_ - 1) == Grammar::NAME && touches_next(at_ - 1)) {
      return error("unknown function " + quote(before) + suggestion(before, builtin_function_names()), at_ - 1);
    }
    return std::nullopt;
  }

  InputError joined_wrongly(std::size_t i) const {
    return error(
        "assignments are joined by '&', and branches by '+', each with its probability: "
        "0.5 : (s'=1) & (t'=2) + 0.5 : true",
        i);
  }

  Diagnosis slip_in_command() const {
    const std::string_view word = text(at_);
    if (kind_ != TextKind::Model) return std::nullopt;
    if (word == "'" && text(at_ - 2) == "(" && text(at_ - 3) == "+" && among(text(at_ - 4), {")", "true"})) {
      return joined_wrongly(at_ - 3);
    }
    if (failure_.rule == Grammar::RuleAssignment && text(at_ - 1) == "&" && text(at_ + 1) != "'")
      return joined_wrongly(at_ - 1);
    if (word == "'" || text(at_ + 1) == "'") {
      return error("each assignment stands in parentheses, after '->' or a probability: 0.5 : (s'=1) & (t'=2)", at_);
    }
    if (failure_.rule == Grammar::RuleVariable && expects(Grammar::COLON) && !misspelt_keyword()) {
      return error("expected a variable such as s : [0..2]; or a command, which begins with [] or [action]", at_ - 1);
    }
    if (failure_.rule != Grammar::RuleCommand) return std::nullopt;
    if (expects(Grammar::COLON) && word == ";") {
      return error("expected an update such as (s'=1), with its prime, or a probability and ':' before one", at_);
    }
    if (expects(Grammar::SEMICOLON) && (among(word, {"+", ",", "(", "|", "*"}) || type(at_) == Grammar::NUMBER)) {
      return joined_wrongly(at_);
    }
    return std::nullopt;
  }

  Diagnosis slip_in_declaration() const {
    const std::string_view word = text(at_);
    if (kind_ == TextKind::Model && among(word, {"P", "Pmin", "Pmax"}) && failure_.rule == Grammar::RuleModelFile) {
      return error("a property belongs in --prop, or in a file of its own that follows the model on the command line",
                   at_);
    }
    if (text(at_ - 2) == "const" && among(text(at_ - 1), {"float", "real", "integer", "boolean"})) {
      return error("the type of a constant is int, double or bool", at_ - 1);
    }
    if (expects(Grammar::NAME) && type(at_) >= Grammar::BOOL && type(at_) <= Grammar::FALSE &&
        !expects(Grammar::NUMBER)) {
      return error("expected a name, but " + quote(word) + " is a keyword", at_);
    }
    if (expects(Grammar::ENDMODULE) && type(at_) == Grammar::NAME && text(at_ + 1) == ":") {
      return error("a module declares its variables before its invariant and commands", at_);
    }
    if (expects(Grammar::ENDMODULE) && word == "invariant") {
      return error("a module has one invariant, between its variables and its commands", at_);
    }
    return misspelt_keyword();
  }

  Diagnosis misspelt_keyword() const {
    const std::vector<std::string> keywords{"bool",    "clock",        "const",     "double",     "dtmc",
                                            "endinit", "endinvariant", "endmodule", "endrewards", "formula",
                                            "global",  "init",         "int",       "invariant",  "label",
                                            "mdp",     "module",       "pta",       "rewards"};
    if (kind_ != TextKind::Model && kind_ != TextKind::PropertiesFile) return std::nullopt;
    // A misspelt keyword is often taken for the name of a declaration, so that the error shows one token later.
    const bool taken_for_name = type(at_ - 1) == Grammar::NAME && among(text(at_ - 2), {";", "const"});
    const std::size_t i = taken_for_name ? at_ - 1 : at_;
    const std::string hint = type(i) == Grammar::NAME && text(i).size() > 2 ? suggestion(text(i), keywords) : "";
    if (hint.empty() || (!taken_for_name && expects(Grammar::SEMICOLON))) return std::nullopt;
    return InputError("unexpected " + quote(text(i)) + hint, span(i));
  }

  std::string expected_words() const {
    if (expects(Grammar::NUMBER))
      return failure_.rule == Grammar::RuleCommand ? "an update such as (s'=1), or a probability" : "an expression";
    if (failure_.rule == Grammar::RuleModelFile && expects(Token::kEnd))
      return "a declaration such as 'const', 'formula' or 'module'";
    if (failure_.rule == Grammar::RuleUpdate) return "an update such as (s'=1)";
    if (failure_.rule == Grammar::RuleRegion) return "an operator or ','";
    if (expects(Grammar::ENDMODULE) && failure_.expected.size() > 1) return "a variable, a command or 'endmodule'";
    std::string words;
    for (const Failure::Expected& expected : failure_.expected) {
      if (!words.empty()) words += &expected == &failure_.expected.back() ? " or " : ", ";
      switch (expected.type) {
        case Token::kEnd:
          words += "the end";
          break;
        case Grammar::NAME:
          words += "a name";
          break;
        case Grammar::QUOTED:
          words += "a name in double quotes";
          break;
        case Grammar::PRIME:
          words += "a prime, as in (s'=1),";
          break;
        default:
          words += expected.literal.empty() ? "a declaration" : expected.literal;
      }
    }
    return words;
  }

  InputError expectation() const {
    const std::string found =
        tokens_.list[at_].begin == tokens_.list[at_].end ? "the end of the text" : quote(text(at_));
    if (failure_.expected.empty()) {
      const bool in_command = failure_.rule == Grammar::RuleCommand;
      return InputError(
          "did not expect " + found + (in_command ? "; updates are written 0.5 : (s'=1) + 0.5 : true;" : " here"),
          span(at_));
    }
    Span place = span(at_);
    // A missing semicolon belongs to the line before.
    if (expects(Grammar::SEMICOLON) && at_ > 0) place.begin = place.end = tokens_.list[at_ - 1].end;
    return InputError("expected " + expected_words() + " before " + found, place);
  }

  const Tokens& tokens_;
  TextKind kind_;
  const Failure& failure_;
  std::size_t at_;
};

}  // namespace

InputError syntax_error(const Tokens& tokens, TextKind kind, const Failure& failure) {
  return Diagnoser(tokens, kind, failure).diagnose();
}

}  // namespace parapet::language
