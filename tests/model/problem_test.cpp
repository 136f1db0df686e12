#include <catch2/catch.hpp>

#include "problems.h"

namespace parapet::model_test {
namespace {

using Catch::Contains;
using Kind = IntegerParameter::Kind;

std::string timer(const std::string& guard, const std::string& updates = "(s'=1)") {
  return "pta const int A; const int B; const bool on; const double p; const double q;\n"
         "module m s : [0..3]; v : [-1..1]; x : clock; y : clock;\n[] " +
         guard + " -> " + updates + ";\nendmodule";
}

const std::string reach = "Pmax=? [ F s=1 ]";

IntegerParameter first_integer(const std::string& model, const std::string& property = reach,
                               const std::string& region = "") {
  return problem_of(model, property, region)->integers.at(0);
}

std::shared_ptr<const Problem> with_region(const std::string& region) {
  return problem_of(timer("true"), reach, region);
}

TEST_CASE("the kind of a parameter follows the way in which it relaxes a guard") {
  const auto [guard, kind] = GENERATE(table<std::string, Kind>({
      {"x<=A", Kind::Upper},
      {"A<x", Kind::Lower},
      {"x-y>=2*A+1", Kind::Lower},
      {"x+A<=9", Kind::Lower},
      {"x<=9-A", Kind::Lower},
      {"x<=-(-A)", Kind::Upper},
      {"x=A", Kind::Clock},
      {"x!=A", Kind::Clock},
      {"x<=A & y>=A", Kind::Clock},
      {"!(x<=A)", Kind::Lower},
      {"x<=A => s=0", Kind::Lower},
      {"s=0 => x<=A", Kind::Upper},
      {"(x<=A) <=> s=0", Kind::Clock},
      {"(x<=A) = (s=0)", Kind::Clock},
      {"(x<=A ? s=0 : s=1)", Kind::Clock},
      {"(s=0 ? x<=A : y<A)", Kind::Upper},
      {"x<=(s=0 ? A : 2*A)", Kind::Upper},
      {"x<=s*A", Kind::Upper},
      {"x<=(s-3)*A", Kind::Lower},
      {"x<=pow(2,s)*A", Kind::Upper},
      {"x<=v*A", Kind::Clock},
      {"x<=4*A/2", Kind::Upper},
      {"x<=4*A/(-2)", Kind::Lower},
      {"x<=A/2", Kind::Upper},
      {"x>=0.5*A", Kind::Lower},
      {"x<=floor(A/2)", Kind::Clock},
  }));
  CAPTURE(guard);
  CHECK(first_integer(timer(guard)).kind == kind);
}

TEST_CASE("an int that is not linear in clock constraints alone is structural") {
  const std::string guard = GENERATE("s<A", "x<=A & A>2", "x<=min(A,3)", "x<=mod(A,3)", "x<=A*A", "x<=A*B",
                                     "x<=floor(ceil(A/3)/2)", "x<=(A>1 ? 1 : 2)", "(s=0 ? x : 3)<=A", "x-x<=A");
  CAPTURE(guard);
  CHECK(first_integer(timer(guard)).kind == Kind::Structural);
}

TEST_CASE("an int in a weight, a threshold or a step bound is structural") {
  CHECK(first_integer(timer("x<=A", "1/A : (s'=1) + 1-1/A : true")).kind == Kind::Structural);
  CHECK(first_integer(timer("x<=A"), "P<=1/A [ F s=1 ]").kind == Kind::Structural);
  CHECK(first_integer("mdp const int A; module m s : bool; [] true -> true; endmodule", "Pmax=? [ F<=A s ]").kind ==
        Kind::Structural);
}

TEST_CASE("a structural factor leaves a clock parameter, whose kind its range settles") {
  const std::string model = timer("s<B & x<=(B-2)*A");
  CHECK(first_integer(model, reach, "2<=B<=5").kind == Kind::Upper);
  CHECK(first_integer(model, reach, "B<=2").kind == Kind::Lower);
  CHECK(first_integer(model, reach, "B<=5").kind == Kind::Clock);
}

TEST_CASE("a parameter that a clock is set to is no bound, and is enumerated if the clock may become negative") {
  const IntegerParameter assigned = first_integer(timer("x<=A", "(y'=A)"));
  CHECK(assigned.kind == Kind::Clock);
  CHECK(assigned.effects.assigned);
  CHECK(first_integer(timer("true", "(y'=A-2)"), reach, "A>=2").kind == Kind::Clock);
  CHECK(first_integer(timer("true", "(y'=A-2)"), reach, "A>=1").kind == Kind::Structural);
}

TEST_CASE("effects are those on the query after G has become F") {
  const auto problem = problem_of(timer("x<=A"), "Pmax=? [ G<B y<=A ]");
  CHECK(problem->query.complemented);
  CHECK(problem->query.extremum == Extremum::Min);
  CHECK(problem->query.deadline_strictness == Strictness::Strict);
  CHECK(problem->integers[0].effects.model == Relaxing::Growth);
  CHECK(problem->integers[0].effects.query == Relaxing::Fall);
  CHECK_FALSE(problem->integers[0].effects.only_in_deadline);
  CHECK(problem->integers[1].effects.query == Relaxing::Growth);
  CHECK(problem->integers[1].effects.only_in_deadline);
}

TEST_CASE("a bound on one int alone replaces its default of 0") {
  const auto least = [](const std::string& region) {
    const auto problem = problem_of(timer("true"), reach, region);
    std::int64_t value = -20;
    while (!problem->integer_region.holds_at(Point(problem->integers.size(), value))) ++value;
    return value;
  };
  CHECK(least("-3<=A<=3") == -3);
  CHECK(least("2*A+9>0") == -4);
  CHECK(least("A=-7 | A=2") == -7);
  CHECK(least("!(A<-2), A>=-5") == -2);
  CHECK(least("A*A*A>=-8, A<=3") == -2);
  CHECK(least("A>-1") == 0);
  CHECK(least("A<=3, A!=-1") == 0);
  CHECK(least("A+B>=-3") == 0);
}

TEST_CASE("an item that is not linear says when it leaves a default in force") {
  const auto notes_on = [](const std::string& region) {
    std::string notes;
    const Monitor monitor = Monitor().noting_to([&](const std::string& note) { notes += note; });
    make_problem(question_of(timer("true"), reach, region), monitor);
    return notes;
  };
  CHECK_THAT(notes_on("2*p*p<=1"), Contains("leaves p at least 0"));
  CHECK_THAT(notes_on("floor(A/2)>=-2, A<=5"), Contains("leaves A at least 0"));
  CHECK(notes_on("2*p*p<=1, p>=0, mod(A,2)=1, A<=5").empty());
}

TEST_CASE("a certificate of format 1 keeps the defaults that it was written under") {
  const Question question = question_of(timer("true"), reach, "-3<=A<=3, p/10<=1, q<=10");
  const auto old = make_problem(question, {}, Reading::Format1);
  CHECK(old->real_box == Box{{0, 1}, {0, 10}});
  CHECK_FALSE(old->integer_region.holds_at(Point{-1}));
  CHECK(old->format_1_limits == std::vector<std::string>{"p<=1", "A>=0"});
  CHECK(make_problem(question, {})->format_1_limits == old->format_1_limits);
  CHECK(problem_of(timer("true"), reach, "A>-1, A>=-3, 4*p<=3, -1<=q")->format_1_limits.empty());
}

TEST_CASE("a name that only the property uses is an int where it is compared with one") {
  const auto integers = [](const std::string& property) {
    return problem_of(timer("true"), property, "k<=1")->integer_names();
  };
  CHECK(integers("Pmax=? [ F s=k ]") == std::vector<std::string>{"k"});
  CHECK(integers("Pmax=? [ F 2*k+1>s ]") == std::vector<std::string>{"k"});
  CHECK(integers("Pmax=? [ F mod(s, k)=0 ]") == std::vector<std::string>{"k"});
  CHECK(integers("P>=k [ F s=1 ]").empty());
}

TEST_CASE("a double that only times things is a real clock parameter, and whole in a certificate of format 1") {
  const Question question = question_of(timer("x>=q", "p : (s'=1) + 1-p : true"), reach, "q<=7");
  const auto problem = make_problem(question, {});
  CHECK(problem->real_names() == std::vector<std::string>{"p"});
  CHECK(problem->integers.at(0).type == Type::Real);
  CHECK(problem->denominator == 1);
  const auto stored = make_problem(question, {}, Reading::Format1);
  CHECK(stored->integer_names() == std::vector<std::string>{"q"});
  CHECK(stored->integers[0].type == Type::Int);
}

TEST_CASE("what is outside the semantics is refused") {
  CHECK_THROWS_WITH(problem_of(timer("p>1/2"), reach), Contains("--const"));
  CHECK_THROWS_WITH(problem_of(timer("x<=p", "p : (s'=1) + 1-p : true"), reach), Contains("--const"));
  CHECK_THROWS_WITH(problem_of(timer("true", "min(p,q) : (s'=1) + 1-min(p,q) : true"), reach), Contains("rational"));
  CHECK_THROWS_WITH(problem_of(timer("true", "(p>q ? 1 : 0) : (s'=1)"), reach), Contains("rational"));
  CHECK_THROWS_AS(problem_of(timer("2*x<=3"), reach), InputError);
  CHECK_THROWS_AS(problem_of(timer("true", "(x'=y)"), reach), InputError);
  CHECK_THROWS_WITH(problem_of(timer("true"), "P=? [ F s=1 ]"), Contains("Pmax"));
  CHECK_THROWS_WITH(problem_of(timer("true"), "Pmax=? [ F \"deadlock\" ]"), Contains("not supported"));
}

TEST_CASE("a double lies in the unit interval, except on a side that an item bounds by a number") {
  CHECK(with_region("p+q<=3")->real_box == Box{{0, 1}, {0, 1}});
  CHECK(with_region("1<=p<=10, p<=20, q>=1/4")->real_box == Box{{1, 10}, {fraction(1, 4), 1}});
  CHECK(with_region("-1<=p, 4*q<=3")->real_box == Box{{-1, 1}, {0, fraction(3, 4)}});
  CHECK(with_region("p/10<=1, !(q<-2)")->real_box == Box{{0, 10}, {-2, 1}});
  CHECK(with_region("p=1/2 | p=3, q*q<=100")->real_box == Box{{0, 3}, {-10, 10}});
  CHECK(with_region("2*p*p<=1, q<=1/4 | q>=3/4")->real_box == Box{{0, 1}, {0, 1}});
  CHECK(with_region("p=0.1:0.9")->real_condition.is_true());
  const auto open = with_region("0<p<1/2");
  CHECK(open->real_box == Box{{0, fraction(1, 2)}});
  CHECK_FALSE(open->real_condition.holds_at(Point{0}));
  CHECK_FALSE(open->real_condition.holds_at(Point{fraction(1, 2)}));
  CHECK(open->real_condition.holds_at(Point{fraction(1, 4)}));
}

bool items_hold(const Question& question, const Point& point) {
  return std::ranges::all_of(question.region, [&](const Expression& item) {
    return evaluate(item, {.parameters = point.data()}).value_or(0) != 0;
  });
}

TEST_CASE("the real part of a region has the points at which its items evaluate to true") {
  const std::string region =
      GENERATE("min(p,q,1/2)>=1/4", "max(p,1-p)<q", "p/(q-1/2)<=1", "!(p/q>1)", "q=0 | p/q<1/2", "p/p=1, q<1",
               "(p>q ? p-q : 1/(q-p))<=2", "pow(p-1/2,-2)>=q*16", "(p<1/2) != (q<1/2)", "p>0 => q/p>=1");
  const Question question = question_of(timer("true"), reach, region);
  const auto problem = make_problem(question, {});
  const Formula formula = inside(problem->real_box) & problem->real_condition;
  for (int i = 0; i < 81; ++i) {
    const Point point{fraction(i / 9, 8), fraction(i % 9, 8)};
    CAPTURE(region, i);
    REQUIRE(formula.holds_at(point) == items_hold(question, point));
  }
}

TEST_CASE("the integer part of a region is linear, and has the points at which its items evaluate to true") {
  const std::string region =
      GENERATE("A<=B, B<=5, mod(A,2)=0", "A*B<=6, A+B<9", "A<=6, B<=6, A/B>=2", "min(A,B)>=2", "A/2<B",
               "(A=1 & B=0) | (A=4 & B<3), floor(A/3)=B", "A<=3, on = (A>1)", "on | A>4");
  const Question question = question_of(timer("true"), reach, region);
  const auto problem = make_problem(question, {});
  problem->integer_region.map_atoms([](const Polynomial& polynomial, Relation) {
    CHECK(polynomial.total_degree() == 1);
    return Formula();
  });
  const int greatest_second = problem->integers[1].type == Type::Bool ? 1 : 9;
  for (int a = -1; a <= 9; ++a) {
    for (int b = -1; b <= 9; ++b) {
      CAPTURE(region, a, b);
      const bool expected = a >= 0 && b >= 0 && b <= greatest_second && items_hold(question, {a, b});
      REQUIRE(problem->integer_region.holds_at(Point{a, b}) == expected);
    }
  }
}

TEST_CASE("a region that is evidently empty, mixed or beyond writing out is refused") {
  for (const char* region : {"0.9<=p<=0.1", "p>=2", "p>1", "2<A<3", "A<=1, mod(A,3)=2", "1>2"}) {
    CHECK_THROWS_WITH(with_region(region), Contains("the region is empty"));
  }
  CHECK_THROWS_WITH(with_region("p<=A"), Contains("parameter p") && Contains("parameter A"));
  CHECK_THROWS_WITH(with_region("mod(A,2)=0"), Contains("A needs an upper bound"));
  CHECK_THROWS_WITH(with_region("A<=9999, B<=9999, A*B<=6"), Contains("not supported"));
  CHECK_THROWS_WITH(with_region("floor(p)=0"), Contains("not supported"));
}

}  // namespace
}  // namespace parapet::model_test
