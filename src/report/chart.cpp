#include "report/chart.h"

#include <algorithm>

#include "report/words.h"

namespace parapet::report {
namespace {

constexpr std::size_t kMostWitnessesMarked = 12;
constexpr int kCaptionDigits = 6;
constexpr int kThinBandsInValue = 100;

Shade shade_of(Verdict verdict) {
  if (verdict == Verdict::Holds) return Shade::Holds;
  if (verdict == Verdict::Fails) return Shade::Fails;
  return verdict == Verdict::IllFormed ? Shade::IllFormed : Shade::Unknown;
}

/// Paints one result onto the panel of its property.
class Painter {
 public:
  Painter(const Result& result, Scope scope, Chart& chart)
      : result_(result),
        chart_(chart),
        panel_(chart.panels.back()),
        sampler_(result, chart.axes),
        swept_(chart.axes.back().kind == Axis::Kind::Sweep) {
    const bool over_region = scope == Scope::EachValuation || !swept_;
    sampler_.for_each_pixel(sampler_.parse(over_region ? result.region : "true"),
                            [&](Pixel pixel) { at(pixel).shade = Shade::Region; });
    if (!swept_) mark_witnesses();
  }

  void operator()(const Value& value) {
    if (chart_.quantity != "value") chart_.quantity = result_.is_probability ? "probability" : "value";
    for (const Piece& piece : value.pieces) {
      ++pieces_;
      if (piece.kind == Piece::Kind::Exact) paint(piece.where, Shade::Valued, piece.value, piece.value);
      if (piece.kind == Piece::Kind::Bounded) paint_bounded(piece);
      if (piece.kind == Piece::Kind::Undecided) paint(piece.where, Shade::Unknown, piece.lower, piece.upper);
      if (piece.kind == Piece::Kind::IllFormed) paint(piece.where, Shade::IllFormed);
    }
  }

  void operator()(const Synthesis& synthesis) {
    panel_.witness_meaning = "one in each cell";
    for (const Cell& cell : synthesis.cells) {
      const std::vector<Cause> causes = causes_of(cell, result_);
      if (causes.empty()) paint(cell.where, shade_of(cell.verdict));
      for (const Cause& cause : causes) paint_cause(cause, shade_of(cell.verdict));
    }
  }

  /// A verdict with a witness says nothing of the other valuations.
  void operator()(const Check& check) {
    panel_.witness_meaning = (check.verdict == Verdict::IllFormed ? "" : "it ") + name_of(check.verdict) + " here";
    paint("true", check.witness && !swept_ ? Shade::Region : shade_of(check.verdict));
  }

  void operator()(const Optimum& optimum) {
    const Shade shade = shade_of(optimum.verdict);
    panel_.witness_meaning = shade == Shade::IllFormed ? "ill-formed here" : "the best found";
    if (swept_) chart_.quantity = "optimum";
    if (swept_ && optimum.lower && optimum.upper) {
      const bool found = shade == Shade::Holds;
      paint("true", found ? Shade::Valued : shade, optimum.lower->exact,
            (found ? optimum.lower : optimum.upper)->exact);
    } else if (swept_ || shade != Shade::Holds) {
      paint("true", shade == Shade::Holds ? Shade::Unknown : shade);
    } else {
      panel_.shades.insert(Shade::Region);
      if (!optimum.where.empty() && optimum.where != "true") paint(optimum.where, Shade::AsGood);
    }
  }

  void operator()(const Refusal& /*refusal*/) { paint("true", Shade::Unknown); }
  void operator()(const Info& /*info*/) { broken_invariant("info has no picture"); }

 private:
  Sample& at(Pixel pixel) { return panel_.samples.at(pixel[1] * chart_.columns() + pixel[0]); }

  /// Gives `shade` to the pixels of the region that satisfy `where`, and bounds if there are formulas for them.
  void paint(const std::string& where, Shade shade, const std::string& lower = "", const std::string& upper = "") {
    if (lower == "inf") return paint(where, Shade::Infinite);
    if (upper == "inf") return paint(where, Shade::Unknown);
    panel_.shades.insert(shade);
    Expression least;
    Expression greatest;
    sampler_.for_each_pixel(sampler_.parse(where), [&](Pixel pixel) {
      Sample& sample = at(pixel);
      if (sample.shade == Shade::Outside) return;
      sample = {shade, std::nullopt, pieces_};
      if (lower.empty()) return;
      if (!least) {
        least = sampler_.parse(lower);
        greatest = lower == upper ? least : sampler_.parse(upper);
      }
      const auto low = sampler_.value_at(least, pixel);
      const auto high = greatest == least ? low : sampler_.value_at(greatest, pixel);
      if (low && high) {
        sample.bounds = {*low, *high};
      } else {
        sample.shade = Shade::Unknown;
      }
    });
  }

  void paint_cause(const Cause& cause, Shade shade) {
    const auto known = std::ranges::find(panel_.causes, std::pair(shade, cause.words));
    const std::size_t number = known - panel_.causes.begin();
    if (known == panel_.causes.end()) panel_.causes.emplace_back(shade, cause.words);
    sampler_.for_each_pixel(sampler_.parse(cause.where), [&](Pixel pixel) {
      if (at(pixel).shade != Shade::Outside) at(pixel) = {.shade = shade, .cause = number};
    });
  }

  /// Bounds that the eye could not tell apart are a curve. Wider ones are a band, as for an undecided piece.
  void paint_bounded(const Piece& piece) {
    if (piece.lower == piece.upper) return paint(piece.where, Shade::Valued, piece.lower, piece.upper);
    const Rational upper = exact({piece.upper});
    const bool is_thin = (upper - exact({piece.lower})) * kThinBandsInValue <= upper;
    paint(piece.where, is_thin ? Shade::Valued : Shade::Unknown, piece.lower, is_thin ? piece.lower : piece.upper);
  }

  void mark_witnesses() {
    const std::vector<Witness> witnesses = witnesses_of(result_);
    if (witnesses.size() > kMostWitnessesMarked) return;
    for (const Witness& witness : witnesses) {
      Point point;
      for (const Axis& axis : chart_.axes) {
        if (const auto coordinate = coordinate_of(witness, axis.name)) point.push_back(*coordinate);
      }
      if (point.size() == chart_.axes.size()) panel_.witnesses.push_back(point);
    }
  }

  const Result& result_;
  Chart& chart_;
  Panel& panel_;
  Sampler sampler_;
  bool swept_;
  std::size_t pieces_ = 0;
};

/// A verdict or an optimum that the colours do not show.
std::string caption_of(const std::vector<const Result*>& group) {
  std::string title = title_of(*group.front());
  if (group.size() > 1) return title;
  if (const auto* check = std::get_if<Check>(&group.front()->answer)) return name_of(check->verdict) + ": " + title;
  const auto* optimum = std::get_if<Optimum>(&group.front()->answer);
  if (optimum == nullptr || optimum->verdict != Verdict::Holds || !optimum->lower || !optimum->upper) return title;
  const std::string digits = common_decimal({*optimum->lower, *optimum->upper}, kCaptionDigits);
  return digits.empty() ? title : "optimum ~ " + digits + ": " + title;
}

}  // namespace

Chart chart_of(const std::vector<Result>& results, Scope scope) {
  Chart chart{choose_axes(results, scope), {}, describe_fixed_constants(results), ""};
  for (const auto& group : by_property(results)) {
    if (std::all_of(group.begin(), group.end(), [](const Result* result) { return is_refused(*result); })) continue;
    chart.panels.push_back({caption_of(group), std::vector<Sample>(chart.columns() * chart.rows()), {}, {}});
    for (const Result* result : group) std::visit(Painter(*result, scope, chart), result->answer);
  }
  return chart;
}

}  // namespace parapet::report
