#pragma once

#include "report/borders.h"
#include "report/lines.h"

namespace parapet::report {

/// Writes the conditions of one result for a person to read.
class WhereWriter {
 public:
  explicit WhereWriter(const Result& result) : result_(result) {}

  /// With rounded roots for borders, and with fewer digits if that makes enough cases alike. A condition that is still
  /// too long is described by a box inside it and a box around it.
  const Lines& operator()(const std::string& where);

 private:
  Lines compose(const std::string& where);

  const Result& result_;
  std::optional<Borders> borders_;
  std::map<std::string, Lines> written_;
};

}  // namespace parapet::report
