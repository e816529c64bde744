// A text column read as numbers, for a comparison, by the rules of a column that is declared numeric.
#pragma once

#include <optional>
#include <span>

#include "data/load/database.h"
#include "data/text/numbers.h"

namespace delprop {

class TextNumbers {
 public:
  /// The decimal mark is that of the relation's `decimal` option, or else the one that `values` show.
  TextNumbers(const Database& database, RelationId relation, std::span<const ValueId> values, Span place);

  /// Reads the value as a number, or returns nothing if it is none. Throws Fault, at `place`, if its decimal
  /// mark is ambiguous or not the column's.
  std::optional<Decimal> operator()(ValueId value) const;

 private:
  const Database& database_;
  data::DecimalMark mark_;
  Span place_;
};

}  // namespace delprop
