// Variable elimination, which sums over the derivations of a projection without listing them. Atoms are
// joined one at a time, each in a stage that drops the variables that are no longer needed. So a row of a
// stage stands for many partial derivations, and a row of the final stage is an answer. Each stage is a
// sparse matrix product whose terms are walked, never stored. Each rule of a union has its own stages, whose
// final rows are then matched up.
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
  /// Builds the stages, or returns nullopt if together they would have more than `most_rows` rows.
  static std::optional<Elimination> build(const Instance& instance, double most_rows, Worker& worker);

  /// The atoms of all the rules, one rule after another. Values and loads are given in this order.
  const std::vector<const BoundAtom*>& atoms() const { return atoms_; }
  /// The most atoms in one rule.
  std::size_t width() const;
  /// The number of terms in all the stages, which is about the work of a pass.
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
    double total = 0;         // The weight of all derivations.
    RowCounts<double> loads;  // The weight of the derivations through each row of each atom.
    double answers = 0;       // The weight of all answers.
    /// An estimate of the survivors. An answer counts from 0 to 1 as its sum of products goes from `enough`
    /// to 1, on a logarithmic scale.
    double survivors = 0;
  };
  /// Spreads each answer's weight over its derivations. A derivation's part is the product of its rows'
  /// factors, divided by the sum of those products for its answer, or by `enough` if that is more. So the
  /// parts add up to at most the whole answer.
  Flow flow(const RowCounts<double>& factors, double enough, Worker& worker) const;

  /// Returns the expected survivors if each row is kept with its probability in `keep`, below 1, and partial
  /// derivations are independent. Sets `gains` to the derivatives by those probabilities.
  double expected_survivors(const RowCounts<double>& keep, RowCounts<double>& gains, Worker& worker) const;

 private:
  /// The terms that pair one row of the previous stage with the places from `begin` to `end`.
  struct Run {
    Row row;
    Row begin;
    Row end;
  };

  /// The join of the previous stage with one more atom. A row of a stage pairs a group of the previous
  /// stage's rows, which agree on all the variables that are carried on, with a key for the values that the
  /// atom brings. The atom's rows are sorted by join key, and a place is a position in that order.
  struct Stage {
    std::size_t atom = 0;
    std::vector<Run> runs;
    std::vector<std::size_t> group_starts{0};  // The first run of each group.
    std::vector<Row> rows;                     // The atom's row at each place.
    std::vector<KeyId> brought;                // The key of the values that each place brings.
    KeyId brought_count = 0;

    Lists outputs;  // For each group, the brought keys of the rows that it yields.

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

    /// Reverse-mode differentiation. From the derivatives by this stage's sums, it sets those by the atom's
    /// values and returns those by the previous stage's sums. `by_term(derivative, term)` turns the
    /// derivative by a sum into the derivative by one of its terms.
    template <class ByTerm>
    std::vector<double> differentiate(const std::vector<double>& by_sums, const std::vector<double>& earlier,
                                      const RowCounts<double>& values, RowCounts<double>& by_values,
                                      const ByTerm& by_term, Worker& worker) const;
  };

  struct Rule {
    std::vector<Stage> stages;
    /// The answer of each row of the final stage. It is empty except in a union.
    std::vector<KeyId> answer_of;
  };

  /// The sums of each rule, from before its first stage to after its last.
  using Sums = std::vector<std::vector<std::vector<double>>>;

  /// Builds a stage's runs but not its outputs. Returns nullopt if there are more than twice `most_rows`
  /// runs.
  static std::optional<Stage> prepare(const Body& body, std::size_t atom, const BoundAtom& earlier,
                                      const std::vector<VariableId>& carried,
                                      const std::vector<VariableId>& brought, double most_rows,
                                      Worker& worker);
  /// Works like fold(), and keeps every stage's sums in `sums` for backward().
  template <class AddProduct>
  std::vector<double> forward(const RowCounts<double>& values, const AddProduct& add_product, Sums& sums,
                              Worker& worker) const;
  /// Turns the derivatives by the answers' sums into those by the rows' values. `rescale(derivative, sum)`
  /// prepares the derivative by an inner sum for `by_term`.
  template <class Rescale, class ByTerm>
  RowCounts<double> backward(std::vector<double> by_answers, const RowCounts<double>& values, Sums& sums,
                             const Rescale& rescale, const ByTerm& by_term, Worker& worker) const;
  /// Adds the rule's stages, and takes their rows off `most_rows`; returns nullopt if they do not fit. In a
  /// union, the result holds the final stage's rows, for unite().
  std::optional<BoundAtom> add_rule(const Body& body, bool is_in_union, double& most_rows, Worker& worker);
  /// Numbers the answers of a union, so that rows of different rules with equal heads are one answer.
  void unite(const std::vector<Body>& bodies, const std::vector<BoundAtom>& results, Worker& worker);

  std::vector<const BoundAtom*> atoms_;
  std::vector<Rule> rules_;
  std::vector<double> weights_;  // The weight of each answer, or empty if all are 1.
  KeyId united_answers_ = 0;
  Work terms_ = 0;
};

}  // namespace delprop::cover
