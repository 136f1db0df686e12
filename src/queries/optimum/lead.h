// Branch and bound. A lead is a set of valuations with a bound on their values, and a way to tighten it.
#pragma once

#include "queries/optimum/record.h"
#include "queries/turns.h"

namespace parapet::queries {

class Lead {
 public:
  explicit Lead(Record& record) : record_(record) {}
  Lead(const Lead&) = delete;
  virtual ~Lead() = default;

  /// No valuation of the set beats this. It is true at all times, also after Undecided.
  virtual Rational bound() const = 0;
  /// Tightens the bound and raises the record, until the one closes the other. Throws Undecided as an Attempt does.
  virtual void narrow(const Job& job) = 0;
  /// True only if no valuation of the set is optimal: each is worse than the record, or has a better neighbour.
  virtual bool lacks_optimum(const Job& /*job*/) { return record_.excludes(bound()); }

  bool is_closed() const { return record_.closes(bound()); }

 protected:
  Record& record() const { return record_; }

 private:
  Record& record_;
};

using LeadPointer = std::shared_ptr<Lead>;

/// Cuts a set into leads, a few at a time.
struct Feeder {
  /// Nothing once the whole set is given. Throws Undecided as an Attempt does.
  std::function<std::optional<std::vector<LeadPointer>>(const Job&)> next;
  /// A bound on what has not been given yet.
  std::function<Rational()> bound;
};

/// The union of the leads of `feeder`. It is asked only while the rest may matter.
LeadPointer each_of(Record& record, Feeder feeder);

/// Different methods for one set. They take turns, and the tightest bound counts.
LeadPointer any_of(Record& record, std::vector<LeadPointer> methods);

/// Narrows `lead` until its bound is within `precision` of the record, by ever finer tolerances, so that no part is
/// searched closely before all have been seen. Throws Undecided.
void close_in(const Job& job, Record& record, Lead& lead, const Rational& precision);

/// Spends up to `seconds` on making the bounds of a closed lead meet. It does not throw Undecided.
void sharpen(const Job& job, Record& record, Lead& lead, double seconds);

/// How far from `bound` a witness may be, if it is simpler than the one that reaches `value`.
Rational gap_worth_keeping(const Rational& value, const Rational& bound, const Rational& precision);

/// Runs `work`, which only improves an answer, for up to `seconds`, and says whether it ended.
bool try_for(const Job& job, double seconds, const std::function<void(const Job&)>& work);

}  // namespace parapet::queries
