// Speculative parallel parsing. The text is cut into blocks that fit the cache. Each is parsed on its own, on
// the guess that a row starts after its first line feed. Blocks are then joined in order: the seam between
// two is parsed, and if it does not end at a row's end (that line feed was inside quotes) the block is parsed
// again from the right place.
#include "data/delimited/reader.h"

#include <algorithm>
#include <cassert>
#include <condition_variable>
#include <exception>
#include <map>
#include <memory>
#include <mutex>

#include "base/machine.h"
#include "base/parallel.h"
#include "base/phrases.h"
#include "data/delimited/data_rows.h"
#include "data/delimited/totals.h"
#include "data/text/limits.h"
#include "data/text/text_stream.h"

namespace delprop::data {
namespace {

constexpr std::size_t kMostWaitingBlocks = 32;
constexpr std::size_t kBlocksBetweenReports = 64;
/// Beyond this many threads, the steps that must run in order dominate.
constexpr std::size_t kMostThreads = 4;

std::size_t cells_needed(const std::vector<ScanField>& fields) {
  std::size_t needed = 0;
  for (const ScanField& field : fields) needed = std::max(needed, field.cell + 1);
  return needed;
}

/// The result of parsing the whole rows at the start of some text.
struct Piece {
  Batch batch;
  std::uint64_t lines = 0;  ///< How many lines lie before `rest`, or before the fault.
  std::string_view rest;
  OddRows odd_rows;
  std::pair<std::string_view, std::uint64_t> last_row;
  std::optional<RowFault> fault;
};

struct Block {
  std::vector<char> buffer;
  std::string_view text;
  std::size_t guess = 0;  ///< The offset in `text` at which a row is guessed to start.
  Piece piece;
  double fraction = 0;  ///< How much of the file has been read, for reports of progress.
  std::exception_ptr failure;
};

class Reader {
 public:
  Reader(const InputFile& file, const Layout& layout, const std::vector<ScanField>& fields,
         Dictionary& dictionary, const Control& control, std::size_t block_bytes)
      : file_(file),
        layout_(layout),
        fields_(fields),
        dictionary_(dictionary),
        control_(control),
        block_bytes_(block_bytes),
        stream_(file, layout.encoding),
        seam_rows_(layout, cells_needed(fields)),
        line_(layout.first_line) {
    result_.columns.resize(fields.size());
    std::string above;
    stream_.append_to(above, layout.offset);
    start_ = stream_.file_offset();
    data_bytes_ = end_of_data(file, layout) - layout.offset;
  }

  SourceColumns read(std::vector<Notice>& notices) {
    const bool is_large = file_.size() > 2 * block_bytes_;
    run_in_parallel(is_large ? std::min<std::size_t>(usable_threads(), kMostThreads) : 1,
                    [this](std::size_t) { work(); });
    parse(seam_rows_, unfinished_, true, seam_);
    accept(seam_);
    odd_rows_.report(file_.source(), notices);
    RowSplitter last(layout_.dialect, layout_.width);
    if (!layout_.footer && layout_.dialect.quoting && result_.lines.size() > 1 &&
        last.split(last_row_.first, true) == Split::Done &&
        ends_in_total(file_.path(), file_.source(), layout_, last.cells())) {
      notices.push_back({Severity::Warning,
                         "total-row",
                         quote_value(last_row_.first) + " looks like a total, but is read as data; set "
                                                        "footer=1 to leave it out, or footer=0 if it is data",
                         {file_.source(), last_row_.second}});
    }
    return std::move(result_);
  }

 private:
  void work() try {
    DataRows rows(layout_, cells_needed(fields_));
    while (std::unique_ptr<Block> block = free_block()) {
      const std::size_t index = fill(*block);
      block->guess = std::min(block->text.find('\n'), block->text.size() - 1) + 1;
      parse(rows, block->text.substr(block->guess), false, block->piece);
      submit(index, std::move(block));
    }
  } catch (...) {
    const std::scoped_lock lock(mutex_);
    ended_ = true;
    has_room_.notify_all();
    throw;
  }

  /// Returns an unused block, once few enough wait to be joined. Returns null when reading has ended.
  std::unique_ptr<Block> free_block() {
    std::unique_lock lock(mutex_);
    has_room_.wait(lock, [this] { return ended_ || waiting_.size() < kMostWaitingBlocks; });
    if (ended_) return nullptr;
    if (free_.empty()) return std::make_unique<Block>(Block{std::vector<char>(block_bytes_)});
    std::unique_ptr<Block> block = std::move(free_.back());
    free_.pop_back();
    return block;
  }

  /// Reads the next block of the file, and returns its number. A failure is stored in the block and thrown
  /// when that is joined, so that the first fault in the file is the one reported.
  std::size_t fill(Block& block) {
    std::unique_lock lock(stream_mutex_);
    const std::size_t index = blocks_read_++;
    std::size_t size = 0;
    std::uint64_t offset = start_ + index * block_bytes_;
    try {
      if (stream_.is_verbatim()) {
        lock.unlock();
        size = file_.read_at(offset, block.buffer.data(), block_bytes_);
      } else {
        size = stream_.read(block.buffer.data(), block_bytes_);
        offset = stream_.file_offset();
      }
    } catch (const Fault&) {
      block.failure = std::current_exception();
    }
    size = std::min<std::uint64_t>(size,
                                   data_bytes_ - std::min<std::uint64_t>(data_bytes_, index * block_bytes_));
    block.text = {block.buffer.data(), size};
    block.fraction = static_cast<double>(offset) / static_cast<double>(file_.size() + 1);
    return index;
  }

  /// Queues a parsed block. The thread that brings the next block in order joins it and those queued behind
  /// it, while the other threads go on parsing.
  void submit(std::size_t index, std::unique_ptr<Block> block) {
    std::unique_lock lock(mutex_);
    ended_ = ended_ || block->text.size() < block_bytes_;
    waiting_.emplace(index, std::move(block));
    while (auto next = waiting_.extract(blocks_joined_)) {
      has_room_.notify_all();
      lock.unlock();
      join(*next.mapped());
      lock.lock();
      ++blocks_joined_;
      free_.push_back(std::move(next.mapped()));
    }
  }

  void join(Block& block) {
    if (block.failure) std::rethrow_exception(block.failure);
    control_.throw_if_stopped();
    if (blocks_joined_ == 0) reserve_like(block);
    if (blocks_joined_ % kBlocksBetweenReports == 0) {
      control_.report({.stage = "reading " + file_.source(), .fraction = block.fraction});
    }
    continue_with(block.text.substr(0, block.guess));
    if (unfinished_.empty()) {
      accept(block.piece);
      unfinished_ = block.piece.rest;
    } else {
      continue_with(block.text.substr(block.guess));
    }
  }

  /// Appends the text to the unfinished row, and accepts the rows that this completes.
  void continue_with(std::string_view text) {
    unfinished_ += text;
    if (text.find('\n') == std::string_view::npos && text.find('\r') == std::string_view::npos &&
        unfinished_.size() <= kMaxRowBytes) {
      return;
    }
    parse(seam_rows_, unfinished_, false, seam_);
    accept(seam_);
    unfinished_.erase(0, unfinished_.size() - seam_.rest.size());
  }

  /// Reserves room in the columns for a file whose blocks all have about as many rows as this one.
  void reserve_like(const Block& block) {
    if (!stream_.is_verbatim() || block.text.size() < block_bytes_) return;
    const std::size_t rows = (file_.size() / block_bytes_ + 1) * block.piece.batch.size();
    for (auto& column : result_.columns) column.reserve(rows + rows / 8);
  }

  void add_plain_row(const PlainRows& rows, std::size_t row, Batch& batch) const {
    for (const ScanField& field : fields_) {
      const ValueId id = padded_integer_id(rows.raw_cell(row, field.cell));
      if (id < kFirstTextId && field.null != rows.raw_cell(row, field.cell)) {
        batch.add_id(id);
      } else {
        batch.add(field, rows.cell(row, field.cell));
      }
    }
  }

  void parse(DataRows& rows, std::string_view text, bool is_last, Piece& piece) const {
    piece.batch.clear();
    piece.fault.reset();
    rows.start(text, is_last);
    std::size_t plain_row = 0;
    try {
      while (true) {
        const std::size_t count = rows.next_plain();
        for (; plain_row < count; ++plain_row) add_plain_row(rows.plain(), plain_row, piece.batch);
        piece.batch.end_rows(rows.line(), count);
        plain_row = 0;
        if (!rows.next()) break;
        for (const ScanField& field : fields_) piece.batch.add(field, rows.cells()[field.cell]);
        piece.batch.end_rows(rows.line());
      }
    } catch (RowFault& fault) {
      piece.fault = std::move(fault);
    }
    piece.lines = rows.line() + plain_row;
    piece.rest = rows.rest();
    piece.odd_rows = rows.odd_rows();
    piece.last_row = rows.last_row();
  }

  /// Appends the piece's rows to the result, or throws its fault.
  void accept(Piece& piece) {
    if (piece.fault) {
      const Place place{file_.source(), line_ + piece.lines};
      if (piece.fault->is_encoding) throw EncodingFault(piece.fault->what(), place);
      throw Fault(piece.fault->what(), place);
    }
    piece.batch.flush(dictionary_, line_, result_);
    if (!piece.last_row.first.empty())
      last_row_ = {std::string(piece.last_row.first), line_ + piece.last_row.second};
    odd_rows_.append(piece.odd_rows, line_);
    line_ += piece.lines;
  }

  const InputFile& file_;
  const Layout& layout_;
  const std::vector<ScanField>& fields_;
  Dictionary& dictionary_;
  const Control& control_;
  const std::size_t block_bytes_;
  std::uint64_t start_ = 0;  ///< The file offset of the first row, if the stream is verbatim.
  std::uint64_t data_bytes_ = 0;

  std::mutex stream_mutex_;
  TextStream stream_;
  std::size_t blocks_read_ = 0;

  std::mutex mutex_;
  std::condition_variable has_room_;
  std::map<std::size_t, std::unique_ptr<Block>> waiting_;
  std::vector<std::unique_ptr<Block>> free_;
  std::size_t blocks_joined_ = 0;
  bool ended_ = false;

  // Only the thread that is joining a block touches these.
  DataRows seam_rows_;
  Piece seam_;
  std::string unfinished_;  ///< The text after the last row that was accepted.
  std::uint64_t line_;
  OddRows odd_rows_;
  std::pair<std::string, std::uint64_t> last_row_;
  SourceColumns result_;
};

}  // namespace

SourceColumns read_delimited(const InputFile& file, const Layout& layout,
                             const std::vector<ScanField>& fields, Dictionary& dictionary,
                             std::vector<Notice>& notices, const Control& control, std::size_t block_bytes) {
  assert(block_bytes > 0);
  return Reader(file, layout, fields, dictionary, control, block_bytes).read(notices);
}

}  // namespace delprop::data
