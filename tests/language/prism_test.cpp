#include <random>

#include "reading.h"

namespace parapet::language_test {
namespace {

std::string value_of(const std::string& text) {
  const std::optional<Rational> value = evaluate(parse_expression(text, {}));
  return value ? to_string(*value) : "undefined";
}

void check_values(const Cases& cases) {
  for (const auto& [text, expected] : cases) {
    CAPTURE(text);
    CHECK(value_of(text) == expected);
  }
}

const std::string kSender = R"(pta
const int N = 3; const int D; const double p; const bool fast;
formula more = n<N;
module sender
  n : [0..N]; sent : bool; x : clock;
  invariant !sent => x<=D endinvariant
  [] more -> p : (sent'=true) + 1-p : (n'=n+1) & (x'=0);
endmodule
label "done" = sent;
)";

Input as_model(const std::string& text) { return {.model = text}; }
Input as_declarations(const std::string& text) { return {.model = text + "\nmodule m s : [0..2]; endmodule"}; }
Input as_body(const std::string& text) {
  return {.model = "const int N = 2; module m s : [0..2]; b : bool; x : clock;\n" + text + "\nendmodule"};
}
Input as_property(const std::string& text) { return {.model = kSender, .property = text}; }
Input as_region(const std::string& text) { return {.model = kSender, .region = text}; }

TEST_CASE("operators group as in PRISM") {
  check_values({{"1+2*3", "7"},
                {"10-3-2", "5"},
                {"10-3+2-1", "8"},
                {"8/4/2", "1"},
                {"8/4*2", "4"},
                {"2*3/4*6", "9"},
                {"2^3^2", "512"},
                {"-2^2", "4"},
                {"0-2^2", "-4"},
                {"2*3^2", "18"},
                {"2.0^-1^2", "2"},
                {"1--1", "2"},
                {"false => false => false", "1"},
                {"true | false & false", "1"},
                {"!false & false", "0"},
                {"!1=2", "1"},
                {"1<2 = 2<1", "0"},
                {"1=2 = false", "1"},
                {"false <=> false | true", "0"},
                {"false => true <=> false", "1"},
                {"false => true ? 1 : 2", "1"},
                {"false ? 1 : true ? 2 : 3", "2"},
                {"true ? 1 : 2+3", "1"}});
}

TEST_CASE("arithmetic is exact") {
  check_values({{"0.1+0.2=0.3", "1"},
                {"7/2", "7/2"},
                {".5 + 25e-2 + 1E+1", "43/4"},
                {"010", "10"},
                {"2147483647+1", "2147483648"},
                {"pow(2, 70)", "1180591620717411303424"},
                {"pow(0, 0)", "1"},
                {"pow(-1, 99999999999999999999)", "-1"},
                {"pow(8/27, 2/3)", "4/9"},
                {"pow(10.0, -3)", "1/1000"},
                {"mod(-3, 7)", "4"},
                {"floor(-1.5)", "-2"},
                {"ceil(-1.5)", "-1"},
                {"round(2.5)", "3"},
                {"round(-2.5)", "-2"},
                {"min(3, 1.5, 2)", "3/2"},
                {"func(max, 1, 4, 2)", "4"},
                {"max // between\n (1, 2)", "2"},
                {"log(8, 4)", "3/2"},
                {"log(1/9, 3)", "-2"},
                {"floor(log(1000, 10))", "3"},
                {"ceil(log(pow(2, 60)+1, 2))", "61"},
                {"floor(log(5, 0.5))", "-3"},
                {"round(pow(2, 0.5))", "1"},
                {"round(pow(3, 0.5))", "2"},
                {"floor(pow(pow(10, 40)-1, 0.5))", "99999999999999999999"}});
}

TEST_CASE("an undefined value spreads, except from a part that is not reached") {
  for (const char* text : {"1/0", "0*(1/0)", "1/0>1 & false", "mod(1, 0)", "mod(1, -2)", "pow(2, 1-2)", "pow(0.0, -1)",
                           "pow(-8, 1/3)", "log(0, 2)", "log(2, 1)"}) {
    CAPTURE(text);
    CHECK(value_of(text) == "undefined");
  }
  check_values({{"false & 1/0>1", "0"}, {"true | 1/0>1", "1"}, {"false => 1/0>1", "1"}, {"true ? 1 : 1/0", "1"}});
}

/// Expressions with every part in parentheses, so that their meaning needs no rule of grouping.
class ExpressionMaker {
 public:
  std::string number(int depth) {
    if (depth == 0) return pick({"i", "j", "r", "2", "0.5", "(-3)"});
    switch (random_() % 6) {
      case 0:
        return "(-" + number(depth - 1) + ")";
      case 1:
        return join({"(", truth(depth - 1), "?", number(depth - 1), ":", number(depth - 1), ")"});
      case 2:
        return join({"(", number(depth - 1), "^2)"});
      default:
        return join({"(", number(depth - 1), pick({"+", "-", "*", "/"}), number(depth - 1), ")"});
    }
  }

  std::string truth(int depth) {
    if (depth == 0) return pick({"b", "b", "true"});
    switch (random_() % 4) {
      case 0:
        return "(!" + truth(depth - 1) + ")";
      case 1:
        return join({"(", number(depth - 1), pick({"<", "<=", "=", "!=", ">"}), number(depth - 1), ")"});
      default:
        return join({"(", truth(depth - 1), pick({"&", "|", "=>", "<=>", "="}), truth(depth - 1), ")"});
    }
  }

 private:
  std::string pick(const Lines& choices) { return choices[random_() % choices.size()]; }
  /// Unlike `+`, braces fix the order in which the parts draw their numbers.
  static std::string join(const Lines& parts) { return std::accumulate(parts.begin(), parts.end(), std::string()); }

  std::mt19937 random_{6};  // NOLINT(cert-msc32-c,cert-msc51-cpp)
};

TEST_CASE("a printed expression reads back with the same values") {
  const Program program{.parameters = {{"i", Type::Int}, {"j", Type::Int}, {"r", Type::Real}, {"b", Type::Bool}}};
  const std::vector<Point> points{{3, -2, Rational(5, 7), 1}, {0, 7, Rational(1, 3), 0}};
  ExpressionMaker maker;
  for (int round = 0; round < 1000; ++round) {
    const std::string text = round % 2 == 0 ? maker.number(4) : maker.truth(4);
    const Expression first = parse_expression(text, program.parameters);
    const std::string printed = to_string(first, program);
    CAPTURE(text, printed);
    const Expression second = parse_expression(printed, program.parameters);
    for (const Point& point : points) {
      REQUIRE(evaluate(first, {.parameters = point.data()}) == evaluate(second, {.parameters = point.data()}));
    }
  }
}

TEST_CASE("the type of a model is declared, or follows from its clocks") {
  const auto type = [](const Input& input) { return read(input).program.type; };
  CHECK(type(as_declarations("")) == ModelType::Mdp);
  CHECK(type(as_declarations("nondeterministic")) == ModelType::Mdp);
  CHECK(type(as_declarations("probabilistic")) == ModelType::Dtmc);
  CHECK(type(as_declarations("pta")) == ModelType::Pta);
  CHECK(type(as_body("")) == ModelType::Pta);
  CHECK(type(as_model("module m endmodule dtmc")) == ModelType::Dtmc);
}

TEST_CASE("declarations come in any order, and a variable starts at its lowest value") {
  const Program program = read(as_model(R"(
    module m a : [low..top]; b : bool; c : int; d : [0..9] init top; e : bool init low<0; endmodule
    const top = twice; formula twice = -2*low; const int low = -2; rate r = 1; global g : [1..2];
    rewards "time" [go] a>0 : 1.5; true : a; endrewards rewards endrewards)"))
                              .program;
  CHECK(variables(program) == Lines{"g:1..2=1", "a:-2..4=-2", "b:0..1=false", "c:..=0", "d:0..9=4", "e:0..1=true"});
}

TEST_CASE("a weight is told from an update") {
  const Program program = read(as_body(R"(
    [] true -> true;
    [go] s=0 -> (s'=1) & (x'=0);
    [] s>-1->(1/N) : true + (1)-1/N : (b'=s=1);
    [] b ? s=1 : s=2 -> true ? 1 : 0 : (s'=b ? 1 : 2);
    [] s<-1 -> b ? 0.5 : 0.25 : (s'=1) + b ? 0.5 : 0.75 : true;)"))
                              .program;
  CHECK(commands(program) == Lines{"[] true -> true;", "[go] s=0 -> (s'=1) & (x'=0);",
                                   "[] s>-1 -> 1/2 : true + 1/2 : (b'=s=1);", "[] b ? s=1 : s=2 -> (s'=b ? 1 : 2);",
                                   "[] s<-1 -> (b ? 1/2 : 1/4) : (s'=1) + (b ? 1/2 : 3/4) : true;"});
}

TEST_CASE("a renaming acts at once, inside formulas but not inside constants") {
  const Program program = read(as_model(R"(
    const int K = 1; const int L = 2; const int M = K+10;
    formula free = a<K & b<M;
    module left a : [0..K]; [go] free -> (a'=min(a, b)); endmodule
    module right = left [a=b, b=a, K=L, go=stop, min=max] endmodule
    module third = right [b=c, a=b, stop=free] endmodule)"))
                              .program;
  CHECK(variables(program) == Lines{"a:0..1=0", "b:0..2=0", "c:0..2=0"});
  CHECK(commands(program) == Lines{"[go] a<1 & b<11 -> (a'=min(a, b));", "[stop] b<2 & a<11 -> (b'=max(b, a));",
                                   "[free] c<2 & b<11 -> (c'=max(c, b));"});
}

TEST_CASE("an action joins every module that has it, also under a guard that is false") {
  const Program program = read(as_model("module a [go] true -> true; [go] true -> true; endmodule module b endmodule "
                                        "module c [go] false -> true; [own] true -> true; endmodule"))
                              .program;
  REQUIRE(program.synchronisations.size() == 2);
  REQUIRE(program.synchronisations[0].partners.size() == 2);
  CHECK(program.synchronisations[0].partners[1].module == 2);
  CHECK(program.synchronisations[1].partners.size() == 1);
}

TEST_CASE("an init block leaves just one state") {
  const auto with_block = [](const std::string& condition) {
    return as_model("const int K; module m a : [0..5]; b : [0..5]; c : bool; x : clock; endmodule init " + condition +
                    " endinit");
  };
  CHECK(variables(read(with_block("a=K & 2=b & !c & x=0")).program) == Lines{"a:0..5=K", "b:0..5=2", "c:0..1=false"});
  CHECK(variables(read(with_block("a+b=7 & a-b=3 & (c <=> a>b)")).program) ==
        Lines{"a:0..5=5", "b:0..5=2", "c:0..1=true"});
  CHECK(refusal(with_block("a=1 & b=1 & c & x=0 & x-x=0")) == "accepted");
  check_refusals(with_block, {{"a=1 & c", "several initial states are not supported in a pta: 'b'"},
                              {"a=1 & b=1 & c & a=2", "no state satisfies"},
                              {"a=1 & b=1 & c & x=1", "not supported"},
                              {"a<K & b=1 & c", "not supported"}});
}

TEST_CASE("only the open constants that are used are parameters") {
  const std::string model =
      "const int A; const int B; const double c; const int T; const int D = A+1;"
      "module m s : [0..D]; endmodule label \"l\" = s=B; rewards true : c; endrewards";
  CHECK(parameters(read({model}).program) == Lines{"int A"});
  CHECK(parameters(read({model, "Pmax=? [ F<=T \"l\" ]"}).program) == Lines{"int A", "int B", "int T"});
  CHECK(parameters(read({.model = model, .constants = "A=1", .region = "c<1"}).program) == Lines{"double c"});
}

TEST_CASE("--const and --region override a definition, with a note") {
  const Input fixed{.model = kSender, .constants = "N=5"};
  CHECK(variables(read(fixed).program).at(0) == "n:0..5=0");
  CHECK_THAT(notes(fixed), Contains("--const overrides the definition of N at model:2:11"));
  CHECK(variables(read(as_region("N<=4")).program).at(0) == "n:0..N=0");
  CHECK_THAT(notes(as_region("N<=4")), Contains("--region overrides the definition of N"));
}

TEST_CASE("a name that only the property has is an int in a deadline, and else a double") {
  const Question question = read({.model = kSender, .property = "P>=b [ F<=T sent ]", .region = "T<=9, b<=1"});
  CHECK(parameters(question.program) == Lines{"int D", "double p", "int T", "double b"});
}

TEST_CASE("properties are read with their extremum, threshold and deadline") {
  for (const auto& [text, expected] :
       Cases{{"Pmax=? [ F sent ]", "max (true) U (sent)"},
             {"P min=?[F(sent)];", "min (true) U (sent)"},
             {"P=? [ (G<5 more) ]", "P G<5 (n<3)"},
             {"P>=1-p [ F \"done\" ]", "min>=1-p (true) U (sent)"},
             {"P<0.5 [ G !sent ]", "max<1/2 G (!sent)"},
             {"Pmax>.25 [ (more) U (sent) ]", "max>1/4 (n<3) U (sent)"},
             {"\"name\": Pmin<=1 [ !sent & more U<=N n=1 | x>2 ]", "min<=1 (!sent & n<3) U<=3 (n=1 | x>2)"},
             {"Pmax=? [ F<=D (n=1) ]", "max (true) U<=D (n=1)"},
             {"Pmax=? [ F<2*N+D !sent ]", "max (true) U<6+D (!sent)"},
             {"Pmax=? [ \"init\" U \"deadlock\" ]", "max (\"init\") U (\"deadlock\")"}}) {
    CHECK(property(read(as_property(text))) == expected);
  }
  CHECK_THAT(notes(as_property("P<=5 [ F sent ]")), Contains("the threshold 5 is not between 0 and 1"));
}

TEST_CASE("a properties file needs no semicolons, and a refused property leaves the others") {
  const Document document = document_of({.model = kSender, .properties = R"(
    "cost": R{"time"}max=? [ F sent ]
    "soon": Pmin=? [ F<=limit // a comment
                     "last" ]
    filter(min, P=? [ F sent ]) const int limit = 2*N;
    P>=1 [ F "a // b" ];; Pmax=? [ F "soon" ]
    label "last" = n=N; label "a // b" = true;)"});
  const std::vector<ChosenProperty> all = document.choose({});
  const auto ask = [&](const ChosenProperty& chosen) { return property(document.ask(chosen, {}, "", {})); };
  REQUIRE(all.size() == 5);
  CHECK_THAT(refusal_of([&] { ask(all[0]); }), StartsWith("props:2:15: error: unknown reward structure 'time'"));
  CHECK(all[1].text == "Pmin=? [ F<=limit \"last\" ]");
  CHECK(ask(all[1]) == "min (true) U<=6 (n=3)");
  CHECK_THAT(refusal_of([&] { ask(all[2]); }), Contains("a filter over other states than the initial one"));
  CHECK(all[3].text == "P>=1 [ F \"a // b\" ]");
  CHECK_THAT(refusal_of([&] { ask(all[4]); }), Contains("nested in another property is not supported"));

  for (const char* wanted : {"soon", "\"soon\"", "2"}) CHECK(document.choose({wanted}).at(0).position == 1);
  CHECK_THAT(refusal_of([&] { document.choose({"son"}); }), Contains("did you mean 'soon'?"));
  CHECK_THAT(refusal_of([&] { document.choose({"6"}); }), Contains("numbered 1 to 5"));
}

TEST_CASE("a region is split into comparisons") {
  CHECK(region(read(as_region("0.1<=p<0.9; D=2:2*3, (D=2 & fast) | D>3,"))) ==
        Lines{"1/10<=p", "p<9/10", "2<=D", "D<=6", "D=2 & fast | D>3"});
  CHECK(region(read(as_region("(D<2)=(D>0)"))) == Lines{"(D<2)=(D>0)"});
  check_refusals(as_region, {{"0<D=N<5", "a chain of comparisons cannot have '='"},
                             {"0,1<=p<=0,9", "a decimal is written with a point"},
                             {"p=0.1:0.1:0.9", "a range is written NAME=lower:upper"},
                             {"p<0.1:0.9", "a range is written NAME=lower:upper"},
                             {"n<2", "depends on a variable"},
                             {"fst", "did you mean 'fast'?"},
                             {"p<1 D<2", "expected an operator or ','"}});
}

TEST_CASE("valid PRISM that is outside the semantics is refused as not supported") {
  for (const char* text :
       {"ctmc", "stochastic", "pomdp", "popta", "observables s endobservables", "mdp global x : clock;",
        "global x : clock init 1;", "module n [] true -> [0.1,0.9] : true; endmodule",
        "module n x : clock; y : clock; [] true -> (x'=y); endmodule"}) {
    CAPTURE(text);
    CHECK_THAT(refusal(as_declarations(text)), Contains("not supported"));
  }
  for (const char* text :
       {"S=? [ sent ]", "Pmax=? [ F X sent ]", "Pmax=? [ G F sent ]", "Pmax=? [ (F sent) & (F more) ]",
        "Pmax=? [ more U (more U sent) ]", "Pmax=? [ F P>=1 [ F sent ] ]", "Pmax=? [ F sent {more} ]",
        "Pmaxmin=? [ F sent ]", "1+(P>=1 [ F sent ]?1:0)", "P>=1 [ F sent ] & more", "\"init\" => P>=1 [ F sent ]",
        "filter(forall, P>=1 [ F sent ])", "multi(Pmax=? [ F sent ], P>=1 [ G more ])", "<<1>> Pmax=? [ F sent ]",
        "Tmin=? [ S ]", "Pmax=? [ more & F sent ]", "Pmax=? [ F more W sent ]", "Pmax=? [ F sent ]+n"}) {
    CAPTURE(text);
    CHECK_THAT(refusal(as_property(text)), Contains("not supported"));
  }
}

TEST_CASE("an error has its place, its cause, and the line with a caret") {
  CHECK(refusal(as_model("module m\n\tcount : [0..2]; // é\n\t[] cuont=0 -> true;\nendmodule")) ==
        "model:3:5: error: unknown name 'cuont'; did you mean 'count'?\n\t[] cuont=0 -> true;\n\t   ^");
  CHECK(refusal(as_model("module m\n s : bool\n t : bool; endmodule")) ==
        "model:2:10: error: expected ';' before 't'\n s : bool\n         ^");
}

TEST_CASE("slips are named in the modeller's words") {
  check_refusals(as_body, {{"[] s==0 -> true;", "write a single '='"},
                           {"[] s=0 && b -> true;", "write a single '&'"},
                           {"[] s=<1 -> true;", "write '<='"},
                           {"[] s<>1 -> true;", "write '!='"},
                           {"/* later */", "a comment starts with //"},
                           {"[] s=0 -> s'=1;", "each assignment stands in parentheses"},
                           {"[] s=0 -> (s=1);", "(s'=1)"},
                           {"[] s=0 -> (s'=1) (b'=true);", "joined by '&'"},
                           {"[] s=0 -> 0.5 : true + 0.5 : (s'=1) + (b'=true);", "joined by '&'"},
                           {"[] s=0 -> 0.5 : (s'=1) & 0.5 : (s'=0);", "branches by '+'"},
                           {"[] b + b -> true;", "joined by '&'"},
                           {"[] s=0 -> (s'=1) & b'=true;", "each assignment stands in parentheses"},
                           {"s=0 -> true;", "begins with [] or [action]"},
                           {"invarient x<=1 endinvariant", "did you mean 'invariant'?"},
                           {"[] s=0 and b -> true;", "write '&'"},
                           {"[] true -> 10^-3 : true;", "write the base as a double"},
                           {"[] s=0 -> (s'=1) + (s'=2);", "each with its probability"},
                           {"[] s=0 -> 0,5 : (s'=1);", "a decimal is written with a point"},
                           {"[] s=0 -> 1. : (s'=1);", "a digit must follow the decimal point"},
                           {"[] s=0 => (s'=1);", "'->'"},
                           {"[] flor(s/2)=0 -> true;", "unknown function 'flor'; did you mean 'floor'?"},
                           {"[] true -> true; t : bool;", "declares its variables before"},
                           {"[] s -> true;", "a guard must be a Boolean, but is an int"},
                           {"[] 0<s<2 -> true;", "'<' needs a number, but '0<s' is a Boolean"},
                           {"[] true -> (s'=s/2);", "floor, ceil or round"},
                           {"[] true -> (b'=1);", "the new value of 'b' must be a Boolean"},
                           {"[] true -> (N'=1);", "'N' is no variable"},
                           {"[] true -> (s'=1) & (s'=2);", "'s' is assigned twice"},
                           {"[] true -> pow(0.5, 0.5) : true;", "irrational"},
                           {"[] mod(s, 1.5)=0 -> true;", "'mod' needs an int"},
                           {"[] min(s)=0 -> true;", "two or more arguments"},
                           {"[] \"init\" -> true;", "a label can be used only in properties"}});
  check_refusals(as_declarations,
                 {{"cnost int K = 1;", "did you mean 'const'?"},
                  {"const float K = 1;", "int, double or bool"},
                  {"Pmax=? [ F true ]", "a property belongs in --prop"},
                  {"const int init = 1;", "'init' is a keyword"},
                  {"const int s = 1;", "'s' is already declared, at model:1:11"},
                  {"const int K = s;", "must be constant"},
                  {"const int K = 0.5;", "must be an int, but is a double"},
                  {"formula f = g; formula g = f;", "'f' is defined in terms of itself"},
                  {"label done = true;", "a name in double quotes"},
                  {"label \"init\" = true;", "built in"},
                  {"mdp dtmc", "given twice"},
                  {"module m endmodule", "already a module 'm'"},
                  {"module n [] true -> (s'=1); endmodule", "belongs to module 'm'"},
                  {"module n = m [t=u] endmodule", "must rename the variable 's'"},
                  {"module n = m [s=t, s=u] endmodule", "'s' is renamed twice"},
                  {"module n = n [s=t] endmodule", "is itself made by renaming"},
                  {"formula f = 1; module n = m [s=t, f=g] endmodule", "cannot name the formula 'f'"},
                  {"global g : bool init true; init g & s=0 endinit", "cannot also give 'g' an initial value"},
                  {"global g : bool; module a [go] true -> (g'=true); endmodule module b = a [go=go] endmodule",
                   "both assign the global variable 'g'"}});
  check_refusals(as_model, {{"// nothing", "empty"}, {"pta", "no module"}, {"module m", "the end of the text"}});
  check_refusals(as_property, {{"Pmax=? [ F done ]", "the label of that name is written \"done\""},
                               {"Pmax=? [ F \"sent\" ]", "without quotes"},
                               {"Pmax=? [ F 'done' ]", "double quotes"},
                               {"Pmax=? [ F \"done ]", "not closed"},
                               {"pmax=? [ F sent ]", "did you mean 'Pmax'?"},
                               {"Pmax=? [ F sent", "expected ']'"},
                               {"Pmax=? [ F<=U sent ]", "'U' is a keyword in properties"},
                               {"Pmax=? [ F<=limit sent ]", "give it in --const or --region"},
                               {"Pmax=? [ F<=n sent ]", "a deadline must be constant"}});
}

TEST_CASE("texts are the same if only comments and spacing differ") {
  const auto same = [](const std::string& a, const std::string& b) { return same_text({"a", a}, {"b", b}); };
  CHECK(same("s'=min(1,2)", "s ' = min // why\r\n( 1, 2 )"));
  CHECK_FALSE(same("x<=1", "x< =1"));
  CHECK_FALSE(same("a b", "ab"));
  CHECK_FALSE(same("a // b\nc", "a // b c"));
}

}  // namespace
}  // namespace parapet::language_test
