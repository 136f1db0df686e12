// What happens when commands fire together.
#pragma once

#include "model/compiled.h"
#include "model/layout.h"
#include "model/resets.h"
#include "model/weights.h"

namespace parapet::modelling {

struct Write {
  std::uint32_t variable = 0;
  std::int64_t value = 0;
};

/// One choice of an update for each command, and of a value for each draw.
struct Outcome {
  WeightId weight = WeightId::One;
  ResetsId resets = ResetsId::None;
  std::span<const Write> writes;       ///< In the order in which they happen.
  const std::string* fault = nullptr;  ///< Why there is no target, if there is none.
};

class OutcomeFinder {
 public:
  using Visit = std::function<void(const Outcome&)>;

  OutcomeFinder(const Instance& instance, const Layout& layout, Weights& weights, ResetSets& resets, Monitor monitor);

  /// Visits the outcomes whose weight is not the zero function, and returns where the commands' weights are valid.
  /// Throws InputError if two of the commands assign one variable at once.
  ValidityId find(std::span<const std::uint32_t> commands, const std::int64_t* values, const Visit& visit);
  /// During a visit, the update that each command takes.
  std::span<const Update* const> updates() const { return updates_; }

 private:
  struct Step {
    const Assignment* assignment = nullptr;
    std::optional<Compiled> value;         ///< Of a plain assignment to a variable.
    Memo<std::optional<ResetsId>> resets;  ///< Of a plain assignment to a clock.
  };
  struct Prepared {
    Memo<Distribution> distribution;
    std::deque<Step> steps;
    std::vector<std::vector<Step*>> updates;  ///< The steps of each, by order.
  };
  struct Partner {
    Prepared* command = nullptr;
    const Distribution* distribution = nullptr;
    const Command* source = nullptr;
  };

  Prepared& prepared(std::uint32_t command);
  /// Picks an update for each partner from `position` on.
  void choose(std::size_t position, WeightId weight, const std::int64_t* values);
  /// Sorts `steps` by order, and checks that no two of one order have one target.
  void put_in_order(std::vector<Step*>& steps);
  void carry_out(std::span<Step* const> steps, WeightId weight, const std::int64_t* values);
  /// Carries out the steps from `position` on. `values` is the state before those of the previous step's order.
  void run(std::size_t position, Outcome outcome, const std::int64_t* values);
  void draw(std::size_t position, Outcome outcome, const std::int64_t* values);
  /// These three return false, and set `fault_`, if the target cannot take the value.
  bool assign(Step& step, Outcome& outcome, const std::int64_t* values);
  bool assign(const Assignment& assignment, const std::optional<Rational>& value, Outcome& outcome);
  bool assign(const Assignment& assignment, std::optional<ResetsId> resets, Outcome& outcome);
  /// Nothing if the value is negative or undefined.
  std::optional<ResetsId> reset(const Assignment& assignment, const std::optional<Term>& value);
  void fail(WeightId weight);
  const std::string& target_name(const Assignment& assignment) const;

  const Instance& instance_;
  const Layout& layout_;
  Weights& weights_;
  ResetSets& resets_;
  Monitor monitor_;
  std::vector<const Command*> commands_;
  std::vector<std::unique_ptr<Prepared>> prepared_;  ///< Null until the command first fires.

  const Visit* visit_ = nullptr;
  std::vector<Partner> partners_;
  std::vector<const Update*> updates_;
  std::vector<Step*> chosen_;
  std::vector<Step*> merged_;     ///< `chosen_`, by order.
  std::span<Step* const> steps_;  ///< Those being carried out.
  std::vector<Write> writes_;
  std::string fault_;
  std::uint64_t stamp_ = 0;             ///< Counts the groups of steps that happen at once.
  std::vector<std::uint64_t> written_;  ///< For each variable and then each clock, the last stamp that assigned it.
};

}  // namespace parapet::modelling
