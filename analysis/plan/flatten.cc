// Flattening walks the plan while it builds joins. Each operator takes the join built so far and returns the
// joins that it becomes: one for most operators, and one for each side of a union. A column that an operator
// computes is replaced by its definition, so only the columns of scans remain.
#include "analysis/plan/flatten.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "analysis/model/limits.h"
#include "analysis/plan/conjuncts.h"
#include "base/phrases.h"

namespace delprop::plan {
namespace {

constexpr std::size_t kMaxJoins = 1'000;
/// Views on views can double the number of an expression's parts at each level.
constexpr std::size_t kMaxExpressionParts = 50'000;

/// A join while it is being built, with the definition of each column that is not a scan's.
struct PartialJoin : FlatJoin {
  std::map<NodeId, std::shared_ptr<const std::vector<Expr>>> definitions;
};
using PartialJoins = std::vector<PartialJoin>;

/// Replaces each column that the join defines by its definition. `parts` counts the expression nodes that the
/// replacements have added so far.
void substitute(Expr& expr, const PartialJoin& join, std::size_t& parts) {
  if (expr.shape == Expr::Shape::Column) {
    const auto defined = join.definitions.find(expr.column.node);
    if (defined == join.definitions.end()) return;
    const Span span = expr.span;
    Expr::Consumer consumer = std::move(expr.consumer);
    expr = defined->second->at(expr.column.place);
    expr.consumer = std::move(consumer);
    expr.span = span;
    for_each_part(expr, [&](const Expr&) { ++parts; });
    if (parts > kMaxExpressionParts) throw Unsupported{"an expression that unfolds to this size", {}, span};
    return;
  }
  for (std::size_t i = 0; i < expr.operands.size(); ++i) {
    const bool was_column = expr.operands[i].shape == Expr::Shape::Column;
    substitute(expr.operands[i], join, parts);
    if (!was_column || expr.operands[i].shape == Expr::Shape::Column) continue;
    expr.text[i] += '(';
    expr.text[i + 1].insert(0, ")");
  }
}

/// The expression, rewritten to read only the columns of scans.
Expr resolved(Expr expr, const PartialJoin& join) {
  std::size_t parts = 0;
  substitute(expr, join, parts);
  return expr;
}

std::vector<Expr> resolved(std::vector<Expr> values, const PartialJoin& join) {
  for (Expr& value : values) value = resolved(std::move(value), join);
  return values;
}

/// Records `values`, which must be resolved already, as the definitions of the columns of `node`.
void define(NodeId node, std::vector<Expr> values, PartialJoin& join) {
  join.definitions[node] = std::make_shared<const std::vector<Expr>>(std::move(values));
}

void require(FlatJoin& join, Expr condition) {
  std::ranges::move(conjuncts(std::move(condition)), std::back_inserter(join.conditions));
}

bool has_subquery(const Expr& condition) {
  return condition.shape == Expr::Shape::Subquery || std::ranges::any_of(condition.operands, has_subquery);
}

void refuse_unsupported_parts(const FlatJoin& join, const FlatQuery& query) {
  const auto refuse = [&](const Expr& part) {
    if (part.shape == Expr::Shape::Unsupported) throw Unsupported(*part.refusal);
    // GROUP BY 1, or an alias, can bring the result of an aggregate into the join beneath it.
    if (part.shape == Expr::Shape::Column && !query.scans.contains(part.column.node))
      throw Unsupported{"the aggregate " + quoted_text(part.column.name) + " in this place", {}, part.span};
  };
  for_each_part(join, refuse);
}

/// Whether the value is a column, alone or in `COALESCE(column, 0)`, which measures the same.
bool is_bare_column(const Expr& value) {
  const bool has_default = value.shape == Expr::Shape::Coalesce && value.operands.size() == 2 &&
                           value.operands[1].shape == Expr::Shape::Literal &&
                           value.operands[1].text[0] == "0";
  return (has_default ? value.operands[0] : value).shape == Expr::Shape::Column;
}

/// The first COUNT or SUM of `aggregate` that a value of `project` uses, and the index of that value. Throws
/// Unsupported if there is none, or if it cannot be a measure.
std::pair<const AggregateCall&, std::size_t> measuring_call(const Plan& project, const Plan& aggregate) {
  const std::vector<AggregateCall>& calls = std::get<Aggregate>(aggregate.op).calls;
  for (const Expr& value : std::get<Project>(project.op).values) {
    const AggregateCall* found = nullptr;
    for_each_part(value, [&](const Expr& part) {
      if (part.shape != Expr::Shape::Column || part.column.node != aggregate.id || found != nullptr) return;
      const AggregateCall& call = calls[part.column.place];
      if (call.function == "count" || call.function == "sum" || call.function == "total") found = &call;
    });
    if (found == nullptr) continue;
    if (!is_bare_column(value))
      throw Unsupported{"an expression over aggregates",
                        "Select the bare COUNT or SUM before it, to make that the measure.", value.span};
    if (found->function != "count" && found->is_distinct)
      throw Unsupported{"SUM(DISTINCT ...)", {}, value.span};
    return {*found, &value - std::get<Project>(project.op).values.data()};
  }
  throw Unsupported{"the aggregate " + quoted_text(calls.front().function), "Measure by COUNT or SUM.",
                    calls.front().span};
}

/// Casts a term of PostgreSQL's type `money` to a number. Money cannot be compared with a number, and prints
/// with a currency sign.
Expr without_currency(const Expr& term) {
  bool is_money = false;
  for_each_part(term, [&](const Expr& part) { is_money |= part.typing.declared == "money"; });
  return is_money && !term.typing.is_number()
             ? wrapped(term, "CAST({} AS numeric)", {.type = SqlType::Decimal})
             : term;
}

/// Whether `value` is a function of the `fixed` expressions alone.
bool is_fixed_by(const Expr& value, const std::vector<Expr>& fixed) {
  return contains_same(fixed, value) ||
         (value.shape != Expr::Shape::Column &&
          std::ranges::all_of(value.operands, [&](const Expr& each) { return is_fixed_by(each, fixed); }));
}

/// The closure of `fixed` under the functional dependencies that the join's equalities and the declared keys
/// give.
std::vector<Expr> closure_of(std::vector<Expr> fixed, const FlatJoin& join, const FlatQuery& query) {
  const auto add = [&](const Expr& value) {
    if (!is_fixed_by(value, fixed)) fixed.push_back(value);
  };
  for (std::size_t known = 0; known < fixed.size();) {
    known = fixed.size();
    for (const Expr& condition : join.conditions) {
      if (condition.shape != Expr::Shape::Compare || condition.comparator != Comparator::Equal) continue;
      for (const std::size_t side : {0, 1}) {
        if (is_fixed_by(condition.operands[side], fixed)) add(condition.operands[1 - side]);
      }
    }
    for (const NodeId scan : join.scans) {
      const TableSchema& table = *query.scans.at(scan).table;
      const auto is_known = [&](std::uint32_t place) {
        return is_fixed_by(scanned_column(scan, table, place, {}), fixed);
      };
      if (std::ranges::none_of(table.keys,
                               [&](const auto& key) { return std::ranges::all_of(key, is_known); }))
        continue;
      for (std::uint32_t place = 0; place < table.columns.size(); ++place)
        add(scanned_column(scan, table, place, {}));
    }
  }
  return fixed;
}

class Flattener {
 public:
  FlatQuery run(const Plan& plan) {
    for (PartialJoin& join : measured(plan)) {
      refuse_unsupported_parts(join, query_);
      query_.joins.emplace_back(std::move(join));
    }
    return std::move(query_);
  }

 private:
  static const Aggregate* aggregate_with_calls(const Plan& plan) {
    const auto* aggregate = std::get_if<Aggregate>(&plan.op);
    return aggregate != nullptr && !aggregate->calls.empty() ? aggregate : nullptr;
  }

  /// The joins whose answers, or their weights, add up to the measure.
  PartialJoins measured(const Plan& plan) {
    const bool is_distinct = std::holds_alternative<Aggregate>(plan.op);
    const Plan& project = is_distinct ? plan.inputs[0] : plan;
    const Aggregate* aggregate =
        std::holds_alternative<Project>(project.op) ? aggregate_with_calls(project.inputs[0]) : nullptr;
    if (aggregate == nullptr) return add(plan, {});
    const Plan& grouping = project.inputs[0];
    const auto [call, place] = measuring_call(project, grouping);
    query_.measured_column = place;
    if (is_distinct && !aggregate->keys.empty())
      throw Unsupported{"DISTINCT over the aggregates of groups", "Leave out DISTINCT.", call.span};

    PartialJoins joins = add(grouping.inputs[0], {});
    if (call.filter) joins = constrain(std::move(joins), *call.filter);
    std::vector<Expr> keys = aggregate->keys;
    keys.insert(keys.end(), call.arguments.begin(), call.arguments.end());
    for (PartialJoin& join : joins) {
      if (call.is_distinct) identify_answers_by(grouping.id, keys, 0, join);
      if (call.arguments.empty() || call.takes_row) continue;
      Expr argument = resolved(call.arguments[0], join);
      if (call.function != "count") {
        join.weight = without_currency(argument);
      } else if (argument.may_be_null()) {
        require(join, negation(null_test(argument)));
      }
    }
    return joins;
  }

  /// Replaces all but the first `kept` parts of the answer by the values of the keys.
  static void identify_answers_by(NodeId aggregate, const std::vector<Expr>& keys, std::size_t kept,
                                  PartialJoin& join) {
    join.answer.resize(kept);
    join.is_bag = false;
    for (std::uint32_t i = 0; i < keys.size(); ++i)
      join.answer.push_back({AnswerPart::Kind::Value, aggregate, i, resolved(keys[i], join)});
  }

  static void append(PartialJoins& all, PartialJoins more, Span span) {
    std::ranges::move(more, std::back_inserter(all));
    if (all.size() > kMaxJoins) throw too_large_to_unfold(span);
  }

  /// Extends the join by the plan's operators, and returns the joins that result.
  PartialJoins add(const Plan& plan, PartialJoin join) {
    if (++steps_ > kMaxUnfoldedQuery) throw too_large_to_unfold(plan.span);
    return std::visit([&](const auto& op) { return add(op, plan, std::move(join)); }, plan.op);
  }

  PartialJoins add(const Scan& scan, const Plan& plan, PartialJoin join) {
    query_.scans.try_emplace(plan.id, TableUse{scan, plan.span});
    join.scans.push_back(plan.id);
    join.answer.push_back({AnswerPart::Kind::Row, plan.id});
    if (join.scans.size() > kMaxRuleAtoms)
      throw Unsupported{fmt::format("a join of more than {} tables", kMaxRuleAtoms), {}, plan.span};
    return {std::move(join)};
  }

  PartialJoins add(const Join& op, const Plan& plan, PartialJoin join) {
    PartialJoins joins{std::move(join)};
    for (const Plan& input : plan.inputs) {
      PartialJoins longer;
      for (PartialJoin& each : joins) append(longer, add(input, std::move(each)), input.span);
      joins = std::move(longer);
    }
    for (const Expr& condition : op.conditions) joins = constrain(std::move(joins), condition);
    return joins;
  }

  PartialJoins add(const Filter& filter, const Plan& plan, PartialJoin join) {
    PartialJoins joins = add(plan.inputs[0], std::move(join));
    for (const Expr& condition : filter.conditions) joins = constrain(std::move(joins), condition);
    return joins;
  }

  PartialJoins add(const Project& project, const Plan& plan, PartialJoin join) {
    PartialJoins joins = add(plan.inputs[0], std::move(join));
    const auto* groups = std::get_if<Aggregate>(&plan.inputs[0].op);
    for (PartialJoin& each : joins) {
      std::vector<Expr> values = resolved(project.values, each);
      if (groups != nullptr) {
        const std::vector<Expr> fixed = closure_of(resolved(groups->keys, each), each, query_);
        for (Expr& value : values) value.is_arbitrary = !is_fixed_by(value, fixed);
      }
      define(plan.id, std::move(values), each);
    }
    return joins;
  }

  PartialJoins add(const Aggregate& aggregate, const Plan& plan, PartialJoin join) {
    assert(aggregate.calls.empty() && "Only the outermost SELECT may call an aggregate.");
    const std::size_t parts_before = join.answer.size();
    PartialJoins joins = add(plan.inputs[0], std::move(join));
    for (PartialJoin& each : joins) identify_answers_by(plan.id, aggregate.keys, parts_before, each);
    return joins;
  }

  PartialJoins add(const UnionAll& /*op*/, const Plan& plan, const PartialJoin& join) {
    PartialJoins joins;
    for (std::uint32_t side = 0; side < plan.inputs.size(); ++side) {
      PartialJoin start = join;
      start.answer.push_back({AnswerPart::Kind::Side, plan.id, side});
      PartialJoins more = add(plan.inputs[side], std::move(start));
      for (PartialJoin& each : more) define(plan.id, resolved(plan.inputs[side].outputs, each), each);
      append(joins, std::move(more), plan.span);
    }
    return joins;
  }

  /// Keeps the matches in which the condition is true, or with `negated` those in which it is false.
  PartialJoins constrain(PartialJoins joins, const Expr& condition, bool negated = false) {
    using enum Expr::Shape;
    if (condition.shape == (negated ? Or : And)) {
      for (const Expr& part : condition.operands) joins = constrain(std::move(joins), part, negated);
      return joins;
    }
    if (!has_subquery(condition)) {
      for (PartialJoin& join : joins)
        require(join, resolved(negated ? negation(condition) : condition, join));
      return joins;
    }
    if (condition.shape == Not) return constrain(std::move(joins), condition.operands[0], !negated);
    PartialJoins result;
    if (condition.shape == Subquery) {
      for (PartialJoin& join : joins) {
        append(result,
               negated ? anti_join(std::move(join), condition) : semi_join(std::move(join), condition),
               condition.span);
      }
      return result;
    }
    // An OR becomes a union. A row that meets several sides has the same answer in each, so it counts once.
    for (PartialJoin& join : joins) join.is_bag = false;
    for (const Expr& side : condition.operands)
      append(result, constrain(joins, side, negated), condition.span);
    return result;
  }

  /// Adds the comparisons of an IN or an ANY between its operands and the subquery's columns.
  static void compare_with_row(const Expr& test, PartialJoin& join) {
    for (std::size_t i = 0; i < test.operands.size(); ++i) {
      require(join, comparison(resolved(test.operands[i], join), test.comparator,
                               resolved(test.subquery->outputs[i], join), test.span));
    }
  }

  /// Applies EXISTS, IN or ANY. The subquery's tables join the others, but have no part in the answer.
  PartialJoins semi_join(PartialJoin join, const Expr& test) {
    const std::size_t parts_before = join.answer.size();
    PartialJoins joins = add(*test.subquery, std::move(join));
    for (PartialJoin& each : joins) {
      each.answer.resize(parts_before);
      each.is_bag = false;
      compare_with_row(test, each);
    }
    return joins;
  }

  /// Applies NOT EXISTS or NOT IN, by adding the subquery's joins to those that must have no match.
  PartialJoins anti_join(PartialJoin join, const Expr& test) {
    if (test.comparator != Comparator::Equal)
      throw Unsupported{"this comparison with ANY or ALL", "Write EXISTS or NOT EXISTS.", test.span};
    if (test.operands.size() > 1)
      throw Unsupported{"NOT IN over several columns", "Write NOT EXISTS.", test.span};
    PartialJoin start;
    start.definitions = join.definitions;
    for (PartialJoin& inner : add(*test.subquery, std::move(start))) {
      inner.answer.clear();
      // NOT IN is not true either if the subquery has a row, and one side of the comparison is NULL.
      for (const Expr& tested : test.operands) {
        for (const Expr& side : {resolved(tested, inner), resolved(test.subquery->outputs[0], inner)}) {
          if (side.may_be_null()) require(join.absent.emplace_back(inner), null_test(side));
        }
      }
      compare_with_row(test, inner);
      join.absent.emplace_back(std::move(inner));
    }
    return {std::move(join)};
  }

  FlatQuery query_;
  std::size_t steps_ = 0;
};

}  // namespace

void for_each_part(const FlatJoin& join, const std::function<void(const Expr&)>& visit) {
  for (const Expr& condition : join.conditions) for_each_part(condition, visit);
  for (const FlatJoin& absent : join.absent) for_each_part(absent, visit);
  for (const AnswerPart& part : join.answer) for_each_part(part.value, visit);
  if (join.weight) for_each_part(*join.weight, visit);
}

FlatQuery flatten(const Plan& plan) {
  return Flattener().run(plan);
}

}  // namespace delprop::plan
