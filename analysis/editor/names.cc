#include "analysis/editor/names.h"

#include <algorithm>

#include "analysis/editor/cursor.h"

namespace delprop::editor {
namespace {

/// How well an occurrence serves as the definition of its name, best first.
enum class Rank { Declaration, Rule, Input, Fact, Use };

Rank rank_of(const Document& document, const Occurrence& occurrence) {
  const Statement& statement = *occurrence.statement;
  switch (occurrence.mention->role) {
    case Role::DeclaredRelation:
    case Role::DeclaredType:
      return Rank::Declaration;
    case Role::HeadRelation:
      return statement.kind == StatementKind::Rule ? Rank::Rule : Rank::Fact;
    case Role::Relation:
      return statement.kind == StatementKind::Input ? Rank::Input : Rank::Use;
    case Role::Variable:
      // An occurrence in the body outranks one in the head, and at Rank::Fact only the first is kept.
      return occurrence.span().begin >= body_start(document, statement) ? Rank::Fact : Rank::Use;
    case Role::Component:
    case Role::Functor: {
      const bool introduced = statement.kind != StatementKind::Rule &&
                              statement.kind != StatementKind::Fact &&
                              occurrence.mention == statement.mentions.data();
      return introduced ? Rank::Declaration : Rank::Use;
    }
    default:
      return Rank::Use;
  }
}

}  // namespace

NameKind kind_of(Role role) {
  switch (role) {
    case Role::DeclaredRelation:
    case Role::HeadRelation:
    case Role::Relation:
      return NameKind::Relation;
    case Role::Variable:
      return NameKind::Variable;
    case Role::Column:
      return NameKind::Column;
    case Role::DeclaredType:
    case Role::Type:
      return NameKind::Type;
    case Role::Component:
      return NameKind::Component;
    case Role::Functor:
      return NameKind::Functor;
    case Role::OptionKey:
      return NameKind::Option;
    case Role::BareConstant:
      break;
  }
  return NameKind::Constant;
}

std::optional<Occurrence> name_at(const Document& document, std::uint32_t offset) {
  const Statement* statement = statement_at(document, offset);
  if (statement == nullptr) return std::nullopt;
  for (const Mention& mention : statement->mentions) {
    if (touches(mention.span, offset)) return Occurrence{statement, &mention};
  }
  return std::nullopt;
}

std::vector<Occurrence> occurrences(const Document& document, const Occurrence& subject,
                                    std::string_view text) {
  const NameKind kind = subject.kind();
  const bool local = kind == NameKind::Variable || kind == NameKind::Column || kind == NameKind::Option;
  std::vector<Occurrence> found;
  for (const Statement& statement :
       local ? std::span(subject.statement, 1) : std::span(document.statements())) {
    for (const Mention& mention : statement.mentions) {
      if (mention.text == text && kind_of(mention.role) == kind) found.push_back({&statement, &mention});
    }
  }
  return found;
}

std::vector<Occurrence> references(const Document& document, std::uint32_t offset) {
  const auto subject = name_at(document, offset);
  return subject ? occurrences(document, *subject, subject->mention->text) : std::vector<Occurrence>{};
}

std::vector<Span> definitions(const Document& document, std::uint32_t offset) {
  std::vector<Span> best;
  Rank best_rank = Rank::Use;
  for (const Occurrence& occurrence : references(document, offset)) {
    const Rank rank = rank_of(document, occurrence);
    const bool first_use_defines = occurrence.kind() == NameKind::Relation ||
                                   occurrence.kind() == NameKind::Variable ||
                                   occurrence.kind() == NameKind::Column;
    if (rank > best_rank || (rank == Rank::Use && !first_use_defines)) continue;
    if (rank < best_rank) best.clear();
    best_rank = rank;
    if (best.empty() || rank < Rank::Fact) best.push_back(occurrence.span());
  }
  return best;
}

const Statement* find_declaration(const Document& document, std::string_view relation) {
  for (const Statement& statement : document.statements()) {
    const Declaration* declaration = statement.declaration();
    if (declaration != nullptr &&
        std::ranges::find(declaration->relations, relation, &Name::text) != declaration->relations.end()) {
      return &statement;
    }
  }
  return nullptr;
}

const Relation* find_relation(const Document& document, std::string_view name) {
  const auto found = std::ranges::find(document.relations(), name, &Relation::name);
  return found == document.relations().end() ? nullptr : &*found;
}

QueryIndex index_queries(const Document& document) {
  QueryIndex index;
  for (const QueryEntry& entry : document.queries()) index.emplace(entry.name, &entry);
  return index;
}

std::uint32_t body_start(const Document& document, const Statement& statement) {
  const auto tokens = tokens_in(document, statement.span);
  const auto neck = std::ranges::find(tokens, TokenKind::Neck, &Token::kind);
  return neck == tokens.end() ? statement.span.end : neck->span.end;
}

}  // namespace delprop::editor
