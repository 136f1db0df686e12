// The real Z3 and cvc5.
#include <catch2/catch.hpp>
#include <csignal>
#include <future>

#include "../arith/samples.h"
#include "sentences.h"
#include "solvers/cvc5_build.h"
#include "support/error.h"
#include "support/subprocess.h"

using namespace parapet;
using namespace parapet::sentences;

TEST_CASE("every solver decides a threshold with slack") {
  const auto solver = make_solver(GENERATE(Backend::Z3, Backend::Cvc5, Backend::Both));
  CHECK(solver->solve(product_above(fraction(1, 3)), 2, {}).status == Status::Unsatisfiable);
  const Solution solution = solver->solve(product_above(fraction(1, 5)), 2, {});
  REQUIRE(solution.status == Status::Satisfiable);
  CHECK(Formula::all_of(product_above(fraction(1, 5)).assertions).holds_at(solution.model));
  CHECK(solver->solve(product_above(0), 1, {}).model.size() == 1);
  CHECK(solver->solve({{"unused"}, {}}, 1, {}).model.size() == 1);
  CHECK(solver->solve({{}, {Formula::constant(false)}}, 0, {}).status == Status::Unsatisfiable);
}

TEST_CASE("a race gives a model, or the proof that there is none") {
  const auto solver = make_solver(Backend::Auto);
  CHECK(solver->race(product_above(fraction(1, 4)), 0, {}).status == Status::Unsatisfiable);
  const Solution solution = solver->race(irrational(), 2, {});
  REQUIRE(solution.status == Status::Satisfiable);
  CHECK(Formula::all_of(irrational().assertions).holds_at(solution.model));
  CHECK(solver->race(pigeons(), 0, Monitor({.seconds = 0.3})).reason == "the time limit was reached");
}

TEST_CASE("the makers' cvc5 decides a threshold without slack, and finds an irrational model") {
  if (!solvers::find_cvc5({}).has_libpoly) {
    WARN("no cvc5 with libpoly is at hand; scripts/test installs one");
    return;
  }
  const auto solver = make_solver(Backend::Cvc5);
  CHECK(solver->solve({{"p"}, {Formula::atom(4 * p * (1 - p) - 1, Relation::Greater)}}, 0, {}).status ==
        Status::Unsatisfiable);
  const Solution solution = solver->solve(irrational(), 2, {});
  REQUIRE(solution.status == Status::Satisfiable);
  CHECK(Formula::all_of(irrational().assertions).holds_at(solution.model));
}

TEST_CASE("at a fixed point, solvers agree with evaluation") {
  const auto solver = make_solver(GENERATE(Backend::Z3, Backend::Cvc5));
  samples::Sampler sample(1);
  for (int round = 0; round < 18; ++round) {
    const Point point = sample.point();
    Box box;
    for (const Rational& coordinate : point) box.push_back({coordinate, coordinate});
    const Polynomial polynomial = sample.polynomial() + p * q;
    const Formula claim =
        Formula::atom(polynomial - polynomial.at(point) + (round / 6 - 1), static_cast<Relation>(round % 6)) |
        Formula::atom(q - 100, Relation::Greater);
    const Solution solution = solver->solve({samples::kNames, {inside(box), claim}}, point.size(), {});
    CHECK(solution.status == (claim.holds_at(point) ? Status::Satisfiable : Status::Unsatisfiable));
    if (solution.status == Status::Satisfiable) CHECK(rational_point(solution.model) == point);
  }
}

TEST_CASE("Z3 decides a bound that is touched, and finds irrational witnesses") {
  const auto solver = make_solver(Backend::Z3);
  CHECK(solver->solve({{"p"}, {Formula::atom(4 * p * (1 - p) - 1, Relation::Greater)}}, 1, {}).status ==
        Status::Unsatisfiable);
  const Solution solution = solver->solve(irrational(), 2, {});
  REQUIRE(solution.status == Status::Satisfiable);
  CHECK(compare(solution.model[0], Algebraic::root_of(2 * p * p - 1, {0, 1}).value()) == 0);
  CHECK(solution.model[1].rational() == fraction(-1, 3));
}

TEST_CASE("Z3's witness is the right one of two roots that nearly coincide") {
  const Relation side = GENERATE(Relation::Less, Relation::Greater);
  const Formula root = Formula::atom(p.pow(12) - 2 * (100 * p - 1).pow(2), Relation::Equal) & inside({{0, 1}}) &
                       Formula::atom(100 * p - 1, side);
  const Solution solution = make_solver(Backend::Z3)->solve({{"p"}, {root}}, 1, {});
  REQUIRE(solution.status == Status::Satisfiable);
  CHECK(root.holds_at(solution.model));
}

TEST_CASE("a time limit stops every solver") {
  const auto solver = make_solver(GENERATE(Backend::Z3, Backend::Cvc5, Backend::Both));
  const Solution solution = solver->solve(pigeons(), 0, Monitor({.seconds = 0.3}));
  CHECK(solution.status == Status::Unknown);
  CHECK(solution.reason == "the time limit was reached");
}

TEST_CASE("a slice of work stops every solver") {
  const auto solver = make_solver(GENERATE(Backend::Z3, Backend::Cvc5, Backend::Both));
  const Monitor slice = Monitor().slice(300 * kTicksOfAMillisecond);
  CHECK(solver->solve(pigeons(), 0, slice).status == Status::Unknown);
  CHECK_THROWS_AS(slice.check(), Paused);
}

TEST_CASE("a question costs the same ticks each time") {
  const auto solver = make_solver(GENERATE(Backend::Z3, Backend::Cvc5));
  const Monitor first;
  const Monitor second;
  for (const Monitor& monitor : {first, second})
    CHECK(solver->solve(product_above(fraction(1, 3)), 0, monitor).status == Status::Unsatisfiable);
  CHECK(first.spent() > 0);
  CHECK(first.spent() == second.spent());
}

TEST_CASE("Z3 can be cancelled, and leaves the handler of Ctrl-C alone") {
  const auto handler = [] {
    struct sigaction current {};
    sigaction(SIGINT, nullptr, &current);
    return current.sa_handler;
  };
  const auto before = handler();
  int polls = 0;
  bool replaced = false;
  const Monitor monitor({.cancelled = [&] {
    if (handler() != before) replaced = true;
    return ++polls > 30;
  }});
  CHECK(make_solver(Backend::Z3)->solve(pigeons(), 0, monitor).reason == "interrupted");
  CHECK(!replaced);
}

TEST_CASE("threads share a solver") {
  const auto solver = make_solver(GENERATE(Backend::Z3, Backend::Cvc5));
  std::vector<std::future<Solution>> answers;
  for (const int bound : {0, 1, 0, 1}) {
    answers.push_back(
        std::async(std::launch::async, [&solver, bound] { return solver->solve(product_above(bound), 2, {}); }));
  }
  for (std::size_t i = 0; i < answers.size(); ++i) {
    CHECK(answers[i].get().status == (i % 2 == 0 ? Status::Satisfiable : Status::Unsatisfiable));
  }
}

TEST_CASE("the z3 and cvc5 programs read an export, whatever its names and comment") {
  const auto command = GENERATE(std::vector<std::string>{"z3", "-in"},
                                std::vector<std::string>{"cvc5", "--lang=smt2", "--strict-parsing"});
  for (const auto& [bound, answer] : {std::pair{fraction(1, 3), "unsat\n"}, std::pair{fraction(-1, 5), "sat\n"}}) {
    Sentence sentence = product_above(bound);
    sentence.names = {"and", "and", "", "7", "a|b\\", "x) (exit", "größe", "let", "_"};
    sentence.assertions.push_back(Formula::atom(p - 7, Relation::Unequal) | Formula::atom(q, Relation::Less));
    const std::string script = to_smtlib(sentence, "größe \"|\n(assert false)\r(exit)");
    CHECK(run_program(command, script, {}).output == answer);
  }
}
