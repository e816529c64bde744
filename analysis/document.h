// The entry point of the analysis: a query file's text, and all that follows from it.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/classify/query_entry.h"
#include "analysis/datalog/syntax/statement.h"
#include "analysis/datalog/syntax/token.h"
#include "analysis/model/schema.h"
#include "analysis/text/line_index.h"

namespace delprop {

/// A Datalog or SQL query file under analysis. It accepts any bytes and never fails: errors become
/// diagnostics. The analysis runs when first asked for, and after an edit of Datalog it parses and classifies
/// only what changed. So even the const members are for one thread at a time, and what they return lasts
/// until the next edit.
class Document {
 public:
  explicit Document(std::string text = {}, Language language = Language::Datalog);
  Document(Document&&) noexcept;
  Document& operator=(Document&&) noexcept;
  ~Document();

  /// Replaces the text in `span`, which is clamped to the text. Only the bytes that differ count as changed,
  /// so replacing the whole text is as incremental as any other edit.
  void edit(Span span, std::string_view replacement);

  /// Sets the tables that SQL is resolved against. A SQL query has a verdict only once every table that it
  /// reads has been looked up in the schema.
  void set_schema(Schema schema);
  const Schema& schema() const;
  /// The tables that the caller has yet to look up and add to the schema. Adding a view can bring up more.
  std::vector<TableName> wanted_tables() const;

  Language language() const;
  /// Whether a SQL text has a `delprop:` comment.
  bool opts_in() const;
  const std::string& text() const;
  const LineIndex& lines() const;

  /// All the tokens in order, with the comments. Tokens, statements and relations exist only for Datalog.
  const std::vector<Token>& tokens() const;
  /// The statements in order. Every token but a comment lies in exactly one.
  const std::vector<Statement>& statements() const;

  /// The file's queries, in the order of their first rules.
  const std::vector<QueryEntry>& queries() const;
  const QueryEntry* find_query(std::string_view name) const;
  /// The stored relations, in the order of their first mention: those with facts or an `.input`, and those
  /// that no rule defines. Without a `.decl`, the columns are nameless symbols, as many as at the first use.
  /// With `only_linked`, just those with an `.input`, which is quick enough for every keystroke.
  const std::vector<Relation>& relations(bool only_linked = false) const;

  /// The diagnostics in order of position. Each query that is not faulty has one whose code is its verdict.
  const std::vector<Diagnostic>& diagnostics() const;
  /// The errors that forbid solving `entry`, which is one of queries(): those in its rules and views, in the
  /// declarations, inputs and facts of its relations, and in text too broken to tell what it is about.
  std::vector<Diagnostic> errors_for(const QueryEntry& entry) const;
  /// Warnings for a solve, on what Soufflé would read differently in the statements that the query depends
  /// on: macros, conditionals, included files, records, and types that the file does not define.
  std::vector<Diagnostic> caveats_for(const QueryEntry& entry) const;
  /// Whether the file seems to be a program for Soufflé, or part of one, whose data may lie elsewhere.
  bool is_for_souffle() const;

 private:
  struct State;
  /// The state, after bringing the analysis up to date with the text.
  State& analysed() const;
  std::unique_ptr<State> state_;
};

}  // namespace delprop
