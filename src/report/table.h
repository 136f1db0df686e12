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
/// A row for each point, and one for each front that has none.
Table tabulate_fronts(const std::vector<ParetoResult>& fronts);

/// The table as in RFC 4180, with line feeds. No field starts in a way that makes a spreadsheet run it.
std::string to_csv(const std::vector<Result>& results);
std::string fronts_to_csv(const std::vector<ParetoResult>& fronts);

}  // namespace parapet::report
