// True bounds on the probability where it has not been computed (Proposition 6.9).
#pragma once

#include "queries/piecewise.h"

namespace parapet::queries {

/// The probability lies between the two at each well-formed valuation of the scope.
struct Bounded {
  enum class WellFormedness { Proved, Open };
  Scope scope;
  ClosedForm lower;
  ClosedForm upper;
  WellFormedness well_formedness = WellFormedness::Open;
};

/// The three lists partition what was enclosed.
struct Enclosure {
  std::vector<Exact> exact;  ///< Where the bounds meet.
  std::vector<Faulty> faulty;
  std::vector<Bounded> bounded;
};

/// Bounds `rest` by the `known` pieces that monotone parameters rank above or below it, by the value at infinity, and
/// else by 0 and 1. The job has a time limit, and shares it out among these. It does not throw Undecided.
Enclosure enclose(const Job& job, const std::vector<Scope>& rest, const std::vector<Exact>& known);

}  // namespace parapet::queries
