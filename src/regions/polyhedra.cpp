#include "regions/polyhedra.h"

#include <algorithm>

#include "support/error.h"

namespace parapet::regions {
namespace {

constexpr Wide kMostSlices = 50'000;
constexpr Ticks kTicksToCompareBoxes = 60;

void append(Polyhedra& set, const Polyhedra& more) { set.insert(set.end(), more.begin(), more.end()); }

void merge_into(Polyhedra& set, Polyhedron member, const Monitor& monitor) {
  monitor.spend(set.size() * kTicksToCompareBoxes);
  // From the back, since the latest members are the likeliest neighbours.
  for (std::size_t i = set.size(); i-- > 0;) {
    if (auto both = set[i].merged(member, monitor)) {
      member = std::move(*both);
      set.erase(set.begin() + static_cast<std::ptrdiff_t>(i));
      i = set.size();
    }
  }
  set.push_back(std::move(member));
}

Polyhedra remainder_of(const Polyhedron& member, std::span<const Polyhedron> removed, const Monitor& monitor) {
  Polyhedra rest{member};
  for (const Polyhedron& other : removed) {
    Polyhedra next;
    monitor.spend(rest.size() * kTicksToCompareBoxes);
    for (const Polyhedron& part : rest) append(next, part.without(other, monitor));
    rest = std::move(next);
    if (rest.empty()) break;
  }
  return rest;
}

/// Cuts the solutions of `system`, which lie in `box`, by the values of its quotients. `slices` counts the cuts.
Polyhedra slices_of(const LinearSystem& system, const std::vector<Run>& box, Wide& slices, const Monitor& monitor) {
  if (system.quotients.empty()) return Polyhedron::everything(box.size()).where(system, monitor);
  const auto& [dividend, divisor] = system.quotients.front();
  const Wide first = -greatest_on(box, dividend, -1).value_or(kEndless) / divisor - 1;
  const Wide last = greatest_on(box, dividend, 1).value_or(kEndless) / divisor;
  slices += last - first + 1;
  if (slices > kMostSlices) throw Undecided("a set of integer valuations needs `mod`, and is too large to list");
  Polyhedra result;
  for (Wide value = first; value <= last; ++value) {
    append(result, slices_of(with_first_quotient(system, box.size(), narrow(value)), box, slices, monitor));
  }
  return result;
}

}  // namespace

Polyhedra where(const Polyhedra& set, const LinearSystem& system, const Monitor& monitor) {
  Polyhedra result;
  for (const Polyhedron& member : set) append(result, member.where(system, monitor));
  return result;
}

Polyhedra intersection(const Polyhedra& a, const Polyhedra& b, const Monitor& monitor) {
  Polyhedra result;
  for (const Polyhedron& member : b) {
    monitor.spend(a.size() * kTicksToCompareBoxes);
    append(result, where(a, member.system(), monitor));
  }
  return result;
}

Polyhedra joined(Polyhedra a, const Polyhedra& b, const Monitor& monitor) {
  for (const Polyhedron& member : b) merge_into(a, member, monitor);
  return a;
}

Polyhedra difference(const Polyhedra& a, const Polyhedra& b, const Monitor& monitor) {
  Polyhedra untouched;
  Polyhedra fragments;
  for (const Polyhedron& member : a) {
    const Polyhedra rest = remainder_of(member, b, monitor);
    append(rest.size() == 1 && rest.front().is_same_object(member) ? untouched : fragments, rest);
  }
  return joined(std::move(untouched), fragments, monitor);
}

bool is_subset(const Polyhedra& a, const Polyhedra& b, const Monitor& monitor) {
  // Depth first, so that the first point outside ends the search.
  std::vector<std::pair<Polyhedron, std::size_t>> open;
  for (const Polyhedron& member : a) open.emplace_back(member, 0);
  while (!open.empty()) {
    const auto [piece, next] = std::move(open.back());
    open.pop_back();
    if (next == b.size()) return false;
    monitor.spend(kTicksToCompareBoxes);
    for (Polyhedron& rest : piece.without(b[next], monitor)) open.emplace_back(std::move(rest), next + 1);
  }
  return true;
}

Polyhedra disjoint(const Polyhedra& set, const Monitor& monitor) {
  Polyhedra result;
  for (std::size_t i = 0; i < set.size(); ++i) append(result, remainder_of(set[i], std::span(set).first(i), monitor));
  return result;
}

Polyhedra without_quotients(const Polyhedra& set, const Monitor& monitor) {
  Polyhedra result;
  Wide slices = 0;
  for (const Polyhedron& member : set) {
    if (member.system().quotients.empty()) {
      result.push_back(member);
    } else {
      append(result, slices_of(member.system(), member.box(), slices, monitor));
    }
  }
  return result;
}

}  // namespace parapet::regions
