#pragma once

#include <exception>
#include <string>
#include <vector>

#include "parapet/result.h"

namespace parapet::cli {

/// The program's exit status.
enum class Status { Answered = 0, Fails = 1, BadInput = 2, Undecided = 3, Internal = 4 };

/// The one that wins: the first of 4, 2, 1, 3, 0.
Status worst(Status a, Status b);
Status status_of(const std::vector<Result>& results);

/// Why a step of the command gave nothing.
struct Failure {
  Status status;
  std::string message;  ///< In the form of `as_error`.
};

inline constexpr const char* kOutOfMemory = "error: out of memory";

/// `error: cause`, unless the message already has that form, perhaps after a place.
std::string as_error(const std::string& message);
Failure failure_of(const std::exception_ptr& exception);

}  // namespace parapet::cli
