#include "analysis/datalog/program/stored_relations.h"

#include "analysis/datalog/program/rule_checks.h"

namespace delprop {

std::vector<Relation> list_stored_relations(const Catalog& catalog,
                                            const std::vector<Statement>& statements) {
  std::vector<Relation> relations;
  std::unordered_map<std::string_view, std::size_t> places;
  const auto meet = [&](const Name& name, std::size_t arity) {
    const Definition* definition = catalog.find(name.text);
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
      for (const AtomSyntax& head : clause->heads) meet(head.relation, head.terms.size());
      for (const AtomSyntax& atom : clause->atoms) {
        if (!is_builtin_test(catalog, statement, atom)) meet(atom.relation, atom.terms.size());
      }
    } else if (statement.kind == StatementKind::Declaration) {
      for (const Name& name : statement.declaration()->relations) meet(name, 0);
    } else if (statement.kind == StatementKind::Input) {
      for (const Name& name : statement.io()->relations) meet(name, 0);
    }
  }
  return relations;
}

}  // namespace delprop
