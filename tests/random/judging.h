// What the random tests share: the truth at a point, and a count of the comparisons that were made.
#pragma once

#include "../queries/asking.h"
#include "random_model.h"

namespace parapet::judging {

using asking::Values;
using generator::RandomModel;

/// The limit only keeps a failure from hanging: an answer that it cuts short is a disagreement.
inline const Control kPatient{.time_limit = 120, .threads = 1};

struct Disagreement {
  std::string text;
};

inline void expect(bool agreed, const std::string& text) {
  if (!agreed) throw Disagreement{text};
}

template <class Answer>
Answer unless_refused(const Result& result) {
  if (const auto* refusal = std::get_if<Refusal>(&result.answer)) throw Disagreement{"refused: " + refusal->message};
  return std::get<Answer>(result.answer);
}

/// The probability, or nothing where the model is ill-formed.
using Truth = std::optional<Rational>;

inline std::string text_of(const Truth& truth) { return truth ? to_string(*truth) : "ill-formed"; }

inline std::string constants_of(const Values& values) {
  std::string text;
  for (const auto& [name, value] : values) text += (text.empty() ? "" : ",") + name + "=" + to_string(value);
  return text;
}

/// What `value` says with every constant fixed.
inline Truth truth_at(const Model& model, const RandomModel& random, const Values& point, Engine engine) {
  Request request = asking::request(random.property("=?"), "", constants_of(point));
  request.engine = engine;
  const Piece piece = unless_refused<Value>(value(model, request, kPatient).at(0)).pieces.at(0);
  expect(piece.kind != Piece::Kind::Undecided, "undecided at " + constants_of(point));
  return parse_rational(piece.value);
}

/// How often each kind of comparison was made.
using Tally = std::map<std::string, std::size_t>;

/// Runs `compare` on `count` random models, and fails with the first disagreement, on a model that is shrunk. It also
/// fails unless each of `kinds` was tallied at least as often as it says.
inline void examine(std::uint64_t count, const std::function<void(const RandomModel&, Tally&)>& compare,
                    const Tally& kinds) {
  Tally tally;
  const auto failure = generator::first_failure(count, [&](const RandomModel& model) -> std::optional<std::string> {
    try {
      compare(model, tally);
      return std::nullopt;
    } catch (const Disagreement& disagreement) {
      return disagreement.text;
    }
  });
  if (failure) FAIL(*failure);
  for (const auto& [kind, least] : kinds) {
    INFO(kind);
    CHECK(tally[kind] >= least);
  }
}

}  // namespace parapet::judging
