// Lets DuckDB query a text file through delprop's own reader, so that a file has the same rows in every
// dialect.
#pragma once

#include <memory>
#include <string>

#include "data/delimited/text_table.h"

namespace delprop::data {

/// Registers a table function without arguments on a DuckDB connection. It gives the table's columns as
/// BIGINT, DOUBLE or VARCHAR, and then one called `place_column` with each row's line. Throws DuckDbError.
void add_text_function(void* connection, const std::string& name, std::shared_ptr<const TextTable> table,
                       const std::string& place_column);

}  // namespace delprop::data
