// What the statements of a file say about each relation's name. It points into the statements.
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

struct HeadUse {
  const Statement* statement = nullptr;
  const AtomSyntax* head = nullptr;  ///< Null in a broken statement.
  Span name;
};

struct Definition {
  std::string_view name;
  const Statement* declaration = nullptr;
  Span declared_at;
  std::vector<ValueType> types;          ///< The type of each declared column.
  std::vector<const Statement*> inputs;  ///< `.input`s, after the declaration if it says `input`.
  std::vector<HeadUse> facts;
  std::shared_ptr<const std::vector<Fact>> fact_values;
  std::vector<HeadUse> rules;
  std::optional<UnsupportedPart> unsupported;  ///< Why no query can use it.
  bool in_component = false;    ///< Then its name is "Component.relation", which no atom can refer to.
  std::uint64_t signature = 0;  ///< Changes whenever a query that uses it as stored must be redone.

  std::size_t query = 0;                 ///< With rules, its index among the queries.
  const QueryEntry* resolved = nullptr;  ///< With rules, null until its query has been worked out.
  std::string_view cause;                ///< If that is unsupported, the unsupported part at the root of it.

  bool is_stored() const { return rules.empty() || !facts.empty() || !inputs.empty(); }
  /// Soufflé lets the rules of an `inline` relation leave variables for its users to bind.
  bool is_inlined() const;
  /// The number of arguments in its declaration, or else in its first fact.
  std::optional<std::size_t> arity() const;
  /// The place of a declared column, by its exact name or else in any letter case.
  std::optional<std::size_t> find_column(std::string_view column) const;
  /// Reports an atom that has another number of arguments.
  std::optional<Diagnostic> check_arity(std::size_t arguments, Span atom) const;
};

class Catalog {
 public:
  Catalog(const std::vector<Statement>& statements, const LineIndex& lines);

  /// Null for a name that stands only in the bodies of rules.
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

/// The relation as the solver sees it. `definition` may be null; `arity` and `first_use` serve without a
/// `.decl`.
Relation stored_relation(std::string_view name, const Definition* definition, std::size_t arity,
                         Span first_use);

}  // namespace delprop
