#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace delprop {

/// An amount: how much of a query to remove, how much of it to keep, or how much to spend.
struct Goal {
  enum class Kind { Answers, Percent, Budget };
  Kind kind = Kind::Answers;
  std::string number;  ///< Decimal digits, with at most one point among them.

  /// Whether the goal is valid for a query that counts. A number of answers with a point is not, since
  /// "1.000" is a thousand to some people.
  bool suits_a_count() const { return kind != Kind::Answers || number.find('.') == std::string::npos; }
  std::string text() const { return kind == Kind::Percent ? number + "%" : number; }

  friend bool operator==(const Goal&, const Goal&) = default;
};

/// Parses the value of `-k`: "12", "12.5", "12.5%" or "all". Returns nothing for other text, such as "101%".
std::optional<Goal> parse_k(std::string_view text);
/// Parses the value of `--budget`, such as "12" or "12.50". Returns nothing for other text.
std::optional<Goal> parse_budget(std::string_view text);

}  // namespace delprop
