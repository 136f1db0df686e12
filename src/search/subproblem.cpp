// The inner nodes of the tree of subproblems.
#include "search/subproblem.h"

#include <list>

#include "support/tuning.h"

namespace parapet::search {
namespace {

/// A subproblem that is made of others. A round of their turns outlives the slices of its caller.
class Composite : public Subproblem {
 public:
  Composite(Incumbent& incumbent, Portfolio::Needs needs) : Subproblem(incumbent), needs_(needs) {}

  void solve(const Context& context) final {
    while (!is_closed()) {
      if (!round_) plan(context, round_.emplace(tuning::kFirstSlice, needs_));
      const Step step = round_->run(context.monitor());
      const std::string reason = round_->reason();
      round_.reset();
      if (step == Step::GaveUp && !is_closed()) throw Undecided(reason);
    }
  }

 private:
  virtual void plan(const Context& context, Portfolio& round) = 0;

  Portfolio::Needs needs_;
  std::optional<Portfolio> round_;
};

class AllOf final : public Composite {
 public:
  AllOf(Incumbent& incumbent, Branching branching)
      : Composite(incumbent, Portfolio::Needs::All), branching_(std::move(branching)) {}

  Extended bound() const override {
    Extended result = rest();
    for (const SubproblemPtr& part : parts_) result = incumbent().better(result, part->bound());
    return result;
  }

  bool lacks_optimum(const Context& context) override {
    while (!incumbent().excludes(rest())) branch(context);
    return std::ranges::all_of(parts_, [&](const SubproblemPtr& part) { return part->lacks_optimum(context); });
  }

 private:
  Extended rest() const { return branching_.bound(); }

  /// Says how many parts have been appended.
  std::size_t branch(const Context& context) {
    if (failure_) throw Undecided(*failure_);
    try {
      const Subproblems more = branching_.next(context);
      parts_.insert(parts_.end(), more.begin(), more.end());
      return more.size();
    } catch (const Undecided& failure) {
      // It may have lost a part on the way, so it is not asked again, and its bound stays.
      if (!context.monitor().stopped()) failure_ = failure.what();
      throw;
    }
  }

  void plan(const Context& context, Portfolio& round) override { plan_last(parts_.size(), context, round); }

  void plan_last(std::size_t count, const Context& context, Portfolio& round) {
    for (auto part = std::prev(parts_.end(), static_cast<std::ptrdiff_t>(count)); part != parts_.end(); ++part) {
      round.add(context.as_method([this, part](const Context& turn) {
        if (!(*part)->is_closed()) (*part)->solve(turn);
        if (incumbent().excludes((*part)->bound())) parts_.erase(part);
      }));
    }
    if (incumbent().closes(rest())) return;
    round.add(context.as_method([this, &round](const Context& turn) {
      if (!incumbent().closes(rest())) plan_last(branch(turn), turn, round);
    }));
  }

  Branching branching_;
  std::optional<std::string> failure_;
  std::list<SubproblemPtr> parts_;
};

class AnyOf final : public Composite {
 public:
  AnyOf(Incumbent& incumbent, Subproblems methods)
      : Composite(incumbent, Portfolio::Needs::Any), methods_(std::move(methods)) {}

  Extended bound() const override {
    Extended result = incumbent().unbounded();
    for (const SubproblemPtr& method : methods_) result = incumbent().worse(result, method->bound());
    return result;
  }

  bool lacks_optimum(const Context& context) override {
    return incumbent().excludes(bound()) ||
           std::ranges::any_of(methods_, [&](const SubproblemPtr& method) { return method->lacks_optimum(context); });
  }

 private:
  /// The winner of the last round starts.
  void plan(const Context& context, Portfolio& round) override {
    for (const SubproblemPtr& method : methods_) {
      round.add(context.as_method([this, method](const Context& turn) {
        if (is_closed()) return;
        method->solve(turn);
        const auto winner = std::ranges::find(methods_, method);
        std::rotate(methods_.begin(), winner, winner + 1);
      }));
    }
  }

  Subproblems methods_;
};

}  // namespace

SubproblemPtr all_of(Incumbent& incumbent, Branching branching) {
  return std::make_shared<AllOf>(incumbent, std::move(branching));
}

SubproblemPtr any_of(Incumbent& incumbent, Subproblems methods) {
  return methods.size() == 1 ? methods.front() : std::make_shared<AnyOf>(incumbent, std::move(methods));
}

}  // namespace parapet::search
