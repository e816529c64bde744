// The names that an expression can see.
#pragma once

#include <string>
#include <vector>

#include "analysis/sql/statement.h"
#include "analysis/sql/value.h"

namespace delprop::sql {

struct Field {
  std::string name;
  Value value;
};

/// One item of a FROM.
struct Range {
  TableName name;  ///< Its alias alone, if it has one.
  std::vector<Field> fields;
  std::optional<UseId> use;  ///< If it is a table.
};

struct Scope {
  std::vector<Range> ranges;
  std::vector<Field> fields;  ///< What `*` stands for: USING shows a shared column once.
  const Scope* outer = nullptr;
};

bool is_same_name(std::string_view one, std::string_view other, Dialect dialect);
const Field* find_field(const std::vector<Field>& fields, std::string_view name, Dialect dialect);

/// Empty if nothing has that name. Throws Mistake if several have.
std::optional<Value> find_column(const Node& reference, const Statement& statement, const Scope& scope,
                                 Dialect dialect);
/// Says what there is instead.
[[noreturn]] void refuse_column(const Node& reference, const Statement& statement, const Scope& scope,
                                Dialect dialect);
/// The fields of `*` or `t.*`. Throws Mistake.
const std::vector<Field>& star_fields(const Node& reference, const Statement& statement, const Scope& scope,
                                      Dialect dialect);

/// "There is no ...", then the nearest of the known names with a fix, or else all of them.
[[noreturn]] void refuse_name(std::string code, const std::string& message, const Token& name, Span span,
                              const std::vector<std::string>& known);
/// In quotes only if it needs them.
std::string spell_name(std::string_view name, Dialect dialect);

}  // namespace delprop::sql
