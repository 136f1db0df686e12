// Results made by hand, so that the tests of reports need no model.
#pragma once

#include "parapet/result.h"
#include "report/words.h"

namespace parapet::report::samples {

inline Number number(const std::string& text) { return {text, exact(Number{text}).get_d()}; }

inline Parameter real(const std::string& name, const std::string& lower = "0", const std::string& upper = "1") {
  return {name, ParameterKind::Probability, false, number(lower), number(upper)};
}

/// With an empty `upper`, it has no upper end.
inline Parameter integer(const std::string& name, const std::string& lower, const std::string& upper) {
  return {name, ParameterKind::Clock, false, number(lower),
          upper.empty() ? std::nullopt : std::optional(number(upper))};
}

inline Result result_of(decltype(Result::answer) answer, std::vector<Parameter> parameters = {},
                        std::string region = "true") {
  return {"Pmax=? [ F done ]", "", {}, std::move(parameters), std::move(region), {}, std::move(answer)};
}

inline Piece piece(const std::string& where, const std::string& value) { return {Piece::Kind::Exact, where, value}; }

inline Result fixed_value(const std::string& value, std::vector<std::pair<std::string, std::string>> constants = {}) {
  Result result = result_of(Value{{piece("true", value)}, number(value)});
  result.constants = std::move(constants);
  return result;
}

}  // namespace parapet::report::samples
