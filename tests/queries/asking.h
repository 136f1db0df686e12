// Small models whose probabilities are known in closed form, and short ways to ask about them.
#pragma once

#include <algorithm>
#include <catch2/catch.hpp>
#include <map>

#include "language/question.h"
#include "parapet/parapet.h"

namespace parapet::asking {

/// A ping is answered with probability p, and is repeated after 1 to W time units. Within T there are floor(T/W) pings
/// at least and T at most. W=0 is a timelock.
inline const char* const kPing = R"(pta
const double p;
const int W;
module pinger
  heard : bool;
  c : clock;
  invariant !heard => c<=W endinvariant
  [ping] !heard & c>=1 -> p : (heard'=true) + 1-p : (c'=0);
endmodule)";

/// One draw a time unit while the stall is open, each won with 1/3: Pmax is 1 - (2/3)^H.
inline const char* const kRaffle = R"(pta
const int H;
module raffle
  prize : bool;
  gap : clock;
  age : clock;
  [draw] !prize & gap=1 & age<=H -> 1/3 : (prize'=true) + 2/3 : (gap'=0);
endmodule)";

/// Two doors, each taken with 1/2. The left one opens if A>=2 and the right one if B>=3.
inline const char* const kDoors = R"(pta
const int A;
const int B;
module doors
  at : [0..3];
  c : clock;
  [] at=0 -> 1/2 : (at'=1) & (c'=0) + 1/2 : (at'=2) & (c'=0);
  [] at=1 & c>=2 & c<=A -> (at'=3);
  [] at=2 & c>=3 & c<=B -> (at'=3);
endmodule)";

/// A call of heads or tails: Pmax is max(p, 1-p) for at=1. If `rigged`, only heads can be called.
inline const char* const kCall = R"(mdp
const double p;
const bool rigged;
module caller
  at : [0..2];
  [heads] at=0 -> p : (at'=1) + 1-p : (at'=2);
  [tails] at=0 & !rigged -> 1-p : (at'=1) + p : (at'=2);
endmodule)";

/// Reaches at=2 with p^3 (1-p^3), whose greatest value is 1/4, at the cube root of 1/2.
inline const char* const kHump = R"(dtmc
const double p;
module hump
  at : [0..3];
  [] at=0 -> p*p*p : (at'=1) + 1-p*p*p : (at'=3);
  [] at=1 -> 1-p*p*p : (at'=2) + p*p*p : (at'=3);
endmodule)";

using Values = std::map<std::string, Rational>;

inline Request request(const std::string& property, const std::string& region = "", const std::string& constants = "") {
  return {.properties = {property}, .constants = constants, .region = region};
}

template <class Answer>
Answer answer_of(const Result& result) {
  const auto* refusal = std::get_if<Refusal>(&result.answer);
  INFO((refusal != nullptr ? refusal->message : ""));
  REQUIRE(std::holds_alternative<Answer>(result.answer));
  return std::get<Answer>(result.answer);
}

inline std::string refusal_of(const std::vector<Result>& results) { return answer_of<Refusal>(results.at(0)).message; }

inline bool has_note(const Result& result, const std::string& text) {
  return std::any_of(result.notes.begin(), result.notes.end(),
                     [&](const std::string& note) { return note.find(text) != std::string::npos; });
}

/// A formula of `result`, read as a user's tool would: with each parameter of its own type.
inline std::function<Rational(const Values&)> formula_of(const Result& result, const std::string& formula) {
  std::vector<OpenConstant> constants;
  for (const Parameter& parameter : result.parameters) {
    const Type number = parameter.kind == ParameterKind::Probability || parameter.is_real ? Type::Real : Type::Int;
    constants.push_back({parameter.name, parameter.is_boolean ? Type::Bool : number});
  }
  return [constants, expression = parse_expression(formula, constants)](const Values& values) {
    Point point;
    for (const OpenConstant& constant : constants) point.push_back(values.at(constant.name));
    return evaluate(expression, {.parameters = point.data()}).value();
  };
}

inline Rational formula_at(const Result& result, const std::string& formula, const Values& values) {
  return formula_of(result, formula)(values);
}

inline Piece piece_at(const Result& result, const Values& values) {
  std::vector<Piece> pieces = answer_of<Value>(result).pieces;
  std::erase_if(pieces, [&](const Piece& piece) { return formula_at(result, piece.where, values) == 0; });
  REQUIRE(pieces.size() == 1);
  return pieces.front();
}

inline Rational value_at(const Result& result, const Values& values) {
  const Piece piece = piece_at(result, values);
  REQUIRE(piece.kind == Piece::Kind::Exact);
  return formula_at(result, piece.value, values);
}

inline Values values_of(const Witness& witness) {
  Values values;
  for (const auto& [name, coordinate] : witness)
    values[name] = parse_rational(std::get<Number>(coordinate).exact).value();
  return values;
}

/// The probability of an answer to `pings` pings.
inline Rational heard_after(long pings, const Rational& p) { return 1 - power(1 - p, pings); }

}  // namespace parapet::asking
