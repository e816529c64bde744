// Moves spans after an edit, so that the statements and queries that it did not touch can be reused.
#pragma once

#include <cstdint>
#include <vector>

#include "analysis/datalog/syntax/statement.h"

namespace delprop {

/// The difference between two texts: bytes [begin, old_end) of the old one became [begin, new_end) of the
/// new.
struct Change {
  std::uint32_t begin = 0;
  std::uint32_t old_end = 0;
  std::uint32_t new_end = 0;

  /// Each overload moves the spans in its argument that lie after the change to their offsets in the new
  /// text.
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
