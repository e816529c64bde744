// An input is one byte of options and a file. Beyond not crashing, the reader must give the same rows or the
// same fault however the file is cut into blocks; tiny blocks also keep every row off the fast path.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <string>

#include "data/delimited/reader.h"
#include "data/delimited/visit_rows.h"
#include "data/text/text_stream.h"

namespace delprop::data {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

std::string save(const std::uint8_t* bytes, std::size_t size) {
  static const int descriptor = memfd_create("input", 0);
  require(ftruncate(descriptor, 0) == 0 && pwrite(descriptor, bytes, size, 0) == static_cast<ssize_t>(size));
  return "/proc/self/fd/" + std::to_string(descriptor);
}

struct Outcome {
  std::vector<std::string> texts;
  std::vector<std::uint64_t> lines;
  bool failed = false;

  friend bool operator==(const Outcome&, const Outcome&) = default;
};

Outcome read(const InputFile& file, const Layout& layout, const std::vector<ScanField>& fields,
             std::size_t block_bytes) try {
  Dictionary dictionary;
  std::vector<Notice> notices;
  const SourceColumns source = read_delimited(file, layout, fields, dictionary, notices, {}, block_bytes);
  Outcome outcome;
  for (Row row = 0; row < source.lines.size(); ++row) {
    outcome.lines.push_back(source.lines.line_of(row));
    for (const auto& column : source.columns) outcome.texts.push_back(dictionary.text(column[row]));
  }
  for (const Notice& notice : notices)
    outcome.texts.push_back(notice.message + std::to_string(notice.place.line));
  return outcome;
} catch (const Fault& fault) {
  // Bytes that cannot be decoded fail their whole block, so which fault comes first depends on its size.
  if (!TextStream(file, layout.encoding).is_verbatim()) return {.failed = true};
  return {{fault.what()}, {fault.place().line}, true};
}

void check(const InputFile& file, std::uint8_t options) {
  LayoutHints hints{.quoting = (options & 1) == 0, .least_width = 2, .names = {{"name", "city"}}};
  if ((options & 2) != 0) hints.delimiter = (options & 4) != 0 ? "::" : ",";
  const Layout layout = detect_layout(file, detect_encoding(file, {}), hints).layout;
  std::vector<ScanField> fields = {{.cell = 0}};
  if (layout.width > 1) {
    fields.push_back({.cell = layout.width - 1,
                      .type = (options & 8) != 0 ? ValueType::Float : ValueType::Symbol,
                      .decimal_mark = DecimalMark::LikelyPoint});
  }
  const Outcome whole = read(file, layout, fields, 1 << 14);
  require(whole == read(file, layout, fields, 1 + (options >> 4) * 4));
  if (whole.failed) return;
  std::size_t found = 0;
  visit_rows(file, layout, &whole.lines, [&](const DataRows&) { ++found; }, [](std::string_view) {}, {});
  require(found == whole.lines.size());
}

}  // namespace
}  // namespace delprop::data

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  try {
    delprop::data::check({delprop::data::save(data + 1, size - 1), "input"}, data[0]);
  } catch (const delprop::Fault&) {
    return 0;  // A refusal is a good outcome.
  }
  return 0;
}
