// Numbers as people write them, reduced to one exact spelling for each value.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "analysis/model/query.h"

namespace delprop::data {

enum class DecimalMark {
  Point,
  Comma,
  LikelyPoint,  ///< The file shows no mark. 1.234 is a fraction, and 1,234 is whole in a column of integers.
  Unknown,      ///< The file shows no mark, and may well use commas. Both 1.234 and 1,234 are refused.
};

enum class NumberError { None, NotANumber, Ambiguous, OtherMark, NotWhole, Negative };

/// Reads a number of this type, and sets `canonical` to its one spelling, such as "7", "-0.25" or "1e80".
NumberError read_number(std::string_view text, ValueType type, DecimalMark mark, std::string& canonical);
/// Words the error and advice on it, as the part of a message that follows the quoted text.
std::string explain(NumberError error, std::string_view text);

/// The one spelling of a number that is written with a decimal point, or nothing if the text is no number.
std::optional<std::string> canonical_number(std::string_view text);
/// Reads a number of only a sign, digits, a point and an exponent, as SQL does. Returns false for other text.
bool read_plain_number(std::string_view text, std::string& canonical);
/// Whether the cell is one of the marks that stand for a missing value, such as NA, NULL or a dash.
bool is_missing_mark(std::string_view cell);

/// Returns the decimal mark that the text shows, if it is a number with one mark and not with the other.
std::optional<DecimalMark> decimal_mark_shown(std::string_view text);

}  // namespace delprop::data
