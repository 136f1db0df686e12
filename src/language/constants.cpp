// The option --const.
#include <algorithm>
#include <map>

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

Rational number_at(const Span& span, const std::string& name) {
  const std::string_view words = words_at(span);
  const auto foreign = std::find_if(words.begin(), words.end(), [](unsigned char c) { return c >= 0x80; });
  if (foreign != words.end()) throw InputError(language::stray_character({foreign, words.end()}), span);
  // A space may stand beside a sign or a slash. Between digits it is more likely a missing comma.
  std::string text;
  for (const Span& part : split_at(span, kSpaces)) {
    const std::string_view piece = words_at(part);
    if (piece.empty()) continue;
    const bool joined = text.empty() || text.back() == '/' || text.back() == '-' || piece.front() == '/';
    text.append(joined ? "" : " ").append(piece);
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
  return language::too_many("the sweep has", language::kMaxSweepPoints, "points", span);
}

/// The values of one constant.
struct Axis {
  std::string name;
  bool boolean = false;
  Rational first;
  Rational step = 1;
  std::size_t count = 1;

  Setting at(std::size_t position) const {
    const Rational value = first + step * position;
    return {name, boolean ? Type::Bool : value.get_den() == 1 ? Type::Int : Type::Real, value};
  }
  /// About what one of its settings takes.
  std::size_t bytes() const {
    const std::size_t bits =
        bit_length(first.get_num() * first.get_den()) + bit_length(step.get_num() * step.get_den());
    return sizeof(Setting) + name.size() + bits / 4;
  }
  bool operator==(const Axis&) const = default;
};

/// A value, `first:last` or `first:step:last`.
Axis axis_at(const Span& span, const std::string& name) {
  const std::string_view words = words_at(span);
  if (words == "true" || words == "false") return {.name = name, .boolean = true, .first = words == "true" ? 1 : 0};
  const std::vector<Span> parts = split_at(span, ":");
  if (parts.size() > 3) throw InputError("a range is first:last or first:step:last", span);
  const Rational first = number_at(parts.front(), name);
  const Rational length = number_at(parts.back(), name) - first;
  const Rational step = parts.size() == 3 ? number_at(parts[1], name) : 1;
  if (step <= 0) throw InputError("the step of " + quote(name) + " must be positive", parts[1]);
  if (length < 0) throw InputError("the range of " + quote(name) + " is empty", span);
  // PRISM would take `p=0.1:0.9` for the one point 0.1, and a verdict there for one about the whole interval.
  if (parts.size() == 2 && length.get_den() != 1) {
    throw InputError("steps of 1 miss the end of this range; sweep with first:step:last, or give all values of " +
                         quote(name) + " in between by --region",
                     span);
  }
  const Integer steps = floor(length / step);
  if (steps >= language::kMaxSweepPoints) throw too_many_points(span);
  return {.name = name, .first = first, .step = step, .count = steps.get_ui() + 1};
}

Axis read_item(const Span& item, const Span& previous) {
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
  return axis_at(sides[1], name);
}

}  // namespace

std::vector<std::vector<Setting>> parse_constants(const std::string& text) {
  const auto source = std::make_shared<const Source>(decode_source("--const", text));
  std::vector<Axis> axes;
  std::map<std::string, std::size_t> positions;
  std::size_t count = 1;
  std::size_t bytes_of_point = 0;
  Span previous;
  for (const Span& item : split_at({source, 0, static_cast<std::uint32_t>(source->text.size())}, ",;")) {
    if (item.begin == item.end) continue;
    Axis axis = read_item(item, previous);
    previous = item;
    if (const auto [earlier, added] = positions.emplace(axis.name, axes.size()); !added) {
      if (axes[earlier->second] == axis) continue;
      throw InputError(quote(axis.name) + " is given two values", item);
    }
    count *= axis.count;
    if (count > language::kMaxSweepPoints) throw too_many_points(item);
    bytes_of_point += axis.bytes();
    if (count * bytes_of_point > language::kMaxSweepMebibytes << 20U) {
      throw language::too_many("the values of the sweep take", language::kMaxSweepMebibytes, "MiB", item);
    }
    axes.push_back(std::move(axis));
  }
  std::vector<std::vector<Setting>> points(count);
  std::size_t stride = count;
  for (const Axis& axis : axes) {
    stride /= axis.count;
    for (std::size_t i = 0; i < count; ++i) points[i].push_back(axis.at(i / stride % axis.count));
  }
  return points;
}

}  // namespace parapet
