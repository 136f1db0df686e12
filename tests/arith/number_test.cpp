#include "arith/number.h"

#include <catch2/catch.hpp>

#include "samples.h"
#include "support/error.h"

using namespace parapet;

namespace {

template <class Inside>
Rational first_by_denominator(const Inside& inside) {
  for (int denominator = 1;; ++denominator) {
    for (int size = 0; size <= 10 * denominator; ++size) {
      for (const int numerator : {size, -size}) {
        if (inside(fraction(numerator, denominator))) return fraction(numerator, denominator);
      }
    }
  }
}

}  // namespace

TEST_CASE("numbers are read exactly") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"3", "3"},    {"-2/6", "-1/3"}, {".5", "1/2"},      {"5e-1", "1/2"},    {"0.1", "1/10"},
      {"010", "10"}, {"+2.", "2"},     {"1.25E+2", "125"}, {"0.08/2", "1/25"}, {"-0", "0"}};
  for (const auto& [text, expected] : cases) CHECK(to_string(parse_rational(text).value()) == expected);
}

TEST_CASE("other text is no number") {
  for (const char* text : {"", ".", "-", "1/0", "1/", "/2", "1/2/3", "1e", "e5", "1.2.3", "0x10", "1 2", " 1", "1,5",
                           "--1", "inf", "1e100001", "1e-99999999999999999999"}) {
    INFO(text);
    CHECK(!parse_rational(text));
  }
}

TEST_CASE("rounding and powers respect signs") {
  CHECK(floor(fraction(-7, 2)) == -4);
  CHECK(ceil(fraction(7, -2)) == -3);
  CHECK(ceil(fraction(7, 2)) == 4);
  CHECK(power(fraction(-2, 3), -3) == fraction(-27, 8));
  CHECK(power(0, 0) == 1);
  CHECK_THROWS_AS(power(0, -1), InternalError);
  CHECK_THROWS_AS(fraction(1, 0), InternalError);
}

TEST_CASE("only whole numbers in range become 64-bit integers") {
  CHECK(to_int64(-power(2, 63)) == std::numeric_limits<std::int64_t>::min());
  CHECK(!to_int64(power(2, 63)));
  CHECK(!to_int64(fraction(1, 2)));
}

TEST_CASE("the simplest fraction is the first that a search by denominator finds") {
  samples::Sampler sample(1);
  for (int round = 0; round < 1000; ++round) {
    const Rational lower = sample.number();
    const Rational upper = lower + fraction(sample.between(0, 8), round % 40 + 8);
    CHECK(simplest_in({lower, upper}) ==
          first_by_denominator([&](const Rational& x) { return lower <= x && x <= upper; }));
    if (lower == upper) continue;
    CHECK(simplest_between(lower, upper) ==
          first_by_denominator([&](const Rational& x) { return lower < x && x < upper; }));
  }
}
