#include "data/text/numbers.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <span>

#include "base/phrases.h"
#include "base/spelling.h"
#include "base/unicode.h"

namespace delprop::data {
namespace {

constexpr std::size_t kMaxNumberBytes = 400;
constexpr int kMaxExponent = 4000;
constexpr int kMaxPlainZeros = 40;

using Words = std::span<const std::string_view>;
constexpr std::array<std::string_view, 3> kMinusSigns = {"-", "\u2212", "\u2013"};
constexpr std::array<std::string_view, 5> kCurrencies = {"$", "€", "£", "¥", "₹"};
constexpr std::array<std::string_view, 7> kGroupMarks = {" ",      "'",      "_",     "\u00a0",
                                                         "\u202f", "\u2009", "\u2019"};

/// The number digits * 10^exponent, with no zero at either end of the digits.
struct Digits {
  bool negative = false;
  std::string digits;
  int exponent = 0;

  friend bool operator==(const Digits&, const Digits&) = default;
};

bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

bool take(std::string_view& text, std::string_view word) {
  if (!text.starts_with(word)) return false;
  text.remove_prefix(word.size());
  return true;
}

bool take_any(std::string_view& text, Words words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return take(text, word); });
}

bool take_any_last(std::string_view& text, Words words) {
  const auto word = std::ranges::find_if(words, [&](std::string_view last) { return text.ends_with(last); });
  if (word != words.end()) text.remove_suffix(word->size());
  return word != words.end();
}

std::size_t take_digits(std::string_view& text, std::string& digits) {
  const std::size_t count = std::ranges::find_if_not(text, is_digit) - text.begin();
  digits += text.substr(0, count);
  text.remove_prefix(count);
  return count;
}

/// Replaces full-width digits and signs (U+FF01 to U+FF1F) with ASCII ones.
std::string narrowed(std::string_view text) {
  std::string narrow;
  while (!text.empty()) {
    const bool wide = text.size() >= 3 && text.starts_with("\xef\xbc") && (text[2] & 0xe0) == 0x80;
    narrow += wide ? static_cast<char>(' ' + (text[2] & 0x1f)) : text[0];
    text.remove_prefix(wide ? 3 : 1);
  }
  return narrow;
}

/// Strips blanks, a currency and a sign, which accountants put last or write as brackets. Returns whether the
/// number is negative.
bool take_sign(std::string_view& text) {
  if (!text.empty() && is_digit(text.front()) && is_digit(text.back())) return false;
  text = trim(text);
  const auto take_currency = [&] {
    const bool taken = take_any(text, kCurrencies) || take_any_last(text, kCurrencies);
    text = trim(text);
    return taken;
  };
  const bool had_currency = take_currency();
  const bool bracketed = text.size() > 2 && text.front() == '(' && text.back() == ')';
  if (bracketed) text = text.substr(1, text.size() - 2);
  const bool negative =
      bracketed || (!take(text, "+") && (take_any(text, kMinusSigns) || take_any_last(text, kMinusSigns)));
  if (!had_currency) take_currency();
  return negative;
}

/// Takes the digits before the decimal mark, and returns false if they are grouped wrongly. Groups have three
/// digits, or two before the last three as in India.
bool take_whole_part(std::string_view& text, char mark, std::string& digits) {
  const std::size_t first = take_digits(text, digits);
  const std::string_view other_mark = mark == '.' ? "," : ".";
  std::size_t last = 0;
  while (!text.empty() && text[0] != mark && (take(text, other_mark) || take_any(text, kGroupMarks))) {
    last = take_digits(text, digits);
    if (first == 0 || first > 3 || digits[0] == '0' || last < 2 || last > 3) return false;
  }
  return last != 2;
}

bool read_decimal(std::string_view text, char mark, Digits& number) {
  if (!take_whole_part(text, mark, number.digits)) return false;
  if (take(text, {&mark, 1})) number.exponent = -static_cast<int>(take_digits(text, number.digits));
  if (take(text, "e") || take(text, "E")) {
    const bool negative = !take(text, "+") && take_any(text, kMinusSigns);
    unsigned power = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), power);
    if (error != std::errc() || power > kMaxExponent) return false;
    number.exponent += negative ? -static_cast<int>(power) : static_cast<int>(power);
    text = {end, text.end()};
  }
  return text.empty() && !number.digits.empty();
}

bool read_in_base(std::string_view text, int base, Digits& number) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
  number.digits = std::to_string(value);
  return error == std::errc() && end == text.end();
}

std::optional<Digits> parse(std::string_view text, char mark) {
  if (text.size() > kMaxNumberBytes) return std::nullopt;
  std::string narrow;
  if (!is_ascii(text)) {
    narrow = narrowed(text);
    text = narrow;
  }
  Digits number{.negative = take_sign(text)};
  const bool valid = take(text, "0x")   ? read_in_base(text, 16, number)
                     : take(text, "0b") ? read_in_base(text, 2, number)
                                        : read_decimal(text, mark, number);
  if (!valid) return std::nullopt;
  const std::size_t significant = number.digits.find_last_not_of('0') + 1;
  if (significant == 0) return Digits{};
  number.exponent += static_cast<int>(number.digits.size() - significant);
  number.digits.resize(significant);
  number.digits.erase(0, number.digits.find_first_not_of('0'));
  return number;
}

void spell(const Digits& number, std::string& text) {
  text.assign(number.negative ? 1 : 0, '-');
  const int whole = static_cast<int>(number.digits.size()) + number.exponent;
  if (number.digits.empty()) {
    text += '0';
  } else if (number.exponent > kMaxPlainZeros || whole < -kMaxPlainZeros) {
    text += fmt::format("{}e{}", number.digits, number.exponent);
  } else if (number.exponent >= 0) {
    text.append(number.digits).append(number.exponent, '0');
  } else if (whole > 0) {
    text.append(number.digits, 0, whole).append(1, '.').append(number.digits, whole);
  } else {
    text.append("0.").append(-whole, '0').append(number.digits);
  }
}

/// Whether a reading with a decimal point needs more evidence than the file has given.
bool is_ambiguous(std::string_view text, ValueType type, DecimalMark mark, const Digits& reading) {
  if (mark == DecimalMark::Point || mark == DecimalMark::Comma) return false;
  const bool has_likely_reading = text.find(type == ValueType::Float ? ',' : '.') == std::string_view::npos;
  if (mark == DecimalMark::LikelyPoint && has_likely_reading) return false;
  const auto other = parse(text, ',');
  return other && *other != reading;
}

}  // namespace

NumberError read_number(std::string_view text, ValueType type, DecimalMark mark, std::string& canonical) {
  const bool comma = mark == DecimalMark::Comma;
  const auto number = parse(text, comma ? ',' : '.');
  if (!number) return parse(text, comma ? '.' : ',') ? NumberError::OtherMark : NumberError::NotANumber;
  if (is_ambiguous(text, type, mark, *number)) return NumberError::Ambiguous;
  if (type != ValueType::Float && number->exponent < 0) return NumberError::NotWhole;
  if (type == ValueType::Unsigned && number->negative) return NumberError::Negative;
  spell(*number, canonical);
  return NumberError::None;
}

std::string explain(NumberError error, std::string_view text) {
  switch (error) {
    case NumberError::Ambiguous:
      return R"(can be read as a fraction or in thousands; name the decimal mark with decimal="." or decimal=",")";
    case NumberError::OtherMark:
      return R"(has another decimal mark than expected; name the file's with decimal="." or decimal=",")";
    case NumberError::NotWhole:
      return "is not a whole number; declare the column as a float";
    case NumberError::Negative:
      return "is negative, in an unsigned column; declare the column as a number";
    default:
      if (text.ends_with('%')) return "is a percentage, which could mean two numbers; remove the sign";
      return fmt::format(
          "is not a number; correct it, declare the column as a symbol, or set null={} if it "
          "marks a missing value",
          quote_value(text));
  }
}

std::optional<std::string> canonical_number(std::string_view text) {
  std::string canonical;
  if (read_number(text, ValueType::Float, DecimalMark::Point, canonical) != NumberError::None) return {};
  return canonical;
}

bool read_plain_number(std::string_view text, std::string& canonical) {
  return text.find_first_not_of("0123456789+-.eE") == std::string_view::npos && !text.ends_with('-') &&
         read_number(text, ValueType::Float, DecimalMark::Point, canonical) == NumberError::None;
}

bool is_missing_mark(std::string_view cell) {
  return !cell.empty() && cell.size() <= 4 && !is_digit(cell.back()) &&
         is_listed(folded(cell), " na n/a #n/a null nan nat none \\n - ? ");
}

std::optional<DecimalMark> decimal_mark_shown(std::string_view text) {
  const bool with_point = parse(text, '.').has_value();
  if (with_point == parse(text, ',').has_value()) return std::nullopt;
  return with_point ? DecimalMark::Point : DecimalMark::Comma;
}

}  // namespace delprop::data
