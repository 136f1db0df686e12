// The three ways in which work ends without an answer.
#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>

namespace parapet {

/// A text that the user gave, decoded to UTF-8. `name` is a path, or an option such as `--prop`.
struct Source {
  std::string name;
  std::string text;
};

/// A place in a source: a range of bytes of a PRISM text, or a path into a JANI document.
struct Span {
  std::shared_ptr<const Source> source;  ///< Null where there is no place to name.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::shared_ptr<const std::string> json_path;

  /// `file:line:column`, or `file: /json/path`. Empty without a source.
  std::string place() const;
  /// The user's own words at this place, on one line. Empty for JANI.
  std::string text() const;
};

/// Bad input, or a feature that is not supported. `what()` has the place, the cause, and the line with a caret.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause, const Span& span = {});
  const std::string& cause() const { return cause_; }

 private:
  std::string cause_;
};

/// A limit was met, the user cancelled, or no method applies. `what()` is the reason for `unknown`.
class Undecided : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The reason for `unknown` after std::bad_alloc.
constexpr const char* kOutOfMemory = "there is not enough memory";

/// The slice of work that an attempt was given is used up. See Monitor::slice.
class Paused : public Undecided {
 public:
  Paused() : Undecided("an attempt used up its share of the work") {}
};

/// A fault of Parapet or of a solver.
class InternalError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

[[noreturn]] void broken_invariant(const char* invariant);

/// An assertion that stays on in release builds, since a wrong verdict is worse than none.
inline void ensure(bool holds, const char* invariant) {
  if (!holds) broken_invariant(invariant);
}

}  // namespace parapet
