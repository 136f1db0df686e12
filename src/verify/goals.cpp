#include "verify/goals.h"

#include <utility>

namespace parapet::verify {
namespace {

using Status = Goal::Status;

Test compared(std::size_t part, Relation relation, std::optional<RationalFunction> bound) {
  return {.kind = Test::Kind::Bound, .part = part, .relation = relation, .bound = std::move(bound)};
}

Test between(const std::optional<RationalFunction>& lower, const std::optional<RationalFunction>& upper) {
  return compared(0, Relation::AtMost, upper) & compared(0, Relation::AtLeast, lower);
}

std::optional<RationalFunction> level_of(const Quantity& value) {
  return value.is_infinite ? std::nullopt : std::optional<RationalFunction>(value.number);
}

class GoalMaker {
 public:
  GoalMaker(const Claim& claim, const Task& task, const Valuation& sample)
      : claim_(claim), task_(task), left_(claim.result), sample_(task.placed(sample, task.all)) {}

  std::vector<Goal> make() {
    const std::string& command = task_.command;
    require(task_.forall.empty() || (command != "value" && command != "check"), "--forall does not apply");
    if (command == "check") {
      check();
    } else if (command == "check --exists") {
      check_exists();
    } else {
      require(claim_.verdict == "answered", "the verdict is not 'answered'");
      const bool seeks = command == "optimize" || command == "pareto";
      require(seeks || command == "value" || command == "synth", "the command is not known");
      !seeks                   ? partition()
      : !left_.outcome.empty() ? nowhere(std::exchange(left_.outcome, ""))
      : command == "pareto"    ? front()
                               : optimum();
    }
    require(!left_.witness && !left_.value && !left_.lower && !left_.upper && left_.outcome.empty() &&
                left_.shares.empty() && left_.front.empty() && !left_.tolerance,
            "the result has a field that does not belong to this command and verdict");
    return std::move(goals_);
  }

 private:
  void for_every(const std::string& name, const Formula& where, Status status, const Test& test = {}) {
    goals_.push_back({name, where, status, test, Goal::Needs::Every});
  }

  void for_some(const std::string& name, const Formula& where, Status status, const Test& test = {}) {
    goals_.push_back({name, where, status, test, task_.forall.empty() ? Goal::Needs::Every : Goal::Needs::Some});
  }

  template <class Field>
  static Field take(std::optional<Field>& field) {
    require(field.has_value(), "the result lacks a witness or a bound");
    return *std::exchange(field, std::nullopt);
  }

  /// The sample gives the parameters of `--forall`.
  RealPoint point_of(const Valuation& witness) const { return task_.placed(witness, task_.remaining, sample_); }
  Formula at(const RealPoint& point) const { return task_.agreeing(point, task_.remaining); }

  void value_at(const Formula& witness) {
    if (!left_.value && !left_.lower) return;
    require(task_.forall.empty() && task_.parts.size() == 1, "the witness has no one value");
    const Quantity lower = left_.value ? *left_.value : take(left_.lower);
    const Quantity upper = take(left_.value ? left_.value : left_.upper);
    for_every("the value at the witness", witness, Status::Either, between(level_of(lower), level_of(upper)));
  }

  void check() {
    if (claim_.verdict == "holds")
      return for_every("the threshold holds everywhere", {}, Status::WellFormed, task_.requirement);
    require(claim_.verdict == "fails" || claim_.verdict == "ill-formed", "the verdict is not known");
    const Formula witness = at(point_of(take(left_.witness)));
    if (claim_.verdict == "ill-formed") return for_every("the witness is ill-formed", witness, Status::IllFormed);
    for_every("the region is well-formed", {}, Status::WellFormed);
    for_every("the threshold fails at the witness", witness, Status::Either, !task_.requirement);
    value_at(witness);
  }

  void check_exists() {
    if (claim_.verdict != "holds") return nowhere(claim_.verdict);
    const Formula witness = at(point_of(take(left_.witness)));
    for_every("the threshold holds at the witness", witness, Status::WellFormed, task_.requirement);
    value_at(witness);
  }

  void nowhere(const std::string& verdict) {
    if (verdict == "ill-formed") return for_some("every valuation is ill-formed", {}, Status::IllFormed);
    require(verdict == "fails", "the verdict is not known");
    for_every("the sample is well-formed", at(sample_), Status::WellFormed);
    for_some("the threshold holds nowhere", {}, Status::Either, !task_.requirement);
  }

  /// That an objective is `as_good` as `value`: with AtLeast no worse, and with AtMost no better.
  Test reaches(const Objective& objective, Relation as_good, const Quantity& value) const {
    const Relation relation = objective.is_maximized ? as_good : converse(as_good);
    if (!objective.parameter) return compared(objective.part, relation, level_of(value));
    require(!value.is_infinite && !names_any({*objective.parameter}, task_.forall), "an objective has no value");
    const Formula atom = Formula::atom(Polynomial::variable(*objective.parameter) - value.number, relation);
    return {.kind = Test::Kind::Parameters, .condition = task_.over_numerators(atom)};
  }

  void optimum() {
    const Objective& objective = task_.objectives[0];
    const Test reached =
        reaches(objective, Relation::AtLeast, take(objective.is_maximized ? left_.lower : left_.upper));
    const Test unbeaten =
        reaches(objective, Relation::AtMost, take(objective.is_maximized ? left_.upper : left_.lower));
    const RealPoint witness = point_of(take(left_.witness));
    const char* name = "no valuation beats the other bound";
    require(reached.condition.holds_at(witness), "the witness does not reach its bound");
    for_every("the witness reaches its bound", at(witness), Status::WellFormed,
              objective.parameter ? task_.requirement : task_.requirement & reached);
    if (objective.parameter) return for_some(name, !unbeaten.condition, Status::Either, !task_.requirement);
    for_some(name, {}, Status::Either, unbeaten | !task_.requirement);
  }

  void front() {
    const std::array<Rational, 2> tolerance = left_.tolerance ? take(left_.tolerance) : std::array<Rational, 2>();
    require(!left_.front.empty(), "the front has no point");
    Test matched{Test::Kind::Any, {!task_.requirement}};
    for (const auto& [witness, values] : std::exchange(left_.front, {})) {
      Test reached = task_.requirement;
      Test unbeaten;
      for (std::size_t i = 0; i < values.size(); ++i) {
        const Objective& objective = task_.objectives[i];
        const Rational beyond = values[i].number + tolerance[i] * (objective.is_maximized ? 1 : -1);
        reached = reached & reaches(objective, Relation::AtLeast, values[i]);
        unbeaten = unbeaten & reaches(objective, Relation::AtMost, {beyond, values[i].is_infinite});
      }
      for_every("a point of the front is reached", at(point_of(witness)), Status::WellFormed, reached);
      matched.tests.push_back(unbeaten);
    }
    for_some("no valuation beats the front", {}, Status::Either, matched);
  }

  void partition() {
    const std::vector<Share> shares = std::exchange(left_.shares, {});
    std::vector<Formula> cells;
    for (const Share& share : shares) {
      const std::string name = "cell " + std::to_string(cells.size()) + " of the result";
      const Formula where = task_.condition(share.where);
      require(!names_any(where.variables(), task_.forall), "a cell names a parameter of --forall");
      require(!share.witness || where.holds_at(point_of(*share.witness)), "a witness is outside its cell");
      cell(name, where, share);
      // Cells that are proved to have different verdicts share no valuation.
      std::vector<Formula> alike;
      for (std::size_t i = 0; i < cells.size() && claim_.format > 1; ++i) {
        if (shares[i].verdict == share.verdict || is_undecided(share) || is_undecided(shares[i]))
          alike.push_back(cells[i]);
      }
      if (!alike.empty()) for_every(name + " meets no earlier one", where & Formula::any_of(alike), Status::Absent);
      cells.push_back(where);
    }
    for_every("the cells of the result cover the region", !Formula::any_of(cells), Status::Absent);
  }

  void cell(const std::string& name, const Formula& where, const Share& share) {
    require(int{!share.value.empty()} + int{!share.verdict.empty()} + int{share.bounds.has_value()} == 1,
            "a cell does not have either a value or a verdict");
    if (share.verdict == "ill-formed") return for_some(name + " is ill-formed", where, Status::IllFormed);
    if (task_.command == "value") return piece(name, where, share);
    if (share.verdict == "holds") return for_every(name + " holds", where, Status::WellFormed, task_.requirement);
    if (is_undecided(share)) return;
    require(share.verdict == "fails", "a cell's verdict is not known");
    for_every(name + " is well-formed", where, Status::WellFormed);
    for_some(name + " fails", where, Status::Either, !task_.requirement);
  }

  void piece(const std::string& name, const Formula& where, const Share& share) {
    require(share.verdict.empty(), "a cell of value has a verdict");
    if (share.bounds)
      return for_every(name + " has its bounds", where, Status::WellFormed,
                       between(share.bounds->lower, share.bounds->upper));
    if (share.value == "inf" && task_.problem->query.expectation)
      return for_every(name + " is infinite", where, Status::WellFormed, between({}, {}));
    std::vector<Formula> guards;
    for (const auto& [function, guard] : task_.cases(share.value)) {
      for_every(name + " has its value", where & guard, Status::WellFormed, between(function, function));
      guards.push_back(guard);
    }
    for_every(name + " has a defined value", where & !Formula::any_of(guards), Status::Absent);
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

}  // namespace parapet::verify
