#pragma once

#include <vector>

#include "analysis/datalog/program/catalog.h"

namespace delprop {

/// Lists the stored relations for Document::relations.
std::vector<Relation> list_stored_relations(const Catalog& catalog, const std::vector<Statement>& statements,
                                            bool only_linked);

}  // namespace delprop
