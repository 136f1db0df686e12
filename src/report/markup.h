// Writing SVG and HTML in which a user's text stays text.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace parapet::report {

/// Safe in content and in attributes. Bytes that XML cannot hold become U+FFFD.
std::string escape(std::string_view text);
/// At most about `length` bytes of `text`, cut between characters, with an ellipsis if some are missing.
std::string abridge(const std::string& text, std::size_t length);
/// A coordinate, to a hundredth of a pixel, in any locale.
std::string pixels(double value);

struct Attribute {
  Attribute(const char* key, std::string_view value);
  Attribute(const char* key, double value) : Attribute(key, pixels(value)) {}
  std::string markup;
};

/// `content` is markup, so text must come through `escape`.
std::string element(const std::string& name, std::initializer_list<Attribute> attributes,
                    const std::string& content = "");

}  // namespace parapet::report
