// What a hover is about. Its wording and layout are the server's.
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
  std::string comment;  ///< The one above its first rule, without the marks.
};

struct RelationHover {
  std::string signature;             ///< Its `.decl`, else its first atom.
  const Relation* stored = nullptr;  ///< Null for one that rules define.
  std::string comment;               ///< The one above its `.decl`.
};

struct VariableHover {
  struct Holder {
    std::string relation;
    std::string column;  ///< Its declared name, else its number from 1.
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
