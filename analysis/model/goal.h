#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace delprop {

/// How much must go, how much must be kept, or how much may be spent.
struct Goal {
  enum class Kind { Answers, Percent, Budget };
  Kind kind = Kind::Answers;
  std::string number;  ///< Decimal digits, with at most one point among them.

  /// "1.000" is a thousand to some people, so a count refuses such a goal rather than reading it as 1.
  bool suits_a_count() const { return kind != Kind::Answers || number.find('.') == std::string::npos; }
  std::string text() const { return kind == Kind::Percent ? number + "%" : number; }

  friend bool operator==(const Goal&, const Goal&) = default;
};

/// Reads "12", "12.5", "12.5%" or "all". Gives nothing for anything else, such as "101%".
std::optional<Goal> parse_k(std::string_view text);
/// Reads "12" or "12.50".
std::optional<Goal> parse_budget(std::string_view text);

}  // namespace delprop
