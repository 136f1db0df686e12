// From a quotient to the cells of a system, for each purpose.
#pragma once

#include "certify/analysis.h"
#include "certify/tables.h"

namespace parapet::certify {

/// Each method gives a system with only its purpose, start and cells.
class CellMaker {
 public:
  CellMaker(const Quotient& quotient, const verify::Game& game, const Focus& focus, Tables& tables,
            const Monitor& monitor)
      : quotient_(quotient), game_(game), focus_(focus), tables_(tables), monitor_(monitor) {}

  /// For Pmin of a pta, `diverging` has a move for each block.
  verify::System well_formed(const Strategy& diverging) const;
  /// A path to one of the `faulty` blocks. Those without a blame lead only to each other, and never tick.
  verify::System ill_formed(const std::vector<bool>& faulty) const;
  /// `cycles` are needed if divergence wins.
  verify::System upper(const Play& play, const std::optional<Cycles>& cycles) const;
  verify::System lower(const Play& play) const;
  /// Of a stable quotient, with its corners.
  verify::System exact() const;

 private:
  using Rename = std::function<verify::Target(verify::Target)>;

  /// Numbers the cells that `make` gives in the order in which they are named, after `simplify` of each target.
  verify::System assemble(verify::Purpose purpose, const Rename& simplify,
                          const std::function<verify::Cell(std::size_t block)>& make) const;
  verify::Cover cover(std::size_t block) const;
  /// The invariant as one conjunction, if it is written as a disjunction.
  Conjunction hull(const verify::Place& place) const;
  verify::Cell moving(std::size_t block, const Progress& progress) const;

  const Quotient& quotient_;
  const verify::Game& game_;
  const Focus& focus_;
  Tables& tables_;
  const Monitor& monitor_;
};

}  // namespace parapet::certify
