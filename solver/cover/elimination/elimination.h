// The derivations of a projection without listing them. Atoms are joined one at a time, and after each the
// variables that are no longer needed are dropped, so a row stands for many partial derivations and a row of
// the last stage is an answer. Each stage is a sparse matrix product whose terms are walked, never stored.
// Each rule of a union has its own stages, whose last rows are then matched up.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "base/lists.h"
#include "solver/cover/core/incumbent.h"
#include "solver/join/counting.h"
#include "solver/join/keys.h"

namespace delprop::cover {

class Elimination {
 public:
  /// Gives nothing if the stages together would have more than `most_rows` rows.
  static std::optional<Elimination> build(const Instance& instance, double most_rows, Worker& worker);

  /// The atoms of all the rules, one rule after another. Values and loads are given in this order.
  const std::vector<const BoundAtom*>& atoms() const { return atoms_; }
  /// The most atoms in one rule.
  std::size_t width() const;
  /// The terms of all the stages: about the work of a pass.
  Work terms() const { return terms_; }

  double weight(std::size_t answer) const { return weights_.empty() ? 1 : weights_[answer]; }

  /// Gives each answer the sum, over its derivations, of the product of their rows' values.
  /// `add_product(sum, left, right)` defines both operations.
  template <class Value, class AddProduct>
  std::vector<Value> fold(const RowCounts<Value>& values, Value zero, Value one,
                          const AddProduct& add_product, Worker& worker) const {
    std::vector<Value> of_answers(united_answers_, zero);
    for (const Rule& rule : rules_) {
      std::vector<Value> sums{one};
      for (const Stage& stage : rule.stages) sums = stage.fold(sums, values, zero, add_product, worker);
      if (rules_.size() == 1) return sums;
      for (Row row = 0; row < sums.size(); ++row)
        add_product(of_answers[rule.answer_of[row]], sums[row], one);
    }
    return of_answers;
  }

  struct Flow {
    double total = 0;
    RowCounts<double> loads;
    double answers = 0;
    /// Roughly, the answers' sums on a logarithmic scale from `enough`, as 0, to 1, as 1; added up.
    double survivors = 0;
  };
  /// A derivation weighs the product of its rows' factors, divided by `enough` or, if that is more, by the
  /// sum of those products for its answer. So no answer weighs more than its own weight, by which all is
  /// multiplied.
  Flow flow(const RowCounts<double>& factors, double enough, Worker& worker) const;

  /// The survivors to expect if each row is kept with its own chance, below 1, and partial derivations are
  /// independent. Sets `gains` to the derivatives by those chances.
  double expected_survivors(const RowCounts<double>& keep, RowCounts<double>& gains, Worker& worker) const;

 private:
  /// The terms that pair a row of the last stage with consecutive places.
  struct Run {
    Row row;
    Row begin;
    Row end;
  };

  /// A row of a stage pairs a group of the last stage's rows, which agree on all that is carried on, with a
  /// key for the values that the atom brings. The atom's rows are sorted by join key, into places.
  struct Stage {
    std::size_t atom = 0;
    std::vector<Run> runs;
    std::vector<std::size_t> group_starts{0};  // The first run of each group.
    std::vector<Row> rows;                     // The atom's row at each place.
    std::vector<KeyId> brought;                // The key of the values that each place brings.
    KeyId brought_count = 0;

    Lists outputs;  // For each group, the keys of its rows.

    std::size_t groups() const { return group_starts.size() - 1; }
    /// Calls visit(earlier row, first place, end) for each run of the group's terms.
    template <class Visit>
    void walk(std::uint32_t group, Worker& worker, const Visit& visit) const {
      for (std::size_t at = group_starts[group]; at < group_starts[group + 1]; ++at) {
        const auto [row, begin, end] = runs[at];
        worker.spend(6 + end - begin);
        visit(row, begin, end);
      }
    }

    template <class Value>
    std::vector<Value> by_place(const RowCounts<Value>& values) const {
      std::vector<Value> placed;
      placed.reserve(rows.size());
      for (const Row row : rows) placed.push_back(values[atom][row]);
      return placed;
    }

    template <class Value, class AddProduct>
    std::vector<Value> fold(const std::vector<Value>& earlier, const RowCounts<Value>& values, Value zero,
                            const AddProduct& add_product, Worker& worker) const {
      const std::vector<Value> placed = by_place(values);
      std::vector<Value> by_key(brought_count, zero);
      std::vector<Value> sums;
      sums.reserve(outputs.cells());
      for (std::uint32_t group = 0; group < groups(); ++group) {
        walk(group, worker, [&](Row row, Row begin, Row end) {
          const Value left = earlier[row];
          for (Row place = begin; place < end; ++place)
            add_product(by_key[brought[place]], left, placed[place]);
        });
        for (const KeyId key : outputs[group]) sums.push_back(std::exchange(by_key[key], zero));
      }
      return sums;
    }

    /// Reverse-mode differentiation. From the derivatives by this stage's sums it sets those by the atom's
    /// values, and returns those by the last stage's sums. `by_term(derivative, term)` leads from a sum to a
    /// term.
    template <class ByTerm>
    std::vector<double> differentiate(const std::vector<double>& by_sums, const std::vector<double>& earlier,
                                      const RowCounts<double>& values, RowCounts<double>& by_values,
                                      const ByTerm& by_term, Worker& worker) const;
  };

  struct Rule {
    std::vector<Stage> stages;
    std::vector<KeyId> answer_of;  // In a union, for each row of the last stage.
  };

  /// The sums of each rule, from before its first stage to after its last.
  using Sums = std::vector<std::vector<std::vector<double>>>;

  /// Gives nothing if there are more than `most_rows` runs.
  static std::optional<Stage> prepare(const Body& body, std::size_t atom, const BoundAtom& earlier,
                                      const std::vector<VariableId>& carried,
                                      const std::vector<VariableId>& brought, double most_rows,
                                      Worker& worker);
  /// Returns the sum of each answer.
  template <class AddProduct>
  std::vector<double> forward(const RowCounts<double>& values, const AddProduct& add_product, Sums& sums,
                              Worker& worker) const;
  /// `rescale(derivative, sum)` prepares the derivative by an inner sum for `by_term`.
  template <class Rescale, class ByTerm>
  RowCounts<double> backward(std::vector<double> by_answers, const RowCounts<double>& values, Sums& sums,
                             const Rescale& rescale, const ByTerm& by_term, Worker& worker) const;
  /// Returns the last stage's rows, which only a union has a use for.
  std::optional<BoundAtom> add_rule(const Body& body, bool is_in_union, double& most_rows, Worker& worker);
  void unite(const std::vector<Body>& bodies, const std::vector<BoundAtom>& results, Worker& worker);

  std::vector<const BoundAtom*> atoms_;
  std::vector<Rule> rules_;
  std::vector<double> weights_;  // The weight of each answer, or empty if all are 1.
  KeyId united_answers_ = 0;
  Work terms_ = 0;
};

}  // namespace delprop::cover
