// Moves the spans of what an edit left alone.
#pragma once

#include <cstdint>
#include <vector>

#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// What changed between two texts: they have the same bytes before `begin`, and from `old_end` in the one and
/// `new_end` in the other.
struct Change {
  std::uint32_t begin = 0;
  std::uint32_t old_end = 0;
  std::uint32_t new_end = 0;

  /// Each moves the spans that lie after the change.
  void shift(Span& span) const;
  void shift(Diagnostic& diagnostic) const;
  void shift(Statement& statement) const;
  void shift(Query& query) const;

  template <typename Item>
  void shift(std::vector<Item>& items) const {
    for (Item& item : items) shift(item);
  }

 private:
  void shift(Name& name) const;
  void shift(AtomSyntax& atom) const;
  void shift(ExpressionSyntax& expression) const;
  void shift(Clause& clause) const;
  void shift(Declaration& declaration) const;
  void shift(Term& term) const;
  void shift(Atom& atom) const;
  void shift(Expression& expression) const;
  void shift(Rule& rule) const;
};

}  // namespace delprop
