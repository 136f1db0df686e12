// Exact objects in the terms of the public results.
#pragma once

#include "queries/job.h"

namespace parapet::queries {

/// The reason for `unknown` after std::bad_alloc.
constexpr const char* kOutOfMemory = "there is not enough memory";

Number to_number(const Rational& number);

/// A coordinate for each parameter outside Job::forall, in the order of their declaration. Those of `infinite`, which
/// count in Problem::integers, are Infinity.
Witness to_witness(const Job& job, const IntegerPoint& integers, const RealPoint& reals,
                   const std::vector<Variable>& infinite = {});

/// The parameters outside Job::forall, in the order of their declaration.
std::vector<Parameter> list_parameters(const Job& job);

/// A formula for the region, over the parameters outside Job::forall.
std::string describe_region(const Job& job);

/// A short formula in PRISM's syntax that agrees on the region with the union of `scopes`. Boolean parameters read as
/// Booleans. It does not name the parameters of Job::forall if no scope limits them more than the region does. It never
/// throws Undecided for lack of time, but is tidier with some: see Job::wrapping_up.
std::string describe_where(const Job& job, const std::vector<Scope>& scopes);

/// `D=3, p=1/2`, for messages.
std::string describe_valuation(const Problem& problem, const IntegerPoint& integers, const RealPoint& reals);

/// The names of some of Problem::integers, with commas between them.
std::string describe_names(const Problem& problem, const std::vector<Variable>& variables);

/// `1 state`, `2 states`.
std::string counted(std::size_t count, const std::string& noun);

/// Logs that a stage has ended, with the time that it took.
void log_stage(const Monitor& monitor, const Stopwatch& since, const std::string& text);

/// The words, with `separator` between them.
std::string joined(const std::vector<std::string>& words, const std::string& separator);

}  // namespace parapet::queries
