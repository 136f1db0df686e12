// What Parapet answers. Numbers are exact. Formulas are in PRISM's expression syntax, over the parameters' names.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace parapet {

enum class Verdict { Holds, Fails, IllFormed, Unknown };

struct Number {
  std::string exact;  ///< `3` or `1/3`, or `inf` for an infinite value.
  double approx = 0;
};

/// Proved bounds on a value, in the place of its fraction. Only a Request with `precision` or `exactness` gets them.
struct Bounds {
  Number lower;
  Number upper;
};

/// The one root of `polynomial` between `lower` and `upper`.
struct Root {
  std::string polynomial;
  Number lower;
  Number upper;
};

struct Infinity {};

using Coordinate = std::variant<Number, Root, Infinity>;
/// A value for each parameter, by name. A Boolean is 0 or 1.
using Witness = std::vector<std::pair<std::string, Coordinate>>;

enum class ParameterKind { Probability, Lower, Upper, Clock, Structural };

struct Parameter {
  std::string name;
  ParameterKind kind = ParameterKind::Probability;
  bool is_boolean = false;
  Number lower;                 ///< With `upper`, a range that holds its values in the region.
  std::optional<Number> upper;  ///< Missing if there is no upper end.
  bool is_real = false;         ///< Whether it is a clock parameter that ranges over the reals.
};

/// A part of the region with one formula for the probability.
struct Piece {
  /// A Bounded piece is well-formed, and its `lower` and `upper` are numbers as close as the Request asked.
  enum class Kind { Exact, IllFormed, Undecided, Bounded };
  Kind kind = Kind::Exact;
  std::string where;
  std::string value;  ///< If exact.
  std::string lower;  ///< If undecided or bounded, with `upper`.
  std::string upper;
  std::string reason;  ///< If ill-formed or undecided.
};

struct Value {
  /// They partition the region. With no parameter left there is one, and its formulas are numbers.
  std::vector<Piece> pieces;
  std::optional<Number> number;  ///< The probability, if it is exact and no parameter is left.
  std::optional<Bounds> bounds;  ///< Those of the one piece, if it is bounded and no parameter is left.
};

/// A run of the model from its initial state.
struct Trace {
  struct Step {
    Number delay;                  ///< The time that passes first. It is 0 in a model without clocks.
    std::string command;           ///< In the model's words. Empty if no command follows the delay.
    std::optional<Number> weight;  ///< The probability of the branch that the command takes.
    /// The value of each variable and clock after the step, such as `3/2` or `true`.
    std::vector<std::pair<std::string, std::string>> state;
  };
  std::vector<Step> steps;
  std::vector<std::pair<std::string, std::string>> start;  ///< The initial state, in the form of Step::state.
  Number probability;                                      ///< The product of the weights.
  std::string ending;  ///< What the run shows, in words: the goal is reached, the deadline passes, or it loops.
  std::optional<std::size_t> loop;  ///< If the run ends in a loop, the first of the steps that repeat for ever.
  std::size_t part = 0;             ///< For a combination, the one of Result::parts that the run is about.
};

/// How one threshold of a combination fares at a witness.
struct PartValue {
  Verdict verdict = Verdict::Unknown;
  std::optional<Number> value;   ///< If the witness is rational.
  std::optional<Bounds> bounds;  ///< In the place of `value`.
};

struct Check {
  Verdict verdict = Verdict::Unknown;
  std::optional<Witness> witness;
  std::optional<Number> value;   ///< At a rational, well-formed witness.
  std::string reason;            ///< If ill-formed or unknown.
  std::optional<Bounds> bounds;  ///< In the place of `value`.
  /// For a combination with a well-formed witness, in the place of `value`: one for each of Result::parts.
  std::vector<PartValue> parts;
  std::optional<Trace> trace;     ///< At the witness, as Request::trace asks.
  bool trace_is_omitted = false;  ///< With Tracing::IfCheap: whether a run was too long, or too costly to find.
};

/// Some of a cell's valuations, at which the thresholds of a combination fare alike.
struct Subcell {
  std::string where;
  /// One for each of Result::parts. It is Unknown for a threshold that the others have made needless to decide.
  std::vector<Verdict> parts;
};

struct Cell {
  std::string where;
  Verdict verdict = Verdict::Unknown;
  std::optional<Witness> witness;  ///< Unless the verdict is unknown.
  std::string reason;              ///< If ill-formed or unknown.
  std::vector<Subcell> subcells;   ///< For a combination, they partition a cell that holds or fails.
};

struct Synthesis {
  std::vector<Cell> cells;  ///< They partition the region.
  double coverage = 0;      ///< The share of the region that is decided.
  bool finished = false;    ///< False if a limit came before all, or the coverage that was asked for, was decided.
};

struct Optimum {
  /// Holds if the bounds are as close as was asked. Fails if no valuation meets the requirements.
  Verdict verdict = Verdict::Unknown;
  std::optional<Number> lower;
  std::optional<Number> upper;
  std::optional<Witness> witness;
  std::optional<Number> value;  ///< The probability at the witness, or the objective's value there.
  std::string where;            ///< The clock valuations that do as well as the witness's.
  bool attained = true;         ///< False if the witness is at infinity, or `proved_unattained`.
  std::string reason;           ///< If ill-formed or unknown.
  /// Whether it is proved that no valuation attains the optimum. A witness at infinity alone does not prove that.
  bool proved_unattained = false;
  std::optional<Bounds> value_bounds;  ///< In the place of `value`.
};

/// Facts about a model and a property. The parameters and their kinds are in the Result.
struct Info {
  struct EngineFit {
    std::string engine;
    std::string objection;  ///< Empty if the engine applies.
  };
  std::string type;         ///< `pta`, `mdp` or `dtmc`
  std::string model_class;  ///< Such as `L/U automaton, closed, diagonal-free`.
  std::size_t modules = 0;
  std::size_t variables = 0;
  std::size_t clocks = 0;
  std::size_t commands = 0;
  std::optional<std::size_t> locations;  ///< At the simplest structural valuation, if counted within the limits.
  std::optional<std::size_t> edges;
  std::vector<EngineFit> engines;
};

/// Why one property has no answer.
struct Refusal {
  enum class Kind { BadInput, Internal };
  Kind kind = Kind::BadInput;
  std::string message;
};

/// One threshold of a requirement that combines several.
struct RequirementPart {
  std::string property;  ///< Its text, which can be asked by itself.
  std::string name;      ///< Empty if it has none.
  bool is_probability = true;
};

/// The answer for one property at one point of a sweep.
struct Result {
  std::string property;
  std::string name;  ///< Empty if the property has none.
  std::vector<std::pair<std::string, std::string>> constants;
  std::vector<Parameter> parameters;  ///< Those that the answer speaks of, so without the ones of `forall`.
  std::string region;                 ///< A formula for their valuations.
  std::vector<std::string> notes;
  std::variant<Refusal, Value, Check, Synthesis, Optimum, Info> answer;
  std::string forall_region;   ///< A formula for the valuations of the parameters of `forall`. Empty without those.
  bool is_probability = true;  ///< False for an expected reward, a sum, a count, or arithmetic over properties.
  /// If the property is a Boolean combination, its thresholds in the order of the text.
  std::vector<RequirementPart> parts;
  std::vector<std::string> subject_to;  ///< The requirements that an optimum is subject to, as they were given.
};

/// The best trade-offs between two objectives.
struct Front {
  struct Point {
    Witness witness;
    std::array<Number, 2> values;  ///< Of the objectives, at the witness.
    /// For a value whose fraction is out of reach. The one of `values` is then the worse of these bounds.
    std::array<std::optional<Bounds>, 2> bounds;
  };
  /// Holds if the front is complete, Fails if no valuation meets the requirements. If it is Unknown, the points have
  /// their values and meet the requirements, but others may beat them.
  Verdict verdict = Verdict::Unknown;
  std::vector<Point> points;  ///< Ascending in the first objective.
  /// Missing if the points are the whole front. Else they sample it: each valuation is matched, to within these
  /// amounts in the two objectives, by one of the points.
  std::optional<std::array<Number, 2>> tolerance;
  std::string reason;  ///< If ill-formed or unknown.
};

/// The answer of `pareto` at one point of a sweep. Fields that a Result has too mean the same.
struct ParetoResult {
  struct Axis {
    std::string objective;  ///< A property's text, or a parameter.
    std::string name;       ///< The property's, if it has one.
    bool is_maximized = true;
    bool is_parameter = false;
    bool is_probability = true;
  };
  std::array<Axis, 2> axes;
  std::vector<std::string> subject_to;
  std::vector<std::pair<std::string, std::string>> constants;
  std::vector<Parameter> parameters;
  std::string region;
  std::vector<std::string> notes;
  std::variant<Refusal, Front> answer;
};

}  // namespace parapet
