#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// What the values of each type compare as. Records and sum types compare as text.
class TypeTable {
 public:
  explicit TypeTable(const std::vector<Statement>& statements);

  /// Empty for a name that is neither built in nor defined.
  std::optional<ValueType> find(std::string_view name) const;
  /// Then `nil` is a constant, and not a variable.
  bool has_records() const { return has_records_; }

 private:
  std::unordered_map<std::string_view, ValueType> types_;
  bool has_records_ = false;
};

}  // namespace delprop
