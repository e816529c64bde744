// One statement, parsed by libpg_query: PostgreSQL's own parser.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/sql/tokens.h"

namespace delprop::sql {

/// A node of the syntax tree. Types and fields are named as in PostgreSQL's parsenodes.h.
struct Node {
  std::string field;  ///< The field under which the parent holds this node. A list's items share one.
  std::string type;
  std::string value;                   ///< Set for a string, a number, a flag or an enumeration.
  std::optional<std::uint32_t> token;  ///< The index of the token at the node's location, if it has one.
  std::vector<Node> children;

  explicit operator bool() const { return !field.empty(); }
  /// The first child under that field, or a node that is false.
  const Node& operator[](std::string_view name) const;
  std::vector<const Node*> all(std::string_view name) const;
  /// The value of the last child under that field: a name without its qualifiers.
  std::string last(std::string_view name) const;
};

class Statement {
 public:
  /// Parses the tokens, or throws InvalidSql. For a view of the database, `place` is where the file names the
  /// view, and serves as the span of every node.
  Statement(std::vector<Token> tokens, const Dialect& dialect, std::optional<Span> place = {});

  const Node& root() const { return root_; }
  const std::vector<Token>& tokens() const { return tokens_; }
  Span span(const Node& node) const;
  /// The parts of a table's or a column's name, `*` among them.
  std::vector<Token> name_parts(const Node& node) const;
  /// The place of the first token that the tree knows within the node.
  std::uint32_t first_token(const Node& node) const { return known_extent(node).value_or(Extent{}).first; }
  /// The user's text of an expression, without comments, before, between and after these parts of it. The
  /// parts must be in the order of the text. Gives nothing if the tokens of some node cannot be told.
  std::optional<std::vector<std::string>> text_around(const Node& expression,
                                                      const std::vector<const Node*>& parts) const;

  /// Records a warning from planning. Only the first for each span is kept, since planning may visit a place
  /// twice.
  void warn(const Diagnostic& warning) const { warnings_.try_emplace(warning.span, warning); }
  const std::map<Span, Diagnostic>& warnings() const { return warnings_; }

 private:
  /// A run of tokens, by the indices of its first and its last.
  struct Extent {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
  };
  void check_tokens(const Dialect& dialect) const;
  void parse(const Dialect& dialect);
  /// Gives the token at or before a syntax error its second spelling, if that takes the parser past the
  /// error. Returns whether it did.
  bool retry_respelt(std::size_t error, const Dialect& dialect);
  std::optional<Extent> known_extent(const Node& node) const;
  std::optional<Extent> balanced(Extent extent) const;
  std::optional<Extent> exact_extent(const Node& expression) const;

  std::vector<Token> tokens_;
  std::optional<Span> place_;
  std::vector<std::string> words_;  ///< What the parser reads for each token.
  Node root_;
  /// A cache for `exact_extent`. Finding an extent takes a parse, and a view's expressions are bound at each
  /// of its uses.
  mutable std::map<const Node*, Extent> exact_extents_;
  mutable std::map<Span, Diagnostic> warnings_;
};

}  // namespace delprop::sql
