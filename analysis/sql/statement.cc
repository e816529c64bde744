#include "analysis/sql/statement.h"

#include <fmt/core.h>
#include <pg_query.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <span>

#include "analysis/model/limits.h"
#include "analysis/sql/invalid_sql.h"
#include "analysis/sql/respell.h"
#include "base/phrases.h"
#include "base/unicode.h"

namespace delprop::sql {
namespace {

constexpr std::size_t kMaxTreeDepth = 2 * kMaxNesting;

struct Parsed {
  Node root;
  std::string error;
  std::size_t error_word = 0;
};

/// Builds Nodes from the parser's JSON as it is read. {"Type": {fields}} is one node.
class TreeReader : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit TreeReader(const std::vector<std::size_t>& starts) : starts_(starts) {}
  Node take() { return std::move(top_); }

  bool start_object(std::size_t) override {
    Node* node = open_.empty() ? &top_ : open_.back().node;
    const std::size_t depth = open_.empty() ? 0 : open_.back().depth;
    const bool is_type = !open_.empty() && !open_.back().key.empty() && open_.back().key.front() <= 'Z';
    if (is_type) {
      node->type = open_.back().key;
    } else if (!open_.empty()) {
      node = &node->children.emplace_back(Node{.field = open_.back().key});
    }
    open_.push_back({node, {}, depth + (is_type ? 0 : 1)});
    return open_.back().depth < kMaxTreeDepth;
  }
  bool end_object() override {
    open_.pop_back();
    return true;
  }
  bool key(std::string& name) override {
    open_.back().key = name;
    return true;
  }
  bool string(std::string& text) override {
    Node& node = *open_.back().node;
    if (node.type == "String") {
      node.value = text;
    } else {
      node.children.push_back({.field = open_.back().key, .value = text});
    }
    return true;
  }
  bool number_unsigned(std::uint64_t number) override {
    if (open_.back().key != "location") return scalar(std::to_string(number));
    open_.back().node->token = std::ranges::upper_bound(starts_, number) - starts_.begin() - 1;
    return true;
  }
  bool number_integer(std::int64_t number) override {
    return open_.back().key == "location" || scalar(std::to_string(number));
  }
  bool boolean(bool flag) override { return !flag || scalar("true"); }
  bool null() override { return true; }
  bool number_float(double, const std::string& text) override { return scalar(text); }
  bool binary(binary_t&) override { return true; }
  bool start_array(std::size_t) override { return true; }
  bool end_array() override { return true; }
  bool parse_error(std::size_t, const std::string&, const nlohmann::json::exception&) override {
    return false;
  }

 private:
  struct Open {
    Node* node;
    std::string key;
    std::size_t depth;
  };
  bool scalar(std::string text) { return string(text); }

  const std::vector<std::size_t>& starts_;
  Node top_;
  std::vector<Open> open_;
};

/// Parses the words, with `text` before them and `after` after them. The tree's tokens are indices of words.
Parsed parse_words(std::span<const std::string> words, std::string text = {}, std::string_view after = {}) {
  std::vector<std::size_t> starts;
  for (const std::string& word : words) {
    starts.push_back(text.size());
    text.append(word).append(" ");
  }
  text += after;
  Parsed parsed;
  const PgQueryParseResult result = pg_query_parse(text.c_str());
  if (result.error != nullptr) {
    parsed.error = result.error->message;
    std::size_t offset = 0;  // The parser counts characters, from 1.
    for (int i = 1; i < result.error->cursorpos && offset < text.size(); ++i)
      offset += first_character(std::string_view(text).substr(offset)).size;
    parsed.error_word =
        std::max<std::ptrdiff_t>(std::ranges::upper_bound(starts, offset) - starts.begin(), 1) - 1;
  } else if (TreeReader reader(starts); nlohmann::json::sax_parse(result.parse_tree, &reader)) {
    Node top = reader.take();
    if (top["stmts"]) parsed.root = std::move(top.children.back().children.front());
  } else {
    parsed.error = "it is nested too deeply";
  }
  pg_query_free_parse_result(result);
  return parsed;
}

bool is_same_tree(const Node& one, const Node& other) {
  return one.type == other.type && one.value == other.value &&
         std::ranges::equal(one.children, other.children, [](const Node& a, const Node& b) {
           return a.field == b.field && is_same_tree(a, b);
         });
}

bool opens_template(const Token& first, const Token& second) {
  return first.is("{") && first.span.end == second.span.begin && second.kind == Token::Kind::Sign &&
         std::string_view("{%#").find(second.text.front()) != std::string_view::npos;
}

/// Whether the sign starts a parameter that the parser would accept, as it would `$1`, `?1` and `>%s`.
bool opens_parameter(const Token& sign, const Token& next, const Dialect& dialect) {
  const std::string_view text = sign.text;
  return sign.kind == Token::Kind::Sign &&
         (text.starts_with('$') ||
          (text.ends_with('?') && dialect.respelling != Dialect::Respelling::Postgres) ||
          (text.size() > 1 && text.ends_with('%') && next.is("s") && sign.span.end == next.span.begin));
}

/// The index of the sign of a parameter, such as `?`, `:day` or `%(day)s`, that may have caused the syntax
/// error at the token `error`.
std::optional<std::size_t> find_parameter(const std::vector<Token>& tokens, std::size_t error) {
  for (const std::size_t place : {error, error - 1}) {
    if (place < tokens.size() && tokens[place].kind == Token::Kind::Sign && !tokens[place].is("::") &&
        std::string_view("?:%@{").find(tokens[place].text.back()) != std::string_view::npos)
      return place;
  }
  return std::nullopt;
}

[[noreturn]] void refuse_syntax(std::string message, Span span) {
  throw InvalidSql{{.code = "syntax", .message = std::move(message), .span = span}};
}

}  // namespace

const Node& Node::operator[](std::string_view name) const {
  static const Node nothing;
  const auto found = std::ranges::find(children, name, &Node::field);
  return found == children.end() ? nothing : *found;
}

std::vector<const Node*> Node::all(std::string_view name) const {
  std::vector<const Node*> found;
  for (const Node& child : children) {
    if (child.field == name) found.push_back(&child);
  }
  return found;
}

std::string Node::last(std::string_view name) const {
  const std::vector<const Node*> found = all(name);
  return found.empty() ? "" : found.back()->value;
}

Statement::Statement(std::vector<Token> tokens, const Dialect& dialect, std::optional<Span> place)
    : tokens_(std::move(tokens)), place_(place) {
  check_tokens(dialect);
  tokens_ = normalised(std::move(tokens_), dialect);
  words_ = respell(tokens_, dialect);
  parse(dialect);
}

void Statement::check_tokens(const Dialect& dialect) const {
  if (tokens_.size() > kMaxStatementTokens) {
    refuse_syntax(fmt::format("This statement has more than {}. Put long lists of values in a table.",
                              counted(kMaxStatementTokens, "token")),
                  tokens_.front().span);
  }
  for (const Token& token : tokens_) {
    const std::string_view text = token.text;
    if (token.kind == Token::Kind::Unclosed) {
      refuse_syntax(fmt::format("This {} is never closed.", text.starts_with("/*") ? "comment" : "quotation"),
                    {token.span.begin, token.span.begin + 1});
    }
    if (!is_utf8(text) || text.find('\0') != std::string_view::npos)
      refuse_syntax("This is not text in UTF-8. Save the file in that encoding.", token.span);
    if (opens_parameter(token, &token == &tokens_.back() ? Token() : (&token)[1], dialect))
      refuse_syntax(kParameterMessage, token.span);
    if (&token != &tokens_.back() && opens_template(token, (&token)[1]))
      refuse_syntax(
          "This is a template, as in Jinja or dbt. Give delprop the compiled SQL, which `dbt compile` "
          "writes.",
          token.span);
  }
}

bool Statement::retry_respelt(std::size_t error, const Dialect& dialect) {
  for (const std::size_t place : {error, error - 1}) {
    const std::string word = place < tokens_.size() ? second_spelling(tokens_[place], dialect) : "";
    if (word.empty()) continue;
    std::string before = std::exchange(words_[place], word);
    const Parsed parsed = parse_words(words_);
    if (parsed.error.empty() || parsed.error_word > error) return true;
    words_[place] = std::move(before);
  }
  return false;
}

/// Parses the words. After an error that only PostgreSQL would raise, it changes a word and tries again.
void Statement::parse(const Dialect& dialect) {
  for (std::size_t unnamed = 1;; ++unnamed) {
    Parsed parsed = parse_words(words_);
    if (parsed.error.empty()) {
      root_ = std::move(parsed.root);
      return;
    }
    const auto at = static_cast<std::uint32_t>(parsed.error_word);
    // Only PostgreSQL, and only before 16, wants every subquery named.
    if (parsed.error.ends_with("must have an alias") && tokens_[at].is("(") && unnamed < kMaxRuleAtoms) {
      words_[balanced({at, at}).value_or(Extent{at, at}).last] += fmt::format(" \"subquery {}\"", unnamed);
      continue;
    }
    if (unnamed < kMaxRuleAtoms && retry_respelt(at, dialect)) continue;
    const Token& token = tokens_[at];
    if (const std::optional<std::size_t> parameter = find_parameter(tokens_, at))
      refuse_syntax(kParameterMessage, tokens_[*parameter].span);
    if (parsed.error.ends_with("end of input")) refuse_syntax("The statement ends too early.", token.span);
    if (!parsed.error.starts_with("syntax error")) {
      const std::string cause = parsed.error.substr(0, parsed.error.find(" at or near"));
      refuse_syntax(fmt::format("This statement cannot be read: {}.", cause), token.span);
    }
    refuse_syntax(fmt::format("Syntax error at {}.{}", quoted_text(token.text),
                              token.is("select")                ? " Is a `;` missing before it?"
                              : token.kind == Token::Kind::Word ? " If it is a name, put it in double quotes."
                                                                : ""),
                  token.span);
  }
}

std::vector<Token> Statement::name_parts(const Node& node) const {
  // The parser makes up a `*` for `TABLE t`, which only SQLite's dialect leaves to it.
  if (!node.token) refuse_syntax("Write SELECT * FROM in place of TABLE.", tokens_.front().span);
  std::vector<Token> parts{tokens_[*node.token]};
  for (std::size_t i = *node.token + 1; i + 1 < tokens_.size() && words_[i] == "."; i += 2)
    parts.push_back(tokens_[i + 1]);
  return parts;
}

/// The run of tokens that the tree locates within the node. The tree locates only one token of each node, so
/// the run may lack the last few.
std::optional<Statement::Extent> Statement::known_extent(const Node& node) const {
  std::optional<Extent> extent;
  if (node.token) {
    const bool is_name = node.type == "ColumnRef" || node.type == "RangeVar";
    extent = {*node.token,
              *node.token + (is_name ? 2 * static_cast<std::uint32_t>(name_parts(node).size() - 1) : 0)};
  }
  for (const Node& child : node.children) {
    const std::optional<Extent> part = known_extent(child);
    if (part)
      extent =
          extent ? Extent{std::min(extent->first, part->first), std::max(extent->last, part->last)} : part;
  }
  return extent;
}

/// The extent, widened until its brackets pair up, or nothing if they never do.
std::optional<Statement::Extent> Statement::balanced(Extent extent) const {
  int depth = 0;
  int lowest = 0;
  for (std::uint32_t i = extent.first; i <= extent.last; ++i) {
    depth += tokens_[i].depth_change();
    lowest = std::min(lowest, depth);
  }
  for (depth -= lowest; depth > 0; depth += tokens_[extent.last].depth_change()) {
    if (++extent.last == tokens_.size()) return std::nullopt;
  }
  for (; lowest < 0; lowest += tokens_[extent.first].depth_change()) {
    if (extent.first-- == 0) return std::nullopt;
  }
  return extent;
}

/// The shortest run of tokens that parses to the same tree as the expression. That also proves the text to be
/// this expression and nothing more, before any database sees it.
std::optional<Statement::Extent> Statement::exact_extent(const Node& expression) const {
  if (expression.type == "ColumnRef") return known_extent(expression);
  if (const auto known = exact_extents_.find(&expression); known != exact_extents_.end())
    return known->second;
  for (std::optional<Extent> tried = known_extent(expression); tried && tried->last < tokens_.size();
       ++tried->last) {
    tried = balanced(*tried);
    if (!tried) break;
    // Tokens that the parser is not shown belong to the expression before them, except for a last comma.
    while (tried->last + 1 < tokens_.size() && words_[tried->last + 1].empty() &&
           !tokens_[tried->last + 1].is_any({",", "inner", "cross"}))
      ++tried->last;
    if (tried->first > 0 && words_[tried->first - 1].empty() && tokens_[tried->first - 1].is("map"))
      --tried->first;
    const Parsed parsed =
        parse_words(std::span(words_).subspan(tried->first, tried->last + 1 - tried->first), "select (", ")");
    if (is_same_tree(parsed.root["targetList"]["val"], expression))
      return exact_extents_[&expression] = *tried;
    if (tokens_[tried->last].is_any({"where", "select"})) break;
  }
  return std::nullopt;
}

Span Statement::span(const Node& node) const {
  if (place_) return *place_;
  const Extent known = known_extent(node).value_or(Extent{});
  const Extent extent = balanced(known).value_or(known);
  // Tokens that were moved may be out of order.
  const Span first = tokens_[extent.first].span;
  const Span last = tokens_[extent.last].span;
  return {std::min(first.begin, last.begin), std::max(first.end, last.end)};
}

std::optional<std::vector<std::string>> Statement::text_around(const Node& expression,
                                                               const std::vector<const Node*>& parts) const {
  const std::optional<Extent> whole = exact_extent(expression);
  if (!whole) return std::nullopt;
  std::vector<std::string> text(1);
  auto part = parts.begin();
  for (std::uint32_t i = whole->first; i <= whole->last; ++i) {
    if (i > whole->first && tokens_[i - 1].span.end != tokens_[i].span.begin) text.back() += ' ';
    const std::optional<Extent> next = part == parts.end() ? std::nullopt : exact_extent(**part);
    if (next && next->first == i) {
      i = next->last;
      ++part;
      text.emplace_back();
    } else {
      text.back() += tokens_[i].standard_text();
    }
  }
  return part == parts.end() ? std::optional(std::move(text)) : std::nullopt;
}

}  // namespace delprop::sql
