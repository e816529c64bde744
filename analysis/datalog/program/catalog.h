// The symbol table of a Datalog file: what its statements say about each relation. It points into the
// statements, which must outlive it.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "analysis/classify/query_entry.h"
#include "analysis/datalog/program/type_table.h"
#include "analysis/text/line_index.h"

namespace delprop {

/// One head of a rule or a fact.
struct HeadUse {
  const Statement* statement = nullptr;
  const AtomSyntax* head = nullptr;  ///< Null if the statement is broken or stands in a component.
  Span name;
};

/// All that the file says about one relation.
struct Definition {
  std::string_view name;
  const Statement* declaration = nullptr;
  Span declared_at;
  std::vector<ValueType> types;  ///< The type of each declared column.
  /// The relation's `.input` statements, preceded by its `.decl` if that links a file by the qualifier
  /// `input`.
  std::vector<const Statement*> inputs;
  std::vector<HeadUse> facts;
  std::shared_ptr<const std::vector<Fact>> fact_values;
  std::vector<HeadUse> rules;
  std::optional<UnsupportedPart> unsupported;  ///< Set if no query can use the relation, with the reason.
  /// The relation's rules stand in a component. Its name is then "Component.relation", which no atom can
  /// refer to.
  bool in_component = false;
  /// A hash that changes whenever a query that reads the relation's stored rows must be resolved again.
  std::uint64_t signature = 0;

  // These three are set only for a relation that has rules.
  std::size_t query = 0;                 ///< The index in Catalog::queries().
  const QueryEntry* resolved = nullptr;  ///< Null until QuerySet::update has resolved the query.
  std::string_view cause;                ///< The construct that makes the query unsupported, if one does.

  /// Whether the relation has rows of its own: it has facts or an `.input`, or no rule defines it.
  bool is_stored() const { return rules.empty() || !facts.empty() || !inputs.empty(); }
  /// Whether the relation is declared `inline`. Soufflé lets its rules leave variables for their users to
  /// bind.
  bool is_inlined() const;
  /// The number of arguments in its declaration, or else in its first fact.
  std::optional<std::size_t> arity() const;
  /// The index of a column, by its exact name or else in any letter case. The relation must be declared.
  std::optional<std::size_t> find_column(std::string_view column) const;
  /// The error for an atom with this many arguments, if the relation's arity is known and differs.
  std::optional<Diagnostic> check_arity(std::size_t arguments, Span atom) const;
};

class Catalog {
 public:
  Catalog(const std::vector<Statement>& statements, const LineIndex& lines);

  /// The relation of that name, or null if the file has no `.decl`, `.input`, fact or rule for it.
  const Definition* find(std::string_view name) const;
  const std::deque<Definition>& definitions() const { return definitions_; }
  /// The definitions that have rules, in the order of their first rules.
  const std::vector<Definition*>& queries() const { return queries_; }
  const TypeTable& types() const { return types_; }
  /// Whether the name begins with that of a component's instance.
  bool is_in_instance(std::string_view name) const;

 private:
  Definition& define(std::string_view name);
  void add(const Statement& statement);
  void add_head(const HeadUse& use, Definition& definition);
  void add_in_component(const Statement& statement, std::string_view component);
  void complete(Definition& definition, const LineIndex& lines) const;

  TypeTable types_;
  std::deque<Definition> definitions_;
  std::unordered_map<std::string_view, Definition*> by_name_;
  std::vector<Definition*> queries_;
  std::unordered_set<std::string_view> instances_;
  std::unordered_set<std::string_view> declared_in_components_;
  std::unordered_map<std::string, Definition*> in_components_;
};

/// Builds the Relation that the solver sees. `definition` may be null. Without a `.decl`, the relation gets
/// `arity` nameless columns, and `first_use` as its span.
Relation stored_relation(std::string_view name, const Definition* definition, std::size_t arity,
                         Span first_use);

}  // namespace delprop
