#include "engine/indirect_effects.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <ranges>

#include "analysis/plan/cascades.h"
#include "analysis/sql/mentions.h"
#include "base/phrases.h"

namespace delprop {
namespace {

std::vector<const Query*> with_sides(const Query& query) {
  std::vector<const Query*> all{&query};
  for (const SideQuery& side : query.sides) all.push_back(&side.query);
  return all;
}

/// A depth-first search along cascading foreign keys, from parents to children.
class CascadeSearch {
 public:
  CascadeSearch(const Query& query, data::Connection& connection, const Control& control)
      : query_(query), connection_(connection), control_(control) {}

  /// Returns whether a deletion from the table can reach one that is read.
  bool visit(const TableName& table) {
    if (const auto known = reaches_.find(table); known != reaches_.end()) return known->second;
    bool reaches = std::ranges::count(query_.relations, table, &Relation::table) > 0;
    path_.insert(table);
    for (ForeignKey& key : connection_.references_to(table, control_)) {
      const bool is_cyclic = path_.contains(key.child);
      if (key.on_delete != ForeignKey::OnDelete::Cascade || (!is_cyclic && !visit(key.child))) continue;
      const std::optional<data::StoredTable> parent = connection_.describe(table, control_);
      std::vector<Cascade>& list = is_cyclic ? found.cyclic : found.cascades;
      if (parent) list.push_back({std::move(key), std::make_shared<const TableSchema>(*parent)});
      reaches |= !is_cyclic;
    }
    path_.erase(table);
    if (!reaches) std::erase_if(found.cyclic, [&](const Cascade& each) { return each.key.child == table; });
    reaches_[table] = reaches;
    return reaches;
  }

  FoundCascades found;

 private:
  const Query& query_;
  data::Connection& connection_;
  const Control& control_;
  std::set<TableName> path_;
  std::map<TableName, bool> reaches_;
};

}  // namespace

FoundCascades find_cascades(const Query& query, data::Connection& connection, const Control& control) {
  assert(query.sql);
  CascadeSearch search(query, connection, control);
  for (const Relation& relation : query.relations) {
    if (!relation.is_protected) search.visit(relation.table);
  }
  for (const Query* each : with_sides(query))
    search.found.changes_query |= plan::misses_cascade(*each->sql, search.found.cascades);
  return std::move(search.found);
}

void refuse_hidden_reads(const Query& query, data::Connection& connection, const Control& control) {
  assert(query.sql);
  const std::multimap<std::string, std::string> bodies = connection.function_bodies(control);
  for (const Query* each : with_sides(query)) {
    // Each function that is reached, with the one in the query itself that leads to it.
    std::vector<std::pair<std::string, std::string>> calls;
    for (const std::string& name : each->sql->written.calls) calls.emplace_back(name, name);
    for (std::size_t i = 0; i < calls.size(); ++i) {
      const auto [name, outermost] = calls[i];
      for (auto [body, end] = bodies.equal_range(name); body != end; ++body) {
        for (const sql::StatementText& statement :
             sql::split_statements(body->second, connection.dialect())) {
          for (const sql::Token& token : statement.tokens) {
            const std::string word = folded(token.name());
            if (bodies.contains(word) && std::ranges::count(calls | std::views::keys, word) == 0)
              calls.emplace_back(word, outermost);
          }
          for (const sql::TableMention& mention : sql::table_mentions(statement.tokens)) {
            const auto is_it = [&](const Relation& relation) {
              return !relation.is_protected && folded(relation.name) == folded(mention.name.back());
            };
            if (std::ranges::none_of(query.relations, is_it)) continue;
            throw Fault(
                fmt::format("the function {} reads {}, so a deletion from that table could change its value "
                            "unseen; write its definition into the query, or protect the table",
                            quoted_text(outermost), quoted_text(mention.name.back())),
                {.span = each->span});
          }
        }
      }
    }
  }
}

}  // namespace delprop
