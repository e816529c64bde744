// The editor's questions about a SQL file, which are answered while its statement is still unfinished.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop::sql {

struct Suggestion {
  std::string label;
  bool is_column = false;  ///< False for a table or an alias.
  std::string detail;      ///< A column's table and type, or an alias's table.
  std::string text;        ///< What to insert: the label, in quotes if it needs them.
};

struct Suggestions {
  Span replaced;  ///< The part of the name that is already typed.
  std::vector<Suggestion> items;
};

/// The names that can be typed at the offset: tables after FROM and JOIN, a table's columns after its alias
/// and a dot, and elsewhere the columns and aliases of the statement's tables. There are none in a comment or
/// a string.
Suggestions complete(std::string_view text, std::uint32_t offset, const Schema& schema);

struct NamedTable {
  const TableSchema* table = nullptr;
  Span span;
};

/// The table whose name or alias stands at the offset.
std::optional<NamedTable> table_at(std::string_view text, std::uint32_t offset, const Schema& schema);

}  // namespace delprop::sql
