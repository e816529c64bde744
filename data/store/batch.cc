#include "data/store/batch.h"

#include <fmt/core.h>

#include <cassert>

#include "base/fault.h"
#include "base/phrases.h"
#include "base/unicode.h"
#include "data/text/limits.h"

namespace delprop::data {
namespace {

std::string number_message(const ScanField& field, std::string_view cell, NumberError error) {
  if (const std::string word = fold_case(cell);
      word.ends_with("total") || word == "totals" || word == "sum") {
    return fmt::format("{} in {} is not a number; if this is a last row of totals, set footer=1",
                       quote_value(cell), field.label);
  }
  const bool no_cost = field.is_cost && error == NumberError::NotANumber;
  return fmt::format("{} in {} {}", quote_value(cell), field.label,
                     no_cost ? "is not a number; every row needs a positive cost" : explain(error, cell));
}

}  // namespace

void Batch::add(const ScanField& field, std::string_view cell) {
  if (field.null && cell == *field.null) return add_id(kNullValue);
  const bool has_point =
      field.decimal_mark == DecimalMark::Point || field.decimal_mark == DecimalMark::LikelyPoint;
  if (field.type == ValueType::Float && has_point) {
    if (const ValueId id = decimal_id(cell, true); id != kFirstTextId) return add_id(id);
  }
  const bool ascii = is_ascii(cell);
  if (!ascii && !is_utf8(cell)) {
    throw RowFault{fmt::format("{} is not valid UTF-8; save the whole file in one encoding, and name it with "
                               "`encoding` if it is not UTF-8",
                               quote_value(cell)),
                   true};
  }
  if (field.type == ValueType::Symbol || integer_id(cell) < kFirstTextId) {
    return add_text(ascii || field.as_stored ? cell : compose(cell, scratch_));
  }
  if (field.as_stored) return add_text(read_plain_number(cell, scratch_) ? scratch_ : cell);
  if (field.takes_marks && is_missing_mark(cell)) return add_id(kNullValue);
  const NumberError error = read_number(cell, field.type, field.decimal_mark, scratch_);
  if (error != NumberError::None) throw RowFault{number_message(field, cell, error)};
  add_text(scratch_);
}

void Batch::add_number(const ScanField& field, std::string_view cell) {
  if (field.null && cell == *field.null) return add_id(kNullValue);
  const bool takes_any = field.as_stored || field.type == ValueType::Symbol;
  ValueId id = integer_id(cell);
  if (id == kFirstTextId && (takes_any || field.type == ValueType::Float)) id = decimal_id(cell, true);
  if (id != kFirstTextId) return add_id(id);
  const NumberError error =
      read_number(cell, takes_any ? ValueType::Float : field.type, DecimalMark::Point, scratch_);
  if (error != NumberError::None && !takes_any) throw RowFault{number_message(field, cell, error)};
  add_text(error == NumberError::None ? scratch_ : cell);
}

void Batch::add_text(std::string_view text) {
  const ValueId id = inline_id(text);
  if (id == kFirstTextId) {
    if (text_bytes_ + text.size() > texts_.size()) texts_.resize(2 * (text_bytes_ + text.size()));
    text.copy(texts_.data() + text_bytes_, text.size());
    requests_.push_back({Dictionary::hash(text), static_cast<std::uint32_t>(text_bytes_),
                         static_cast<std::uint32_t>(text.size()), static_cast<std::uint32_t>(ids_.size())});
    text_bytes_ += text.size();
  }
  ids_.push_back(id);
}

void Batch::clear() {
  ids_.clear();
  requests_.clear();
  text_bytes_ = 0;
  lines_.clear();
}

void Batch::flush(Dictionary& dictionary, std::uint64_t first_line, SourceColumns& target) {
  const std::size_t before = target.lines.size();
  const std::size_t rows = size();
  if (before + rows > kMaxRows) throw Fault("a source has more than 2 billion rows, which is the limit");
  dictionary.intern(requests_, texts_.data(), ids_.data());
  const std::size_t width = target.columns.size();
  assert(ids_.size() == rows * width);
  for (std::size_t field = 0; field < width; ++field) {
    std::vector<ValueId>& column = target.columns[field];
    column.resize(before + rows);
    for (std::size_t row = 0; row < rows; ++row) column[before + row] = ids_[row * width + field];
  }
  target.lines.append(lines_, first_line);
  clear();
}

}  // namespace delprop::data
