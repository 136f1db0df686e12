#include "certify/claim.h"

#include <algorithm>

#include "model/real_clocks.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Claim;
using verify::Valuation;

Rational exact(const Number& number) { return parse_rational(number.exact).value(); }

verify::Quantity quantity_of(const Number& number) {
  return number.exact == "inf" ? verify::Quantity{0, true} : verify::Quantity{exact(number)};
}

const char* verdict_word(Verdict verdict) {
  if (verdict == Verdict::Holds) return "holds";
  if (verdict == Verdict::Fails) return "fails";
  return verdict == Verdict::IllFormed ? "ill-formed" : "unknown";
}

bool is_infinite(const Witness::value_type& coordinate) { return std::holds_alternative<Infinity>(coordinate.second); }

/// `stand_in` takes the place of infinity.
Valuation stated(const Witness& witness, const Rational& stand_in = 0) {
  Valuation valuation;
  for (const auto& [name, coordinate] : witness) {
    if (const Root* root = std::get_if<Root>(&coordinate)) {
      valuation[name] = {exact(root->lower), exact(root->upper), root->polynomial};
    } else {
      const Rational value =
          std::holds_alternative<Number>(coordinate) ? exact(std::get<Number>(coordinate)) : stand_in;
      valuation[name] = {value, value};
    }
  }
  return valuation;
}

/// An option whose argument is a property. The claim has its text, since a name or number means nothing there.
std::string with_property(const std::string& option, const std::string& property, const Document& document) {
  return " " + option + " '" + document.choose({property}).front().text + "'";
}

std::string with_requirements(const std::vector<std::string>& subject_to, const Document& document) {
  std::string options;
  for (const std::string& requirement : subject_to) options += with_property("--subject-to", requirement, document);
  return options;
}

std::string command_of(const Invocation& invocation, const Document& document) {
  if (invocation.kind == Invocation::Kind::Value) return "value";
  if (invocation.kind == Invocation::Kind::Synth) return "synth";
  if (invocation.kind == Invocation::Kind::Check)
    return invocation.quantifier == Quantifier::Some ? "check --exists" : "check";
  const OptimizeOptions& options = invocation.optimize;
  const bool maximizes = options.direction == OptimizeOptions::Direction::Maximize;
  std::string command = maximizes ? "optimize --maximize" : "optimize --minimize";
  if (!options.objective.empty()) command += " --objective " + options.objective;
  return command + with_requirements(options.subject_to, document);
}

Claim question_with(std::string command, const std::string& property, const Document& document, const Request& request,
                    const Monitor& monitor) {
  if (request.allow_timelocks) command += " --allow-timelocks";
  std::vector<std::string> named;
  for (const std::string& name : request.forall) {
    if (std::ranges::count(named, name) == 0) command += (named.empty() ? " --forall " : ",") + name;
    named.push_back(name);
  }
  Claim claim{document.model().text, "", property, request.constants, request.region, std::move(command), "answered"};
  claim.declarations = verify::declarations_for(claim, document, monitor);
  return claim;
}

struct AnswerWriter {
  Claim& claim;
  const verify::Task& task;
  const Invocation& invocation;
  PointValues& points;
  const Monitor& monitor;

  void operator()(const Value& value) const {
    for (const Piece& piece : value.pieces) {
      if (piece.kind == Piece::Kind::Undecided) throw Undecided("a piece of the value is undecided");
      verify::Share& share = claim.result.shares.emplace_back(verify::Share{piece.where});
      if (piece.kind == Piece::Kind::IllFormed) {
        share.verdict = "ill-formed";
      } else if (piece.kind == Piece::Kind::Exact || piece.lower == piece.upper) {
        share.value = piece.kind == Piece::Kind::Exact ? piece.value : piece.lower;
      } else {
        share.bounds = {parse_rational(piece.lower).value(), parse_rational(piece.upper).value()};
      }
    }
  }

  void operator()(const Check& check) const {
    if (check.verdict == Verdict::Unknown) throw Undecided("the verdict is unknown");
    claim.verdict = verdict_word(check.verdict);
    if ((check.verdict == Verdict::Holds) != (invocation.quantifier == Quantifier::Some)) return;
    claim.result.witness = stated(check.witness.value_or(Witness{}));
    const bool is_short = check.value && check.value->exact.size() <= tuning::kMostLettersOfClaimedValue;
    if (is_short && task.forall.empty() && task.parts.size() == 1) claim.result.value = quantity_of(*check.value);
  }

  void operator()(const Synthesis& synthesis) const {
    for (const parapet::Cell& cell : synthesis.cells) {
      verify::Share& share = claim.result.shares.emplace_back(verify::Share{cell.where, verdict_word(cell.verdict)});
      if (cell.witness) share.witness = stated(*cell.witness);
    }
  }

  void operator()(const Optimum& optimum) const {
    if (optimum.verdict == Verdict::Fails || optimum.verdict == Verdict::IllFormed) {
      claim.result.outcome = verdict_word(optimum.verdict);
      return;
    }
    if (optimum.verdict == Verdict::Unknown) throw Undecided("the optimum is not known to the precision asked for");
    const bool is_endless =
        !optimum.lower || !optimum.upper || (optimum.upper->exact == "inf" && task.objectives[0].parameter);
    if (is_endless) throw Undecided("the objective has no finite optimum");
    const Witness witness = optimum.witness.value_or(Witness{});
    claim.result = {stated(witness), {}, quantity_of(*optimum.lower), quantity_of(*optimum.upper)};
    if (std::ranges::any_of(witness, is_infinite)) stand_in_for_infinity(witness);
  }

  template <class Other>
  void operator()(const Other& /*other*/) const {
    throw Undecided("there is no answer to prove");
  }

  /// A proof needs a finite witness. Its bound may be weaker than the limit's, as far as the precision allows.
  void stand_in_for_infinity(const Witness& witness) const {
    const bool maximizes = invocation.optimize.direction == OptimizeOptions::Direction::Maximize;
    const verify::Objective& objective = task.objectives[0];
    Rational& reached = (maximizes ? claim.result.lower : claim.result.upper)->number;
    const Rational unbeaten = (maximizes ? claim.result.upper : claim.result.lower)->number;
    const Rational usual =
        std::min(power(10, -6), unbeaten > 0 ? Rational(unbeaten / tuning::kPartsOfSmallOptimum) : Rational(1));
    const Rational precision = parse_rational(invocation.optimize.precision).value_or(usual);
    const bool is_plain = task.forall.empty() && !objective.parameter && !claim.result.upper->is_infinite;
    for (std::int64_t far = 1; far <= tuning::kLargestStandIn && is_plain; far *= 2) {
      claim.result.witness = stated(witness, far);
      const std::optional<Sample> sample = sample_at(*claim.result.witness);
      if (!sample || points.is_ill_formed(*sample) || points.slack(task.requirement, *sample) < 0) continue;
      const Interval* bounds = std::get_if<Interval>(&points.at(objective.part, *sample));
      if (bounds == nullptr) continue;
      const Rational value = maximizes ? bounds->lower : bounds->upper;
      if (abs(value - unbeaten) > precision) continue;
      if (maximizes ? value < reached : value > reached) {
        monitor.note("the certificate proves the bound " + to_string(value) + ", which a finite valuation reaches");
        reached = value;
      }
      return;
    }
    throw Undecided("only a limit reaches the optimum, and no finite valuation was found that comes close");
  }

  /// Nothing outside the region.
  std::optional<Sample> sample_at(const Valuation& valuation) const {
    try {
      const RealPoint point = task.placed(valuation, task.all);
      const auto first = point.begin() + std::ssize(task.problem->reals);
      const Point values = rational_point({first, point.begin() + std::ssize(task.all)}).value();
      return Sample{parapet::valuation_of(*task.problem, values), {point.begin(), first}};
    } catch (const verify::Rejected&) {
      return std::nullopt;
    }
  }
};

}  // namespace

Claim question_of(const Document& document, const Request& request, const Invocation& invocation, const Result& result,
                  const Monitor& monitor) {
  return question_with(command_of(invocation, document), result.property, document, request, monitor);
}

Claim question_of(const Document& document, const Request& request, const ParetoOptions& options,
                  const Monitor& monitor) {
  std::string command = "pareto";
  for (const auto& [direction, subject] : options.objectives) {
    const std::string option = direction == OptimizeOptions::Direction::Maximize ? "--greatest" : "--least";
    command += verify::is_parameter_name(subject, document) ? joined({"", option, subject}, " ")
                                                            : with_property(option, subject, document);
  }
  return question_with(command + with_requirements(options.subject_to, document), "", document, request, monitor);
}

void add_answer(Claim& claim, const verify::Task& task, const Invocation& invocation, const Result& result,
                PointValues& points, const Monitor& monitor) {
  std::visit(AnswerWriter{claim, task, invocation, points, monitor}, result.answer);
}

void add_answer(Claim& claim, const ParetoResult& result) {
  const Front* front = std::get_if<Front>(&result.answer);
  if (front == nullptr) throw Undecided("there is no answer to prove");
  if (front->verdict == Verdict::Unknown) throw Undecided("the front is not complete");
  if (front->verdict != Verdict::Holds) {
    claim.result.outcome = verdict_word(front->verdict);
    return;
  }
  std::array<Rational, 2> tolerance;
  for (const Front::Point& point : front->points) {
    if (std::ranges::any_of(point.witness, is_infinite)) throw Undecided("only a limit reaches a point of the front");
    claim.result.front.push_back({stated(point.witness), {quantity_of(point.values[0]), quantity_of(point.values[1])}});
    for (std::size_t i = 0; i < tolerance.size(); ++i) {
      if (front->tolerance) tolerance[i] = std::max(tolerance[i], exact((*front->tolerance)[i]));
      // The point's own value may be better than the bound that stands for it.
      if (const auto& bounds = point.bounds[i])
        tolerance[i] = std::max<Rational>(tolerance[i], exact(bounds->upper) - exact(bounds->lower));
    }
  }
  if (tolerance[0] != 0 || tolerance[1] != 0) claim.result.tolerance = tolerance;
}

}  // namespace parapet::certify
