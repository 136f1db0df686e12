// Unknowns are eliminated by Markowitz's rule, which keeps rows short: first those with a small product of users and
// terms. Passes with a rising limit on that product do as well as a priority queue, and cost far less.
#include "pmdp/factorisation.h"

#include "pmdp/elimination.h"
#include "pmdp/graph.h"
#include "support/error.h"

namespace parapet::mdp {
namespace {

template <class Float>
constexpr Ticks kTicksOfATerm = std::is_same_v<Float, double> ? 5 : 50;
constexpr Ticks kTermsBetweenChecks = 1 << 14;

}  // namespace

template <class Float>
void Factorisation<Float>::clear() {
  rows_.clear();
  terms_.clear();
  links_.clear();
  aside_.clear();
  open_.clear();
  pivots_.clear();
  uses_.clear();
  steps_ = 0;
}

template <class Float>
void Factorisation<Float>::close_row() {
  const std::size_t first = rows_.empty() ? 0 : rows_.back().first + rows_.back().size;
  const auto size = static_cast<std::uint32_t>(terms_.size() - first);
  rows_.push_back({first, size, size});
}

/// Under one strategy most states of an MDP are of this kind, and they need no elimination.
template <class Float>
void Factorisation<Float>::set_aside_unused() {
  for (const Term& term : terms_) ++rows_[term.unknown].users;
  for (std::uint32_t unknown = 0; unknown < rows_.size(); ++unknown) {
    if (rows_[unknown].users == 0) aside_.push_back(unknown);
  }
  for (std::size_t next = 0; next < aside_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
    for (const Term& term : terms_of(rows_[aside_[next]])) {
      if (--rows_[term.unknown].users == 0) aside_.push_back(term.unknown);
    }
  }
  for (std::uint32_t unknown = 0; unknown < rows_.size(); ++unknown) {
    if (std::exchange(rows_[unknown].users, 0) > 0) open_.push_back(unknown);
  }
  steps_ += 2 * (rows_.size() + terms_.size());
}

template <class Float>
void Factorisation<Float>::link(std::uint32_t unknown, std::uint32_t user) {
  if (unknown == user) return;
  if (links_.size() >= kNone) throw Undecided("a system of equations has grown to more than 2^32 terms");
  links_.push_back({user, std::exchange(rows_[unknown].last_link, links_.size())});
  ++rows_[unknown].users;
}

/// Merges the terms of one unknown, and makes the row a user of each.
template <class Float>
void Factorisation<Float>::link_row(std::uint32_t unknown) {
  const std::span<Term> terms = terms_of(rows_[unknown]);
  std::uint32_t kept = 0;
  for (const Term& term : terms) {
    std::uint32_t& place = rows_[term.unknown].place;
    if (place != 0) {
      terms[place - 1].weight = terms[place - 1].weight + term.weight;
    } else {
      terms[kept] = term;
      place = ++kept;
    }
  }
  rows_[unknown].size = kept;
  for (const Term& term : terms.first(kept)) {
    rows_[term.unknown].place = 0;
    link(term.unknown, unknown);
  }
}

/// Shares the weight of the row's own unknown among its other terms, and gives the factor by which they have grown.
template <class Float>
Float Factorisation<Float>::remove_loop(std::uint32_t unknown) {
  Row& row = rows_[unknown];
  const std::span<Term> terms = terms_of(row);
  const auto loop = std::ranges::find(terms, unknown, &Term::unknown);
  if (loop == terms.end()) return 1;
  const Float leaving = Float(1) - loop->weight;
  const Float visits = never_leaves(leaving) ? Float(0) : Float(1) / leaving;
  *loop = terms[--row.size];
  for (Term& term : terms_of(row)) term.weight = term.weight * visits;
  return visits;
}

template <class Float>
void Factorisation<Float>::substitute(std::uint32_t unknown, std::uint32_t user) {
  Row& row = rows_[user];
  const Row& source = rows_[unknown];
  if (const std::uint32_t needed = row.size - 1 + source.size; needed > row.room) {
    const std::size_t first = terms_.size();
    row.room = 2 * needed;
    terms_.resize(first + row.room);
    std::ranges::copy(terms_of(row), terms_.begin() + first);
    row.first = first;
  }
  Term* const terms = &terms_[row.first];
  Term& own = *std::ranges::find(terms, terms + row.size, unknown, &Term::unknown);
  const Float factor = own.weight;
  own = terms[--row.size];
  uses_.push_back({user, factor});

  const std::uint32_t size_before = row.size;
  for (std::uint32_t i = 0; i < size_before; ++i) rows_[terms[i].unknown].place = i + 1;
  for (const Term& term : terms_of(source)) {
    if (const std::uint32_t place = rows_[term.unknown].place; place != 0) {
      terms[place - 1].weight = terms[place - 1].weight + factor * term.weight;
    } else {
      terms[row.size++] = {term.unknown, factor * term.weight};
      link(term.unknown, user);
    }
  }
  for (std::uint32_t i = 0; i < size_before; ++i) rows_[terms[i].unknown].place = 0;
  steps_ += 2 + size_before / 2 + source.size;
}

template <class Float>
void Factorisation<Float>::eliminate(std::uint32_t unknown) {
  Row& row = rows_[unknown];
  row.is_eliminated = true;
  const Float visits = remove_loop(unknown);
  for (const Term& term : terms_of(row)) --rows_[term.unknown].users;
  for (std::uint32_t at = row.last_link; at != kNone; at = links_[at].previous) {
    if (!rows_[links_[at].user].is_eliminated) substitute(unknown, links_[at].user);
  }
  pivots_.push_back({unknown, uses_.size(), visits});
  steps_ += 4;
}

template <class Float>
void Factorisation<Float>::factorise(const Monitor& monitor) {
  set_aside_unused();
  for (const std::uint32_t unknown : open_) link_row(unknown);
  for (std::uint64_t limit = 2; !open_.empty();) {
    const std::size_t before = open_.size();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < before; ++i) {
      const std::uint32_t unknown = open_[i];
      if (std::uint64_t{rows_[unknown].users} * rows_[unknown].size > limit) {
        open_[kept++] = unknown;
        continue;
      }
      eliminate(unknown);
      if (steps_ >= kTermsBetweenChecks) monitor.spend(kTicksOfATerm<Float> * std::exchange(steps_, 0));
    }
    open_.resize(kept);
    if (8 * (before - kept) < before) limit += limit / 2;
  }
  monitor.spend(kTicksOfATerm<Float> * std::exchange(steps_, 0));
}

template <class Float>
void Factorisation<Float>::solve(std::span<Float> numbers, const Monitor& monitor) const {
  std::size_t use = 0;
  for (const auto& [unknown, end_of_uses, visits] : pivots_) {
    const Float constant = numbers[unknown] = numbers[unknown] * visits;
    for (; use < end_of_uses; ++use) {
      Float& other = numbers[uses_[use].unknown];
      other = other + uses_[use].weight * constant;
    }
  }
  const auto add_terms = [&](std::uint32_t unknown) {
    Float sum = numbers[unknown];
    for (const Term& term : std::span(terms_).subspan(rows_[unknown].first, rows_[unknown].size)) {
      sum = sum + term.weight * numbers[term.unknown];
    }
    numbers[unknown] = sum;
  };
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) add_terms(pivot->unknown);
  std::for_each(aside_.rbegin(), aside_.rend(), add_terms);
  monitor.spend(kTicksOfATerm<Float> * (rows_.size() + uses_.size()));
}

template class Factorisation<double>;
template class Factorisation<WideFloat>;

std::vector<double> least_solution(const std::vector<Row<double>>& rows, const Monitor& monitor) {
  Factorisation<double> system;
  std::vector<double> numbers;
  numbers.reserve(rows.size());
  for (const Row<double>& row : rows) {
    numbers.push_back(row.constant);
    for (const auto& [unknown, weight] : row.terms) system.add_term(unknown, weight);
    system.close_row();
  }
  system.factorise(monitor);
  system.solve(numbers, monitor);
  return numbers;
}

}  // namespace parapet::mdp
