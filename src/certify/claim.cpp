#include "certify/claim.h"

#include <algorithm>

#include "support/tuning.h"

namespace parapet::certify {
namespace {

using verify::Claim;
using verify::Valuation;

Rational exact(const Number& number) { return parse_rational(number.exact).value(); }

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

std::string command_of(const Invocation& invocation, const Request& request) {
  std::string command = "value";
  if (invocation.kind == Invocation::Kind::Synth) command = "synth";
  if (invocation.kind == Invocation::Kind::Check)
    command = invocation.quantifier == Quantifier::Some ? "check --exists" : "check";
  if (invocation.kind == Invocation::Kind::Optimize) {
    const OptimizeOptions& options = invocation.optimize;
    command = options.direction == OptimizeOptions::Direction::Maximize ? "optimize --maximize" : "optimize --minimize";
    if (!options.objective.empty()) command += " --objective " + options.objective;
  }
  std::vector<std::string> named;
  for (const std::string& name : request.forall) {
    if (std::ranges::count(named, name) == 0) command += (named.empty() ? " --forall " : ",") + name;
    named.push_back(name);
  }
  return command;
}

struct AnswerWriter {
  Claim& claim;
  const verify::Task& task;
  const Invocation& invocation;
  Automata& automata;
  const Monitor& monitor;

  void operator()(const Value& value) const {
    for (const Piece& piece : value.pieces) {
      if (piece.kind == Piece::Kind::Undecided) throw Undecided("a piece of the value is undecided");
      const bool is_bounded = piece.kind == Piece::Kind::Bounded;
      if (is_bounded && piece.lower != piece.upper) {
        throw Undecided(
            "a certificate states a value exactly, and this one is given by bounds; ask without --precision, or "
            "certify a threshold with check");
      }
      const bool is_faulty = piece.kind == Piece::Kind::IllFormed;
      claim.result.shares.push_back(
          {piece.where, is_faulty ? "ill-formed" : "", is_bounded ? piece.lower : piece.value});
    }
  }

  void operator()(const Check& check) const {
    if (check.verdict == Verdict::Unknown) throw Undecided("the verdict is unknown");
    claim.verdict = verdict_word(check.verdict);
    if ((check.verdict == Verdict::Holds) != (invocation.quantifier == Quantifier::Some)) return;
    claim.result.witness = stated(check.witness.value_or(Witness{}));
    if (check.value && task.forall.empty()) claim.result.value = exact(*check.value);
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
    if (!optimum.lower || !optimum.upper) throw Undecided("the objective has no finite optimum");
    const Witness witness = optimum.witness.value_or(Witness{});
    claim.result = {stated(witness), {}, exact(*optimum.lower), exact(*optimum.upper)};
    if (std::ranges::any_of(witness, is_infinite)) stand_in_for_infinity(witness);
  }

  template <class Other>
  void operator()(const Other& /*other*/) const {
    throw Undecided("there is no answer to prove");
  }

  /// A proof needs a finite witness. Its bound may be weaker than the limit's, as far as the precision allows.
  void stand_in_for_infinity(const Witness& witness) const {
    const bool maximizes = invocation.optimize.direction == OptimizeOptions::Direction::Maximize;
    Rational& reached = *(maximizes ? claim.result.lower : claim.result.upper);
    const Rational unbeaten = *(maximizes ? claim.result.upper : claim.result.lower);
    const Rational precision = parse_rational(invocation.optimize.precision).value_or(power(10, -6));
    for (std::int64_t far = 1;
         far <= tuning::kLargestStandIn && task.forall.empty() && invocation.optimize.objective.empty(); far *= 2) {
      claim.result.witness = stated(witness, far);
      const RealPoint point = task.placed(*claim.result.witness, task.remaining);
      std::optional<Point> reals = rational_point(point);
      if (!reals || !task.in_region(point)) continue;
      IntegerPoint integers;
      for (std::size_t i = task.problem->reals.size(); i < point.size(); ++i)
        integers.push_back(to_int64((*reals)[i]).value());
      reals->resize(task.problem->reals.size());
      const auto probability = probability_at(automata, integers, *reals, EngineKind::Backwards, monitor);
      const Rational* value = std::get_if<Rational>(&probability);
      if (value == nullptr || abs(*value - unbeaten) > precision) continue;
      if (maximizes ? *value < reached : *value > reached) {
        monitor.note("the certificate proves the bound " + to_string(*value) + ", which a finite valuation reaches");
        reached = *value;
      }
      return;
    }
    throw Undecided("only a limit reaches the optimum, and no finite valuation was found that comes close");
  }
};

}  // namespace

Claim question_of(const Document& document, const Request& request, const Invocation& invocation,
                  const Result& result) {
  return {document.model().text, document.declarations(), result.property,
          request.constants,     request.region,          command_of(invocation, request)};
}

void add_answer(Claim& claim, const verify::Task& task, const Invocation& invocation, const Result& result,
                Automata& automata, const Monitor& monitor) {
  claim.verdict = "answered";
  std::visit(AnswerWriter{claim, task, invocation, automata, monitor}, result.answer);
}

}  // namespace parapet::certify
