#pragma once

#include <string>
#include <vector>

namespace parapet::report {

/// A formula of a result as people write it: `0<=p & p*p<=q` becomes `0<=p & p^2<=q`, and `T>=3 & T<9` becomes
/// `3<=T<9`. It means the same, and --region still reads it.
std::string for_people(const std::string& formula);

/// The operands of the outermost `|`, or the formula alone if it has none.
std::vector<std::string> disjuncts_of(const std::string& formula);

}  // namespace parapet::report
