#pragma once

#include <string>
#include <vector>

namespace parapet::report {

/// A formula of a result as people write it: `0<=p & p*p<=q` becomes `0<=p & p^2<=q`, and `T>=3 & T<9` becomes
/// `3<=T<9`, and `p<1/1000000` becomes `p<1e-6`. It means the same, and --region still reads it.
std::string for_people(const std::string& formula);

/// The operands of the outermost `|`, or the formula alone if it has none.
std::vector<std::string> disjuncts_of(const std::string& formula);
/// Likewise for `&`, in a formula that has no such `|`.
std::vector<std::string> conjuncts_of(const std::string& formula);
/// Whether one pair of parentheses encloses all of the formula.
bool is_grouped(const std::string& formula);

}  // namespace parapet::report
