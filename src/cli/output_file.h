// Writing that either succeeds or says why not.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace parapet::cli {

/// Writes all of `text`, without allocating. Returns 0, or the `errno` of the failure.
int write_fully(int descriptor, std::string_view text) noexcept;
/// Throws InputError on a full disk or a closed pipe.
void write_standard_output(std::string_view text);

/// Throws InputError unless each of `outputs` can be written, and is neither one of `inputs` nor another output.
void check_output_paths(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);
bool is_standard_output(const std::string& path);

/// A regular file appears whole or not at all. Pipes, devices and the standard streams are written in place.
/// Throws InputError.
void write_file(const std::string& path, std::string_view text);

}  // namespace parapet::cli
