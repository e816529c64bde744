#include "data/delimited/source.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "data/delimited/reader.h"
#include "data/delimited/visit_rows.h"
#include "data/text/text_stream.h"
#include "data/text/text_writer.h"

namespace delprop::data {
namespace {

Cells file_cells(std::span<const std::string_view> texts, std::size_t width) {
  Cells cells(width);
  for (std::size_t i = 0; i < std::min(width, texts.size()); ++i) cells[i].text = texts[i];
  return cells;
}

class DelimitedFile : public Source {
 public:
  DelimitedFile(std::filesystem::path path, std::string name, LayoutHints hints,
                const std::optional<std::string>& encoding, std::vector<Notice>& notices)
      : path_(std::move(path)),
        name_(std::move(name)),
        hints_(std::move(hints)),
        is_encoding_stated_(encoding) {
    detect(detect_encoding(open(), encoding), notices);
  }

  const std::string& name() const override { return name_; }
  const TableSchema& schema() const override { return schema_; }
  std::vector<std::filesystem::path> files() const override { return {path_}; }
  TextFormat format() const override {
    const CsvDialect& dialect = layout_.dialect;
    return {dialect.delimiter,          layout_.encoding.name,
            !layout_.header.empty(),    dialect.quoting,
            dialect.comments,           layout_.lines_above,
            layout_.first_line,         dialect.backslash,
            layout_.footer.value_or(0), advice_};
  }
  std::vector<std::vector<std::string>> first_rows(std::size_t most, const Control&) override {
    return {top_.begin(), top_.begin() + std::min(most, top_.size())};
  }

  SourceColumns scan(const ScanRequest& scan, Dictionary& dictionary, std::vector<Notice>& notices,
                     const Control& control) override {
    try {
      return read_unchanged(scan.fields, dictionary, notices, control);
    } catch (const EncodingFault&) {
      if (is_encoding_stated_ || layout_.encoding != Encoding()) throw;
      const Encoding encoding = guess_encoding_throughout(open(), control);
      if (!encoding.guessed) throw;
      detect(encoding, notices);
    }
    return read_unchanged(scan.fields, dictionary, notices, control);
  }

  void find_rows(const RowNumbers& rows, const OnFound& on_found, const Control& control) override {
    RowSplitter trimmer(layout_.dialect, layout_.width);
    std::size_t place = 0;
    const auto on_row = [&](const DataRows& row) {
      trimmer.split(row.row(), true);
      on_found(place, file_cells(trimmer.cells(), layout_.width));
      if (!std::ranges::equal(trimmer.cells(), row.cells()))
        on_found(place, file_cells(row.cells(), layout_.width));
      ++place;
    };
    visit_rows(open(), layout_, &rows, on_row, {}, control);
  }

  void visit_all(const OnRow& on_row, const Control& control) override {
    RowSplitter trimmer(layout_.dialect, layout_.width);
    std::vector<CellView> cells;
    bool goes_on = true;
    const auto on_text = [&](const DataRows& row) {
      trimmer.split(row.row(), true);
      cells.assign(layout_.width, {});
      for (std::size_t i = 0; i < trimmer.cells().size(); ++i) cells[i].text = trimmer.cells()[i];
      goes_on = goes_on && on_row(cells);
    };
    visit_rows(open(), layout_, nullptr, on_text, {}, control);
  }

  std::uint64_t copy_without(std::span<const RowDeletion> deletions, OutputFile& copy,
                             const Control& control) override {
    // Inputs may skip different lines of the file. The layout that starts earliest covers every deleted row.
    const Layout* layout = nullptr;
    RowNumbers lines;
    for (const RowDeletion& deletion : deletions) {
      const auto* reader = dynamic_cast<const DelimitedFile*>(deletion.source);
      const Layout& other = reader != nullptr ? reader->layout_ : layout_;
      if (layout == nullptr || other.first_line < layout->first_line) layout = &other;
      lines.insert(lines.end(), deletion.rows.begin(), deletion.rows.end());
    }
    if (layout == nullptr) layout = &layout_;
    std::ranges::sort(lines);
    lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
    const InputFile file = open();
    TextWriter writer(copy, layout->encoding, ByteStream(file).is_gzip());
    std::uint64_t removed = 0;
    visit_rows(
        file, *layout, &lines, [&](const DataRows&) { ++removed; },
        [&](std::string_view text) { writer.write(text); }, control);
    writer.finish();
    if (removed == lines.size()) return removed;
    throw Fault(
        fmt::format("the relations that read {} split it into different rows, so one copy cannot serve "
                    "them all; give them the same options",
                    name_));
  }

  std::shared_ptr<Source> read_copy(const std::filesystem::path& copy) const override {
    auto source = std::make_shared<DelimitedFile>(*this);
    source->name_ = source->path_ = copy;
    source->stamp_ = FileStamp::of(copy);
    return source;
  }

 private:
  InputFile open() const { return {path_, name_}; }

  void detect(const Encoding& encoding, std::vector<Notice>& notices) {
    DetectedLayout detected = detect_layout(open(), encoding, hints_);
    layout_ = std::move(detected.layout);
    advice_ = std::move(detected.advice);
    top_ = std::move(detected.rows);
    schema_.columns.resize(layout_.width);
    for (std::size_t i = 0; i < layout_.header.size(); ++i) schema_.columns[i].name = layout_.header[i];
    notices.insert(notices.end(), detected.notices.begin(), detected.notices.end());
  }

  /// Reads the fields of every row. Throws Fault if the file has changed since it was opened.
  SourceColumns read_unchanged(const std::vector<ScanField>& fields, Dictionary& dictionary,
                               std::vector<Notice>& notices, const Control& control) const {
    try {
      SourceColumns columns = read_delimited(open(), layout_, fields, dictionary, notices, control);
      if (FileStamp::of(path_) == stamp_) return columns;
    } catch (const Fault&) {
      if (FileStamp::of(path_) == stamp_) throw;
    }
    throw Fault(name_ + " changed while it was being read; try again when it is complete", {.path = name_});
  }

  std::filesystem::path path_;
  std::string name_;
  LayoutHints hints_;
  bool is_encoding_stated_;  ///< The options name the encoding, so it is never guessed.
  FileStamp stamp_ = FileStamp::of(path_);
  Layout layout_;
  std::vector<std::vector<std::string>> top_;
  TableSchema schema_;
  std::string advice_;
};

bool has_extension(const std::filesystem::path& file, const std::string& extension) {
  const std::string name = fold_case(file.filename().string());
  return name.ends_with(extension) || name.ends_with(extension + ".gz");
}

}  // namespace

LayoutHints hints_from(const InputOptions& options, const std::filesystem::path& file) {
  const bool is_facts = has_extension(file, ".facts");
  LayoutHints hints{.delimiter = options.delimiter,
                    .headers = options.headers,
                    .quoting = options.quoting.value_or(!is_facts),
                    .comments = options.comments,
                    .backslash = options.backslash,
                    .footer = options.footer,
                    .is_facts = is_facts,
                    .usual_delimiter = has_extension(file, ".tsv") ? '\t' : ',',
                    .skip = options.skip,
                    .null = options.null};
  if (is_facts && !hints.delimiter && !hints.quoting) hints.delimiter = "\t";
  return hints;
}

std::shared_ptr<Source> open_delimited(const std::filesystem::path& file, const std::string& name,
                                       const LayoutHints& hints, const std::optional<std::string>& encoding,
                                       std::vector<Notice>& notices) {
  return std::make_shared<DelimitedFile>(file, name, hints, encoding, notices);
}

}  // namespace delprop::data
