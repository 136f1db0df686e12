#pragma once

#include <string>
#include <vector>

namespace parapet {

/// Joins the operands of an associative operator of PRISM. A long list is split into parenthesised groups, since a
/// reader builds a tree as deep as a flat list is long. `+` is left out before a minus sign.
std::string join_operands(std::vector<std::string> operands, const std::string& separator);

}  // namespace parapet
