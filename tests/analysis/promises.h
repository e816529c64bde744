// What the analysis promises for any text at all. The property tests and the fuzz target share it.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "analysis/document.h"
#include "analysis/format/format.h"
#include "base/unicode.h"

namespace delprop {

/// What a document tells, as text to compare.
class Snapshot {
 public:
  explicit Snapshot(const Document& document) {
    add(document.statements(), document.relations(), document.diagnostics());
    for (const QueryEntry& entry : document.queries()) {
      add(entry.name, entry.name_span, entry.head, entry.rules, entry.faulty, entry.allows_np_hard);
      add(verdict_name(entry.verdict()), entry.classification.reason, document.errors_for(entry));
      if (entry.query) add(entry.query->span, entry.query->rules, entry.query->relations);
    }
  }

  const std::string& text() const { return text_; }

 private:
  template <typename... Parts>
  void add(const Parts&... parts) {
    (put(parts), ...);
    text_ += '\n';
  }

  template <typename Item>
  void put(const std::vector<Item>& items) {
    for (const Item& item : items) put(item);
  }
  void put(std::string_view text) { text_.append(text) += ' '; }
  void put(std::uint32_t number) { put(fmt::to_string(number)); }
  void put(Span span) { put(fmt::format("{}-{}", span.begin, span.end)); }
  void put(const TextEdit& edit) { add(edit.span, edit.replacement); }
  void put(const Fix& fix) { add(fix.title, fix.edits); }
  void put(const RelatedPlace& place) { add(place.span, place.message); }
  void put(const Diagnostic& each) { add(each.code, each.message, each.span, each.related, each.fixes); }
  void put(const Mention& mention) { add(mention.text, mention.span, static_cast<int>(mention.role)); }
  void put(const Statement& each) { add(each.span, each.broken, each.depth, each.mentions); }
  void put(const Constant& constant) { add(constant.text, constant.numeric, constant.span); }
  void put(const Term& term) {
    term.variable ? add(*term.variable, term.span) : add(term.constant, term.span);
  }
  void put(const Variable& variable) { add(variable.name, static_cast<int>(variable.type)); }
  void put(const Atom& atom) { add(atom.relation, atom.terms, atom.span); }
  void put(const Comparison& each) {
    add(each.left, static_cast<int>(each.comparator), each.right, each.span);
  }
  void put(const Rule& rule) { add(rule.variables, rule.head, rule.body, rule.comparisons, rule.span); }
  void put(const Column& column) { add(column.name, static_cast<int>(column.type)); }
  void put(const InputOption& option) { add(option.key, option.value, option.span); }
  void put(const Input& input) { add(input.options, input.span); }
  void put(const Fact& fact) { add(fact.values, fact.span, fact.line); }
  void put(const Relation& relation) {
    add(relation.name, relation.columns, relation.declared, relation.keys, relation.inputs, relation.span);
    if (relation.facts) put(*relation.facts);
  }

  std::string text_;
};

inline bool is_usable(const Diagnostic& diagnostic, std::string_view text) {
  const bool valid = is_utf8(text);
  const auto fits = [&](Span span) {
    return span.begin <= span.end && span.end <= text.size() && (!valid || is_utf8(slice(text, span)));
  };
  const auto applies = [&](const Fix& fix) {
    const auto overlap = [](Span one, Span next) { return one.end > next.begin; };
    return is_utf8(fix.title) && std::ranges::all_of(fix.edits, fits, &TextEdit::span) &&
           std::ranges::adjacent_find(fix.edits, overlap, &TextEdit::span) == fix.edits.end();
  };
  return !diagnostic.message.empty() && is_utf8(diagnostic.message) && fits(diagnostic.span) &&
         std::ranges::all_of(diagnostic.related, fits, &RelatedPlace::span) &&
         std::ranges::all_of(diagnostic.fixes, applies);
}

/// The verdicts, the codes of the diagnostics, and the tokens without the blanks at their ends.
inline std::vector<std::string> meaning_of(const Document& document) {
  std::vector<std::string> parts;
  for (const QueryEntry& entry : document.queries())
    parts.push_back(entry.name + entry.classification.reason);
  for (const Diagnostic& diagnostic : document.diagnostics()) parts.push_back(diagnostic.code);
  for (const Token& token : document.tokens()) {
    const std::string_view text = slice(document.text(), token.span);
    parts.emplace_back(text.substr(0, text.find_last_not_of(" \t") + 1));
  }
  return parts;
}

/// The first promise that does not hold; empty if all do.
inline std::string broken_promise(const Document& document) {
  if (Snapshot(document).text() != Snapshot(Document(document.text())).text()) {
    return "edits gave another result than a fresh reading";
  }
  for (const Diagnostic& diagnostic : document.diagnostics()) {
    if (!is_usable(diagnostic, document.text())) return "an editor cannot use: " + diagnostic.message;
  }
  for (const QueryEntry& entry : document.queries()) {
    if (entry.faulty && document.errors_for(entry).empty()) return entry.name + " is faulty without an error";
  }
  const Document formatted(format_document(document));
  if (meaning_of(formatted) != meaning_of(document)) return "formatting changed the meaning";
  if (format_document(formatted) != formatted.text()) return "formatting again changed the text";
  return {};
}

}  // namespace delprop
