// From the user's texts to one typed question.
#pragma once

#include <string_view>

#include "language/program.h"
#include "support/monitor.h"

namespace parapet {

enum class Extremum { Max, Min };

struct Property {
  enum class Path { Until, Globally };  ///< `F goal` is `true U goal`.
  struct Bound {
    Op relation = Op::AtMost;  ///< Less, AtMost, Greater or AtLeast.
    Expression value;          ///< Over parameters only.
  };

  /// As stated, or as the threshold implies. Missing for `P=?`, which needs a model with no choice to resolve.
  std::optional<Extremum> extremum;
  std::optional<Bound> threshold;
  Path path = Path::Until;
  Expression stay;  ///< For `G safe`, this is `safe`.
  Expression goal;  ///< Null for `G`.
  std::optional<Bound> deadline;
  Span span;
};

/// Program::parameters holds just the open constants that the model, the property or the region uses, in the order of
/// their declaration.
struct Question {
  Program program;
  Property property;
  /// The items of the region, all Boolean and over parameters only. Chains and ranges are split into comparisons.
  std::vector<Expression> region;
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
               const Monitor& monitor) const;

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
