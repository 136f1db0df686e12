// Zones that carry the parameters agree with plain DBMs at points, on random models with up to five clock parameters:
// whole and real ones, with fractional coefficients, and under floor and ceil.
#include <random>
#include <regex>

#include "judging.h"

namespace parapet::judging {
namespace {

constexpr int kTimingPoints = 8;
/// A real range can have infinitely many classes. What is left undecided is not tallied.
constexpr double kSecondsForRealRanges = 1;

class TimingComparison {
 public:
  TimingComparison(const RandomModel& random, Tally& tally) : random_(random), dice_(random.seed), tally_(tally) {
    names_.resize(2 + dice_() % 4);
    for (std::size_t i = 0; i < names_.size(); ++i)
      is_real_.push_back(random.seed % 3 == 0 && (i == 0 || dice_() % 3 > 0));
  }

  void run() {
    const Model model = Model::from_text(text());
    const Values odds{{"p", fraction(1 + dice_() % 3, 4)}, {"q", fraction(1, 3)}};
    const Rational level = fraction(1 + dice_() % 5, 6);
    Control control = kPatient;
    if (is_real_.front()) control.time_limit = kSecondsForRealRanges;
    control.on_log = [&](const std::string& line) {
      tally_["a search on polyhedra"] += line.starts_with("backwards system on poly") ? 1 : 0;
    };
    const auto asking_for = [&](const std::string& ending) {
      return asking::request(random_.property(ending), region(), constants_of(odds));
    };
    const Result values = value(model, asking_for("=?"), control).at(0);
    const Result map = synth(model, asking_for("<=" + to_string(level)), {}, control).at(0);
    for (int i = 0; i < kTimingPoints; ++i) {
      Values point = odds;
      for (std::size_t k = 0; k < names_.size(); ++k) {
        point[names_[k]] = is_real_[k] ? fraction(3 + dice_() % 16, 6) : Rational(dice_() % 4);
      }
      const Truth truth = truth_at(model, random_, point, Engine::Backwards);
      const std::string place = "in\n" + text_ + "at " + constants_of(point) + " plain zones give " + text_of(truth);
      compare_value(values, point, truth, place);
      compare_verdict(map, point,
                      !truth            ? Verdict::IllFormed
                      : *truth <= level ? Verdict::Holds
                                        : Verdict::Fails,
                      place);
    }
  }

 private:
  /// Each use of `a` or `b` in the commands and invariants becomes one of the parameters, at times in a fraction.
  const std::string& text() {
    const std::string original = random_.text();
    const std::string body = original.substr(original.find("const double p"));
    text_ = "pta\n";
    for (std::size_t i = 0; i < names_.size(); ++i)
      text_ += (is_real_[i] ? "const double " : "const int ") + names_[i] + ";\n";
    const std::regex use(R"(\b[ab]\b)");
    auto done = body.begin();
    for (std::sregex_iterator match(body.begin(), body.end(), use); match != std::sregex_iterator(); ++match) {
      const std::size_t i = dice_() % names_.size();
      const std::string& name = names_[i];
      const std::array forms{name + "/2", is_real_[i] ? "0.75*" + name : "floor(2*" + name + "/3)",
                             is_real_[i] ? name : "ceil(" + name + "/2)"};
      const std::size_t form = dice_() % (4 * forms.size());
      text_ += std::string(done, (*match)[0].first) + (form < forms.size() ? forms[form] : name);
      done = (*match)[0].second;
    }
    return text_ += std::string(done, body.end());
  }

  std::string region() const {
    std::string items;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      items += std::string(i == 0 ? "" : ", ") + (is_real_[i] ? "1/2<=" : "0<=") + names_[i] + "<=3";
    }
    return items;
  }

  /// The one of `parts` that holds the point.
  template <class Part>
  static Part part_at(const Result& result, std::vector<Part> parts, const Values& point, const std::string& place) {
    std::erase_if(parts, [&](const Part& part) { return asking::formula_at(result, part.where, point) == 0; });
    expect(parts.size() == 1, place + ", and " + std::to_string(parts.size()) + " parts of the region hold it");
    return parts.front();
  }

  void compare_value(const Result& result, const Values& point, const Truth& truth, const std::string& place) {
    const Piece piece = part_at(result, unless_refused<Value>(result).pieces, point, place);
    if (piece.kind == Piece::Kind::Undecided && is_real_.front()) return;
    expect(piece.kind != Piece::Kind::Undecided, place + ", and the region is undecided: " + piece.reason);
    const Truth found = piece.kind == Piece::Kind::Exact ? parse_rational(piece.value) : std::nullopt;
    expect(found == truth, place + ", and the region " + text_of(found));
    ++tally_[is_real_.front() ? "a value at a real point" : "a value at a whole point"];
    if (text_.find("floor") != std::string::npos) ++tally_["a value under floor"];
  }

  void compare_verdict(const Result& result, const Values& point, Verdict verdict, const std::string& place) {
    const Cell cell = part_at(result, unless_refused<Synthesis>(result).cells, point, place);
    if (cell.verdict == Verdict::Unknown && is_real_.front()) return;
    expect(cell.verdict == verdict, place + ", and the cell " + cell.where + " has another verdict");
    ++tally_["a verdict"];
  }

  const RandomModel& random_;
  std::mt19937_64 dice_;
  Tally& tally_;
  std::vector<std::string> names_{"a", "b", "c", "d", "e"};
  std::vector<bool> is_real_;
  std::string text_;
};

TEST_CASE("many clock parameters, real ones and roundings agree with plain zones at points") {
  examine(30, [](const RandomModel& model, Tally& tally) { TimingComparison(model, tally).run(); },
          {{"a search on polyhedra", 20},
           {"a value at a whole point", 160},
           {"a value at a real point", 32},
           {"a value under floor", 16},
           {"a verdict", 192}});
}

}  // namespace
}  // namespace parapet::judging
