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

/// The constraints that a query puts on one stored column. A link is a use of the column in a join, in a
/// comparison across tables or in the key of an answer.
struct ColumnConstraints {
  int links = 0;  ///< How many links read the column.
  /// Some link reads the column through a conversion, which hides its keys from the rules.
  bool is_converted = false;
  bool is_summed = false;
  std::vector<const Expr*> lower;    ///< Constant lower bounds.
  std::vector<const Expr*> upper;    ///< Constant upper bounds.
  std::vector<const Expr*> choices;  ///< Tests that may allow few values, such as `=` and IN.
  int exclusions = 0;                ///< How many tests rule out few values, such as `<>`.
  const Expr* filter = nullptr;      ///< A filter that reads the column, or null.
};

bool mentions_null(const Expr& value) {
  return folded(unparse(value, Naming::Shown)).find("null") != std::string::npos;
}

/// Whether the value reads no column, and cannot be NULL.
bool is_constant(const Expr& value) {
  return nodes_read(value).empty() && !mentions_null(value);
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

  /// Returns the first expression found that a reduction may be unable to satisfy, or null.
  const Expr* find() {
    for (const FlatJoin& join : query_.joins) add(join);
    for (const auto& [id, scan] : query_.scans) {
      for (const ColumnSchema& column : scan.table->columns) check_column(*scan.table, column);
    }
    return obstacle_;
  }

 private:
  /// Records `part` as the obstacle if the test holds and no obstacle was found before.
  void report_if(bool is_obstacle, const Expr& part) {
    if (is_obstacle && obstacle_ == nullptr) obstacle_ = &part;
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
      if (first->second != filter) report_if(true, *some_filter_.at(first->first));
    }
    for (const Expr& condition : join.conditions) {
      report_if(nodes_read(condition).empty() && !is_always_true(condition), condition);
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

  /// Counts a link for each stored column in `value`. `comparison` has `value` as a side, or is null.
  void add_link(const Expr& value, const Expr* comparison) {
    if (!value.is_stored_column()) {
      report_if(nodes_read(value).size() == 1, value);
      for (const Expr& operand : value.operands)
        add_link(operand, value.shape == Shape::Compare ? &value : nullptr);
      return;
    }
    const std::string type = folded(value.typing.declared);
    report_if(value.typing.type == SqlType::Boolean || type.starts_with("enum") || type.starts_with("bool"),
              value);
    std::vector<Typing> sides{value.typing};
    if (comparison != nullptr) sides = {comparison->operands[0].typing, comparison->operands[1].typing};
    const std::optional<ComparableForm> form = comparable_form(sides, ComparisonKind::Equality, dialect_);
    ColumnConstraints& constraints = constraints_[value.column.stored];
    ++constraints.links;
    constraints.is_converted |= form && !form->pattern.empty();
    forms_[value.column.stored].emplace(form ? form->pattern : "", &value);
  }

  /// Marks the summed columns. A weight may be built from columns and positive constants by arithmetic and
  /// COALESCE; anything else is an obstacle.
  void add_weight(const Expr& weight) {
    if (weight.is_stored_column()) {
      ColumnConstraints& constraints = constraints_[weight.column.stored];
      report_if(constraints.is_summed && query_.joins.size() == 1, weight);
      constraints.is_summed = true;
      return;
    }
    const bool is_positive =
        weight.shape == Shape::Literal && Decimal::parse(weight.literal.text) > Decimal();
    if (weight.shape == Shape::Coalesce) return add_weight(weight.operands.front());
    report_if(!is_positive &&
                  (weight.shape != Shape::Arithmetic || weight.sign == '%' || nodes_read(weight).empty()),
              weight);
    for (const Expr& operand : weight.operands) add_weight(operand);
  }

  void add_filter(const Expr& test) {
    // It is enough that rows can pass the first side of an OR.
    if (test.shape == Shape::Or) return add_filter(test.operands.front());
    if (test.shape == Shape::And) {
      for (const Expr& each : test.operands) add_filter(each);
      return;
    }
    const bool is_negated = test.shape == Shape::Not;
    const Expr& plain = is_negated ? test.operands.front() : test;
    for (const Expr& operand : plain.operands) {
      report_if(!operand.is_stored_column() && !is_constant(operand), test);
      if (operand.is_stored_column())
        add_test(plain, operand, is_negated, constraints_[operand.column.stored]);
    }
    if (plain.is_stored_column()) add_test(plain, plain, is_negated, constraints_[plain.column.stored]);
  }

  /// Files a test of one stored column as a bound, a choice or an exclusion.
  void add_test(const Expr& test, const Expr& column, bool is_negated, ColumnConstraints& constraints) {
    constraints.filter = &test;
    const bool is_first = &column == test.operands.data();
    const std::string& operation = test.operation;
    if (test.shape == Shape::Compare && !is_negated && is_constant(test.operands[is_first ? 1 : 0])) {
      using enum Comparator;
      const Expr& constant = test.operands[is_first ? 1 : 0];
      const bool is_below = (test.comparator == Less || test.comparator == LessOrEqual) == is_first;
      if (test.comparator == NotEqual) {
        ++constraints.exclusions;
      } else if (test.comparator == Equal) {
        report_if(column.typing.type == SqlType::Integer && constant.typing.type != SqlType::Integer, test);
        constraints.choices.push_back(&test);
      } else {
        (is_below ? constraints.upper : constraints.lower).push_back(&constant);
      }
      return;
    }
    if (test.shape == Shape::Between && is_first && !is_negated) {
      constraints.lower.push_back(&test.operands[1]);
      constraints.upper.push_back(&test.operands[2]);
      return;
    }
    // The test must take the column itself, and not some function of it.
    const bool is_direct =
        test.shape != Shape::Other || (test.operands.size() == 1 && test.text.front().empty());
    if (is_direct && (is_negated ? operation == "is-null" : is_listed(operation, " is-not-null not-in "))) {
      report_if(operation == "not-in" && (column.consumer.constants.empty() || mentions_null(test)), test);
      ++constraints.exclusions;
      return;
    }
    const bool is_known = test.shape == Shape::Column ||
                          (test.shape == Shape::Compare && !is_same(test.operands[0], test.operands[1])) ||
                          (!is_negated && (operation == "is-null" ? column.may_be_null()
                                                                  : !column.consumer.constants.empty() &&
                                                                        is_listed(operation, " in like ")));
    report_if(!is_direct || !is_known, test);
    constraints.choices.push_back(&test);
  }

  /// Whether the column is in a key whose columns are all constrained, so that no free column can keep the
  /// key unique.
  bool is_in_tight_key(const TableSchema& table, const ColumnSchema& column) const {
    const auto is_read = [&](std::uint32_t place) { return constraints_.contains(&table.columns[place]); };
    return std::ranges::any_of(table.keys, [&](const std::vector<std::uint32_t>& key) {
      return std::ranges::count(key, &column - table.columns.data()) > 0 && std::ranges::all_of(key, is_read);
    });
  }

  /// Reports an obstacle if the column's constraints may conflict, or may leave a reduction too few values.
  void check_column(const TableSchema& table, const ColumnSchema& column) {
    const auto found = constraints_.find(&column);
    if (found == constraints_.end()) return;
    const ColumnConstraints& constraints = found->second;
    const bool is_key = is_in_tight_key(table, column);
    if (constraints.links > 0) {
      const auto& forms = forms_.at(&column);
      // The rules know a key that may be NULL only if every scan of its table joins on it.
      const auto scans =
          std::ranges::count(query_.scans, &table, [](const auto& each) { return each.second.table.get(); });
      report_if(column.is_constrained || forms.size() > 1 || (constraints.is_converted && is_key) ||
                    constraints.is_summed || (is_key && column.nullable && scans > 1),
                *forms.begin()->second);
    }
    if (constraints.filter == nullptr) return;
    report_if(column.is_constrained, *constraints.filter);
    const std::size_t bounds = constraints.lower.size() + constraints.upper.size();
    const bool is_range = !constraints.lower.empty() && !constraints.upper.empty();
    // The rules already have a constant in the place of a joined column that a filter fixes.
    const bool is_modelled = constraints.links > 0 && !constraints.is_converted &&
                             constraints.choices.size() == 1 && fixes_column(*constraints.choices.front());
    const bool needs_many_values = (constraints.links > 0 || is_key) && !is_modelled;
    if (!constraints.choices.empty()) {
      report_if(needs_many_values || constraints.is_summed ||
                    constraints.choices.size() + bounds + constraints.exclusions > 1,
                *constraints.filter);
    } else if (is_range) {
      report_if(needs_many_values || bounds + constraints.exclusions > 2 ||
                    !leaves_room(*constraints.lower[0], *constraints.upper[0]),
                *constraints.filter);
    }
    report_if(constraints.is_summed && !constraints.upper.empty(), *constraints.filter);
  }

  const FlatQuery& query_;
  const Dialect& dialect_;
  const Expr* obstacle_ = nullptr;
  std::map<const ColumnSchema*, ColumnConstraints> constraints_;
  /// For each linked column, the pattern of each conversion through which it is read, with one such use.
  std::map<const ColumnSchema*, std::map<std::string_view, const Expr*>> forms_;
  std::map<const TableSchema*, std::string> filters_;      ///< The filter of each table's first scan.
  std::map<const TableSchema*, const Expr*> some_filter_;  ///< A filter of each table, to report.
};

}  // namespace

std::string obstacle_to_reduction(const FlatQuery& query, const Dialect& dialect) {
  const Expr* obstacle = ObstacleFinder(query, dialect).find();
  return obstacle == nullptr ? "" : quoted_text(unparse(*obstacle, Naming::Shown));
}

}  // namespace delprop::plan
