#include "analysis/datalog/syntax/mentions.h"

#include <algorithm>

#include "analysis/datalog/syntax/keywords.h"
#include "analysis/model/limits.h"
#include "base/unicode.h"

namespace delprop {
namespace {

using enum TokenKind;

std::optional<Role> role_of(const ParseNode& node, const ParseNode& root) {
  const bool is_subject = node.field == "name";
  if (node.type == "variable") return root.type == "fact" ? Role::BareConstant : Role::Variable;
  if (node.type == "relation_name") {
    if (root.type == "declaration" && is_subject) return Role::DeclaredRelation;
    // In preorder, the node just before a relation's name is its atom.
    return (&node)[-1].field == "head" ? Role::HeadRelation : Role::Relation;
  }
  if (node.type == "type_name")
    return root.type == "type_definition" && is_subject ? Role::DeclaredType : Role::Type;
  if (node.type == "column_name") return Role::Column;
  if (node.type == "component_name") return Role::Component;
  if (node.type == "functor_name" || node.type == "aggregator") return Role::Functor;
  if (node.type == "option_name") return Role::OptionKey;
  if (node.type == "bare_word") return Role::BareConstant;
  return std::nullopt;
}

/// Where a word stands in a statement that does not parse.
struct MentionPlace {
  std::size_t token = 0;
  bool in_brackets = false;
  bool before_neck = true;
  bool in_keys = false;  ///< The word comes after `choice-domain`.
};

std::optional<Role> guess_in_clause(const TokenRun& tokens, const MentionPlace& place, StatementKind kind) {
  const std::size_t i = place.token;
  const std::string_view word = tokens.text(i);
  if (tokens.text(i - 1) == "@" || tokens.text(i - 1) == "$") return Role::Functor;
  if (is_operator_word(word) && tokens.ends_value(i - 1)) return std::nullopt;
  if (is_aggregator_word(word) && tokens.is(i + 1, Colon, Word)) return Role::Functor;
  if (i == 0) return Role::HeadRelation;
  if (place.in_brackets && tokens.is(i - 1, Open, Comma) && tokens.is(i + 1, Colon)) return Role::Column;
  if (tokens.starts_call(i)) {
    if (is_functor_word(word) && (place.in_brackets || tokens.is(i - 1, Comparator, Operator)))
      return Role::Functor;
    return place.before_neck && !place.in_brackets ? Role::HeadRelation : Role::Relation;
  }
  return kind == StatementKind::Rule ? Role::Variable : Role::BareConstant;
}

std::optional<Role> guess_role(const TokenRun& tokens, const MentionPlace& place, StatementKind kind) {
  const std::size_t i = place.token;
  if (!tokens.is(0, Directive)) return guess_in_clause(tokens, place, kind);
  switch (kind) {
    case StatementKind::Declaration:
      if (tokens.is(i - 1, Colon)) return Role::Type;
      if (!place.in_brackets && !tokens.is(i - 1, Directive, Comma) && is_qualifier_word(tokens.text(i)))
        break;
      return place.in_brackets || place.in_keys ? Role::Column : Role::DeclaredRelation;
    case StatementKind::Input:
    case StatementKind::Output:
      if (!place.in_brackets) return Role::Relation;
      return tokens.is(i - 1, Comparator) ? Role::BareConstant : Role::OptionKey;
    case StatementKind::Type:
      if (i == 1) return Role::DeclaredType;
      return tokens.is(i + 1, Colon) ? Role::Column : Role::Type;
    case StatementKind::ComponentBegin:
    case StatementKind::Instance:
      return Role::Component;
    default:
      break;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Mention> find_mentions(const ParseNode& root, std::string_view text) {
  std::vector<Mention> mentions;
  std::vector<const ParseNode*> cast_types;  // The grammar reads the T of `as(x, T)` as any other argument.
  for (const ParseNode* node = &root + 1; node != &root + root.size; ++node) {
    if (node->type == "call" && node->size > 2 && slice(text, node->child("name")->span) == "as") {
      cast_types.push_back(node->children("argument").back());
    }
    std::optional<Role> role = role_of(*node, root);
    if (!cast_types.empty() && cast_types.back() == node) {
      cast_types.pop_back();
      if (role) role = Role::Type;
    }
    if (role) mentions.push_back({composed(slice(text, node->span)), node->span, *role});
  }
  return mentions;
}

std::vector<Mention> guess_mentions(const TokenRun& tokens, StatementKind kind) {
  std::vector<Mention> mentions;
  MentionPlace place;
  std::size_t depth = 0;
  for (std::size_t i = 0; i < std::min(tokens.size(), kMaxStatementTokens); ++i) {
    if (tokens.is(i, Open)) ++depth;
    if (tokens.is(i, Close) && depth > 0) --depth;
    if (tokens.is(i, Neck)) depth = 0;
    place = {i, depth > 0, place.before_neck && !tokens.is(i, Neck),
             place.in_keys || tokens.text(i) == "choice-domain"};
    if (!tokens.is(i, Word) || tokens.text(i) == "_") continue;
    if (const auto role = guess_role(tokens, place, kind)) {
      mentions.push_back({composed(tokens.text(i)), tokens[i].span, *role});
    }
  }
  return mentions;
}

}  // namespace delprop
