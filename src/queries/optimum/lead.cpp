#include "queries/optimum/lead.h"

#include <algorithm>

namespace parapet::queries {
namespace {

constexpr long kRefinementOfRound = 32;
/// An absolute precision may leave no digit of a small optimum, so its bounds are brought within this share of it.
const Rational kRelativePrecision = fraction(1, 10000);

/// A lead that is made of others. A round of turns outlives the time slices of its caller.
class Team : public Lead {
 public:
  Team(Record& record, Turns::Need need) : Lead(record), need_(need) {}

  void narrow(const Job& job) final {
    while (!is_closed()) {
      if (!round_) plan(round_.emplace(need_));
      try {
        round_->run(job);
      } catch (const Undecided&) {
        if (!job.monitor().stopped()) round_.reset();
        if (!is_closed()) throw;
      }
      round_.reset();
    }
  }

 private:
  virtual void plan(Turns& round) = 0;

  Turns::Need need_;
  std::optional<Turns> round_;
};

class Union final : public Team {
 public:
  Union(Record& record, Feeder feeder) : Team(record, Turns::Need::All), feeder_(std::move(feeder)) {}

  Rational bound() const override {
    Rational result = rest();
    for (const LeadPointer& part : parts_) result = record().better(result, part->bound());
    return result;
  }

  bool lacks_optimum(const Job& job) override {
    for (std::size_t seen = 0; seen < parts_.size() || !record().excludes(rest());) {
      if (seen == parts_.size()) {
        feed(job);
      } else if (!parts_[seen++]->lacks_optimum(job)) {
        return false;
      }
    }
    return true;
  }

 private:
  Rational rest() const { return feeder_ ? feeder_->bound() : record().hopeless(); }

  void feed(const Job& job) {
    if (const auto more = feeder_->next(job)) {
      parts_.insert(parts_.end(), more->begin(), more->end());
    } else {
      feeder_.reset();
    }
  }

  void plan(Turns& round) override {
    std::erase_if(parts_, [&](const LeadPointer& part) { return record().excludes(part->bound()); });
    plan_from(0, round);
  }

  void plan_from(std::size_t first, Turns& round) {
    for (std::size_t i = first; i < parts_.size(); ++i) {
      round.add([part = parts_[i]](const Job& turn) {
        part->narrow(turn);
        return std::optional<Valuation>();
      });
    }
    round.add([this, &round](const Job& turn) {
      if (!record().closes(rest())) {
        const std::size_t known = parts_.size();
        feed(turn);
        plan_from(known, round);
      }
      return std::optional<Valuation>();
    });
  }

  std::optional<Feeder> feeder_;
  std::vector<LeadPointer> parts_;
};

class Race final : public Team {
 public:
  Race(Record& record, std::vector<LeadPointer> methods)
      : Team(record, Turns::Need::One), methods_(std::move(methods)) {}

  Rational bound() const override {
    Rational result = record().endless();
    for (const LeadPointer& method : methods_) result = record().worse(result, method->bound());
    return result;
  }

  bool lacks_optimum(const Job& job) override {
    return record().excludes(bound()) ||
           std::ranges::any_of(methods_, [&](const LeadPointer& method) { return method->lacks_optimum(job); });
  }

 private:
  /// The last winner starts.
  void plan(Turns& round) override {
    for (const LeadPointer& method : methods_) {
      round.add([this, method](const Job& turn) {
        if (is_closed()) return std::optional<Valuation>();
        method->narrow(turn);
        const auto winner = std::ranges::find(methods_, method);
        std::rotate(methods_.begin(), winner, winner + 1);
        return std::optional<Valuation>();
      });
    }
  }

  std::vector<LeadPointer> methods_;
};

}  // namespace

LeadPointer each_of(Record& record, Feeder feeder) { return std::make_shared<Union>(record, std::move(feeder)); }

LeadPointer any_of(Record& record, std::vector<LeadPointer> methods) {
  return methods.size() == 1 ? methods.front() : std::make_shared<Race>(record, std::move(methods));
}

void close_in(const Job& job, Record& record, Lead& lead, const Rational& precision) {
  record.tolerance = 1;
  do {
    record.tolerance = std::max<Rational>(precision, record.tolerance / kRefinementOfRound);
    lead.narrow(job);
    record.report();
  } while (record.tolerance != precision);
}

void sharpen(const Job& job, Record& record, Lead& lead, double seconds) {
  const Rational precision = record.tolerance;
  const auto narrow = [&](const Job& turn) { lead.narrow(turn); };
  record.tolerance = 0;
  if (try_for(job, seconds, narrow) || !record.best) return;
  record.tolerance = kRelativePrecision * std::max<Rational>(abs(record.best->value), abs(lead.bound()));
  if (record.tolerance < precision) try_for(job, seconds, narrow);
}

Rational gap_worth_keeping(const Rational& value, const Rational& bound, const Rational& precision) {
  if (value == bound) return 0;
  const Rational size = std::min<Rational>(abs(value), abs(bound));
  const Rational wanted = size == 0 ? precision : std::min<Rational>(precision, kRelativePrecision * size);
  return std::max<Rational>(wanted, abs(bound - value));
}

bool try_for(const Job& job, double seconds, const std::function<void(const Job&)>& work) {
  try {
    work(job.under(job.monitor().within(seconds)));
    return true;
  } catch (const Undecided&) {
    return false;
  }
}

}  // namespace parapet::queries
