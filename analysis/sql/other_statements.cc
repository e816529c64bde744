#include "analysis/sql/other_statements.h"

#include <algorithm>
#include <cassert>
#include <span>

#include "base/spelling.h"

namespace delprop::sql {
namespace {

constexpr std::string_view kOtherStatements =
    " alter analyse analyze attach begin call checkpoint comment commit copy create deallocate declare "
    "delete describe detach do drop end execute explain export grant import insert install load lock merge "
    "pragma prepare refresh reindex release replace reset revoke rollback savepoint set show start summarize "
    "truncate update use vacuum ";

/// The settings that change what a query returns. The others tune the engine.
constexpr std::string_view kMeaningfulSettings =
    " authorization calendar case_sensitive_like datestyle default_collation default_null_order "
    "ieee_floating_point_ops integer_division intervalstyle lc_monetary lc_numeric lc_time role row_security "
    "standard_conforming_strings time timezone transform_null_equals variable ";

/// The words between a statement's verb and the name of its target.
constexpr std::string_view kBeforeTarget =
    " abort exists fail from function if ignore into macro materialized not only or replace rollback table "
    "temp temporary unlogged view ";

constexpr const char* kRunItFirst = "Run it yourself first, or write its effect as a WITH query.";

/// The place of the statement's verb, which a WITH clause may precede.
std::size_t verb_place(const std::vector<Token>& tokens) {
  assert(!tokens.empty());
  int depth = 0;
  for (std::size_t i = 0; i < tokens.size() && tokens.front().is("with"); ++i) {
    depth += tokens[i].depth_change();
    if (depth == 0 && tokens[i].is_any({"select", "insert", "update", "delete", "merge"})) return i;
  }
  return 0;
}

std::optional<StatementEffect> effect_of_setting(std::span<const Token> words) {
  while (words.size() > 1 && words.front().is_any({"session", "local", "global"})) words = words.subspan(1);
  if (words.empty()) return std::nullopt;
  const std::string name = folded(words.front().name());
  const std::string value = words.size() > 2 ? words[2].name() : "";
  if (name == "search_path" || name == "schema")
    return StatementEffect{.advice = "Qualify the tables' names instead.", .schema = value};
  if (!is_listed(name, kMeaningfulSettings) || (name == "standard_conforming_strings" && value == "on"))
    return std::nullopt;
  return StatementEffect{
      .advice = "Give that setting to the database or its user, or write its effect into the query."};
}

}  // namespace

bool is_other_statement(const std::vector<Token>& tokens) {
  const Token& verb = tokens[verb_place(tokens)];
  return verb.kind == Token::Kind::Word && is_listed(verb.name(), kOtherStatements);
}

bool creates_view(const std::vector<Token>& tokens) {
  assert(!tokens.empty());
  const auto noun = std::ranges::find_if(tokens, [](const Token& each) {
    return !each.is_any({"create", "or", "replace", "temp", "temporary"});
  });
  return tokens.front().is("create") && noun != tokens.end() && noun->is("view");
}

std::optional<StatementEffect> effect_of(const std::vector<Token>& tokens) {
  const Token& verb = tokens[verb_place(tokens)];
  std::span<const Token> rest = std::span(tokens).subspan(verb_place(tokens) + 1);
  if (verb.is_any({"use", "attach"})) return StatementEffect{.advice = "Qualify the tables' names instead."};
  if (verb.is_any({"set", "pragma"})) return effect_of_setting(rest);
  if (verb.is_any({"call", "do", "execute", "import"}))
    return StatementEffect{.is_opaque = true, .advice = kRunItFirst};
  for (std::size_t i = 2; i + 1 < tokens.size() && tokens.front().is_any({"with", "select"}); ++i) {
    if (!tokens[i].is("(")) continue;
    if (tokens[i - 1].is("set_config")) return effect_of_setting(std::span(tokens).subspan(i + 1));
    if (tokens[i - 1].is_any({"as", "materialized"}) &&
        tokens[i + 1].is_any({"delete", "insert", "merge", "update"}))
      return StatementEffect{.advice = kRunItFirst};
  }
  const bool loads =
      verb.is("copy") && std::ranges::any_of(rest, [](const Token& each) { return each.is("from"); });
  if (!loads && !verb.is_any({"alter", "create", "delete", "drop", "insert", "merge", "refresh", "replace",
                              "truncate", "update"}))
    return std::nullopt;
  bool only_creates = verb.is("create");
  while (!rest.empty() && rest.front().kind == Token::Kind::Word &&
         is_listed(rest.front().name(), kBeforeTarget)) {
    only_creates &= !rest.front().is_any({"function", "macro", "replace", "temp", "temporary"});
    rest = rest.subspan(1);
  }
  while (rest.size() > 2 && rest[1].is(".")) rest = rest.subspan(2);
  if (rest.empty() || !rest.front().is_name()) return std::nullopt;
  return StatementEffect{folded(rest.front().name()), only_creates, false, kRunItFirst};
}

std::optional<StatementEffect> effect_of_command(std::string_view line, const Dialect& dialect) {
  const std::vector<Token> words = split_statements(line.substr(1), dialect).front().tokens;
  if (words.empty()) return std::nullopt;
  if (words.front().is("copy")) return effect_of(words);
  if (words.front().is_any({"c", "connect", "open"}))
    return StatementEffect{.advice = "Name that database with --database."};
  if (!words.front().is_any({"i", "import", "include", "include_relative", "ir", "read", "restore"}))
    return std::nullopt;
  return StatementEffect{.is_opaque = true, .advice = kRunItFirst};
}

}  // namespace delprop::sql
