#include "solver/prepare/bind.h"

#include <algorithm>
#include <limits>
#include <map>
#include <string>
#include <utility>

#include "solver/prepare/comparison.h"

namespace delprop {
namespace {

/// How often each variable stands in the atoms and comparisons; from twice up, a null fails.
std::vector<int> count_uses(const Rule& rule) {
  std::vector<int> uses(rule.variables.size());
  std::ranges::transform(rule.variables, uses.begin(), &Variable::joins_itself);
  const auto count = [&](const Term& term) {
    if (term.variable) ++uses[*term.variable];
  };
  for (const Atom& atom : rule.body) std::ranges::for_each(atom.terms, count);
  for (const Comparison& comparison : rule.comparisons) {
    count(comparison.left);
    count(comparison.right);
  }
  return uses;
}

class Binder {
 public:
  Binder(const Query& query, const Database& database, std::vector<Notice>& notices)
      : query_(query), database_(database), notices_(notices), first_tuples_(first_tuples(query, database)) {}

  Body bind(const Rule& rule) {
    Body body;
    const std::vector<int> uses = count_uses(rule);
    for (const Atom& atom : rule.body) body.atoms.push_back(bind_atom(atom, uses));
    for (const Comparison& comparison : rule.comparisons) apply(comparison, rule, body);
    for (std::size_t place = 0; place < rule.head.size(); ++place) {
      const Term& term = rule.head[place];
      body.head.push_back({term.variable, term.variable ? 0 : head_constant(term.constant, place)});
    }
    return body;
  }

 private:
  BoundAtom bind_atom(const Atom& atom, const std::vector<int>& uses) const {
    BoundAtom all = table_atom(database_.table(atom.relation));
    BoundAtom bound{.relation = atom.relation, .first_tuple = first_tuples_[atom.relation]};
    std::vector<VariableId> kept_columns;
    for (VariableId place = 0; place < atom.terms.size(); ++place) {
      const Term& term = atom.terms[place];
      const ValueId* const values = all.column(place).data();
      if (!term.variable) {
        const auto wanted =
            database_.find(term.constant.text, query_.relations[atom.relation].columns[place].type);
        keep_rows(all, [&](Row row) { return values[row] == wanted; });
      } else if (const auto seen = std::ranges::find(bound.variables, *term.variable);
                 seen != bound.variables.end()) {
        const ValueId* const earlier = all.column(kept_columns[seen - bound.variables.begin()]).data();
        keep_rows(all, [&](Row row) { return values[row] == earlier[row]; });
      } else {
        if (uses[*term.variable] > 1) keep_rows(all, [&](Row row) { return values[row] != kNullValue; });
        bound.variables.push_back(*term.variable);
        kept_columns.push_back(place);
      }
    }
    bound.size = all.size;
    bound.table_rows = all.table_rows;
    for (const VariableId place : kept_columns) bound.columns.push_back(all.columns[place]);
    return bound;
  }

  /// Filters each atom that has both sides; only if none has does the comparison become part of the join.
  void apply(const Comparison& comparison, const Rule& rule, Body& body) const {
    const auto operand = [&](const Term& term) {
      if (!term.variable) return Operand{&term};
      const auto holder =
          std::ranges::find_if(body.atoms, [&](const BoundAtom& atom) { return atom.has(*term.variable); });
      return Operand{&term, rule.variables[*term.variable].type, &holder->column(*term.variable),
                     holder->relation};
    };
    auto holds = compile_comparison(operand(comparison.left), comparison, operand(comparison.right),
                                    database_, notices_);
    const std::optional<VariableId> left = comparison.left.variable;
    const std::optional<VariableId> right = comparison.right.variable;
    bool applied = false;
    for (BoundAtom& atom : body.atoms) {
      if ((left && !atom.has(*left)) || (right && !atom.has(*right))) continue;
      const ValueId* const lefts = left ? atom.column(*left).data() : nullptr;
      const ValueId* const rights = right ? atom.column(*right).data() : nullptr;
      keep_rows(atom, [&](Row row) { return holds(left ? lefts[row] : 0, right ? rights[row] : 0); });
      applied = true;
    }
    if (!applied) body.filters.push_back({*left, *right, std::move(holds), comparison.comparator});
  }

  /// The id of the value, as the other rules' variables in this place would give it, or else a fresh one.
  ValueId head_constant(const Constant& constant, std::size_t place) {
    ValueType type = ValueType::Symbol;
    for (const Rule& rule : query_.rules) {
      if (rule.head[place].variable) type = rule.variables[*rule.head[place].variable].type;
    }
    if (const auto id = database_.find(constant.text, type)) return *id;
    const auto fresh = static_cast<ValueId>(kNullValue - 1 - fresh_ids_.size());
    return fresh_ids_.try_emplace(constant.text, fresh).first->second;
  }

  const Query& query_;
  const Database& database_;
  std::vector<Notice>& notices_;
  std::vector<TupleId> first_tuples_;
  std::map<std::string, ValueId> fresh_ids_;
};

std::shared_ptr<const std::vector<Cost>> all_costs(const Query& query, const Database& database,
                                                   TupleId count) {
  bool has_costs = false;
  for (RelationId relation = 0; relation < query.relations.size(); ++relation) {
    has_costs =
        has_costs || !database.table(relation).costs.empty() || database.table(relation).uniform_cost != 1;
  }
  if (!has_costs) return nullptr;
  std::vector<Cost> costs;
  costs.reserve(count);
  for (RelationId relation = 0; relation < query.relations.size(); ++relation) {
    const Table& table = database.table(relation);
    for (Row row = 0; row < table.size; ++row) costs.push_back(table.cost(row));
  }
  return std::make_shared<const std::vector<Cost>>(std::move(costs));
}

}  // namespace

Instance bind_query(const Query& query, const Database& database, std::vector<Notice>& notices) {
  Instance instance{.tuple_count = first_tuples(query, database).back(),
                    .cost_decimals = database.cost_decimals()};
  instance.costs = all_costs(query, database, instance.tuple_count);
  Binder binder(query, database, notices);
  for (const Rule& rule : query.rules) instance.bodies.push_back(binder.bind(rule));
  return instance;
}

BoundAtom table_atom(const Table& table) {
  BoundAtom atom{.size = table.size};
  for (const std::vector<ValueId>& column : table.columns) {
    atom.variables.push_back(static_cast<VariableId>(atom.columns.size()));
    atom.columns.push_back(borrow(column));
  }
  return atom;
}

std::vector<TupleId> first_tuples(const Query& query, const Database& database) {
  std::vector<TupleId> firsts = {0};
  for (RelationId relation = 0; relation < query.relations.size(); ++relation) {
    const Row size = database.table(relation).size;
    if (size >= std::numeric_limits<TupleId>::max() - firsts.back()) {
      throw Fault("the relations hold over four billion tuples together; link smaller files");
    }
    firsts.push_back(firsts.back() + size);
  }
  return firsts;
}

}  // namespace delprop
