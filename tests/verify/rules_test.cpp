// Whatever system the rules for cells let through is right. A forger is granted every refutation that exists, so that
// only the rules stand in the way, and the backwards engine says what is true.
#include "../queries/asking.h"
#include "auditing.h"
#include "certify/estimates.h"
#include "certify/focus.h"
#include "parapet/certificate.h"
#include "random_model.h"
#include "tampering.h"
#include "verify/task.h"

namespace parapet::auditing {
namespace {

using generator::RandomModel;
using verify::Purpose;

constexpr int kForgeriesPerModel = 40;

/// A question without parameters, with its answer and the proof of that.
struct Solved {
  Solved(const RandomModel& random, std::mt19937_64& dice) {
    const std::vector<std::string> shares{"0", "1", "1/2", "1/3", "3/4"};
    std::string constants = "p=" + shares[dice() % shares.size()];
    constants += ",q=" + shares[dice() % shares.size()];
    for (const char* name : {",a=", ",b="}) constants += name + std::to_string(dice() % 3);
    const Model model = Model::from_text(random.text());
    const Request request = asking::request(random.property("=?"), "", constants);
    const Result result = value(model, request, {.threads = 1}).at(0);
    probability = parse_rational(asking::answer_of<Value>(result).pieces.at(0).value);
    proved = Json::parse(certificate(model, request, {Invocation::Kind::Value}, result));
    task.emplace(verify::read_certificate(proved.dump()).claim, Monitor());
    automaton.emplace(task->problem, std::vector<std::int64_t>(), Monitor());
  }

  std::optional<Rational> probability;  ///< Nothing if it is ill-formed.
  Json proved;
  std::optional<verify::Task> task;
  std::optional<Automaton> automaton;
};

verify::Graph check_generously(const verify::System& system, const verify::Proof& proof, Automaton& automaton) {
  const certify::Focus focus({});
  const verify::Refute refute = [&](const Predicate& absurd) {
    verify::require(focus.where(focus.all_valuations(automaton.clock_count() + 1), absurd).empty(),
                    "it has a solution");
  };
  return check_system(system, proof, automaton, refute, {});
}

/// What the system shows, if it keeps the rules.
std::optional<verify::Graph> shown_by(const verify::System& system, const verify::Proof& proof, Automaton& automaton) {
  try {
    const auto is_plain = [](const Constraint& bound) { return bound.bound.coefficients.empty(); };
    if (!std::ranges::all_of(proof.constraints, is_plain) || (system.tick && !system.tick->coefficients.empty()))
      return std::nullopt;
    verify::Graph graph = check_generously(system, proof, automaton);
    if (Formula::all_of(graph.conditions).is_true()) return graph;
    return std::nullopt;
  } catch (const verify::Rejected&) {
    return std::nullopt;
  }
}

bool is_right(const verify::Graph& graph, const std::optional<Rational>& probability) {
  if (!verify::is_estimate(graph.purpose)) return (graph.purpose == Purpose::WellFormed) == probability.has_value();
  if (!probability) return true;
  const Rational bound = certify::bound_at(graph, {}, {}).value();
  const bool from_above = (graph.purpose == Purpose::Upper) != verify::is_mirrored(graph.automaton->problem());
  return from_above ? *probability <= bound : *probability >= bound;
}

struct Forger {
  /// Tries each system of `certificate` on the question of `victim`.
  std::optional<std::string> attack(const Json& certificate, Solved& victim) {
    verify::Proof proof;
    try {
      proof = verify::read_certificate(certificate.dump()).proof;
    } catch (const InputError&) {
      return std::nullopt;
    }
    for (const verify::System& system : proof.systems) {
      const std::optional<verify::Graph> graph = shown_by(system, proof, *victim.automaton);
      ++(graph ? accepted : rejected);
      if (graph && !is_right(*graph, victim.probability)) {
        return "a wrong system passes at " + victim.proved.at("constants").dump() + ": " +
               certificate.at("proof").dump();
      }
    }
    return std::nullopt;
  }

  std::optional<std::string> operator()(const RandomModel& random) {
    std::mt19937_64 dice(random.seed);
    RandomModel opposite = random;
    opposite.extremum = random.extremum == "Pmax" ? "Pmin" : "Pmax";
    std::array<Solved, 3> questions{Solved(random, dice), Solved(random, dice), Solved(opposite, dice)};
    for (Solved& source : questions) {
      source.proved["proof"]["refutations"] = source.proved["proof"]["trees"] = Json::array();
      for (Json& system : source.proved["proof"]["systems"]) system.erase("refutations");
    }
    for (int i = 0; i < kForgeriesPerModel; ++i) {
      Json forgery = questions[dice() % questions.size()].proved;
      for (std::uint64_t changes = dice() % 3; changes > 0; --changes) tamper_with(forgery["proof"], dice);
      if (auto failure = attack(forgery, questions[dice() % questions.size()])) return failure;
    }
    return std::nullopt;
  }

  std::size_t accepted = 0;
  std::size_t rejected = 0;
};

/// A system that breaks one rule, for a model that starts in s=0 with one command. The goal is s=1.
struct Breach {
  const char* rule;
  const char* extremum;
  const char* invariant;
  const char* command;
  const char* purpose;
  const char* cells;  ///< The constraints 0 to 5 are x<1, x<=1, x>=1, x>1, x<=0, and that the added clock is at most x.
  bool has_tick = false;
};

const std::vector<Breach> kBreaches{
    {"a delay ends in a listed cell", "Pmax", "x<=2", "x>=1 -> (s'=1)", "upper",
     R"({"zone": [0], "cover": {"actions": [null]}})"},
    {"a delay starts in a listed cell", "Pmax", "x<=2", "x>1 -> (s'=1)", "upper",
     R"({"zone": [1], "cover": {"actions": [null]}})"},
    {"a command is never enabled", "Pmax", "x<=2", "x>=1 -> (s'=1)", "upper", R"({"cover": {"actions": [null]}})"},
    {"a command has a listed outcome", "Pmax", "x<=2", "x>=1 -> (s'=1)", "upper",
     R"({"cover": {"actions": [[[-2]]]}})"},
    {"the start is in its cell", "Pmax", "true", "x<1 -> (s'=1)", "upper",
     R"({"zone": [2], "cover": {"actions": [null]}})"},
    {"every delay leaves it", "Pmin", "true", "true -> (s'=1)", "upper", R"({"cover": {"actions": [[[-2]]]}})"},
    {"no branch to a lower level", "Pmin", "x<=2", "x>=1 -> (x'=0)", "upper", R"({"cover": {"actions": [[[0]]]}})"},
    {"no branch to a lower level", "Pmin", "true", "true -> (s'=1)", "upper",
     R"({"cover": {"actions": [[[-2]], [[0]]]}})", true},
    {"a delay raises the level", "Pmin", "x<=2", "x>=2 -> (x'=0)", "upper",
     R"({"zone": [0], "cover": {"later": [1], "actions": [null]}}, {"zone": [2], "cover": {"level": 1, "actions": [[[0]]]}})"},
    {"its move is possible", "Pmax", "x<=0", "x>=1 -> (s'=1)", "lower", R"({"move": {"action": 0, "to": [-1]}})"},
    {"its delay can go on", "Pmax", "x<1", "x>=1 -> (s'=1)", "lower",
     R"({"zone": [0], "rank": 1, "move": {"to": [1]}}, {"zone": [2], "move": {"action": 0, "to": [-1]}})"},
    {"its delay can start", "Pmax", "x<=1", "x>1 -> (s'=1)", "lower",
     R"({"zone": [1], "rank": 1, "move": {"to": [1]}}, {"zone": [3], "move": {"action": 0, "to": [-1]}})"},
    {"its delay ends", "Pmax", "true", "true -> true", "lower", R"({"move": {"to": [-1]}})"},
    {"no lower rank", "Pmax", "true", "true -> true", "lower", R"({"move": {"action": 0, "to": [0]}})"},
    {"no lower rank", "Pmax", "true", "true -> true", "lower", R"({"move": {"to": [-1, 0]}})"},
    {"no lower rank", "Pmax", "true", "true -> true", "lower", R"({"move": {"to": []}})"},
    {"its move is possible", "Pmin", "x<=0", "true -> (x'=0)", "lower",
     R"({"move": {"action": 0, "to": [0], "tick": 1}})"},
    {"not only set to 0", "Pmin", "x<=1", "true -> (x'=1)", "lower",
     R"({"rank": 1, "move": {"to": [1]}}, {"zone": [2], "move": {"action": 0, "to": [1], "tick": 1}})"},
    {"a tick does not set its clock", "Pmin", "x<=1", "true -> true", "lower",
     R"({"rank": 1, "move": {"to": [1]}}, {"zone": [2], "move": {"action": 0, "to": [1], "tick": 1}})"},
    {"where time stops", "Pmax", "x<=1", "x>1 -> (s'=1)", "well-formed", R"({"cover": {"actions": [null]}})"},
    {"as time runs out", "Pmax", "x<1", "x>=1 -> (s'=1)", "well-formed", R"({"cover": {"actions": [null]}})"},
    {"the start is inside the invariant", "Pmax", "x>=1", "true -> (s'=1)", "well-formed",
     R"({"cover": {"actions": [[[-1]]]}})"},
    {"out of its range", "Pmax", "true", "true -> (s'=s+2)", "well-formed", R"({"cover": {"actions": [[[-1]]]}})"},
    {"no lower rank", "Pmin", "x<=0", "true -> true", "well-formed",
     R"({"cover": {"actions": [[[0]]]}, "move": {"action": 0, "to": [0]}})"},
    {"enabled in a timelock", "Pmax", "x<=0", "true -> true", "ill-formed",
     R"({"zone": [4, 5], "cover": {"actions": [[[0]], null]}})", true},
    {"a trap can be left", "Pmin", "x<=0", "true -> (s'=1)", "ill-formed", R"({"cover": {"actions": [[[-1]]]}})"},
    {"every delay leaves it", "Pmax", "true", "x<0 -> true", "ill-formed", R"({"cover": {}})"},
    {"no lower rank", "Pmax", "true", "true -> (s'=1)", "ill-formed", R"({"move": {"action": 0, "to": [-1]}})"},
    {"the faulty command is enabled", "Pmax", "x<=0", "x>=1 -> (s'=s+2)", "ill-formed",
     R"({"blame": {"action": 0, "branch": 0}})"},
    {"a clock is set to a negative value", "Pmax", "true", "true -> (x'=0)", "ill-formed",
     R"({"blame": {"action": 0, "branch": 0}})"},
    {"the start is outside the invariant", "Pmax", "x<=1", "true -> (s'=1)", "ill-formed", ""},
};

TEST_CASE("each rule for cells stops a system that only it can stop") {
  for (const Breach& breach : kBreaches) {
    CAPTURE(breach.invariant, breach.command, breach.cells);
    Json forgery = stored("two_bells");
    forgery["model"] = std::string("pta module m s : [0..1]; x : clock; invariant s=0 => ") + breach.invariant +
                       " endinvariant [] s=0 & " + breach.command + "; endmodule";
    forgery["property"] = std::string(breach.extremum) + ">=0 [ F s=1 ]";
    forgery["proof"]["constraints"] = Json::parse(R"([[1, 0, "<", [1]], [1, 0, "<=", [1]], [0, 1, "<=", [-1]],
                                                      [0, 1, "<", [-1]], [1, 0, "<=", [0]], [2, 1, "<=", [0]]])");
    Json& system = forgery["proof"]["systems"][0];
    system = {{"purpose", breach.purpose}, {"start", 0}, {"cells", Json::parse(std::string("[") + breach.cells + "]")}};
    if (breach.has_tick) system["tick"] = Json::array({1});
    const auto [claim, proof] = verify::read_certificate(forgery.dump());
    Automaton automaton(verify::Task(claim, {}).problem, {}, {});
    CHECK_THROWS_WITH(check_generously(proof.systems[0], proof, automaton), Catch::Contains(breach.rule));
  }
}

TEST_CASE("the rules let no wrong system through, even with all refutations given") {
  Forger forger;
  const auto failure = generator::first_failure(40, std::ref(forger));
  if (failure) FAIL(*failure);
  CHECK(forger.accepted >= 300);
  CHECK(forger.rejected >= 300);
}

}  // namespace
}  // namespace parapet::auditing
