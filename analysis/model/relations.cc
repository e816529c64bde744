#include "analysis/model/relations.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "analysis/model/question.h"
#include "analysis/model/values.h"
#include "base/phrases.h"
#include "base/spelling.h"

namespace delprop {
namespace {

std::size_t positional_columns(const std::vector<Column>& columns) {
  return std::ranges::count(columns, ColumnKind::Positional, &Column::kind);
}

/// The index in `to` of the column `from[column]`, or the size of `to` if it is missing. A stored column that
/// is read both as text and as a number counts as two columns.
std::uint32_t place_in(const std::vector<Column>& to, const std::vector<Column>& from, std::uint32_t column) {
  const Column& wanted = from[column];
  if (wanted.kind == ColumnKind::Positional) return column < positional_columns(to) ? column : to.size();
  const auto is_same = [&](const Column& each) {
    return each.kind == wanted.kind && each.name == wanted.name && each.sql == wanted.sql &&
           each.type == wanted.type;
  };
  // The nth of several equal columns maps to the nth in `to`, so that two terms never get one index.
  auto earlier = std::count_if(from.begin(), from.begin() + column, is_same);
  return std::ranges::find_if(to, [&](const Column& each) { return is_same(each) && earlier-- == 0; }) -
         to.begin();
}

bool is_same_relation(const Relation& one, const Relation& other) {
  return one.table.empty() ? one.name == other.name : one.table == other.table;
}

/// For each atom of the body, whether its variables belong in the head of a count or sum. The tables of an
/// SQL EXISTS only filter: their row ids are not in the head, and must stay out of it.
std::vector<bool> counted_atoms(const Query& query, const Rule& rule) {
  std::vector<bool> counted;
  counted.reserve(rule.body.size());
  for (const Atom& atom : rule.body) {
    counted.push_back(query.relations[atom.relation].table.empty() ||
                      std::ranges::count(rule.head, atom.terms.back().variable, &Term::variable) > 0);
  }
  return counted;
}

/// Makes the head list each variable of the `counted` atoms once.
void list_all_variables(Rule& rule, const std::vector<bool>& counted) {
  std::vector<bool> listed(rule.variables.size());
  rule.head.clear();
  for (const Atom& atom : rule.body) {
    if (!counted[&atom - rule.body.data()]) continue;
    for (const Term& term : atom.terms) {
      if (!term.variable || listed[*term.variable]) continue;
      listed[*term.variable] = true;
      rule.head.push_back(term);
    }
  }
}

bool reads_variable(const Expression& expression, VariableId variable) {
  return (expression.kind == Expression::Kind::Term && expression.term.variable == variable) ||
         std::ranges::any_of(expression.operands,
                             [&](const Expression& each) { return reads_variable(each, variable); });
}

/// Whether the rule would mean the same if this term were read as a number.
bool is_indifferent_to_type(const Rule& rule, const Term& term) {
  if (!term.variable) return false;
  std::ptrdiff_t uses = 0;
  for (const std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
    for (const Atom& atom : *atoms) uses += std::ranges::count(atom.terms, term.variable, &Term::variable);
  }
  for (const auto& [left, comparator, right, span] : rule.comparisons) {
    const bool as_numbers = is_ordering(comparator) && (left.constant.numeric || right.constant.numeric);
    uses += !as_numbers && (left.variable == term.variable || right.variable == term.variable) ? 1 : 0;
  }
  for (const Expression& condition : rule.conditions)
    uses += reads_variable(condition, *term.variable) ? 1 : 0;
  return uses == 1;
}

[[noreturn]] void refuse_side(const SideQuery& side, const std::string& why) {
  const std::string flag = side.spare ? "spare" : "keep";
  throw QuestionFault(fmt::format("cannot {} {}: {}", flag, side.query.name, why), flag, side.query.name);
}

/// Gives the query's variables the numeric types of the shared columns that they stand in. Each query infers
/// the type of an undeclared column by itself, so this throws, naming `blamed`, if the query needs text
/// there.
void adopt_types(Query& query, const SideQuery& blamed) {
  for (Rule& rule : query.rules) {
    for (const std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
      for (const Atom& atom : *atoms) {
        const Relation& relation = query.relations[atom.relation];
        for (std::size_t i = 0; i < positional_columns(relation.columns); ++i) {
          const Term& term = atom.terms[i];
          if (relation.columns[i].type == ValueType::Symbol ||
              (term.variable ? rule.variables[*term.variable].type != ValueType::Symbol
                             : term.constant.numeric)) {
            continue;
          }
          if (!is_indifferent_to_type(rule, term)) {
            refuse_side(blamed,
                        fmt::format("{} reads argument {} of {} as text, and another query as a number; "
                                    "give {} a `.decl`",
                                    query.name, i + 1, relation.name, relation.name));
          }
          rule.variables[*term.variable].type = relation.columns[i].type;
        }
      }
    }
  }
}

/// Throws, naming `blamed`, if a relation that the query counts has no row id and gains columns in `shared`.
/// The new columns would split its tuples, and so change the count.
void check_counted_columns(const Query& query, const std::vector<Relation>& shared, const SideQuery& blamed) {
  if (query.measure == Measure::Answers) return;
  for (const Relation& own : query.relations) {
    const auto all =
        std::ranges::find_if(shared, [&](const Relation& each) { return is_same_relation(each, own); });
    if (has_row_id(own) || all->columns.size() == own.columns.size()) continue;
    refuse_side(blamed,
                fmt::format("{} counts the distinct rows of {}, of which another query takes other columns; "
                            "give {} a `.decl`",
                            query.name, own.name, own.name));
  }
}

}  // namespace

void merge_columns(Relation& relation, const Relation& other) {
  std::vector<Column> columns = relation.columns;
  for (std::uint32_t i = 0; i < other.columns.size(); ++i) {
    const std::uint32_t place = place_in(relation.columns, other.columns, i);
    if (place == relation.columns.size()) {
      columns.push_back(other.columns[i]);
    } else if (columns[place].type == ValueType::Symbol || other.columns[i].type == ValueType::Float) {
      columns[place].type = other.columns[i].type;
    }
  }
  std::ranges::stable_sort(columns, {}, [](const Column& column) {
    return std::pair(column.kind != ColumnKind::Positional, column.kind == ColumnKind::RowId);
  });
  std::vector<std::vector<std::uint32_t>> keys;
  for (const Relation* each : {static_cast<const Relation*>(&relation), &other}) {
    for (std::vector<std::uint32_t> key : each->keys) {
      for (std::uint32_t& column : key) column = place_in(columns, each->columns, column);
      if (std::ranges::find(keys, key) == keys.end()) keys.push_back(std::move(key));
    }
  }
  relation.columns = std::move(columns);
  relation.keys = std::move(keys);
}

void widen_atom(Atom& atom, const std::vector<Column>& from, const std::vector<Column>& to,
                std::vector<Variable>& variables) {
  assert(atom.terms.size() == from.size() && from.size() <= to.size());
  std::vector<std::optional<Term>> terms(to.size());
  for (std::uint32_t i = 0; i < from.size(); ++i) terms[place_in(to, from, i)] = std::move(atom.terms[i]);
  atom.terms.clear();
  for (std::size_t i = 0; i < to.size(); ++i) {
    if (!terms[i]) {
      const std::string stem = to[i].kind == ColumnKind::RowId ? "#row" : "_";
      std::string name = stem;
      for (int number = 2; std::ranges::count(variables, name, &Variable::name) > 0; ++number)
        name = stem + std::to_string(number);
      terms[i] = {.variable = static_cast<VariableId>(variables.size()), .span = atom.span};
      variables.push_back({std::move(name), to[i].type});
    }
    atom.terms.push_back(std::move(*terms[i]));
  }
}

void move_onto(Query& query, const std::vector<Relation>& relations) {
  for (Rule& rule : query.rules) {
    const std::vector<bool> counted = counted_atoms(query, rule);
    for (std::vector<Atom>* atoms : {&rule.body, &rule.negated}) {
      for (Atom& atom : *atoms) {
        const Relation& from = query.relations[atom.relation];
        const auto to = std::ranges::find_if(
            relations, [&](const Relation& each) { return is_same_relation(each, from); });
        assert(to != relations.end());
        atom.relation = static_cast<RelationId>(to - relations.begin());
        widen_atom(atom, from.columns, to->columns, rule.variables);
      }
    }
    if (query.measure != Measure::Answers) list_all_variables(rule, counted);
  }
  query.relations = relations;
}

void add_row_ids(Query& query) {
  std::vector<Relation> relations = query.relations;
  for (Relation& relation : relations) {
    if (has_row_id(relation) || has_option(relation, "distinct")) continue;
    relation.keys.push_back({static_cast<std::uint32_t>(relation.columns.size())});
    relation.columns.push_back({.kind = ColumnKind::RowId});
  }
  move_onto(query, relations);
}

void share_relations(Query& query) {
  if (query.sides.empty()) return;
  std::vector<Relation> shared = query.relations;
  for (const SideQuery& side : query.sides) {
    for (const Relation& theirs : side.query.relations) {
      const auto ours =
          std::ranges::find_if(shared, [&](const Relation& each) { return is_same_relation(each, theirs); });
      if (ours == shared.end()) {
        shared.push_back(theirs);
        continue;
      }
      const std::size_t arity = positional_columns(theirs.columns);
      const std::size_t our_arity = positional_columns(ours->columns);
      if (arity != our_arity && arity > 0 && our_arity > 0) {
        refuse_side(side, fmt::format("{} has {} there, but {} elsewhere; give it the same number",
                                      theirs.name, counted(arity, "argument"), our_arity));
      }
      merge_columns(*ours, theirs);
    }
  }
  const auto share = [&](Query& each, const SideQuery& blamed) {
    check_counted_columns(each, shared, blamed);
    move_onto(each, shared);
    adopt_types(each, blamed);
  };
  share(query, query.sides.front());
  for (SideQuery& side : query.sides) share(side.query, side);
}

bool has_option(const Relation& relation, std::string_view key) {
  return !relation.inputs.empty() && std::ranges::all_of(relation.inputs, [&](const Input& input) {
    return std::ranges::any_of(input.options, [&](const InputOption& option) {
      return option.key == key && folded(option.value) == "true";
    });
  });
}

}  // namespace delprop
