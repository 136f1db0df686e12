#include "zones/zone.h"

#include "support/vectorised.h"
#include "zones/matrix.h"

namespace parapet {
namespace {

using dbm::Matrix;

/// A shorter row does not fill a vector register.
constexpr std::size_t kLeastVectorised = 4;

/// From `<= c`, the bound `<= -c`.
Bound negated(const Bound& value) {
  Bound result = opposite(value);
  ++result.raw;
  return result;
}

template <class Action, class... Matrices>
PARAPET_VECTORISED auto vectorised(Action action, Matrices... matrices) {
  return action(matrices...);
}

}  // namespace

template <class Self, class Action, class... Others>
auto Zone::with_matrix(Self& self, Action action, const Others&... others) {
  const auto view = [&self](auto& entries) {
    return Matrix<std::remove_reference_t<decltype(entries[0])>>{entries.data(), self.size_, *self.guide_};
  };
  if (self.parametric_.empty()) {
    if (self.size_ < kLeastVectorised) return action(view(self.plain_), view(others.plain_)...);
    return vectorised(action, view(self.plain_), view(others.plain_)...);
  }
  return action(view(self.parametric_), view(others.parametric_)...);
}

Zone::Zone(std::size_t clocks, Guide& guide) : size_(clocks + 1), guide_(&guide) {
  if (guide.parameters() != nullptr) {
    polyhedral_ = {clocks, *guide.parameters()};
    return;
  }
  if (guide.is_symbolic()) {
    parametric_.resize(size_ * size_);
  } else {
    plain_.assign(size_ * size_, kNoBound);
  }
  with_matrix(*this, [](auto m) {
    for (std::size_t i = 0; i < m.size; ++i) m(0, i) = m(i, i) = m.entry({kAtMostZero});
  });
}

bool Zone::become_empty() {
  *this = Zone();
  return false;
}

bool Zone::constrain(ClockId left, ClockId right, const Bound& bound) {
  if (is_empty()) return false;
  if (polyhedral_) return polyhedral_.constrain(left, right, bound) || become_empty();
  return with_matrix(*this, [&](auto m) { return dbm::constrain(m, index(left), index(right), m.entry(bound)); }) ||
         become_empty();
}

bool Zone::intersect(const Zone& other) {
  if (polyhedral_ && other.polyhedral_) return polyhedral_.intersect(other.polyhedral_) || become_empty();
  if (surely_misses(other)) return become_empty();
  const auto add_all = [](auto m, auto bounds) {
    for (std::size_t i = 0; i < m.size; ++i) {
      for (std::size_t j = 0; j < m.size; ++j) {
        if (i != j && !dbm::constrain(m, i, j, bounds(i, j))) return false;
      }
    }
    return true;
  };
  return with_matrix(*this, add_all, other) || become_empty();
}

void Zone::fix(ClockId clock, const Bound& value) {
  if (!polyhedral_) {
    constrain(clock, ClockId::Zero, value);
    constrain(ClockId::Zero, clock, negated(value));
  } else if (!polyhedral_.fix(clock, value)) {
    become_empty();
  }
}

bool Zone::undo(std::span<const ClockReset> resets) {
  for (const auto& [clock, value] : resets) {
    fix(clock, value);
    release(clock);
  }
  return !is_empty();
}

void Zone::apply(std::span<const ClockReset> resets) {
  if (is_empty()) return;
  if (polyhedral_) {
    for (const auto& [clock, value] : resets) {
      release(clock);
      fix(clock, value);
    }
    return;
  }
  with_matrix(*this, [&](auto m) {
    for (const ClockReset& reset : resets) {
      const std::size_t x = index(reset.clock);
      for (std::size_t j = 0; j < m.size; ++j) {
        if (j == x) continue;
        dbm::check_size(m(0, j));
        dbm::check_size(m(j, 0));
        m(x, j) = plus(m.entry(reset.value), m(0, j));
        m(j, x) = m.is_finite(j, 0) ? plus(m(j, 0), m.entry(negated(reset.value))) : m(j, 0);
      }
    }
  });
}

void Zone::release(ClockId clock) {
  if (is_empty()) return;
  if (polyhedral_) return polyhedral_.release(clock);
  with_matrix(*this, [x = index(clock)](auto m) {
    for (std::size_t j = 0; j < m.size; ++j) {
      if (j == x) continue;
      m(x, j) = m.entry({});
      m(j, x) = m(j, 0);
    }
  });
}

void Zone::add_future() {
  if (is_empty()) return;
  if (polyhedral_) return polyhedral_.add_future();
  with_matrix(*this, [](auto m) {
    for (std::size_t i = 1; i < m.size; ++i) m(i, 0) = m.entry({});
  });
}

void Zone::add_past() {
  if (is_empty()) return;
  if (polyhedral_) {
    if (!polyhedral_.add_past()) become_empty();
    return;
  }
  with_matrix(*this, [](auto m) {
    for (std::size_t j = 1; j < m.size; ++j) {
      m(0, j) = m(j, j);
      for (std::size_t i = 1; i < m.size; ++i) {
        if (dbm::prefer(m.guide, m(i, j), m(0, j))) m(0, j) = m(i, j);
      }
    }
  });
}

void Zone::join(const Zone& other) {
  if (other.is_empty()) return;
  if (is_empty()) {
    *this = other;
    return;
  }
  if (polyhedral_) return polyhedral_.join(other.polyhedral_);
  const auto loosen = [](auto m, auto bounds) {
    for (std::size_t k = 0; k < m.size * m.size; ++k) {
      if (dbm::prefer(m.guide, m.entries[k], bounds.entries[k])) m.entries[k] = bounds.entries[k];
    }
  };
  with_matrix(*this, loosen, other);
}

void Zone::widen(const Zone& earlier) {
  if (is_empty() || earlier.is_empty()) return;
  if (polyhedral_) return polyhedral_.widen(earlier.polyhedral_);
  const auto relax = [](auto m, auto before) {
    for (std::size_t k = 0; k < m.size * m.size; ++k) {
      if (raw_of(m.entries[k]) <= raw_of(before.entries[k])) continue;
      const auto zero = m.entry({kAtMostZero});
      m.entries[k] = dbm::less(m.guide, zero, m.entries[k]) ? m.entry({}) : zero;
    }
    dbm::close(m);
  };
  with_matrix(*this, relax, earlier);
}

bool Zone::includes(const Zone& other) const {
  if (surely_includes(other)) return true;
  if (is_empty() || polyhedral_) return false;
  const auto record_excess = [](auto outer, auto inner) {
    const std::size_t k = dbm::first_excess(outer, inner);
    return !dbm::less(outer.guide, outer.entries[k], inner.entries[k]);
  };
  return with_matrix(*this, record_excess, other);
}

bool Zone::surely_includes(const Zone& other) const {
  if (is_empty() || other.is_empty()) return other.is_empty();
  if (polyhedral_) return polyhedral_.includes(other.polyhedral_);
  return with_matrix(
      *this, [](auto outer, auto inner) { return dbm::surely_includes(outer, inner); }, other);
}

bool Zone::surely_misses(const Zone& other) const {
  if (is_empty() || other.is_empty()) return true;
  if (polyhedral_) return polyhedral_.surely_misses(other.polyhedral_);
  return with_matrix(
      *this, [](auto a, auto b) { return dbm::surely_misses(a, b); }, other);
}

bool Zone::surely_equals(const Zone& other) const {
  if (is_empty() || other.is_empty()) return is_empty() && other.is_empty();
  if (polyhedral_) return surely_includes(other) && other.surely_includes(*this);
  const auto same = [](auto a, auto b) {
    return dbm::first_excess(b, a) == a.size * a.size && dbm::surely_includes(a, b) && dbm::surely_includes(b, a);
  };
  return with_matrix(*this, same, other);
}

bool Zone::is_unbounded() const {
  if (polyhedral_) return polyhedral_.is_unbounded();
  for (std::size_t i = 1; i < size_; ++i) {
    if (bound(id_at<ClockId>(i), ClockId::Zero).raw != kNoBound) return false;
  }
  return true;
}

std::size_t Zone::hash() const {
  if (polyhedral_) return polyhedral_.hash();
  std::size_t result = 0;
  for (const RawBound entry : plain_) result = hash_combine(result, entry);
  for (const Bound& entry : parametric_) result = hash_combine(result, entry.raw);
  return result;
}

void Zone::subtract(const Zone& other, std::vector<Zone>& pieces) const {
  if (is_empty()) return;
  if (polyhedral_ && other.polyhedral_) {
    for (PolyhedralZone& piece : polyhedral_.without(other.polyhedral_)) {
      pieces.emplace_back(*this).polyhedral_ = std::move(piece);
    }
    return;
  }
  if (surely_misses(other)) {
    pieces.push_back(*this);
    return;
  }
  Zone rest = *this;
  for (std::size_t k = 0; k < size_ * size_ && !rest.is_empty(); ++k) {
    const auto left = id_at<ClockId>(k / size_);
    const auto right = id_at<ClockId>(k % size_);
    if (parametric_.empty() && other.plain_[k] >= rest.plain_[k]) continue;
    const Bound cut = other.bound(left, right);
    if (!guide_->less(cut, rest.bound(left, right))) continue;
    Zone outside = rest;
    if (outside.constrain(right, left, opposite(cut))) pieces.push_back(std::move(outside));
    rest.constrain(left, right, cut);
  }
}

}  // namespace parapet
