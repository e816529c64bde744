// The names that an expression can see.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/plan/expr.h"
#include "analysis/sql/statement.h"

namespace delprop::sql {

struct NamedColumn {
  std::string name;
  plan::Expr value;
};

/// One item of a FROM.
struct FromItem {
  TableName name;  ///< The item's alias, or else the table's name.
  std::vector<NamedColumn> columns;
  std::optional<plan::NodeId> scan;  ///< Set if the item is a stored table.
};

struct NameScope {
  std::vector<FromItem> ranges;
  std::vector<NamedColumn> columns;  ///< What `*` stands for. A column of a USING is here once.
  const NameScope* outer = nullptr;
};

bool is_same_name(std::string_view one, std::string_view other, const Dialect& dialect);

/// The value that a column reference names, sought from the innermost scope outwards. Returns nothing if no
/// column has that name, and throws InvalidSql if several have.
std::optional<plan::Expr> find_column(const Node& reference, const Statement& statement,
                                      const NameScope& scope, const Dialect& dialect);
/// Whether the name is that of an item of a FROM, in a dialect in which it then stands for a whole row.
bool names_row(std::vector<Token> parts, const NameScope& scope, const Dialect& dialect);
/// Throws InvalidSql for a name that was not found, and says which names there are.
[[noreturn]] void refuse_column(const Node& reference, const Statement& statement, const NameScope& scope,
                                const Dialect& dialect);
/// A warning if this text in double quotes is close to the name of a column, and else nothing.
std::optional<Diagnostic> quoted_text_warning(const Token& text, Span span, const NameScope& scope,
                                              const Dialect& dialect);

/// The columns of `*` or `t.*`. Throws InvalidSql or plan::Unsupported.
const std::vector<NamedColumn>& star_columns(const Node& reference, const Statement& statement,
                                             const NameScope& scope, const Dialect& dialect);

/// Throws InvalidSql with the message, followed by the nearest of the known names or else by all of them.
[[noreturn]] void refuse_name(std::string code, const std::string& message, const Token& name, Span span,
                              const std::vector<std::string>& known);
/// The name as a user would type it, which is in quotes only if it needs them.
std::string spell_name(std::string_view name, const Dialect& dialect);

}  // namespace delprop::sql
