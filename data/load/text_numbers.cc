#include "data/load/text_numbers.h"

#include <fmt/core.h>

#include "base/phrases.h"
#include "data/load/provenance.h"

namespace delprop {
namespace {

using data::DecimalMark;

DecimalMark decimal_mark_of(const Database& database, RelationId relation, std::span<const ValueId> values) {
  DecimalMark mark = DecimalMark::LikelyPoint;
  for (const data::Segment& segment : database.provenance().relations[relation].segments) {
    const std::optional<data::Link>& link = database.provenance().links[segment.input];
    if (link && !link->table.empty()) return DecimalMark::Point;
    if (link && link->options.decimal_mark) return *link->options.decimal_mark;
    if (link && link->source->format().delimiter == ";") mark = DecimalMark::Unknown;
  }
  for (const ValueId value : values) {
    if (value < data::kFirstTextId) continue;
    mark = data::decimal_mark_shown(database.text(value)).value_or(mark);
    if (mark == DecimalMark::Point) break;
  }
  return mark;
}

}  // namespace

TextNumbers::TextNumbers(const Database& database, RelationId relation, std::span<const ValueId> values,
                         Span place)
    : database_(database), mark_(decimal_mark_of(database, relation, values)), place_(place) {}

std::optional<Decimal> TextNumbers::operator()(ValueId value) const {
  using enum data::NumberError;
  const bool has_point = mark_ == DecimalMark::Point || mark_ == DecimalMark::LikelyPoint;
  if (value < data::kFirstTextId || (has_point && data::small_decimal(value)))
    return database_.decimal(value);
  const std::string text = database_.text(value);
  std::string canonical;
  data::NumberError error = data::read_number(text, ValueType::Float, mark_, canonical);
  if (error == Ambiguous) error = data::read_number(text, ValueType::Number, mark_, canonical);
  if (error == Ambiguous || error == OtherMark) {
    throw Fault(
        fmt::format("this compares numbers, but {} {}", quote_value(text), data::explain(error, text)),
        {.span = place_});
  }
  return error == None ? Decimal::parse(canonical) : std::nullopt;
}

}  // namespace delprop
