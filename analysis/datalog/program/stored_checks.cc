#include "analysis/datalog/program/stored_checks.h"

#include <fmt/core.h>

#include "analysis/datalog/program/input_options.h"
#include "analysis/model/limits.h"
#include "analysis/model/values.h"
#include "base/phrases.h"

namespace delprop {
namespace {

void check_declaration(const Catalog& catalog, const Declaration& declaration,
                       std::vector<Diagnostic>& diagnostics) {
  const auto report = [&](std::string message, Span span, std::vector<RelatedPlace> related = {}) {
    diagnostics.push_back({Severity::Error, "declaration", std::move(message), span, std::move(related)});
  };
  for (const Name& name : declaration.relations) {
    const Span first = catalog.find(name.text)->declared_at;
    if (first == name.span) continue;
    report(fmt::format("{} is declared twice. Remove or rename one.", name.text), name.span,
           {{first, "The first declaration"}});
  }
  std::unordered_set<std::string_view> columns;
  for (const auto& [name, type] : declaration.columns) {
    if (!columns.insert(name.text).second) {
      report(fmt::format("Two columns are named {}. Rename one.", name.text), name.span);
    }
  }
  for (const std::vector<Name>& key : declaration.keys) {
    for (const Name& column : key) {
      if (columns.contains(column.text)) continue;
      report(fmt::format("{} has no column {}. A key lists columns by their declared names.",
                         declaration.relations.front().text, column.text),
             column.span);
    }
  }
}

std::optional<Diagnostic> check_fact(const Definition& definition, const AtomSyntax& fact) {
  if (auto error = definition.check_arity(fact.terms.size(), fact.span)) return error;
  for (std::size_t i = 0; i < definition.types.size(); ++i) {
    const TermSyntax& term = fact.terms[i];
    const bool word = term.kind == TermSyntax::Kind::Symbol || term.kind == TermSyntax::Kind::Variable;
    if (!word || definition.types[i] == ValueType::Symbol || read_decimal(term.text)) continue;
    const std::string& column = definition.declaration->declaration()->columns[i].name.text;
    return not_a_number(term.text, fmt::format("the column {} of {}", column, definition.name), term.span);
  }
  return std::nullopt;
}

}  // namespace

void check_stored(const Catalog& catalog, const std::vector<Statement>& statements,
                  std::vector<Diagnostic>& diagnostics) {
  std::unordered_set<std::string_view> unknown_types;
  for (const Statement& statement : statements) {
    if (statement.depth > 0 || statement.broken) continue;
    if (const Declaration* declaration = statement.declaration()) {
      check_declaration(catalog, *declaration, diagnostics);
      for (const auto& [name, type] : declaration->columns) {
        if (catalog.types().find(type.text)) continue;
        // A typo is reported everywhere, to offer its fix. A type from another file is reported once.
        if (unknown_types.insert(type.text).second || TypeTable::meant_by(type.text))
          diagnostics.push_back(unknown_type(type));
      }
    }
    if (statement.kind == StatementKind::Input) check_input_options(*statement.io(), diagnostics);
  }
  for (const Definition& definition : catalog.definitions()) {
    std::size_t reported = 0;
    for (const HeadUse& fact : definition.facts) {
      std::optional<Diagnostic> error = check_fact(definition, *fact.head);
      if (error && reported++ <= kMaxDiagnostics) diagnostics.push_back(std::move(*error));
    }
  }
}

Diagnostic unknown_type(const Name& type) {
  const std::optional<std::string_view> meant = TypeTable::meant_by(type.text);
  Diagnostic warning{
      .severity = meant ? Severity::Warning : Severity::Hint,
      .code = "unknown-type",
      .message = fmt::format(
          "The type {} is not defined in this file, so its values compare as text. Write `symbol`, "
          "`number`, `unsigned` or `float`, or define it with `.type`.",
          quoted_text(type.text)),
      .span = type.span};
  if (meant) warning.fixes.push_back({fmt::format("Write `{}`", *meant), {{type.span, std::string(*meant)}}});
  return warning;
}

Diagnostic not_a_number(std::string_view constant, std::string_view place, Span span) {
  return {.code = "type",
          .message =
              fmt::format("{} is not a number, but {} holds numbers. Write a number, or declare the column "
                          "as `symbol`.",
                          quoted_text(constant), place),
          .span = span};
}

}  // namespace delprop
