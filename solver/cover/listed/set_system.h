// The answers of a query, listed as a set system. An element is a derivation: the sets of one match. An
// element is cut when it holds a deleted set, and an answer goes when all its elements are cut. Answers with
// the same elements may be merged into one with a weight.
#pragma once

#include <ranges>
#include <span>
#include <vector>

#include "base/lists.h"
#include "solver/cover/core/incumbent.h"

namespace delprop::cover {

struct SetSystem {
  Sets sets;
  Lists members;   ///< The sets of each element, ascending. No list is empty.
  Lists elements;  ///< The elements of each set, ascending.
  /// Each element's part of its answer's weight: all of it, or an equal part rounded down.
  std::vector<double> shares;
  double excess_shares = 0;  ///< The most that shares which were too small to round down add, in all.
  double untouchable = 0;    ///< The weight of the answers that no set can remove, which are not listed.
  double total = 0;          ///< The weight of all answers, including the untouchable ones.

  // The next four are empty unless some answer has several elements. An answer's elements are consecutive.
  std::vector<std::uint32_t> answer_of;
  std::vector<std::uint32_t> answer_starts;
  std::vector<double> answer_weights;
  std::vector<std::uint32_t> most_shared;  ///< The most elements of each answer that one set is in.

  /// How many deleted sets each element needs, or empty if all need 1, as they do without cuts. An element
  /// survives once for each deleted set that it lacks.
  std::vector<std::uint8_t> demands;

  /// Turns the elements added to `members` since the last call into one answer. It does not fill in all that
  /// an evaluator needs, so it is for systems that only a relaxation reads.
  void end_answer(double weight, bool grouped) {
    shares.resize(members.size(), weight / static_cast<double>(members.size() - shares.size()));
    if (!grouped) return;
    if (answer_starts.empty()) answer_starts.push_back(0);
    answer_of.resize(members.size(), static_cast<std::uint32_t>(answer_weights.size()));
    answer_weights.push_back(weight);
    answer_starts.push_back(members.size());
  }

  int demand(std::uint32_t element) const { return demands.empty() ? 1 : demands[element]; }
  bool is_grouped() const { return !answer_of.empty(); }
  std::uint32_t answers() const {
    return static_cast<std::uint32_t>(is_grouped() ? answer_weights.size() : shares.size());
  }
  double weight(std::uint32_t answer) const { return is_grouped() ? answer_weights[answer] : shares[answer]; }
  [[gnu::always_inline]] std::ranges::iota_view<std::uint32_t, std::uint32_t> elements_of(
      std::uint32_t answer) const {
    if (!is_grouped()) return {answer, answer + 1};
    return {answer_starts[answer], answer_starts[answer + 1]};
  }
};

/// Returns the expected survivors if each set is kept with its probability in `keep` and elements are cut
/// independently. Adds the derivative by each probability to `gains`.
double expected_survivors(const SetSystem& system, std::span<const double> keep, std::span<double> gains,
                          Worker& worker);

class SystemBuilder {
 public:
  /// With `merge`, answers with the same derivations become one, with the sum of their weights.
  SystemBuilder(Sets sets, bool merge, Worker& worker);

  /// Adds a derivation to the next answer. The sets may repeat, and kNoSet is skipped.
  void add_derivation(List sets);
  /// Ends the answer that is being built. An answer with no derivations is gone already, and is skipped.
  void end_answer(double weight);
  SetSystem finish() &&;

 private:
  void drop_supersets();
  List joined_derivations();
  void split_answers(const Lists& answers);

  SetSystem system_;
  bool merge_;
  Worker& worker_;
  // An answer is kept as its distinct derivations in order, with kNoSet between them.
  ListIndex merged_;
  Lists unmerged_;
  std::vector<double> weights_;
  bool is_grouped_ = false;

  Lists derivations_;  // The derivations of the answer that is being built.
  bool is_untouchable_ = false;
  Selection scratch_;
  std::vector<std::uint32_t> order_;
  std::vector<std::uint32_t> counts_;                 // A counter for each set. All are 0 between uses.
  std::vector<std::vector<std::uint32_t>> watchers_;  // A list for each set. All are empty between uses.
};

}  // namespace delprop::cover
