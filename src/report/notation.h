#pragma once

#include <string>

namespace parapet::report {

/// A formula of a result as people write it: `0<=p & p*p<=q` becomes `0<=p & p^2<=q`, and `T>=3 & T<9` becomes
/// `3<=T<9`. It means the same, and --region still reads it.
std::string for_people(const std::string& formula);

}  // namespace parapet::report
