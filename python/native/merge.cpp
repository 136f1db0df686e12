#include "native/merge.h"

#include <algorithm>
#include <map>
#include <utility>

#include "checkers/extended.h"
#include "report/words.h"

namespace parapet::python {
namespace {

using search::Extended;
using Fragments = std::vector<Fragment>;

/// The answer for the whole, and the fragment that it is taken from, if there is one.
struct Merger {
  decltype(Result::answer) answer;
  const Fragment* source = nullptr;
  std::vector<std::string> notes;
};

std::string both(const std::string& first, const std::string& second) {
  if (first == "true" || second == "true") return first == "true" ? second : first;
  return first + " & " + (second.find('|') == std::string::npos ? second : "(" + second + ")");
}

std::string box_of(const std::vector<std::string>& boxes) { return boxes.empty() ? "true" : boxes.back(); }

/// A set that is given fragment by fragment. Two halves that have the same formula are joined again.
class SetUnion {
 public:
  void add(std::vector<std::string> boxes, const std::string& where) {
    const auto is_other_half = [&](const Member& member) {
      return member.where == where && member.boxes.size() == boxes.size() && !boxes.empty() &&
             std::equal(boxes.begin(), boxes.end() - 1, member.boxes.begin()) && member.boxes.back() != boxes.back();
    };
    while (!members_.empty() && is_other_half(members_.back())) {
      members_.pop_back();
      boxes.pop_back();
    }
    members_.push_back({std::move(boxes), where});
  }

  std::string formula() const {
    std::vector<std::string> ways;
    for (const Member& member : members_) {
      const std::string way = both(box_of(member.boxes), member.where);
      ways.push_back(members_.size() > 1 ? "(" + way + ")" : way);
    }
    return joined(ways, " | ");
  }

 private:
  struct Member {
    std::vector<std::string> boxes;
    std::string where;
  };
  std::vector<Member> members_;
};

bool is_rational(const std::optional<Witness>& witness) {
  return witness && std::ranges::all_of(*witness, [](const auto& one) { return one.second.index() == 0; });
}

/// One cell for each verdict.
std::vector<Cell> exact_cells(const Fragments& fragments) {
  struct Draft {
    Cell cell;
    SetUnion where;
    std::map<std::vector<Verdict>, SetUnion> subcells;
  };
  std::map<Verdict, Draft> drafts;
  for (const Fragment& fragment : fragments) {
    for (const Cell& cell : std::get<Synthesis>(fragment.result.answer).cells) {
      const auto [entry, is_new] = drafts.try_emplace(cell.verdict);
      Draft& draft = entry->second;
      if (is_new || (is_rational(cell.witness) && !is_rational(draft.cell.witness))) draft.cell = cell;
      draft.where.add(fragment.boxes, cell.where);
      for (const Subcell& subcell : cell.subcells) draft.subcells[subcell.parts].add(fragment.boxes, subcell.where);
    }
  }
  std::vector<Cell> cells;
  for (auto& [verdict, draft] : drafts) {
    Cell& cell = cells.emplace_back(std::move(draft.cell));
    cell.where = drafts.size() == 1 ? "true" : draft.where.formula();
    cell.subcells.clear();
    for (const auto& [parts, where] : draft.subcells) cell.subcells.push_back({where.formula(), parts});
  }
  return cells;
}

/// The boxes of all fragments, the unknown ones last.
std::vector<Cell> box_cells(const Fragments& fragments) {
  std::vector<Cell> cells;
  for (const Fragment& fragment : fragments) {
    for (Cell cell : std::get<Synthesis>(fragment.result.answer).cells) {
      cell.where = both(box_of(fragment.boxes), cell.where);
      for (Subcell& subcell : cell.subcells) subcell.where = both(box_of(fragment.boxes), subcell.where);
      cells.push_back(std::move(cell));
    }
  }
  std::stable_partition(cells.begin(), cells.end(), [](const Cell& cell) { return cell.verdict != Verdict::Unknown; });
  return cells;
}

Merger merge_maps(const Fragments& fragments, SynthOptions::Shape shape) {
  Synthesis map{shape == SynthOptions::Shape::Boxes ? box_cells(fragments) : exact_cells(fragments), 1, true};
  double open = 0;
  for (const Fragment& fragment : fragments) {
    const auto& part = std::get<Synthesis>(fragment.result.answer);
    open += fragment.share * (1 - part.coverage);
    map.coverage = std::min(map.coverage, part.coverage);
    map.finished &= part.finished;
  }
  // The shares may be too large, and the whole is covered at least as well as its worst part.
  if (0 < open && 1 - open < 1) map.coverage = std::max(map.coverage, 1 - open);
  return {std::move(map)};
}

/// The first fragment whose verdict comes earliest in `order`, which has them all.
template <class Answer>
const Fragment& foremost(const Fragments& fragments, std::initializer_list<Verdict> order) {
  return *std::ranges::min_element(fragments, {}, [&](const Fragment& fragment) {
    return std::ranges::find(order, std::get<Answer>(fragment.result.answer).verdict);
  });
}

/// The notes on valuations that `check --exists` and `optimize` pass over.
template <class Answer>
std::vector<std::string> notes_on_skipped(const Fragments& fragments) {
  std::vector<std::string> notes;
  SetUnion skipped;
  std::string reason;
  for (const Fragment& fragment : fragments) {
    for (const std::string& note : fragment.result.notes) {
      if (note.starts_with("the ill-formed valuations"))
        notes.push_back("where " + box_of(fragment.boxes) + ": " + note);
    }
    const auto& answer = std::get<Answer>(fragment.result.answer);
    if (answer.verdict != Verdict::IllFormed) continue;
    skipped.add(fragment.boxes, "true");
    if (reason.empty()) reason = answer.reason;
  }
  if (!reason.empty()) {
    notes.push_back("the ill-formed valuations with " + skipped.formula() + " are skipped; one of them: " + reason);
  }
  return notes;
}

Merger merge_checks(const Fragments& fragments, Quantifier quantifier, const Result& whole) {
  using enum Verdict;
  // A fragment that is unknown may yet be ill-formed, and that would override a failure.
  const Fragment& source = quantifier == Quantifier::Every
                               ? foremost<Check>(fragments, {IllFormed, Unknown, Fails, Holds})
                               : foremost<Check>(fragments, {Holds, Unknown, Fails, IllFormed});
  Check check = std::get<Check>(source.result.answer);
  if (check.verdict == Unknown && !source.boxes.empty()) {
    // What the reason says of the rest of the fragment does not hold of the rest of the region.
    check.reason = "where " + box_of(source.boxes) + ": " + check.reason;
    const auto& failure = std::get<Check>(foremost<Check>(fragments, {Fails, Unknown, Holds, IllFormed}).result.answer);
    if (failure.verdict == Fails && failure.witness) {
      check.reason += "; the threshold fails at " + report::describe(*failure.witness, whole.parameters);
    }
  }
  const bool skips = quantifier == Quantifier::Some && check.verdict != IllFormed;
  return {check, check.witness ? &source : nullptr,
          skips ? notes_on_skipped<Check>(fragments) : std::vector<std::string>()};
}

/// An Optimum as if it were a maximum: `reached` is at most the optimum, and `bound` at least.
struct Ranked {
  Ranked(const Result& result, const cli::Options& options) : optimum(&std::get<Optimum>(result.answer)) {
    const bool maximizes = options.optimize.direction == OptimizeOptions::Direction::Maximize;
    const auto read = [&](const std::optional<Number>& number, Side if_missing) -> Extended {
      if (!number) return Extended::infinity(if_missing);
      if (const auto finite = parse_rational(number->exact)) return Rational(maximizes ? *finite : -*finite);
      return Extended::infinity(number->exact.starts_with('-') != maximizes ? Side::Upper : Side::Lower);
    };
    reached = read(maximizes ? optimum->lower : optimum->upper, Side::Lower);
    bound = read(maximizes ? optimum->upper : optimum->lower, Side::Upper);
    // A complete answer without a bound says that the objective has none.
    if (optimum->verdict == Verdict::Holds && bound == Extended::infinity(Side::Upper)) reached = bound;
  }

  const Optimum* optimum;
  Extended reached;
  Extended bound;
};

/// The coordinates of a witness that belong to probability parameters, or those that do not.
std::vector<std::optional<Rational>> coordinates(const Optimum& optimum, const Result& whole, bool of_probabilities) {
  std::vector<std::optional<Rational>> point;
  for (const Parameter& parameter : whole.parameters) {
    if ((parameter.kind == ParameterKind::Probability) != of_probabilities || !optimum.witness) continue;
    point.push_back(report::coordinate_of(*optimum.witness, parameter.name));
  }
  return point;
}

std::vector<std::string> clock_boxes(const Fragment& fragment) {
  return {fragment.boxes.begin(), fragment.boxes.begin() + static_cast<std::ptrdiff_t>(fragment.clock_cuts)};
}

Merger merge_optima(const Fragments& fragments, const cli::Options& options, const Result& whole) {
  using enum Verdict;
  const Fragment& first = foremost<Optimum>(fragments, {Holds, Unknown, Fails, IllFormed});
  const Verdict some = std::get<Optimum>(first.result.answer).verdict;
  if (some == IllFormed) return {first.result.answer, &first};
  Merger merger{first.result.answer, nullptr, notes_on_skipped<Optimum>(fragments)};
  if (some == Fails) return merger;

  std::vector<std::pair<const Fragment*, Ranked>> rivals;
  for (const Fragment& fragment : fragments) {
    const Ranked rival(fragment.result, options);
    if (rival.optimum->verdict == Holds || rival.optimum->verdict == Unknown) rivals.emplace_back(&fragment, rival);
  }
  const auto merit = [](const Ranked& one) {
    return std::tuple(one.optimum->witness.has_value(), one.reached, one.optimum->verdict == Holds,
                      one.optimum->attained);
  };
  const auto [source, best] = *std::ranges::max_element(rivals, [&](const auto& a, const auto& b) {
    if (merit(a.second) != merit(b.second)) return merit(a.second) < merit(b.second);
    return coordinates(*a.second.optimum, whole, false) > coordinates(*b.second.optimum, whole, false);
  });
  const Ranked& loosest =
      std::ranges::max_element(rivals, {}, [](const auto& one) { return one.second.bound; })->second;

  Optimum optimum = *best.optimum;
  const bool maximizes = options.optimize.direction == OptimizeOptions::Direction::Maximize;
  (maximizes ? optimum.upper : optimum.lower) = maximizes ? loosest.optimum->upper : loosest.optimum->lower;
  const bool is_unbounded = !options.optimize.objective.empty() && !best.reached.is_finite();
  SetUnion as_good;
  bool has_all_ties = true;
  for (const auto& [fragment, rival] : rivals) {
    if (rival.bound < best.reached) continue;
    if (!is_unbounded) optimum.proved_unattained &= rival.optimum->proved_unattained;
    if (rival.optimum->verdict == Unknown && rival.bound > best.reached) {
      optimum.verdict = Unknown;
      optimum.reason = rival.optimum->reason;
    }
    const bool ties =
        !rival.optimum->where.empty() && rival.reached == best.reached &&
        (fragment == source || (is_rational(rival.optimum->witness) && is_rational(optimum.witness) &&
                                coordinates(*rival.optimum, whole, true) == coordinates(optimum, whole, true)));
    const std::vector<std::string> clocks = clock_boxes(*fragment);
    if (fragment != source && clocks == clock_boxes(*source)) continue;
    if (ties) as_good.add(clocks, rival.optimum->where);
    has_all_ties &= ties;
  }
  const auto is_infinite = [](const auto& one) { return std::holds_alternative<Infinity>(one.second); };
  optimum.attained =
      !optimum.proved_unattained && std::ranges::none_of(optimum.witness.value_or(Witness{}), is_infinite);
  optimum.where = optimum.verdict == Holds && !optimum.where.empty() ? as_good.formula() : "";
  if (!optimum.where.empty() && !has_all_ties) {
    merger.notes.emplace_back("more clock valuations may do as well as those that are given");
  }
  return {std::move(optimum), source, std::move(merger.notes)};
}

}  // namespace

Result merged(Result whole, const Fragments& fragments, const cli::Options& options) {
  if (fragments.size() == 1 && fragments.front().boxes.empty()) return fragments.front().result;
  for (const Fragment& fragment : fragments) {
    if (!report::is_refused(fragment.result)) continue;
    whole.answer = fragment.result.answer;
    whole.notes.clear();
    return whole;
  }
  Merger merger = options.command == cli::Subcommand::Synth   ? merge_maps(fragments, options.synth.shape)
                  : options.command == cli::Subcommand::Check ? merge_checks(fragments, options.quantifier, whole)
                                                              : merge_optima(fragments, options, whole);
  whole.answer = std::move(merger.answer);
  const std::vector<std::string> of_question = std::exchange(whole.notes, {});
  const auto note = [&](const std::string& text) {
    if (std::ranges::count(whole.notes, text) == 0) whole.notes.push_back(text);
  };
  // A note that all fragments have is about the question. Any other is about its own fragment, and matters only if that
  // shows in the answer.
  for (const Fragment& fragment : fragments) {
    for (const std::string& text : fragment.result.notes) {
      const auto has_it = [&](const Fragment& other) { return std::ranges::count(other.result.notes, text) > 0; };
      if (std::ranges::all_of(fragments, has_it) &&
          (fragments.size() > 1 || std::ranges::count(of_question, text) > 0)) {
        note(text);
      } else if (&fragment == merger.source || options.command == cli::Subcommand::Synth) {
        note("where " + box_of(fragment.boxes) + ": " + text);
      }
    }
  }
  std::ranges::for_each(merger.notes, note);
  return whole;
}

bool is_beaten(const Result& loser, const Result& winner, const cli::Options& options) {
  if (!std::holds_alternative<Optimum>(loser.answer) || !std::holds_alternative<Optimum>(winner.answer)) return false;
  const Ranked best(winner, options);
  return best.optimum->verdict == Verdict::Holds && Ranked(loser, options).bound < best.reached;
}

}  // namespace parapet::python
