#pragma once

#include "model/instance.h"

namespace parapet::modelling {

/// The ranges of the variables, and how their values pack into 64-bit words.
class Layout {
 public:
  explicit Layout(const Instance& instance);

  /// Why there is no initial location, if there is none.
  const std::optional<std::string>& bad_start() const { return bad_start_; }
  /// The initial values, unless the program has an initial condition.
  const std::vector<std::int64_t>& start() const { return start_; }
  /// The number of words of a location.
  std::size_t width() const { return width_; }

  bool admits(std::size_t variable, std::int64_t value) const {
    return fields_[variable].lower <= value && value <= fields_[variable].upper;
  }
  /// What is wrong with `value` for a variable, as in `3, outside 0..2`; or nothing. Throws Undecided if only the 64
  /// bits of a variable without a bound are exceeded.
  std::optional<std::string> objection(std::size_t variable, const std::optional<Rational>& value) const;

  void write(std::uint64_t* words, std::size_t variable, std::int64_t value) const {
    const Field& field = fields_[variable];
    const std::uint64_t offset = static_cast<std::uint64_t>(value) - static_cast<std::uint64_t>(field.lower);
    words[field.word] = (words[field.word] & ~(field.mask << field.shift)) | (offset << field.shift);
  }

  void unpack(const std::uint64_t* words, std::int64_t* values) const {
    for (const Field& field : fields_) {
      const std::uint64_t offset = (words[field.word] >> field.shift) & field.mask;
      *values++ = static_cast<std::int64_t>(offset + static_cast<std::uint64_t>(field.lower));
    }
  }

 private:
  struct Field {
    std::int64_t lower = INT64_MIN;
    std::int64_t upper = INT64_MAX;
    std::uint64_t mask = 0;
    std::uint32_t word = 0;
    std::uint32_t shift = 0;
  };

  /// Sets `end`, unless there is no `bound`. False if the bound is undefined.
  bool read_end(const Expression& bound, std::int64_t& end) const;

  const Instance& instance_;
  std::vector<Field> fields_;
  std::size_t width_ = 1;
  std::vector<std::int64_t> start_;
  std::optional<std::string> bad_start_;
};

}  // namespace parapet::modelling
