#include "solver/prepare/empty_join.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "analysis/plan/flatten.h"
#include "base/phrases.h"
#include "data/load/near_miss.h"
#include "solver/join/counting.h"

namespace delprop {
namespace {

struct Cause {
  std::string text;
  Span span;
};

class EmptyJoin {
 public:
  EmptyJoin(const Query& query, const Rule& rule, const Body& body, const Database& database)
      : query_(query), rule_(rule), body_(body), database_(database) {}

  std::optional<Cause> empty_atom() const {
    for (std::size_t i = 0; i < body_.atoms.size(); ++i) {
      if (body_.atoms[i].size > 0) continue;
      if (const std::optional<Cause> filter = sql_filter(i)) return filter;
      const Row tuples = database_.table(body_.atoms[i].relation).size;
      return Cause{
          tuples == 0
              ? fmt::format("{} has no rows", name(i))
              : fmt::format("no tuple of {} passes the constants, repeated variables, nulls and "
                            "{} that apply to it{}",
                            name(i),
                            rule_.conditions.empty() && rule_.negated.empty() ? "comparisons" : "filters",
                            rule_.weight ? ", and adds to the sum" : ""),
          rule_.body[i].span};
    }
    return std::nullopt;
  }

  std::optional<Cause> disjoint_columns() const {
    for (std::size_t right = 1; right < body_.atoms.size(); ++right) {
      for (std::size_t left = 0; left < right; ++left) {
        const BoundAtom& a = body_.atoms[left];
        const BoundAtom& b = body_.atoms[right];
        for (const VariableId variable : shared_variables(a, b)) {
          const Keys keys = number_keys({&a, &b}, {variable});
          if (std::ranges::count(keys.of_rows[1], kNoKey) < b.size) continue;
          const auto near_miss = explain_near_miss(database_, a.column(variable), b.column(variable));
          return Cause{fmt::format("{} and {} share no value of {}{}", name(left), name(right),
                                   rule_.variables[variable].name, near_miss ? "; " + *near_miss : ""),
                       rule_.body[right].span};
        }
      }
    }
    return std::nullopt;
  }

  /// Blames the filters if the atoms alone have a match, and else a minimal set of atoms whose join is empty.
  Cause smallest_empty_join(const Control& control) const {
    const auto is_empty = [&](const Body& body) {
      return count_matches(body, plan_join(body), control) == 0;
    };
    Body rest{.atoms = body_.atoms};
    if (!is_empty(rest))
      return {"no match of its atoms passes its filters",
              rule_.comparisons.empty() ? rule_.span : rule_.comparisons[0].span};
    std::vector<std::string> needed;
    for (std::size_t i = body_.atoms.size(); i-- > 0;) {
      Body smaller = rest;
      smaller.atoms.erase(smaller.atoms.begin() + static_cast<std::ptrdiff_t>(i));
      if (is_empty(smaller)) {
        rest = std::move(smaller);
      } else {
        needed.insert(needed.begin(), name(i));
      }
    }
    return {fmt::format("the join of {} is empty", fmt::join(needed, ", ")), rule_.span};
  }

 private:
  /// Blames the SQL condition or join that left the atom without rows, if there is one. A table of a SQL
  /// query is read through its filter, so an atom without rows does not mean that the table is empty.
  std::optional<Cause> sql_filter(std::size_t atom) const {
    const Relation& relation = query_.relations[rule_.body[atom].relation];
    for (std::size_t i = 0; i < relation.columns.size() && query_.sql; ++i) {
      const Column& column = relation.columns[i];
      if (column.kind == ColumnKind::Computed && !rule_.body[atom].terms[i].variable)
        return Cause{
            fmt::format("no row of {} passes the condition {}{}", relation.name, quoted_text(column.name),
                        is_semi_joined() ? " and joins with the other tables" : ""),
            column.span};
    }
    if (!is_semi_joined() || database_.table(rule_.body[atom].relation).size > 0) return std::nullopt;
    const bool has_filter =
        std::ranges::any_of(query_.sql->joins[body_.rule].conditions,
                            [](const plan::Expr& each) { return nodes_read(each).size() == 1; });
    return Cause{fmt::format("no row of {} joins with {}the other tables", relation.name,
                             has_filter ? "the rows that pass the conditions on " : ""),
                 rule_.body[atom].span};
  }

  /// Whether the database may also have dropped the rows that join with nothing.
  bool is_semi_joined() const {
    return query_.sql && rule_.body.size() > 1 && std::ranges::all_of(rule_.body, [&](const Atom& each) {
             return database_.table(each.relation).size == 0;
           });
  }

  const std::string& name(std::size_t atom) const { return query_.relations[rule_.body[atom].relation].name; }

  const Query& query_;
  const Rule& rule_;
  const Body& body_;
  const Database& database_;
};

}  // namespace

Notice explain_empty_join(const Query& query, const Body& body, const Database& database,
                          const Control& control) {
  const Rule& rule = query.rules[body.rule];
  Body written = body;
  written.atoms.resize(rule.body.size());
  const EmptyJoin join(query, rule, written, database);
  std::optional<Cause> cause;
  // Filters and weights over several atoms drop dangling rows, which hides the atom at fault.
  const bool all_empty =
      rule.body.size() > 1 && std::ranges::max(written.atoms, {}, &BoundAtom::size).size == 0;
  if (all_empty && (rule.weight || !rule.conditions.empty() || !rule.negated.empty())) {
    cause = {"its atoms have no match that passes its filters", rule.span};
  }
  if (query.needs_database_join) cause = {"its database finds no match", rule.span};
  if (!cause) cause = join.empty_atom();
  if (!cause) cause = join.disjoint_columns();
  if (!cause) cause = join.smallest_empty_join(control);
  return {.code = "no-answers",
          .message = fmt::format("{}{} has no answers: {}", query.rules.size() > 1 ? "this rule of " : "",
                                 query.name, cause->text),
          .place = {.span = cause->span}};
}

}  // namespace delprop
