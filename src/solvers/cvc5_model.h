#pragma once

#include "arith/algebraic.h"

namespace parapet::solvers {

/// Reads cvc5's reply to a `get-value` of `symbols`. Nothing if it is anything but an exact number for each.
std::optional<RealPoint> read_cvc5_model(std::string_view reply, Names symbols);

}  // namespace parapet::solvers
