#include "analysis/format/format.h"

#include <algorithm>

#include "analysis/format/spacing.h"

namespace delprop {
namespace {

using enum TokenKind;

constexpr std::size_t kIndent = 4;
constexpr std::size_t kLineWidth = 100;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// The number of UTF-8 characters: the bytes that are not continuation bytes.
std::size_t width_of(std::string_view text) {
  return std::ranges::count_if(text,
                               [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; });
}

/// The token's text. A comment loses its trailing blanks, unless it is unclosed or a `#define`.
std::string_view trimmed_text(std::string_view source, const Token& token) {
  const std::string_view text = slice(source, token.span);
  if (token.kind != Comment || token.unclosed || text.starts_with("#define")) return text;
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

std::string_view first_line_end(const Document& document) {
  const LineIndex& lines = document.lines();
  return lines.line_count() > 1 ? slice(document.text(), {lines.line_span(0).end, lines.line_span(1).begin})
                                : "\n";
}

/// Keeps the author's line breaks, and adds one only between the atoms of a line that is too long.
class Formatter {
 public:
  explicit Formatter(const Document& document)
      : document_(document),
        text_(document.text()),
        tokens_(document.tokens()),
        line_end_(first_line_end(document)) {}

  std::string format() {
    for (const Statement& statement : document_.statements()) {
      const std::size_t inside = statement.depth + (statement.kind == StatementKind::ComponentEnd ? 1 : 0);
      put_comments_before(statement.span.begin, inside * kIndent);
      begin_statement(statement);
      if (statement.broken) {
        copy(statement);
      } else {
        lay_out(statement);
      }
      previous_ = &statement;
    }
    put_comments_before(static_cast<std::uint32_t>(text_.size()), 0);
    if (!out_.empty() && !(tokens_.back().unclosed && tokens_.back().kind == Comment)) out_ += line_end_;
    return text_.starts_with(kByteOrderMark) ? std::string(kByteOrderMark) + out_ : std::move(out_);
  }

 private:
  /// The white space before the next token in the original text.
  std::string_view gap() const {
    return slice(text_, {next_ == 0 ? 0 : tokens_[next_ - 1].span.end, tokens_[next_].span.begin});
  }

  std::size_t breaks_before_next() const {
    if (!tokens_[next_].starts_line || next_ == 0) return 0;
    const LineIndex& lines = document_.lines();
    return lines.position(tokens_[next_].span.begin).line - lines.position(tokens_[next_ - 1].span.end).line;
  }

  void put(std::string_view text) {
    out_ += text;
    const std::size_t last_break = text.find_last_of("\r\n");
    column_ = last_break == std::string_view::npos ? column_ + width_of(text)
                                                   : width_of(text.substr(last_break + 1));
  }

  void put_next() { put(trimmed_text(text_, tokens_[next_++])); }

  /// Starts an indented line for the next token, keeping at most one of the empty lines before it.
  void new_line(std::size_t indent) {
    if (out_.empty()) return;
    if (breaks_before_next() > 1) put(line_end_);
    put(line_end_);
    put(std::string(indent, ' '));
  }

  void put_comments_before(std::uint32_t offset, std::size_t indent) {
    while (next_ < tokens_.size() && tokens_[next_].span.begin < offset) {
      if (tokens_[next_].starts_line) {
        new_line(indent);
      } else {
        // Comments at the ends of lines are often lined up on purpose.
        put(!gap().empty() && gap().find_first_not_of(' ') == std::string_view::npos ? gap() : " ");
      }
      put_next();
    }
  }

  void begin_statement(const Statement& statement) {
    const bool starts_line = tokens_[next_].starts_line;
    if (statement.broken) {
      if (starts_line) new_line(0);
      std::string_view indentation = gap().substr(gap().find_last_of("\r\n") + 1);
      if (next_ == 0 && indentation.starts_with(kByteOrderMark))
        indentation.remove_prefix(kByteOrderMark.size());
      put(indentation);
      return;
    }
    const bool row_of_facts = previous_ != nullptr && previous_->kind == StatementKind::Fact &&
                              statement.kind == StatementKind::Fact;
    if (!starts_line && (row_of_facts || tokens_[next_ - 1].kind == Comment)) {
      put(" ");
    } else {
      new_line(statement.depth * kIndent);
    }
  }

  void copy(const Statement& statement) {
    put(slice(text_, statement.span));
    while (next_ < tokens_.size() && tokens_[next_].span.begin < statement.span.end) ++next_;
  }

  /// The width of the literal that begins at token `i`, as far as it goes on this line.
  static std::size_t literal_width(const TokenRun& code, std::size_t i) {
    std::size_t width = 0;
    int depth = 0;
    for (std::size_t j = i; j < code.size() && (j == i || !code[j].starts_line || code.is(j, FullStop));
         ++j) {
      width += width_of(code.text(j)) + (takes_space(code, j, StatementKind::Rule) ? 1 : 0);
      depth += static_cast<int>(code.is(j, Open)) - static_cast<int>(code.is(j, Close));
      if (depth == 0 && code.is(j, Comma, Semicolon)) break;
    }
    return width;
  }

  /// The indentation of a statement's later line, inside `depth` brackets: one step at least.
  static std::size_t continuation_indent(std::size_t depth, bool in_body) {
    return std::max<std::size_t>(depth + (in_body ? 1 : 0), 1) * kIndent;
  }

  void lay_out(const Statement& statement) {
    std::vector<Token> without_comments;
    for (std::size_t i = next_; i < tokens_.size() && tokens_[i].span.begin < statement.span.end; ++i) {
      if (tokens_[i].kind != Comment) without_comments.push_back(tokens_[i]);
    }
    const TokenRun code(text_, without_comments);
    const std::size_t margin = statement.depth * kIndent;
    std::size_t depth = 0;
    bool in_body = false;
    put_next();
    for (std::size_t i = 1; i < code.size(); ++i) {
      in_body |= code.is(i - 1, Neck);
      if (code.is(i - 1, Open)) ++depth;
      put_comments_before(code[i].span.begin, margin + continuation_indent(depth, in_body));
      if (code.is(i, Close)) --depth;
      const bool after_comment = tokens_[next_ - 1].kind == Comment;
      const bool may_wrap = in_body && depth == 0 && code.is(i - 1, Neck, Comma, Semicolon);
      const bool at_margin =
          !in_body && depth == 0 && (code.is(i, Close) || code.starts_call(i) || code.text(i) == "{");
      if ((code[i].starts_line && (after_comment || !code.is(i, FullStop))) ||
          (may_wrap && column_ + literal_width(code, i) > kLineWidth)) {
        new_line(margin + (at_margin ? 0 : continuation_indent(depth, in_body)));
      } else if (takes_space(code, i, statement.kind)) {
        put(" ");
      }
      put_next();
    }
  }

  const Document& document_;
  std::string_view text_;
  const std::vector<Token>& tokens_;
  std::string_view line_end_;
  std::string out_;
  std::size_t column_ = 0;
  std::size_t next_ = 0;  ///< The first token not yet written.
  const Statement* previous_ = nullptr;
};

/// Whether two documents have the same tokens, split into the same statements.
bool reads_the_same(const Document& one, const Document& other) {
  const auto same_token = [&](const Token& left, const Token& right) {
    return left.kind == right.kind && trimmed_text(one.text(), left) == trimmed_text(other.text(), right);
  };
  const auto last_token = [](const Document& document, const Statement& statement) {
    const auto end_of = [](const Token& token) { return token.span.end; };
    return std::ranges::lower_bound(document.tokens(), statement.span.end, {}, end_of) -
           document.tokens().begin();
  };
  const auto same_statement = [&](const Statement& left, const Statement& right) {
    return left.broken == right.broken && last_token(one, left) == last_token(other, right);
  };
  return std::ranges::equal(one.tokens(), other.tokens(), same_token) &&
         std::ranges::equal(one.statements(), other.statements(), same_statement);
}

}  // namespace

std::string format_document(const Document& document) {
  // A file that is past a limit on its size has no tokens, and stays as it is.
  if (document.tokens().empty() && !document.diagnostics().empty()) return document.text();
  const Document formatted(Formatter(document).format());
  if (formatted.text() == document.text()) return document.text();
  // Beside a broken statement, indentation can decide where statements end.
  if (!reads_the_same(document, formatted)) return document.text();
  // With mixed line ends, one inside a comment or a broken statement may have become the first. Formatting
  // again makes the result stable.
  return first_line_end(formatted) == first_line_end(document) ? formatted.text()
                                                               : format_document(formatted);
}

}  // namespace delprop
