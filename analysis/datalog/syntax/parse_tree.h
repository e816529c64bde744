// Parses one statement with tree-sitter. No other part of the analysis calls tree-sitter.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/datalog/syntax/token_run.h"

struct TSParser;

namespace delprop {

/// A node of a parse tree. The nodes lie in one array in preorder, so a node's subtree is the `size` nodes
/// that start at it, and a deep tree can be walked without recursion.
struct ParseNode {
  std::string_view type;   ///< The name of the grammar's rule, or the text of an anonymous token.
  std::string_view field;  ///< The field of its parent that the node fills; empty if none.
  Span span;
  std::uint32_t size = 1;  ///< The number of nodes in its subtree, itself included.

  std::vector<const ParseNode*> children(std::string_view wanted_field) const;
  /// The first child in that field, or null.
  const ParseNode* child(std::string_view wanted_field) const;
};

struct ParseTree {
  /// The statement's node, then its descendants that are named or fill a field.
  std::vector<ParseNode> nodes;
  std::optional<Span> error;  ///< The place of the first syntax error. If it is set, `nodes` is empty.
};

class StatementParser {
 public:
  StatementParser();

  /// Parses the tokens of one statement. A component's first line is parsed as an empty component.
  ParseTree parse(const TokenRun& tokens);

 private:
  std::unique_ptr<TSParser, void (*)(TSParser*)> parser_;
};

}  // namespace delprop
