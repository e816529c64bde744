// Finds what a hover is about. The language server words it and lays it out.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "analysis/document.h"

namespace delprop::editor {

struct QueryHover {
  const QueryEntry* entry = nullptr;
  std::string comment;  ///< The comment above the query's first rule, without comment marks.
};

struct RelationHover {
  std::string signature;             ///< The relation's `.decl`, or else its first atom.
  const Relation* stored = nullptr;  ///< Null for a relation that only rules define.
  std::string comment;               ///< The comment above the relation's `.decl`.
};

struct VariableHover {
  /// A column in which the variable occurs.
  struct Holder {
    std::string relation;
    std::string column;  ///< The column's name, or else its number from 1.
  };
  std::string name;
  std::string type;  ///< The type of the first declared column that holds it, if any does.
  std::vector<Holder> holders;
  bool in_head = false;
};

/// A directive or an option.
struct KeywordHover {
  std::string keyword;
  std::string meaning;
};

struct Hover {
  Span span;
  std::variant<QueryHover, RelationHover, VariableHover, KeywordHover> subject;
};

std::optional<Hover> hover_at(const Document& document, std::uint32_t offset);

/// The query that the rule at the cursor belongs to, or null.
const QueryEntry* query_at(const Document& document, std::uint32_t offset);

}  // namespace delprop::editor
