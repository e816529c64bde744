#include "analysis/datalog/syntax/syntax_errors.h"

#include <fmt/core.h>

#include "analysis/datalog/syntax/foreign.h"
#include "analysis/datalog/syntax/keywords.h"
#include "analysis/datalog/syntax/typical_errors.h"
#include "analysis/model/limits.h"
#include "base/phrases.h"
#include "base/spelling.h"
#include "base/unicode.h"

namespace delprop {
namespace {

using enum TokenKind;

std::string_view closer_of(std::string_view opener) {
  return opener == "(" ? ")" : opener == "[" ? "]" : "}";
}

/// Whether token `i` makes the parser follow two readings, as `min - x` may be a difference or an aggregate.
bool is_ambiguous(const TokenRun& tokens, std::size_t i) {
  return tokens.is(i, Word) && tokens.is(i + 1, Operator) &&
         (is_aggregator_word(tokens.text(i)) || is_operator_word(tokens.text(i)));
}

std::optional<Diagnostic> limit_error(const TokenRun& tokens) {
  std::size_t depth = 0;
  std::size_t ambiguous = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens.is(i, Close) && depth > 0) --depth;
    std::string message;
    if (tokens.is(i, Open) && ++depth > kMaxNesting) {
      message =
          fmt::format("Brackets are nested more than {} deep, which is the limit. Remove some.", kMaxNesting);
    } else if (is_ambiguous(tokens, i) && ++ambiguous > kMaxNesting) {
      message = fmt::format("Expressions are nested more than {} deep, which is the limit. Split the rule.",
                            kMaxNesting);
    } else if (i == kMaxStatementTokens) {
      message = fmt::format("The statement has more than {} and signs, which is the limit. Split it.",
                            counted(i, "word"));
    } else {
      continue;
    }
    return Diagnostic{.code = "limit", .message = std::move(message), .span = tokens[i].span};
  }
  return std::nullopt;
}

Diagnostic unknown_directive(const TokenRun& tokens) {
  std::vector<std::string_view> words;
  for (const DirectiveInfo& directive : known_directives()) words.push_back(directive.word);
  const std::string start = fmt::format("There is no directive {}.", quoted_text(tokens.text(0)));
  const Span span = tokens[0].span;
  const auto meant = nearest(tokens.text(0), words);
  if (!meant) return syntax_error(start + " The usual ones are `.decl` and `.input`.", span);
  return replacement_error(fmt::format("{} Did you mean `{}`?", start, *meant), span, *meant);
}

std::optional<Diagnostic> bad_token(const TokenRun& tokens, std::size_t i) {
  const std::string_view text = tokens.text(i);
  const Span span = tokens[i].span;
  if (tokens.is(i, String, Stray) && !is_utf8(text)) {
    return syntax_error(fmt::format("{} is not valid UTF-8. Save the file as UTF-8.", quoted_text(text)),
                        span);
  }
  if (tokens[i].unclosed) {
    return syntax_error(
        "The string is not closed on its line. Add a quote; a line break inside is written `\\n`.", span);
  }
  if (!tokens.is(i, Stray)) return std::nullopt;
  if (auto error = find_foreign_sign(tokens, i)) return error;
  return syntax_error(fmt::format("Unexpected {}. Remove it, or put the constant that holds it in quotes.",
                                  quoted_text(text)),
                      span);
}

/// The error for the bracket at token `open`, with a fix that closes it just before token `next`.
Diagnostic unclosed_bracket(const TokenRun& tokens, std::size_t open, std::size_t next) {
  const std::string closer(closer_of(tokens.text(open)));
  const std::uint32_t end = tokens[next - 1].span.end;
  return syntax_error(fmt::format("This `{}` is never closed. Add `{}`.", tokens.text(open), closer),
                      tokens[open].span,
                      {{fmt::format("Add the missing `{}`", closer), {{{end, end}, closer}}}});
}

std::optional<Diagnostic> bracket_error(const TokenRun& tokens) {
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens.is(i, Open)) open.push_back(i);
    if (!open.empty() && tokens.is(i, Neck, FullStop)) {
      return find_typical_error(tokens, i + 1).value_or(unclosed_bracket(tokens, open.back(), i));
    }
    if (!tokens.is(i, Close)) continue;
    if (!open.empty() && closer_of(tokens.text(open.back())) == tokens.text(i)) {
      open.pop_back();
      continue;
    }
    if (i > 0) {
      if (auto error = find_typical_error(tokens, i)) return error;
    }
    const std::string wanted(open.empty() ? "" : closer_of(tokens.text(open.back())));
    const std::string advice = wanted.empty() ? "Remove it" : fmt::format("Write `{}`", wanted);
    return syntax_error(fmt::format("This `{}` closes nothing. {}.", tokens.text(i), advice), tokens[i].span,
                        {{advice, {{tokens[i].span, wanted}}}});
  }
  if (!open.empty() && tokens.text(0) == ".comp" && tokens.text(open.back()) == "{") open.pop_back();
  if (open.empty()) return std::nullopt;
  return find_typical_error(tokens, tokens.size() + 1)
      .value_or(unclosed_bracket(tokens, open.back(), tokens.size()));
}

Diagnostic unexpected_token(const TokenRun& tokens, Span place) {
  std::size_t i = 0;
  while (i + 1 < tokens.size() && tokens[i].span.end <= place.begin) ++i;
  const DirectiveInfo* directive = find_directive(tokens.text(0));
  const std::string_view example =
      directive != nullptr ? directive->example : "Q(x, y) :- R(x, y), S(y), x != y.";
  if (i == 0 || place.begin == place.end) {
    return syntax_error(fmt::format("The statement is incomplete or malformed. Write it like `{}`.", example),
                        i == 0 ? tokens.span() : tokens[i].span);
  }
  return syntax_error(
      fmt::format("Unexpected {}. Write the statement like `{}`.", quoted_text(tokens.text(i)), example),
      tokens[i].span);
}

/// Adds a note and a fix to `error` if the statement has a `%` that was read as modulo. If it was meant to
/// begin a comment, the words after it are the likely cause of the error.
Diagnostic with_modulo_note(Diagnostic error, const TokenRun& tokens) {
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens.text(i) != "%") continue;
    const Span sign = tokens[i].span;
    error.message += " Right after a value, `%` is modulo; begin a comment there with `//`.";
    error.fixes.push_back({"Begin the comment with `//`", {{sign, "//"}}});
    break;
  }
  return error;
}

}  // namespace

Diagnostic syntax_error(std::string message, Span span, std::vector<Fix> fixes) {
  return {.code = "syntax", .message = std::move(message), .span = span, .fixes = std::move(fixes)};
}

Diagnostic replacement_error(std::string message, Span span, std::string_view replacement) {
  const std::string title = replacement.empty() ? "Remove it" : "Write " + quoted_text(replacement);
  return syntax_error(std::move(message), span, {{title, {{span, std::string(replacement)}}}});
}

std::optional<Diagnostic> find_token_error(const TokenRun& tokens) {
  if (auto error = limit_error(tokens)) return error;
  if (auto error = find_foreign_opening(tokens)) return error;
  if (tokens.is(0, Directive) && find_directive(tokens.text(0)) == nullptr) return unknown_directive(tokens);
  std::optional<Diagnostic> error;
  for (std::size_t i = 0; i < tokens.size() && !error; ++i) error = bad_token(tokens, i);
  if (!error) error = bracket_error(tokens);
  return error ? std::optional(with_modulo_note(std::move(*error), tokens)) : std::nullopt;
}

Diagnostic explain_syntax_error(const TokenRun& tokens, Span place) {
  return with_modulo_note(
      find_typical_error(tokens, tokens.size() + 1).value_or(unexpected_token(tokens, place)), tokens);
}

}  // namespace delprop
