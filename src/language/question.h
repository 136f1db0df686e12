// From the user's texts to one typed question.
#pragma once

#include <string_view>

#include "language/program.h"
#include "support/monitor.h"

namespace parapet {

enum class Extremum { Max, Min };

struct Property {
  enum class Operator {
    Probability,
    Reward,
    Exists,  ///< `E`. Its extremum and threshold are those of `Pmax>0`.
    Forall,  ///< `A`, and a plain state formula. Its extremum and threshold are those of `Pmin>=1`.
  };
  enum class Path {
    Until,          ///< `F goal` is `true U goal`, and a state formula is `false U goal`.
    Globally,       ///< `G stay`
    WeakUntil,      ///< `stay W goal`
    Release,        ///< `stay R goal`
    Next,           ///< `X goal`
    Cumulative,     ///< `C`, up to `deadline` if there is one.
    Instantaneous,  ///< `I`, at `deadline`.
  };
  struct Bound {
    Op relation = Op::AtMost;  ///< Less, AtMost, Greater or AtLeast.
    Expression value;          ///< Over parameters only.
  };
  /// The reward that is earned before the goal must meet these bounds.
  struct RewardBound {
    std::uint32_t reward = 0;  ///< Counts in Program::rewards.
    std::optional<Bound> lower;
    std::optional<Bound> upper;
  };
  /// Makes one number of the values in several states.
  struct Filter {
    enum class Kind {
      Only,  ///< There must be just one state.
      First,
      Min,
      Max,
      Sum,
      Average,
      Count,  ///< Of the states that meet `counted`.
    };
    Kind kind = Kind::Only;
    Expression states;  ///< Among the reachable ones. Null for the initial states.
    std::optional<Bound> counted;
  };

  /// As stated, or as the threshold implies. Missing for `P=?`, which needs a model with no choice to resolve.
  std::optional<Extremum> extremum;
  std::optional<Bound> threshold;
  Path path = Path::Until;
  Expression stay;  ///< Null if the path has none, as is `goal`.
  Expression goal;
  std::optional<Bound> deadline;
  Span span;

  Operator op = Operator::Probability;
  std::uint32_t reward = 0;    ///< Of Operator::Reward. It counts in Program::rewards.
  bool negated = false;        ///< Whether `!` stands before the path.
  std::optional<Bound> start;  ///< A lower bound on the time or the steps.
  std::vector<RewardBound> reward_bounds;
  Filter filter;  ///< For a threshold over all or some states, it picks the worst or the best value.
};

/// Arithmetic over the values of properties, or a *requirement*: a Boolean combination of thresholds.
struct Combination {
  /// Op::StateVariable i stands for the value of part i, or in a requirement for whether it holds. Only arithmetic has
  /// parameters.
  Expression formula;
  std::vector<Property> parts;
  struct Caption {
    std::string text;  ///< Of the part. Like the name, it may be empty.
    std::string name;
  };
  std::vector<Caption> captions;

  bool is_requirement() const { return formula->type == Type::Bool; }
};

/// Program::parameters holds just the open constants that the model, the property or the region uses, in the order of
/// their declaration.
struct Question {
  Program program;
  Property property;
  /// The items of the region, all Boolean and over parameters only. Chains and ranges are split into comparisons.
  std::vector<Expression> region;
  std::optional<Combination> combination;  ///< If there is one, `property` is its first part.
  /// Further properties about the same valuations, such as those of `--subject-to`. A plain one has one part.
  std::vector<Combination> companions;
};

/// A constant that `--const` fixes.
struct Setting {
  std::string name;
  Type type = Type::Int;  ///< As written: Bool, Int if the number is whole, else Real.
  Rational value;
};

/// The settings at each point of the sweep that `text` gives, with the last name running fastest. Without a range in
/// it, there is one point.
std::vector<std::vector<Setting>> parse_constants(const std::string& text);

/// A property that has been picked, and not yet read: one that is refused does not stop the others.
struct ChosenProperty {
  std::string text;  ///< In PRISM's syntax. For a JANI property, its name.
  std::string name;
  std::optional<std::size_t> position;  ///< In the properties file or JANI document, if it is from there.
  /// The names in the properties that were chosen with this one, each with the type that `--const` or `--region` gives
  /// it if nothing else declares it. May be null.
  std::shared_ptr<const std::vector<OpenConstant>> names;
};

/// A model file, with its properties file if there is one, parsed once. Immutable and safe across threads.
class Document {
 public:
  /// JANI is told from PRISM by its content.
  static Document read(Source model, std::optional<Source> properties, const Monitor& monitor);

  /// Each of `wanted` is a property's text, name or 1-based number. With none wanted, all those of the files.
  std::vector<ChosenProperty> choose(const std::vector<std::string>& wanted) const;
  /// `region` is the items joined by commas, with `@FILE` expanded.
  Question ask(const ChosenProperty& property, const std::vector<Setting>& constants, const std::string& region,
               const Monitor& monitor, const std::vector<ChosenProperty>& companions = {}) const;
  /// Whether a property of the files has this name.
  bool lists(const std::string& name) const;

  const Source& model() const;
  /// The constants, formulas and labels of the properties file, as a properties file that has no property.
  std::string declarations() const;

  struct Data;  ///< Known only inside this layer.

 private:
  explicit Document(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  std::shared_ptr<const Data> data_;
};

/// Reads a file in UTF-8, UTF-16 or Latin-1, with any line ends.
Source read_source(const std::string& path);
/// Likewise, of bytes at hand.
Source decode_source(std::string name, std::string_view bytes);

/// Reads an expression over `parameters` alone, such as a formula of a result.
Expression parse_expression(const std::string& text, const std::vector<OpenConstant>& parameters);

/// Whether two PRISM texts, or two JANI documents, are the same, comments and spacing aside.
bool same_text(const Source& a, const Source& b);

}  // namespace parapet
