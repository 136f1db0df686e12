#include "model/layout.h"

#include <bit>

namespace parapet::modelling {

Layout::Layout(const Instance& instance) : instance_(instance) {
  std::uint32_t used = 0;
  for (const StateVariable& variable : instance.program().variables) {
    Field& field = fields_.emplace_back();
    if (variable.type == Type::Bool) {
      field = {0, 1};
    } else if (!read_end(variable.lower, field.lower) || !read_end(variable.upper, field.upper)) {
      bad_start_ = "the range of " + variable.name + " is undefined";
      return;
    }
    const std::optional<Rational> initial =
        variable.initial ? instance.value(variable.initial, nullptr) : Rational(field.lower);
    if (const std::optional<std::string> wrong = objection(fields_.size() - 1, initial)) {
      bad_start_ = variable.name + " starts as " + *wrong;
      return;
    }
    start_.push_back(*to_int64(*initial));

    const auto bits = static_cast<std::uint32_t>(
        std::bit_width(static_cast<std::uint64_t>(field.upper) - static_cast<std::uint64_t>(field.lower)));
    if (bits == 0) continue;
    if (used + bits > 64) {
      ++width_;
      used = 0;
    }
    field.mask = UINT64_MAX >> (64 - bits);
    field.word = static_cast<std::uint32_t>(width_ - 1);
    field.shift = used;
    used += bits;
  }
}

bool Layout::read_end(const Expression& bound, std::int64_t& end) const {
  if (!bound) return true;
  const std::optional<Rational> value = instance_.value(bound, nullptr);
  if (!value) return false;
  const std::optional<std::int64_t> whole = to_int64(*value);
  if (!whole) throw InputError("the end of a range must be a whole number that fits in 64 bits", bound->span);
  end = *whole;
  return true;
}

std::optional<std::string> Layout::objection(std::size_t variable, const std::optional<Rational>& value) const {
  if (!value) return "undefined";
  if (value->get_den() != 1) return to_string(*value) + ", which is not whole";
  const std::optional<std::int64_t> small = to_int64(*value);
  if (small && admits(variable, *small)) return std::nullopt;
  const StateVariable& declared = instance_.program().variables[variable];
  if (!small && !(*value < 0 ? declared.lower : declared.upper)) {
    throw Undecided("the variable " + declared.name + " needs more than 64 bits");
  }
  const Field& field = fields_[variable];
  return to_string(*value) + ", outside " + (field.lower == INT64_MIN ? "" : std::to_string(field.lower)) + ".." +
         (field.upper == INT64_MAX ? "" : std::to_string(field.upper));
}

}  // namespace parapet::modelling
