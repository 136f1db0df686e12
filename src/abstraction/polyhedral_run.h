// One run of the backwards engine on polyhedral zones, within a share of counted work.
#pragma once

#include "abstraction/run.h"

namespace parapet {

struct PolyhedralSettings {
  Ticks share = 0;
  bool keeps_upper_ends = true;  ///< Otherwise the zones range over more valuations, and have fewer vertices.
  std::optional<Extrapolation> extrapolation;
};

struct PolyhedralOutcome {
  enum class End {
    Complete,  ///< It has settled all valuations, or all those that are well-formed, or all those that are not.
    Partial,   ///< It has used up its share.
    Unfit,     ///< More work would not have helped.
  };
  End end = End::Unfit;
  std::optional<Settled> settled;
  std::size_t locations = 0;  ///< As many as it has come upon, and likewise the terms under `floor`.
  std::size_t roundings = 0;
};

PolyhedralOutcome run_on_polyhedra(const Task& task, const PolyhedralSettings& settings);

}  // namespace parapet
