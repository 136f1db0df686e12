#pragma once

#include <string>

namespace parapet {

/// The content of a file or a pipe, not yet decoded. Throws InputError if it cannot be read, or is too large.
std::string read_file_bytes(const std::string& path);

}  // namespace parapet
