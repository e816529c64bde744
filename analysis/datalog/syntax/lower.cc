#include "analysis/datalog/syntax/lower.h"

#include <cassert>

#include "analysis/datalog/syntax/characters.h"
#include "analysis/datalog/syntax/keywords.h"
#include "analysis/datalog/syntax/lower_clause.h"
#include "analysis/datalog/syntax/mentions.h"
#include "analysis/datalog/syntax/syntax_errors.h"
#include "base/unicode.h"

namespace delprop {
namespace {

/// The kind of a statement judging by its tokens alone, so that a broken statement has one too.
StatementKind kind_of(const TokenRun& tokens) {
  if (!tokens.is(0, TokenKind::Directive)) {
    if (tokens.find(TokenKind::Neck)) return StatementKind::Rule;
    return tokens.is(0, TokenKind::Word) ? StatementKind::Fact : StatementKind::Other;
  }
  const std::string_view word = tokens.text(0);
  if (word == ".decl") return StatementKind::Declaration;
  if (word == ".input") return StatementKind::Input;
  if (word == ".output" || word == ".printsize" || word == ".limitsize") return StatementKind::Output;
  if (word == ".type" || word == ".number_type" || word == ".symbol_type") return StatementKind::Type;
  if (word == ".comp" && tokens.text(tokens.size() - 1) == "{") return StatementKind::ComponentBegin;
  return word == ".init" ? StatementKind::Instance : StatementKind::Other;
}

Name name_of(const ParseNode& node, std::string_view text) {
  return {composed(slice(text, node.span)), node.span};
}

std::vector<Name> names_of(const ParseNode& parent, std::string_view field, std::string_view text) {
  std::vector<Name> names;
  for (const ParseNode* node : parent.children(field)) names.push_back(name_of(*node, text));
  return names;
}

Declaration lower_declaration(const ParseNode& root, std::string_view text) {
  Declaration declaration{.relations = names_of(root, "name", text),
                          .qualifiers = names_of(root, "qualifier", text)};
  for (const ParseNode* column : root.children("column")) {
    declaration.columns.push_back(
        {name_of(*column->child("name"), text), name_of(*column->child("type"), text)});
  }
  for (const ParseNode* key : root.children("key"))
    declaration.keys.push_back(names_of(*key, "column", text));
  if (const ParseNode* source = root.child("source")) declaration.copied_from = name_of(*source, text);
  return declaration;
}

/// Unquotes a path, leaving `\n`, `\r` and `\t` as written, so that `data\new\routes.csv` means what it
/// shows.
std::string unquote_path(std::string_view literal) {
  std::string escaped;
  for (std::size_t i = 0; i < literal.size(); ++i) {
    escaped += literal[i];
    if (literal[i] != '\\') continue;
    const char next = literal[++i];
    if (next == 'n' || next == 'r' || next == 't') escaped += '\\';
    escaped += next;
  }
  return unquote(escaped);
}

IoDirective lower_io(const ParseNode& root, std::string_view text) {
  IoDirective io{.relations = names_of(root, "name", text)};
  for (const ParseNode* option : root.children("option")) {
    const ParseNode& value = *option->child("value");
    const Name key = name_of(*option->child("key"), text);
    const bool path = is_path_option(key.text);
    std::string written(slice(text, value.span));
    if (value.type == "string") written = path ? unquote_path(written) : unquote(written);
    // A path is not normalised to NFC: a file's name is the bytes that it was saved with.
    io.options.push_back({key, {path ? written : composed(written), value.span}});
  }
  return io;
}

TypeDefinition lower_type(const ParseNode& root, const TokenRun& tokens) {
  TypeDefinition type{name_of(*root.child("name"), tokens.source()), names_of(root, "base", tokens.source())};
  const bool has_no_definition = root.size == 2;  // The root and the name are the only nodes.
  if (has_no_definition)
    type.bases.push_back({tokens.text(0) == ".number_type" ? "number" : "symbol", tokens[0].span});
  return type;
}

Diagnostic missing_full_stop(const TokenRun& tokens, StatementKind kind) {
  const Span last = tokens[tokens.size() - 1].span;
  const bool before_word = starts_word(first_character(tokens.source().substr(last.end)).code);
  return {.severity = Severity::Warning,
          .code = "missing-full-stop",
          .message = kind == StatementKind::Rule ? "The rule lacks its final full stop."
                                                 : "The fact lacks its final full stop.",
          .span = last,
          .fixes = {{"Add the full stop", {{{last.end, last.end}, before_word ? ". " : "."}}}}};
}

}  // namespace

Statement lower_statement(const TokenRun& tokens, StatementParser& parser) {
  assert(tokens.size() > 0);
  Statement statement{.kind = kind_of(tokens), .span = tokens.span()};
  std::optional<Diagnostic> error = find_token_error(tokens);
  const ParseTree tree = error ? ParseTree() : parser.parse(tokens);
  if (tree.error) error = explain_syntax_error(tokens, *tree.error);
  if (error) {
    statement.broken = true;
    statement.mentions = guess_mentions(tokens, statement.kind);
    statement.diagnostics.push_back(std::move(*error));
    return statement;
  }
  const ParseNode& root = tree.nodes.front();
  const std::string_view text = tokens.source();
  statement.mentions = find_mentions(root, text);
  if (root.type == "rule" || root.type == "fact") {
    statement.kind = root.type == "rule" ? StatementKind::Rule : StatementKind::Fact;
    statement.content = lower_clause(root, text, statement.diagnostics);
    if (!tokens.is(tokens.size() - 1, TokenKind::FullStop)) {
      statement.diagnostics.push_back(missing_full_stop(tokens, statement.kind));
    }
  } else if (root.type == "declaration") {
    statement.content = lower_declaration(root, text);
  } else if (root.type == "io_directive") {
    statement.content = lower_io(root, text);
  } else if (root.type == "type_definition") {
    statement.content = lower_type(root, tokens);
  }
  return statement;
}

}  // namespace delprop
