#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "analysis/datalog/syntax/token.h"

namespace delprop {

/// Follows the tokens so far, to settle the two signs whose meaning depends on what precedes them: `%` is
/// modulo only after a value, and `<-` is an arrow only after a head.
class SignContext {
 public:
  /// Call this for each token that is no comment.
  void advance(TokenKind kind, std::string_view text);

  /// `rest` is the text after the `%`, which is on the line of the token before it.
  bool percent_is_modulo(std::string_view rest) const;
  bool follows_head() const;

 private:
  enum class Bracket : std::uint8_t { Atom, BuiltinOrAtom, Group, List, Block };
  struct Level {
    Bracket bracket = Bracket::Group;
    bool in_term = false;  ///< It opened where only a term can stand.
  };

  void open(char sign);

  std::vector<Level> levels_;
  Level closed_;
  TokenKind last_kind_ = TokenKind::FullStop;
  std::string_view last_;
  std::string_view before_last_;
  bool in_directive_ = false;
  bool in_body_ = false;
  bool after_comparator_ = false;
};

}  // namespace delprop
