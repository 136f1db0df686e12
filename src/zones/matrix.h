// The algorithms on a DBM, written once for plain and parametric bounds.
#pragma once

#include <algorithm>

#include "zones/guide.h"

namespace parapet::dbm {

// Plain bounds are compared as they are; parametric ones by the guide, which records the outcome.
inline bool less(Guide&, RawBound a, RawBound b) { return a < b; }
inline bool less(Guide& guide, const Bound& a, const Bound& b) { return guide.less(a, b); }
inline bool prefer(Guide&, RawBound a, RawBound b) { return a < b; }
inline bool prefer(Guide& guide, const Bound& a, const Bound& b) { return guide.prefer(a, b); }
inline void rely_on(Guide&, RawBound, RawBound) {}
inline void rely_on(Guide& guide, const Bound& a, const Bound& b) { guide.rely_on(a, b); }

/// Whether the sum of a few such bounds is sure to fit.
inline bool is_moderate(RawBound bound) { return bound < kNoBound / 8 && bound > -kNoBound / 8; }
inline bool is_moderate(const Bound& bound) {
  bool moderate = is_moderate(bound.raw);
  for (const std::int32_t coefficient : bound.slope) moderate &= std::abs(coefficient) < (1 << 27U);
  return moderate;
}

/// A view of a square matrix: entry (i, j) bounds clock i minus clock j.
template <class Entry>
struct Matrix {
  using Value = std::remove_const_t<Entry>;
  Entry* entries;
  std::size_t size;
  Guide& guide;

  Entry& operator()(std::size_t i, std::size_t j) const { return entries[i * size + j]; }
  bool is_finite(std::size_t i, std::size_t j) const { return raw_of((*this)(i, j)) != kNoBound; }
  static Value entry(const Bound& bound) {
    if constexpr (std::is_same_v<Value, Bound>) {
      return bound;
    } else {
      return bound.raw;
    }
  }
};

template <class Entry>
void check_size(const Entry& bound) {
  if (raw_of(bound) != kNoBound && !is_moderate(bound)) throw Undecided("a clock bound grew beyond 2^57");
}

/// Shortens each path from `i` that may go to `via` at the finite `cost`. The one to `kept` is known to stay.
template <class Entry>
void relax_row(Matrix<Entry> m, std::size_t i, const Entry cost, std::size_t via, std::size_t kept) {
  for (std::size_t j = 0; j < m.size; ++j) {
    if (j == i || j == kept || !m.is_finite(via, j)) continue;
    const Entry path = plus(cost, m(via, j));
    if (prefer(m.guide, path, m(i, j))) m(i, j) = path;
  }
}

/// The same without a branch, so that it is vectorised. The entries that need no look come out as they were.
inline void relax_row(Matrix<RawBound> m, std::size_t i, RawBound cost, std::size_t via, std::size_t /*kept*/) {
  RawBound* __restrict row = &m(i, 0);
  const RawBound* __restrict onward = &m(via, 0);
  for (std::size_t j = 0; j < m.size; ++j) {
    row[j] = std::min(row[j], onward[j] == kNoBound ? kNoBound : plus(cost, onward[j]));
  }
}

/// Adds a bound on `x - y` to a canonical matrix, and keeps it so. Returns false, and leaves the matrix as it was, if
/// nothing would be left.
template <class Entry>
bool constrain(Matrix<Entry> m, std::size_t x, std::size_t y, const Entry bound) {
  if (raw_of(bound) == kNoBound) return true;
  if (raw_of(bound) > raw_of(m(x, y))) {
    rely_on(m.guide, m(x, y), bound);
    return true;
  }
  if (m.is_finite(y, x) && less(m.guide, plus(bound, m(y, x)), Entry{kAtMostZero})) return false;
  if (!prefer(m.guide, bound, m(x, y))) return true;
  check_size(bound);
  for (std::size_t j = 0; j < m.size; ++j) check_size(m(y, j));
  for (std::size_t i = 0; i < m.size; ++i) {
    if (i == y || !m.is_finite(i, x)) continue;
    check_size(m(i, x));
    const Entry to_y = plus(m(i, x), bound);
    if (prefer(m.guide, to_y, m(i, y))) relax_row(m, i, to_y, y, x);
  }
  return true;
}

/// Makes canonical a matrix that is not empty.
template <class Entry>
void close(Matrix<Entry> m) {
  for (std::size_t via = 0; via < m.size; ++via) {
    for (std::size_t j = 0; j < m.size; ++j) check_size(m(via, j));
    for (std::size_t i = 0; i < m.size; ++i) {
      check_size(m(i, via));
      if (i != via && m.is_finite(i, via)) relax_row(m, i, m(i, via), via, via);
    }
  }
}

/// The first entry at which `inner` is looser than `outer` at the guide, or the number of entries.
template <class Entry>
std::size_t first_excess(Matrix<Entry> outer, Matrix<Entry> inner) {
  std::size_t k = 0;
  while (k < outer.size * outer.size && raw_of(inner.entries[k]) <= raw_of(outer.entries[k])) ++k;
  return k;
}

template <class Entry>
bool surely_includes(Matrix<Entry> outer, Matrix<Entry> inner) {
  const std::size_t count = outer.size * outer.size;
  if (first_excess(outer, inner) < count) return false;
  for (std::size_t k = 0; k < count; ++k) rely_on(outer.guide, inner.entries[k], outer.entries[k]);
  return true;
}

/// Most zones differ in the bounds of single clocks, so the rest is compared without a branch.
inline bool surely_includes(Matrix<const RawBound> outer, Matrix<const RawBound> inner) {
  for (std::size_t i = 1; i < outer.size; ++i) {
    if (inner(0, i) > outer(0, i) || inner(i, 0) > outer(i, 0)) return false;
  }
  RawBound signs = 0;
  for (std::size_t k = outer.size + 1; k < outer.size * outer.size; ++k) signs |= outer.entries[k] - inner.entries[k];
  return signs >= 0;
}

template <class Entry>
bool surely_misses(Matrix<Entry> a, Matrix<Entry> b) {
  for (std::size_t i = 0; i < a.size; ++i) {
    for (std::size_t j = 0; j < a.size; ++j) {
      // A sum with kNoBound is still positive, and does not overflow.
      if (plus(raw_of(a(i, j)), raw_of(b(j, i))) >= kAtMostZero) continue;
      rely_on(a.guide, plus(a(i, j), b(j, i)), typename Matrix<Entry>::Value{kLessThanZero});
      return true;
    }
  }
  return false;
}

}  // namespace parapet::dbm
