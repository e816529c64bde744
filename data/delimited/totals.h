// Spreadsheets often end in a row of totals, which would double a sum.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "data/delimited/layout.h"

namespace delprop::data {

/// Whether the row is a label such as "Total" or "North Total" beside nothing but numbers.
bool is_labelled_total(std::span<const std::string_view> cells);

/// Whether the file's last row, which has these cells, looks like a total. If it has only numbers and gaps,
/// the file is read again to see whether one of them is the sum of its column.
bool ends_in_total(const std::filesystem::path& path, const std::string& name, const Layout& layout,
                   std::span<const std::string_view> last_row);

}  // namespace delprop::data
