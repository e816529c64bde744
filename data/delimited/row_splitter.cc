#include "data/delimited/row_splitter.h"

#include <algorithm>
#include <cassert>

namespace delprop::data {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

bool is_line_end(char byte) {
  return byte == '\n' || byte == '\r';
}

bool is_blank(char byte) {
  return byte == ' ' || byte == '\t';
}

std::size_t find_closing_quote(std::string_view text, std::size_t opening, bool backslash) {
  for (std::size_t at = opening + 1; backslash; ++at) {
    if (at >= text.size()) return kNone;
    if (text[at] == '\\' || text.substr(at).starts_with("\"\"")) {
      ++at;
    } else if (text[at] == '"') {
      return at;
    }
  }
  std::size_t at = text.find('"', opening + 1);
  while (at != kNone && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  return at;
}

}  // namespace

std::size_t first_line_bytes(std::string_view text, bool is_last) {
  const std::size_t end = std::ranges::find_if(text, is_line_end) - text.begin();
  if (end == text.size() || (end + 1 == text.size() && text[end] == '\r')) return is_last ? text.size() : 0;
  return end + (text[end] == '\r' && text[end + 1] == '\n' ? 2 : 1);
}

RowSplitter::RowSplitter(CsvDialect dialect, std::size_t wanted, bool verbatim)
    : dialect_(std::move(dialect)), wanted_(wanted), verbatim_(verbatim), aligned_(dialect_.is_aligned()) {
  assert(!dialect_.delimiter.empty());
}

/// Returns the length of the delimiter that starts at `at`, or zero if none does.
std::size_t RowSplitter::delimiter_at(std::string_view text, std::size_t at) const {
  const std::string& delimiter = dialect_.delimiter;
  if (!aligned_) {
    return text[at] == delimiter[0] && text.substr(at).starts_with(delimiter) ? delimiter.size() : 0;
  }
  std::size_t end = at;
  while (end < text.size() && is_blank(text[end])) ++end;
  return end - at >= delimiter.size() || text[at] == '\t' ? end - at : 0;
}

std::size_t RowSplitter::skip_padding(std::string_view text, std::size_t at) const {
  while (at < text.size() && is_blank(text[at]) && (aligned_ || delimiter_at(text, at) == 0)) ++at;
  return at;
}

std::size_t RowSplitter::find_cell_end(std::string_view text, std::size_t at) const {
  const char first = dialect_.delimiter[0];
  for (; at < text.size(); ++at) {
    const char byte = text[at];
    if (byte != first && static_cast<unsigned char>(byte) > '\r') continue;
    if (is_line_end(byte) || delimiter_at(text, at) > 0) break;
  }
  return at;
}

/// Resolves the escapes and line ends in a quoted cell's content, and counts its lines.
std::string_view RowSplitter::unquote(std::string_view content) {
  lines_ += count_line_ends(content);
  if (width_ >= wanted_ || (content.find('"') == kNone && content.find('\r') == kNone && !dialect_.backslash))
    return content;
  std::string& cell = unescaped_.emplace_back();
  for (std::size_t at = 0; at < content.size(); ++at) {
    if (dialect_.backslash && content[at] == '\\' && content.find_first_of("\"\\", at + 1) == at + 1) {
      cell += content[++at];
      continue;
    }
    const bool carriage_return = content[at] == '\r' && !verbatim_;
    cell += carriage_return ? '\n' : content[at];
    if (content[at] == '"' || (carriage_return && content.substr(at + 1).starts_with('\n'))) ++at;
  }
  return cell;
}

void RowSplitter::add_cell(std::string_view cell) {
  if (width_ < wanted_) {
    if (width_ == cells_.size()) cells_.emplace_back();
    cells_[width_] = cell;
  }
  ++width_;
  if (!(verbatim_ && dialect_.quoting ? trim_cell(cell) : cell).empty()) filled_ = width_;
}

Split RowSplitter::split(std::string_view text, bool is_last) {
  width_ = filled_ = 0;
  lines_ = 1;
  if (!unescaped_.empty()) unescaped_.clear();
  std::size_t at = 0;
  while (true) {
    const std::size_t start = dialect_.quoting ? skip_padding(text, at) : at;
    if (dialect_.quoting && start < text.size() && text[start] == '"') {
      const std::size_t closing = find_closing_quote(text, start, dialect_.backslash);
      if (closing == kNone) return is_last ? Split::UnclosedQuote : Split::NeedsMore;
      at = find_cell_end(text, closing + 1);
      if (at == text.size() && !is_last) return Split::NeedsMore;
      if (!trim_cell(text.substr(closing + 1, at - closing - 1)).empty()) return Split::TextAfterQuote;
      add_cell(unquote(text.substr(start + 1, closing - start - 1)));
    } else {
      const std::size_t from = aligned_ ? start : at;
      at = find_cell_end(text, start);
      const std::string_view cell = text.substr(from, at - from);
      const bool is_padding = aligned_ && cell.empty() && width_ > 0;
      if (!is_padding) add_cell(dialect_.quoting && !verbatim_ ? trim_cell(cell) : cell);
    }
    if (at == text.size() || is_line_end(text[at])) break;
    at += delimiter_at(text, at);
  }
  const std::size_t line_end = first_line_bytes(text.substr(at), is_last);
  content_bytes_ = at;
  bytes_ = at + line_end;
  return line_end == 0 && !is_last ? Split::NeedsMore : Split::Done;
}

}  // namespace delprop::data
