#include "verify/goals.h"

#include <utility>

namespace parapet::verify {
namespace {

using Status = Demand::Status;
using Test = Demand::Test;

class GoalMaker {
 public:
  GoalMaker(const Claim& claim, const Task& task, const Valuation& sample)
      : claim_(claim), task_(task), left_(claim.result), sample_(task.placed(sample, task.all)) {
    require(task_.in_region(sample_), "the sample is outside the region, which may be empty");
  }

  std::vector<Goal> make() {
    const std::string& command = task_.command;
    const bool optimizes = command == "optimize --maximize" || command == "optimize --minimize";
    require(optimizes || task_.objective.empty(), "only optimize has an objective");
    require(task_.forall.empty() || (command != "value" && command != "check"), "--forall does not apply");
    require(task_.problem->property.threshold || command == "value" || (optimizes && task_.objective.empty()),
            "the property has no threshold");
    if (command == "check") {
      check();
    } else if (command == "check --exists") {
      check_exists();
    } else {
      require(claim_.verdict == "answered", "the verdict is not 'answered'");
      require(optimizes || command == "value" || command == "synth", "the command is not known");
      optimizes ? optimize() : partition();
    }
    require(
        !left_.witness && !left_.value && !left_.lower && !left_.upper && left_.outcome.empty() && left_.shares.empty(),
        "the result has a field that does not belong to this command and verdict");
    return std::move(goals_);
  }

 private:
  void for_every(const std::string& name, const Formula& where, const Demand& demand) {
    goals_.push_back({name, where, demand, Goal::Needs::Every});
  }

  void for_some(const std::string& name, const Formula& where, const Demand& demand) {
    goals_.push_back({name, where, demand, task_.forall.empty() ? Goal::Needs::Every : Goal::Needs::Some});
  }

  template <class Field>
  static Field take(std::optional<Field>& field) {
    require(field.has_value(), "the result lacks a witness or a bound");
    return *std::exchange(field, std::nullopt);
  }

  /// The sample gives the parameters of `--forall`.
  RealPoint point_of(const Valuation& witness) const {
    RealPoint point = task_.placed(witness, task_.remaining, sample_);
    require(task_.in_region(point), "a witness is outside the region");
    return point;
  }

  Formula at(const RealPoint& point) const { return agreeing(point, task_.remaining); }

  void value_at(const Formula& witness) {
    if (!left_.value) return;
    require(task_.forall.empty(), "a witness has no one value under --forall");
    for_every("the value at the witness", witness, {Status::Either, Test::Bound, Relation::Equal, take(left_.value)});
  }

  void check() {
    if (claim_.verdict == "holds")
      return for_every("the threshold holds everywhere", {}, {Status::WellFormed, Test::Holds});
    require(claim_.verdict == "fails" || claim_.verdict == "ill-formed", "the verdict is not known");
    const Formula witness = at(point_of(take(left_.witness)));
    if (claim_.verdict == "ill-formed") return for_every("the witness is ill-formed", witness, {Status::IllFormed});
    for_every("the region is well-formed", {}, {Status::WellFormed});
    for_every("the threshold fails at the witness", witness, {Status::Either, Test::Fails});
    value_at(witness);
  }

  void check_exists() {
    if (claim_.verdict != "holds") return nowhere(claim_.verdict);
    const Formula witness = at(point_of(take(left_.witness)));
    for_every("the threshold holds at the witness", witness, {Status::WellFormed, Test::Holds});
    value_at(witness);
  }

  void nowhere(const std::string& verdict) {
    if (verdict == "ill-formed") return for_some("every valuation is ill-formed", {}, {Status::IllFormed});
    require(verdict == "fails" && task_.problem->property.threshold, "the verdict is not known");
    for_every("the sample is well-formed", at(sample_), {Status::WellFormed});
    for_some("the threshold holds nowhere", {}, {Status::Either, Test::Fails});
  }

  void optimize() {
    if (!left_.outcome.empty()) {
      require(left_.outcome == "ill-formed" || !task_.objective.empty(), "only an objective can fail");
      return nowhere(std::exchange(left_.outcome, ""));
    }
    const bool maximizes = task_.command == "optimize --maximize";
    const Relation as_good = maximizes ? Relation::AtLeast : Relation::AtMost;
    const Rational reached = take(maximizes ? left_.lower : left_.upper);
    const Rational unbeaten = take(maximizes ? left_.upper : left_.lower);
    const RealPoint witness = point_of(take(left_.witness));
    if (task_.objective.empty()) {
      for_every("the witness reaches its bound", at(witness), {Status::WellFormed, Test::Bound, as_good, reached});
      return for_some("no valuation beats the other bound", {},
                      {Status::Either, Test::Bound, converse(as_good), unbeaten});
    }
    const Polynomial objective = Polynomial::variable(task_.variable(task_.objective));
    const Formula reaches = Formula::atom(objective - reached, as_good);
    require(!names_any(reaches.variables(), task_.forall) && reaches.holds_at(witness),
            "the witness does not reach its bound");
    for_every("the threshold holds at the witness", at(witness), {Status::WellFormed, Test::Holds});
    for_some("the threshold holds nowhere beyond the other bound",
             !Formula::atom(objective - unbeaten, converse(as_good)), {Status::Either, Test::Fails});
  }

  void partition() {
    std::vector<Formula> parts;
    for (const Share& share : std::exchange(left_.shares, {})) {
      const std::string name = "cell " + std::to_string(parts.size()) + " of the result";
      const Formula where = parts.emplace_back(task_.condition(share.where));
      require(!names_any(where.variables(), task_.forall), "a cell names a parameter of --forall");
      require(!share.witness || where.holds_at(point_of(*share.witness)), "a witness is outside its cell");
      require(share.value.empty() != share.verdict.empty(), "a cell does not have either a value or a verdict");
      if (share.verdict == "ill-formed") {
        for_some(name + " is ill-formed", where, {Status::IllFormed});
      } else if (task_.command == "value") {
        require(share.verdict.empty(), "a cell of value has a verdict");
        piece(name, where, share.value);
      } else if (share.verdict == "holds") {
        for_every(name + " holds", where, {Status::WellFormed, Test::Holds});
      } else if (share.verdict == "fails") {
        for_every(name + " is well-formed", where, {Status::WellFormed});
        for_some(name + " fails", where, {Status::Either, Test::Fails});
      } else {
        require(share.verdict == "unknown", "a cell's verdict is not known");
      }
    }
    for_every("the cells of the result cover the region", !Formula::any_of(parts), {Status::Absent});
  }

  void piece(const std::string& name, const Formula& where, const std::string& value) {
    std::vector<Formula> guards;
    for (const auto& [function, guard] : task_.cases(value)) {
      for_every(name + " has its value", where & guard, {Status::WellFormed, Test::Bound, Relation::Equal, function});
      guards.push_back(guard);
    }
    for_every(name + " has a defined value", where & !Formula::any_of(guards), {Status::Absent});
  }

  const Claim& claim_;
  const Task& task_;
  Answer left_;  ///< What no goal covers yet.
  RealPoint sample_;
  std::vector<Goal> goals_;
};

}  // namespace

std::vector<Goal> goals_of(const Claim& claim, const Task& task, const Valuation& sample) {
  return GoalMaker(claim, task, sample).make();
}

Threshold test_of(const Demand& demand, const Automaton& automaton) {
  if (demand.test == Test::Bound) return {demand.relation, demand.bound, {}};
  Threshold threshold = automaton.threshold().value();
  if (demand.test == Test::Fails) threshold.relation = negation(threshold.relation);
  return threshold;
}

}  // namespace parapet::verify
