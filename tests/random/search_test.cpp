// The commands that search a region agree with `value` at points, on random models.
#include <random>

#include "judging.h"
#include "logic/formula.h"

namespace parapet::judging {
namespace {

using Direction = OptimizeOptions::Direction;

/// A random model, a region and a threshold, with the truth on a grid that has every clock valuation of the region.
class Trial {
 public:
  Trial(const RandomModel& random, Tally& tally)
      : random_(random), model_(Model::from_text(random.text())), dice_(random.seed), tally_(tally) {
    // The whole unit interval has the borders at which branches vanish.
    const bool is_whole = dice_() % 2 == 0;
    const std::vector<Rational> inner{fraction(1, 4), fraction(3, 7), fraction(3, 4)};
    const std::vector<Rational> whole{0, fraction(1, 3), fraction(7, 10), 1};
    region_ = is_whole ? "0<=a<=3, 0<=b<=3, 0<=p<=1" : "0<=a<=3, 0<=b<=3, 1/4<=p<=3/4";
    axes_ = {{"a", {0, 1, 2, 3}}, {"b", {0, 1, 2, 3}}, {"p", is_whole ? whole : inner}};
    if (dice_() % 3 == 0) {
      region_ += ", 1/5<=q<=1/2";
      axes_["q"] = {fraction(1, 5), fraction(1, 2)};
    } else {
      fixed_["q"] = fraction(2, 7);
    }
    // A threshold that ties with a value on the grid, if possible one between 0 and 1.
    std::vector<Rational> values;
    for (const Values& point : grid()) {
      if (const Truth value = truth(point); value && *value > 0 && *value < 1) values.push_back(*value);
    }
    bound_ = values.empty() ? fraction(1, 2) : values[dice_() % values.size()];
    relation_ = std::array{Relation::Less, Relation::AtMost, Relation::AtLeast, Relation::Greater}[dice_() % 4];
  }

  /// From now on the threshold is joined with one on a second property.
  void add_second_threshold() {
    second_ = random_;
    second_->extremum = dice_() % 3 == 0 ? "Pmin" : "Pmax";
    second_->path = "F<=3 at=1";
    second_bound_ = fraction(101 + 200 * static_cast<long>(dice_() % 4), 1009);
    connective_ = dice_() % kConnectives.size();
  }

  /// From now on the region is no product. Then `b` cannot be quantified.
  void mix_region() {
    region_ += ", (a<=1 & p>=1/2) | (a>=1 & b>=2) | p<=1/4";
    is_mixed_ = true;
  }

  /// With an empty `forall` nothing is quantified, here and below. Otherwise it is `b`, which the grid exhausts.
  void compare_check(Quantifier quantifier, const std::string& forall = "") {
    const auto answer = unless_refused<Check>(check(model_, request(forall), quantifier, kPatient).at(0));
    expect(answer.verdict != Verdict::Unknown, "check is undecided: " + answer.reason);
    const bool is_every = quantifier == Quantifier::Every;
    const bool has_witness = (answer.verdict == Verdict::Holds) != is_every;
    expect(!has_witness || answer.witness, "check has no witness");
    if (const auto point = has_witness ? rational(*answer.witness) : std::nullopt) {
      expect(verdict(*point, forall) == answer.verdict, "check has the wrong witness " + constants_of(*point));
      const auto has_its_values = [&] {
        if (!second_) return number(answer.value) == truth(*point);
        return answer.verdict == Verdict::IllFormed ||
               (answer.parts.size() == 2 && number(answer.parts[0].value) == truth(*point) &&
                number(answer.parts[1].value) == truth(*point, *second_));
      };
      expect(!forall.empty() || has_its_values(), "check has the wrong value at its witness");
      ++tally_["a witness of check"];
    }
    // `check` gives the worst verdict in the region, and with --exists the best.
    for (const Values& point : grid(forall)) {
      const Verdict here = verdict(point, forall);
      expect(is_every ? here <= answer.verdict : here >= answer.verdict, "check is refuted by " + constants_of(point));
    }
    if (!has_witness) ++tally_["a verdict on a whole region"];
  }

  void compare_synth(SynthOptions::Shape shape, const std::string& forall = "") {
    const bool is_exact = shape == SynthOptions::Shape::Exact;
    const Result result = synth(model_, request(forall), {shape, "0.9"}, kPatient).at(0);
    const auto answer = unless_refused<Synthesis>(result);
    expect(answer.finished && answer.coverage >= (is_exact ? 1 : 0.9), "synth is not finished");
    const auto verdict_of = cell_verdicts(result, answer);
    for (const Values& point : grid(forall)) {
      const Verdict found = verdict_of(point);
      if (found == Verdict::Unknown && !is_exact) continue;
      expect(found == verdict(point, forall), "synth has the wrong verdict at " + constants_of(point));
      ++tally_[found == Verdict::IllFormed ? "ill-formed" : found == Verdict::Holds ? "holds" : "fails"];
    }
    for (const Cell& cell : answer.cells) {
      expect(cell.witness || cell.verdict == Verdict::Unknown, "a cell has no witness");
      const auto point = cell.witness ? rational(*cell.witness) : std::nullopt;
      if (!point) continue;
      expect(asking::formula_at(result, cell.where, *point) != 0, constants_of(*point) + " is outside its cell");
      expect(verdict(*point, forall) == cell.verdict, "the cell of " + constants_of(*point) + " has the wrong verdict");
      ++tally_["a witness of a cell"];
    }
    if (forall.empty()) compare_subcells(result, answer);
  }

  /// No grid exhausts the values of `p`. So `check` finds the worst of them, and `value` confirms what it finds.
  void compare_synth_for_all_p() {
    const Result result = synth(model_, request("p"), {}, kPatient).at(0);
    const auto answer = unless_refused<Synthesis>(result);
    expect(answer.finished, "synth --forall p is not finished");
    const auto verdict_of = cell_verdicts(result, answer);
    for (const Values& point : grid("p")) {
      const Verdict found = verdict_of(point);
      const std::string complaint = "synth --forall p has the wrong verdict at " + constants_of(point);
      expect(found != Verdict::Unknown && found >= verdict(point, "p"), complaint);
      ++tally_["for all p"];
      if (found == verdict(point, "p")) continue;
      Request line = request("");
      line.constants = constants_of(with_fixed(point));
      line.region = to_string(axes_["p"].front()) + "<=p<=" + to_string(axes_["p"].back());
      const auto worst = unless_refused<Check>(check(model_, line, Quantifier::Every, kPatient).at(0));
      expect(worst.verdict == found, complaint);
      std::optional<Values> witness = rational(worst.witness.value());
      if (witness) witness->insert(point.begin(), point.end());
      expect(!witness || verdict(*witness, "") == found, complaint);
    }
  }

  void compare_optimum(Direction direction, const std::string& forall = "") {
    Request question = request(forall);
    question.properties = {random_.property("=?")};
    OptimizeOptions options{direction, "", "1/1000"};
    if (second_) options.subject_to = {second_threshold()};
    const Result result = optimize(model_, question, options, kPatient).at(0);
    const auto worth = [&](const Values& point) {
      std::vector<Rational> values;
      for (const Values& whole : completions(point, forall)) {
        if (!truth(whole) || (second_ && second_verdict(whole) != Verdict::Holds)) return Truth();
        values.push_back(*truth(whole));
      }
      return Truth(direction == Direction::Maximize ? std::ranges::min(values) : std::ranges::max(values));
    };
    const auto answer = unless_refused<Optimum>(result);
    const std::optional<Values> witness = compare_best(answer, direction, forall, worth);
    if (!witness || !forall.empty() || answer.where.empty()) return;
    for (const Values& point : grid()) {
      Values peer = *witness;
      for (const char* clock : {"a", "b"}) peer[clock] = point.at(clock);
      if (asking::formula_at(result, answer.where, peer) == 0) continue;
      expect(worth(peer) && !beats(*worth(*witness), *worth(peer), direction), constants_of(peer) + " is not as good");
      ++tally_["as good as the witness"];
    }
  }

  void compare_objective(Direction direction, const std::string& name, const std::string& forall = "") {
    const auto answer =
        unless_refused<Optimum>(optimize(model_, request(forall), {direction, name, "1/1000"}, kPatient).at(0));
    compare_best(answer, direction, forall, [&](const Values& point) {
      return verdict(point, forall) == Verdict::Holds ? Truth(point.at(name)) : std::nullopt;
    });
  }

  /// The first criterion is a parameter, or the second property if `name` is empty. With `is_discrete`, the probability
  /// parameters are fixed, so the grid has all valuations.
  void compare_front(const std::string& name, bool is_discrete) {
    Request question = request("");
    question.properties.clear();
    for (const char* real : {"p", "q"}) {
      if (!is_discrete || !axes_.contains(real)) continue;
      axes_[real] = {axes_[real].at(axes_[real].size() / 2)};
      question.region += std::string(", ") + real + "=" + to_string(axes_[real].front());
    }
    const std::array directions{static_cast<Direction>(dice_() % 2), static_cast<Direction>(dice_() % 2)};
    ParetoOptions options{
        {{{directions[0], name.empty() ? second_->property("=?") : name}, {directions[1], random_.property("=?")}}}};
    if (!name.empty()) options.subject_to = {second_threshold()};
    if (!is_discrete) options.precision = "1/8";
    const ParetoResult result = pareto(model_, question, options, kPatient).at(0);
    if (const auto* refusal = std::get_if<Refusal>(&result.answer)) throw Disagreement{"refused: " + refusal->message};
    const auto& front = std::get<Front>(result.answer);
    expect(front.verdict != Verdict::Unknown, "pareto is undecided: " + front.reason);
    expect(!is_discrete || !front.tolerance, "a finite front is not exact");

    using Pair = std::array<Rational, 2>;
    const auto worth = [&](const Values& point) -> std::optional<Pair> {
      if (!truth(point) || !truth(point, *second_) || (!name.empty() && second_verdict(point) != Verdict::Holds))
        return {};
      return Pair{name.empty() ? *truth(point, *second_) : point.at(name), *truth(point)};
    };
    const auto matches = [&](const Pair& a, const Pair& b, const Pair& slack) {
      return std::ranges::all_of(
          std::array{0, 1}, [&](int i) { return !beats(b[i], a[i], directions[i]) || abs(a[i] - b[i]) <= slack[i]; });
    };
    std::vector<Pair> pairs;
    for (const Front::Point& point : front.points) {
      const Pair own{*number(point.values[0]), *number(point.values[1])};
      const std::optional<Values> witness = rational(point.witness);
      expect(!witness || worth(*witness) == own, "a point of the front has the wrong values");
      expect(pairs.empty() ||
                 (pairs.back()[0] < own[0] && !matches(own, pairs.back(), {}) && !matches(pairs.back(), own, {})),
             "the points of the front are out of order, or one beats another");
      pairs.push_back(own);
      ++tally_["a point of a front"];
    }
    const Pair slack = front.tolerance ? Pair{*number((*front.tolerance)[0]), *number((*front.tolerance)[1])} : Pair();
    expect(slack[0] <= fraction(1, 8) && slack[1] <= fraction(1, 8), "the front is coarser than was asked");
    for (const Values& point : grid()) {
      const std::optional<Pair> here = worth(point);
      expect(!here || std::ranges::any_of(pairs, [&](const Pair& pair) { return matches(pair, *here, slack); }),
             constants_of(point) + " beats the front");
    }
  }

  /// Boxes cannot decide a threshold that ties with the value on a wide set.
  void avoid_ties() { bound_ *= fraction(1008, 1009); }

  /// For a disagreement, since the model alone does not tell what was asked.
  std::string question() const {
    return request("").properties.front() + " on " + region_ + " " + constants_of(fixed_);
  }

 private:
  /// With their truth tables, of which bit `2*first+second` counts.
  static constexpr std::array<std::pair<const char*, unsigned>, 5> kConnectives{
      {{" & ", 0b1000}, {" | ", 0b1110}, {" => ", 0b1011}, {" & !", 0b0100}, {" <=> ", 0b1001}}};

  static bool beats(const Rational& a, const Rational& b, Direction direction) {
    return direction == Direction::Maximize ? a > b : a < b;
  }

  static Truth number(const std::optional<Number>& given) {
    return given ? parse_rational(given->exact) : std::nullopt;
  }

  static std::optional<Values> rational(const Witness& witness) {
    const auto is_number = [](const auto& coordinate) { return std::holds_alternative<Number>(coordinate.second); };
    return std::ranges::all_of(witness, is_number) ? std::optional(asking::values_of(witness)) : std::nullopt;
  }

  static std::function<Verdict(const Values&)> cell_verdicts(const Result& result, const Synthesis& answer) {
    std::vector<std::pair<std::function<Rational(const Values&)>, Verdict>> cells;
    for (const Cell& cell : answer.cells) cells.emplace_back(asking::formula_of(result, cell.where), cell.verdict);
    return [cells](const Values& point) {
      std::vector<Verdict> found;
      for (const auto& [where, verdict] : cells) {
        if (where(point) != 0) found.push_back(verdict);
      }
      expect(found.size() == 1, constants_of(point) + " lies in " + std::to_string(found.size()) + " cells");
      return found.front();
    };
  }

  void compare_subcells(const Result& result, const Synthesis& answer) {
    for (const Cell& cell : answer.cells) {
      for (const auto& [where, parts] : cell.subcells) {
        const auto is_inside = asking::formula_of(result, where);
        for (const Values& point : grid()) {
          if (is_inside(point) == 0) continue;
          const std::array truths{first_verdict(point), second_verdict(point)};
          for (const std::size_t i : {0, 1})
            expect(parts.at(i) == Verdict::Unknown || parts[i] == truths[i],
                   "a part has the wrong verdict at " + constants_of(point));
          ++tally_["in a subcell"];
        }
      }
    }
  }

  /// `worth` is what a valuation scores, if it counts. Gives the witness, if that is rational.
  std::optional<Values> compare_best(const Optimum& answer, Direction direction, const std::string& forall,
                                     const std::function<Truth(const Values&)>& worth) {
    expect(answer.verdict != Verdict::Unknown, "optimize is undecided: " + answer.reason);
    const Truth lower = number(answer.lower);
    const Truth upper = number(answer.upper);
    const bool is_found = answer.verdict == Verdict::Holds;
    expect(!is_found || (lower && upper && *lower <= *upper && *upper - *lower <= fraction(1, 1000) && answer.witness),
           "an optimum lacks close bounds or a witness");
    const Truth& bound = direction == Direction::Maximize ? upper : lower;
    for (const Values& point : grid(forall)) {
      const Truth here = worth(point);
      if (!here) continue;
      expect(is_found && !beats(*here, *bound, direction), constants_of(point) + " beats the optimum");
      expect(!answer.proved_unattained || *here != *bound, constants_of(point) + " attains the optimum");
    }
    std::optional<Values> witness = is_found ? rational(*answer.witness) : std::nullopt;
    if (!witness) return std::nullopt;
    const Truth reached = worth(*witness);
    expect(reached && *lower <= *reached && *reached <= *upper && (!answer.value || number(answer.value) == reached),
           "the optimum's witness " + constants_of(*witness) + " scores " + text_of(reached));
    ++tally_["a witness of an optimum"];
    return witness;
  }

  Request request(const std::string& forall) const {
    Request result =
        asking::request(random_.property(symbol(relation_) + to_string(bound_)), region_, constants_of(fixed_));
    if (second_) result.properties.front() += kConnectives.at(connective_).first + second_threshold();
    if (!forall.empty()) result.forall = {forall};
    return result;
  }

  std::string second_threshold() const { return second_->property("<=" + to_string(second_bound_)); }

  bool is_left_out(const Values& point) const {
    if (!is_mixed_) return false;
    const auto& [a, b, p] = std::tie(point.at("a"), point.at("b"), point.at("p"));
    return !((a <= 1 && 2 * p >= 1) || (a >= 1 && b >= 2) || 4 * p <= 1);
  }

  /// `point` with each value of the grid for `name`, or alone if that is empty.
  std::vector<Values> completions(const Values& point, const std::string& name) const {
    if (name.empty()) return {point};
    std::vector<Values> points;
    for (const Rational& value : axes_.at(name)) points.emplace_back(point)[name] = value;
    return points;
  }

  std::vector<Values> grid(const std::string& left_out = "") const {
    std::vector<Values> points(1);
    for (const auto& [name, values] : axes_) {
      if (name == left_out) continue;
      for (const Values& point : std::exchange(points, {}))
        std::ranges::move(completions(point, name), std::back_inserter(points));
    }
    std::erase_if(points, [&](const Values& point) { return is_left_out(point); });
    return points;
  }

  Values with_fixed(Values point) const {
    point.insert(fixed_.begin(), fixed_.end());
    return point;
  }

  Truth truth(const Values& point) { return truth(point, random_); }

  Truth truth(const Values& point, const RandomModel& asked) {
    expect(!is_left_out(point), constants_of(point) + " is outside the region");
    for (const auto& [name, values] : axes_) {
      expect(values.front() <= point.at(name) && point.at(name) <= values.back(),
             constants_of(point) + " is outside the region");
    }
    const auto [entry, is_new] = truths_.try_emplace({&asked, point});
    if (is_new) entry->second = truth_at(model_, asked, with_fixed(point), Engine::Backwards);
    return entry->second;
  }

  static Verdict verdict_of(const Truth& value, Relation relation, const Rational& bound) {
    if (!value) return Verdict::IllFormed;
    return satisfies(sgn(Rational(*value - bound)), relation) ? Verdict::Holds : Verdict::Fails;
  }
  Verdict first_verdict(const Values& point) { return verdict_of(truth(point), relation_, bound_); }
  Verdict second_verdict(const Values& point) {
    return verdict_of(truth(point, *second_), Relation::AtMost, second_bound_);
  }

  /// The worst verdict over the grid's values of `forall`, in the order holds, fails, ill-formed.
  Verdict verdict(const Values& point, const std::string& forall) {
    Verdict worst = Verdict::Holds;
    for (const Values& whole : completions(point, forall)) {
      const Verdict first = first_verdict(whole);
      const Verdict second = second_ ? second_verdict(whole) : Verdict::Holds;
      if (first == Verdict::IllFormed || second == Verdict::IllFormed) return Verdict::IllFormed;
      const unsigned row = (first == Verdict::Holds ? 2 : 0) + (second == Verdict::Holds ? 1 : 0);
      if ((kConnectives.at(connective_).second >> row & 1U) == 0) worst = Verdict::Fails;
    }
    return worst;
  }

  const RandomModel& random_;
  Model model_;
  std::mt19937_64 dice_;
  Tally& tally_;
  std::string region_;
  std::map<std::string, std::vector<Rational>> axes_;  ///< Each starts and ends with the parameter's range.
  Values fixed_;
  std::map<std::pair<const RandomModel*, Values>, Truth> truths_;
  Relation relation_ = Relation::AtLeast;
  Rational bound_;
  std::optional<RandomModel> second_;
  Rational second_bound_;
  std::size_t connective_ = 0;
  bool is_mixed_ = false;
};

constexpr std::uint64_t kModelsSearched = 24;

void on_random_trials(const std::function<void(Trial&)>& compare, const Tally& kinds) {
  const auto run = [&](const RandomModel& model, Tally& tally) {
    Trial trial(model, tally);
    try {
      compare(trial);
    } catch (const Disagreement& disagreement) {
      throw Disagreement{disagreement.text + ", for " + trial.question()};
    }
  };
  examine(kModelsSearched, run, kinds);
}

TEST_CASE("check agrees with value at points") {
  on_random_trials(
      [](Trial& trial) {
        trial.compare_check(Quantifier::Every);
        trial.compare_check(Quantifier::Some);
      },
      {{"a witness of check", 20}, {"a verdict on a whole region", 5}});
}

TEST_CASE("synth agrees with value at points") {
  on_random_trials([](Trial& trial) { trial.compare_synth(SynthOptions::Shape::Exact); },
                   {{"holds", 200}, {"fails", 200}, {"ill-formed", 50}, {"a witness of a cell", 30}});
}

TEST_CASE("boxes agree with value at points") {
  on_random_trials(
      [](Trial& trial) {
        trial.avoid_ties();
        trial.compare_synth(SynthOptions::Shape::Boxes);
      },
      {{"holds", 200}, {"fails", 200}, {"ill-formed", 50}, {"a witness of a cell", 30}});
}

TEST_CASE("optimize agrees with value at points") {
  on_random_trials(
      [](Trial& trial) {
        for (const Direction direction : {Direction::Maximize, Direction::Minimize}) trial.compare_optimum(direction);
      },
      {{"a witness of an optimum", 30}, {"as good as the witness", 100}});
}

TEST_CASE("the optimum of an objective agrees with value at points") {
  on_random_trials(
      [](Trial& trial) {
        trial.compare_objective(Direction::Minimize, "a");
        trial.compare_objective(Direction::Maximize, "b");
        trial.compare_objective(Direction::Maximize, "p");
        trial.compare_objective(Direction::Minimize, "p");
      },
      {{"a witness of an optimum", 40}});
}

TEST_CASE("answers for all values of a parameter agree with value at points") {
  on_random_trials(
      [](Trial& trial) {
        trial.compare_check(Quantifier::Some, "b");
        trial.compare_synth(SynthOptions::Shape::Exact, "b");
        trial.compare_synth_for_all_p();
        trial.compare_optimum(Direction::Maximize, "b");
        trial.compare_objective(Direction::Minimize, "a", "b");
        trial.avoid_ties();
        trial.compare_synth(SynthOptions::Shape::Boxes, "b");
      },
      {{"holds", 50}, {"fails", 50}, {"for all p", 300}, {"a witness of check", 5}, {"a witness of an optimum", 15}});
}

TEST_CASE("answers for two thresholds agree with value at points") {
  on_random_trials(
      [](Trial& trial) {
        trial.add_second_threshold();
        trial.compare_check(Quantifier::Every);
        trial.compare_check(Quantifier::Some);
        trial.compare_check(Quantifier::Some, "b");
        trial.compare_synth(SynthOptions::Shape::Exact);
        trial.compare_synth(SynthOptions::Shape::Exact, "b");
        trial.compare_optimum(Direction::Maximize);
        trial.compare_optimum(Direction::Minimize, "b");
        trial.compare_objective(Direction::Minimize, "a");
        trial.compare_objective(Direction::Maximize, "p");
        trial.avoid_ties();
        trial.compare_synth(SynthOptions::Shape::Boxes);
        trial.compare_synth(SynthOptions::Shape::Boxes, "b");
      },
      {{"holds", 200},
       {"fails", 200},
       {"in a subcell", 500},
       {"a witness of check", 20},
       {"a witness of an optimum", 20}});
}

TEST_CASE("answers on a region that is no product agree with value at points") {
  on_random_trials(
      [](Trial& trial) {
        trial.mix_region();
        trial.compare_check(Quantifier::Every);
        trial.compare_check(Quantifier::Some);
        trial.compare_synth(SynthOptions::Shape::Exact);
        trial.compare_optimum(Direction::Maximize);
        trial.compare_objective(Direction::Minimize, "p");
        trial.avoid_ties();
        trial.compare_synth(SynthOptions::Shape::Boxes);
      },
      {{"holds", 200}, {"fails", 200}, {"a witness of check", 20}, {"a witness of an optimum", 20}});
}

TEST_CASE("no valuation beats a front") {
  on_random_trials(
      [](Trial& trial) {
        trial.add_second_threshold();
        for (const char* first : {"", "p"}) trial.compare_front(first, false);
        for (const char* first : {"", "a"}) trial.compare_front(first, true);
      },
      {{"a point of a front", 60}});
}

}  // namespace
}  // namespace parapet::judging
