#include "engine/indirect_effects.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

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
    bool reaches = is_read(table);
    path_.insert(table);
    for (ForeignKey& key : connection_.references_to(table, control_)) {
      if (key.on_delete == ForeignKey::OnDelete::Nothing) continue;
      const std::optional<data::StoredTable> parent = connection_.describe(table, control_);
      if (!parent) continue;
      Cascade cascade{std::move(key), std::make_shared<const TableSchema>(*parent)};
      if (std::string reason = reason_not_to_follow(cascade); !reason.empty()) {
        found.unfollowed.push_back({cascade.key, std::move(reason)});
      } else if (cascade.key.on_delete == ForeignKey::OnDelete::Cascade && visit(cascade.key.child)) {
        found.cascades.push_back(std::move(cascade));
        reaches = true;
      }
    }
    path_.erase(table);
    if (!reaches)
      std::erase_if(found.unfollowed, [&](const UnfollowedKey& each) { return each.key.child == table; });
    reaches_[table] = reaches;
    return reaches;
  }

  FoundCascades found;

 private:
  bool is_read(const TableName& table) const {
    return std::ranges::count(query_.relations, table, &Relation::table) > 0;
  }

  /// Returns "" if the key's action can be followed, or cannot change the query.
  std::string reason_not_to_follow(const Cascade& cascade) const {
    const ForeignKey& key = cascade.key;
    if (key.on_delete != ForeignKey::OnDelete::Cascade) {
      const auto sees_change = [&](const Query* each) {
        const auto is_named = [&](const std::string& column) {
          return each->sql->written.names.contains(folded(column));
        };
        // A row whose key becomes NULL leaves a join with its parent, just as delprop counts.
        return std::ranges::any_of(key.columns, is_named) &&
               (key.on_delete == ForeignKey::OnDelete::SetDefault ||
                plan::misses_cascade(*each->sql, {cascade}));
      };
      return is_read(key.child) && std::ranges::any_of(with_sides(query_), sees_change)
                 ? "delprop follows no ON DELETE SET"
                 : "";
    }
    if (path_.contains(key.child)) return "delprop follows no cycle of foreign keys";
    const std::optional<data::StoredTable> child = connection_.describe(key.child, control_);
    if (child && child->has_heirs && is_read(key.child))
      return "the key does not bind the tables that inherit from it";
    const auto is_read_part = [&](const TableName& part) { return part != key.child && is_read(part); };
    return child && std::ranges::any_of(child->base_tables, is_read_part)
               ? "the query names its partitions, and not the whole table"
               : "";
  }

  const Query& query_;
  data::Connection& connection_;
  const Control& control_;
  std::set<TableName> path_;
  std::map<TableName, bool> reaches_;
};

/// The tables that the function's definition names, and those of the functions and views that it uses.
/// An empty name stands for those that dynamic SQL may read.
std::set<TableName> tables_read_by(const std::string& function,
                                   const std::multimap<std::string, std::string>& bodies,
                                   data::Connection& connection, const Control& control) {
  std::set<TableName> tables;
  std::set<std::string> calls;
  std::vector<std::string> unread;
  const auto add_call = [&](const std::string& name) {
    if (!calls.insert(name).second) return;
    for (auto [body, end] = bodies.equal_range(name); body != end; ++body) unread.push_back(body->second);
  };
  for (add_call(function); !unread.empty();) {
    const std::string text = std::move(unread.back());
    unread.pop_back();
    for (const sql::StatementText& statement : sql::split_statements(text, connection.dialect())) {
      for (const sql::Token& token : statement.tokens) {
        add_call(folded(token.name()));
        if (token.is("execute")) tables.emplace();
      }
      for (const sql::TableMention& mention : sql::table_mentions(statement.tokens)) {
        const auto stored =
            tables.insert(mention.name).second ? connection.describe(mention.name, control) : std::nullopt;
        if (stored && !stored->view.empty()) unread.push_back(stored->view);
      }
    }
  }
  return tables;
}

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

void refuse_hidden_reads(const Query& query, data::Connection& connection, std::vector<Notice>& notices,
                         const Control& control) {
  assert(query.sql);
  const std::multimap<std::string, std::string> bodies = connection.function_bodies(control);
  for (const Query* each : with_sides(query)) {
    for (const std::string& function : each->sql->written.calls) {
      for (const TableName& table : tables_read_by(function, bodies, connection, control)) {
        if (table.empty()) {
          notices.push_back(
              {Severity::Warning,
               "dynamic-sql",
               fmt::format(
                   "the function {} runs dynamic SQL; if that reads a table which can lose rows, the result "
                   "may not hold, so protect that table",
                   quoted_text(function)),
               {.span = each->span}});
          continue;
        }
        const auto is_it = [&](const Relation& relation) {
          return !relation.is_protected && folded(relation.name) == folded(table.back());
        };
        if (std::ranges::none_of(query.relations, is_it)) continue;
        throw Fault(
            fmt::format("the function {} reads {}, so a deletion from that table could change its value "
                        "unseen; write its definition into the query, or protect the table",
                        quoted_text(function), quoted_text(table.back())),
            {.span = each->span});
      }
    }
  }
}

}  // namespace delprop
