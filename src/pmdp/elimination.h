// State elimination, over rationals or rational functions. Floats have factorisation.h.
#pragma once

#include <algorithm>
#include <queue>

#include "arith/rounded.h"
#include "nra/cost.h"

namespace parapet::mdp {

/// `constant` plus a weighted sum of unknowns. The weights are positive, and sum to at most 1.
template <class Number>
struct Row {
  struct Term {
    std::uint32_t unknown;
    Number weight;
  };

  Number constant{};
  std::vector<Term> terms;

  Number at(const std::vector<Number>& values) const {
    Number sum = constant;
    for (const Term& term : terms) sum = sum + term.weight * values[term.unknown];
    return sum;
  }

  /// What `at` costs in exact numbers.
  Ticks cost_at(const std::vector<Number>& values) const {
    Ticks cost = kTicksOfAMicrosecond;
    for (const Term& term : terms)
      cost += nra::cost_of_arithmetic(term.weight) + nra::cost_of_arithmetic(values[term.unknown]);
    return cost;
  }
};

/// Whether a loop that is left with this probability is never left. For floats, that is up to rounding.
inline bool never_leaves(double leaving) { return leaving < 0x1p-46; }
inline bool never_leaves(const WideFloat& leaving) { return leaving < round_up<WideFloat>(0x1p-120); }
inline bool never_leaves(const Rational& leaving) { return leaving == 0; }
inline bool never_leaves(const RationalFunction& leaving) { return leaving.is_zero(); }

/// Eliminates first the unknown with the least product of users and terms (Markowitz's rule), which keeps rows short.
template <class Number>
class Elimination {
 public:
  explicit Elimination(std::vector<Row<Number>> rows)
      : rows_(std::move(rows)), users_(rows_.size()), user_count_(rows_.size()), queued_at_(rows_.size()) {
    for (std::uint32_t i = 0; i < rows_.size(); ++i) {
      sort_and_merge(rows_[i].terms);
      for (const Term& term : rows_[i].terms) add_user(term.unknown, i);
    }
    for (std::uint32_t i = 0; i < rows_.size(); ++i) enqueue(i);
  }

  std::vector<Number> solve(const Monitor& monitor) && {
    std::vector<std::uint32_t> order;
    order.reserve(rows_.size());
    while (order.size() < rows_.size()) {
      const auto [queued_cost, unknown] = queue_.top();
      queue_.pop();
      if (queued_cost != queued_at_[unknown]) continue;
      if (cost(unknown) > queued_cost) {
        enqueue(unknown);
      } else {
        eliminate(unknown, monitor);
        order.push_back(unknown);
      }
    }
    std::vector<Number> values(rows_.size());
    for (auto unknown = order.rbegin(); unknown != order.rend(); ++unknown) {
      monitor.spend(rows_[*unknown].cost_at(values));
      values[*unknown] = rows_[*unknown].at(values);
    }
    return values;
  }

 private:
  using Term = typename Row<Number>::Term;
  using Entry = std::pair<std::uint64_t, std::uint32_t>;
  static constexpr std::uint64_t kEliminated = UINT64_MAX;

  static void sort_and_merge(std::vector<Term>& terms) {
    std::sort(terms.begin(), terms.end(), [](const Term& a, const Term& b) { return a.unknown < b.unknown; });
    std::size_t kept = 0;
    for (std::size_t i = 1; i < terms.size(); ++i) {
      if (terms[i].unknown == terms[kept].unknown) {
        terms[kept].weight = terms[kept].weight + terms[i].weight;
      } else if (++kept != i) {
        terms[kept] = std::move(terms[i]);
      }
    }
    if (!terms.empty()) terms.resize(kept + 1);
  }

  /// Removes the term of `unknown`, and gives its weight.
  static std::optional<Number> take(std::vector<Term>& terms, std::uint32_t unknown) {
    const auto term = std::partition_point(terms.begin(), terms.end(), [&](auto& t) { return t.unknown < unknown; });
    if (term == terms.end() || term->unknown != unknown) return std::nullopt;
    Number weight = std::move(term->weight);
    terms.erase(term);
    return weight;
  }

  std::uint64_t cost(std::uint32_t unknown) const { return user_count_[unknown] * rows_[unknown].terms.size(); }

  void enqueue(std::uint32_t unknown) {
    queued_at_[unknown] = cost(unknown);
    queue_.emplace(queued_at_[unknown], unknown);
  }

  void enqueue_if_cheaper(std::uint32_t unknown) {
    if (cost(unknown) < queued_at_[unknown]) enqueue(unknown);
  }

  void add_user(std::uint32_t unknown, std::uint32_t user) {
    if (unknown == user) return;
    users_[unknown].push_back(user);
    ++user_count_[unknown];
  }

  void eliminate(std::uint32_t unknown, const Monitor& monitor) {
    queued_at_[unknown] = kEliminated;
    Row<Number>& row = rows_[unknown];
    const std::optional<Number> loop = take(row.terms, unknown);
    for (const Term& term : row.terms) --user_count_[term.unknown];
    if (loop) {
      const Number leaving = Number(1) - *loop;
      if (never_leaves(leaving)) {
        row = {};
      } else {
        row.constant = row.constant / leaving;
        for (Term& term : row.terms) term.weight = term.weight / leaving;
      }
    }
    for (const std::uint32_t user : users_[unknown]) {
      if (queued_at_[user] == kEliminated) continue;
      substitute(unknown, user);
      Ticks ticks = nra::cost_of_arithmetic(rows_[user].constant);
      for (const Term& term : rows_[user].terms) ticks += nra::cost_of_arithmetic(term.weight);
      monitor.spend(kTicksOfAMicrosecond + ticks * (row.terms.size() + 1) / (rows_[user].terms.size() + 1));
      enqueue_if_cheaper(user);
    }
    for (const Term& term : row.terms) enqueue_if_cheaper(term.unknown);
  }

  void substitute(std::uint32_t unknown, std::uint32_t user) {
    Row<Number>& row = rows_[user];
    const Number factor = take(row.terms, unknown).value();
    row.constant = row.constant + factor * rows_[unknown].constant;
    merged_.clear();
    auto own = row.terms.begin();
    for (const Term& term : rows_[unknown].terms) {
      while (own != row.terms.end() && own->unknown < term.unknown) merged_.push_back(std::move(*own++));
      if (own != row.terms.end() && own->unknown == term.unknown) {
        merged_.push_back({term.unknown, own->weight + factor * term.weight});
        ++own;
      } else {
        merged_.push_back({term.unknown, factor * term.weight});
        add_user(term.unknown, user);
      }
    }
    std::move(own, row.terms.end(), std::back_inserter(merged_));
    row.terms.swap(merged_);
  }

  std::vector<Row<Number>> rows_;
  std::vector<std::vector<std::uint32_t>> users_;  ///< The other rows that name each unknown, or once did.
  std::vector<std::uint64_t> user_count_;          ///< Of those that are not yet eliminated.
  std::vector<std::uint64_t> queued_at_;           ///< The cost in the one entry of the queue that counts.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  std::vector<Term> merged_;
};

/// The least solution of the equations `unknown i = rows[i]`.
template <class Number>
std::vector<Number> least_solution(std::vector<Row<Number>> rows,
                                   const Monitor& monitor) requires(!std::is_floating_point_v<Number>) {
  return Elimination<Number>(std::move(rows)).solve(monitor);
}
/// A guess at it.
std::vector<double> least_solution(const std::vector<Row<double>>& rows, const Monitor& monitor);

}  // namespace parapet::mdp
