// The readers' limits. Each is far above real use, and listed in docs/limits.md.
#pragma once

#include <cstddef>

namespace parapet::language {

constexpr std::size_t kMaxFileBytes = std::size_t{64} << 20U;
/// Of a PRISM text, and between two of its semicolons. They are counted before a tree takes a hundred times the memory.
constexpr std::size_t kMaxTokens = 10'000'000;
constexpr std::size_t kMaxStatementTokens = 2'000'000;
/// Counted likewise, by the commas and opening brackets before them.
constexpr std::size_t kMaxJsonValues = 5'000'000;
/// Of parentheses, calls and signs in a text, and of copies of copies of a module.
constexpr std::size_t kMaxNesting = 500;
/// Of an expression with its definitions expanded. It bounds the recursion of everything that walks an expression.
constexpr std::size_t kMaxDepth = 2'000;
constexpr std::size_t kMaxJsonDepth = 10'000;
/// Operators and operands of one expression, and of all those of a question, with their formulas expanded.
constexpr std::size_t kMaxExpressionSize = 1'000'000;
constexpr std::size_t kMaxQuestionSize = 50'000'000;
/// Operators and operands that are read for one question, in all renamed modules and calls together.
constexpr std::size_t kMaxExpansion = 10'000'000;
/// Of a numerator or a denominator.
constexpr std::size_t kMaxNumberBits = std::size_t{1} << 19U;
constexpr std::size_t kMaxSweepPoints = 100'000;
/// Of all values at all points of a sweep.
constexpr std::size_t kMaxSweepMebibytes = 256;
/// Candidates that are tried in the search for the next state of an `init` block.
constexpr std::size_t kMaxInitialCandidates = 1'000'000;

}  // namespace parapet::language
