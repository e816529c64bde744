#include "engine/lineage/listing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <numeric>
#include <unordered_map>

#include "base/phrases.h"
#include "data/text/limits.h"
#include "engine/lineage/lineage_sql.h"

namespace delprop {
namespace {

using plan::AnswerPart;
using plan::FlatJoin;
using plan::Naming;
using plan::NodeId;

/// Encodes the cells as one string, to serve as the key of a hash table.
template <typename Cells>
std::string packed(const Cells& cells) {
  std::string text;
  for (const auto& cell : cells)
    text += cell.kind == data::CellKind::Null ? "-" : fmt::format("{}:{}", cell.text.size(), cell.text);
  return text;
}

/// Finds the rows of one table that was read, by the values of their `stable_identity`.
class RowFinder {
 public:
  RowFinder(const Database& database, RelationId relation, const data::StoredTable& table) {
    const bool numbers_equal_rows = data::RowIdentity(table).is_whole_row;
    std::unordered_map<std::string, int> equals;
    std::vector<Row> tuples(database.table(relation).size);
    std::iota(tuples.begin(), tuples.end(), 0);
    for (data::Cells& identity : database.identities(relation, tuples)) {
      if (numbers_equal_rows)
        identity.push_back({data::CellKind::Number, std::to_string(++equals[packed(identity)])});
      rows_.emplace(packed(identity), rows_.size());
    }
    assert(rows_.size() == database.table(relation).size);
  }

  std::optional<Row> find(std::span<const data::CellView> identity) const {
    const auto found = rows_.find(packed(identity));
    return found == rows_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  std::unordered_map<std::string, Row> rows_;
};

/// Groups the joins by the parts of their answers. Only joins of one group can share an answer.
std::vector<std::vector<const FlatJoin*>> joins_that_share_answers(const plan::FlatQuery& flat) {
  const auto is_same_part = [](const AnswerPart& one, const AnswerPart& other) {
    return one.kind == other.kind && one.node == other.node && one.place == other.place;
  };
  std::vector<std::vector<const FlatJoin*>> groups;
  for (const FlatJoin& join : flat.joins) {
    const auto group = std::ranges::find_if(groups, [&](const std::vector<const FlatJoin*>& each) {
      return std::ranges::equal(each.front()->answer, join.answer, is_same_part);
    });
    if (group == groups.end()) {
      groups.push_back({&join});
    } else {
      group->push_back(&join);
    }
  }
  return groups;
}

/// Sorts the matches, so that runs repeat: the database gives its rows in any order, and the solver breaks
/// ties by the order that it is given.
void sort_matches(MatchList& matches) {
  std::vector<Row> order(matches.size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](Row one, Row other) {
    for (const std::vector<Row>& column : matches.rows) {
      if (column[one] != column[other]) return column[one] < column[other];
    }
    return matches.answers && (*matches.answers)[one] < (*matches.answers)[other];
  });
  const auto permute = [&]<typename Value>(std::vector<Value>& column) {
    std::vector<Value> sorted;
    sorted.reserve(column.size());
    for (const Row row : order) sorted.push_back(std::move(column[row]));
    column = std::move(sorted);
  };
  std::ranges::for_each(matches.rows, permute);
  if (matches.answers) {
    permute(*matches.answers);  // The weights are then by answer, and stay as they are.
  } else if (!matches.weights.empty()) {
    permute(matches.weights);
  }
}

/// Lists the matches of one query, which may be a side query.
class Lister {
 public:
  Lister(const Query& query, const StoredTables& tables, const std::map<RelationId, RowFinder>& finders,
         data::Connection& connection, const Control& control)
      : query_(query),
        flat_(*query.sql),
        tables_(tables),
        finders_(finders),
        connection_(connection),
        control_(control) {}

  std::vector<MatchList> list() {
    std::vector<MatchList> lists;
    if (std::ranges::all_of(flat_.joins, &FlatJoin::is_bag)) {
      for (const FlatJoin& join : flat_.joins) lists.push_back(list_bag(join));
    } else {
      for (const auto& joins : joins_that_share_answers(flat_))
        std::ranges::move(list_answers(joins), std::back_inserter(lists));
    }
    std::ranges::for_each(lists, sort_matches);
    return lists;
  }

 private:
  /// A deletable scan, and where its identity is in each row of a result.
  struct IdentityColumns {
    NodeId scan = 0;
    RelationId relation = 0;
    std::vector<std::string> sql;
    std::size_t first = 0;
  };

  std::vector<IdentityColumns> deletable_scans(const std::vector<const FlatJoin*>& joins) const {
    std::vector<IdentityColumns> all;
    for (const FlatJoin* join : joins) {
      for (const NodeId scan : join->scans) {
        const RelationId relation = tables_.relation_of(flat_, scan);
        if (!finders_.contains(relation) || std::ranges::count(all, scan, &IdentityColumns::scan) > 0)
          continue;
        all.push_back({scan, relation, tables_.stable_identity(relation), width_of(all)});
      }
    }
    return all;
  }

  static std::size_t width_of(const std::vector<IdentityColumns>& scans) {
    return scans.empty() ? 0 : scans.back().first + scans.back().sql.size();
  }

  /// The identities as `r1`, `r2` and so on. Those of scans that are not in this join are NULL.
  std::vector<std::string> identity_items(const std::vector<IdentityColumns>& scans, const FlatJoin& join,
                                          plan::JoinSql& sql) const {
    std::vector<std::string> items;
    for (const IdentityColumns& each : scans) {
      for (const std::string& part : each.sql) {
        // A bare NULL has no type, and PostgreSQL would take two of them in a union for text.
        const std::string value = std::ranges::count(join.scans, each.scan) > 0
                                      ? sql.compute(each.scan, part)
                                      : fmt::format("(SELECT {} FROM {} WHERE 1 = 0)", part,
                                                    quote_name(tables_[each.relation].name));
        items.push_back(fmt::format("{} AS r{}", value, items.size() + 1));
      }
    }
    return items;
  }

  static MatchList empty_list(const std::vector<IdentityColumns>& scans, const FlatJoin& join) {
    MatchList matches;
    for (const IdentityColumns& each : scans) {
      if (std::ranges::count(join.scans, each.scan) > 0) matches.relations.push_back(each.relation);
    }
    matches.rows.resize(matches.relations.size());
    return matches;
  }

  void add_match(std::span<const data::CellView> row, const std::vector<IdentityColumns>& scans,
                 const FlatJoin& join, MatchList& matches) const {
    if (++matches.size > data::kMaxRows)
      throw Fault(
          fmt::format("{} has more than 2 billion matches, which is the limit where the database must "
                      "join; CAST the values that it compares to one type of text, number or date",
                      query_.name),
          {.span = query_.span});
    auto column = matches.rows.begin();
    for (const IdentityColumns& each : scans) {
      if (std::ranges::count(join.scans, each.scan) == 0) continue;
      const std::optional<Row> found =
          finders_.at(each.relation).find(row.subspan(each.first, each.sql.size()));
      if (!found)
        throw Fault(fmt::format("the table {} changed while it was being read; solve again",
                                query_.relations[each.relation].name));
      (column++)->push_back(*found);
    }
  }

  /// Reads a weight from three cells: a sum of terms, the lowest of them, and whether they are floating-point
  /// numbers. Throws Fault if a term is negative or no number.
  Decimal weight_in(std::span<const data::CellView> cells, const FlatJoin& join) const {
    if (cells[0].kind == data::CellKind::Null) return {};
    const std::optional<Decimal> amount = read_amount(cells[0], cells[2].text == "1");
    const std::optional<Decimal> lowest = Decimal::parse(cells[1].text);
    if (amount && lowest && lowest->units >= 0) return *amount;
    throw Fault(
        amount && lowest
            ? fmt::format("a row adds the negative term {} to the sum, so deleting it would raise the "
                          "total; leave such rows out with a comparison, or correct them",
                          lowest->text())
            : fmt::format("the sum has the term {}, which is not a number; correct it, or CAST it",
                          quote_value(cells[amount ? 1 : 0].text)),
        {.span = join.weight->span});
  }

  /// The join's weight as an item of a select list. SQLite's SUM reads text as a number, but its MIN does
  /// not, so 0 is added to make them agree.
  std::string weight_item(const FlatJoin& join) const {
    if (!join.weight) return "1 AS weight";
    return fmt::format("({}){} AS weight", unparse(*join.weight, Naming::Qualified),
                       connection_.dialect().is_dynamically_typed ? " + 0" : "");
  }

  /// Lists a join in which each match is an answer. The database adds up the matches that differ only in
  /// protected rows.
  MatchList list_bag(const FlatJoin& join) const {
    assert(join.is_bag);
    const std::vector<IdentityColumns> scans = deletable_scans({&join});
    const std::size_t width = width_of(scans);
    plan::JoinSql sql(flat_, join, connection_.dialect());
    std::vector<std::string> items = identity_items(scans, join, sql);
    items.push_back(weight_item(join));
    const bool adds_up = scans.size() < join.scans.size();
    const std::string total = adds_up ? "sum(weight)" : "weight";
    std::vector<std::string> list = numbered("r{}", width);
    const std::string grouping = adds_up && width > 0 ? " GROUP BY " + comma_list(list) : "";
    list.insert(list.end(),
                {total, adds_up ? "min(weight)" : "weight", is_float_sql(total, connection_.dialect())});

    MatchList matches = empty_list(scans, join);
    const auto on_row = [&](std::span<const data::CellView> row) {
      if (adds_up || join.weight) {
        Decimal weight = weight_in(row.subspan(width), join);
        if (weight.units == 0) return true;
        matches.weights.push_back(std::move(weight));
      }
      add_match(row, scans, join, matches);
      return true;
    };
    connection_.select(fmt::format("SELECT {} FROM ({}) matches{}", comma_list(list),
                                   sql.select(comma_list(items)), grouping),
                       on_row, control_);
    // Some of the solver's methods are quicker without weights.
    if (std::ranges::all_of(matches.weights, [](const Decimal& weight) { return weight == Decimal{1}; }))
      matches.weights.clear();
    return matches;
  }

  /// The values that tell the join's answers apart, as `k1`, `k2` and so on.
  std::vector<std::string> answer_items(const FlatJoin& join, plan::JoinSql& sql) const {
    std::vector<std::string> values;
    for (const AnswerPart& part : join.answer) {
      if (part.kind == AnswerPart::Kind::Value)
        values.push_back(fmt::format(fmt::runtime(connection_.dialect().unconverted),
                                     unparse(part.value, Naming::Qualified)));
      if (part.kind != AnswerPart::Kind::Row) continue;
      for (const std::string& each : tables_.stable_identity(tables_.relation_of(flat_, part.node)))
        values.push_back(sql.compute(part.node, each));
    }
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += fmt::format(" AS k{}", i + 1);
    return values;
  }

  /// Lists joins that can share answers, with one list for each join. The database numbers the answers, so
  /// its own equality decides which matches share one.
  std::vector<MatchList> list_answers(const std::vector<const FlatJoin*>& joins) {
    assert(!joins.empty());
    const std::vector<IdentityColumns> scans = deletable_scans(joins);
    const std::size_t width = width_of(scans);
    std::vector<MatchList> lists;
    std::vector<std::string> selects;
    std::size_t keys = 0;
    for (const FlatJoin* join : joins) {
      plan::JoinSql sql(flat_, *join, connection_.dialect());
      std::vector<std::string> items = answer_items(*join, sql);
      keys = items.size();
      std::ranges::move(identity_items(scans, *join, sql), std::back_inserter(items));
      items.insert(items.end(), {weight_item(*join), fmt::format("{} AS side", selects.size())});
      selects.push_back(sql.select(comma_list(items)));
      lists.emplace_back(empty_list(scans, *join)).answers.emplace();
    }
    std::vector<std::string> list = numbered("r{}", width);
    list.insert(
        list.end(),
        {"side",
         keys == 0 ? "1" : fmt::format("dense_rank() OVER (ORDER BY {})", comma_list(numbered("k{}", keys))),
         "weight", "weight AS lowest", is_float_sql("weight", connection_.dialect())});

    const Row first_answer = answer_count_;
    const auto on_row = [&](std::span<const data::CellView> row) {
      const std::size_t side = std::stoul(std::string(row[width].text));
      const Row answer = first_answer + std::stoul(std::string(row[width + 1].text)) - 1;
      MatchList& matches = lists[side];
      add_match(row, scans, *joins[side], matches);
      matches.answers->push_back(answer);
      answer_count_ = std::max(answer_count_, answer + 1);
      if (!joins[side]->weight) return true;
      matches.weights.resize(answer_count_);
      matches.weights[answer] = weight_in(row.subspan(width + 2), *joins[side]);
      return true;
    };
    connection_.select(
        fmt::format("SELECT DISTINCT {} FROM ({}) matches", comma_list(list), joined(selects, " UNION ALL ")),
        on_row, control_);
    return lists;
  }

  const Query& query_;
  const plan::FlatQuery& flat_;
  const StoredTables& tables_;
  const std::map<RelationId, RowFinder>& finders_;  ///< One for each deletable relation.
  data::Connection& connection_;
  const Control& control_;
  Row answer_count_ = 0;
};

}  // namespace

Lineage list_lineage(const Query& query, LoadOptions options, const Control& control) {
  assert(query.sql && options.connection);
  data::Connection& connection = *options.connection;
  const data::Snapshot snapshot(options.connection, control);
  const StoredTables tables(query, connection, control);
  skip_protected_tables(query, options);
  LineageBuilder builder(query, options, control);
  std::map<RelationId, RowFinder> finders;
  for (RelationId id = 0; id < query.relations.size(); ++id) {
    if (!query.relations[id].is_protected) finders.try_emplace(id, builder.database(), id, tables[id]);
  }
  control.report({.stage = "joining in " + connection.name()});
  for (const MatchList& matches : Lister(query, tables, finders, connection, control).list())
    builder.add(matches);
  for (std::size_t side = 0; side < query.sides.size(); ++side) {
    for (const MatchList& matches :
         Lister(query.sides[side].query, tables, finders, connection, control).list())
      builder.add(matches, side);
  }
  connection.require_unchanged(control);
  return builder.finish();
}

}  // namespace delprop
