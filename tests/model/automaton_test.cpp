#include "model/automaton.h"

#include <catch2/catch.hpp>
#include <map>
#include <random>

#include "problems.h"

namespace parapet::model_test {
namespace {

using Catch::Contains;
using Texts = std::map<std::string, std::string>;

constexpr LocationId start = LocationId::Initial;

Automaton automaton_of(const std::string& model, const std::string& property = "Pmax=? [ F false ]",
                       const std::vector<std::int64_t>& valuation = {}) {
  return {problem_of(model, property), valuation, {}};
}

Automaton one_command(const std::string& command, const std::vector<std::int64_t>& valuation = {}) {
  return automaton_of("pta const int T; const double p; module m s : [0..3] init 1; x : clock; y : clock;\n[] " +
                          command + "; endmodule",
                      "Pmax=? [ F false ]", valuation);
}

std::size_t explore(Automaton& automaton) {
  for (std::size_t i = 0; i < automaton.location_count(); ++i) automaton.edges(id_at<LocationId>(i));
  return automaton.location_count();
}

/// The weight of each target, with its resets, of an edge of the initial location.
Texts branches_of(Automaton& automaton, std::size_t edge = 0) {
  const Problem& problem = automaton.problem();
  Texts texts;
  for (const Branch& branch : automaton.edges(start)[edge].branches) {
    std::string key = branch.target == LocationId::Undefined ? "undefined" : automaton.describe(branch.target);
    for (const Reset& reset : automaton.resets(branch.resets)) {
      key += " " + problem.program.clocks[index(reset.clock) - 1].name + ":=" + to_string(reset.value, problem);
    }
    REQUIRE(texts.emplace(key, automaton.weight(branch.weight).to_string(problem.real_names())).second);
  }
  return texts;
}

std::string text_of(const Automaton& automaton, ConditionId id) {
  std::string text;
  for (const Conjunction& conjunction : automaton.condition(id)) {
    const char* separator = text.empty() ? "" : " | ";
    for (const Constraint& constraint : conjunction) {
      text += separator + to_string(constraint, automaton.problem());
      separator = " & ";
    }
  }
  return text;
}

std::string guard_text(const std::string& guard) {
  Automaton automaton = one_command(guard + " -> true");
  return automaton.edges(start).empty() ? "no edge" : text_of(automaton, automaton.edges(start)[0].guard);
}

TEST_CASE("partners fire together, with their guards joined and their weights multiplied") {
  Automaton automaton = automaton_of(R"(pta
    module one a : [0..2]; x : clock;
      [go] x>=1 -> 1/3 : (a'=1) & (x'=2) + 2/3 : (a'=2);
      [never] true -> true;
    endmodule
    module two b : bool; y : clock;
      [go] y<4 -> 1/4 : (b'=true) & (y'=0) + 3/4 : true;
      [go] x<1 -> true;
      [never] b -> true;
    endmodule)");
  REQUIRE(automaton.edges(start).size() == 1);
  CHECK(text_of(automaton, automaton.edges(start)[0].guard) == "x>=1 & y<4");
  CHECK(branches_of(automaton) ==
        Texts{{"a=1 & b x:=2 y:=0", "1/12"}, {"a=1 & !b x:=2", "1/4"}, {"a=2 & b y:=0", "1/6"}, {"a=2 & !b", "1/2"}});
  CHECK_THAT(automaton.describe(start, 0), Contains("x>=1") && Contains("model.nm:3:") && Contains("model.nm:7:"));
  CHECK(automaton.weight_count() == 5);
}

TEST_CASE("a dtmc takes its enabled commands with equal probability, and a deadlock loops") {
  const std::string commands =
      " module m s : [0..2]; [] s=0 -> 1/2 : (s'=1) + 1/2 : (s'=2); [] s=0 -> (s'=1); endmodule";
  Automaton chain = automaton_of("dtmc" + commands, "P=? [ \"init\" U \"deadlock\" ]");
  CHECK(branches_of(chain) == Texts{{"s=1", "3/4"}, {"s=2", "1/4"}});
  const auto end = id_at<LocationId>(1);
  CHECK(chain.location(start).running == ConditionId::True);
  CHECK(chain.location(end).goal == ConditionId::True);
  CHECK(chain.known_edges(end).empty());
  CHECK(chain.edges(end)[0].branches[0].target == end);

  Automaton timed = automaton_of("pta" + commands);
  CHECK(timed.edges(start).size() == 2);
  CHECK(timed.edges(end).empty());
}

TEST_CASE("goal, running and exit partition the clocks, and \"init\" needs them at zero") {
  const std::string model = "pta module m s : [0..1]; x : clock; invariant s=0 => x<=s+7 endinvariant endmodule";
  const Automaton automaton = automaton_of(model, "Pmax=? [ x<2 U x>=5 ]");
  CHECK(text_of(automaton, automaton.location(start).invariant) == "x<=7");
  CHECK(text_of(automaton, automaton.location(start).goal) == "x>=5");
  CHECK(text_of(automaton, automaton.location(start).running) == "x<2");
  CHECK(text_of(automaton, automaton.location(start).exit) == "x>=2 & x<5");
  const Automaton initial = automaton_of(model, "Pmax=? [ G \"init\" ]");
  CHECK(text_of(initial, initial.location(start).goal) == "x>0");
}

TEST_CASE("clock constraints are normalised and simplified") {
  CHECK(guard_text("3*s>x") == "x<3");
  CHECK(guard_text("x<=y") == "x-y<=0");
  CHECK(guard_text("x-2>y+T*(s+1)") == "y-x<-2*T-2");
  CHECK(guard_text("x=T") == "x>=T & x<=T");
  CHECK(guard_text("x<=5 & x<3 & x<=3 & y>=0") == "x<3");
  CHECK(guard_text("x<=2 | (x<=1 & y>4) | x<0") == "x<=2");
  CHECK(guard_text("x>=2 & !(x>=2)") == "no edge");
  CHECK(guard_text("x>T+1 & x<=T") == "no edge");
  CHECK(guard_text("s=1 | x<=1/(s-1)").empty());
}

TEST_CASE("a guard with no exact meaning is refused") {
  CHECK_THROWS_WITH(guard_text("x<=1/(s+100)"), Contains("whole"));
  CHECK_THROWS_WITH(guard_text("x<=pow(2,47+s)"), Contains("2^48"));
  CHECK_THROWS_WITH(guard_text("1/(s-1)>0"), Contains("undefined") && Contains("s=1"));
  CHECK_THROWS_WITH(guard_text("x<=1/(s-1)"), Contains("undefined"));
  CHECK_THROWS_AS(guard_text("x+y<=3"), InputError);
}

TEST_CASE("a guard that is a union of too many zones is undecided") {
  std::string clocks;
  std::string guard = "true";
  for (int i = 0; i < 13; ++i) {
    clocks += "c" + std::to_string(i) + " : clock; ";
    guard += " & c" + std::to_string(i) + "!=1";
  }
  Automaton automaton = automaton_of("pta module m " + clocks + "[] " + guard + " -> true; endmodule");
  CHECK_THROWS_AS(automaton.edges(start), Undecided);
}

/// Random expressions over a variable `s`, two clocks and a parameter, or with `x`, `y` and `T` as plain constants.
class RandomGuards {
 public:
  explicit RandomGuards(unsigned seed) : random_(seed) {}

  std::string condition(int depth) {
    if (depth == 0) {
      return "(" + pick({"x", "y", "x-y", "y-x", "1-x"}) + pick({"<", "<=", "=", "!=", ">=", ">"}) +
             pick({"0", "1", "2", "s", "T", "T+1", "2-T", "s*T"}) + ")";
    }
    const std::string a = condition(depth - 1);
    const std::string b = random_() % 6 == 0 ? pick({"(s=1)", "(s>1)"}) : condition(depth - 1);
    if (random_() % 8 == 0) return "(" + a + " ? " + b + " : " + condition(0) + ")";
    return "(" + pick({"", "", "!"}) + "(" + a + pick({"&", "&", "|", "|", "=>", "<=>", "!="}) + b + "))";
  }

 private:
  std::string pick(const std::vector<std::string>& options) { return options[random_() % options.size()]; }
  std::mt19937 random_;
};

bool contains_point(const Condition& condition, const std::vector<Rational>& clocks, long parameter) {
  return std::ranges::any_of(condition, [&](const Conjunction& conjunction) {
    return std::ranges::all_of(conjunction, [&](const Constraint& part) {
      const long bound =
          part.bound.constant + (part.bound.coefficients.empty() ? 0 : part.bound.coefficients[0] * parameter);
      const Rational difference = clocks[index(part.left)] - clocks[index(part.right)];
      return part.strictness == Strictness::Weak ? difference <= bound : difference < bound;
    });
  });
}

TEST_CASE("the normal form of a random guard holds just where its text evaluates to true") {
  RandomGuards guards(7);
  const std::vector<OpenConstant> leaves{{"x", Type::Real}, {"y", Type::Real}, {"T", Type::Int}, {"s", Type::Int}};
  for (int round = 0; round < 150; ++round) {
    const std::string guard = guards.condition(1 + round % 3);
    const Expression plain = parse_expression(guard, leaves);
    Automaton automaton = one_command(guard + " -> true");
    const auto edges = automaton.edges(start);
    const Condition& condition = automaton.condition(edges.empty() ? ConditionId::False : edges[0].guard);
    CAPTURE(guard);
    for (int i = 0; i < 7 * 7 * 3; ++i) {
      const Point point{fraction(i % 7, 2), fraction(i / 7 % 7, 2), i / 49, 1};
      const bool expected = *evaluate(plain, {.parameters = point.data()}) != 0;
      REQUIRE(contains_point(condition, {0, point[0], point[1]}, i / 49) == expected);
    }
  }
}

TEST_CASE("a command is enabled, and assigns, as exact evaluation says") {
  const auto problem = problem_of(R"(mdp
    module m
      a : [-6..6] init -6; b : [0..8]; f : bool; wide : int init -5; one : [4..4];
      [] a<6 -> (a'=a+1);
      [] 8>b & !f -> (b'=b+1);
      [] a>=-2 & a<=3 & b!=2 -> (f'=!f) & (wide'=a*1000000000000*b);
      [] f & a/4<0.3 & one=4 -> (b'=mod(a*b-7,9));
      [] (f => a=b) & (a>0 <=> b>0) -> (a'=max(-6,min(a-b,floor(a/2),3)));
      [] b>0 & mod(a,b)=1 | f=(a=2) -> (b'=f ? pow(2,mod(b,4)) : -(a-6)>8 ? 0 : 6-a);
      [] a*4000000000000000000*b>4000000000000000000*7 -> (wide'=a*4000000000000000000-(a-1)*4000000000000000000);
    endmodule)",
                                  "Pmax=? [ F false ]");
  Automaton automaton(problem, {}, {});
  REQUIRE(explore(automaton) > 1000);
  for (std::size_t i = 0; i < automaton.location_count(); ++i) {
    const std::vector<std::int64_t> values = automaton.values(id_at<LocationId>(i));
    std::vector<std::vector<std::int64_t>> expected;
    for (const Command& command : problem->program.modules[0].commands) {
      if (*evaluate(command.guard, {values.data()}) == 0) continue;
      expected.push_back(values);
      for (const Assignment& assignment : command.updates[0].assignments) {
        expected.back()[assignment.index] = *to_int64(*evaluate(assignment.value, {values.data()}));
      }
    }
    if (expected.empty()) expected.push_back(values);
    std::vector<std::vector<std::int64_t>> found;
    for (const Edge& edge : automaton.edges(id_at<LocationId>(i)))
      found.push_back(automaton.values(edge.branches[0].target));
    REQUIRE(found == expected);
  }
}

TEST_CASE("weights that are no distribution make an edge invalid, and say why") {
  const auto fault = [](const std::string& updates, const Rational& p) -> std::string {
    Automaton automaton = one_command("true -> " + updates);
    const Edge edge = automaton.edges(start)[0];
    REQUIRE_FALSE(edge.branches.empty());
    return automaton.validity(edge.validity).holds_at(Point{p}) ? "valid" : automaton.describe_invalid(start, 0, {p});
  };
  CHECK(fault("1/3 : (s'=0) + 1/3 : (s'=2)", 0) == "the weights sum to 2/3");
  CHECK(fault("p : (s'=0) + p : (s'=2)", fraction(1, 2)) == "valid");
  CHECK(fault("p : (s'=0) + p : (s'=2)", 1) == "the weights sum to 2");
  CHECK(fault("p/p : (s'=0)", 1) == "valid");
  CHECK_THAT(fault("p/p : (s'=0)", 0), Contains("undefined"));
  CHECK_THAT(fault("1/(s-1) : (s'=0)", 0), Contains("undefined"));
  CHECK_THAT(fault("2*p : (s'=0) + 1-2*p : (s'=0)", 1), Contains("negative"));
  CHECK(fault("(s=1 ? 1 : 1/p) : (s'=0)", 0) == "valid");
}

TEST_CASE("a branch that leaves a range has no target, unless its weight is zero") {
  Automaton automaton = one_command("true -> 1/2 : (s'=s+3) + 1/2 : (x'=T+s) + s-1 : (s'=s+9)");
  CHECK(branches_of(automaton) == Texts{{"undefined", "1/2"}, {"s=1 x:=T+1", "1/2"}});
  CHECK(automaton.describe_undefined(start, 0, 1) == "s becomes 4, outside 0..3");
  Automaton negative = one_command("true -> (x'=T-2)", {1});
  CHECK(branches_of(negative) == Texts{{"undefined", "1"}});
}

TEST_CASE("structural parameters are put into ranges, the deadline and the threshold") {
  const std::string model =
      "pta const int N; const int T; const double p; module m s : [0..N] init 2; [] s<N -> (s'=s+1); endmodule";
  const std::string property = "P>1/(N*p) [ F<=N*T+1 s=0 ]";
  Automaton automaton = automaton_of(model, property, {6, 0});
  CHECK(explore(automaton) == 5);
  CHECK(automaton.deadline() == Term{1, {0, 6}});
  CHECK(automaton.threshold()->relation == Relation::Greater);
  CHECK(automaton.threshold()->bound.at({fraction(1, 2)}) == fraction(1, 3));
  CHECK_FALSE(automaton.threshold()->defined.holds_at(Point{0}));
  CHECK(automaton_of(model, property, {1, 0}).bad_start() == "s starts as 2, outside 0..1");
}

TEST_CASE("an unbounded variable never wraps around") {
  Automaton automaton = automaton_of("mdp module m n : int init 1; [] true -> (n'=2*n); endmodule");
  CHECK_THROWS_AS(explore(automaton), Undecided);
  CHECK(automaton.location_count() == 63);
}

TEST_CASE("exploration stops when it is cancelled") {
  Automaton automaton(problem_of("mdp module m n : int; [] true -> (n'=n+1); endmodule", "Pmax=? [ F n<0 ]"), {},
                      Monitor({.cancelled = [] { return true; }}));
  CHECK_THROWS_AS(explore(automaton), Undecided);
}

TEST_CASE("assignments see those of lower order, and a draw is uniform") {
  Question question = question_of(R"(mdp global a : [0..9] init 1; global b : [0..9]; global c : [0..9];
    module m [go] true -> (c'=a) & (b'=a); endmodule
    module n [go] true -> (a'=1); endmodule)",
                                  "Pmax=? [ F false ]");
  question.program.modules[0].commands[0].updates[0].assignments[0].order = 1;
  question.program.modules[1].commands[0].updates[0].assignments[0].uniform_upper = literal(Type::Int, 3);
  Automaton automaton(make_problem(question, {}), {}, {});
  CHECK(branches_of(automaton) ==
        Texts{{"a=1 & b=1 & c=1", "1/3"}, {"a=2 & b=1 & c=2", "1/3"}, {"a=3 & b=1 & c=3", "1/3"}});
}

TEST_CASE("two partners cannot assign one variable at once") {
  const auto fire = [] {
    automaton_of(R"(mdp global owner : [0..2];
      module m [go] true -> (owner'=1); endmodule
      module n [go] true -> (owner'=2); endmodule)")
        .edges(start);
  };
  CHECK_THROWS_WITH(fire(), Contains("owner"));
}

}  // namespace
}  // namespace parapet::model_test
