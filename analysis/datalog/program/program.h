// The semantic analysis of a Datalog file: its queries, relations and diagnostics.
#pragma once

#include <optional>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "analysis/datalog/program/query_set.h"
#include "analysis/datalog/syntax/syntax.h"

namespace delprop {

/// The Datalog side of a Document. Its accessors are described in analysis/document.h, under the same names.
class Program {
 public:
  explicit Program(const Syntax& syntax) : syntax_(syntax) {}

  /// Analyses the statements again. Call it after each update of the syntax, with the same change.
  void update(std::string_view text, const LineIndex& lines, const Change& change);

  const std::vector<QueryEntry>& queries() { return queries_.entries(); }
  const std::vector<Relation>& relations(bool only_linked);
  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
  std::vector<Diagnostic> errors_for(const QueryEntry& entry) const;
  std::vector<Diagnostic> caveats_for(const QueryEntry& entry, std::string_view text) const;
  bool is_for_souffle() const { return is_for_souffle_; }

 private:
  /// The name of the query, and those of all the views, relations and side queries that it depends on.
  std::unordered_set<std::string_view> names_used(const QueryEntry& entry) const;
  void gather_diagnostics();

  const Syntax& syntax_;
  std::optional<Catalog> catalog_;
  QuerySet queries_;
  std::optional<std::vector<Relation>> relations_;
  std::optional<std::vector<Relation>> linked_relations_;
  /// The diagnostics on declarations, inputs and facts, and on misspelt relations.
  std::vector<Diagnostic> relation_diagnostics_;
  std::vector<Diagnostic> comment_warnings_;
  std::vector<Diagnostic> diagnostics_;
  bool is_for_souffle_ = false;
};

}  // namespace delprop
