#include "analysis/sql/lower.h"

#include <algorithm>
#include <limits>
#include <map>

#include "analysis/model/values.h"
#include "analysis/sql/comparing.h"
#include "analysis/sql/refusal.h"

namespace delprop::sql {
namespace {

/// The row id's place is known only when all the other columns are.
constexpr std::uint32_t kRowIdColumn = std::numeric_limits<std::uint32_t>::max();

using Cell = std::pair<UseId, std::uint32_t>;
using Form = Expression::Kind;

Term number_term(std::string text, Span span) {
  return {.constant = {std::move(text), true, span}, .span = span};
}

Expression leaf(Term term) {
  const Span span = term.span;
  return {.term = std::move(term), .span = span};
}

bool is_number_literal(const Value& value) {
  return value.is_term() && value.uses.empty() && value.literal && value.literal->numeric;
}

Comparator opposite(Comparator comparator) {
  using enum Comparator;
  for (const auto& [one, other] :
       {std::pair(Equal, NotEqual), std::pair(Less, GreaterOrEqual), std::pair(Greater, LessOrEqual)}) {
    if (comparator == one || comparator == other) return comparator == one ? other : one;
  }
  return comparator;
}

bool is_join(const Value& condition) {
  return condition.kind == Value::Kind::Compare && condition.comparator == Comparator::Equal &&
         std::ranges::all_of(condition.operands,
                             [](const Value& side) { return side.is_term() && !side.uses.empty(); });
}

bool has_real(const Value& value) {
  return value.typing.type == SqlType::Real || std::ranges::any_of(value.operands, has_real);
}

[[noreturn]] void refuse_opaque(const Value& value) {
  throw Obstacle{value.shown, value.sql, value.span};
}

/// The relations of the query, which gain a column whenever a rule reads something new.
class Relations {
 public:
  explicit Relations(const std::vector<TableUse>& uses) : uses_(uses) {}

  const TableUse& use(UseId id) const { return uses_[id]; }
  std::vector<Relation>& all() { return relations_; }

  RelationId id(UseId use) {
    const auto& [table, alias, span] = uses_[use];
    auto found = std::ranges::find(relations_, table->name, &Relation::table);
    if (found == relations_.end()) {
      found = relations_.insert(
          found, {.name = table->name.back(), .declared = true, .span = span, .table = table->name});
      tables_.push_back(table);
    }
    if (alias != found->name && std::ranges::count(found->aliases, alias) == 0)
      found->aliases.push_back(alias);
    return found - relations_.begin();
  }

  static Column column_for(const Value& value) {
    if (value.column != nullptr)
      return {value.column->name, value.read_as, ColumnKind::Named, {}, value.span};
    return {value.shown, value.read_as, ColumnKind::Computed, value.sql, value.span};
  }

  std::optional<std::uint32_t> find(UseId use, const Column& column) {
    const std::vector<Column>& columns = relations_[id(use)].columns;
    const auto found = std::ranges::find_if(columns, [&](const Column& each) {
      return each.kind == column.kind && each.type == column.type && each.sql == column.sql &&
             (!each.sql.empty() || each.name == column.name);
    });
    return found == columns.end() ? std::nullopt : std::optional<std::uint32_t>(found - columns.begin());
  }

  std::uint32_t add(UseId use, Column column) {
    if (const auto found = find(use, column)) return *found;
    std::vector<Column>& columns = relations_[id(use)].columns;
    columns.push_back(std::move(column));
    return columns.size() - 1;
  }

  /// A key says more than the row id only if the query reads all its columns.
  void add_keys_and_row_ids() {
    for (std::size_t i = 0; i < relations_.size(); ++i) {
      Relation& relation = relations_[i];
      for (const std::vector<std::uint32_t>& declared : tables_[i]->keys) {
        std::vector<std::uint32_t> key;
        for (const std::uint32_t place : declared) {
          const ColumnSchema& column = tables_[i]->columns[place];
          const auto read = std::ranges::find_if(relation.columns, [&](const Column& each) {
            return each.kind == ColumnKind::Named && each.name == column.name;
          });
          if (read != relation.columns.end() &&
              (!column.nullable || !read_alone_.contains({i, read - relation.columns.begin()})))
            key.push_back(read - relation.columns.begin());
        }
        if (key.size() == declared.size()) relation.keys.push_back(std::move(key));
      }
      relation.keys.push_back({static_cast<std::uint32_t>(relation.columns.size())});
      relation.columns.push_back({.kind = ColumnKind::RowId, .span = relation.span});
    }
  }

  /// Many rows may have a NULL in a unique column, and only a join leaves them out.
  void note_unjoined(RelationId relation, std::uint32_t column) { read_alone_.insert({relation, column}); }

 private:
  const std::vector<TableUse>& uses_;
  std::vector<Relation> relations_;
  std::vector<const TableSchema*> tables_;
  std::set<std::pair<std::size_t, std::size_t>> read_alone_;
};

class RuleBuilder {
 public:
  RuleBuilder(const Block& block, Relations& relations, Dialect dialect, Span span)
      : block_(block), relations_(relations), dialect_(dialect), rule_{.span = span} {
    if (block.uses.empty())
      throw Obstacle{"a SELECT that reads no table, so that nothing can be deleted", {}, span};
    for (const UseId use : block.uses) relations.id(use);
    add_joins();
    add_filters();
    for (const Block& absent : block.absent) add_negation(absent);
  }

  void set_weight(const Value& term) {
    rule_.weight = number(as_number(term, dialect_));
    rule_.is_weight_floating = dialect_ == Dialect::Sqlite || has_real(term);
  }

  void set_head(std::size_t width) {
    for (const Value& value : block_.identity) rule_.head.push_back(term(value));
    rule_.head.resize(width, number_term("0", rule_.span));
  }

  /// Call it when no relation will gain a column.
  void note_unjoined_columns() {
    for (const UseId use : block_.uses) {
      const RelationId relation = relations_.id(use);
      for (std::uint32_t i = 0; i < relations_.all()[relation].columns.size(); ++i) {
        if (!joined_.contains({use, i})) relations_.note_unjoined(relation, i);
      }
    }
  }

  Rule finish(Measure measure) {
    for (const UseId use : block_.uses)
      rule_.body.push_back(atom(use, [&](std::uint32_t column) { return cell_term({use, column}); }));
    for (auto& [use, terms] : negations_) {
      rule_.negated.push_back(atom(use, [&, &terms = terms, use = use](std::uint32_t column) {
        return terms.contains(column) ? terms[column] : new_variable({use, column});
      }));
    }
    for (std::size_t i = 0; i < block_.uses.size() && measure != Measure::Answers; ++i) {
      const auto is_its_row = [&](const Value& each) {
        return each.kind == Value::Kind::RowId && each.uses.contains(block_.uses[i]);
      };
      if (std::ranges::none_of(block_.identity, is_its_row)) continue;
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
  Atom atom(UseId use, TermAt term_at) {
    Atom atom{.relation = relations_.id(use), .span = relations_.use(use).span};
    const std::size_t columns = relations_.all()[atom.relation].columns.size();
    for (std::uint32_t i = 0; i < columns; ++i)
      atom.terms.push_back(term_at(i + 1 == columns ? kRowIdColumn : i));
    return atom;
  }

  /// A column's own name, with its table's alias where two would be alike.
  void name_variables() {
    std::map<std::string, int> count;
    for (const Variable& variable : rule_.variables) ++count[variable.name];
    std::map<std::string, int> taken;
    for (std::size_t i = 0; i < rule_.variables.size(); ++i) {
      std::string& name = rule_.variables[i].name;
      if (name == "#row" || (name != "_" && count[name] > 1))
        name.insert(0, relations_.use(owners_[i]).alias + (name == "#row" ? "" : "."));
      if (const int earlier = taken[name]++; earlier > 0)
        name += (name == "_" ? "" : "#") + std::to_string(earlier + 1);
    }
  }

  UseId owner(const Value& value) const {
    return value.uses.empty() ? block_.uses.front() : *value.uses.begin();
  }

  Cell cell_of(const Value& value) {
    if (value.kind == Value::Kind::Opaque) refuse_opaque(value);
    const UseId use = owner(value);
    const Cell cell{use, value.kind == Value::Kind::RowId
                             ? kRowIdColumn
                             : relations_.add(use, Relations::column_for(value))};
    read_.insert(cell);
    return cell;
  }

  Cell root(Cell cell) const {
    for (auto up = parents_.find(cell); up != parents_.end(); up = parents_.find(cell)) cell = up->second;
    return cell;
  }

  Term new_variable(Cell cell) {
    Variable variable{.name = "#row"};
    if (cell.second != kRowIdColumn) {
      const Column& column = relations_.all()[relations_.id(cell.first)].columns[cell.second];
      variable = {read_.contains(cell) ? column.name : "_", column.type};
    }
    rule_.variables.push_back(std::move(variable));
    owners_.push_back(cell.first);
    return {.variable = static_cast<VariableId>(owners_.size() - 1), .span = relations_.use(cell.first).span};
  }

  Term cell_term(Cell cell) {
    cell = root(cell);
    const auto found = terms_.find(cell);
    return found != terms_.end() ? found->second : terms_[cell] = new_variable(cell);
  }

  Term term(const Value& value) {
    if (is_number_literal(value)) return number_term(value.literal->text, value.span);
    Term found = cell_term(cell_of(value));
    found.span = value.span;
    return found;
  }

  static Value test_of(Value condition) {
    condition = wrapped(std::move(condition), "@");
    condition.sql = test_sql(condition.sql);
    condition.read_as = ValueType::Float;
    return condition;
  }

  void add_joins() {
    for (const Value& condition : block_.conditions) {
      if (!is_join(condition)) continue;
      const Cell left = cell_of(condition.operands[0]);
      const Cell right = cell_of(condition.operands[1]);
      joined_.insert({left, right});
      if (root(left) != root(right))
        parents_[std::max(root(left), root(right))] = std::min(root(left), root(right));
    }
    // A join on a column that equals a constant is no join, which can change the verdict.
    for (const Value& condition : block_.conditions) {
      if (!condition.is_term() || !condition.literal || condition.operands.empty()) continue;
      Value column = condition.operands.front();
      column.read_as = condition.literal->numeric ? ValueType::Float : ValueType::Symbol;
      const std::optional<std::uint32_t> place =
          relations_.find(owner(column), Relations::column_for(column));
      if (place && joined_.contains({owner(column), *place}))
        terms_.insert(
            {root({owner(column), *place}), {.constant = *condition.literal, .span = condition.span}});
    }
  }

  void add_filters() {
    std::map<UseId, std::vector<Value>> filters;
    for (const Value& condition : block_.conditions) {
      if (condition.is_term()) {
        std::vector<Value>& own = filters[owner(condition)];
        own.push_back(condition);
        own.back().uses = {owner(condition)};
      }
    }
    for (auto& [use, own] : filters) {
      const Value filter = test_of(junction(Value::Kind::And, std::move(own), rule_.span));
      terms_[cell_of(filter)] = number_term("1", filter.span);
    }
    for (const Value& condition : block_.conditions) {
      if (condition.is_term() || is_join(condition)) continue;
      Expression filter = holds(condition, false);
      const auto is_variable = [](const Expression& each) {
        return each.kind == Form::Term && each.term.variable;
      };
      if (filter.kind == Form::Compare && std::ranges::all_of(filter.operands, is_variable)) {
        rule_.comparisons.push_back(
            {filter.operands[0].term, filter.comparator, filter.operands[1].term, filter.span});
      } else {
        rule_.conditions.push_back(std::move(filter));
      }
    }
  }

  void add_negation(const Block& absent) {
    const Span span = absent.uses.empty() ? rule_.span : relations_.use(absent.uses.front()).span;
    if (absent.uses.size() != 1 || !absent.absent.empty())
      throw Obstacle{"NOT EXISTS or NOT IN over anything but one table",
                     "Store the subquery's rows in a table, and protect it.", span};
    const UseId use = absent.uses.front();
    std::map<std::uint32_t, Term> terms;
    const auto bind = [&](Value inner, const Term& outer) {
      while (terms.contains(relations_.add(use, Relations::column_for(inner))))
        inner = wrapped(std::move(inner), "(@)");
      terms[relations_.add(use, Relations::column_for(inner))] = outer;
    };
    relations_.id(use);
    for (const Value& condition : absent.conditions) {
      if (condition.kind == Value::Kind::Opaque) refuse_opaque(condition);
      if (condition.is_term() && condition.uses.contains(use)) {
        bind(test_of(condition), number_term("1", condition.span));
      } else if (condition.is_term()) {
        bind(test_of(constant_value("1 = 1", SqlType::Boolean, span)), term(test_of(condition)));
      } else if (is_join(condition) && condition.uses.contains(use)) {
        const std::size_t inner = condition.operands[0].uses.contains(use) ? 0 : 1;
        bind(condition.operands[inner], term(condition.operands[1 - inner]));
      } else {
        throw Obstacle{
            "NOT EXISTS or NOT IN that is tied to the outer query by anything but `=`", {}, condition.span};
      }
    }
    negations_.emplace_back(use, std::move(terms));
  }

  /// Holds just if the condition is true, or with `negated` just if it is false: neither if it is NULL.
  Expression holds(const Value& value, bool negated) {
    const auto with = [&](Form form, std::vector<Expression> operands,
                          Comparator comparator = Comparator::Equal) {
      return Expression{
          .kind = form, .comparator = comparator, .operands = std::move(operands), .span = value.span};
    };
    const auto constant = [&](bool one) { return leaf(number_term(one ? "1" : "0", value.span)); };
    const std::vector<Value>& operands = value.operands;
    switch (value.kind) {
      case Value::Kind::Term:
        return leaf(term(test_of(negated ? negation(value) : value)));
      case Value::Kind::Not:
        return holds(operands[0], !negated);
      case Value::Kind::Compare:
        return with(Form::Compare, {number(operands[0]), number(operands[1])},
                    negated ? opposite(value.comparator) : value.comparator);
      case Value::Kind::Choice:
        return with(Form::Choice,
                    {holds(operands[0], false), holds(operands[1], negated), holds(operands[2], negated)});
      case Value::Kind::IsNull:
        if (operands[0].kind == Value::Kind::Choice) {
          const std::vector<Value>& parts = operands[0].operands;
          return holds(
              compound(Value::Kind::Choice, {parts[0], null_test(parts[1]), null_test(parts[2])}, value.span),
              negated);
        }
        return with(Form::Choice, {with(Form::Compare, {number(operands[0]), number(operands[0])}),
                                   constant(negated), constant(!negated)});
      case Value::Kind::And:
      case Value::Kind::Or:
        return balanced_junction(operands, (value.kind == Value::Kind::And) != negated ? Form::And : Form::Or,
                                 negated);
      default:
        return with(Form::Compare, {number(value), constant(false)},
                    negated ? Comparator::Equal : Comparator::NotEqual);
    }
  }

  Expression balanced_junction(std::span<const Value> parts, Form form, bool negated) {
    if (parts.size() == 1) return holds(parts.front(), negated);
    return {.kind = form,
            .operands = {balanced_junction(parts.first(parts.size() / 2), form, negated),
                         balanced_junction(parts.subspan(parts.size() / 2), form, negated)},
            .span = parts.front().span};
  }

  /// Whether SQLite holds the value as an integer, given that it is not NULL.
  Expression is_whole(const Value& value) {
    if (is_number_literal(value))
      return leaf(number_term(value.typing.type == SqlType::Integer ? "1" : "0", value.span));
    if (value.is_term())
      return leaf(term(test_of(wrapped(as_number(value, dialect_), "typeof(@) = 'integer'"))));
    const std::vector<Value>& operands = value.operands;
    if (value.kind == Value::Kind::Choice)
      return {.kind = Form::Choice,
              .operands = {holds(operands[0], false), is_whole(operands[1]), is_whole(operands[2])},
              .span = value.span};
    if (value.kind != Value::Kind::Arithmetic) return leaf(number_term("1", value.span));
    return {
        .kind = Form::And, .operands = {is_whole(operands[0]), is_whole(operands[1])}, .span = value.span};
  }

  Expression number(const Value& value) {
    const auto with = [&](Form form, std::vector<Expression> operands) {
      return Expression{.kind = form, .operands = std::move(operands), .span = value.span};
    };
    const std::vector<Value>& operands = value.operands;
    if (value.is_term() || value.kind == Value::Kind::Opaque) return leaf(term(value));
    if (value.kind == Value::Kind::Choice)
      return with(Form::Choice, {holds(operands[0], false), number(as_number(operands[1], dialect_)),
                                 number(as_number(operands[2], dialect_))});
    if (value.kind != Value::Kind::Arithmetic) {
      const Expression null =
          number(as_number(constant_value("CAST(NULL AS INTEGER)", SqlType::Integer, value.span), dialect_));
      return with(Form::Choice,
                  {holds(value, false), leaf(number_term("1", value.span)),
                   with(Form::Choice, {holds(value, true), leaf(number_term("0", value.span)), null})});
    }
    const std::vector<Expression> sides{number(operands[0]), number(operands[1])};
    if (value.sql == "/?")
      return with(Form::Choice, {is_whole(value), with(Form::Quotient, sides), with(Form::Divide, sides)});
    static const std::map<std::string, Form> forms{{"+", Form::Add},       {"-", Form::Subtract},
                                                   {"*", Form::Multiply},  {"/", Form::Divide},
                                                   {"//", Form::Quotient}, {"%", Form::Modulo}};
    return with(forms.at(value.sql), sides);
  }

  const Block& block_;
  Relations& relations_;
  Dialect dialect_;
  Rule rule_;
  std::map<Cell, Cell> parents_;  ///< Of cells that are joined.
  std::map<Cell, Term> terms_;    ///< By the root of each cell.
  std::set<Cell> read_;
  std::set<Cell> joined_;
  std::vector<UseId> owners_;  ///< For each variable.
  std::vector<std::pair<UseId, std::map<std::uint32_t, Term>>> negations_;
};

}  // namespace

Query lower(const Unfolded& unfolded, Dialect dialect, Span span) {
  const std::vector<Block>& blocks = unfolded.blocks;
  const bool are_bags = std::ranges::all_of(blocks, &Block::is_bag);
  Query query{.span = span,
              .measure = unfolded.is_sum ? Measure::Sum
                         : are_bags      ? Measure::Rows
                                         : Measure::Answers};
  const auto is_row_id = [](const Value& each) { return each.kind == Value::Kind::RowId; };
  if (unfolded.is_sum && !are_bags &&
      (blocks.size() > 1 || blocks.front().identity.empty() ||
       !std::ranges::all_of(blocks.front().identity, is_row_id)))
    throw Obstacle{"a SUM over DISTINCT or grouped rows, or with a subquery under OR or UNION",
                   "Sum the rows of the tables themselves, with EXISTS for the rest.", span};
  std::size_t width = 0;
  for (const Block& block : blocks) width = std::max(width, block.identity.size());

  Relations relations(unfolded.uses);
  std::vector<RuleBuilder> builders;
  builders.reserve(blocks.size());
  for (const Block& block : blocks) {
    RuleBuilder& builder = builders.emplace_back(block, relations, dialect, span);
    if (unfolded.is_sum) builder.set_weight(block.fields.front().value);
    if (query.measure == Measure::Answers) builder.set_head(width);
  }
  for (RuleBuilder& builder : builders) builder.note_unjoined_columns();
  relations.add_keys_and_row_ids();
  for (RuleBuilder& builder : builders) query.rules.push_back(builder.finish(query.measure));
  query.relations = std::move(relations.all());
  return query;
}

}  // namespace delprop::sql
