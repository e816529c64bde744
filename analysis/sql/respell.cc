#include "analysis/sql/respell.h"

namespace delprop::sql {
namespace {

/// Names in SQLite, and keywords in PostgreSQL.
constexpr std::string_view kSqliteNames =
    " analyse any array asymmetric authorization binary both collation column concurrently current_catalog "
    "current_role current_schema current_user do fetch for freeze grant ilike lateral leading localtime "
    "localtimestamp only overlaps placing session_user similar some symmetric tablesample trailing user "
    "variadic "
    "verbose ";

class Respeller {
 public:
  explicit Respeller(std::span<const Token> tokens) : tokens_(tokens) {
    for (const Token& token : tokens)
      words_.push_back(token.kind == Token::Kind::QuotedName ? quote_name(token.unquoted())
                                                             : std::string(token.text));
  }

  std::vector<std::string> run(const Dialect& dialect) {
    for (std::size_t i = 0; i < tokens_.size() && dialect.respelling != Dialect::Respelling::None; ++i) {
      respell_foreign(i);
      if (dialect.respelling == Dialect::Respelling::Sqlite) respell_sqlite(i);
    }
    return std::move(words_);
  }

 private:
  /// Past either end, a token that is nothing.
  Token at(std::size_t i) const { return i < tokens_.size() ? tokens_[i] : Token(); }

  void respell_foreign(std::size_t i) {
    const Token token = at(i);
    if (token.is("==")) words_[i] = "=";
    if (token.is("try_cast") && at(i + 1).is("(")) words_[i] = "cast";
    if (token.is("glob") && !at(i + 1).is("(") && at(i + 1).kind == Token::Kind::String) words_[i] = "like";
    if (token.kind != Token::Kind::Number) return;
    if (token.name().starts_with("0x") || token.name().starts_with("0X")) words_[i] = "0";
    if (at(i - 1).is("interval")) words_[i] = "'0'";
  }

  void respell_sqlite(std::size_t i) {
    const Token token = at(i);
    const bool is_call = at(i + 1).is("(") && !at(i - 1).is("as");
    if (token.kind == Token::Kind::Word &&
        (is_listed(token.name(), kSqliteNames) || (is_call && token.is_any({"char", "time"})))) {
      words_[i] = quote_name(token.name());
    } else if (token.text.starts_with('\'') && at(i - 1).is("as")) {
      words_[i] = quote_name(token.unquoted());
    } else if (token.is(",") && at(i - 2).is("limit")) {
      words_[i] = "offset";
    } else if (token.is("is")) {
      const bool negated = at(i + 1).is("not");
      if (at(i + (negated ? 2 : 1)).is_any({"null", "true", "false", "distinct"})) return;
      words_[i] = negated ? "is distinct from" : "is not distinct from";
      if (negated) words_[i + 1].clear();
    } else if (token.is("join")) {
      respell_join(i);
    }
  }

  /// SQLite lets any join have a condition or none.
  void respell_join(std::size_t join) {
    std::size_t i = join + 1;
    for (int depth = 0; i < tokens_.size(); ++i) {
      if (depth == 0 &&
          at(i).is_any({"on", "using", "join", ",", ")", "where", "union", "except", "intersect"}))
        break;
      depth += static_cast<int>(at(i).is("(")) - static_cast<int>(at(i).is(")"));
    }
    const bool has_kind = at(join - 1).is_any({"cross", "inner"});
    if (at(join - 1).is_any({"left", "right", "full", "outer"})) return;
    if (has_kind) words_[join - 1].clear();
    if (!at(i).is_any({"on", "using"}) && !at(join - (has_kind ? 2 : 1)).is("natural"))
      words_[join] = "cross join";
  }

  std::span<const Token> tokens_;
  std::vector<std::string> words_;
};

}  // namespace

std::vector<std::string> respell(std::span<const Token> tokens, const Dialect& dialect) {
  return Respeller(tokens).run(dialect);
}

}  // namespace delprop::sql
