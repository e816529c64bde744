#pragma once

#include "analysis/model/query.h"
#include "base/control.h"
#include "data/load/database.h"
#include "solver/join/body.h"

namespace delprop {

/// A notice that says why the body has no match: which relation, selection or join is empty.
Notice explain_empty_join(const Query& query, const Body& body, const Database& database,
                          const Control& control);

}  // namespace delprop
