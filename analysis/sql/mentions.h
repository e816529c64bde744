#pragma once

#include <string>
#include <vector>

#include "analysis/sql/tokens.h"

namespace delprop::sql {

struct TableMention {
  TableName name;
  std::string alias;  ///< The alias, or else the last part of the name, without quotes.
  Span span;
};

/// Whether a table's name may follow the first `count` tokens.
bool expects_table(const std::vector<Token>& tokens, std::size_t count);

/// The tables after FROM and JOIN, told from the tokens alone: a statement that is being typed has no tree.
std::vector<TableMention> table_mentions(const std::vector<Token>& tokens);

}  // namespace delprop::sql
