#include "queries/optimum/levels.h"

#include <algorithm>

#include "queries/optimum/ascent.h"

namespace parapet::queries {
namespace {

constexpr int kGuessesAtOptimum = 2;
/// Decisions on larger polynomials take steps of many seconds that no limit can interrupt.
constexpr double kMostWorkOnPolynomial = 2e6;

bool is_unwieldy(const RationalFunction& function) {
  const Polynomial& top = function.numerator();
  const Polynomial& bottom = function.denominator();
  double work = std::max(top.total_degree(), bottom.total_degree());
  for (const Variable variable : function.variables())
    work *= 1 + std::max(top.degree(variable), bottom.degree(variable));
  return work > kMostWorkOnPolynomial;
}

class LevelLead : public Lead {
 public:
  LevelLead(Record& record, const Interval& range, Probe probe)
      : Lead(record),
        probe_(std::move(probe)),
        bound_(record.better(range.lower, range.upper)),
        worst_(record.worse(range.lower, range.upper)) {}

  Rational bound() const final { return bound_; }

  void narrow(const Job& job) final {
    if (!is_closed() && (!record().best || record().beats(worst_, reached())) &&
        !finds(job, record().reaching(worst_))) {
      bound_ = record().hopeless();
    }
    if (record().tolerance == 0) guess_optimum(job);
    while (!is_closed()) {
      // The record is often optimal already, and then one question settles it. Otherwise every other one bisects.
      const Rational half = abs(bound_ - reached()) / 2;
      const Rational distance = was_beaten_ ? std::max(half, record().tolerance) : record().tolerance;
      const Rational level =
          simplest_from(record().advanced(reached(), distance * 3 / 4), record().advanced(reached(), distance));
      was_beaten_ = is_beaten(job, level);
      record().report();
    }
  }

 private:
  const Rational& reached() const { return record().best->value; }

  bool finds(const Job& job, const Target& target) {
    job.monitor().check();
    const std::optional<Scored> found = probe_(job, target);
    if (found) record().offer(*found);
    return found.has_value();
  }

  bool is_beaten(const Job& job, Rational level) {
    if (finds(job, record().beyond(level))) return true;
    bound_ = std::move(level);
    return false;
  }

  /// An optimum that is rational is mostly the record, or the simplest fraction within the bounds.
  void guess_optimum(const Job& job) {
    for (int guess = 0; guess < kGuessesAtOptimum && !is_closed(); ++guess) {
      if (!is_beaten(job, reached())) return;
      const Rational level = simplest_from(reached(), bound_);
      if (!is_closed() && !is_beaten(job, level) && !finds(job, record().reaching(level))) break;
    }
    if (!is_closed()) throw Undecided("no short fraction is attained as the optimum");
  }

  Probe probe_;
  Rational bound_;
  Rational worst_;
  bool was_beaten_ = false;
};

class FormulaLead final : public LevelLead {
 public:
  FormulaLead(Record& record, const Interval& range, RealSet face, IntegerPoint integers,
              std::function<std::vector<ClosedForm>(const Decider&)> compute)
      : LevelLead(record, range, [this](const Job& job, const Target& target) { return find(job.decider, target); }),
        face_(std::move(face)),
        integers_(std::move(integers)),
        compute_(std::move(compute)) {}

  bool lacks_optimum(const Job& job) override {
    if (record().excludes(bound())) return true;
    const Interval values{std::min(record().best->value, bound()), std::max(record().best->value, bound())};
    const RealSet contenders = meeting(job.decider, record().reaching(record().best->value));
    return job.decider.is_empty(contenders & !has_better_neighbour(face_, *forms_, record(), values));
  }

 private:
  RealSet meeting(const Decider& decider, const Target& target) {
    if (!forms_) forms_ = compute_(decider);
    RealSet points = face_;
    for (const ClosedForm& form : *forms_) {
      if (std::ranges::any_of(form.options, is_unwieldy)) throw Undecided("the closed form is too large to decide on");
      points = points & form.compared(target.relation, target.bound);
    }
    return points;
  }

  std::optional<Scored> find(const Decider& decider, const Target& target) {
    const std::optional<RealPoint> found = decider.find_point(meeting(decider, target));
    if (!found) return std::nullopt;
    const std::optional<Point> point = rational_point(*found);
    Rational value = record().endless();
    for (const ClosedForm& form : *forms_) {
      value = record().worse(value, point ? form.at(*point) : form.constant().value_or(*target.bound.constant()));
    }
    return Scored{{integers_, *found}, value};
  }

  RealSet face_;
  IntegerPoint integers_;
  std::function<std::vector<ClosedForm>(const Decider&)> compute_;
  std::optional<std::vector<ClosedForm>> forms_;
};

}  // namespace

LeadPointer lead_by_levels(Record& record, const Interval& range, Probe probe) {
  return std::make_shared<LevelLead>(record, range, std::move(probe));
}

LeadPointer lead_by_formulas(Record& record, const Interval& range, RealSet face, IntegerPoint integers,
                             std::function<std::vector<ClosedForm>(const Decider&)> forms) {
  return std::make_shared<FormulaLead>(record, range, std::move(face), std::move(integers), std::move(forms));
}

}  // namespace parapet::queries
