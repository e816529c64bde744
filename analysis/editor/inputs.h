// Questions and edits that concern a relation's link to its data.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/document.h"

namespace delprop::editor {

/// The option of that name, or null.
const InputOption* find_option(const Input& input, std::string_view key);

/// The span to show as a link to the input's file: the path inside its quotes, or else the relation's name.
Span link_span(const Document& document, const Relation& relation, const Input& input);

/// The edit that adds `key="value"` to the `.input`. Empty if the input has no `.input` statement to itself.
std::optional<TextEdit> add_option(const Document& document, const Input& input, std::string_view key,
                                   std::string_view value);

/// Puts `text` on a line of its own, above the statement that holds `offset`.
TextEdit insert_statement(const Document& document, std::uint32_t offset, std::string_view text);

/// A fix that inserts a `.decl` above the statement that holds `offset`, with columns named after `header`.
Fix declare_from_header(const Document& document, const Relation& relation, std::uint32_t offset,
                        const std::vector<std::string>& header);

}  // namespace delprop::editor
