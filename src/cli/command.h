#pragma once

#include <string>
#include <vector>

#include "cli/status.h"

namespace parapet::cli {

/// Does what the arguments after the program's name ask for, and reports every failure.
Status run(const std::vector<std::string>& arguments);

}  // namespace parapet::cli
