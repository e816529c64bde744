#include "analysis/datalog/program/stored_relations.h"

#include <algorithm>

#include "analysis/datalog/program/rule_checks.h"

namespace delprop {
namespace {

void add_named_columns(Relation& relation, const AtomSyntax& atom) {
  if (relation.declared || relation.facts) return;
  for (const auto& [name, span] : atom.columns) {
    if (std::ranges::count(relation.columns, name, &Column::name) > 0) continue;
    relation.columns.push_back({.name = name, .kind = ColumnKind::Named, .span = span});
  }
}

}  // namespace

std::vector<Relation> list_stored_relations(const Catalog& catalog, const std::vector<Statement>& statements,
                                            bool only_linked) {
  std::vector<Relation> relations;
  std::unordered_map<std::string_view, std::size_t> places;
  const auto add_relation = [&](const Name& name, std::size_t arity) {
    const Definition* definition = catalog.find(name.text);
    if (only_linked && (definition == nullptr || definition->inputs.empty())) return;
    if ((definition != nullptr && !definition->is_stored()) || catalog.is_in_instance(name.text)) return;
    const auto [place, fresh] = places.try_emplace(name.text, relations.size());
    if (fresh) relations.push_back(stored_relation(name.text, definition, arity, name.span));
    // An `.input` can come before the first use, and does not tell the arity.
    Relation& relation = relations[place->second];
    if (!relation.declared && relation.columns.empty()) relation.columns.resize(arity);
  };
  for (const Statement& statement : statements) {
    if (statement.depth > 0 || statement.broken) continue;
    if (const Clause* clause = statement.clause()) {
      for (const AtomSyntax& head : clause->heads) add_relation(head.relation, head.terms.size());
      for (const AtomSyntax& atom : clause->atoms) {
        if (is_builtin_test(catalog, statement, atom)) continue;
        add_relation(atom.relation, atom.terms.size() - atom.columns.size());
        const auto place = places.find(atom.relation.text);
        if (place != places.end()) add_named_columns(relations[place->second], atom);
      }
    } else if (statement.kind == StatementKind::Declaration) {
      for (const Name& name : statement.declaration()->relations) add_relation(name, 0);
    } else if (statement.kind == StatementKind::Input) {
      for (const Name& name : statement.io()->relations) add_relation(name, 0);
    }
  }
  return relations;
}

}  // namespace delprop
