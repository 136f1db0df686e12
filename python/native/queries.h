// What Python does with a query, beyond what the command line does.
#pragma once

#include "cli/query.h"

namespace parapet::python {

using cli::Query;

/// The query that the command line reads from `arguments`, which lack the program's name. With a `region`, that stands
/// for the ones in the arguments, so that no file is read. Throws InputError.
Query read_query(const Model& model, const std::vector<std::string>& arguments,
                 const std::optional<std::string>& region);
/// The query with the options for limits, threads and logging that are in `arguments`, and no others of those.
Query with_limits(Query query, std::vector<std::string> arguments);

/// The query with its answer. Under a memory limit, the memory that it has freed goes back to the system.
Query answered(Query query, const Control& control);
/// Throws the first refusal, if there is no other result.
void throw_if_all_refused(const Query& query);

/// The query that has only one of its results. Its request still names the others.
Query only(const Query& query, std::size_t position);
/// For a query with one result: its request is made that of this result alone, as a certificate needs it.
Query restated(Query query);

}  // namespace parapet::python
