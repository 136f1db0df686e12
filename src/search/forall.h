// The uncontrolled parameters of --forall: how verdicts about all parameters become verdicts about the others.
#pragma once

#include "search/partition.h"

namespace parapet::search {

/// Eliminates the uncontrolled parameters from verdicts about the context's region, by projection. Valuations that the
/// partition leaves out count as holding. It does not throw Undecided.
///
/// With a valuation, a region of the result has all those that differ from it only in these parameters. The threshold
/// holds at all of them, or fails at some, or some are ill-formed. A later fault may lie in another's region.
Partition<Verdict> eliminate_forall(const Context& context, Partition<Verdict> partition);

/// Likewise, for a partition that may have used up a slice of `allowance`: it is worth as much work again.
Partition<Verdict> eliminate_forall_after(const Context& context, Ticks allowance, Partition<Verdict> partition);

/// The valuations of the context's region that agree with one of `integers` on the controlled parameters.
IntegerSet widened(const Context& context, const IntegerSet& integers);
/// A stand-in for a region from which the uncontrolled parameters are eliminated, in which each of them has one value.
/// That of a probability parameter need not be in the region.
Region pinned(const Context& context, const Region& region);
/// The region that a pinned one stands for.
Region unpinned(const Context& context, const Region& region);
/// The well-formed `integers` whose uncontrolled values can be the worst for `side`.
IntegerSet worst_cases(const Context& context, const IntegerSet& integers, Side side);

/// Adds the well-formed `region` to `partition`, as holding where `holds`, failing where `fails`, and open elsewhere.
/// The two exclude each other. A region with one verdict keeps its face. Throws Undecided, and has then added nothing.
void add_divided(Partition<Verdict>& partition, const Region& region, const Formula& holds, const Formula& fails,
                 const Decider& decider);

}  // namespace parapet::search
