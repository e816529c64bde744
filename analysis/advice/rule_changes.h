#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// The changes that take something out of one rule's join. They are numbered from 0: first dropping each
/// atom, and then fixing each variable to a constant.
class RuleChanges {
 public:
  /// `head_may_shrink` allows dropping an atom together with the head variables that only it has.
  RuleChanges(const Statement& rule, const Query& query, std::string_view text, bool head_may_shrink);

  std::size_t size() const { return atom_count() + variables_.size(); }
  std::size_t atom_count() const { return clause_.atoms.size(); }
  /// The fix that makes all these changes, whose numbers must ascend. Returns nothing if they would drop
  /// every atom, or shrink a head that must stay.
  std::optional<Fix> combine(const std::vector<std::size_t>& changes) const;

 private:
  /// Adds the edits that remove the head variables that only `dropped` atoms have. Returns false if there are
  /// such variables and the head must stay.
  bool shrink_head(const std::vector<bool>& dropped, std::vector<TextEdit>& edits) const;

  const Clause& clause_;
  std::string_view text_;
  bool head_may_shrink_;
  std::vector<Variable> variables_;
  /// The spans of the body's atoms and comparisons, in the order of the text.
  std::vector<Span> literals_;
};

}  // namespace delprop
