#pragma once

#include "data/source.h"

namespace delprop::data {

/// Rows of cells in one block of memory, since millions of small strings would take several times as much.
class PackedRows {
 public:
  void add(std::span<const CellView> cells);
  std::size_t size() const { return starts_.size(); }
  /// Fills `cells`, which must be as many as the row has. Their texts are valid until the next `add`.
  void unpack(std::size_t row, std::span<CellView> cells) const;
  /// Orders the rows by their first cells, then by their second, and so on. A shorter text comes first, so
  /// that whole numbers are in their natural order. All rows must have the same number of cells.
  void sort();

 private:
  std::string bytes_;  ///< For each cell: its kind, its size and its text.
  std::vector<std::size_t> starts_;
};

}  // namespace delprop::data
