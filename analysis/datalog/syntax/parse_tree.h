// The only part that calls tree-sitter.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/datalog/syntax/token_run.h"

struct TSParser;

namespace delprop {

/// A node in an array that lists a tree in preorder, so that nothing need recurse on a deep one.
struct ParseNode {
  std::string_view type;
  std::string_view field;
  Span span;
  std::uint32_t size = 1;  ///< The number of nodes in its subtree.

  std::vector<const ParseNode*> children(std::string_view wanted_field) const;
  const ParseNode* child(std::string_view wanted_field) const;
};

struct ParseTree {
  std::vector<ParseNode> nodes;  ///< The statement, then its named nodes and those that have a field.
  std::optional<Span> error;     ///< Where it first goes wrong; there are then no nodes.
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
