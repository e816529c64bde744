#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// Maps each type's name to the primitive type that its values compare as. Records and sum types compare as
/// text.
class TypeTable {
 public:
  explicit TypeTable(const std::vector<Statement>& statements);

  /// The primitive type behind the name. Empty if the name is neither built in nor defined.
  std::optional<ValueType> find(std::string_view name) const;
  /// For a name that is not defined, the type that it is probably a typo for.
  static std::optional<std::string_view> meant_by(std::string_view name);
  /// Whether a column has a type that is neither defined nor a typo.
  bool has_foreign_types() const { return has_foreign_types_; }
  /// Whether the named type is a record or a sum type.
  bool is_record(std::string_view name) const { return records_.contains(name); }
  /// Whether the file defines a record or sum type, or uses a type from another file that may be one. If so,
  /// `nil` is a constant and not a variable.
  bool has_records() const { return !records_.empty() || has_foreign_types_; }

 private:
  std::unordered_map<std::string_view, ValueType> types_;
  std::unordered_set<std::string_view> records_;
  bool has_foreign_types_ = false;
};

}  // namespace delprop
