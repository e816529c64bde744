#include "analysis/document.h"

#include <algorithm>

#include "analysis/datalog/program/program.h"
#include "analysis/model/limits.h"
#include "analysis/sql/script.h"
#include "base/unicode.h"

namespace delprop {

struct Document::State {
  std::string text;
  Language language = Language::Datalog;
  Schema schema;
  std::optional<LineIndex> lines;
  Syntax syntax;
  Program program{syntax};
  sql::Script script;  // SQL uses this in place of `syntax` and `program`.

  // How the text differs from the one last analysed: the two share a prefix and a suffix of the given
  // lengths.
  bool stale = true;
  std::size_t analysed_size = 0;
  std::size_t same_prefix = 0;
  std::size_t same_suffix = 0;
};

Document::Document(std::string text, Language language) : state_(std::make_unique<State>()) {
  state_->language = language;
  state_->text = std::move(text);
}

Document::Document(Document&&) noexcept = default;
Document& Document::operator=(Document&&) noexcept = default;
Document::~Document() = default;

void Document::edit(Span span, std::string_view replacement) {
  State& state = *state_;
  const std::size_t end = std::min<std::size_t>(span.end, state.text.size());
  std::size_t begin = std::min<std::size_t>(span.begin, end);
  std::string_view replaced = std::string_view(state.text).substr(begin, end - begin);
  while (!replaced.empty() && !replacement.empty() && replaced.front() == replacement.front()) {
    replaced.remove_prefix(1);
    replacement.remove_prefix(1);
    ++begin;
  }
  while (!replaced.empty() && !replacement.empty() && replaced.back() == replacement.back()) {
    replaced.remove_suffix(1);
    replacement.remove_suffix(1);
  }
  if (replaced.empty() && replacement.empty()) return;
  state.same_prefix = std::min(state.same_prefix, begin);
  state.same_suffix = std::min(state.same_suffix, state.text.size() - begin - replaced.size());
  state.text.replace(begin, replaced.size(), replacement);
  state.lines.reset();
  state.stale = true;
}

Document::State& Document::analysed() const {
  State& state = *state_;
  if (!state.stale) return state;
  if (state.language == Language::Sql) {
    state.script = sql::analyse_script(state.text, state.schema);
    state.stale = false;
    return state;
  }
  const std::size_t size = state.text.size();
  const Change change{static_cast<std::uint32_t>(state.same_prefix),
                      static_cast<std::uint32_t>(state.analysed_size - state.same_suffix),
                      static_cast<std::uint32_t>(size - state.same_suffix)};
  state.syntax.update(state.text, change);
  // A text that is too large has no statements, and so no use for its lines.
  const LineIndex no_lines;
  state.program.update(state.text, size > kMaxQueryFileBytes ? no_lines : lines(), change);
  state.stale = false;
  state.analysed_size = state.same_prefix = state.same_suffix = size;
  return state;
}

void Document::set_schema(Schema schema) {
  state_->schema = std::move(schema);
  state_->stale = true;
}

const Schema& Document::schema() const {
  return state_->schema;
}

std::vector<TableName> Document::wanted_tables() const {
  return analysed().script.wanted_tables;
}

Language Document::language() const {
  return state_->language;
}

bool Document::opts_in() const {
  return sql::has_settings(text(), schema().dialect);
}

const std::string& Document::text() const {
  return state_->text;
}

const LineIndex& Document::lines() const {
  if (!state_->lines) state_->lines.emplace(state_->text);
  return *state_->lines;
}

const std::vector<Token>& Document::tokens() const {
  return analysed().syntax.tokens();
}

const std::vector<Statement>& Document::statements() const {
  return analysed().syntax.statements();
}

const std::vector<QueryEntry>& Document::queries() const {
  return language() == Language::Sql ? analysed().script.queries : analysed().program.queries();
}

const QueryEntry* Document::find_query(std::string_view name) const {
  const auto found = std::ranges::find(queries(), composed(name), &QueryEntry::name);
  return found == queries().end() ? nullptr : &*found;
}

const std::vector<Relation>& Document::relations(bool only_linked) const {
  static const std::vector<Relation> none;
  return language() == Language::Sql ? none : analysed().program.relations(only_linked);
}

const std::vector<Diagnostic>& Document::diagnostics() const {
  return language() == Language::Sql ? analysed().script.diagnostics : analysed().program.diagnostics();
}

std::vector<Diagnostic> Document::errors_for(const QueryEntry& entry) const {
  if (language() == Language::Datalog) return analysed().program.errors_for(entry);
  return analysed().script.errors.at(std::ranges::find(queries(), entry.head, &QueryEntry::head) -
                                     queries().begin());
}

std::vector<Diagnostic> Document::caveats_for(const QueryEntry& entry) const {
  return language() == Language::Sql ? std::vector<Diagnostic>()
                                     : analysed().program.caveats_for(entry, text());
}

bool Document::is_for_souffle() const {
  return language() != Language::Sql && analysed().program.is_for_souffle();
}

}  // namespace delprop
