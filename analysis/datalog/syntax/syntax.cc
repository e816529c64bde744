#include "analysis/datalog/syntax/syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analysis/datalog/syntax/lower.h"
#include "analysis/datalog/syntax/splitter.h"
#include "analysis/datalog/syntax/syntax_errors.h"
#include "analysis/model/limits.h"
#include "analysis/text/fingerprint.h"
#include "base/phrases.h"

namespace delprop {
namespace {

/// A hash of the kinds of a statement's tokens and of where they end. Unchanged text is not enough to reuse a
/// statement, because the same text can scan differently when what precedes it changes.
std::uint64_t signature_of(const TokenRun& tokens) {
  Fingerprint signature;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    signature.add((std::uint64_t{tokens[i].span.end - tokens[0].span.begin} << 8U) |
                  static_cast<std::uint8_t>(tokens[i].kind));
  }
  return signature.value();
}

/// Hands out the statements from before a change, in order.
class OldStatements {
 public:
  OldStatements(std::vector<Statement> statements, std::vector<std::uint64_t> signatures,
                const Change& change)
      : statements_(std::move(statements)), signatures_(std::move(signatures)), change_(change) {}

  std::size_t size() const { return statements_.size(); }

  /// The old statement that stands unchanged at `span` of the new text, with its spans moved; or null. Calls
  /// must come in order of position.
  Statement* find(Span span, std::uint64_t signature) {
    if (span.begin >= change_.new_end) {
      const Change undo{change_.begin, change_.new_end, change_.old_end};
      undo.shift(span);
    } else if (span.end >= change_.begin) {
      // Even a change that only touches a statement's end counts, since the next character affects its fixes.
      return nullptr;
    }
    while (next_ < size() && statements_[next_].span.begin < span.begin) ++next_;
    if (next_ == size() || statements_[next_].span != span || signatures_[next_] != signature) return nullptr;
    change_.shift(statements_[next_]);
    return &statements_[next_++];
  }

 private:
  std::vector<Statement> statements_;
  std::vector<std::uint64_t> signatures_;
  Change change_;
  std::size_t next_ = 0;
};

std::string too_many_statements() {
  return fmt::format("The file has more than {}, which is the limit. Move its facts to a data file.",
                     counted(kMaxStatements, "statement"));
}

/// The message for the limit that has been reached, or an empty one if none has.
std::string limit_reached(std::size_t statements, std::size_t broken, std::size_t depth) {
  if (statements == kMaxStatements) return too_many_statements();
  if (broken == kMaxBrokenStatements) {
    return fmt::format("{} have syntax errors, which is the limit. Is this a query file?",
                       counted(broken, "statement"));
  }
  if (depth > kMaxNesting) {
    return fmt::format("Components are nested more than {} deep, which is the limit. Is a `}}` missing?",
                       kMaxNesting);
  }
  return {};
}

}  // namespace

void Syntax::update(std::string_view text, const Change& change) {
  diagnostics_.clear();
  preprocessing_ = {};
  if (text.size() > kMaxQueryFileBytes) {
    refuse(fmt::format(
               "The file is larger than {} MiB, which is the limit for a query file. Move its facts to a "
               "data file, and link that with `.input`.",
               kMaxQueryFileBytes >> 20U),
           {});
    text = {};
  }
  tokens_ = tokenize(text);
  // Each full stop ends a statement, so most files past the limit can be refused before any is parsed.
  if (std::cmp_greater(std::ranges::count(tokens_, TokenKind::FullStop, &Token::kind), kMaxStatements)) {
    refuse(too_many_statements(), {});
    tokens_ = std::vector<Token>();
  }
  // The tokens without comments. One that has only comments before it on its line counts as starting the
  // line.
  std::vector<Token> code;
  code.reserve(tokens_.size());
  bool starts_line = false;
  for (const Token& token : tokens_) {
    starts_line |= token.starts_line;
    if (token.kind == TokenKind::Comment) {
      check_comment(text, token);
    } else {
      code.push_back(token);
      code.back().starts_line = std::exchange(starts_line, false);
    }
  }
  read_statements({text, code}, change);
}

void Syntax::read_statements(const TokenRun& code, const Change& change) {
  OldStatements old(std::exchange(statements_, {}), std::exchange(signatures_, {}), change);
  statements_.reserve(old.size() + 1);
  std::vector<Span> components;
  std::size_t broken = 0;
  for (std::size_t begin = 0; begin < code.size();) {
    const TokenRun rest = code.part(begin, code.size());
    if (const std::string limit = limit_reached(statements_.size(), broken, components.size());
        !limit.empty()) {
      refuse(limit + " The rest of the file is not read.", rest[0].span);
      statements_.push_back({.broken = true, .id = ++last_id_, .span = rest.span()});
      signatures_.push_back(0);
      return;
    }
    const TokenRun tokens = rest.part(0, first_statement_length(rest, !components.empty()));
    begin += tokens.size();
    const bool ends_component = !components.empty() && tokens.text(0) == "}";
    signatures_.push_back(ends_component ? 0 : signature_of(tokens));
    if (ends_component) {
      components.pop_back();
      statements_.push_back({.kind = StatementKind::ComponentEnd, .id = ++last_id_, .span = tokens.span()});
    } else if (Statement* kept = old.find(tokens.span(), signatures_.back())) {
      statements_.push_back(std::move(*kept));
    } else {
      statements_.push_back(lower_statement(tokens, parser_));
      statements_.back().id = ++last_id_;
    }
    Statement& statement = statements_.back();
    statement.depth = static_cast<std::uint32_t>(components.size());
    broken += statement.broken ? 1 : 0;
    if (statement.kind == StatementKind::ComponentBegin) components.push_back(tokens[tokens.size() - 1].span);
    if (tokens.text(0) == ".include") diagnostics_.push_back(preprocessing_.read_include(statement.span));
  }
  for (const Span brace : components) {
    diagnostics_.push_back(
        syntax_error("This component is never closed. Add `}` after its last statement.", brace));
  }
}

void Syntax::check_comment(std::string_view text, const Token& comment) {
  const std::string_view written = slice(text, comment.span);
  if (comment.unclosed) {
    diagnostics_.push_back(
        syntax_error(fmt::format("This is never closed, so it hides the rest of the file. Add `{}`.",
                                 written[0] == '/' ? "*/" : "]"),
                     {comment.span.begin, comment.span.begin + 2}));
  }
  if (!written.starts_with('#')) return;
  std::optional<Diagnostic> hint = preprocessing_.read_line(written, comment.span);
  if (hint && diagnostics_.size() <= kMaxDiagnostics) diagnostics_.push_back(std::move(*hint));
}

void Syntax::refuse(std::string message, Span span) {
  diagnostics_.push_back({.code = "limit", .message = std::move(message), .span = span});
}

}  // namespace delprop
