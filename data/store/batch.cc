#include "data/store/batch.h"

#include <fmt/core.h>

#include "base/fault.h"
#include "base/phrases.h"
#include "base/unicode.h"
#include "data/text/limits.h"

namespace delprop::data {
namespace {

std::string number_message(const Field& field, std::string_view cell, NumberError error) {
  const bool no_cost = field.is_cost && error == NumberError::NotANumber;
  return fmt::format("{} in {} {}", quote_value(cell), field.label,
                     no_cost ? "is not a number; every row needs a positive cost" : explain(error, cell));
}

}  // namespace

void Batch::add(const Field& field, std::string_view cell) {
  if (field.null && cell == *field.null) return add_id(kNullValue);
  const bool ascii = is_ascii(cell);
  if (!ascii && !is_utf8(cell)) {
    throw RowFault{fmt::format("{} is not valid UTF-8; save the whole file in one encoding, and name it with "
                               "`encoding` if it is not UTF-8",
                               quote_value(cell)),
                   true};
  }
  if (field.type != ValueType::Symbol && integer_id(cell) >= kFirstTextId) {
    const NumberError error = read_number(cell, field.type, field.decimal_mark, scratch_);
    if (error != NumberError::None) throw RowFault{number_message(field, cell, error)};
    cell = scratch_;
  } else if (!ascii) {
    cell = compose(cell, scratch_);
  }
  const ValueId id = integer_id(cell);
  if (id >= kFirstTextId) {
    if (text_bytes_ + cell.size() > texts_.size()) texts_.resize(2 * (text_bytes_ + cell.size()));
    cell.copy(texts_.data() + text_bytes_, cell.size());
    requests_.push_back({Dictionary::hash(cell), static_cast<std::uint32_t>(text_bytes_),
                         static_cast<std::uint32_t>(cell.size()), static_cast<std::uint32_t>(ids_.size())});
    text_bytes_ += cell.size();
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
  for (std::size_t field = 0; field < width; ++field) {
    std::vector<ValueId>& column = target.columns[field];
    column.resize(before + rows);
    for (std::size_t row = 0; row < rows; ++row) column[before + row] = ids_[row * width + field];
  }
  target.lines.append(lines_, first_line);
  clear();
}

}  // namespace delprop::data
