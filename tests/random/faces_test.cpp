// Systems and bounds for a closed box, against the model at a point of each of its faces.
#include <catch2/catch.hpp>
#include <regex>

#include "abstraction/box_bounds.h"
#include "pmdp/expansion.h"
#include "pmdp/lifted_rewards.h"
#include "pmdp/solve.h"
#include "random_model.h"

namespace parapet::merged_faces {
namespace {

using Tally = std::map<std::string, int>;
using Complaint = std::optional<std::string>;

std::string replaced(const std::string& text, const char* pattern, const std::string& replacement) {
  return std::regex_replace(text, std::regex(pattern), replacement);
}

/// The model with a third probability parameter, and with rewards of which one can vanish.
std::string with_three_parameters(const generator::RandomModel& random) {
  const std::string text = replaced(replaced(random.text(), "(1/4|2/3) :", "r :"), "3/4 :", "1-r :");
  return replaced(text, "module walker", "const double r;\n$&") +
         "rewards at=0 : 3; at=1 : q; [] at=2 : 1/2; [] at=1 & n=0 : r; endrewards\n";
}

/// The same without its clocks, as an mdp.
generator::RandomModel without_clocks(generator::RandomModel random) {
  const auto has_clock = [](const std::string& text) { return std::regex_search(text, std::regex("\\b[xywv]\\b")); };
  random.invariants.clear();
  random.partner.clear();
  for (generator::Command& command : random.commands) {
    std::erase_if(command.guard, has_clock);
    for (generator::Branch& branch : command.branches) std::erase_if(branch.updates, has_clock);
  }
  if (has_clock(random.path)) random.path = "F at=4";
  return random;
}

class ClosedBox {
 public:
  ClosedBox(const std::string& model, const std::string& property, const std::string& constants, Tally& tally)
      : automata_(problem_of(model, property, constants), {}),
        whole_{Box(automata_.problem().reals.size(), {0, 1})},
        tally_(tally) {}

  Complaint examine() {
    Abstraction abstraction(automata_, {IntegerSet::only({}), whole_}, {.faces = Faces::Merged});
    std::vector<Part> parts;
    while (std::optional<Part> part = abstraction.next(decider_)) parts.push_back(std::move(*part));
    if (parts.size() == 1 && std::holds_alternative<System>(parts.front().content)) ++tally_["one system for all"];
    if (parts.size() > 1) ++tally_["split"];
    for (const Point& point : point_of_each_face()) {
      const auto holds_point = [&](const Part& part) { return part.face.contains(point); };
      const Complaint complaint = std::ranges::count_if(parts, holds_point) == 1
                                      ? examine_at(point, *std::ranges::find_if(parts, holds_point))
                                      : "the parts are no partition";
      if (!complaint) continue;
      std::string place = " at";
      for (const Rational& coordinate : point) place += " " + to_string(coordinate);
      return *complaint + place;
    }
    return std::nullopt;
  }

 private:
  static std::shared_ptr<const Problem> problem_of(const std::string& model, const std::string& property,
                                                   const std::string& constants) {
    const Document document = Document::read({"model.nm", model}, std::nullopt, {});
    return make_problem(document.ask(document.choose({property}).at(0), parse_constants(constants).at(0), "", {}), {});
  }

  std::vector<Point> point_of_each_face() const {
    std::vector<Point> points{{}};
    for (long i = 0; i < static_cast<long>(whole_.dimension()); ++i) {
      for (const Point& start : std::exchange(points, {})) {
        for (const Rational& coordinate : {Rational(0), fraction(2, 5 + 2 * i), Rational(1)})
          points.emplace_back(start).push_back(coordinate);
      }
    }
    return points;
  }

  Complaint examine_at(const Point& point, const Part& part) {
    const auto truth = bounds_at(automata_, {}, point, {}, {});
    if (std::holds_alternative<Fault>(truth) != std::holds_alternative<Fault>(part.content)) return "a fault differs";
    if (std::holds_alternative<Infinite>(truth) != std::holds_alternative<Infinite>(part.content))
      return "an infinite value differs";
    ++tally_[std::holds_alternative<Fault>(truth)      ? "fault"
             : std::holds_alternative<Infinite>(truth) ? "inf"
                                                       : "value"];
    if (!std::holds_alternative<Interval>(truth)) return std::nullopt;
    const Rational& value = std::get<Interval>(truth).lower;
    if (const auto* numbers = std::get_if<Numbers>(&part.content))
      return numbers->front().lower == value ? Complaint() : "a number differs";
    const auto& system = std::get<System>(part.content);
    const Rational root = system.value_of(value);
    if (root_values(system.pmdp, point, {}).front() != root) return "the value of the system differs";

    Box near;
    for (const Rational& x : point)
      near.push_back({std::max<Rational>(0, x - fraction(1, 9)), std::min<Rational>(1, x + fraction(1, 9))});
    for (const Box& box : {whole_.box, near}) {
      for (const Side side : {Side::Lower, Side::Upper}) {
        if (!encloses(lifted(system.pmdp, box, side), side, root)) return "a lifted bound is wrong";
        const mdp::FloatPmdp in_floats(system.pmdp);
        if (!encloses(mdp::Expansion(in_floats, box, decider_.monitor()).bound(side), side, root))
          return "an expansion is wrong";
        if (!automata_.problem().is_probability()) continue;
        BoxBounds engine(automata_, part.face, EngineKind::Auto, Faces::Merged);
        if (box == near && !encloses(engine.bound({}, box, side, decider_), side, value))
          return "an engine's bound is wrong";
      }
    }
    return std::nullopt;
  }

  static std::optional<Rational> lifted(const Pmdp& pmdp, const Box& box, Side side) {
    return pmdp.measure() == Measure::Probability ? Lifter(pmdp).bound(box, side, {})
                                                  : RewardLifter(pmdp).bound(box, side, {});
  }

  bool encloses(const std::optional<Rational>& bound, Side side, const Rational& value) {
    if (bound) ++tally_["bound"];
    return !bound || (side == Side::Upper ? *bound >= value : *bound <= value);
  }

  Automata automata_;
  RealSet whole_;
  Decider decider_{make_solver(Backend::Z3), {}};
  Tally& tally_;
};

/// `text_of` and `property_of` make the question of a random model.
template <class Text, class Property>
void examine_closed_boxes(std::uint64_t count, const Text& text_of, const Property& property_of, const Tally& least) {
  Tally tally;
  const auto failure = generator::first_failure(count, [&](const generator::RandomModel& random) -> Complaint {
    const std::string constants = "a=" + std::to_string(random.seed % 3) + ",b=" + std::to_string(random.seed / 3 % 4);
    const Complaint complaint = ClosedBox(text_of(random), property_of(random), constants, tally).examine();
    return complaint ? *complaint + " for " + property_of(random) + ", " + constants + "\n" + text_of(random)
                     : complaint;
  });
  if (failure) FAIL(*failure);
  for (const auto& [kind, number] : least) {
    INFO(kind);
    CHECK(tally[kind] >= number);
  }
}

std::string as_mdp(const generator::RandomModel& random) {
  return replaced(replaced(with_three_parameters(without_clocks(random)), "^pta", "mdp"),
                  "  . : clock;\n|  invariant.*\n", "");
}

std::string expected_reward(const generator::RandomModel& random) {
  const std::array paths{" [ F at>=2 ]", " [ F at>=4 ]", " [ F at=4 ]", " [ C<=3 ]"};
  return (random.extremum == "Pmax" ? "Rmin=?" : "Rmax=?") + std::string(paths[random.seed % paths.size()]);
}

TEST_CASE("a closed box of a pta has the probability of each of its faces") {
  examine_closed_boxes(60, with_three_parameters, [](const auto& random) { return random.property("=?"); },
                       {{"one system for all", 3}, {"split", 10}, {"fault", 30}, {"bound", 1000}});
}

TEST_CASE("a closed box of an mdp has the probability of each of its faces") {
  examine_closed_boxes(60, as_mdp, [](const auto& random) { return without_clocks(random).property("=?"); },
                       {{"one system for all", 3}, {"split", 10}, {"bound", 1000}});
}

TEST_CASE("a closed box has the expected reward of each of its faces") {
  const Tally least{{"split", 10}, {"inf", 30}, {"bound", 500}};
  examine_closed_boxes(40, with_three_parameters, expected_reward, least);
  examine_closed_boxes(40, as_mdp, expected_reward, least);
}

}  // namespace
}  // namespace parapet::merged_faces
