// Branch and bound over the probability parameters, by parameter lifting.
#pragma once

#include "queries/optimum/lead.h"

namespace parapet::queries {

/// The value over a face, for one clock valuation.
struct Relief {
  RealSet face;
  IntegerPoint integers;
  std::vector<Variable> relevant;  ///< The value depends on no other parameter.
  /// On the record's side. Nothing if the weights cannot be lifted on this box.
  std::function<std::optional<Rational>(const Box&, const Decider&)> bound;
  /// Much cheaper than `value`, and close to it.
  std::function<Rational(const Point&, const Decider&)> guess;
  std::function<Rational(const Point&, const Decider&)> value;
};

/// Splits the box with the best bound. It gives up once, after `first_boxes`, to let another method go next.
LeadPointer lead_by_boxes(Record& record, Relief relief, std::size_t first_boxes = SIZE_MAX);

}  // namespace parapet::queries
