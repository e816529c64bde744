#include "solver/cover/elimination/elimination.h"

#include <array>
#include <bit>
#include <iterator>
#include <tuple>

namespace delprop::cover {
namespace {

using Joined = std::vector<bool>;

/// Whether the variable occurs in some joined atom or, if `side` is false, in some atom that is yet to be
/// joined.
bool is_in_some(const Body& body, const Joined& joined, bool side, VariableId variable) {
  for (std::size_t atom = 0; atom < body.atoms.size(); ++atom) {
    if (joined[atom] == side && body.atoms[atom].has(variable)) return true;
  }
  return false;
}

/// Returns, in ascending order, the variables of the joined atoms that the head, another atom or a filter has
/// yet to read.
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

/// Chooses the join order greedily. From each first atom in turn, it keeps adding the neighbour that leaves
/// the fewest variables needed. The order with the fewest in total wins.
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

/// Approximates the logarithm, up to a scale and a shift, by the bits of the double. It is linear between
/// powers of two.
double rough_logarithm(double value) {
  return static_cast<double>(std::bit_cast<std::int64_t>(value));
}

/// Returns, for each key, the rows that have it.
Lists rows_by_key(const std::vector<KeyId>& keys, KeyId count) {
  Lists of_rows;
  for (const KeyId key : keys) of_rows.add(std::array{key});
  return of_rows.transposed(count, [] {});
}

/// A filter between a variable of the previous stage and one of this stage's atom.
struct VariableComparison {
  const Filter* filter;
  const std::vector<ValueId>* earlier;
  const std::vector<ValueId>* later;
  bool is_earlier_left;

  Rank later_rank(Row row) const {
    return is_earlier_left ? filter->right_rank((*later)[row]) : filter->left_rank((*later)[row]);
  }
  bool holds(Row earlier_row, Row later_row) const {
    const ValueId known = (*earlier)[earlier_row];
    const ValueId fresh = (*later)[later_row];
    return is_earlier_left ? filter->holds(known, fresh) : filter->holds(fresh, known);
  }
};

/// Returns the comparisons between the two atoms, with `!=` last.
std::vector<VariableComparison> comparisons_between(const Body& body, const BoundAtom& earlier,
                                                    const BoundAtom& later) {
  std::vector<VariableComparison> comparisons;
  for (const Filter& filter : body.filters) {
    const bool is_earlier_left = earlier.has(filter.left);
    const VariableId known = is_earlier_left ? filter.left : filter.right;
    const VariableId fresh = is_earlier_left ? filter.right : filter.left;
    if (!earlier.has(known) || earlier.has(fresh) || !later.has(fresh)) continue;
    comparisons.insert(filter.comparator == Comparator::NotEqual ? comparisons.end() : comparisons.begin(),
                       {&filter, &earlier.column(known), &later.column(fresh), is_earlier_left});
  }
  return comparisons;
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

auto Elimination::prepare(const Body& body, std::size_t atom, const BoundAtom& earlier,
                          const std::vector<VariableId>& carried, const std::vector<VariableId>& brought,
                          double most_rows, Worker& worker) -> std::optional<Stage> {
  const BoundAtom& later = body.atoms[atom];
  const std::vector<VariableComparison> comparisons = comparisons_between(body, earlier, later);
  const Keys join = number_keys({&later, &earlier}, shared_variables(later, earlier));
  const Lists partners = rows_by_key(join.of_rows[0], join.count);
  Stage stage;
  std::vector<Row> starts{0};
  for (KeyId key = 0; key < partners.size(); ++key) {
    const auto first = stage.rows.insert(stage.rows.end(), partners[key].begin(), partners[key].end());
    // Sorting makes the partners that pass the first comparison consecutive, so they form one run.
    if (!comparisons.empty()) {
      std::ranges::stable_sort(first, stage.rows.end(), {},
                               [&](Row row) { return comparisons[0].later_rank(row); });
    }
    starts.push_back(static_cast<Row>(stage.rows.size()));
  }
  const Keys brought_keys = number_keys({&later}, brought);
  stage.brought_count = brought_keys.count;
  for (const Row row : stage.rows) stage.brought.push_back(brought_keys.of_rows[0][row]);

  const Keys keys = number_keys({&earlier}, carried);
  const Lists groups = rows_by_key(keys.of_rows[0], keys.count);
  for (KeyId group = 0; group < groups.size(); ++group) {
    for (const Row row : groups[group]) {
      const KeyId key = join.of_rows[1][row];
      if (key == kNoKey) continue;
      const Row end = starts[key + 1];
      worker.spend(6 + 2 * comparisons.size() * (end - starts[key]));
      for (Row begin = starts[key], place = comparisons.empty() ? end : begin; place <= end; ++place) {
        const auto holds = [&](const VariableComparison& one) { return one.holds(row, stage.rows[place]); };
        if (place < end && std::ranges::all_of(comparisons, holds)) continue;
        if (begin < place) stage.runs.push_back({row, begin, place});
        begin = place + 1;
      }
    }
    if (static_cast<double>(stage.runs.size()) > 2 * most_rows) return std::nullopt;
    stage.group_starts.push_back(stage.runs.size());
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
    std::optional<Stage> prepared = prepare(body, atom, earlier, carried, brought, most_rows, worker);
    if (!prepared) return std::nullopt;
    Stage& stage = *prepared;
    stage.atom = atoms_.size() + atom;

    std::vector<std::uint32_t> seen_after(stage.brought_count);  // The last group that had the key, plus 1.
    std::vector<KeyId> keys;
    std::vector<Row> earlier_rows;
    std::vector<Row> later_rows;
    for (std::uint32_t group = 0; group < stage.groups(); ++group) {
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
  if (is_weighted(instance)) {
    RowCounts<double> weights;
    for (const BoundAtom* atom : elimination.atoms_) {
      std::vector<double>& of_atom = weights.emplace_back();
      for (Row row = 0; row < atom->size; ++row) of_atom.push_back(atom->weight(row));
    }
    const auto any_product = [](double& sum, double left, double right) { sum = left * right; };
    elimination.weights_ = elimination.fold(weights, 0.0, 1.0, any_product, worker);
  }
  return elimination;
}

std::size_t Elimination::width() const {
  std::size_t width = 0;
  for (const Rule& rule : rules_) width = std::max(width, rule.stages.size());
  return width;
}

template <class ByTerm>
std::vector<double> Elimination::Stage::differentiate(const std::vector<double>& by_sums,
                                                      const std::vector<double>& earlier,
                                                      const RowCounts<double>& values,
                                                      RowCounts<double>& by_values, const ByTerm& by_term,
                                                      Worker& worker) const {
  const std::vector<double> placed = by_place(values);
  std::vector<double> by_earlier(earlier.size());
  std::vector<double> slopes(placed.size());
  std::vector<double> by_key(brought_count);
  auto next = by_sums.begin();
  for (std::uint32_t group = 0; group < groups(); ++group) {
    for (const KeyId key : outputs[group]) by_key[key] = *next++;
    walk(group, worker, [&](Row row, Row begin, Row end) {
      const double left = earlier[row];
      double sum = 0;
      for (Row place = begin; place < end; ++place) {
        const double onward = by_term(by_key[brought[place]], left * placed[place]);
        sum += onward * placed[place];
        slopes[place] += onward * left;
      }
      by_earlier[row] += sum;
    });
  }
  by_values[atom].resize(placed.size());
  for (Row place = 0; place < placed.size(); ++place) by_values[atom][rows[place]] = slopes[place];
  return by_earlier;
}

template <class AddProduct>
std::vector<double> Elimination::forward(const RowCounts<double>& values, const AddProduct& add_product,
                                         Sums& sums, Worker& worker) const {
  std::vector<double> of_answers(united_answers_);
  for (const Rule& rule : rules_) {
    std::vector<std::vector<double>>& own = sums.emplace_back(1, std::vector<double>{1});
    for (const Stage& stage : rule.stages)
      own.push_back(stage.fold(own.back(), values, 0.0, add_product, worker));
    worker.spend(3 * own.back().size());
    for (Row row = 0; row < rule.answer_of.size(); ++row)
      add_product(of_answers[rule.answer_of[row]], own.back()[row], 1);
  }
  return std::move(rules_.size() == 1 ? sums[0].back() : of_answers);
}

template <class Rescale, class ByTerm>
RowCounts<double> Elimination::backward(std::vector<double> by_answers, const RowCounts<double>& values,
                                        Sums& sums, const Rescale& rescale, const ByTerm& by_term,
                                        Worker& worker) const {
  RowCounts<double> by_values(values.size());
  for (std::size_t at = 0; at < rules_.size(); ++at) {
    const Rule& rule = rules_[at];
    std::vector<double> by_sums = std::move(sums[at].back());
    for (Row row = 0; row < rule.answer_of.size(); ++row) by_sums[row] = by_answers[rule.answer_of[row]];
    if (rules_.size() == 1) by_sums.swap(by_answers);
    for (std::size_t stage = rule.stages.size(); stage-- > 0;) {
      by_sums =
          rule.stages[stage].differentiate(by_sums, sums[at][stage], values, by_values, by_term, worker);
      for (Row row = 0; row < by_sums.size(); ++row)
        by_sums[row] = rescale(by_sums[row], sums[at][stage][row]);
    }
  }
  return by_values;
}

Elimination::Flow Elimination::flow(const RowCounts<double>& factors, double enough, Worker& worker) const {
  Sums sums;
  const auto add_product = [](double& sum, double left, double right) { sum += left * right; };
  std::vector<double> scales = forward(factors, add_product, sums, worker);
  Flow flow;
  for (std::size_t answer = 0; answer < scales.size(); ++answer) {
    const double sum = scales[answer];
    flow.answers += weight(answer);
    flow.survivors +=
        weight(answer) * (rough_logarithm(std::clamp(sum, enough, 1.0)) - rough_logarithm(enough));
    scales[answer] = weight(answer) / std::max(sum, enough);
    flow.total += sum * scales[answer];
  }
  flow.survivors /= rough_logarithm(1) - rough_logarithm(enough);
  const auto same = [](double derivative, double /*value*/) { return derivative; };
  flow.loads = backward(std::move(scales), factors, sums, same, same, worker);
  for (std::size_t atom = 0; atom < factors.size(); ++atom) {
    for (Row row = 0; row < factors[atom].size(); ++row) flow.loads[atom][row] *= factors[atom][row];
  }
  return flow;
}

double Elimination::expected_survivors(const RowCounts<double>& keep, RowCounts<double>& gains,
                                       Worker& worker) const {
  Sums sums;
  const auto either = [](double& chance, double left, double right) {
    chance += (1 - chance) * (left * right);
  };
  std::vector<double> gone = forward(keep, either, sums, worker);
  double survivors = 0;
  for (std::size_t answer = 0; answer < gone.size(); ++answer) {
    survivors += weight(answer) * gone[answer];
    gone[answer] = weight(answer) * (1 - gone[answer]);
  }
  // A term decides its sum when all the other terms fail.
  const auto if_all_fail = [](double derivative, double chance) { return derivative * (1 - chance); };
  const auto but_for = [](double derivative, double term) { return derivative / (1 - term); };
  gains = backward(std::move(gone), keep, sums, if_all_fail, but_for, worker);
  return survivors;
}

}  // namespace delprop::cover
