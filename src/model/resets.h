#pragma once

#include "model/conditions.h"

namespace parapet::modelling {

/// Sets of assignments to clocks, each sorted by clock.
class ResetSets {
 public:
  ResetSets() { intern({}); }

  const std::vector<Reset>& operator[](ResetsId id) const { return pool_[id]; }
  ResetsId single(Reset reset) { return intern({std::move(reset)}); }

  /// The resets of both. Where they set one clock, `later` wins.
  ResetsId sequence(ResetsId earlier, ResetsId later) {
    if (earlier == ResetsId::None) return later;
    return sequences_.get(earlier, later, [&] {
      std::vector<Reset> all;
      std::ranges::set_union(pool_[later], pool_[earlier], std::back_inserter(all), {}, &Reset::clock, &Reset::clock);
      return intern(std::move(all));
    });
  }

 private:
  ResetsId intern(std::vector<Reset> resets) {
    std::size_t hash = 0;
    for (const Reset& reset : resets)
      hash = hash_combine(hash_combine(hash, index(reset.clock)), hash_value(reset.value));
    return pool_.add(std::move(resets), hash);
  }

  Pool<ResetsId, std::vector<Reset>> pool_;
  Cache<ResetsId> sequences_;
};

}  // namespace parapet::modelling
