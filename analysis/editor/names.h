// Which occurrences of a name mean the same thing: definitions, references and highlights.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "analysis/document.h"

namespace delprop::editor {

enum class NameKind { Relation, Variable, Column, Type, Component, Functor, Constant, Option };

NameKind kind_of(Role role);

struct Occurrence {
  const Statement* statement = nullptr;
  const Mention* mention = nullptr;

  NameKind kind() const { return kind_of(mention->role); }
  Span span() const { return mention->span; }
};

std::optional<Occurrence> name_at(const Document& document, std::uint32_t offset);

/// The places, in order, where `text` is the same kind of name as `subject` and in its scope.
std::vector<Occurrence> occurrences(const Document& document, const Occurrence& subject,
                                    std::string_view text);
/// Every occurrence of the name at the cursor, including that one.
std::vector<Occurrence> references(const Document& document, std::uint32_t offset);

/// Where the name at the cursor is defined. For a relation that is its `.decl`, else its rules, else its
/// `.input`, else its first fact or use. For a variable it is the first occurrence in the body.
std::vector<Span> definitions(const Document& document, std::uint32_t offset);

/// The `.decl` of a relation, or null.
const Statement* find_declaration(const Document& document, std::string_view relation);
/// The stored relation of that name, or null.
const Relation* find_relation(const Document& document, std::string_view name);
using QueryIndex = std::unordered_map<std::string_view, const QueryEntry*>;
/// The queries by name, which is faster than Document::find_query when many names are looked up.
QueryIndex index_queries(const Document& document);
/// The offset at which a rule's body starts. For any other statement, it is the statement's end.
std::uint32_t body_start(const Document& document, const Statement& statement);

}  // namespace delprop::editor
