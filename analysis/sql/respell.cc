#include "analysis/sql/respell.h"

#include <algorithm>
#include <utility>

#include "analysis/sql/mentions.h"

namespace delprop::sql {
namespace {

/// SQLite takes these for names wherever they stand, and PostgreSQL for keywords.
constexpr std::string_view kSqliteNames =
    " analyse any array asymmetric authorization binary both collation column concurrently current_catalog "
    "current_role current_schema current_user do fetch for freeze grant ilike lateral leading localtime "
    "localtimestamp only overlaps placing session_user similar some symmetric tablesample trailing user "
    "variadic verbose ";
/// SQLite takes these for names only where they cannot be keywords.
constexpr std::string_view kSqliteFallbacks =
    " asc cast cross desc end full inner left like natural offset outer right window with ";
/// Only PostgreSQL needs an AS before one of these as an alias.
constexpr std::string_view kAliasWords =
    " char character day filter hour minute month over precision second varying within without year ";

/// In DuckDB, `->` also reads JSON. It makes a lambda only in an argument of one of these functions.
constexpr std::string_view kLambdaFunctions =
    " apply array_apply array_filter array_reduce array_transform filter list_apply list_filter list_reduce "
    "list_transform reduce ";
constexpr std::string_view kJsonFunctions = " json_array json_exists json_object json_query json_value ";
constexpr std::string_view kJsonClauses =
    " absent default empty error false format keep null omit returning true unknown with without ";

constexpr std::string_view kIntervalUnits =
    " centuries century day days decade decades hour hours microsecond microseconds millennia millennium "
    "millisecond milliseconds minute minutes month months quarter quarters second seconds week weeks year "
    "years ";
/// Stands for an IN without a list. It binds as IN does, may follow NOT, and says nothing of its operands.
constexpr const char* kOpaqueIn = "between symmetric 0 and";

/// The token at `i`, or an empty token if `i` is out of range. So `i - 1` is safe at 0, where it wraps
/// around.
Token token_at(std::span<const Token> tokens, std::size_t i) {
  return i < tokens.size() ? tokens[i] : Token();
}

/// The place of the first token from `start` on that is one of the words, or that closes a bracket which was
/// open at `start`. Brackets that open later are passed over whole.
std::size_t find_at_same_depth(std::span<const Token> tokens, std::size_t start,
                               std::initializer_list<std::string_view> words = {}) {
  for (int depth = 0; start < tokens.size(); ++start) {
    if (depth == 0 && tokens[start].is_any(words)) break;
    depth += tokens[start].depth_change();
    if (depth < 0) break;
  }
  return start;
}

/// The place just past the bracket, or the name with all its parts, that starts at `start`.
std::size_t item_end(std::span<const Token> tokens, std::size_t start) {
  if (token_at(tokens, start).is("(")) start = find_at_same_depth(tokens, start + 1);
  while (token_at(tokens, start + 1).is(".")) start += 2;
  return std::min(start + 1, tokens.size());
}

/// Whether a value can end with this token, so that an operator or an alias may follow.
bool ends_value(const Token& token) {
  if (token.kind == Token::Kind::Sign) return token.depth_change() < 0;
  return token.kind != Token::Kind::Word ||
         !is_listed(token.name(),
                    " all and any between by case distinct else from having in is like not on or "
                    "select then when where ");
}

/// `FROM t SELECT x` becomes `SELECT x FROM t`, and a FROM without a SELECT gains `SELECT *`.
void put_select_first(std::vector<Token>& tokens) {
  std::vector<bool> has_select(1);  // Whether a SELECT has been seen, for each open bracket.
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token token = tokens[i];
    const Token before = token_at(tokens, i - 1);
    if (token.depth_change() > 0) has_select.push_back(false);
    if (token.depth_change() < 0 && has_select.size() > 1) has_select.pop_back();
    if (token.is_any({"select", "union", "except", "intersect"})) has_select.back() = token.is("select");
    // In `trim(FROM x)` and `substring(f(x) FROM 2)`, the word starts no query.
    const bool starts_query = i == 0 || before.is_any({"as", "union", "all", "except", "intersect"}) ||
                              (before.is("(") && !token_at(tokens, i - 2).is("trim")) ||
                              (before.is(")") && has_select.size() == 1);
    if (!token.is("from") || has_select.back() || !starts_query) continue;
    has_select.back() = true;
    const auto clause_end = [&](std::size_t start) {
      return find_at_same_depth(tokens, start,
                                {"select", "where", "group", "having", "window", "qualify", "order", "limit",
                                 "union", "except", "intersect"});
    };
    const auto at = [&](std::size_t place) { return tokens.begin() + static_cast<std::ptrdiff_t>(place); };
    if (const std::size_t select = clause_end(i); token_at(tokens, select).is("select")) {
      std::rotate(at(i), at(select), at(clause_end(select + 1)));
    } else {
      tokens.insert(at(i), {{Token::Kind::Word, "SELECT", token.span}, {Token::Kind::Sign, "*", token.span}});
    }
  }
}

/// In a select list, `total: a + b` becomes `a + b AS total`. So does `o: orders` in a FROM.
void put_aliases_last(std::vector<Token>& tokens) {
  const auto move_alias = [&](std::size_t item, std::size_t end) {
    if (end <= item + 2 || !tokens[item].is_name() || !tokens[item + 1].is(":")) return;
    const auto name = tokens.begin() + static_cast<std::ptrdiff_t>(item);
    name[1] = name[0];
    name[0] = {Token::Kind::Word, "AS", {name->span.begin, name->span.begin + 1}};
    std::rotate(name, name + 2, name + static_cast<std::ptrdiff_t>(end - item));
  };
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (token_at(tokens, i + 1).is(":") && expects_table(tokens, i)) move_alias(i, item_end(tokens, i + 2));
    if (!tokens[i].is("select")) continue;
    for (std::size_t item = i + (token_at(tokens, i + 1).is("distinct") ? 2 : 1); item < tokens.size();) {
      const std::size_t end = find_at_same_depth(tokens, item, {",", "from"});
      move_alias(item, end);
      item = token_at(tokens, end).is(",") ? end + 1 : tokens.size();
    }
  }
}

/// In SQLite, `x IN t` becomes `x IN (SELECT * FROM t)`.
void put_tables_in_subqueries(std::vector<Token>& tokens) {
  using enum Token::Kind;
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (!tokens[i - 1].is("in") || !tokens[i].is_name()) continue;
    const Span span = tokens[i].span;
    tokens.insert(tokens.begin() + static_cast<std::ptrdiff_t>(item_end(tokens, i)), {Sign, ")", span});
    tokens.insert(tokens.begin() + static_cast<std::ptrdiff_t>(i),
                  {{Sign, "(", span}, {Word, "SELECT", span}, {Sign, "*", span}, {Word, "FROM", span}});
  }
}

/// How many tokens from `i` on can be dropped, because they change no result and the parser would refuse
/// them.
std::size_t needless_tokens(std::span<const Token> tokens, std::size_t i, const Dialect& dialect) {
  const auto at = [&](std::size_t place) { return token_at(tokens, place); };
  // The standard's `INTERVAL '90' DAY (3)` only says how many digits there may be, and no engine reads it.
  if (at(i).is("(") && at(i + 2).is(")") && at(i - 3).is("interval") &&
      at(i - 1).is_any({"year", "month", "day", "hour", "minute"}))
    return 3;
  if (dialect.respelling != Dialect::Respelling::Sqlite) return 0;
  for (const std::size_t open : {i, i - 2}) {
    if (at(open).is("(") && at(open - 1).is_any({"from", "join"}) && at(open + 2).is(")")) return 1;
  }
  if (at(i).is("indexed") && at(i + 1).is("by")) return std::min<std::size_t>(3, tokens.size() - i);
  return at(i).is("not") && at(i + 1).is("indexed") && ends_value(at(i - 1)) ? 2 : 0;
}

/// Passes over the tokens once, and rewrites in `words_` those that PostgreSQL's parser would misread.
class Respeller {
 public:
  Respeller(std::span<const Token> tokens, const Dialect& dialect) : tokens_(tokens), dialect_(dialect) {
    for (const Token& token : tokens) words_.push_back(token.standard_text());
  }

  std::vector<std::string> run() {
    using enum Dialect::Respelling;
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      if (at(i).depth_change() < 0 && !open_.empty()) open_.pop_back();
      // An earlier rule may have settled this token already.
      if (words_[i] == at(i).standard_text()) {
        respell_standard(i);
        if (dialect_.respelling != Postgres) respell_foreign(i);
        if (dialect_.respelling == Sqlite) respell_sqlite(i);
        if (dialect_.respelling == DuckDb) respell_duckdb(i);
        if (dialect_.respelling == Trino && at(i).is("->")) respell_lambda(i);
      }
      if (at(i).depth_change() > 0) open_.push_back(i);
    }
    return std::move(words_);
  }

 private:
  Token at(std::size_t i) const { return token_at(tokens_, i); }

  /// The name before the innermost open bracket.
  std::string caller() const { return open_.empty() ? "" : at(open_.back() - 1).name(); }

  /// Hides the tokens from `first` up to `end` from the parser.
  void blank(std::size_t first, std::size_t end) {
    for (; first < std::min(end, words_.size()); ++first) words_[first].clear();
  }

  /// Shows the bracket at this place, and its partner, as those of a call.
  void show_as_call(std::size_t open) {
    words_[open] = "opaque(";
    if (const std::size_t close = find_at_same_depth(tokens_, open + 1); close < words_.size())
      words_[close] = ")";
  }

  /// Respells the standard syntax that is newer than PostgreSQL 15.
  void respell_standard(std::size_t i) {
    const Token token = at(i);
    if (token.kind == Token::Kind::Number) {
      std::erase(words_[i], '_');
      if (words_[i].starts_with('0') && words_[i].find_first_of("xXoObB") == 1) words_[i] = "0";
    } else if (token.is("json") && (at(i - 1).is("is") || (at(i - 1).is("not") && at(i - 2).is("is")))) {
      words_[i] = "unknown";
      std::size_t end = i + 1;
      while (at(end).is_any({"value", "scalar", "array", "object", "with", "without", "unique", "keys"}))
        ++end;
      blank(i + 1, end);
    } else if (token.is("local") && at(i - 1).is("at")) {
      words_[i] = "time zone ''";
    } else if (is_listed(caller(), kJsonFunctions)) {
      respell_json_argument(i);
    }
  }

  void respell_json_argument(std::size_t i) {
    const Token token = at(i);
    const bool follows_value = ends_value(at(i - 1)) && !at(i - 1).is_any({"value", "passing"});
    if (token.is(":") || (token.is_any({"value", "passing"}) && follows_value)) {
      words_[i] = ",";
    } else if (token.is("as")) {
      blank(i, i + 2);
    } else if (token.kind == Token::Kind::Word && is_listed(token.name(), kJsonClauses) && follows_value) {
      blank(i, find_at_same_depth(tokens_, i, {"passing", ","}));
    }
  }

  /// Respells the syntax that is treated alike in all dialects but PostgreSQL's.
  void respell_foreign(std::size_t i) {
    const Token token = at(i);
    if (token.is("==")) words_[i] = "=";
    if (token.is("not") && at(i + 1).is("null") && ends_value(at(i - 1))) words_[i] = "is not";
    if (token.is("try_cast") && at(i + 1).is("(")) words_[i] = "cast";
    if (token.is_any({"glob", "regexp", "match"}) && at(i + 1).kind == Token::Kind::String)
      words_[i] = "like";
    if (token.kind == Token::Kind::Number && at(i - 1).is("interval")) words_[i] = "'0'";
    // A nested type lists names and types, which are no columns.
    if (token.is_any({"array", "map", "row", "struct"}) && at(i - 1).is_any({"as", "::"}) &&
        at(i + 1).is("(")) {
      words_[i] = "nested";
      blank(i + 1, find_at_same_depth(tokens_, i + 2) + 1);
    }
  }

  /// Hides a lambda's parameters, which are no columns: `x -> x + t.y` is shown as `opaque(), opaque() +
  /// t.y`. `arrow` is the index of the `->` or the `:`, and `first` that of the first parameter, if it is
  /// known.
  void respell_lambda(std::size_t arrow, std::size_t first = SIZE_MAX) {
    if (first == SIZE_MAX) {
      first = arrow - 1;
      while (at(arrow - 1).is(")") && first > 0 && !at(first).is("(")) --first;
      if (!at(first - 1).is_any({"(", ","})) return;
    }
    std::vector<std::string> parameters;
    for (std::size_t i = first; i < arrow; ++i) {
      if (at(i).is_name()) parameters.push_back(at(i).name());
    }
    words_[arrow] = ",";
    for (std::size_t i = first, end = find_at_same_depth(tokens_, arrow, {","}); i < end; ++i) {
      if (!at(i).is_name() || std::ranges::count(parameters, at(i).name()) == 0 || at(i - 1).is("."))
        continue;
      words_[i] = "opaque()";
      for (; at(i + 1).is(".") && !at(i + 3).is("("); i += 2) blank(i + 1, i + 3);
    }
  }

  void respell_duckdb(std::size_t i) {
    const Token token = at(i);
    const Token next = at(i + 1);
    const bool is_last_item = next.text.empty() || next.depth_change() < 0 ||
                              next.is_any({"from", "where", "group", "having", "order", "limit", "union"});
    const bool is_in_list = !open_.empty() && words_[open_.back()] == "opaque(";
    if (token.is(",") && is_last_item) {
      words_[i].clear();
    } else if (token.is("all") && at(i - 1).is("by")) {
      words_[i] = "null";
    } else if (token.is_any({"exclude", "replace", "rename"}) && at(i - 1).is("*")) {
      blank(i, next.is("(") ? find_at_same_depth(tokens_, i + 2) + 1 : i + 2);
    } else if (token.is("[")) {
      respell_square_bracket(i);
    } else if (token.is("{")) {
      show_as_call(i);
      if (at(i - 1).is("map")) words_[i - 1].clear();
    } else if (next.is(":") && is_in_list && at(i - 1).is_any({"{", ","})) {
      blank(i, i + 2);
    } else if (token.is("for") && is_in_list && at(i + 2).is("in")) {
      respell_comprehension(i);
    } else if (token.is("->") && is_listed(caller(), kLambdaFunctions) && i != open_.back() + 2) {
      respell_lambda(i);
    } else if (token.is("lambda") && next.is_name() && at(i - 1).is_any({"(", ","})) {
      words_[i].clear();
      if (const std::size_t colon = find_at_same_depth(tokens_, i, {":"}); at(colon).is(":"))
        respell_lambda(colon, i + 1);
    } else if (token.is(".") && at(i + 2).is("(") && is_method_call(i)) {
      words_[i] = "||";
    } else if (token.is(".") && next.is_name() &&
               (at(i - 1).depth_change() < 0 || words_[i - 1] == "opaque")) {
      // A member of any value is shown as a cast, which binds as tightly.
      words_[i] = "::";
      words_[i + 1] = "opaque";
    } else if (token.is("in") && !next.is_any({"(", "["}) && caller() != "position") {
      words_[i] = kOpaqueIn;
    } else if (token.is("(") && at(i - 1).is("filter") && at(i - 2).is(")") && !next.is("where")) {
      words_[i] = "(where";
    } else if (token.is("interval") &&
               (next.is("(") || next.kind == Token::Kind::String || next.kind == Token::Kind::Number)) {
      const std::size_t unit = item_end(tokens_, i + 1);
      if (!is_listed(folded(at(unit).text), kIntervalUnits) || at(unit + 1).is("to")) return;
      if (next.is("(")) words_[i] = "opaque";
      words_[unit].clear();
    } else if (token.is("qualify") && ends_value(at(i - 1))) {
      words_[i] = "having";
    }
  }

  /// Whether the dot calls a function on a value, as in `name.upper()`, and does not follow the function's
  /// catalogue or schema.
  bool is_method_call(std::size_t dot) const { return !at(dot - 1).is_any({"main", "system", "pg_catalog"}); }

  void respell_square_bracket(std::size_t i) {
    if (at(i - 1).is("in")) {
      show_as_call(i);
      words_[i] = at(i + 1).is("]") ? "(null" : "(";
    } else if (!ends_value(at(i - 1))) {
      show_as_call(i);
    } else if (at(i - 1).is(")") || at(i - 1).kind == Token::Kind::String || words_[i - 1] == ")" ||
               words_[i - 1] == "opaque") {
      // PostgreSQL has no subscripts on calls or constants, so this one is shown as a cast with modifiers.
      show_as_call(i);
      words_[i] = "::opaque(";
      const auto next_colon = [&](std::size_t after) {
        return find_at_same_depth(tokens_, after + 1, {":"});
      };
      for (std::size_t k = next_colon(i); at(k).is(":"); k = next_colon(k))
        words_[k] = std::string(at(k - 1).is("[") ? "0," : ",") + (at(k + 1).is("]") ? "0" : "");
    }
  }

  /// `[f(x) FOR x IN items IF g(x)]` is shown as a call with three arguments.
  void respell_comprehension(std::size_t word) {
    const std::string variable = at(word + 1).name();
    for (std::size_t i = open_.back(), end = find_at_same_depth(tokens_, word); i < end; ++i) {
      if (at(i).is_name() && at(i).name() == variable && !at(i - 1).is(".")) words_[i] = "opaque()";
      if (i > word && at(i).is("if") && ends_value(at(i - 1))) words_[i] = ",";
    }
    words_[word] = words_[word + 2] = ",";
  }

  void respell_sqlite(std::size_t i) {
    const Token token = at(i);
    const bool is_call = at(i + 1).is("(") && !at(i - 1).is("as");
    if (token.kind == Token::Kind::Word &&
        (is_listed(token.name(), kSqliteNames) || (is_call && token.is_any({"char", "time"})))) {
      words_[i] = quote_name(token.name());
    } else if (token.text.starts_with('\'') && at(i - 1).is_name() && at(i + 1).is_any({",", "from"}) &&
               ends_value(at(i - 1)) &&
               !at(i - 1).is_any(
                   {"date", "time", "timestamp", "interval", "escape", "glob", "regexp", "match"})) {
      // PostgreSQL would take a column and this alias for a type and its constant.
      words_[i] = quote_name(token.unquoted());
    } else if (token.is(",") && at(i - 2).is("limit")) {
      words_[i] = "offset";
    } else if (token.is(",") && at(join_condition(i)).is_any({"on", "using"})) {
      words_[i] = "join";
    } else if (token.is("in") && at(i + 1).is("(") && at(i + 2).is(")")) {
      words_[i] = std::string(kOpaqueIn) + " opaque";
    } else if (token.is("as") && caller() == "cast" && !at(i + 2).is_any({"precision", "varying"})) {
      // A type's name may have any number of words.
      std::string type = at(i + 1).name();
      for (std::size_t k = i + 2; at(k).kind == Token::Kind::Word; ++k) {
        words_[i + 1] = quote_name(type += " " + at(k).name());
        words_[k].clear();
      }
    } else if (token.is("is")) {
      const bool negated = at(i + 1).is("not");
      if (at(i + (negated ? 2 : 1)).is_any({"null", "true", "false", "distinct"})) return;
      words_[i] = negated ? "is distinct from" : "is not distinct from";
      if (negated) words_[i + 1].clear();
    } else if (token.is("join")) {
      respell_join(i);
    }
  }

  /// The place of the ON or USING of the join at this place, if it has one, and else of another token.
  std::size_t join_condition(std::size_t join) const {
    return find_at_same_depth(tokens_, join + 1,
                              {"on", "using", "join", ",", "where", "union", "except", "intersect"});
  }

  /// Shows an inner join as CROSS JOIN exactly if it has no condition. SQLite lets any join have a condition
  /// or none.
  void respell_join(std::size_t join) {
    const bool has_kind = at(join - 1).is_any({"cross", "inner"});
    if (at(join - 1).is_any({"left", "right", "full", "outer"})) return;
    if (has_kind) words_[join - 1].clear();
    if (!at(join_condition(join)).is_any({"on", "using"}) && !at(join - (has_kind ? 2 : 1)).is("natural"))
      words_[join] = "cross join";
  }

  std::span<const Token> tokens_;
  const Dialect& dialect_;
  std::vector<std::string> words_;
  std::vector<std::size_t> open_;  ///< The places of the brackets that are open.
};

}  // namespace

std::vector<Token> normalised(std::vector<Token> tokens, const Dialect& dialect) {
  std::vector<Token> kept;
  for (std::size_t i = 0; i < tokens.size();) {
    const std::size_t needless = needless_tokens(tokens, i, dialect);
    if (tokens[i].is("table") && dialect.respelling != Dialect::Respelling::Sqlite &&
        (i == 0 || tokens[i - 1].is_any({"(", "all", "union", "except", "intersect"})) &&
        token_at(tokens, i + 1).is_name()) {
      // `TABLE t` is short for `SELECT * FROM t`.
      const Span span = tokens[i].span;
      kept.insert(kept.end(), {{Token::Kind::Word, "SELECT", span},
                               {Token::Kind::Sign, "*", span},
                               {Token::Kind::Word, "FROM", span}});
    } else if (needless == 0 || i == 0) {
      kept.push_back(tokens[i]);
    }
    // The check could not name the columns of a result that has none.
    if (tokens[i].is("select") && token_at(tokens, i + 1).is("from") &&
        dialect.respelling == Dialect::Respelling::Postgres)
      kept.push_back({Token::Kind::Number, "1", tokens[i].span});
    i += std::max<std::size_t>(needless, 1);
  }
  if (dialect.respelling == Dialect::Respelling::Sqlite) put_tables_in_subqueries(kept);
  if (dialect.respelling != Dialect::Respelling::DuckDb) return kept;
  put_select_first(kept);
  put_aliases_last(kept);
  return kept;
}

std::vector<std::string> respell(std::span<const Token> tokens, const Dialect& dialect) {
  return Respeller(tokens, dialect).run();
}

std::string second_spelling(const Token& token, const Dialect& dialect) {
  using enum Dialect::Respelling;
  // SQLite chains comparisons from the left. This operator binds less tightly, and has no shape.
  if (dialect.respelling == Sqlite && token.is_any({"=", "==", "<>", "!=", "<", "<=", ">", ">="}))
    return "is distinct from";
  const bool may_be_name =
      token.kind == Token::Kind::String
          ? token.text.starts_with('\'') && (dialect.respelling == Sqlite || dialect.respelling == DuckDb)
          : token.kind == Token::Kind::Word && dialect.respelling != Postgres &&
                (is_listed(token.name(), kAliasWords) ||
                 (dialect.respelling == Sqlite && is_listed(token.name(), kSqliteFallbacks)));
  return may_be_name ? quote_name(token.name()) : "";
}

}  // namespace delprop::sql
