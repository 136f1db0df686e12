// JSON with exact numbers, and a way through it that names the path in its errors.
#pragma once

#include <deque>
#include <string_view>
#include <vector>

#include "support/error.h"
#include "support/monitor.h"

namespace parapet::language::jani {

struct Json {
  enum class Kind { Null, Boolean, Number, String, Array, Object };
  Kind kind = Kind::Null;
  std::string key;                    ///< In the object that holds it.
  std::string text;                   ///< A string, or a number or Boolean as it was written.
  std::vector<const Json*> children;  ///< Of an object, in the order of their keys.

  /// The member of an object, or null.
  const Json* find(std::string_view name) const;
};

/// All values of a document, the root first. As no value owns another, none is freed by recursion.
using JsonTree = std::deque<Json>;

/// Members named `comment` are left out.
JsonTree parse_json(const std::shared_ptr<const Source>& source, const Monitor& monitor);

/// A value and its path. Each accessor throws InputError if the value is not of the kind that it needs.
class Place {
 public:
  Place(const Json& json, std::shared_ptr<const Source> source, std::string path = "")
      : json_(&json), source_(std::move(source)), path_(std::move(path)) {}

  const Json& json() const { return *json_; }
  Span span() const;
  InputError error(const std::string& cause) const { return InputError(cause, span()); }

  /// A member that is null counts as missing.
  std::optional<Place> find(std::string_view key) const;
  Place at(std::string_view key) const;
  /// Refuses any other key, but for those of extensions, which begin with `x-`.
  void allow_keys(std::initializer_list<std::string_view> keys) const;

  std::vector<Place> elements() const;
  /// The elements of a member, or none if it is missing.
  std::vector<Place> list(std::string_view key) const;
  const std::string& string() const;
  /// A Boolean member, or false if it is missing.
  bool flag(std::string_view key) const;

 private:
  const Json& require(Json::Kind kind) const;

  const Json* json_;
  std::shared_ptr<const Source> source_;
  std::string path_;
};

}  // namespace parapet::language::jani
