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
  LikelyPoint,  ///< Nothing shows it: 1.234 is a fraction, and 1,234 is whole where a whole number is due.
  Unknown,      ///< Nothing shows it, and the file may well use commas: both of those are refused.
};

enum class NumberError { None, NotANumber, Ambiguous, OtherMark, NotWhole, Negative };

/// Sets `canonical` to a spelling such as "7", "-0.25" or "1e80".
NumberError read_number(std::string_view text, ValueType type, DecimalMark mark, std::string& canonical);
/// The cause and the advice, to follow the quoted text.
std::string explain(NumberError error, std::string_view text);

/// The one spelling of a number that is written with a decimal point, or nothing if the text is no number.
std::optional<std::string> canonical_number(std::string_view text);
/// Only a sign, digits, a point and an exponent, as SQL reads them.
bool read_plain_number(std::string_view text, std::string& canonical);
/// Whether the cell is one of the marks that stand for a missing value, such as NA, NULL or a dash.
bool is_missing_mark(std::string_view cell);

/// The mark without which `text` would not be a number, if there is one.
std::optional<DecimalMark> decimal_mark_shown(std::string_view text);

}  // namespace delprop::data
