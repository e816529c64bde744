// Lineage for any SQL query: the database lists every match, as the identities of its deletable rows.
#pragma once

#include "engine/lineage/lineage.h"

namespace delprop {

/// Has the database list the query's matches, and builds their lineage. The options must have the open
/// connection, and may restrict the deletable tables to rows that can match. Throws Fault or Stopped.
Lineage list_lineage(const Query& query, LoadOptions options, const Control& control);

}  // namespace delprop
