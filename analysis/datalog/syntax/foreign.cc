#include "analysis/datalog/syntax/foreign.h"

#include <fmt/core.h>

#include <array>

#include "analysis/datalog/syntax/keywords.h"
#include "analysis/datalog/syntax/syntax_errors.h"
#include "base/spelling.h"

namespace delprop {
namespace {

struct ForeignSign {
  std::string_view written;
  std::string_view meaning;
  std::string_view ours;
};

// The first match wins, so a sign must come before any sign that is a prefix of it.
constexpr auto kForeignSigns = std::to_array<ForeignSign>({
    {"==", "Equality", "="},
    {"!==", "Inequality", "!="},
    {"<>", "Inequality", "!="},
    {"\\==", "Inequality", "!="},
    {"\\=", "Inequality", "!="},
    {"=>", "\"At least\"", ">="},
    {"=<", "\"At most\"", "<="},
    {"\\+", "Negation", "!"},
    {"~", "Negation", "!"},
    {"&&", "Conjunction", ","},
    {"&", "Conjunction", ","},
    {"⋈", "A join", ","},
    {"，", "A comma", ","},
    {"||", "Disjunction", ";"},
    {"|", "Disjunction", ";"},
    {":--", "The sign after a head", ":-"},
});

Diagnostic respell(std::string_view meaning, Span span, std::string_view ours) {
  return replacement_error(fmt::format("{} is written `{}`.", meaning, ours), span, ours);
}

std::optional<Diagnostic> find_foreign_word(const TokenRun& tokens, std::size_t i) {
  const std::string word = folded(tokens.text(i));
  const Span span = tokens[i].span;
  if (word == "not" && tokens.starts_call(i + 1)) return respell("Negation", span, "!");
  if (word == "and" && tokens.ends_value(i - 1)) return respell("Conjunction", span, ",");
  if (word == "or" && tokens.ends_value(i - 1)) return respell("Disjunction", span, ";");
  return std::nullopt;
}

}  // namespace

std::optional<Diagnostic> find_foreign_sign(const TokenRun& tokens, std::size_t i) {
  if (i >= tokens.size()) return std::nullopt;
  if (tokens.is(i, TokenKind::Word)) return find_foreign_word(tokens, i);
  const std::string_view text = tokens.text(i);
  const Span span = tokens[i].span;
  if (text == "->" || text == "→" || text == "⇒") {
    return syntax_error("A rule is written head first, with `:-`, as in `Q(x) :- R(x).`", span);
  }
  if (text == "^" && tokens.text(i - 1) == ")" && tokens.starts_call(i + 1) &&
      !is_functor_word(tokens.text(i + 1))) {
    return respell("Conjunction", span, ",");
  }
  if (text == "\\" && tokens.is(i + 1, TokenKind::Word)) {
    return syntax_error("LaTeX is not read. Write `:-`, `,`, `!=` or `<=`, or paste the printed sign.",
                        {span.begin, tokens[i + 1].span.end});
  }
  if (text == "∃")
    return syntax_error("Remove the quantifier: leaving a variable out of the head says it.", span);
  const std::string_view rest = slice(tokens.source(), {span.begin, tokens.span().end});
  for (const auto& [written, meaning, ours] : kForeignSigns) {
    const auto end = static_cast<std::uint32_t>(span.begin + written.size());
    if (rest.starts_with(written)) return respell(meaning, {span.begin, end}, ours);
  }
  return std::nullopt;
}

std::optional<Diagnostic> find_foreign_opening(const TokenRun& tokens) {
  const std::string_view text = slice(tokens.source(), tokens.span());
  const Span first = tokens[0].span;
  if (text.starts_with("--")) return respell("A comment's start", {first.begin, first.begin + 2}, "//");
  if (text.starts_with("?-") || tokens.is(0, TokenKind::Neck)) {
    return syntax_error("A query needs a head that names it, as in `Q(x) :- R(x).`",
                        tokens.is(0, TokenKind::Neck) ? first : Span{first.begin, first.begin + 2});
  }
  if (!tokens.is(1, TokenKind::Word) && tokens.text(1) != "*") return std::nullopt;
  const std::string word = folded(tokens.text(0));
  if (word == "select") {
    return syntax_error(
        "SQL is not read. Write `SELECT a FROM R JOIN S USING (b)` as `Q(a) :- R(a, b), S(b).`", first);
  }
  if (find_directive('.' + word) == nullptr) return std::nullopt;
  return replacement_error(fmt::format("A directive begins with a full stop: `.{}`.", word), first,
                           '.' + word);
}

}  // namespace delprop
