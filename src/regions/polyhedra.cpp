#include "regions/polyhedra.h"

#include <algorithm>

#include "support/error.h"

namespace parapet::regions {
namespace {

constexpr Wide most_slices = 10'000;

void append(Polyhedra& set, const Polyhedra& more) { set.insert(set.end(), more.begin(), more.end()); }

void merge_into(Polyhedra& set, Polyhedron member) {
  // From the back, since the latest members are the likeliest neighbours.
  for (std::size_t i = set.size(); i-- > 0;) {
    if (auto both = set[i].merged(member)) {
      member = std::move(*both);
      set.erase(set.begin() + static_cast<std::ptrdiff_t>(i));
      i = set.size();
    }
  }
  set.push_back(std::move(member));
}

Polyhedra remainder_of(const Polyhedron& member, std::span<const Polyhedron> removed) {
  Polyhedra rest{member};
  for (const Polyhedron& other : removed) {
    Polyhedra next;
    for (const Polyhedron& part : rest) append(next, part.without(other));
    rest = std::move(next);
    if (rest.empty()) break;
  }
  return rest;
}

}  // namespace

Polyhedra where(const Polyhedra& set, const LinearSystem& system) {
  Polyhedra result;
  for (const Polyhedron& member : set) append(result, member.where(system));
  return result;
}

Polyhedra intersection(const Polyhedra& a, const Polyhedra& b) {
  Polyhedra result;
  for (const Polyhedron& member : b) append(result, where(a, member.system()));
  return result;
}

Polyhedra joined(Polyhedra a, const Polyhedra& b) {
  for (const Polyhedron& member : b) merge_into(a, member);
  return a;
}

Polyhedra difference(const Polyhedra& a, const Polyhedra& b) {
  Polyhedra untouched;
  Polyhedra fragments;
  for (const Polyhedron& member : a) {
    const Polyhedra rest = remainder_of(member, b);
    append(rest.size() == 1 && rest.front().is_same_object(member) ? untouched : fragments, rest);
  }
  return joined(std::move(untouched), fragments);
}

bool is_subset(const Polyhedra& a, const Polyhedra& b) {
  return std::ranges::all_of(a, [&](const Polyhedron& member) { return remainder_of(member, b).empty(); });
}

Polyhedra disjoint(const Polyhedra& set) {
  Polyhedra result;
  for (std::size_t i = 0; i < set.size(); ++i) append(result, remainder_of(set[i], std::span(set).first(i)));
  return result;
}

Polyhedra without_quotients(Polyhedra set) {
  Polyhedra result;
  Wide slices = 0;
  for (std::size_t next = 0; next < set.size(); ++next) {
    const Polyhedron member = set[next];
    if (member.system().quotients.empty()) {
      result.push_back(member);
      continue;
    }
    // A quotient of fixed variables is a constant, so slice along the narrowest variable that is in one.
    Variable narrowest = 0;
    Run values;
    for (const Quotient& quotient : member.system().quotients) {
      for (const Variable i : variables_of(quotient.dividend)) {
        const Run run = i < member.box().size() ? member.box()[i] : Run{};
        if (run.lower == run.upper || run.upper - run.lower >= values.upper - values.lower) continue;
        narrowest = i;
        values = run;
      }
    }
    slices += values.upper - values.lower + 1;
    if (slices > most_slices) throw Undecided("a set of integer valuations needs `mod`, and is too large to list");
    for (Wide value = values.lower; value <= values.upper; ++value) {
      append(set, member.where({rows_of(narrowest, {value, value})}));
    }
  }
  return result;
}

}  // namespace parapet::regions
