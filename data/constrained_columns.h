#pragma once

#include <string_view>

#include "analysis/model/schema.h"

namespace delprop::data {

/// Sets ColumnSchema::is_constrained from a statement, for the engines whose catalogue keeps only that. From
/// a CREATE TABLE it takes the generated columns and those in a CHECK, and from a CREATE INDEX all that it
/// names.
void mark_constrained_columns(std::string_view definition, const Dialect& dialect, TableSchema& table);

}  // namespace delprop::data
