// What makes a valuation ill-formed, and how that is put to the user.
#pragma once

#include "abstraction/abstraction.h"
#include "abstraction/path.h"

namespace parapet {

struct Defect {
  enum class Kind {
    BadStart,
    BadWeights,
    UndefinedTarget,
    NegativeClock,
    Timelock,
    ZenoTrap,
    BadRate,
    NoneFiltered,
    SeveralFiltered
  };
  Kind kind = Kind::BadStart;
  LocationId location = LocationId::Initial;
  std::size_t edge = 0;  ///< With `branch`, the one at fault, if there is any.
  std::size_t branch = 0;
};

/// What is wrong with the weights or targets of `edge`, which is number `number` of `location`, if anything is.
std::optional<Defect> defect_of(const Edge& edge, LocationId location, std::size_t number, Face& face);

/// A defect that can be reached, with the steps that lead there.
struct Finding {
  Defect defect;
  std::optional<Path> path;
};

Fault make_fault(const Finding& finding, const Automaton& automaton, const IntegerPoint& integers, const Face& face);

}  // namespace parapet
