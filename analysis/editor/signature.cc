#include "analysis/editor/signature.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <unordered_map>
#include <unordered_set>

#include "analysis/editor/cursor.h"
#include "analysis/editor/names.h"

namespace delprop::editor {
namespace {

std::vector<Parameter> body_variables(const Clause& clause) {
  std::vector<Parameter> parameters;
  std::unordered_set<std::string_view> seen;
  for (const AtomSyntax& atom : clause.atoms) {
    for (const TermSyntax& term : atom.terms) {
      if (term.kind == TermSyntax::Kind::Variable && seen.insert(term.text).second)
        parameters.push_back({term.text});
    }
  }
  return parameters;
}

std::vector<Parameter> parameters_of(const AtomSyntax& atom, const Statement& statement) {
  std::vector<Parameter> parameters;
  for (const TermSyntax& term : atom.terms) {
    if (term.kind == TermSyntax::Kind::Ellipsis) return body_variables(*statement.clause());
    if (term.kind == TermSyntax::Kind::Variable && statement.kind == StatementKind::Rule) {
      parameters.push_back({.name = term.text});
    } else {
      parameters.push_back({.name = fmt::format("column{}", parameters.size() + 1)});
    }
  }
  return parameters;
}

class SignatureTable {
 public:
  void add(const Statement& statement) {
    for (const Mention& mention : statement.mentions) {
      const bool half_typed_head = statement.broken && mention.role == Role::HeadRelation;
      if (kind_of(mention.role) == NameKind::Relation && !half_typed_head) entry(mention.text);
    }
    if (const Declaration* declaration = statement.declaration()) declare(*declaration);
    if (const Clause* clause = statement.clause()) {
      for (const AtomSyntax& atom : clause->heads) use(atom, statement);
      for (const AtomSyntax& atom : clause->atoms) use(atom, statement);
    }
  }

  std::vector<Signature> take() { return std::move(signatures_); }

 private:
  Signature& entry(const std::string& relation) {
    const auto [place, is_new] = places_.try_emplace(relation, signatures_.size());
    if (is_new) signatures_.push_back({.relation = relation});
    return signatures_[place->second];
  }

  void declare(const Declaration& declaration) {
    for (const Name& relation : declaration.relations) {
      Signature& signature = entry(relation.text);
      if (signature.declared) continue;
      signature = {.relation = relation.text, .declared = true};
      for (const auto& [name, type] : declaration.columns)
        signature.parameters.push_back({name.text, type.text});
    }
  }

  void use(const AtomSyntax& atom, const Statement& statement) {
    Signature& signature = entry(atom.relation.text);
    if (!signature.declared && signature.parameters.empty() && atom.columns.empty())
      signature.parameters = parameters_of(atom, statement);
  }

  std::vector<Signature> signatures_;
  std::unordered_map<std::string_view, std::size_t> places_;
};

}  // namespace

std::string Signature::label() const {
  std::string text = relation + "(";
  for (const Parameter& parameter : parameters) {
    text += (&parameter == parameters.data() ? "" : ", ") + parameter.label();
  }
  return text + ")";
}

std::vector<Signature> signatures(const Document& document, const Statement* ignored) {
  SignatureTable table;
  for (const Statement& statement : document.statements()) {
    if (&statement != ignored) table.add(statement);
  }
  return table.take();
}

std::optional<Signature> signature_of(const Document& document, std::string_view relation,
                                      const Statement* ignored) {
  auto all = signatures(document, ignored);
  const auto found = std::ranges::find(all, relation, &Signature::relation);
  return found == all.end() ? std::nullopt : std::optional(std::move(*found));
}

std::optional<SignatureHelp> signature_help(const Document& document, std::uint32_t offset) {
  const Prefix prefix = prefix_before(document, offset);
  if (prefix.brackets.empty() || prefix.tokens.front()->kind == TokenKind::Directive) return std::nullopt;
  auto all = signatures(document, prefix.statement);
  for (const auto& [callee, argument] : std::views::reverse(prefix.brackets)) {
    if (callee == nullptr) continue;
    const auto found = std::ranges::find(all, slice(document.text(), callee->span), &Signature::relation);
    if (found != all.end() && !found->parameters.empty()) return SignatureHelp{std::move(*found), argument};
  }
  return std::nullopt;
}

}  // namespace delprop::editor
