#include "zones/federation.h"

#include <algorithm>

#include "support/tuning.h"

namespace parapet {
namespace {

/// Polyhedra are costly to subtract, so only those are that hold an inner point of what is left.
bool cover_polyhedron(std::span<const Zone* const> cover, const Zone& zone, std::size_t budget) {
  for (std::vector<Zone> open{zone}; !open.empty();) {
    const Zone piece = std::move(open.back());
    open.pop_back();
    const std::vector<std::int64_t> point = piece.polyhedral().inner_point();
    zone.guide().parameters()->monitor().spend(cover.size() * 5 * point.size());
    const Zone* met = nullptr;
    const auto includes_piece = [&](const Zone* other) {
      if (other->is_empty() || !other->polyhedral().contains(point)) return false;
      met = other;
      return other->surely_includes(piece);
    };
    if (std::any_of(cover.begin(), cover.end(), includes_piece)) continue;
    if (met == nullptr || budget-- == 0) return false;
    piece.subtract(*met, open);
  }
  return true;
}

/// Depth first, so that the first point that is not covered ends the search.
bool cover_within(std::span<const Zone* const> cover, const Zone& zone, std::size_t budget) {
  if (zone.polyhedral()) return cover_polyhedron(cover, zone, budget);
  std::vector<Zone> open{zone};
  std::vector<std::size_t> first_untried{0};
  while (!open.empty()) {
    const Zone piece = std::move(open.back());
    const auto untried = cover.subspan(first_untried.back());
    open.pop_back();
    first_untried.pop_back();
    if (std::any_of(untried.begin(), untried.end(), [&](const Zone* z) { return z->surely_includes(piece); })) continue;
    const auto met =
        std::find_if(untried.begin(), untried.end(), [&](const Zone* z) { return !z->surely_misses(piece); });
    if (met == untried.end() || budget-- == 0) return false;
    piece.subtract(**met, open);
    first_untried.resize(open.size(), cover.size() - (untried.end() - met) + 1);
  }
  return true;
}

/// `(Y↓ \ B↓) ∪ ((Y ∩ B↓) \ B)↓` for a zone Y that misses B.
Federation past_avoiding(const Zone& zone, const Zone& past, Zone avoided) {
  avoided.add_past();
  Federation result;
  past.subtract(avoided, result);
  if (avoided.intersect(zone)) {
    avoided.add_past();
    avoided.intersect(past);
    add(result, std::move(avoided));
  }
  return result;
}

}  // namespace

void add(Federation& set, Zone zone) {
  if (zone.is_empty()) return;
  if (std::any_of(set.begin(), set.end(), [&](const Zone& known) { return known.surely_includes(zone); })) return;
  std::erase_if(set, [&](const Zone& known) { return zone.surely_includes(known); });
  set.push_back(std::move(zone));
}

Federation united(Federation a, const Federation& b) {
  for (const Zone& zone : b) add(a, zone);
  return a;
}

Federation intersection(const Federation& set, const Zone& zone) {
  Federation result;
  for (const Zone& member : set) {
    if (member.surely_misses(zone)) continue;
    if (Zone piece = member; piece.intersect(zone)) add(result, std::move(piece));
  }
  return result;
}

Federation intersection(const Federation& a, const Federation& b) {
  Federation result;
  for (const Zone& left : a) {
    for (const Zone& right : b) {
      Zone piece = left;
      if (piece.intersect(right)) add(result, std::move(piece));
    }
  }
  return result;
}

Federation difference(Federation set, const Zone& zone) {
  Federation result;
  for (Zone& piece : set) {
    if (piece.surely_misses(zone)) {
      result.push_back(std::move(piece));
    } else {
      piece.subtract(zone, result);
    }
  }
  return result;
}

Federation difference(Federation set, const Federation& removed) {
  for (const Zone& zone : removed) set = difference(std::move(set), zone);
  return set;
}

Zone convex_hull(const Federation& set) {
  Zone hull;
  for (const Zone& zone : set) hull.join(zone);
  return hull;
}

bool covers(const Federation& cover, const Zone& zone) {
  std::vector<const Zone*> zones;
  zones.reserve(cover.size());
  for (const Zone& piece : cover) zones.push_back(&piece);
  return zone.is_empty() || cover_within(zones, zone, SIZE_MAX);
}

bool surely_covers(std::span<const Zone* const> cover, const Zone& zone) {
  if (zone.is_empty()) return true;
  if (zone.guide().is_symbolic() && !zone.polyhedral()) {
    const Guide::Trial trial(zone.guide());
    if (!cover_within(cover, zone, tuning::kSubtractionsPerCover)) return false;
  }
  return cover_within(cover, zone, tuning::kSubtractionsPerCover);
}

// A delay from one point meets the convex `zone` in an interval, and each piece of `avoided` wholly before or wholly
// after it. So a point can avoid them all if it can avoid each.
Federation time_predecessor(const Zone& zone, const Zone& invariant, const Federation& avoided) {
  Federation result(1, zone);
  result.front().add_past();
  if (!result.front().intersect(invariant)) return {};
  if (avoided.empty()) return result;
  const Zone past = result.front();
  for (const Zone& piece : avoided) {
    if (!past.surely_misses(piece)) result = intersection(result, past_avoiding(zone, past, piece));
  }
  return result;
}

}  // namespace parapet
