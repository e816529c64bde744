#include "analysis/sql/scope.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/sql/invalid_sql.h"
#include "base/phrases.h"
#include "base/spelling.h"
#include "base/unicode.h"

namespace delprop::sql {
namespace {

constexpr std::string_view kReserved =
    " all and any array as asc both case cast check collate column constraint create cross default desc "
    "distinct do else end except false fetch for foreign from full grant group having in index inner "
    "intersect into is join leading left like limit natural not null offset on only or order outer primary "
    "references right select some table then to trailing true union unique user using values when where "
    "window with ";

/// The FROM item that all but the last of the parts name, or null.
const FromItem* find_range(const std::vector<Token>& parts, const NameScope& scope, const Dialect& dialect) {
  const auto found = std::ranges::find_if(scope.ranges, [&](const FromItem& range) {
    auto name = range.name.rbegin();
    for (auto part = parts.rbegin() + 1; part != parts.rend() && name != range.name.rend(); ++part, ++name) {
      if (!is_same_name(part->name(), *name, dialect)) return false;
    }
    return true;
  });
  return found == scope.ranges.end() ? nullptr : &*found;
}

const NamedColumn* find_by_name(const std::vector<NamedColumn>& columns, std::string_view name,
                                const Dialect& dialect) {
  const auto found = std::ranges::find_if(
      columns, [&](const NamedColumn& each) { return is_same_name(each.name, name, dialect); });
  return found == columns.end() ? nullptr : &*found;
}

[[noreturn]] void refuse_ambiguous(const Token& name, Span span, const NameScope& scope,
                                   const Dialect& dialect) {
  Diagnostic error{.code = "ambiguous-column", .span = span};
  std::vector<std::string> choices;
  for (const FromItem& range : scope.ranges) {
    if (find_by_name(range.columns, name.name(), dialect) == nullptr) continue;
    choices.push_back(fmt::format("{}.{}", spell_name(range.name.back(), dialect), name.text));
    if (span == name.span)
      error.fixes.push_back({fmt::format("Write `{}`", choices.back()), {{span, choices.back()}}});
  }
  error.message =
      fmt::format("Several columns are called {}. {}", quoted_text(name.unquoted()),
                  choices.size() > 1 ? "Write one of: " + comma_list(choices) + "." : "Rename one with AS.");
  throw InvalidSql{std::move(error)};
}

/// Resolves the parts as a column or a hidden row id, perhaps qualified by its table.
std::optional<plan::Expr> find_named(const std::vector<Token>& parts, Span span, const NameScope& scope,
                                     const Dialect& dialect) {
  const std::string name = parts.back().name();
  for (const NameScope* level = &scope; level != nullptr; level = level->outer) {
    const FromItem* range = parts.size() > 1 ? find_range(parts, *level, dialect) : nullptr;
    if (parts.size() > 1 && range == nullptr) continue;
    const std::vector<NamedColumn>& columns = range != nullptr ? range->columns : level->columns;
    if (const NamedColumn* column = find_by_name(columns, name, dialect)) {
      const auto has_name = [&](const NamedColumn& each) { return is_same_name(each.name, name, dialect); };
      const bool first_wins =
          dialect.takes_first_duplicate && (range != nullptr || level->ranges.size() == 1);
      if (!first_wins && std::ranges::count_if(columns, has_name) > 1)
        refuse_ambiguous(parts.back(), span, *level, dialect);
      plan::Expr value = column->value;
      value.span = span;
      return value;
    }
    if (range == nullptr && level->ranges.size() == 1) range = &level->ranges.front();
    if (!name.empty() && name == dialect.hidden_row_id && range != nullptr && range->scan) {
      const auto place = static_cast<std::uint32_t>(range->columns.size());
      return plan::column_expr({*range->scan, place, name}, {.type = SqlType::Integer, .has_affinity = true},
                               span);
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_same_name(std::string_view one, std::string_view other, const Dialect& dialect) {
  if (one == other || dialect.names_keep_case) return one == other;
  return one.size() == other.size() && folded(one) == folded(other);
}

std::optional<plan::Expr> find_column(const Node& reference, const Statement& statement,
                                      const NameScope& scope, const Dialect& dialect) {
  // In a dialect with structs, the last parts may be members of a column. Ever shorter names are tried.
  std::string members;
  for (std::vector<Token> parts = statement.name_parts(reference); !parts.empty(); parts.pop_back()) {
    std::optional<plan::Expr> value = find_named(parts, statement.span(reference), scope, dialect);
    if (value && !members.empty()) {
      if (value->typing.type != SqlType::Unknown) break;
      value = plan::parenthesized(plan::wrapped(*value, "{}", {}));
      value->text.back().insert(0, members);
    }
    if (value || !dialect.has_struct_members) return value;
    members.insert(0, "." + quote_name(parts.back().name()));
  }
  return std::nullopt;
}

bool names_row(std::vector<Token> parts, const NameScope& scope, const Dialect& dialect) {
  if (scope.outer != nullptr && names_row(parts, *scope.outer, dialect)) return true;
  parts.emplace_back();
  return dialect.has_postgres_tokens && parts.size() == 2 && find_range(parts, scope, dialect) != nullptr;
}

void refuse_column(const Node& reference, const Statement& statement, const NameScope& scope,
                   const Dialect& dialect) {
  const std::vector<Token> parts = statement.name_parts(reference);
  const Span span = statement.span(reference);
  std::vector<std::string> tables;
  std::vector<std::string> columns;
  for (const NameScope* level = &scope; level != nullptr; level = level->outer) {
    const FromItem* named = parts.size() > 1 ? find_range(parts, *level, dialect) : nullptr;
    for (const FromItem& range : level->ranges) {
      tables.push_back(spell_name(range.name.back(), dialect));
      if (parts.size() > 1 && &range != named) continue;
      for (const NamedColumn& column : range.columns) columns.push_back(spell_name(column.name, dialect));
    }
  }
  if (parts.size() > 1 && columns.empty()) {
    const Token& table = parts[parts.size() - 2];
    refuse_name("unknown-table", fmt::format("No table here is called {}.", quoted_text(table.unquoted())),
                table, span, tables);
  }
  const std::string owner = parts.size() > 1 ? parts[parts.size() - 2].unquoted() : and_list(tables);
  refuse_name(
      "unknown-column",
      fmt::format(
          "There is no column {}{}.{}", quoted_text(parts.back().unquoted()),
          owner.empty() ? "" : " in " + owner,
          parts.front().text.starts_with('"') && parts.size() == 1 ? " Text goes in single quotes." : ""),
      parts.back(), span, columns);
}

std::optional<Diagnostic> quoted_text_warning(const Token& text, Span span, const NameScope& scope,
                                              const Dialect& dialect) {
  std::vector<std::string_view> names;
  for (const NameScope* level = &scope; level != nullptr; level = level->outer) {
    for (const NamedColumn& column : level->columns) names.push_back(column.name);
  }
  const std::optional<std::string_view> near = nearest(text.unquoted(), names);
  if (!near) return std::nullopt;
  const std::string meant = spell_name(*near, dialect);
  return Diagnostic{
      .severity = Severity::Warning,
      .code = "quoted-text",
      .message = fmt::format(
          "No column is called {}, so this is text. Did you mean {}? If not, put it in single quotes.",
          quoted_text(text.unquoted()), quoted_text(meant)),
      .span = span,
      .fixes = {{fmt::format("Write `{}`", meant), {{span, meant}}}}};
}

const std::vector<NamedColumn>& star_columns(const Node& reference, const Statement& statement,
                                             const NameScope& scope, const Dialect& dialect) {
  const std::vector<Token> parts = statement.name_parts(reference);
  if (parts.size() == 1) return scope.columns;
  for (const NameScope* level = &scope; level != nullptr; level = level->outer) {
    if (const FromItem* range = find_range(parts, *level, dialect)) return range->columns;
  }
  if (dialect.has_struct_members &&
      find_by_name(scope.columns, parts[parts.size() - 2].name(), dialect) != nullptr)
    throw plan::Unsupported{"`*` for the members of a column", "List the members.",
                            statement.span(reference)};
  refuse_column(reference, statement, scope, dialect);
}

void refuse_name(std::string code, const std::string& message, const Token& name, Span span,
                 const std::vector<std::string>& known) {
  Diagnostic error{.code = std::move(code), .message = message, .span = span};
  std::vector<std::string_view> bare(known.begin(), known.end());
  for (std::string_view& each : bare) {
    if (each.starts_with('"')) each = each.substr(1, each.size() - 2);
  }
  if (const auto near = nearest(name.unquoted(), bare)) {
    const std::string& meant = known[std::ranges::find(bare, *near) - bare.begin()];
    error.message += fmt::format(" Did you mean {}?", quoted_text(meant));
    if (span.begin <= name.span.begin && name.span.end <= span.end)
      error.fixes.push_back({fmt::format("Write `{}`", meant), {{name.span, meant}}});
  } else if (!known.empty()) {
    error.message += fmt::format(" There {} {}.", known.size() == 1 ? "is only" : "are", and_list(known));
  }
  throw InvalidSql{std::move(error)};
}

std::string spell_name(std::string_view name, const Dialect& dialect) {
  const std::string lower = folded(name);
  const bool is_plain =
      !lower.empty() &&
      lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789") == std::string::npos &&
      lower.front() > '9' && !is_listed(lower, kReserved) && (!dialect.names_keep_case || lower == name);
  return is_plain ? std::string(name) : quote_name(name);
}

}  // namespace delprop::sql
