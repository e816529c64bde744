#include "analysis/plan/column_uses.h"

#include <algorithm>
#include <cassert>

#include "analysis/plan/flatten.h"
#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop::plan {
namespace {

constexpr std::string_view kTextOperations =
    " ~ ~* || ascii bpchar btrim char_length concat concat_ws contains ends_with format glob hex initcap "
    "instr "
    "json_array json_object json_quote lcase left len length like lower lpad ltrim md5 position prefix "
    "printf "
    "quote regexp_extract regexp_full_match regexp_matches regexp_replace repeat replace reverse right rpad "
    "rtrim "
    "soundex split split_part starts_with str_split string string_split strlen strpos strptime substr "
    "substring "
    "suffix text translate trim try_strptime typeof ucase unicode upper varchar ";
constexpr std::string_view kNumberOperations =
    " + - * / % abs ceil ceiling double exp float4 float8 floor int2 int4 int8 ln log numeric pow power "
    "round sign sqrt ";
/// The operations that only test values for equality or for NULL.
constexpr std::string_view kEqualityOperations = " = <> in not-in is-null is-not-null nullif ";

/// Whether the value is a COALESCE that ends in this constant. Comparing the two only asks for NULL.
bool is_fallback_of(const Expr& value, const Expr& constant) {
  return value.shape == Expr::Shape::Coalesce && constant.typing.is_text() &&
         is_same(value.operands.back(), constant);
}

class UseFinder {
 public:
  void add(const Query& query) {
    assert(query.sql);
    flat_ = query.sql.get();
    for (const FlatJoin& join : flat_->joins) add(join);
    for (const auto& [id, scan] : flat_->scans) {
      const std::string& cost =
          std::ranges::find(query.relations, scan.table->name, &Relation::table)->cost_column;
      for (const ColumnSchema& column : scan.table->columns) {
        if (folded(column.name) == folded(cost)) note_number(groups_[group_of(scan.table->name, column)].use);
      }
    }
  }

  std::vector<ComparedColumns> take() { return std::move(groups_); }

 private:
  static void note_number(ColumnUse& use) { use.as_number = use.as_value = true; }

  /// The index in `groups_` of the column's group, which is added if the column is new.
  std::size_t group_of(const TableName& table, const ColumnSchema& column) {
    const auto is_it = [&](const ComparedColumns::Member& each) {
      return each.table == table && each.column.name == column.name;
    };
    const std::size_t place =
        std::ranges::find_if(groups_,
                             [&](const auto& each) { return std::ranges::any_of(each.members, is_it); }) -
        groups_.begin();
    if (place == groups_.size()) groups_.push_back({{{table, column}}});
    return place;
  }

  std::size_t group_of(const Expr& column) {
    return group_of(flat_->scans.at(column.column.node).table->name, *column.column.stored);
  }

  /// Unites the groups of two stored columns.
  void merge(const Expr& one, const Expr& other) {
    const std::size_t kept = group_of(one);
    const std::size_t gone = group_of(other);
    if (kept == gone) return;
    std::ranges::move(groups_[gone].members, std::back_inserter(groups_[kept].members));
    groups_[kept].use.merge(groups_[gone].use);
    groups_.erase(groups_.begin() + static_cast<std::ptrdiff_t>(gone));
  }

  void add(const FlatJoin& join) {
    for (const Expr& condition : join.conditions) {
      add(condition, nullptr);
      std::string text;
      for_each_part(condition, [&](const Expr& part) {
        if (part.shape != Expr::Shape::Column) text += joined(part.text, " ");
      });
      std::set<std::size_t> reading;
      for_each_part(condition, [&](const Expr& part) {
        if (part.is_stored_column()) reading.insert(group_of(part));
      });
      for (const std::size_t group : reading) groups_[group].use.conditions += text;
    }
    for (const FlatJoin& absent : join.absent) add(absent);
    if (join.weight) {
      Expr term = *join.weight;
      term.consumer.operation = "+";
      add(term, nullptr);
    }
    for (const AnswerPart& part : join.answer) {
      if (!part.value.is_stored_column()) {
        add(part.value, nullptr);
        continue;
      }
      groups_[group_of(part.value)].use.is_grouped = true;
      // A UNION compares the columns that its sides have at the same key.
      const auto [first, is_new] = keys_.try_emplace({flat_, part.node, part.place}, &part.value);
      if (!is_new) merge(*first->second, part.value);
    }
  }

  /// Records how each stored column within `expr` is used. `parent` has `expr` as an operand, or is null.
  void add(const Expr& expr, const Expr* parent) { add(expr, expr, parent); }

  /// `value` is `operand`, or a part of it whose value `operand` may pass on to `parent`.
  void add(const Expr& value, const Expr& operand, const Expr* parent) {
    for (const Expr& part : value.operands) {
      if (part.consumer.passes_on) {
        add(part, operand, parent);
      } else {
        add(part, &value);
      }
    }
    if (!value.is_stored_column()) return;
    const bool is_compared =
        parent != nullptr && (parent->shape == Expr::Shape::Compare || parent->shape == Expr::Shape::Between);
    for (std::size_t i = 0; is_compared && i < parent->operands.size(); ++i) {
      const Expr& partner = parent->operands[i];
      if (&partner != &operand && !is_fallback_of(operand, partner)) add_partner(value, partner);
    }

    ColumnUse& use = groups_[group_of(value)].use;
    use.as_value |= &value != &operand;
    for (const Expr& part : operand.operands) {
      if (part.consumer.passes_on && part.shape == Expr::Shape::Literal && !part.literal.numeric)
        use.fallbacks.push_back(part.literal.text);
    }
    const std::string operation(is_compared ? sql_sign(parent->comparator) : operand.consumer.operation);
    use.is_null_tested |= operation.ends_with("-null");
    for (const Constant& constant : operand.consumer.constants) {
      if (constant.numeric) {
        note_number(use);
      } else {
        use.texts.push_back(constant.text);
      }
    }
    if (is_listed(operation, kTextOperations)) {
      use.as_text = true;
    } else if (is_listed(operation, kNumberOperations)) {
      note_number(use);
      use.is_computed |= operation.size() == 1;
    } else if (is_compared &&
               (parent->shape == Expr::Shape::Between || !is_listed(operation, kEqualityOperations))) {
      use.as_value = use.is_ordered = true;
      use.is_computed |=
          std::ranges::any_of(parent->operands, [](const Expr& each) { return each.typing.is_number(); });
    } else {
      use.as_value |= !is_listed(operation, kEqualityOperations);
    }
  }

  /// Records that the stored column is compared with `partner`.
  void add_partner(const Expr& column, const Expr& partner) {
    if (partner.is_stored_column()) return merge(column, partner);
    ColumnUse& use = groups_[group_of(column)].use;
    if (partner.typing.is_number()) {
      note_number(use);
    } else if (partner.shape == Expr::Shape::Literal) {
      use.texts.push_back(partner.literal.text);
    } else {
      // In SQLite the functions of dates give text too.
      const bool is_text = partner.typing.is_text() && is_listed(partner.operation, kTextOperations);
      use.as_text |= is_text;
      use.as_value |= !is_text;
    }
  }

  const FlatQuery* flat_ = nullptr;
  std::vector<ComparedColumns> groups_;
  /// The first column that was seen at each key of each aggregate.
  std::map<std::tuple<const FlatQuery*, NodeId, std::uint32_t>, const Expr*> keys_;
};

}  // namespace

std::vector<ComparedColumns> column_uses(const Query& query) {
  UseFinder finder;
  finder.add(query);
  for (const SideQuery& side : query.sides) finder.add(side.query);
  return finder.take();
}

}  // namespace delprop::plan
