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
  /// Takes the next token into account. Call it for each token other than a comment.
  void advance(TokenKind kind, std::string_view text);

  /// Whether a `%` on the same line as the last token is modulo, and not the start of a comment. `rest` is
  /// the text after the `%`.
  bool percent_is_modulo(std::string_view rest) const;
  /// Whether the last token may end a rule's head, so that a `<-` after it is an arrow.
  bool follows_head() const;

 private:
  enum class Bracket : std::uint8_t { Atom, BuiltinOrAtom, Group, List, Block };
  struct Level {
    Bracket bracket = Bracket::Group;
    bool in_term = false;  ///< The bracket opened where only a term can stand.
  };

  void open(char sign);

  std::vector<Level> levels_;  ///< The open brackets, outermost first.
  Level closed_;               ///< The bracket that was closed last.
  TokenKind last_kind_ = TokenKind::FullStop;
  std::string_view last_;
  std::string_view before_last_;
  bool in_directive_ = false;
  bool in_body_ = false;
  bool after_comparator_ = false;
};

}  // namespace delprop
