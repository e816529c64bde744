#include "analysis/datalog/program/type_table.h"

#include <algorithm>

#include "analysis/model/values.h"
#include "base/spelling.h"

namespace delprop {

TypeTable::TypeTable(const std::vector<Statement>& statements) {
  std::unordered_multimap<std::string_view, std::string_view> subtypes;
  std::vector<std::string_view> pending;  // The types whose subtypes have yet to take after them.
  for (const ValueType type : {ValueType::Symbol, ValueType::Number, ValueType::Unsigned, ValueType::Float}) {
    types_.emplace(type_name(type), type);
    if (type != ValueType::Symbol) pending.push_back(type_name(type));
  }
  std::vector<const Statement*> definitions;
  for (const Statement& statement : statements) {
    if (statement.type() != nullptr) definitions.push_back(&statement);
  }
  // A type at the top of the file wins over one of the same name in a component.
  std::ranges::stable_sort(definitions, {}, &Statement::depth);
  for (const Statement* definition : definitions) {
    const TypeDefinition* type = definition->type();
    if (type->bases.empty() && records_.insert(type->name.text).second) pending.push_back(type->name.text);
    // The members of a union have one primitive type, so the first tells it.
    if (types_.emplace(type->name.text, ValueType::Symbol).second && !type->bases.empty()) {
      subtypes.emplace(type->bases.front().text, type->name.text);
    }
  }
  // Every defined type starts as a symbol. Being numeric or a record is passed down to the subtypes.
  while (!pending.empty()) {
    const std::string_view base = pending.back();
    pending.pop_back();
    for (auto [subtype, end] = subtypes.equal_range(base); subtype != end; ++subtype) {
      if (records_.contains(base) && !records_.insert(subtype->second).second) continue;
      types_[subtype->second] = types_[base];
      pending.push_back(subtype->second);
    }
  }
  const auto is_foreign = [&](const ColumnSyntax& column) {
    return !find(column.type.text) && !meant_by(column.type.text);
  };
  has_foreign_types_ = std::ranges::any_of(statements, [&](const Statement& statement) {
    return statement.declaration() != nullptr &&
           std::ranges::any_of(statement.declaration()->columns, is_foreign);
  });
}

std::optional<std::string_view> TypeTable::meant_by(std::string_view name) {
  const std::string word = folded(name);
  if (word == "int" || word == "integer" || word == "bigint") return "number";
  if (word == "double" || word == "real" || word == "decimal") return "float";
  if (word == "string" || word == "text" || word == "str") return "symbol";
  return nearest(word, {"symbol", "number", "unsigned", "float"});
}

std::optional<ValueType> TypeTable::find(std::string_view name) const {
  // A type of an instance is named through it, as in `graph.Node`.
  auto found = types_.find(name);
  if (found == types_.end()) found = types_.find(name.substr(name.rfind('.') + 1));
  return found == types_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace delprop
