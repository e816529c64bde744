#include "analysis/editor/completion.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "analysis/editor/cursor.h"
#include "analysis/editor/directives.h"
#include "analysis/editor/names.h"
#include "analysis/editor/option_completion.h"
#include "analysis/editor/signature.h"

namespace delprop::editor {
namespace {

std::uint32_t word_start(std::string_view text, std::uint32_t offset) {
  const auto in_word = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || byte == '_' || byte >= 0x80;
  };
  while (offset > 0 && in_word(text[offset - 1])) --offset;
  return offset;
}

/// Whether `offset` is just after a dot that is the first thing on its line, as at the start of a directive.
bool follows_leading_dot(std::string_view text, std::uint32_t offset) {
  if (offset == 0 || text[offset - 1] != '.') return false;
  const std::size_t before = text.substr(0, offset - 1).find_last_not_of(" \t");
  return before == std::string_view::npos || text[before] == '\n' || text[before] == '\r';
}

std::string call_snippet(const Signature& signature) {
  std::string snippet = signature.relation + "(";
  for (std::size_t i = 0; i < signature.parameters.size(); ++i) {
    snippet += fmt::format("{}${{{}:{}}}", i == 0 ? "" : ", ", i + 1, signature.parameters[i].name);
  }
  return snippet + (signature.parameters.empty() && !signature.declared ? "$1)" : ")");
}

class Completer {
 public:
  Completer(const Document& document, Span typed, const DataLookup& data)
      : document_(document), data_(data), prefix_(prefix_before(document, typed.begin)), result_{typed} {}

  Completions run() && {
    const std::string_view first = prefix_.tokens.empty() ? "" : text_of(prefix_.tokens.front());
    if (prefix_.statement == nullptr) {
      add_relations(true);
      add_directives();
    } else if (first == ".decl") {
      complete_declaration();
    } else if (first == ".type") {
      if (prefix_.tokens.size() > 2) add_types();
    } else if (first == ".input" || first == ".output" || first == ".printsize" || first == ".limitsize") {
      if (follows(TokenKind::Directive) || follows(TokenKind::Comma)) add_relations(false);
    } else if (!first.starts_with('.')) {
      complete_clause();
    }
    return std::move(result_);
  }

  Completions directives() && {
    add_directives();
    return std::move(result_);
  }

 private:
  std::string_view text_of(const Token* token) const { return slice(document_.text(), token->span); }
  bool follows(TokenKind kind) const { return prefix_.tokens.back()->kind == kind; }

  void add(CompletionItem item) {
    if (labels_.insert(item.label).second) result_.items.push_back(std::move(item));
  }

  void add_directives() {
    for (const auto& [name, meaning, snippet] : kDirectives) {
      add({std::string(name), CompletionKind::Keyword, std::string(meaning), "", std::string(snippet)});
    }
  }

  void add_relations(bool as_calls) {
    const std::string_view text = document_.text();
    const std::size_t next = text.find_first_of("(),. \t\r\n", result_.replaced.end);
    const bool has_arguments = next != std::string_view::npos && text[next] == '(';
    const QueryIndex queries = index_queries(document_);
    // The statement being typed is left out here, so that the unfinished word is not offered. Its other
    // relations are added last.
    const Statement* typing =
        prefix_.statement != nullptr ? prefix_.statement : statement_at(document_, result_.replaced.begin);
    for (const Signature& signature : signatures(document_, typing)) {
      const bool derived = queries.contains(signature.relation);
      add({.label = signature.relation,
           .kind = derived ? CompletionKind::Query : CompletionKind::Relation,
           .detail = signature.label(),
           .snippet = as_calls && !has_arguments ? call_snippet(signature) : ""});
    }
    add_mentions(Role::Relation, CompletionKind::Relation);
  }

  /// Offers the names in the statement that is being typed, except the word at the cursor.
  void add_mentions(Role role, CompletionKind kind) {
    if (prefix_.statement == nullptr) return;
    for (const Mention& mention : prefix_.statement->mentions) {
      if (mention.role == role && !touches(mention.span, result_.replaced.end)) add({mention.text, kind});
    }
  }

  void add_types() {
    for (const char* name : {"symbol", "number", "unsigned", "float"}) add({name, CompletionKind::Type});
    for (const Statement& statement : document_.statements()) {
      if (const TypeDefinition* type = statement.type()) add({type->name.text, CompletionKind::Type});
    }
  }

  std::vector<std::string> header_of(std::string_view name) const {
    const Relation* relation = find_relation(document_, name);
    Relation linked{.name = std::string(name)};
    if (relation != nullptr && !relation->inputs.empty()) linked.inputs = {relation->inputs.front()};
    return data_.read_header(linked);
  }

  void add_header_names() {
    for (const std::string& name : header_of(text_of(prefix_.tokens[1]))) {
      if (is_name(name)) add({name, CompletionKind::Column, "a column of the linked file"});
    }
  }

  /// Offers `column:` at the start of an argument, unless the atom's first argument shows that they are
  /// positional.
  void add_argument_names() {
    const auto [callee, argument] = prefix_.brackets.back();
    if (callee == nullptr || !(follows(TokenKind::Open) || follows(TokenKind::Comma))) return;
    // The atom so far: its name, `(`, the first argument's first token, and then `:` if that argument is
    // named.
    const std::span<const Token* const> written(std::ranges::find(prefix_.tokens, callee),
                                                prefix_.tokens.end());
    if (argument > 0 && written.size() > 3 && written[3]->kind != TokenKind::Colon) return;
    std::vector<std::string> names;
    if (const Statement* declared = find_declaration(document_, text_of(callee))) {
      for (const ColumnSyntax& column : declared->declaration()->columns) names.push_back(column.name.text);
    } else if (data_.read_header && document_.find_query(text_of(callee)) == nullptr) {
      names = header_of(text_of(callee));
    }
    for (const std::string& name : names) {
      const std::string spelt = is_name(name) ? name : quote(name);
      const auto names_it = [&](const Token* token, const Token* next) {
        return text_of(token) == spelt && next->kind == TokenKind::Colon;
      };
      if (std::ranges::adjacent_find(written, names_it) != written.end()) continue;
      add({spelt + ':', CompletionKind::Column, "take this column by name", spelt + ": "});
    }
  }

  void complete_declaration() {
    if (follows(TokenKind::Colon)) {
      add_types();
    } else if (follows(TokenKind::Directive)) {
      for (const Signature& signature : signatures(document_, prefix_.statement)) {
        if (!signature.declared) add({signature.relation, CompletionKind::Relation, signature.label()});
      }
    } else if (follows(TokenKind::Close)) {
      add({"choice-domain", CompletionKind::Keyword, "Declares a key."});
    } else if (prefix_.has(TokenKind::Close)) {
      add_mentions(Role::Column, CompletionKind::Column);
    } else if (!prefix_.brackets.empty() && !follows(TokenKind::Word)) {
      add_header_names();
    }
  }

  void complete_clause() {
    const bool in_atom = std::ranges::any_of(prefix_.brackets, [](const OpenBracket& b) { return b.callee; });
    if (!in_atom && follows(TokenKind::Close)) return;
    if (!in_atom && !follows(TokenKind::Comparator)) add_relations(true);
    add_mentions(Role::Variable, CompletionKind::Variable);
    if (!in_atom) return;
    if (const auto help = signature_help(document_, result_.replaced.begin);
        help && help->signature.declared && help->argument < help->signature.parameters.size()) {
      const Parameter& column = help->signature.parameters[help->argument];
      add({column.name, CompletionKind::Column, column.label()});
    }
    if (prefix_.has(TokenKind::Neck)) {
      add({"_", CompletionKind::Keyword, "A variable that is left out of the head."});
      add_argument_names();
    } else if (follows(TokenKind::Open)) {
      add({"...", CompletionKind::Keyword, "All the named variables of the body."});
      add({"count(*)", CompletionKind::Keyword, "Count the matches, with each row a tuple."});
      add({"sum", CompletionKind::Keyword, "Add up an expression over the matches.", "", "sum($1)"});
    }
  }

  const Document& document_;
  const DataLookup& data_;
  Prefix prefix_;
  Completions result_;
  std::set<std::string> labels_;
};

}  // namespace

Completions complete(const Document& document, std::uint32_t offset, const DataLookup& data) {
  const std::string_view text = document.text();
  const Token* token = offset == 0 ? nullptr : token_at(document, offset - 1);
  const bool inside = token != nullptr && (offset < token->span.end || token->unclosed);
  if (token != nullptr && token->kind == TokenKind::Comment &&
      (inside || !slice(text, token->span).starts_with("/*"))) {
    return {};
  }
  const bool in_string = inside && token->kind == TokenKind::String;
  const Span typed{in_string ? token->span.begin : word_start(text, offset), offset};
  if (!in_string && follows_leading_dot(text, typed.begin)) {
    return Completer(document, {typed.begin - 1, offset}, data).directives();
  }
  const Prefix prefix = prefix_before(document, typed.begin);
  if (!prefix.brackets.empty() && slice(text, prefix.tokens.front()->span) == ".input") {
    return complete_option(document, prefix, typed, data);
  }
  // Nothing is offered inside a string, or right after the full stop that ends a rule.
  if (in_string || (typed.begin > 0 && text[typed.begin - 1] == '.')) return {};
  return Completer(document, typed, data).run();
}

}  // namespace delprop::editor
