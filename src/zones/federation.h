// Unions of zones.
#pragma once

#include "zones/zone.h"

namespace parapet {

/// None of the zones is empty. They may overlap.
using Federation = std::vector<Zone>;

/// Adds `zone` unless one of `set` includes it, and drops those that it includes.
void add(Federation& set, Zone zone);
Federation united(Federation a, const Federation& b);
Federation intersection(const Federation& set, const Zone& zone);
Federation intersection(const Federation& a, const Federation& b);
Federation difference(Federation set, const Zone& zone);
Federation difference(Federation set, const Federation& removed);
/// The least zone that includes `set`.
Zone convex_hull(const Federation& set);

/// Whether the union of `cover` includes `zone`.
bool covers(const Federation& cover, const Zone& zone);
/// True only if the union of `cover` includes `zone`, and always if one of them does. The effort is bounded, and a
/// parametric zone splits no class for the answer false.
bool surely_covers(std::span<const Zone* const> cover, const Zone& zone);

/// The points of `invariant` from which waiting leads into `zone` without leaving `invariant`, and without meeting
/// `avoided` on the way. `zone` lies in `invariant` and misses `avoided`.
Federation time_predecessor(const Zone& zone, const Zone& invariant, const Federation& avoided = {});

}  // namespace parapet
