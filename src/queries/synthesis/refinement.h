// Splits a scope into boxes until a share of it is decided.
#pragma once

#include "queries/synthesis/provers.h"

namespace parapet::queries {

/// Well-formed valuations that one prover serves.
struct Task {
  Scope scope;  ///< The parameters of Job::forall are pinned.
  Prover prover;
  Side holding_side = Side::Upper;  ///< Where the probability must be for the threshold to hold.
  std::vector<Variable> integers;   ///< The bounded clock parameters that the prover reads.
  std::vector<Variable> reals;      ///< The probability parameters that the verdict may depend on.
};

/// Its verdict is right all over the closed box.
struct Tile {
  Verdict verdict = Verdict::Unknown;
  std::shared_ptr<const IntegerSet> integers;
  Box box;
  double share = 0;  ///< Roughly, of the task's scope; in a TiledRegion, of the region.
};

struct Tiling {
  enum class End {
    Covered,
    Tight,  ///< The probability is too near the threshold on a set that has a volume, or the face is too thin to
            ///< measure.
    Stopped,
  };

  Scope scope;
  std::vector<Tile> tiles;  ///< They cover the scope, and only their borders overlap.
  double open_share = 0;
  End end = End::Covered;
  std::string reason;  ///< Why some are unknown.
};

/// The same on any number of threads. At a limit it stops: it does not throw Undecided. `progress` gets the share that
/// is decided.
Tiling refine(const Job& job, const Task& task, const Rational& coverage, const std::function<void(double)>& progress);

}  // namespace parapet::queries
