#include "random_model.h"

#include <cstdlib>
#include <random>

namespace parapet::generator {
namespace {

using Words = std::vector<std::string>;

constexpr int kPlaces = 4;
constexpr int kGoal = kPlaces;
constexpr int kSink = kPlaces + 1;

std::string joined(const Words& words, const std::string& separator, const std::string& if_none) {
  std::string text = words.empty() ? if_none : words.front();
  for (std::size_t i = 1; i < words.size(); ++i) text.append(separator).append(words[i]);
  return text;
}

std::string at(int place) { return "at=" + std::to_string(place); }
std::string go_to(int place) { return "(at'=" + std::to_string(place) + ")"; }

std::string text_of(const std::vector<Command>& commands) {
  std::string text;
  for (const Command& command : commands) {
    Words branches;
    for (const Branch& branch : command.branches) {
      branches.push_back(branch.weight + " : " + joined(branch.updates, " & ", "true"));
    }
    text += "  [" + command.action + "] " + joined(command.guard, " & ", "true") + " -> " +
            joined(branches, " + ", "true") + ";\n";
  }
  return text;
}

/// Draws are sequenced by statements, since the order of operands is up to the compiler.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed), model_{.seed = seed} {}

  RandomModel make() {
    model_.closed = chance(50);
    careless_ = chance(25);
    has_partner_ = chance(25);
    if (chance(20)) clocks_.emplace_back("w");
    for (int place = 0; place < kPlaces; ++place) furnish(place);
    if (has_partner_) add_partner();
    model_.extremum = one_of({"Pmax", "Pmin"});
    model_.path = path();
    return model_;
  }

 private:
  int below(std::size_t count) { return static_cast<int>(engine_() % count); }
  bool chance(int percent) { return below(100) < percent; }
  std::string one_of(const Words& words) { return words[below(words.size())]; }

  std::string bound() { return one_of({"0", "1", "1", "2", "2", "3", "a", "a", "b", "b", "a+1", "3-b", "n+1"}); }

  std::string constraint() {
    std::string text = one_of(clocks_);
    if (!model_.closed && chance(12)) text = one_of({"x-y", "y-x"});
    text += model_.closed ? one_of({"<=", ">=", ">=", "="}) : one_of({"<=", ">=", ">=", "=", "<", ">", "!="});
    return text + bound();
  }

  std::string condition() {
    std::string text = constraint();
    if (chance(15)) return "(" + text + " | " + constraint() + ")";
    return !model_.closed && chance(8) ? "!(" + text + ")" : text;
  }

  Words weights() {
    if (careless_ && chance(10)) return {"p", "q", "1-p-q"};
    const std::vector<Words> choices = {{"1"},
                                        {"1"},
                                        {"p", "1-p"},
                                        {"p", "1-p"},
                                        {"q", "1-q"},
                                        {"1/4", "3/4"},
                                        {"p*q", "p*(1-q)", "1-p"},
                                        {"q/(1+q)", "1/(1+q)"},
                                        {"1/2", "1/3", "1/6"}};
    return choices[below(choices.size())];
  }

  Words updates(int place) {
    Words result{go_to(chance(30) ? kGoal + below(2) : chance(35) ? place + 1 : below(kPlaces))};
    for (const std::string& clock : clocks_) {
      if (chance(40)) result.push_back("(" + clock + "'=" + (chance(10) ? one_of({"1", "2", "a"}) : "0") + ")");
    }
    if (chance(8)) result.emplace_back(careless_ ? "(n'=n+1)" : "(n'=1-n)");
    return result;
  }

  void furnish(int place) {
    for (int count = 1 + below(2); count > 0; --count) {
      Command command{has_partner_ && chance(30) ? "meet" : "", {at(place)}};
      for (int atoms = (1 + below(4)) / 2; atoms > 0; --atoms) command.guard.push_back(condition());
      for (const std::string& weight : weights()) command.branches.push_back({weight, updates(place)});
      // A sure step to the goal or the sink would make most probabilities 0 or 1.
      if (command.branches.size() == 1) command.branches.front().updates.front() = go_to(below(kPlaces));
      model_.commands.push_back(command);
    }
    if (place > 0 && chance(10)) return;
    const std::string clock = one_of(clocks_);
    const std::string end = one_of({"1", "2", "3", "b+1", "b+1", careless_ ? "b" : "a+1"});
    const bool open = !model_.closed && chance(20);
    model_.invariants.push_back("(" + at(place) + " => " + clock + (open ? "<" : "<=") + end + ")");
    if (careless_ && chance(30)) return;
    // A way out just before time stops, which any invariant lets through.
    Command escape{"", {at(place), clock + (open ? ">" + end + "-1" : ">=" + end)}};
    const std::string weight = one_of({"1/2", "2/3", "p", "q"});
    escape.branches = {{weight, {go_to(chance(40) ? kGoal : place + 1)}},
                       {"1-" + weight, {go_to(chance(60) ? kSink : below(place + 1))}}};
    for (Branch& branch : escape.branches) {
      for (const std::string& other : clocks_) branch.updates.push_back("(" + other + "'=0)");
    }
    model_.commands.push_back(escape);
  }

  void add_partner() {
    const std::string weight = one_of({"1/2", "q"});
    model_.partner.push_back({"meet", {"!tired"}, {{weight, {"(tired'=true)", "(v'=0)"}}, {"1-" + weight, {}}}});
    model_.partner.push_back({"", {"tired", "v>=" + one_of({"1", "2", "a"})}, {{"1", {"(tired'=false)"}}}});
  }

  std::string path() {
    const std::string deadline = one_of({"", "", "", "", "<=5", "<=(a+b)", "<=(b+3)", model_.closed ? "<=3" : "<4"});
    const int shape = below(model_.closed ? 6 : 8);
    if (shape < 4) return "F" + deadline + " " + at(kGoal);
    if (shape == 4) return "at!=2 U" + deadline + " " + at(kGoal);
    if (shape == 5) return "G" + deadline + " !(" + at(kGoal) + ")";
    if (shape == 6) return "F" + deadline + " " + at(kGoal) + " | at=1 & " + condition();
    return "(at!=1 | " + condition() + ") U" + deadline + " " + at(kGoal);
  }

  std::mt19937_64 engine_;
  RandomModel model_;
  Words clocks_{"x", "y"};
  bool careless_ = false;
  bool has_partner_ = false;
};

/// Each way to take one part out of a model.
std::vector<RandomModel> smaller_models(const RandomModel& model) {
  std::vector<RandomModel> result;
  const auto drop_each = [&](auto list_in) {
    RandomModel whole = model;
    for (std::size_t i = 0; i < list_in(whole).size(); ++i) {
      auto& list = list_in(result.emplace_back(model));
      list.erase(list.begin() + i);
    }
  };
  drop_each([](RandomModel & m) -> auto& { return m.commands; });
  drop_each([](RandomModel & m) -> auto& { return m.partner; });
  drop_each([](RandomModel & m) -> auto& { return m.invariants; });
  for (std::size_t c = 0; c < model.commands.size(); ++c) {
    drop_each([c](RandomModel & m) -> auto& { return m.commands[c].guard; });
    const std::vector<Branch>& branches = model.commands[c].branches;
    for (std::size_t b = 0; b < branches.size(); ++b) {
      drop_each([=](RandomModel & m) -> auto& { return m.commands[c].branches[b].updates; });
      if (branches.size() > 1) result.emplace_back(model).commands[c].branches = {{"1", branches[b].updates}};
    }
  }
  return result;
}

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

}  // namespace

std::string RandomModel::text() const {
  std::string result = "pta\nconst int a;\nconst int b;\nconst double p;\nconst double q;\nmodule walker\n  at : [0.." +
                       std::to_string(kSink) + "];\n  n : [0..1];\n  x : clock;\n  y : clock;\n";
  const std::string body = "  invariant " + joined(invariants, " & ", "true") + " endinvariant\n" + text_of(commands);
  if ((body + path).find('w') != std::string::npos) result += "  w : clock;\n";
  result += body + "endmodule\n";
  if (!partner.empty()) result += "module partner\n  tired : bool;\n  v : clock;\n" + text_of(partner) + "endmodule\n";
  return result;
}

RandomModel random_model(std::uint64_t seed) { return Dice(seed).make(); }

RandomModel shrunk(RandomModel failing, const Examination& examine) {
  for (bool changed = true; changed;) {
    changed = false;
    for (const RandomModel& smaller : smaller_models(failing)) {
      if (!examine(smaller)) continue;
      failing = smaller;
      changed = true;
      break;
    }
  }
  return failing;
}

std::optional<std::string> first_failure(std::uint64_t count, const Examination& examine) {
  const std::uint64_t first = setting("PARAPET_SEED", 1);
  const std::uint64_t end = first + setting("PARAPET_MODELS", count);
  for (std::uint64_t seed = first; seed < end; ++seed) {
    const RandomModel model = random_model(seed);
    const std::optional<std::string> failure = examine(model);
    if (!failure) continue;
    const RandomModel small = shrunk(model, examine);
    return "seed " + std::to_string(seed) + ": " + examine(small).value_or(*failure) + "\n" + small.text() + "// " +
           small.property("=?");
  }
  return std::nullopt;
}

}  // namespace parapet::generator
