#pragma once

#include "model/composition.h"

namespace parapet::modelling {

/// Puts one edge into words. It derives the edge afresh, so that an automaton need not keep where its edges come from.
class EdgeReport {
 public:
  EdgeReport(const Instance& instance, const Layout& layout, std::vector<std::int64_t> values, std::size_t edge);

  std::string commands() const;
  /// Why some outcomes have no target.
  std::string undefined();
  /// Why the weights are no distribution at `point`, if they are none.
  std::optional<std::string> invalid(const RealPoint& point) const;

 private:
  const Instance& instance_;
  std::vector<std::int64_t> values_;
  std::vector<const Command*> commands_;
  Composition composition_;
  std::vector<Move> moves_;
};

}  // namespace parapet::modelling
