#include "reading.h"

namespace parapet::language_test {
namespace {

/// JSON with single quotes, which read better in C++.
std::string json(std::string text) {
  std::replace(text.begin(), text.end(), '\'', '"');
  return text;
}

std::string op(const std::string& left, const std::string& symbol, const std::string& right) {
  return "{'op':'" + symbol + "','left':" + left + ",'right':" + right + "}";
}
std::string op(const std::string& symbol, const std::string& operand) {
  return "{'op':'" + symbol + "','exp':" + operand + "}";
}

/// A model with the variables `n` and `x` and the action `go`. Each field is the inside of a list or an object.
struct Jani {
  std::string type = "pta";
  std::string constants;
  std::string variables;  ///< Further ones, each after a comma.
  std::string locations = "{'name':'idle'},{'name':'busy'}";
  std::string edges;
  std::string locals;
  std::string system = "'elements':[{'automaton':'a'}],'syncs':[{'synchronise':['go']}]";
  std::string more;  ///< Further members, each after a comma.

  Input input(const std::string& property = Input().property) const {
    const std::string clock = type == "mdp" ? "" : ",{'name':'x','type':'clock','initial-value':0}";
    return {json("{'jani-version':1,'name':'m','type':'" + type + "','actions':[{'name':'go'}],'constants':[" +
                 constants + "],'variables':[{'name':'n','initial-value':0,'type':" +
                 "{'kind':'bounded','base':'int','lower-bound':0,'upper-bound':3}}" + clock + variables +
                 "],'automata':[{'name':'a','initial-locations':['idle'],'variables':[" + locals + "],'locations':[" +
                 locations + "],'edges':[" + edges + "]}],'system':{" + system + "}" + more + "}"),
            property};
  }
  Program program() const { return read(input()).program; }
};

std::string edge_with(const std::string& assignments) {
  return "{'location':'idle','destinations':[{'location':'idle','assignments':[" + assignments + "]}]}";
}

Input with_query(const std::string& query, const std::string& type = "pta") {
  return Jani{.type = type, .more = ",'properties':[{'name':'q','expression':" + query + "}]"}.input("q");
}

const std::string kReach = op("Pmax", op("true", "U", op("'n'", "=", "1")));

TEST_CASE("locations become a variable, and edges commands") {
  const Program program =
      Jani{.constants = "{'name':'p','type':'real'}",
           .locations = "{'name':'idle'},{'name':'busy','time-progress':{'exp':" + op("'x'", "≤", "5") + "}}",
           .edges = "{'location':'busy','action':'go','comment':'retry','guard':{'exp':" + op("'x'", "≥", "2") +
                    "},'destinations':[{'location':'idle','probability':{'exp':'p'},'assignments':[{'ref':'x','value':"
                    "0}]},{'location':'busy','probability':{'exp':" +
                    op("1", "-", "'p'") + "}}]}"}
          .program();
  CHECK(variables(program) == Lines{"n:0..3=0", "a:0..1=0"});
  CHECK(commands(program) == Lines{"[go] a=busy & x>=2 -> p : (x'=0) & (a'=idle) + 1-p : (a'=busy);"});
  CHECK(to_string(program.modules[0].invariant, program) == "a=busy => x<=5");
  CHECK(program.invariant_role == InvariantRole::LimitsDelay);
}

TEST_CASE("JANI's numbers and operators are exact") {
  const std::string twice =
      ",'functions':[{'name':'twice','type':'real','parameters':[{'name':'n','type':'real'}],"
      "'body':" +
      op("'n'", "+", "'n'") + "}]";
  for (const auto& [text, expected] :
       Cases{{"0.1", "1/10"},
             {"1E-25", "1/10000000000000000000000000"},
             {"18446744073709551617", "18446744073709551617"},
             {op("1", "/", "3"), "1/3"},
             {op("7", "-", op("3", "-", "1")), "5"},
             {op("2", "pow", "-2"), "1/4"},
             {op("7", "%", "4"), "3"},
             {op("abs", op("abs", "-1.5")), "3/2"},
             {op("sgn", "-0.2"), "-1"},
             {op("trc", "-1.5"), "-1"},
             {op("trc", "1.5"), "1"},
             {op("ceil", op("5", "log", "2")), "3"},
             {"{'op':'ite','if':" + op("false", "⇒", "false") + ",'then':1,'else':2}", "1"},
             {"{'op':'call','function':'twice','args':[0.25]}", "1/2"}}) {
    const Jani model{.constants = "{'name':'c','type':'real','value':" + text + "}", .more = twice};
    CHECK(to_string(read(model.input("P<=c [ F true ]")).property.threshold->value->value) == expected);
  }
}

TEST_CASE("each instance of an automaton has its own variables") {
  const Program program = Jani{.locations = "{'name':'idle'}",
                               .edges = edge_with("{'ref':'v','value':" + op("¬", "'v'") + "}"),
                               .locals = "{'name':'v','type':'bool','initial-value':true}",
                               .system =
                                   "'elements':[{'automaton':'a'},{'automaton':'a'}],"
                                   "'syncs':[{'synchronise':[null,'go']},{'synchronise':['go','go']}]"}
                              .program();
  CHECK(commands(program) == Lines{"[] true -> (a_v'=!a_v);", "[] true -> (a_2_v'=!a_2_v);"});
  REQUIRE(program.synchronisations.size() == 2);
  CHECK(program.synchronisations[0].partners.at(0).module == 1);
  CHECK(program.synchronisations[1].partners.size() == 2);
}

TEST_CASE("an action that no vector lists never fires, and with no list at all it is refused") {
  Jani model{.edges = "{'location':'idle','action':'go','destinations':[{'location':'busy'}]}",
             .system = "'elements':[{'automaton':'a'}],'syncs':[]"};
  CHECK(model.program().synchronisations.empty());
  CHECK_THAT(notes(model.input()), Contains("'go' never fire"));
  model.system = "'elements':[{'automaton':'a'}]";
  CHECK_THAT(refusal(model.input()), Contains("without 'syncs' is not supported"));
}

TEST_CASE("assignments keep their index, and may draw uniformly") {
  const Program program =
      Jani{.type = "sta",
           .locations = "{'name':'idle'}",
           .edges = edge_with("{'ref':'n','index':2,'value':{'distribution':'DiscreteUniform','args':[1,3]}}")}
          .program();
  CHECK(program.type == ModelType::Pta);
  CHECK(commands(program) == Lines{"[] true -> (n'=DiscreteUniform(1, 3));"});
  CHECK(program.modules[0].commands[0].updates[0].assignments[0].order == 2);
}

TEST_CASE("a transient variable has the value that the location gives it, among however many") {
  constexpr std::int64_t kLocations = 2500;
  Jani model{.variables = ",{'name':'t','type':'int','transient':true,'initial-value':-1}",
             .locations = "{'name':'idle'}"};
  for (std::int64_t i = 1; i < kLocations; ++i) {
    const std::string number = std::to_string(i);
    const std::string values = i % 3 == 0 ? "" : "{'ref':'t','value':" + number + "}";
    model.locations.append(",{'name':'l" + number).append("','transient-values':[" + values + "]}");
  }
  const Question question = read(model.input("Pmax=? [ F t=0 ]"));
  for (std::int64_t i = 0; i < kLocations; ++i) {
    const std::array<std::int64_t, 2> state{0, i};
    REQUIRE(evaluate(question.property.goal->operands[0], {.variables = state.data()}) == (i % 3 == 0 ? -1 : i));
  }
}

TEST_CASE("an assignment to a transient variable counts only if a later one reads it") {
  Jani model{.variables = ",{'name':'t','type':'int','transient':true,'initial-value':0}",
             .locations = "{'name':'idle'}",
             .edges = edge_with("{'ref':'t','value':2},{'ref':'n','value':'t'}")};
  CHECK(commands(model.program()) == Lines{"[] true -> (n'=0);"});
  model.edges = edge_with("{'ref':'t','value':2},{'ref':'n','value':'t','index':1}");
  CHECK(commands(model.program()) == Lines{"[] true -> (t'=2) & (n'=t) & (t'=0);"});
}

TEST_CASE("an assignment reads a transient variable's initial value, and not its location's") {
  Jani model{.variables = ",{'name':'t','type':'int','transient':true,'initial-value':1}",
             .locations = "{'name':'idle','transient-values':[{'ref':'t','value':5}]}",
             .edges = edge_with("{'ref':'n','value':'t'}")};
  CHECK(commands(model.program()) == Lines{"[] true -> (n'=1);"});
  CHECK(property(read(model.input("Pmax=? [ F n=t ]"))) == "max (true) U (n=5)");
  model.edges = edge_with("{'ref':'t','value':2},{'ref':'n','value':'t','index':1}");
  CHECK(commands(model.program()) == Lines{"[] true -> (t in a step'=2) & (n'=t in a step) & (t in a step'=1);"});
  CHECK(property(read(model.input("Pmax=? [ F n=t ]"))) == "max (true) U (n=5)");
}

TEST_CASE("restrict-initial must leave one state, with every clock at 0") {
  const auto restricted = [](const std::string& condition) {
    return Jani{.variables = ",{'name':'b','type':'bool'},{'name':'y','type':'clock'}",
                .more = ",'restrict-initial':{'exp':" + condition + "}"}
        .input();
  };
  const std::string zero = op("'y'", "=", "0");
  CHECK(variables(read(restricted(op("'b'", "∧", zero))).program).at(1) == "b:0..1=true");
  check_refusals(restricted, {{zero, "several initial states are not supported in a pta: 'b'"},
                              {"'b'", "give this clock the initial value 0"},
                              {op("'b'", "∧", op("true", "∨", zero)), "give this clock the initial value 0"},
                              {op("'b'", "∧", op("'y'", "≥", "0")), "other than x=0 and x=y, is not supported"},
                              {op(op("'b'", "∧", zero), "∧", op("'n'", "=", "1")), "no state satisfies"}});
}

TEST_CASE("the bounds of a constant's type join the region") {
  Input input =
      Jani{.constants = "{'name':'T','type':{'kind':'bounded','base':'int','lower-bound':2,'upper-bound':9}}"}.input(
          "Pmax=? [ F<=T n=1 ]");
  CHECK(region(read(input)) == Lines{"T>=2", "T<=9"});
  input.constants = "T=10";
  CHECK_THAT(refusal(input), Contains("outside the range of its type"));
}

TEST_CASE("JANI's properties are read with their threshold and deadline") {
  const auto filtered = [](const std::string& function, const std::string& states = "{'op':'initial'}") {
    return "{'op':'filter','fun':'" + function + "','states':" + states + ",'values':" + kReach + "}";
  };
  const auto path = [](const std::string& members) {
    return op("Pmin", "{'exp':" + op("'n'", "<", "2") + "," + members + "}");
  };
  for (const auto& [text, expected] :
       Cases{{filtered("min"), "max (true) U (n=1)"},
             {op(kReach, "<", "0.5"), "max<1/2 (true) U (n=1)"},
             {op("0.5", "≤", kReach), "max>=1/2 (true) U (n=1)"},
             {op(kReach, "=", "0"), "max<=0 (true) U (n=1)"},
             {op("1", "≠", kReach), "max<1 (true) U (n=1)"},
             {path("'op':'F','time-bounds':{'lower':0,'upper':7}"), "min (true) U<=7 (n<2)"},
             {path("'op':'G','time-bounds':{'upper':7,'upper-exclusive':true}"), "min G<7 (n<2)"}}) {
    CHECK(property(read(with_query(text))) == expected);
  }
  CHECK(property(read(with_query(path("'op':'F','step-bounds':{'upper':4}"), "mdp"))) == "min (true) U<=4 (n<2)");
  for (const std::string& text : {filtered("argmax"), filtered("max", "true"), op(kReach, "=", "0.5"), op("Emax", "1"),
                                  op("Smin", "true"), op("Pmax", op("F", op(kReach, ">", "0"))),
                                  op("Pmax", op("F", op("G", "true"))), path("'op':'F','step-bounds':{'upper':4}")}) {
    CAPTURE(text);
    Input input = with_query(text);
    CHECK_THAT(refusal(input), StartsWith("model: /properties/0/expression") && Contains("not supported"));
    input.property = Input().property;
    CHECK(refusal(input) == "accepted");
  }
}

TEST_CASE("an error in JANI names its path") {
  check_refusals(
      [](const std::string& edge) { return Jani{.edges = edge}.input(); },
      {{"{'location':'idel'}", "/automata/0/edges/0/location: error: unknown location 'idel'; did you mean 'idle'?"},
       {"{'location':'idle'}", "/automata/0/edges/0: error: the key 'destinations' is missing"},
       {"{'location':'idle','gaurd':true}", "did you mean 'guard'?"},
       {"{'location':'idle','rate':{'exp':1}}", "the key 'rate' is not supported"},
       {"{'location':'idle','location':'busy'}", "/automata/0/edges/0: error: the key 'location' occurs twice"},
       {"{'location':0}", "expected a string, but found a number"},
       {edge_with("{'ref':'n','value':0.5}"), "/assignments/0/value: error: the new value of 'n' must be an int"},
       {edge_with("{'ref':'n','value':{'constant':'π'}}"), "not supported"},
       {edge_with("{'ref':'n','value':{'op':'aa','exp':'v','index':0}}"), "'aa' is not supported"},
       {edge_with("{'ref':'x','value':{'distribution':'Uniform','args':[0,1]}}"), "not supported"},
       {edge_with("{'ref':'n','value':1e999}"), "beyond the limit"},
       {"{'location':'idle',}", "this is not valid JSON"},
       {"{“location”:'idle'}", "a typographic quote"},
       {repeated("[", 100'000), "more than 10000 levels deep"},
       {edge_with("{'ref':'n','value':" + repeated("{'op':'abs','exp':", 3000) + "1" + repeated("}", 3001)),
        "more than 2000 levels deep"}});
  CHECK_THAT(refusal(Jani{.type = "ma"}.input()),
             StartsWith("model: /type: error: the model type 'ma' is not supported"));
  CHECK_THAT(refusal(Jani{.locals = "{'name':'r','type':'real','initial-value':0}"}.input()),
             Contains("not supported"));
  CHECK_THAT(
      refusal(
          Jani{.constants = "{'name':'a-b','type':'int'}", .edges = edge_with("{'ref':'n','value':'a-b'}")}.input()),
      Contains("a parameter with a name such as 'a-b' is not supported"));
  CHECK_THAT(refusal({.model = "{\"jani-version\": 1,\n"}), StartsWith("model:2:1: error: the JSON ends too early"));
}

TEST_CASE("documents are the same if only comments, spacing and the order of keys differ") {
  const auto same = [](const std::string& a, const std::string& b) {
    return same_text({"a", json(a)}, {"b", json(b)});
  };
  CHECK(same("{'a':[1,2],'b':'c'}", "{ 'b': 'c', 'comment': 'why', 'a': [1, 2] }"));
  CHECK_FALSE(same("{'a':[1,2]}", "{'a':[2,1]}"));
  CHECK_FALSE(same("{'a':1}", "{'a':'1'}"));
  CHECK_FALSE(same("{'a':0.1}", "{'a':0.10000000000000000001}"));
}

}  // namespace
}  // namespace parapet::language_test
