// Which cvc5 to run. Builds differ widely: only one with libpoly has a complete method for nonlinear arithmetic.
#pragma once

#include <string>

#include "support/monitor.h"

namespace parapet::solvers {

struct Cvc5Build {
  std::string program;  ///< Its path.
  std::string version;  ///< Empty if it does not tell.
  bool has_libpoly = false;

  /// `cvc5 1.0.3 without libpoly (/usr/bin/cvc5)`
  std::string describe() const;
};

/// A `cvc5` on PATH that has libpoly; else the launcher `parapet-cvc5`, if it works; else the first `cvc5` on PATH.
/// The launcher is the one that PARAPET_CVC5_LAUNCHER names if that is set, and else beside this program or on PATH.
/// Throws Undecided if there is none, or once `monitor` stops.
Cvc5Build find_cvc5(const Monitor& monitor);

}  // namespace parapet::solvers
