#include "solver/prepare/binding.h"

#include <algorithm>
#include <cassert>
#include <limits>
#include <numeric>
#include <utility>

#include "data/store/dictionary.h"
#include "solver/join/counting.h"
#include "solver/join/projection.h"

namespace delprop {
namespace {

/// Adds to `atom` each column of `other` that their shared variables determine, and returns whether it added
/// any. No row may dangle.
bool look_up(BoundAtom& atom, const BoundAtom& other) {
  const std::vector<VariableId> shared = shared_variables(other, atom);
  if (shared.size() == other.variables.size()) return false;
  const Keys keys = number_keys({&other, &atom}, shared);
  const std::vector<Row> firsts = first_rows(keys);
  const std::size_t width = atom.variables.size();
  for (const VariableId variable : other.variables) {
    if (atom.has(variable)) continue;
    const SharedColumn by_key = gather(other.column(variable), firsts);
    const auto value_of = [&](KeyId key) { return (*by_key)[key]; };
    if (!std::ranges::equal(other.column(variable), keys.of_rows[0], {}, {}, value_of)) continue;
    atom.variables.push_back(variable);
    atom.columns.push_back(gather(*by_key, keys.of_rows[1]));
  }
  return atom.variables.size() > width;
}

}  // namespace

std::size_t Binding::atom_of(VariableId variable) const {
  const auto found =
      std::ranges::find_if(body.atoms, [&](const BoundAtom& atom) { return atom.has(variable); });
  assert(found != body.atoms.end());
  return found - body.atoms.begin();
}

std::optional<Holder> Binding::find_holder(const std::vector<VariableId>& variables, bool in_head) {
  std::vector<std::size_t> candidates(body.atoms.size());
  std::iota(candidates.begin(), candidates.end(), 0);
  const BoundAtom head{.variables = head_variables(body)};
  std::erase_if(candidates, [&](std::size_t i) { return in_head && !head.has_all(body.atoms[i].variables); });
  for (const std::size_t i : candidates) {
    if (body.atoms[i].has_all(variables)) return Holder{i, body.atoms[i]};
  }
  body = without_dangling_rows(body, control);
  // The largest atom is tried first, since foreign keys lead from a large table to smaller ones.
  std::ranges::stable_sort(candidates, std::greater<>(), [&](std::size_t i) { return body.atoms[i].size; });
  for (const std::size_t i : candidates) {
    BoundAtom wide = body.atoms[i];
    const auto adds_columns = [&](const BoundAtom& other) { return look_up(wide, other); };
    while (!wide.has_all(variables) && std::ranges::any_of(body.atoms, adds_columns)) continue;
    if (wide.has_all(variables)) return Holder{i, std::move(wide)};
  }
  return std::nullopt;
}

Holder Binding::holder(const std::vector<VariableId>& variables, bool in_head) {
  if (auto found = find_holder(variables, in_head)) return std::move(*found);
  control.log("no one row fixes the variables of an expression, so their values are listed");
  BoundAtom listed = renumbered(project_join(body, variables, control), tuple_count);
  if (listed.size >= std::numeric_limits<TupleId>::max() - tuple_count) {
    throw Fault("too many values must be listed for this rule's expressions; narrow it", {.span = rule.span});
  }
  listed.relation = static_cast<RelationId>(query.relations.size() + tuple_count);
  tuple_count += listed.size;
  body.atoms.push_back(listed);
  return {body.atoms.size() - 1, std::move(listed)};
}

std::optional<Body> Binding::match_through(std::size_t atom, const std::vector<Row>& rows) const {
  if (rows.empty()) return std::nullopt;
  Body match = body;
  match.atoms[atom] = select_rows(match.atoms[atom], rows);
  for (std::size_t step = 0; step < match.atoms.size(); ++step) {
    match = without_dangling_rows(match, control);
    BoundAtom& next = match.atoms[(atom + step) % match.atoms.size()];
    if (next.size == 0) return std::nullopt;
    next = select_rows(next, {0});
  }
  return match;
}

std::vector<ValueId> distinct_values(const std::vector<ValueId>& column) {
  const BoundAtom atom{
      .size = static_cast<Row>(column.size()), .variables = {0}, .columns = {borrow(column)}};
  std::vector<ValueId> values = project(atom, {0}).column(0);
  std::erase(values, kNullValue);
  return values;
}

NumberReader::NumberReader(const Binding& binding, VariableId variable, Span span)
    : database_(binding.database) {
  if (binding.rule.variables[variable].type != ValueType::Symbol) return;
  const BoundAtom& atom = binding.body.atoms[binding.atom_of(variable)];
  text_.emplace(database_, atom.relation, distinct_values(atom.column(variable)), span);
}

std::optional<Decimal> NumberReader::operator()(ValueId value) const {
  if (value < data::kFirstTextId) return Decimal{value};
  if (text_) return (*text_)(value);
  const auto small = data::small_decimal(value);
  return small ? Decimal{small->units, small->decimals} : Decimal::parse(database_.text(value));
}

}  // namespace delprop
