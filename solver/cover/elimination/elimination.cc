#include "solver/cover/elimination/elimination.h"

#include <array>
#include <bit>
#include <iterator>
#include <tuple>

namespace delprop::cover {
namespace {

using Joined = std::vector<bool>;

bool is_in_some(const Body& body, const Joined& joined, bool side, VariableId variable) {
  for (std::size_t atom = 0; atom < body.atoms.size(); ++atom) {
    if (joined[atom] == side && body.atoms[atom].has(variable)) return true;
  }
  return false;
}

/// The variables of the joined atoms that the head, another atom or a filter has yet to read. Ascending.
std::vector<VariableId> still_needed(const Body& body, const Joined& joined) {
  const std::vector<VariableId> head = head_variables(body);
  std::vector<VariableId> needed = variables_of(body);
  std::erase_if(needed, [&](VariableId variable) {
    const auto waits = [&](const Filter& filter) {
      return (filter.left == variable && !is_in_some(body, joined, true, filter.right)) ||
             (filter.right == variable && !is_in_some(body, joined, true, filter.left));
    };
    return !is_in_some(body, joined, true, variable) ||
           !(std::ranges::binary_search(head, variable) || is_in_some(body, joined, false, variable) ||
             std::ranges::any_of(body.filters, waits));
  });
  return needed;
}

/// From each atom in turn, goes on with the neighbour that leaves the fewest variables; the narrowest wins.
std::vector<std::size_t> narrow_order(const Body& body, Worker& worker) {
  const std::size_t atoms = body.atoms.size();
  std::pair<std::size_t, std::vector<std::size_t>> best;
  for (std::size_t first = 0; first < atoms; ++first) {
    Joined joined(atoms);
    joined[first] = true;
    std::vector<std::size_t> order{first};
    std::size_t widths = still_needed(body, joined).size();
    while (order.size() < atoms) {
      std::vector<std::tuple<bool, std::size_t, std::size_t>> choices;
      for (std::size_t atom = 0; atom < atoms; ++atom) {
        if (joined[atom]) continue;
        worker.spend(20 * atoms * atoms);
        const bool is_apart = std::ranges::none_of(
            body.atoms[atom].variables, [&](VariableId one) { return is_in_some(body, joined, true, one); });
        joined[atom] = true;
        choices.emplace_back(is_apart, still_needed(body, joined).size(), atom);
        joined[atom] = false;
      }
      const auto [is_apart, width, next] = std::ranges::min(choices);
      joined[next] = true;
      order.push_back(next);
      widths += width;
    }
    if (first == 0 || widths < best.first) best = {widths, std::move(order)};
  }
  return best.second;
}

/// Up to a scale and a shift. The bits of a double are linear between powers of two.
double rough_logarithm(double value) {
  return static_cast<double>(std::bit_cast<std::int64_t>(value));
}

/// For each key, the rows that have it.
Lists rows_by_key(const std::vector<KeyId>& keys, KeyId count) {
  Lists of_rows;
  for (const KeyId key : keys) of_rows.add(std::array{key});
  return of_rows.transposed(count, [] {});
}

void add_columns(BoundAtom& to, const BoundAtom& from, const std::vector<VariableId>& variables,
                 const std::vector<Row>& rows) {
  for (const VariableId variable : variables) {
    const std::vector<ValueId>& values = from.column(variable);
    std::vector<ValueId> column;
    column.reserve(rows.size());
    for (const Row row : rows) column.push_back(values[row]);
    to.variables.push_back(variable);
    to.columns.push_back(share(std::move(column)));
  }
}

}  // namespace

Elimination::Stage Elimination::prepare(const Body& body, std::size_t atom, const BoundAtom& earlier,
                                        const std::vector<VariableId>& carried,
                                        const std::vector<VariableId>& brought) {
  const BoundAtom& later = body.atoms[atom];
  Stage stage;
  const Keys groups = number_keys({&earlier}, carried);
  stage.groups = rows_by_key(groups.of_rows[0], groups.count);

  Keys join = number_keys({&later, &earlier}, shared_variables(later, earlier));
  stage.join_keys = std::move(join.of_rows[1]);
  std::ranges::replace(stage.join_keys, kNoKey, join.count);
  const Lists partners = rows_by_key(join.of_rows[0], join.count + 1);
  const Keys novelties = number_keys({&later}, brought);
  stage.brought_count = novelties.count;
  stage.starts.push_back(0);
  for (KeyId key = 0; key < partners.size(); ++key) {
    for (const Row row : partners[key]) {
      stage.rows.push_back(row);
      stage.brought.push_back(novelties.of_rows[0][row]);
    }
    stage.starts.push_back(static_cast<Row>(stage.rows.size()));
  }

  for (const Filter& filter : body.filters) {
    const bool is_earlier_left = earlier.has(filter.left);
    const VariableId known = is_earlier_left ? filter.left : filter.right;
    const VariableId fresh = is_earlier_left ? filter.right : filter.left;
    if (!earlier.has(known) || earlier.has(fresh) || !later.has(fresh)) continue;
    Test& test = stage.tests.emplace_back(filter, earlier.shared_column(known));
    test.is_earlier_left = is_earlier_left;
    for (const Row row : stage.rows) test.later.push_back(later.column(fresh)[row]);
  }
  return stage;
}

std::optional<BoundAtom> Elimination::add_rule(const Body& body, bool is_in_union, double& most_rows,
                                               Worker& worker) {
  std::vector<Stage>& stages = rules_.emplace_back().stages;
  Joined joined(body.atoms.size());
  BoundAtom earlier{.size = 1};
  for (const std::size_t atom : narrow_order(body, worker)) {
    joined[atom] = true;
    const bool needs_values = is_in_union || stages.size() + 1 < body.atoms.size();
    std::vector<VariableId> carried;
    std::vector<VariableId> brought;
    for (const VariableId variable : still_needed(body, joined)) {
      (earlier.has(variable) ? carried : brought).push_back(variable);
    }
    worker.spend(40 * (Work{earlier.size} + body.atoms[atom].size));
    Stage stage = prepare(body, atom, earlier, carried, brought);
    stage.atom = atoms_.size() + atom;

    std::vector<std::uint32_t> seen_after(stage.brought_count);  // The last group that had the key, plus 1.
    std::vector<KeyId> keys;
    std::vector<Row> earlier_rows;
    std::vector<Row> later_rows;
    for (std::uint32_t group = 0; group < stage.groups.size(); ++group) {
      keys.clear();
      stage.walk(group, worker, [&](Row row, Row begin, Row end) {
        terms_ += end - begin;
        for (Row place = begin; place < end; ++place) {
          if (std::exchange(seen_after[stage.brought[place]], group + 1) == group + 1) continue;
          keys.push_back(stage.brought[place]);
          if (!needs_values) continue;
          earlier_rows.push_back(row);
          later_rows.push_back(stage.rows[place]);
        }
      });
      most_rows -= static_cast<double>(keys.size()) * (needs_values ? 1.5 : 1);
      if (most_rows < 0) return std::nullopt;
      stage.outputs.add(keys);
    }
    BoundAtom next{.size = static_cast<Row>(earlier_rows.size())};
    add_columns(next, earlier, carried, earlier_rows);
    add_columns(next, body.atoms[atom], brought, later_rows);
    earlier = std::move(next);
    stages.push_back(std::move(stage));
  }
  for (const BoundAtom& atom : body.atoms) atoms_.push_back(&atom);
  return earlier;
}

void Elimination::unite(const std::vector<Body>& bodies, const std::vector<BoundAtom>& results,
                        Worker& worker) {
  BoundAtom heads;
  for (const BoundAtom& result : results) heads.size += result.size;
  for (VariableId place = 0; place < bodies[0].head.size(); ++place) {
    worker.spend(20 * Work{heads.size});
    std::vector<ValueId> column;
    column.reserve(heads.size);
    for (std::size_t rule = 0; rule < bodies.size(); ++rule) {
      const HeadTerm& term = bodies[rule].head[place];
      if (term.variable) {
        std::ranges::copy(results[rule].column(*term.variable), std::back_inserter(column));
      } else {
        column.resize(column.size() + results[rule].size, term.constant);
      }
    }
    heads.variables.push_back(place);
    heads.columns.push_back(share(std::move(column)));
  }
  const Keys answers = number_keys({&heads}, heads.variables);
  united_answers_ = answers.count;
  auto next = answers.of_rows[0].begin();
  for (std::size_t rule = 0; rule < bodies.size(); ++rule) {
    rules_[rule].answer_of.assign(next, next + results[rule].size);
    next += results[rule].size;
  }
}

std::optional<Elimination> Elimination::build(const Instance& instance, double most_rows, Worker& worker) {
  Elimination elimination;
  const bool is_union = instance.bodies.size() > 1;
  std::vector<BoundAtom> results;
  for (const Body& body : instance.bodies) {
    std::optional<BoundAtom> result = elimination.add_rule(body, is_union, most_rows, worker);
    if (!result) return std::nullopt;
    results.push_back(std::move(*result));
  }
  if (is_union) elimination.unite(instance.bodies, results, worker);
  return elimination;
}

std::size_t Elimination::width() const {
  std::size_t width = 0;
  for (const Rule& rule : rules_) width = std::max(width, rule.stages.size());
  return width;
}

std::vector<double> Elimination::Stage::flow_back(const std::vector<double>& worth,
                                                  const std::vector<double>& earlier,
                                                  const RowCounts<double>& factors, RowCounts<double>& loads,
                                                  Worker& worker) const {
  const std::vector<double> placed = by_place(factors);
  std::vector<double> earlier_worth(earlier.size());
  std::vector<double> slopes(placed.size());
  std::vector<double> by_key(brought_count);
  auto next = worth.begin();
  for (std::uint32_t group = 0; group < groups.size(); ++group) {
    for (const KeyId key : outputs[group]) by_key[key] = *next++;
    walk(group, worker, [&](Row row, Row begin, Row end) {
      const double left = earlier[row];
      double sum = 0;
      for (Row place = begin; place < end; ++place) {
        const double onward = by_key[brought[place]];
        sum += onward * placed[place];
        slopes[place] += onward * left;
      }
      earlier_worth[row] += sum;
    });
  }
  loads[atom].resize(placed.size());
  for (Row place = 0; place < placed.size(); ++place)
    loads[atom][rows[place]] = slopes[place] * placed[place];
  return earlier_worth;
}

Elimination::Flow Elimination::flow(const RowCounts<double>& factors, double enough, Worker& worker) const {
  const auto add_product = [](double& sum, double left, double right) { sum += left * right; };
  std::vector<std::vector<std::vector<double>>>
      sums_of_rules;  // From before the first stage to after the last.
  std::vector<double> scales(united_answers_);
  for (const Rule& rule : rules_) {
    std::vector<std::vector<double>>& sums = sums_of_rules.emplace_back(1, std::vector<double>{1});
    for (const Stage& stage : rule.stages)
      sums.push_back(stage.fold(sums.back(), factors, 0.0, add_product, worker));
    for (Row row = 0; row < rule.answer_of.size(); ++row) scales[rule.answer_of[row]] += sums.back()[row];
  }
  if (rules_.size() == 1) scales.swap(sums_of_rules[0].back());

  Flow flow{.loads = RowCounts<double>(factors.size()), .answers = static_cast<double>(scales.size())};
  for (double& sum : scales) {
    flow.survivors += rough_logarithm(std::clamp(sum, enough, 1.0)) - rough_logarithm(enough);
    const double scale = 1 / std::max(sum, enough);
    flow.total += std::exchange(sum, scale) * scale;
  }
  flow.survivors /= rough_logarithm(1) - rough_logarithm(enough);
  for (std::size_t at = 0; at < rules_.size(); ++at) {
    const Rule& rule = rules_[at];
    std::vector<double> worth = std::move(sums_of_rules[at].back());
    for (Row row = 0; row < rule.answer_of.size(); ++row) worth[row] = scales[rule.answer_of[row]];
    if (rules_.size() == 1) worth.swap(scales);
    for (std::size_t stage = rule.stages.size(); stage-- > 0;) {
      worth = rule.stages[stage].flow_back(worth, sums_of_rules[at][stage], factors, flow.loads, worker);
    }
  }
  return flow;
}

}  // namespace delprop::cover
