#include "solver/prepare/bind.h"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "base/unicode.h"
#include "solver/prepare/comparison.h"
#include "solver/prepare/expression.h"
#include "solver/prepare/weights.h"

namespace delprop {
namespace {

/// How often each variable stands in the atoms and comparisons. A variable that is used twice or more cannot
/// be null in a match.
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

/// Keeps the rows in which the condition holds, and returns whether evaluating it failed on any, as by a
/// division by zero. The first pass keeps such rows, since a later filter may be there to guard against them.
/// The final pass drops them, and throws Fault if one is in a match.
bool apply_condition(const Expression& condition, Binding& binding, bool is_final_pass) {
  const Holder holder = binding.holder(variables_in(condition));
  Interpreter interpreter(binding, condition, holder);
  std::vector<bool> kept(interpreter.key_count());
  bool failed = false;
  for (KeyId key = 0; key < kept.size(); ++key) {
    kept[key] = interpreter.holds(key).value_or(!is_final_pass && interpreter.has_failed(key));
    failed = failed || interpreter.has_failed(key);
  }
  if (const auto match = is_final_pass ? interpreter.failing_match() : std::nullopt)
    interpreter.raise(*match);
  keep_rows(binding.body.atoms[holder.atom], [&](Row row) { return kept[interpreter.key_of(row)]; });
  return failed;
}

/// Starts each body's head with a different constant, so that no two bodies share an answer and their union
/// counts as their sum.
void tell_heads_apart(std::vector<Body>& bodies) {
  std::size_t width = 0;
  for (const Body& body : bodies) width = std::max(width, body.head.size());
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    bodies[i].head.resize(width);
    bodies[i].head.insert(bodies[i].head.begin(), {.constant = static_cast<ValueId>(i)});
  }
}

class RuleBinder {
 public:
  RuleBinder(const Query& query, const Database& database, std::vector<Notice>& notices, TupleId& tuple_count,
             const Control& control)
      : query_(query),
        database_(database),
        notices_(notices),
        tuple_count_(tuple_count),
        control_(control),
        first_tuples_(first_tuples(query, database)) {}

  Instance bind() {
    std::vector<WeightedBody> weighted;
    const bool has_weights =
        std::ranges::any_of(query_.rules, [](const Rule& rule) { return rule.weight.has_value(); });
    for (std::uint32_t index = 0; index < query_.rules.size(); ++index) {
      Rule rule = query_.rules[index];
      if (has_weights && !rule.weight) rule.weight = {.term = {.constant = {"1", true}}};
      Binding binding{query_, rule, database_, control_, notices_, tuple_count_, {.rule = index}};
      bind_body(binding);
      std::ranges::move(has_weights ? weigh(binding) : std::vector{WeightedBody{binding.body}},
                        std::back_inserter(weighted));
    }
    Instance instance{.cost_decimals = database_.cost_decimals(),
                      .decimals = std::ranges::max(weighted, {}, &WeightedBody::decimals).decimals,
                      .disjoint = query_.measure != Measure::Answers};
    for (auto& [body, decimals] : weighted) {
      add_decimals(body, instance.decimals - decimals);
      instance.bodies.push_back(std::move(body));
    }
    if (instance.disjoint && instance.bodies.size() > 1) tell_heads_apart(instance.bodies);
    if (!matches_are_answers(instance)) instance.loss = query_.loss;
    if (instance.loss == Loss::Any && has_weights) {
      throw Fault("`lose any` cannot be asked of a sum with a subquery; count its rows, or leave that out",
                  {.span = query_.span});
    }
    return instance;
  }

 private:
  void bind_body(Binding& binding) {
    const Rule& rule = binding.rule;
    const std::vector<int> uses = count_uses(rule);
    for (const Atom& atom : rule.body) binding.body.atoms.push_back(bind_atom(atom, uses));
    for (const Comparison& comparison : rule.comparisons) apply_comparison(comparison, binding);
    for (const Atom& atom : rule.negated) apply_negation(atom, binding);
    std::vector<const Expression*> failing;
    for (const Expression& condition : rule.conditions) {
      if (apply_condition(condition, binding, false)) failing.push_back(&condition);
    }
    for (const Expression* condition : failing) apply_condition(*condition, binding, true);
    for (std::size_t place = 0; place < rule.head.size(); ++place) {
      const Term& term = rule.head[place];
      binding.body.head.push_back({term.variable, term.variable ? 0 : head_constant(term.constant, place)});
    }
  }

  /// Selects the rows of the atom's table that fit its constants and repeated variables, and that have no
  /// null in a variable with several `uses`.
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

  /// Applies a negated atom as an anti-join. A null matches nothing, so a row with a null passes.
  void apply_negation(const Atom& atom, Binding& binding) const {
    std::vector<int> uses(binding.rule.variables.size());
    std::vector<VariableId> bound;
    for (const Term& term : atom.terms) {
      if (!term.variable || ++uses[*term.variable] > 1 || !reads(binding.body, *term.variable)) continue;
      ++uses[*term.variable];
      bound.push_back(*term.variable);
    }
    const BoundAtom negated = bind_atom(atom, uses);
    if (negated.size == 0) return;
    const Holder holder = binding.holder(bound);
    const Keys keys = number_keys({&negated, &holder.columns}, bound);
    keep_rows(binding.body.atoms[holder.atom], [&](Row row) { return keys.of_rows[1][row] == kNoKey; });
  }

  /// The id of a constant in the head, read with the type of the other rules' variables in that place. A
  /// value that is not in the data gets a fresh id.
  ValueId head_constant(const Constant& constant, std::size_t place) {
    std::optional<ValueType> type;
    for (const Rule& rule : query_.rules) {
      if (place >= rule.head.size() || !rule.head[place].variable) continue;
      if (!type || type == ValueType::Symbol) type = rule.variables[*rule.head[place].variable].type;
    }
    if (!type) type = constant.numeric ? ValueType::Float : ValueType::Symbol;
    if (const auto id = database_.find(constant.text, *type)) return *id;
    const auto number = type == ValueType::Symbol ? std::nullopt : Decimal::parse(constant.text);
    const std::string text = number ? number->text() : composed(constant.text);
    const auto fresh = static_cast<ValueId>(kNullValue - 1 - fresh_ids_.size());
    return fresh_ids_.try_emplace(text, fresh).first->second;
  }

  const Query& query_;
  const Database& database_;
  std::vector<Notice>& notices_;
  TupleId& tuple_count_;
  const Control& control_;
  std::vector<TupleId> first_tuples_;
  std::map<std::string, ValueId> fresh_ids_;
};

/// The cost of each of `count` tuples, or null if all cost 1. Tuples beyond the tables' are protected.
std::shared_ptr<const std::vector<Cost>> all_costs(const Query& query, const Database& database,
                                                   TupleId count) {
  bool has_costs = count > first_tuples(query, database).back();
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
  costs.resize(count, kProtected);
  return std::make_shared<const std::vector<Cost>>(std::move(costs));
}

}  // namespace

std::vector<Instance> bind_queries(const Query& query, const Database& database, std::vector<Notice>& notices,
                                   const Control& control) {
  TupleId tuple_count = first_tuples(query, database).back();
  std::vector<Instance> instances = {RuleBinder(query, database, notices, tuple_count, control).bind()};
  for (const SideQuery& side : query.sides) {
    instances.push_back(RuleBinder(side.query, database, notices, tuple_count, control).bind());
  }
  const auto costs = all_costs(query, database, tuple_count);
  for (Instance& instance : instances) {
    instance.tuple_count = tuple_count;
    instance.costs = costs;
  }
  return instances;
}

std::vector<RelationId> joined_relations(const Query& query) {
  std::set<RelationId> relations;
  for (const Rule& rule : query.rules) {
    for (const Atom& atom : rule.body) relations.insert(atom.relation);
  }
  return {relations.begin(), relations.end()};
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
