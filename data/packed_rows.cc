#include "data/packed_rows.h"

#include <algorithm>
#include <cassert>
#include <cstring>

namespace delprop::data {
namespace {

/// This value in a cell's size byte says that the next four bytes hold the size.
constexpr unsigned char kLongCell = 255;

}  // namespace

void PackedRows::add(std::span<const CellView> cells) {
  starts_.push_back(bytes_.size());
  for (const CellView& cell : cells) {
    const auto size = static_cast<std::uint32_t>(cell.text.size());
    bytes_ += static_cast<char>(cell.kind);
    bytes_ += static_cast<char>(std::min<std::uint32_t>(size, kLongCell));
    if (size >= kLongCell) bytes_.append(reinterpret_cast<const char*>(&size), sizeof size);
    bytes_ += cell.text;
  }
}

void PackedRows::unpack(std::size_t row, std::span<CellView> cells) const {
  assert(row < size());
  const char* at = bytes_.data() + starts_[row];
  for (CellView& cell : cells) {
    cell.kind = static_cast<CellKind>(*at++);
    std::uint32_t size = static_cast<unsigned char>(*at++);
    if (size == kLongCell) {
      std::memcpy(&size, at, sizeof size);
      at += sizeof size;
    }
    cell.text = {at, size};
    at += size;
  }
}

void PackedRows::sort() {
  assert(std::ranges::is_sorted(starts_));
  std::vector<std::string_view> rows;
  rows.reserve(size());
  for (std::size_t row = 0; row < size(); ++row) {
    const std::size_t end = row + 1 < size() ? starts_[row + 1] : bytes_.size();
    rows.push_back(std::string_view(bytes_).substr(starts_[row], end - starts_[row]));
  }
  std::ranges::sort(rows);
  std::ranges::transform(rows, starts_.begin(),
                         [&](std::string_view row) { return row.data() - bytes_.data(); });
}

}  // namespace delprop::data
