#include "data/export/guard.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <map>
#include <set>

#include "base/phrases.h"
#include "data/load/model_checks.h"

namespace delprop::data {
namespace {

/// A set of a table's rows by their identities, or of a text file's rows by their lines.
using RowSet = std::set<Cells>;

RowSet row_set(const Link& link, const RowNumbers& rows) {
  RowSet set;
  if (const TableSource* table = link.source->table()) {
    for (Cells& identity : table->identities(rows)) set.insert(std::move(identity));
  } else {
    for (const std::uint64_t row : rows) set.insert({{CellKind::Number, std::to_string(row)}});
  }
  return set;
}

/// Counts the `rows` that the input protects. They must be rows of the input's source.
std::size_t count_protected(const Database& database, const DeletedRows& input, const RowSet& rows) {
  if (input.link->is_protected) return rows.size();
  const Table& table = database.table(input.link->relation);
  std::vector<Row> tuples;
  for (Row tuple = 0; tuple < table.size; ++tuple) {
    if (table.cost(tuple) == kProtected) tuples.push_back(tuple);
  }
  RowNumbers numbers;
  for (const SourceRow& row : database.rows_of(input.link->relation, tuples).rows) {
    if (row.input == input.input) numbers.push_back(row.row);
  }
  return std::ranges::count_if(row_set(*input.link, numbers),
                               [&](const Cells& row) { return rows.contains(row); });
}

/// Checks the other inputs that read the source of `deleted`. Throws Fault if one would lose a protected row,
/// and otherwise warns.
void guard_shared(const Database& database, const DeletedRows& deleted, const std::vector<DeletedRows>& all,
                  std::vector<Notice>& notices) {
  const Link& link = *deleted.link;
  const auto is_same_warning = [&](const Notice& notice) {
    return notice.code == "shared-source" && notice.place.path == link.name;
  };
  for (const DeletedRows& other : all) {
    const std::string cause = overlap(link, *other.link);
    if (cause.empty()) continue;
    // Which rows a view shows is not known, so only a table that is wholly protected is sure to be hit.
    const bool is_sure = link.shares_source_with(*other.link) ||
                         (other.link->is_protected && other.link->source->schema().view.empty());
    const std::size_t count = is_sure ? count_protected(database, other, row_set(link, deleted.lines)) : 0;
    if (count > 0) {
      throw Fault(
          fmt::format("refusing to export: {}, so the deletions would take {} of {}; use one relation for "
                      "both, or protect those rows in {} too",
                      cause, counted(count, "protected row"), other.link->relation_name, link.relation_name),
          {.path = link.name});
    }
    if (std::ranges::any_of(notices, is_same_warning) ||
        std::ranges::any_of(database.notices(), is_same_warning))
      continue;
    notices.push_back({Severity::Warning,
                       "shared-source",
                       cause + ", so deleting rows from it may remove more answers than reported",
                       {.path = link.name}});
  }
}

std::string quoted_list(const std::vector<std::string>& names) {
  std::vector<std::string> quoted;
  quoted.reserve(names.size());
  for (const std::string& name : names) quoted.push_back(quote_name(name));
  return comma_list(quoted);
}

std::string describe(const ForeignKey& key) {
  return fmt::format("the foreign key {}({}) to {}({})", quote_name(key.child), quoted_list(key.columns),
                     quote_name(key.parent), quoted_list(key.parent_columns));
}

/// Follows the deletions in one database along its foreign keys, breadth first, to find the rows that
/// cascades delete and those that are left dangling.
class Cascades {
 public:
  Cascades(const Database& database, const std::vector<DeletedRows>& inputs, const Link& link,
           const Control& control)
      : database_(database),
        inputs_(inputs),
        link_(link),
        connection_(*link.source->table()->connection()),
        control_(control),
        snapshot_(link.source->table()->connection(), control) {}

  /// Whether the link reads a table of this database.
  bool is_here(const Link& link) const {
    return link.is_table() &&
           (link.source->table()->connection().get() == &connection_ || link.stamp.is_same_file(link_.stamp));
  }

  /// Follows all cascades, adds the warnings, and returns the foreign keys by which some row refers to a
  /// deleted one.
  std::vector<ForeignKey> follow(std::vector<Notice>& notices) {
    for (const DeletedRows& input : inputs_) {
      if (input.lines.empty() || !is_here(*input.link)) continue;
      const StoredTable& table = input.link->source->table()->schema();
      if (!references(table).empty()) mark_deleted(table, row_set(*input.link, input.lines));
    }
    for (; !waiting_.empty(); waiting_.pop_front()) {
      for (Reference& reference : references(waiting_.front().first))
        follow_reference(reference, waiting_.front().first, waiting_.front().second);
    }
    std::vector<ForeignKey> keys;
    for (const auto& [parent, all] : references_) {
      for (const Reference& reference : all) {
        if (!reference.rows.empty()) keys.push_back(reference.key);
        warn(reference, notices);
      }
    }
    for (const TableName& table : triggered_) {
      notices.push_back({Severity::Warning,
                         "delete-trigger",
                         fmt::format("deleting from {} fires a trigger, and what that changes is not counted",
                                     quote_name(table)),
                         {.path = link_.name}});
    }
    return keys;
  }

 private:
  struct Reference {
    ForeignKey key;
    RowSet rows;  ///< The child's rows that refer to a deleted row.
  };

  std::vector<Reference>& references(const StoredTable& table) {
    const auto [found, is_new] = references_.try_emplace(table.name);
    if (!is_new) return found->second;
    if (table.has_delete_trigger && table.view.empty()) triggered_.push_back(table.name);
    for (ForeignKey& key : connection_.references_to(table.name, control_))
      found->second.push_back({std::move(key)});
    return found->second;
  }

  /// Marks the rows as deleted, and queues those that were not deleted yet.
  void mark_deleted(const StoredTable& table, const RowSet& rows) {
    std::vector<Cells> fresh;
    for (const Cells& row : rows) {
      if (deleted_[table.name].insert(row).second) fresh.push_back(row);
    }
    if (!fresh.empty()) waiting_.emplace_back(table, std::move(fresh));
  }

  /// Finds the child's rows that refer to these deleted `rows` of the parent, and deletes them if the key
  /// cascades. Throws Fault if that reaches a protected row.
  void follow_reference(Reference& reference, const StoredTable& parent, const std::vector<Cells>& rows) {
    const ForeignKey& key = reference.key;
    const std::optional<StoredTable> child = connection_.describe(key.child, control_);
    if (!child) return;
    RowSet found;
    const auto on_row = [&](std::span<const CellView> row) {
      found.insert(copy_of(row));
      return true;
    };
    for (const std::string& condition : RowIdentity(parent).conditions(rows, connection_)) {
      // In a foreign key, the parent's collation decides.
      std::vector<std::string> columns;
      for (std::size_t i = 0; i < key.columns.size(); ++i) {
        const auto column = std::ranges::find(parent.columns, key.parent_columns[i], &ColumnSchema::name);
        const bool is_collated = connection_.dialect().is_dynamically_typed &&
                                 column != parent.columns.end() && !column->collation.empty();
        columns.push_back(quote_name(key.columns[i]) +
                          (is_collated ? " COLLATE " + quote_name(column->collation) : ""));
      }
      connection_.select(
          fmt::format("SELECT {} FROM {} WHERE ({}) IN (SELECT {} FROM {} WHERE {})",
                      comma_list(RowIdentity(*child).sql), quote_name(key.child), comma_list(columns),
                      quoted_list(key.parent_columns), quote_name(key.parent), condition),
          on_row, control_);
    }
    reference.rows.insert(found.begin(), found.end());
    if (key.on_delete != ForeignKey::OnDelete::Cascade || found.empty()) return;
    for (const DeletedRows& input : inputs_) {
      if (!is_here(*input.link) || input.link->source->schema().name != key.child ||
          is_counted(key, *input.link))
        continue;
      if (const std::size_t count = count_protected(database_, input, found)) {
        throw Fault(
            fmt::format(
                "refusing to export: the deletions would take {} of {}, through {} with ON DELETE CASCADE; "
                "protect the rows that they refer to as well, or lift the protection",
                counted(count, "protected row"), input.link->relation_name, describe(key)),
            {.path = link_.name});
      }
    }
    mark_deleted(*child, found);
  }

  /// Whether the result already counts what this key's cascade takes from the child, and the question allows
  /// it.
  bool is_counted(const ForeignKey& key, const Link& child) const {
    return key.on_delete == ForeignKey::OnDelete::Cascade && connection_.dialect().enforces_cascades &&
           !child.table.empty() && key.child != key.parent &&
           (child.yields_to_cascades || !has_protected_rows(child));
  }

  bool has_protected_rows(const Link& link) const {
    return link.is_protected || std::ranges::count(database_.table(link.relation).costs, kProtected) > 0;
  }

  void warn(const Reference& reference, std::vector<Notice>& notices) {
    using enum ForeignKey::OnDelete;
    const ForeignKey& key = reference.key;
    RowSet accounted = key.on_delete == Cascade ? RowSet() : deleted_[key.child];
    for (const DeletedRows& input : inputs_) {
      if (!is_here(*input.link) || input.link->source->schema().name != key.child) continue;
      if (is_counted(key, *input.link)) return;
      accounted.merge(row_set(*input.link, input.lines));
    }
    const std::size_t count =
        std::ranges::count_if(reference.rows, [&](const Cells& row) { return !accounted.contains(row); });
    if (count == 0) return;
    const char* effect = key.on_delete == Cascade
                             ? "ON DELETE CASCADE deletes those too, which is not counted"
                         : key.on_delete == Nothing ? "the script fails unless those go first"
                                                    : "its ON DELETE SET changes those, which is not counted";
    notices.push_back({Severity::Warning,
                       key.on_delete == Cascade ? "cascade" : "dangling-rows",
                       fmt::format("the deletions leave {} of {} dangling, by {}; where it is enforced, {}",
                                   counted(count, "row"), quote_name(key.child), describe(key), effect),
                       {.path = link_.name}});
  }

  const Database& database_;
  const std::vector<DeletedRows>& inputs_;
  const Link& link_;
  Connection& connection_;
  const Control& control_;
  Snapshot snapshot_;
  std::map<TableName, std::vector<Reference>> references_;
  std::map<TableName, RowSet> deleted_;
  std::deque<std::pair<StoredTable, std::vector<Cells>>> waiting_;
  std::vector<TableName> triggered_;
};

/// Sorts topologically, so that each table comes after those that refer to it. A cycle is cut where it is
/// met.
void sort_children_first(std::vector<DeletedRows>& deleted, const std::vector<ForeignKey>& keys) {
  std::map<TableName, std::size_t> depths;
  const auto depth_of = [&](const auto& self, const TableName& table) -> std::size_t {
    if (!depths.try_emplace(table).second) return depths[table];
    std::size_t depth = 0;
    for (const ForeignKey& key : keys) {
      if (key.parent == table && key.child != table) depth = std::max(depth, self(self, key.child) + 1);
    }
    return depths[table] = depth;
  };
  std::ranges::stable_sort(deleted, {}, [&](const DeletedRows& rows) {
    return depth_of(depth_of, rows.link->source->schema().name);
  });
}

/// Warns of each foreign key whose parent rows the sorted script cannot delete after their children.
void warn_of_order(const std::vector<DeletedRows>& deleted, const std::vector<ForeignKey>& keys,
                   std::vector<Notice>& notices) {
  const auto find = [&](const TableName& table) {
    return std::ranges::find_if(deleted, [&](const DeletedRows& rows) {
      return !rows.lines.empty() && rows.link->source->schema().name == table;
    });
  };
  for (const ForeignKey& key : keys) {
    const auto parent = find(key.parent);
    const auto child = find(key.child);
    if (key.on_delete != ForeignKey::OnDelete::Nothing || child == deleted.end() || parent > child ||
        !parent->link->is_table())
      continue;
    if (parent == child && !parent->link->source->table()->connection()->dialect().checks_references_eagerly)
      continue;
    notices.push_back(
        {Severity::Warning,
         "delete-order",
         fmt::format("by {}, the script may delete a row no later than one that refers to it; where that is "
                     "enforced, set those references to NULL first",
                     describe(key)),
         {.path = parent->link->name}});
  }
}

}  // namespace

void guard_export(const Database& database, std::vector<DeletedRows>& deleted, std::vector<Notice>& notices,
                  const Control& control) {
  std::vector<ForeignKey> keys;
  std::deque<Cascades> followed;
  for (const DeletedRows& rows : deleted) {
    if (rows.lines.empty()) continue;
    guard_shared(database, rows, deleted, notices);
    const auto covers = [&](const Cascades& cascades) { return cascades.is_here(*rows.link); };
    if (!rows.link->is_table() || std::ranges::any_of(followed, covers)) continue;
    for (ForeignKey& key : followed.emplace_back(database, deleted, *rows.link, control).follow(notices))
      keys.push_back(std::move(key));
  }
  for (DeletedRows& parent : deleted) {
    parent.is_referred_to = std::ranges::any_of(keys, [&](const ForeignKey& key) {
      return key.parent == parent.link->source->schema().name &&
             std::ranges::any_of(deleted, [&](const DeletedRows& child) {
               return &child != &parent && !child.lines.empty() &&
                      child.link->source->schema().name == key.child;
             });
    });
  }
  sort_children_first(deleted, keys);
  warn_of_order(deleted, keys, notices);
}

}  // namespace delprop::data
