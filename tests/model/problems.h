#pragma once

#include "model/problem.h"

namespace parapet::model_test {

inline Question question_of(const std::string& model, const std::string& property, const std::string& region = "") {
  const Document document = Document::read({"model.nm", model}, std::nullopt, {});
  return document.ask(document.choose({property}).at(0), {}, region, {});
}

inline std::shared_ptr<const Problem> problem_of(const std::string& model, const std::string& property,
                                                 const std::string& region = "") {
  return make_problem(question_of(model, property, region), {});
}

}  // namespace parapet::model_test
