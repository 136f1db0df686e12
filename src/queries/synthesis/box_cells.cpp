#include "queries/synthesis/box_cells.h"

#include <algorithm>
#include <map>

#include "nra/short_points.h"
#include "nra/signs.h"
#include "queries/scopes.h"
#include "queries/synthesis/uncontrolled.h"
#include "queries/wording.h"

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
struct Brick {
  Verdict verdict = Verdict::Unknown;
  std::size_t reason = 0;
  std::size_t rest = 0;
  std::size_t clocks = 0;
  std::vector<std::pair<Place, Place>> sides;
  double share = 0;
};

class CellWriter {
 public:
  explicit CellWriter(const Job& job)
      : job_(job), region_(pinned(job, job.scope).reals), names_(job.problem->real_names()) {}

  std::vector<Cell> write(const std::vector<Tiling>& tilings) {
    for (const Tiling& tiling : tilings) add(tiling);
    unite_clocks();
    for (std::size_t before = SIZE_MAX; bricks_.size() < before;) {
      before = bricks_.size();
      for (Variable variable = 0; variable < region_.dimension(); ++variable) join_along(variable);
    }
    std::ranges::stable_sort(
        bricks_, {}, [](const Brick& brick) { return std::pair(brick.verdict == Verdict::Unknown, -brick.share); });
    std::vector<Cell> cells;
    for (const Brick& brick : bricks_) {
      if (std::optional<Cell> cell = cell_of(brick)) cells.push_back(std::move(*cell));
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
    const Decider decider = job_.wrapping_up().decider;
    Frame frame;
    RealSet context = region_ & inside(face.box);
    for (Variable variable = 0; variable < face.dimension(); ++variable) {
      const auto lacks = [&](const Rational& end) {
        const Formula at_end = Formula::atom(Polynomial::variable(variable) - end, Relation::Equal);
        const bool is_missing = nra::normalised(face & at_end, Monitor()).condition.is_false();
        if (is_missing) context = context & !at_end;
        return is_missing;
      };
      frame.lacks_lower.push_back(lacks(face.box[variable].lower));
      frame.lacks_upper.push_back(lacks(face.box[variable].upper));
    }
    frame.rest = decider.simplify(face.condition, context);
    return frame;
  }

  void add(const Tiling& tiling) {
    const RealSet& face = tiling.scope.reals;
    auto known = std::ranges::find_if(frames_, [&](const auto& entry) { return same_face(entry.first, face); });
    if (known == frames_.end()) known = frames_.insert(known, {face, frame_of(face)});
    const Frame& frame = known->second;
    const std::size_t rest = rests_.number(frame.rest.to_string(names_), [&] { return frame.rest; });
    const std::size_t reason = reasons_.number(tiling.reason);
    for (const Tile& tile : tiling.tiles) {
      const std::size_t set = sets_.number(tile.integers.get(), [&] { return *tile.integers; });
      Brick brick{tile.verdict, tile.verdict == Verdict::Unknown ? reason : 0, rest, set, {}, tile.share};
      for (Variable variable = 0; variable < face.dimension(); ++variable) {
        const auto& [lower, upper] = tile.box[variable];
        const bool lacks_lower = lower == face.box[variable].lower && frame.lacks_lower[variable];
        const bool has_upper = upper == face.box[variable].upper && !frame.lacks_upper[variable];
        brick.sides.emplace_back(lacks_lower ? behind(lower) : before(lower),
                                 has_upper ? behind(upper) : before(upper));
      }
      bricks_.push_back(std::move(brick));
    }
  }

  /// Makes one brick of those that differ only in their integers, which from then on count in `clocks_`.
  void unite_clocks() {
    const auto key = [](const Brick& brick) { return std::tie(brick.verdict, brick.reason, brick.rest, brick.sides); };
    std::ranges::stable_sort(bricks_, {}, key);
    Catalogue<std::vector<std::size_t>, std::size_t> unions;
    std::vector<Brick> united;
    for (auto first = bricks_.begin(), end = first; first != bricks_.end(); first = end) {
      Brick brick = *first;
      brick.share = 0;
      std::vector<std::size_t> members;
      for (; end != bricks_.end() && key(*end) == key(*first); ++end) {
        members.push_back(end->clocks);
        brick.share += end->share;
      }
      brick.clocks = unions[unions.number(members, [&] { return clocks_of(members); })];
      united.push_back(std::move(brick));
    }
    bricks_ = std::move(united);
  }

  std::size_t clocks_of(const std::vector<std::size_t>& members) {
    std::vector<IntegerSet> sets;
    sets.reserve(members.size());
    for (const std::size_t member : members) sets.push_back(sets_[member]);
    const IntegerSet all = union_of(std::move(sets));
    const std::string text = describe_where(job_, {{widened(job_, all), job_.scope.reals}});
    return clocks_.number(text, [&] { return Clocks{text, all.simplest().value()}; });
  }

  void join_along(Variable variable) {
    // A side is never empty, so it cannot join itself, and disjoint bricks of one row start at different places.
    using Row = std::tuple<Verdict, std::size_t, std::size_t, std::size_t, std::vector<std::pair<Place, Place>>>;
    const auto start = [&](const Brick& brick, Place place) {
      Row row(brick.verdict, brick.reason, brick.rest, brick.clocks, brick.sides);
      std::get<4>(row)[variable] = {place, place};
      return row;
    };
    std::map<Row, std::size_t> starts;
    for (std::size_t i = 0; i < bricks_.size(); ++i) starts[start(bricks_[i], bricks_[i].sides[variable].first)] = i;
    for (Brick& brick : bricks_) {
      while (!brick.sides.empty()) {
        const auto next = starts.extract(start(brick, brick.sides[variable].second));
        if (!next) break;
        Brick& other = bricks_[next.mapped()];
        brick.sides[variable].second = other.sides[variable].second;
        brick.share += other.share;
        other.sides.clear();
      }
    }
    std::erase_if(bricks_, [](const Brick& brick) { return brick.sides.empty(); });
  }

  /// A point of the region that is in the brick. Nothing if there is none.
  std::optional<RealPoint> point_in(const Brick& brick, const RealSet& closure) const {
    const Point middle = nra::simplest_inside(closure.box);
    if (closure.contains(middle)) return real_point(middle);
    RealSet set = closure;
    for (Variable variable = 0; variable < set.dimension(); ++variable) {
      const auto [from, to] = brick.sides[variable];
      const Polynomial x = Polynomial::variable(variable);
      if (is_behind(from)) set = set & Formula::atom(x - number_at(from), Relation::Greater);
      if (!is_behind(to)) set = set & Formula::atom(x - number_at(to), Relation::Less);
    }
    return job_.wrapping_up().decider.find_point(set);
  }

  std::string describe_side(Variable variable, Place from, Place to) const {
    const std::string& name = names_[variable];
    if (from / 2 == to / 2) return name + "=" + to_string(number_at(from));
    return to_string(number_at(from)) + (is_behind(from) ? "<" : "<=") + name + " & " + name +
           (is_behind(to) ? "<=" : "<") + to_string(number_at(to));
  }

  std::optional<Cell> cell_of(const Brick& brick) const {
    const Clocks& clocks = clocks_[brick.clocks];
    std::vector<std::string> parts;
    const auto say = [&](const std::string& text) {
      if (text != "true") parts.push_back(text.find('|') == std::string::npos ? text : "(" + text + ")");
    };
    say(clocks.text);
    Box box;
    for (Variable variable = 0; variable < region_.dimension(); ++variable) {
      const auto [from, to] = brick.sides[variable];
      box.push_back({number_at(from), number_at(to)});
      if (region_.box[variable].lower != region_.box[variable].upper) say(describe_side(variable, from, to));
    }
    const Formula rest = nra::settled(rests_[brick.rest], box, unlimited_);
    say(rest.to_string(names_));
    Cell cell{joined(parts, " & "), brick.verdict};
    try {
      const std::optional<RealPoint> point = point_in(brick, {box, region_.condition & rest});
      if (!point) return std::nullopt;
      if (brick.verdict != Verdict::Unknown) cell.witness = to_witness(job_, clocks.simplest, *point);
      if (brick.verdict == Verdict::Unknown) cell.reason = reasons_[brick.reason];
    } catch (const Undecided& limit) {
      cell = {.where = cell.where, .reason = limit.what()};
    }
    return cell;
  }

  const Job& job_;
  RealSet region_;
  std::vector<std::string> names_;
  Monitor unlimited_;
  std::vector<std::pair<RealSet, Frame>> frames_;
  Catalogue<Rational> numbers_;
  Catalogue<std::string> reasons_;
  Catalogue<std::string, Formula> rests_;
  Catalogue<const IntegerSet*, IntegerSet> sets_;
  Catalogue<std::string, Clocks> clocks_;
  std::vector<Brick> bricks_;
};

}  // namespace

std::vector<Cell> box_cells(const Job& job, const std::vector<Tiling>& tilings) {
  const Stopwatch clock;
  std::vector<Cell> cells = CellWriter(job).write(tilings);
  log_stage(job.monitor(), clock, "wording: " + counted(cells.size(), "box"));
  return cells;
}

}  // namespace parapet::queries
