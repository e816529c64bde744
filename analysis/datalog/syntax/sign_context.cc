#include "analysis/datalog/syntax/sign_context.h"

#include "analysis/datalog/syntax/keywords.h"

namespace delprop {

void SignContext::open(char sign) {
  Level level{.in_term = after_comparator_};
  if (!levels_.empty()) {
    const Level& outer = levels_.back();
    level.in_term |= outer.bracket != Bracket::Block && (outer.in_term || outer.bracket != Bracket::Group);
  }
  if (sign != '(') {
    level.bracket = sign == '[' ? Bracket::List : Bracket::Block;
  } else if (last_kind_ == TokenKind::Word && !is_operator_word(last_)) {
    const bool builtin = before_last_ == "@" || before_last_ == "$" || is_functor_word(last_);
    level.bracket = builtin ? Bracket::BuiltinOrAtom : Bracket::Atom;
    // A name with arguments that the directive did not ask for begins a clause.
    if (levels_.empty() && !before_last_.starts_with('.') && before_last_ != "," &&
        last_ != "choice-domain") {
      in_directive_ = false;
    }
  }
  levels_.push_back(level);
}

void SignContext::advance(TokenKind kind, std::string_view text) {
  switch (kind) {
    case TokenKind::Directive:
    case TokenKind::FullStop:
    case TokenKind::Neck:
      levels_.clear();
      in_directive_ = kind == TokenKind::Directive;
      in_body_ = kind == TokenKind::Neck;
      after_comparator_ = false;
      break;
    case TokenKind::Comma:
    case TokenKind::Semicolon:
      after_comparator_ = false;
      break;
    case TokenKind::Comparator:
      after_comparator_ = !in_directive_;
      break;
    case TokenKind::Open:
      open(text[0]);
      break;
    case TokenKind::Close:
      closed_ = levels_.empty() ? Level() : levels_.back();
      if (!levels_.empty()) levels_.pop_back();
      after_comparator_ = closed_.in_term;
      break;
    default:
      break;
  }
  last_kind_ = kind;
  before_last_ = last_;
  last_ = text;
}

bool SignContext::percent_is_modulo(std::string_view rest) const {
  if (in_directive_) return false;
  if (last_kind_ == TokenKind::Word) return last_ != "true" && last_ != "false";
  if (last_kind_ == TokenKind::Number || last_kind_ == TokenKind::String) return true;
  if (last_kind_ != TokenKind::Close || closed_.bracket == Bracket::Atom) return false;
  if (closed_.in_term) return true;
  // `ord(x) % 2 = 0` begins like the atom `ord(x)` with a comment; only the comparison tells them apart.
  constexpr std::size_t kLookAhead = 200;
  rest = rest.substr(0, kLookAhead);
  return in_body_ &&
         rest.substr(0, rest.find_first_of("\r\n")).find_first_of("=<>") != std::string_view::npos;
}

bool SignContext::follows_head() const {
  return last_ == ")" && (closed_.bracket == Bracket::Atom || !in_body_);
}

}  // namespace delprop
