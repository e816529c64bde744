#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// The ways to change one rule that take something out of its join, numbered from 0: dropping an atom, and
/// fixing a variable to a constant.
class RuleChanges {
 public:
  /// `head_may_shrink` allows dropping an atom together with the head variables that only it has.
  RuleChanges(const Statement& rule, const Query& query, std::string_view text, bool head_may_shrink);

  std::size_t size() const { return atom_count() + variables_.size(); }
  std::size_t atom_count() const { return clause_.atoms.size(); }
  /// `changes` must ascend. Empty if they cannot be made together.
  std::optional<Fix> combine(const std::vector<std::size_t>& changes) const;

 private:
  bool shrink_head(const std::vector<bool>& dropped, std::vector<TextEdit>& edits) const;

  const Clause& clause_;
  std::string_view text_;
  bool head_may_shrink_;
  std::vector<Variable> variables_;
  std::vector<Span> literals_;  ///< Atoms and comparisons, in order.
};

}  // namespace delprop
