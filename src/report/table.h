// The answers as one table. docs/commands.md describes the columns.
#pragma once

#include <string>
#include <vector>

#include "parapet/result.h"

namespace parapet::report {

struct Table {
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows;
};

/// A row for each piece, cell or other answer of `value`, `check`, `synth` or `optimize`.
Table tabulate(const std::vector<Result>& results);

/// The table as in RFC 4180, with line feeds. No field starts in a way that makes a spreadsheet run it.
std::string to_csv(const std::vector<Result>& results);

}  // namespace parapet::report
