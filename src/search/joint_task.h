// Boxes for a requirement with several parts: one refinement, in which each part has its own prover.
#pragma once

#include "search/map_refinement.h"

namespace parapet::search {

/// The tasks of the first parts of a requirement, each for some of the valuations of the one before.
struct PartTasks {
  std::vector<MapTask> tasks;  ///< One that cannot matter has no prover.
  Verdicts known;              ///< What is proved all over the region of the last task.
};

/// Adds to `known` what the last task shows of all its valuations at once, and passes over the parts that are needless
/// then. Says whether another part needs a task. If it throws Undecided, it has changed nothing.
bool needs_more_tasks(const Context& context, const Requirement& requirement, PartTasks& parts);

/// The task for the requirement, to which it refers, once no more are needed.
MapTask joint_task(const Requirement& requirement, const std::shared_ptr<const PartTasks>& parts);

}  // namespace parapet::search
