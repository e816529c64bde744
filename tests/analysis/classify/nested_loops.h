// The oracle for verdicts: nested loops over tables of text, and searches through the sets of rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "analysis/model/query.h"
#include "analysis/model/values.h"

namespace delprop {

using TextRow = std::vector<std::string>;
struct TextTable {
  std::vector<TextRow> rows;  ///< Without row ids.
  bool deletable = true;
};

/// Takes the query's atoms, negated atoms and comparisons; not its conditions or weights.
class NestedLoops {
 public:
  using Rows = std::set<const TextRow*>;

  /// `tables` has one for each relation, and must outlive this.
  NestedLoops(const Query& query, const std::vector<TextTable>& tables) : query_(query), tables_(tables) {
    for (const Rule& rule : query.rules) extend(rule, 0, {}, {});
  }

  std::size_t answers() const { return answers_.size(); }
  /// The deletable rows that are in some match.
  std::vector<const TextRow*> candidates() const { return {candidates_.begin(), candidates_.end()}; }

  std::size_t removed_by(const Rows& deleted) const {
    const auto is_hit = [&](const Rows& match) { return meet(match, deleted); };
    return std::ranges::count_if(answers_, [&](const auto& answer) {
      return query_.loss == Loss::Any ? std::ranges::any_of(answer.second, is_hit)
                                      : std::ranges::all_of(answer.second, is_hit);
    });
  }

  /// By deleting this many rows, in all possible ways.
  std::size_t most_removed(std::size_t deletions) const {
    Rows deleted;
    return most_removed(deletions, candidates_.begin(), deleted);
  }

  /// Whether so many deletions can end every match.
  bool can_end_all(std::size_t deletions) const {
    std::set<Rows> matches;
    for (const auto& [head, own] : answers_) matches.insert(own.begin(), own.end());
    return least_hitting({matches.begin(), matches.end()}, deletions + 1) <= deletions;
  }

 private:
  using Binding = std::map<VariableId, std::string>;

  static bool meet(const Rows& first, const Rows& second) {
    return std::ranges::any_of(first, [&](const TextRow* row) { return second.contains(row); });
  }

  /// The size of a least hitting set, or `cap` if that is less. Sets that share no row are hit apart.
  static std::size_t least_hitting(std::vector<Rows> sets, std::size_t cap) {
    if (sets.empty() || cap == 0) return 0;
    Rows reached = sets.front();
    std::vector<Rows> part;
    const auto joins_part = [&](const Rows& set) {
      if (!meet(set, reached)) return false;
      reached.insert(set.begin(), set.end());
      part.push_back(set);
      return true;
    };
    while (std::erase_if(sets, joins_part) > 0) continue;
    if (part.empty()) return cap;
    const std::size_t rest = least_hitting(sets, cap);
    return rest + least_hitting_part(part, cap - rest);
  }

  /// Rows that do no more than another are left out. Then one row is either deleted or not.
  static std::size_t least_hitting_part(std::vector<Rows> sets, std::size_t cap) {
    if (cap == 0 || sets.size() == 1) return std::min<std::size_t>(cap, 1);
    std::map<const TextRow*, std::set<std::size_t>> uses;
    for (std::size_t i = 0; i < sets.size(); ++i) {
      for (const TextRow* row : sets[i]) uses[row].insert(i);
    }
    for (const auto& [row, own] : uses) {
      const auto does_as_much = [&, row = row](const TextRow* other) {
        return other != row && std::ranges::includes(uses.at(other), uses.at(row));
      };
      if (std::ranges::none_of(sets[*own.begin()], does_as_much)) continue;
      for (const std::size_t i : own) sets[i].erase(row);
    }
    const auto smallest = std::ranges::min_element(sets, {}, &Rows::size);
    const TextRow* chosen =
        std::ranges::max(*smallest, {}, [&](const TextRow* row) { return uses.at(row).size(); });
    std::vector<Rows> missed = sets;
    std::erase_if(missed, [&](const Rows& set) { return set.contains(chosen); });
    const std::size_t with = 1 + least_hitting(missed, cap - 1);
    for (Rows& set : sets) set.erase(chosen);
    return std::ranges::any_of(sets, &Rows::empty) ? with : least_hitting(sets, with);
  }

  std::size_t most_removed(std::size_t deletions, Rows::const_iterator next, Rows& deleted) const {
    if (deletions == 0 || next == candidates_.end()) return removed_by(deleted);
    std::size_t most = 0;
    while (next != candidates_.end()) {
      const auto row = deleted.insert(*next).first;
      most = std::max(most, most_removed(deletions - 1, ++next, deleted));
      deleted.erase(row);
    }
    return most;
  }

  bool bind(const Atom& atom, const TextRow& row, Binding& binding) const {
    for (std::size_t i = 0; i < atom.terms.size(); ++i) {
      const Term& term = atom.terms[i];
      const std::string cell =
          i < row.size() ? row[i] : std::to_string(&row - tables_[atom.relation].rows.data());
      if ((term.variable ? binding.emplace(*term.variable, cell).first->second : term.constant.text) != cell)
        return false;
    }
    return true;
  }

  void extend(const Rule& rule, std::size_t place, const Binding& binding, const Rows& used) {
    if (place == rule.body.size()) return finish(rule, binding, used);
    const Atom& atom = rule.body[place];
    for (const TextRow& row : tables_[atom.relation].rows) {
      Binding more = binding;
      if (!bind(atom, row, more)) continue;
      Rows with = used;
      if (tables_[atom.relation].deletable) with.insert(&row);
      extend(rule, place + 1, more, with);
    }
  }

  void finish(const Rule& rule, const Binding& binding, const Rows& used) {
    const auto text = [&](const Term& term) {
      return term.variable ? binding.at(*term.variable) : term.constant.text;
    };
    for (const auto& [left, comparator, right, span] : rule.comparisons) {
      const bool as_numbers = left.constant.numeric || right.constant.numeric;
      if (!satisfies(text(left), comparator, text(right), as_numbers)) return;
    }
    for (const Atom& atom : rule.negated) {
      for (const TextRow& row : tables_[atom.relation].rows) {
        if (Binding more = binding; bind(atom, row, more)) return;
      }
    }
    TextRow head{query_.measure == Measure::Answers ? "" : std::to_string(&rule - query_.rules.data())};
    for (const Term& term : rule.head) head.push_back(text(term));
    answers_[head].insert(used);
    candidates_.insert(used.begin(), used.end());
  }

  const Query& query_;
  const std::vector<TextTable>& tables_;
  std::map<TextRow, std::set<Rows>> answers_;  ///< The deletable rows of each match.
  Rows candidates_;
};

}  // namespace delprop
