#include "analysis/editor/rename.h"

#include <fmt/core.h>

#include <algorithm>

namespace delprop::editor {
namespace {

bool is_qualified(std::string_view name) {
  return name.find('.') != std::string_view::npos;
}

}  // namespace

std::string rename_refusal(const Document& document, const Occurrence& subject) {
  const std::string& name = subject.mention->text;
  const NameKind kind = subject.kind();
  if (kind == NameKind::Variable || kind == NameKind::Column) return "";
  if (kind != NameKind::Relation && kind != NameKind::Type) {
    return "Only relations, variables, columns and types can be renamed.";
  }
  bool declared = false;
  for (const auto& [statement, mention] : occurrences(document, subject, name)) {
    const bool declares = mention->role == Role::DeclaredRelation || mention->role == Role::DeclaredType;
    if (is_qualified(name) || (declares && statement->depth > 0)) {
      return fmt::format("{} belongs to a component, whose instances may use it under other names.", name);
    }
    declared = declared || declares;
  }
  if (kind == NameKind::Type && !declared)
    return fmt::format("The type {} is not defined in this file.", name);
  return "";
}

Renaming rename(const Document& document, std::uint32_t offset, std::string_view new_name) {
  const auto subject = name_at(document, offset);
  if (!subject) return {.refusal = "There is no name here to rename."};
  if (std::string refusal = rename_refusal(document, *subject); !refusal.empty()) {
    return {.refusal = std::move(refusal)};
  }
  if (!is_name(new_name) || is_qualified(new_name)) {
    return {.refusal = fmt::format(
                "\"{}\" is not a name: use letters, digits and _, and start with a letter.", new_name)};
  }
  if (new_name == subject->mention->text) return {};
  if (const auto taken = occurrences(document, *subject, new_name); !taken.empty()) {
    return {.refusal = fmt::format("{} is already used on line {}; choose another name.", new_name,
                                   document.lines().position(taken.front().span().begin).line + 1)};
  }
  Renaming renaming;
  for (const Occurrence& occurrence : occurrences(document, *subject, subject->mention->text)) {
    renaming.edits.push_back({occurrence.span(), std::string(new_name)});
  }
  return renaming;
}

}  // namespace delprop::editor
