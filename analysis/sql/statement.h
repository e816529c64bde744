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

/// Types and fields are named as in PostgreSQL's parsenodes.h.
struct Node {
  std::string field;  ///< Under which its parent holds it. The items of a list share one.
  std::string type;
  std::string value;  ///< Set for a string, a number, a flag or an enumeration.
  std::optional<std::uint32_t> token;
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
  /// Throws InvalidSql. In a view, every span is `place`: where the file names the view.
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

  /// Planning leaves its warnings here. It may pass over one place twice.
  void warn(const Diagnostic& warning) const { warnings_.try_emplace(warning.span, warning); }
  const std::map<Span, Diagnostic>& warnings() const { return warnings_; }

 private:
  struct Extent {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
  };
  void check_tokens() const;
  void parse(const Dialect& dialect);
  /// Shows the parser the token at or before a syntax error as a name, if that takes it past the error.
  bool retry_as_name(std::size_t error, const Dialect& dialect);
  std::optional<Extent> known_extent(const Node& node) const;
  std::optional<Extent> balanced(Extent extent) const;
  std::optional<Extent> exact_extent(const Node& expression) const;

  std::vector<Token> tokens_;
  std::optional<Span> place_;
  std::vector<std::string> words_;  ///< What the parser reads for each token.
  Node root_;
  /// Finding an extent takes a parse, and a view's expressions are bound at each of its uses.
  mutable std::map<const Node*, Extent> exact_extents_;
  mutable std::map<Span, Diagnostic> warnings_;
};

}  // namespace delprop::sql
