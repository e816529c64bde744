#include "analysis/plan/free_values.h"

#include <algorithm>

#include "analysis/plan/conjuncts.h"
#include "analysis/plan/own_join.h"
#include "analysis/plan/unparse.h"
#include "base/decimal.h"
#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop::plan {
namespace {

using Shape = Expr::Shape;

/// What a query demands of one stored column.
struct Demands {
  int links = 0;  ///< How many joins, comparisons across tables and keys of answers read it.
  bool is_converted =
      false;  ///< Some link reads it through a conversion, which hides its keys from the rules.
  bool is_summed = false;
  std::vector<const Expr*> lower;    ///< Constants that it must be above.
  std::vector<const Expr*> upper;    ///< Constants that it must be below.
  std::vector<const Expr*> choices;  ///< Tests that may leave it few values, such as `=` and IN.
  int exclusions = 0;                ///< Tests that rule out few values, such as `<>`.
  const Expr* filter = nullptr;      ///< Some filter that reads it.
};

bool is_constant(const Expr& value) {
  return nodes_read(value).empty() && folded(unparse(value, Naming::Shown)).find("null") == std::string::npos;
}

/// Whether some value lies strictly between the two, in a column of any type.
bool leaves_room(const Expr& lower, const Expr& upper) {
  if (lower.shape != Shape::Literal || upper.shape != Shape::Literal ||
      lower.literal.numeric != upper.literal.numeric)
    return false;
  if (!lower.literal.numeric) return lower.literal.text < upper.literal.text;
  const auto least = Decimal::parse(lower.literal.text);
  const auto most = Decimal::parse(upper.literal.text);
  return least && most && *least + Decimal{1} < *most;
}

class ObstacleFinder {
 public:
  ObstacleFinder(const FlatQuery& query, const Dialect& dialect) : query_(query), dialect_(dialect) {}

  /// Null if nothing is in the way.
  const Expr* find() {
    for (const FlatJoin& join : query_.joins) add(join);
    for (const auto& [id, scan] : query_.scans) {
      for (const ColumnSchema& column : scan.table->columns) judge(*scan.table, column);
    }
    return obstacle_;
  }

 private:
  void refuse_if(bool is_in_the_way, const Expr& part) {
    if (is_in_the_way && obstacle_ == nullptr) obstacle_ = &part;
  }

  void add(const FlatJoin& join) {
    for (const NodeId scan : join.scans) {
      // Rows that must pass one filter of a table and fail another may not exist.
      const std::string filter = unparse(filters_of(join, scan), Naming::Unqualified);
      const auto [first, is_new] = filters_.try_emplace(query_.scans.at(scan).table.get(), filter);
      for (const Expr& condition : join.conditions) {
        if (nodes_read(condition) != std::set{scan}) continue;
        if (is_new) add_filter(condition);
        some_filter_[first->first] = &condition;
      }
      if (first->second != filter) refuse_if(true, *some_filter_.at(first->first));
    }
    for (const Expr& condition : join.conditions) {
      refuse_if(nodes_read(condition).empty() && !is_always_true(condition), condition);
      if (nodes_read(condition).size() > 1) add_link(condition, nullptr);
    }
    for (const AnswerPart& part : join.answer) {
      if (!nodes_read(part.value).empty()) add_link(part.value, nullptr);
    }
    for (const FlatJoin& absent : join.absent) add(absent);
    if (join.weight) add_weight(*join.weight);
  }

  static bool is_always_true(const Expr& condition) {
    return condition.shape == Shape::Compare
               ? condition.comparator == Comparator::Equal && is_constant(condition.operands[0]) &&
                     is_same(condition.operands[0], condition.operands[1])
               : folded(unparse(condition, Naming::Shown)) == "true";
  }

  void add_link(const Expr& value, const Expr* comparison) {
    if (!value.is_stored_column()) {
      refuse_if(nodes_read(value).size() == 1, value);
      for (const Expr& operand : value.operands)
        add_link(operand, value.shape == Shape::Compare ? &value : nullptr);
      return;
    }
    const std::string type = folded(value.typing.declared);
    refuse_if(value.typing.type == SqlType::Boolean || type.starts_with("enum") || type.starts_with("bool"),
              value);
    std::vector<Typing> sides{value.typing};
    if (comparison != nullptr) sides = {comparison->operands[0].typing, comparison->operands[1].typing};
    const std::optional<ComparableForm> form = comparable_form(sides, ComparisonKind::Equality, dialect_);
    Demands& demands = demands_[value.column.stored];
    ++demands.links;
    demands.is_converted |= form && !form->pattern.empty();
    forms_[value.column.stored].emplace(form ? form->pattern : "", &value);
  }

  void add_weight(const Expr& weight) {
    if (weight.is_stored_column()) {
      refuse_if(std::exchange(demands_[weight.column.stored].is_summed, true) && query_.joins.size() == 1,
                weight);
      return;
    }
    const bool is_positive =
        weight.shape == Shape::Literal && Decimal::parse(weight.literal.text) > Decimal();
    if (weight.shape == Shape::Coalesce) return add_weight(weight.operands.front());
    refuse_if(!is_positive &&
                  (weight.shape != Shape::Arithmetic || weight.sign == '%' || nodes_read(weight).empty()),
              weight);
    for (const Expr& operand : weight.operands) add_weight(operand);
  }

  void add_filter(const Expr& test) {
    // It is enough that rows can pass the first side of an OR.
    if (test.shape == Shape::Or) return add_filter(test.operands.front());
    if (test.shape == Shape::And)
      return void(std::ranges::for_each(test.operands, [&](const Expr& each) { add_filter(each); }));
    const bool is_negated = test.shape == Shape::Not;
    const Expr& plain = is_negated ? test.operands.front() : test;
    for (const Expr& operand : plain.operands) {
      refuse_if(!operand.is_stored_column() && !is_constant(operand), test);
      if (operand.is_stored_column()) add_test(plain, operand, is_negated, demands_[operand.column.stored]);
    }
    if (plain.is_stored_column()) add_test(plain, plain, is_negated, demands_[plain.column.stored]);
  }

  void add_test(const Expr& test, const Expr& column, bool is_negated, Demands& demands) {
    demands.filter = &test;
    const bool is_first = &column == test.operands.data();
    const std::string& operation = test.operation;
    if (test.shape == Shape::Compare && !is_negated && is_constant(test.operands[is_first ? 1 : 0])) {
      using enum Comparator;
      const Expr& constant = test.operands[is_first ? 1 : 0];
      const bool is_below = (test.comparator == Less || test.comparator == LessOrEqual) == is_first;
      if (test.comparator == NotEqual) return void(++demands.exclusions);
      refuse_if(test.comparator == Equal && column.typing.type == SqlType::Integer &&
                    constant.typing.type != SqlType::Integer,
                test);
      return (test.comparator == Equal ? demands.choices
              : is_below               ? demands.upper
                                       : demands.lower)
          .push_back(test.comparator == Equal ? &test : &constant);
    }
    if (test.shape == Shape::Between && is_first && !is_negated) {
      demands.lower.push_back(&test.operands[1]);
      return demands.upper.push_back(&test.operands[2]);
    }
    // The test must take the column itself, and not some function of it.
    const bool is_direct =
        test.shape != Shape::Other || (test.operands.size() == 1 && test.text.front().empty());
    if (is_direct && (is_negated ? operation == "is-null" : is_listed(operation, " is-not-null not-in "))) {
      refuse_if(operation == "not-in" && column.taker.constants.empty(), test);
      return void(++demands.exclusions);
    }
    const bool is_known = test.shape == Shape::Column ||
                          (test.shape == Shape::Compare && !is_same(test.operands[0], test.operands[1])) ||
                          (!is_negated && (operation == "is-null" ? column.may_be_null()
                                                                  : !column.taker.constants.empty() &&
                                                                        is_listed(operation, " in like ")));
    refuse_if(!is_direct || !is_known, test);
    demands.choices.push_back(&test);
  }

  /// Whether the column is in a key that no unread column can make unique.
  bool is_in_tight_key(const TableSchema& table, const ColumnSchema& column) const {
    const auto is_read = [&](std::uint32_t place) { return demands_.contains(&table.columns[place]); };
    return std::ranges::any_of(table.keys, [&](const std::vector<std::uint32_t>& key) {
      return std::ranges::count(key, &column - table.columns.data()) > 0 && std::ranges::all_of(key, is_read);
    });
  }

  void judge(const TableSchema& table, const ColumnSchema& column) {
    const auto found = demands_.find(&column);
    if (found == demands_.end()) return;
    const Demands& demands = found->second;
    const bool is_key = is_in_tight_key(table, column);
    if (demands.links > 0) {
      const auto& forms = forms_.at(&column);
      // The rules know a key that may be NULL only if every scan of its table joins on it.
      const auto scans =
          std::ranges::count(query_.scans, &table, [](const auto& each) { return each.second.table.get(); });
      refuse_if(forms.size() > 1 || (demands.is_converted && is_key) || demands.is_summed ||
                    (is_key && column.nullable && scans > 1),
                *forms.begin()->second);
    }
    if (demands.filter == nullptr) return;
    const std::size_t bounds = demands.lower.size() + demands.upper.size();
    const bool is_range = !demands.lower.empty() && !demands.upper.empty();
    // The rules already have a constant in the place of a joined column that a filter fixes.
    const bool is_modelled = demands.links > 0 && !demands.is_converted && demands.choices.size() == 1 &&
                             fixes_column(*demands.choices.front());
    const bool needs_many_values = (demands.links > 0 || is_key) && !is_modelled;
    if (!demands.choices.empty()) {
      refuse_if(
          needs_many_values || demands.is_summed || demands.choices.size() + bounds + demands.exclusions > 1,
          *demands.filter);
    } else if (is_range) {
      refuse_if(needs_many_values || bounds + demands.exclusions > 2 ||
                    !leaves_room(*demands.lower[0], *demands.upper[0]),
                *demands.filter);
    }
    refuse_if(demands.is_summed && !demands.upper.empty(), *demands.filter);
  }

  const FlatQuery& query_;
  const Dialect& dialect_;
  const Expr* obstacle_ = nullptr;
  std::map<const ColumnSchema*, Demands> demands_;
  /// For each linked column, each conversion through which it is read, and a place where it is.
  std::map<const ColumnSchema*, std::map<std::string_view, const Expr*>> forms_;
  std::map<const TableSchema*, std::string> filters_;  ///< The filter of each table's first scan.
  std::map<const TableSchema*, const Expr*> some_filter_;
};

}  // namespace

std::string obstacle_to_reduction(const FlatQuery& query, const Dialect& dialect) {
  const Expr* obstacle = ObstacleFinder(query, dialect).find();
  return obstacle == nullptr ? "" : quoted_text(unparse(*obstacle, Naming::Shown));
}

}  // namespace delprop::plan
