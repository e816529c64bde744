#include "analysis/sql/mentions.h"

namespace delprop::sql {
namespace {

/// The keywords that may follow a table's name, and so are not its alias.
constexpr std::string_view kAfterTable =
    " cross except fetch for full group having inner intersect join left limit natural offset on order "
    "right select union using where window ";

/// Reads tokens one by one, and tracks the current clause at each level of parentheses.
class Clauses {
 public:
  void pass(const Token& token) {
    expects_table_ = false;
    if (token.is("(")) {
      open_.push_back(Clause::None);
    } else if (token.is(")")) {
      if (open_.size() > 1) open_.pop_back();
    } else if (token.is_any({"select", "where", "group", "order", "having", "limit"})) {
      open_.back() = token.is("select") ? Clause::Select : Clause::None;
    } else if (token.is("join") || (token.is("from") && open_.back() == Clause::Select) ||
               (token.is(",") && open_.back() == Clause::From)) {
      open_.back() = Clause::From;
      expects_table_ = true;
    }
  }
  bool expects_table() const { return expects_table_; }

 private:
  enum class Clause { None, Select, From };
  std::vector<Clause> open_{Clause::None};
  bool expects_table_ = false;
};

}  // namespace

bool expects_table(const std::vector<Token>& tokens, std::size_t count) {
  Clauses clauses;
  for (std::size_t i = 0; i < count; ++i) clauses.pass(tokens[i]);
  return clauses.expects_table();
}

std::vector<TableMention> table_mentions(const std::vector<Token>& tokens) {
  const auto is_name = [&](std::size_t i) {
    return i < tokens.size() && tokens[i].is_name() &&
           (tokens[i].kind != Token::Kind::Word || !is_listed(tokens[i].name(), kAfterTable));
  };
  const auto has = [&](std::size_t i, std::string_view word) {
    return i < tokens.size() && tokens[i].is(word);
  };
  std::vector<TableMention> mentions;
  Clauses clauses;
  for (std::size_t i = 0; i < tokens.size(); clauses.pass(tokens[i++])) {
    if (!clauses.expects_table() || !is_name(i)) continue;
    TableName name{tokens[i].name()};
    std::size_t last = i;
    for (; has(last + 1, ".") && is_name(last + 2); last += 2) name.push_back(tokens[last + 2].name());
    const std::size_t alias = last + (has(last + 1, "as") ? 2 : 1);
    mentions.push_back({std::move(name),
                        tokens[is_name(alias) ? alias : last].unquoted(),
                        {tokens[i].span.begin, tokens[last].span.end}});
  }
  return mentions;
}

}  // namespace delprop::sql
