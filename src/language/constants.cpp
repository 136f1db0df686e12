// The option --const.
#include <algorithm>

#include "language/evaluate.h"
#include "language/limits.h"
#include "language/question.h"
#include "language/wording.h"

namespace parapet {
namespace {

using language::quote;

constexpr std::string_view kSpaces = " \t\r\n";
constexpr std::string_view kDigits = "0123456789";

std::string_view words_at(const Span& span) {
  return std::string_view(span.source->text).substr(span.begin, span.end - span.begin);
}

/// The parts between the separators, without the spaces around them.
std::vector<Span> split_at(const Span& span, std::string_view separators) {
  const std::string& text = span.source->text;
  std::vector<Span> parts;
  for (std::uint32_t begin = span.begin, end = begin; end <= span.end; ++end) {
    if (end < span.end && separators.find(text[end]) == std::string_view::npos) continue;
    Span part{span.source, begin, end};
    while (part.begin < part.end && kSpaces.find(text[part.begin]) != std::string_view::npos) ++part.begin;
    while (part.begin < part.end && kSpaces.find(text[part.end - 1]) != std::string_view::npos) --part.end;
    parts.push_back(part);
    begin = end + 1;
  }
  return parts;
}

Setting number_setting(const std::string& name, const Rational& value) {
  return {name, value.get_den() == 1 ? Type::Int : Type::Real, value};
}

Rational number_at(const Span& span, const std::string& name) {
  std::string text(words_at(span));
  const auto foreign = std::find_if(text.begin(), text.end(), [](unsigned char c) { return c >= 0x80; });
  if (foreign != text.end()) throw InputError(language::stray_character({foreign, text.end()}), span);
  // A space may stand beside a sign or a slash. Between digits it is more likely a missing comma.
  for (std::size_t at = 1; at + 1 < text.size();) {
    const bool beside_sign = text[at - 1] == '/' || text[at - 1] == '-' || text[at + 1] == '/' || text[at + 1] == ' ';
    if (text[at] == ' ' && beside_sign) {
      text.erase(at, 1);
    } else {
      ++at;
    }
  }
  const std::optional<Rational> number = parse_rational(text);
  if (!number) {
    throw InputError(
        "the value of " + quote(name) + " must be true, false, a number such as 3, 0.25 or 1/3, or a range", span);
  }
  language::check_size(*number, span);
  return *number;
}

InputError too_many_points(const Span& span) {
  return InputError(
      "the sweep has more than " + std::to_string(language::kMaxSweepPoints) + " points, which is the limit", span);
}

/// A value, `first:last` or `first:step:last`.
std::vector<Setting> values_at(const Span& span, const std::string& name) {
  const std::string_view words = words_at(span);
  if (words == "true" || words == "false") return {{name, Type::Bool, words == "true" ? 1 : 0}};
  const std::vector<Span> parts = split_at(span, ":");
  if (parts.size() > 3) throw InputError("a range is first:last or first:step:last", span);
  const Rational first = number_at(parts.front(), name);
  const Rational last = number_at(parts.back(), name);
  const Rational step = parts.size() == 3 ? number_at(parts[1], name) : 1;
  if (step <= 0) throw InputError("the step of " + quote(name) + " must be positive", parts[1]);
  if (last < first) throw InputError("the range of " + quote(name) + " is empty", span);
  if ((last - first) / step >= language::kMaxSweepPoints) throw too_many_points(span);
  std::vector<Setting> values;
  for (Rational value = first; value <= last; value += step) values.push_back(number_setting(name, value));
  return values;
}

std::vector<Setting> read_item(const Span& item, const Span& previous) {
  const std::vector<Span> sides = split_at(item, "=");
  if (sides.size() == 1 && previous.source && kDigits.find(words_at(item)[0]) != std::string_view::npos) {
    throw InputError(quote(words_at({item.source, previous.begin, item.end})) +
                         " has a comma in a number; write a decimal point, or a range as first:step:last",
                     item);
  }
  if (sides.size() != 2 || sides[0].begin == sides[0].end) {
    throw InputError("expected NAME=VALUE, with commas between; bounds such as p<=0.5 belong in --region", item);
  }
  const std::string name(words_at(sides[0]));
  if (name.find_first_of("<>!") != std::string::npos) throw InputError("bounds belong in --region", item);
  return values_at(sides[1], name);
}

bool same_values(const std::vector<Setting>& a, const std::vector<Setting>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const Setting& x, const Setting& y) { return x.type == y.type && x.value == y.value; });
}

}  // namespace

std::vector<std::vector<Setting>> parse_constants(const std::string& text) {
  const auto source = std::make_shared<const Source>(decode_source("--const", text));
  std::vector<std::vector<Setting>> axes;
  std::size_t count = 1;
  Span previous;
  for (const Span& item : split_at({source, 0, static_cast<std::uint32_t>(source->text.size())}, ",;")) {
    if (item.begin == item.end) continue;
    std::vector<Setting> axis = read_item(item, previous);
    previous = item;
    const auto earlier =
        std::find_if(axes.begin(), axes.end(), [&](const auto& other) { return other[0].name == axis[0].name; });
    if (earlier != axes.end()) {
      if (same_values(*earlier, axis)) continue;
      throw InputError(quote(axis[0].name) + " is given two values", item);
    }
    count *= axis.size();
    if (count > language::kMaxSweepPoints) throw too_many_points(item);
    axes.push_back(std::move(axis));
  }
  std::vector<std::vector<Setting>> points(count);
  std::size_t stride = count;
  for (const std::vector<Setting>& axis : axes) {
    stride /= axis.size();
    for (std::size_t i = 0; i < count; ++i) points[i].push_back(axis[i / stride % axis.size()]);
  }
  return points;
}

}  // namespace parapet
