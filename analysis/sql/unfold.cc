#include "analysis/sql/unfold.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "analysis/model/limits.h"
#include "analysis/sql/binder.h"
#include "analysis/sql/comparing.h"
#include "analysis/sql/measure.h"
#include "analysis/sql/refusal.h"
#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop::sql {
namespace {

constexpr std::size_t kMaxBlocks = 1'000;
constexpr std::size_t kMaxSelectDepth = 100;

/// Where a piece of syntax stands.
struct Context {
  const Statement* statement = nullptr;
  const Scope* outer = nullptr;
  const Node* common = nullptr;  ///< The last WITH query that it can see; `before` has the others.
  const Context* before = nullptr;
  bool is_within_common = false;  ///< Then naming `common` is recursion.
  std::size_t file_views = 0;     ///< How many it can see.
  TableName qualifiers;           ///< For the unqualified names of a view in Trino.
  std::size_t depth = 0;
};

/// A FROM clause so far, with one side of each union in it.
struct Frame {
  Block block;
  Scope scope;
  std::vector<const Node*> conditions;  ///< In SQLite an ON sees all the tables, so it waits for the WHERE.
};

template <typename Item>
void append(std::vector<Item>& all, std::vector<Item> more) {
  std::ranges::move(more, std::back_inserter(all));
}

void absorb(Block& block, Block other) {
  append(block.uses, std::move(other.uses));
  append(block.conditions, std::move(other.conditions));
  append(block.absent, std::move(other.absent));
}

void require(Block& block, Value condition) {
  append(block.conditions, conjuncts(std::move(condition)));
}

bool has_subquery(const Node& node) {
  return node.type == "SubLink" || std::ranges::any_of(node.children, has_subquery);
}

TableName table_name_of(const Node& range, const Context& context) {
  TableName name;
  for (const Token& part : context.statement->name_parts(range)) name.push_back(part.name());
  if (name.size() == 1) name.insert(name.begin(), context.qualifiers.begin(), context.qualifiers.end());
  return name;
}

void find_nodes(const Node& node, std::string_view type, std::vector<const Node*>& found) {
  if (node.type == type) found.push_back(&node);
  for (const Node& child : node.children) find_nodes(child, type, found);
}

class Unfolder {
 public:
  Unfolder(const Schema& schema, const std::vector<const Statement*>& views)
      : schema_(schema), dialect_(schema.dialect), views_(views) {}

  Unfolded run(const Statement& statement) {
    const Node& root = statement.root();
    result_.blocks = select(root, {.statement = &statement, .file_views = views_.size()}, true);
    if (const Node& limit = root["limitCount"] ? root["limitCount"] : root["limitOffset"]) {
      result_.warnings.push_back(
          {Severity::Warning, "limit-ignored",
           "LIMIT and OFFSET are ignored: all the rows count. Select the rows that you mean by a condition.",
           statement.span(limit)});
    }
    return std::move(result_);
  }

 private:
  void check_size(std::size_t blocks, const Node& node, const Context& context) {
    if (blocks > kMaxBlocks || ++steps_ > kMaxUnfoldedQuery || context.depth > kMaxSelectDepth)
      throw Obstacle{"a query that unfolds to this size", "Use fewer unions, or fewer levels of views.",
                     context.statement->span(node)};
  }

  std::vector<Block> select(const Node& node, Context context, bool is_outermost = false) {
    ++context.depth;
    check_size(0, node, context);
    check_clauses(node, *context.statement, is_outermost);
    for (const Node* common : node["withClause"].all("ctes")) {
      context.before = &contexts_.emplace_back(context);
      context.common = common;
      context.is_within_common = false;
    }
    if (node["op"].value == "SETOP_UNION") return union_of(node, context);
    const Node* aggregate = measuring_aggregate(node, *context.statement, schema_, is_outermost);
    std::vector<Block> blocks;
    std::vector<std::vector<Value>> keys;
    for (Frame& frame : from(node, context)) {
      frame.scope.outer = context.outer;
      const Binder binder(*context.statement, schema_, frame.scope, node.all("targetList"));
      frame.block.fields = select_list(node, context, frame.scope);
      std::vector<Value> key = group_key(node, context, frame.block.fields, binder);
      if (node["whereClause"]) frame.conditions.push_back(&node["whereClause"]);
      if (aggregate != nullptr) {
        measure(*aggregate, binder, frame.block, key);
        if ((*aggregate)["agg_filter"]) frame.conditions.push_back(&(*aggregate)["agg_filter"]);
      }
      std::vector<Block> kept{std::move(frame.block)};
      for (const Node* condition : frame.conditions)
        kept = constrain(std::move(kept), *condition, context, frame.scope, binder);
      keys.insert(keys.end(), kept.size(), key);
      append(blocks, std::move(kept));
      check_size(blocks.size(), node, context);
    }
    if (aggregate != nullptr     ? (*aggregate)["agg_distinct"]
        : node["distinctClause"] ? node["distinctClause"]
                                 : node["groupClause"])
      distinguish_by(blocks, keys);
    return blocks;
  }

  std::vector<Field> select_list(const Node& node, const Context& context, const Scope& scope) const {
    const Statement& statement = *context.statement;
    const Binder binder(statement, schema_, scope,
                        dialect_ == Dialect::DuckDb ? node.all("targetList") : std::vector<const Node*>());
    std::vector<Field> fields;
    for (const Node* target : node.all("targetList")) {
      const Node& value = (*target)["val"];
      if (value.type == "ColumnRef" && statement.name_parts(value).back().is("*")) {
        append(fields, star_fields(value, statement, scope, dialect_));
        continue;
      }
      const Node* named = &value;
      while (named->type == "TypeCast" || named->type == "CollateClause") named = &(*named)["arg"];
      std::string name = (*target)["name"].value;
      if (name.empty())
        name =
            named->type == "ColumnRef" ? statement.name_parts(*named).back().name() : named->last("funcname");
      fields.push_back({std::move(name), binder.bind(value)});
    }
    return fields;
  }

  /// The values that make one row of the result.
  static std::vector<Value> group_key(const Node& node, const Context& context,
                                      const std::vector<Field>& fields, const Binder& binder) {
    std::vector<Value> key;
    for (const Node* group : node.all("groupClause")) {
      if (!(*group)["ival"]) {
        key.push_back(binder.bind(*group));
        continue;
      }
      const std::size_t place =
          std::stoul("0" + (*group)["ival"]["ival"].value.substr(
                               (*group)["ival"]["ival"].value.starts_with('-') ? 1 : 0));
      if (place == 0 || place > fields.size())
        throw Mistake{{.code = "unknown-column",
                       .message = fmt::format("The select list has {}.", counted(fields.size(), "column")),
                       .span = context.statement->span(*group)}};
      key.push_back(fields[place - 1].value);
    }
    if (!node["distinctClause"]) return key;
    key.clear();
    for (const Field& field : fields) key.push_back(field.value);
    return key;
  }

  void measure(const Node& aggregate, const Binder& binder, Block& block, std::vector<Value>& key) {
    if (!aggregate["args"]) return;
    if (folded(aggregate.last("funcname")) != "count") {
      result_.is_sum = true;
      block.fields = {{"sum", binder.bind(aggregate["args"])}};
      return;
    }
    // Without GROUP BY, `key` can only be the select list under a needless DISTINCT.
    std::erase_if(key, [&](const Value& each) {
      return each.kind == Value::Kind::Opaque && each.shown.starts_with("the aggregate");
    });
    if (aggregate["args"].type == "RowExpr" && dialect_ != Dialect::Sqlite) {
      for (const Node* part : aggregate["args"].all("args")) key.push_back(binder.bind(*part));
      return;
    }
    key.push_back(binder.bind(aggregate["args"]));
    const Value& counted = key.back();
    if (!counted.literal || !counted.uses.empty()) {
      if (counted.column == nullptr || counted.column->nullable) require(block, negation(null_test(counted)));
    }
  }

  void distinguish_by(std::vector<Block>& blocks, std::vector<std::vector<Value>>& keys) const {
    for (Block& block : blocks) {
      block.identity.clear();
      block.is_bag = false;
    }
    for (std::size_t column = 0; column < keys.front().size(); ++column) {
      std::vector<Value> values;
      values.reserve(keys.size());
      for (std::vector<Value>& key : keys) values.push_back(std::move(key[column]));
      const auto is_constant = [&](const Value& each) {
        return each.uses.empty() && is_same(each, values.front());
      };
      if (std::ranges::all_of(values, is_constant)) continue;
      make_distinguishable(values, dialect_);
      for (std::size_t i = 0; i < blocks.size(); ++i) blocks[i].identity.push_back(std::move(values[i]));
    }
  }

  std::vector<Block> union_of(const Node& node, const Context& context) {
    std::vector<Block> blocks;
    for (const char* side : {"larg", "rarg"}) {
      const Value tag =
          constant_value(blocks.empty() ? "0" : "1", SqlType::Integer, context.statement->span(node[side]));
      for (Block& block : select(node[side], context)) {
        block.identity.insert(block.identity.begin(), tag);
        blocks.push_back(std::move(block));
      }
    }
    check_size(blocks.size(), node, context);
    const std::vector<Field> first = blocks.front().fields;
    std::vector<std::vector<Value>> keys;
    for (Block& block : blocks) {
      if (block.fields.size() != first.size()) {
        throw Mistake{{.code = "arity",
                       .message = fmt::format("This side of the UNION has {}, and the first has {}.",
                                              counted(block.fields.size(), "column"), first.size()),
                       .span = context.statement->span(node["rarg"])}};
      }
      keys.emplace_back();
      for (std::size_t i = 0; i < first.size(); ++i) {
        block.fields[i].name = first[i].name;
        keys.back().push_back(block.fields[i].value);
      }
    }
    if (!node["all"]) distinguish_by(blocks, keys);
    return blocks;
  }

  std::vector<Block> constrain(std::vector<Block> blocks, const Node& condition, const Context& context,
                               const Scope& scope, const Binder& binder, bool negated = false) {
    const std::string& operation = condition["boolop"].value;
    if (operation == "NOT_EXPR" && has_subquery(condition))
      return constrain(std::move(blocks), condition["args"], context, scope, binder, !negated);
    if (operation == (negated ? "OR_EXPR" : "AND_EXPR")) {
      for (const Node* part : condition.all("args"))
        blocks = constrain(std::move(blocks), *part, context, scope, binder, negated);
      return blocks;
    }
    std::vector<Block> result;
    if (!operation.empty() && has_subquery(condition)) {
      // A row that meets several sides is still one row, since its identity is the same in each.
      for (Block& block : blocks) block.is_bag = false;
      for (const Node* side : condition.all("args"))
        append(result, constrain(blocks, *side, context, scope, binder, negated));
    } else if (is_listed(condition["subLinkType"].value, " EXISTS_SUBLINK ANY_SUBLINK ALL_SUBLINK ")) {
      for (Block& block : blocks)
        append(result, with_subquery(std::move(block), condition, context, scope, binder, negated));
    } else {
      const Value value = negated ? negation(binder.bind(condition)) : binder.bind(condition);
      for (Block& block : blocks) require(block, value);
      return blocks;
    }
    check_size(result.size(), condition, context);
    return result;
  }

  /// The comparisons of `left IN (SELECT ...)`, `= ANY` and the like with one row of the subquery, as their
  /// sides.
  static std::vector<std::pair<Value, Value>> tested_pairs(const Node& link, const Block& inner,
                                                           const Context& context, const Binder& binder) {
    const Node& left = link["testexpr"];
    const std::vector<const Node*> tested = left.type == "RowExpr" ? left.all("args") : link.all("testexpr");
    if (left && tested.size() != inner.fields.size()) {
      throw Mistake{{.code = "arity",
                     .message = fmt::format("The subquery has {}, but is compared with {}.",
                                            counted(inner.fields.size(), "column"), tested.size()),
                     .span = context.statement->span(link)}};
    }
    std::vector<std::pair<Value, Value>> pairs;
    pairs.reserve(tested.size());
    for (std::size_t i = 0; i < tested.size(); ++i)
      pairs.emplace_back(binder.bind(*tested[i]), inner.fields[i].value);
    return pairs;
  }

  std::vector<Block> with_subquery(Block block, const Node& link, Context context, const Scope& scope,
                                   const Binder& binder, bool negated) {
    const Span span = context.statement->span(link);
    const bool is_all = link["subLinkType"].value == "ALL_SUBLINK";
    const std::string sign = link["operName"] ? link.last("operName") : "=";
    const bool is_in = sign == (is_all ? "<>" : "=");
    const bool is_absent = negated != is_all;
    if (!is_in && (is_all || negated || link["testexpr"].type == "RowExpr" || !comparator_named(sign)))
      throw Obstacle{"this comparison with ANY or ALL", "Write EXISTS or NOT EXISTS.", span};
    context.outer = &scope;
    std::vector<Block> result;
    for (Block& inner : select(link["subselect"], context)) {
      const std::vector<std::pair<Value, Value>> pairs = tested_pairs(link, inner, context, binder);
      if (is_absent && pairs.size() > 1)
        throw Obstacle{"NOT IN over several columns", "Write NOT EXISTS.", span};
      if (is_absent && !pairs.empty()) {
        // NOT IN also fails if either side is NULL.
        for (const Value& side : {pairs.front().first, pairs.front().second}) {
          if (side.column == nullptr || side.column->nullable)
            require(block.absent.emplace_back(inner), null_test(side));
        }
      }
      for (const auto& [left, right] : pairs)
        require(inner,
                binder.compare(left, is_in ? Comparator::Equal : *comparator_named(sign), right, span));
      if (is_absent) {
        block.absent.push_back(std::move(inner));
      } else {
        absorb(result.emplace_back(block), std::move(inner));
        result.back().is_bag = false;
      }
    }
    if (is_absent) result.push_back(std::move(block));
    return result;
  }

  std::vector<Frame> from(const Node& node, const Context& context) {
    std::vector<Frame> frames(1);
    for (const Node* item : node.all("fromClause")) {
      std::vector<Frame> longer;
      for (Frame& frame : frames) append(longer, extend(std::move(frame), *item, context));
      frames = std::move(longer);
      check_size(frames.size(), *item, context);
    }
    return frames;
  }

  /// Adds an item of a FROM to those before it.
  std::vector<Frame> extend(Frame frame, const Node& item, const Context& context) {
    frame.scope.outer = context.outer;
    if (item.type != "JoinExpr") {
      std::vector<Frame> frames;
      for (Block& block : rows_of(item, context, frame.scope))
        add_range(frames.emplace_back(frame), std::move(block), item, context);
      return frames;
    }
    const Span span = context.statement->span(item["rarg"]);
    if (item["jointype"].value != "JOIN_INNER")
      throw Obstacle{"an outer join, in which a deletion can add answers",
                     "Write JOIN, if the rows without a partner do not matter.", span};
    if (item["alias"]) throw Obstacle{"an alias for a whole join", "Make it a subquery.", span};
    // In SQLite a comma is a join like any other; elsewhere it binds less tightly.
    const std::size_t left_start =
        dialect_ == Dialect::Sqlite && item.field != "rarg" ? 0 : frame.scope.fields.size();
    std::vector<Frame> frames;
    for (Frame& left : extend(std::move(frame), item["larg"], context)) {
      const std::size_t right_start = left.scope.fields.size();
      for (Frame& both : extend(std::move(left), item["rarg"], context)) {
        join_by_names(both, item, context, left_start, right_start);
        if (dialect_ == Dialect::Sqlite) append(both.conditions, item.all("quals"));
        if (dialect_ == Dialect::Sqlite || !item["quals"]) {
          frames.push_back(std::move(both));
          continue;
        }
        Scope scope = both.scope;
        scope.fields.erase(scope.fields.begin(), scope.fields.begin() + left_start);
        if (dialect_ == Dialect::DuckDb) scope.outer = &both.scope;
        for (Block& block : constrain({both.block}, item["quals"], context, scope,
                                      Binder(*context.statement, schema_, scope)))
          frames.push_back({std::move(block), both.scope, both.conditions});
      }
      check_size(frames.size(), item, context);
    }
    return frames;
  }

  void join_by_names(Frame& frame, const Node& join, const Context& context, std::size_t left_start,
                     std::size_t right_start) const {
    std::vector<Field>& fields = frame.scope.fields;
    const Span span = context.statement->span(join["rarg"]);
    const auto place_of = [&](const std::string& name, std::size_t begin, std::size_t end) {
      while (begin < end && !is_same_name(fields[begin].name, name, dialect_)) ++begin;
      return begin;
    };
    std::vector<std::string> names;
    for (const Node* name : join.all("usingClause")) names.push_back(name->value);
    for (std::size_t i = left_start; i < right_start && join["isNatural"]; ++i) {
      const std::string& name = fields[i].name;
      if (place_of(name, left_start, i) == i && place_of(name, right_start, fields.size()) < fields.size())
        names.push_back(name);
    }
    const Binder binder(*context.statement, schema_, frame.scope);
    std::size_t shared_end = left_start;
    for (const std::string& name : names) {
      const std::size_t left = place_of(name, left_start, right_start);
      const std::size_t right = place_of(name, right_start, fields.size());
      if (left == right_start || right == fields.size()) {
        throw Mistake{
            {.code = "unknown-column",
             .message = fmt::format("The {} side of this join has no column {}. Join with ON instead.",
                                    left == right_start ? "left" : "right", quoted_text(name)),
             .span = span}};
      }
      fields[left].value.span = fields[right].value.span = span;
      require(frame.block, binder.compare(fields[left].value, Comparator::Equal, fields[right].value, span));
      fields.erase(fields.begin() + right);
      // The standard puts the shared columns first.
      if ((dialect_ == Dialect::Postgres || dialect_ == Dialect::Trino) && shared_end <= left)
        std::rotate(fields.begin() + shared_end++, fields.begin() + left, fields.begin() + left + 1);
    }
  }

  void rename(Block& block, const std::vector<const Node*>& names, Span span) const {
    if (names.size() > block.fields.size())
      throw Mistake{
          {.code = "arity",
           .message = fmt::format("This has only {} to name.", counted(block.fields.size(), "column")),
           .span = span}};
    for (std::size_t i = 0; i < names.size(); ++i) block.fields[i].name = names[i]->value;
  }

  void add_range(Frame& frame, Block block, const Node& item, const Context& context) const {
    const Span span = context.statement->span(item);
    // PostgreSQL's parser takes these words of DuckDB's for an alias.
    if (dialect_ == Dialect::DuckDb &&
        is_listed(item["alias"]["aliasname"].value, " semi anti asof positional "))
      throw Obstacle{"a SEMI, ANTI, ASOF or POSITIONAL join",
                     "For the first two, write EXISTS or NOT EXISTS.", span};
    rename(block, item["alias"].all("colnames"), span);
    Range range{
        .name = item["alias"] ? TableName{item["alias"]["aliasname"].value} : table_name_of(item, context),
        .fields = block.fields};
    if (block.identity.size() == 1 && block.identity.front().kind == Value::Kind::RowId &&
        block.conditions.empty())
      range.use = block.uses.front();
    for (const Range& other : frame.scope.ranges) {
      if (other.name.size() == range.name.size() &&
          is_same_name(quote_name(other.name), quote_name(range.name), dialect_))
        throw Mistake{{.code = "ambiguous-table",
                       .message = fmt::format("{} stands twice in this FROM. Give each an alias of its own.",
                                              quoted_text(range.name.back())),
                       .span = span}};
    }
    frame.scope.ranges.push_back(std::move(range));
    append(frame.scope.fields, std::move(block.fields));
    append(frame.block.identity, std::move(block.identity));
    frame.block.is_bag &= block.is_bag;
    absorb(frame.block, std::move(block));
    if (frame.block.uses.size() > kMaxRuleAtoms)
      throw Obstacle{fmt::format("a join of more than {} tables", kMaxRuleAtoms), {}, span};
  }

  std::vector<Block> rows_of(const Node& item, Context context, const Scope& before) {
    const Span span = context.statement->span(item);
    if (item.type == "RangeSubselect") {
      if (item["lateral"] || dialect_ == Dialect::DuckDb) context.outer = &before;
      return select(item["subquery"], context);
    }
    if (item.type == "RangeTableSample")
      throw Obstacle{"a sample of a table", "Select its rows by a condition.", span};
    if (item.type != "RangeVar")
      throw Obstacle{"a function in FROM", "Name a table. In a folder, `t` is t.csv, t.tsv or t.parquet.",
                     span};
    if (!item["inh"]) throw Obstacle{"ONLY", {}, span};
    const std::vector<Token> parts = context.statement->name_parts(item);
    if (parts.size() == 1) {
      if (auto blocks = defined_in_file(parts.front().name(), context, span)) return std::move(*blocks);
    }
    const auto known = schema_.tables.find(table_name_of(item, context));
    if (known == schema_.tables.end()) throw wanted_tables(item, context);
    if (!known->second) {
      std::vector<std::string> names;
      names.reserve(schema_.names.size());
      for (const std::string& name : schema_.names) names.push_back(spell_name(name, dialect_));
      std::string written;
      for (const Token& part : parts) written += (written.empty() ? "" : ".") + part.unquoted();
      refuse_name("unknown-table",
                  fmt::format("There is no table {} in {}.{}", quoted_text(written), schema_.source,
                              names.empty() ? " Name the database with --database." : ""),
                  parts.back(), span, names);
    }
    const TableSchema& table = *known->second;
    if (!table.view.empty()) return stored_view(table, context, span);
    const auto use = static_cast<UseId>(result_.uses.size());
    result_.uses.push_back(
        {&table, item["alias"] ? item["alias"]["aliasname"].value : table.name.back(), span});
    Block block{.uses = {use}, .identity = {{.kind = Value::Kind::RowId, .uses = {use}, .span = span}}};
    for (const ColumnSchema& column : table.columns) {
      block.fields.push_back({column.name,
                              {.uses = {use},
                               .sql = quote_name(column.name),
                               .shown = column.name,
                               .column = &column,
                               .typing = {column.type, column.declared_type, column.collation, true},
                               .span = span}});
    }
    return {std::move(block)};
  }

  /// A WITH query, or a view that the file creates.
  std::optional<std::vector<Block>> defined_in_file(const std::string& name, const Context& context,
                                                    Span span) {
    std::vector<Block> blocks;
    for (const Context* level = &context; level != nullptr && level->common != nullptr;
         level = level->before) {
      const Node& common = *level->common;
      if (!is_same_name(common["ctename"].value, name, dialect_)) continue;
      if (level->is_within_common)
        throw Obstacle{"a recursive query", "Write the steps that matter as a UNION of joins.", span};
      Context inner = *level;
      inner.outer = level->before->outer;
      inner.depth = context.depth;
      inner.is_within_common = true;
      if (dialect_ != Dialect::Sqlite && !is_recursive(common, *inner.statement)) inner = *level->before;
      inner.depth = context.depth;
      blocks = select(common["ctequery"], inner);
      for (Block& block : blocks) rename(block, common.all("aliascolnames"), span);
      return blocks;
    }
    for (std::size_t i = context.file_views; i-- > 0;) {
      const Node& view = views_[i]->root();
      if (!is_same_name(view["view"]["relname"].value, name, dialect_)) continue;
      blocks = select(view["query"], {.statement = views_[i], .file_views = i, .depth = context.depth});
      for (Block& block : blocks) rename(block, view.all("aliases"), span);
      return blocks;
    }
    return std::nullopt;
  }

  static bool is_recursive(const Node& common, const Statement& statement) {
    std::vector<const Node*> selects;
    find_nodes(statement.root(), "SelectStmt", selects);
    return std::ranges::any_of(selects, [&](const Node* each) {
      return (*each)["withClause"]["recursive"] &&
             std::ranges::count((*each)["withClause"].all("ctes"), &common) > 0;
    });
  }

  std::vector<Block> stored_view(const TableSchema& view, const Context& context, Span span) {
    const std::string name = quoted_text(view.name.back());
    try {
      const Statement statement(split_passages(view.view, dialect_).front().tokens, dialect_, span);
      Context inner{.statement = &statement, .depth = context.depth};
      if (dialect_ == Dialect::Trino) inner.qualifiers.assign(view.name.begin(), view.name.end() - 1);
      const Node& root = statement.root();
      std::vector<Block> blocks = select(root.type == "ViewStmt" ? root["query"] : root, inner);
      for (Block& block : blocks) {
        for (std::size_t i = 0; i < block.fields.size() && i < view.columns.size(); ++i)
          block.fields[i].name = view.columns[i].name;
      }
      return blocks;
    } catch (const Mistake& mistake) {
      throw Obstacle{fmt::format("the view {}, whose definition it cannot read", name),
                     mistake.diagnostic.message, span};
    } catch (Obstacle& obstacle) {
      if (obstacle.rewrite.find("That is in the view") == std::string::npos)
        obstacle.rewrite = fmt::format("That is in the view {}.{}{}", name,
                                       obstacle.rewrite.empty() ? "" : " ", obstacle.rewrite);
      throw;
    }
  }

  /// This one, and the statement's others that are surely tables, so that few rounds are needed.
  WantedTables wanted_tables(const Node& item, const Context& context) const {
    WantedTables wanted{{table_name_of(item, context)}};
    std::vector<const Node*> ranges;
    std::vector<const Node*> commons;
    find_nodes(context.statement->root(), "RangeVar", ranges);
    find_nodes(context.statement->root(), "CommonTableExpr", commons);
    for (const Node* range : ranges) {
      const auto is_it = [&](const Node* common) {
        return is_same_name((*common)["ctename"].value, (*range)["relname"].value, dialect_);
      };
      TableName name = table_name_of(*range, context);
      if (std::ranges::none_of(commons, is_it) && !schema_.tables.contains(name))
        wanted.names.push_back(std::move(name));
    }
    return wanted;
  }

  const Schema& schema_;
  Dialect dialect_;
  const std::vector<const Statement*>& views_;
  std::deque<Context> contexts_;
  std::size_t steps_ = 0;
  Unfolded result_;
};

}  // namespace

Unfolded unfold(const Statement& statement, const Schema& schema,
                const std::vector<const Statement*>& views) {
  return Unfolder(schema, views).run(statement);
}

}  // namespace delprop::sql
