// An equality between two tables makes their columns share a variable, and a table's own filters become one
// computed column that must be 1. Any other condition is a filter of the rule. The rule always has the
// structure of the join, so the verdict is right even where only the database can evaluate it.
#include "analysis/plan/lower.h"

#include <algorithm>
#include <cassert>
#include <limits>
#include <map>

#include "analysis/model/limits.h"
#include "analysis/model/values.h"
#include "analysis/plan/conjuncts.h"
#include "analysis/plan/free_values.h"
#include "analysis/plan/lowered_relations.h"
#include "analysis/plan/own_join.h"
#include "analysis/plan/unparse.h"

namespace delprop::plan {
namespace {

using Shape = Expr::Shape;
using Operation = Expression::Kind;

/// A scan, and the index of a column in its relation.
using ScanColumn = std::pair<NodeId, std::uint32_t>;
/// The placeholder index of the row id, whose real index is known only once all the other columns are.
constexpr std::uint32_t kRowIdColumn = std::numeric_limits<std::uint32_t>::max();

/// The form of each key of each aggregate, by the aggregate and the key's place. A key that is the same
/// constant in every join tells nothing apart, and has no entry.
using KeyForms = std::map<std::pair<NodeId, std::uint32_t>, std::optional<ComparableForm>>;

Term number_term(std::string text, Span span) {
  return {.constant = {std::move(text), true, span}, .span = span};
}

Expression leaf(Term term) {
  const Span span = term.span;
  return {.term = std::move(term), .span = span};
}

/// Whether the expression reads at most one scan, so a constant counts too.
bool reads_one_table(const Expr& expr) {
  return nodes_read(expr).size() <= 1;
}

bool is_number_literal(const Expr& expr) {
  return expr.shape == Shape::Literal && expr.literal.numeric;
}

Comparator opposite(Comparator comparator) {
  using enum Comparator;
  for (const auto& [one, other] :
       {std::pair(Equal, NotEqual), std::pair(Less, GreaterOrEqual), std::pair(Greater, LessOrEqual)}) {
    if (comparator == one || comparator == other) return comparator == one ? other : one;
  }
  return comparator;
}

/// A computed column that is 1 where the condition is true, and else 0.
Column test_column(const Expr& condition) {
  Column column = column_for(wrapped(condition, "CASE WHEN {} THEN 1 ELSE 0 END", {}), ValueType::Float);
  column.name = unparse(condition, Naming::Shown);
  return column;
}

KeyForms key_forms(const FlatQuery& flat, const Dialect& dialect) {
  std::map<KeyForms::key_type, std::vector<const Expr*>> values;
  for (const FlatJoin& join : flat.joins) {
    for (const AnswerPart& part : join.answer) {
      if (part.kind == AnswerPart::Kind::Value) values[{part.node, part.place}].push_back(&part.value);
    }
  }
  KeyForms forms;
  for (const auto& [key, all] : values) {
    const Expr& first = *all.front();
    if (nodes_read(first).empty() &&
        std::ranges::all_of(all, [&](const Expr* each) { return is_same(*each, first); }))
      continue;
    std::vector<Typing> types;
    for (const Expr* each : all) types.push_back(each->typing);
    forms[key] = comparable_form(types, ComparisonKind::Grouping, dialect);
  }
  return forms;
}

/// Builds the rule for one join. The constructor lowers the conditions and the weight. The atoms are made by
/// `finish`, since other rules may still add columns to the relations.
class RuleBuilder {
 public:
  RuleBuilder(const FlatQuery& flat, const FlatJoin& join, LoweredRelations& relations,
              const Dialect& dialect, Span span)
      : flat_(flat), join_(join), relations_(relations), dialect_(dialect), rule_{.span = span} {
    if (join.scans.empty())
      throw Unsupported{"a SELECT that reads no table, so that nothing can be deleted",
                        "Give it a FROM, or leave it out of its UNION.", span};
    for (const NodeId scan : join.scans) relations.id(scan);
    add_joins();
    add_constants();
    add_filters();
    for (const FlatJoin& absent : join.absent) add_negation(absent);
    if (join.weight) add_weight(*join.weight);
  }

  /// Whether only the database can evaluate the rule: some part of it is opaque, or would compare by other
  /// rules than SQL's.
  bool needs_database() const { return needs_database_; }
  std::vector<Term>& head() { return rule_.head; }

  void add_head(const KeyForms& forms) {
    for (const AnswerPart& part : join_.answer) {
      if (part.kind == AnswerPart::Kind::Side) {
        rule_.head.push_back(number_term(std::to_string(part.place), rule_.span));
      } else if (part.kind == AnswerPart::Kind::Row) {
        rule_.head.push_back(term_of({part.node, kRowIdColumn}));
      } else if (const auto form = forms.find({part.node, part.place}); form == forms.end()) {
        continue;
      } else if (reads_one_table(part.value)) {
        rule_.head.push_back(term(part.value, form->second));
      } else {
        // Different operands may give one value, so the operands in the head would be another query.
        throw Unsupported{"distinct values of an expression that reads several tables",
                          "List its columns instead, if that tells the same answers apart.", part.value.span};
      }
    }
  }

  /// Tells the relations which columns this rule does not join on. Call it once no relation will gain another
  /// column.
  void note_unjoined_columns() {
    for (const NodeId scan : join_.scans) {
      for (std::uint32_t i = 0; i < relations_.columns(scan).size(); ++i) {
        if (!joined_.contains({scan, i})) relations_.note_unjoined(scan, i);
      }
    }
  }

  /// Makes the atoms and returns the rule. Call it once the relations have their row ids.
  Rule finish(Measure measure) {
    for (const NodeId scan : join_.scans)
      rule_.body.push_back(atom(scan, [&](std::uint32_t column) { return term_of({scan, column}); }));
    for (auto& [scan, terms] : negations_) {
      rule_.negated.push_back(atom(scan, [&, &terms = terms, scan = scan](std::uint32_t column) {
        return terms.contains(column) ? terms[column] : new_variable({scan, column});
      }));
    }
    // Where matches add up, the head lists every variable of the tables that are counted.
    for (std::size_t i = 0; i < join_.scans.size() && measure != Measure::Answers; ++i) {
      if (std::ranges::count(join_.answer, join_.scans[i], &AnswerPart::node) == 0) continue;
      for (const Term& each : rule_.body[i].terms) {
        if (each.variable && std::ranges::count(rule_.head, each.variable, &Term::variable) == 0)
          rule_.head.push_back(each);
      }
    }
    name_variables();
    return std::move(rule_);
  }

 private:
  template <typename TermAt>
  Atom atom(NodeId scan, TermAt term_at) {
    Atom atom{.relation = relations_.id(scan), .span = flat_.scans.at(scan).span};
    const std::size_t columns = relations_.columns(scan).size();
    for (std::uint32_t i = 0; i < columns; ++i)
      atom.terms.push_back(term_at(i + 1 == columns ? kRowIdColumn : i));
    return atom;
  }

  /// Makes the variables' names unique. A variable has its column's name, with the table's alias before it
  /// and a number after it where needed.
  void name_variables() {
    std::map<std::string, int> count;
    for (const Variable& variable : rule_.variables) ++count[variable.name];
    std::map<std::string, int> taken;
    for (std::size_t i = 0; i < rule_.variables.size(); ++i) {
      std::string& name = rule_.variables[i].name;
      if (name == "#row" || (name != "_" && count[name] > 1))
        name.insert(0, flat_.scans.at(owners_[i]).alias + (name == "#row" ? "" : "."));
      if (const int earlier = taken[name]++; earlier > 0)
        name += (name == "_" ? "" : "#") + std::to_string(earlier + 1);
    }
  }

  /// The scan that computes an expression over one table. The join's first scan computes the constants.
  NodeId owner(const Expr& value) const {
    const std::set<NodeId> scans = nodes_read(value);
    return scans.empty() ? join_.scans.front() : *scans.begin();
  }

  /// The column that holds the value in the given form. Without a form the value is read as it is, and only
  /// the database can compare it.
  Column comparable_column(const Expr& value, const std::optional<ComparableForm>& form) {
    needs_database_ |= !form;
    if (!form) return column_for(value, value.typing.is_number() ? ValueType::Float : ValueType::Symbol);
    if (form->pattern.empty()) return column_for(value, form->read_as);
    Column column = column_for(wrapped(value, form->pattern, {}), form->read_as);
    column.name = unparse(value, Naming::Shown);
    return column;
  }

  std::optional<ComparableForm> form_of(const Expr& compare) const {
    const std::array sides{compare.operands[0].typing, compare.operands[1].typing};
    return comparable_form(
        sides, is_ordering(compare.comparator) ? ComparisonKind::Order : ComparisonKind::Equality, dialect_);
  }

  /// Adds the column to the scan's relation if it is new, and notes that this rule reads it.
  ScanColumn read(NodeId scan, Column column) {
    return *read_.insert({scan, relations_.add(scan, std::move(column))}).first;
  }

  /// The root of the column's tree in the union-find forest of joined columns.
  ScanColumn representative(ScanColumn column) const {
    for (auto up = parents_.find(column); up != parents_.end(); up = parents_.find(column))
      column = up->second;
    return column;
  }

  Term new_variable(ScanColumn place) {
    Variable variable{.name = "#row"};
    if (place.second != kRowIdColumn) {
      const Column& column = relations_.columns(place.first)[place.second];
      variable = {read_.contains(place) ? column.name : "_", column.type};
    }
    rule_.variables.push_back(std::move(variable));
    owners_.push_back(place.first);
    return {.variable = static_cast<VariableId>(owners_.size() - 1),
            .span = flat_.scans.at(place.first).span};
  }

  Term term_of(ScanColumn column) {
    column = representative(column);
    auto found = terms_.find(column);
    if (found == terms_.end()) found = terms_.emplace(column, new_variable(column)).first;
    return found->second;
  }

  Term term(const Expr& value, Column column) {
    Term found = term_of(read(owner(value), std::move(column)));
    found.span = value.span;
    return found;
  }

  Term term(const Expr& value, const std::optional<ComparableForm>& form) {
    if (is_number_literal(value) && form) return number_term(value.literal.text, value.span);
    return term(value, comparable_column(value, form));
  }

  /// Unites the two columns of each equijoin, so that they get one variable.
  void add_joins() {
    for (const Expr& condition : join_.conditions) {
      if (!is_equijoin(condition)) continue;
      std::array<ScanColumn, 2> sides;
      for (std::size_t i = 0; i < sides.size(); ++i) {
        const Expr& side = condition.operands[i];
        const ScanColumn column = read(owner(side), comparable_column(side, form_of(condition)));
        joined_.insert(column);
        sides[i] = representative(column);
      }
      if (sides[0] != sides[1]) parents_[std::ranges::max(sides)] = std::ranges::min(sides);
    }
  }

  /// Puts the constant in place of each joined column that a filter fixes. The column then joins nothing,
  /// which can change the verdict.
  void add_constants() {
    for (const Expr& condition : join_.conditions) {
      if (!fixes_column(condition)) continue;
      const bool is_column_first = condition.operands[1].shape == Shape::Literal;
      const Expr& column = condition.operands[is_column_first ? 0 : 1];
      const Expr& literal = condition.operands[is_column_first ? 1 : 0];
      const NodeId scan = owner(column);
      const std::optional<std::uint32_t> place = relations_.find(
          scan, column_for(column, literal.literal.numeric ? ValueType::Float : ValueType::Symbol));
      if (place && joined_.contains({scan, *place}))
        terms_.insert(
            {representative({scan, *place}), {.constant = literal.literal, .span = condition.span}});
    }
  }

  /// Adds the conditions other than equijoins: one computed column for each scan's own filters, and a
  /// comparison or a condition of the rule for each of the rest.
  void add_filters() {
    std::map<NodeId, std::vector<Expr>> filters;
    for (const Expr& condition : join_.conditions) {
      if (reads_one_table(condition)) filters[owner(condition)].push_back(condition);
    }
    for (auto& [scan, own] : filters) {
      const Span span = own.front().span;
      terms_[read(scan, test_column(junction(Shape::And, std::move(own), span)))] = number_term("1", span);
    }
    for (const Expr& condition : join_.conditions) {
      if (reads_one_table(condition) || is_equijoin(condition)) continue;
      Expression filter = holds(condition, false);
      const auto is_variable = [](const Expression& each) {
        return each.kind == Operation::Term && each.term.variable;
      };
      if (filter.kind == Operation::Compare && std::ranges::all_of(filter.operands, is_variable)) {
        rule_.comparisons.push_back(
            {filter.operands[0].term, filter.comparator, filter.operands[1].term, filter.span});
      } else {
        rule_.conditions.push_back(std::move(filter));
      }
    }
  }

  /// Lowers a NOT EXISTS or a NOT IN to a negated atom.
  void add_negation(const FlatJoin& absent) {
    const Span span = absent.scans.empty() ? rule_.span : flat_.scans.at(absent.scans.front()).span;
    if (absent.scans.size() != 1 || !absent.absent.empty())
      throw Unsupported{"NOT EXISTS or NOT IN over anything but one table",
                        "Store the subquery's rows in a table, and protect it.", span};
    const NodeId scan = absent.scans.front();
    relations_.id(scan);
    std::map<std::uint32_t, Term> terms;
    // A column holds one term, so a second condition on it gets a copy of the column.
    const auto bind = [&](Column inner, const Term& outer) {
      while (terms.contains(relations_.add(scan, inner))) {
        inner.sql = "(" + (inner.kind == ColumnKind::Named ? quote_name(inner.name) : inner.sql) + ")";
        inner.kind = ColumnKind::Computed;
      }
      terms[relations_.add(scan, inner)] = outer;
    };
    for (const Expr& condition : absent.conditions) {
      const bool reads_scan = nodes_read(condition).contains(scan);
      if (reads_one_table(condition) && reads_scan) {
        bind(test_column(condition), number_term("1", condition.span));
      } else if (reads_one_table(condition)) {
        // The subquery has a row only if this condition on the outer row is 1.
        bind(column_for(number_expr("1", span), ValueType::Float), term(condition, test_column(condition)));
      } else if (is_equijoin(condition) && reads_scan) {
        const std::size_t inner = owner(condition.operands[0]) == scan ? 0 : 1;
        const std::optional<ComparableForm> form = form_of(condition);
        bind(comparable_column(condition.operands[inner], form), term(condition.operands[1 - inner], form));
      } else {
        throw Unsupported{
            "NOT EXISTS or NOT IN that is tied to the outer query by anything but `=`", {}, condition.span};
      }
    }
    negations_.emplace_back(scan, std::move(terms));
  }

  void add_weight(const Expr& weight) {
    rule_.weight = number(weight, true);
    rule_.is_weight_floating = dialect_.is_dynamically_typed;
    for_each_part(weight,
                  [&](const Expr& part) { rule_.is_weight_floating |= part.typing.type == SqlType::Real; });
  }

  /// An expression that holds exactly if the condition is true, or with `negated` if it is false. In neither
  /// case does it hold if the condition is NULL.
  Expression holds(const Expr& condition, bool negated) {
    if (reads_one_table(condition))
      return leaf(term(condition, test_column(negated ? negation(condition) : condition)));
    if (condition.shape == Shape::Not) return holds(condition.operands[0], !negated);
    if (condition.shape == Shape::Between) return holds(as_two_comparisons(condition), negated);
    if (condition.shape == Shape::And || condition.shape == Shape::Or) {
      const bool is_and = (condition.shape == Shape::And) != negated;
      return balanced_junction(grouped_by_table(condition), is_and ? Operation::And : Operation::Or, negated);
    }
    if (condition.shape != Shape::Compare) return opaque(condition);
    Expression compare{.kind = Operation::Compare,
                       .comparator = negated ? opposite(condition.comparator) : condition.comparator,
                       .span = condition.span};
    const std::optional<ComparableForm> form = form_of(condition);
    for (const Expr& side : condition.operands) {
      compare.operands.push_back(reads_one_table(side) ? leaf(term(side, form)) : number(side, false));
      needs_database_ |= !reads_one_table(side) && (!form || !form->pattern.empty());
    }
    return compare;
  }

  /// The operands of an AND or an OR, with those that read the same single table merged into one operand.
  static std::vector<Expr> grouped_by_table(const Expr& all) {
    std::vector<std::vector<Expr>> groups;
    std::map<std::set<NodeId>, std::size_t> places;
    for (const Expr& operand : all.operands) {
      const std::size_t place = reads_one_table(operand)
                                    ? places.try_emplace(nodes_read(operand), groups.size()).first->second
                                    : groups.size();
      if (place == groups.size()) groups.emplace_back();
      groups[place].push_back(operand);
    }
    std::vector<Expr> parts;
    parts.reserve(groups.size());
    for (std::vector<Expr>& group : groups) parts.push_back(junction(all.shape, std::move(group), all.span));
    return parts;
  }

  /// Combines the parts by `operation` in a balanced tree, which keeps the recursion shallow however long the
  /// list.
  Expression balanced_junction(std::span<const Expr> parts, Operation operation, bool negated) {
    assert(!parts.empty());
    if (parts.size() == 1) return holds(parts.front(), negated);
    return {.kind = operation,
            .operands = {balanced_junction(parts.first(parts.size() / 2), operation, negated),
                         balanced_junction(parts.subspan(parts.size() / 2), operation, negated)},
            .span = parts.front().span};
  }

  /// Lowers a numeric expression. `is_summed` says that it is in a sum's term, and not in a condition.
  Expression number(const Expr& value, bool is_summed) {
    if (is_number_literal(value)) return leaf(number_term(value.literal.text, value.span));
    if (reads_one_table(value)) {
      // SQLite lets any column hold text, and adding 0 has it read that text as it does in arithmetic.
      const ComparableForm form{ValueType::Float, dialect_.is_dynamically_typed ? "{} + 0" : ""};
      return leaf(term(value, comparable_column(value, form)));
    }
    const bool is_number = value.typing.is_number() || dialect_.is_dynamically_typed;
    if (value.shape == Shape::Case && is_summed && is_number && value.operands.size() <= kMaxNesting)
      return choice(value.operands, value.span);
    if (value.shape != Shape::Arithmetic) return opaque(value);
    needs_database_ |= !is_exact_arithmetic(value, is_summed, dialect_);
    static const std::map<char, Operation> kOperations{{'+', Operation::Add},
                                                       {'-', Operation::Subtract},
                                                       {'*', Operation::Multiply},
                                                       {'/', Operation::Divide},
                                                       {'%', Operation::Modulo}};
    Expression result{.kind = kOperations.at(value.sign), .span = value.span};
    if (value.operands.size() == 1) result.operands.push_back(leaf(number_term("0", value.span)));
    for (const Expr& operand : value.operands) result.operands.push_back(number(operand, is_summed));
    return result;
  }

  /// Lowers the remaining operands of a CASE, which are WHEN and THEN pairs and perhaps an ELSE, to nested
  /// choices.
  Expression choice(std::span<const Expr> operands, Span span) {
    if (operands.empty()) return number({.text = {"CAST(NULL AS INTEGER)"}, .span = span}, true);
    if (operands.size() == 1) return number(operands[0], true);
    return {
        .kind = Operation::Choice,
        .operands = {holds(operands[0], false), number(operands[1], true), choice(operands.subspan(2), span)},
        .span = span};
  }

  /// An expression that only the database can evaluate. Its operands show which variables it reads.
  Expression opaque(const Expr& value) {
    needs_database_ = true;
    Expression result{.kind = Operation::Opaque, .span = value.span};
    for (const Expr& operand : value.operands) {
      if (nodes_read(operand).empty()) continue;
      result.operands.push_back(reads_one_table(operand)             ? leaf(term(operand, std::nullopt))
                                : operand.shape == Shape::Arithmetic ? number(operand, false)
                                                                     : opaque(operand));
    }
    return result;
  }

  const FlatQuery& flat_;
  const FlatJoin& join_;
  LoweredRelations& relations_;
  const Dialect& dialect_;
  Rule rule_;
  bool needs_database_ = false;
  std::map<ScanColumn, ScanColumn> parents_;  ///< The union-find forest of joined columns.
  std::map<ScanColumn, Term> terms_;          ///< The term of each representative column.
  std::set<ScanColumn> read_;
  std::set<ScanColumn> joined_;
  std::vector<NodeId> owners_;  ///< The scan of each variable.
  /// Each negated scan, with the terms of the columns that have a condition.
  std::vector<std::pair<NodeId, std::map<std::uint32_t, Term>>> negations_;
};

Measure measure_of(const std::vector<FlatJoin>& joins, Span span) {
  const FlatJoin& first = joins.front();
  const bool are_bags = std::ranges::all_of(joins, &FlatJoin::is_bag);
  if (!first.weight) return are_bags ? Measure::Rows : Measure::Answers;
  const auto is_row = [](const AnswerPart& part) { return part.kind == AnswerPart::Kind::Row; };
  if (!are_bags && (joins.size() > 1 || first.answer.empty() || !std::ranges::all_of(first.answer, is_row)))
    throw Unsupported{"a SUM over DISTINCT or grouped rows, or with a subquery under OR or UNION",
                      "Sum the rows of the tables themselves, with EXISTS for the rest.", span};
  return Measure::Sum;
}

}  // namespace

Query lower(FlatQuery flat, const Dialect& dialect, Span span) {
  assert(!flat.joins.empty());
  Query query{.span = span, .measure = measure_of(flat.joins, span)};
  const KeyForms forms = key_forms(flat, dialect);
  LoweredRelations relations(flat);
  std::vector<RuleBuilder> builders;
  builders.reserve(flat.joins.size());
  std::size_t width = 0;
  for (const FlatJoin& join : flat.joins) {
    RuleBuilder& builder = builders.emplace_back(flat, join, relations, dialect, span);
    if (query.measure == Measure::Answers) builder.add_head(forms);
    width = std::max(width, builder.head().size());
    query.needs_database_join |= builder.needs_database();
  }
  for (RuleBuilder& builder : builders) {
    builder.head().resize(width, number_term("0", span));
    builder.note_unjoined_columns();
  }
  relations.add_keys_and_row_ids();
  for (RuleBuilder& builder : builders) query.rules.push_back(builder.finish(query.measure));
  query.relations = relations.take();
  query.obstacle_to_reduction = obstacle_to_reduction(flat, dialect);
  query.sql = std::make_shared<const FlatQuery>(std::move(flat));
  return query;
}

}  // namespace delprop::plan
