// Exact objects in the terms of the public results.
#pragma once

#include "abstraction/wording.h"
#include "queries/job.h"

namespace parapet::queries {

Number to_number(const Extended& value);
/// A value that meets Job::accuracy, as a number or else as bounds.
std::pair<std::optional<Number>, std::optional<Bounds>> shown(const Job& job, const ValueBounds& value);
/// Shows the bounds on a value so far as progress.
void report_value(const Monitor& monitor, const Interval& bounds);

/// A coordinate for each controlled parameter, in the order of their declaration. Those of `infinite`, which count in
/// Problem::integers, are Infinity.
Witness to_witness(const Context& context, const Valuation& valuation, const std::vector<Variable>& infinite = {});

/// Why a witness gives no rational number for some parameter: `p is irrational in the witness`.
std::optional<std::string> why_not_rational(const Problem& problem, const Witness& witness);
/// The converse of `to_witness`, where there is no such reason. Throws InputError if an int is not whole.
std::pair<IntegerPoint, Point> rational_valuation(const Problem& problem, const Witness& witness);

/// The controlled parameters, in the order of their declaration.
std::vector<Parameter> list_parameters(const Job& job);

/// The thresholds of the job's requirement, if it has one.
std::vector<RequirementPart> list_parts(const Job& job);
/// A formula for the region, over all parameters but those of `hidden`, which no item of it mixes with the others.
std::string describe_region(const Context& context, const ParameterGroup& hidden);

/// Likewise for the controlled parameters, and with the items that mix kinds of parameter.
std::string describe_asked_region(const Job& job);

/// A formula in PRISM's syntax that agrees on the context's region with the union of `regions`. Boolean parameters read
/// as Booleans. It does not name the uncontrolled parameters if no region limits them more than the context's does. It
/// is short, unless a limit leaves no time for that. It does not throw Undecided.
std::string describe_where(const Context& context, const std::vector<Region>& regions);
/// Regions with the same union, which may overlap: one for each set of probability valuations that some integers have.
/// It takes a few seconds at most, and is less tidy at a limit: it does not throw Undecided.
std::vector<Region> as_few_products(const Context& context, const std::vector<Region>& regions);
/// Whether a limit has been met, and merging these regions could take too long after it.
bool is_too_much_in_haste(const Context& context, const std::vector<Region>& regions);

}  // namespace parapet::queries
