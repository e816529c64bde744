// Lets DuckDB query a text file through delprop's own reader, so that a file has the same rows in every
// dialect.
#pragma once

#include <memory>
#include <string>

#include "data/delimited/text_table.h"

namespace delprop::data {

/// The type in which a text function gives the column: BIGINT, DOUBLE or VARCHAR. Unlike SQLite, DuckDB would
/// not match the number 7 with the text '007' of a Parquet file, so a column with such codes stays text.
std::string_view duckdb_type_of(const TextTable& table, std::size_t column);

/// Registers a table function without arguments on a DuckDB connection. It gives the table's columns, and
/// then one called `place_column` that numbers the rows from 1. Throws DuckDbError.
void add_text_function(void* connection, const std::string& name, std::shared_ptr<const TextTable> table,
                       const std::string& place_column);

}  // namespace delprop::data
