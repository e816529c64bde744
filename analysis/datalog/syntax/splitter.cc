#include "analysis/datalog/syntax/splitter.h"

#include <algorithm>
#include <cassert>

#include "analysis/datalog/syntax/keywords.h"
#include "analysis/model/limits.h"

namespace delprop {
namespace {

using enum TokenKind;

/// Finds the end of the first statement. A full stop or the next directive ends it for certain. Where neither
/// comes in time, line breaks, indentation and a second `:-` (a "neck") show where the next statement begins.
class Splitter {
 public:
  Splitter(const TokenRun& tokens, bool in_component) : tokens_(tokens), in_component_(in_component) {}

  std::size_t length() {
    const bool directive = tokens_.is(0, Directive);
    const bool component = tokens_.text(0) == ".comp";
    for (std::size_t i = directive ? 1 : 0; i < tokens_.size(); ++i) {
      if (tokens_.is(i, FullStop) || (component && tokens_.text(i) == "{")) return i + 1;
      if (tokens_.is(i, Directive)) return i;
      if (in_component_ && braces_ == 0 && tokens_.is(i, Close) && tokens_.text(i) == "}") {
        return std::max<std::size_t>(i, 1);
      }
      if (tokens_.is(i, Neck)) {
        if (const std::size_t head = other_rule_before(i)) return head;
        neck_ = i;
      } else if (tokens_.is(i, Word) && i > 0 && (directive ? ends_directive(i) : ends_clause(i))) {
        return i;
      }
      count_bracket(i);
    }
    return tokens_.size();
  }

 private:
  void count_bracket(std::size_t i) {
    if (!tokens_.is(i, Open, Close)) return;
    const int change = tokens_.is(i, Open) ? 1 : -1;
    if (change > 0 && depth_++ == 0) in_arguments_ = tokens_.is(i - 1, Word) && tokens_.text(i) == "(";
    if (change < 0 && depth_ > 0) --depth_;
    if (tokens_.text(i) == "{" || tokens_.text(i) == "}") braces_ = std::max(0, braces_ + change);
  }

  /// The first token of the atom or bare name that ends just before token `end`, if there is one.
  std::optional<std::size_t> atom_before(std::size_t end) const {
    if (tokens_.is(end - 1, Word)) return end - 1;
    if (!tokens_.is(end - 1, Close)) return std::nullopt;
    int depth = 0;
    for (std::size_t i = end - 1; i > neck_.value_or(0); --i) {
      depth += static_cast<int>(tokens_.is(i, Close)) - static_cast<int>(tokens_.is(i, Open));
      if (depth == 0) return tokens_.starts_call(i - 1) ? std::optional(i - 1) : std::nullopt;
    }
    return std::nullopt;
  }

  /// If the `:-` at token `neck` belongs to a later rule than the statement being read, returns that rule's
  /// first token. Otherwise returns 0.
  std::size_t other_rule_before(std::size_t neck) const {
    const std::optional<std::size_t> head = atom_before(neck);
    const bool cannot_take_neck = neck_ || tokens_.is(0, Directive);
    if (!cannot_take_neck) {
      std::optional<std::size_t> first = head;
      while (first && (tokens_.is(*first - 1, Comma) || tokens_.text(*first - 1) == "<=")) {
        first = atom_before(*first - 1);
      }
      if (first == 0) return 0;
    }
    if (head && tokens_.starts_call(*head) &&
        (cannot_take_neck || tokens_[*head].starts_line || tokens_.is(*head - 1, Close))) {
      return *head;
    }
    for (std::size_t i = neck - 1; cannot_take_neck && i > neck_.value_or(0); --i) {
      if (tokens_[i].starts_line) return i;
    }
    return 0;
  }

  /// Whether the word at this index begins a new statement after a directive, which has no full stop.
  bool ends_directive(std::size_t word) const {
    const std::string_view text = tokens_.text(word);
    const bool call = tokens_.starts_call(word) && text != "choice-domain";
    if (depth_ > 0) return call && tokens_[word].starts_line && tokens_.text(0) != ".lattice";
    const bool complete = (tokens_.ends_value(word - 1) && tokens_.text(word - 1) != "choice-domain") ||
                          tokens_.text(word - 1) == ">" || tokens_.text(word - 1) == ".once";
    return complete && (call || (tokens_[word].starts_line && !is_qualifier_word(text)));
  }

  /// The column of token `i` in bytes, capped so that a very long line is not searched again and again.
  std::size_t column_of(std::size_t i) const {
    const std::size_t offset = tokens_[i].span.begin;
    constexpr std::size_t kMaxColumn = 200;
    const std::size_t from = offset - std::min(offset, kMaxColumn);
    const std::string_view before = tokens_.source().substr(from, offset - from);
    return before.size() - (before.find_last_of("\r\n") + 1);
  }

  /// Whether the atom that begins at token `word` seems to continue the rule before it: one of its arguments
  /// repeats a word of that rule, or a `,` or `;` follows it.
  bool continues_body(std::size_t word) const {
    constexpr std::size_t kLookAhead = 64;
    std::size_t i = word + 2;
    for (; i < word + kLookAhead && i < tokens_.size() && !tokens_.is(i, Close, FullStop, Neck); ++i) {
      for (std::size_t earlier = 0; tokens_.is(i, Word) && earlier < word; ++earlier) {
        if (tokens_.text(earlier) == tokens_.text(i)) return true;
      }
    }
    return tokens_.is(i + 1, Comma, Semicolon);
  }

  /// Whether an atom on a new line, indented no further than the clause, is the next fact or head.
  bool ends_clause(std::size_t word) const {
    if (!tokens_[word].starts_line || !tokens_.starts_call(word) || word > kMaxStatementTokens) return false;
    const bool misplaced = depth_ > 0
                               ? in_arguments_ && braces_ == 0 && !is_functor_word(tokens_.text(word)) &&
                                     !tokens_.is(word - 1, Colon)
                               : tokens_.ends_value(word - 1) || tokens_.is(word - 1, Stray);
    if (!misplaced || is_operator_word(tokens_.text(word)) || column_of(word) > column_of(0)) return false;
    return !neck_ || !continues_body(word);
  }

  const TokenRun& tokens_;
  bool in_component_;
  std::optional<std::size_t> neck_;
  std::size_t depth_ = 0;  ///< How many brackets of any kind are open.
  int braces_ = 0;
  bool in_arguments_ = false;  ///< The outermost open bracket holds an atom's arguments.
};

}  // namespace

std::size_t first_statement_length(const TokenRun& tokens, bool in_component) {
  assert(tokens.size() > 0);
  return Splitter(tokens, in_component).length();
}

}  // namespace delprop
