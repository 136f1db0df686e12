#include "queries/box_cells.h"

#include <map>

#include "arith/decimal.h"
#include "nra/short_points.h"
#include "nra/signs.h"
#include "queries/wording.h"
#include "search/forall.h"
#include "support/text.h"
#include "support/tuning.h"

namespace parapet::queries {
namespace {

/// Numbers things in the order in which they first come.
template <class Key, class Value = Key>
class Catalogue {
 public:
  template <class Make>
  std::size_t number(const Key& key, const Make& make) {
    const auto [entry, is_new] = numbers_.try_emplace(key, values_.size());
    if (is_new) values_.push_back(make());
    return entry->second;
  }
  std::size_t number(const Key& key) {
    return number(key, [&] { return key; });
  }
  const Value& operator[](std::size_t number) const { return values_[number]; }

 private:
  std::map<Key, std::size_t> numbers_;
  std::vector<Value> values_;
};

/// A place on an axis is just before a number, or just behind it. A side runs from one place to another, so two sides
/// join if one ends where the other starts, whichever of them has the number.
using Place = std::size_t;

/// A face, as the ends of its box that it lacks, and what else it says beyond the region.
struct Frame {
  std::vector<bool> lacks_lower;
  std::vector<bool> lacks_upper;
  Formula rest;
};

/// A cell in the making. Its members count in the catalogues of CellWriter.
struct Draft {
  Verdict verdict = Verdict::Unknown;
  std::size_t reason = 0;
  std::size_t rest = 0;
  std::size_t clocks = 0;
  std::vector<std::pair<Place, Place>> sides;
  double share = 0;
  Verdicts parts;
};

class CellWriter {
 public:
  using NameParts = std::function<std::vector<Verdict>(const Verdicts&)>;

  CellWriter(const Context& context, NameParts name_parts)
      : context_(context),
        name_parts_(std::move(name_parts)),
        region_(pinned(context, context.region).reals),
        names_(context.problem->real_names()) {}

  std::vector<Cell> write(const std::vector<BoxedRegion>& boxed) {
    for (const BoxedRegion& part : boxed) add(part);
    unite_clocks();
    for (std::size_t before = SIZE_MAX; drafts_.size() < before;) {
      before = drafts_.size();
      for (Variable variable = 0; variable < region_.dimension(); ++variable) join_along(variable);
    }
    std::ranges::stable_sort(
        drafts_, {}, [](const Draft& draft) { return std::pair(draft.verdict == Verdict::Unknown, -draft.share); });
    std::vector<Cell> cells;
    for (const Draft& draft : drafts_) {
      if (std::optional<Cell> cell = cell_of(draft)) cells.push_back(std::move(*cell));
    }
    return cells;
  }

 private:
  struct Clocks {
    std::string text;
    IntegerPoint simplest;
  };

  Place before(const Rational& number) { return 2 * numbers_.number(number); }
  Place behind(const Rational& number) { return before(number) + 1; }
  const Rational& number_at(Place place) const { return numbers_[place / 2]; }
  static bool is_behind(Place place) { return place % 2 == 1; }

  Frame frame_of(const RealSet& face) const {
    const Decider decider = context_.decider;
    Frame frame;
    RealSet known = region_ & inside(face.box);
    for (Variable variable = 0; variable < face.dimension(); ++variable) {
      const auto lacks = [&](const Rational& end) {
        const Formula at_end = Formula::atom(Polynomial::variable(variable) - end, Relation::Equal);
        const bool is_missing = nra::normalised(face & at_end, Monitor()).condition.is_false();
        if (is_missing) known = known & !at_end;
        return is_missing;
      };
      frame.lacks_lower.push_back(lacks(face.box[variable].lower));
      frame.lacks_upper.push_back(lacks(face.box[variable].upper));
    }
    frame.rest = decider.simplify(face.condition, known);
    return frame;
  }

  void add(const BoxedRegion& part) {
    const RealSet& face = part.region.reals;
    auto known = std::ranges::find_if(frames_, [&](const auto& entry) { return same_face(entry.first, face); });
    if (known == frames_.end()) known = frames_.insert(known, {face, frame_of(face)});
    const Frame& frame = known->second;
    const std::size_t rest = rests_.number(frame.rest.to_string(names_), [&] { return frame.rest; });
    const std::size_t reason = reasons_.number(part.reason);
    for (const VerdictBox& box : part.boxes) {
      const std::size_t set = sets_.number(box.integers.get(), [&] { return *box.integers; });
      Draft draft{box.verdict,
                  box.verdict == Verdict::Unknown ? reason : 0,
                  rest,
                  set,
                  {},
                  box.share,
                  box.verdict == Verdict::Unknown ? Verdicts() : box.parts};
      for (Variable variable = 0; variable < face.dimension(); ++variable) {
        const auto& [lower, upper] = box.box[variable];
        const bool lacks_lower = lower == face.box[variable].lower && frame.lacks_lower[variable];
        const bool has_upper = upper == face.box[variable].upper && !frame.lacks_upper[variable];
        draft.sides.emplace_back(lacks_lower ? behind(lower) : before(lower),
                                 has_upper ? behind(upper) : before(upper));
      }
      drafts_.push_back(std::move(draft));
    }
  }

  /// Makes one draft of those that differ only in their integers, which from then on count in `clocks_`.
  void unite_clocks() {
    const auto key = [](const Draft& draft) {
      return std::tie(draft.verdict, draft.reason, draft.rest, draft.sides, draft.parts);
    };
    std::ranges::stable_sort(drafts_, {}, key);
    Catalogue<std::vector<std::size_t>, std::size_t> unions;
    std::vector<Draft> united;
    for (auto first = drafts_.begin(), end = first; first != drafts_.end(); first = end) {
      Draft draft = *first;
      draft.share = 0;
      std::vector<std::size_t> members;
      for (; end != drafts_.end() && key(*end) == key(*first); ++end) {
        members.push_back(end->clocks);
        draft.share += end->share;
      }
      draft.clocks = unions[unions.number(members, [&] { return clocks_of(members); })];
      united.push_back(std::move(draft));
    }
    drafts_ = std::move(united);
  }

  std::size_t clocks_of(const std::vector<std::size_t>& members) {
    std::vector<IntegerSet> sets;
    sets.reserve(members.size());
    for (const std::size_t member : members) sets.push_back(sets_[member]);
    const IntegerSet all = union_of(std::move(sets), unlimited_);
    const std::string text = describe_where(context_, {{widened(context_, all), context_.region.reals}});
    return clocks_.number(text, [&] { return Clocks{text, all.simplest().value()}; });
  }

  void join_along(Variable variable) {
    // A side is never empty, so it cannot join itself, and disjoint drafts of one row start at different places.
    using Row =
        std::tuple<Verdict, std::size_t, std::size_t, std::size_t, std::vector<std::pair<Place, Place>>, Verdicts>;
    const auto start = [&](const Draft& draft, Place place) {
      Row row(draft.verdict, draft.reason, draft.rest, draft.clocks, draft.sides, draft.parts);
      std::get<4>(row)[variable] = {place, place};
      return row;
    };
    std::map<Row, std::size_t> starts;
    for (std::size_t i = 0; i < drafts_.size(); ++i) starts[start(drafts_[i], drafts_[i].sides[variable].first)] = i;
    for (Draft& draft : drafts_) {
      while (!draft.sides.empty()) {
        const auto next = starts.extract(start(draft, draft.sides[variable].second));
        if (!next) break;
        Draft& other = drafts_[next.mapped()];
        draft.sides[variable].second = other.sides[variable].second;
        draft.share += other.share;
        other.sides.clear();
      }
    }
    std::erase_if(drafts_, [](const Draft& draft) { return draft.sides.empty(); });
  }

  /// A point of the region that is in the draft. Nothing if there is none.
  std::optional<RealPoint> point_in(const Draft& draft, const RealSet& closure) const {
    Point middle = nra::simplest_inside(closure.box);
    for (Variable variable = 0; variable < middle.size(); ++variable) {
      const Interval& side = closure.box[variable];
      if (spans_decades(region_.box[variable]) && side.lower < side.upper) middle[variable] = logarithmic_middle(side);
    }
    if (closure.contains(middle)) return real_point(middle);
    RealSet set = closure;
    for (Variable variable = 0; variable < set.dimension(); ++variable) {
      const auto [from, to] = draft.sides[variable];
      const Polynomial x = Polynomial::variable(variable);
      if (is_behind(from)) set = set & Formula::atom(x - number_at(from), Relation::Greater);
      if (!is_behind(to)) set = set & Formula::atom(x - number_at(to), Relation::Less);
    }
    return context_.decider.find_point(set);
  }

  std::string describe_side(Variable variable, Place from, Place to) const {
    const std::string& name = names_[variable];
    if (from / 2 == to / 2) return name + "=" + to_string(number_at(from));
    return to_string(number_at(from)) + (is_behind(from) ? "<" : "<=") + name + " & " + name +
           (is_behind(to) ? "<=" : "<") + to_string(number_at(to));
  }

  std::optional<Cell> cell_of(const Draft& draft) const {
    const Clocks& clocks = clocks_[draft.clocks];
    std::vector<std::string> parts;
    const auto say = [&](const std::string& text) {
      if (text != "true") parts.push_back(text.find('|') == std::string::npos ? text : "(" + text + ")");
    };
    say(clocks.text);
    Box box;
    for (Variable variable = 0; variable < region_.dimension(); ++variable) {
      const auto [from, to] = draft.sides[variable];
      box.push_back({number_at(from), number_at(to)});
      if (region_.box[variable].lower != region_.box[variable].upper) say(describe_side(variable, from, to));
    }
    const Formula rest = nra::settled(rests_[draft.rest], box, unlimited_);
    say(rest.to_string(names_));
    Cell cell{joined(parts, " & "), draft.verdict};
    try {
      const std::optional<RealPoint> point = point_in(draft, {box, region_.condition & rest});
      if (!point) return std::nullopt;
      if (draft.verdict != Verdict::Unknown) cell.witness = to_witness(context_, {clocks.simplest, *point});
      if (draft.verdict == Verdict::Unknown) cell.reason = reasons_[draft.reason];
      if (!draft.parts.empty()) cell.subcells = {{cell.where, name_parts_(draft.parts)}};
    } catch (const Undecided& limit) {
      cell = {.where = cell.where, .reason = limit.what()};
    }
    return cell;
  }

  const Context& context_;
  NameParts name_parts_;
  RealSet region_;
  std::vector<std::string> names_;
  Monitor unlimited_;
  std::vector<std::pair<RealSet, Frame>> frames_;
  Catalogue<Rational> numbers_;
  Catalogue<std::string> reasons_;
  Catalogue<std::string, Formula> rests_;
  Catalogue<const IntegerSet*, IntegerSet> sets_;
  Catalogue<std::string, Clocks> clocks_;
  std::vector<Draft> drafts_;
};

}  // namespace

std::vector<Cell> box_cells(const Job& job, const Requirement& requirement, const std::vector<BoxedRegion>& boxed) {
  const Stopwatch clock;
  const auto name_parts = [&](const Verdicts& parts) { return verdicts_as_asked(job, requirement, parts); };
  std::vector<Cell> cells = CellWriter(job.with_grace_period(tuning::kGraceForWording), name_parts).write(boxed);
  log_stage(job.monitor(), clock, "wording: " + counted(cells.size(), "box"));
  return cells;
}

}  // namespace parapet::queries
