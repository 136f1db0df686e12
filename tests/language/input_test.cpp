// Encodings, --const, and the limits of reading.
#include "language/limits.h"
#include "reading.h"

namespace parapet::language_test {
namespace {

using namespace std::string_literals;

std::string decoded(const std::string& bytes) { return decode_source("file", bytes).text; }

Input as_guard(const std::string& text) { return {.model = "module m s : [0..2]; [] " + text + " -> true; endmodule"}; }
Input as_definitions(const std::string& text) { return {.model = text + " module m s : [0..2]; endmodule"}; }

/// `formula f0 = s;`, then `count` formulas in which `#` stands for the one before.
std::string formulas(const std::string& pattern, std::size_t count) {
  std::string text = "formula f0 = s;";
  for (std::size_t i = 1; i <= count; ++i) {
    text += "formula f" + std::to_string(i) + " = ";
    for (const char c : pattern) text += c == '#' ? "f" + std::to_string(i - 1) : std::string(1, c);
    text += ';';
  }
  return text;
}

/// Each point as `name=value`, with a space after each setting.
Lines points(const std::string& text) {
  Lines lines;
  for (const std::vector<Setting>& point : parse_constants(text)) {
    std::string& line = lines.emplace_back();
    for (const Setting& setting : point) line += setting.name + "=" + to_string(setting.value) + " ";
  }
  return lines;
}

TEST_CASE("every encoding and line end gives the same text") {
  const std::string text = "a\n//é\n";
  for (const std::string& bytes :
       {text, "\xEF\xBB\xBF" + text, "a\r\n//é\r\n"s, "a\r//é\r"s, "a\n//\xE9\n"s,
        "\xFF\xFE\x61\0\r\0\n\0/\0/\0\xE9\0\n\0"s, "a\0\n\0/\0/\0\xE9\0\n\0"s, "\xFE\xFF\0a\0\n\0/\0/\0\xE9\0\n"s}) {
    CHECK(decoded(bytes) == text);
  }
  CHECK(decoded("\xFF\xFE\x3D\xD8\x00\xDE"s) == "\U0001F600");
  CHECK(decoded("\x93x\x94") == "“x”");
}

TEST_CASE("what is not text is refused") {
  CHECK_THAT(refusal_of([] { decoded("\xFF\xFE\x61\0b"s); }), Contains("cut off or damaged"));
  CHECK_THAT(refusal_of([] { decoded("\xFF\xFE\x3D\xD8\x61\0"s); }), Contains("cut off or damaged"));
  CHECK_THAT(refusal_of([] { decoded("PK\3\4\0\0"s); }), Contains("is not text"));
  CHECK_THAT(refusal_of([] { read_source(PARAPET_TEST_DIR "/absent.nm"); }), Contains("absent.nm: No such file"));
  CHECK_THAT(refusal_of([] { read_source(PARAPET_TEST_DIR); }), Contains("Is a directory"));
}

TEST_CASE("a typographer's character is named, with what to type") {
  check_refusals(as_guard, {{"s≤1", "model:1:26: error: '≤' (U+2264) is the sign for at most; type <= instead"},
                            {"s=−1", "type - instead"},
                            {"s=0 ∧ true", "type & instead"},
                            {"true -> (s’=1); [] true", "type ' instead"},
                            {"s\u00A0=0", "type a plain space instead"},
                            {"s\u200B=0", "delete the invisible character U+200B"},
                            {"\x1B[2J", "control character U+001B"},
                            {"zähler=0", "ASCII letters"}});
  Input input = as_guard("true");
  input.property = "Pmax=? [ F “done” ]";
  CHECK_THAT(refusal(input), Contains("a typographic quote; type \" instead"));
}

TEST_CASE("--const gives exact values and sweeps") {
  CHECK(points("") == Lines{""});
  CHECK(points(" p = .1 ; q= - 1 / 3,b=true,, N=1e3, p=1/10") == Lines{"p=1/10 q=-1/3 b=1 N=1000 "});
  CHECK(points("N=1:2,p=0.1:0.1:0.35") ==
        Lines{"N=1 p=1/10 ", "N=1 p=1/5 ", "N=1 p=3/10 ", "N=2 p=1/10 ", "N=2 p=1/5 ", "N=2 p=3/10 "});
  const auto with_constants = [](const std::string& text) {
    return Input{.model = "const int N; const double p; const bool b; module m s : bool; endmodule", .constants = text};
  };
  check_refusals(with_constants, {{"p=0,5", "'p=0,5' has a comma in a number"},
                                  {"N=1 000", "must be true, false, a number"},
                                  {"N=1 p=2", "expected NAME=VALUE"},
                                  {"p=1/0", "must be true, false, a number"},
                                  {"p<=1", "bounds belong in --region"},
                                  {"p=0.1:0.9", "steps of 1 miss the end"},
                                  {"N=3:1", "is empty"},
                                  {"N=1:0:3", "must be positive"},
                                  {"N=1,N=2", "'N' is given two values"},
                                  {"N=2.5", "a whole number"},
                                  {"b=1", "true or false"},
                                  {"p=true", "a number"},
                                  {"n=1", "did you mean 'N'?"},
                                  {"s=true", "no constant"},
                                  {"N=1:1000,p=1:101", "more than 100000 points"},
                                  {"p=1e-99999:0.00002:1", "more than 256 MiB"}});
}

TEST_CASE("long expressions and deep nesting are read up to the limits") {
  CHECK(commands(read(as_guard(repeated("(", 500) + "s=0" + repeated(")", 500))).program) == Lines{"[] s=0 -> true;"});
  CHECK(read(as_guard(repeated("s=0 | ", 20'000) + "s=1")).program.modules[0].commands[0].guard->operands.size() ==
        20'001);
  CHECK(evaluate(parse_expression(repeated("false ? 1 : ", 1900) + "2", {})) == 2);
  CHECK(evaluate(parse_expression("0" + repeated("+2-1", 20'000), {})) == 20'000);
  CHECK(refusal(as_definitions(formulas("#+1", 900))) == "accepted");
}

TEST_CASE("past a limit, the refusal names it") {
  const std::size_t far = 100'000;
  check_refusals(as_guard, {{repeated("(", far) + "true" + repeated(")", far), "more than 500 levels deep"},
                            {repeated("!", far) + "true", "more than 500 levels deep"},
                            {repeated("floor(", far) + "1" + repeated(")", far), "more than 500 levels deep"},
                            {repeated("true => ", 3000) + "true", "more than 2000 levels deep"},
                            {"s" + repeated("/2", 3000) + "=0", "more than 2000 levels deep"},
                            {repeated("s+", language::kMaxStatementTokens / 2) + "s=0", "more than 2000000 names"},
                            {"1e100001>0", "limit of 100000"},
                            {repeated("9", 200'000) + ">0", "more than 524288 bits"},
                            {"9^9^9^9>0", "more than 524288 bits"},
                            {"1e99999*1e99999>0", "more than 524288 bits"}});
  std::string copies = "module n [] " + repeated("s=0 | ", 10'000) + "true -> true; endmodule";
  for (int i = 0; i < 400; ++i) copies += " module n" + std::to_string(i) + " = n [a=b] endmodule";
  CHECK_THAT(refusal(as_definitions(copies)), Contains("the model has more than 10000000 parts"));
  CHECK_THAT(refusal({.model = "{\"a\":[" + repeated("0,", language::kMaxJsonValues)}), Contains("5000000 commas"));
  check_refusals(as_definitions,
                 {{formulas("#+#", 60), "this expression has more than 1000000 parts"},
                  {formulas("-#", 3000), "more than 2000 levels deep"},
                  {formulas("#+#", 18) + "module n" + repeated("[] f18=0 -> true;", 100) + "endmodule",
                   "the model has more than 50000000 parts"},
                  {"global a : [0..9999]; global b : [0..9999]; init a*b<0 endinit", "among 1000000 candidates"}});
  CHECK_THAT(refusal_of([] { read_source("/dev/zero"); }), Contains("larger than 64 MiB"));
  CHECK_THAT(refusal_of([] { decoded(std::string(language::kMaxFileBytes + 1, ' ')); }),
             Contains("larger than 64 MiB"));
}

TEST_CASE("reading stops when it is cancelled") {
  bool cancelled = false;
  const Monitor monitor({.cancelled = [&] { return cancelled; }});
  const Document document = document_of(as_guard("s=0"), monitor);
  cancelled = true;
  CHECK_THROWS_AS(document.ask(document.choose({Input().property})[0], {}, "", monitor), Undecided);
  CHECK_THROWS_AS(document_of(as_guard("s=0"), monitor), Undecided);
  CHECK_THROWS_AS(document_of({.model = "{}"}, monitor), Undecided);
}

}  // namespace
}  // namespace parapet::language_test
