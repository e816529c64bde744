#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace delprop::data {

/// A header, searched as people expect: exactly, else in any letter case, else also ignoring spaces and
/// punctuation, so that `order_date` finds "Order Date".
class ColumnNames {
 public:
  explicit ColumnNames(const std::vector<std::string>& header);

  /// Returns the indices of the columns that match best. More than one means that the name is ambiguous.
  std::vector<std::size_t> find(std::string_view name) const;
  /// Returns the columns whose names are within a typo of `name`, then those where one name starts or ends
  /// with the other.
  std::vector<std::size_t> find_near(std::string_view name) const;
  /// Whether there are some names, and each is that of a column.
  bool has_all(const std::vector<std::string>& names) const;

 private:
  std::vector<std::string> exact_;
  std::vector<std::string> folded_;
  std::vector<std::string> bare_;  ///< The folded names without spaces and punctuation.
};

}  // namespace delprop::data
