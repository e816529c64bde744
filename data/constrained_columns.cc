#include "data/constrained_columns.h"

#include "analysis/sql/tokens.h"

namespace delprop::data {

void mark_constrained_columns(std::string_view definition, const Dialect& dialect, TableSchema& table) {
  const std::vector<sql::Token> tokens = sql::split_statements(definition, dialect).front().tokens;
  const auto mark = [&](const sql::Token& name) {
    for (ColumnSchema& column : table.columns)
      column.is_constrained |= folded(column.name) == folded(name.name());
  };
  const bool is_index = tokens.size() > 1 && tokens[1].is_any({"index", "unique"});
  bool is_in_check = false;
  std::size_t item = 0;  // The first token of the current column's definition.
  int depth = 0;
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (depth == 1 && tokens[i - 1].is_any({"(", ","})) item = i;
    depth += tokens[i].depth_change();
    if (depth == 1) is_in_check = tokens[i].is("check");
    if (depth == 1 && tokens[i].is("as")) mark(tokens[item]);
    if (tokens[i].is_name() && ((is_index && item > 0) || (is_in_check && depth > 1))) mark(tokens[i]);
  }
}

}  // namespace delprop::data
