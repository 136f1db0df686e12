#pragma once

#include "abstraction/shapes.h"
#include "abstraction/timed/graph.h"

namespace parapet::timed {

/// The weights of a graph's moves on a face.
struct MoveWeights {
  MoveWeights(const Graph& graph, const Face& face) {
    ShapeCollector collector(face);
    shape_of.reserve(graph.moves.size());
    for (const Move& move : graph.moves) shape_of.push_back(collector.add(move.outcomes));
    shapes = std::move(collector.table);
  }

  mdp::ShapeTable shapes;
  std::vector<std::uint32_t> shape_of;  ///< By move.
};

}  // namespace parapet::timed
