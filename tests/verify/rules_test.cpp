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

/// What the system shows, if it keeps the rules.
std::optional<verify::Graph> shown_by(const verify::System& system, const verify::Proof& proof, Automaton& automaton) {
  const certify::Focus focus({});
  const verify::Refute refute = [&](const verify::Predicate& absurd) {
    verify::require(focus.where(focus.all_valuations(automaton.clock_count() + 1), absurd).empty(),
                    "it has a solution");
  };
  try {
    const auto is_plain = [](const Constraint& bound) { return bound.bound.coefficients.empty(); };
    if (!std::ranges::all_of(proof.constraints, is_plain) || (system.tick && !system.tick->coefficients.empty()))
      return std::nullopt;
    verify::Graph graph = check_system(system, proof, automaton, refute, {});
    if (Formula::all_of(graph.conditions).is_true()) return graph;
    return std::nullopt;
  } catch (const verify::Rejected&) {
    return std::nullopt;
  }
}

bool is_right(const verify::Graph& graph, const std::optional<Rational>& probability) {
  if (!verify::is_estimate(graph.purpose)) return (graph.purpose == Purpose::WellFormed) == probability.has_value();
  if (!probability) return true;
  const Rational bound = certify::bound_at(graph, {}, {});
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

TEST_CASE("the rules let no wrong system through, even with all refutations given") {
  Forger forger;
  const auto failure = generator::first_failure(40, std::ref(forger));
  if (failure) FAIL(*failure);
  CHECK(forger.accepted >= 300);
  CHECK(forger.rejected >= 300);
}

}  // namespace
}  // namespace parapet::auditing
