#include "analysis/sql/planner.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <span>

#include "analysis/model/limits.h"
#include "analysis/sql/binder.h"
#include "analysis/sql/clauses.h"
#include "analysis/sql/coercion.h"
#include "analysis/sql/from_list.h"
#include "analysis/sql/functions.h"
#include "analysis/sql/invalid_sql.h"
#include "analysis/sql/transcribe.h"
#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop::sql {
namespace {

using plan::Expr;
using plan::Plan;
using plan::Unsupported;

constexpr std::size_t kMaxSelectDepth = 100;
constexpr const char* kNameATable = "Name a table. In a folder, `t` is t.csv, t.tsv or t.parquet.";

/// The names that are visible at one place in a statement.
struct Context {
  const Statement* statement = nullptr;
  ResolvedNames* resolved = nullptr;  ///< Collects the tables and views that `statement` names.
  const NameScope* outer = nullptr;
  const Node* with_query = nullptr;  ///< The last visible WITH query, or null.
  const Context* before = nullptr;   ///< The context before `with_query`, which has the earlier ones.
  /// This place is in the body of `with_query`, so naming it is recursion.
  bool is_within_with_query = false;
  std::size_t file_views = 0;  ///< How many of the file's views are visible.
  TableName qualifiers;        ///< The qualifiers to put before a table's name that has none.
  std::size_t depth = 0;
};

/// A plan with a name for each of its outputs.
struct NamedPlan {
  Plan plan;
  std::vector<std::string> names;
};

bool has_sublink(const Node& node) {
  return node.type == "SubLink" || std::ranges::any_of(node.children, has_sublink);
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

/// The qualifiers for the tables that a view names without any. They are those of the schema in which the
/// view was written, which only its base tables show. Failing that, the view's own qualifiers are taken.
TableName schema_of_view(const TableSchema& view, const Statement& definition) {
  std::vector<const Node*> ranges;
  find_nodes(definition.root(), "RangeVar", ranges);
  for (const Node* range : ranges) {
    const auto is_it = [&](const TableName& base) { return base.back() == (*range)["relname"].value; };
    if ((*range)["schemaname"] || std::ranges::count_if(view.base_tables, is_it) != 1) continue;
    const TableName& base = *std::ranges::find_if(view.base_tables, is_it);
    return {base.begin(), base.end() - 1};
  }
  return {view.name.begin(), view.name.end() - 1};
}

void find_aggregates(const Node& node, const Schema& schema, std::vector<const Node*>& found) {
  if (node.type == "FuncCall" && !node["over"] && function_kind(node, schema) == FunctionKind::Aggregate) {
    found.push_back(&node);
  } else if (node.type != "SubLink") {
    for (const Node& child : node.children) find_aggregates(child, schema, found);
  }
}

/// Gives the first outputs these names, as in `t(a, b)`. Throws InvalidSql if there are too many.
void rename(NamedPlan& named, const std::vector<const Node*>& names, Span span) {
  if (names.size() > named.names.size())
    throw InvalidSql{
        {.code = "arity",
         .message = fmt::format("This has only {} to name.", counted(named.names.size(), "column")),
         .span = span}};
  for (std::size_t i = 0; i < names.size(); ++i) named.names[i] = names[i]->value;
}

/// The name that a database gives an item of a select list.
std::string output_name(const Node& target, const Statement& statement) {
  if (target["name"]) return target["name"].value;
  const Node* named = &target["val"];
  while (named->type == "TypeCast" || named->type == "CollateClause") named = &(*named)["arg"];
  return named->type == "ColumnRef" ? statement.name_parts(*named).back().name() : named->last("funcname");
}

/// The names in DuckDB's `* EXCLUDE (...)`, in lower case. The parser was not shown them.
std::vector<std::string> excluded_columns(const Node& star, const Statement& statement) {
  std::span<const Token> rest =
      std::span(statement.tokens())
          .subspan(statement.first_token(star) + 2 * statement.name_parts(star).size() - 1);
  const auto refuse = [&] {
    return Unsupported{"REPLACE, RENAME or a qualified name after `*`", "List the columns.",
                       statement.span(star)};
  };
  if (rest.size() < 2 || !rest[0].is_any({"exclude", "replace", "rename"})) return {};
  if (!rest[0].is("exclude")) throw refuse();
  if (!rest[1].is("(")) return {folded(rest[1].name())};
  std::vector<std::string> names;
  for (rest = rest.subspan(2); !rest.empty() && !rest[0].is(")"); rest = rest.subspan(1)) {
    if (rest[0].is(".")) throw refuse();
    if (rest[0].is_name()) names.push_back(folded(rest[0].name()));
  }
  return names;
}

bool is_declared_recursive(const Node& with_query, const Statement& statement) {
  std::vector<const Node*> selects;
  find_nodes(statement.root(), "SelectStmt", selects);
  return std::ranges::any_of(selects, [&](const Node* each) {
    return (*each)["withClause"]["recursive"] &&
           std::ranges::count((*each)["withClause"].all("ctes"), &with_query) > 0;
  });
}

class Planner {
 public:
  Planner(const Schema& schema, const std::vector<const Statement*>& views)
      : schema_(schema), dialect_(schema.dialect), views_(views) {}

  NamedPlan select(const Node& node, Context context, bool is_outermost = false,
                   bool is_under_exists = false) {
    const Span span = context.statement->span(node);
    if (++context.depth > kMaxSelectDepth || next_id_ > kMaxUnfoldedQuery)
      throw plan::too_large_to_unfold(span);
    // EXISTS asks for one row, which any positive LIMIT leaves.
    const bool keeps_a_row = !node["limitOffset"] && node["limitCount"]["ival"]["ival"].value > "0";
    check_clauses(node, *context.statement, is_outermost || (is_under_exists && keeps_a_row));
    for (const Node* with_query : node["withClause"].all("ctes")) {
      context.before = &contexts_.emplace_back(context);
      context.with_query = with_query;
      context.is_within_with_query = false;
    }
    if (node["op"].value == "SETOP_UNION") return union_of(node, context);

    FromList from(dialect_, context.outer);
    std::vector<Plan> items;
    for (const Node* item : node.all("fromClause")) items.push_back(from_item(*item, context, from));
    const Binder binder(*context.statement, schema_, from.scope(), node.all("targetList"));
    plan::Aggregate aggregate;
    const plan::NodeId aggregate_id = next_id_++;
    auto [values, names] = select_list(node, context, from.scope(), aggregate_id, aggregate, is_outermost);
    aggregate.keys = group_keys(node, context, values, binder, aggregate_id);
    std::vector<const Node*> sorting_calls;
    for (const Node* key : node.all("sortClause")) find_aggregates(*key, schema_, sorting_calls);
    if (!sorting_calls.empty() && aggregate.calls.empty() && aggregate.keys.empty())
      throw Unsupported{"an aggregate that stands only in ORDER BY, and so makes one group of all the rows",
                        "Select that aggregate, or leave it out.",
                        context.statement->span(*sorting_calls.front())};
    plan::Filter filter;
    for (const Node* deferred : from.deferred_conditions)
      filter.conditions.push_back(condition(*deferred, context, from.scope(), binder));
    if (node["whereClause"])
      filter.conditions.push_back(condition(node["whereClause"], context, from.scope(), binder));

    Plan rows = above({next_id_++, plan::Join{}, std::move(items), {}, span}, std::move(filter));
    if (!aggregate.calls.empty() || !aggregate.keys.empty()) {
      rows = above(std::move(rows), std::move(aggregate));
      rows.id = aggregate_id;
    }
    rows = above(std::move(rows), plan::Project{values});
    for (std::uint32_t i = 0; i < values.size(); ++i)
      rows.outputs.push_back(plan::column_expr({rows.id, i, names[i]}, values[i].typing, values[i].span));
    return {node["distinctClause"] ? distinct(std::move(rows)) : std::move(rows), std::move(names)};
  }

 private:
  template <typename Operator>
  /// A plan with the operator on top of `input`, and with the same outputs.
  Plan above(Plan input, Operator op) {
    Plan plan{next_id_++, std::move(op), {}, input.outputs, input.span};
    plan.inputs.push_back(std::move(input));
    return plan;
  }

  Plan distinct(Plan input) {
    plan::Aggregate every_column{.keys = input.outputs};
    // Of the texts that a collation makes equal, any one is kept.
    for (Expr& output : input.outputs) output.is_arbitrary = !output.typing.collation.empty();
    return above(std::move(input), std::move(every_column));
  }

  /// Binds the select list, and returns its values and their names. Its aggregate calls are added to
  /// `aggregate`, whose node is `id`.
  std::pair<std::vector<Expr>, std::vector<std::string>> select_list(const Node& node, const Context& context,
                                                                     const NameScope& scope, plan::NodeId id,
                                                                     plan::Aggregate& aggregate,
                                                                     bool is_outermost) {
    const Statement& statement = *context.statement;
    const std::vector<const Node*> targets = node.all("targetList");
    Binder binder(statement, schema_, scope,
                  dialect_.is_always_lateral ? targets : std::vector<const Node*>());
    for (const Node* target : targets) {
      std::vector<const Node*> calls;
      find_aggregates(*target, schema_, calls);
      if (!calls.empty() && !is_outermost)
        throw Unsupported{"an aggregate in a subquery, a view or a UNION",
                          "Select the rows there, and aggregate once, outermost.", statement.span(*target)};
      for (const Node* call : calls) {
        const auto place = static_cast<std::uint32_t>(aggregate.calls.size());
        const plan::AggregateCall& bound =
            aggregate.calls.emplace_back(aggregate_call(*call, context, scope, binder));
        binder.add_aggregate(*call, plan::column_expr({id, place, bound.function}, {}, bound.span));
      }
    }
    std::vector<Expr> values;
    std::vector<std::string> names;
    for (const Node* target : targets) {
      const Node& value = (*target)["val"];
      if (value.type != "ColumnRef" || !statement.name_parts(value).back().is("*")) {
        values.push_back(binder.bind(value));
        names.push_back(output_name(*target, statement));
        continue;
      }
      const std::vector<std::string> excluded = excluded_columns(value, statement);
      for (const NamedColumn& column : star_columns(value, statement, scope, dialect_)) {
        if (std::ranges::count(excluded, folded(column.name)) > 0) continue;
        values.push_back(column.value);
        names.push_back(column.name);
      }
    }
    return {std::move(values), std::move(names)};
  }

  plan::AggregateCall aggregate_call(const Node& node, const Context& context, const NameScope& scope,
                                     const Binder& binder) {
    plan::AggregateCall call{.function = folded(node.last("funcname")),
                             .is_distinct = static_cast<bool>(node["agg_distinct"]),
                             .takes_row = node["args"].type == "RowExpr" && !dialect_.is_dynamically_typed,
                             .span = context.statement->span(node)};
    const std::size_t arity = node.all("args").size();
    if (call.function == "count" ? arity > 1 : is_listed(call.function, " sum total ") && arity != 1)
      throw InvalidSql{{.code = "syntax", .message = "COUNT and SUM take one argument.", .span = call.span}};
    call.takes_row &= call.function == "count";
    for (const Node* argument : (call.takes_row ? node["args"] : node).all("args"))
      call.arguments.push_back(binder.bind(*argument));
    if (call.function == "sum" && dialect_.converts_freely &&
        call.arguments[0].typing.type == SqlType::Boolean)
      call.arguments[0] = plan::wrapped(call.arguments[0], "CAST({} AS INTEGER)", {.type = SqlType::Integer});
    if (node["agg_filter"]) call.filter = condition(node["agg_filter"], context, scope, binder);
    return call;
  }

  /// Binds the keys of the GROUP BY. A number stands for that item of the select list, and ALL for the items
  /// without an aggregate.
  static std::vector<Expr> group_keys(const Node& node, const Context& context,
                                      const std::vector<Expr>& values, const Binder& binder,
                                      plan::NodeId aggregate) {
    std::vector<Expr> keys;
    for (const Node* group : node.all("groupClause")) {
      if (context.statement->tokens()[context.statement->first_token(*group)].is("all")) {
        std::ranges::copy_if(values, std::back_inserter(keys),
                             [&](const Expr& value) { return !nodes_read(value).contains(aggregate); });
        continue;
      }
      if (!(*group)["ival"]) {
        keys.push_back(binder.bind(*group));
        continue;
      }
      const std::string& digits = (*group)["ival"]["ival"].value;
      const std::size_t place = digits.empty() || digits.starts_with('-') ? 0 : std::stoul(digits);
      const Span span = context.statement->span(*group);
      if (place == 0 || place > values.size())
        throw InvalidSql{{.code = "unknown-column",
                          .message = fmt::format("The select list has {}.", counted(values.size(), "column")),
                          .span = span}};
      keys.push_back(values[place - 1]);
    }
    return keys;
  }

  NamedPlan union_of(const Node& node, const Context& context) {
    NamedPlan left = select(node["larg"], context);
    NamedPlan right = select(node["rarg"], context);
    if (left.names.size() != right.names.size()) {
      throw InvalidSql{{.code = "arity",
                        .message = fmt::format("This side of the UNION has {}, and the first has {}.",
                                               counted(right.names.size(), "column"), left.names.size()),
                        .span = context.statement->span(node["rarg"])}};
    }
    Plan both{next_id_++, plan::UnionAll{}, {}, {}, context.statement->span(node)};
    for (std::uint32_t i = 0; i < left.names.size(); ++i) {
      Expr& first = left.plan.outputs[i];
      unify(first, right.plan.outputs[i].typing, true, dialect_);
      unify(right.plan.outputs[i], first.typing, false, dialect_);
      const bool agree = first.typing.type == right.plan.outputs[i].typing.type;
      both.outputs.push_back(
          plan::column_expr({both.id, i, left.names[i]}, agree ? first.typing : plan::Typing(), first.span));
    }
    both.inputs.push_back(std::move(left.plan));
    both.inputs.push_back(std::move(right.plan));
    return {node["all"] ? std::move(both) : distinct(std::move(both)), std::move(left.names)};
  }

  /// Binds a condition. A subquery is planned only here, where nothing but AND, OR and NOT stands above it.
  Expr condition(const Node& node, const Context& context, const NameScope& scope, const Binder& binder) {
    if (is_listed(node["subLinkType"].value, " EXISTS_SUBLINK ANY_SUBLINK ALL_SUBLINK "))
      return subquery_test(node, context, scope, binder);
    if (node.type != "BoolExpr" || !has_sublink(node)) return binder.bind(node);
    std::vector<Expr> parts;
    for (const Node* part : node.all("args")) parts.push_back(condition(*part, context, scope, binder));
    return boolean_expr(node, std::move(parts), context.statement->span(node));
  }

  /// Plans an EXISTS, an IN, an ANY or an ALL.
  Expr subquery_test(const Node& link, Context context, const NameScope& scope, const Binder& binder) {
    Expr test{.shape = Expr::Shape::Subquery, .span = context.statement->span(link)};
    const Node& left = link["testexpr"];
    const bool is_all = link["subLinkType"].value == "ALL_SUBLINK";
    const std::optional<Comparator> comparator =
        plan::comparator_named(link["operName"] ? link.last("operName") : "=");
    const bool is_in = comparator == (is_all ? Comparator::NotEqual : Comparator::Equal);
    if (!is_in && (is_all || left.type == "RowExpr" || !comparator))
      throw Unsupported{"this comparison with ANY or ALL", "Write EXISTS or NOT EXISTS.", test.span};
    test.comparator = is_in ? Comparator::Equal : *comparator;
    context.outer = &scope;
    test.subquery = std::make_shared<const Plan>(select(link["subselect"], context, false, !left).plan);
    for (const Node* tested : left.type == "RowExpr" ? left.all("args") : link.all("testexpr"))
      test.operands.push_back(binder.bind(*tested));
    if (const std::size_t width = test.subquery->outputs.size(); left && test.operands.size() != width) {
      throw InvalidSql{{.code = "arity",
                        .message = fmt::format("The subquery has {}, but is compared with {}.",
                                               counted(width, "column"), test.operands.size()),
                        .span = test.span}};
    }
    for (std::size_t i = 0; i < test.operands.size(); ++i)
      pin_collation(test.operands[i], test.subquery->outputs[i], dialect_);
    // `<> ALL` is NOT IN.
    return is_all ? plan::negation(std::move(test)) : test;
  }

  /// Plans one item of a FROM, and adds its names to those before it.
  Plan from_item(const Node& item, const Context& context, FromList& from) {
    if (item.type == "JoinExpr") return join(item, context, from);
    const Span span = context.statement->span(item);
    NamedPlan rows = rows_of(item, context, from.scope());
    // PostgreSQL's parser takes these words for an alias.
    if (dialect_.has_named_joins &&
        is_listed(item["alias"]["aliasname"].value, " semi anti asof positional "))
      throw named_join(span);
    rename(rows, item["alias"].all("colnames"), span);
    FromItem range{item["alias"] ? TableName{item["alias"]["aliasname"].value}
                                 : table_name_of(item, context)};
    for (std::size_t i = 0; i < rows.names.size(); ++i) {
      range.columns.push_back({rows.names[i], rows.plan.outputs[i]});
      // In SQLite, a subquery's COLLATE becomes the collation of a column like any other.
      range.columns.back().value.typing.is_collated &= !dialect_.is_dynamically_typed;
    }
    if (std::holds_alternative<plan::Scan>(rows.plan.op)) range.scan = rows.plan.id;
    from.add(std::move(range), span);
    return std::move(rows.plan);
  }

  Plan join(const Node& item, const Context& context, FromList& from) {
    const Span span = context.statement->span(item["rarg"]);
    if (item["jointype"].value != "JOIN_INNER")
      throw Unsupported{"an outer join, in which a deletion can add answers",
                        "Write JOIN, if the rows without a partner do not matter.", span};
    if (item["alias"] || item["join_using_alias"])
      throw Unsupported{"an alias for a join", "Use the names of its tables, or make it a subquery.", span};
    // Unless joins are flat, a comma binds less tightly than JOIN, and hides the items before it.
    const std::size_t left_start = dialect_.has_flat_joins && item.field != "rarg" ? 0 : from.width();
    std::vector<Plan> sides;
    sides.push_back(from_item(item["larg"], context, from));
    const std::size_t right_start = from.width();
    sides.push_back(from_item(item["rarg"], context, from));
    plan::Join op{from.join_by_names(item, left_start, right_start, span)};
    if (item["quals"] && dialect_.has_flat_joins) {
      from.deferred_conditions.push_back(&item["quals"]);
    } else if (item["quals"]) {
      const NameScope scope = from.scope_from(left_start);
      op.conditions.push_back(
          condition(item["quals"], context, scope, Binder(*context.statement, schema_, scope)));
    }
    return {next_id_++, std::move(op), std::move(sides), {}, span};
  }

  /// Plans a table, a view, a WITH query or a subquery in a FROM. `before` has the items to its left.
  NamedPlan rows_of(const Node& item, Context context, const NameScope& before) {
    const Span span = context.statement->span(item);
    if (item.type == "RangeSubselect") {
      if (item["lateral"] || dialect_.is_always_lateral) context.outer = &before;
      return select(item["subquery"], context);
    }
    if (item.type == "RangeTableSample")
      throw Unsupported{"a sample of a table", "Select its rows by a condition.", span};
    if (item.type != "RangeVar") throw Unsupported{"a function in FROM", kNameATable, span};
    if (!item["inh"]) throw Unsupported{"ONLY", "Leave it out, if no table inherits from this one.", span};
    const std::vector<Token> parts = context.statement->name_parts(item);
    if (parts.size() == 1) {
      if (auto defined = defined_in_file(item, parts.front().name(), context, span))
        return std::move(*defined);
    }
    auto known = schema_.tables.find(table_name_of(item, context));
    // A table that is not beside the view which names it is sought where any query would seek it.
    if (known != schema_.tables.end() && !known->second && parts.size() == 1 && !context.qualifiers.empty()) {
      context.qualifiers.clear();
      known = schema_.tables.find(table_name_of(item, context));
    }
    if (known == schema_.tables.end()) throw wanted_tables(item, context);
    // In DuckDB, a single qualifier may also be a database, and then stands for its main schema.
    if (!known->second && parts.size() == 2 && dialect_.respelling == Dialect::Respelling::DuckDb) {
      const TableName longer{parts[0].name(), "main", parts[1].name()};
      if (!schema_.tables.contains(longer)) throw WantedTables{{longer}};
      if (schema_.tables.at(longer)) known = schema_.tables.find(longer);
    }
    if (!known->second) refuse_table(known->first, parts, span);
    if (!known->second->view.empty()) return stored_view(item, *known->second, context, span);
    (*context.resolved)[&item] = {known->second->name};
    return scan(*known->second, item["alias"]["aliasname"].value, span);
  }

  NamedPlan scan(const TableSchema& described, const std::string& alias, Span span) {
    // The plan outlives the schema, so it holds its own copy of each table.
    std::shared_ptr<const TableSchema>& table = tables_[described.name];
    if (!table) table = std::make_shared<const TableSchema>(described);
    NamedPlan rows{{next_id_++, plan::Scan{table, alias.empty() ? table->name.back() : alias}, {}, {}, span}};
    for (const ColumnSchema& column : table->columns) {
      const auto place = static_cast<std::uint32_t>(rows.names.size());
      rows.plan.outputs.push_back(plan::scanned_column(rows.plan.id, *table, place, span));
      rows.names.push_back(column.name);
    }
    return rows;
  }

  [[noreturn]] void refuse_table(const TableName& asked, const std::vector<Token>& parts, Span span) const {
    if (parts.back().kind == Token::Kind::String && asked.back().find('.') != std::string::npos)
      throw Unsupported{"a file's name in FROM", kNameATable, span};
    std::vector<std::string> names;
    names.reserve(schema_.names.size());
    for (const std::string& name : schema_.names) names.push_back(spell_name(name, dialect_));
    std::string written;
    for (const Token& part : parts) written += (written.empty() ? "" : ".") + part.unquoted();
    refuse_name("unknown-table",
                fmt::format("There is no table {} in {}.{}", quoted_text(written), schema_.source,
                            schema_.advice.contains(asked) ? " " + schema_.advice.at(asked)
                            : names.empty()                ? " Name the database with --database."
                                                           : ""),
                parts.back(), span, names);
  }

  /// Plans the WITH query of that name, or else the view that the file creates, if there is either.
  std::optional<NamedPlan> defined_in_file(const Node& item, const std::string& name, const Context& context,
                                           Span span) {
    for (const Context* level = &context; level != nullptr && level->with_query != nullptr;
         level = level->before) {
      const Node& with_query = *level->with_query;
      if (!is_same_name(with_query["ctename"].value, name, dialect_)) continue;
      if (level->is_within_with_query)
        throw Unsupported{"a recursive query", "Write the steps that matter as a UNION of joins.", span};
      Context inner = *level->before;
      if (dialect_.is_always_recursive || is_declared_recursive(with_query, *level->statement)) {
        inner = *level;
        inner.outer = level->before->outer;
        inner.is_within_with_query = true;
      }
      inner.depth = context.depth;
      NamedPlan rows = select(with_query["ctequery"], inner);
      rename(rows, with_query.all("aliascolnames"), span);
      return rows;
    }
    for (std::size_t i = context.file_views; i-- > 0;) {
      const Node& view = views_[i]->root();
      if (!is_same_name(view["view"]["relname"].value, name, dialect_)) continue;
      ResolvedNames resolved;
      NamedPlan rows =
          select(view["query"],
                 {.statement = views_[i], .resolved = &resolved, .file_views = i, .depth = context.depth});
      rename(rows, view.all("aliases"), span);
      (*context.resolved)[&item] = {
          .view = std::make_shared<const plan::WrittenSelect>(transcribe(*views_[i], resolved, rows.names))};
      return rows;
    }
    return std::nullopt;
  }

  /// Parses and plans the definition of a view of the database.
  NamedPlan stored_view(const Node& item, const TableSchema& view, const Context& context, Span span) {
    const std::string name = quoted_text(view.name.back());
    if (!view.caveat.empty()) context.statement->warn({Severity::Warning, "view-differs", view.caveat, span});
    try {
      const Statement statement(split_statements(view.view, dialect_).front().tokens, dialect_, span);
      ResolvedNames resolved;
      Context inner{.statement = &statement, .resolved = &resolved, .depth = context.depth};
      if (dialect_.views_keep_their_schema) inner.qualifiers = schema_of_view(view, statement);
      const Node& root = statement.root();
      NamedPlan rows = select(root.type == "ViewStmt" ? root["query"] : root, inner);
      for (std::size_t i = 0; i < rows.names.size() && i < view.columns.size(); ++i)
        rows.names[i] = view.columns[i].name;
      (*context.resolved)[&item] = {
          .name = view.name,
          .view = std::make_shared<const plan::WrittenSelect>(transcribe(statement, resolved, rows.names))};
      return rows;
    } catch (const InvalidSql& invalid) {
      throw Unsupported{fmt::format("the view {}, whose definition it cannot read", name),
                        invalid.diagnostic.message, span};
    } catch (Unsupported& refusal) {
      // The innermost view is the one that holds what is unsupported.
      if (refusal.view.empty()) refusal.view = view.name.back();
      throw;
    }
  }

  /// The tables to look up: the item's, and the statement's other unknown ones that cannot be WITH queries.
  /// Asking for them together saves rounds of planning.
  WantedTables wanted_tables(const Node& item, const Context& context) const {
    WantedTables wanted{{table_name_of(item, context)}};
    std::vector<const Node*> ranges;
    std::vector<const Node*> with_queries;
    find_nodes(context.statement->root(), "RangeVar", ranges);
    find_nodes(context.statement->root(), "CommonTableExpr", with_queries);
    for (const Node* range : ranges) {
      const auto is_it = [&](const Node* with_query) {
        return is_same_name((*with_query)["ctename"].value, (*range)["relname"].value, dialect_);
      };
      TableName name = table_name_of(*range, context);
      if (std::ranges::none_of(with_queries, is_it) && !schema_.tables.contains(name))
        wanted.names.push_back(std::move(name));
    }
    return wanted;
  }

  const Schema& schema_;
  const Dialect& dialect_;
  const std::vector<const Statement*>& views_;
  std::deque<Context> contexts_;  ///< A deque keeps the addresses that later contexts point to.
  std::map<TableName, std::shared_ptr<const TableSchema>> tables_;
  plan::NodeId next_id_ = 0;
};

}  // namespace

PlannedSelect plan_select(const Statement& statement, const Schema& schema,
                          const std::vector<const Statement*>& views) {
  ResolvedNames resolved;
  const Context context{.statement = &statement, .resolved = &resolved, .file_views = views.size()};
  NamedPlan planned = Planner(schema, views).select(statement.root(), context, true);
  return {std::move(planned.plan), transcribe(statement, resolved, std::move(planned.names))};
}

}  // namespace delprop::sql
