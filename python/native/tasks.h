// A query as tasks for a cluster, and its answer from theirs. Unless it says otherwise, a function here takes queries
// with one result.
#pragma once

#include "native/merge.h"
#include "native/queries.h"

namespace parapet::python {

/// A query for each result that `query` will have.
std::vector<Query> singles(const Query& query);
/// `query`, which may have any number of results, with those of its `singles`.
Query gathered(Query query, const std::vector<Query>& singles);

/// The query with a result for which only the question is read. That has the parameters, or is a refusal.
Query outlined(const Query& query, Control control);
/// The query with a result of which nothing is known, since the time limit of `control` is met or it is interrupted.
Query unanswered(const Query& query, Control control);

/// The query on the part of its region where `box` holds, with no result yet.
Query narrowed(const Query& query, const std::string& box);
/// The query as a worker answers it: within `seconds`, and by default in one thread.
Query as_task(Query query, std::optional<double> seconds, bool only_well_formedness);
/// `empty` if the region is, `refused` for another refusal, the verdict of a check, and else `answered`.
std::string outcome(const Query& query);
/// Whether the optimum of `loser`'s region is proved to be worse than the witness of `winner`.
bool is_beaten_by(const Query& loser, const Query& winner);

/// `outline`, with the answer that `parts` add up to. `halvings` says how each was made.
Query merged(Query outline, const std::vector<Query>& parts, const std::vector<Halvings>& halvings);

}  // namespace parapet::python
