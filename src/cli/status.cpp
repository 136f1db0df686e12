#include "cli/status.h"

#include <algorithm>
#include <system_error>

#include "parapet/parapet.h"
#include "support/error.h"

namespace parapet::cli {
namespace {

Status status_of_answer(const Refusal& refusal, const Result& /*result*/) {
  return refusal.kind == Refusal::Kind::Internal ? Status::Internal : Status::BadInput;
}

Status status_of_answer(const Value& value, const Result& result) {
  const auto has = [&](Piece::Kind kind) {
    return std::any_of(value.pieces.begin(), value.pieces.end(),
                       [&](const Piece& piece) { return piece.kind == kind; });
  };
  if (result.parameters.empty() && has(Piece::Kind::IllFormed)) return Status::BadInput;
  return has(Piece::Kind::Undecided) ? Status::Undecided : Status::Answered;
}

Status status_of_verdict(Verdict verdict, Status if_it_fails) {
  if (verdict == Verdict::Holds) return Status::Answered;
  if (verdict == Verdict::Fails) return if_it_fails;
  return verdict == Verdict::IllFormed ? Status::BadInput : Status::Undecided;
}

Status status_of_answer(const Check& check, const Result& /*result*/) {
  return status_of_verdict(check.verdict, Status::Fails);
}

Status status_of_answer(const Synthesis& synthesis, const Result& /*result*/) {
  return synthesis.finished ? Status::Answered : Status::Undecided;
}

Status status_of_answer(const Optimum& optimum, const Result& /*result*/) {
  return status_of_verdict(optimum.verdict, Status::Answered);
}

Status status_of_answer(const Info& /*info*/, const Result& /*result*/) { return Status::Answered; }

Status status_of_error(const Error& error) {
  if (error.kind() == Error::Kind::BadInput) return Status::BadInput;
  return error.kind() == Error::Kind::Undecided ? Status::Undecided : Status::Internal;
}

Failure internal_failure(const std::string& cause) { return {Status::Internal, "error: internal error: " + cause}; }

}  // namespace

Status worst(Status a, Status b) {
  for (const Status status : {Status::Internal, Status::BadInput, Status::Fails, Status::Undecided}) {
    if (a == status || b == status) return status;
  }
  return Status::Answered;
}

Status status_of(const std::vector<Result>& results) {
  Status status = Status::Answered;
  for (const Result& result : results) {
    status =
        worst(status, std::visit([&](const auto& answer) { return status_of_answer(answer, result); }, result.answer));
  }
  return status;
}

std::string as_error(const std::string& message) {
  const bool marked = message.starts_with("error: ") || message.find(": error: ") != std::string::npos;
  return marked ? message : "error: " + message;
}

Failure failure_of(const std::exception_ptr& exception) {
  try {
    std::rethrow_exception(exception);
  } catch (const Error& error) {
    return {status_of_error(error), as_error(error.what())};
  } catch (const InputError& error) {
    return {Status::BadInput, error.what()};
  } catch (const Undecided& error) {
    return {Status::Undecided, as_error(error.what())};
  } catch (const std::bad_alloc&) {
    return {Status::Undecided, kOutOfMemory};
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::resource_unavailable_try_again) return internal_failure(error.what());
    return {Status::Undecided, "error: out of memory or processes: a thread cannot be started"};
  } catch (const std::exception& error) {
    return internal_failure(error.what());
  } catch (...) {
    return internal_failure("an exception of unknown type");
  }
}

}  // namespace parapet::cli
