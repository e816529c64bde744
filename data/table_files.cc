#include "data/table_files.h"

#include <fmt/format.h>

#include "base/phrases.h"
#include "base/spelling.h"
#include "base/unicode.h"

namespace delprop::data {

std::string advice_on_missing_file(const std::filesystem::path& folder, const TableName& table) {
  std::error_code error;
  for (std::filesystem::directory_iterator each(folder, error), end; !error && each != end;
       each.increment(error)) {
    const std::filesystem::path& path = each->path();
    if (fold_case(path.stem().string()) != fold_case(table.back())) continue;
    const std::string ending = folded(path.extension().string());
    const std::string file = quoted_text(path.filename().string());
    if (each->is_directory(error))
      return fmt::format("The folder {} holds no Parquet file: join its text files into one.", file);
    if (is_listed(ending, " .xlsx .xls .xlsm .ods .numbers "))
      return fmt::format("{} is a workbook: save its sheet as CSV.", file);
    if (is_listed(ending, " .json .jsonl .ndjson .avro .orc .arrow .feather .zip "))
      return fmt::format("{} is in a format that delprop does not read: save it as CSV or Parquet.", file);
    if (is_listed(ending, " .txt .dat .tab .psv .facts "))
      return fmt::format("To read {}, add --input '{}: filename={}'.", file, table.back(),
                         path.filename().string());
  }
  return {};
}

}  // namespace delprop::data
