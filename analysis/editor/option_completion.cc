#include "analysis/editor/option_completion.h"

#include <algorithm>
#include <cassert>

#include "analysis/datalog/program/input_options.h"

namespace delprop::editor {
namespace {

using Words = std::vector<std::string>;

bool names_a_column(std::string_view key) {
  return key == "columns" || key == "cost" || key == "protected";
}

bool is_switch(std::string_view key) {
  return key == "headers" || key == "rfc4180" || key == "comments" || key == "protected" ||
         key == "distinct" || key == "copy";
}

Words usual_values(std::string_view key) {
  if (is_switch(key)) return {"true", "false"};
  if (key == "IO") return {"file", "sqlite"};
  if (key == "delimiter") return {",", "\t", ";", "|", " "};
  if (key == "encoding") return {"UTF-8", "UTF-16", "windows-1252", "ISO-8859-1"};
  if (key == "dates") return {"dmy", "mdy", "ymd"};
  if (key == "decimal") return {".", ","};
  if (key == "null") return {"NULL", "NA", "\\N"};
  return {};
}

/// The options that the `.input` already has. They are read from tokens, since a half-typed statement does
/// not parse.
Input options_so_far(const Document& document, const Statement& statement) {
  const auto tokens = tokens_in(document, statement.span);
  const auto text = [&](std::size_t i) { return slice(document.text(), tokens[i].span); };
  Input input;
  for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
    if (text(i) != "=") continue;
    const bool quoted = tokens[i + 1].kind == TokenKind::String;
    input.options.push_back(
        {std::string(text(i - 1)), quoted ? unquote(text(i + 1)) : std::string(text(i + 1))});
  }
  return input;
}

Completions complete_key(const Input& given, Span typed) {
  Completions result{typed};
  for (const InputOptionInfo& option : known_input_options()) {
    if (std::ranges::find(given.options, option.key, &InputOption::key) != given.options.end()) continue;
    const std::string key(option.key);
    const bool bare = is_switch(key) || key == "skip";
    result.items.push_back({key, CompletionKind::Option, std::string(option.meaning), key + "=",
                            key + (bare ? "=$0" : "=\"$0\"")});
  }
  return result;
}

}  // namespace

Completions complete_option(const Document& document, const Prefix& prefix, Span typed,
                            const DataLookup& data) {
  assert(prefix.statement != nullptr && !prefix.brackets.empty());
  const auto text = [&](const Token* token) { return slice(document.text(), token->span); };
  std::string_view value = slice(document.text(), typed);
  const bool quoted = value.starts_with('"');
  Input given = options_so_far(document, *prefix.statement);
  const Token* last = prefix.tokens.back();
  if (last->kind == TokenKind::Open || last->kind == TokenKind::Comma) {
    return quoted ? Completions{} : complete_key(given, typed);
  }
  if (text(last) != "=") return {};
  const std::string_view key = text(prefix.tokens[prefix.tokens.size() - 2]);
  const bool names_a_file = key == "filename" || key == "dbname";

  // Only the last step of a path, or the last of several columns, is replaced.
  if (quoted) value.remove_prefix(1);
  std::size_t kept = 0;
  if (names_a_file) kept = value.rfind('/') + 1;
  if (key == "columns") kept = value.rfind(':') + 1;
  Completions result{{static_cast<std::uint32_t>(typed.end - value.size() + kept), typed.end}};
  const auto add = [&](const std::string& word, CompletionKind kind) {
    const std::string literal = quote(word);
    const std::string inner = literal.substr(1, literal.size() - 2);
    const bool bare = quoted || (kind == CompletionKind::Value && is_name(word));
    result.items.push_back({.label = inner, .kind = kind, .text = bare ? "" : literal});
  };

  if (names_a_file) {
    for (const std::string& name : data.list_folder(std::string(value.substr(0, kept)))) {
      add(name, name.ends_with('/') ? CompletionKind::Folder : CompletionKind::File);
    }
  }
  for (const std::string& word : usual_values(key)) add(word, CompletionKind::Value);
  if (names_a_column(key)) {
    std::erase_if(given.options, [](const InputOption& option) { return names_a_column(option.key); });
    for (const std::string& name :
         data.read_header({.name = std::string(text(prefix.tokens[1])), .inputs = {given}})) {
      add(name, CompletionKind::Column);
    }
  }
  return result;
}

}  // namespace delprop::editor
