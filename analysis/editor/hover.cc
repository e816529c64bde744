#include "analysis/editor/hover.h"

#include <algorithm>
#include <ranges>

#include "analysis/datalog/program/input_options.h"
#include "analysis/editor/cursor.h"
#include "analysis/editor/directives.h"
#include "analysis/editor/names.h"
#include "analysis/editor/signature.h"

namespace delprop::editor {
namespace {

constexpr std::size_t kMaxCommentBytes = 600;

std::string_view without_marks(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of("/*#% \t"), line.size()));
  if (line.ends_with("*/")) line.remove_suffix(2);
  return line.substr(0, line.find_last_not_of(" \t") + 1);
}

/// The comments on the lines just above the line of `offset`, as one paragraph without comment marks.
std::string comment_above(const Document& document, std::uint32_t offset) {
  const LineIndex& lines = document.lines();
  const std::uint32_t own_line = lines.position(offset).line;
  std::uint32_t first_line = own_line;
  for (const Token& token : std::views::reverse(tokens_in(document, {0, offset}))) {
    const bool adjoins = lines.position(token.span.end).line + 1 == first_line;
    if (token.kind != TokenKind::Comment || !token.starts_line || !adjoins) break;
    first_line = lines.position(token.span.begin).line;
  }
  std::string comment;
  for (std::uint32_t line = first_line; line < own_line; ++line) {
    const std::string_view words = without_marks(slice(document.text(), lines.line_span(line)));
    if (comment.size() + words.size() > kMaxCommentBytes) break;
    if (!words.empty()) comment.append(comment.empty() ? "" : " ").append(words);
  }
  return comment;
}

QueryHover describe_query(const Document& document, const QueryEntry& entry) {
  return {&entry, comment_above(document, entry.rules.front().begin)};
}

RelationHover describe_relation(const Document& document, const Occurrence& name) {
  const std::string& relation = name.mention->text;
  RelationHover hover{.signature = relation, .stored = find_relation(document, relation)};
  if (const Statement* declaration = find_declaration(document, relation)) {
    hover.signature = slice(document.text(), declaration->span);
    hover.comment = comment_above(document, declaration->span.begin);
  } else if (const auto signature = signature_of(document, relation);
             signature && !signature->parameters.empty()) {
    hover.signature = signature->label();
  }
  return hover;
}

VariableHover describe_variable(const Document& document, const Occurrence& name) {
  VariableHover hover{.name = name.mention->text};
  const Clause* clause = name.statement->clause();
  if (clause == nullptr) return hover;
  const auto is_it = [&](const TermSyntax& term) {
    return term.kind == TermSyntax::Kind::Variable && term.text == hover.name;
  };
  for (const AtomSyntax& head : clause->heads) {
    for (const TermSyntax& term : head.terms) {
      hover.in_head =
          hover.in_head || is_it(term) || term.kind == TermSyntax::Kind::Ellipsis || head.is_measure();
    }
  }
  for (const AtomSyntax& atom : clause->atoms) {
    for (std::size_t i = 0; i < atom.terms.size(); ++i) {
      if (!is_it(atom.terms[i])) continue;
      const Statement* declared = find_declaration(document, atom.relation.text);
      std::string column = atom.columns.empty() ? std::to_string(i + 1) : atom.columns[i].text;
      for (std::size_t at = 0; declared != nullptr && at < declared->declaration()->columns.size(); ++at) {
        const auto& [declared_name, type] = declared->declaration()->columns[at];
        if (atom.columns.empty() ? at != i : declared_name.text != column) continue;
        column = declared_name.text;
        if (hover.type.empty()) hover.type = type.text;
      }
      hover.holders.push_back({atom.relation.text, std::move(column)});
    }
  }
  return hover;
}

std::optional<Hover> hover_on_name(const Document& document, const Occurrence& name) {
  const std::string& text = name.mention->text;
  if (name.kind() == NameKind::Variable) return Hover{name.span(), describe_variable(document, name)};
  if (name.kind() == NameKind::Relation) {
    const QueryEntry* entry = document.find_query(text);
    if (entry != nullptr) return Hover{name.span(), describe_query(document, *entry)};
    return Hover{name.span(), describe_relation(document, name)};
  }
  if (name.kind() == NameKind::Option && name.statement->kind == StatementKind::Input) {
    for (const InputOptionInfo& option : known_input_options()) {
      if (option.key == text) return Hover{name.span(), KeywordHover{text, std::string(option.meaning)}};
    }
  }
  return std::nullopt;
}

}  // namespace

const QueryEntry* query_at(const Document& document, std::uint32_t offset) {
  const Statement* statement = statement_at(document, offset);
  if (statement == nullptr || statement->kind != StatementKind::Rule) return nullptr;
  const auto head = std::ranges::find(statement->mentions, Role::HeadRelation, &Mention::role);
  return head == statement->mentions.end() ? nullptr : document.find_query(head->text);
}

std::optional<Hover> hover_at(const Document& document, std::uint32_t offset) {
  if (const auto name = name_at(document, offset)) return hover_on_name(document, *name);
  const Token* token = token_at(document, offset);
  if (token == nullptr || token->kind == TokenKind::Comment) return std::nullopt;
  for (const DirectiveHelp& directive : kDirectives) {
    if (directive.name == slice(document.text(), token->span)) {
      return Hover{token->span, KeywordHover{std::string(directive.name), std::string(directive.meaning)}};
    }
  }
  const QueryEntry* entry = query_at(document, offset);
  if (entry == nullptr || offset >= body_start(document, *statement_at(document, offset)))
    return std::nullopt;
  return Hover{token->span, describe_query(document, *entry)};
}

}  // namespace delprop::editor
