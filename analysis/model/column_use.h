#pragma once

#include <string>
#include <vector>

#include "analysis/model/schema.h"

namespace delprop {

/// What a query does with the values of some columns. That decides how a text file's cells are read.
struct ColumnUse {
  /// They go into a text function, or are compared with text that is not a constant.
  bool as_text = false;
  bool as_number = false;          ///< They are computed with, cast to a number, or compared with one.
  bool as_value = false;           ///< They are used in some way that needs more than telling them apart.
  bool is_computed = false;        ///< They are added up, computed with, or ordered against a number.
  bool is_ordered = false;         ///< Their order matters, as under `<`.
  bool is_grouped = false;         ///< DISTINCT or GROUP BY tells them apart.
  bool is_null_tested = false;     ///< They go into IS NULL or IS NOT NULL.
  std::vector<std::string> texts;  ///< The text constants that they are compared with.
  /// The text constants that may stand in their place, as the last argument of a COALESCE does.
  std::vector<std::string> fallbacks;
  /// The user's own text in the conditions that read them, in which any constant can be sought.
  std::string conditions;

  void merge(const ColumnUse& other) {
    for (const auto flag :
         {&ColumnUse::as_text, &ColumnUse::as_number, &ColumnUse::as_value, &ColumnUse::is_computed,
          &ColumnUse::is_ordered, &ColumnUse::is_grouped, &ColumnUse::is_null_tested})
      this->*flag |= other.*flag;
    texts.insert(texts.end(), other.texts.begin(), other.texts.end());
    fallbacks.insert(fallbacks.end(), other.fallbacks.begin(), other.fallbacks.end());
    conditions += other.conditions;
  }
};

/// Columns that a query compares with each other, so that they must all be read alike.
struct ComparedColumns {
  struct Member {
    TableName table;
    ColumnSchema column;
  };

  std::vector<Member> members;
  ColumnUse use;
};

}  // namespace delprop
