// What a certificate holds. docs/certificate-format.md gives the JSON form, and why each rule is sound.
#pragma once

#include <array>
#include <map>
#include <variant>

#include "model/constraint.h"

namespace parapet::verify {

/// The format that is written. Every earlier one is still read.
constexpr int kFormat = 2;
/// The deepest nesting of trees, and of refutations.
constexpr std::size_t kMostDepth = 1000;
/// The greatest degree of a polynomial.
constexpr unsigned kMostDegree = 10000;

/// The certificate does not prove its claim. `what()` names the step that is wrong.
class Rejected : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* complaint) {
  if (!holds) throw Rejected(complaint);
}

/// Runs `check`, and puts what `place` says before what it rejects.
template <class Place, class Check>
void within(const Place& place, const Check& check) {
  try {
    check();
  } catch (const Rejected& fault) {
    throw Rejected(place() + ": " + fault.what());
  }
}

template <class Item>
const Item& entry(const std::vector<Item>& table, std::size_t position) {
  require(position < table.size(), "a number refers to nothing");
  return table[position];
}

// ---- The claim

/// A rational, or the one root between `lower` and `upper` of the polynomial `root_of`.
struct Coordinate {
  Rational lower;
  Rational upper;
  std::string root_of;  ///< Empty for a rational.
};
using Valuation = std::map<std::string, Coordinate>;

/// A value, or a bound on one. An expected reward may be infinite.
struct Quantity {
  Rational number;
  bool is_infinite = false;
};

inline std::string in_words(const Quantity& value) { return value.is_infinite ? "inf" : to_string(value.number); }

/// A piece of `value`, or a cell of `synth`.
struct Share {
  std::string where;
  std::string verdict;  ///< Empty for a piece with a value.
  std::string value;
  std::optional<Valuation> witness;
  std::optional<Interval> bounds;  ///< In the place of `value`.
};

inline bool is_undecided(const Share& share) { return share.verdict == "unknown"; }

struct FrontPoint {
  Valuation witness;
  std::array<Quantity, 2> values;
};

struct Answer {
  std::optional<Valuation> witness;
  std::optional<Quantity> value;
  std::optional<Quantity> lower;
  std::optional<Quantity> upper;
  std::string outcome;  ///< Where there is no optimum or front: `fails` or `ill-formed`.
  std::vector<Share> shares;
  std::vector<FrontPoint> front;
  std::optional<std::array<Rational, 2>> tolerance;  ///< By how much a valuation may beat the front.
};

struct Claim {
  std::string model;
  std::string declarations;
  std::string property;
  std::string constants;
  std::string region;
  std::string command;
  std::string verdict;
  Answer result;
  int format = kFormat;
};

// ---- Systems of cells

/// Shows that linear constraints have no solution: by a sum of them, or by cases if there is no sum.
struct Refutation {
  /// Constraints with their multipliers. Constraint -1 - i is the system's assumption i.
  std::vector<std::pair<std::int64_t, std::int64_t>> sum;
  std::size_t disjunction = 0;
  std::vector<std::size_t> cases;                       ///< Each counts in Proof::refutations.
  auto operator<=>(const Refutation&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

/// A cell's number, or one of the two ends of the game.
using Target = std::int64_t;
constexpr Target kWon = -1;
constexpr Target kLost = -2;
/// A target for each branch of an action.
using Outcome = std::vector<Target>;

/// Where any behaviour leads from a cell.
struct Cover {
  std::vector<Target> later;
  /// For each action its outcomes, or nothing if its guard never holds in the cell.
  std::vector<std::optional<std::vector<Outcome>>> actions;
  std::size_t level = 0;
};

/// What a strategy does all over a cell.
struct Move {
  std::optional<std::size_t> action;  ///< Without one it waits: until it is in a target, or with none for ever.
  Outcome to;
  ClockId tick = ClockId::Zero;  ///< A clock that is at least 1, and that the action sets to 0.
};

/// An action that is at fault all over a cell: by one of its branches, or else by its weights.
struct Blame {
  std::optional<std::size_t> action;  ///< Without one, the location's rate of reward is at fault.
  std::optional<std::size_t> branch;
};

/// Its location is the one in which it is first named.
struct Cell {
  std::vector<std::size_t> zone;  ///< Each counts in Proof::constraints.
  std::size_t rank = 0;
  std::optional<Cover> cover;
  std::optional<Move> move;
  std::optional<Blame> blame;
  std::vector<std::size_t> hull;  ///< The invariant as one conjunction, where it is written as a disjunction.
};

/// Clock values in the closure of a cell, at which an optimal scheduler for an expected reward may act.
struct Corner {
  std::size_t cell = 0;
  std::vector<std::optional<Term>> point;  ///< For each clock its value, unless that does not matter.
  bool waits = false;                      ///< Whether the cell's border is still ahead.
  std::vector<Outcome> next;               ///< The corners after each action that is enabled, and then after a delay.
};

enum class Purpose { WellFormed, IllFormed, Upper, Lower, Exact };

struct System {
  Purpose purpose = Purpose::WellFormed;
  std::vector<std::int64_t> structure;  ///< A value for each integer parameter. Only the structural ones are read.
  std::vector<Term> assumptions;        ///< Each is at least 0.
  std::vector<std::size_t> vanishing;   ///< The weights that are 0. Each counts in Proof::functions.
  std::optional<Term> tick;             ///< The period of an added clock.
  Target start = 0;
  std::vector<Cell> cells;
  std::vector<std::size_t> refutations;  ///< One for each obligation, in the order in which they arise.
  std::size_t part = 0;                  ///< Counts in Task::parts.
  bool is_closed = false;                ///< Whether it also serves where the weight of one of its branches is 0.
  std::vector<Corner> corners;           ///< Of an exact system of a pta.
};

// ---- Trees over the region. Their variables are the probability parameters, and then the integer ones.

/// A system with a value for each of its cells or corners.
struct Estimate {
  std::size_t system = 0;
  /// Each counts in Proof::functions. The value -1 - k is that which the cell's choice k gives.
  std::vector<std::int64_t> values;
  std::optional<Purpose> side;  ///< Upper or Lower. An exact system needs it, and any other has its own.
};

/// A bound under a deadline that the checker works out for itself, on whole clock values.
struct Sweep {
  std::size_t part = 0;
  Purpose side = Purpose::Upper;
  std::int64_t unit = 1;               ///< Of time.
  std::vector<std::int64_t> ceilings;  ///< For each clock, in units: no constraint tells greater values apart.
  std::int64_t stretch = 0;  ///< If not 0, at least so many rounds are swept, and their growth is extrapolated.
};

struct Leaf {
  enum class Kind { Empty, Roots, Solver, Systems };
  Kind kind = Kind::Empty;
  std::vector<std::size_t> status;  ///< Systems that show each part to be well-formed, or one to be ill-formed.
  std::vector<Estimate> estimates;
  std::vector<Sweep> sweeps;
};

struct Step;
struct Tree {
  std::vector<Step> steps;
  Leaf leaf;
};

/// `then` deals with the valuations where `polynomial relation 0`, and the later steps with the others.
struct Case {
  Polynomial polynomial;
  Relation relation = Relation::Less;
  Tree then;
};

/// A sum of products of powers, whose sign follows from those of the factors.
using Product = std::vector<std::pair<Polynomial, unsigned>>;
struct Identity {
  std::vector<Product> products;
};

/// Values for the parameters of `--forall`.
struct Pick {
  Valuation values;
};

struct Step {
  std::variant<Case, Identity, Pick> content;
};

struct Proof {
  Valuation sample;  ///< Of the region.
  std::vector<Constraint> constraints;
  std::vector<RationalFunction> functions;
  std::vector<Refutation> refutations;
  std::vector<System> systems;
  std::vector<Tree> trees;  ///< One for each goal of the claim.
  int format = kFormat;
};

struct Certificate {
  Claim claim;
  Proof proof;
};

/// Throws InputError for a text that is not a certificate of a known format.
Certificate read_certificate(const std::string& text);

}  // namespace parapet::verify
