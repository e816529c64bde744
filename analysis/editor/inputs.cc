#include "analysis/editor/inputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "analysis/editor/cursor.h"
#include "analysis/model/values.h"

namespace delprop::editor {
namespace {

const IoDirective* directive_of(const Document& document, const Input& input) {
  const Statement* statement = statement_at(document, input.span.begin);
  return statement == nullptr ? nullptr : statement->io();
}

/// Makes a valid column name of a header's cell.
std::string as_name(std::string_view cell) {
  if (is_name(cell) && cell.find('.') == std::string_view::npos) return std::string(cell);
  std::string name;
  for (const char byte : cell) {
    if (std::isalnum(static_cast<unsigned char>(byte)) != 0) {
      name += byte;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  return is_name(name) ? name : "column" + name;
}

/// The type that the column takes from the declared ones that it joins, so that declaring it changes nothing.
ValueType inferred_type(const Document& document, const Relation& relation, std::size_t column) {
  for (const QueryEntry& entry : document.queries()) {
    if (!entry.query) continue;
    for (const Relation& used : entry.query->relations) {
      if (used.name == relation.name && column < used.columns.size() &&
          used.columns[column].type != ValueType::Symbol) {
        return used.columns[column].type;
      }
    }
  }
  return ValueType::Symbol;
}

}  // namespace

const InputOption* find_option(const Input& input, std::string_view key) {
  const auto found = std::ranges::find(input.options, key, &InputOption::key);
  return found == input.options.end() ? nullptr : &*found;
}

Span link_span(const Document& document, const Relation& relation, const Input& input) {
  const IoDirective* directive = directive_of(document, input);
  if (directive == nullptr) return input.span;
  for (const auto& [key, value] : directive->options) {
    if (key.text != "filename" && key.text != "dbname") continue;
    const std::uint32_t quotes = document.text()[value.span.begin] == '"' ? 1 : 0;
    return {value.span.begin + quotes, value.span.end - quotes};
  }
  const auto name = std::ranges::find(directive->relations, relation.name, &Name::text);
  return name == directive->relations.end() ? input.span : name->span;
}

std::optional<TextEdit> add_option(const Document& document, const Input& input, std::string_view key,
                                   std::string_view value) {
  const IoDirective* directive = directive_of(document, input);
  if (directive == nullptr || directive->relations.size() != 1) return std::nullopt;
  const auto insert = [&](std::uint32_t at, std::string_view before, std::string_view after) {
    return TextEdit{{at, at}, fmt::format("{}{}={}{}", before, key, quote(value), after)};
  };
  if (!directive->options.empty()) return insert(directive->options.back().value.span.end, ", ", "");
  const Span whole = statement_at(document, input.span.begin)->span;
  for (const Token& token : tokens_in(document, whole)) {
    if (token.kind == TokenKind::Open) return insert(token.span.end, "", "");
  }
  return insert(whole.end, "(", ")");
}

TextEdit insert_statement(const Document& document, std::uint32_t offset, std::string_view text) {
  const Statement* statement = statement_at(document, offset);
  const std::uint32_t at = statement != nullptr ? statement->span.begin : offset;
  const bool crlf = document.text().compare(document.lines().line_span(0).end, 2, "\r\n") == 0;
  return {{at, at}, fmt::format("{}{}", text, crlf ? "\r\n" : "\n")};
}

Fix declare_from_header(const Document& document, const Relation& relation, std::uint32_t offset,
                        const std::vector<std::string>& header) {
  std::set<std::string> taken;
  std::string columns;
  for (std::size_t i = 0; i < header.size(); ++i) {
    std::string name = as_name(header[i]);
    while (!taken.insert(name).second) name += fmt::format("_{}", i + 1);
    columns +=
        fmt::format("{}{}: {}", i == 0 ? "" : ", ", name, type_name(inferred_type(document, relation, i)));
  }
  return {fmt::format("Declare {} from its file's header", relation.name),
          {insert_statement(document, offset, fmt::format(".decl {}({})", relation.name, columns))}};
}

}  // namespace delprop::editor
