#pragma once

#include "zones/federation.h"

namespace parapet::timed {

/// The valuations about which a backwards search on polyhedral zones has no more to learn, since a node that settles
/// the matter holds their start. Dropping the zones of such valuations saves work, and ends many a search.
class DecidedValuations {
 public:
  /// It never holds any.
  DecidedValuations() = default;
  explicit DecidedValuations(Zone start) : start_(start.polyhedral() ? std::move(start) : Zone()) {}

  /// Adds the valuations at which `zone` holds the start. If it throws, nothing has changed.
  void add(Zone zone) {
    if (start_.is_empty() || !zone.intersect(start_)) return;
    for (std::size_t clock = 1; clock < zone.size(); ++clock) zone.release(id_at<ClockId>(clock));
    zones_ = united(zones_, {std::move(zone)});
  }

  /// They leave all clocks free.
  const Federation& zones() const { return zones_; }

 private:
  Zone start_;
  Federation zones_;
};

}  // namespace parapet::timed
